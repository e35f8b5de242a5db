"""What every reader gives: named channels of numbers over time."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pycore._declare.fields import is_plain
from pycore._logs.clock import Clock, TimeUnit

Floats = NDArray[np.float64]

MOST_ELEMENTS = 32  # A longer array is a picture or a path, and not one value for each motor or breaker.
_LONGEST_NAME = 180
_USUAL_LOSS = 4096  # Bytes.
_LARGEST_VALUE = 1e12  # Anything larger is damage.
_RESERVED_NAMES = ("", "auto", "none")  # The fields that name a channel give these their own meaning.
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+|[^\W\d_]+")


class Samples(NamedTuple):
    times: Floats  # Seconds, rising.
    values: Floats

    def held_at(self, times: Floats) -> Floats:
        """Return the newest value at each time. Before the first sample, that is the first value."""
        return self.values[np.maximum(np.searchsorted(self.times, times, side="right") - 1, 0)]


def words_in(text: str) -> list[str]:
    """Split a name such as `/Drive/Module0/DriveAppliedVolts` into lower-case words and numbers."""
    return [word.lower() for word in _WORD.findall(unicodedata.normalize("NFKC", text))]


@dataclass(eq=False)
class Channel:
    """Its numbers are decoded only when they are asked for. A yes or no is 1 or 0."""

    name: str
    count: int
    decode: Callable[[], Samples]
    unit: str = ""  # As the log states it, if it does.
    is_periodic: bool = False  # It is known to be written at every step of a test, so a gap is a time with no test.

    @cached_property
    def words(self) -> list[str]:
        return words_in(self.name)

    def samples(self) -> Samples:
        """Return its sound values in order of time. Of two at one time, the later written counts."""
        with np.errstate(all="ignore"):
            times, values = self.decode()
            is_sound = (np.abs(values) < _LARGEST_VALUE) & (np.abs(times) < _LARGEST_VALUE)
        times, values = times[is_sound], values[is_sound]
        order = np.argsort(times, kind="stable")
        times, values = times[order], values[order]
        is_last = np.diff(times, append=np.inf) > 0
        return Samples(times[is_last], values[is_last])


def channel_of(name: str, times: Floats, values: Floats, unit: str = "", is_periodic: bool = False) -> Channel:
    return Channel(name, len(times), lambda: Samples(times, values), unit, is_periodic)


def _stretched(channel: Channel, factor: float) -> Samples:
    times, values = channel.decode()
    return Samples(times * factor, values)


@dataclass
class Log:
    channels: dict[str, Channel] = field(default_factory=dict)
    damage: str = ""  # A sentence, if only a part of the file could be read.
    is_cut_off: bool = False  # It ends within a record, as is usual when the robot is switched off.
    has_clock_steps: bool = False  # Its clock stepped back, and the later times were moved to follow on.
    clock: Clock | None = None  # How the times were read, if the format does not fix their unit.

    def add(self, channel: Channel) -> None:
        """A name is the user's text. It is made one line that a field can hold, and that no other channel has."""
        plain = "".join(char if is_plain(char) else "?" for char in channel.name[-_LONGEST_NAME:]).strip()
        is_taken = plain in self.channels or plain.lower() in _RESERVED_NAMES
        channel.name = f"{plain} ({len(self.channels) + 1})".strip() if is_taken else plain
        self.channels[channel.name] = channel

    def timed_in(self, unit: TimeUnit) -> "Log":
        """Return this log with the numbers in its time column read in another unit."""
        if self.clock is None or self.clock.unit is unit:
            return self
        factor = unit.seconds / self.clock.unit.seconds
        channels = {
            name: replace(each, decode=partial(_stretched, each, factor)) for name, each in self.channels.items()
        }
        return replace(self, channels=channels, clock=self.clock._replace(unit=unit))

    def stop_at(self, at: int, size: int) -> None:
        """Say so if a reader stopped before the end."""
        self.is_cut_off = at < size
        if size - at > _USUAL_LOSS:
            self.damage = f"This log is damaged or cut off, so only its first {100 * at // size}% could be read."
