"""A beam or shaft under one force and a torque."""

import math
from functools import partial

from pycore._declare import Answer, Calculator, Fold, Method, Number, Output, Picker, options
from pycore._figures.drawing import Drawing
from pycore._figures.plot import Axis, Line, Mark, Panel, Plot, spaced
from pycore._units.quantities import ANGLE, AREA, FORCE, LENGTH, MASS, PREDICTED_LENGTH, SECOND_MOMENT, STRESS, TORQUE
from pycore.calculators._shared import materials
from pycore.calculators._shared.sources import AMB
from pycore.calculators.structure import _section
from pycore.physics.structure import Beam, Support, von_mises


class Design(_section.Bent, materials.Structural):
    support = Picker[Support](
        "Support",
        "simple",
        "A shaft in two bearings is nearest to simple.",
        options(**{"simple": "Simple: free to tilt", "fixed-fixed": "Fixed at both ends", "cantilever": "Cantilever"}),
    )
    length = Number("Length", "24 in", "Between supports, or overhang.", LENGTH, "1 to 72 in")
    force = Number("Force", "100 lbf", "Across the beam.", FORCE, "0 to 1000 lbf", least=0, is_example=True)
    position = Number(
        "Position",
        "none",
        "From the left or fixed end. None is the middle, or the free end.",
        LENGTH,
        "0 to 72 in",
        least=0,
    ).or_none()
    torque = Number("Torque", "0 lbf*in", "Carried over the whole length.", TORQUE, "0 to 4000 lbf*in", least=0)


class Results(Answer):
    deflection = Output("Deflection", PREDICTED_LENGTH, "The greatest.")
    deflection_position = Output("Greatest at", PREDICTED_LENGTH, "From the left or fixed end.")
    safety_factor = materials.safety_output("holes, welds, impact, fatigue and local buckling")

    _stresses = Fold("Stresses")
    bending_stress = Output("Bending stress", STRESS, "At the farthest fiber.")
    shear_stress = Output("Shear stress", STRESS, "From the torque.")
    von_mises_stress = Output("Combined stress", STRESS, "Von Mises, as if both peaked at one point.")
    twist = Output("Twist", ANGLE)

    _section = Fold("The section")
    mass = Output("Mass", MASS)
    area = Output("Area", AREA)
    second_moment = Output("Second moment", SECOND_MOMENT)
    torsion_constant = Output("Torsion constant", SECOND_MOMENT)


def compute(v: Design, out: Results) -> None:
    section = _section.section_of(v)
    position = v.length * (1 if v.support == "cantilever" else 0.5) if v.position is None else v.position
    if position > v.length * (1 + 1e-9):
        raise v.refusal(
            Design.position, f"The force is beyond the end of the beam. Use {v.at_most(LENGTH, v.length)} or less."
        )
    beam = Beam(v.support, v.length, min(position, v.length), v.force, v.elastic_modulus * section.second_moment)
    deflection = beam.deflection(beam.lowest_point)
    bending = beam.greatest_moment * section.farthest_fiber / section.second_moment
    shear = v.torque / section.torsion_modulus
    out.deflection = deflection
    out.deflection_position = beam.lowest_point
    out.bending_stress = bending
    out.shear_stress = shear
    out.von_mises_stress = von_mises(bending, shear)
    out.twist = v.torque * v.length / (v.shear_modulus * section.torsion_constant)
    out.mass = v.density * section.area * v.length
    out.area = section.area
    out.second_moment = section.second_moment
    out.torsion_constant = section.torsion_constant
    out.figures += [partial(_drawing, v, beam, section.farthest_fiber), partial(_plot, v, beam)]
    if v.section != "custom":
        out.figures.append(partial(_section.drawing, v))
    out.safety_factor = materials.rate(
        v, out, v.yield_strength, von_mises(bending, shear), "The beam yields", marks=Results.safety_factor
    )
    if v.torque and v.force and v.is_at_default(Design.force):
        out.assume(f"Besides the torque, this assumes a force of {v.show(Design.force)} across the beam.", Design.force)
    if deflection > v.length / 20:
        out.warn(
            "The deflection is over a twentieth of the length, where this small-deflection theory stops holding.",
            marks=Results.deflection,
        )
    if v.force and (beam.position if v.support == "cantilever" else v.length) < 10 * section.farthest_fiber:
        out.warn(
            "The span is under five times the depth, so shear adds deflection that is left out here.",
            marks=Results.deflection,
        )
    if v.torque and v.section == "rectangular-tube" and v.wall > min(v.width, v.height) / 5:
        out.warn("The wall is thick for the thin-wall torsion formulas, so twist and shear stress are rough.")
    if v.torque and v.section == "custom":
        out.warn("A custom section's shear stress is taken as T·c/J, which is exact only for round ones.")


