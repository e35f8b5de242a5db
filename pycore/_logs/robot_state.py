"""Finds the channels that are about the whole robot: its battery, its power panel, and whether it is enabled."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pycore._logs.channel_names import NAMES, Fact, Name, Source
from pycore._logs.channels import Channel, Log, Samples

_MOST_VOLTS = 20
_MOST_AMPS = 1000


class _Named(NamedTuple):
    channel: Channel
    name: Name
    match: re.Match[str]


def _named(log: Log, fact: Fact) -> Iterator[_Named]:
    """Yield the channels whose names say that they hold a fact, with the best first."""
    for name in NAMES:
        if name.fact is fact:
            for channel in log.channels.values():
                if match := re.search(name.pattern, "".join(channel.words)):
                    yield _Named(channel, name, match)


def _find(log: Log, fact: Fact, fewest: int = 1) -> Samples | None:
    for channel, name, _ in _named(log, fact):
        times, values = channel.samples()
        if len(times) >= fewest:
            return Samples(times, values if name.bit is None else np.floor(values / 2**name.bit) % 2)
    return None


def _flag(log: Log, fact: Fact) -> Samples | None:
    found = _find(log, fact)
    return Samples(found.times, (found.values != 0).astype(np.float64)) if found else None


def _between(samples: Samples, low: float, high: float) -> Samples | None:
    is_sound = (samples.values >= low) & (samples.values <= high)
    return Samples(samples.times[is_sound], samples.values[is_sound]) if is_sound.any() else None


def battery_volts(log: Log) -> Samples | None:
    found = _find(log, Fact.BATTERY_VOLTS, fewest=2)
    return _between(found, 1, _MOST_VOLTS) if found else None


def is_from_driver_station(log: Log) -> bool:
    """The Driver Station of 2027 is told the battery's voltage, but no currents."""
    return any(each.name.source is Source.DRIVER_STATION for each in _named(log, Fact.BATTERY_VOLTS))


def enabled(log: Log) -> Samples | None:
    return _flag(log, Fact.ENABLED)


def browned_out(log: Log) -> Samples | None:
    return _flag(log, Fact.BROWNED_OUT)


def stopped(log: Log) -> Samples | None:
    """Return 1 for the times when the motors were cut off, whatever the code asked of them."""
    is_enabled, is_browned_out = enabled(log), browned_out(log)
    if is_enabled and not is_enabled.values.any():  # A simulation, or a channel that means something else.
        is_enabled = None
    known = [each for each in (is_enabled, is_browned_out) if each]
    if not known:
        return None
    times = np.unique(np.concatenate([each.times for each in known]))
    values = np.zeros(len(times))
    if is_enabled:
        values += 1 - is_enabled.held_at(times)
    if is_browned_out:
        values += is_browned_out.held_at(times)
    return Samples(times, np.minimum(values, 1))


class Currents(NamedTuple):
    channels: dict[int, Samples]  # By the number on the panel.
    total: Samples | None  # Only where there are no channels.


def currents(log: Log) -> Currents:
    """A panel that is not on the CAN bus gives values that never change, and may be huge."""
    channels: dict[int, Samples] = {}
    for channel, _, match in _named(log, Fact.CHANNEL_AMPS):
        number = int(match[1])
        if number not in channels and (sound := _between(channel.samples(), 0, _MOST_AMPS)):
            channels[number] = sound
    if any(np.ptp(each.values) for each in channels.values()):
        return Currents(dict(sorted(channels.items())), None)
    found = _find(log, Fact.TOTAL_AMPS, fewest=2)
    total = _between(found, 0, _MOST_AMPS) if found else None
    return Currents({}, total if total and np.ptp(total.values) else None)
