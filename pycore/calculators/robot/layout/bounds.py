"""Whether a robot stays inside its limits and above the floor: in a pose, and on the way to another."""

import math
from collections.abc import Sequence
from enum import Enum, auto
from functools import lru_cache
from itertools import combinations, pairwise
from typing import NamedTuple

from pycore._units.quantities import PREDICTED_LENGTH
from pycore.calculators.robot.layout.fields import Design
from pycore.calculators.robot.layout.reading import Pose, Robot
from pycore.physics.constants import INCH
from pycore.physics.layout import Layout, Placed, Positions, on_the_way

_JUST_OVER = 0.01 * INCH  # Less than this is rounding.
_STEPS = 30  # On the way between two poses.
_FEW_POSES = 8  # With more, only the ways to the first pose and to the next are checked.


class Limit(Enum):
    FLOOR = auto()
    HEIGHT = auto()
    EXTENSION = auto()
    LENGTH = auto()
    BOTH_SIDES = auto()
    START_HEIGHT = auto()
    START_FRAME = auto()


_WORDS = {
    Limit.FLOOR: "goes {} through the floor",
    Limit.HEIGHT: "is {} over the height limit",
    Limit.EXTENSION: "reaches {} past the limit on extension",
    Limit.LENGTH: "makes the robot {} too long",
    Limit.BOTH_SIDES: "reaches {} past a second side of the frame",
    Limit.START_HEIGHT: "is {} too tall for the start",
    Limit.START_FRAME: "is {} outside the frame at the start",
}


class Bounds(NamedTuple):
    half_frame: float
    height: float
    extension: float
    length: float


class Breach(NamedTuple):
    limit: Limit
    amount: float
    part: int

    def in_words(self, robot: Robot) -> str:
        return f"{robot.names[self.part]} {_WORDS[self.limit].format(robot.v.show(PREDICTED_LENGTH, self.amount))}"


class _Edge(NamedTuple):
    at: float
    part: int


class Outline(NamedTuple):
    """The farthest points of a robot's parts. Each edge is measured outward, so the bottom's is below the floor."""

    front: _Edge
    back: _Edge
    top: _Edge
    bottom: _Edge


def outline(placed: Sequence[Placed]) -> Outline:
    points = [(point, place) for place, each in enumerate(placed) for point in (each.origin, each.tip)] or [(0j, 0)]
    return Outline(
        front=_Edge(*max((point.real, place) for point, place in points)),
        back=_Edge(*max((-point.real, place) for point, place in points)),
        top=_Edge(*max((point.imag, place) for point, place in points)),
        bottom=_Edge(*max((-point.imag, place) for point, place in points)),
    )


def bounds_of(v: Design) -> Bounds:
    limits = (math.inf if each is None else each for each in (v.max_height, v.max_extension, v.max_length))
    return Bounds(v.wheelbase / 2 + v.overhang, *limits)


def _breaches(edges: Outline, bounds: Bounds) -> list[Breach]:
    farthest, half = max(edges.front, edges.back), bounds.half_frame
    length = max(edges.front.at, half) + max(edges.back.at, half)
    possible = [
        Breach(Limit.FLOOR, *edges.bottom),
        Breach(Limit.HEIGHT, edges.top.at - bounds.height, edges.top.part),
        Breach(Limit.EXTENSION, farthest.at - half - bounds.extension, farthest.part),
        Breach(Limit.LENGTH, length - max(bounds.length, 2 * half), farthest.part),
    ]
    return [each for each in possible if each.amount > _JUST_OVER]


def breaches_in(robot: Robot, pose: Pose, edges: Outline) -> list[Breach]:
    v, bounds = robot.v, bounds_of(robot.v)
    nearer, farther = sorted([edges.front, edges.back])
    possible = _breaches(edges, bounds)
    if v.one_side:
        possible.append(Breach(Limit.BOTH_SIDES, nearer.at - bounds.half_frame, nearer.part))
    if pose.row and pose.row.at_start:
        possible.append(Breach(Limit.START_FRAME, farther.at - bounds.half_frame, farther.part))
        if v.start_height is not None:
            possible.append(Breach(Limit.START_HEIGHT, edges.top.at - v.start_height, edges.top.part))
    return [each for each in possible if each.amount > _JUST_OVER]


@lru_cache(maxsize=512)  # A slider changes only the ways to one pose.
def _worst_on_the_way(layout: Layout, bounds: Bounds, start: Positions, end: Positions) -> Breach | None:
    found = [each for at in on_the_way(start, end, _STEPS) for each in _breaches(outline(layout.placed(at)), bounds)]
    return max(found, key=lambda breach: breach.amount, default=None)


class Way(NamedTuple):
    """A move between two sound poses that breaks a limit when all joints move at once."""

    start: Pose
    end: Pose
    breach: Breach
    advice: str  # A way that is clear, or nothing if none was found.


def _advice(robot: Robot, start: Pose, end: Pose, others: Sequence[Pose]) -> str:
    def is_clear(*stops: Positions) -> bool:
        is_outside = any(_breaches(outline(robot.layout.placed(stop)), bounds) for stop in stops[1:-1])
        return not (is_outside or any(_worst_on_the_way(robot.layout, bounds, *leg) for leg in pairwise(stops)))

    bounds = bounds_of(robot.v)
    for joint in robot.layout.driven:
        for one, other, when, back in ((start, end, "first", "last"), (end, start, "last", "first")):
            halfway = tuple(other.positions[joint] if place == joint else at for place, at in enumerate(one.positions))
            if halfway not in (start.positions, end.positions) and is_clear(start.positions, halfway, end.positions):
                return (
                    f"Have your code move {robot.names[joint]} {when} on the way to {end.name}, and {back} on the way "
                    "back."
                )
    for other in others[:_FEW_POSES]:
        if is_clear(start.positions, other.positions, end.positions):
            return f"Have your code go by way of {other.name}."
    return ""


def moves_between(poses: Sequence[Pose]) -> list[tuple[Pose, Pose]]:
    if len(poses) > _FEW_POSES:
        return [*((poses[0], each) for each in poses[2:]), *pairwise(poses)]
    return list(combinations(poses, 2))


def blocked_ways(robot: Robot, sound: Sequence[Pose]) -> list[Way]:
    ways = []
    for start, end in moves_between(sound):
        if breach := _worst_on_the_way(robot.layout, bounds_of(robot.v), start.positions, end.positions):
            others = [each for each in sound if each is not start and each is not end]
            ways.append(Way(start, end, breach, _advice(robot, start, end, others)))
    return ways
