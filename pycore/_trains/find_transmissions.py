"""Finds every train of gears, belts, chain and planetaries that gives a ratio.

All of a train but its last stage is a start. For each start, the last stages that bring its ratio within tolerance
are found by binary search. If that would make too many trains to try, similar stages are thinned until it does not.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Generator, Iterable, Sequence
from functools import lru_cache
from operator import attrgetter
from typing import NamedTuple

from pycore._trains.assembly import Goal, assemble
from pycore._trains.candidates import Candidate, Candidates, LoopChoice
from pycore._trains.found import Found
from pycore._trains.stages import GearStage, Stage
from pycore._trains.train import Train, joining_stage

MOST_TRIED = 24_000
_ERROR_WEIGHT = 3  # In ranking, 1% of ratio error counts as this many percent of length.
# Stages are similar if the logarithms of their ratios fall in one band. It doubles until few enough trains are left.
_FIRST_BAND = {2: 0.01, 3: 0.08}  # By the number of stages.
_WIDEST_BAND = 20  # Every ratio falls in it, so nothing is left to thin.
_FINER = 8  # The last stage sets the ratio, so it is first thinned in bands this many times narrower.
_STARTS_BETWEEN_REPORTS = 64


class _Start(NamedTuple):
    ratio: float
    stages: tuple[Candidate, ...]


_Endings = list[tuple[_Start, list[Candidate]]]  # Each start, with the stages that could follow it.


def _is_smaller(one: Candidate, other: Candidate) -> bool:
    """Compare two candidates of one kind. Planetaries all take the same room on a plate."""
    if isinstance(one, GearStage) and isinstance(other, GearStage):
        return one.center < other.center
    if isinstance(one, LoopChoice) and isinstance(other, LoopChoice):
        return one.least_center < other.least_center
    return False


def _thinned(candidates: list[Candidate], band: float) -> list[Candidate]:
    """Keep only the smallest and the strongest of those that are similar."""
    if not band:
        return candidates
    smallest: dict[tuple[str, str, str, int], Candidate] = {}
    strongest: dict[tuple[str, str, str, int], Candidate] = {}
    for each in candidates:
        group = (each.kind_code, each.source.bore, each.sink.bore, round(math.log(each.ratio) / band))
        if group not in smallest:
            smallest[group] = strongest[group] = each
            continue
        if _is_smaller(each, smallest[group]):
            smallest[group] = each
        if each.capacity > strongest[group].capacity:
            strongest[group] = each
    kept = []
    for small, strong in zip(smallest.values(), strongest.values(), strict=True):
        kept.append(small)
        if strong is not small:
            kept.append(strong)
    return kept


class _ByRatio:
    """Candidates sorted by their driving shaft and their ratio, for binary search."""

    def __init__(self, candidates: Iterable[Candidate]) -> None:
        self._on_shaft: dict[str, list[Candidate]] = {}
        for each in sorted(candidates, key=attrgetter("ratio")):
            self._on_shaft.setdefault(each.source.bore, []).append(each)
        self._ratios = {bore: [each.ratio for each in listed] for bore, listed in self._on_shaft.items()}

    def after(self, starts: Iterable[_Start], low: float, high: float, most: float) -> _Endings | None:
        """Return those that bring each start's ratio between two bounds, or None if they are more than `most`."""
        found = []
        count = 0
        for start in starts:
            bore = start.stages[-1].sink.bore
            if bore not in self._ratios:
                continue
            ratios = self._ratios[bore]
            first = bisect_left(ratios, low / start.ratio)
            end = bisect_right(ratios, high / start.ratio)
            count += end - first
            if count > most:
                return None
            if end > first:
                found.append((start, self._on_shaft[bore][first:end]))
        return found


class _Helpful:
    """In a train of several stages, each moves toward the ratio, unless it is a 1:1 loop that spans a distance."""

    def __init__(self, candidates: Candidates, reduces: bool, may_span: bool) -> None:
        def helps(candidate: Candidate) -> bool:
            if candidate.ratio == 1:
                return may_span and isinstance(candidate, LoopChoice)
            return (candidate.ratio > 1) == reduces

        self.first = [each for each in candidates.first if helps(each)]
        self._later = [each for each in candidates.later if helps(each)]
        self.last = [each for each in self._later if each.sink.bore == candidates.output_bore]
        self._middles: dict[float, _ByRatio] = {}

    def middle(self, band: float) -> _ByRatio:
        if band not in self._middles:
            self._middles[band] = _ByRatio(_thinned(self._later, band))
        return self._middles[band]


