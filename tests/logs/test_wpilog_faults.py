"""A .wpilog whose clock steps back, and one that ends in zeros."""

import struct

import pytest
from pytest import approx

from pycore import calculate
from tests.logs.simulated import DRIVE, samples_of
from tests.logs.test_readers import read, record, start

HEADER = b"WPILOG\0\1\0\0\0\0"
NAMES = (b"/Drive/AppliedVolts", b"/Drive/PositionMeters", b"/Drive/VelocityMetersPerSec")


def value(entry, seconds, number):
    return record(entry, round(seconds * 1e6), struct.pack("<d", number))


def drive_log(time_of=lambda entry, time: time):
    records = [start(entry, name) for entry, name in enumerate(NAMES, 1)]
    for time, *numbers in samples_of(DRIVE):
        records += [value(entry, time_of(entry, time), number) for entry, number in enumerate(numbers, 1)]
    return HEADER + b"".join(records)


@pytest.mark.parametrize(("at", "back"), [(12.5, 2), (20, 0.5), (17, 8), (27, 26)])
def test_a_clock_that_steps_back_does_not_change_the_gains(tmp_path, at, back):
    (tmp_path / "a").write_bytes(drive_log(lambda entry, time: time - back * (time >= at)))
    positions = read(tmp_path / "a").channels["/Drive/PositionMeters"].samples().values
    assert list(positions) == [each.position for each in samples_of(DRIVE)]
    result = calculate("log-fit", log=tmp_path / "a")
    assert result.outputs["kv"] == approx(DRIVE.kv, rel=0.01)
    assert any("jumps back" in each for each in result.notes)


@pytest.mark.parametrize(
    "time_of",
    [
        lambda entry, time: time - 2 * (entry == 3 and time > 12.5),
        lambda entry, time: time + 500 * (abs(time - 12) < 0.001),
    ],
    ids=["one device's clock", "one wrong time"],
)
def test_other_disorder_moves_no_times(tmp_path, time_of):
    (tmp_path / "a").write_bytes(drive_log(time_of))
    times = read(tmp_path / "a").channels["/Drive/AppliedVolts"].samples().times
    assert times == approx(sorted(time_of(1, each.time) for each in samples_of(DRIVE)))


@pytest.mark.parametrize("cut", [0, 3, 12])
def test_zeros_at_the_end_are_no_damage_and_no_value(tmp_path, cut):
    content = HEADER + start(1, b"a") + value(1, 1, 1.1) + value(1, 2, 2.2)
    (tmp_path / "a").write_bytes(content[: len(content) - cut] + bytes(600_000))
    log = read(tmp_path / "a")
    assert not log.damage
    assert list(log.channels["a"].samples().values) == ([1.1] if cut else [1.1, 2.2])


def test_zeros_with_records_after_them_are_damage(tmp_path):
    (tmp_path / "a").write_bytes(drive_log() + bytes(50_000) + value(1, 99, 1.1))
    assert "damaged" in read(tmp_path / "a").damage
