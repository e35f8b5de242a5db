"""Moves between pages by swapping <main>, so that the engine keeps running."""

import json
from typing import Any

import js

from page.browser import dom, notices
from page.browser.tasks import pause, settled

VIEWS: dict[str, Any] = {}  # data-view → the class that runs such a page.
_current: dict[str, Any] = {"view": None, "visit": 0}


class View:
    """A page that is on show. These are the events that it may take."""

    def close(self) -> None:
        pass

    def on_input(self, control: Any) -> None:
        pass

    def state_for(self, link: Any) -> dict[str, Any]:
        """Return what the page behind a link should know of this one."""
        return {}

    def on_resize(self) -> None:
        pass

    def on_units(self) -> None:
        pass

    def on_downloaded(self) -> None:
        """Every file is on the device now, so what a bad connection broke can be tried again."""

    def on_storage(self, key: str) -> None:
        pass


def view() -> Any:
    return _current["view"]


def mount() -> None:
    _current["view"] = VIEWS[dom.data(dom.one("main"), "view")]()


def state() -> Any:
    """Return what is kept with this entry of the browser's history."""
    kept = js.history.state
    return json.loads(kept) if isinstance(kept, str) else {}


def replace(address: str, more_state: dict[str, Any]) -> None:
    dom.site.replaceState(json.dumps(state() | more_state), address)


def back() -> None:
    js.history.back()


async def go(address: str, new_state: Any = None, push: bool = True) -> None:
    visit = _current["visit"] = _current["visit"] + 1
    try:
        response = await settled(js.fetch(address.split("?")[0].split("#")[0]))
        page = js.DOMParser.new().parseFromString(await settled(response.text()), "text/html")
    except Exception:
        notices.show("That page is not on this device yet, and there is no connection.", problem=True)
        return
    await pause()
    if visit != _current["visit"]:
        return
    main = dom.one("main[data-view]", page)
    if not main:
        js.location.assign(address)
        return
    view().close()
    notices.clear()
    for dialog in dom.every("dialog[open]"):
        dialog.close()
    if push and not dom.site.pushState(json.dumps(new_state or {}), address):
        js.location.assign(address)
        return
    dom.document.title = page.title
    js.scrollTo(0, 0)
    dom.remove_page_listeners()
    dom.one("main").replaceWith(main)
    if dom.data(dom.html, "state") == "busy":  # With the last page's work, which is dropped.
        dom.html.setAttribute("data-state", "live")
    mount()
    await pause()  # Focus forces a layout, which would make this one long task.
    if not dom.one(":focus", main):
        main.focus(dom.options(preventScroll=True))


async def on_back_or_forward() -> None:
    view().close()
    await go(js.location.href, push=False)
