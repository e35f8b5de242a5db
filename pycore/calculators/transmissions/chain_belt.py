"""Center distance and length of a chain or belt, and the belts that can be had."""

import math
from collections import Counter
from functools import partial

from pycore._catalog.records import BELTS, LOOP_KINDS, VENDORS, LoopKind
from pycore._declare import (
    ANY_SIGN,
    Action,
    Calculator,
    Choice,
    Count,
    Destination,
    Fold,
    Method,
    Number,
    Option,
    Output,
    Ratio,
    Row,
    Table,
    column,
    options,
    ratio_in,
)
from pycore._figures.drawing import Drawing, arc
from pycore._units.quantities import FORCE, LENGTH, MASS, NUMBER, RATIO, TORQUE
from pycore._units.values import length_in_teeth
from pycore.calculators._shared import materials, parts, stock
from pycore.calculators._shared.sources import AMB
from pycore.calculators.transmissions import _loops
from pycore.physics.constants import INCH, POUND
from pycore.physics.loop import Loop, mesh_factor, pitch_diameter
from pycore.physics.train import FEWEST_IN_MESH

_LONGEST_USUAL_BELT = 1.5  # Meters. FRC's vendors stock none longer.
_WIDTH = LENGTH.shown_in("mm", "mm")


def _kind_option(entry: LoopKind) -> Option:
    add = f"A center add of {entry.center_add_mm} mm is suggested. " if entry.center_add_mm is not None else ""
    return stock.loop_option(entry, add + entry.credit)


def _kind(v: "Design") -> LoopKind:
    if v.kind != "custom":
        return LOOP_KINDS[v.kind]
    source = "a cautious assumption, scaled from the pitch"
    return LoopKind(
        id="custom",
        name="",
        chain=v.custom_type == "chain",
        pitch_mm=1000 * v.pitch,
        rating_source=source,
        source=source,
        date="undated",
    )


def _in_teeth(text: str, v: "Design") -> str:
    return length_in_teeth(text, _kind(v).pitch_mm / 1000)


def _idle_step(v: "Design") -> str:
    return "" if _kind(v).chain else stock.idle_with_inventory(v)


def _idle_width(v: "Design") -> str:
    return "A chain has its own." if _kind(v).chain else ""


class Design(stock.Stocked, Destination):
    kind = Choice(
        "Chain or belt",
        "htd-5",
        "It sets the pitch.",
        [*map(_kind_option, LOOP_KINDS), Option("custom", "Custom pitch")],
    )
    custom_type = Choice(
        "It is a",
        "belt",
        "Chain comes in pairs of links.",
        options(belt="Belt", chain="Chain"),
        when=kind.is_("custom"),
    )
    pitch = Number(
        "Pitch",
        "2 mm",
        "From one tooth or pin to the next.",
        LENGTH,
        "2 to 13 mm",
        when=kind.is_("custom"),
        least=1e-4,
        most=0.2,
    )
    teeth_a = Count("Teeth on A", "18", "The driving wheel.", least=3)
    teeth_b = Count("Teeth on B", "36", "The driven wheel.", least=3)
    given = Choice(
        "Start from",
        "length",
        "The other follows.",
        options(length="A length", center_distance="A rough center distance"),
    )
    length = Count(
        "Length",
        "100",
        "In links, or the belt's teeth; or like 450 mm.",
        when=given.is_("length"),
        most=100_000,
        reword=_in_teeth,
    )
    center_distance = Number(
        "Rough distance",
        "7 in",
        "Between the shafts.",
        LENGTH,
        "1.5 to 48 in",
        when=given.is_("center_distance"),
        most=20,
    )
    center_add = Number(
        "Center add", "0 in", "Added last; negative loosens.", LENGTH, "0 to 0.05 in", least=ANY_SIGN, most=0.1
    )
    rounding = Choice(
        "Round the length",
        "nearest",
        "To a whole step.",
        options(nearest="To the nearest", up="Up", down="Down"),
        when=given.is_("center_distance"),
    )

    _step = Fold("Step, load and parts")
    multiple = Count(
        "Length step",
        "none",
        "None means 2 for chain and 1 for belts.",
        when=given.is_("center_distance"),
        idle=_idle_step,
    ).or_none()
    torque = Number("Torque on A", "20 lbf*in", "The most it will carry.", TORQUE, "0 to 3000 lbf*in", least=0)
    output_torque = Number(
        "Torque on B", "none", "If you know this one. The larger load counts.", TORQUE, "0 to 8000 lbf*in", least=0
    ).or_none()
    width = Number(
        "Belt width", "none", "None is the usual one.", _WIDTH, "6 to 30 mm", most=1, idle=_idle_width
    ).or_none()
    rating = Number("Working load", "none", "From your maker, in place of ours.", FORCE, "10 to 1000 lbf").or_none()
    ratio = Ratio("Wanted ratio", "none", "To see what other stages must still give.").or_none()
    bore_a, bore_b = stock.bore_field("A"), stock.bore_field("B")
    inventory = stock.Stocked.inventory


