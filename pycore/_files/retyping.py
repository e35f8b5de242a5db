"""A line of a team's list as free text, such as `2x 60T 20 DP gear`, for a user to mend."""

import re
from contextlib import suppress

from pycore._errors import UnreadableError
from pycore._files import part_names
from pycore._files.inventory_parts import bore_from, pitch_from, quantity_in, width_from
from pycore._files.line_cells import LineCells, on_one_line
from pycore._files.line_words import stated_pitch
from pycore._parts.part import bore_text, pitch_name, width_text


def _count(line: LineCells) -> str:
    """A quantity that cannot be read is left for the user to add."""
    with suppress(UnreadableError):
        return f"{quantity_in(line.own['quantity'])}x" if line.own.get("quantity") else ""
    return ""


def _type(line: LineCells) -> str:
    """Beside a name, the column `type` is a category such as "Drive". It is kept only if it tells of the part."""
    category = line.own.get("type", "")
    if not category or not line.name or line.own.get("teeth"):
        return category
    named = part_names.cells_in(line.name)
    in_category = part_names.types_in(category)
    if "type" in named and not part_names.is_only_a_pinion(line.name):
        return category if in_category == [named["type"]] else ""
    gives_a_fact = len(in_category) == 1 or (not in_category and "bore" in part_names.cells_in(category))
    return category if "teeth" in named and gives_a_fact else ""


def _teeth(line: LineCells) -> str:
    cell = line.own.get("teeth", "")
    if not cell or part_names.cells_in(line.name).get("teeth", "").partition("(")[0] == cell:
        return ""
    return f"{cell}T" if re.fullmatch(r"[\d ()]+", cell) else cell


def _pitch(line: LineCells, kind: str, words: str) -> str:
    """A cell such as `32` or `5` means a pitch only under its heading, so it is spelled out."""
    in_words = part_names.cells_in(words)
    stated = stated_pitch(line, {**in_words, "type": kind})
    if not stated or stated == in_words.get("pitch"):
        return ""
    with suppress(UnreadableError):
        name = pitch_name(pitch_from(kind, stated))
        return f"{name} pitch" if name == "8 mm" else name  # Alone, that would be a bore.
    return stated


def _bore(line: LineCells, kind: str) -> str:
    cell = line.own.get("bore", "")
    if not cell:
        return ""
    with suppress(UnreadableError):
        return width_text(width_from(cell)) if kind == "belt" else bore_text(bore_from(cell))
    return cell


def _width(line: LineCells, kind: str) -> str:
    with suppress(UnreadableError):
        return width_text(width_from(line.width)) if kind in ("belt", "pulley") else ""
    return ""


def text_to_retype(line: LineCells) -> str:
    """Return a line's quantity and all that it says of its part, in words that need no headings."""
    words = f"{line.name} {_teeth(line)} {_type(line)}".strip()
    kind = next(iter(part_names.types_in(words)), "")
    pitch = _pitch(line, kind, words) if kind else line.own.get("pitch", "")
    number = "" if line.number in line.name else line.number
    return on_one_line(" ".join([_count(line), words, pitch, _bore(line, kind), _width(line, kind), number]))
