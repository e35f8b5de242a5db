"""The library's entry points for a team's saved file, and for links."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from html import escape
from os import PathLike
from typing import Any
from urllib.parse import parse_qsl, quote, urlencode, urlsplit

from pycore import calculators
from pycore._api import Result, result_of
from pycore._declare import Inputs, Note, Rows, Upload
from pycore._declare.form_rules import dropped_by
from pycore._declare.reading import read_inputs
from pycore._declare.running import answer_given, implied_inputs
from pycore._errors import InputError, UnreadableError, quoted
from pycore._files.inventory import Inventory
from pycore._files.saved import Collection, SavedDesign
from pycore._files.tables import printable
from pycore._files.text import decoded, read_file
from pycore._robot import casting
from pycore._robot.code import constants
from pycore._robot.code.wiring import wiring_csv, wiring_of
from pycore._robot.code.writing import LANGUAGES
from pycore._robot.members import robot_of
from pycore._robot.opening import to_compute
from pycore._robot.report import robot_report
from pycore._store.reading import LINK_MARK, LONGEST_LINK, document_in, document_in_link


def is_link(source: object) -> bool:
    return isinstance(source, str) and source.lstrip().startswith(("https://", "http://"))


def _design_in_link(link: str) -> Collection:
    try:
        address = urlsplit(link)
    except ValueError:
        raise UnreadableError("That is not a link to a PitCalc design or robot.") from None
    name = address.path.removesuffix("index.html").rstrip("/").rpartition("/")[2]
    if name not in calculators.NAMES:
        raise UnreadableError("That is not a link to a PitCalc design or robot.")
    if len(link) > LONGEST_LINK:
        raise UnreadableError("This link is longer than 16 KB.")
    calculator = calculators.load(name)
    inputs = {key.strip(): text for key, text in parse_qsl(address.query, keep_blank_values=True)}
    design = SavedDesign(name=calculator.title, robot="", calculator=name, inputs=inputs, is_from_a_link=True)
    return Collection([design], Inventory(()))


def open_collection(source: str | PathLike[str]) -> Collection:
    """A link holds all that it is about, so nothing is fetched."""
    try:
        if not is_link(source):
            return to_compute(document_in(decoded(read_file(source))))
        link = str(source).strip()
        return to_compute(document_in_link(link)) if LINK_MARK in link else _design_in_link(link)
    except UnreadableError as error:
        raise InputError("file", str(error)) from None


def _left_by(changes: Mapping[str, object], calculator: str, values: Mapping[str, object]) -> dict[str, object]:
    """As on the page, a value that only followed a choice, such as the motor, gives way when that choice changes."""
    if not changes:
        return dict(values)
    form = read_inputs(calculators.load(calculator).inputs, values)
    dropped = dropped_by(form, values, {name: str(value) for name, value in changes.items()})
    return {name: value for name, value in values.items() if name not in dropped}


def title_of(design: SavedDesign) -> str:
    return printable(f"{design.robot}/{design.name}" if design.robot else design.name)


def find_design(collection: Collection, name: str | None) -> SavedDesign:
    """With no name, there must be only one design."""
    matches = [design for design in collection.designs if name in (None, design.name, title_of(design))]
    if len(matches) != 1:
        known = ", ".join(map(title_of, matches or collection.designs)) or "none"
        problem = "Name one design." if name is None else f"{len(matches)} designs are named {quoted(name)}."
        raise InputError("design", f"{problem} Choose from: {known}.")
    return matches[0]


def given_and_stored(
    collection: Collection, design: SavedDesign, changes: dict[str, object]
) -> tuple[dict[str, object], dict[str, object]]:
    """A design has its layout's masses. A link's values count as given, so a field of one mode selects that mode."""
    robot = robot_of(collection, design.robot, "imperial")
    if robot.layout and not design.is_from_a_link:
        design = robot.layout.applied_to(design)
    values = _left_by(changes, design.calculator, collection.values_of(design))
    if design.calculator == casting.CALCULATOR:
        values[casting.FIELD] = robot.cast
    return (values | changes, {}) if design.is_from_a_link else (changes, values)


def _address(site: str, calculator: str, inputs: Inputs) -> str:
    """It holds each value in use with its unit, so that later defaults cannot change the design."""
    pairs = {}
    for name, declared, owner in inputs.cells():
        if isinstance(declared, Note | Upload):
            continue
        is_owned = isinstance(owner.get(declared), Inventory)  # A link only says that the device's is to be used.
        pairs[name] = "team" if is_owned else owner.text(declared)
    for name, declared in inputs.fields.items():
        if isinstance(declared, Rows) and inputs.uses(declared) and not inputs.get(declared):
            pairs[name] = "none"
    if not is_link(site):
        raise InputError("site", "Give the address of your PitCalc site, starting with https://.")
    return f"{site.strip().rstrip('/')}/{calculator}/?{urlencode(pairs, safe=':/,*()', quote_via=quote)}"


def link(site: str, calculator: str, /, **inputs: object) -> str:
    """Return the address that opens a design on a PitCalc site. The inputs are those of `calculate`."""
    return _address(site, calculator, implied_inputs(calculators.load(calculator), inputs)[0])


@dataclass(frozen=True)
class RobotReview:
    """A robot's designs, power budget and order list. It can be indexed like the JSON of `--robot`."""

    _data: dict[str, Any]
    _text: str = field(repr=False)
    _parts_csv: str = field(repr=False)
    _collection: Collection = field(repr=False, compare=False)
    _robot: str = field(repr=False, compare=False)

    def to_dict(self) -> dict[str, Any]:
        return self._data

    def __getitem__(self, key: str) -> Any:
        return self._data[key]

    def __str__(self) -> str:
        return self._text

    def _repr_html_(self) -> str:
        return f"<pre>{escape(self._text)}</pre>"

    def export(self, name: str) -> str:
        """Return parts.csv, wiring.csv, constants.java, constants.cpp or constants.py as text."""
        if name == "parts.csv":
            return self._parts_csv
        robot = robot_of(self._collection, self._robot, constants.SYSTEM)
        if name == "wiring.csv":
            return wiring_csv(wiring_of(robot, robot.members()))
        languages = {f"constants.{ending}": language for ending, language in LANGUAGES.items()}
        if name in languages:
            return constants.constants_file(robot, languages[name])
        known = ", ".join(["parts.csv", "wiring.csv", *languages])
        raise InputError("export", f"A robot has no export {quoted(name)}. It has {known}.")


