"""How much of each part a design needs."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from pycore._parts.part import Belt, Part, Pulley


class Need(NamedTuple):
    part: Part
    quantity: float = 1  # Of what is sold. A loop of chain needs only a share of its reel.
    belt_mm: float = 0  # For a belt and its pulleys: the width that the design was rated at.

    @property
    def width_mm(self) -> float:
        """Return the width of the belt that a team's own part must suit, or zero if that is not known."""
        if self.belt_mm or not isinstance(self.part, Belt | Pulley):
            return self.belt_mm
        return self.part.width_mm


def summed(needs: Iterable[Need]) -> list[Need]:
    """Return one need for each part. A pulley under two widths of belt is two needs, as other pulleys serve each."""
    totals: dict[tuple[Part, float], float] = {}
    for part, quantity, belt_mm in needs:
        totals[part, belt_mm] = totals.get((part, belt_mm), 0) + quantity
    return [Need(part, total, belt_mm) for (part, belt_mm), total in totals.items()]


def to_buy(needs: Iterable[Need]) -> dict[Part, int]:
    """Return how many of each part it takes to meet these needs."""
    totals: dict[Part, float] = {}
    for need in needs:
        totals[need.part] = totals.get(need.part, 0) + need.quantity
    return {part: whole(total) for part, total in totals.items()}


def whole(quantity: float) -> int:
    """Round up to what can be bought. The inner round keeps three thirds of a reel from becoming two reels."""
    return math.ceil(round(quantity, 9))
