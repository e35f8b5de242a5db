"""On the page of a saved design, says what its links and its remembered answer need the user to know."""

from typing import TYPE_CHECKING

from page.browser import dom, notices, router, settings
from page.designs import changing, library, upgrading
from pycore._store.records import DesignRecord

if TYPE_CHECKING:
    from collections.abc import Callable

    from engine.robot import DesignLinksReply


def _related(design: DesignRecord) -> list[DesignRecord]:
    """Return the other designs that bear on this one. One that names others, or may be laid out, needs them all."""
    designs = library.of_robot(design["robot"])
    has_layout = any(each["calculator"] == dom.constants["layout_calculator"] for each in designs)
    if not (has_layout or library.design_fields(design["inputs"])):
        designs = library.linked_with(design)
    return [other for other in designs if other["id"] != design["id"]]


def _lock(taken: dict[str, str]) -> None:
    """What comes from the layout is shown, but cannot be typed here."""
    page = router.view()
    for control in dom.every("#design [data-taken]"):
        control.disabled = False
        control.removeAttribute("data-taken")
    cells = {name: text for name, text in taken.items() if name not in page.design.row_counts}
    if not all(name in page.design.specs and page.design.has(name, text) for name, text in cells.items()):
        page.change(taken)
    for name in cells:
        if control := dom.with_id("field-" + name):
            control.disabled = True
            control.setAttribute("data-taken", "")


async def show(inputs: dict[str, str], is_edited: bool, is_wanted: Callable[[], bool]) -> None:
    """`inputs` are the design as it is on the page."""
    await upgrading.finish()
    if not is_wanted():
        return
    place, entry = dom.one("#linked"), library.open_design()
    related = _related(entry) if entry else []
    if not entry or (is_edited and not related and "follows" not in entry):
        place.replaceChildren()
        _lock({})
        return
    own = entry | {"inputs": inputs} if is_edited else entry
    request = {"operation": "design_links", "system": settings.system(), "is_as_saved": not is_edited}
    reply: DesignLinksReply | None = await changing.ask_about([own] + related, request)
    if not (reply and is_wanted()):
        return
    place.innerHTML = reply["html"]
    for button in dom.every('[data-action="open-offer"]', place):
        if (
            is_edited and dom.data(button, "design") != entry["id"]
        ):  # The parts would be for a design that is not saved.
            button.textContent = "Save, and " + button.textContent.lower()
            button.setAttribute("data-saves", "")
    for sentence in reply["moved"]:
        notices.show(sentence, lasting=True)
    changing.remember(reply["headlines"])
    _lock(reply["taken"])
