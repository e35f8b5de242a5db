"""Other designs beside the one in the form: the pinned one and the earlier ones, each by how it differs."""

from typing import TYPE_CHECKING

from page.browser import dom, router
from page.calculator.form import Form
from page.designs import links
from page.designs.design import Pairs

if TYPE_CHECKING:
    from page.calculator.view import CalculatorPage

_MOST_NAMED = 4


def _differences(other_pairs: Pairs, form: Form) -> list[str]:
    """Return each field of the other design that differs, as its label and its value there."""
    other = form.design.other(dict(other_pairs))
    in_use = dict(form.design.pairs())
    found = []
    for name, count in other.row_counts.items():
        if count != form.design.row_counts[name]:
            found.append(f"{form.label(name)} with {count} {'row' if count == 1 else 'rows'}")
    for name, text in other.pairs():
        is_listed = name in in_use and other.specs[name]["kind"] not in ("rows", "note", "record")
        if is_listed and not form.design.has(name, text):
            found.append(f"{form.full_label(name)} {form.in_words(name, text)}")
    return found


# The pinned design, whose results stand beside those of the next


@dom.action("pin")
def _toggle_pin(_: object) -> None:
    page: CalculatorPage = router.view()
    page.pinned = [] if page.pinned else page.design.shared_pairs()
    router.replace(page.address(), {"pinned": page.pinned})
    page.recompute()


def show_pinned(pinned: Pairs, form: Form) -> None:
    """Say how the pinned design differs from the one in the form."""
    notice = dom.one("#pinned")
    if not pinned and notice.hidden:
        return
    dom.one("#pin").setAttribute("aria-pressed", "true" if pinned else "false")
    notice.hidden = not pinned
    differences = _differences(pinned, form) if pinned else []
    if differences:
        notice.textContent = "Pinned for comparison: " + "; ".join(differences)
    else:
        notice.textContent = "Pinned for comparison. Now change something."


# Earlier designs: the way back to work that a link, an example or another tab displaced


def is_earlier_open() -> bool:
    return dom.one("#earlier").open


def show_earlier(designs: list[Pairs], form: Form) -> None:
    place = dom.one("#earlier")
    place.hidden = not designs
    if not place.open:  # Comparing them all would slow every page. Opening the fold calls this again.
        return
    items = []
    for design in designs:
        differences = _differences(design, form)
        text = "; ".join(differences[:_MOST_NAMED])
        if len(differences) > _MOST_NAMED:
            text += f"; and {len(differences) - _MOST_NAMED} more"
        item = dom.from_template("earlier-design")
        dom.one("span", item).textContent = text or "It differs only in fields that are not in use."
        dom.one("button", item).setAttribute("data-address", links.address(form.design.name, design))
        items.append(item)
    dom.one("ul", place).replaceChildren(*items)


@dom.action("open-earlier")
async def _open_earlier(button: dom.Element) -> None:
    await router.go(dom.data(button, "address"), {"own": True, "typed": True})
