"""The records that a device stores, and the stamps that say who has seen which change.

Each change of a field gets a stamp, such as `12@a1b2c3`: a count that only grows, and the device's id. A record also
lists the highest count that it has seen from each device. So it tells an older value from a rival one, with no clock.

The page runs this module too, so it must keep to what MicroPython has.
"""

import json
import sys
from typing import TYPE_CHECKING, Any, NotRequired, TypeAlias, TypedDict

if TYPE_CHECKING:
    from typing import Final, Literal, TypeVar

    Kind: TypeAlias = Literal["robot", "design", "piece", "goal", "inventory", "device"]
    R = TypeVar("R", bound="Record")

ROBOT: "Final" = "robot"
DESIGN: "Final" = "design"
PIECE: "Final" = "piece"
GOAL: "Final" = "goal"
INVENTORY: "Final" = "inventory"  # There is one such record, and this is its id too.
DEVICE: "Final" = "device"

DELETED = "deleted"  # The field.
# A deletion travels without the record's other fields. So a device stamps it under its id with this after it, and
# whoever gets the deletion is not taken to have seen that device's other changes.
OF_DELETIONS = "-deleted"

Stamp: TypeAlias = str
Value: TypeAlias = "str | int | list[str] | None"  # None stands for a field that the record does not have.
Fields: TypeAlias = "dict[str, Value]"


class Lineage(TypedDict):
    seen: dict[str, int]  # By the device's id.
    first: Stamp  # That of each field which is not in `stamps`.
    stamps: dict[str, Stamp]  # By the field's name. A field that was removed keeps its stamp.


class Record(TypedDict):
    """A robot or a device has no more than this. A robot is on show while it has a design."""

    id: str
    kind: "Kind"
    name: str
    saved: NotRequired[str]  # When it last changed, in ISO 8601. This is only shown, and decides nothing.
    lineage: NotRequired[Lineage]  # The store adds this and `saved`.
    deleted: NotRequired[bool]
    emptied: NotRequired[bool]  # It was deleted, and only the fact of that is kept.


class PresetRecord(Record):
    """A team's own game piece or goal."""

    inputs: dict[str, str]


class DesignRecord(PresetRecord):
    """`SavedDesign` says what these keys mean."""

    robot: str  # Its id, or nothing.
    calculator: str
    note: NotRequired[str]
    count: NotRequired[int]
    follows: NotRequired[str]
    may_follow: NotRequired[list[str]]
    role: NotRequired[str]
    headline: NotRequired[dict[str, float | None]]


class InventoryRecord(Record):
    parts: dict[str, str]  # `parts.py` reads and writes these.


# Each entry of a record's group is a field of its own, as `inputs.mass` is.
_GROUP_OF = {DESIGN: "inputs", PIECE: "inputs", GOAL: "inputs", INVENTORY: "parts"}
_NOT_FIELDS = ("id", "kind", "saved", "lineage", "emptied", "headline")
_KEPT_WHEN_EMPTIED = ("name", "robot", "deleted")
_KINDS = (ROBOT, DESIGN, PIECE, GOAL, INVENTORY, DEVICE)
# MicroPython cannot read an emoji that Python has escaped, and has no such option itself.
_UNESCAPED: dict[str, Any] = {} if sys.implementation.name == "micropython" else {"ensure_ascii": False}


def text_of(stored: object) -> str:
    return json.dumps(stored, separators=(",", ":"), **_UNESCAPED)


def parsed(text: str | None) -> Any:
    """Return stored JSON, or None if it is missing or damaged."""
    try:
        return json.loads(text or "null")
    except ValueError:
        return None


def _has(stored: dict[str, object], keys: tuple[str, ...], kind: type) -> bool:
    return all(isinstance(stored.get(key), kind) for key in keys)


def is_whole(stored: object) -> bool:
    if not (isinstance(stored, dict) and stored.get("kind") in _KINDS and _has(stored, ("id", "name", "saved"), str)):
        return False
    lineage = stored.get("lineage")
    if not (isinstance(lineage, dict) and _has(lineage, ("seen", "stamps"), dict) and _has(lineage, ("first",), str)):
        return False
    if stored.get("emptied") or stored["kind"] not in _GROUP_OF:
        return True
    has_group = _has(stored, (_GROUP_OF[stored["kind"]],), dict)
    return has_group and (stored["kind"] != DESIGN or _has(stored, ("robot", "calculator"), str))


def same_name(name: str) -> str:
    """Names of robots that differ only in capitals or spaces are one name."""
    return " ".join(name.split()).lower()


# Fields


def fields_of(record: Record) -> Fields:
    group = _GROUP_OF.get(record["kind"])
    held: dict[str, Any] = dict(record)
    fields = {f"{group}.{name}": text for name, text in held.pop(group or "", {}).items()}
    for key, value in held.items():
        if key not in _NOT_FIELDS:
            fields[key] = value
    return fields


