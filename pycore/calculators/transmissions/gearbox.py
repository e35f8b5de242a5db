"""Spur gearboxes of up to three stages, from gears that are sold or owned."""

import math
import re
from collections.abc import Generator, Sequence
from functools import lru_cache, partial
from itertools import accumulate
from typing import TYPE_CHECKING, Any

from pycore._catalog.parts import Item, pitch_name
from pycore._catalog.records import BORES, VENDORS
from pycore._declare import (
    Action,
    Calculator,
    Count,
    Destination,
    Field,
    Fold,
    Key,
    LazyRows,
    Method,
    Number,
    Output,
    Row,
    Steps,
    Table,
    Told,
    column,
)
from pycore._figures.drawing import Drawing
from pycore._figures.plot import SERIES
from pycore._units.quantities import LENGTH, MOTOR_TORQUE, NUMBER, PERCENT, RATIO
from pycore._units.values import teeth_text
from pycore.calculators._shared import handoffs, materials, parts, stock
from pycore.calculators._shared.sources import AMB
from pycore.calculators.transmissions import _gearbox_limits as limits
from pycore.calculators.transmissions import _gears
from pycore.calculators.transmissions._gears import gear_sellers
from pycore.physics.gearbox import Gear, shaft_gaps
from pycore.physics.gearbox_search import Found, search
from pycore.physics.ranking import Target

if TYPE_CHECKING:
    from pycore.calculators.gears import spur_gears


_MOST_RECOUNTED = 50_000
# Tapping a row changes only which one is drawn, so the last search is kept.
_last_search: dict[str, Found] = {}


class Design(limits.Limited, parts.Selecting, Destination):
    _pitch = Fold("Pitch and strength")
    diametral_pitch = limits.Limited.diametral_pitch
    torque = Number(
        "Input torque", "1.5 N*m", "Per motor, for the strength of the teeth.", MOTOR_TORQUE, "0.02 to 25 N*m"
    )
    motors = Count("Motors", "1", "On this gearbox, each with its own pinion.", most=100)
    output_torque = Number(
        "Load torque",
        "none",
        "On the output, if it can be more than the motors'.",
        MOTOR_TORQUE,
        "0 to 1000 N*m",
        least=0,
    ).or_none()
    min_safety_factor = Number(
        "Least safety factor", "none", "Of the teeth, at that torque.", NUMBER, "1 to 10"
    ).or_none()
    selected = parts.Selecting.selected


class _Option(Row):
    gears: str = column("Gears", None, "10(12) has 10 teeth and the size of 12.")
    ratio: float = column("Ratio", RATIO)
    error: float = column("Ratio error", PERCENT)
    first_center: float = column("Center 1", LENGTH)
    second_center: float = column("Center 2", LENGTH)
    third_center: float = column("Center 3", LENGTH)
    safety_factor: float = column("Safety factor", NUMBER, "Of the weakest tooth, in the strongest gears on sale.")
    bearing_room: bool = column("Bearing room", None, "Whether the holes for its bearings fit in one plate.")
    part_numbers = Key("Part numbers", None, "From the input. One that is not known is a question mark.")
    vendors: str = column("Vendors", None, "Those that sell every gear, or one for each gear, joined by +.")
    hits_shaft: bool = column("Hits a shaft", None, "Whether a gear would hit a shaft that runs through.")
    note: str = column("Note")


class Results(stock.Matches, parts.Parted):
    gears = Output("Chosen gears", None, "Tap a row to choose it. Stages read driving:driven.")
    ratio = Output("Chosen ratio", RATIO)
    safety_factor = materials.safety_output("shock and wear")
    nearest_ratio = Output("Nearest ratio", RATIO, "When nothing matches.")
    chosen: Sequence[Gear] = ()
    options = Table(
        "Best first",
        _Option,
        lambda row: Action(f"Draw {row.gears}", {Design.selected: row.gears}),
        ["ratio", "safety_factor"],
        aside="note",
    )


def _text(gears: Sequence[Gear]) -> str:
    names = [teeth_text(gear.teeth, gear.size) for gear in gears]
    return "/".join(f"{driving}:{driven}" for driving, driven in zip(names[::2], names[1::2], strict=True))


def _teeth_products(gears: Sequence[Gear]) -> tuple[int, int]:
    return math.prod(gear.teeth for gear in gears[1::2]), math.prod(gear.teeth for gear in gears[::2])


def _centers(v: Design, gears: Sequence[Gear]) -> list[float]:
    return [(a.size + b.size) * limits.half_module(v) for a, b in zip(gears[::2], gears[1::2], strict=True)]


