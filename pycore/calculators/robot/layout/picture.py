"""The side view of a layout, and the sliders that move it."""

import cmath
import math
from collections.abc import Sequence

from pycore._declare import Action, Slider
from pycore._figures.drawing import Drawing, Frame, Point, Style
from pycore._units.quantities import ACCELERATION, PREDICTED_LENGTH
from pycore.calculators.robot.layout.bounds import bounds_of
from pycore.calculators.robot.layout.fields import Design, PoseFields
from pycore.calculators.robot.layout.reading import Pose, Robot
from pycore.calculators.robot.layout.results import PoseRow, Results
from pycore.physics.constants import INCH
from pycore.physics.layout import Joint, Placed

NAME = "robot"
BUMPER = 3.25 * INCH  # Its usual thickness.

_WHEEL_RADIUS = 2 * INCH
_FRAME = (1.5 * INCH, 3.5 * INCH)  # Its bottom and its top.
_BUMPER_HEIGHTS = (1 * INCH, 6 * INCH)
_GRID = 4 * INCH  # The view grows in these steps, so that it holds still while a part moves.
_OPEN_TRAVEL = 48 * INCH  # A slider's range, for a slide whose travel is not given.
_UPRIGHT = 0.7  # The sine of a heading.
_HALF_A_LETTER = 3.4
_MOST_FAINT = 8  # Other poses.
_STYLES: dict[Joint, Style] = {Joint.FIXED: "ink", Joint.SLIDE: "third", Joint.PIVOT: "first"}
_CENTER_OF_GRAVITY = "gravity"


def _point(at: complex) -> Point:
    return at.real, at.imag


def bumper_face(v: Design) -> float:
    return bounds_of(v).half_frame + (BUMPER if v.bumper_mass else 0)


def _name_place(each: Placed, joint: Joint) -> complex:
    """A fixed part is named near its foot, which leaves room for what rides on its top."""
    return each.origin + (0.3 if joint is Joint.FIXED else 0.7) * (each.tip - each.origin)


def _name_offset(name: str, at: Placed, joint: Joint) -> Point:
    """In points. An upright part is named beside it, and any other above it."""
    if abs(math.sin(at.heading)) < _UPRIGHT:
        return 0, 15
    is_on_the_right = joint is Joint.PIVOT and at.origin.real > 0
    return (_HALF_A_LETTER * len(name) + 10) * (1 if is_on_the_right else -1), 0


def frames(robot: Robot, placed: Sequence[Placed]) -> dict[str, Frame]:
    """Return where each group of shapes is. The page moves the last drawing by these until the next is ready."""
    found = {_CENTER_OF_GRAVITY: Frame(*_point(robot.layout.center_of_gravity(placed)))}
    for place, each in enumerate(placed):
        found[f"part{place}"] = Frame(*_point(each.origin), each.heading)
        found[f"rail{place}"] = Frame(*_point(each.mount), each.heading)
        found[f"name{place}"] = Frame(*_point(_name_place(each, robot.layout.parts[place].joint)))
    return found


def _draw_base(drawing: Drawing, v: Design) -> None:
    half = bounds_of(v).half_frame
    drawing.box((-half, _FRAME[0]), (half, _FRAME[1]), "ink")
    for side in (-1, 1):
        drawing.circle((side * v.wheelbase / 2, _WHEEL_RADIUS), _WHEEL_RADIUS, "hole")
        if v.bumper_mass:
            drawing.box((side * half, _BUMPER_HEIGHTS[0]), (side * (half + BUMPER), _BUMPER_HEIGHTS[1]), "second")


def _draw_surroundings(drawing: Drawing, v: Design, points: Sequence[complex]) -> None:
    bounds = bounds_of(v)
    reach = bounds.half_frame + bounds.extension if math.isfinite(bounds.extension) else bumper_face(v)
    heights = (
        [point.imag for point in points] + [goal.height for goal in v.goals] + [v.max_height or 0, _BUMPER_HEIGHTS[1]]
    )
    left = _GRID * math.floor(min([-reach, *(point.real for point in points)]) / _GRID)
    right = _GRID * math.ceil(max([reach, *(point.real for point in points)]) / _GRID)
    top = _GRID * math.ceil(max(heights) / _GRID + 0.25)
    drawing.line([(left, 0), (right, 0)])
    drawing.cover((left, top))
    if math.isfinite(bounds.extension):
        for side in (-1, 1):
            drawing.line([(side * reach, 0), (side * reach, v.max_height or top)], "guide")
        drawing.label((reach, 0), f"Limit {v.show(Design.max_extension)}", (-10, -11))
    if v.max_height:
        drawing.line([(-reach, v.max_height), (reach, v.max_height)], "guide")
        drawing.label((-reach, v.max_height), f"Limit {v.show(Design.max_height)}", (36, 9))
    for goal in v.goals:
        drawing.line([(left, goal.height), (right, goal.height)], "fourth")
        drawing.label((left, goal.height), f"{goal.name} {goal.show(type(goal).height)}", (30, -10))


