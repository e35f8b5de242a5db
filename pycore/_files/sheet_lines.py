"""How one line of a team's list is understood: by its columns, its part number or its name."""

import re
from typing import NamedTuple

from pycore._errors import UnreadableError
from pycore._files import part_names
from pycore._files.inventory_parts import InventoryPart, part_from, quantity_in
from pycore._files.sheets import Sheet
from pycore._files.tables import TEXT_MARK, as_text
from pycore._parts import catalog
from pycore._parts.part import Gear, NamedPart, Part, pitch_name
from pycore._units.values import teeth_text

_NUMBER = re.compile(r"\b[a-z]{2,4}-[\w-]*\d\w*|\b\d{3,4}(?:-\d{4})+|\b\d+-\dm-\d+", re.IGNORECASE)
_OWN_COLUMNS = ("type", "teeth", "bore", "quantity", "pitch", "module")
_NOT_KEPT = "It is not a gear, pulley, sprocket or belt."


class Understood(NamedTuple):
    number: int
    text: str
    part: InventoryPart | None
    remark: str = ""  # What was assumed, or why the line is left out.
    doubtful: bool = False  # Whether that should be said each time the list is used.


def _cells(sheet: Sheet, row: list[str]) -> dict[str, str]:
    """Name a row's cells. Those of other columns go into its note, so that nothing is lost."""
    cells: dict[str, str] = {}
    notes = []
    for index, cell in enumerate(row):
        heading, column = (
            (sheet.headings[index].strip(), sheet.columns[index]) if index < len(sheet.columns) else ("", "")
        )
        cell = cell[1:] if cell.startswith(TEXT_MARK) and (column != "note" or as_text(cell[1:]) == cell) else cell
        if column in _OWN_COLUMNS and column not in cells:
            cells[column] = cell.strip()
        elif cell.strip():
            notes.append(f"{heading}: {cell.strip()}" if heading and column != "note" else cell.strip())
            if column != "name" or not cell.strip().isdigit():
                cells[f"+{column}"] = f"{cells.get(f'+{column}', '')} {cell.strip()}".strip()
    return cells | {"note": "; ".join(notes)}


def _unheaded(row: list[str]) -> dict[str, str]:
    """A lone whole number, or a count such as `2x` before the name, is the quantity."""
    name = ", ".join(cell.strip() for cell in row if cell.strip() and not cell.strip().isdigit())
    counts = [cell for cell in row if cell.strip().isdigit()] + re.findall(r"^(\d+) ?[x×] | [x×] ?(?:\d+)$", name)[:1]
    counts = [count or name.rpartition("x")[2].rpartition("×")[2] for count in counts]
    if len(counts) > 1:
        raise UnreadableError("It has several numbers. Add a line of headings that names the quantity.")
    return {"+name": name, "note": name} | ({"quantity": counts[0]} if counts else {})


def _as_row(part: Part, cells: dict[str, str]) -> InventoryPart:
    return InventoryPart.for_part(part, quantity_in(cells.get("quantity", "")), cells["note"])


def _by_words(cells: dict[str, str]) -> tuple[InventoryPart, str]:
    """Return the part that the columns and the name give, and the pitch's remark if neither gives one."""
    named, own = part_names.cells_in(cells.get("+name", "")), {key: cell for key, cell in cells.items() if cell}
    if "module" in own and "pitch" not in own:
        own["pitch"] = own["module"] if re.search("[a-zA-Z]", own["module"]) else f"mod {own['module']}"
    if "teeth" not in cells:  # A sheet of names, whose `type` is only a category.
        kind = named.get("type") or (part_names.cells_in(own.get("type", "")).get("type") if "teeth" in named else "")
        if not kind:
            raise UnreadableError(_NOT_KEPT)
        if missing := [key for key in ("teeth", "bore")[: 1 if kind == "belt" else 2] if key not in named | own]:
            raise UnreadableError(f"Its name does not give its {' or '.join(missing)}.")
        own["type"] = kind
    elif named.get("teeth", "").startswith(own.get("teeth", "?") + "("):
        own["teeth"] = named["teeth"]
    aside = (
        part_names.pitch_aside(cells["note"])
        if own.get("type", "").lower().endswith(("gear", "gears", "pinion"))
        else ""
    )
    if aside and "pitch" not in named | own:
        own["pitch"] = aside
    merged = {**named, **own}
    code = part_names.cells_in(f"belt {merged.get('teeth', '')}")
    part = part_from({"pitch": code.get("pitch", "")} | merged)
    told = {"pitch"} & (merged.keys() | code.keys()) or re.search(r"\d|htd", merged.get("type", ""), re.IGNORECASE)
    return part, "" if told else f"It gives no pitch, and is taken as {pitch_name(part.pitch)}."


