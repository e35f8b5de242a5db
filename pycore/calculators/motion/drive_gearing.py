"""The quick hand calculation for a drivetrain's gearing."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from pycore._catalog.records import BATTERIES, Battery
from pycore._declare import Answer, Calculator, Field, Fold, Follows, Method, Number, Output, Ratio
from pycore._figures.plot import SERIES, Axis, Line, Mark, Panel, Plot, level
from pycore._units.quantities import CURRENT, FORCE, LENGTH, PERCENT, RATIO, RESISTANCE, SPEED, VOLTAGE
from pycore.calculators._shared import handoffs, heat, motor_defaults, motor_warnings, motors
from pycore.calculators._shared.controllers import Limit
from pycore.calculators._shared.sources import AMB
from pycore.calculators.motion import _robot
from pycore.physics.drive import Drive, Supply
from pycore.physics.drivetrain import Robot, current_budget, shift_speed
from pycore.physics.motor import Motor


def _of_battery(figure: Callable[[Battery], str]) -> Follows:
    return motor_defaults.in_ftc(figure(BATTERIES["ftc"]), figure(BATTERIES["servo"]))


class Design(_robot.Wheeled):
    stator_limit = motors.Motors.stator_limit.but(default="60 A")
    second_ratio = Ratio("Second ratio", "none", "Set this only for a two-speed gearbox.").or_none()
    second_wheel_diameter = Number(
        "Second wheel diameter", "none", "Set this only if shifting changes wheels.", LENGTH, "2.5 to 8 in"
    ).or_none()

    _traction = Fold("Traction")
    efficiency = motors.Geared.efficiency
    speed_factor = Number(
        "Speed factor",
        "81%",
        "Real top speed is assumed to be this share of free speed.",
        PERCENT,
        "60 to 100%",
        most=1,
    )

    _battery = Fold("Battery and wiring")
    battery_voltage = Number(
        "Battery voltage",
        "12.7 V",
        "Measure it with no load.",
        VOLTAGE,
        "6 to 14 V",
        follows=_of_battery(lambda entry: f"{entry.volts} V"),
    )
    min_voltage = Number(
        "Lowest voltage allowed",
        "7 V",
        "",
        VOLTAGE,
        "4 to 11 V",
        follows=_of_battery(lambda entry: f"{entry.brownout_volts} V"),
    )
    resistance = Number(
        "Battery resistance",
        "18 mohm",
        "Include the main wiring.",
        RESISTANCE,
        "8 to 150 mohm",
        least=0,
        follows=_of_battery(lambda entry: f"{entry.milliohms} mohm"),
    )
    motor_controller = motors.Motors.motor_controller
    branch_resistance = Number("Wire resistance per motor", "10 mohm", "", RESISTANCE, "2 to 100 mohm", least=0)

    def voltage_field(self) -> Field[float]:
        return Design.battery_voltage


class Results(_robot.Pushing):
    free_speed = Output("Free speed", SPEED, "This is with no losses, at the motor's rated voltage.")
    adjusted_speed = Output("Adjusted speed", SPEED, "Expect about this speed: free speed times the speed factor.")
    strafe_speed = Output("Strafing speed", SPEED)
    slip_current = Output("Slip current", CURRENT, "Turning wheels slip above this stator current per motor.")
    stalled_slip_current = Output(
        "Slip current at rest",
        CURRENT,
        "A stopped motor has no friction, so this is lower. The Drivetrain page shows this value.",
    )
    current_budget = Output(
        "Total current budget", CURRENT, "More current pulls the battery below the lowest voltage allowed."
    )
    slip_ratio = Output("Smallest ratio that slips", RATIO, "This ratio slips the wheels within the current budget.")
    second_free_speed = Output("Free speed in the second gear", SPEED)
    shift_speed = Output("Shift speed", SPEED, "Shift here, where both gears push equally hard.")


def _gears(v: Design, robot: Robot) -> list[tuple[Robot, float]]:
    if not (v.second_ratio or v.second_wheel_diameter):
        return [(robot, v.ratio)]
    shifted = replace(robot, wheel_radius=(v.second_wheel_diameter or v.wheel_diameter) / 2)
    return [(robot, v.ratio), (shifted, v.second_ratio or v.ratio)]


def _drive(v: Design, limit: float | None) -> Drive:
    supply = Supply(v.battery_voltage, v.resistance + v.branch_resistance / v.motors, limit or math.inf)
    return Drive(motors.motor_of(v), v.motors, v.ratio, v.efficiency, supply)


def _report_push(v: Design, out: Results) -> None:
    drive = _drive(v, v.stator_limit)
    available = drive.currents(0, 1)[0]
    if out.stalled_slip_current <= available:  # The wheels slip before the motors stall.
        current = out.stalled_slip_current
        marks = [Results.stalled_slip_current]
    else:
        current = available
        marks = []
    _robot.report_push(v, out, current, marks)
    _robot.check_push_fuse(v, out, drive, current)


def _judge_push(v: Design, out: Results) -> None:
    available = _drive(v, None).currents(0, 1)[0]
    limit = v.stator_limit or math.inf
    needed = out.stalled_slip_current
    share, lowest = out.current_budget / v.motors, v.show(Design.min_voltage)
    if limit < min(needed, available, share):
        out.note(f"In a pushing match the motors stall {motors.limit_text(v)}, and the wheels do not slip.")
    elif available < needed and available <= share:
        least = v.at_least(RATIO, max(out.slip_ratio, v.ratio * needed / available))
        out.warn(
            f"In a pushing match the motors stall before the wheels slip. Use a ratio of at least {least}.",
            fix=motor_warnings.use_ratio(least),
            marks=Results.slip_ratio,
        )
    elif v.ratio < out.slip_ratio and limit >= share and available > share:
        other_way = (
            f"a stator limit under {v.at_most(CURRENT, share)}" if motors.has_limit(v, Limit.STATOR) else "less power"
        )
        out.warn(
            f"In a pushing match the motors pull the battery below {lowest} before the wheels slip. Use a ratio of at "
            f"least {v.at_least(RATIO, out.slip_ratio)}, or {other_way}.",
            fix=motor_warnings.use_ratio(v.at_least(RATIO, out.slip_ratio)),
            marks=Results.slip_ratio,
        )


def compute(v: Design, out: Results) -> None:
    if v.min_voltage >= v.battery_voltage:
        raise v.refusal(
            Design.min_voltage,
            f"The lowest voltage must be below the battery's {v.show(Design.battery_voltage)}. Try 7 V.",
        )
    driving, robot = motors.motor_of(v).geared(1, v.motors, v.efficiency), _robot.robot_of(v)
    motor_warnings.check_limit(v, driving)
    free_speed = robot.speed(driving.free_speed, v.ratio)
    slip_current = driving.current_at(robot.slip_torque / v.ratio)
    budget = current_budget(v.battery_voltage - v.min_voltage, v.resistance, v.branch_resistance, v.motors)
    budget = min(budget, v.motors * driving.stall_current)
    out.free_speed = free_speed
    out.adjusted_speed = free_speed * v.speed_factor
    out.slip_current = slip_current
    out.stalled_slip_current = robot.slip_torque / (v.ratio * driving.torque_constant)
    out.current_budget = budget
    motor_warnings.warn_of_motor(v, out)
    _robot.check_motor_count(v, out)
    out.figures.append(partial(_plot, v, driving, robot))
    if (torque := driving.torque_at(budget / v.motors)) <= 0:
        out.lacks(
            "Even with no load, the motors pull the battery's voltage too low. Lower the resistance.",
            Results.slip_ratio,
        )
    else:
        out.slip_ratio = robot.slip_torque / torque
        _judge_push(v, out)
    _report_push(v, out)
    if v.wheels == "mecanum":
        out.strafe_speed = v.strafe_share * out.adjusted_speed
    if len(gears := _gears(v, robot)) > 1:
        second = out.second_free_speed = gears[1][0].speed(driving.free_speed, gears[1][1])
        out.shift_speed = shift_speed(free_speed, second)


def _duty(v: Design, out: Answer) -> handoffs.Duty:
    """A shifter's output carries the torque of its low gear, whichever ratio is handed on."""
    duty = _robot.duty(v, out)
    if not v.second_ratio or v.second_ratio <= v.ratio:
        return duty
    low_gear = min(duty.motors * motors.most_torque(v) * v.second_ratio, duty.grip)
    return duty._replace(load=low_gear, assumed=f"{duty.assumed}; the load comes from the second ratio")


