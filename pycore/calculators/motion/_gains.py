"""Feedforward results, and LQR gains ready for robot code, for the elevator, arm and flywheel."""

import math
from dataclasses import replace
from functools import partial
from typing import ClassVar

from pycore._declare import (
    Action,
    Answer,
    Choice,
    Export,
    Flag,
    Fold,
    Follows,
    Number,
    Output,
    Part,
    Row,
    Table,
    column,
    options,
)
from pycore._files import controller_code, robot_code
from pycore._units.quantities import ACCELERATION, SPEED, TIME, VOLTAGE, Quantity
from pycore.calculators._shared import code
from pycore.calculators.motion import _sim_drive, _sim_fields, _sim_results
from pycore.physics.allowance import Allowance
from pycore.physics.control import Feedforward, delayed_gains, feedforward
from pycore.physics.drive import Drive
from pycore.physics.profile import Profile, quickest_profile
from pycore.physics.simulation import Load, most_acceleration

_PROFILE_RESERVE = 0.9  # Of the acceleration, which leaves the feedback something to work with.
EQUATIONS = (
    (
        "Feedforward gains, per radian of the output. A linear mechanism divides the first two by its radius.",
        r"k_V=\frac{V_sG}{\omega_f}\qquad k_A=\frac{V_s(J/\eta+nJ_rG^2)}{GnT_s}\qquad k_G=\frac{V_sT_g}{GnT_s}",
    ),
    (
        "The feedback gains minimize this sum over loop periods, by the discrete Riccati equation. With a sensor "
        "delay, the effort is cut until the loop keeps a gain margin of 2 and a phase margin of 50°.",
        r"\sum\frac{e_x^2}{\text{tol}_x^2}+\frac{e_v^2}{\text{tol}_v^2}+\frac{V^2}{V_\text{max}^2}",
    ),
)
ASSUMPTIONS = (
    "Gains are a starting point: they assume no backlash, sensor noise or current limit. Measure kS on the robot.",
    "kG is gravity alone, as SysId has it. Friction is in kS.",
    "WPILib's motor model takes kV from the back-EMF constant, so its kV is lower than this one by the motor's free "
    "current over its stall current (0.8 % for a Kraken X60, 2 % for a CIM). It has no efficiency or rotor in kA.",
)
_GAINS = Flag("Show feedback gains and code", "no", "The first time takes a few seconds to load SciPy.")
_CONTROLLER = Choice(
    "The loop runs in",
    "wpilib",
    "It sets the units, the period and the code.",
    options(wpilib="WPILib", phoenix6="Phoenix 6 (Talon FX)", revlib="REVLib (SPARK)"),
    when=_GAINS.is_on(),
)
_UNITS = options(si="SI, at the output", output_rotation="Per output rotation", motor_rotation="Per motor rotation")


def _on_controller(phoenix6: str, revlib: str) -> Follows:
    return Follows(_CONTROLLER, lambda key, own: {"phoenix6": phoenix6, "revlib": revlib}.get(key, own))


class Controlled(_sim_fields.Simulated):
    """A simulator with a feedback loop. It brings the fold "Gains for robot code": controller, units, period and delay.

    A mechanism declares its own tolerances in that fold, `for_code`, and writes `plant` and `tolerances`.
    """

    for_code = Fold("Gains for robot code")
    gains = _GAINS
    controller = _CONTROLLER
    wpilib = code.edition_field(controller.is_("wpilib"))
    gain_units = Choice(
        "Gain units",
        "si",
        "The output is the spool, pivot or wheel.",
        _UNITS,
        when=gains.is_on(),
        follows=_on_controller("output_rotation", "motor_rotation"),
    )
    max_voltage = Number(
        "Control effort", "12 V", "The most voltage to spend.", VOLTAGE, "3 to 13 V", when=gains.is_on()
    )
    loop_period = Number(
        "Loop period",
        "0.02 s",
        "Of the feedback loop.",
        TIME,
        "0.001 to 0.05 s",
        when=gains.is_on(),
        least=1e-4,
        most=1,
        follows=_on_controller("0.001 s", "0.001 s"),
    )
    sensor_delay = Number(
        "Sensor delay",
        "0.025 s",
        "Assumed, but a NEO's own speed reading lags by 0.112 s.",
        TIME,
        "0.001 to 0.15 s",
        when=gains.is_on(),
        least=0,
        most=1,
        follows=_on_controller("0.005 s", "0.112 s"),
    )

    travel_unit: ClassVar[str] = "rad"

    def plant(self) -> tuple[Load, float]:
        """Return the load, and the force or torque of gravity that must be held."""
        raise NotImplementedError

    def tolerances(self) -> tuple[float, ...]:
        """Return that of the speed, after that of the position if it is controlled."""
        raise NotImplementedError

    def feedforward(self, drive: Drive) -> Feedforward:
        return feedforward(drive, *self.plant())

    def spring_volts(self, drive: Drive) -> float:
        """Return a constant to add to the feedforward."""
        return 0.0

    def runs_unloaded(self) -> bool:
        """Return whether the loop must also be stable with its wheels off the floor."""
        return False

    def loop_kind(self) -> controller_code.Kind:
        return "speed"

    def stroke(self) -> float:
        """Return the travel of a motion profile, or 0 if it has none."""
        return 0.0


