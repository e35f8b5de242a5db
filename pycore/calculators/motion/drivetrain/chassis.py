"""A drivetrain's chassis: whether it tips, how fast it turns, and the settings of its path planner."""

import math
from functools import partial

from pycore._catalog.records import MOTORS, League, MotorEntry
from pycore._declare import Answer, Export, Fold, Number, Output, Row, Table, column
from pycore._figures.drawing import Drawing, Style
from pycore._files import planners
from pycore._motion.mechanism import Mechanism
from pycore._motion.motors import catalog_motor, league
from pycore._motion.moves import exported_profile
from pycore._motion.vendors import VENDORS
from pycore._units.quantities import ACCELERATION, INERTIA, LENGTH, MASS, ROTATION
from pycore.calculators._shared import motors
from pycore.calculators.motion import _wheeled
from pycore.calculators.motion._simulator.controlled import CHASSIS, Controlled
from pycore.physics.constants import INCH
from pycore.physics.motion import chassis
from pycore.physics.motion.chassis import Steering

_FRAME_BEYOND_WHEELS = 0.25  # Of the distance between the wheels, with the bumpers. An assumption.
TURN_RATE = ROTATION.shown_in("deg/s", "deg/s")
ROBOT_INERTIA = INERTIA.shown_in("kg*m^2", "kg*m^2")
EQUATIONS = (
    (
        "With wheelbase L, track width W and the center of gravity at height h, the robot tips at this acceleration. "
        "A tank drive cannot accelerate sideways, so only L counts for a tank drive.",
        r"a=\frac{g\min(L,W)}{2h}",
    ),
    (
        "At a steady top speed v, the robot turns in place at these rates on swerve, mecanum and tank drive.",
        r"\omega=\frac{2v}{\sqrt{L^2+W^2}}\qquad\omega=\frac{2v}{L+W}\qquad\omega\le\frac{2v}{W}",
    ),
)
ASSUMPTION = (
    "For tipping, the robot is rigid. An offset center of gravity takes twice that offset from L. A hit or a bump "
    "tips it sooner."
)


class Chassis(_wheeled.Wheeled):
    chassis = CHASSIS
    steering = _wheeled.Wheeled.steering
    wheelbase = Number(
        "Wheelbase", "none", "Measure from the front wheels to the back wheels.", LENGTH, "6 to 36 in"
    ).or_none()
    track_width = Number(
        "Track width", "none", "Measure from the left wheels to the right wheels.", LENGTH, "6 to 36 in"
    ).or_none()
    cg_height = Number(
        "Center of gravity", "none", "Give its height above the floor, with everything lowered.", LENGTH, "2 to 36 in"
    ).or_none()
    cg_offset = Number(
        "Off center by",
        "none",
        "The center of gravity is this far ahead of the middle of the wheelbase, or behind it.",
        LENGTH,
        "0 to 8 in",
        least=0,
    ).or_none()
    robot_inertia = Number(
        "Robot inertia",
        "none",
        "Get the turning inertia from CAD, or leave it for an estimate.",
        ROBOT_INERTIA,
        "0.1 to 15 kg*m^2",
    ).or_none()
    raised_mass = Number(
        "Raised mass", "none", "An elevator or arm lifts this part of the robot's mass.", MASS, "0.5 to 70 lb"
    ).or_none()
    raised_by = Number(
        "Raised mass rises by", "none", "Measure how far its center goes up.", LENGTH, "4 to 90 in"
    ).or_none()


class SettingRow(Row):
    setting: str = column("Setting")
    value: float = column("Value")
    unit: str = column("Unit")
    pathplanner: str = column("In PathPlanner")
    choreo: str = column("In Choreo")
    wpilib: str = column(
        "In WPILib's simulation", None, "Use it in DifferentialDrivetrainSim, or each module's DCMotorSim."
    )