def _shift_remark(row: InventoryPart) -> tuple[str, bool]:
    """Return a remark on a plain gear that may be oversize, and whether every one that is sold is."""
    if row.type != "gear" or row.size != row.teeth:
        return "", False
    sold = [gear for same_size in catalog.gears(row.pitch).values() for gear in same_size if gear.teeth == row.teeth]
    sizes = {gear.size for gear in sold if gear.bore == row.bore and not gear.shift_unknown}
    if sizes <= {row.teeth}:
        return "", False
    always = row.teeth not in sizes
    how_many = "all" if always else "some"
    oversize = teeth_text(row.teeth, max(sizes))
    return (
        f"It is taken as a standard gear, but {how_many} that are sold are oversize. If so, write {oversize}.",
        always,
    )


def _by_number(listed: Part, cells: dict[str, str]) -> tuple[InventoryPart, str, bool]:
    if isinstance(listed, Gear) and listed.shift_unknown:
        return _as_row(listed, cells), "It may be oversize.", True
    return _as_row(listed, cells), "", False


def _agrees(named: InventoryPart, listed: Part, pitch_given: bool) -> bool:
    """Return whether what a line's words say fits the part that its number names."""
    numbered = InventoryPart.for_part(listed, named.quantity, "")
    same_teeth = named.teeth == numbered.teeth and named.size in (named.teeth, numbered.size)
    same_pitch = named.pitch == numbered.pitch or not pitch_given
    return named.type == numbered.type and same_teeth and same_pitch and named.bore in ("", numbered.bore)


def _understand(cells: dict[str, str]) -> tuple[InventoryPart, str, bool]:
    name = cells.get("+name", "")
    numbers = [cells.get("+number", ""), *_NUMBER.findall(f"{cells.get('+number', '')} {name}")]
    listed = next(filter(None, (catalog.numbered(number) for number in numbers if number)), None)
    try:
        part, remark = _by_words(cells)
    except UnreadableError:
        if listed:
            return _by_number(listed, cells)
        if "+to_order" in cells and name:  # An order list's own name for a part with no number.
            return _as_row(NamedPart(name=name), cells), "", False
        raise
    if listed and _agrees(part, listed, pitch_given=not remark):
        return _by_number(listed, cells)
    if listed:
        return part, f"It is read by its name, but {listed.number} is a {listed.description}.", True
    shift, always = _shift_remark(part)
    return part, f"{remark} {shift}".strip(), always or bool(remark and name)


def understood(sheet: Sheet, number: int, row: list[str]) -> Understood:
    text = ", ".join(" ".join(cell.split()) for cell in row if cell.strip())
    if any(re.search(r"[\r\n](gear|pulley|sprocket|belt)s?[,;\t]", cell, re.IGNORECASE) for cell in row):
        raise UnreadableError(f"Line {number}: a quotation mark is never closed, and swallows the lines below.")
    try:
        cells = _cells(sheet, row) if sheet.columns else _unheaded(row)
        if reason := part_names.other_gear(f"{cells.get('type', '')} {cells.get('+name', '')}"):
            return Understood(number, text, None, reason)
        if "+to_order" in cells and "quantity" not in cells:
            cells |= {
                "quantity": str(quantity_in(cells.get("+have", "0")) + quantity_in(cells["+to_order"])),
                "note": cells.get("+number", ""),
            }
        part, remark, doubtful = _understand(cells)
    except UnreadableError as error:
        return Understood(number, text, None, str(error), doubtful=True)
    if (
        re.search(
            r"\d[ -]?(pack|pk)\b|-pk\d|\bpacks? of \d", f"{cells.get('+name', '')} {cells.get('+number', '')}".lower()
        )
        and "+to_order" not in cells
    ):
        remark, doubtful = f"It is a pack, but its quantity is taken as single parts. {remark}".strip(), True
    if part.type == "gear" and part_names.other_gear(f"gear {cells['note']}"):
        if len(cells["note"].split()) <= 2 or re.search(r": (bevel|miter|worm|helical)\b", cells["note"].lower()):
            return Understood(number, text, None, part_names.other_gear(f"gear {cells['note']}"))
        remark, doubtful = f"It is taken as a spur gear, though its note names another kind. {remark}".strip(), True
    if not cells.get("quantity") and ("quantity" in sheet.columns or not sheet.columns):
        remark, doubtful = f"It gives no quantity, and counts once. {remark}".strip(), True
    return Understood(number, text, part, remark, doubtful)
