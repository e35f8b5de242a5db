"""The buttons that change the design on show."""

from typing import Any

from page.browser import dom, notices, router
from page.designs import links
from page.designs.design import Design


@dom.action("set")
def _set(button: Any) -> None:
    router.view().change(dom.json_data(button, "sets"))
    if button.matches(".offer"):  # It is about to be hidden.
        dom.one(".picture", button.closest("figure")).focus(dom.options(preventScroll=True))
    # A tapped row is drawn below its table, which on a phone is off the screen.
    if button.closest("table") and (figure := dom.one("figure", button.closest("[data-part]"))):
        figure.scrollIntoView(dom.options(block="nearest"))


@dom.action("add-row")
def _add_row(button: Any) -> None:
    page, name = router.view(), dom.data(button, "list")
    page.design.add_row(name)
    page.change({})
    dom.one(f'[data-rows="{name}"] > :last-child').scrollIntoView(dom.options(block="nearest"))


@dom.action("remove-row")
def _remove_row(button: Any) -> None:
    page, name = router.view(), dom.data(button, "list")
    page.design.remove_row(name, int(dom.data(button, "row")))
    page.change({})
    dom.one(f'[data-action="add-row"][data-list="{name}"]').focus(dom.options(preventScroll=True))


@dom.action("go-to-field")
def _go_to_field(button: Any) -> None:
    router.view().form.focus(dom.data(button, "target"))


@dom.action("retry")
def _retry(_: Any) -> None:
    dom.html.removeAttribute("data-failed")
    router.view().recompute()


@dom.action("reset")
async def _reset(_: Any) -> None:
    design = router.view().design
    await router.go(links.address(design.name, Design(design.schema).shared_pairs()))
    notices.show("Back to the defaults.", button="Undo", on_press=lambda: router.back())
