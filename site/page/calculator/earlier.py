"""The list of a calculator's earlier designs: the way back to work that a link, an example or another tab displaced."""

from typing import Any

from page.browser import dom, router
from page.calculator import changes
from page.calculator.form import Form
from page.designs import links
from page.designs.design import Pairs

_MOST_NAMED = 4


def is_open() -> bool:
    return bool(dom.one("#earlier").open)


def show(designs: list[Pairs], form: Form) -> None:
    place = dom.one("#earlier")
    place.hidden = not designs
    if not place.open:  # Comparing them all would slow every page. Opening the fold calls this again.
        return
    items = []
    for design in designs:
        differences = changes.between(design, form)
        text = "; ".join(differences[:_MOST_NAMED])
        if len(differences) > _MOST_NAMED:
            text += f"; and {len(differences) - _MOST_NAMED} more"
        item = dom.from_template("earlier-design")
        dom.one("span", item).textContent = text or "It differs only in fields that are not in use."
        dom.one("button", item).setAttribute("data-address", links.address(form.design.name, design))
        items.append(item)
    dom.one("ul", place).replaceChildren(*items)


@dom.action("open-earlier")
async def _open(button: Any) -> None:
    await router.go(dom.data(button, "address"), {"own": True, "typed": True})
