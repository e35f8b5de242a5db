"""Small helpers over the DOM, and the table of what each `data-action` button does."""

import json
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

import js
from pyscript.ffi import create_proxy, to_js

from page.browser.tasks import Work, spawn

if TYPE_CHECKING:  # The browser makes these objects. Only mypy reads the classes, which cost the page nothing.
    from engine.schema import PageConstants

    class JsObject(Protocol):
        """Any object of JavaScript's. A member that is not listed for its kind is not checked."""

        def __getattr__(self, name: str) -> Any: ...
        def __setattr__(self, name: str, value: object) -> None: ...

    class Element(JsObject, Protocol):
        id: str
        name: str
        className: str
        textContent: str
        innerHTML: str
        hidden: bool
        disabled: bool
        checked: bool
        open: bool
        parentElement: "Element"

        def closest(self, selector: str) -> "Element": ...
        def matches(self, selector: str) -> bool: ...
        def getAttribute(self, name: str) -> str: ...
        def hasAttribute(self, name: str) -> bool: ...
        def setAttribute(self, name: str, value: str | float) -> None: ...
        def toggleAttribute(self, name: str, is_present: bool) -> None: ...
        def removeAttribute(self, name: str) -> None: ...
        def append(self, child: "Element") -> None: ...
        def replaceChildren(self, *children: "Element") -> None: ...

    class Event(JsObject, Protocol):
        target: Element
        key: str

        def preventDefault(self) -> None: ...


Listener: TypeAlias = "Callable[[Event], object]"
Action: TypeAlias = "Callable[[Element], Work | None]"

document = js.document
html: Element = document.documentElement
site = js.pitcalc
constants: PageConstants = json.loads(document.getElementById("constants").textContent)

_actions: dict[str, Action] = {}
_page_listeners: list[tuple[JsObject, str, JsObject, bool]] = []


def one(selector: str, inside: Element | None = None) -> Element:
    """Return the first match. If there is none, the result is false."""
    found: Element = (inside or document).querySelector(selector)
    return found


def with_id(element_id: str) -> Element:
    found: Element = document.getElementById(element_id)
    return found


def every(selector: str, inside: Element | None = None) -> list[Element]:
    found = (inside or document).querySelectorAll(selector)
    return [found.item(index) for index in range(found.length)]


def data(element: Element, name: str) -> str:
    return element.getAttribute("data-" + name)


def json_data(element: Element, name: str) -> Any:
    return json.loads(data(element, name) or "null")


def listen(target: JsObject, event: str, handler: Listener, first: bool = False) -> None:
    """With `first`, the handler hears an event before anything inside the target does."""
    target.addEventListener(event, create_proxy(handler), first)


def listen_on_this_page(target: JsObject, event: str, handler: Listener, from_inside: bool = False) -> None:
    """Listen until the user leaves for another page. `from_inside` also hears children's events that do not bubble.

    An element and a Python object that hold each other are never freed, so the router must part them.
    """
    listener = create_proxy(handler)
    target.addEventListener(event, listener, from_inside)
    _page_listeners.append((target, event, listener, from_inside))


def remove_page_listeners() -> None:
    while _page_listeners:
        target, event, listener, from_inside = _page_listeners.pop()
        target.removeEventListener(event, listener, from_inside)


def after(seconds: float, callback: Callable[[], object]) -> JsObject:
    """Return the timer."""
    timer: JsObject = js.setTimeout(create_proxy(callback), int(seconds * 1000))
    return timer


def options(**settings: object) -> object:
    return to_js(settings)


def action(name: str) -> Callable[[Action], Action]:
    """Register a function for clicks on `data-action=name`. It gets the element, and may be async."""

    def register(handler: Action) -> Action:
        _actions[name] = handler
        return handler

    return register


def run_action(element: Element) -> None:
    spawn(_actions[data(element, "action")](element))


def on_ios() -> bool:
    agent = js.navigator.userAgent
    return "iPhone" in agent or "iPad" in agent or ("Macintosh" in agent and js.navigator.maxTouchPoints > 1)


def make(tag: str, text: str = "", class_name: str = "") -> Element:
    """Create an element. Its text is never read as HTML."""
    element: Element = document.createElement(tag)
    element.textContent = text
    if class_name:
        element.className = class_name
    return element


def from_template(template_id: str) -> Element:
    copy: Element = with_id(template_id).content.firstElementChild.cloneNode(True)
    return copy
