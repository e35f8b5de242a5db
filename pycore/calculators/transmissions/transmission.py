"""From a motor and a ratio to parts that can be ordered, fit together and hold."""

import math
from collections.abc import Generator
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING

from pycore._declare import (
    Action,
    Calculator,
    Destination,
    Export,
    Flag,
    Fold,
    Handoff,
    HandoffNote,
    Key,
    LazyRows,
    Method,
    Output,
    Row,
    Steps,
    Table,
    column,
    ratio_in,
)
from pycore._parts import ratings
from pycore._parts.choosing import NARROW_MM
from pycore._parts.part import Belt, MadeOf, Pulley, Sprocket
from pycore._trains import codes, layout
from pycore._trains.found import Found
from pycore._trains.loops import BeltStage, LoopStage
from pycore._trains.short_list import short_list
from pycore._trains.stages import GearStage, OffsetStage, PlanetaryStage, Stage
from pycore._trains.train import Train
from pycore._units.quantities import LENGTH, MOTOR_TORQUE, NUMBER, PERCENT, RATIO
from pycore.calculators._shared import materials, motor_warnings, motors, searches
from pycore.calculators._shared.inventory_field import stock_of
from pycore.calculators._shared.owned_parts import say_if_pinions_are_few
from pycore.calculators._shared.parts_list import PartsList
from pycore.calculators._shared.sources import AMB
from pycore.calculators.transmissions import _gear_handoff, _train_advice, _train_drawing
from pycore.calculators.transmissions._train_fields import Question, TrainFields, question_of, say_what_shaft
from pycore.physics.ranking import MOST_ROWS

if TYPE_CHECKING:
    from pycore.calculators.gears import spur_gears
    from pycore.calculators.transmissions import chain_belt, planetary_stack

# Tapping a row changes only which one is chosen, so the last search is kept.
_last_search: dict[Question, Found[Stage]] = {}


class Design(TrainFields, Destination):
    _listing = Fold("Vendors and inventory")
    show_all = Flag("List every option", "no", "In place of the short list.")


class _Option(Row):
    stages: str = column("Stages", None, "From the motor. Wheels read driving:driven.")
    why: str = column("Why")
    ratio: float = column("Ratio", RATIO)
    safety_factor: float = column("Safety factor", NUMBER, "Of the weakest stage.")
    error: float = column("Ratio error", PERCENT)
    size: float = column("Length", LENGTH, "Across the plate, over the motor and the last wheel.")
    part_count: int = column("Parts")
    selected = Key("Code", None, "What chooses this row.")


class _Stage(Row):
    stage: str = column("Stage")
    center_distance: float | None = column("Center distance", LENGTH)
    safety_factor: float = column("Safety factor", NUMBER)
    ratio: float = column("Ratio", RATIO)
    length: int | None = column("Belt or chain", None, "In teeth or links.")
    torque: float = column("Torque in", MOTOR_TORQUE, "On each driving wheel.")
    shaft: str = column("Driven shaft")


class Results(PartsList):
    design = Output("Chosen", None, "Tap a row to choose it.")
    ratio = Output("Ratio", RATIO)
    least_safety_factor = Output("Least safety factor", NUMBER, "Of the stages and the hex shafts.")
    safety_factor = Output("Safety factor", NUMBER, "Of the weakest stage, at stall and without shock.")
    shaft_safety_factor = Output("Safety factor of hex shafts", NUMBER, "In twist alone, if they are 7075 aluminum.")
    output_torque = Output("Most output torque", MOTOR_TORQUE, "Without losses.")
    count = Output("Options found")
    options = Table(
        "Best first",
        _Option,
        lambda row: Action(f"Choose {row.stages}", {Design.selected: str(row.selected)}),
        ["ratio", "safety_factor"],
    )
    stages = Table("Its stages", _Stage)
    parts = PartsList.parts
    train: Train[Stage] | None = None


def _option_row(v: Design, train: Train[Stage], reasons: list[str]) -> _Option:
    row = _Option(
        stages=train.description,
        why=", ".join(reasons),
        ratio=train.ratio,
        safety_factor=train.safety_factor,
        error=round(train.ratio / v.ratio - 1, 12) + 0.0,  # Adding zero turns -0.0 into 0.0.
        size=train.length,
        part_count=train.part_count(),
    )
    row.selected = codes.code(train)
    return row


