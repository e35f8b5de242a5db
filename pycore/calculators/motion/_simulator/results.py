"""The results that simulators share. Each class only declares them, and says which code fills them in."""

from functools import partial
from typing import Any

from pycore._catalog.records import MOTORS
from pycore._declare import Action, Answer, Field, Fold, Key, Output, Row, Table, column
from pycore._motion.mechanism import Mechanism
from pycore._units.quantities import (
    ACCELERATION,
    CURRENT,
    ENERGY,
    NUMBER,
    PERCENT,
    RATIO,
    SPEED,
    TIME,
    VOLTAGE,
    Quantity,
    figures,
)
from pycore.calculators._shared import motor_warnings
from pycore.calculators.motion._simulator.fields import Simulated
from pycore.physics.motion.simulation import Run


class RatioChoice(Row):
    choice: str = column("Choice")
    ratio: float = column("Ratio", RATIO)
    time: float | None = column("Time", TIME)
    tired_time: float | None = column("Tired battery", TIME, "This is the time when a 12.5 V battery has lost 2 V.")
    hold_current: float = column("Holding current", CURRENT, "This is the stator current per motor.")
    gearmotor: str = column("Nearest gearmotor", None, "Use this gearmotor instead of changing the ratio.")
    motor = Key("Motor", None, "That gearmotor's id.")
    mean_current: float | None = column("Average draw", CURRENT, "At full power, these motors take this total.")


class LimitChoice(Row):
    limits: str = column("Stator / supply", None, "Some controllers have only one limit.")
    time: float | None = column("Time", TIME)
    ratio: float | None = column("At ratio", RATIO)
    peak_total_current: float | None = column("Peak total current", CURRENT)
    energy: float | None = column("Energy", ENERGY)
    stator_limit: float | None = column("Stator limit", CURRENT)
    supply_limit: float | None = column("Supply limit", CURRENT)


class MotorChoice(Row):
    motor: str = column("Motor")
    one: str = column("1 motor")
    two: str = column("2 motors")
    three: str = column("3 motors")
    four: str = column("4 motors")
    limits: str = column("Limits for each motor")


def _adopt_ratio(row: RatioChoice) -> Action:
    if row.motor and row.ratio < 1:
        return motor_warnings.use_gearmotor(MOTORS[str(row.motor)])
    return Action(f"Use {figures(row.ratio)}:1", {Simulated.ratio: f"{row.ratio:.10g}"})


def _adopt_limits(row: LimitChoice) -> Action | None:
    if not row.ratio:  # No ratio gets there with these limits.
        return None
    sets: dict[Field[Any], str] = {Simulated.ratio: f"{row.ratio:.10g}"}
    if row.stator_limit:
        sets[Simulated.stator_limit] = f"{row.stator_limit:g}"
    if row.supply_limit:
        sets[Simulated.supply_limit] = f"{row.supply_limit:g}"
    return Action(f"Use {row.limits}", sets)


class Timed(Answer):
    """The base of every simulator's results.

    The parts in choosing.py fill in the best ratios and limits, and `moving.report_peaks` the currents and voltage.
    """

    mechanism: Mechanism  # These two are for the hand-offs, and for the robot's cycle.
    run: Run

    recommended_ratio = Output(
        "Recommended ratio", RATIO, "It is nearly the fastest, and still works on a tired battery."
    )
    recommended_motor = Output(
        "Recommended gearmotor", None, "Keep your ratio, and this motor gives nearly the recommended speed."
    )

    _ratios = Fold("Other ratios")
    recommended_time = Output("Time at the recommended ratio", TIME)
    recommended_motor_time = Output("Time with the recommended gearmotor", TIME)
    fastest_ratio = Output("Fastest ratio", RATIO, "This ratio leaves nothing spare for a tired battery.")
    fastest_time = Output("Time at the fastest ratio", TIME)
    ratios = Table("Time and current at each ratio", RatioChoice, _adopt_ratio)
    limits = Table("Current limits, each at its fastest ratio", LimitChoice, _adopt_limits)
    motor_grid = Table(
        "Time and ratio for each motor", MotorChoice, lead=["one", "two", "three", "four"], aside="limits"
    )

    electrical = Fold("Current and voltage")
    peak_total_current = Output(
        "Peak total current", CURRENT, "This is all that the battery gives at full power, including the other load."
    )
    peak_stator_current = Output("Peak stator current per motor", CURRENT)
    peak_supply_current = Output("Peak supply current per motor", CURRENT)
    min_voltage = Output("Lowest voltage", VOLTAGE, "This is the voltage at the motor controllers.")


