"""Which part to order for a size that a calculator has settled on. A size that nobody lists has no number."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from functools import lru_cache
from itertools import product

from pycore._catalog.records import LoopKind, MadeOf
from pycore._parts import catalog
from pycore._parts.needs import Need
from pycore._parts.part import Belt, Chain, Gear, Part, Pulley, Sprocket
from pycore._parts.ratings import RatedGear
from pycore._parts.stock import NARROW_MM, SAME_WIDTH_MM, Stock
from pycore.physics.transmissions.gearbox import GearSize

_SMALL_SPROCKET = 20  # Teeth. Team 4123 sheared the teeth off aluminum ones, and advises steel below this.
_PITCHES_WIDE = 3  # Assumed of a kind of belt that has no usual width.


def plain_gear(pitch: str, size: GearSize, vendor: str = "") -> Gear:
    """Return a gear of which only the size is known."""
    return Gear(pitch=pitch, teeth=size.teeth, size=size.size, bore=size.bore, vendor=vendor)


def gears_on_sale(pitch: str, size: GearSize, vendors: Collection[str]) -> list[Gear]:
    """Return the gears of this size that these vendors sell. Of an unconfirmed gear, only the vendor is known."""
    same_size = catalog.gears(pitch).get((size.teeth, size.size), [])
    confirmed = [gear for gear in same_size if gear.bore == size.bore and gear.vendor in vendors]
    certain = [gear for gear in confirmed if not gear.shift_unknown]
    if confirmed:
        return certain or confirmed
    for vendor in catalog.in_vendor_order(catalog.gear_sellers(pitch).get(size, {})):
        if vendor in vendors:
            return [plain_gear(pitch, size, vendor)]
    return [plain_gear(pitch, size)]


def strongest_gear(gears: Sequence[RatedGear]) -> RatedGear:
    return max(gears, key=lambda gear: gear.strength * gear.face)


def weakest_gear(gears: Sequence[RatedGear], vendor: str = "") -> RatedGear:
    """Return what a team's gear may be, if they do not say. Of equals it takes this vendor's.

    A plastic gear counts only if no metal one is sold, because nobody takes a plastic gear for metal.
    """

    def rank(rated: RatedGear) -> tuple[bool, float, bool]:
        return rated.gear.material == MadeOf.PLASTIC, round(rated.strength * rated.face, 9), rated.gear.vendor != vendor

    return min(gears, key=rank)


def lightest_pair(
    driving: Sequence[RatedGear], driven: Sequence[RatedGear], vendor: str = ""
) -> tuple[RatedGear, RatedGear]:
    """Return the strongest pair of these. Of equals it takes this vendor's, and then the one with less steel."""

    def rank(pair: tuple[RatedGear, RatedGear]) -> tuple[float, int, int]:
        capacity = pair[0].capacity_with(pair[1])
        from_others = sum(each.gear.vendor != vendor for each in pair)
        steel_gears = sum(each.gear.material == MadeOf.STEEL for each in pair)
        return -round(capacity, 9), from_others, steel_gears

    return min(product(driving, driven), key=rank)


def main_vendor(choices: Iterable[Iterable[Part]]) -> str:
    """Return the vendor that can supply the most places in a train. Each place has the parts that would do for it."""
    places: Counter[str] = Counter()
    for parts in choices:
        places.update({part.vendor for part in parts})
    return max(catalog.in_vendor_order(places), key=lambda vendor: places[vendor], default="")


def sturdiest_pulley(pulleys: Sequence[Pulley], vendor: str = "") -> Pulley:
    """For a search that answers for strength: metal comes before plastic, then this vendor's, then the narrowest."""
    return min(
        pulleys, key=lambda each: (each.material == MadeOf.PLASTIC, each.vendor != vendor, each.width_mm or NARROW_MM)
    )


