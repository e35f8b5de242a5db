"""Small helpers over the DOM, and the table of what each `data-action` button does."""

import json
from typing import Any

import js
from pyscript.ffi import create_proxy, to_js

from page.browser.tasks import spawn

document = js.document
html = document.documentElement
site = js.pitcalc
constants = json.loads(document.getElementById("constants").textContent)

_actions: dict[str, Any] = {}
_page_listeners: list[tuple[Any, str, Any, bool]] = []


def one(selector: str, inside: Any = None) -> Any:
    return (inside or document).querySelector(selector)


def every(selector: str, inside: Any = None) -> list[Any]:
    found = (inside or document).querySelectorAll(selector)
    return [found.item(index) for index in range(found.length)]


def data(element: Any, name: str) -> Any:
    return element.getAttribute("data-" + name)


def json_data(element: Any, name: str) -> Any:
    return json.loads(data(element, name) or "null")


def listen(target: Any, event: str, handler: Any) -> None:
    target.addEventListener(event, create_proxy(handler))


def listen_on_this_page(target: Any, event: str, handler: Any, from_inside: bool = False) -> None:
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


def after(seconds: float, callback: Any) -> Any:
    return js.setTimeout(create_proxy(callback), int(seconds * 1000))


def options(**settings: Any) -> Any:
    return to_js(settings)


def action(name: str) -> Any:
    """Register a function for clicks on `data-action=name`. It gets the element, and may be async."""

    def register(handler: Any) -> Any:
        _actions[name] = handler
        return handler

    return register


def run_action(element: Any) -> None:
    spawn(_actions[data(element, "action")](element))


def on_ios() -> bool:
    agent = js.navigator.userAgent
    return "iPhone" in agent or "iPad" in agent or ("Macintosh" in agent and js.navigator.maxTouchPoints > 1)


def make(tag: str, text: str = "", class_name: str = "") -> Any:
    """Create an element. Its text is never read as HTML."""
    element = document.createElement(tag)
    element.textContent = text
    if class_name:
        element.className = class_name
    return element


def from_template(template_id: str) -> Any:
    return document.getElementById(template_id).content.firstElementChild.cloneNode(True)
