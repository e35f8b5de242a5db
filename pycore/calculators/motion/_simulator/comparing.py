"""The table of what was measured against what was predicted, and what is said about it."""

from pycore._declare import Action, Destination, Numeric
from pycore._units.quantities import NUMBER, PERCENT, predicted
from pycore.calculators.motion._simulator.causes import Cause, Diagnosis
from pycore.calculators.motion._simulator.controlled import (
    RECORDS,
    Controlled,
    InSI,
    has_measurements,
    measurement_field,
)
from pycore.calculators.motion._simulator.history import History, changed_since, history_of, record_of, typed_in
from pycore.calculators.motion._simulator.measured import as_measured, calibration_of, travel_in_unit
from pycore.calculators.motion._simulator.results import CauseRow, ComparisonRow, Tuned

_LABELS = {"speed": "Top speed", "ks": "kS", "kv": "kV", "ka": "kA", "kg": "kG"}
_MOST_NAMED = 3  # Of the fields that were changed since the measurement.
_NO_RECORDS = dict.fromkeys(RECORDS, "none")
_MEASURED_THIS = Action("I measured this design", {**_NO_RECORDS}, is_advice=False)


def _shown(diagnosis: Diagnosis, figure: str, value: float) -> str:
    """kV and kA are shown in the units that they were typed in."""
    v = diagnosis.v
    field = measurement_field(v, figure)
    assert isinstance(field, Numeric)
    if figure not in ("kv", "ka"):
        return v.show(field, value)
    is_in_si = isinstance(v.value_of(field), InSI)
    return predicted(value if is_in_si else value * travel_in_unit(v, diagnosis.mechanism, v.measured_units))


def _difference(v: Controlled, measured: float, expected: float) -> str:
    """Return words that follow "is"."""
    factor = measured / expected if abs(expected) > 1e-6 else 0
    if factor <= 0:
        return "higher than predicted" if measured > expected else "lower than predicted"
    if 0.5 < factor < 1.5:
        return f"{v.show(PERCENT, round(abs(factor - 1), 2))} {'higher' if factor > 1 else 'lower'} than predicted"
    return f"{v.show(NUMBER, float(f'{factor:.2g}'))} times the prediction"


def _rows(diagnosis: Diagnosis) -> list[ComparisonRow]:
    rows = []
    for figure, label in _LABELS.items():
        measured, expected = getattr(diagnosis.robot, figure), getattr(diagnosis.design, figure)
        if measured is None:
            continue
        agrees = diagnosis.agrees(figure)
        row = ComparisonRow(
            figure=label,
            on_robot=_shown(diagnosis, figure, measured),
            in_design=_shown(diagnosis, figure, expected),
            verdict="It agrees." if agrees else f"It is {_difference(diagnosis.v, measured, expected)}.",
            measured=float(measured),
            predicted=expected,
            agrees=agrees,
        )
        rows.append(row)
    return rows


def _say_verdict(v: Controlled, out: Tuned, causes: list[Cause]) -> None:
    differing = [row for row in out.comparison if not row.agrees]
    if not differing:
        out.note("The robot agrees with its design, as closely as real robots usually do.")
        return
    text = " ".join(f"{row.figure} is {_difference(v, row.measured, row.predicted)}." for row in differing)
    if not causes:
        out.note(text)
        return
    likeliest = causes[0]
    text += f" Check this first: {likeliest.name[0].lower()}{likeliest.name[1:]}."
    if v.calibrate and not any(cause.is_mistake for cause in causes):
        out.note(text)
    else:
        out.warn(text, fix=likeliest.fix)


def _say_what_changed(changed: list[str], out: Tuned) -> None:
    if changed:
        named = ", ".join(changed[:_MOST_NAMED]) + (" and more" if changed[_MOST_NAMED:] else "")
        text = f"The measurements belong to the design as it was when you entered them. Changed since: {named}."
        out.note(text, _MEASURED_THIS)