def _vendors(v: Design, gears: Sequence[Gear]) -> str:
    """Name the vendors that sell every gear, or else a vendor for each."""
    if v.inventory:
        return "inventory"
    sellers = [[vendor for vendor in v.vendors if vendor in gear_sellers(limits.pitch_of(v))[gear]] for gear in gears]
    if common := [vendor for vendor in v.vendors if all(vendor in each for each in sellers)]:
        return stock.vendor_names(common)
    return " + ".join(VENDORS[each[0]].name for each in sellers)


def _notes(v: Design, gears: Sequence[Gear]) -> list[str]:
    shafts = [gears[0], *gears[1::2]]
    names = ["input", *["cluster"] * (len(shafts) - 2), "output"]
    notes = [
        f"{gears[gear].teeth}T hits a through {names[shaft]} shaft"
        for shaft, gear, gap in shaft_gaps(gears)
        if gap * limits.half_module(v) < limits.shaft_radius(shafts[shaft].bore)
    ]
    if not v.inventory:
        sellers = gear_sellers(limits.pitch_of(v))
        doubtful = (gear for gear in gears if all(sellers[gear].get(vendor, True) for vendor in v.vendors))
        notes += [f"check the {gear.teeth}T pinion's center distance" for gear in doubtful]
    return notes


def _stage_torque(v: Design, teeth: Sequence[int], stage: int) -> float:
    """Return the torque on a stage's driving gear. Each motor has its own pinion; later stages carry them all."""
    ratios = [driven / driving for driving, driven in zip(teeth[::2], teeth[1::2], strict=True)]
    total = max(v.motors * v.torque, (v.output_torque or 0) / math.prod(ratios)) * math.prod(ratios[:stage])
    return float(total if stage else total / v.motors)


@lru_cache(maxsize=8192)
def _pair(pitch: str, vendors: tuple[str, ...] | None, a: Gear, b: Gear) -> tuple[Item, Item]:
    """With no vendors, the gears are the team's own, whose materials are not known."""
    if vendors is None:
        return Item("gear", pitch, *a), Item("gear", pitch, *b)
    return _gears.lightest_pair(_gears.on_sale(pitch, a, vendors), _gears.on_sale(pitch, b, vendors))


def _pairs(v: Design, gears: Sequence[Gear]) -> list[tuple[Item, Item]]:
    vendors = None if v.inventory else v.vendors
    return [_pair(limits.pitch_of(v), vendors, a, b) for a, b in zip(gears[::2], gears[1::2], strict=True)]


def _safety_factor(v: Design, gears: Sequence[Gear]) -> float:
    teeth = [gear.teeth for gear in gears]
    return min(_gears.capacity(*pair) / _stage_torque(v, teeth, stage) for stage, pair in enumerate(_pairs(v, gears)))


def _strong_enough(v: Design, out: Results, found: Found, least: float) -> Found:
    factors = [_safety_factor(v, found.gears(index)) for index in range(len(found.rows))]
    rows = [row for row, factor in zip(found.rows, factors, strict=True) if factor >= least]
    if found.total > len(found.rows):
        out.warn(f"Strength was checked in the best {len(found.rows):,} only. Narrow the tolerance to check them all.")
    if not rows:
        out.count, out.options, most = 0, [], v.at_most(NUMBER, max(factors))
        out.lacks(f"No gearbox is strong enough. The strongest has a safety factor of {most}.", Results.best_ratio)
    return found._replace(rows=rows, total=len(rows), counted_all=True)


def _row(v: Design, target: Target, found: Found, index: int) -> _Option:
    gears = found.gears(index)
    (driven, driving), notes = _teeth_products(gears), _notes(v, gears)
    row = _Option(
        gears=_text(gears), ratio=driven / driving, error=target.error(driven, driving), vendors=_vendors(v, gears)
    )
    row.first_center, *later = _centers(v, gears)
    if later:
        row.second_center = later[0]
    if later[1:]:
        row.third_center = later[1]
    row.safety_factor, row.part_numbers = (
        _safety_factor(v, gears),
        " ".join(item.number or "?" for pair in _pairs(v, gears) for item in pair),
    )
    row.bearing_room = all(
        center >= least - 1e-9 for center, least in zip(_centers(v, gears), limits.hole_spacings(v), strict=True)
    )
    row.hits_shaft, row.note = any("hits" in note for note in notes), "; ".join(notes)
    return row


