"""The transmission search's fields, and what would work when nothing meets them."""

import math
from collections.abc import Generator, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from pycore._catalog.records import BORES, MOTORS, VENDORS, League, MotorEntry
from pycore._declare import Action, Answer, Choice, Field, Fold, Number, Option, Several, Steps, options
from pycore._units.quantities import CURRENT, LENGTH, MOTOR_TORQUE, NUMBER, PERCENT, RATIO
from pycore.calculators._shared import motor_defaults, motors, parts, stock
from pycore.calculators.transmissions._shelf import Offer, kept
from pycore.physics.ranking import Target
from pycore.physics.train import Task, Train
from pycore.physics.train_search import MOST_TRIED, Trains, search

_KINDS = {"gears": "Gears", "belts": "Belts", "chain": "Chain", "planetary": "Planetary"}
_VENDORS = tuple(vendor.id for vendor in VENDORS if vendor.id not in ("vex", "ctre"))  # Those with numbered parts.
_UNKNOWN_SHAFT = "cim"
_TRIED_FOR_ADVICE = 3000
_WIDEST_TOLERANCE = 0.5


def _idle_distance(v: "Limited") -> str:
    return "" if {"belts", "chain"} & set(v.kinds) else "Only a belt or a chain can be given a distance."


def _usual_output(entry: MotorEntry, own: str) -> str:
    if entry.hardware.league is League.FRC:
        return own
    return "hex-5mm" if entry.hardware.shaft in ("550", "hex-5mm") else "rex-8"


class Limited(stock.Search, motors.Motors, stock.Stocked, parts.Selecting):
    ratio = stock.Search.ratio.but(default="20", follows=motor_defaults.in_ftc("3"))
    tolerance = stock.Search.tolerance.but(default="2%")
    stator_limit = motors.Motors.stator_limit.but(default="40 A")
    output_bore = Choice(
        "Output shaft",
        "hex-1/2",
        "What the last stage turns.",
        [stock.bore_option(bore) for bore in BORES if not bore.motor_shaft],
        follows=motor_defaults.by_motor(_usual_output),
    )
    kinds = Several("Made of", ",".join(_KINDS), "A planetary comes first.", options(**_KINDS))
    center_distance = Number(
        "Rough distance",
        "none",
        "For the last belt or chain to span, within 15%.",
        LENGTH,
        "2 to 48 in",
        most=10,
        idle=_idle_distance,
    ).or_none()

    _strength = Fold("Strength and stages")
    min_safety_factor = Number(
        "Least safety factor", "1.5", "Of every stage, at stall.", NUMBER, "1 to 10", least=0, most=1000
    )
    output_torque = Number(
        "Load torque",
        "none",
        "On the output. It counts if it is more than the motors'.",
        MOTOR_TORQUE,
        "0 to 1000 N*m",
        least=0,
    ).or_none()
    max_stages = Choice(
        "Most stages",
        "auto",
        "A whole planetary is one.",
        options(**{"auto": "Two, or three if need be", "1": "One", "2": "Two", "3": "Three"}),
    )
    input_bore = Choice(
        "Motor shaft",
        "motor",
        "If yours differs.",
        [Option("motor", "The motor's own"), *map(stock.bore_option, BORES)],
    )

    _parts = Fold("Vendors and inventory")
    inventory = stock.Stocked.inventory
    vendors = Several(
        "Vendors",
        ",".join(_VENDORS),
        "Parts of several may be mixed.",
        [Option(each, VENDORS[each].name) for each in _VENDORS],
        idle=stock.idle_with_inventory,
    )
    selected = parts.Selecting.selected


def offer_of(v: Limited) -> Offer:
    shaft = (motors.shaft_of(v) or _UNKNOWN_SHAFT) if v.input_bore == "motor" else v.input_bore
    return kept(Offer(v.motor, shaft, v.output_bore, v.kinds, _VENDORS if v.inventory else v.vendors, v.inventory))


def task_of(v: Limited, offer: Offer) -> Task:
    span = 0 if _idle_distance(v) else v.center_distance or 0
    target = Target(v.ratio, v.tolerance)
    return Task(target, motors.most_torque(v), v.motors, v.output_torque or 0, v.min_safety_factor, span, offer.stock)


def say_what_shaft(v: Limited, out: Answer, offer: Offer) -> None:
    frame, name = MOTORS[v.motor].hardware if v.motor in MOTORS else None, BORES[offer.input_bore].name
    if v.input_bore == "motor" and not (frame and frame.shaft):
        out.warn(f"This motor's shaft is not known, and is taken as {name}. Choose yours.", Limited.input_bore)
    elif v.input_bore == "motor" and frame and frame.shaft_assumed:
        out.note(f"This motor's shaft is assumed to be {name}. Check it before you order.")


def find(task: Task, offer: Offer, max_stages: str, most: int = MOST_TRIED) -> Generator[float, None, Trains]:
    found = yield from search(task, offer.shelf, range(1, 1 + int(max_stages.replace("auto", "2"))), most)
    return found if found.trains or max_stages != "auto" else (yield from search(task, offer.shelf, [3], most))