def with_fields(record: "R", fields: Fields) -> "R":
    """Return a record that has only these fields. Its remembered results stay only if its inputs do."""
    held: dict[str, Any] = dict(record)
    made: Any = {key: held[key] for key in _NOT_FIELDS if key in held}
    group = _GROUP_OF.get(record["kind"])
    if group:
        made[group] = {}
    for field, value in fields.items():
        if value is None:
            continue
        key, dot, name = field.partition(".")
        if dot:
            made[key][name] = value
        else:
            made[key] = value
    if made.get("inputs") != held.get("inputs"):
        made.pop("headline", None)
    changed: R = made
    return changed


def restored(record: "R", version: Fields) -> "R":
    """Return a record with the inputs, or the parts, of an older version. Its name, robot, note and links stay."""
    fields = {name: value for name, value in fields_of(record).items() if "." not in name}
    fields.update({name: value for name, value in version.items() if "." in name or name == "calculator"})
    return with_fields(record, fields)


def differing(one: Fields, other: Fields) -> list[str]:
    names = [name for name in one if one[name] != other.get(name)]
    return names + [name for name in other if name not in one and other[name] is not None]


def emptied(record: "R") -> "R":
    """Return the least of a deleted record that still keeps it from coming back."""
    fields = fields_of(record)
    kept: Fields = {name: fields.get(name) for name in _KEPT_WHEN_EMPTIED}
    made = with_fields(record, kept)
    made["emptied"] = True
    made["lineage"] = {
        "seen": record["lineage"]["seen"],
        "first": record["lineage"]["first"],
        "stamps": {name: stamp for name, stamp in record["lineage"]["stamps"].items() if name in kept},
    }
    return made


# Stamps


def stamp_of(record: Record, field: str) -> Stamp:
    return record["lineage"]["stamps"].get(field) or record["lineage"]["first"]


def count_and_device(stamp: Stamp) -> tuple[int, str]:
    """A change has a higher count than every change that it followed, so these can be compared."""
    count, _, device = stamp.partition("@")
    return int(count), device


def device_of(stamp: Stamp) -> str:
    return count_and_device(stamp)[1].replace(OF_DELETIONS, "")


def has_seen(record: Record, stamp: Stamp) -> bool:
    count, device = count_and_device(stamp)
    return record["lineage"]["seen"].get(device, 0) >= count


def lineage_of(seen: dict[str, int], first: Stamp, stamps: dict[str, Stamp]) -> Lineage:
    return {"seen": seen, "first": first, "stamps": {name: stamp for name, stamp in stamps.items() if stamp != first}}


# Lists. A cell's name holds its row's number, so taking a row out changes what the names below it mean.

Rows: TypeAlias = "list[dict[str, Value]]"


def list_of(field: str) -> str:
    """Return `inputs.stages` for a cell such as `inputs.stages.2.driven`. Any other field stands for itself."""
    words = field.split(".")
    is_cell = len(words) == 4 and words[0] == "inputs" and words[2].isdigit()
    return f"{words[0]}.{words[1]}" if is_cell else field


def row_number(cell: str) -> int:
    return int(cell.split(".")[2])


def rows_in(fields: Fields, name: str) -> Rows:
    by_number: dict[int, dict[str, Value]] = {}
    for field, value in fields.items():
        if field.startswith(name + ".") and list_of(field) == name and value is not None:
            by_number.setdefault(row_number(field), {})[field.split(".")[3]] = value
    return [by_number[number] for number in sorted(by_number)]


def moved_by(name: str, device: str = "") -> str:
    """Name the stamp that says when a device last moved a list's rows. It tells a merge that cells cannot be mixed."""
    return f"{name}#{device}"


def lists_among(fields: list[str]) -> set[str]:
    return {list_of(field) for field in fields if list_of(field) != field}


def have_rows_moved(before: Rows, after: Rows) -> bool:
    """Return whether a row was taken out, or now has another number. Adding one at the end moves none."""
    if len(after) < len(before):
        return True
    return any(
        new != old and (new in before or old in after[place + 1 :])
        for place, (old, new) in enumerate(zip(before, after))
    )


def carried(before: Fields, after: Fields, onto: Fields) -> tuple[Fields, list[str]]:
    """Make a change again, on fields that may have changed since.

    Return the fields, and the names of those that were left alone because they have been changed too.
    """
    changed = differing(before, after)
    blocked = set()
    for name in lists_among(changed):
        old, new, current = rows_in(before, name), rows_in(after, name), rows_in(onto, name)
        if current != old and (len(new) != len(old) or have_rows_moved(old, new) or have_rows_moved(old, current)):
            blocked.add(name)
    fields, clashes = dict(onto), []
    for name in changed:
        if onto.get(name) == after.get(name):
            continue
        if onto.get(name) != before.get(name) or list_of(name) in blocked:
            clashes.append(name)
        else:
            fields[name] = after.get(name)
    return fields, clashes