def _tightest_limit(v: Design, target: Target, in_use: list[Field[Any]]) -> Generator[float, None, str]:
    unlimited = limits.layout_of(v, [])
    candidates = yield from search(unlimited, target, limit=1)
    if not (candidates.total and in_use):
        window = f"{v.show(Design.tolerance)} of {v.show(Design.ratio)}"
        return f"The tolerance removes every candidate: none is within {window}."
    # Each limit takes a search of its own, so where searches are slow they are compared on a third of the gears.
    sampled = len(in_use) > 1 and (v.stages == "3" or candidates.total > _MOST_RECOUNTED)
    sample = {gear for gears in unlimited.choices for gear in sorted(gears)[:: 3 if sampled else 1]}
    near = Target(target.ratio, max(target.tolerance, 0.02)) if sampled else target
    left = {}
    for name in in_use:
        left[name] = (yield from search(limits.layout_of(v, [name]).among(sample), near, limit=1)).total
    worst, matching = min(left, key=lambda name: left[name]), stock.how_many(candidates.total, candidates.counted_all)
    label = "Inventory quantities" if worst is Design.inventory else worst.label
    removed = f"{candidates.total - left[worst]:,} of " if candidates.counted_all and not sampled else ""
    return (
        f"No gearbox meets every limit. “{label}” ({worst.name}) removes the most"
        f"{': ' + removed if removed else ' of '}the {matching} that have the ratio."
    )


def _explain_no_match(v: Design, target: Target, out: Results) -> Steps:
    in_use = limits.limits_in_use(v)
    reason = yield from _tightest_limit(v, target, in_use)
    for applied, scope in ((in_use, "within your limits"), ([], "without your limits")):
        nearest = yield from search(limits.layout_of(v, applied), Target(v.ratio, math.inf), limit=1, count=False)
        if nearest.rows:
            driven, driving = _teeth_products(nearest.gears(0))
            out.nearest_ratio = driven / driving
            shown = v.show(RATIO, out.nearest_ratio)
            shown = f"{out.nearest_ratio:.7g}:1" if shown == v.show(Design.ratio) else shown
            reason += f" The nearest ratio {scope} is {shown}, from {_text(nearest.gears(0))}."
            if applied is in_use:
                out.actions.append(
                    Action(
                        f"Search for {v.show(RATIO, driven / driving)}",
                        {Design.ratio: f"{driven}:{driving}" if driven >= driving else f"{driven}/{driving}"},
                    )
                )
            break
    out.lacks(reason, Results.best_ratio)


def _has_bores(v: Design, out: Results) -> bool:
    in_stock = {gear.bore for gear in limits.gear_stock(v)}
    stocked = [bore.id for bore in BORES if bore.id in in_stock]
    for field in limits.bore_fields(v):
        if v.get(field) not in stocked:
            where = "The inventory has" if v.inventory else "These vendors sell"
            others = f"Bores to choose from: {', '.join(stocked)}." if stocked else "There are none in any bore."
            cause = f"{where} no {pitch_name(limits.pitch_of(v))} gears with this bore. {others}"
            if not v.inventory or (stocked and not v.inventory.caution()):
                raise v.refusal(field, cause)
            out.count, out.options = 0, []  # A refusal would hide how the inventory was read.
            out.lacks(cause, Results.best_ratio)
            return False
    return True


def compute(v: Design, out: Results) -> Steps:
    limits.check_order(v)
    if not _has_bores(v, out):
        return
    layout, target = limits.layout_of(v, limits.limits_in_use(v)), Target(v.ratio, v.tolerance)
    found = _last_search.get(key := repr((layout, target))) or (yield from search(layout, target))
    _last_search.clear()
    _last_search[key] = found
    if v.min_safety_factor and found.rows:
        found = _strong_enough(v, out, found, v.min_safety_factor)
        if not found.rows:
            return
    out.count = found.total
    out.options = LazyRows(len(found.rows), partial(_row, v, target, found))
    if not found.searched_all:
        out.warn("There are too many gears to try them all in three stages, so only the smaller middle stages were.")
    if not found.rows:
        yield from _explain_no_match(v, target, out)
        return
    stock.say_if_cut_short(out, found.total, found.counted_all)
    if not found.counted_all:
        out.warn("There are more options than were counted. Narrow the tolerance for an exact count.")
    rows = out.options
    first_teeth = re.split(r"[:(]", v.selected or "")[0].strip()
    names = (_text(found.gears(n)) if str(row[2]) == first_teeth else "" for n, row in enumerate(found.rows))
    row = rows[index := parts.chosen_index(v, out, names)]
    out.best_ratio, out.chosen = rows[0].ratio, found.gears(index)
    out.gears, out.ratio, out.safety_factor = row.gears, row.ratio, row.safety_factor
    out.hold(Design.selected, row.gears)
    items = [item for pair in _pairs(v, out.chosen) for item in pair]
    out.list_parts(parts.Need(item, 1 if number else v.motors) for number, item in enumerate(items))
    out.figures.append(partial(_drawing, v, out.chosen))
    if row.safety_factor < materials.THIN_MARGIN:
        text = (
            f"With {v.show(Design.torque)} from each motor, these teeth have a safety factor of "
            f"{v.show(NUMBER, row.safety_factor)}."
        )
        fix = Action(
            "Show only strong ones", {Design.min_safety_factor: str(materials.THIN_MARGIN), Design.selected: "none"}
        )
        out.warn(text, fix=fix, marks=Results.safety_factor)
    if not row.bearing_room:
        out.note(
            "These shafts are too close for their bearings to share a plate.",
            Action("Leave room", {Design.bearing_room: "yes", Design.selected: "none"}),
        )


