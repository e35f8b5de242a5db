"""WPILOG 1.0, as in allwpilib's datalog.adoc.

A record is a byte that gives the lengths of three numbers, those numbers (its entry's id, its payload's size and its
time), and the payload. A Python loop only notes where each record starts. NumPy decodes a channel when it is wanted.
"""

import json
from array import array
from collections.abc import Generator
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray

from pycore._errors import UnreadableError
from pycore._logs.channels import MOST_ELEMENTS, Channel, Log, Samples
from pycore._logs.clock_steps import ClockStep, seconds_added, steps_in

Wholes = NDArray[np.int64]

MARK = b"WPILOG"
_HEADER = 12
_PIECE = 256 * 1024  # Bytes between two reports of progress.
_START, _FINISH, _SET_METADATA = range(3)  # The kinds of control record, whose id is 0.
_ROTATION = "struct:Rotation2d"
_CONTROL_WORD = "struct:ControlWord"
_ENABLED_BIT = 58  # Of a ControlWord, as in WPILib's DriverStationTypes.hpp.
_NUMBER_TYPES = {
    "double": "<f8",
    "float": "<f4",
    "int64": "<i8",
    "int": "<i8",
    "boolean": "u1",
    _ROTATION: "<f8",
    _CONTROL_WORD: "<i8",
}
_SYSID_NAMES = ("voltage-", "position-", "velocity-", "current-")
_LONGEST_METADATA = 500


def _layout(first_byte: int) -> tuple[int, int, int]:
    """Return where a record's size is, its length, and where the payload is. This also takes arrays."""
    size_at = 2 + (first_byte & 3)
    size_length = 1 + (first_byte >> 2 & 3)
    return size_at, size_length, size_at + size_length + 1 + (first_byte >> 4 & 7)


_LAYOUTS = [_layout(first_byte) for first_byte in range(128)]  # A byte with its top bit set is damage.


def _scan(content: bytes, at: int, stop: int, starts: "array[int]") -> tuple[int, bool]:
    """Note each record that starts before `stop`. Return where the next starts, and whether one made no sense."""
    note = starts.append
    try:
        while at < stop:
            size_at, size_length, payload_at = _LAYOUTS[content[at]]
            if size_length == 1:
                size = content[at + size_at]
            else:
                size = int.from_bytes(content[at + size_at : at + size_at + size_length], "little")
            note(at)
            at += payload_at + size
    except IndexError:
        return at, True
    if at > len(content):
        return starts.pop(), True
    return at, False


class _Records:
    """The headers of the records that start at some offsets."""

    def __init__(self, data: NDArray[np.uint8], starts: NDArray[np.uint32]) -> None:
        self._data = data
        self._starts = starts.astype(np.int64)
        self._first = data[starts].astype(np.int64)
        self._size_at, self._size_length, self._payload_at = _layout(self._first)  # type: ignore[arg-type]

    def _numbers(self, at: Wholes | int, lengths: Wholes | int) -> Wholes:
        """Read little-endian numbers, each of its own length. Only one of 8 bytes can be negative."""
        numbers = np.zeros(len(self._starts), np.int64)
        for place in range(int(np.max(lengths, initial=0))):
            byte = self._data.take(self._starts + at + place, mode="clip").astype(np.int64)
            numbers |= np.where(place < lengths, byte << 8 * place, 0)
        return numbers

    def ids(self) -> Wholes:
        return self._numbers(1, self._size_at - 1)

    def sizes(self) -> Wholes:
        return self._numbers(self._size_at, self._size_length)

    def seconds(self) -> NDArray[np.float64]:
        time_at = self._size_at + self._size_length
        return self._numbers(time_at, self._payload_at - time_at) / 1e6

    def payloads(self) -> Wholes:
        return self._starts + self._payload_at


@dataclass
class _Entry:
    """One use of an id, which lasts from one record's number to another's."""

    id: int
    name: str
    type: str
    metadata: str
    first: int
    end: int | None = None


