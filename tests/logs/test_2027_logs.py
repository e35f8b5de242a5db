"""A match under the names of 2027. WPILib's writer of 2026 makes the files, since the format has not changed."""

import struct

import pytest
from pytest import approx

from pycore import InputError, calculate
from tests.logs.simulated import match_of, only_changes, write_wpilog
from tests.logs.test_readers import read

MOMENTS = match_of()  # A minute enabled, after 5 s disabled, with two brownouts.
TELEOP = 2


def pairs(value_of):
    return [(1 + 0.02 * n, value_of(each)) for n, each in enumerate(MOMENTS)]


def status_word(moment):
    """The masks are those of docs/LoggingKeys.md in wpilibsuite/FirstDriverStation-Public. 0x008 is ProgStart."""
    return TELEOP + 0x004 * moment.is_enabled + 0x008 + 0x010 * moment.is_browned_out


def control_word(moment):
    """It has 56 bits of hash and two of mode, and then: enabled, emergency stop, field attached, station attached."""
    return struct.pack("<Q", 2**56 - 1 + (TELEOP << 56) + (moment.is_enabled << 58) + (0b110 << 59))


def test_the_driver_stations_log_gives_all_but_currents(tmp_path):
    channels = [
        ("DS:/Dscomm/Status/DriverStation/DsBattery", "int64", "", [(1, 15), (30, 14)]),
        ("DS:/Dscomm/Status/Power/Battery", "double", "", pairs(lambda each: each.volts)),
        ("DS:/Dscomm/Status/Robot/StatusWord", "int64", "", only_changes(pairs(status_word))),
    ]
    result = calculate("match-log", log=write_wpilog(tmp_path / "a.wpilog", channels))
    expected = {"enabled_time": 60, "brownouts": 2, "min_voltage": 12.4 - 0.021 * 220}
    assert {name: result.outputs[name] for name in expected} == approx(expected, rel=1e-3)
    assert any("Driver Station's log has no currents" in each and "robot's own" in each for each in result.warnings)


def test_the_laptops_battery_is_not_the_robots(tmp_path):
    channels = [
        ("DS:/Dscomm/Status/DriverStation/DsBattery", "int64", "", [(1, 15), (5, 14)]),
        ("DS:/Dscomm/Status/Power/HighVoltageBattery", "boolean", "", [(1, False), (5, True)]),
        ("DS:/Dscomm/Status/Power/Battery", "double", "", [(1, 0.0)]),
    ]
    with pytest.raises(InputError, match="not have been connected"):
        calculate("match-log", log=write_wpilog(tmp_path / "a.wpilog", channels))


@pytest.mark.parametrize("name", ["DS:controlWord", "NT:/DriverStation/ControlWord"])
def test_a_control_word_says_when_the_robot_was_enabled(tmp_path, name):
    writer = pytest.importorskip("wpiutil").DataLogWriter(str(tmp_path / "a.wpilog"))
    word = writer.start(name, "struct:ControlWord", "", 1)
    battery = writer.start("NT:/Telemetry/BatteryVoltage", "double", "", 1)
    for time, moment in pairs(lambda each: each):
        writer.appendRaw(word, control_word(moment), round(time * 1e6))
        writer.appendDouble(battery, moment.volts, round(time * 1e6))
        writer.flush()
    writer.stop()
    assert calculate("match-log", log=tmp_path / "a.wpilog").outputs["enabled_time"] == approx(60, rel=1e-3)


def test_a_csv_has_the_control_words_bit_as_a_column(tmp_path):
    rows = pairs(lambda each: f"{str(each.is_enabled).lower()},{each.volts}")
    lines = ["Timestamp,DS:controlWord/enabled,NT:/Telemetry/BatteryVoltage", *(f"{t:.2f},{row}" for t, row in rows)]
    (tmp_path / "a.csv").write_text("\n".join(lines))
    assert calculate("match-log", log=tmp_path / "a.csv").outputs["enabled_time"] == approx(60, rel=1e-3)


def test_advantagekits_brownout_is_the_robots_and_not_a_motors(tmp_path):
    channels = [
        ("/Arm/Faults/Brownout", "boolean", "", [(1, False)]),
        ("/SystemStats/FaultCounts/Brownout", "int64", "", [(1, 7)]),
        ("/SystemStats/Faults/Brownout", "boolean", "", only_changes(pairs(lambda each: each.is_browned_out))),
        ("/SystemStats/BatteryVoltage", "double", "", pairs(lambda each: each.volts)),
    ]
    assert calculate("match-log", log=write_wpilog(tmp_path / "a.wpilog", channels)).outputs["brownouts"] == 2


@pytest.mark.parametrize(
    ("metadata", "unit"),
    [
        ('{"unit":"m"}', "m"),
        ('{"properties":{"unit":"m"},"source":"NT"}', "m"),
        ('{"properties":{},"source":"NT"}', ""),
        ('{"properties":"m"}', ""),
        ('{"properties":{"unit":3}}', ""),
    ],
)
def test_a_unit_may_be_among_the_properties(tmp_path, metadata, unit):
    path = write_wpilog(tmp_path / "a.wpilog", [("NT:/Lift/Height", "double", metadata, [(1, 0.5)])])
    assert read(path).channels["NT:/Lift/Height"].unit == unit
