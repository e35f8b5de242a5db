"""The dialog that asks for a design's name and robot."""

from typing import Any

from page.browser import dom
from page.designs import library

_waiting: list[Any] = []


def ask(title: str, name: str, robot: str, on_named: Any, can_replace: bool = False) -> None:
    """Open the dialog. `on_named(name, robot, replace)` returns whether it worked; if not, the dialog stays."""
    _waiting[:] = [on_named]
    dom.one("#naming h2").textContent = title
    dom.one("#design-name").value, dom.one("#design-robot").value = name, robot
    dom.one("#save-copy").hidden = not can_replace
    dom.one("#robots").replaceChildren(
        *[dom.make("option", each) for each in sorted({e["robot"] for e in library.entries()})]
    )
    dom.one("#naming").showModal()
    dom.one("#design-name").select()


@dom.action("confirm-name")
def _confirm(button: Any) -> None:
    name, robot = (dom.one("#design-" + field).value.strip() for field in ("name", "robot"))
    # A robot that differs only in capitals from one that is here is that robot.
    known = [entry["robot"] for entry in library.entries()]
    if robot not in known:
        robot = ([each for each in known if each.strip().lower() == robot.lower()] + [robot])[0]
    if _waiting[0](name or "Untitled", robot, button.id != "save-copy"):
        dom.one("#naming").close()
    else:
        dom.one("#naming-error").hidden = False


@dom.action("close-dialog")
def _close(button: Any) -> None:
    dom.one("#naming-error").hidden = True
    button.closest("dialog").close()
