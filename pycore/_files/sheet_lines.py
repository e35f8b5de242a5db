"""How one line of a team's list is understood: by its columns, its part number or its name."""

import re
from functools import lru_cache
from typing import NamedTuple

from pycore._errors import UnreadableError, quoted
from pycore._files import part_names
from pycore._files.inventory_parts import InventoryPart, quantity_in, row_for_name
from pycore._files.line_cells import PART_NUMBER, LineCells, free_line, line_in, on_one_line, ungrouped
from pycore._files.line_words import described
from pycore._files.retyping import text_to_retype
from pycore._files.sheets import Sheet
from pycore._parts import catalog
from pycore._parts.named import named
from pycore._parts.part import Chain, Gear, NamedPart, Part
from pycore._units.values import teeth_text

NOT_KNOWN = "PitCalc does not know this part. An order list counts it only if it has exactly this name or number."
_NO_QUANTITY = "It gives no quantity, and counts once."
_NEXT_PART = re.compile(r"; (?=\d+ ?[x×] )")
_PACK = re.compile(r"\d[ -]?(pack|pk)\b|-pk\d|\bpacks? of \d", re.IGNORECASE)


class Understood(NamedTuple):
    number: int
    text: str
    part: InventoryPart | None
    remark: str = ""  # What was assumed, or why the line is left out.
    doubtful: bool = False  # Whether that should be said each time the list is used.
    on_order: int = 0  # How many more an order list says are to be ordered.
    had: int | None = None  # How many an order list says that the team had already.
    retype: str = ""  # The line as free text, for a user to mend.

    @property
    def is_a_loss(self) -> bool:
        """Return whether it is left out, though it looks like a part of a transmission."""
        return self.part is None and part_names.looks_like_a_drive_part(self.text)


class _OtherGearError(UnreadableError):
    """The line is clear, but its gear is not a spur gear."""


class _Reading(NamedTuple):
    part: InventoryPart
    remark: str = ""
    doubtful: bool = False

    def doubted(self, remark: str) -> "_Reading":
        return _Reading(self.part, f"{remark} {self.remark}".strip(), doubtful=True)


@lru_cache(maxsize=256)
def _sizes_sold(pitch: str, teeth: int, bore: str) -> frozenset[int]:
    sold = [gear for same_size in catalog.gears(pitch).values() for gear in same_size if gear.teeth == teeth]
    return frozenset(gear.size for gear in sold if gear.bore == bore and not gear.shift_unknown)


def _shift_remark(row: InventoryPart) -> tuple[str, bool]:
    """Return a remark on a plain gear that may be oversize, and whether every one that is sold is."""
    if row.type != "gear" or row.size != row.teeth:
        return "", False
    sizes = _sizes_sold(row.pitch, row.teeth, row.bore)
    if sizes <= {row.teeth}:
        return "", False
    always = row.teeth not in sizes
    how_many = "all" if always else "some"
    oversize = teeth_text(row.teeth, max(sizes))
    return (
        f"It is taken as a standard gear, but {how_many} that are sold are oversize. If so, write {oversize}.",
        always,
    )


def _agrees(named: InventoryPart, listed: Part, pitch_given: bool) -> bool:
    """Return whether what a line's words say fits the part that its number names."""
    numbered = InventoryPart.for_part(listed, named.quantity, "")
    same_teeth = named.teeth == numbered.teeth and named.size in (named.teeth, numbered.size)
    same_pitch = named.pitch == numbered.pitch or not pitch_given
    return named.type == numbered.type and same_teeth and same_pitch and named.bore in ("", numbered.bore)


def _listed(part: Part, line: LineCells) -> _Reading:
    """Read a line as a part of the catalog."""
    note = line.aside if isinstance(part, NamedPart) else line.note
    row = InventoryPart.for_part(part, quantity_in(line.own.get("quantity", "")), note)
    if isinstance(part, Gear) and part.shift_unknown:
        return _Reading(row, "It may be oversize.", doubtful=True)
    return _Reading(row)


def _by_number(line: LineCells) -> Part | None:
    for number in (line.number, *PART_NUMBER.findall(f"{line.number} {line.name}")):
        if number and (part := catalog.numbered(number)):
            return part
    return None


def _by_name(line: LineCells) -> _Reading | None:
    """Read a line as a motor, a reel of chain, a swerve module or a part of a planetary."""
    category = line.own.get("type", "")
    part = named(line.name or category) or named(f"{category} {line.name} {line.own.get('pitch', '')}")
    if part and line.short_name:  # All of its cells are the name, as in "#25 chain, 10 ft".
        reading = _listed(part, line._replace(aside=""))
    elif part:
        reading = _listed(part, line)
    elif line.short_name and (part := named(line.short_name)):
        reading = _listed(part, line)._replace(remark=f"{quoted(line.aside)} is kept as its note.")
    else:
        return None
    if isinstance(part, Chain) and part.name.lower() not in line.name.lower():
        return reading.doubted(f"Each one is taken as a whole reel: {part.name}.")
    return reading


