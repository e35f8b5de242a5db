"""Says why a log has nothing to fit, and questions a fit that no robot could give."""

import math

import numpy as np

from pycore._declare import Action
from pycore._kinds import Kind
from pycore._logs import pairing
from pycore._logs.channels import Channel, Log
from pycore._logs.clock import TIME_UNITS
from pycore._logs.pairing import Finder, Pairing
from pycore._logs.travel_units import TICKS, TRAVEL_UNITS, TravelUnit
from pycore._units.quantities import ROTATION, SPEED, figures
from pycore.calculators.logs.log_fit.fields import AUTO, Design, Results
from pycore.physics.fitting.identification import Gain

_FULL_VOLTS = 12
_LEAST_VOLTS = 0.5  # Less than this hardly overcomes friction.
_FULL_DUTY = 1
_LONGEST_PERIOD = 1  # Seconds.
_LOOP_PERIOD = 0.02  # Seconds. A robot's code usually logs this often.
# These limits are assumptions, and are wide on purpose. Speeds are at 12 V, in m/s.
_POSSIBLE_SPEEDS = {Kind.DRIVETRAIN: (0.3, 12), Kind.ELEVATOR: (0.01, 15)}
_USUAL_SPEEDS = {Kind.DRIVETRAIN: 4.5, Kind.ELEVATOR: 1.5}
_FASTEST_SHAFT = 3000  # Rad/s. A 775pro runs free at 1,960.
_SPIN_WORDS = {"angular", "rotation", "rotate", "spin"}


def lack_all(out: Results, reason: str, fix: Action | None = None) -> None:
    out.lacks(reason, Results.kv, Results.ks, Results.ka, Results.replay_error, fix=fix)


def _peak(channel: Channel) -> float:
    return float(np.abs(channel.samples().values).max(initial=0))


def _peak_volts(channel: Channel) -> float:
    return _peak(channel) * (_FULL_VOLTS if pairing.is_duty(channel) else 1)


def _period(channel: Channel) -> float:
    spans = np.diff(channel.samples().times)
    return float(np.median(spans)) if len(spans) else 0


def _other_time_unit(log: Log, period: float) -> Action | None:
    """Return a button for the unit of time that puts the samples about one loop apart, if the log's is not fixed."""
    if log.clock is None:
        return None
    step = period / log.clock.unit.seconds
    best = min(TIME_UNITS, key=lambda unit: abs(math.log(step * unit.seconds / _LOOP_PERIOD)))
    if best is log.clock.unit:
        return None
    return Action(f"Read the times as {best.name}", {Design.time_unit: best.id}, is_advice=False)


def refuse_sparse_samples(out: Results, log: Log, travel: Channel) -> bool:
    """Return whether the samples are too far apart to fit."""
    period = _period(travel)
    if period < _LONGEST_PERIOD:
        return False
    fix = _other_time_unit(log, period)
    advice = "Check the unit of time." if fix else "Log it 50 times a second, and record again."
    lack_all(
        out, f"The samples of “{travel.name}” are {figures(period, 3)} s apart, so they cannot be fitted. {advice}", fix
    )
    return True


def say_why_nothing_fits(out: Results, log: Log, finder: Finder, volts: Channel | None) -> None:
    """`volts` is the channel that the user chose, if any."""
    volts = volts or max(finder.voltages(), key=_peak_volts, default=None)
    travels = finder.travels_named_like(volts) if volts else []
    if volts is None:
        reason = (
            "No motor voltage was found. A Driver Station's log never has one, so use the robot's own log. If the "
            "robot logs its motors with URCL, open this log in AdvantageScope, "
            "export it as a .wpilog, and use that. If not, choose the channels yourself, or log each motor's applied "
            "volts and its position."
        )
    elif _peak_volts(volts) < _LEAST_VOLTS:
        reason = (
            f"“{volts.name}” never passes {figures(_peak_volts(volts), 2)} V, which is too little to drive a "
            "mechanism. Check that the robot's code logs the volts that the motor really gets."
        )
    elif not travels:
        reason = (
            f"No position or speed has a name like “{volts.name}”. Choose the channels yourself, or log the motor's "
            "position too."
        )
    elif refuse_sparse_samples(out, log, travels[0]):
        return
    else:
        reason = (
            f"“{travels[0].name}” does not follow “{volts.name}”. Check that the sensor works and that the mechanism "
            "moves, or choose the channels yourself."
        )
    lack_all(out, f"There is nothing to fit. {reason}")