@lru_cache(maxsize=1)  # Most edits change only the ratio or the load, and leave these as they were.
def _helpful(candidates: Candidates, reduces: bool, may_span: bool) -> _Helpful:
    return _Helpful(candidates, reduces, may_span)


class _Pools:
    """The candidates for each place in a train of two or three stages. Those that are surely too weak are left out."""

    def __init__(self, goal: Goal, candidates: Candidates) -> None:
        self.low, self.high = goal.target.window()
        self.helpful = _helpful(candidates, goal.target.ratio >= 1, bool(goal.span))
        self.least_capacity = goal.load.motor_torque * goal.least_factor  # Of a first stage, whatever follows it.
        self.first = [each for each in self.helpful.first if each.capacity >= self.least_capacity]
        # The last stage must pass on at least one motor's share of the output's torque.
        load = goal.load
        least_output = max(self.least_capacity * self.low, load.output_torque * goal.least_factor / load.motors)
        self.last = [each for each in self.helpful.last if each.capacity * each.ratio >= least_output]

    def starts(self, stage_count: int, band: float, most: float) -> list[_Start] | None:
        """Return None if there are too many."""
        firsts = [_Start(each.ratio, (each,)) for each in _thinned(self.first, band)]
        if stage_count == 2:
            return firsts
        last_ratios = [each.ratio for each in self.last]
        low, high = self.low / max(last_ratios), self.high / min(last_ratios)
        middles = self.helpful.middle(band).after(firsts, low, high, most)
        if middles is None:
            return None
        starts = []
        for first, following in middles:
            least_capacity = self.least_capacity * first.ratio  # One motor's share, which is the least that it gets.
            starts += [
                _Start(first.ratio * middle.ratio, (*first.stages, middle))
                for middle in following
                if middle.capacity >= least_capacity
            ]
        return starts

    def endings(self, stage_count: int, band: float, most: float) -> _Endings | None:
        """Return None if there are too many."""
        starts = self.starts(stage_count, band, most)
        if starts is None:
            return None
        last_bands = [band / _FINER, band] if band else [0]
        for last_band in last_bands:
            found = _ByRatio(_thinned(self.last, last_band)).after(starts, self.low, self.high, most)
            if found is not None:
                return found
        return None


def _to_try(goal: Goal, candidates: Candidates, stage_count: int, most: int) -> tuple[_Endings, bool]:
    """Return the trains to try, and whether they are all that there are."""
    if stage_count == 1:
        low, high = goal.target.window()
        near = [each for each in candidates.first if low <= each.ratio <= high]
        return [(_Start(1, ()), [each for each in near if each.sink.bore == candidates.output_bore])], True
    pools = _Pools(goal, candidates)
    if not pools.last:
        return [], True
    band = 0.0
    while True:
        found = pools.endings(stage_count, band, most if band < _WIDEST_BAND else math.inf)
        if found is not None:
            return found, band == 0
        band = 2 * band if band else _FIRST_BAND[stage_count]


def _trains(goal: Goal, start: _Start, endings: list[Candidate]) -> list[Train[Stage]]:
    # Checking the last stage's strength first spares laying out trains that would fail.
    joined = len(start.stages) > joining_stage(start.stages)
    least_capacity = goal.load.stall_torque_after(start.ratio, joined) * goal.least_factor
    trains = [assemble(goal, (*start.stages, last)) for last in endings if last.capacity >= least_capacity]
    return [train for train in trains if train]


def _rank(goal: Goal, train: Train[Stage]) -> tuple[int, float, float]:
    """Fewer stages come first, then the shortest for its ratio error, and then the strongest."""
    error = abs(train.ratio / goal.target.ratio - 1)
    cost = round(train.length * (1 + _ERROR_WEIGHT * error), 9)
    return len(train.stages), cost, -train.safety_factor


def find(
    goal: Goal, candidates: Candidates, stage_counts: Sequence[int], most: int = MOST_TRIED
) -> Generator[float, None, Found[Stage]]:
    """Yield progress, and return the trains with any of these numbers of stages, best first."""
    trains: list[Train[Stage]] = []
    tried_all = True
    for counts_done, stage_count in enumerate(stage_counts):
        endings, is_all = _to_try(goal, candidates, stage_count, most)
        tried_all = tried_all and is_all
        for starts_done, (start, following) in enumerate(endings):
            trains += _trains(goal, start, following)
            if starts_done % _STARTS_BETWEEN_REPORTS == 0:
                yield (counts_done + starts_done / len(endings)) / len(stage_counts)
    trains.sort(key=lambda train: _rank(goal, train))
    return Found(trains, len(trains), tried_all=tried_all)