# A SPARK filters only its speed, so a position loop sees far less.
POSITION_DELAY = Controlled.sensor_delay.but(
    help="Assumed. It also allows for backlash.", follows=_on_controller("0.01 s", "0.01 s")
)


def tolerance(of: str, default: str, quantity: Quantity, usual: str) -> Number:
    return Number(
        f"{of} tolerance", default, "A smaller one gives higher gains.", quantity, usual, when=Controlled.gains.is_on()
    )


def _gain(label: str, unit: str, help_text: str) -> Output[float]:
    return Output(label, Quantity("a gain", unit, unit), help_text)


def feedforward_outputs(unit: str) -> tuple[Output[float], Output[float]]:
    kv = _gain("kV", f"V/({unit}/s)", "Feedforward for speed.")
    return kv, _gain("kA", f"V/({unit}/s^2)", "Feedforward for acceleration.")


def feedback_outputs(unit: str) -> tuple[Output[float], Output[float]]:
    kp = _gain("kP", f"V/{unit}", "Feedback on position error.")
    return kp, _gain("kD", f"V/({unit}/s)", "Feedback on speed error.")


def speed_gain(unit: str) -> Output[float]:
    return _gain("kP", f"V/({unit}/s)", "Feedback on speed error.")


def profile_outputs(speed: Quantity, acceleration: Quantity) -> tuple[Output[float], Output[float]]:
    help_text = "It can follow this both ways, on a tired battery."
    return Output("Profile speed", speed, help_text), Output("Profile acceleration", acceleration, "Likewise.")


class _Gain(Row):
    gain: str = column("Gain")
    value: float = column("Value")
    unit: str = column("Unit")


class SpeedGains(_sim_results.Timed):
    """The results of a speed loop. It brings kV, kA and kP, per radian, and the table of gains for robot code."""

    for_code = Fold("For robot code")
    kv, ka = feedforward_outputs("rad")
    kp = speed_gain("rad")
    gains = Table("Gains", _Gain)


class PositionGains(SpeedGains):
    """The results of a position loop. It adds kG and kD, and its kP is for position error."""

    for_code = SpeedGains.for_code
    kg = Output("kG", VOLTAGE, "Feedforward against gravity.")
    kp, kd = feedback_outputs("rad")


class Profiled(Answer):
    """It brings the speed, acceleration and time of a motion profile, which `report_profile` fills in."""

    for_code = SpeedGains.for_code
    profile_speed, profile_acceleration = profile_outputs(SPEED, ACCELERATION)
    profile_time = Output("Profile time", TIME, "From rest to rest, within those limits.")


def report_feedforward(v: Controlled, out: SpeedGains, drive: Drive) -> None:
    out.kv, out.ka, kg = v.feedforward(drive)
    if isinstance(out, PositionGains):
        out.kg = kg


def _profile(v: Controlled, drive: Drive) -> Profile | None:
    load = v.plant()[0]
    worst = max(v.held_torque() / load.radius, load.resistance(0))
    hardest = replace(load, resistance=lambda _: worst)
    weak = _sim_drive.with_tired_battery(replace(drive, allowance=Allowance()))
    top = drive.motor.at_voltage(weak.supply.idle_voltage).free_speed * load.radius / drive.ratio
    return quickest_profile(lambda speed: _PROFILE_RESERVE * most_acceleration(weak, hardest, speed), top, v.stroke())


