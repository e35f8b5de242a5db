"""The game piece fields that the shot calculators share."""

import math
from collections.abc import Callable

from pycore._catalog.records import GOALS, PIECES, Goal
from pycore._declare import Choice, Fold, Follows, Inputs, Number, Option, options
from pycore._units.quantities import ANGLE, DENSITY, LENGTH, MASS, PERCENT, ROTATION
from pycore.physics.allowance import Allowance
from pycore.physics.shots.flight import Ball

_FLIGHT_STEPS = 250_000  # For one search or one table: under two seconds on a desktop.
USUAL_DISTANCES, USUAL_ANGLES = ("6 ft", "20 ft"), ("40 deg", "75 deg")  # A shot table's, at first.
USUAL_ANGLES_FROM_VERTICAL = ("15 deg", "50 deg")


def _piece_field(with_drag: bool) -> Choice:
    choices = [Option("custom", "Custom")]
    for entry in PIECES:
        fills, note = {"mass": entry.mass, "diameter": entry.diameter}, entry.credit
        if with_drag:
            fills["drag_coefficient"] = str(entry.assumed_drag)
            fills["piece_shape"] = "flat" if entry.flat else "hollow" if entry.hollow else "solid"
            note += " Its drag coefficient is an assumption."
        choices.append(Option(entry.id, entry.name, note=note, fills=fills))
    return Choice("Game piece", "fuel-2026", "", choices, keepable_as="game piece")


ANGLES_FROM = Choice(
    "Launch angles are from",
    "level",
    "A hood's angle is often measured from vertical.",
    options(level="Level", vertical="Vertical"),
)

SPIN = Number(
    "Spin", "0 rpm", "Backspin is positive. It lifts the ball.", ROTATION, "0 to 6000 rpm", least=-3200, most=3200
)


class Piece(Inputs):
    piece = _piece_field(with_drag=False)
    mass = Number("Ball mass", "0.5 lb", "", MASS, "0.02 to 2 lb", least=1e-4, most=100)
    diameter = Number("Ball diameter", "150 mm", "", LENGTH, "1.5 to 16 in", least=1e-3, most=2)

    _air = Fold("Air")
    air_density = Number(
        "Air density",
        "1.204 kg/m^3",
        "It is about 1.2 at sea level and 20 °C, and 1 in Denver.",
        DENSITY.shown_in("kg/m^3", "kg/m^3"),
        "0.9 to 1.3 kg/m^3",
        most=5,
    )


class Flying(Piece):
    piece = _piece_field(with_drag=True)
    angles_from = ANGLES_FROM

    ball_fold = Fold("Ball, spin and air")
    mass, diameter = Piece.mass, Piece.diameter
    piece_shape = Choice(
        "Shape",
        "solid",
        "A hollow ball takes more energy from a flywheel. A shooter gives a flat piece no backspin.",
        options(solid="A solid ball", hollow="A hollow ball", flat="A ring or a disc"),
        follows=Follows(piece, lambda chosen, own: "hollow" if chosen == "custom" else own),
    )
    drag_coefficient = Number(
        "Drag coefficient",
        "0.5",
        "This sets how much air slows the ball. Measure it with a drop test.",
        usual="0 to 1.2",
        least=0,
        most=10,
        decides=True,
    )
    lift_scale = Number(
        "Lift scale",
        "100%",
        "At 100%, spin lifts the ball as it lifts a baseball or a tennis ball.",
        PERCENT,
        "0 to 150%",
        least=0,
        most=3,
    )
    air_density = Piece.air_density

    _errors = Fold("Shot-to-shot errors")
    speed_error = Number(
        "Speed error",
        "2%",
        "The speed varies this much from shot to shot.",
        PERCENT,
        "0.5 to 10%",
        least=1e-4,
        most=0.5,
    )
    angle_error = Number(
        "Angle error",
        "1 deg",
        "The angle varies this much from shot to shot.",
        ANGLE,
        "0.2 to 5 deg",
        least=1e-5,
        most=0.35,
    )

    def from_level(self, angle: float) -> float:
        """Turn a typed launch angle into one above level. It also turns one back."""
        return math.pi / 2 - angle if self.angles_from == "vertical" else angle


EQUATIONS = (
    (
        "Drag acts against the ball's motion. Lift acts at a right angle to that motion.",
        r"F_D=\tfrac12\rho Av^2C_D\qquad F_L=\tfrac12\rho Av^2C_L",
    ),
    (
        "Lift grows with the spin factor s, as it does for baseballs (University of Illinois). "
        "Then it levels off, as it does for tennis balls (Štěpánek, 1988).",
        r"s=\frac{r\omega}{v}\qquad C_L=\min(1.6s,\;0.6s+0.1,\;0.33)",
    ),
)
ASSUMPTIONS = (
    "The piece is a sphere whose spin and drag coefficient stay constant. There is no wind.",
    "The listed game pieces have assumed drag coefficients. The lift formula was not measured on game pieces.",
)


def mirrored(vertical: str) -> Follows:
    return Follows(ANGLES_FROM, lambda way, own: vertical if way == "vertical" else own)


def entry_of(goal: Goal) -> str:
    """Return the shot table's choice for how a ball enters a goal."""
    return "side" if goal.from_the_side else "top"


def goal_field(fills: Callable[[Goal], dict[str, str]]) -> Choice:
    choices = [Option(goal.id, goal.name, note=goal.credit, fills=fills(goal)) for goal in GOALS]
    custom = Option("custom", "Custom")
    return Choice("Goal", "custom", "", [custom, *choices], once_changed=custom.value, keepable_as="goal")


def ball_of(v: Flying, spin: float) -> Ball:
    return Ball(v.mass, v.diameter, v.air_density, v.drag_coefficient, spin, Allowance(_FLIGHT_STEPS), v.lift_scale)


def renew_allowance(ball: Ball) -> None:
    """Give the next stage of the work its own steps, so that a slow stage cannot starve it."""
    ball.allowance.steps = _FLIGHT_STEPS


def is_flat(v: Flying) -> bool:
    return v.piece_shape == "flat"


def check_work(v: Flying, ball: Ball) -> None:
    if ball.allowance.spent:
        raise v.refusal(Flying.mass, "The air moves this ball too much to aim it. Check its mass and diameter.")