class _Relaxed(NamedTuple):
    field: Field[Any]
    task: Task
    offer: Offer
    max_stages: str
    text: str = ""  # What to set the field to.


def _relaxations(v: Limited, task: Task, offer: Offer) -> Iterator[_Relaxed]:
    stages = v.max_stages
    yield _Relaxed(Limited.min_safety_factor, replace(task, least_factor=0), offer, stages)
    if v.tolerance < _WIDEST_TOLERANCE:
        yield _Relaxed(Limited.tolerance, replace(task, target=Target(v.ratio, _WIDEST_TOLERANCE)), offer, stages)
    if task.span:
        yield _Relaxed(Limited.center_distance, replace(task, span=0), offer, stages, "none")
    if stages in ("1", "2"):
        yield _Relaxed(Limited.max_stages, task, offer, "auto", "auto")
    if len(v.kinds) < len(_KINDS):
        yield _Relaxed(Limited.kinds, task, replace(offer, kinds=tuple(_KINDS)), stages, ",".join(_KINDS))
    if v.inventory:
        yield _Relaxed(
            Limited.inventory,
            replace(task, stock=None),
            replace(offer, inventory=None, vendors=v.vendors),
            stages,
            "none",
        )
    elif v.vendors != _VENDORS:
        yield _Relaxed(Limited.vendors, task, replace(offer, vendors=_VENDORS), stages, ",".join(_VENDORS))
    for bore in (
        ("hex-1/2", "splinexl", "maxspline")
        if motors.league(v.motor) is League.FRC
        else ("rex-8", "hex-5mm", "hex-1/2")
    ):
        if bore != v.output_bore:
            yield _Relaxed(Limited.output_bore, task, replace(offer, output_bore=bore), stages, bore)


def _for_strength(v: Limited, task: Task, trains: Sequence[Train]) -> tuple[str, Action | None]:
    best = max(trains, key=lambda train: train.factor)
    text = f"The strongest found has a safety factor of {v.at_most(NUMBER, best.factor)}."
    torque = max(task.torque, task.load / (task.motors * best.ratio)) * best.factor / v.min_safety_factor
    motor = motors.motor_of(v)
    if torque * task.motors * best.ratio < task.load or torque / motor.torque_constant < 2 * motor.free_current:
        return f"{text} No current limit cures that: share the load between two transmissions.", None
    if motors.league(v.motor) is not League.FRC:
        return f"{text} Keep it from stalling, or choose a faster motor.", None
    limit = v.at_most(CURRENT, 0.999 * torque / motor.torque_constant)
    return f"{text} A stator limit of {limit} would do.", Action(f"Limit it to {limit}", {Limited.stator_limit: limit})


def _remedy(v: Limited, task: Task, relaxed: _Relaxed, trains: Sequence[Train]) -> tuple[str, Action | None]:
    field = relaxed.field
    if field is Limited.min_safety_factor:
        return _for_strength(v, task, trains)
    if field is Limited.tolerance:
        ratio = min((train.ratio for train in trains), key=lambda ratio: abs(ratio - v.ratio))
        enough = v.at_least(PERCENT, math.ceil(1000 * abs(ratio / v.ratio - 1) + 1e-6) / 1000)
        return f"A ratio of {v.show(RATIO, ratio)} can be built.", Action(f"Allow {enough}", {field: enough})
    choice = {
        "center_distance": "no set distance",
        "max_stages": "more stages",
        "kinds": "every kind",
        "vendors": "every vendor",
        "inventory": "the catalog",
    }.get(field.name) or f"a {BORES[relaxed.text].name} output"
    return f"It can be built with {choice}.", Action(f"Use {choice}", {field: relaxed.text})


def explain_no_match(v: Limited, out: Answer, task: Task, offer: Offer) -> Steps:
    """Lift each limit in turn. The one whose lifting finds the most trains removed the most."""
    helped = []
    for relaxed in _relaxations(v, task, offer):
        if trains := (yield from find(relaxed.task, relaxed.offer, relaxed.max_stages, _TRIED_FOR_ADVICE)).trains:
            helped.append((len(trains), relaxed.field, *_remedy(v, task, relaxed, trains)))
    helped.sort(key=lambda each: -each[0])
    if not helped:
        cause = "no one limit is the cause. Try fewer motors, a ratio nearer to 1, or a motor with its own gearbox."
        if not offer.shelf.first:
            cause = f"no part on offer fits the motor's {BORES[offer.input_bore].name} shaft and has a mate."
        out.warn(f"Nothing can be built, and {cause}")
    for number, (_, field, text, fix) in enumerate(helped[:4]):
        if number:
            out.note(f"Or: {text}", fix)
        else:
            out.warn(f"Nothing meets every limit. “{field.label}” ({field.name}) removes the most. {text}", field, fix)
