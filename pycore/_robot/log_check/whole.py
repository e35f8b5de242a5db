"""Every mechanism of a log against a robot's designs, and the log's battery against the robot's match."""

from collections.abc import Generator, Mapping, Sequence
from typing import NamedTuple

from pycore import calculators
from pycore._declare.printing import printed
from pycore._declare.running import checked_inputs, main_answer
from pycore._errors import InputError, UnreadableError
from pycore._files.saved import SavedDesign
from pycore._logs.log_file import LogFile
from pycore._logs.pairing import Finder
from pycore._progress import scaled
from pycore._robot.log_check.mechanisms import LOG_FIT, Figure, Fitter, MechanismRow, checked
from pycore._robot.log_check.names import KINDS, likely_design
from pycore._robot.members import SavedRobot
from pycore._robot.power import power_of

_MATCH_LOG = "match-log"
_POWER_RESULTS = ("min_voltage", "peak_total_current", "mean_current")  # A cycle has results of the same names.
_BROWNOUTS = "brownouts"
_UNPAIRED = "This is not paired with a design, so it was not fitted."


class PowerCheck(NamedTuple):
    figures: Sequence[Figure]  # Empty if the log has no power data.
    remarks: Sequence[str]
    brownouts: Sequence[str] = ()  # Warnings of them, which stand above everything else.


class LogCheck(NamedTuple):
    rows: Sequence[MechanismRow]
    power: PowerCheck
    remarks: Sequence[str]

    @property
    def measurements(self) -> dict[str, Mapping[str, str]]:
        """Return the measured fields, by the design's id. Of two rows for one design, the first counts."""
        return {row.design.id: row.measurements for row in reversed(self.rows) if row.design and row.measurements}


def pairable(robot: SavedRobot) -> list[SavedDesign]:
    return [each for each in robot.collection.designs if each.calculator in KINDS and each.count]


def fields_to_store(check: LogCheck, robot: SavedRobot) -> dict[str, Mapping[str, str]]:
    """A design first records what its own measurements were taken on, so that they do not pass for the log's."""
    fields: dict[str, Mapping[str, str]] = {}
    for design in pairable(robot):
        if measured := check.measurements.get(design.id):
            inputs = checked_inputs(calculators.load(design.calculator), dict(robot.values_of(design)), robot.system)
            fields[design.id] = {**inputs.settled(), **measured}
    return fields


def _power(file: LogFile, robot: SavedRobot) -> Generator[float, None, PowerCheck]:
    calculator = calculators.load(_MATCH_LOG)
    try:
        _, logged = yield from main_answer(calculator, {"log": file}, robot.system)
    except InputError as error:
        return PowerCheck([], [error.message])
    members = []
    for design in robot.collection.designs:
        members.append(robot.member(design))
        yield 1
    power = power_of(robot, members)
    predicted = power.played.results.outputs if power.played else {}
    figures = []
    for output in calculator.outputs:
        if output.name in _POWER_RESULTS:
            expected = printed(output, predicted.get(output.name), robot.system)
            figures.append(Figure(output.label, expected, printed(output, logged.get(output), robot.system)))
    source = f"Not predicted: {power.verdict}"
    if power.played:
        match = power.cycle.name if power.cycle.id else "an assumed match"
        source = f"The prediction is for {match}. A log of gentler driving shows less current."
    brownouts = [each.text for each in logged.warnings if _BROWNOUTS in each.marks and logged.outputs[_BROWNOUTS]]
    others = [each.text for each in logged.warnings if each.text not in brownouts]
    return PowerCheck(figures, [*others, source], brownouts)


def _why_no_mechanism(file: LogFile, robot: SavedRobot) -> Generator[float, None, str]:
    try:
        _, answer = yield from main_answer(calculators.load(LOG_FIT), {"log": file}, robot.system)
    except InputError as error:
        return f"{error.message} For that choice, open this log in “Fit a log”."
    reasons = " ".join(each.text for each in answer.warnings)
    return f"{reasons} Only “Fit a log” lets you choose the channels."


def _shared_designs(rows: Sequence[MechanismRow]) -> list[str]:
    channels: dict[str, list[str]] = {}
    for row in rows:
        if row.design and row.measurements:
            channels.setdefault(row.design.name, []).append(row.channel)
    return [
        f"{name} was measured {len(found)} times. Storing keeps the measurements of “{found[0]}”."
        for name, found in channels.items()
        if len(found) > 1
    ]


def check_with_log(fitter: Fitter, robot: SavedRobot, chosen: Mapping[str, str]) -> Generator[float, None, LogCheck]:
    """`chosen` has a design's id by a channel's name, or a blank for none. Raise UnreadableError for a useless log."""
    log = yield from scaled(fitter.file.read(), 0, 0.2)
    found = yield from scaled(Finder(log).mechanisms(), 0.2, 0.3)
    designs = pairable(robot)
    choices: dict[str, SavedDesign | None] = {each.id: each for each in designs} | {"": None}
    rows = []
    for place, pairing in enumerate(found):
        channel = pairing.volts.name
        is_chosen = channel in chosen and chosen[channel] in choices  # Its design may have been deleted since.
        design = choices[chosen[channel]] if is_chosen else likely_design(channel, pairing.kind, designs)
        if design is None:
            rows.append(MechanismRow(channel, None, _UNPAIRED))
            continue
        start, end = (0.3 + 0.6 * each / len(found) for each in (place, place + 1))
        rows.append((yield from scaled(checked(fitter, robot, channel, design), start, end)))
    power = yield from scaled(_power(fitter.file, robot), 0.9, 1)

    remarks = _shared_designs(rows)
    if not rows:
        remarks.append((yield from scaled(_why_no_mechanism(fitter.file, robot), 1, 1)))
    if not (rows or power.figures):
        raise UnreadableError(f"This log has no power data, and no mechanism was found in it. {remarks[0]}")
    paired_ids = {row.design.id for row in rows if row.design}
    if rows and (unchecked := [each.name for each in designs if each.id not in paired_ids]):
        remarks.append(f"These designs have no mechanism paired with them: {', '.join(unchecked)}.")
    return LogCheck(rows, power, remarks)
