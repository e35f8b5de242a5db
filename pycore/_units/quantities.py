"""What each kind of number is measured in, and how it is printed in either system."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal

from pycore._units.symbols import pretty, unit
from pycore.physics.constants import INCH

System = Literal["imperial", "metric"]
SYSTEMS: tuple[System, ...] = ("imperial", "metric")
Rounding = Callable[[float], float]

_PER_INCH = ("dp", "tpi")
_PLACES = {"in": 3, "mm": 2}


@dataclass(frozen=True)
class Quantity:
    """A kind of number. Inputs must lie between `smallest` and `largest` in size, which keeps all results finite."""

    noun: str
    imperial: str
    metric: str
    smallest: float = 1e-6
    largest: float = 1e6
    digits: int = 4
    is_cut: bool = False  # A dimension to make or a value to set, and not a prediction.
    per_inch: str = ""  # A unit that counts per inch, such as dp, is the inverse of a length.
    bare: str = ""  # The unit of a plain number in a link or a command, if that is not the imperial one.
    confused_with: tuple[str, ...] = ()  # What a slip of unit may have meant, likeliest first. {} is the number.

    @property
    def has_one_unit(self) -> bool:
        """Whether it is shown one way in both systems, so that what was meant is clearest in that unit too."""
        return self.imperial == self.metric and self.imperial in ("%", "mohm")

    @property
    def bare_unit(self) -> str:
        return self.bare or self.imperial

    def shown_in(self, imperial: str, metric: str) -> "Quantity":
        return replace(self, imperial=imperial, metric=metric)

    def unit(self, system: System) -> str:
        return self.imperial if system == "imperial" else self.metric

    def label(self, system: System) -> str:
        return pretty(self.unit(system))

    def scale(self, system: System) -> float:
        return unit(self.unit(system)).scale

    def convert(self, value: float, system: System) -> float:
        """Return an SI value in the system's unit."""
        return INCH / value if self.unit(system) in _PER_INCH else value / self.scale(system)

    def show(self, value: float, system: System, rounding: Rounding = round) -> str:
        """Return an SI value as rounded text with its unit."""
        return self.with_unit(figures(self.convert(value, system), self.digits, rounding), system)

    def reported(self, value: float, system: System) -> str:
        """Return a result's number: a prediction to three figures, a dimension to 0.001 in or 0.01 mm."""
        number = self.convert(value, system)
        unit_name = self.unit(system)
        if self.is_cut and unit_name in _PLACES and abs(number) >= 10 ** (1 - _PLACES[unit_name]):
            text = f"{number:.{_PLACES[unit_name]}f}"
            return text if unit_name == "in" else text.rstrip("0").rstrip(".")
        is_setting = isinstance(self, _Ratio) or (self.is_cut and unit_name not in _PLACES)
        return figures(number) if is_setting else predicted(number)

    def places(self, system: System) -> int | None:
        """Return the decimal places of a dimension to cut."""
        return _PLACES.get(self.unit(system)) if self.is_cut else None

    def nominal(self, value: float, system: System) -> str:
        """Return a part's size in the unit that it is round in: an 8 mm screw is 8 mm in either system."""
        for each in (system, *SYSTEMS):
            if math.isclose(number := self.convert(value, each), round(number, 4 if each == "imperial" else 2)):
                return self.show(value, each)
        return self.as_result(value, system)

    def as_result(self, value: float, system: System) -> str:
        """Return a computed value with its unit, to no more digits than it deserves."""
        return self.with_unit(self.reported(value, system), system)

    def limit(self, value: float, system: System, rounding: Rounding) -> str:
        """Return a bound, rounded to its safe side. One that is predicted gets three figures."""
        digits = self.digits if self.is_cut or isinstance(self, _Ratio) else 3
        return self.with_unit(figures(self.convert(value, system), digits, rounding), system)

    def with_unit(self, number: str, system: System) -> str:
        label = self.label(system)
        return number + ("" if label in "°%:1" else " ") + label

    def stored(self, value: float) -> str:
        """Return text for a saved design's field. It is the same in either system, so that a switch changes nothing."""
        return f"{figures(self.convert(value, 'imperial'), 6)} {self.imperial}".strip()

    def write(self, value: float, system: System) -> str:
        """Return an SI value as text that reads back the same to twelve digits."""
        return f"{self.convert(value, system):.12g}{self.unit(system)}"


@dataclass(frozen=True)
class _Ratio(Quantity):
    def label(self, system: System) -> str:
        return ":1"


def figures(value: float, digits: int = 4, rounding: Rounding = round) -> str:
    """Return a number to so many significant digits, with no trailing zeros and whole digits all kept."""
    if value == 0:
        return "0"
    magnitude = math.floor(math.log10(abs(value)))
    if magnitude < -30:
        return "0"
    if not -6 <= magnitude < 9:
        return f"{rounding(value / 10.0 ** (magnitude - digits + 1)) / 10 ** (digits - 1):g}e{magnitude}"
    places = max(digits - 1 - magnitude, 0)
    # The inner round drops float noise, which would otherwise push 4.0 up to 4.001.
    text = f"{rounding(round(value * 10**places, 7)) / 10**places:.{places}f}"
    return text.rstrip("0").rstrip(".") if places else text


