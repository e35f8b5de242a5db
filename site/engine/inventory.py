"""Reads, checks, adds to and writes the team's inventory for the page, which only stores it."""

import base64
from collections import Counter
from collections.abc import Mapping
from html import escape
from typing import TypedDict

from engine.requests import (
    InventoryAddRequest,
    InventoryExportRequest,
    InventoryImportRequest,
    InventoryPartRequest,
    InventoryRow,
)
from engine.saved import ChangeReply, store_on
from engine.tags import message_html, tag
from pycore._errors import UnreadableError
from pycore._files.inventory import Inventory, losses_first, stored_part
from pycore._files.inventory_parts import row_for_name
from pycore._files.saved import clean
from pycore._files.sheet_lines import NOT_KNOWN, Understood
from pycore._files.text import LARGEST_FILE
from pycore._parts.named import known_part
from pycore._store import parts
from pycore._store.reading import part_name
from pycore._store.records import InventoryRecord
from pycore._store.store import Edit

_MOST_SHOWN = 1000


class InventoryReply(TypedDict, total=False):
    error: str
    rows: list[InventoryRow]
    row: InventoryRow
    remark: str
    is_order: bool
    html: str  # How each line of a list was read.
    text: str  # The inventory as CSV.


def _mending_html(line: Understood) -> str:
    box = f'<input type="text" data-line="{line.number}" value="{escape(line.retype)}" aria-label="Line {line.number}">'
    return tag("form", box, tag("button", "Read again", type="submit", data_action="mend-line"), autocomplete="off")


def _line_html(line: Understood, can_be_mended: bool) -> str:
    read = f"{line.part.quantity} × {line.part.part.description}" if line.part else "Left out"
    details = [tag("small", escape(text)) for text in (f"Line {line.number}: {line.text[:200]}", line.remark) if text]
    return tag(
        "li",
        tag("span", tag("b", escape(read)), *details),
        _mending_html(line) if can_be_mended else "",
        class_="doubtful" if line.doubtful or not line.part else None,
    )


def _lines_html(lines: list[Understood], mended: Mapping[int, str]) -> str:
    """A line that names several parts is listed once for each, but has one box."""
    items, with_a_box = [], set()
    for line in lines:
        can_be_mended = (line.doubtful or not line.part or line.number in mended) and line.number not in with_a_box
        if can_be_mended:
            with_a_box.add(line.number)
        items.append(_line_html(line, can_be_mended))
    return tag("ul", *items, class_="items", tabindex=0, aria_label="Lines")


def _rows_to_add(found: Inventory) -> list[InventoryRow]:
    had = found.had
    return [
        part.texts() | {"had": str(had[part.identity])} if part.identity in had else part.texts()
        for part in found.parts
    ]


def inventory_import(request: InventoryImportRequest) -> InventoryReply:
    """Read a file or pasted text, and say how. The lines that need a look come first."""
    has_arrived = request.get("arrived", False)
    mended = {int(number): clean(text) for number, text in request.get("mended", {}).items()}
    try:
        if "file" in request:
            found = Inventory.from_csv(base64.b64decode(request["file"]), has_arrived, mended)
        elif len(request["text"]) <= LARGEST_FILE:
            found = Inventory.from_text(clean(request["text"]), has_arrived, mended)
        else:
            return {"error": "The text is larger than 2 MB."}
    except UnreadableError as error:
        return {"error": str(error)}
    lines = losses_first(found.lines)
    left_out = sum(not line.part for line in lines)
    summary = f"{len(lines) - left_out} of {len(lines)} lines were read."
    if len(lines) > _MOST_SHOWN:
        summary += f" The first {_MOST_SHOWN} are shown."
    html = tag("p", summary) + "".join(message_html("warning", doubt) for doubt in found.doubts)
    return {
        "rows": _rows_to_add(found),
        "is_order": any(line.on_order for line in lines),
        "html": html + _lines_html(lines[:_MOST_SHOWN], mended),
    }


def inventory_part(request: InventoryPartRequest) -> InventoryReply:
    """Check one typed part, and spell it as it is stored."""
    typed = request["row"]
    try:
        if typed["type"] == "other":
            row = row_for_name(typed["name"], typed["quantity"], typed["note"].strip()).texts()
            return {"row": row} if known_part(typed["name"]) else {"row": row, "remark": NOT_KNOWN}
        return {"row": stored_part(typed).texts()}
    except UnreadableError as error:
        return {"error": str(error)}


def _size(row: InventoryRow) -> tuple[str, ...]:
    return row["type"], row["pitch"], row["teeth"]


def inventory_add(request: InventoryAddRequest) -> ChangeReply:
    """A part that is there already keeps its note, with the new one after it."""
    edit = Edit(store_on(request["stored"]))
    inventory = edit.store.inventory()
    held = {} if request["way"] == "replace" else dict(inventory["parts"])
    uncounted: Counter[tuple[str, ...]] = Counter()
    if request["way"] == "add":
        for row in parts.rows_of(inventory):
            uncounted[_size(row)] += int(row["quantity"])
    for row in request["more"]:
        part = stored_part(row)
        name = part_name(part)
        owned = 0 if request["way"] == "update" else parts.quantity_of(held.get(name))
        # What an order list says that the team had is among those that are owned already, perhaps in another width.
        counted_twice = min(uncounted[_size(row)], int(row.get("had", 0)))
        uncounted[_size(row)] -= counted_twice
        note = "; ".join(parts.phrases_in(parts.note_of(held.get(name)), part.note))
        if name in held or not counted_twice or part.quantity > counted_twice:
            held[name] = parts.holding(owned + part.quantity - counted_twice, note)
    changed: InventoryRecord = {**inventory, "parts": held}
    edit.put(changed)
    return {"texts": edit.texts()}


def inventory_export(request: InventoryExportRequest) -> InventoryReply:
    try:
        return {"text": Inventory.from_rows(request["rows"]).to_csv()}
    except UnreadableError as error:
        return {"error": str(error)}