class _Belt(Row):
    length: int = column("Length", None, "In links or teeth.")
    center_distance: float = column("Center distance", LENGTH, "With the center add.")
    vendors: str = column("From")


def _use_length(length: int, noun: str = "teeth") -> Action:
    return Action(f"Use {length} {noun}", {Design.given: "length", Design.length: str(length)})


class Results(parts.Parted):
    center_distance = Output("Center distance", LENGTH, "With the center add.")
    length = Output("Length", None, "In links or teeth.")
    ratio = Output("Ratio", RATIO)
    extra_ratio = Output("Still needed", RATIO, "From other stages, for the wanted ratio.")
    safety_factor = Output("Safety factor", NUMBER, "Rating over tension, without shock.")
    load_rating = Output("Load rating", FORCE, "A working load, for long life. It breaks at several times this.")
    tension = Output("Tension", FORCE, "From the torque, without preload.")

    _geometry = Fold("Geometry")
    pitch_length = Output("Pitch length", LENGTH)
    pitch_diameter_a = Output("Pitch diameter of A", LENGTH)
    pitch_diameter_b = Output("Pitch diameter of B", LENGTH)
    clearance = Output("Clearance", LENGTH, "Between the pitch circles.")
    teeth_in_mesh_a = Output("Teeth in mesh on A", NUMBER)
    teeth_in_mesh_b = Output("Teeth in mesh on B", NUMBER)
    width = Output("Width", _WIDTH, "The usual size, unless you give one.")
    mass = Output("Weight", MASS, "Of the loop at that width.")
    stocked_belts = Table("Nearest belts to be had", _Belt, lambda row: _use_length(row.length))


def _owned_belts(v: Design) -> list[int]:
    return sorted(teeth for teeth, _ in stock.owned(v.inventory, v.kind, "belt")) if v.inventory else []


def _rounded_length(v: Design, loop: Loop, chain: bool) -> int:
    if v.center_distance <= loop.touching_distance:
        least = v.at_least(LENGTH, loop.center_distance(loop.shortest + (v.multiple or 2)))
        raise v.refusal(Design.center_distance, f"The two wheels would overlap. Use at least {least}.")
    exact, step = round(loop.length(v.center_distance), 9), v.multiple or (2 if chain else 1)
    near = [step * rounding(exact / step) for rounding in (math.ceil, math.floor)]
    from_drawer = v.inventory and not chain
    fitting = [length for length in (_owned_belts(v) if from_drawer else near) if length >= loop.shortest]
    allowed = [n for n in fitting if {"up": n >= exact, "down": n <= exact, "nearest": True}[v.rounding]]
    if allowed:
        return int(min(allowed, key=lambda length: abs(length - exact)))
    if from_drawer:
        others = f"Round to the nearest: you have {', '.join(map(str, fitting))}." if fitting else "Use the catalog."
        raise v.refusal(
            Design.inventory, f"No belt in the inventory suits {exact:.1f} teeth, rounded {v.rounding}. {others}"
        )
    raise v.refusal(Design.rounding, f"Rounded down, the wheels would overlap. Round up, to {near[0]}.")


def _belt_rows(v: Design, loop: Loop, length: int) -> list[_Belt]:
    """List this belt if it is stocked, the nearest shorter and longer, and each vendor's own where those are close."""
    sellers = stock.sellers(BELTS, v.kind)

    def neighbors(shelf: list[int]) -> set[int]:
        shorter, longer = [n for n in shelf if loop.shortest <= n < length], [n for n in shelf if n > length]
        return {*shorter[-1:], *longer[:1]} | ({length} & set(shelf))

    listed = neighbors(_owned_belts(v) if v.inventory else list(sellers))
    for vendor in () if v.inventory else (vendor.id for vendor in VENDORS):
        listed |= {n for n in neighbors([n for n in sellers if vendor in sellers[n]]) if abs(n / length - 1) < 0.2}
    return [
        _Belt(
            length=n,
            center_distance=loop.center_distance(n) + v.center_add,
            vendors="in the inventory" if v.inventory else stock.vendor_names(sellers[n]),
        )
        for n in sorted(listed)
    ]


def _use_nearest(out: Results, length: int) -> Action | None:
    lengths = [row.length for row in out.stocked_belts]
    return _use_length(min(lengths, key=lambda each: abs(each - length))) if lengths else None


