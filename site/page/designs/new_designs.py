"""“Size this”: saves a design for one of a layout's joints, links the two, and opens it."""

from typing import Any

from page.browser import dom, router
from page.designs import changing, library
from pycore._store.records import DesignRecord


def hide_the_made() -> None:
    """The engine that offers these buttons does not know which designs are on this device."""
    for button in dom.every('[data-action="new-design"]'):
        button.hidden = bool(library.get(dom.json_data(button, "new")["linked_id"]))


async def _make(owner: DesignRecord, wanted: Any) -> None:
    design = library.new_design(wanted["name"], owner["robot"], wanted["calculator"], wanted["fields"])
    made = changing.store(
        [
            changing.edited(design, role=wanted["role"] or None),
            changing.with_inputs(owner, {wanted["link"]: design["id"]}),
        ]
    )
    if made is not None:
        await changing.open_design(design["id"])
        said = (
            f"Saved “{library.name_of(design['id'])}”, which takes its load from “{owner['name']}”. Choose its motor "
            "and ratio, and save."
        )
        changing.offer_undo(said, made, then=lambda: changing.open_design(owner["id"]))


@dom.action("new-design")
async def _new_design(button: Any) -> None:
    wanted, place = dom.json_data(button, "new"), button.closest("[data-id]")
    if place:
        await _make(library.get(dom.data(place, "id")), wanted)
    else:  # The owner is the design in the form.
        await router.view().once_saved(lambda owner: _make(owner, wanted))
