"""The parts that a team owns, and the one rule for which of them serve a design. Searches and the order list share it.

A part serves if it is the same size, whoever sold it. So does a pulley that is wider than its belt, and heavy chain
in place of plain. A bore or a width that the inventory leaves out is taken to fit, and `guesses` says so.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeVar

from pycore._catalog.records import LOOP_KINDS
from pycore._parts.needs import Need, whole
from pycore._parts.part import Belt, Chain, Part, Pulley, Sprocket, StockKey, ToothedPart, Wheel, bore_text

T = TypeVar("T", bound=ToothedPart)

NARROW_MM = 9  # The width that is assumed for a pulley or a belt whose own is not known.
SAME_WIDTH_MM = 0.3
_HAS_STAND_INS = (Pulley, Sprocket, Belt, Chain)  # Any other part is served only by its like.


class Owned(NamedTuple):
    part: Part
    quantity: int


class Guess(NamedTuple):
    """A team's part that was counted though the inventory leaves out a fact, and what to check."""

    part: Part
    text: str


def is_wide_enough(owned: Pulley, belt_mm: float) -> bool:
    return not owned.width_mm or owned.width_mm > belt_mm - SAME_WIDTH_MM


def _serves(owned: Part, need: Need) -> bool:
    wanted = need.part
    if owned.stock_key == wanted.stock_key:
        return True
    if isinstance(owned, Chain) and isinstance(wanted, Chain):
        return bool(owned.reel_length) and LOOP_KINDS[owned.pitch].runs_on == wanted.pitch
    if not (isinstance(owned, ToothedPart) and isinstance(wanted, ToothedPart)):
        return False
    if (owned.pitch, owned.teeth) != (wanted.pitch, wanted.teeth):
        return False
    if isinstance(owned, Belt) and isinstance(wanted, Belt):
        return not owned.width_mm or abs(owned.width_mm - need.width_mm) < SAME_WIDTH_MM
    if isinstance(owned, Pulley) and isinstance(wanted, Pulley):
        return owned.bore in ("", wanted.bore) and is_wide_enough(owned, need.width_mm)
    return isinstance(owned, Sprocket) and isinstance(wanted, Sprocket) and not owned.bore


def _best_first(owned: Part, need: Need) -> tuple[bool, bool, float, bool]:
    """What is known to fit comes before what may. Wide pulleys and heavy chain are kept for where they are needed."""
    lacks_bore = isinstance(owned, Pulley | Sprocket) and not owned.bore
    width_mm = owned.width_mm if isinstance(owned, Pulley | Belt) else 0
    is_another_part = owned.stock_key != need.part.stock_key
    return lacks_bore, not width_mm, width_mm, is_another_part


def _what_to_check(owned: Part, need: Need) -> list[str]:
    wanted = need.part
    checks = []
    if isinstance(owned, Pulley | Sprocket) and isinstance(wanted, Pulley | Sprocket) and not owned.bore:
        checks.append(
            f"The inventory does not give the bore of the {owned.description}. "
            f"Check that it has a {bore_text(wanted.bore)}."
        )
    how_wide = f"The inventory does not say how wide the {owned.description} is."
    if isinstance(owned, Pulley) and not owned.width_mm and need.width_mm > NARROW_MM:
        checks.append(f"{how_wide} Check that it takes a {need.width_mm:g} mm belt.")
    if isinstance(owned, Belt) and not owned.width_mm:
        checks.append(f"{how_wide} Check that it is {need.width_mm:g} mm wide.")
    return checks


class _Handout:
    """Hands a team's parts out one by one, so that as many needs are met as can be, whatever their order."""

    def __init__(self, owned: dict[StockKey, Owned], stand_ins: list[list[StockKey]]) -> None:
        self.stand_ins = stand_ins  # For each need, the parts that would serve it, the best first.
        self.left = {key: owned[key].quantity for keys in stand_ins for key in keys}
        self.given = [dict.fromkeys(keys, 0) for keys in stand_ins]

    def give_one(self, place: int, tried: set[StockKey]) -> bool:
        """Give a need one more part. If none is left, take one from a need that can make do with another."""
        untried = [key for key in self.stand_ins[place] if key not in tried]
        for key in untried:
            if self.left[key]:
                self.left[key] -= 1
                self.given[place][key] += 1
                return True
        tried.update(untried)
        for key in untried:
            for other, held in enumerate(self.given):
                if held.get(key) and self.give_one(other, tried):
                    held[key] -= 1
                    self.given[place][key] += 1
                    return True
        return False

    def meet(self, place: int, need: Need) -> bool:
        return all(self.give_one(place, set()) for _ in range(whole(need.quantity)))


