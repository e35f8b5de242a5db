"""The cells of one line of a team's list, each named for what it holds."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from pycore._errors import UnreadableError
from pycore._files import part_names
from pycore._files.sheets import Sheet
from pycore._files.tables import TEXT_MARK, as_text
from pycore._parts import catalog

PART_NUMBER = re.compile(r"\b[a-z]{2,4}-[\w-]*\d\w*|\b\d{3,4}(?:-\d{4})+|\b\d+-\dm-\d+", re.IGNORECASE)
_GROUP = re.compile(rf"(?:{PART_NUMBER.pattern})(?: ?/ ?(?:{PART_NUMBER.pattern}|-\d+))+", re.IGNORECASE)
_OWN_COLUMNS = ("type", "teeth", "bore", "quantity", "pitch", "module")
_NAMING_COLUMNS = ("name", "number", "width")
_LONGEST_GROUP = 400


class LineCells(NamedTuple):
    """The cells of one line, by what they were taken for."""

    own: Mapping[str, str]  # Those under the inventory's own headings: type, teeth, bore, quantity, pitch, module.
    name: str = ""
    number: str = ""
    width: str = ""
    note: str = ""  # Every cell that is not in `own`, with its heading.
    aside: str = ""  # The part of the note that does not say which part it is, such as where it is kept.
    short_name: str = ""  # In a line with no headings: the name without the cells that may be such an aside.
    have: str = ""  # These two are an order list's.
    to_order: str = ""

    @property
    def words(self) -> str:
        return " ".join([self.own.get("type", ""), self.own.get("pitch", ""), self.note])


def on_one_line(text: str) -> str:
    return " ".join(text.split())


def _unmarked(cell: str, column: str) -> str:
    """Drop the mark that keeps a spreadsheet from reading a cell as a formula. A note's own apostrophe stays."""
    if cell.startswith(TEXT_MARK) and (column != "note" or as_text(cell[1:]) == cell):
        return cell[1:].strip()
    return cell.strip()


def _type_column(sheet: Sheet, row: list[str]) -> int | None:
    """Of several columns such as Category and Type, return the one that says best what this line is."""
    places = [place for place, column in enumerate(sheet.columns[: len(row)]) if column == "type"]
    naming_one = [place for place in places if len(part_names.types_in(row[place])) == 1]
    return next(iter(naming_one[-1:] or places), None)


def _category_among(cells: list[str], name: str) -> str:
    """A name such as `48T 1/2 hex` has no type. A cell under any heading may give it, as a shelf's label does."""
    categories = [cell for cell in cells if part_names.is_a_category(cell)]
    named = part_names.cells_in(name) if len(categories) == 1 else {}
    if "type" in named or "teeth" not in named:
        return ""
    is_a_wheel_among_belts = "bore" in named and part_names.types_in(categories[0]) == ["belt"]
    return "" if is_a_wheel_among_belts else categories[0]


def _line_under_headings(sheet: Sheet, row: list[str]) -> LineCells:
    """Name a row's cells. Those of other columns go into its note, so that nothing is lost."""
    type_column = _type_column(sheet, row)
    own: dict[str, str] = {}
    others: dict[str, list[str]] = {}
    notes, asides = [], []
    for place, marked in enumerate(row):
        has_heading = place < len(sheet.columns)
        heading = on_one_line(sheet.headings[place]) if has_heading else ""
        column = sheet.columns[place] if has_heading else ""
        cell = _unmarked(marked, column)
        is_own = place == type_column if column == "type" else column in _OWN_COLUMNS and column not in own
        if is_own:
            own[column] = cell
        elif cell:
            notes.append(f"{heading}: {cell}" if heading and column != "note" else cell)
            if column not in _NAMING_COLUMNS:
                asides.append(notes[-1])
            is_line_number = column == "name" and cell.replace(".", "").isdigit()  # As in a bill of materials.
            if not is_line_number:
                others.setdefault(column, []).append(cell)
    joined = {column: " ".join(cells) for column, cells in others.items()}
    if not own.get("type") and (category := _category_among(others.get("", []), joined.get("name", ""))):
        own["type"] = category
    is_an_order = "to_order" in sheet.columns and "quantity" not in own
    return LineCells(
        own=own,
        name=joined.get("name", ""),
        number=joined.get("number", ""),
        width=joined.get("width", ""),
        note="; ".join(notes),
        aside="; ".join(asides),
        have=joined.get("have", ""),
        to_order=joined.get("to_order", "0" if is_an_order else ""),
    )


def free_line(row: list[str]) -> LineCells:
    """A lone whole number, or a count such as `2x` before the name or `x2` after it, is the quantity."""
    cells = [cell.strip() for cell in row if cell.strip()]
    name = ", ".join(cell for cell in cells if not cell.isdigit())
    counts = [cell for cell in cells if cell.isdigit()]
    if found := re.search(r"^(?P<before>\d+) ?[x×] | [x×] ?(?P<after>\d+)$", name):
        counts.append(found["before"] or found["after"])
    if len(counts) > 1:
        raise UnreadableError("It has several numbers. Add a line of headings that names the quantity.")
    without_count = name.replace(found[0], " ").strip() if found else name
    count_place = next((place for place, cell in enumerate(cells) if cell.isdigit()), 0)
    pieces = without_count.split(", ")
    name_ends = count_place or 1  # A name ends at the count that follows it, or else at its first comma.
    return LineCells(
        own={"quantity": counts[0]} if counts else {},
        name=without_count,
        note=name,
        aside=", ".join(pieces[name_ends:]),
        short_name=", ".join(pieces[:name_ends]),
    )


def line_in(sheet: Sheet, row: list[str]) -> LineCells:
    return _line_under_headings(sheet, row) if sheet.columns else free_line(row)


def _numbers_in_group(group: str) -> list[str]:
    """A number such as -0225 gives only the end of the one before it."""
    first, *others = (number.strip() for number in group.split("/"))
    stem = first.rpartition("-")[0]
    return [first, *(stem + number if number.startswith("-") else number for number in others)]


def ungrouped(line: LineCells) -> list[LineCells]:
    """Return a line for each part of a group, as in `3412-0009-0340 / -0225` with the quantity `2 / 3`."""
    found = _GROUP.search(f"{line.number} {line.name}"[:_LONGEST_GROUP])
    if not found:
        return [line]
    numbers = _numbers_in_group(found[0])
    counts = [count.strip() for count in line.own.get("quantity", "").split("/")]
    if len(counts) != len(numbers):
        parts = {part.stock_key for part in map(catalog.numbered, numbers) if part}
        if len(parts) < 2:  # Two vendors' numbers for one part.
            return [line]
        raise UnreadableError("It names several parts. Give each part a line and a quantity of its own.")
    return [
        line._replace(
            own={**line.own, "quantity": count},
            name=line.name.replace(found[0], number),
            number=line.number.replace(found[0], number),
            note=line.note.replace(found[0], number),
        )
        for number, count in zip(numbers, counts, strict=True)
    ]
