"""What the search of whole transmissions chooses from: stages, and pairs of wheels that wait for a length."""

import math
from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from pycore._parts import choosing
from pycore._parts.part import Belt
from pycore._trains.layout import least_loop_center
from pycore._trains.loops import BeltStage, ChainStage, LoopStage, LoopWheels
from pycore._trains.stages import GearStage, PlanetaryStage

SPAN_TOLERANCE = 0.15
_CHAIN_LINKS = range(10, 4000, 2)


class LoopChoice:
    """Two wheels, and the lengths of loop that can be had for them. The room in the train decides which is taken."""

    def __init__(self, wheels: LoopWheels, lengths: Sequence[int]) -> None:
        self.wheels = wheels
        self.lengths = lengths  # Rising.
        self.least_center = least_loop_center(wheels)
        # A search reads these of every candidate.
        self.source = wheels.source
        self.sink = wheels.sink
        self.ratio = wheels.ratio
        self.capacity = wheels.capacity
        self.kind_code = wheels.kind_code
        self.driving_tip = wheels.driving_tip
        self.driven_tip = wheels.driven_tip

    @property
    def meshes(self) -> bool:
        return self.least_center < math.inf

    @property
    def teeth_text(self) -> str:
        return self.wheels.teeth_text

    def with_length(self, length: int) -> LoopStage:
        raise NotImplementedError

    def shortest(self, least_center: float, lengths: Sequence[int]) -> LoopStage | None:
        """Return the stage with the shortest of these loops that leaves this much room."""
        place = bisect_left(lengths, self.wheels.loop.length(least_center))
        return _stage(self, lengths[place]) if place < len(lengths) else None

    def spanning(self, span: float, least_center: float, lengths: Sequence[int]) -> LoopStage | None:
        """Return the stage whose center distance is nearest to a span, if it is near enough."""
        first = bisect_left(lengths, self.wheels.loop.length(least_center))
        longer = bisect_left(lengths, self.wheels.loop.length(max(span, least_center)))
        shorter = max(longer - 1, first)
        stages = [_stage(self, length) for length in lengths[shorter : longer + 1]]
        nearest = min(stages, key=lambda stage: abs(stage.center - span), default=None)
        if nearest and abs(nearest.center / span - 1) <= SPAN_TOLERANCE:
            return nearest
        return None


@lru_cache(maxsize=8192)  # Many trains share each stage.
def _stage(choice: LoopChoice, length: int) -> LoopStage:
    return choice.with_length(length)


class BeltChoice(LoopChoice):
    def __init__(self, wheels: LoopWheels, lengths: Sequence[int], belts: Mapping[int, Belt]) -> None:
        super().__init__(wheels, lengths)
        self._belts = belts

    def with_length(self, length: int) -> BeltStage:
        return BeltStage(self.wheels, self._belts[length])


class ChainChoice(LoopChoice):
    def __init__(self, wheels: LoopWheels, vendors: Sequence[str]) -> None:
        super().__init__(wheels, _CHAIN_LINKS)
        self._vendors = vendors

    def with_length(self, length: int) -> ChainStage:
        return ChainStage(self.wheels, length, choosing.chain(self.wheels.kind, length, self._vendors))


Candidate = PlanetaryStage | GearStage | LoopChoice


@dataclass(frozen=True, eq=False)  # Comparing thousands of stages would be slow, so each set equals only itself.
class Candidates:
    first: Sequence[Candidate]  # Those that a motor can drive.
    later: Sequence[Candidate]  # Those that can follow another.
    output_bore: str  # The shaft that a train must end in.
