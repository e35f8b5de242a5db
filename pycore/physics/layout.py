"""A robot from the side, as parts that ride on its base and on each other.

A point is a complex number: x forward from the middle of the wheelbase, plus i times z up from the floor. All is in SI.
"""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from pycore.physics.constants import GRAVITY

Positions = tuple[float, ...]  # One for each part: a slide's travel, a pivot's angle, and zero for a fixed part.

_REACHED = 1e-5  # Meters.
_REACHING_STEPS = 60
_NUDGE = 1e-6
_DAMPING = 1e-4
_LONGEST_STEP = 0.25


class Joint(StrEnum):
    FIXED = "fixed"
    SLIDE = "slide"
    PIVOT = "pivot"


class Part(NamedTuple):
    joint: Joint
    carrier: int | None  # The place of the part that it rides on, or None for the base.
    mount: complex  # From its carrier's origin.
    angle: float
    mass: float
    center: float
    length: float
    inertia: float = 0  # About its own center.
    piece: float = 0  # The mass of a game piece at its tip.
    leader: int | None = None  # If it has one, its position is `share` times that part's.
    share: float = 1
    least: float = -math.inf
    most: float = math.inf


class Placed(NamedTuple):
    """Where one part is."""

    mount: complex
    origin: complex  # Only a slide's differs from its mount.
    heading: float
    center: complex
    tip: complex
    turn: float  # How far it turns what rides on it.


class Carried(NamedTuple):
    """What a joint moves: its own part, all that rides on that, and their game pieces."""

    mass: float
    center: complex  # From the joint.
    inertia: float  # About the joint.

    @property
    def holding_torque(self) -> float:
        return self.mass * GRAVITY * abs(self.center.real)


@dataclass(frozen=True)
class Layout:
    """No part may ride on itself, and a leader has no leader."""

    base_mass: float
    base_height: float
    parts: tuple[Part, ...]

    def carriers_of(self, place: int) -> list[int]:
        """Return a part, then what it rides on, and so on down to the base."""
        chain = [place]
        while (carrier := self.parts[chain[-1]].carrier) is not None:
            chain.append(carrier)
        return chain

    @cached_property
    def _carriers_first(self) -> list[int]:
        return sorted(range(len(self.parts)), key=lambda place: len(self.carriers_of(place)))

    @cached_property
    def riders(self) -> list[list[int]]:
        """For each part: itself, and all that rides on it."""
        found: list[list[int]] = [[] for _ in self.parts]
        for place in range(len(self.parts)):
            for carrier in self.carriers_of(place):
                found[carrier].append(place)
        return found

    @cached_property
    def driven(self) -> list[int]:
        """The joints that have positions of their own."""
        return [place for place, part in enumerate(self.parts) if part.joint is not Joint.FIXED and part.leader is None]

    @property
    def mass(self) -> float:
        """A game piece is no part of the robot's weight."""
        return self.base_mass + sum(part.mass for part in self.parts)

    @property
    def loaded_mass(self) -> float:
        return self.mass + sum(part.piece for part in self.parts)

    def placed(self, positions: Positions) -> list[Placed]:
        found: dict[int, Placed] = {}
        for place in self._carriers_first:
            part = self.parts[place]
            position = positions[place] if part.leader is None else part.share * positions[part.leader]
            mount, turn = part.mount, 0.0
            if part.carrier is not None:
                turn = found[part.carrier].turn
                mount = found[part.carrier].origin + part.mount * cmath.rect(1, turn)
            heading = turn + part.angle
            if part.joint is Joint.PIVOT:
                heading = turn = heading + position
            along = cmath.rect(1, heading)
            origin = mount + position * along if part.joint is Joint.SLIDE else mount
            found[place] = Placed(
                mount, origin, heading, origin + part.center * along, origin + part.length * along, turn
            )
        return [found[place] for place in range(len(self.parts))]

    def _masses(self, placed: Sequence[Placed], places: Sequence[int]) -> list[tuple[float, complex]]:
        own = [(self.parts[place].mass, placed[place].center) for place in places]
        return own + [(self.parts[place].piece, placed[place].tip) for place in places]

    def center_of_gravity(self, placed: Sequence[Placed]) -> complex:
        masses = [(self.base_mass, 1j * self.base_height), *self._masses(placed, range(len(self.parts)))]
        return sum((mass * point for mass, point in masses), 0j) / self.loaded_mass

    def carried(self, place: int, placed: Sequence[Placed]) -> Carried:
        """The inertia is Σ(J + m·r²), where J is each part's own about its center."""
        riders = self.riders[place]
        masses = [(mass, point - placed[place].origin) for mass, point in self._masses(placed, riders)]
        total = sum(mass for mass, _ in masses)
        center = sum((mass * offset for mass, offset in masses), 0j) / total if total else 0j
        own_inertias = sum(self.parts[each].inertia for each in riders)
        return Carried(total, center, own_inertias + sum(mass * abs(offset) ** 2 for mass, offset in masses))

    def reaching(self, place: int, target: complex, start: Positions) -> tuple[Positions, float]:
        """Return positions near `start` that bring a part's tip as near to a point as they can, and how near.

        Each step is the least motion that would close the gap if the joints were linear (damped least squares).
        """

        def gap_at(positions: Sequence[float]) -> complex:
            return target - self.placed(tuple(positions))[place].tip

        positions = [min(max(at, part.least), part.most) for at, part in zip(start, self.parts, strict=True)]
        gap, damping = gap_at(positions), _DAMPING
        for _ in range(_REACHING_STEPS):
            if abs(gap) < _REACHED:
                break
            rates = {}  # How the tip moves with each joint that is free to help.
            for joint in self.driven:
                rate = (gap - gap_at([at + _NUDGE * (each == joint) for each, at in enumerate(positions)])) / _NUDGE
                wants_more = (rate.conjugate() * gap).real > 0
                if positions[joint] != (self.parts[joint].most if wants_more else self.parts[joint].least):
                    rates[joint] = rate
            tried = list(positions)
            for joint, step in _least_steps(rates, gap * min(1, _LONGEST_STEP / abs(gap)), damping).items():
                tried[joint] = min(max(positions[joint] + step, self.parts[joint].least), self.parts[joint].most)
            if abs(new_gap := gap_at(tried)) < abs(gap):
                positions, gap, damping = tried, new_gap, max(damping / 4, _DAMPING)
            else:
                damping *= 8
        return tuple(positions), abs(gap)


def _least_steps(rates: dict[int, complex], gap: complex, damping: float) -> dict[int, float]:
    """Return Jᵀ·(J·Jᵀ + λ)⁻¹·gap, where each rate is a column of J."""
    xx = damping + sum(rate.real**2 for rate in rates.values())
    zz = damping + sum(rate.imag**2 for rate in rates.values())
    xz = sum(rate.real * rate.imag for rate in rates.values())
    pull = complex(zz * gap.real - xz * gap.imag, xx * gap.imag - xz * gap.real) / (xx * zz - xz**2)
    return {joint: (rate.conjugate() * pull).real for joint, rate in rates.items()}


def on_the_way(start: Positions, end: Positions, steps: int) -> list[Positions]:
    """Return the positions between two poses, when all joints start together and end together."""
    pairs = list(zip(start, end, strict=True))
    return [tuple(first + (last - first) * step / steps for first, last in pairs) for step in range(1, steps)]