def report_profile(v: Controlled, out: Profiled, drive: Drive) -> None:
    if profile := _profile(v, drive):
        out.profile_speed, out.profile_acceleration, out.profile_time = profile
    else:
        reason = "On a tired battery it cannot move the load, so there is no profile for it to follow."
        out.lacks(reason, Profiled.profile_speed, Profiled.profile_acceleration, Profiled.profile_time)


def _loop(v: Controlled, drive: Drive, plant: Feedforward, feedback: list[float]) -> controller_code.Loop:
    per_turn = math.tau * v.plant()[0].radius
    units = {"output_rotation": ("rotation", per_turn), "motor_rotation": ("motor rotation", per_turn / v.ratio)}
    unit, travel = units.get(v.gain_units, (v.travel_unit, 1.0))
    gains = {"kS": v.ks} | ({"kG": plant.kg} if len(feedback) == 2 else {})
    gains |= {
        name: gain * travel for name, gain in zip(("kV", "kA", "kP", "kD"), (*plant[:2], *feedback), strict=False)
    }
    gains |= {"kSpring": volts} if (volts := v.spring_volts(drive)) else {}
    profile = _profile(v, drive) if len(feedback) == 2 else None
    return controller_code.Loop(
        v.controller,
        v.get(Controlled.wpilib) or "2027",
        v.loop_kind(),
        unit,
        gains,
        v.loop_period,
        travel / per_turn,
        v.ratio,
        (v.stator_limit, v.supply_limit),
        (profile.speed / travel, profile.acceleration / travel) if profile else None,
    )


def _unloaded_ka(v: Controlled, drive: Drive) -> float:
    """Return kA with the wheels off the floor, where the motors turn little besides themselves."""
    load = v.plant()[0]
    wheels_alone = replace(load, inertia=load.inertia / 200)
    return feedforward(drive, wheels_alone, 0).ka


def _feedback(v: Controlled, out: SpeedGains) -> None:
    drive = _sim_drive.drive_of(v)
    plant = v.feedforward(drive)
    results = (PositionGains.kp, PositionGains.kd) if isinstance(out, PositionGains) else (SpeedGains.kp,)
    least_ka = _unloaded_ka(v, drive) if v.runs_unloaded() else 0.0
    try:
        feedback, effort = delayed_gains(plant, v.tolerances(), v.max_voltage, v.loop_period, v.sensor_delay, least_ka)
    except ValueError:
        out.lacks("No gains can be found for tolerances so far from the motion.", *results)
        return
    for result, gain in zip(results, feedback, strict=True):
        out.put(result, gain)
    loop = _loop(v, drive, plant, feedback)
    out.gains = [_Gain(gain=name, value=gain, unit=unit) for name, gain, unit in loop.constants()]
    out.exports = [
        Export(f"gains.{ending}", language, partial(loop.code, ending), inline=True)
        for ending, language in robot_code.LANGUAGES.items()
    ]
    if effort < 1:
        out.note(
            f"The feedback is softened, to stay stable with {v.show(Controlled.sensor_delay)} of sensor delay"
            + (", even with the wheels off the floor." if least_ka else ".")
        )
    if feedback[-1] < 0:
        out.warn("kD is slightly negative: the motor's own damping is more than enough. Use 0.")
    if v.controller != "wpilib" and not math.isclose(v.loop_period, 0.001):
        out.warn(
            "This controller's loop runs every 0.001 s.",
            Controlled.loop_period,
            Action("Use 0.001 s", {Controlled.loop_period: "0.001 s"}),
        )
    if loop.lacks_gravity:
        fix = Action("Use output rotations", {Controlled.gain_units: "output_rotation"})
        out.warn(
            "Phoenix 6 applies an arm's kG only in output rotations, so this code leaves it out.",
            Controlled.gain_units,
            fix,
        )


PART = Part("gains", "Gains for robot code", _feedback, Controlled.gains.is_on(), Controlled.gains.is_on())
