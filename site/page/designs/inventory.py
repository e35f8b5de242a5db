"""The inventory page. Each change starts from what is stored at that moment, so two tabs do not undo each other."""

from html import escape
from typing import Any

from page.browser import dom, downloads, notices, router, storage, uploads, workers
from page.browser.tasks import spawn
from page.designs.design import Pairs
from page.designs.widths import width_in

KEY = "inventory"
_FIELD = "inventory"  # The field by which a design chooses to use the inventory.
COLUMNS = dom.constants["inventory_columns"]
_SHOWN_AT_FIRST = 200


def stored_rows() -> list[dict[str, str]]:
    rows = storage.read(KEY)
    return [row for row in rows if _is_whole(row)] if isinstance(rows, list) else []


def is_used_in(values: dict[str, str]) -> bool:
    return values.get(_FIELD, "none").lower() != "none"


def with_parts(pairs: Pairs) -> dict[str, Any]:
    """Return a design's values for the engine. A design only says that it uses the inventory: the parts are here."""
    values: dict[str, Any] = dict(pairs)
    if is_used_in(values):
        values[_FIELD] = stored_rows() or "team"
    return values


def _is_whole(row: Any) -> bool:
    return isinstance(row, dict) and all(isinstance(row.get(c), str) for c in COLUMNS) and row["quantity"].isdigit()


def identity(row: dict[str, str]) -> str:
    """Two rows with the same identity are the same part, as in pycore's `InventoryPart.identity`."""
    width = width_in(row["note"]) if row["type"] == "pulley" else 0
    return "|".join([row["type"], row["pitch"], row["teeth"], row["bore"], f"{width:g}"])


def _show_error(text: str) -> None:
    if place := dom.one("#inventory-error"):
        place.textContent = text
        place.hidden = not text
        if text:
            place.scrollIntoView(dom.options(block="nearest"))


def _store(rows: list[dict[str, str]]) -> bool:
    stored = storage.write(KEY, rows)
    router.view().on_storage(KEY)
    return stored


def _item(row: dict[str, str], bores: dict[str, str]) -> str:
    name = escape(f"{row['teeth']}T {row['type']}")
    pitch = "#" + row["pitch"] if row["pitch"].isdigit() else row["pitch"].upper()
    if row["type"] == "other":
        name = escape(row["note"] or row["pitch"])
        pitch = row["pitch"]
        row = row | {"note": ""}
    details = escape(", ".join(filter(None, [pitch, bores.get(row["bore"], row["bore"]), row["note"]])))
    return (
        f'<li data-part-id="{escape(identity(row))}"><span><b>{name}</b><small>{details}</small></span>'
        f'<input type="text" inputmode="numeric" value="{row["quantity"]}" aria-label="Quantity of {name}">'
        f'<button type="button" data-action="remove-part" aria-label="Remove {name}">Remove</button></li>'
    )


class InventoryPage(router.View):
    def __init__(self) -> None:
        self.shown = _SHOWN_AT_FIRST
        self.incoming: list[dict[str, str]] = []
        self.source: dict[str, Any] = {}  # The file or text of the list that is being checked.
        self._bores = {dom.data(option, "bore"): option.value for option in dom.every("[data-bore]")}
        self.on_storage(KEY)
        if storage.read_text(KEY) and storage.read(KEY) != stored_rows():
            _show_error("Some of the stored inventory is damaged. The parts that could be read are listed.")
        _show_fields_of(dom.one("#part-type").value)
        self.on_input(dom.one("#inventory-file"))  # It may have been picked before Python was up.

    def on_storage(self, key: str) -> None:
        if key == KEY:
            rows = stored_rows()
            items = [_item(row, self._bores) for row in rows[: self.shown]]
            if len(rows) > self.shown:
                items.append('<li><button type="button" data-action="more-parts">Show more</button></li>')
            dom.one("#parts").innerHTML = "".join(items)
            dom.one("#no-parts").hidden = bool(rows)

    def on_input(self, control: Any) -> None:
        if control.id == "inventory-file":
            spawn(_import(control))
        elif control.id == "order-arrived":
            spawn(_preview(self.source, control.checked))
        elif control.id == "part-type":
            _show_fields_of(control.value)
        elif item := control.closest("[data-part-id]"):
            quantity, part = control.value.strip(), dom.data(item, "part-id")
            valid = quantity.isdigit() and len(quantity) < 6
            control.setAttribute("aria-invalid", "false" if valid else "true")
            if valid:
                rows = [row | {"quantity": quantity} if identity(row) == part else row for row in stored_rows()]
                storage.write(KEY, rows)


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


