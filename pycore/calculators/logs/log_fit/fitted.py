"""Shows a fit's gains, keeps them in the design, and hands them to a simulator."""

from typing import TYPE_CHECKING, Any

from pycore._declare import Handoff, HandoffNote, Output
from pycore._kinds import Kind
from pycore._logs.travel_units import ROTATIONS, TICKS
from pycore._units.quantities import Quantity, figures
from pycore._units.symbols import pretty
from pycore.calculators.logs import _log_field
from pycore.calculators.logs.log_fit.fields import (
    KIND_NAMES,
    KINDS,
    Design,
    Gains,
    Range,
    RangeRow,
    Results,
    Sensor,
    Verdict,
)

if TYPE_CHECKING:
    from pycore.calculators.motion._simulator.controlled import Controlled

_GAINS: dict[str, Output[float]] = {each.name: each for each in (Results.ks, Results.kv, Results.ka, Results.kg)}
_TARGETS = {Kind.ROLLER: "flywheel", Kind.ELEVATOR: "elevator", Kind.ARM: "arm", Kind.DRIVETRAIN: "drivetrain"}
_WIDEST_VOLTS = 0.6  # Of the range of a kS or kG that is worth handing on.
_UNLOADED_LAG = 0.03  # Seconds, of kA/kV. A robot on the floor has 0.1 to 0.4.
_WIDEST_KA = 4.5  # Its high end over its low one.
_LEAST_KS = 0.001  # Volts. The fit allows no kS below zero, and one this small has come to rest there.
ROUGH_ERROR = 0.3  # Above this error in speed, a gain counts only if its own range is narrow.
_HOPELESS_ERROR = 0.5
_NARROW_KV = 1.12  # Its high end over its low one.
_NARROW_VOLTS = 0.25


def unit_of(gain: str, travel_unit: str) -> str:
    return {"kv": f"V/({travel_unit}/s)", "ka": f"V/({travel_unit}/s^2)"}.get(gain, "V")


def show_units(out: Results, travel_unit: str) -> None:
    if not travel_unit:
        return
    for output in (Results.kv, Results.ka):
        unit = unit_of(output.name, travel_unit)
        out.show_in(output, Quantity("a gain", unit, unit))


def report(
    out: Results, gains: Gains, logged_unit: str = "", logged_size: float = 1, is_in_doubt: bool = False
) -> None:
    """`logged_size` is the SI in one `logged_unit`. Robot code usually wants its gains in that unit.

    A fit that `is_in_doubt` as a whole, as when its unit must be wrong, has measured nothing.
    """
    show_units(out, gains.travel_unit)
    out.replay_error = gains.replay_error
    rows = []
    for name, (value, low, high) in gains.ranges.items():
        out.put(_GAINS[name], None if rests_on_its_bound(name, gains.ranges[name]) else value)
        verdict = Verdict.NOT_MEASURED if is_in_doubt else verdict_on(gains, name)
        unit = pretty(unit_of(name, gains.travel_unit or "unit"))
        row = RangeRow(gain=_GAINS[name].label, verdict=verdict.value, low=low, high=high, unit=unit, for_code="")
        if name in ("kv", "ka") and logged_size != 1:
            row.for_code = f"{figures(value * logged_size, 3)} {pretty(unit_of(name, logged_unit))}"
        rows.append(row)
    out.ranges = rows


def keep(v: Design, out: Results, gains: Gains) -> None:
    texts = {
        "kind": KIND_NAMES[gains.kind],
        "unit": gains.travel_unit or "unknown",
        "error": f"{gains.replay_error:.3g}",
    }
    texts |= {name: " ".join(f"{each:.4g}" for each in numbers) for name, numbers in gains.ranges.items()}
    texts["sensor"] = gains.sensor
    _log_field.keep(v, out, texts)


