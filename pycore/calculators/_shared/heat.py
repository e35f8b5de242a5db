"""What a steady current does to a motor, and to FTC's fuse."""

import math

from pycore._catalog.records import BATTERIES, MOTORS, Frame, League
from pycore._declare import Action, Answer, Fold, Output
from pycore._units.quantities import CURRENT, POWER, RATIO, TIME
from pycore.calculators._shared import motor_warnings, motors
from pycore.physics.heat import assumed_holding_current, time_to_overheat

_BRIEF_SECONDS = 10  # A push or a jam is over by then.
FTC_FUSE = BATTERIES["ftc"].fuse_amps or math.inf
ASSUMPTION = (
    "The current that a motor can hold is for a match, stalled, and is an assumption for most. "
    "Times to overheat are rough: they treat the winding as one mass."
)


class Heated(Answer):
    heat_fold = Fold("Heat")
    safe_current = Output("Current it can hold", CURRENT, "Stator current per motor, for a match. Rough.")
    overheat_time = Output("Overheats in", TIME, "From cold, at the steady current. Rough.")


def heat_output(label: str) -> Output[float]:
    return Output(label, POWER, "Per motor, in its winding.")


def safe_current(v: motors.Motors) -> float:
    if v.motor in MOTORS:
        return MOTORS[v.motor].hardware.hold_amps
    motor = motors.motor_of(v)
    return assumed_holding_current(motor.resistance, motor.stall_current)


def watts(v: motors.Motors, current: float) -> float:
    return current**2 * motors.motor_of(v).resistance


def check(
    v: motors.Motors,
    out: Heated,
    current: float,
    doing: str,
    advice: str,
    fix: Action | None = None,
    brief: bool = False,
) -> None:
    """Warn if a stator current burns the motor: in a match, or if it is `brief`, within some seconds."""
    frame = MOTORS[v.motor].hardware if v.motor in MOTORS else None
    out.safe_current = safe_current(v)
    time = time_to_overheat(current, out.safe_current, frame.heating_seconds if frame else Frame.heating_seconds)
    if time == math.inf:
        return
    out.overheat_time = time
    if not brief or time < _BRIEF_SECONDS:
        out.warn(
            f"{doing}, each motor takes {v.show(CURRENT, current)} and makes {v.show(POWER, watts(v, current))} of "
            f"heat. It may burn in about {v.show(TIME, float(f'{time:.2g}'))}, as it can hold only "
            f"{v.show(CURRENT, out.safe_current)} ({frame.hold_source if frame else 'an assumption'}). {advice}",
            fix=fix,
            marks=current,
        )


def check_load(v: motors.Motors, out: Heated, current: float, doing: str, ratio: float) -> None:
    """The same, for a load whose current falls as the ratio rises."""
    cool = v.at_least(RATIO, ratio * current / safe_current(v))
    check(v, out, current, doing, f"Use a ratio of over {cool}, or more motors.", motor_warnings.use_ratio(cool))


def check_push(v: motors.Motors, out: Heated, current: float, doing: str) -> None:
    """The same, for a stall that soon ends."""
    if motors.league(v.motor) is League.FRC:
        cool = v.at_most(CURRENT, safe_current(v))
        check(v, out, current, doing, "Lower the stator limit.", motor_warnings.use_limit(cool), brief=True)
    else:
        check(v, out, current, doing, "Stop it in code when it stalls.", brief=True)


def check_fuse(v: motors.Motors, out: Answer, total: float, doing: str) -> None:
    if (
        motors.league(v.motor) is League.FTC
        and total > FTC_FUSE
        and not any("fuse" in each.text for each in out.warnings)
    ):
        out.warn(
            f"{doing}, the battery gives {v.show(CURRENT, total)}, which may blow its {FTC_FUSE:g} A fuse.", marks=total
        )