async def _preview(source: dict[str, Any], arrived: bool = False) -> None:
    page = router.view()
    page.source = source
    reply = await workers.ask({"operation": "inventory_import", "arrived": arrived} | source)
    if not reply or page is not router.view():
        return
    _show_error("Nothing was imported, and the inventory is as it was.\n" + reply["error"] if "error" in reply else "")
    preview = dom.one("#preview")
    page.incoming = reply.get("rows", [])
    preview.hidden = "error" in reply
    if "html" in reply:
        dom.one("#understood").innerHTML = reply["html"]
        dom.one("#order-arrived").checked = arrived
        dom.one("#order-arrived").parentElement.hidden = not reply["is_order"]
        for button in dom.every("[data-way]"):
            button.hidden = not page.incoming or (dom.data(button, "way") != "add" and not stored_rows())
        preview.scrollIntoView(dom.options(block="nearest"))


@dom.action("keep-import")
def _keep_import(button: Any) -> None:
    way = dom.data(button, "way")
    incoming = router.view().incoming
    before = stored_rows()
    if way == "add":
        after = _added(stored_rows(), incoming)
    elif way == "update":
        named = {identity(row) for row in incoming}
        emptied = [row | {"quantity": "0"} if identity(row) in named else row for row in stored_rows()]
        after = _added(emptied, incoming)  # A part keeps its note.
    else:
        after = incoming
    if _store(after):
        _drop_import(button)
        text = f"Imported {len(incoming)} kinds of part."
        notices.show(text, button="Undo", on_press=lambda: _undo(before, after), stacks=True)


def add_with_undo(rows: list[dict[str, str]], said: str) -> None:
    before = stored_rows()
    after = _added(stored_rows(), rows)
    if _store(after):
        notices.show(said, button="Undo", on_press=lambda: _undo(before, after), stacks=True)


@dom.action("drop-import")
def _drop_import(_: Any) -> None:
    dom.one("#preview").hidden = True


def _undo(before: list[dict[str, str]], after: list[dict[str, str]]) -> None:
    """Take back what an import changed, and leave whatever has been changed since."""
    old = {identity(row): row for row in before}
    imported = {identity(row): row for row in after}
    rows = []
    for row in stored_rows():
        key = identity(row)
        if key not in imported:
            rows.append(row)
            continue
        gained = int(imported[key]["quantity"]) - (int(old[key]["quantity"]) if key in old else 0)
        quantity = max(int(row["quantity"]) - gained, 0)
        if key in old and row["note"] == imported[key]["note"]:
            row["note"] = old[key]["note"]
        if quantity or key in old:
            rows.append(row | {"quantity": str(quantity)})
    replaced = [row for row in before if identity(row) not in imported]
    _store(_added(rows, replaced))


def _added(rows: list[dict[str, str]], more: list[dict[str, str]]) -> list[dict[str, str]]:
    held, fresh = {identity(row): row for row in rows}, []
    for new in more:
        if row := held.get(identity(new)):
            row["quantity"] = str(min(int(row["quantity"]) + int(new["quantity"]), 99_999))
            if new["note"] not in row["note"]:
                row["note"] = "; ".join(filter(None, [row["note"], new["note"]]))
        else:
            fresh.append(new)
    return fresh + rows


def _add(new: dict[str, str]) -> None:
    _store(_added(stored_rows(), [new]))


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
            _add(reply["row"])


@dom.action("remove-part")
def _remove_part(button: Any) -> None:
    part, rows = dom.data(button.closest("li"), "part-id"), stored_rows()
    removed = [row for row in rows if identity(row) == part]
    if _store([row for row in rows if identity(row) != part]) and removed:
        text = f"Removed the {dom.one('b', button.closest('li')).textContent}."
        notices.show(text, button="Undo", on_press=lambda: _add(removed[0]), stacks=True)


@dom.action("more-parts")
def _more_parts(_: Any) -> None:
    router.view().shown += _SHOWN_AT_FIRST
    router.view().on_storage(KEY)


@dom.action("export-inventory")
async def _export_inventory(_: Any) -> None:
    if reply := await workers.ask({"operation": "inventory_export", "rows": stored_rows()}):
        _show_error(reply.get("error", ""))
        if "text" in reply:
            downloads.save_text("pitcalc-inventory.csv", reply["text"])