def _plot(v: Design, driving: Motor, robot: Robot) -> Plot:
    gears = _gears(v, robot)
    ratios = [ratio for _, ratio in gears]
    speeds = [each.speed(driving.free_speed, ratio) for each, ratio in gears]
    forces = [driving.geared(ratio).stall_torque / each.wheel_radius for each, ratio in gears]
    lines = [
        Line([(0, force), (speed, 0)], v.show(RATIO, ratio), style)
        for ratio, speed, force, style in zip(ratios, speeds, forces, SERIES, strict=False)
    ]
    grip = robot.grip(robot.static_friction)
    shift = shift_speed(speeds[0], speeds[-1])
    marks = [Mark(shift, forces[0] * (1 - shift / speeds[0]), "Shift here", "best")] if gears[1:] else []
    return Plot(
        "force",
        "Force against speed",
        f"The motors' force falls from {v.show(FORCE, forces[0])} at rest to zero at {v.show(SPEED, speeds[0])}. "
        f"The wheels slip above {v.show(FORCE, grip)}.",
        v.system,
        Axis("Robot speed", SPEED),
        [
            Panel(
                Axis("Force at the wheels, no current limit", FORCE),
                [*lines, level(grip, 0, max(speeds), "Grip")],
                marks,
            )
        ],
    )


CALCULATOR = Calculator(
    "drive-gearing",
    "Drive gearing",
    "Quickly estimate a robot's speed, the current that slips its wheels, and when to shift.",
    Design,
    Results,
    compute,
    keywords="jvn drivetrain shifter two speed pushing match brownout",
    headline=[Results.adjusted_speed, Results.slip_current],
    handoffs=handoffs.transmissions(_duty),
    method=Method(
        [
            (
                "With weight W on wheels of diameter d, the current that slips them is:",
                r"K_T=\frac{\eta T_s}{I_s-I_f}\qquad I_\text{slip}=\frac{\mu Wd}{2K_TnG}+I_f",
            ),
            (
                "The current budget gives the smallest ratio that slips the wheels. The budget is never more than "
                "the motors' stall current.",
                r"I_b=\frac{V-V_\text{min}}{R+R_\text{branch}/n}\qquad G=\frac{\mu Wd}{2K_T(I_b-nI_f)}",
            ),
            ("Two gears with these free speeds push equally at:", r"v=\frac{v_1v_2}{v_1+v_2}"),
        ],
        [
            "The battery supplies the full stator current, as it does at full power. With a current limit the "
            "battery supplies less. Use the Drivetrain page to simulate that.",
            motors.COLD_MOTOR,
            heat.ASSUMPTION,
        ],
        [AMB],
    ),
)