def predicted(number: float) -> str:
    """Return three figures, even of a whole number."""
    return figures(float(f"{number:.3g}"), 3)


def _units(names: str) -> tuple[str, ...]:
    return tuple(f"{{}} {name}" for name in names.split())


_LENGTHS = _units("mm in m cm ft thou")

NUMBER = Quantity("a plain number", "", "")
RATIO = _Ratio("a ratio", "", "", 1e-4, 1e6)
PERCENT = Quantity("a percentage", "%", "%", 1e-9, 100, confused_with=("{}%", "{}*100%"))
LENGTH = Quantity("a length", "in", "mm", 1e-6, 1e3, digits=5, is_cut=True, confused_with=_LENGTHS)
PREDICTED_LENGTH = replace(LENGTH, is_cut=False)
DISTANCE = Quantity("a length", "ft", "m", 1e-6, 1e4, confused_with=_units("m ft in cm mm"))
TOOTH_SIZE = Quantity(
    "a diametral pitch or a module", "dp", "mm", 1e-5, 0.1, per_inch="dp", confused_with=("module {}", "{} dp")
)
THREAD_PITCH = replace(LENGTH, largest=0.1, per_inch="tpi", confused_with=_units("mm tpi in"))
AREA = Quantity("an area", "in^2", "mm^2", 1e-12, 1e2, confused_with=_units("mm^2 in^2 cm^2 m^2"))
SECOND_MOMENT = Quantity(
    "a length to the fourth power", "in^4", "mm^4", 1e-24, 1e2, confused_with=_units("mm^4 in^4 cm^4 m^4")
)
VOLUME = Quantity("a volume", "in^3", "ml", 1e-9, 1e2, confused_with=_units("ml in^3 L"))
MASS = Quantity("a mass", "lb", "kg", 1e-6, 1e5, confused_with=_units("g kg lb oz"))
DENSITY = Quantity("a density", "lb/in^3", "kg/m^3", 1e-4, 1e5, confused_with=_units("kg/m^3 g/cm^3 lb/in^3 lb/ft^3"))
INERTIA = Quantity(
    "a moment of inertia",
    "lb*in^2",
    "kg*m^2",
    1e-12,
    1e5,
    confused_with=_units("kg*m^2 lb*in^2 kg*cm^2 kg*mm^2 g*cm^2"),
)
TIME = Quantity("a time", "s", "s", 1e-6, 3600, confused_with=_units("ms s min"))
ANGLE = Quantity("an angle", "deg", "deg", 1e-9, 4 * math.pi, confused_with=_units("rad deg"))
SPEED = Quantity("a speed", "ft/s", "m/s", 1e-6, 1e3, confused_with=_units("in/s m/s ft/s mm/s"))
ROTATION = Quantity("a rotary speed", "rpm", "rpm", 1e-6, 1e5, confused_with=_units("rpm rps rad/s"))
SET_ROTATION = replace(ROTATION, is_cut=True)
FORCE = Quantity("a force", "lbf", "N", 1e-6, 1e8, confused_with=_units("N lbf kN g"))
TORQUE = Quantity("a torque", "lbf*in", "N*m", 1e-6, 1e7, confused_with=_units("oz*in N*m lbf*in kg*cm N*mm"))
MOTOR_TORQUE = replace(TORQUE, bare="N*m")
DATASHEET_TORQUE = TORQUE.shown_in("N*m", "N*m")  # Only for a figure that is copied from a motor's data sheet.
POWER = Quantity("a power", "W", "W")
ENERGY = Quantity("an energy", "J", "J")
PRESSURE = Quantity("a pressure", "psi", "kPa", 1, 1e8, confused_with=_units("kPa bar psi"))
STRESS = Quantity("a stress", "ksi", "MPa", 1e3, 1e11, confused_with=_units("MPa psi ksi Pa"))
MODULUS = Quantity("a modulus", "ksi", "GPa", 1e5, 2e12, confused_with=_units("GPa MPa ksi psi Msi"))
VOLTAGE = Quantity("a voltage", "V", "V", 1e-3, 1e3, confused_with=_units("mV V"))
CURRENT = Quantity("a current", "A", "A", 1e-4, 1e4, confused_with=_units("mA A"))
RESISTANCE = Quantity("a resistance", "mohm", "mohm", 1e-9, 10, confused_with=_units("ohm mohm"))
CHARGE = Quantity("a charge", "A*h", "A*h")
RAMP = Quantity("a voltage ramp", "V/s", "V/s", 1e-2, 1e6)
ACCELERATION = Quantity("an acceleration", "ft/s^2", "m/s^2")
SPRING_RATE = Quantity("a spring rate", "lbf/in", "N/mm", 1e-3, 1e9, confused_with=_units("N/m N/mm lbf/in"))
