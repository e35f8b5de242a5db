"""The dialog that asks for a design's name, robot and note, or for a name alone."""

from typing import TYPE_CHECKING, Any

from page.browser import dom
from page.designs import library
from pycore._store.records import ROBOT, DesignRecord, Record

if TYPE_CHECKING:
    from collections.abc import Callable


class Naming:
    """What the user has said of a design."""

    def __init__(self, name: str, robot: Record | None, note: str, is_copy: bool = False) -> None:
        self.name = name
        self.robot = robot  # It may be new, so it is stored with the design.
        self.robot_id = robot["id"] if robot else ""
        self.note = note
        self.is_copy = is_copy  # It is to be a new design, even if it has the name of a saved one.
        self.replaces: DesignRecord | None = None  # A namesake that the user chose to replace.

    def new_robots(self) -> list[Record]:
        return [self.robot] if self.robot and not library.get(self.robot_id) else []


def as_it_is(design: DesignRecord) -> Naming:
    return Naming(design["name"], library.get(design["robot"]), design.get("note", ""))


class _Question:
    """What the open dialog is for. `on_named` returns whether it worked. If it did not, the dialog stays."""

    on_named: Callable[[Naming], bool]
    own_id = ""
    can_replace = False


_asked = _Question()


def _open(title: str, first: Naming, is_design: bool, button: str, hint: str = "") -> None:
    dom.one("#naming h2").textContent = title
    dom.one("#design-name").value = first.name
    dom.one("#design-robot").value = first.robot["name"] if first.robot else ""
    dom.one("#design-note").value = first.note
    for control in ("#design-robot", "#design-note"):
        dom.one(control).parentElement.hidden = not is_design
    dom.one("#naming-hint").textContent = hint
    dom.one("#naming-hint").hidden = dom.one("#save-copy").hidden = not hint
    dom.one("#save-design").textContent = button
    dom.one("#naming-taken").hidden = dom.one("#naming-error").hidden = True
    robots = library.robots() if is_design else []
    dom.one("#robots").replaceChildren(*[dom.make("option", robot["name"]) for robot in robots])
    dom.one("#naming").showModal()
    dom.one("#design-name").select()


def ask_to_save(first: Naming, opened: DesignRecord | None, on_named: Callable[[Naming], bool], is_older: bool) -> None:
    _asked.on_named = on_named
    _asked.own_id = opened["id"] if opened else ""
    _asked.can_replace = True
    hint = f"Another name or robot makes a new design, and leaves “{opened['name']}” as it is." if opened else ""
    if is_older:
        hint = "This is an older version. Saving it replaces the newer one, with every change made since. " + hint
    _open("Save this older version" if is_older else "Save this design", first, True, "Save design", hint)


def ask_to_rename(design: DesignRecord, on_named: Callable[[Naming], bool], is_for_note: bool) -> None:
    _asked.on_named = on_named
    _asked.can_replace = False
    title = "Write a note on this design" if is_for_note else "Rename or move this design"
    _open(title, as_it_is(design), True, "Save design")
    if is_for_note:
        dom.one("#design-note").focus()


def ask_for_name(title: str, name: str, button: str, on_named: Callable[[str], bool]) -> None:
    _asked.on_named = lambda named: on_named(named.name)
    _asked.can_replace = False
    _open(title, Naming(name, None, ""), False, button)


def _typed_robot() -> Record | None:
    name = str(dom.one("#design-robot").value.strip())
    if not name:
        return None
    return library.robot_named(name) or {"id": library.new_id(), "kind": ROBOT, "name": name}


@dom.action("confirm-name")
def _confirm(button: Any) -> None:
    name = dom.one("#design-name").value.strip() or "Untitled"
    is_copy = button.id in ("save-copy", "keep-both")
    named = Naming(name, _typed_robot(), dom.one("#design-note").value.strip(), is_copy)
    if _asked.can_replace and not is_copy:
        namesakes = [each for each in library.of_robot(named.robot_id) if each["name"] == name]
        if namesakes and namesakes[0]["id"] != _asked.own_id:
            if button.id != "replace-namesake":
                dom.one("#naming-taken span").textContent = f"This robot has a design named “{name}” already."
                dom.one("#naming-taken").hidden = False
                dom.one("#keep-both").focus()
                return
            named.replaces = namesakes[0]
    if _asked.on_named(named):
        dom.one("#naming").close()
    else:
        dom.one("#naming-error").hidden = False


@dom.action("close-dialog")
def _close(button: Any) -> None:
    button.closest("dialog").close()