def kept(v: Design) -> Gains | None:
    if not v.fitted:
        return None
    ranges = {name: Range(*numbers) for name in _GAINS if (numbers := _log_field.kept_numbers(v, name, 3))}
    error = _log_field.kept_numbers(v, "error")
    kind = KINDS.get(v.fitted.get("kind", ""))
    unit = v.fitted.get("unit")
    if not (error and kind and "kv" in ranges):
        raise _log_field.damaged(v, Design.fitted)
    sensor = next((each for each in Sensor if each == v.fitted.get("sensor")), Sensor.OUTPUT)
    return Gains(kind, unit if unit in ("m", "rad") else "", ranges, error[0], sensor)


def is_unloaded(gains: Gains) -> bool:
    """Return whether a drivetrain was tested with its wheels off the floor. Only its kV is then right."""
    if gains.kind is not Kind.DRIVETRAIN or "ka" not in gains.ranges:
        return False
    return gains.ranges["ka"].value < _UNLOADED_LAG * gains.ranges["kv"].value


def rests_on_its_bound(name: str, found: Range) -> bool:
    """A kA on its bound needs no such check, because its range is then too wide to be sure."""
    return name == "ks" and found.value < _LEAST_KS


def is_sure(name: str, found: Range) -> bool:
    if rests_on_its_bound(name, found):
        return False
    if name == "ka":
        return found.high <= _WIDEST_KA * found.low
    return name == "kv" or found.high - found.low <= _WIDEST_VOLTS


def _survives_a_poor_fit(gains: Gains, name: str) -> bool:
    """Slip and backlash spoil the sudden steps, which show kA. The slow ramps may still show the other gains."""
    kv, found = gains.ranges["kv"], gains.ranges[name]
    if name == "ka" or gains.replay_error > _HOPELESS_ERROR or kv.high > _NARROW_KV * kv.low:
        return False
    return name == "kv" or found.high - found.low <= _NARROW_VOLTS


def verdict_on(gains: Gains, name: str) -> Verdict:
    found = gains.ranges[name]
    if rests_on_its_bound(name, found) or (name != "kv" and is_unloaded(gains)):
        return Verdict.NOT_MEASURED
    if gains.replay_error > ROUGH_ERROR and not _survives_a_poor_fit(gains, name):
        return Verdict.ROUGH
    return Verdict.MEASURED if is_sure(name, found) else Verdict.ROUGH


def labels_of(gains: Gains, verdict: Verdict) -> list[str]:
    return [_GAINS[name].label for name in gains.ranges if verdict_on(gains, name) is verdict]


def _measurements(kind: Kind, gains: Gains | None, to: Any) -> HandoffNote | None:
    """A measurement that this log lacks is cleared, so that none is left from an earlier state of the robot."""
    if gains is None or gains.kind != kind or not gains.travel_unit:
        return None
    if gains.travel_unit == "m" and not kind.is_linear:
        return None
    target: Controlled = to
    is_in_si = gains.travel_unit == "m" or not (kind.is_linear or gains.sensor is not Sensor.OUTPUT)
    unit = TICKS if gains.sensor is Sensor.TICKS else ROTATIONS
    travel = 1 if is_in_si else unit.size
    texts = dict.fromkeys(gains.ranges, "none")
    for name, found in gains.ranges.items():
        if verdict_on(gains, name) is Verdict.MEASURED:
            texts[name] = f"{found.value * travel:.4g}" if name in ("kv", "ka") else f"{found.value:.3f} V"
    vars(target).update({f"measured_{name}": text for name, text in texts.items()})
    target.measured_units = "si" if is_in_si else gains.sensor.value
    target.measured_with = "none"
    carried = ", ".join(_GAINS[name].label for name, text in texts.items() if text != "none")
    return HandoffNote(
        f"the measured {carried}", "an example design. Type in your own design, to compare it with the measurements"
    )


def _handoff(kind: Kind) -> Handoff[Design, Results]:
    target = _TARGETS[kind]
    label = f"Compare with a new {target} design"
    return Handoff(target, label, lambda _, out, to: _measurements(kind, out.gains, to), into_saved=[target])


HANDOFFS = [_handoff(kind) for kind in _TARGETS]
