"""The chain and belt calculator's fields, and the stage and the load that they describe."""

import math

from pycore._catalog.records import BORES, LOOP_KINDS, LoopKind
from pycore._declare import ANY_SIGN, Choice, Count, Destination, Fold, Number, Option, Ratio, options
from pycore._parts import choosing
from pycore._parts.stock import Stock
from pycore._trains.loads import DAMAGED_BELOW, TrainLoad
from pycore._trains.loops import LoopStage, LoopWheels, catalog_stage, catalog_wheels
from pycore._trains.search import find_belts
from pycore._trains.train import Train
from pycore._units.quantities import FORCE, LENGTH, TORQUE
from pycore._units.values import length_in_teeth
from pycore.calculators._shared import parts
from pycore.calculators._shared.inventory import Stocked, idle_with_inventory, stock_of
from pycore.calculators.transmissions._loading import AUTO, BEARING_SPAN
from pycore.physics.constants import GRAVITY, INCH, POUND
from pycore.physics.transmissions.loop import Loop

WIDTH = LENGTH.shown_in("mm", "mm")
ASSUMED_TORQUE = 20 * POUND * GRAVITY * INCH  # About what one large motor gives at its factory limit.


def _kind_option(entry: LoopKind) -> Option:
    add = f"A center add of {entry.center_add_mm} mm is suggested. " if entry.center_add_mm is not None else ""
    return parts.loop_option(entry, add + entry.credit)


def kind_of(v: "Design") -> LoopKind:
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
    return length_in_teeth(text, kind_of(v).pitch)


def _idle_step(v: "Design") -> str:
    return "" if kind_of(v).chain else idle_with_inventory(v)


def _idle_width(v: "Design") -> str:
    return "A chain's size sets its width." if kind_of(v).chain else ""


class Design(Stocked, Destination):
    kind = Choice("Chain or belt", "htd-5", "", [*map(_kind_option, LOOP_KINDS), Option("custom", "Custom pitch")])
    custom_type = Choice("Custom type", "belt", "", options(belt="Belt", chain="Chain"), when=kind.is_("custom"))
    pitch = Number(
        "Pitch (tooth to tooth)", "2 mm", "", LENGTH, "2 to 13 mm", when=kind.is_("custom"), least=1e-4, most=0.2
    )
    teeth_a = Count("Teeth on A (driving)", "18", "", least=3)
    teeth_b = Count("Teeth on B (driven)", "36", "", least=3)
    given = Choice("Start from", "length", "", options(length="A length", center_distance="A rough center distance"))
    length = Count(
        "Length",
        "100",
        "Enter links or belt teeth, or a length like 450 mm.",
        when=given.is_("length"),
        most=100_000,
        reword=_in_teeth,
    )
    center_distance = Number(
        "Rough center distance", "7 in", "", LENGTH, "1.5 to 48 in", when=given.is_("center_distance"), most=20
    )
    center_add = Number(
        "Center add",
        "0 in",
        "This is added to the center distance. Negative loosens.",
        LENGTH,
        "0 to 0.05 in",
        least=ANY_SIGN,
        most=0.1,
    )
    rounding = Choice(
        "Round the length",
        "nearest",
        "",
        options(nearest="To the nearest", up="Up", down="Down"),
        when=given.is_("center_distance"),
    )

    _step = Fold("Step, load and parts")
    multiple = Count(
        "Length step",
        "none",
        "Lengths are multiples of this. Empty means 2 for chain and 1 for belts.",
        when=given.is_("center_distance"),
        idle=_idle_step,
    ).or_none()
    torque = Number(
        "Torque on A",
        "none",
        "Enter the highest torque that A will carry, in total.",
        TORQUE,
        "0 to 3000 lbf*in",
        least=0,
    ).or_none()
    output_torque = Number(
        "Torque on B",
        "none",
        "If you enter both torques, the larger load is used.",
        TORQUE,
        "0 to 8000 lbf*in",
        least=0,
    ).or_none()
    width = Number(
        "Belt width", "none", "Empty means a narrow belt.", WIDTH, "6 to 30 mm", most=1, idle=_idle_width
    ).or_none()
    rating = Number(
        "Working load", "none", "Enter the maker's long-life rating to replace PitCalc's.", FORCE, "10 to 1000 lbf"
    ).or_none()
    ratio = Ratio("Wanted ratio", "none", "Enter this to see what ratio other stages must add.").or_none()
    copies = Count("Side by side", "1", "Enter how many share the load, such as 2 for twin chains.", most=100)
    bore_a = parts.bore_field("A")
    bore_b = Choice(
        "Bore of B", AUTO, "", [Option(AUTO, "1/2 in hex, or a dead axle if needed"), *parts.bore_options()]
    )
    bearing_span = BEARING_SPAN
    inventory = Stocked.inventory


