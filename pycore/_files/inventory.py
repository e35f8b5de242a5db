"""A team's inventory: as the site stores it, and from any list that the team keeps."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from pycore._errors import UnreadableError, quoted
from pycore._files.inventory_parts import COLUMNS, InventoryPart, merged, part_from
from pycore._files.sheet_lines import Understood, understood
from pycore._files.sheets import Sheet, sheet_in
from pycore._files.tables import csv_text
from pycore._files.text import decoded
from pycore._parts.stock import Owned, Stock

_NOT_PARTS = "The inventory is not a list of parts."
_MOST_NAMED = 10
_JOINED_ROWS = re.compile(r"\n.*[,;\t]\s*\d")  # A cell of several lines that has a count in it.


def _listed(texts: list[str], separator: str) -> str:
    more = len(texts) - _MOST_NAMED
    if more > 0:
        texts = [*texts[:_MOST_NAMED], f"There are {more} more."]
    return separator.join(texts)


def losses_first(lines: Iterable[Understood]) -> list[Understood]:
    """Sort lines by how much they need a look, so that a lost pulley does not hide behind ten washers."""

    def urgency(line: Understood) -> int:
        if line.is_a_loss:
            return 0
        if line.part and line.doubtful:
            return 1
        return 3 if line.part else 2

    return sorted(lines, key=urgency)


def _refuse_if_nothing_was_read(sheet: Sheet, lines: list[Understood]) -> None:
    if not sheet.columns:
        raise UnreadableError(
            "No header was found. One line must name the columns: a name or a part number, and a quantity; "
            "or type, teeth, bore and quantity."
        )
    if all(line.doubtful for line in lines):
        faults = _listed([f"Line {line.number}: {line.remark}" for line in losses_first(lines)], "\n")
        raise UnreadableError(faults or "The file lists no parts below its header.")


@dataclass(frozen=True)
class Inventory:
    """One that was read from a file also has how each line was understood, and doubts about its columns."""

    parts: tuple[InventoryPart, ...]
    lines: tuple[Understood, ...] = field(default=(), compare=False)
    doubts: tuple[str, ...] = field(default=(), compare=False)

    @classmethod
    def from_rows(cls, rows: Any) -> "Inventory":
        """Read parts as the site stores them: a list of dictionaries of text."""
        if not isinstance(rows, list):
            raise UnreadableError(_NOT_PARTS)
        parts, faults = [], []
        for number, cells in enumerate([_stored_cells(row) for row in rows], 1):
            try:
                parts.append(part_from(cells))
            except UnreadableError as error:
                faults.append(f"Part {number}: {error}")
        if faults:
            raise UnreadableError(_listed(faults, "\n"))
        return cls(tuple(merged(parts)))

    @classmethod
    def from_csv(
        cls, content: bytes, order_has_arrived: bool = False, mended: Mapping[int, str] | None = None
    ) -> "Inventory":
        return cls.from_text(decoded(content), order_has_arrived, mended)

    @classmethod
    def from_text(
        cls, text: str, order_has_arrived: bool = False, mended: Mapping[int, str] | None = None
    ) -> "Inventory":
        """Read a team's list. What an order list has under "To order" counts only once it has arrived.

        `mended` has, by a line's number, the text that a user typed in its place. A preview always passes it, even
        when it is empty. A list with no part that can be read is then not refused, as its lines can still be mended.
        """
        sheet = sheet_in(text)
        typed = mended or {}
        lines: list[Understood] = []
        for number, row in sheet.lines:
            lines += understood(sheet, number, row, order_has_arrived, typed.get(number, ""))
        parts = merged(line.part for line in lines if line.part)
        can_be_mended = mended is not None and lines
        if not parts and not can_be_mended:
            _refuse_if_nothing_was_read(sheet, lines)
        doubts = list(sheet.doubts)
        for number, row in sheet.lines:
            if any(_JOINED_ROWS.search(cell) for cell in row):
                doubts.append(
                    f"Line {number} has a quotation mark that joins the lines below to it. Check those lines."
                )
        on_order = sum(line.on_order for line in lines if line.part)
        if on_order and not order_has_arrived:
            doubts.append(f"What is still to be ordered ({on_order} in all) is not counted. Only “Have” is.")
        return cls(tuple(parts), tuple(lines), tuple(doubts))

    @property
    def had(self) -> dict[tuple[str | float, ...], int]:
        """By each part's identity, how many an order list says the team had already. Any other list has none."""
        counts: Counter[tuple[str | float, ...]] = Counter()
        for line in self.lines:
            if line.part and line.had is not None:
                counts[line.part.identity] += line.had
        return dict(counts)

    def caution(self) -> str:
        """Say what was left out or guessed when the file was read."""
        left_out, guessed = [], []
        for line in losses_first(self.lines):
            if not line.part:
                left_out.append(f"Line {line.number}, {quoted(line.text)}, is left out. {line.remark}")
            elif line.doubtful:
                guessed.append(f"Line {line.number}, {quoted(line.text)}: {line.remark}")
        return " ".join(filter(None, [*self.doubts, _listed(left_out, " "), _listed(guessed, " ")]))

    def rows(self) -> list[dict[str, str]]:
        return [part.texts() for part in self.parts]

    def to_csv(self) -> str:
        return csv_text([COLUMNS, *(list(row.values()) for row in self.rows())])

    @cached_property
    def stock(self) -> Stock:
        return Stock(Owned(row.part, row.quantity) for row in self.parts)


def _stored_cells(row: Any) -> dict[str, str]:
    if not isinstance(row, dict):
        raise UnreadableError(_NOT_PARTS)
    return {key: str(cell) for key, cell in row.items() if cell is not None}


def stored_part(row: Any) -> InventoryPart:
    """Read one part as the site stores it."""
    return part_from(_stored_cells(row))