def _gain(label: str, unit: str, help_text: str) -> Output[float]:
    return Output(label, Quantity("a gain", unit, unit), help_text)


def feedforward_outputs(unit: str) -> tuple[Output[float], Output[float]]:
    kv = _gain("kV", f"V/({unit}/s)", "kV is the voltage needed for each unit of speed.")
    return kv, _gain("kA", f"V/({unit}/s^2)", "kA is the voltage needed for each unit of acceleration.")


def feedback_outputs(unit: str) -> tuple[Output[float], Output[float]]:
    kp = _gain("kP", f"V/{unit}", "kP adds voltage for each unit that the position is off.")
    return kp, _gain("kD", f"V/({unit}/s)", "kD adds voltage for each unit that the speed is off.")


def speed_gain(unit: str) -> Output[float]:
    return _gain("kP", f"V/({unit}/s)", "kP adds voltage for each unit that the speed is off.")


class GainRow(Row):
    gain: str = column("Gain")
    value: float = column("Value")
    unit: str = column("Unit")


class LoopRow(Row):
    case: str = column("Run")
    settle_time: float | None = column("Settles in", TIME)
    overshoot: float = column("Overshoot", PERCENT)
    worst_error: str = column("Worst error")
    outcome: str = column("Outcome")


class ComparisonRow(Row):
    figure: str = column("Figure")
    on_robot: str = column("Measured")
    in_design: str = column("Predicted")
    verdict: str = column("Verdict")
    measured: float = column("Measured, SI", kind=Key)
    predicted: float = column("Predicted, SI", kind=Key)
    agrees: bool = column("Agrees", kind=Key)


class CauseRow(Row):
    cause: str = column("Cause")
    check: str = column("What to check")


class Tuned(Timed):
    """The results of a simulator with a control loop. These gains are per radian, and kP is for a speed."""

    comparison = Table("Measured against predicted", ComparisonRow, aside="verdict")
    causes = Table("Likely causes, in order", CauseRow, lead=["check"])

    settle_time = Output(
        "Settling time", TIME, "From then on it is within its tolerance, though it may still be moving."
    )
    overshoot = Output("Overshoot", PERCENT)
    worst_error = Output("Worst error", NUMBER, "This is the most by which the sensor's reading misses the goal.")

    for_code = Fold("Gains for robot code")
    ks = Output("kS", VOLTAGE, "kS is the voltage that just starts the motion.")
    kv, ka = feedforward_outputs("rad")
    kp = speed_gain("rad")
    gains = Table("Gains", GainRow)
    loop_runs = Table("How the loop runs", LoopRow, lead=["settle_time"], aside="outcome")


class PositionTuned(Tuned):
    """It adds kG and kD, and its kP is for a position."""

    for_code = Tuned.for_code
    kg = Output("kG", VOLTAGE, "kG is the voltage that holds the load against gravity.")
    kp, kd = feedback_outputs("rad")


ProfileOutputs = tuple[Output[float], Output[float], Output[float]]  # Speed, acceleration and time.


def _profile_outputs(name: str, help_text: str, speed: Quantity, acceleration: Quantity) -> ProfileOutputs:
    return (
        Output(f"{name} speed", speed, help_text),
        Output(f"{name} acceleration", acceleration),
        Output(f"{name} time", TIME),
    )


exported_outputs = partial(_profile_outputs, "Profile", "The exported code uses this profile.")
fresh_outputs = partial(_profile_outputs, "Quick profile", "It suits this design's battery, and is near the top speed.")
cautious_outputs = partial(_profile_outputs, "Cautious profile", "Even a tired battery can follow this.")


class Profiled(Answer):
    """The exported profile, and the two that it is chosen from. `moving.report_profiles` fills them in."""

    profiles = Fold("Motion profile")
    profile_speed, profile_acceleration, profile_time = exported_outputs(SPEED, ACCELERATION)
    fresh_profile_speed, fresh_profile_acceleration, fresh_profile_time = fresh_outputs(SPEED, ACCELERATION)
    cautious_profile_speed, cautious_profile_acceleration, cautious_profile_time = cautious_outputs(SPEED, ACCELERATION)
