"""Says what a preset did to values that were the user's own, and offers the other way."""

from typing import Any

from page.browser import notices
from page.designs.design import PresetEffect


def tell(effect: PresetEffect, page: Any) -> None:
    if effect.kept:
        labels = ", ".join(page.form.label(name) for name in effect.kept)
        text = f"What you typed was kept: {labels}."
        notices.show(text, button="Use the preset", on_press=lambda: _take_preset(page, effect.kept))
    if effect.replaced:
        labels = ", ".join(page.form.label(name) for name in effect.replaced)
        text = f"The preset changed: {labels}."
        notices.show(text, button="Undo", on_press=lambda: page.change(effect.replaced))


def _take_preset(page: Any, values: dict[str, str]) -> None:
    page.design.typed -= set(values)
    page.change(values)