def _drawing(v: Design, gears: Sequence[Gear]) -> Drawing:
    centers, unit = _centers(v, gears), limits.half_module(v)
    shafts = [0.0, *accumulate(centers)]
    apart = ", ".join(v.show(LENGTH, center) for center in centers)
    drawing = Drawing(
        "layout", f"Layout of {_text(gears)}", f"Gears {_text(gears)} in a line, at centers of {apart}.", v.system
    )
    top = max(gear.tip_radius for gear in gears) * unit
    for number, gear in enumerate(gears):
        drawing.circle((shafts[(number + 1) // 2], 0), gear.tip_radius * unit, SERIES[number // 2])
    for number, x in enumerate(shafts):
        on_shaft = gears[max(2 * number - 1, 0) : 2 * number + 1]
        drawing.circle((x, 0), limits.shaft_radius(on_shaft[0].bore), "hole")
        drawing.line([(x, top), (x, -top)], "guide")
        drawing.label((x, top), " + ".join(f"{gear.teeth}T" for gear in on_shaft), (0, 10 + 15 * (number % 2)))
    for number, center in enumerate(centers):
        drawing.dimension(
            (shafts[number], -top), (shafts[number + 1], -top), v.show(LENGTH, center), -8 - 16 * (number % 2)
        )
    return drawing


def _exact_ratio(out: Results) -> str | None:
    """A lone driving:driven pair would read as a speed-up, so one stage is written as a fraction."""
    teeth = [gear.teeth for gear in out.chosen]
    return f"{teeth[1]}/{teeth[0]}" if len(teeth) == 2 else str(out.gears) if teeth else None


def _gear_pair(stage: int, v: Design, out: Results, to: "spur_gears.Design") -> Told | None:
    teeth = [gear.teeth for gear in out.chosen]
    if len(teeth) < 2 * stage + 2:
        return None
    torque, pair = _stage_torque(v, teeth, stage), str(out.gears).split("/")[stage]
    assumed = _gears.hand_on(*_pairs(v, out.chosen)[stage], to)
    to.torque = v.write(MOTOR_TORQUE, torque)
    whose = "one motor's pinion" if stage == 0 and v.motors > 1 else "A"
    return Told(f"stage {stage + 1}, {pair}, with {v.show(MOTOR_TORQUE, torque)} on {whose}", assumed)


CALCULATOR = Calculator(
    "gearbox",
    "Gearbox search",
    "Find one, two or three stages of spur gears that give a ratio, can be bought, and fit.",
    Design,
    Results,
    compute,
    keywords="gears ratio finder 20dp 32dp pinion cluster wcp vex rev andymark inventory",
    headline=[Results.count, Results.ratio, Results.nearest_ratio],
    large_answer=True,
    handoffs=handoffs.gear_pairs(3, _gear_pair),
    returns_ratio=_exact_ratio,
    method=Method(
        [
            (
                "At diametral pitch P, with N the number of teeth that a gear is sized as:",
                r"C=\frac{N_1+N_2}{2P}\qquad D_\text{tip}=\frac{N+2}{P}",
            ),
            (
                "A shaft's clearance reaches from its center to the tip of the gear beside it.",
                r"c=C-\frac{D_\text{tip}}{2}",
            ),
        ],
        [
            "Rows sort by ratio error, then by the sum of squared sizes, then by teeth. Bounds include their ends.",
            "Center distances are nominal, with no added backlash.",
            "Teeth are rated as the spur gear calculator rates them, with assumed alloys and face widths.",
            "Gear lists are second-hand. Check a part with its vendor before you cut plates for it.",
        ],
        [AMB],
    ),
)
