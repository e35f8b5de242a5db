"""The fields and results of the fit of a log."""

from enum import StrEnum
from typing import NamedTuple

from pycore._declare import Answer, Choice, Fold, Listed, Option, Output, Ratio, Row, Table, column, options
from pycore._kinds import Kind
from pycore._logs.travel_units import TRAVEL_UNITS
from pycore._units.quantities import ANGLE, NUMBER, PERCENT, TIME, VOLTAGE
from pycore.calculators.logs._log_field import Logged

AUTO = "auto"
NO_CHANNEL = "none"
RPM = "rpm"


# By the words that the field `kind` and a kept fit use for them.
KINDS = {"flywheel": Kind.ROLLER, "elevator": Kind.ELEVATOR, "arm": Kind.ARM, "drive": Kind.DRIVETRAIN}
KIND_NAMES = {kind: name for name, kind in KINDS.items()}


class Design(Logged):
    log = Logged.log.but(help="Choose a .wpilog, a CSV or SysId's older JSON. The file never leaves this device.")
    kind = Choice(
        "Kind of mechanism",
        AUTO,
        "",
        options(
            auto="Guess from the name",
            flywheel="Flywheel, roller or turret",
            elevator="Elevator",
            arm="Arm",
            drive="Drivetrain",
        ),
    )
    _has_log = log.has_some()
    voltage_channel = Listed("Mechanism", AUTO, "Choose the channel with the motor's voltage.", when=_has_log)
    unit = Choice(
        "Unit of position",
        AUTO,
        "If only speed is fitted, choose the speed's unit.",
        [
            Option(AUTO, "The unit that the log states"),
            *(Option(unit.id, unit.name[0].upper() + unit.name[1:]) for unit in TRAVEL_UNITS),
            Option(RPM, "Rotations, with the speed in rpm"),
        ],
        when=_has_log,
    )
    ratio = Ratio("Sensor's ratio", "1", "For a sensor on the motor, type its turns per output turn.", when=_has_log)

    _channels = Fold("Other channels and units")
    position_channel = Listed(
        "Position channel", AUTO, "Position gives a better fit than speed does.", when=_has_log
    ).or_none()
    speed_channel = Listed(
        "Speed channel", AUTO, "Speed is used only if position is missing or logged too slowly.", when=_has_log
    ).or_none()
    voltage_unit = Choice(
        "Voltage is logged as",
        AUTO,
        "A duty cycle is multiplied by the battery's voltage, or by 12 V.",
        options(auto="Guess from the name", volts="Volts", duty="Duty cycle, −1 to 1"),
        when=_has_log,
    )
    time_unit = Logged.time_unit


class Range(NamedTuple):
    value: float
    low: float
    high: float


class Sensor(StrEnum):
    """What an angle was measured on. Each value is also a choice of a simulator's `measured_units`."""

    OUTPUT = "output_rotation"
    MOTOR = "motor_rotation"
    TICKS = "ticks"


class Verdict(StrEnum):
    """How far one gain can be trusted. Only a measured one is handed on."""

    MEASURED = "Measured"
    ROUGH = "Too rough to use"
    NOT_MEASURED = "Not measured"


class Gains(NamedTuple):
    """All that is kept of a fit."""

    kind: Kind
    travel_unit: str  # m or rad, or blank if it is not known.
    ranges: dict[str, Range]  # By the name of the result.
    replay_error: float
    sensor: Sensor


class RangeRow(Row):
    gain: str = column("Gain")
    verdict: str = column("Verdict")
    low: float = column("At least", NUMBER)
    high: float = column("At most", NUMBER)
    unit: str = column("Unit")
    for_code: str = column("In the log's units")


class Results(Answer):
    ks = Output("kS", VOLTAGE, "kS is the voltage that overcomes friction.")
    kv = Output("kV", NUMBER, "kV is the voltage needed for each unit of speed.")
    ka = Output("kA", NUMBER, "kA is the voltage needed for each unit of acceleration.")
    kg = Output("kG", VOLTAGE, "kG is the voltage that holds the load against gravity.")
    replay_error = Output("Error in speed", PERCENT, "This is tested on parts of the log that the fit did not use.")

    _fit = Fold("About the fit")
    moving_time = Output("Time moving under power", TIME)
    delay = Output("Sensor delay", TIME, "The motion is logged this long after the voltage.")
    level_angle = Output("The arm is level at", ANGLE, "The log shows this angle when the arm is level.")
    ranges = Table("Likely range of each gain", RangeRow, lead=["verdict", "low", "high"], aside="for_code")

    gains: Gains | None = None  # For the hand-offs, if they can be trusted.
