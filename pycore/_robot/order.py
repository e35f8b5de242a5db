"""A robot's order list: every part that its designs chose, less the inventory."""

from collections.abc import Sequence
from typing import NamedTuple

from pycore._catalog.records import VENDORS
from pycore._files.tables import csv_text
from pycore._parts.needs import Need, summed, whole
from pycore._parts.part import Part
from pycore._parts.stock import Stock
from pycore._robot.motor_counts import NeedOf, motor_needs
from pycore._robot.review import Review


class OrderLine(NamedTuple):
    vendor: str
    part_number: str
    description: str
    needed: int
    have: int
    to_order: int
    used_in: str
    url: str


def _remarks_on_missing_parts(reviews: Sequence[Review]) -> list[str]:
    remarks = []
    for review in reviews:
        if review.error:
            remarks.append(f"{review.name} has no parts in this list, as it has no answer.")
        elif review.lacks_parts:
            remarks.append(f"{review.name} has no parts in this list, as it chooses no stock parts.")
    return remarks


def _line(need: Need, have: int, designs: Sequence[str]) -> OrderLine:
    part = need.part
    needed = whole(need.quantity)
    return OrderLine(
        vendor=VENDORS[part.vendor].name if part.vendor else "",
        part_number=part.number,
        description=part.description,
        needed=needed,
        have=have,
        to_order=max(needed - have, 0),
        used_in="; ".join(designs),
        url=part.url,
    )


def order_list(reviews: Sequence[Review], stock: Stock) -> tuple[list[OrderLine], list[str]]:
    """Return the lines by vendor, and remarks on what was guessed or is missing."""
    counted = [review for review in reviews if review.copies]
    needs, remarks_on_motors = motor_needs(counted)
    for review in counted:
        needs += [NeedOf(review.name, Need(part, quantity * review.copies)) for part, quantity in review.needs]

    designs_using: dict[Part, list[str]] = {}
    for design, need in needs:
        designs = designs_using.setdefault(need.part, [])
        if design not in designs:
            designs.append(design)

    totals = summed(each.need for each in needs)
    owned = stock.share_out(totals)
    lines = [_line(need, have, designs_using[need.part]) for need, have in zip(totals, owned, strict=True)]
    lines.sort(key=lambda line: (not line.vendor, line.vendor.lower(), line.part_number, line.description))
    return lines, _remarks_on_missing_parts(counted) + remarks_on_motors


def order_csv(lines: Sequence[OrderLine]) -> str:
    return csv_text([OrderLine._fields, *lines])
