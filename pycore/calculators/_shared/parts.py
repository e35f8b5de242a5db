"""The parts that a design has chosen, as a table. A robot's order list is made of these."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from pycore._catalog.parts import Item
from pycore._catalog.records import VENDORS
from pycore._declare import Action, Answer, Inputs, Link, Row, Table, Text, column
from pycore._errors import quoted


class Need(NamedTuple):
    item: Item
    quantity: float = 1  # Chain is a share of what it is sold in.


class PartRow(Row):
    description: str = column("Part")
    quantity: int = column("Quantity")
    vendor: str | None = column("Vendor")
    part_number: str | None = column("Part number")
    url = Link("Store")


class Parted(Answer):
    parts = Table("Parts", PartRow, lead=["quantity", "part_number"])
    needs: Sequence[Need] = ()

    def list_parts(self, needs: Iterable[Need]) -> None:
        self.needs = summed(needs)
        self.parts = [_row(*need) for need in self.needs]


def summed(needs: Iterable[Need]) -> list[Need]:
    totals: dict[Item, float] = {}
    for item, quantity in needs:
        totals[item] = totals.get(item, 0) + quantity
    return [Need(*each) for each in totals.items()]


def whole(quantity: float) -> int:
    return -int(-round(quantity, 9) // 1)


def _row(item: Item, quantity: float) -> PartRow:
    vendor = VENDORS[item.vendor].name if item.vendor else None
    row = PartRow(
        description=item.description, quantity=whole(quantity), vendor=vendor, part_number=item.number or None
    )
    row.url = item.url or None
    return row


class Selecting(Inputs):
    selected = Text(
        "Chosen row", "none", "Set by tapping a row, and kept when you save or share.", picks_row=True
    ).or_none()


def warn_of_lost_row(v: Selecting, out: Answer) -> None:
    out.warn(
        f"{quoted(v.selected)} is not among these options, so the first is chosen.",
        fix=Action("Keep the first", {Selecting.selected: "none"}),
    )


def _plain(name: str) -> str:
    return name.replace(" ", "").replace("×", "x").replace(",", "/")


def chosen_index(v: Selecting, out: Answer, names: Iterable[str]) -> int:
    """Return the place of the row that is selected, or else of the first."""
    wanted = _plain(v.selected or "")
    found = next((n for n, name in enumerate(names) if _plain(name) == wanted), None) if wanted else 0
    if found is None:
        warn_of_lost_row(v, out)
    return found or 0
