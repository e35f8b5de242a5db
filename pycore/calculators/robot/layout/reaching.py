"""“Reach this point”: the joints' positions that put a part's tip there."""

import math

from pycore._declare import Action
from pycore._declare.form_rules import MOST_ROWS
from pycore._units.quantities import PREDICTED_LENGTH
from pycore.calculators.robot.layout import bounds
from pycore.calculators.robot.layout.fields import Design, PartFields, PoseFields
from pycore.calculators.robot.layout.picture import bumper_face
from pycore.calculators.robot.layout.reading import Pose, Robot, place_named
from pycore.calculators.robot.layout.results import Results
from pycore.physics.constants import INCH
from pycore.physics.layout import Joint, Positions

_REACHED = 0.02 * INCH
_TURNS = (0.5, -0.5, 1.6, -1.6, 2.8)  # Radians. A search from these finds the elbow's other side too.


def reaching_part(robot: Robot) -> int | None:
    """Unless one is named, it is the part with the most joints under it.

    Of those, one that holds a piece, or the longest.
    """
    layout = robot.layout
    named = place_named(robot.names, robot.v, Design.reach_with)

    def claim(place: int) -> tuple[bool, int, bool, float]:
        joints = sum(each in layout.driven for each in layout.carriers_of(place))
        is_for_scoring = not robot.v.parts[place].get(PartFields.lifts_robot)
        return is_for_scoring, joints, bool(layout.parts[place].piece), layout.parts[place].length

    return named if named is not None else max(range(len(layout.parts)), key=claim, default=None)


def target_of(v: Design) -> complex | None:
    return None if v.reach_height is None else complex(bumper_face(v) + v.reach_past, v.reach_height)


def _starts(robot: Robot, part: int, shown: Positions) -> list[Positions]:
    """Only the joints under the part are tried elsewhere. The rest stay as they are in the pose on show."""
    layout = robot.layout
    pivots = [each for each in layout.carriers_of(part) if layout.parts[each].joint is Joint.PIVOT]
    starts = [shown]
    for turn in _TURNS if pivots else ():
        for sign in (1, -1) if pivots[1:] else (1,):
            angles = {joint: turn * sign**number for number, joint in enumerate(pivots)}
            starts.append(tuple(angles.get(place, at) for place, at in enumerate(shown)))
    return starts


def _as_a_new_pose(robot: Robot, positions: str) -> Action | None:
    number = len(robot.v.poses) + 1
    if number > MOST_ROWS:
        return None
    taken = {pose.name.casefold() for pose in robot.poses}
    names = ["Reach", *(f"Reach {each}" for each in range(2, number + 2))]
    name = next(each for each in names if each.casefold() not in taken)
    action = Action("Add it as a new pose", {Design.pose: str(number)}, is_advice=False)
    return action.with_new_row(Design.poses, number, {PoseFields.name: name, PoseFields.positions: positions})


def report(robot: Robot, out: Results, part: int, target: complex, shown: Pose) -> None:
    v, layout, name = robot.v, robot.layout, robot.names[part]
    best: tuple[float, list[bounds.Breach], Positions] = (math.inf, [], shown.positions)
    for start in _starts(robot, part, shown.positions):
        positions, miss = layout.reaching(part, target, start)
        breaches = bounds.breaches_in(robot, Pose("", positions, {}), bounds.outline(layout.placed(positions)))
        if miss < best[0] - _REACHED or (miss < best[0] + _REACHED and len(breaches) < len(best[1])):
            best = miss, breaches, positions
        if miss < _REACHED and not breaches:
            break
    miss, breaches, positions = best

    moved = [
        each for each in layout.driven if positions[each] != shown.positions[each] or each in layout.carriers_of(part)
    ]
    found = {place: robot.written(place, positions[place]) for place in moved}
    text = robot.positions_text(found) or "no joint to move"
    out.reach_miss = miss if miss >= _REACHED else 0.0
    if miss >= _REACHED:
        out.warn(
            f"{name} falls {v.show(PREDICTED_LENGTH, miss)} short of the point. It comes nearest with {text}.",
            Design.reach_height,
            marks=Results.reach_miss,
        )
    elif breaches:
        out.warn(f"{name} reaches the point with {text}, but then {breaches[0].in_words(robot)}.", Design.reach_height)
    else:
        cells = {PoseFields.positions: robot.positions_text(shown.typed | found)}
        is_new = positions != shown.positions and abs(layout.placed(shown.positions)[part].tip - target) > _REACHED
        add = _as_a_new_pose(robot, cells[PoseFields.positions]) if is_new else None
        out.note(f"{name} reaches the point with {text}.", add)
        if is_new and shown.row:
            use = Action(f"Use this in {shown.name}", cells, shown.row, is_advice=False)
            out.note(f"These positions can also replace those of {shown.name}.", use)
