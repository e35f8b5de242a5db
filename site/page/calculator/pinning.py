"""The Pin button: holds on to one design, whose results then stand beside those of the next."""

from typing import Any

from page.browser import dom, router
from page.calculator import changes
from page.calculator.form import Form
from page.designs import links
from page.designs.design import Pairs


def restored() -> Pairs:
    """Return the design that is pinned in this entry of the browser's history, or no pairs."""
    return links.stored_pairs(router.state().get("pinned"))


@dom.action("pin")
def _toggle(_: Any) -> None:
    page = router.view()
    page.pinned = [] if page.pinned else page.design.shared_pairs()
    router.replace(page.address(), {"pinned": page.pinned})
    page.recompute()


def show(pinned: Pairs, form: Form) -> None:
    """Say how the pinned design differs from the one in the form."""
    notice = dom.one("#pinned")
    if not pinned and notice.hidden:
        return
    dom.one("#pin").setAttribute("aria-pressed", "true" if pinned else "false")
    notice.hidden = not pinned
    differences = changes.between(pinned, form) if pinned else []
    if differences:
        notice.textContent = "Pinned for comparison: " + "; ".join(differences)
    else:
        notice.textContent = "Pinned for comparison. Now change something."
