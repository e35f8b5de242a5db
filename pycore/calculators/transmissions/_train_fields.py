"""The transmission search's fields, and the search that they ask for."""

from collections.abc import Generator
from typing import NamedTuple

from pycore._catalog.records import BORES, MOTORS, League, MotorEntry
from pycore._declare import Answer, Choice, Fold, Number, Option, Several, options
from pycore._parts import catalog
from pycore._trains import find_transmissions
from pycore._trains.assembly import Goal
from pycore._trains.found import Found
from pycore._trains.loads import Load
from pycore._trains.shelf import Shelf, StageKind, remembered
from pycore._trains.stages import Stage
from pycore._units.quantities import LENGTH, MOTOR_TORQUE, NUMBER
from pycore.calculators._shared import motor_defaults, motors, part_choices
from pycore.calculators._shared.inventory_field import Stocked, idle_with_inventory, stock_of
from pycore.calculators._shared.searches import Search, Selecting, target_of

ALL_VENDORS = catalog.confirmed_vendors()
_KIND_NAMES = {kind.value: kind.value.capitalize() for kind in StageKind}
_UNKNOWN_SHAFT = "cim"


def _idle_distance(v: "TrainFields") -> str:
    has_loops = StageKind.BELTS in v.kinds or StageKind.CHAIN in v.kinds
    return "" if has_loops else "Only a belt or a chain can be given a distance."


def _usual_output(entry: MotorEntry, own: str) -> str:
    if entry.hardware.league is League.FRC:
        return own
    return "hex-5mm" if entry.hardware.shaft in ("550", "hex-5mm") else "rex-8"


class TrainFields(Search, motors.Motors, Stocked, Selecting):
    ratio = Search.ratio.but(default="20", follows=motor_defaults.in_ftc("3"))
    tolerance = Search.tolerance.but(default="2%")
    stator_limit = motors.Motors.stator_limit.but(default="40 A")
    output_bore = Choice(
        "Output shaft",
        "hex-1/2",
        "What the last stage turns.",
        [part_choices.bore_option(bore) for bore in BORES if not bore.motor_shaft],
        follows=motor_defaults.by_motor(_usual_output),
    )
    kinds = Several("Made of", ",".join(_KIND_NAMES), "A planetary comes first.", options(**_KIND_NAMES))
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
        "Motor shaft", "motor", "If yours differs.", [Option("motor", "The motor's own"), *part_choices.bore_options()]
    )

    _parts = Fold("Vendors and inventory")
    inventory = Stocked.inventory
    vendors = Several(
        "Vendors",
        ",".join(ALL_VENDORS),
        "Parts of several may be mixed.",
        part_choices.vendor_options(ALL_VENDORS),
        idle=idle_with_inventory,
    )
    selected = Selecting.selected


class Question(NamedTuple):
    """All that a search depends on."""

    goal: Goal
    shelf: Shelf
    most_stages: int | None  # None is two, or three if two give nothing.

    def find(self, most_tried: int = find_transmissions.MOST_TRIED) -> Generator[float, None, Found[Stage]]:
        candidates = self.shelf.candidates
        counts = range(1, (self.most_stages or 2) + 1)
        found = yield from find_transmissions.find(self.goal, candidates, counts, most_tried)
        if not found.trains and self.most_stages is None:
            found = yield from find_transmissions.find(self.goal, candidates, [3], most_tried)
        return found


def _input_bore(v: TrainFields) -> str:
    if v.input_bore != "motor":
        return v.input_bore
    return motors.shaft_of(v) or _UNKNOWN_SHAFT


def question_of(v: TrainFields) -> Question:
    shelf = Shelf(
        motor=v.motor,
        input_bore=_input_bore(v),
        output_bore=v.output_bore,
        kinds=tuple(StageKind(kind) for kind in v.kinds),
        vendors=ALL_VENDORS if v.inventory else v.vendors,
        stock=stock_of(v),
    )
    goal = Goal(
        target=target_of(v),
        load=Load(motors.most_torque(v), v.motors, v.output_torque or 0),
        least_factor=v.min_safety_factor,
        span=None if _idle_distance(v) else v.center_distance,
        stock=stock_of(v),
    )
    most_stages = None if v.max_stages == "auto" else int(v.max_stages)
    return Question(goal, remembered(shelf), most_stages)


def say_what_shaft(v: TrainFields, out: Answer) -> None:
    """Say so if the motor's shaft is a guess."""
    if v.input_bore != "motor":
        return
    name = BORES[_input_bore(v)].name
    if not motors.shaft_of(v):
        out.warn(f"This motor's shaft is not known, and is taken as {name}. Choose yours.", TrainFields.input_bore)
    elif MOTORS[v.motor].hardware.shaft_assumed:
        out.note(f"This motor's shaft is assumed to be {name}. Check it before you order.")
