"""Turns a layout's rows into one robot, and refuses parts or poses that do not make sense together."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from pycore._declare import Field, Inputs
from pycore._errors import UnreadableError, quoted
from pycore._units.quantities import ANGLE, LENGTH, Quantity, figures
from pycore._units.slips import has_unit
from pycore._units.values import measure
from pycore.calculators.robot.layout.fields import Design, PartFields, PoseFields
from pycore.physics.layout import Joint, Layout, Part, Positions

_BEFORE_A_NAME = re.compile(r"[,;](?=[^,;=]*=)")  # Any other comma is a decimal one.
_FARTHEST = {Joint.SLIDE: 10, Joint.PIVOT: 4 * math.pi}


class Pose(NamedTuple):
    name: str
    positions: Positions
    typed: dict[int, str]  # Each position as it was written, by its part's place.
    row: PoseFields | None = None  # A layout with no poses has one, with every joint at zero.


@dataclass(frozen=True)
class Robot:
    v: Design
    layout: Layout
    names: list[str]
    poses: list[Pose]

    def quantity_of(self, place: int) -> Quantity:
        return LENGTH if self.layout.parts[place].joint is Joint.SLIDE else ANGLE

    def written(self, place: int, position: float) -> str:
        """Return one position as a pose takes it."""
        quantity = self.quantity_of(place)
        return figures(round(quantity.convert(position, self.v.system), 2), 5) + quantity.unit(self.v.system)

    def positions_text(self, typed: dict[int, str]) -> str:
        return ", ".join(f"{self.names[place]}={typed[place]}" for place in sorted(typed))


def _key(name: str) -> str:
    return " ".join(name.split()).casefold()


def _check_names(rows: Sequence[PartFields] | Sequence[PoseFields], noun: str) -> None:
    taken = set()
    for row in rows:
        field = type(row).name
        if _key(row.name) in taken:
            raise row.refusal(field, f"Another {noun} is named {quoted(row.name)} too. Give each its own name.")
        if isinstance(row, PartFields) and re.search("[,;=]", row.name):
            raise row.refusal(field, "A part's name cannot have a comma, a semicolon or =, because a pose uses those.")
        taken.add(_key(row.name))


def _no_such_part(name: str, names: Sequence[str]) -> str:
    listed = f"The parts are {', '.join(names)}." if names else "Add that part first."
    return f"There is no part named {quoted(name.strip())}. {listed}"


def place_named(names: Sequence[str], owner: Inputs, field: Field[str | None]) -> int | None:
    """Return the place of the part that a field names, or None if it names none."""
    name, keys = owner.get(field), [_key(each) for each in names]
    if name and _key(name) in keys:
        return keys.index(_key(name))
    if name is None or (field is PartFields.on and _key(name) in ("base", "the base", "frame")):
        return None
    raise owner.refusal(field, _no_such_part(name, names))


def _part(row: PartFields, names: Sequence[str]) -> Part:
    joint = Joint(row.joint)
    least, most = 0.0, row.get(PartFields.travel) or math.inf
    if joint is Joint.PIVOT:
        least = -math.inf if row.min_angle is None else row.min_angle
        most = math.inf if row.max_angle is None else row.max_angle
        if least >= most:
            raise row.refusal(PartFields.max_angle, "The highest position must be above the lowest.")
    return Part(
        joint=joint,
        carrier=place_named(names, row, PartFields.on),
        mount=complex(row.x, row.z),
        angle=row.angle,
        mass=row.mass,
        center=row.center,
        length=row.length,
        inertia=row.inertia or 0,
        piece=row.piece,
        leader=place_named(names, row, PartFields.moves_with),
        share=1 if joint is Joint.FIXED else row.share,
        least=least,
        most=most,
    )


def _check_carriers(rows: Sequence[PartFields], parts: Sequence[Part]) -> None:
    for place, row in enumerate(rows):
        chain = [place]
        while (carrier := parts[chain[-1]].carrier) is not None and carrier not in chain:
            chain.append(carrier)
        if carrier == place:
            through = (
                "".join(f", which rides on {rows[each].name}" for each in [*chain[2:], place]) if chain[1:] else ""
            )
            first = rows[chain[1]].name if chain[1:] else "itself"
            raise row.refusal(
                PartFields.on, f"{row.name} rides on {first}{through}. Put it on another part, or on the base."
            )


def _check_leaders(rows: Sequence[PartFields], layout: Layout) -> None:
    for place, (row, part) in enumerate(zip(rows, layout.parts, strict=True)):
        if part.leader is None:
            continue
        leader, name = layout.parts[part.leader], rows[part.leader].name
        if leader.joint is not part.joint or leader.leader is not None:
            raise row.refusal(
                PartFields.moves_with, f"{row.name} can move only with another {part.joint} that has its own position."
            )
        if part.leader in layout.riders[place]:
            raise row.refusal(
                PartFields.moves_with,
                f"{name} rides on {row.name}, so it would move twice. Put both on the same part, or on the base.",
            )


def _position(name: str, text: str, joint: Joint) -> float:
    if joint is Joint.FIXED:
        raise UnreadableError(f"{name} is fixed, so it has no position. Take it out of this pose.")
    example = f"{name}=10in" if joint is Joint.SLIDE else f"{name}=30deg"
    try:
        position = measure(text, LENGTH if joint is Joint.SLIDE else ANGLE)
    except UnreadableError as error:
        raise UnreadableError(f"{name}: {error} Write it like {example}.") from None
    if position and joint is Joint.SLIDE and not has_unit(text):
        raise UnreadableError(f"Give the position of {name} its unit, like {example}.")
    if not abs(position) <= _FARTHEST[joint]:
        raise UnreadableError(f"{name} cannot move as far as {quoted(text)}.")
    return position


def _pose(row: PoseFields, layout: Layout, names: Sequence[str]) -> Pose:
    keys = [_key(name) for name in names]
    positions, typed = [0.0] * len(names), {}
    try:
        for setting in _BEFORE_A_NAME.split(row.positions.strip(",; ")) if row.positions else ():
            name, has_value, text = setting.partition("=")
            if not has_value:
                raise UnreadableError("Write each position with its part's name, like Elevator=50in, Arm=30deg.")
            if _key(name) not in keys:
                raise UnreadableError(_no_such_part(name, names))
            place = keys.index(_key(name))
            if place in typed:
                raise UnreadableError(f"{names[place]} has two positions in this pose.")
            if (leader := layout.parts[place].leader) is not None:
                raise UnreadableError(f"{names[place]} moves with {names[leader]}, so take it out of this pose.")
            positions[place] = _position(names[place], text.strip(), layout.parts[place].joint)
            typed[place] = text.strip()
    except UnreadableError as error:
        raise row.refusal(PoseFields.positions, str(error)) from None
    return Pose(row.name, tuple(positions), typed, row)


def robot_of(v: Design) -> Robot:
    _check_names(v.parts, "part")
    _check_names(v.poses, "pose")
    if v.battery_mass + v.bumper_mass > v.base_mass:
        least = v.at_least(Design.base_mass, v.battery_mass + v.bumper_mass)
        raise v.refusal(Design.base_mass, f"The base includes the battery and the bumpers, which alone weigh {least}.")
    names = [row.name for row in v.parts]
    layout = Layout(v.base_mass, v.base_height, tuple(_part(row, names) for row in v.parts))
    _check_carriers(v.parts, layout.parts)
    _check_leaders(v.parts, layout)
    poses = [_pose(row, layout, names) for row in v.poses]
    return Robot(v, layout, names, poses or [Pose("At rest", (0.0,) * len(names), {})])
