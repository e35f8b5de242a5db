"""What each kind of part holds. Every calculator that rates a part which is sold does it here."""

import math
from collections.abc import Sequence
from functools import cache
from itertools import accumulate
from operator import mul

from pycore._catalog.records import BORES, LOOP_KINDS, MATERIALS, TOOTH_FORMS, LoopKind, PlanetaryFamily, module_of
from pycore._parts.part import Cartridge, Gear, MadeOf
from pycore.physics import sections
from pycore.physics.constants import GRAVITY, INCH, POUND
from pycore.physics.gear_strength import lewis_factor
from pycore.physics.loop import belt_rating

_WEAKEST_BELT = 5.5  # Pounds for each inch of width and millimeter of pitch: the XL, in SDP/SI's table.
_SHAFT_ALLOY = "7075-t6"


def alloy(gear: Gear) -> str:
    """Return an id from materials.toml. Where a store does not say, a pinion is steel and any other gear aluminum."""
    material = gear.material
    if material == MadeOf.UNKNOWN:
        is_pinion = gear.bore in BORES and BORES[gear.bore].motor_shaft
        material = MadeOf.STEEL if is_pinion else MadeOf.ALUMINUM
    form = TOOTH_FORMS[gear.pitch]
    alloys = {MadeOf.STEEL: form.steel, MadeOf.ALUMINUM: form.aluminum, MadeOf.PLASTIC: "acetal", MadeOf.BRASS: "brass"}
    return alloys[material]


def _face_width(gear: Gear) -> float:
    """Return the width of the teeth in meters: the usual one for the pitch, unless the gear is narrower."""
    usual = TOOTH_FORMS[gear.pitch].face_inches * INCH
    return min(usual, gear.width_mm / 1000) if gear.width_mm else usual


def _tooth_strength(gear: Gear) -> float:
    """Return the force that bends a tooth, in newtons for each meter of its face. By Lewis, F/b = σ·m·Y."""
    pressure_angle = math.radians(TOOTH_FORMS[gear.pitch].pressure_angle)
    shift = (gear.size - gear.teeth) / 2
    form_factor = lewis_factor(gear.teeth, pressure_angle, shift, 1.0)
    return 1e6 * MATERIALS[alloy(gear)].strength_mpa * module_of(gear.pitch) * form_factor


class RatedGear:
    """A gear with its figures worked out once, because a search pairs it with hundreds of others."""

    def __init__(self, gear: Gear) -> None:
        half_module = module_of(gear.pitch) / 2
        self.gear = gear
        self.teeth = gear.teeth
        self.half_module = half_module
        self.radius = gear.size * half_module
        self.tip_radius = gear.sizing.tip_radius * half_module
        self.strength = _tooth_strength(gear)
        self.face = _face_width(gear)

    def capacity_with(self, driven: "RatedGear") -> float:
        """Return the most torque on this gear while it drives another. The weaker tooth and narrower face count."""
        strength = self.strength if self.strength < driven.strength else driven.strength
        face = self.face if self.face < driven.face else driven.face
        return strength * face * self.teeth * self.half_module


@cache
def rated(gear: Gear) -> RatedGear:
    return RatedGear(gear)


def working_load(kind: LoopKind, width: float) -> float:
    """Return the tension in newtons that a chain, or a belt `width` meters wide, is made to carry.

    It assumes enough teeth in mesh. A kind with no rating of its own is scaled from its pitch.
    """
    if kind.chain:
        plain = LOOP_KINDS["25"]
        scaled = (plain.rating_lbf or 0) * (kind.pitch_mm / plain.pitch_mm) ** 2
        return (kind.rating_lbf or scaled) * POUND * GRAVITY
    pounds_per_inch = kind.rating_lbf_per_inch or _WEAKEST_BELT * kind.pitch_mm
    return belt_rating(pounds_per_inch * POUND * GRAVITY / INCH, width)


def ratios_through(stack: Sequence[Cartridge]) -> list[float]:
    """Return the ratio from a planetary's input to the output of each of its cartridges."""
    return list(accumulate((each.turns_in / each.turns_out for each in stack), mul))


def stack_capacity(family: PlanetaryFamily, stack: Sequence[Cartridge]) -> float | None:
    """Return the input torque at which a planetary fails, or None if one of its cartridges has no rating."""
    ratios = ratios_through(stack)
    limits = []
    for cartridge, ratio in zip(stack, ratios, strict=True):
        if not cartridge.fails_at:
            return None
        limits.append(cartridge.fails_at / ratio)
    if family.output_fails_at_nm:
        limits.append(family.output_fails_at_nm / ratios[-1])
    return min(limits)


def shaft_capacity(bore: str) -> float | None:
    """Return the torque that twists a hex shaft of 7075 aluminum for good. Other shafts are not rated."""
    if not BORES[bore].hexagon:
        return None
    across_flats = BORES[bore].shaft_inches * INCH / 2 * math.sqrt(3)
    yield_strength = MATERIALS[_SHAFT_ALLOY].strength_mpa
    return sections.hexagon(across_flats).torsion_modulus * 1e6 * yield_strength / math.sqrt(3)
