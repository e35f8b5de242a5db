"""The parts that a team owns, as the searches and the order list see them."""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import NamedTuple, TypeVar

from pycore._parts.part import Part, StockKey, ToothedPart

T = TypeVar("T", bound=ToothedPart)


class Owned(NamedTuple):
    part: Part
    quantity: int


class Stock:
    """Two stocks with the same parts are equal, so that a search can tell when it need not start again."""

    def __init__(self, owned: Iterable[Owned]) -> None:
        self._owned = tuple(each for each in owned if each.quantity)
        self._by_key: dict[StockKey, Owned] = {each.part.stock_key: each for each in self._owned}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Stock) and self._owned == other._owned

    def __hash__(self) -> int:
        return len(self._owned)

    def count(self, part: Part) -> int:
        """Return how many the team has of a part, from any vendor."""
        owned = self._by_key.get(part.stock_key)
        return owned.quantity if owned else 0

    def has(self, needed: Mapping[StockKey, int]) -> bool:
        """Return whether the team has at least so many of each of these parts."""
        for key, count in needed.items():
            if key not in self._by_key or self._by_key[key].quantity < count:
                return False
        return True

    def like(self, part: Part) -> Part | None:
        """Return the team's own record of a part."""
        owned = self._by_key.get(part.stock_key)
        return owned.part if owned else None

    def parts(self, kind: type[T], pitch: str) -> list[T]:
        """Return the team's parts of one kind, as in `stock.parts(Belt, "htd-5")`."""
        return [part for part, _ in self._owned if isinstance(part, kind) and part.pitch == pitch]

    def count_by_teeth(self, kind: type[ToothedPart], pitch: str) -> Counter[int]:
        """Return how many there are of each size, whatever their bore or width."""
        counts: Counter[int] = Counter()
        for part in self.parts(kind, pitch):
            counts[part.teeth] += self.count(part)
        return counts
