"""The cross-section fields that beams and columns share, and the section's drawing."""

import math

from pycore._catalog.records import SHAPES
from pycore._declare import Choice, Inputs, Number, Option, options
from pycore._figures.drawing import Drawing, polar
from pycore._units.quantities import AREA, LENGTH, SECOND_MOMENT
from pycore.physics import sections
from pycore.physics.sections import Section

_KINDS = {"hex": "Hex", "round": "Round", "round-tube": "Round tube", "rectangle": "Rectangle"}
_KINDS |= {"rectangular-tube": "Rectangular tube", "custom": "Custom"}

_SHAPES = [
    Option("none", "None"),
    *(Option(entry.id, entry.name, note=entry.credit, fills=entry.fields) for entry in SHAPES),
]


class Shaped(Inputs):
    shape = Choice("Common size", "none", "", _SHAPES, once_changed="none")
    section = Choice("Cross-section", "rectangular-tube", "", options(**_KINDS))
    _flat, _round = section.is_("rectangle", "rectangular-tube"), section.is_("round", "round-tube")
    width = Number(
        "Outside width",
        "1 in",
        "For a hex, this is across its flats.",
        LENGTH,
        "0.15 to 4 in",
        when=section.is_("hex", "rectangle", "rectangular-tube"),
        most=10,
    )
    height = Number(
        "Outside height",
        "2 in",
        "On a beam, this is the side parallel to the force.",
        LENGTH,
        "0.06 to 4 in",
        when=_flat,
        most=10,
    )
    diameter = Number("Outside diameter", "1 in", "", LENGTH, "0.12 to 3 in", when=_round, most=10)
    wall = Number(
        "Wall",
        "1/16 in",
        "Give the thickness of the tube wall.",
        LENGTH,
        "0.03 to 0.25 in",
        when=section.is_("round-tube", "rectangular-tube"),
    )
    area = Number("Cross-section area", "0.36 in^2", "", AREA, "0.02 to 5 in^2", when=section.is_("custom"))
    second_moment = Number(
        "Second moment",
        "0.19 in^4",
        "This is I, the shape's resistance to bending. For a column, use the smaller I.",
        SECOND_MOMENT,
        "0.0001 to 10 in^4",
        when=section.is_("custom"),
    )


class Bent(Shaped):
    _custom = Shaped.section.is_("custom")
    torsion_constant = Number(
        "Torsion constant",
        "0.1 in^4",
        "This is J, the shape's resistance to twisting.",
        SECOND_MOMENT,
        "0.0001 to 10 in^4",
        when=_custom,
    )
    farthest_fiber = Number(
        "Farthest fiber",
        "1 in",
        "Measure from the neutral axis to the farthest edge.",
        LENGTH,
        "0.06 to 2 in",
        when=_custom,
    )


def _outer_size(v: Shaped) -> tuple[float, float]:
    width = v.get(Shaped.diameter) or v.width
    return width, v.get(Shaped.height) or width


def section_of(v: Shaped) -> Section:
    if v.get(Shaped.wall) and v.wall > (most := min(_outer_size(v)) / 2) * (1 + 1e-9):
        raise v.refusal(Shaped.wall, f"The wall is thicker than half the tube. Use {v.at_most(LENGTH, most)} or less.")
    match v.section:
        case "hex":
            return sections.hexagon(v.width)
        case "round" if v.shape in SHAPES and SHAPES[v.shape].rounded_hex:
            return sections.rounded_hexagon(v.diameter)
        case "round":
            return sections.circle(v.diameter)
        case "round-tube":
            return sections.round_tube(v.diameter, v.wall)
        case "rectangle":
            return sections.rectangle(v.width, v.height)
        case "rectangular-tube":
            return sections.rectangular_tube(v.width, v.height, v.wall)
    constant, fiber = (v.torsion_constant, v.farthest_fiber) if isinstance(v, Bent) else (1, 1)
    return Section(v.area, v.second_moment, v.second_moment, constant, fiber, constant / fiber)


def drawing(v: Shaped) -> Drawing:
    width, height = _outer_size(v)
    x = width / 2
    y = height / 2
    wall = v.get(Shaped.wall)
    described = f"A {_KINDS[v.section].lower()} section, {v.show(LENGTH, width)} wide."
    figure = Drawing("section", "Section", described, v.system, tallest=130)
    if v.section == "hex":
        y = width / math.sqrt(3)
        figure.shape([polar(y, math.radians(30 + 60 * corner)) for corner in range(6)])
    elif v.get(Shaped.diameter):
        figure.circle((0, 0), x, "first")
        if wall:
            figure.circle((0, 0), x - wall, "hole")
    else:
        figure.box((-x, -y), (x, y), "first")
        if wall:
            figure.box((wall - x, wall - y), (x - wall, y - wall), "hole")
    figure.dimension((-x, -y), (x, -y), v.show(LENGTH, width))
    if v.get(Shaped.height):
        figure.dimension((x, -y), (x, y), v.show(LENGTH, height))
    if wall:
        figure.arrow((-x, 0), 0, f"Wall {v.show(Shaped.wall)}")
    return figure