def _texts(payload: bytes, count: int) -> list[str]:
    """Read texts that each follow their length. Raise ValueError if they do not fit."""
    texts, at = [], 0
    for _ in range(count):
        end = at + 4 + int.from_bytes(payload[at : at + 4], "little")
        if end > len(payload):
            raise ValueError
        texts.append(payload[at + 4 : end].decode("utf-8", "replace"))
        at = end
    return texts


class _Entries:
    def __init__(self) -> None:
        self.all: list[_Entry] = []
        self._open: dict[int, _Entry] = {}

    def take_control(self, payload: bytes, number: int) -> None:
        """Raise ValueError if the record is damaged."""
        if len(payload) < 5:
            raise ValueError
        kind, entry_id = payload[0], int.from_bytes(payload[1:5], "little")
        if kind in (_START, _FINISH) and entry_id in self._open:
            self._open.pop(entry_id).end = number
        if kind == _START:
            name, type_name, metadata = _texts(payload[5:], 3)
            self._open[entry_id] = _Entry(entry_id, name, type_name, metadata, number)
            self.all.append(self._open[entry_id])
        elif kind == _SET_METADATA and entry_id in self._open:
            [self._open[entry_id].metadata] = _texts(payload[5:], 1)


def _unit_of(entry: _Entry) -> str:
    """SysId's metadata is the unit alone. AdvantageKit's and DogLog's is JSON, which may have one.

    A value that came through NetworkTables, as Telemetry's and Epilogue's do, has its unit among its "properties".
    """
    metadata = entry.metadata.strip()
    if entry.type == _ROTATION:
        return "radians"
    if len(metadata) > _LONGEST_METADATA or metadata.count("[") + metadata.count("{") > 10:
        return ""
    if not metadata.startswith("{"):
        return metadata
    try:
        described = json.loads(metadata)
    except ValueError:
        return ""
    unit = described.get("unit")
    if unit is None and isinstance(described.get("properties"), dict):
        unit = described["properties"].get("unit")
    return unit if isinstance(unit, str) else ""


def _decode(
    data: NDArray[np.uint8],
    starts: NDArray[np.uint32],
    steps: list[ClockStep],
    dtype: np.dtype,
    element: int = 0,
    bit: int | None = None,
) -> Samples:
    records = _Records(data, starts)
    has_it = records.sizes() >= (element + 1) * dtype.itemsize
    at = records.payloads()[has_it] + element * dtype.itemsize
    # This view has a number at every byte, so that each value can be taken from wherever it lies.
    numbers = np.ndarray((len(data) - dtype.itemsize + 1,), dtype, data, strides=(1,))[at]
    if bit is not None:  # This comes first, because a float cannot hold all 64 bits.
        numbers = numbers >> bit & 1
    times = records.seconds() + seconds_added(steps, starts)
    return Samples(times[has_it], numbers.astype(np.float64))