def question_the_volts(v: Design, out: Results, volts: Channel) -> bool:
    """Return whether the volts look like a duty cycle, which makes every gain 12 times too small."""
    if v.voltage_unit != AUTO or pairing.is_duty(volts) or _peak(volts) > _FULL_DUTY:
        return False
    out.warn(
        f"“{volts.name}” never passes 1, so it may be a duty cycle instead of volts. Choose how the voltage is logged.",
        Design.voltage_unit,
        Action("Read it as a duty cycle", {Design.voltage_unit: "duty"}, is_advice=False),
    )
    return True


def _likelier_length(kind: Kind, unit: TravelUnit, top_speed: float) -> TravelUnit | None:
    """Return the unit that brings the top speed nearest to the usual one, if that is within a factor of 3."""

    def mismatch(other: TravelUnit) -> float:
        return abs(math.log(top_speed * other.size / unit.size / _USUAL_SPEEDS[kind]))

    best = min((each for each in TRAVEL_UNITS if each.is_length), key=mismatch)
    return best if mismatch(best) < math.log(3) else None


def question_the_speed(v: Design, out: Results, kind: Kind, unit: TravelUnit | None, kv: float) -> bool:
    """Return whether kV means a top speed that no such mechanism has."""
    top_speed = _FULL_VOLTS / kv
    likelier = None
    if unit is None or unit is TICKS:  # An encoder may have any number of ticks in a turn.
        return False
    if unit.is_length:
        slowest, fastest = _POSSIBLE_SPEEDS.get(kind, (0, math.inf))
        if slowest <= top_speed <= fastest:
            return False
        shown = v.show(SPEED, top_speed)
        likelier = _likelier_length(kind, unit, top_speed)
    elif top_speed > _FASTEST_SHAFT:
        shown = v.show(ROTATION, top_speed)
    else:
        return False
    text = f"This kV means a top speed of {shown}, which is not believable. Check the unit and the sensor's ratio."
    fix = None
    if likelier:
        text += (
            f" If the log is in {likelier.name}, the top speed is "
            f"{v.show(SPEED, top_speed * likelier.size / unit.size)}."
        )
        fix = Action(f"Read it as {likelier.name}", {Design.unit: likelier.id}, is_advice=False)
    out.warn(text, Design.unit, fix, marks=Results.kv)
    return True


def question_gravity(out: Results, named_kind: Kind | None, kg: Gain) -> None:
    """A counterbalanced arm has no kG either, so the names must speak against the user's choice as well."""
    if named_kind in (Kind.ROLLER, Kind.DRIVETRAIN) and kg.low <= 0 <= kg.high:
        out.warn(
            "This log shows no gravity, and its names do not suggest an arm or an elevator. Check the kind of "
            "mechanism.",
            Design.kind,
            Action("Guess from the name", {Design.kind: AUTO}, is_advice=False),
        )


def question_a_spin(out: Results, chosen: Pairing, kind: Kind) -> bool:
    """Return whether a drivetrain was turning on the spot. Only the name tells, since a side may be inverted."""
    if kind is not Kind.DRIVETRAIN or _SPIN_WORDS.isdisjoint(chosen.volts.words):
        return False
    out.warn(
        "In this test the robot spins on the spot, so the gains include the wheels' scrub. They are not the gains "
        "for driving straight. To compare with a design, record a test in a straight line.",
        marks=Results.ks,
    )
    return True
