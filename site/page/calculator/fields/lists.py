"""The rows of a form's lists, and their buttons. On a phone each is a line that opens. On a laptop they form a grid."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import js

from page.browser import dom, notices, router
from page.calculator.fields import row_names
from page.designs.design import Design
from pycore._declare.form_rules import MOST_ROWS

if TYPE_CHECKING:
    from page.calculator.view import CalculatorPage

_LAPTOP = "(min-width: 56rem)"  # As in the style sheets.


def _row(name: str, number: int) -> dom.Element:
    row: dom.Element = dom.one(f'[data-rows="{name}"]').children.item(number - 1)
    return row


class Lists:
    def __init__(self, design: Design, in_words: Callable[[str, str], str]) -> None:
        self._design = design
        self._in_words = in_words
        self._is_grid = False

    def build(self) -> None:
        """Give each list as many rows as the design has."""
        for name, count in self._design.row_counts.items():
            rows = dom.one(f'[data-rows="{name}"]')
            template = dom.with_id("row-" + name).innerHTML
            while rows.childElementCount > count:
                rows.lastElementChild.remove()
            for number in range(rows.childElementCount + 1, count + 1):
                rows.insertAdjacentHTML("beforeend", template.replace("_N_", str(number)))
                dom.one(".row-details", rows.lastElementChild).open = self._is_grid
            dom.one(f'[data-action="add-row"][data-list="{name}"]').disabled = count >= MOST_ROWS
        self.fit_the_screen()

    def fit_the_screen(self) -> None:
        is_grid = bool(self._design.row_counts) and js.matchMedia(_LAPTOP).matches
        if is_grid != self._is_grid:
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


# The buttons that add, move and remove rows


class _Removal:
    def __init__(self, list_name: str, number: int, row: dict[str, str], named_in: dict[str, str]) -> None:
        self.named_in = named_in  # The fields that named the row, as they were. They are numbered as if it were gone.
        self.list_name = list_name
        self.number = number
        self.row = row


_removals: list[_Removal] = []  # Those that have not been undone, the oldest first.


def _list_and_number(button: dom.Element) -> tuple[str, int]:
    return dom.data(button, "list"), int(dom.data(button, "row"))


@dom.action("add-row")
def _add(button: dom.Element) -> None:
    page: CalculatorPage = router.view()
    name = dom.data(button, "list")
    page.design.add_row(name)
    page.change({})
    page.form.lists.open_row(name, page.design.row_counts[name])
    row = dom.one(f'[data-rows="{name}"] > :last-child')
    dom.one("input, select", row).focus(dom.options(preventScroll=True))
    row.scrollIntoView(dom.options(block="center"))


@dom.action("move-row")
def _move(button: dom.Element) -> None:
    page: CalculatorPage = router.view()
    name, number = _list_and_number(button)
    step = dom.data(button, "step")
    target = number + int(step)
    if 1 <= target <= page.design.row_counts[name]:
        page.design.insert_row(name, target, page.design.remove_row(name, number))
        page.change({})
        page.form.lists.swap_folds(name, number, target)
        # The focus follows the row, so that it can be moved again.
        dom.one(f'[data-list="{name}"][data-row="{target}"][data-step="{step}"]').focus()


@dom.action("remove-row")
def _remove(button: dom.Element) -> None:
    page: CalculatorPage = router.view()
    name, number = _list_and_number(button)
    title = dom.one("legend", button.closest("fieldset")).textContent
    removed = page.design.remove_row(name, number)
    page.form.lists.close_row(name, number)
    cleared = row_names.without(page.design, name, removed)
    named_in = {field: page.design.values[field] for field in cleared}
    page.change(cleared)
    dom.one(f'[data-action="add-row"][data-list="{name}"]').focus(dom.options(preventScroll=True))

    removal = _Removal(name, number, removed, named_in)
    _removals.append(removal)
    notices.show(f"{title} was removed.", button="Undo", on_press=lambda: _undo(removal), stacks=True)


def _undo(removal: _Removal) -> None:
    """Rows that were removed later have moved this one's place, and its return moves theirs."""
    number = removal.number
    for later in _removals[_removals.index(removal) + 1 :]:
        if later.list_name != removal.list_name:
            continue
        if later.number < number:
            number -= 1
        else:
            later.number += 1
    _removals.remove(removal)
    page: CalculatorPage = router.view()
    page.design.values.update({field: text for field, text in removal.named_in.items() if field in page.design.specs})
    page.design.insert_row(removal.list_name, number, removal.row)
    page.change({})
