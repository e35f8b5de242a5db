"""Saved designs and an inventory, checked and ready to be computed."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

from pycore._declare.fields import LONGEST_VALUE, is_plain
from pycore._errors import UnreadableError, quoted
from pycore._files.inventory import Inventory, stored_part
from pycore._files.inventory_parts import InventoryPart, merged

MOST_COPIES = 99
_LARGEST = 1e300


class Role(StrEnum):
    """What a mechanism does on its robot, where its fields cannot say."""

    CLIMBER = "climber"  # It runs once, at the end of the match.
    STEERING = "steering"  # Its copies steer the modules of a swerve drive.


def clean(text: str) -> str:
    """JSON can spell half a character, which cannot be stored or printed."""
    return text.encode("utf-8", "replace").decode()


def _count_in(value: Any) -> int | None:
    """Return the whole number that a count means, as in 2, 2.0 or "2", or None if it means none."""
    if isinstance(value, bool) or not isinstance(value, int | float | str):
        return None
    try:
        number = float(value)
    except (ValueError, OverflowError):
        return None
    return int(number) if number >= 0 and number.is_integer() else None


def id_in(value: Any) -> str:
    """An id is text that a field can hold, but a file that was written by hand may have a whole number."""
    if type(value) not in (str, int):
        return ""
    return "".join(filter(is_plain, str(value)))[:LONGEST_VALUE].strip()


def _ids_in(value: Any) -> tuple[str, ...]:
    return tuple(map(id_in, value)) if isinstance(value, list) else ()


def _numbers_in(value: Any) -> dict[str, float | None]:
    """Remembered results can be computed again, so whatever is damaged among them is dropped."""
    if not isinstance(value, dict):
        return {}
    return {
        clean(name): number
        for name, number in value.items()
        if number is None or (type(number) in (int, float) and abs(number) < _LARGEST)
    }


def remark_on_count(entry: dict[str, Any], design: "SavedDesign") -> str:
    """Say so if a design's count could not be taken as it was written."""
    written = entry.get("count")
    if written is None or _count_in(written) == design.count:
        return ""
    return (
        f"{quoted(design.name)} has a count of {quoted(written)}, which is taken as {design.count}. "
        f"A count is a whole number from 0 to {MOST_COPIES}."
    )


def inputs_in(entry: dict[str, Any]) -> dict[str, str]:
    inputs = entry.get("inputs")
    if not isinstance(inputs, dict) or not all(isinstance(text, str) for text in inputs.values()):
        raise UnreadableError('Its inputs are not all text, like "40 lbf".')
    return {clean(name): clean(text) for name, text in inputs.items()}


@dataclass(frozen=True)
class SavedDesign:
    name: str
    robot: str
    calculator: str
    inputs: dict[str, str]
    saved: str = ""  # When, in ISO 8601.
    id: str = ""
    note: str = ""
    count: int = 1  # How many times its robot has it.
    follows: str = ""  # The id of the design that it drives.
    may_follow: tuple[str, ...] = ()  # Guesses at that id, the likeliest first. They go once the user has chosen.
    role: Role | None = None
    headline: dict[str, float | None] = field(default_factory=dict)  # As last computed, in SI.
    is_from_a_link: bool = False

    @classmethod
    def from_entry(cls, entry: Any) -> "SavedDesign":
        if not isinstance(entry, dict):
            raise UnreadableError("It is not an object.")
        texts = [entry.get("name"), entry.get("calculator")]
        texts += [entry.get(key) or "" for key in ("robot", "saved", "note")]
        if not all(isinstance(text, str) for text in texts):
            raise UnreadableError("Its name, robot, calculator or note is missing, or is not text.")
        name, calculator, robot, saved, note = (clean(str(text)) for text in texts)
        count = _count_in(entry.get("count"))
        return cls(
            name=name,
            robot=robot,
            calculator=calculator,
            inputs=inputs_in(entry),
            saved=saved,
            id=id_in(entry.get("id")),
            note=note,
            count=1 if count is None else min(count, MOST_COPIES),
            follows=id_in(entry.get("follows")),
            may_follow=_ids_in(entry.get("may_follow")),
            role=next((role for role in Role if role == entry.get("role")), None),
            headline=_numbers_in(entry.get("headline")),
        )

    def has_inputs_of(self, other: "SavedDesign") -> bool:
        return (self.calculator, self.inputs) == (other.calculator, other.inputs)


@dataclass(frozen=True)
class Collection:
    designs: list[SavedDesign]
    inventory: Inventory
    faults: list[str] = field(default_factory=list)  # What was left out or changed, and why.
    remarks: list[str] = field(default_factory=list)

    @classmethod
    def from_entries(cls, designs: list[Any], rows: list[Any]) -> "Collection":
        """Read each entry on its own, so that a damaged one does not take the others with it."""
        good: list[SavedDesign] = []
        parts: list[InventoryPart] = []
        faults = []
        for number, entry in enumerate(designs, 1):
            try:
                good.append(SavedDesign.from_entry(entry))
            except UnreadableError as error:
                faults.append(f"Design {number} is damaged. {error}")
                continue
            if remark := remark_on_count(entry, good[-1]):
                faults.append(remark)
        for number, row in enumerate(rows, 1):
            try:
                parts.append(stored_part(row))
            except UnreadableError as error:
                faults.append(f"Inventory part {number} is damaged. {error}")
        return cls(good, Inventory(tuple(merged(parts))), faults)

    def values_of(self, design: SavedDesign) -> dict[str, object]:
        """Neither the inventory nor a log is ever a path: a file must not make us read another."""
        given: dict[str, object] = {name: text for name, text in design.inputs.items() if name != "log"}
        if design.inputs.get("inventory", "none") != "none":
            given["inventory"] = self.inventory if self.inventory.parts else "team"
        return given
