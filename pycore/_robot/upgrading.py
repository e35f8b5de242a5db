"""Converts what was stored in format 1, once, when it is opened. Only a transmission's `as_ordered` helps it.

Format 1 knows a robot only by its name, and a design may have no id. A design says what it drives, and whether it
climbs or steers, only by its name, its note and its copies. A power budget names designs, a game piece is a design,
and a choice may be spelled in a way that is now refused. A belt with no width is a wide one, and a gear with no
material is the strongest on sale.

The conversion is a plain function of the stored data, so two devices give one design the same id and the same stamps.
"""

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

from pycore import calculators
from pycore._catalog.records import LOOP_KINDS
from pycore._declare import MOST_ROWS, Destination, Picker, Several
from pycore._declare.fields import is_plain
from pycore._declare.reading import read_inputs
from pycore._declare.running import checked_inputs
from pycore._errors import InputError, UnreadableError, quoted
from pycore._files.saved import Collection, Role, SavedDesign
from pycore._parts import choosing
from pycore._parts.part import Belt
from pycore._parts.stock import NARROW_MM, SAME_WIDTH_MM
from pycore._robot import presets
from pycore._robot.changes import field_named
from pycore._robot.order import could_steer
from pycore._robot.power import TYPED_BUDGET
from pycore._robot.review import MOST_KEPT, SWERVE_MODULES, Review, Values, review, values_of
from pycore._store import reading, records
from pycore._store.reading import Opened, digest, from_outside, made_id
from pycore._store.records import PresetRecord, Record
from pycore._units.names import slug
from pycore.calculators._shared.inventory import Stocked, stock_of
from pycore.calculators._shared.motors import Geared, Motors

# The mechanisms of format 1, and how the note of each one's hand-off began.
_MECHANISMS = {
    "arm": "From Arm:",
    "drivetrain": "From Drivetrain:",
    "elevator": "From Elevator:",
    "flywheel": "From Flywheel:",
    "intake": "From Intake:",
    "mechanism": "From Mechanism ratio:",
    "startup": "From Startup:",
}
_TRANSMISSIONS = ("transmission", "gearbox", "planetary-stack")
_ONE_LOOP = ("chain-belt", "reduction-swap")
_BATTERY_LOADS = (*_MECHANISMS, "pneumatics")

_MOMENT = re.compile(r".*T.*\.\d{3}Z")  # A time to the millisecond, as the site writes it.
_UNIQUE_ID = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")
_LONGEST_ROW_NAME = 60
_SAME_RATIO = 0.03
_STRONG_SIGN = 2
_WEAK_SIGN = 1
_VAGUE_WORDS = {"left", "right", "front", "back", "rear", "upper", "lower", "top", "bottom", "main", "new", "old"}
_VAGUE_WORDS |= {"the", "gearbox", "transmission", "stage", "ratio", "motor", "final", "copy"}


def converted(entries: list[Any], rows: list[Any], known: Sequence[Record] | None = None) -> Opened:
    """`known` are the records of the device that these will be merged into, if there is one."""
    stored = Collection.from_entries(entries, rows)
    kinds = [_preset_kind(entry) for entry in entries if is_readable(entry)]
    designs = [design for design, kind in zip(stored.designs, kinds, strict=True) if not kind]
    if known is not None:
        designs = _with_unique_ids(designs)
    whole = [each | {"deleted": False} for each in known or () if not each.get("emptied")]
    designs = _upgraded(replace(stored, designs=designs), reading.collection_of(whole).designs)

    robots = reading.RobotsByName(known or ())
    found: list[Record] = []
    for design in designs:
        record = reading.design_record(design, robots.id_of(design.robot))
        fields = records.fields_of(record) | {"robot": robot_key(design.robot), "may_follow": None}
        found.append(from_outside(record, digest(fields), {}))
    found += [_preset(design, kind) for design, kind in zip(stored.designs, kinds, strict=True) if kind]
    if stored.inventory.parts:
        inventory = reading.inventory_record(stored.inventory.parts)
        found.append(from_outside(inventory, digest(inventory["parts"]), {}))
    return Opened([*robots.added, *found], stored.faults, _remarks_on_spelling(designs))


