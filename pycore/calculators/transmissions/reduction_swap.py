"""Another ratio between shafts that cannot move."""

import math
from functools import partial

from pycore._catalog.records import BELTS, LOOP_KINDS, VENDORS, WHEELS
from pycore._declare import (
    Action,
    Calculator,
    Choice,
    Count,
    Destination,
    Field,
    Fold,
    Key,
    LazyRows,
    Method,
    Number,
    Option,
    Output,
    Row,
    Several,
    Steps,
    Table,
    Teeth,
    column,
    options,
    ratio_in,
)
from pycore._figures.plot import Axis, Mark, Panel, Plot, level
from pycore._units.quantities import LENGTH, PERCENT, RATIO, TOOTH_SIZE
from pycore._units.values import length_in_teeth, teeth_text
from pycore.calculators._shared import parts, stock
from pycore.calculators._shared.sources import AMB
from pycore.calculators.transmissions import _loops
from pycore.calculators.transmissions._gears import gear_sellers, lightest_pair, on_sale
from pycore.physics.constants import INCH
from pycore.physics.gearbox import Gear
from pycore.physics.loop import Loop
from pycore.physics.ranking import Target
from pycore.physics.swap_search import Family, Swap, search

_GEAR_PITCHES = {"gears-20dp": 20, "gears-32dp": 32}
_KINDS = {kind: f"{pitch} DP gears" for kind, pitch in _GEAR_PITCHES.items()}
_KINDS |= {kind: LOOP_KINDS[kind].name for kind in ("gt2-3", "htd-5", "rt25", "25", "35")}
_INVENTORY = stock.Stocked.inventory  # In the design, `stock` is a field.
_BORES = stock.bore_field("the driving wheel"), stock.bore_field("the driven wheel")

_MOST_PAIRS = 150_000
_PLOTTED = 25


def _range(kinds: Several, kind: str) -> tuple[Field[int | None], Field[int | None]]:
    least, most = (
        Count(f"{_KINDS[kind]}: {word}", "none", "None uses the range above.", when=kinds.is_(kind), least=3).or_none()
        for word in ("fewest", "most")
    )
    return least, most


def _in_teeth(text: str, v: "Design") -> str:
    return length_in_teeth(text, LOOP_KINDS[v.kind].pitch_mm / 1000)


class Design(stock.Search, stock.Stocked, parts.Selecting, Destination, ratio="3"):
    existing = Choice(
        "What is there now",
        "gears",
        "It fixes the center distance.",
        options(gears="A gear pair", belt="A belt or chain", distance="Two holes"),
    )
    kind = Choice(
        "Its type",
        "htd-5",
        "Of the belt or chain.",
        list(map(stock.loop_option, LOOP_KINDS)),
        when=existing.is_("belt"),
    )
    teeth_a = Teeth(
        "Driving teeth", "24", "An oversize pinion is like 10(12).", when=existing.is_("gears", "belt"), least=3
    )
    teeth_b = Teeth("Driven teeth", "60", "As built.", when=existing.is_("gears", "belt"), least=3)
    tooth_size = Number(
        "Tooth size", "20 dp", "Diametral pitch, or module in mm.", TOOTH_SIZE, "8 to 64 dp", when=existing.is_("gears")
    )
    length = Count("Length", "100", "In links or teeth.", when=existing.is_("belt"), most=10_000, reword=_in_teeth)
    center_distance = Number(
        "Center distance", "5 in", "Between the holes.", LENGTH, "0.8 to 40 in", when=existing.is_("distance"), most=20
    )
    center_tolerance = Number("Center tolerance", "0.01 in", "Either way.", LENGTH, "0 to 0.1 in", least=0, most=0.1)
    ratio, tolerance = stock.Search.ratio, stock.Search.tolerance
    kinds = Several(
        "Search",
        ",".join(_KINDS),
        "Gears reverse the direction; belts and chain do not.",
        [
            stock.loop_option(LOOP_KINDS[kind])
            if kind in LOOP_KINDS
            else Option(kind, name, also=[name.removesuffix(" gears")])
            for kind, name in _KINDS.items()
        ],
    )
    stock = Choice(
        "Sizes",
        "sold",
        "Any size suits printed or cut parts.",
        options(sold="Only those that are sold", any="Any size"),
        idle=stock.idle_with_inventory,
    )

    _tooth = Fold("Tooth ranges and parts")
    inventory = _INVENTORY
    bore_a, bore_b = _BORES
    selected = parts.Selecting.selected
    min_teeth = Count("Fewest teeth", "10", "On either wheel.", least=3)
    max_teeth = Count("Most teeth", "84", "On either wheel.", least=3)
    gears_20dp_min_teeth, gears_20dp_max_teeth = _range(kinds, "gears-20dp")
    gears_32dp_min_teeth, gears_32dp_max_teeth = _range(kinds, "gears-32dp")
    gt2_3_min_teeth, gt2_3_max_teeth = _range(kinds, "gt2-3")
    htd_5_min_teeth, htd_5_max_teeth = _range(kinds, "htd-5")
    rt25_min_teeth, rt25_max_teeth = _range(kinds, "rt25")
    chain_25_min_teeth, chain_25_max_teeth = _range(kinds, "25")
    chain_35_min_teeth, chain_35_max_teeth = _range(kinds, "35")