class ChassisResults(Answer):
    tip_acceleration = Output("Tips at", ACCELERATION, "Speeding up or stopping harder than this lifts the wheels.")
    tips_first = Output("Tips before the wheels slip", help="This is with everything lowered.")
    raised_tip_acceleration = Output("With mass raised, tips at", ACCELERATION)
    raised_tips_first = Output("With mass raised, tips before the wheels slip")
    turn_rate = Output(
        "Turn rate",
        TURN_RATE,
        "This is a full-speed turn in place. A tank drive turns slower, because its wheels drag.",
    )

    chassis = Fold("Chassis")
    slip_acceleration = Output(
        "Wheels slip at", ACCELERATION, "The tread's grip allows no more acceleration than this."
    )
    raised_cg_height = Output("Center of gravity, raised", LENGTH)
    robot_inertia = Output("Robot inertia", ROBOT_INERTIA)
    settings = Table("For path planners and simulation", SettingRow, aside="pathplanner")


_SIZES = (Chassis.wheelbase, Chassis.track_width, Chassis.cg_height)
_FIELDS = (*_SIZES, Chassis.cg_offset, Chassis.robot_inertia, Chassis.raised_mass, Chassis.raised_by)


def _raised_height(v: Chassis) -> float | None:
    if not (v.cg_height and v.raised_mass and v.raised_by):
        return None
    return chassis.raised_height(v.cg_height, v.mass, v.raised_mass, v.raised_by)


def _tipping_base(v: Chassis) -> float | None:
    """A tank drive cannot accelerate sideways. Any other tips over its narrower side."""
    track_width = math.inf if _wheeled.steering_of(v) is Steering.TANK else v.track_width
    if not (v.wheelbase and track_width):
        return None
    if v.cg_offset and 2 * v.cg_offset >= v.wheelbase:
        raise v.refusal(Chassis.cg_offset, "The center of gravity is outside the wheels, so the robot falls over.")
    return chassis.tipping_base(v.wheelbase, track_width, v.cg_offset or 0)


def _report_tipping(v: Chassis, out: ChassisResults, base: float, height: float) -> None:
    robot = _wheeled.wheels_of(v)
    out.slip_acceleration = robot.grip(robot.static_friction) / v.mass
    out.tip_acceleration = chassis.tip_acceleration(base, height)
    out.tips_first = out.tip_acceleration < out.slip_acceleration
    if out.tips_first:
        safe = v.at_most(ACCELERATION, chassis.SAFE_SHARE * out.tip_acceleration)
        lowest = v.at_most(LENGTH, height * out.tip_acceleration / out.slip_acceleration)
        out.warn(
            f"The robot tips before its wheels slip. Keep its acceleration and braking under {safe}, "
            f"or bring its center of gravity below {lowest}.",
            marks=[ChassisResults.tip_acceleration, ChassisResults.tips_first],
        )
    raised = _raised_height(v)
    if raised is None:
        return
    out.raised_cg_height = raised
    out.raised_tip_acceleration = chassis.tip_acceleration(base, raised)
    out.raised_tips_first = out.raised_tip_acceleration < out.slip_acceleration
    if out.raised_tips_first:
        safe = v.at_most(ACCELERATION, chassis.SAFE_SHARE * out.raised_tip_acceleration)
        out.note(
            "With the mass raised, the robot tips before its wheels slip. Have your code keep the acceleration under "
            f"{safe}, which leaves a margin for sway and bumps."
        )
    else:
        out.note("Even with the mass raised, the wheels slip before the robot tips.")


def _turning_radius(v: Chassis) -> float | None:
    steering = _wheeled.steering_of(v)
    if not v.track_width or not (v.wheelbase or steering is Steering.TANK):
        return None
    return chassis.turning_radius(steering, v.wheelbase or 0, v.track_width)


def _inertia(v: Chassis, out: ChassisResults, wheelbase: float, track_width: float) -> float:
    if v.robot_inertia:
        return v.robot_inertia
    scale = 1 + _FRAME_BEYOND_WHEELS
    estimate = chassis.slab_inertia(v.mass, scale * wheelbase, scale * track_width)
    text = f"The inertia, {v.show(ROBOT_INERTIA, estimate)}, is an estimate for a mass spread evenly over the frame."
    out.assume(text, Chassis.robot_inertia)
    return estimate