def _going_back(v: Controlled, history: History) -> Action | None:
    """The two records change places, so the newer measurements can be had again too."""
    if not history.before:
        return None
    typed = {v.fields[name]: text for name, text in typed_in(history.before).items() if name in v.fields}
    records = {
        Controlled.measured_record: Controlled.measured_record.write(history.before, v.system),
        Controlled.measured_before: Controlled.measured_before.write(record_of(v, history), v.system),
    }
    return Action("Use the other measurements", {**typed, **records}, is_advice=False)


def _say_what_is_set_aside(v: Controlled, out: Tuned) -> None:
    history = history_of(v)
    if history.set_aside:
        named = ", ".join(v.fields[name].label for name in history.set_aside)
        text = f"These were taken on an earlier design, so they are set aside: {named}. Measure them again."
        record = Controlled.measured_record.write(record_of(v, history._replace(set_aside=())), v.system)
        out.note(text, Action("They still hold, so use them", {Controlled.measured_record: record}, is_advice=False))
    if going_back := _going_back(v, history):
        out.note("The measurements that you took on another version of this design are kept.", going_back)


def _say_what_is_calibrated(v: Controlled, out: Tuned, diagnosis: Diagnosis) -> None:
    robot = diagnosis.robot
    unused = calibration_of(v).unused
    for figure in unused:
        text = (
            f"The measured {_LABELS[figure].replace('Top', 'top')} is too far from the design to use for calibrating."
        )
        out.warn(f"{text} The results leave it out. Check the number and its unit.", measurement_field(v, figure))
    is_speed_spare = robot.kv is not None and "kv" not in unused
    used = [
        label.replace("Top", "top")
        for figure, label in _LABELS.items()
        if getattr(robot, figure) is not None and figure not in unused and not (figure == "speed" and is_speed_spare)
    ]
    if is_speed_spare and robot.speed and not diagnosis.gains_explain_speed():
        text = (
            "The measured top speed is not used, because the measured kV is used instead. These results assume full "
            "power."
        )
        out.warn(text, measurement_field(v, "speed"))
    if used:
        out.note(f"These results are for the real robot. They are calibrated to its measured {', '.join(used)}.")


def _compare(v: Controlled, then: Controlled, out: Tuned) -> None:
    changed = changed_since(v, then)
    diagnosis = Diagnosis(then)
    causes = diagnosis.causes()
    out.comparison = _rows(diagnosis)
    if causes:
        out.causes = [CauseRow(cause=cause.name, check=cause.check) for cause in causes]
    if changed and not diagnosis.all_agree() and Diagnosis(v).all_agree():
        text = (
            "With your changes, the design agrees with the measurements. If you only corrected what you had typed, "
            "press “I measured this design”."
        )
        out.warn(f"{text} Until then, the changes count as changes to the robot.", fix=_MEASURED_THIS)
    else:
        _say_verdict(v, out, causes)
        _say_what_changed(changed, out)
    if v.calibrate:
        _say_what_is_calibrated(v, out, diagnosis)
    elif causes and not causes[0].is_mistake:
        out.actions.append(Action("Calibrate to the real robot", {Controlled.calibrate: "yes"}))


def _is_only_an_example(v: Controlled) -> bool:
    """Return whether a log has handed on its measurements, and nothing else has been typed since."""
    if not v.told:
        return False
    handed_on = (Destination.told.name, Destination.believed.name)
    return all(
        name.startswith("measured_") or name in handed_on or owner.is_at_default(field)
        for name, field, owner in v.cells()
    )


def report(v: Controlled, out: Tuned) -> None:
    if has_measurements(v) and _is_only_an_example(v):
        out.note("Nothing is compared with the measurements yet, because this design is only an example.")
    elif has_measurements(v):
        then = as_measured(v)
        if has_measurements(then):
            _compare(v, then, out)
        _say_what_is_set_aside(v, out)
    elif v.calibrate:
        out.note("There are no measurements to calibrate with yet. Type a measured top speed or gain.")