def _drawing(v: Design, beam: Beam, half_depth: float) -> Drawing:
    length, size = v.length, v.length / 16
    described = f"A {v.support} beam, with {v.show(Design.force)} at {v.show(LENGTH, beam.position)} from its left end."
    drawing = Drawing("beam", "Supports and load", described, v.system)
    drawing.box((0, -half_depth), (length, half_depth))
    for x, outward in [(0.0, -1), (length, 1)][: 1 if v.support == "cantilever" else 2]:
        if v.support == "simple":
            drawing.shape(
                [(x, -half_depth), (x - size / 2, -half_depth - size), (x + size / 2, -half_depth - size)], "ink"
            )
        else:
            drawing.box((x, -half_depth - size), (x + outward * size / 2, half_depth + size), "ink")
    drawing.arrow((beam.position, half_depth), -math.pi / 2, v.show(Design.force))
    below = -half_depth - size
    if 0 < beam.position < length:
        drawing.dimension((0, below), (beam.position, below), v.show(LENGTH, beam.position), -8)
    drawing.dimension((0, below), (length, below), v.show(Design.length), -32)
    return drawing


def _plot(v: Design, beam: Beam) -> Plot:
    x, deflection = beam.lowest_point, beam.deflection(beam.lowest_point)
    curve = Line([(each, -beam.deflection(each)) for each in spaced(0, v.length, 50)])
    marks = [Mark(x, -deflection, "Greatest", "best"), Mark(beam.position, -beam.deflection(beam.position), "Force")]
    most, place = v.show(PREDICTED_LENGTH, deflection), v.show(PREDICTED_LENGTH, x)
    described = f"The beam deflects by at most {most}, at {place} from its left end."
    panel = Panel(Axis("Deflection", LENGTH), [curve], marks)
    return Plot("deflection", "Deflection curve", described, v.system, Axis("Position", LENGTH), [panel])


CALCULATOR = Calculator(
    "beam",
    "Beam and shaft",
    "Deflection, twist, stress and mass of a tube, bar or hex shaft under a load.",
    Design,
    Results,
    compute,
    keywords="bending tube axle hex shaft stiffness sag torsion yield aluminum box",
    headline=[Results.deflection, Results.safety_factor],
    method=Method(
        [
            (
                "With the force a from one end and b ≥ a from the other, the greatest deflections are:",
                r"y_\text{simple}=\frac{Fa(L^2-a^2)^{3/2}}{9\sqrt3\,EIL}\qquad "
                r"y_\text{fixed}=\frac{2Fa^2b^3}{3EI(3b+a)^2}",
            ),
            ("A cantilever, loaded at a from its root:", r"y=\frac{Fa^2(3L-a)}{6EI}"),
            (
                "Stress and twist:",
                r"\sigma=\frac{Mc}{I}\qquad\sigma'=\sqrt{\sigma^2+3\tau^2}\qquad\theta=\frac{TL}{GJ}",
            ),
        ],
        [
            "The beam is straight, slender and elastic. Its own weight is left out.",
            "Corners are sharp. A hex is stressed at its corner, the worst way round.",
            "Real end fixings are softer than fixed ones, so a bolted beam lies between fixed and simple.",
        ],
        [AMB],
    ),
)