def _wheels(v: Design, length: int, bore_b: str) -> LoopWheels:
    """A belt is as wide as is typed or, with an inventory, as the team's own belt of this length."""
    kind = kind_of(v)
    teeth, bores = (v.teeth_a, v.teeth_b), (v.bore_a, bore_b)
    if v.width and not kind.chain:
        width_mm = 1000 * v.width
    else:
        width_mm = choosing.owned_width_mm(kind, length, teeth, bores, stock_of(v), v.copies)
    return catalog_wheels(kind, teeth, bores, width_mm)


def _load(v: Design) -> TrainLoad:
    """Wheels A on a motor's shaft each have their own motor."""
    is_unsaid = v.torque is None and v.output_torque is None
    torque = ASSUMED_TORQUE if is_unsaid else v.torque or 0
    motors = v.copies if BORES[v.bore_a].motor_shaft else 1
    return TrainLoad(torque / motors, motors, v.output_torque or 0, bearing_span=v.bearing_span)


def _rounded(v: Design, exact: float, lengths: list[int]) -> int | None:
    """Return the nearest of these lengths that lies on the side which the design rounds to."""
    if v.rounding == "up":
        lengths = [length for length in lengths if length >= exact]
    elif v.rounding == "down":
        lengths = [length for length in lengths if length <= exact]
    return min(lengths, key=lambda length: abs(length - exact), default=None)


def _owned_length(v: Design, loop: Loop, exact: float, stock: Stock) -> int:
    owned = [length for length in find_belts.owned_lengths(stock, v.kind) if length >= loop.shortest]
    if length := _rounded(v, exact, owned):
        return length
    advice = "Add belts to the inventory, or use the catalog."
    if owned:
        nearest = min(owned, key=lambda length: abs(length - exact))
        miss = loop.center_distance(nearest) - v.center_distance
        move = f"{v.show(LENGTH, abs(miss))} {'farther apart' if miss > 0 else 'closer together'}"
        advice = (
            f"Round to the nearest. You have belts of {', '.join(map(str, owned))} teeth. "
            f"The {nearest}T needs the shafts {move}."
        )
    way = "to the nearest" if v.rounding == "nearest" else v.rounding
    cause = f"No belt in the inventory suits {exact:.1f} teeth, rounded {way}."
    raise v.refusal(Design.inventory, f"{cause} {advice}")


def _length_for_distance(v: Design, loop: Loop, is_chain: bool) -> int:
    if v.center_distance <= loop.touching_distance:
        least = v.at_least(LENGTH, loop.center_distance(loop.shortest + (v.multiple or 2)))
        raise v.refusal(Design.center_distance, f"The two wheels would overlap. Use at least {least}.")
    exact = round(loop.length(v.center_distance), 9)
    stock = stock_of(v)
    if stock and not is_chain:
        return _owned_length(v, loop, exact, stock)
    step = v.multiple or (2 if is_chain else 1)
    longer = step * math.ceil(exact / step)
    shorter = step * math.floor(exact / step)
    if length := _rounded(v, exact, [length for length in (longer, shorter) if length >= loop.shortest]):
        return length
    raise v.refusal(
        Design.rounding, f"The wheels would overlap if the length were rounded down. Round up, to {longer}."
    )


def _stage(v: Design, bore_b: str) -> LoopStage:
    """Return the stage that the design describes, or refuse one whose wheels would overlap."""
    loop = Loop(kind_of(v).pitch, v.teeth_a, v.teeth_b)
    is_chain = kind_of(v).chain
    length = v.length if v.given == "length" else _length_for_distance(v, loop, is_chain)
    if length < loop.shortest:
        least = loop.shortest + loop.shortest % 2 if is_chain else loop.shortest
        raise v.refusal(Design.length, f"This is so short that the two wheels would overlap. Use at least {least}.")
    stage = catalog_stage(_wheels(v, length, bore_b), length)
    if stage.center + v.center_add <= loop.touching_distance:
        least_add = v.at_least(LENGTH, 0.99 * (loop.touching_distance - stage.center))
        raise v.refusal(Design.center_add, f"This would push the wheels into each other. Use at least {least_add}.")
    return stage


def train_of(v: Design) -> Train[LoopStage]:
    """Where the bore of B is left open, a load that would damage a hex shaft gets a dead axle, as in a search."""

    def on_shaft(bore_b: str) -> Train[LoopStage]:
        return Train([_stage(v, bore_b)], _load(v), [v.copies])

    if v.bore_b != AUTO:
        return on_shaft(v.bore_b)
    on_hex = on_shaft("hex-1/2")
    return on_hex if on_hex.shaft_safety_factor(0) >= DAMAGED_BELOW else on_shaft("bearing")
