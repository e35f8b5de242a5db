"""One mechanism of a log against its design: "Fit a log" measures it, and the design's own calculator compares."""

from collections.abc import Generator, Mapping, Sequence
from typing import NamedTuple

from pycore import calculators
from pycore._declare import Destination, Remark
from pycore._declare.running import main_answer
from pycore._errors import InputError
from pycore._files.saved import SavedDesign
from pycore._kinds import Kind
from pycore._logs.log_file import LogFile
from pycore._robot.log_check.names import KINDS
from pycore._robot.members import SavedRobot
from pycore._units.quantities import System
from pycore.calculators.logs.log_fit.fields import KIND_NAMES
from pycore.calculators.motion._simulator.controlled import Controlled
from pycore.calculators.motion._simulator.results import Tuned

LOG_FIT = "log-fit"
_SENSOR_RATIO = "ratio"  # A field of "Fit a log".
_MEASURED = "measured_"  # It starts the name of each of a design's fields for a measurement.
_UNITS = "measured_units"
_AT_THE_MOTOR = ("motor_rotation", "ticks")
_BLIND_TO_RATIO = "The sensor seems to be on the motor, so kV cannot show a wrong ratio."
_AT_THE_OUTPUT = "The sensor is assumed to be on the output. If it is on the motor, use “Fit a log” and give its ratio."
_MORE = "To see the fit or change its choices, open this log in “Fit a log”."
_NOT_STORED = (
    "This will not be stored, because the design is calibrated and all its answers would change. Check the pairing and "
    "the cause first. To store it anyway, turn Calibrate off."
)
_NO_GAINS = "The log gave no gains that this design can take."


class Figure(NamedTuple):
    label: str
    predicted: str
    measured: str
    agrees: bool = True


class MechanismRow(NamedTuple):
    channel: str  # The one with its volts.
    design: SavedDesign | None
    verdict: str  # The first likely cause of a difference, or else why nothing was compared.
    figures: Sequence[Figure] = ()
    remarks: Sequence[str] = ()
    measurements: Mapping[str, str] = {}  # The fields to store in the design.

    @property
    def differs(self) -> bool:
        return not all(figure.agrees for figure in self.figures)


class _Fit(NamedTuple):
    measurements: dict[str, str]  # Empty if none can be trusted.
    warnings: Sequence[Remark]


class Fitter:
    """It keeps its fits, so that a change to a pairing or a design does not fit every mechanism again."""

    def __init__(self, file: LogFile) -> None:
        self.file = file
        self._fits: dict[tuple[str, str, float, System], _Fit] = {}

    def fit(self, channel: str, target: str, sensor_ratio: float, system: System) -> Generator[float, None, _Fit]:
        key = channel, target, sensor_ratio, system
        if key not in self._fits:
            self._fits[key] = yield from self._fresh_fit(*key)
        return self._fits[key]

    def _fresh_fit(
        self, channel: str, target: str, sensor_ratio: float, system: System
    ) -> Generator[float, None, _Fit]:
        calculator = calculators.load(LOG_FIT)
        given = {
            "log": self.file,
            "voltage_channel": channel,
            "kind": KIND_NAMES[KINDS[target]],
            _SENSOR_RATIO: f"{sensor_ratio:.10g}",
        }
        try:
            inputs, answer = yield from main_answer(calculator, given, system)
        except InputError as error:
            return _Fit({}, [Remark(error.message, error.field)])
        handoff = next(each for each in calculator.handoffs if target in each.into_saved)
        fields = calculator.carried(handoff, inputs, answer) or {}
        fields.pop(Destination.told.name, None)  # The design keeps its own note.
        return _Fit(fields, answer.warnings)


