"""The shafts that stages turn."""

from functools import cache
from typing import NamedTuple

from pycore._catalog.records import BORES
from pycore.physics.constants import INCH


class Shaft(NamedTuple):
    """Lengths are in meters."""

    bore: str  # An id from bores.toml.
    radius: float
    hole: float  # The diameter of the hole in a plate for its bearing, or for its motor.
    body: float = 0.0  # The diameter of the motor or planetary that it comes out of, if it does.

    @property
    def name(self) -> str:
        return BORES[self.bore].name


UNKNOWN_SHAFT = Shaft(bore="", radius=0, hole=0)  # Of a motor whose shaft the catalog lacks. Nothing fits it.


@cache
def shaft_of(bore: str, body_inches: float = 0, hole_inches: float = 0) -> Shaft:
    entry = BORES[bore]
    return Shaft(
        bore=bore,
        radius=entry.shaft_inches * INCH / 2,
        hole=(hole_inches or entry.hole_inches) * INCH,
        body=body_inches * INCH,
    )