class SavedWork:
    """What a saved file or a link holds. `open_saved` makes one."""

    def __init__(self, collection: Collection) -> None:
        self._collection = collection
        self.robots = sorted({design.robot for design in collection.designs} - {""})
        self.designs = [title_of(design) for design in collection.designs]
        self.warnings = list(collection.faults)  # What was damaged, and so left out.

    def __repr__(self) -> str:
        return f"SavedWork(robots={self.robots}, designs={self.designs})"

    def inputs(self, design: str | None = None) -> dict[str, str]:
        """Return the text of each of a design's fields."""
        return dict(find_design(self._collection, design).inputs)

    def calculate(self, design: str | None = None, /, **changes: object) -> Result:
        """Compute a design, by its name or as ROBOT/NAME, perhaps with some fields changed."""
        found = find_design(self._collection, design)
        calculator = calculators.load(found.calculator)
        given, stored = given_and_stored(self._collection, found, changes)
        return result_of(calculator, *answer_given(calculator, given, stored=stored))

    def link(self, site: str, design: str | None = None, /, **changes: object) -> str:
        found = find_design(self._collection, design)
        given, stored = given_and_stored(self._collection, found, changes)
        inputs, _ = implied_inputs(calculators.load(found.calculator), given, stored=stored)
        return _address(site, found.calculator, inputs)

    def review(self, robot: str) -> RobotReview:
        """Compute all of a robot's designs together, as its page does."""
        data, text, parts_csv, _ = robot_report(self._collection, robot, "imperial")
        return RobotReview(data, text, parts_csv, self._collection, robot)


def open_saved(source: str | PathLike[str]) -> SavedWork:
    """Open a file that the site exported, a robot's link or a design's link. Raises InputError if it cannot be read."""
    return SavedWork(open_collection(source))
