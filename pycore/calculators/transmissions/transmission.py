"""From a motor and a ratio to parts that can be ordered, fit together and hold."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from pycore._catalog.records import BORES, MATERIALS
from pycore._declare import (
    Action,
    Calculator,
    Destination,
    Export,
    Flag,
    Fold,
    Handoff,
    Key,
    LazyRows,
    Method,
    Output,
    Row,
    Steps,
    Table,
    Told,
    column,
    ratio_in,
)
from pycore._units.quantities import LENGTH, MOTOR_TORQUE, NUMBER, PERCENT, RATIO
from pycore.calculators._shared import materials, motor_warnings, motors, parts
from pycore.calculators._shared.sources import AMB
from pycore.calculators.transmissions import _gears, _planetaries, _train_drawing, _train_text
from pycore.calculators.transmissions import _train_limits as limits
from pycore.calculators.transmissions._shelf import Offer, belt_of, stack_of
from pycore.physics import sections
from pycore.physics.ranking import MOST_ROWS
from pycore.physics.train import Stage, Task, Train, assemble, joining, torques
from pycore.physics.train_search import Trains

if TYPE_CHECKING:
    from pycore.calculators.gears import spur_gears
    from pycore.calculators.transmissions import chain_belt, planetary_stack

_SHORT_LIST = 8
_SHAFT_ALLOY = "7075-t6"
# Tapping a row changes only which one is chosen, so the last search is kept.
_last_search: list[tuple[object, Trains]] = []


class Design(limits.Limited, Destination):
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


class Results(parts.Parted):
    design = Output("Chosen", None, "Tap a row to choose it.")
    ratio = Output("Ratio", RATIO)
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
    parts = parts.Parted.parts
    train: Train | None = None


def _part_count(task: Task, train: Train) -> int:
    """Count wheels, belts, chains and cartridges."""
    count = 0
    for number, stage in enumerate(train.stages):
        copies = task.motors if number <= joining(train.stages) else 1
        count += copies * (len(stage.uses) + bool(stage.loop)) if stage.loop or not stage.center else copies + 1
    return count


def _short_list(task: Task, trains: list[Train]) -> dict[int, list[str]]:
    """Return the places of a few really different trains, with why each is listed."""
    merits: dict[str, Callable[[Train], float]] = {
        "fewest parts": partial(_part_count, task),
        "smallest": lambda train: train.size,
        "nearest": lambda train: round(abs(train.ratio / task.target.ratio - 1), 12),
        "strongest": lambda train: -train.factor,
    }
    listed = {0: ["best overall"]}
    for why, merit in merits.items():
        scores = list(map(merit, trains))
        listed.setdefault(scores.index(min(scores)), []).append(why)
    firsts: dict[tuple[str, ...], int] = {}
    for place, train in enumerate(trains):
        firsts.setdefault(tuple([stage.kind for stage in train.stages]), place)
    shown = {tuple(map(_train_text.family, trains[place].stages)) for place in listed}
    for place in firsts.values():
        made_of = tuple(map(_train_text.family, trains[place].stages))
        if made_of not in shown and len(listed) < _SHORT_LIST:
            shown.add(made_of)
            listed[place] = [f"best of {', then '.join(made_of)}"]
    return dict(sorted(listed.items()))


def _words(train: Train) -> str:
    return "; ".join(map(_train_text.described, train.stages))


def _option(task: Task, train: Train, why: list[str]) -> _Option:
    row = _Option(stages=_words(train), why=", ".join(why), ratio=train.ratio, safety_factor=train.factor)
    row.error, row.size = round(train.ratio / task.target.ratio - 1, 12) + 0.0, train.size
    row.part_count, row.selected = _part_count(task, train), _train_text.code(train)
    return row


def _held(v: Design, task: Task, offer: Offer) -> Train | None:
    """A chosen train stands even if it has become too weak, so that its safety factor is seen."""
    low, high = task.target.window()
    found = _train_text.decoded(v.selected, offer.shelf) if v.selected else None
    train = found and assemble(replace(task, least_factor=0), *found)
    return train if train and low <= train.ratio <= high else None


def _check_shaft(v: Design, out: Results, stage: Stage, torque: float) -> None:
    if stage.sink.name.startswith("hex"):
        section = sections.hexagon(stage.sink.radius * math.sqrt(3))
        twists_at = section.torsion_modulus * 1e6 * MATERIALS[_SHAFT_ALLOY].strength_mpa / math.sqrt(3)
        out.shaft_safety_factor = min(out.get(Results.shaft_safety_factor) or math.inf, twists_at / torque)
        if twists_at < materials.THIN_MARGIN * torque:
            out.warn(
                f"A {BORES[stage.sink.name].name} shaft carries "
                f"{v.show(MOTOR_TORQUE, torque)}, and one of 7075 aluminum "
                f"twists at {v.show(MOTOR_TORQUE, twists_at)}. Use hardened steel, a larger shaft or a lower limit.",
                marks=Results.shaft_safety_factor,
            )


def _report(v: Design, out: Results, task: Task, offer: Offer, train: Train) -> None:
    out.train, out.design, out.ratio, out.safety_factor = train, _words(train), train.ratio, train.factor
    rows, needs, loads, join = [], [], torques(task, train.stages), joining(train.stages)
    for number, (stage, center, length, torque) in enumerate(
        zip(train.stages, train.centers, train.lengths, loads, strict=True)
    ):
        row = _Stage(
            stage=_train_text.described(stage), center_distance=center or None, ratio=stage.ratio, torque=torque
        )
        row.safety_factor, row.length, row.shaft = stage.capacity / torque, length or None, BORES[stage.sink.name].name
        rows.append(row)
        needs += offer.needs(stage, length, task.motors if number <= join else 1)
        _check_shaft(v, out, stage, torque * stage.ratio * (task.motors if number == join else 1))
    out.stages, out.output_torque = rows, loads[0] * task.motors * train.ratio
    out.list_parts(needs)
    out.hold(Design.selected, _train_text.code(train))
    if train.factor < max(v.min_safety_factor, materials.THIN_MARGIN):
        out.warn(
            f"The weakest stage has a safety factor of only {v.show(NUMBER, train.factor)}.",
            Design.min_safety_factor,
            marks=Results.safety_factor,
        )
    if any(need.item.material == "plastic" and need.item.type != "gear" for need in needs):
        out.warn("A plastic pulley or sprocket may strip before its belt or chain gives. Its own teeth are not rated.")
    widest = max((need.item.width_mm for need in needs if need.item.type == "belt"), default=0)
    if widest > 9 and any(need.item.type == "pulley" and not need.item.width_mm for need in needs):
        out.warn(f"The inventory does not say how wide the pulleys are. Check that they take a {widest:g} mm belt.")
    if len(train.stages) == join and task.motors > 1:
        out.note("Each motor has its own planetary, one at each end of the output shaft.")
    if v.inventory:
        out.note("An inventory holds no materials: motor pinions are taken as steel, and other gears as aluminum.")
    out.figures.append(partial(_train_drawing.drawing, v, task, train))
    out.exports.append(Export("holes.dxf", "Shaft holes as DXF", partial(_train_drawing.plate, v, task, train)))


def compute(v: Design, out: Results) -> Steps:
    motor_warnings.check_limit(v, motors.motor_of(v))
    motor_warnings.warn_of_motor(v, out)
    offer = limits.offer_of(v)
    limits.say_what_shaft(v, out, offer)
    key = (task := limits.task_of(v, offer), offer, v.max_stages)
    found = next((each for other, each in _last_search if other == key), None) or (yield from limits.find(*key))
    _last_search[:] = [(key, found)]
    trains, held = found.trains, _held(v, task, offer)
    out.count = len(trains)
    out.options = []
    if trains:
        listed = _short_list(task, trains)
        if v.show_all:
            out.options = LazyRows(min(len(trains), MOST_ROWS), lambda n: _option(task, trains[n], listed.get(n, [])))
        else:
            out.options = [_option(task, trains[place], why) for place, why in listed.items()]
        if v.selected and not held:
            parts.warn_of_lost_row(v, out)
        if len(trains) > len(listed) and not v.show_all:
            out.actions.append(Action(f"List all {min(len(trains), MOST_ROWS):,}", {Design.show_all: "yes"}))
    if found.thinned:
        out.note("There were too many to try them all. Of similar stages, the smallest and the strongest were tried.")
    if held or trains:
        _report(v, out, task, offer, held or trains[0])
    else:
        out.design = out.ratio = out.safety_factor = None
        yield from limits.explain_no_match(v, out, task, offer)


def _stage_of(number: int, family: tuple[str, ...], v: Design, out: Results) -> tuple[Stage, float] | None:
    stages = out.train.stages if out.train else ()
    if number >= len(stages) or _train_text.family(stages[number]) not in family:
        return None
    return stages[number], out.stages[number].torque


def _carried(v: Design, number: int, torque: float) -> str:
    return f"stage {number + 1}, with {v.show(MOTOR_TORQUE, torque)} on what drives it"


def _to_gears(number: int, v: Design, out: Results, to: "spur_gears.Design") -> Told | None:
    if not (found := _stage_of(number, ("gears",), v, out)):
        return None
    to.torque = v.write(MOTOR_TORQUE, found[1])
    return Told(_carried(v, number, found[1]), _gears.hand_on(*limits.offer_of(v).wheels_of(found[0]), to))


def _to_loop(number: int, v: Design, out: Results, to: "chain_belt.Design") -> Told | None:
    if not (found := _stage_of(number, ("belt", "chain"), v, out)):
        return None
    (stage, torque), (kind, width) = found, belt_of(found[0])
    to.teeth_a, to.teeth_b = _train_text.teeth(stage).split(":")
    to.kind, to.length, to.torque = kind.id, str(out.stages[number].length), v.write(MOTOR_TORQUE, torque)
    to.bore_a, to.bore_b = (wheel.bore for wheel in limits.offer_of(v).wheels_of(stage))
    if width:
        to.width = f"{width:g} mm"
    return Told(_carried(v, number, torque))


def _to_planetary(v: Design, out: Results, to: "planetary_stack.Design") -> Told | None:
    if not (found := _stage_of(0, ("planetary",), v, out)):
        return None
    stage, stack = found[0], stack_of(found[0])
    v.carry(motors.Motors, to)
    to.family, to.ratio, to.selected = stage.kind, str(_planetaries.ratio(stack)), _planetaries.name(stack)
    to.motors, to.max_stages, to.output_torque = "1", "4", v.write(MOTOR_TORQUE, found[1] * stage.ratio)
    return Told(_carried(v, 0, found[1]), "each motor has its own")


CALCULATOR = Calculator(
    "transmission",
    "Transmission",
    "From a motor and a ratio to gears, belts, chain and planetaries that can be ordered, fit and hold.",
    Design,
    Results,
    compute,
    keywords="c2c ctc ratio finder parts part numbers order gearbox plate dxf wcp rev andymark gobilda inventory",
    headline=[Results.ratio, Results.safety_factor],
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