def is_readable(entry: Any) -> bool:
    try:
        SavedDesign.from_entry(entry)
    except UnreadableError:
        return False
    return True


def robot_key(name: str) -> str:
    """Names that differ only in capitals or spaces were one robot."""
    return " ".join(name.split()).casefold()


def _remarks_on_spelling(designs: Sequence[SavedDesign]) -> list[str]:
    spellings: dict[str, set[str]] = {}
    for design in designs:
        spellings.setdefault(robot_key(design.robot), set()).add(quoted(design.robot))
    return [
        f"The robots {' and '.join(sorted(each))} are taken to be one." for each in spellings.values() if len(each) > 1
    ]


def _preset_kind(entry: dict[str, Any]) -> "records.Kind | None":
    return next(
        (kind for kind in (records.PIECE, records.GOAL) if presets.CHOICE_OF[kind] == entry.get("preset")), None
    )


def _preset(design: SavedDesign, kind: "records.Kind") -> PresetRecord:
    figures = presets.figures_in(kind, design.inputs)
    record_id = design.id if _UNIQUE_ID.fullmatch(design.id) else made_id(kind, design.name)
    record = PresetRecord(id=record_id, kind=kind, name=design.name, saved=design.saved, inputs=figures)
    return from_outside(record, digest(design.name, figures), {})


def _upgraded(collection: Collection, known: Sequence[SavedDesign]) -> list[SavedDesign]:
    designs = list(_with_ids_and_todays_inputs(collection, known))
    ids = {design.id for design in designs}
    robots: dict[str, list[SavedDesign]] = {}
    for design in (*designs, *(each for each in known if each.id not in ids)):
        robots.setdefault(robot_key(design.robot), []).append(design)

    upgraded = []
    for stored, design in zip(collection.designs, designs, strict=True):
        robot = replace(collection, designs=robots[robot_key(design.robot)])
        design = replace(design, role=_role(design, robot))
        if design.calculator == TYPED_BUDGET:
            design = replace(design, inputs=_budget_with_ids(design, robot))
        if design.calculator in _TRANSMISSIONS and not stored.id:  # One with an id could have been linked.
            design = replace(design, may_follow=_likely_mechanisms(design, robot))
        upgraded.append(design)
    return upgraded


def _review(design: SavedDesign, robot: Collection) -> Review:
    """The units change nothing that is read here."""
    return review(robot, design, "imperial")


# Ids


def _with_unique_ids(designs: Sequence[SavedDesign]) -> list[SavedDesign]:
    """An id such as `drive`, from a file that was written by hand, is unique only within its robot."""
    owners: dict[str, str] = {}
    new_ids: dict[tuple[str, str], str] = {}
    for design in designs:
        robot = robot_key(design.robot)
        if design.id and not (_UNIQUE_ID.fullmatch(design.id) and owners.setdefault(design.id, robot) == robot):
            new_ids[robot, design.id] = made_id(records.DESIGN, robot, design.id)

    def renamed(design: SavedDesign) -> SavedDesign:
        def new(old: str) -> str:
            return new_ids.get((robot_key(design.robot), old), old)

        inputs = {name: new(text) if name.endswith(".design") else text for name, text in design.inputs.items()}
        may_follow = tuple(map(new, design.may_follow))
        return replace(design, id=new(design.id), follows=new(design.follows), may_follow=may_follow, inputs=inputs)

    return list(map(renamed, designs))


def _made_id(design: SavedDesign, attempt: int = 0) -> str:
    inputs = sorted(design.inputs.items())
    return made_id(robot_key(design.robot), design.name, design.calculator, design.saved, inputs, attempt)


