"""Which part to order for a size that a calculator has settled on. A size that nobody lists has no number."""

from collections.abc import Collection, Sequence

from pycore._catalog.records import LoopKind
from pycore._parts import catalog, ratings
from pycore._parts.part import Belt, Chain, Gear, MadeOf, Pulley, Sprocket
from pycore._parts.stock import Stock
from pycore.physics.gearbox import GearSize

NARROW_MM = 9  # What a pulley or a belt of unknown width is taken to be, at most.
_SAME_WIDTH_MM = 0.3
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


def strongest_gear(gears: Sequence[Gear]) -> Gear:
    return max(gears, key=lambda gear: ratings.rated(gear).strength * ratings.rated(gear).face)


def lightest_pair(driving: Sequence[Gear], driven: Sequence[Gear]) -> tuple[Gear, Gear]:
    """Return the strongest pair of these, with steel only where it adds strength."""

    def rank(pair: tuple[Gear, Gear]) -> tuple[float, int]:
        capacity = ratings.rated(pair[0]).capacity_with(ratings.rated(pair[1]))
        steel_gears = sum(gear.material == MadeOf.STEEL for gear in pair)
        return -round(capacity, 9), steel_gears

    return min(((a, b) for a in driving for b in driven), key=rank)


def sturdiest_pulley(pulleys: Sequence[Pulley]) -> Pulley:
    """For a search that answers for strength: metal comes before plastic, and then the narrowest."""
    return min(pulleys, key=lambda each: (each.material == MadeOf.PLASTIC, each.width_mm or NARROW_MM))


def sturdiest_sprocket(sprockets: Sequence[Sprocket]) -> Sprocket:
    return min(sprockets, key=lambda each: each.material == MadeOf.PLASTIC)


def usual_width_mm(kind: LoopKind) -> float:
    """Return the width of the belt that is laid out when none is asked for."""
    return kind.width_mm or _PITCHES_WIDE * kind.pitch_mm


def cautious_width_mm(kind: LoopKind) -> float:
    """Return the width that a team's own belt is rated at, when its inventory does not give one."""
    return min(kind.width_mm or NARROW_MM, NARROW_MM)


def owned_width_mm(kind: LoopKind, teeth: int, stock: Stock | None) -> float:
    """Return the width of the team's widest belt of this length or, if it has none, the usual width."""
    widths = stock.belt_widths(kind.id, teeth) if stock else []
    if not widths:
        return usual_width_mm(kind)
    return max(width or cautious_width_mm(kind) for width in widths)


def pulley(kind: LoopKind, teeth: int, bore: str, width_mm: float) -> Pulley:
    """Return the narrowest pulley that takes a belt of this width."""
    same_size = [each for each in catalog.pulleys(kind.id).get(teeth, []) if each.bore == bore]
    wide_enough = [each for each in same_size if (each.width_mm or NARROW_MM) >= width_mm]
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
        if abs(each.width_mm - width_mm) < _SAME_WIDTH_MM:
            return each
    return Belt(pitch=kind.id, teeth=teeth, width_mm=round(width_mm, 1))


def chain(kind: LoopKind, links: int, vendors: Collection[str] | None = None) -> Chain:
    """Return a reel to cut this loop from, or else the loop itself."""
    for reel in catalog.chains(vendors):
        if reel.pitch == kind.id:
            return reel
    return Chain(name=f"{kind.name}, {links} links", pitch=kind.id)
