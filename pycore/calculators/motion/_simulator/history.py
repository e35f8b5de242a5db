"""Which design each measurement was taken on.

A design keeps a record of its fields and its measurements, as they were when it was last measured. A measurement that
differs from the record is new, so it belongs to the design as it stands. If that is another design, the older
measurements are set aside.
"""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from pycore._declare import Field, Rows
from pycore._declare.inputs import is_same
from pycore._declare.reading import read_inputs
from pycore._motion.calibration import Measurements

if TYPE_CHECKING:
    from pycore.calculators.motion._simulator.controlled import Controlled

_MEASUREMENTS = tuple(f"measured_{figure}" for figure in Measurements._fields)
_UNITS = ("measured_units", "measured_inches_per_tick")  # Another unit corrects a measurement, and is not a new one.
_SET_ASIDE = "set_aside"  # In a record, it lists the measurements that are older than the record's design.


class History(NamedTuple):
    machine: Mapping[str, str]  # The fields of the design that the measurements in use were taken on.
    set_aside: tuple[str, ...] = ()  # The fields whose measurements were taken on an earlier design.
    before: Mapping[str, str] | None = None  # The record of that earlier design.


def _texts(v: "Controlled") -> dict[str, str]:
    return {name: owner.text(field) for name, field, owner in v.cells()}


def _machine_texts(v: "Controlled") -> dict[str, str]:
    no_rows = {name: "none" for name, field in v.fields.items() if isinstance(field, Rows) and not v.get(field)}
    return {name: owner.text(field) for name, field, owner in v.machine_cells()} | no_rows


def typed_in(record: Mapping[str, str]) -> dict[str, str]:
    """Return the measurements of a record, with their units."""
    return {name: text for name, text in record.items() if name in _MEASUREMENTS + _UNITS}


def design_with(v: "Controlled", changes: Mapping[str, str], kept_in: Field[Any]) -> "Controlled":
    """Return the design with other texts in some fields. A refusal names `kept_in`, the field that they came from."""
    replaced_lists = {name.partition(".")[0] for name in changes}
    texts = {name: text for name, text in _texts(v).items() if name.partition(".")[0] not in replaced_lists}
    then = read_inputs(type(v), texts | dict(changes), v.system)
    if then.errors:
        raise v.refusal(kept_in, f"{kept_in.label} cannot be read. {then.errors[0]}")
    return then


def changed_since(v: "Controlled", then: "Controlled") -> list[str]:
    """Return the labels of the fields in which two machines differ."""
    now, earlier = ({name: owner.get(field) for name, field, owner in each.machine_cells()} for each in (v, then))
    cells = v.machine_cells() + then.machine_cells()
    labels = [field.label for name, field, _ in cells if not is_same(now.get(name), earlier.get(name))]
    return list(dict.fromkeys(labels))


def _measured_values(v: "Controlled") -> dict[str, float]:
    values = {name: v.get(v.fields[name]) for name in _MEASUREMENTS if name in v.fields}
    return {name: value for name, value in values.items() if value is not None}


def _design_of(v: "Controlled", record: Mapping[str, str], kept_in: Field[Any]) -> "Controlled":
    return design_with(v, {name: text for name, text in record.items() if name != _SET_ASIDE}, kept_in)


def _unchanged(v: "Controlled", then: "Controlled") -> tuple[str, ...]:
    """List the measurements that are as they were then."""
    recorded = _measured_values(then)
    return tuple(name for name, value in _measured_values(v).items() if is_same(value, recorded.get(name)))


def _set_aside_in(record: Mapping[str, str], names: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(name for name in names if name in record.get(_SET_ASIDE, "").split(","))


def history_of(v: "Controlled") -> History:
    if v.measured_with:  # The user has said which design every measurement was taken on.
        return History(_machine_texts(design_with(v, v.measured_with, type(v).measured_with)))
    if not v.measured_record:
        return History(_machine_texts(v))
    typed = tuple(_measured_values(v))
    then = _design_of(v, v.measured_record, type(v).measured_record)
    old = _unchanged(v, then)
    has_new = old != typed
    if has_new and v.measured_before:
        earlier = _design_of(v, v.measured_before, type(v).measured_before)
        if _unchanged(v, earlier) == typed == tuple(_measured_values(earlier)):  # An Undo has brought them back.
            return History(_machine_texts(earlier), _set_aside_in(v.measured_before, typed))
    if has_new and changed_since(v, then):
        return History(_machine_texts(v), set_aside=old, before=v.measured_record)
    return History(_machine_texts(then), _set_aside_in(v.measured_record, old), v.measured_before)


def record_of(v: "Controlled", history: History) -> dict[str, str]:
    return {**history.machine, **typed_in(_texts(v)), _SET_ASIDE: ",".join(history.set_aside) or "none"}