def _channels(
    data: NDArray[np.uint8], entry: _Entry, starts: NDArray[np.uint32], steps: list[ClockStep]
) -> list[Channel]:
    """An array gives a channel for each of its elements."""
    dtype = np.dtype(_NUMBER_TYPES[entry.type.removesuffix("[]")])
    decode = partial(_decode, data, starts, steps, dtype)
    if entry.type == _CONTROL_WORD:  # AdvantageScope gives this bit the same name in a CSV.
        return [Channel(f"{entry.name}/enabled", len(starts), partial(decode, bit=_ENABLED_BIT))]
    names = [entry.name]
    if entry.type.endswith("[]"):
        some = starts[:: len(starts) // 20 + 1]
        length = int(_Records(data, some).sizes().max()) // dtype.itemsize
        names = [f"{entry.name}/{element}" for element in range(length if length <= MOST_ELEMENTS else 0)]
    is_sysid = entry.name.startswith(_SYSID_NAMES)
    return [
        Channel(name, len(starts), partial(decode, element), _unit_of(entry), is_sysid)
        for element, name in enumerate(names)
    ]


def _log_of(data: NDArray[np.uint8], entries: list[_Entry], starts: NDArray[np.uint32], ids: NDArray[np.uint32]) -> Log:
    by_id = np.argsort(ids.astype(np.uint16) if ids.max(initial=0) < 2**16 else ids, kind="stable")  # Far quicker.
    sorted_ids = ids[by_id]
    uses: dict[tuple[str, str], list[NDArray[np.uint32]]] = {}
    described = {}
    for entry in entries:
        if entry.type.removesuffix("[]") not in _NUMBER_TYPES or entry.id == 0:
            continue
        wanted = np.uint32(entry.id)
        numbers = by_id[sorted_ids.searchsorted(wanted) : sorted_ids.searchsorted(wanted, "right")]
        first, end = numbers.searchsorted(np.array([entry.first, entry.end or len(ids)], numbers.dtype))
        if end > first:
            uses.setdefault((entry.name, entry.type), []).append(starts[numbers[first:end]])
            described[entry.name, entry.type] = entry
    starts_by_key = {key: np.concatenate(pieces) for key, pieces in uses.items()}
    steps = steps_in(list(starts_by_key.values()), starts, lambda some: _Records(data, some).seconds())
    log = Log(has_clock_steps=bool(steps))
    for key, own_starts in starts_by_key.items():
        for channel in _channels(data, described[key], own_starts, steps):
            log.add(channel)
    return log


def _take_controls(content: bytes, records: _Records, ids: Wholes, first_number: int, entries: _Entries) -> int:
    """Return how many of these records come before any damaged one."""
    places = np.flatnonzero(ids == 0)
    if len(places):
        for place, at, size in zip(places, records.payloads()[places], records.sizes()[places], strict=True):
            try:
                entries.take_control(content[at : at + size], first_number + int(place))
            except ValueError:
                return int(place)
    return len(ids)


def _end_of_writing(content: bytes) -> int:
    """Return where the zeros at the end begin. A power cut can leave a file longer than what was written to it."""
    for end in range(len(content), 0, -_PIECE):
        start = max(end - _PIECE, 0)
        if written := content[start:end].rstrip(b"\0"):
            return start + len(written)
    return 0


def read(content: bytes) -> Generator[float, None, Log]:
    at = _HEADER + int.from_bytes(content[8:_HEADER], "little")
    if at > len(content):
        raise UnreadableError("This .wpilog is damaged at its start. Copy it from the robot again.")
    if content[7] != 1:
        raise UnreadableError(f"This .wpilog is of version {content[7]}, and PitCalc reads version 1.")
    data = np.frombuffer(content, np.uint8)
    entries = _Entries()
    all_starts, all_ids = [np.zeros(0, np.uint32)], [np.zeros(0, np.uint32)]
    count = 0
    has_ended_early = False
    end = _end_of_writing(content)
    while at < end and not has_ended_early:
        found = array("I")
        at, has_ended_early = _scan(content, at, min(at + _PIECE, end), found)
        if end < at < len(content) and not has_ended_early:  # The last record runs into the zeros, so it may be half.
            at, has_ended_early = found.pop(), True
        starts = np.array(found, np.uint32)
        records = _Records(data, starts)
        ids = records.ids()
        sound = _take_controls(content, records, ids, count, entries)
        if sound < len(starts):
            at, has_ended_early = int(starts[sound]), True
        all_starts.append(starts[:sound])
        all_ids.append(ids[:sound].astype(np.uint32))
        count += sound
        yield at / len(content)

    starts, entry_ids = np.concatenate(all_starts), np.concatenate(all_ids)
    del all_starts, all_ids
    log = _log_of(data, entries.all, starts, entry_ids)
    log.stop_at(at, end)
    return log
