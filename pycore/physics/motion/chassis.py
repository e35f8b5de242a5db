"""How a whole robot tips and turns. Lengths are in meters."""

import math
from enum import StrEnum

from pycore.physics.constants import GRAVITY

SAFE_SHARE = 0.8  # Of the acceleration that tips it. The rest allows for sway and for bumps in the carpet.


class Steering(StrEnum):
    TANK = "tank"
    SWERVE = "swerve"
    MECANUM = "mecanum"


def tipping_base(wheelbase: float, track_width: float, offset: float = 0) -> float:
    """Return twice the least distance from the center of gravity to a line of wheels, or zero if it is outside them.

    `offset` is how far that center is ahead of the middle of the wheelbase, or behind it.

    >>> tipping_base(wheelbase=0.75, track_width=0.6, offset=-0.125)
    0.5
    """
    return max(min(wheelbase - 2 * abs(offset), track_width), 0)


def tip_acceleration(base: float, height: float) -> float:
    """Return the acceleration that lifts one pair of wheels: a = g·base/(2·h), in m/s².

    `base` is the distance between the wheels along the acceleration, and h the height of the center of gravity.
    Valid for a rigid robot on a level floor.

    >>> round(tip_acceleration(base=0.6, height=0.3), 5)  # At 1 g, the weight and the push point at the wheel.
    9.80665
    """
    return GRAVITY * base / (2 * height)


def raised_height(height: float, mass: float, raised_mass: float, rise: float) -> float:
    """Return the height of the center of gravity once a part of the mass has risen: h + m·Δ/M.

    >>> raised_height(height=0.25, mass=60, raised_mass=10, rise=1.5)
    0.5
    """
    return height + raised_mass * rise / mass


def turning_radius(steering: Steering, wheelbase: float, track_width: float) -> float:
    """Return a wheel's speed over the robot's rate of turn, when it turns on the spot.

    That is √(L² + W²)/2 on swerve, (L + W)/2 on mecanum and W/2 on a tank drive, whose scrub is left out.

    >>> turning_radius(Steering.SWERVE, wheelbase=0.6, track_width=0.8)
    0.5
    """
    if steering is Steering.SWERVE:
        return math.hypot(wheelbase, track_width) / 2
    if steering is Steering.MECANUM:
        return (wheelbase + track_width) / 2
    return track_width / 2


def slab_inertia(mass: float, length: float, width: float) -> float:
    """Return J = m·(a² + b²)/12, in kg·m², for a mass that is spread evenly over a rectangle.

    >>> round(slab_inertia(60, length=0.8, width=0.6), 6)
    5.0
    """
    return mass * (length**2 + width**2) / 12