class _Option(Row):
    teeth: str = column("Teeth", None, "Driving:driven.")
    parts: str = column("Parts", None, "The kind, in words.")
    center_error: float = column("Center error", LENGTH, "Positive needs the shafts farther apart.")
    ratio: float = column("Ratio", RATIO)
    error: float = column("Ratio error", PERCENT)
    length: int | None = column("Length", None, "In links or teeth. Gears have none.")
    center_distance: float = column("Center distance", LENGTH)
    vendors: str = column("Vendors", None, "One for each wheel, and for the belt.")
    kind: str = column("Kind", None, "As the search field names it.", Key)


class Results(stock.Matches, parts.Parted):
    center_distance = Output("Center distance", LENGTH, "To be matched.")
    chosen = Output("Chosen", None, "Tap a row to choose it.")
    ratio = Output("Its ratio", RATIO)
    options = Table(
        "Closest fit first",
        _Option,
        lambda row: Action(f"Choose {row.teeth}", {Design.selected: _code(row.kind, row.teeth, row.length)}),
    )


def _existing_distance(v: Design) -> float:
    if v.existing == "distance":
        return v.center_distance
    if v.existing == "gears":
        return float((v.teeth_a.size + v.teeth_b.size) * v.tooth_size / 2)
    loop = Loop(LOOP_KINDS[v.kind].pitch_mm / 1000, v.teeth_a, v.teeth_b)
    if v.length < loop.shortest:
        raise v.refusal(
            Design.length, f"This is so short that the two wheels would overlap. It must be at least {loop.shortest}."
        )
    return loop.center_distance(v.length)


def _sold_wheels(kind: str) -> dict[tuple[int, int], list[str]]:
    if kind not in _GEAR_PITCHES:
        return {(teeth, teeth): vendors for teeth, vendors in stock.sellers(WHEELS, kind).items()}
    found: dict[tuple[int, int], list[str]] = {}
    for gear, vendors in gear_sellers(kind.removeprefix("gears-")).items():
        found[gear[:2]] = stock.in_order([*found.get(gear[:2], []), *vendors])
    return found


def _family(v: Design, kind: str) -> Family:
    own = [field for field in Design.fields.values() if field.when.wanted == {"kinds": (kind,)}]
    ends = [
        mine if v.get(mine) else shared for mine, shared in zip(own, (Design.min_teeth, Design.max_teeth), strict=True)
    ]
    least, most = map(v.value_of, ends)
    if least > most:
        raise v.refusal(ends[0], f"This is above the most teeth, {most}. Use that or fewer.")
    wheels: dict[tuple[int, int], float]
    if v.inventory:
        wheels = dict(stock.owned(v.inventory, kind.removeprefix("gears-"), "gear", "pulley", "sprocket"))
    else:
        listed = _sold_wheels(kind) if v.stock == "sold" else [(n, n) for n in range(least, most + 1)]
        wheels = dict.fromkeys(listed, math.inf)
    wheels = {wheel: count for wheel, count in wheels.items() if least <= wheel[0] <= most}
    if kind in _GEAR_PITCHES:
        return Family(INCH / _GEAR_PITCHES[kind], wheels)
    pitch = LOOP_KINDS[kind].pitch_mm / 1000
    if LOOP_KINDS[kind].chain:
        return Family(pitch, wheels, range(2, 1_000_000, 2))
    if v.inventory:
        return Family(pitch, wheels, sorted(teeth for teeth, _ in stock.owned(v.inventory, kind, "belt")))
    return Family(pitch, wheels, list(stock.sellers(BELTS, kind)) if v.stock == "sold" else range(1, 1_000_000))


def _teeth(swap: Swap) -> str:
    return f"{teeth_text(*swap.driving)}:{teeth_text(*swap.driven)}"


def _code(kind: str, teeth: str, length: int | None) -> str:
    return f"{teeth} {kind}" + (f" x{length}" if length else "")


