"""The inventory page, and what the other pages need of the inventory."""

import json
from html import escape
from typing import TYPE_CHECKING, Any

from page.browser import dom, downloads, notices, router, uploads, workers
from page.browser.tasks import spawn
from page.designs import changing, library, upgrading
from page.designs.design import Pairs
from pycore._store import parts
from pycore._store.parts import Row
from pycore._store.records import INVENTORY, InventoryRecord, count_and_device, stamp_of
from pycore._store.store import TYPED, Change

if TYPE_CHECKING:
    from engine.inventory import InventoryReply

_FIELD = "inventory"  # The field by which a design chooses to use the inventory.
COLUMNS = dom.constants["inventory_columns"]
_SHOWN_AT_FIRST = 200


def stored_rows() -> list[Row]:
    return parts.rows_of(library.store.inventory())


def is_used_in(values: dict[str, str]) -> bool:
    return values.get(_FIELD, "none").lower() != "none"


def with_parts(pairs: Pairs) -> dict[str, str | list[Row]]:
    """Return a design's values for the engine. A design only says that it uses the inventory: the parts are here."""
    values: dict[str, str | list[Row]] = dict(pairs)
    if is_used_in(dict(pairs)):
        values[_FIELD] = stored_rows() or "team"
    return values


def _show_error(text: str) -> None:
    if place := dom.one("#inventory-error"):
        place.textContent = text
        place.hidden = not text
        if text:
            place.scrollIntoView(dom.options(block="nearest"))


def _with_part(name: str, held: str | None) -> InventoryRecord:
    return changing.edited(library.store.inventory(), **{"parts." + name: held})


def _in_order(inventory: InventoryRecord) -> list[tuple[str, Row]]:
    """The parts of the last change come first, so that the user sees them arrive."""
    counts = {name: count_and_device(stamp_of(inventory, "parts." + name))[0] for name in inventory["parts"]}
    newest = max(counts.values()) if counts else 0
    places = []
    for name, held in inventory["parts"].items():
        row = parts.row_of(name, held)
        teeth = int(row["teeth"].partition("(")[0] or 0)
        places.append(((counts[name] != newest, row["type"], row["pitch"], teeth, name), row))
    return [(place[-1], row) for place, row in sorted(places, key=lambda pair: pair[0])]


def _words(row: Row, bores: dict[str, str]) -> tuple[str, str]:
    """Return a part's title and its details."""
    if row["type"] == "other":
        phrases = parts.phrases_in(row["note"]) or [row["pitch"]]
        return phrases[0], ", ".join([row["pitch"]] + phrases[1:])
    pitch = "#" + row["pitch"] if row["pitch"].isdigit() else row["pitch"].upper()
    details = [pitch, bores.get(row["bore"], row["bore"]), row["note"]]
    return f"{row['teeth']}T {row['type']}", ", ".join(filter(None, details))


def _item(name: str, quantity: str, title: str, details: str) -> str:
    title = escape(title)
    return (
        f'<li data-part-id="{escape(name)}"><span><b>{title}</b><small>{escape(details)}</small></span>'
        f'<input type="text" inputmode="numeric" value="{quantity}" aria-label="Quantity of {title}">'
        f'<button type="button" data-action="remove-part" aria-label="Remove {title}">Remove</button></li>'
    )


def _plain(text: str) -> str:
    return text.lower().replace("-", " ").replace("#", "")


class InventoryPage(router.View):
    def __init__(self) -> None:
        self.shown = _SHOWN_AT_FIRST
        self.incoming: list[Row] = []
        self._bores = {dom.data(option, "bore"): option.value for option in dom.every("[data-bore]")}
        self._lines: list[tuple[str, str, str, str]] = []  # Each part's name, quantity, title and details.
        self.on_saved_work(True)
        spawn(upgrading.finish())
        _show_fields_of(dom.one("#part-type").value)
        if _waiting():
            spawn(_preview(_waiting()))
        self.on_input(dom.one("#inventory-file"))  # It may have been picked before Python was up.

    def on_saved_work(self, has_new_inventory: bool) -> None:
        if upgrading.has_damaged_parts():
            _show_error("Some of the stored inventory is damaged. The parts that could be read are listed.")
        if has_new_inventory:
            listed = _in_order(library.store.inventory())
            self._lines = [(name, row["quantity"]) + _words(row, self._bores) for name, row in listed]
            self.show_parts()

    def show_parts(self) -> None:
        lines = self._lines
        for word in _plain(dom.one("#part-filter").value).split():
            stem = word.rstrip("s") or word  # So that “gears” finds each gear.
            lines = [line for line in lines if stem in _plain(f"{line[2]} {line[3]}")]
        items = [_item(*line) for line in lines[: self.shown]]
        if len(lines) > self.shown:
            items.append('<li><button type="button" data-action="more-parts">Show more</button></li>')
        dom.one("#parts").innerHTML = "".join(items)
        dom.one("#no-parts").hidden = bool(self._lines) or upgrading.is_due()
        dom.one("#part-filter").hidden = not self._lines
        dom.one("#no-such-parts").hidden = bool(lines) or not self._lines
        dom.one("#inventory-history").hidden = not library.get(INVENTORY)

    def on_input(self, control: Any) -> None:
        if control.id == "inventory-file":
            spawn(_import(control))
        elif control.id == "order-arrived":
            spawn(_preview(_waiting() | {"arrived": control.checked}))
        elif control.id == "part-type":
            _show_fields_of(control.value)
        elif control.id == "part-filter":
            self.show_parts()
        elif item := control.closest("[data-part-id]"):
            self._set_quantity(dom.data(item, "part-id"), control)

    def _set_quantity(self, name: str, control: Any) -> None:
        quantity, held = control.value.strip(), library.store.inventory()["parts"].get(name)
        is_valid = quantity.isdigit() and int(quantity) <= parts.MOST_OWNED
        control.setAttribute("aria-invalid", "false" if is_valid else "true")
        if not (is_valid and held):
            return
        if changing.store([_with_part(name, parts.holding(int(quantity), parts.note_of(held)))], TYPED):
            self._lines = [(name, quantity) + line[2:] if line[0] == name else line for line in self._lines]


