"""Says which saved design the page shows, and whether the form still is that design."""

from typing import TYPE_CHECKING

from page.browser import dom, notices, router
from page.designs import library
from pycore._store.records import DesignRecord

if TYPE_CHECKING:
    from page.calculator.view import CalculatorPage

_SECONDS_TO_COMPARE = 0.15  # Comparing two designs is too slow to do for every key.
_NEWER_CAME_IN = "A newer version came in. Saving adds your changes to it, or makes a copy if both changed one field."


def is_older_version() -> bool:
    saved = router.state().get("saved")
    return bool(saved and saved.get("is_older") and library.open_design())


def _say(standing: str, warning: str = "") -> None:
    dom.one("#open-standing").textContent = standing
    dom.one("#open-warning").textContent = warning
    dom.one("#open-warning").hidden = not warning


def show() -> None:
    design, place = library.open_design(), dom.one("#open-design")
    place.hidden = not design
    if not design:
        return
    is_first = not place.hasAttribute("data-id")
    robot = library.name_of(design["robot"])
    place.setAttribute("data-id", design["id"])
    dom.one("b", place).textContent = f"{design['name']} of {robot}" if robot else design["name"]
    dom.one(".design-note", place).textContent = design.get("note", "")
    if is_older_version():
        _say("An older version of", "Saving it replaces the newer version.")
    elif not place.hasAttribute("data-comparing"):
        place.setAttribute("data-comparing", "")
        dom.after(0 if is_first else _SECONDS_TO_COMPARE, lambda: _compare(place, may_take_newer=is_first))


def _compare(place: dom.Element, may_take_newer: bool) -> None:
    """Only a page that has just opened takes a newer version, so that no form changes while it is in use."""
    place.removeAttribute("data-comparing")
    design, saved = library.open_design(), router.state().get("saved")
    if not (place.isConnected and design and saved and design["id"] == dom.data(place, "id")) or is_older_version():
        return
    page: CalculatorPage = router.view()
    shown = page.inputs_to_save()
    if page.design.is_saved_as(design["inputs"], shown):
        if saved["inputs"] != design["inputs"]:
            router.replace(page.address(), library.opened(design))
        _say("Saved as")
        return

    # What a layout puts into the form is nobody's edit.
    is_only_laid_out = bool(library.layouts_beside(design)) and not router.state().get("typed")
    is_edited = not (is_only_laid_out or page.design.is_saved_as(saved["inputs"], shown))
    has_newer = page.design.other(saved["inputs"]).pairs(True) != page.design.other(design["inputs"]).pairs(True)
    if not has_newer:
        _say("Unsaved changes to" if is_edited else "Saved as")
    elif is_edited:
        _say("Unsaved changes to", _NEWER_CAME_IN)
    elif may_take_newer and not page.design.has_file():
        _take_newer(page, design)
    else:
        _say("An older version of", "A newer version came in. Open it under Saved to see it.")


def _take_newer(page: "CalculatorPage", design: DesignRecord) -> None:
    """It takes the old one's place in the browser's history, so that Back still leads on."""
    page.design.load(list(design["inputs"].items()))
    router.replace(page.address(), library.opened(design))
    page.form.write_all()
    page.edited()
    page.note_saved()
    notices.show(f"A newer version of “{design['name']}” came in, so this page now shows it.")