def _list_options(v: Design, out: Results, found: Found[Stage]) -> None:
    trains = found.trains
    reasons = short_list(trains, v.ratio)
    most_rows = min(len(trains), MOST_ROWS)
    if v.show_all:
        out.options = LazyRows(most_rows, lambda place: _option_row(v, trains[place], reasons.get(place, [])))
        return
    out.options = [_option_row(v, trains[place], reasons[place]) for place in reasons]
    if len(trains) > len(reasons):
        out.actions.append(Action(f"List all {most_rows:,}", {Design.show_all: "yes"}))


def _stage_row(train: Train[Stage], number: int) -> _Stage:
    stage = train.stages[number]
    return _Stage(
        stage=stage.description,
        center_distance=stage.center if isinstance(stage, OffsetStage) else None,
        safety_factor=train.stage_safety_factor(number),
        ratio=stage.ratio,
        length=stage.length if isinstance(stage, LoopStage) else None,
        torque=train.torques[number],
        shaft=stage.sink.name,
    )


def _check_shafts(v: Design, out: Results, train: Train[Stage]) -> None:
    factors = []
    for stage, torque in zip(train.stages, train.torques[1:], strict=True):
        twists_at = ratings.shaft_capacity(stage.sink.bore)
        if twists_at is None:
            continue
        factors.append(twists_at / torque)
        if twists_at < materials.THIN_MARGIN * torque:
            out.warn(
                f"A {stage.sink.name} shaft carries {v.show(MOTOR_TORQUE, torque)}, and one of 7075 aluminum "
                f"twists at {v.show(MOTOR_TORQUE, twists_at)}. Use hardened steel, a larger shaft or a lower limit.",
                marks=Results.shaft_safety_factor,
            )
    if factors:
        out.shaft_safety_factor = min(factors)


def _check_wheels(out: Results) -> None:
    parts = [need.part for need in out.needs]
    if any(isinstance(part, Pulley | Sprocket) and part.material == MadeOf.PLASTIC for part in parts):
        out.warn("A plastic pulley or sprocket may strip before its belt or chain gives. Its own teeth are not rated.")
    widest = max((part.width_mm for part in parts if isinstance(part, Belt)), default=0)
    if widest > NARROW_MM and any(isinstance(part, Pulley) and not part.width_mm for part in parts):
        out.warn(f"The inventory does not say how wide the pulleys are. Check that they take a {widest:g} mm belt.")


def _report(v: Design, out: Results, train: Train[Stage]) -> None:
    out.train = train
    out.design = train.description
    out.ratio = train.ratio
    out.safety_factor = train.safety_factor
    out.output_torque = train.output_torque
    out.stages = [_stage_row(train, number) for number in range(len(train.stages))]
    out.list_parts(train.needs())
    out.hold(Design.selected, codes.code(train))
    out.figures.append(partial(_train_drawing.drawing, v, train))
    out.exports.append(Export("holes.dxf", "Shaft holes as DXF", partial(_train_drawing.plate, v, train)))

    _check_shafts(v, out, train)
    out.least_safety_factor = min(train.safety_factor, out.get(Results.shaft_safety_factor) or math.inf)
    if train.safety_factor < max(v.min_safety_factor, materials.THIN_MARGIN):
        out.warn(
            f"The weakest stage has a safety factor of only {v.show(NUMBER, train.safety_factor)}.",
            Design.min_safety_factor,
            marks=Results.safety_factor,
        )
    _check_wheels(out)
    if not train.load.output_governs(train.ratio):
        motor_warnings.say_stall_is_limited(v, out, "Each safety factor")
    if v.motors > 1 and not layout.offset_stages(train):
        out.note("Each motor has its own planetary, one at each end of the output shaft.")
    if v.inventory:
        out.note("An inventory holds no materials: motor pinions are taken as steel, and other gears as aluminum.")


def _search(question: Question) -> Generator[float, None, Found[Stage]]:
    found = _last_search.get(question) or (yield from question.find())
    _last_search.clear()
    _last_search[question] = found
    return found


def _selected_train(v: Design, question: Question) -> Train[Stage] | None:
    """A chosen train stands even if it has become too weak, so that its safety factor is seen."""
    if not v.selected:
        return None
    return codes.decoded(v.selected, question.goal._replace(least_factor=0), question.shelf.candidates)


def compute(v: Design, out: Results) -> Steps:
    motor_warnings.check_limit(v, motors.motor_of(v))
    motor_warnings.warn_of_motor(v, out)
    say_what_shaft(v, out)
    question = question_of(v)
    found = yield from _search(question)
    train = _selected_train(v, question)
    out.count = found.total
    out.options = []
    if found.trains:
        _list_options(v, out, found)
        if v.selected and not train:
            searches.warn_of_lost_row(v, out)
        train = train or found.trains[0]
    if not found.tried_all:
        out.note("There were too many to try them all. Of similar stages, the smallest and the strongest were tried.")
    if train:
        _report(v, out, question.shelf.lightened(train))
    else:
        out.design = out.ratio = out.safety_factor = out.least_safety_factor = None
        yield from _train_advice.explain_no_match(v, out, question)
        say_if_pinions_are_few(out, stock_of(v), question.shelf.input_bore, v.motors)


