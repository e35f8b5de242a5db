"""The gear, pulley, sprocket or belt that one line of a team's list describes, from all of its cells."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from pycore._catalog.records import LOOP_KINDS
from pycore._errors import UnreadableError
from pycore._files import part_names
from pycore._files.inventory_parts import InventoryPart, part_from, width_from
from pycore._files.line_cells import LineCells
from pycore._parts.part import pitch_name

_NOT_KEPT = "It is not a gear, pulley, sprocket, belt, motor, swerve module or part of a planetary."


class Described(NamedTuple):
    part: InventoryPart
    pitch_guess: str = ""  # What was assumed of its pitch, if the line does not settle that.


def _type_of_named_part(line: LineCells, named: Mapping[str, str]) -> str:
    """In a sheet of names, the column `type` is only a category. It counts where the name gives no type."""
    in_category = part_names.types_in(line.own.get("type", ""))
    category = in_category[0] if len(in_category) == 1 and "teeth" in named else ""
    if category and part_names.is_only_a_pinion(line.name):
        return category
    has_gear_pitch = "teeth" in named and part_names.pitch_aside(line.name)
    kind = named.get("type") or category or ("gear" if has_gear_pitch else "")
    if not kind:
        raise UnreadableError(_NOT_KEPT)
    return kind


def _cells_of_named_part(line: LineCells, named: Mapping[str, str]) -> dict[str, str]:
    kind = _type_of_named_part(line, named)
    # The category may give the bore or the width, and the type may change how the name is read.
    in_category = part_names.cells_in(f"{kind} {line.own.get('type', '')}")
    cells = {"bore": in_category["bore"]} if "bore" in in_category and in_category["type"] == kind else {}
    cells |= named if named.get("type") == kind else part_names.cells_in(f"{kind} {line.name}")
    cells |= {column: cell for column, cell in line.own.items() if cell}
    required = ["teeth"] if kind == "belt" else ["teeth", "bore"]
    if missing := [column for column in required if column not in cells]:
        raise UnreadableError(f"Its name does not give its {' or '.join(missing)}.")
    return cells | {"type": kind}


def _cells_of_columns(line: LineCells, named: Mapping[str, str]) -> dict[str, str]:
    cells = {**named, **{column: cell for column, cell in line.own.items() if cell}}
    if named.get("teeth", "").startswith(f"{cells.get('teeth')}("):  # The name says that it is oversize.
        cells["teeth"] = named["teeth"]
    return cells


def stated_pitch(line: LineCells, cells: Mapping[str, str]) -> str:
    """Return the pitch from the first place that gives one: its own column, the name, and then any other cell."""
    if line.own.get("pitch"):
        return line.own["pitch"]
    if module := line.own.get("module"):
        return module if re.search("[a-zA-Z]", module) else f"mod {module}"
    if "pitch" in cells:
        return cells["pitch"]
    kind = next(iter(part_names.types_in(cells.get("type", ""))), "")
    if kind == "gear":
        return part_names.pitch_aside(line.words)
    # A belt's teeth may be given as a code such as 450-5M.
    return part_names.loop_pitch_in(f"{cells.get('teeth', '')} {line.words}", is_chain=kind == "sprocket")


def _width_cell(line: LineCells) -> str:
    """A column of widths may be in any unit, or about something else. One that cannot be read stays in the note."""
    try:
        return line.width if width_from(line.width) else ""
    except UnreadableError:
        return ""


def _with_stated_profile(line: LineCells, cells: dict[str, str], read: InventoryPart) -> Described | None:
    """Return a pulley or belt read again, if it was taken for another shape of tooth than its line names."""
    if read.type not in ("pulley", "belt"):
        return None
    kinds = part_names.belts_of_profile(line.words)
    if not kinds or read.pitch in kinds:
        return None
    same_pitch = [kind for kind in kinds if LOOP_KINDS[kind].pitch_mm == LOOP_KINDS[read.pitch].pitch_mm]
    if same_pitch:
        return Described(part_from(cells | {"pitch": same_pitch[0]}))
    if cells["pitch"]:
        raise UnreadableError(f"Its pitch and its shape of tooth disagree: {pitch_name(read.pitch)} has another shape.")
    return Described(part_from(cells | {"pitch": kinds[0]}), _guess(kinds[0]))


def _guess(pitch: str) -> str:
    return f"It gives no pitch, and is taken as {pitch_name(pitch)}."


def described(line: LineCells) -> Described:
    """Return the part that a line's words give, or raise UnreadableError."""
    named = part_names.cells_in(line.name)
    cells = _cells_of_columns(line, named) if "teeth" in line.own else _cells_of_named_part(line, named)
    width = _width_cell(line) or part_names.bare_width_in(line.name, cells.get("type", ""))
    cells |= {"pitch": stated_pitch(line, cells), "width": width, "note": line.note}
    part = part_from(cells)
    if corrected := _with_stated_profile(line, cells, part):
        return corrected
    type_gives_pitch = re.search(r"\d|htd", cells.get("type", ""), re.IGNORECASE)
    return Described(part) if cells["pitch"] or type_gives_pitch else Described(part, _guess(part.pitch))
