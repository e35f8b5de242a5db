"""The parts that a team owns, as the searches and the order list see them."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

from pycore._parts.needs import Need, whole
from pycore._parts.part import Belt, Part, Pulley, StockKey, ToothedPart, Wheel

T = TypeVar("T", bound=ToothedPart)


class Owned(NamedTuple):
    part: Part
    quantity: int


class Stock:
    """Two stocks with the same parts are equal, so that a search can tell when it need not start again."""

    def __init__(self, owned: Iterable[Owned]) -> None:
        self._by_key: dict[StockKey, Owned] = {}
        for part, quantity in owned:
            if quantity:
                self._by_key[part.stock_key] = Owned(part, quantity + self.count(part))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Stock) and self._by_key == other._by_key

    def __hash__(self) -> int:
        return len(self._by_key)

    def count(self, part: Part) -> int:
        """Return how many the team has of just this part, from any vendor."""
        owned = self._by_key.get(part.stock_key)
        return owned.quantity if owned else 0

    def has(self, needed: Mapping[StockKey, int]) -> bool:
        """Return whether the team has at least so many of each of these parts."""
        for key, count in needed.items():
            if key not in self._by_key or self._by_key[key].quantity < count:
                return False
        return True

    def parts(self, kind: type[T], pitch: str) -> list[T]:
        """Return the team's parts of one kind, as in `stock.parts(Belt, "htd-5")`."""
        return [part for part, _ in self._by_key.values() if isinstance(part, kind) and part.pitch == pitch]

    def wheels_on(self, bore: str) -> list[Owned]:
        """Return the gears, pulleys and sprockets that fit one shaft."""
        return [each for each in self._by_key.values() if isinstance(each.part, Wheel) and each.part.bore == bore]

    def count_by_teeth(self, kind: type[ToothedPart], pitch: str) -> Counter[int]:
        """Return how many there are of each size, whatever their bore or width."""
        counts: Counter[int] = Counter()
        for part in self.parts(kind, pitch):
            counts[part.teeth] += self.count(part)
        return counts

    def belt_widths(self, pitch: str, teeth: int) -> list[float]:
        """Return the widths in millimeters that the team has of one length of belt. An unknown width is zero."""
        return sorted(belt.width_mm for belt in self.parts(Belt, pitch) if belt.teeth == teeth)

    def _stand_ins(self, wanted: Part) -> list[Part]:
        """Return what would serve as a part, the best first. A wider pulley does, and one of unknown width may."""
        if not isinstance(wanted, Pulley):
            return [wanted]
        same_size = [each for each in self.parts(Pulley, wanted.pitch) if each.teeth == wanted.teeth]
        widths = sorted(each.width_mm for each in same_size if each.bore == wanted.bore and each.width_mm)
        wide_enough = [width for width in widths if width >= wanted.width_mm]
        return [replace(wanted, width_mm=width) for width in (*wide_enough, 0)]

    def share_out(self, needs: Sequence[Need]) -> list[int]:
        """Return how many of the team's parts go to each need. What is left over counts for the last that it suits."""
        left = Counter({key: owned.quantity for key, owned in self._by_key.items()})
        stand_ins = [self._stand_ins(need.part) for need in needs]
        shares = [0] * len(needs)
        # A need with few stand-ins chooses first, so that a narrow belt does not take the only wide pulley.
        for place in sorted(range(len(needs)), key=lambda place: len(stand_ins[place])):
            for part in stand_ins[place]:
                taken = min(left[part.stock_key], whole(needs[place].quantity) - shares[place])
                shares[place] += taken
                left[part.stock_key] -= taken
        # An order list shows all that the team has, so spare parts are counted too, but only once.
        for place in reversed(range(len(needs))):
            for part in stand_ins[place]:
                shares[place] += left.pop(part.stock_key, 0)
        return shares