def _is_same_design(design: SavedDesign, other: SavedDesign) -> bool:
    """A design that has been renamed still has the moment that it was saved."""
    if robot_key(design.robot) != robot_key(other.robot) or not design.has_inputs_of(other):
        return False
    is_of_one_moment = design.saved == other.saved and bool(_MOMENT.fullmatch(design.saved))
    return is_of_one_moment or design.name == other.name


def _possible_ids(design: SavedDesign, todays: SavedDesign, known: Sequence[SavedDesign]) -> Iterator[str]:
    """Yield the best first. A design that the device has already, in today's form, gets the id that it has there."""
    if known and _made_id(design) in {each.id for each in known}:
        yield _made_id(design)
    if design.id:
        yield design.id
    else:
        yield from (each.id for each in known if _is_same_design(todays, each))
    for attempt in itertools.count():
        yield _made_id(design, attempt)


def _with_ids_and_todays_inputs(collection: Collection, known: Sequence[SavedDesign]) -> Iterator[SavedDesign]:
    """Give each design an id that no other of its robot has."""
    taken_in: dict[str, set[str]] = {}
    for design in collection.designs:
        todays = _with_its_parts(_respelled(design), collection)
        taken = taken_in.setdefault(robot_key(design.robot), set())
        free_id = next(each for each in _possible_ids(design, todays, known) if each not in taken)
        taken.add(free_id)
        yield replace(todays, id=free_id)


# Choices


def _listed_choice(field: Picker[Any], text: str) -> str:
    """A choice was once known by its letters and digits alone, so that `hex 12` meant `hex-1/2`."""
    try:
        field.read(text)
    except UnreadableError:
        names = [(option.value, option.value) for option in field.options]
        names += [(name, option.value) for option in field.options for name in (option.label, *option.also)]
        for name, value in names:
            if slug(name) == slug(text) and not text.strip().startswith("-"):
                return value
    return text


def _respelled(design: SavedDesign) -> SavedDesign:
    inputs = dict(design.inputs)
    for name, text in design.inputs.items():
        field = field_named(name, design.calculator)
        if isinstance(field, Several):
            inputs[name] = ",".join(_listed_choice(field, each) for each in re.split("[,;]", text))
        elif isinstance(field, Picker):
            inputs[name] = _listed_choice(field, text)
    return replace(design, inputs=inputs)


# The parts that were ordered


def _with_its_parts(design: SavedDesign, collection: Collection) -> SavedDesign:
    """A team may have bought the parts of its order list, so what was assumed of them is written into the design."""
    try:
        if design.calculator in _ONE_LOOP:
            return replace(design, inputs=_with_belt_width(design, collection))
        if design.calculator == "transmission":
            return replace(design, inputs=_with_stages_as_ordered(design, collection))
    except InputError:
        pass  # A design that is refused orders nothing.
    return design


def _with_belt_width(design: SavedDesign, collection: Collection) -> dict[str, str]:
    """The belt was the team's widest of its length or, if the team had none, one of the usual width."""
    v = checked_inputs(calculators.load(design.calculator), collection.values_of(design))
    assert isinstance(v, Stocked)
    if v.get(v.fields["width"]):
        return design.inputs
    belt = next((need.part for need in _review(design, collection).needs if isinstance(need.part, Belt)), None)
    if belt is None:
        return design.inputs
    usual_mm = choosing.usual_width_mm(LOOP_KINDS[belt.pitch])
    stock = stock_of(v)
    owned = stock.belt_widths(belt.pitch, belt.teeth) if stock else []
    width_mm = max((each or min(usual_mm, NARROW_MM) for each in owned), default=usual_mm)
    if abs(width_mm - belt.width_mm) < SAME_WIDTH_MM:
        return design.inputs
    return design.inputs | {"width": f"{width_mm:g} mm"}


def _with_stages_as_ordered(design: SavedDesign, collection: Collection) -> dict[str, str]:
    # The site loads this file for every robot, and only an old transmission needs that calculator.
    from pycore.calculators.transmissions.transmission import as_ordered, fields

    v = checked_inputs(calculators.load(design.calculator), collection.values_of(design))
    assert isinstance(v, fields.Design)
    return as_ordered.with_its_parts(v, design.inputs)


