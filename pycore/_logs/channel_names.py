"""What each source of logs calls the channels about the whole robot. To teach PitCalc a name, add a row to NAMES."""

from enum import Enum, auto
from typing import NamedTuple


class Fact(Enum):
    BATTERY_VOLTS = auto()
    ENABLED = auto()
    BROWNED_OUT = auto()
    TOTAL_AMPS = auto()
    CHANNEL_AMPS = auto()  # Its pattern captures the channel's number on the power panel.


class Source(Enum):
    ADVANTAGE_KIT = auto()  # DogLog and PitCalc's reader of a .dslog use its names too.
    DATA_LOG_MANAGER = auto()
    DRIVER_STATION = auto()  # That of 2027, which writes a .wpilog.
    TEAM_CODE = auto()  # A team chose the name, as with Telemetry, Epilogue or a CSV of its own.


class Name(NamedTuple):
    fact: Fact
    source: Source
    # A regular expression. It is sought in a channel's name in lower case, with only the letters and digits:
    # `/SystemStats/BatteryVoltage` is read as `systemstatsbatteryvoltage`.
    pattern: str
    bit: int | None = None  # Where a yes or no is one bit of a whole number. The lowest bit is 0.


_PANEL = "(?:powerdistribution|pdh|pdp)"

# For each fact, the first row that fits a channel counts. So an exact name stands above a guess.
NAMES = (
    Name(Fact.BATTERY_VOLTS, Source.ADVANTAGE_KIT, "systemstatsbatteryvoltage$"),
    Name(Fact.BATTERY_VOLTS, Source.DRIVER_STATION, "statuspowerbattery$"),
    Name(Fact.BATTERY_VOLTS, Source.TEAM_CODE, "batt(ery)?volt(s|age)?v?$"),
    Name(Fact.BATTERY_VOLTS, Source.TEAM_CODE, f"{_PANEL}.*voltage$"),
    # The Driver Station's DsBattery is the laptop's charge, and its HighVoltageBattery is a yes or no.
    Name(Fact.BATTERY_VOLTS, Source.TEAM_CODE, "(?<!stationds)(?<!highvoltage)battery(v|volts)?$"),
    Name(Fact.BATTERY_VOLTS, Source.TEAM_CODE, "^voltagev?$"),
    Name(Fact.ENABLED, Source.ADVANTAGE_KIT, "driverstationenabled$"),
    Name(Fact.ENABLED, Source.DRIVER_STATION, "statusrobotstatusword$", bit=2),
    Name(Fact.ENABLED, Source.DATA_LOG_MANAGER, "controlwordenabled$"),  # From 2027.
    Name(Fact.ENABLED, Source.DATA_LOG_MANAGER, "^(nt)?ds(robot)?enabled$"),  # Until 2026.
    Name(Fact.ENABLED, Source.TEAM_CODE, "^(robot|is)?enabled$"),
    Name(Fact.ENABLED, Source.DATA_LOG_MANAGER, "fmscontroldata$", bit=0),  # Until 2026.
    # A motor controller has a Faults/Brownout of its own, which is not the robot's.
    Name(Fact.BROWNED_OUT, Source.ADVANTAGE_KIT, "systemstatsfaultsbrownout$"),  # From 2027.
    Name(Fact.BROWNED_OUT, Source.ADVANTAGE_KIT, "brownedout$"),  # Until 2026.
    Name(Fact.BROWNED_OUT, Source.DRIVER_STATION, "statusrobotstatusword$", bit=4),
    Name(Fact.BROWNED_OUT, Source.TEAM_CODE, "^brownout$"),
    Name(Fact.TOTAL_AMPS, Source.ADVANTAGE_KIT, f"{_PANEL}.*totalcurrent(amps|a)?$"),
    Name(Fact.TOTAL_AMPS, Source.TEAM_CODE, "^totalcurrent(amps|a)?$"),
    Name(Fact.CHANNEL_AMPS, Source.ADVANTAGE_KIT, _PANEL + r".*?(?:chan|channel|currents?)(?:amps)?(\d{1,2})$"),
)
