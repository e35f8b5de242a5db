"""The menu of a field that names a saved design. The field holds an id, and the menu shows names."""

from collections.abc import Sequence
from html import escape

from page.browser import dom
from page.designs import library

_NONE = "none"


def options_for(calculators: Sequence[str]) -> str:
    """A design that is saved is offered only those of its own robot."""
    opened = library.open_design()
    by_robot: dict[str, list[tuple[str, str]]] = {}
    for design in library.by_name(library.designs()):
        is_near = not opened or design["robot"] == opened["robot"]
        if is_near and design["calculator"] in calculators:
            robot = library.name_of(design["robot"]) or "No robot"
            by_robot.setdefault(robot, []).append((design["id"], design["name"]))
    groups = []
    for robot in sorted(by_robot):
        whose = f" ({robot})" if len(by_robot) > 1 else ""  # A closed menu does not show its groups.
        options = [f'<option value="{escape(key)}">{escape(name + whose)}</option>' for key, name in by_robot[robot]]
        groups.append(f'<optgroup label="{escape(robot)}">{"".join(options)}</optgroup>')
    return f'<option value="{_NONE}">None</option>' + "".join(groups)


def name_of(text: str) -> str:
    """A link may hold a design's name in place of its id."""
    is_an_id = text.count("-") == library.new_id().count("-")
    return library.name_of(text) or ("One that is not saved here" if is_an_id else text)


def show(menu: dom.Element, options: str, text: str) -> None:
    menu.innerHTML = options
    menu.value = text
    if menu.selectedIndex < 0:
        option = dom.make("option", name_of(text))
        option.value = text
        menu.append(option)
        menu.value = text