def _draw_part(drawing: Drawing, robot: Robot, place: int, at: Placed, groups: dict[str, Frame]) -> None:
    part, thickness = robot.layout.parts[place], robot.v.wheelbase / 30
    along = cmath.rect(1, at.heading)
    if part.joint is Joint.SLIDE and math.isfinite(part.most):
        with drawing.moving(f"rail{place}", groups):
            drawing.line([_point(at.mount), _point(at.mount + part.most * along)], "guide")
    with drawing.moving(f"part{place}", groups):
        start, end, side = at.origin, at.tip, 1j * thickness * along
        if part.length < thickness:  # A part with no length is a block.
            start, end = at.origin - thickness * along, at.origin + thickness * along
        drawing.shape(
            [_point(each) for each in (start + side, end + side, end - side, start - side)], _STYLES[part.joint]
        )
        if part.piece:
            drawing.circle(_point(at.tip), 2.5 * thickness, "fourth")
        if part.joint is Joint.PIVOT:
            drawing.pin(_point(at.origin))
    if part.leader is None:
        with drawing.moving(f"name{place}", groups):
            name = robot.names[place]
            drawing.label(_point(_name_place(at, part.joint)), name, _name_offset(name, at, part.joint))


def drawing_of(
    robot: Robot, every_pose: Sequence[Sequence[Placed]], shown: int, row: PoseRow, target: complex | None
) -> Drawing:
    v, placed = robot.v, every_pose[shown]
    height, tips = v.show(PREDICTED_LENGTH, row.height), v.show(ACCELERATION, row.tip_acceleration)
    described = f"The robot in {row.name}, facing right. It is {height} tall, and tips at {tips}."
    drawing = Drawing(NAME, "From the side", described, v.system, tallest=330)
    points = [point for pose in every_pose for each in pose for point in (each.origin, each.tip)]
    _draw_surroundings(drawing, v, points + ([] if target is None else [target]))
    _draw_base(drawing, v)
    for other in every_pose[:_MOST_FAINT]:
        for each, here in zip(other, placed, strict=True):
            if each != here:
                drawing.line([_point(each.origin), _point(each.tip)], "pinned")
    groups = frames(robot, placed)
    for place, at in enumerate(placed):
        _draw_part(drawing, robot, place, at, groups)
    with drawing.moving(_CENTER_OF_GRAVITY, groups):
        drawing.circle((row.cg_x, row.cg_height), v.wheelbase / 22, "second")
        drawing.pin((row.cg_x, row.cg_height))
        drawing.label((row.cg_x, row.cg_height), "CG", (17, 5))
    if target is not None:
        drawing.arrow(_point(target), -math.pi / 2, "Point")
    return drawing


def _slider(robot: Robot, pose: Pose, placed: Sequence[Placed], place: int) -> Slider:
    part, position = robot.layout.parts[place], pose.positions[place]
    is_slide = part.joint is Joint.SLIDE
    least = part.least if math.isfinite(part.least) else -math.pi
    most = part.most
    if not math.isfinite(most):
        farthest = max(each.positions[place] for each in robot.poses)
        most = _OPEN_TRAVEL * max(math.ceil(farthest / _OPEN_TRAVEL), 1) if is_slide else max(math.pi, least + math.pi)
    marker = "\0"
    before, _, after = robot.positions_text(pose.typed | {place: marker}).partition(marker)
    at = placed[place]
    grip = at.tip if part.length or is_slide else at.origin + cmath.rect(robot.v.wheelbase / 4, at.heading)
    return Slider(
        label=robot.names[place],
        field=(pose.row.prefix if pose.row else f"{Design.poses.name}.1.") + PoseFields.positions.name,
        quantity=robot.quantity_of(place),
        value=position,
        least=min(least, position),
        most=max(most, position),
        grip=_point(grip),
        pivot=None if is_slide else _point(at.origin),
        heading=at.heading,
        before=before,
        after=after,
    )


def offer_controls(robot: Robot, out: Results, placed: Sequence[Placed], shown: int) -> None:
    row = out.poses[shown]
    out.stage.views = [Action(pose.name, {Design.pose: str(number)}) for number, pose in enumerate(robot.poses, 1)]
    out.stage.view_on_show = shown
    out.stage.sliders = [_slider(robot, robot.poses[shown], placed, place) for place in robot.layout.driven]
    out.stage.frames = frames(robot, placed)
    height, reach = (robot.v.show(PREDICTED_LENGTH, each) for each in (row.height, row.extension))
    tips = robot.v.show(ACCELERATION, row.tip_acceleration)
    out.stage.caption = (
        f"It is {height} tall, reaches {reach} past the frame, and tips at {tips}. {row.problems}".strip()
    )