def sturdiest_sprocket(sprockets: Sequence[Sprocket], vendor: str = "") -> Sprocket:
    def rank(sprocket: Sprocket) -> tuple[bool, bool, bool]:
        may_shear = sprocket.material == MadeOf.ALUMINUM and sprocket.teeth < _SMALL_SPROCKET
        return sprocket.material == MadeOf.PLASTIC, may_shear, sprocket.vendor != vendor

    return min(sprockets, key=rank)


def usual_width_mm(kind: LoopKind) -> float:
    """Return the width that the catalog's figures for a kind of belt or chain are for."""
    return kind.width_mm or _PITCHES_WIDE * kind.pitch_mm


@lru_cache(maxsize=16)
def cautious_width_mm(kind: LoopKind) -> float:
    """Return the width that a belt is taken to have when nobody says: the narrowest that teams use."""
    if kind.chain:
        return usual_width_mm(kind)
    sold = [belt.width_mm for belts in catalog.belts(kind.id).values() for belt in belts]
    narrow = min(usual_width_mm(kind), NARROW_MM)
    return min((width for width in sold if width >= narrow), default=narrow)


def wider_belt_mm(kind: LoopKind, width_mm: float) -> float | None:
    """Return the next wider belt that is sold, if there is one."""
    sold = {belt.width_mm for belts in catalog.belts(kind.id).values() for belt in belts}
    return min((width for width in sold if width > width_mm + SAME_WIDTH_MM), default=None)


def owned_width_mm(
    kind: LoopKind, length: int, teeth: tuple[int, int], bores: tuple[str, str], stock: Stock | None, copies: int = 1
) -> float:
    """Return the width of the team's belt of this length or, if it has none, the cautious width.

    Of several widths it takes the widest for which the team has the belts and both pulleys.
    """
    listed = stock.belt_widths(kind.id, length) if stock else []
    widths = {width or cautious_width_mm(kind) for width in listed}
    if stock is None or len(widths) < 2:
        return max(widths, default=cautious_width_mm(kind))
    pulleys = [Pulley(pitch=kind.id, teeth=count, bore=bore) for count, bore in zip(teeth, bores, strict=True)]
    parts = [Belt(pitch=kind.id, teeth=length), *pulleys]
    buildable = [width for width in widths if stock.has([Need(part, copies, width) for part in parts])]
    return max(buildable or widths)


def takes_belt(pulley: Pulley, width_mm: float) -> bool:
    """A pulley of unknown width is trusted only with a narrow belt."""
    return (pulley.width_mm or NARROW_MM) >= width_mm


def pulley(kind: LoopKind, teeth: int, bore: str, width_mm: float) -> Pulley:
    """Return the narrowest pulley that takes a belt of this width. One of unknown width counts as the narrowest."""
    same_size = [each for each in catalog.pulleys(kind.id).get(teeth, []) if each.bore == bore]
    wide_enough = [each for each in same_size if takes_belt(each, width_mm)]
    if wide_enough:
        return min(wide_enough, key=lambda each: each.width_mm)
    return Pulley(pitch=kind.id, teeth=teeth, bore=bore)


def sprocket(kind: LoopKind, teeth: int, bore: str) -> Sprocket:
    for each in catalog.sprockets(kind.wheel_pitch).get(teeth, []):
        if each.bore == bore:
            return each
    return Sprocket(pitch=kind.wheel_pitch, teeth=teeth, bore=bore)


def belt(kind: LoopKind, teeth: int, width_mm: float) -> Belt:
    for each in catalog.belts(kind.id).get(teeth, []):
        if abs(each.width_mm - width_mm) < SAME_WIDTH_MM:
            return each
    return Belt(pitch=kind.id, teeth=teeth, width_mm=round(width_mm, 1))


def chain(kind: LoopKind, links: int, vendors: Collection[str] | None = None, preferred: str = "") -> Chain:
    """Return a reel to cut this loop from, or else the loop itself."""
    reels = [reel for reel in catalog.chains(vendors) if reel.pitch == kind.id]
    if reels:
        return min(reels, key=lambda reel: reel.vendor != preferred)
    return Chain(name=f"{kind.name}, {links} links", pitch=kind.id)
