"""Finds where a .wpilog's clock stepped back. Sorting by time alone would shuffle two parts of the log together.

One record that is out of order is usual, and so is one device with a clock of its own. The log's clock has stepped
only if most of its busy channels go back at the same place in the file, and carry on from there.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pycore._logs.channels import Floats

Starts = NDArray[np.uint32]  # Where some records start in the file, rising.
TimesOf = Callable[[Starts], Floats]

_MOST_WITNESSES = 7  # Of the busiest channels.
_RUN = 3  # So many samples after a step must all be earlier than so many before it.
_MOST_STEPS = 100
_PAUSE = 0.2  # Seconds put in for the time that a step hides. A fit does not reach across a gap this long.


class ClockStep(NamedTuple):
    start: int  # Of the first record after it.
    seconds: float  # What is added to that record's time, and to all that follow.


class _Fall(NamedTuple):
    """The starts of two records of one channel, between which its time went back."""

    before: int
    after: int

    def overlaps(self, other: "_Fall") -> bool:
        return self.before < other.after and other.before < self.after


def _falls(starts: Starts, times: Floats) -> list[_Fall]:
    falls = []
    for place in np.flatnonzero(np.diff(times) < 0)[: 100 * _MOST_STEPS] + 1:
        has_room = _RUN <= place <= len(times) - _RUN
        if has_room and times[place : place + _RUN].max() < times[place - _RUN : place].min():
            falls.append(_Fall(int(starts[place - 1]), int(starts[place])))
    return falls[:_MOST_STEPS]


def _step_within(fall: _Fall, all_starts: Starts, times_of: TimesOf) -> ClockStep:
    """Other channels' records lie between the two. The step is at the first that is nearer to the new time."""
    first, last = all_starts.searchsorted(np.array(fall, np.uint32))
    starts = all_starts[first : last + 1]
    times = times_of(starts)
    is_after = np.abs(times - times[-1]) < np.abs(times - times[0])
    return ClockStep(int(starts[is_after.argmax()]), float(times[0] - times[-1]) + _PAUSE)


def steps_in(channels: list[Starts], all_starts: Starts, times_of: TimesOf) -> list[ClockStep]:
    busiest = [each for each in sorted(channels, key=len)[-_MOST_WITNESSES:] if len(each) >= 2 * _RUN]
    falls = [_falls(starts, times_of(starts)) for starts in busiest]
    agreed: list[_Fall] = []
    for fall in sorted((fall for own in falls for fall in own), key=lambda fall: fall.after - fall.before):
        if any(map(fall.overlaps, agreed)):
            continue
        running = sum(starts[0] < fall.after and starts[-1] > fall.before for starts in busiest)
        fallen = sum(any(map(fall.overlaps, own)) for own in falls)
        if fallen > running / 2 and fallen >= min(2, len(busiest)):
            agreed.append(fall)
    return [_step_within(fall, all_starts, times_of) for fall in sorted(agreed)]


def seconds_added(steps: list[ClockStep], starts: Starts) -> Floats:
    """Return what each record's time needs, so that the log's parts follow one another."""
    totals = np.cumsum([0.0, *(step.seconds for step in steps)])
    added: Floats = totals[np.searchsorted([step.start for step in steps], starts, side="right")]
    return added