def _pathplanner_motor(v: Chassis) -> MotorEntry:
    """Return the motor that PathPlanner knows, or else the one of those that is most like the design's."""
    own = motors.motor_of(v)
    known = [entry for entry in MOTORS if entry.in_pathplanner]

    def unlikeness(entry: MotorEntry) -> float:
        motor = catalog_motor(entry.id)
        in_speed = abs(math.log(motor.free_speed / own.free_speed))
        return in_speed + abs(math.log(motor.stall_torque / own.stall_torque)) / 10

    same_frame = [entry for entry in known if v.motor in MOTORS and entry.frame == MOTORS[v.motor].frame]
    return min(same_frame or known, key=unlikeness)


def _say_what_pathplanner_lacks(v: Chassis, out: ChassisResults, stand_in: MotorEntry, is_holonomic: bool) -> None:
    if v.motor not in MOTORS or stand_in.frame != MOTORS[v.motor].frame:
        out.note(
            f"PathPlanner does not list this motor, so its settings name the most similar motor, the {stand_in.name}."
        )
    if v.motors != 4:
        where = "one motor in each module" if is_holonomic else "two motors on each side"
        out.note(
            f"PathPlanner always assumes {where}. This robot has {v.motors} in total, so PathPlanner's predictions "
            "will be off."
        )


def _stator_limit_in_code(v: Chassis, mechanism: Mechanism) -> float:
    """A path planner must know the limit that the robot's code sets, and CTRE's swerve sets the slip current."""
    limit = motors.stator_limit_of(v)
    library = v.get(Controlled.controller)
    if library and VENDORS[library].limits_swerve_to_slip and _wheeled.is_swerve(v):
        slip_current = _wheeled.wheels_of(v).slip_torque / mechanism.drive.torque_per_amp
        return min(limit, slip_current)
    return limit


def _report_settings(
    v: Chassis, out: ChassisResults, mechanism: Mechanism, top_speed: float, sizes: tuple[float, float, float]
) -> None:
    wheelbase, track_width, radius = sizes
    profile = exported_profile(mechanism)
    if profile is None:
        return
    motor = mechanism.drive.motor
    stand_in = _pathplanner_motor(v)
    acceleration = min(
        profile.acceleration, chassis.SAFE_SHARE * (out.get(ChassisResults.tip_acceleration) or math.inf)
    )
    raised_acceleration = chassis.SAFE_SHARE * (out.get(ChassisResults.raised_tip_acceleration) or math.inf)
    stator_limit = _stator_limit_in_code(v, mechanism)
    current_at_rest = min(mechanism.drive.after_supply_drop().currents(0, 1)[0], stator_limit)
    robot = planners.Drivetrain(
        is_holonomic=_wheeled.steering_of(v) is not Steering.TANK,
        mass=v.mass,
        inertia=out.robot_inertia,
        wheelbase=wheelbase,
        track_width=track_width,
        wheel_radius=v.wheel_diameter / 2,
        ratio=v.ratio,
        friction=_wheeled.wheels_of(v).static_friction,
        motor_name=stand_in.in_pathplanner,
        motor_free_speed=motor.free_speed,
        motor_torque=motor.torque_constant * current_at_rest,
        stator_limit=stator_limit if stator_limit < math.inf else current_at_rest,
        top_speed=top_speed,
        path_speed=profile.speed,
        path_acceleration=acceleration,
        path_turn_rate=profile.speed / radius,
        # The wheels' force turns the robot. A light robot's wheels cannot gain speed faster than in a straight line.
        path_turn_acceleration=min(v.mass * acceleration * radius / out.robot_inertia, acceleration / radius),
    )
    out.settings = [
        SettingRow(
            setting=each.label,
            value=each.value,
            unit=each.unit,
            pathplanner=each.pathplanner,
            choreo=each.choreo,
            wpilib=each.wpilib,
        )
        for each in planners.figures(robot)
    ]
    if raised_acceleration < acceleration:
        out.note(
            "The path acceleration is for a robot with everything lowered. Where the mass is raised, give the path a "
            f"zone with at most {ACCELERATION.limit(raised_acceleration, 'metric', math.floor)}."
        )
    write = partial(planners.pathplanner_json, robot)
    out.exports.append(Export("pathplanner.json", "PathPlanner's settings.json", write, inline=True))
    _say_what_pathplanner_lacks(v, out, stand_in, robot.is_holonomic)


