"""Says what has moved in a robot since its page was last on show."""

import json
import math
import zlib
from collections.abc import Sequence
from typing import Any, TypedDict

from pycore._robot.links import Member
from pycore._robot.members import SavedRobot
from pycore._units.quantities import ACCELERATION, MASS, NUMBER, TIME, Quantity, System

_SAME = 0.005
_MOST_TOLD = 6


class Glance(TypedDict):
    """A robot's main figures, in SI. The device keeps the last one."""

    checks: dict[str, int]  # Of each design's own inputs, by its id.
    masses: dict[str, float]  # Of the layout's parts, by their names.
    times: dict[str, float]  # This and the next are by each design's id.
    safety_factors: dict[str, float]
    tipping: dict[str, float]  # By the pose's name.


def glance_at(robot: SavedRobot, members: Sequence[Member]) -> Glance:
    glance = Glance(checks={}, masses={}, times={}, safety_factors={}, tipping={})
    for design in robot.as_saved.designs:
        glance["checks"][design.id] = zlib.crc32(json.dumps(design.inputs, sort_keys=True).encode())
    for member in members:
        if member.review.move_time:
            glance["times"][member.design.id] = member.review.move_time
        if safety_factor := member.review.all_numbers.get("safety_factor"):
            glance["safety_factors"][member.design.id] = safety_factor
    if robot.layout and (results := robot.layout.results):
        glance["masses"] = {"Base": results.robot.layout.base_mass}
        glance["masses"] |= {row.name: row.mass for row in results.robot.v.parts}
        glance["tipping"] = {pose.pose: pose.acceleration for pose in results.tipping}
    return glance


def _moved(old: Any, new: dict[str, float]) -> list[tuple[str, float, float]]:
    """What the device kept may be damaged."""
    kept = old if isinstance(old, dict) else {}
    pairs = [(key, kept[key], value) for key, value in new.items() if isinstance(kept.get(key), float | int)]
    return [(key, was, now) for key, was, now in pairs if not math.isclose(was, now, rel_tol=_SAME)]


def _now_and_before(quantity: Quantity, was: float, now: float, system: System) -> str:
    shown = quantity.as_result(now, system)
    return f"{shown}, {'up' if now > was else 'down'} from {quantity.reported(was, system)}"


def what_moved(robot: SavedRobot, kept: object, new: Glance) -> str:
    """Return a sentence that goes from the causes to their effects, or nothing."""
    old = kept if isinstance(kept, dict) else {}
    system, names = robot.system, {design.id: design.name for design in robot.collection.designs}
    causes = [
        f"{name} {MASS.reported(was, system)} → {MASS.show(now, system)}"
        for name, was, now in _moved(old.get("masses"), new["masses"])
    ]
    checks = old["checks"] if isinstance(old.get("checks"), dict) else {}
    changed = [each for each, check in new["checks"].items() if checks and checks.get(each, check) != check]
    if causes and robot.layout:
        changed = [each for each in changed if each != robot.layout.design.id]
    causes += [f"{names[each]} was changed" for each in changed]
    if robot.layout and checks and robot.layout.design.id not in checks:
        causes.append(f"The masses now come from {robot.layout.design.name}")

    effects = [
        f"{names[each]} takes {_now_and_before(TIME, was, now, system)}"
        for each, was, now in _moved(old.get("times"), new["times"])
    ]
    effects += [
        f"{names[each]} has a safety factor of {_now_and_before(NUMBER, was, now, system)}"
        for each, was, now in _moved(old.get("safety_factors"), new["safety_factors"])
    ]
    effects = effects[:_MOST_TOLD]
    if tipping := _moved(old.get("tipping"), new["tipping"]):
        pose, was, now = min(tipping, key=lambda each: each[2])
        effects.append(f"in {pose} the robot tips at {_now_and_before(ACCELERATION, was, now, system)}")
    if not (causes and effects):
        return ""
    return f"{', '.join(causes[:_MOST_TOLD])}: {'; '.join(effects)}."
