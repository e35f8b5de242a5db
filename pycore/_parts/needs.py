"""How much of each part a design needs."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from pycore._parts.part import Part


class Need(NamedTuple):
    part: Part
    quantity: float = 1  # Of what is sold. A loop of chain needs only a share of its reel.


def summed(needs: Iterable[Need]) -> list[Need]:
    """Return one need for each part."""
    totals: dict[Part, float] = {}
    for part, quantity in needs:
        totals[part] = totals.get(part, 0) + quantity
    return [Need(part, total) for part, total in totals.items()]


def whole(quantity: float) -> int:
    """Round up to what can be bought. The inner round keeps three thirds of a reel from becoming two reels."""
    return math.ceil(round(quantity, 9))
