"""The inventory page. Each change starts from what is stored at that moment, so two tabs do not undo each other."""

from html import escape
from typing import Any

from page.browser import dom, downloads, notices, router, storage, uploads, workers
from page.browser.tasks import spawn
from page.designs.design import Pairs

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
    return "|".join(row[column] for column in ("type", "pitch", "teeth", "bore"))


def _show_error(text: str) -> None:
    if place := dom.one("#inventory-error"):
        place.textContent, place.hidden = text, not text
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
        name, pitch, row = escape(row["note"] or row["pitch"]), row["pitch"], row | {"note": ""}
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
        self._bores = {dom.data(option, "bore"): option.value for option in dom.every("[data-bore]")}
        self.on_storage(KEY)
        if storage.read_text(KEY) and storage.read(KEY) != stored_rows():
            _show_error("Some of the stored inventory is damaged. The parts that could be read are listed.")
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
        elif item := control.closest("[data-part-id]"):
            quantity, part = control.value.strip(), dom.data(item, "part-id")
            valid = quantity.isdigit() and len(quantity) < 6
            control.setAttribute("aria-invalid", "false" if valid else "true")
            if valid:
                rows = [row | {"quantity": quantity} if identity(row) == part else row for row in stored_rows()]
                storage.write(KEY, rows)


async def _import(control: Any) -> None:
    file = await uploads.picked_file(control)
    if file is not None:
        await _preview({"file": file})


@dom.action("read-pasted")
async def _read_pasted(_: Any) -> None:
    await _preview({"text": dom.one("#pasted").value})


async def _preview(source: dict[str, str]) -> None:
    page = router.view()
    reply = await workers.ask({"operation": "inventory_import"} | source)
    if not reply or page is not router.view():
        return
    _show_error("Nothing was imported, and the inventory is as it was.\n" + reply["error"] if "error" in reply else "")
    preview, page.incoming = dom.one("#preview"), reply.get("rows", [])
    preview.hidden = "error" in reply
    if "html" in reply:
        dom.one("#understood").innerHTML = reply["html"]
        for button in dom.every("[data-way]"):
            button.hidden = not page.incoming or (dom.data(button, "way") != "add" and not stored_rows())
        preview.scrollIntoView(dom.options(block="nearest"))


@dom.action("keep-import")
def _keep_import(button: Any) -> None:
    way, before, incoming = dom.data(button, "way"), stored_rows(), router.view().incoming
    named = {identity(row) for row in incoming}
    kept = [] if way == "replace" else [row for row in stored_rows() if way == "add" or identity(row) not in named]
    if _store(_added(kept, incoming)):
        _drop_import(button)
        notices.show(f"Imported {len(incoming)} kinds of part.", button="Undo", on_press=lambda: _undo(before))


@dom.action("drop-import")
def _drop_import(_: Any) -> None:
    dom.one("#preview").hidden = True


def _undo(rows: list[dict[str, str]]) -> None:
    _store(rows)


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
    typed = {column: dom.one("#part-" + column).value for column in COLUMNS}
    if typed["type"] == "belt":
        typed["bore"] = ""
    if reply := await workers.ask({"operation": "inventory_part", "row": typed}):
        _show_error(reply.get("error", ""))
        if "row" in reply:
            _add(reply["row"])


@dom.action("remove-part")
def _remove_part(button: Any) -> None:
    part, rows = dom.data(button.closest("li"), "part-id"), stored_rows()
    removed = [row for row in rows if identity(row) == part]
    if _store([row for row in rows if identity(row) != part]) and removed:
        text = f"Removed the {dom.one('b', button.closest('li')).textContent}."
        notices.show(text, button="Undo", on_press=lambda: _add(removed[0]))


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