class Stock:
    """Two stocks with the same parts are equal, so that a search can tell when it need not start again."""

    def __init__(self, owned: Iterable[Owned]) -> None:
        self._by_key: dict[StockKey, Owned] = {}
        self._known_stand_ins: dict[tuple[StockKey, float], list[StockKey]] = {}
        for part, quantity in owned:
            if quantity:
                earlier = self._by_key.get(part.stock_key, Owned(part, 0))
                self._by_key[part.stock_key] = Owned(part, earlier.quantity + quantity)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Stock) and self._by_key == other._by_key

    def __hash__(self) -> int:
        return len(self._by_key)

    def _stand_ins(self, need: Need) -> list[StockKey]:
        """Return the team's parts that would serve a need, the best first."""
        key = need.part.stock_key
        if not isinstance(need.part, _HAS_STAND_INS):
            return [key] if key in self._by_key else []
        question = key, need.belt_mm
        if question not in self._known_stand_ins:
            serving = [part for part, _ in self._by_key.values() if _serves(part, need)]
            serving.sort(key=lambda part: _best_first(part, need))
            self._known_stand_ins[question] = [part.stock_key for part in serving]
        return self._known_stand_ins[question]

    def _handout(self, needs: Sequence[Need]) -> _Handout:
        return _Handout(self._by_key, [self._stand_ins(need) for need in needs])

    def _handed_out(self, needs: Sequence[Need]) -> _Handout:
        handout = self._handout(needs)
        # A need with few stand-ins chooses first, so that a narrow belt does not take the only wide pulley.
        for place in sorted(range(len(needs)), key=lambda place: len(handout.stand_ins[place])):
            handout.meet(place, needs[place])
        return handout

    def count(self, part: Part) -> int:
        """Return how many of the team's parts would serve as this one."""
        return sum(self._by_key[key].quantity for key in self._stand_ins(Need(part)))

    def has(self, needs: Sequence[Need]) -> bool:
        """Return whether the team's parts meet all of these needs at once. Each is for whole parts."""
        # A search asks thousands of times, and the very parts that it names nearly always settle the answer.
        taken: dict[StockKey, float] = {}
        for part, quantity, _ in needs:
            key = part.stock_key
            taken[key] = total = taken.get(key, 0) + quantity
            owned = self._by_key.get(key)
            if owned is None or owned.quantity < total:
                return isinstance(part, _HAS_STAND_INS) and self._has_with_stand_ins(needs)
        return True

    def _has_with_stand_ins(self, needs: Sequence[Need]) -> bool:
        handout = self._handout(needs)
        return all(handout.meet(place, need) for place, need in enumerate(needs))

    def share_out(self, needs: Sequence[Need]) -> list[int]:
        """Return how many of the team's parts go to each need. What is left over counts for the last that it suits."""
        handout = self._handed_out(needs)
        shares = [sum(given.values()) for given in handout.given]
        # An order list shows all that the team has, so spare parts are counted too, but only once.
        for place in reversed(range(len(needs))):
            for key in handout.stand_ins[place]:
                shares[place] += handout.left.pop(key, 0)
        return shares

    def guesses(self, needs: Sequence[Need]) -> list[Guess]:
        """Return what is taken on trust where the team's parts go to these needs."""
        guesses = []
        for need, given in zip(needs, self._handed_out(needs).given, strict=True):
            for part in (self._by_key[key].part for key, count in given.items() if count):
                guesses += [Guess(part, text) for text in _what_to_check(part, need)]
        return list(dict.fromkeys(guesses))

    def parts(self, kind: type[T], pitch: str) -> list[T]:
        """Return the team's parts of one kind, as in `stock.parts(Belt, "htd-5")`."""
        return [part for part, _ in self._by_key.values() if isinstance(part, kind) and part.pitch == pitch]

    def wheels_on(self, bore: str) -> list[Owned]:
        """Return the gears, pulleys and sprockets that are listed with one bore."""
        return [each for each in self._by_key.values() if isinstance(each.part, Wheel) and each.part.bore == bore]

    def count_by_teeth(self, kind: type[ToothedPart], pitch: str) -> Counter[int]:
        """Return how many there are of each size, whatever their bore or width."""
        counts: Counter[int] = Counter()
        for part in self.parts(kind, pitch):
            counts[part.teeth] += self._by_key[part.stock_key].quantity
        return counts

    def belt_widths(self, pitch: str, teeth: int) -> list[float]:
        """Return the widths in millimeters that the team has of one length of belt. An unknown width is zero."""
        return sorted(belt.width_mm for belt in self.parts(Belt, pitch) if belt.teeth == teeth)