def _check_stock(v: Design, out: Results, length: int, chain: bool) -> None:
    if v.inventory:
        wheel = "sprocket" if chain else "pulley"
        have = stock.owned(v.inventory, v.kind, wheel)
        for teeth, needed in Counter((v.teeth_a, v.teeth_b)).items():
            if have[teeth, teeth] < needed:
                sizes = ", ".join(str(size) for size, _ in sorted(have)) or "none of this pitch"
                out.warn(
                    f"The inventory has {have[teeth, teeth]} of the {teeth}T {wheel} and this needs {needed}. "
                    f"Sizes in it: {sizes}."
                )
        if not chain and length not in _owned_belts(v):
            out.warn(
                f"The inventory has no {length}T belt of this pitch.",
                fix=_use_nearest(out, length),
                marks=Results.length,
            )
    elif (sold := stock.sellers(BELTS, v.kind)) and length not in sold:
        out.warn(
            f"No listed vendor stocks a {length}T belt. The table has the nearest.",
            fix=_use_nearest(out, length),
            marks=Results.length,
        )
    if chain and length % 2:
        out.warn(
            "An odd number of links needs a half link, which is weaker.",
            fix=_use_length(length + 1, "links"),
            marks=Results.length,
        )


def _rating(v: Design, kind: LoopKind, width: float, in_mesh: float) -> tuple[float, str]:
    """Return the working load, and where it comes from."""
    if v.rating:
        return v.rating, ""
    source = kind.rating_source
    if kind.chain:
        return _loops.working_load(kind, width), source
    source += f", for a belt {v.show(_WIDTH, width)} wide"
    if (factor := mesh_factor(in_mesh)) < 1:
        source += f", times {factor:g} for so few teeth in mesh"
    return _loops.working_load(kind, width) * factor, source


def _add_strength(v: Design, out: Results, kind: LoopKind, length: float, radius: float, in_mesh: float) -> None:
    from_b = (v.output_torque or 0) * v.teeth_a / v.teeth_b
    torque = max(v.torque if v.is_set(Design.torque) or not from_b else 0, from_b)
    tension = out.tension = torque / radius
    usual_width = (kind.width_mm or 3 * kind.pitch_mm) / 1000
    width = (None if kind.chain else v.width) or usual_width
    if kind.width_mm and kind.pounds_per_foot:
        out.width = width
        out.mass = kind.pounds_per_foot * POUND * length / (12 * INCH) * width / usual_width
    rating, source = _rating(v, kind, width, in_mesh)
    out.load_rating = rating
    if source:
        out.note(f"The load rating is {source}.")
    if tension:
        failure = f"The {'chain' if kind.chain else 'belt'} exceeds its working load"
        wheel, leverage = ("B", v.teeth_b / v.teeth_a) if torque == from_b else ("A", 1)
        most = v.at_most(TORQUE, leverage * rating * radius / materials.THIN_MARGIN)
        advice = f" Use larger wheels or a stronger kind, or keep the torque on {wheel} to {most}."
        out.safety_factor = materials.rate(v, out, rating, tension, failure, advice=advice, marks=Results.safety_factor)


def _in_millimeters(v: Design, loop: Loop) -> bool:
    """Return whether a belt's length is likelier to be the millimeters printed on it than its teeth."""
    teeth = v.length / (1000 * loop.pitch)
    return bool(
        v.length * loop.pitch > _LONGEST_USUAL_BELT
        and abs(teeth - round(teeth)) < 1e-6
        and loop.shortest <= teeth < v.length
    )


def _smaller_wheels_mesh(v: Design) -> list[Output[float]]:
    """Return the result that counts the smaller wheel's teeth in mesh, or both if the wheels are equal."""
    if v.teeth_a < v.teeth_b:
        return [Results.teeth_in_mesh_a]
    if v.teeth_b < v.teeth_a:
        return [Results.teeth_in_mesh_b]
    return [Results.teeth_in_mesh_a, Results.teeth_in_mesh_b]


