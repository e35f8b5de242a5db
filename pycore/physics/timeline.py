"""The steps of a cycle on one timeline. Times are in seconds."""

import math
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

_ROUNDING = 1e-9


class Timing(NamedTuple):
    time: float
    is_with: bool = False  # It starts with the step above it, and does not wait for all of those to end.
    delay: float = 0.0  # How much later than the step above it.


class Slot(NamedTuple):
    start: float
    end: float
    slack: float  # How much longer the step could take without lengthening the cycle.
    group: range  # The places of the steps that run with it.


def scheduled(steps: Sequence[Timing]) -> tuple[list[Slot], float]:
    """Return each step's slot, and the cycle's time. A step that waits begins a group, which ends with its last step.

    Valid for one step or more.

    >>> slots, cycle_time = scheduled([Timing(3), Timing(1, is_with=True), Timing(2)])
    >>> [(slot.start, slot.slack) for slot in slots], cycle_time
    ([(0.0, 0.0), (0.0, 2.0), (3.0, 0.0)], 5.0)
    """
    firsts = [place for place, step in enumerate(steps) if not (step.is_with and place)]
    slots, group_end = [], 0.0
    for first, after_last in pairwise([*firsts, len(steps)]):
        group = range(first, after_last)
        starts = list(accumulate((steps[place].delay for place in group[1:]), initial=group_end))
        ends = [start + steps[place].time for start, place in zip(starts, group, strict=True)]
        group_end = max(ends)
        slots += [Slot(start, end, group_end - end, group) for start, end in zip(starts, ends, strict=True)]
    return slots, group_end


def whole_cycles(duration: float, cycle_time: float) -> int:
    """Return ⌊duration/cycle time⌋. A cycle that ends on the buzzer counts. Valid for a cycle time above zero.

    >>> whole_cycles(135, 10), whole_cycles(0.3, 0.1)
    (13, 3)
    """
    return math.floor(duration / cycle_time + _ROUNDING)