def _say_what_is_missing(v: Chassis, out: ChassisResults) -> None:
    lacking = [field for field in _SIZES if v.value_of(field) is None]
    if lacking:
        names = " or ".join(field.label.lower() for field in lacking)
        out.assume(f"Some results are left out, because the chassis has no {names}.", lacking[0])
    if bool(v.raised_mass) != bool(v.raised_by):
        missing = Chassis.raised_by if v.raised_mass else Chassis.raised_mass
        out.warn("The raised mass is left out. Enter both the mass and how far it rises.", missing)


def report(v: Chassis, out: ChassisResults, mechanism: Mechanism, top_speed: float) -> None:
    """`top_speed` is the steady one."""
    if not any(v.get(field) for field in _FIELDS):
        return
    if v.raised_mass and v.raised_mass >= v.mass:
        advice = f"Use less than {v.show(MASS, v.mass)}."
        raise v.refusal(Chassis.raised_mass, f"The raised mass must be less than the whole robot's mass. {advice}")
    _say_what_is_missing(v, out)
    base = _tipping_base(v)
    if base and v.cg_height:
        _report_tipping(v, out, base, v.cg_height)
    radius = _turning_radius(v)
    if radius:
        out.turn_rate = top_speed / radius
    if radius and v.wheelbase and v.track_width:
        out.robot_inertia = _inertia(v, out, v.wheelbase, v.track_width)
        out.figures.append(partial(_drawing, v, v.wheelbase, v.track_width))
        if league(v.motor) is League.FRC:
            _report_settings(v, out, mechanism, top_speed, (v.wheelbase, v.track_width, radius))


def _draw_center(
    drawing: Drawing, v: Chassis, wheel: tuple[float, float], height: float, name: str, style: Style
) -> None:
    """The line from a center of gravity to the wheel is the slope at which the robot would tip."""
    drawing.line([(0, height), wheel], "guide")
    drawing.circle((0, height), 0.04 * abs(wheel[0]) + 0.2 * INCH, style)
    drawing.label((0, height), f"{name}: {v.show(LENGTH, height)}", (0, 14))


def _drawing(v: Chassis, wheelbase: float, track_width: float) -> Drawing:
    length, width = v.show(Chassis.wheelbase), v.show(Chassis.track_width)
    described = f"The wheels are {length} apart from front to back, and {width} from side to side."
    drawing = Drawing("chassis", "The chassis, from the side and from above", described, v.system)
    radius = v.wheel_diameter / 2
    half = wheelbase / 2
    drawing.line([(-half - 2 * radius, 0), (half + 2 * radius, 0)])
    drawing.box((-half - radius, radius), (half + radius, 2 * radius), "guide")
    for x in (-half, half):
        drawing.circle((x, radius), radius, "second")
    drawing.dimension((-half, 0), (half, 0), length)
    if v.cg_height:
        _draw_center(drawing, v, (half, 0), v.cg_height, "Center of gravity", "first")
    if raised := _raised_height(v):
        _draw_center(drawing, v, (half, 0), raised, "Raised", "third")

    left = half + 5 * radius  # Of the view from above.
    drawing.box((left, 0), (left + wheelbase, track_width), "guide")
    for x in (left, left + wheelbase):
        for y in (0, track_width):
            drawing.box((x - radius, y - radius / 3), (x + radius, y + radius / 3), "second")
    drawing.dimension((left + wheelbase + radius, 0), (left + wheelbase + radius, track_width), width)
    return drawing