# Climbers and steering


def _role(design: SavedDesign, robot: Collection) -> Role | None:
    if design.role or design.calculator not in _MECHANISMS:
        return design.role
    if "climb" in design.name.lower():
        return Role.CLIMBER
    if design.count == SWERVE_MODULES and could_steer(_review(design, robot)):
        return Role.STEERING
    return None


# The power budget


def _row_name(design_name: str) -> str:
    return "".join(filter(is_plain, design_name)).strip()[:_LONGEST_ROW_NAME].strip()


def _draws_current(review: Review) -> bool:
    machine = review.machine
    return review.runs_a_compressor or bool(
        review.copies and machine and (machine.mechanism or machine.running_current)
    )


def _budget_with_ids(saved_budget: SavedDesign, robot: Collection) -> dict[str, str]:
    """A row has its design's name in its `design` column or, before there was such a column, as its own name."""
    loads = {_row_name(each.name): each for each in robot.designs if each.calculator in _BATTERY_LOADS}
    inputs = dict(saved_budget.inputs)
    for number in range(1, MOST_ROWS + 1):
        named, own_name = (inputs.get(f"loads.{number}.{column}", "none") for column in ("design", "name"))
        if named != "none":
            design = loads.pop(named, None)
        else:
            design = loads.pop(own_name.removesuffix(" (steady)"), None)
            if design and not _draws_current(_review(design, robot)):
                continue  # The row stays the user's own.
        if design:
            inputs[f"loads.{number}.design"] = design.id
    return inputs


# What a transmission drives


class _Signs(NamedTuple):
    """What hints that two designs mean the same motors."""

    motors: int
    ratio: float
    note: str
    words: set[str]  # Those of its name that tell something.


@lru_cache(maxsize=MOST_KEPT)
def _motors_and_ratio(calculator: str, values: Values) -> tuple[int | None, float | None]:
    inputs = read_inputs(calculators.load(calculator).inputs, dict(values))
    return inputs.get(inputs.fields[Motors.motors.name]), inputs.get(inputs.fields[Geared.ratio.name])


def _signs(design: SavedDesign, robot: Collection) -> _Signs:
    """A design is computed only if its ratio is a result, because a robot's searches could take many seconds."""
    motors, ratio = _motors_and_ratio(design.calculator, values_of(robot, design))
    return _Signs(
        motors=motors or 1,
        ratio=ratio or _review(design, robot).ratio,
        note=design.inputs.get(Destination.told.name, ""),
        words=set(re.findall(r"[^\W\d]{3,}", design.name.lower())) - _VAGUE_WORDS,
    )


def _likelihood(transmission: _Signs, mechanism: _Signs, calculator: str) -> int:
    """Score the signs that a transmission was made for a mechanism. Zero means that it was not."""
    score = 0
    has_same_ratio = abs(transmission.ratio - mechanism.ratio) <= _SAME_RATIO * mechanism.ratio
    if has_same_ratio and mechanism.motors % transmission.motors == 0:
        score += _STRONG_SIGN
    if transmission.note.startswith(_MECHANISMS[calculator]):
        score += _STRONG_SIGN
    if transmission.words & mechanism.words:
        score += _WEAK_SIGN
    return score


def _likely_mechanisms(transmission: SavedDesign, robot: Collection) -> tuple[str, ...]:
    """Return their ids, with the likeliest first. Of two that are as likely, the later one is first."""
    signs = _signs(transmission, robot)
    mechanisms = [each for each in reversed(robot.designs) if each.calculator in _MECHANISMS]
    scores = {each.id: _likelihood(signs, _signs(each, robot), each.calculator) for each in mechanisms}
    likely = [each for each, score in scores.items() if score]
    return tuple(sorted(likely, key=lambda each: -scores[each]))
