"""A stray quotation mark joins the lines below it into one cell. Their parts must not be lost without a word."""

import csv
import io
import re
from collections.abc import Iterator

from pycore._errors import UnreadableError
from pycore._files.sheets import Sheet

_PART_ON_A_NEW_LINE = re.compile(r"[\r\n](gear|pulley|sprocket|belt)s?[,;\t]", re.IGNORECASE)


def _rows_of_several_lines(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Yield the number of each such row's first line, and its lines as they stand in the file."""
    lines = io.StringIO(text, newline="").readlines()
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    start = 0
    for _ in reader:
        end = reader.line_num
        if end - start > 1:
            yield start + 1, lines[start:end]
        start = end


def _is_well_quoted(lines: list[str], delimiter: str) -> bool:
    """Return whether every quoted cell ends with its mark, as it does when a spreadsheet writes it."""
    try:
        list(csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        return False
    return True


def doubts_about_quotes(sheet: Sheet, text: str) -> list[str]:
    """Return a doubt for each row that may have swallowed the lines below it.

    The file is refused if a stray mark in one part's row has swallowed another part.
    A well-quoted row is never refused, so that an exported inventory can always be read back.
    """
    rows_of_parts = {number for number, _ in sheet.lines}
    doubts = []
    for first, lines in _rows_of_several_lines(text, sheet.delimiter):
        has_stray_mark = not _is_well_quoted(lines, sheet.delimiter)
        holds_a_part = bool(_PART_ON_A_NEW_LINE.search("".join(lines)))
        if has_stray_mark and holds_a_part and first in rows_of_parts:
            raise UnreadableError(f"Line {first}: a quotation mark is never closed, and swallows the lines below.")
        if has_stray_mark or holds_a_part:
            last = first + len(lines) - 1
            doubts.append(
                f"A quotation mark joins lines {first} to {last} into one. "
                f"If there are parts on the lines after line {first}, they are not counted."
            )
    return doubts
