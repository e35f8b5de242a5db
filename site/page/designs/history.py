"""The dialog that lists a record's versions, to open or restore one."""

from typing import TYPE_CHECKING, Any

from page.browser import dom, router, workers
from page.designs import changing, library, links
from pycore._store import records
from pycore._store.store import RESTORED

if TYPE_CHECKING:
    from engine.saved import HistoryReply


def _record() -> Any:
    return library.store.get(dom.data(dom.one("#history"), "id"))


@dom.action("show-history")
async def _show(button: Any) -> None:
    record, dialog = library.store.get(dom.data(button.closest("[data-id]"), "id")), dom.one("#history")
    if not record:
        return
    dialog.setAttribute("data-id", record["id"])
    dom.one("h2", dialog).textContent = f"History of “{record['name']}”"
    dom.one("ul", dialog).replaceChildren()
    dialog.showModal()
    request = {"operation": "saved_history", "id": record["id"], "stored": changing.stored_copy()}
    reply: HistoryReply | None = await workers.ask(request)
    if reply and dom.data(dialog, "id") == record["id"]:
        dom.one("ul", dialog).innerHTML = reply["html"]
        for time in dom.every("time", dialog):
            time.textContent = library.day_of(time.getAttribute("datetime"), with_time=True)


def _version(button: Any) -> Any:
    """Return the record with the inputs of a button's version, or None if that version has just been dropped."""
    record = _record()
    for version, fields in library.store.versions(record):
        if str(version["count"]) == dom.data(button, "count"):
            return records.restored(record, fields)
    return None


@dom.action("open-version")
async def _open(button: Any) -> None:
    if old := _version(button):
        newest = _record()
        is_older = old["inputs"] != newest["inputs"]
        saved = library.opened(newest, is_older) if old["calculator"] == newest["calculator"] else {}
        await router.go(links.address(old["calculator"], list(old["inputs"].items())), saved | {"own": True})


@dom.action("restore-version")
async def _restore(button: Any) -> None:
    old, opened = _version(button), library.open_design()
    made = changing.store([old], RESTORED) if old else None
    dom.one("#history").close()
    if not made:
        return

    async def reopen() -> None:
        if opened and opened["id"] == old["id"]:
            await changing.open_design(old["id"])

    changing.refresh(made)
    await reopen()
    changing.offer_undo(f"Restored an earlier version of “{old['name']}”.", made, then=reopen)