def compute(v: Design, out: Results) -> None:
    kind = _kind(v)
    loop, chain = Loop(kind.pitch_mm / 1000, v.teeth_a, v.teeth_b), kind.chain
    length = v.length if v.given == "length" else _rounded_length(v, loop, chain)
    if length < loop.shortest:
        least = loop.shortest + (loop.shortest % 2 if chain else 0)
        raise v.refusal(Design.length, f"This is so short that the two wheels would overlap. Use at least {least}.")
    exact = loop.center_distance(length)
    if (center := exact + v.center_add) <= loop.touching_distance:
        least_add = v.at_least(LENGTH, 0.99 * (loop.touching_distance - exact))
        raise v.refusal(Design.center_add, f"This would push the wheels into each other. Use at least {least_add}.")
    diameters = [pitch_diameter(teeth, loop.pitch, chain) for teeth in (v.teeth_a, v.teeth_b)]
    in_mesh, gap = loop.teeth_in_mesh(exact), center - sum(diameters) / 2
    out.length = length
    out.center_distance = center
    out.ratio = v.teeth_b / v.teeth_a
    out.pitch_length = length * loop.pitch
    out.pitch_diameter_a = diameters[0]
    out.pitch_diameter_b = diameters[1]
    out.clearance = gap
    out.teeth_in_mesh_a = in_mesh[0]
    out.teeth_in_mesh_b = in_mesh[1]
    out.figures.append(partial(_drawing, v, loop, length, center))
    if v.ratio:
        out.extra_ratio = v.ratio * v.teeth_a / v.teeth_b
    if not chain:
        out.stocked_belts = _belt_rows(v, loop, length)
    if min(in_mesh) < FEWEST_IN_MESH - 1e-9:
        out.warn(
            f"Only {min(in_mesh):.1f} teeth are in mesh on the smaller wheel; below {FEWEST_IN_MESH} it may skip. "
            "Use a larger wheel, a longer distance or an idler.",
            marks=_smaller_wheels_mesh(v),
        )
    if v.given == "length" and not chain and _in_millimeters(v, loop):
        teeth = round(length / (1000 * loop.pitch))
        out.warn(
            f"A length of {length} teeth is {v.show(LENGTH, length * loop.pitch)}. "
            f"Did you mean {length} mm, or {teeth} teeth?",
            Design.length,
            _use_length(teeth),
        )
    if gap < loop.pitch:
        out.warn(
            "The pitch circles are less than one pitch apart, so teeth or flanges may touch.", marks=Results.clearance
        )
    _add_strength(v, out, kind, length * loop.pitch, diameters[0] / 2, min(in_mesh))
    _check_stock(v, out, length, chain)
    if v.kind != "custom":
        width = 1000 * v.width if v.width else kind.width_mm or 3 * kind.pitch_mm
        out.list_parts(_loops.loop_needs(v.kind, (v.teeth_a, v.teeth_b), length, width, (v.bore_a, v.bore_b)))


def _drawing(v: Design, loop: Loop, length: int, center: float) -> Drawing:
    (small, large), tilt = loop.radii, loop.tilt(center)
    apart = v.show(LENGTH, center)
    described = f"Wheels of {v.teeth_a} and {v.teeth_b} teeth, {apart} apart, in a loop of {length}."
    drawing = Drawing("layout", "Layout", described, v.system)
    leaves = math.pi / 2 + tilt
    path = arc((0, 0), small, leaves, math.tau - leaves) + arc((center, 0), large, -leaves, leaves)
    drawing.line([*path, path[0]], "first")
    for x, radius, name in ((0, small, f"A: {v.teeth_a}T"), (center, large, f"B: {v.teeth_b}T")):
        drawing.circle((x, 0), radius, "guide")
        drawing.pin((x, 0))
        drawing.label((x, radius), name, (0, 14))
    drawing.dimension((0, -max(small, large)), (center, -max(small, large)), apart)
    return drawing


def _whole_ratio(out: Results) -> str | None:
    """While other stages are still needed, this one's ratio is not the mechanism's."""
    return ratio_in(Results.ratio)(out) if 0.8 < (out.get(Results.extra_ratio) or 1) < 1.25 else None


CALCULATOR = Calculator(
    "chain-belt",
    "Chain and belt",
    "Center distance from a length, or a length from a rough distance, with the belts that vendors stock.",
    Design,
    Results,
    compute,
    keywords="c2c ctc center to center c-c htd gt2 rt25 #25 #35 pulley sprocket links timing tension",
    headline=[Results.center_distance, Results.length],
    returns_ratio=_whole_ratio,
    method=Method(
        [
            (
                "With pitch p, the loop is two tangents and two arcs. It is solved for D by Newton's method.",
                r"r=\frac{Np}{2\pi}\qquad e=r_B-r_A\qquad L=2\sqrt{D^2-e^2}+\pi(r_A+r_B)+2e\arcsin\frac{e}{D}",
            ),
            ("A sprocket's pitch diameter goes through its polygon's corners.", r"d=\frac{p}{\sin(\pi/N)}"),
            (
                "Teeth in mesh follow from the wrap.",
                r"N_\text{mesh}=N\left(\frac12\mp\frac{1}{\pi}\arcsin\frac{e}{D}\right)",
            ),
        ],
        [
            "The loop is taut and has no idler. Chain lengthens as it wears.",
            "A belt's rating is scaled from that of a 1 in belt, less 2 mm for its cut edges, which is an assumption. "
            "It loses a fifth for each tooth in mesh under six.",
            "Stock lists are second-hand: check width and availability.",
        ],
        [AMB],
    ),
)
