"""Handing a stage of gears to the spur gear calculator, which then rates it as the search did."""

from typing import TYPE_CHECKING

from pycore._catalog.records import MATERIALS, TOOTH_FORMS
from pycore._parts import ratings
from pycore._trains.stages import GearStage
from pycore.physics.constants import INCH

if TYPE_CHECKING:
    from pycore.calculators.gears import spur_gears


def hand_on(stage: GearStage, to: "spur_gears.Design") -> str:
    """Fill in the two gears, and return what is assumed of them."""
    a, b = stage.driving, stage.driven
    pressure_angle = TOOTH_FORMS[a.pitch].pressure_angle
    face_inches = round(min(ratings.rated(a).face, ratings.rated(b).face) / INCH, 9)
    to.teeth_a = a.teeth_text
    to.teeth_b = b.teeth_text
    to.tooth_size = a.pitch.replace("-", " ")
    to.pressure_angle = f"{pressure_angle}deg"
    to.face_width = f"{face_inches}in"
    to.material_a = ratings.alloy(a)
    to.material_b = ratings.alloy(b)
    to.bore_shape_a = "none"
    to.bore_shape_b = "none"
    alloy_a = MATERIALS[ratings.alloy(a)].name
    alloy_b = MATERIALS[ratings.alloy(b)].name
    return f"{pressure_angle}° teeth {face_inches:.3g} in wide, with A in {alloy_a} and B in {alloy_b}"