def _needs(v: Design, kind: str, swap: Swap) -> list[parts.Need]:
    if kind in LOOP_KINDS:
        wheels, width = (swap.driving[0], swap.driven[0]), LOOP_KINDS[kind].width_mm or 0
        return _loops.loop_needs(kind, wheels, swap.length, width, (v.bore_a, v.bore_b))
    gears = Gear(*swap.driving, v.bore_a), Gear(*swap.driven, v.bore_b)
    return [parts.Need(item) for item in lightest_pair(*(on_sale(kind.removeprefix("gears-"), gear) for gear in gears))]


def _row(
    v: Design, target: Target, distance: float, sold: dict[str, dict[tuple[int, int], list[str]]], swap: Swap
) -> _Option:
    kind, (a, b) = v.kinds[swap.family], (swap.driving, swap.driven)
    sellers = [sold[kind].get(a, []), sold[kind].get(b, [])]
    if swap.length and not LOOP_KINDS[kind].chain:
        sellers.append(stock.sellers(BELTS, kind).get(swap.length, []))
    vendors = " + ".join(VENDORS[each[0]].name if each else "not listed" for each in sellers)
    return _Option(
        teeth=_teeth(swap),
        parts=_KINDS[kind],
        kind=kind,
        length=swap.length or None,
        ratio=b[0] / a[0],
        error=target.error(b[0], a[0]),
        center_error=round(swap.center_distance - distance, 12) + 0.0,
        center_distance=swap.center_distance,
        vendors="inventory" if v.inventory else vendors,
    )


def compute(v: Design, out: Results) -> Steps:
    distance, target = _existing_distance(v), Target(v.ratio, v.tolerance)
    families = [_family(v, kind) for kind in v.kinds]
    if sum(len(driven) for family in families for _, driven in family.partners(target)) > _MOST_PAIRS:
        raise v.refusal(
            Design.max_teeth,
            f"This leaves over {_MOST_PAIRS:,} pairs to try. Use 150 teeth, or a tighter ratio tolerance.",
        )
    total, swaps = yield from search(families, target, distance, v.center_tolerance)
    sold = {kind: _sold_wheels(kind) for kind in v.kinds}
    rows = LazyRows(len(swaps), lambda index: _row(v, target, distance, sold, swaps[index]))
    out.count = total
    out.center_distance = distance
    out.options = rows
    if not swaps:
        out.lacks("Nothing fits. Widen a tolerance or the tooth range, or search more kinds.", Results.best_ratio)
        return
    out.best_ratio = rows[0].ratio
    index = parts.chosen_index(v, out, (_code(v.kinds[swap.family], _teeth(swap), swap.length) for swap in swaps))
    row = rows[index]
    out.chosen, out.ratio = f"{row.teeth}, {row.parts}", row.ratio
    out.hold(Design.selected, _code(row.kind, row.teeth, row.length))
    out.list_parts(_needs(v, row.kind, swaps[index]))
    out.figures.append(partial(_plot, v, swaps[:_PLOTTED], distance))
    stock.say_if_cut_short(out, total)


def _plot(v: Design, swaps: list[Swap], distance: float) -> Plot:
    points = [(swap.driven[0] / swap.driving[0], round(swap.center_distance - distance, 9)) for swap in swaps]
    marks = [Mark(*point, "Other options", "other") for point in points[1:]] + [Mark(*points[0], "First row", "best")]
    low, high = (v.ratio * (1 + side * max(min(v.tolerance, 0.9), 0.01)) for side in (-1, 1))
    return Plot(
        "options",
        "The closest options",
        f"Center error against ratio for the first {len(swaps)} rows of the table.",
        v.system,
        Axis("Ratio", RATIO, log=True),
        [Panel(Axis("Center error", LENGTH), [level(0, low, high, "Exact fit")], marks)],
    )


CALCULATOR = Calculator(
    "reduction-swap",
    "Reduction swap",
    "Change a ratio without moving the shafts: gears, belts and chains that fit the holes you have.",
    Design,
    Results,
    compute,
    keywords="c2c ctc replace retrofit same center distance pulley sprocket gears inventory",
    headline=[Results.count, Results.best_ratio],
    returns_ratio=ratio_in(Results.ratio),
    method=Method(
        [
            ("Gears of diametral pitch P sit at:", r"C=\frac{N_1+N_2}{2P}"),
            ("A belt or chain sits where its length matches.", r"L=2\sqrt{C^2-e^2}+\pi(r_1+r_2)+2e\arcsin\frac{e}{C}"),
        ],
        [
            "Chain has an even number of links, and no center add is applied.",
            "With a positive center error, gears bind and a belt or chain runs slack.",
            "The search ignores bores and widths. A chosen part has a number only if it "
            "is sold in the bore that you give.",
        ],
        [AMB],
    ),
)
