"""The rows of a form's lists. On a phone each is one line that opens, and on a laptop they form a grid."""

from typing import Any

import js

from page.browser import dom
from page.designs.design import Design

_LAPTOP = "(min-width: 56rem)"  # As in the style sheets.


def _row(name: str, number: int) -> Any:
    return dom.one(f'[data-rows="{name}"]').children.item(number - 1)


class Lists:
    def __init__(self, design: Design, in_words: Any) -> None:
        self._design = design
        self._in_words = in_words
        self._is_grid: Any = None

    def build(self) -> None:
        """Give each list as many rows as the design has."""
        for name, count in self._design.row_counts.items():
            rows = dom.one(f'[data-rows="{name}"]')
            template = dom.document.getElementById("row-" + name).innerHTML
            while rows.childElementCount > count:
                rows.lastElementChild.remove()
            for number in range(rows.childElementCount + 1, count + 1):
                rows.insertAdjacentHTML("beforeend", template.replace("_N_", str(number)))
                dom.one(".row-details", rows.lastElementChild).open = bool(self._is_grid)
            dom.one(f'[data-action="add-row"][data-list="{name}"]').disabled = count >= self._design.specs[name]["most"]
        self.fit_the_screen()

    def fit_the_screen(self) -> None:
        is_grid = bool(self._design.row_counts) and js.matchMedia(_LAPTOP).matches
        if is_grid != self._is_grid and (is_grid or self._is_grid):
            for row in dom.every(".row-details"):
                row.open = is_grid
        self._is_grid = is_grid

    def open_row(self, name: str, number: int) -> None:
        dom.one(".row-details", _row(name, number)).open = True

    def close_row(self, name: str, number: int) -> None:
        dom.one(".row-details", _row(name, number)).open = self._is_grid
        dom.one(".row-more", _row(name, number)).open = False

    def swap_folds(self, name: str, number: int, other: int) -> None:
        for ours, theirs in zip(dom.every("details", _row(name, number)), dom.every("details", _row(name, other))):
            ours.open, theirs.open = theirs.open, ours.open

    def _filled_in(self, piece: str, prefix: str) -> str:
        """Return a piece such as "{count} at {speed}" with a row's values, or nothing if one is missing."""
        parts = piece.split("{")
        text = parts[0]
        for part in parts[1:]:
            column, _, after = part.partition("}")
            value = self._design.values[prefix + column]
            if value in ("", "none") or not self._design.in_use(prefix + column):
                return ""
            text += self._in_words(prefix + column, value) + after
        return text

    def _summarize(self, name: str, number: int) -> None:
        pieces = [self._filled_in(piece, f"{name}.{number}.") for piece in self._design.specs[name]["summary"]]
        row = _row(name, number)
        text = ", ".join(filter(None, pieces))
        dom.one("summary span", row).textContent = f"{number}. {text}" if text else dom.one("legend", row).textContent

    def summarize(self) -> None:
        for name, count in self._design.row_counts.items():
            for number in range(1, count + 1):
                self._summarize(name, number)

    def summarize_row_of(self, field: str) -> None:
        if "." in field:
            name, number, _ = field.split(".")
            self._summarize(name, int(number))
