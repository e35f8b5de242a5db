"""Merges a file, or a robot's link, into this device's work. Nothing is stored until its questions are answered."""

import json
from typing import TYPE_CHECKING, Any

import js

from page.browser import dom, notices, router, storage, workers
from page.designs import changing, library, upgrading

if TYPE_CHECKING:
    from engine.saved import ImportReply


def show_report(html: str = "", problem: str = "") -> None:
    place = dom.one("#saved-report")
    place.innerHTML = html
    if problem:
        place.append(dom.make("p", problem, "lines problem"))
    place.hidden = not (html or problem)
    if not place.hidden:
        place.scrollIntoView(dom.options(block="nearest"))


def _set_waiting(source: dict[str, str] | None) -> None:
    """What waits for answers is kept in a loose field, so that it outlasts an update."""
    dom.one("#waiting-import").value = json.dumps(source) if source else ""
    dom.one("#import-questions").hidden = not source
    if not source and js.location.hash:  # Otherwise a reload would merge the link again, even after Undo.
        router.replace(js.location.pathname, {})


def waiting() -> dict[str, str] | None:
    source: dict[str, str] | None = json.loads(dom.one("#waiting-import").value or "null")
    return source


async def run(source: dict[str, str], answers: dict[str, str] | None = None) -> None:
    """`source` has a "file" or a "link"."""
    place = dom.one("#saved-report")
    show_report('<p class="summary">Merging…</p>')
    await upgrading.finish()
    request = {key: workers.AsJson(js.JSON.stringify(text)) for key, text in source.items()}
    reply: ImportReply | None = await changing.worked_out(
        request | {"operation": "saved_import", "answers": answers or {}}
    )
    if not place.isConnected:
        notices.show("Nothing was imported, because you left the page before the merge was done.", problem=True)
        return
    show_report()
    if not reply:
        return
    _set_waiting(source if "questions" in reply else None)
    if "questions" in reply:
        dom.one("#questions").innerHTML = reply["questions"]
        dom.one("#questions").setAttribute("data-answers", json.dumps(answers or {}))
        dom.one("#unanswered").hidden = True
        dom.one("#import-questions").scrollIntoView(dom.options(block="start"))
    elif "error" in reply:
        show_report(problem="Nothing was imported.\n" + reply["error"])
    else:
        _store(reply)


def _store(reply: ImportReply) -> None:
    made = changing.store_texts(reply["texts"])
    if made is None:
        show_report(problem="Nothing was imported, because this browser's storage is full or blocked.")
        return
    show_report("<h2>What came in</h2>" + reply["report"])
    if made:
        changing.offer_undo("Imported.", made, is_import=True, then=lambda: show_report())


@dom.action("choose-all")
def _choose_all(button: Any) -> None:
    for radio in dom.every(f'#questions [value="{dom.data(button, "choice")}"], #questions [data-either]'):
        radio.checked = True


@dom.action("finish-import")
async def _finish(_: Any) -> None:
    unanswered = [each for each in dom.every("#questions fieldset") if not dom.one(":checked", each)]
    dom.one("#unanswered").hidden = not unanswered
    if unanswered:
        dom.one("input", unanswered[0]).focus()
    elif source := waiting():
        answers = {radio.name: radio.value for radio in dom.every("#questions :checked")}
        dom.one("#import-questions").hidden = True
        await run(source, dom.json_data(dom.one("#questions"), "answers") | answers)


@dom.action("cancel-import")
def _cancel(_: Any) -> None:
    _set_waiting(None)


@dom.action("bring-back")
def _bring_back(button: Any) -> None:
    deleted = [library.store.get(each) for each in dom.data(button, "ids").split()]
    whole = [changing.edited(each, deleted=None) for each in deleted if each and not each.get("emptied")]
    if len(whole) < len(deleted):
        storage.say_full()
    if whole:
        said = f"“{whole[0]['name']}” is back." if len(whole) == 1 else f"{len(whole)} are back."
        if changing.change(whole, said) and button.closest("#saved-report"):
            button.parentElement.textContent = said
