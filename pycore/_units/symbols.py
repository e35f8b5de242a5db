"""Units by name, and products and quotients of them."""

import math
import re
from functools import lru_cache
from typing import NamedTuple

from pycore._errors import UnreadableError, quoted
from pycore._units.arithmetic import normalize
from pycore.physics.constants import ATMOSPHERE, GRAVITY, INCH, POUND


class Unit(NamedTuple):
    scale: float
    dimension: tuple[int, ...]  # Powers of length, mass, time, current and angle.

    def times(self, other: "Unit", power: int = 1) -> "Unit":
        dimension = tuple(a + power * b for a, b in zip(self.dimension, other.dimension, strict=True))
        return Unit(self.scale * other.scale**power, dimension)


ONE = Unit(1.0, (0, 0, 0, 0, 0))
STANDARD_GRAVITY = Unit(GRAVITY, (1, 0, -2, 0, 0))

_FOOT = 12 * INCH
_POUND_FORCE = POUND * GRAVITY
_PSI = _POUND_FORCE / INCH**2

# Input is lower-cased, so each name takes the meaning it has in a robot shop: mpa is megapascals, nm is N·m.
_NAMES_BY_DIMENSION: dict[tuple[int, ...], dict[str, float]] = {
    (0, 0, 0, 0, 0): {"% percent pct": 0.01},
    (1, 0, 0, 0, 0): {
        "m meter metre": 1,
        "cm centimeter centimetre": 1e-2,
        "mm millimeter millimetre": 1e-3,
        "um μm micron": 1e-6,
        "km": 1e3,
        'in inch inches "': INCH,
        "ft foot feet '": _FOOT,
        "yd yard": 3 * _FOOT,
        "thou mil": INCH / 1000,
        "mi mile": 5280 * _FOOT,
    },
    (3, 0, 0, 0, 0): {"l liter litre": 1e-3, "ml cc milliliter": 1e-6, "gal gallon": 231 * INCH**3, "ci": INCH**3},
    (0, 1, 0, 0, 0): {"kg kilo kilogram": 1, "g gram": 1e-3, "lb lbm pound #": POUND, "oz ounce": POUND / 16},
    (0, 0, 1, 0, 0): {"s sec second": 1, "ms msec millisecond": 1e-3, "min minute": 60, "h hr hour": 3600},
    (0, 0, -1, 0, 0): {"hz": 1},
    (0, 0, 0, 1, 0): {"a amp ampere": 1, "ma milliamp": 1e-3},
    (0, 0, 0, 0, 1): {"rad radian": 1, "deg degree °": math.pi / 180, "rev rot turn rotation revolution": math.tau},
    (0, 0, -1, 0, 1): {"rpm": math.tau / 60, "rps": math.tau},
    (1, 0, -1, 0, 0): {"fps": _FOOT, "ips": INCH, "mps": 1, "mph": 5280 * _FOOT / 3600, "kph kmh": 1 / 3.6},
    (3, 0, -1, 0, 0): {"cfm": _FOOT**3 / 60},
    (1, 1, -2, 0, 0): {"n newton": 1, "kn": 1e3, "lbf": _POUND_FORCE, "ozf": _POUND_FORCE / 16, "kgf": GRAVITY},
    (2, 1, -2, 0, 0): {"j joule": 1, "kj": 1e3},
    (2, 1, -3, 0, 0): {"w watt": 1, "kw": 1e3, "hp": 550 * _FOOT * _POUND_FORCE},
    (-1, 1, -2, 0, 0): {
        "pa pascal": 1,
        "kpa": 1e3,
        "mpa": 1e6,
        "gpa": 1e9,
        "bar": 1e5,
        "atm": ATMOSPHERE,
        "psi psig": _PSI,
        "ksi": 1e3 * _PSI,
        "msi mpsi": 1e6 * _PSI,
    },
    (2, 1, -3, -1, 0): {"v volt vdc": 1, "mv millivolt": 1e-3},
    (2, 1, -3, -2, 0): {"ohm ω": 1, "mohm mω milliohm": 1e-3},
}
_UNITS = {
    name: Unit(scale, dimension)
    for dimension, scales in _NAMES_BY_DIMENSION.items()
    for names, scale in scales.items()
    for name in names.split()
}
_FACTOR = re.compile(r"""\s*(/|per |[*.-]?)\s*(?:\(([^()]+)\)|([a-zμω]+|["'%°#]))(?:(?:\^|\*\*)(-?\d)|([234]))?""")
# A weight and a length are often run together, as in kgcm^2 or inlb.
_WEIGHT = "kgf|kg|g|lbf|lbm|lb|ozf|oz|n"
_LENGTH = "mm|cm|m|in|ft"
_RUN_TOGETHER = re.compile(rf"(?<![a-z])(?:({_WEIGHT})({_LENGTH})|(in|ft)({_WEIGHT}))s?(?![a-z])")
_POWER_WORD = re.compile(r"\b(?:(sq|square)|cu|cubic)\.? ([a-z]+)")
_PRETTY = {"*": "·", "^2": "²", "^3": "³", "^4": "⁴", "deg": "°", "ohm": "Ω"}


@lru_cache(maxsize=512)
def unit(text: str) -> Unit:
    """Read a unit such as `lbf*in`, `ft-lb`, `kg/m^3` or `V/(m/s)`. No text is the number one."""
    plain = normalize(text).rstrip(".")
    plain = _POWER_WORD.sub(lambda found: f"{found[2]}^{2 if found[1] else 3}", plain)
    plain = _RUN_TOGETHER.sub(lambda found: "*".join(filter(None, found.groups())), plain)
    result = ONE
    position = 0
    while position < len(plain):
        match = _FACTOR.match(plain, position)
        factor = match and (unit(match[2]) if match[2] else _named(match[3]))
        if not match or not factor or len(plain) > 30:
            raise UnreadableError(f"{quoted(text)} is not a known unit.")
        power = int(match[4] or match[5] or 1)
        result = result.times(factor, -power if match[1] in ("/", "per ") else power)
        position = match.end()
    return result


def _named(name: str) -> Unit | None:
    return _UNITS.get(name) or (_UNITS.get(name[:-1]) if name.endswith("s") and len(name) > 2 else None)


def pretty(name: str) -> str:
    """Return a unit's name as it is printed: `lb*in^2` becomes `lb·in²`."""
    for plain, symbol in _PRETTY.items():
        name = name.replace(plain, symbol)
    return name
