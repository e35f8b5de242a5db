"""A robot's order list: every part that its designs chose, less the inventory."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from pycore import calculators
from pycore._catalog.parts import Item, Kind
from pycore._catalog.records import VENDORS
from pycore._files.inventory import Inventory
from pycore._files.tables import csv_text
from pycore._robot.review import Review
from pycore.calculators._shared.parts import whole

_SAME_RATIO = 0.03
_VAGUE = {"left", "right", "front", "back", "rear", "upper", "lower", "top", "bottom", "main", "new", "old", "the"}
_VAGUE |= {"gearbox", "transmission", "stage", "ratio", "motor", "final", "copy"}


class OrderLine(NamedTuple):
    vendor: str
    part_number: str
    description: str
    needed: int
    have: int
    to_order: int
    used_in: str
    url: str


def _kinship(follower: Review, mechanism: Review) -> int:
    """Score the signs that a transmission was found for a mechanism with the same motor."""
    if not (follower.motor and mechanism.motor and follower.motor.item == mechanism.motor.item):
        return 0
    if follower.calculator == "drive-gearing":
        return int(mechanism.calculator == "drivetrain")
    words = [set(re.findall(r"[^\W\d]{3,}", each.name.lower())) - _VAGUE for each in (follower, mechanism)]
    handed_on = follower.told.startswith(f"From {calculators.load(mechanism.calculator).title}:")
    same_ratio = abs(follower.ratio - mechanism.ratio) <= _SAME_RATIO * mechanism.ratio
    same_ratio &= mechanism.motor.quantity % follower.motor.quantity == 0
    return 2 * same_ratio + 2 * handed_on + bool(words[0] & words[1])


def _motor_uses(reviews: Sequence[Review], remarks: list[str]) -> list[tuple[Item, float, str]]:
    """Count each mechanism's motors, and those of a transmission only beyond its mechanism's."""
    driven = [(review, review.motor) for review in reviews if review.motor]
    mechanisms = [(review, motor) for review, motor in driven if review.is_mechanism]
    uses = [(motor.item, motor.quantity * review.copies, review.name) for review, motor in mechanisms]
    firsts: dict[object, Review] = {}
    for review, motor in mechanisms:
        if (first := firsts.setdefault((motor, review.ratio), review)).calculator != review.calculator:
            remarks.append(
                f"{first.name} and {review.name} have the same motors and ratio. If they are one, give one 0 copies."
            )
    shared: Counter[tuple[int, str]] = Counter()
    for review, motor in driven:
        if not review.is_mechanism:
            count = whole(motor.quantity * review.copies)
            scores = [(_kinship(review, mechanism), n) for n, (mechanism, _) in enumerate(mechanisms)]
            for score, n in sorted(scores, reverse=True):
                taken = min(count, whole(uses[n][1]) - shared[n, review.calculator]) if score else 0
                shared[n, review.calculator] += taken
                count -= taken
                remarks += [f"{review.name} is taken to use the motors of {mechanisms[n][0].name}."] * bool(taken)
            if count == whole(motor.quantity * review.copies) and any(
                each.item == motor.item for _, each in mechanisms
            ):
                remarks.append(
                    f"{review.name} is given motors of its own. If it drives a mechanism here, name it after that."
                )
            uses.append((motor.item, count, review.name))
    return uses


def order_list(reviews: Sequence[Review], inventory: Inventory) -> tuple[list[OrderLine], list[str]]:
    """Return the lines, and what was guessed or is missing."""
    counted = [review for review in reviews if review.copies]
    remarks = [
        f"{each.name} has no parts in this list, as it {'has no answer' if each.error else 'chooses no stock parts'}."
        for each in counted
        if each.error or each.lacks_parts
    ]
    uses = [(item, count * review.copies, review.name) for review in counted for item, count in review.needs]
    needed: dict[Item, tuple[float, dict[str, None]]] = {}
    for item, count, name in _motor_uses(counted, remarks) + uses:
        total, names = needed.get(item, (0, {}))
        needed[item] = total + count, names | {name: None}
    stock: Counter[Kind] = Counter({part.item.kind: part.quantity for part in inventory.parts})
    # A belt of unknown width, or a wheel of unknown bore, is not counted as one that is needed.
    widths = {part.item.kind: part.item.width_mm for part in inventory.parts}
    waiting, lines = Counter(item.kind for item in needed), []
    for item, (total, names) in needed.items():
        waiting[item.kind] -= 1
        count = whole(total)
        have = min(stock[item.kind], count) if waiting[item.kind] else stock[item.kind]
        have = 0 if 0 < widths.get(item.kind, 0) < item.width_mm else have
        stock[item.kind] -= have
        vendor = VENDORS[item.vendor].name if item.vendor else ""
        lines.append(
            OrderLine(
                vendor, item.number, item.description, count, have, max(count - have, 0), "; ".join(names), item.url
            )
        )
    return sorted(
        lines, key=lambda line: (not line.vendor, line.vendor.lower(), line.part_number, line.description)
    ), remarks


def order_csv(lines: Sequence[OrderLine]) -> str:
    return csv_text([OrderLine._fields, *lines])
