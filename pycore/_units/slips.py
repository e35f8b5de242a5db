"""Slips of unit: what a number far outside its field's usual range may have meant."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from pycore._errors import UnreadableError
from pycore._units.arithmetic import leading_number, normalize
from pycore._units.quantities import Quantity
from pycore._units.values import measure

FAR = 2  # Times beyond either end of the usual range.
ABSURD = 4


class Usual(NamedTuple):
    """A range of sizes, whatever their sign. Zero is never a slip."""

    low: float
    high: float

    @classmethod
    def of(cls, text: str, quantity: Quantity) -> "Usual":
        """Read `2 to 8 in`."""
        low, high = text.split(" to ")
        unit = "" if re.search(r"[^\d./e-]", low) else leading_number(normalize(high))[1]
        return cls(*sorted([measure(f"{low} {unit}", quantity), measure(high, quantity)]))

    def holds(self, value: float, slack: float = 1) -> bool:
        return value == 0 or self.low / slack <= abs(value) * (1 + 1e-9) <= self.high * slack * (1 + 2e-9)


def has_unit(given: object) -> bool:
    with suppress(UnreadableError):
        return bool(leading_number(normalize(str(given)))[1].strip())
    return False


def _readings(given: object, quantity: Quantity) -> Iterator[tuple[str, float]]:
    with suppress(UnreadableError):
        typed = leading_number(re.sub(r"^[a-z ]+", "", normalize(str(given))))[0]
        for spelling in quantity.confused_with:
            text = spelling.format(f"{typed:.10g}")
            value = measure(text, quantity)
            yield quantity.show(value, "imperial") if quantity.has_one_unit else text, value


def likely_meaning(given: object, quantity: Quantity, usual: Usual) -> str:
    """Return the same number in a unit that makes it usual, or nothing."""
    readings = [(text, value) for text, value in _readings(given, quantity) if value]
    return next((text for slack in (1, FAR) for text, value in readings if usual.holds(value, slack)), "")
