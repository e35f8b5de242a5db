"""A train: stages from the motors to an output, under a load. Every search returns these."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Generic, TypeVar

from pycore._parts.needs import Need
from pycore._parts.part import Chain, Fitting, StockKey
from pycore._parts.stock import Stock
from pycore._trains.loads import Load
from pycore._trains.shafts import Shaft
from pycore._trains.stages import OffsetStage, PlanetaryStage, Stage

S = TypeVar("S", bound=Stage, covariant=True)


def joining_stage(stages: Sequence[object]) -> int:
    """Return the number of the stage at which the motors join. Each motor has its own planetary, ahead of that."""
    return 1 if stages and isinstance(stages[0], PlanetaryStage) else 0


class Train(Generic[S]):
    """Stages count from 0 at the motors. Only the first may be a planetary."""

    def __init__(self, stages: Sequence[S], load: Load) -> None:
        ratios = [stage.ratio for stage in stages]
        self.stages = stages
        self.load = load
        self.ratio = math.prod(ratios)
        self.joining = joining_stage(stages)
        self.torques = load.shaft_torques(ratios, self.joining)  # On each shaft. Stage k is driven by shaft k.
        self.safety_factor = min(map(_safety_factor, stages, self.torques))  # Of the weakest stage.
        self.length = _length(stages)  # Across its plate, over the motor and the last wheel.

    def stage_safety_factor(self, number: int) -> float:
        return _safety_factor(self.stages[number], self.torques[number])

    @property
    def is_rated(self) -> bool:
        return all(stage.capacity for stage in self.stages)

    @property
    def output_torque(self) -> float:
        return self.load.most_output_torque(self.ratio)

    @property
    def turns(self) -> tuple[int, int]:
        """Return the exact ratio, as turns in and turns out."""
        turns_in = turns_out = 1
        for stage in self.stages:
            stage_in, stage_out = stage.turns
            turns_in *= stage_in
            turns_out *= stage_out
        return turns_in, turns_out

    @property
    def exact_ratio(self) -> float:
        """The ratio with only one rounding, so that equal ratios give equal floats."""
        turns_in, turns_out = self.turns
        return turns_in / turns_out

    @property
    def shafts(self) -> list[Shaft]:
        return [self.stages[0].source, *(stage.sink for stage in self.stages)]

    @property
    def description(self) -> str:
        return "; ".join(stage.description for stage in self.stages)

    def _copies(self, number: int) -> int:
        return self.load.motors if number <= self.joining else 1

    def needs(self) -> list[Need]:
        """Return what to order, from the motors on."""
        needs = []
        for number, stage in enumerate(self.stages):
            needs += [Need(use.part, count * use.share) for use, count in stage.pieces(self._copies(number))]
        return needs

    def part_count(self) -> int:
        """Count wheels, belts, chains and cartridges."""
        count = 0
        for number, stage in enumerate(self.stages):
            count += _part_count(stage, self._copies(number))
        return count

    def can_be_built_from(self, stock: Stock) -> bool:
        needed: dict[StockKey, int] = {}
        for number, stage in enumerate(self.stages):
            for key, count in _from_stock(stage, self._copies(number)):
                needed[key] = needed.get(key, 0) + count
        return stock.has(needed)


# Many trains share each stage, so what is worked out from a stage's pieces is remembered.
@lru_cache(maxsize=8192)
def _part_count(stage: Stage, copies: int) -> int:
    return sum(count for use, count in stage.pieces(copies) if not isinstance(use.part, Fitting))


@lru_cache(maxsize=8192)
def _from_stock(stage: Stage, copies: int) -> list[tuple[StockKey, int]]:
    """Chain and fittings are taken to be at hand, because few inventories list them."""
    pieces = stage.pieces(copies)
    return [(use.part.stock_key, count) for use, count in pieces if not isinstance(use.part, (Chain, Fitting))]


def _length(stages: Sequence[Stage]) -> float:
    first, last = stages[0], stages[-1]
    if isinstance(first, OffsetStage):
        before_first = max(first.source.body / 2, first.driving_tip)
    else:
        before_first = max(first.source.body, first.sink.body) / 2
    between = 0.0
    for stage in stages:
        if isinstance(stage, OffsetStage):
            between += stage.center
    after_last = last.driven_tip if isinstance(last, OffsetStage) else last.sink.body / 2
    return before_first + between + after_last


def _safety_factor(stage: Stage, torque: float) -> float:
    return stage.capacity / torque if torque else math.inf
