"""Properties of cross-sections. Height lies along the force."""

import math
from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Section:
    """Lengths are in metres, so the area is in m², the torsion modulus in m³, and moments and the constant in m⁴."""

    area: float
    second_moment: float  # For bending under the force.
    weaker_second_moment: float
    torsion_constant: float
    farthest_fiber: float
    torsion_modulus: float  # Torque over the highest shear stress.


def hexagon(across_flats: float) -> Section:
    """Its second moment is the same about every axis. The torsion figures come from numerical solutions.

    A = √3/2·a², I = 5·√3/144·a⁴ and J = 0.1154·a⁴, for a in metres. Valid for a solid bar with sharp corners.

    >>> bar = hexagon(0.01)
    >>> round(bar.area * 1e6, 1), round(bar.second_moment * 1e12)  # 0.866·10² mm² and 0.0601·10⁴ mm⁴
    (86.6, 601)
    """
    a = across_flats
    second_moment = 5 * math.sqrt(3) / 144 * a**4
    return Section(math.sqrt(3) / 2 * a**2, second_moment, second_moment, 0.1154 * a**4, a / math.sqrt(3), 0.188 * a**3)


def round_tube(diameter: float, wall: float) -> Section:
    """A = π·(D² − d²)/4, I = π·(D⁴ − d⁴)/64 and J = 2·I, where d = D − 2·wall. In metres, for 0 < wall ≤ D/2.

    >>> round(round_tube(0.02, wall=0.002).second_moment * 1e12)  # π·(20⁴ − 16⁴)/64 mm⁴
    4637
    """
    area = math.pi * wall * (diameter - wall)
    second_moment = area * (diameter**2 + (diameter - 2 * wall) ** 2) / 16
    return Section(area, second_moment, second_moment, 2 * second_moment, diameter / 2, 4 * second_moment / diameter)


def circle(diameter: float) -> Section:
    return round_tube(diameter, diameter / 2)


def rectangle(width: float, height: float) -> Section:
    """A = w·h and I = w·h³/12, in metres. Torsion is by Saint-Venant's series. Valid for any proportions.

    >>> round(rectangle(width=0.01, height=0.02).second_moment * 1e12)  # 10·20³/12 mm⁴
    6667
    >>> round(rectangle(1, 1).torsion_constant, 3)  # Saint-Venant's result for a square is 0.141·a⁴.
    0.141
    """
    long, short = max(width, height), min(width, height)
    terms = [(n, min(n * math.pi * long / (2 * short), 50)) for n in range(1, 20, 2)]
    constant = (
        long * short**3 / 3 * (1 - 192 * short / (math.pi**5 * long) * sum(math.tanh(x) / n**5 for n, x in terms))
    )
    stress_arm = short * (1 - 8 / math.pi**2 * sum(1 / (n**2 * math.cosh(x)) for n, x in terms))
    return Section(
        width * height, width * height**3 / 12, long * short**3 / 12, constant, height / 2, constant / stress_arm
    )


def rectangular_tube(width: float, height: float, wall: float) -> Section:
    """I is the outer rectangle's less the inner one's. By Bredt, J = 2·t·(w − t)²·(h − t)²/(w + h − 2·t).

    Lengths are in metres. Valid for sharp corners and a wall t under half of each side; in torsion, for a thin wall.

    >>> tube = rectangular_tube(width=0.02, height=0.04, wall=0.002)
    >>> round(tube.second_moment * 1e12)  # (20·40³ − 16·36³)/12 mm⁴
    44459
    >>> round(tube.torsion_constant * 1e12)  # 2·2·18²·38²/56 mm⁴
    33418
    """

    def second_moment(across: float, along: float) -> float:
        return (across * along**3 - (across - 2 * wall) * (along - 2 * wall) ** 3) / 12

    half_perimeter = width + height - 2 * wall
    enclosed = (width - wall) * (height - wall)
    moments = second_moment(width, height), second_moment(height, width)
    constant = 2 * wall * enclosed**2 / half_perimeter
    return Section(2 * wall * half_perimeter, moments[0], min(moments), constant, height / 2, 2 * enclosed * wall)


def rounded_hexagon(across_flats: float) -> Section:
    """Return a hexagon whose corners are turned off. Sizes are in meters.

    It is at least as stiff as the circle inside it, whose figures it takes. But in twist its stress peaks at the middle
    of each flat, as a hexagon's does: for the same twist, τ = G·θ·J_hex/Z_hex. So Z = Z_hex·J_circle/J_hex.
    This is an estimate. It is 15% below the whole hexagon's, and errs on the weak side.

    >>> rounded_hexagon(0.0127).torsion_modulus < hexagon(0.0127).torsion_modulus
    True
    """
    inside, whole = circle(across_flats), hexagon(across_flats)
    modulus = whole.torsion_modulus * inside.torsion_constant / whole.torsion_constant
    return replace(inside, torsion_modulus=modulus)
