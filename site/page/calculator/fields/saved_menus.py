"""The menu of a field that names a saved design. The field holds an id, and the menu shows names."""

from collections.abc import Sequence
from html import escape

from page.browser import dom
from page.designs import library

_NONE = "none"


def options_for(calculators: Sequence[str]) -> str:
    """A design that is saved is offered only those of its own robot."""
    opened = library.open_design()
    by_robot: dict[str, list[str]] = {}
    for design in library.by_name(library.designs()):
        is_near = not opened or design["robot"] == opened["robot"]
        if is_near and design["calculator"] in calculators:
            option = f'<option value="{escape(design["id"])}">{escape(design["name"])}</option>'
            by_robot.setdefault(library.name_of(design["robot"]) or "No robot", []).append(option)
    groups = [f'<optgroup label="{escape(name)}">{"".join(by_robot[name])}</optgroup>' for name in sorted(by_robot)]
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