def _show_fields_of(part_type: str) -> None:
    for field in dom.every("[data-for-types]"):
        field.hidden = part_type not in dom.data(field, "for-types").split()


async def _import(control: Any) -> None:
    file = await uploads.picked_file(control)
    if file is not None:
        await _preview({"file": file})


@dom.action("read-pasted")
async def _read_pasted(_: Any) -> None:
    await _preview({"text": dom.one("#pasted").value})


def _waiting() -> dict[str, object]:
    """Return the list that is being checked. It is kept in a loose field, so that it outlasts an update."""
    source: dict[str, object] = json.loads(dom.one("#waiting-list").value or "{}")
    return source


def _set_waiting(source: dict[str, object]) -> None:
    dom.one("#waiting-list").value = json.dumps(source) if source else ""
    dom.one("#preview").hidden = not source


async def _preview(source: dict[str, object]) -> None:
    """`source` is the request: a file or a text, and what the user has since said of it."""
    place = dom.one("#preview")
    reply: InventoryReply | None = await workers.ask(source | {"operation": "inventory_import"})
    if not (reply and place.isConnected):
        return
    page = router.view()
    _show_error("Nothing was imported, and the inventory is as it was.\n" + reply["error"] if "error" in reply else "")
    _set_waiting({} if "error" in reply else source)
    page.incoming = reply.get("rows", [])
    if "html" in reply:
        dom.one("#understood").innerHTML = reply["html"]
        dom.one("#order-arrived").checked = bool(source.get("arrived"))
        dom.one("#order-arrived").parentElement.hidden = not reply["is_order"]
        for button in dom.every("[data-way]"):
            button.hidden = not page.incoming or (dom.data(button, "way") != "add" and not stored_rows())
        dom.one("#preview").scrollIntoView(dom.options(block="nearest"))


def _retyped() -> dict[str, str]:
    """Return the lines that the user has typed over, by their numbers."""
    boxes = dom.every("#understood [data-line]")
    return {dom.data(box, "line"): box.value for box in boxes if box.value != box.defaultValue}


async def _read_again(retyped: dict[str, str]) -> None:
    source = _waiting()
    earlier: Any = source.get("mended", {})
    await _preview(source | {"mended": earlier | retyped})


@dom.action("mend-line")
async def _mend_line(button: Any) -> None:
    box = dom.one("[data-line]", button.parentElement)
    await _read_again(_retyped() | {dom.data(box, "line"): box.value})


@dom.action("keep-import")
async def _keep_import(button: Any) -> None:
    if _retyped():  # The user has not yet seen how those lines are read.
        await _read_again(_retyped())
        notices.show("Your mended lines were read. Check them, and then press the button again.")
        return
    incoming, source = router.view().incoming, _waiting()
    _set_waiting({})  # At once, so that a second tap adds nothing.
    kinds = "1 kind" if len(incoming) == 1 else f"{len(incoming)} kinds"
    if not await add_with_undo(incoming, dom.data(button, "way"), f"Imported {kinds} of part."):
        _set_waiting(source)


async def _add(rows: list[Row], way: str) -> Change | None:
    await upgrading.finish()
    reply = await changing.worked_out({"operation": "inventory_add", "more": rows, "way": way}, only=INVENTORY)
    return changing.store_texts(reply["texts"]) if reply else None


async def add_with_undo(rows: list[Row], way: str, said: str) -> bool:
    made = await _add(rows, way)
    if made:
        changing.offer_undo(said, made)
    elif made is not None:
        notices.show("The inventory has these counts already.")
    return made is not None


@dom.action("drop-import")
def _drop_import(_: Any) -> None:
    _set_waiting({})


@dom.action("add-part")
async def _add_part(_: Any) -> None:
    typed = {}
    for column in COLUMNS + ["width", "name"]:
        control = dom.one("#part-" + column)
        typed[column] = "" if control.closest(".field").hidden else control.value
    if reply := await workers.ask({"operation": "inventory_part", "row": typed}):
        _show_error(reply.get("error", ""))
        if "remark" in reply:
            notices.show(reply["remark"], lasting=True)
        if "row" in reply:
            await _add([reply["row"]], "add")


@dom.action("remove-part")
def _remove_part(button: Any) -> None:
    line = button.closest("li")
    changing.change([_with_part(dom.data(line, "part-id"), None)], f"Removed the {dom.one('b', line).textContent}.")


@dom.action("more-parts")
def _more_parts(_: Any) -> None:
    router.view().shown += _SHOWN_AT_FIRST
    router.view().show_parts()


@dom.action("export-inventory")
async def _export_inventory(_: Any) -> None:
    if reply := await workers.ask({"operation": "inventory_export", "rows": stored_rows()}):
        _show_error(reply.get("error", ""))
        if "text" in reply:
            downloads.save_text("pitcalc-inventory.csv", reply["text"])