def _with_its_sensor(
    fitter: Fitter, channel: str, design: SavedDesign, ratio: float, system: System
) -> Generator[float, None, tuple[_Fit, list[str]]]:
    """Return the fit, and what it assumes of the sensor. The design's ratio is used only if the log calls for one."""
    fit = yield from fitter.fit(channel, design.calculator, 1, system)
    if ratio == 1:
        return fit, []
    if not fit.measurements and any(each.field == _SENSOR_RATIO for each in fit.warnings):
        return (yield from fitter.fit(channel, design.calculator, ratio, system)), [_BLIND_TO_RATIO]
    if fit.measurements.get(_UNITS) in _AT_THE_MOTOR:
        return fit, [_BLIND_TO_RATIO]
    return fit, [_AT_THE_OUTPUT] if KINDS[design.calculator] is Kind.ROLLER else []


def _warnings(fit: _Fit) -> list[str]:
    """They were written for the page "Fit a log", and may speak of its fields and results."""
    texts = [each.text for each in fit.warnings]
    speaks_of_its_page = any(each.field or not fit.measurements for each in fit.warnings)
    return [*texts, _MORE] if speaks_of_its_page else texts


def _verdict(answer: Tuned) -> str:
    if answer.tables.get(Tuned.causes.name):
        first = answer.causes[0]
        return f"Check this first: {first.cause[0].lower()}{first.cause[1:]}. {first.check}"
    differences = [f"{row.figure} differs. {row.verdict}" for row in answer.comparison if not row.agrees]
    return " ".join(differences) or "What was measured agrees with the design."


def checked(
    fitter: Fitter, robot: SavedRobot, channel: str, design: SavedDesign
) -> Generator[float, None, MechanismRow]:
    review = robot.review(design)
    if review.error:
        return MechanismRow(channel, design, f"This design cannot be calculated. {review.error}")
    fit, assumed = yield from _with_its_sensor(fitter, channel, design, review.ratio or 1, robot.system)
    if not fit.measurements:
        return MechanismRow(channel, design, " ".join(_warnings(fit)) or _NO_GAINS)

    # Earlier measurements are left out, so that the row is about this log alone.
    own = {name: value for name, value in robot.values_of(design) if not name.startswith(_MEASURED)}
    own.pop(Destination.told.name, None)
    try:
        inputs, answer = yield from main_answer(
            calculators.load(design.calculator), own | fit.measurements, robot.system
        )
    except InputError as error:
        return MechanismRow(channel, design, f"This design cannot take the log's gains. {error}")
    assert isinstance(answer, Tuned)
    if not answer.tables.get(Tuned.comparison.name):
        reasons = " ".join(each.text for each in answer.warnings)
        return MechanismRow(channel, design, f"This design predicts no gains to compare. {reasons}".strip())
    figures = [Figure(row.figure, row.in_design, row.on_robot, row.agrees) for row in answer.comparison]
    units = _units_remark(design, fit.measurements)
    remarks = [*_warnings(fit), *assumed, units]
    row = MechanismRow(channel, design, _verdict(answer), figures, remarks, fit.measurements)
    if row.differs and isinstance(inputs, Controlled) and inputs.calibrate:  # A fault would go into all its answers.
        return row._replace(remarks=[_NOT_STORED, *remarks], measurements={})
    return row._replace(remarks=[*remarks, *_remarks_on_clearing(design, fit.measurements)])


def _remarks_on_clearing(design: SavedDesign, measurements: Mapping[str, str]) -> list[str]:
    cleared = [name for name, text in measurements.items() if text == "none" and design.inputs.get(name, text) != text]
    gains = [f"k{name[-1].upper()}" for name in cleared if name.startswith(f"{_MEASURED}k")]
    text = f"Storing this removes the design's earlier {' and '.join(gains)}, which this log did not measure."
    return [text] if gains else []


def _units_remark(design: SavedDesign, measurements: Mapping[str, str]) -> str:
    in_si = "meter" if KINDS[design.calculator].is_linear else "radian"
    names = {"si": in_si, "ticks": "encoder tick"}
    unit = names.get(measurements[_UNITS], measurements[_UNITS].replace("_", " "))
    return f"kV is in volts for each {unit} per second."