def _stage_at(out: Results, number: int) -> Stage | None:
    stages = out.train.stages if out.train else []
    return stages[number] if number < len(stages) else None


def _carried(v: Design, number: int, torque: float) -> str:
    return f"stage {number + 1}, with {v.show(MOTOR_TORQUE, torque)} on what drives it"


def _to_gears(number: int, v: Design, out: Results, to: "spur_gears.Design") -> HandoffNote | None:
    stage = _stage_at(out, number)
    if not isinstance(stage, GearStage):
        return None
    torque = out.stages[number].torque
    to.torque = v.write(MOTOR_TORQUE, torque)
    return HandoffNote(_carried(v, number, torque), _gear_handoff.hand_on(stage, to))


def _to_loop(number: int, v: Design, out: Results, to: "chain_belt.Design") -> HandoffNote | None:
    stage = _stage_at(out, number)
    if not isinstance(stage, LoopStage):
        return None
    torque = out.stages[number].torque
    to.teeth_a = str(stage.driving.teeth)
    to.teeth_b = str(stage.driven.teeth)
    to.kind = stage.wheels.kind.id
    to.length = str(stage.length)
    to.torque = v.write(MOTOR_TORQUE, torque)
    to.bore_a = stage.driving.bore
    to.bore_b = stage.driven.bore
    if isinstance(stage, BeltStage):
        to.width = f"{stage.wheels.width_mm:g} mm"
    return HandoffNote(_carried(v, number, torque))


def _to_planetary(v: Design, out: Results, to: "planetary_stack.Design") -> HandoffNote | None:
    stage = _stage_at(out, 0)
    if not (out.train and isinstance(stage, PlanetaryStage)):
        return None
    torque_in, torque_out = out.train.torques[:2]
    v.carry(motors.Motors, to)
    to.family = stage.family.id
    to.ratio = str(Fraction(*stage.turns))
    to.selected = stage.teeth_text
    to.motors = "1"
    to.max_stages = "4"
    to.output_torque = v.write(MOTOR_TORQUE, torque_out)
    return HandoffNote(_carried(v, 0, torque_in), "each motor has its own")


CALCULATOR = Calculator(
    "transmission",
    "Transmission",
    "From a motor and a ratio to gears, belts, chain and planetaries that can be ordered, fit and hold.",
    Design,
    Results,
    compute,
    keywords="c2c ctc ratio finder parts part numbers order gearbox plate dxf wcp rev andymark gobilda inventory",
    headline=[Results.ratio, Results.least_safety_factor],
    large_answer=True,
    handoffs=[
        Handoff("planetary-stack", "Check the planetary", _to_planetary),
        *(Handoff("spur-gears", f"Check stage {n + 1}'s teeth", partial(_to_gears, n)) for n in range(3)),
        *(Handoff("chain-belt", f"Check stage {n + 1}'s loop", partial(_to_loop, n)) for n in range(3)),
    ],
    returns_ratio=ratio_in(Results.ratio),
    method=Method(
        [
            (
                "Each stage carries the motors' stall torque, within their limit, times the ratios before it.",
                r"T_k=n\,k_tI\,G_1\cdots G_{k-1}",
            ),
            (
                "Holes of diameter h leave 0.1 in of plate, and a wheel's tip clears the next shaft by 0.04 in.",
                r"C\ge\frac{h_1+h_2}{2}+w\qquad C\ge r_\text{tip}+r_\text{shaft}+g",
            ),
        ],
        [
            "Each stage is rated as its own calculator rates it: gears by the yield of a tooth, belts and chain by "
            "their working load, and planetaries by the load that broke them. Shock and wear are left out.",
            "Fewer stages come first, and then the shortest, with each 1% of ratio error counted as 3% of length.",
            "Shafts stand in a line and run through both plates. Motors are outside a plate, and may cover a bearing.",
            "Each motor has its own pinion, belt or planetary. Hubs, keys and the teeth of pulleys are not rated.",
            "Six teeth or more are in mesh with a loop. Center distances are nominal, with nothing added.",
            "Planetaries with no published rating, and pinions whose true size is in doubt, are not offered.",
            "Part numbers are second-hand, and alloys, face widths and hole sizes are assumed. Check before you cut.",
        ],
        [AMB],
    ),
)