def _read(line: LineCells) -> _Reading:
    numbered = _by_number(line)
    try:
        part, pitch_guess = described(line)
    except UnreadableError:
        if numbered:
            return _listed(numbered, line)
        if reading := _by_name(line):
            return reading
        if line.to_order and line.name:  # An order list's own name for a part with no number.
            return _listed(NamedPart(name=line.name), line)
        raise
    if numbered and _agrees(part, numbered, pitch_given=not pitch_guess):
        return _listed(numbered, line)
    if numbered:
        remark = f"It is read by its name, but {numbered.number} is a {numbered.description}."
        return _Reading(part, remark, doubtful=True)
    shift, always_oversize = _shift_remark(part)
    return _Reading(part, f"{pitch_guess} {shift}".strip(), always_oversize or bool(pitch_guess and line.name))


def _other_gear_in_note(line: LineCells, part: InventoryPart) -> str:
    return part_names.other_gear(f"gear {line.note}") if part.type == "gear" else ""


def _checked(line: LineCells, should_have_quantity: bool) -> _Reading:
    """Read a line, with a doubt for whatever may make its part or its quantity wrong."""
    if reason := part_names.other_gear(f"{line.own.get('type', '')} {line.name}"):
        raise _OtherGearError(reason)
    reading = _read(line)
    if _PACK.search(f"{line.name} {line.number}") and not line.to_order:
        reading = reading.doubted("It is a pack, but its quantity is taken as single parts.")
    if reason := _other_gear_in_note(line, reading.part):
        note_is_its_kind = len(line.note.split()) <= 2 or re.search(
            r": (bevel|miter|worm|helical)\b", line.note.lower()
        )
        if note_is_its_kind:
            raise _OtherGearError(reason)
        reading = reading.doubted("It is taken as a spur gear, though its note names another kind.")
    if should_have_quantity and not line.own.get("quantity"):
        reading = reading.doubted(_NO_QUANTITY)
    return reading


def _left_out(number: int, text: str, error: UnreadableError, retype: str) -> Understood:
    return Understood(number, text, None, str(error), not isinstance(error, _OtherGearError), retype=retype)


def _understood(number: int, text: str, line: LineCells, sheet: Sheet, order_has_arrived: bool) -> Understood:
    had, on_order = None, 0
    try:
        if line.to_order and "quantity" not in line.own:
            had, on_order = quantity_in(line.have or "0"), quantity_in(line.to_order)
            quantity = had + on_order if order_has_arrived else had
            line = line._replace(own={**line.own, "quantity": str(quantity)})
        if line.to_order:  # The other cells of an order list are no use as a note.
            line = line._replace(note=line.number or line.name, aside="")
        reading = _checked(line, should_have_quantity="quantity" in sheet.columns or not sheet.columns)
        found = Understood(number, text, *reading, retype=text_to_retype(line))
    except UnreadableError as error:
        found = _left_out(number, text, error, text_to_retype(line))
    return found._replace(had=had, on_order=on_order)


def _as_listed(sheet: Sheet, number: int, row: list[str], order_has_arrived: bool) -> list[Understood]:
    text = ", ".join(on_one_line(cell) for cell in row if cell.strip())
    try:
        lines = ungrouped(line_in(sheet, row))
    except UnreadableError as error:
        return [_left_out(number, text, error, retype=text)]
    found = [_understood(number, text, line, sheet, order_has_arrived) for line in lines]
    whole_line = "; ".join(each.retype for each in found)  # What is typed takes the place of a whole group.
    return [each._replace(retype=whole_line) for each in found]


def _typed(text: str) -> _Reading:
    """Read what a user typed. Any part is kept, unless it is a gear, pulley, sprocket or belt that lacks a fact."""
    line = free_line(text.split(", "))
    try:
        return _checked(line, should_have_quantity=True)
    except UnreadableError as error:
        is_another_kind = isinstance(error, _OtherGearError) or part_names.is_an_accessory(line.name)
        if part_names.looks_like_a_drive_part(line.name) and not is_another_kind:
            raise
    reading = _Reading(row_for_name(line.name, line.own.get("quantity", ""), note=""), NOT_KNOWN)
    return reading if line.own.get("quantity") else reading.doubted(_NO_QUANTITY)


def _with_aside(part: InventoryPart, aside: str) -> InventoryPart:
    """A mended line keeps the cells that its box did not show, unless they would give a pulley another width."""
    noted = part._replace(note=f"{part.note}; {aside}")
    return noted if aside and noted.identity == part.identity else part


def _mended(listed: Understood, text: str, aside: str, order_has_arrived: bool) -> Understood:
    try:
        part, remark, doubtful = _typed(text)
    except UnreadableError as error:
        return _left_out(listed.number, text, error, retype=text)
    had = listed.had
    if had is not None:
        is_count_as_listed = part.quantity in (had, had + listed.on_order)
        if is_count_as_listed:  # The user may say that the order has arrived after mending the line.
            part = part._replace(quantity=had + listed.on_order if order_has_arrived else had)
        had = min(had, part.quantity)
    return Understood(listed.number, text, _with_aside(part, aside), remark, doubtful, listed.on_order, had, text)


def understood(
    sheet: Sheet, number: int, row: list[str], order_has_arrived: bool = False, typed: str = ""
) -> list[Understood]:
    """Return how a line is read, or how the text that was `typed` in its place is. A group gives several parts."""
    listed = _as_listed(sheet, number, row, order_has_arrived)
    whole_line = on_one_line(typed)
    if not whole_line:
        return listed
    line = line_in(sheet, row) if sheet.columns else LineCells(own={})
    aside = "" if line.to_order else line.aside
    texts = _NEXT_PART.split(whole_line)
    return [_mended(listed[0], text, aside, order_has_arrived)._replace(retype=whole_line) for text in texts]
