"""Finds one stage for shafts that cannot move. swap_search.py matches the sizes, and this makes trains."""

import math
from collections import Counter
from collections.abc import Generator, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from pycore._catalog.records import LoopKind, module_of
from pycore._parts import catalog, choosing
from pycore._parts.part import Gear, Pulley, Sprocket, pitch_name
from pycore._parts.stock import Stock
from pycore._trains.loads import DAMAGED_BELOW, NO_LOAD, TrainLoad
from pycore._trains.loops import BeltStage, LoopStage, catalog_stage, catalog_wheels
from pycore._trains.search.find_belts import owned_lengths
from pycore._trains.search.find_gearboxes import GearSource, gear_stage
from pycore._trains.search.found import Found, LazyTrains
from pycore._trains.stages import OffsetStage
from pycore._trains.train import Train
from pycore.physics.transmissions import swap_search
from pycore.physics.transmissions.gearbox import GearSize
from pycore.physics.transmissions.ranking import Target
from pycore.physics.transmissions.swap_search import Family, Swap

WheelSize = tuple[int, int]  # A wheel's teeth, and the teeth that it is sized as.
Bores = tuple[str, str]  # Of the driving wheel, and of the driven one.

_ANY_LENGTH = range(1, 1_000_000)
_EVEN_LENGTHS = range(2, 1_000_000, 2)


class GearKind(NamedTuple):
    """Gears of one pitch, to be searched beside the kinds of belt and chain."""

    pitch: str

    @property
    def id(self) -> str:
        return f"gears-{self.pitch}"

    @property
    def name(self) -> str:
        return f"{pitch_name(self.pitch)} gears"


SwapKind = GearKind | LoopKind


def sellers(stage: OffsetStage) -> list[list[str]]:
    """Return the vendors of each wheel, in any bore, and then those of any belt."""
    sold = _sold_wheels(kind_of(stage))
    found = []
    for wheel in (stage.driving, stage.driven):
        size = wheel.size if isinstance(wheel, Gear) else wheel.teeth
        found.append(sold.get((wheel.teeth, size), []))
    if isinstance(stage, BeltStage):
        found.append(catalog.belt_sellers(stage.belt.pitch).get(stage.length, []))
    return found


@cache
def _sold_wheels(kind: SwapKind) -> dict[WheelSize, list[str]]:
    if isinstance(kind, LoopKind):
        return {(teeth, teeth): vendors for teeth, vendors in catalog.wheel_sellers(kind.id).items()}
    found: dict[WheelSize, set[str]] = {}
    for gear, vendors in catalog.gear_sellers(kind.pitch).items():
        found.setdefault((gear.teeth, gear.size), set()).update(vendors)
    return {size: catalog.in_vendor_order(vendors) for size, vendors in found.items()}


def _owned_wheels(kind: SwapKind, stock: Stock) -> dict[WheelSize, int]:
    if isinstance(kind, LoopKind):
        counts = stock.count_by_teeth(Sprocket if kind.chain else Pulley, kind.wheel_pitch)
        return {(teeth, teeth): count for teeth, count in counts.items()}
    gears: Counter[WheelSize] = Counter()
    for gear in stock.parts(Gear, kind.pitch):
        gears[gear.teeth, gear.size] += stock.count(gear)
    return gears


def _lengths(kind: LoopKind, stock: Stock | None, any_size: bool) -> Sequence[int]:
    if kind.chain:
        return _EVEN_LENGTHS
    if stock:
        return owned_lengths(stock, kind.id)
    return _ANY_LENGTH if any_size else list(catalog.belt_sellers(kind.id))


def family(kind: SwapKind, teeth: range, stock: Stock | None, any_size: bool) -> Family:
    """Return the wheels and loops of one kind: the team's, or those that are sold, or every size."""
    wheels: Mapping[WheelSize, float]
    if stock:
        wheels = _owned_wheels(kind, stock)
    elif any_size:
        wheels = {(count, count): math.inf for count in teeth}
    else:
        wheels = dict.fromkeys(_sold_wheels(kind), math.inf)
    in_range = {size: count for size, count in wheels.items() if size[0] in teeth}
    if isinstance(kind, GearKind):
        return Family(module_of(kind.pitch), in_range)
    return Family(kind.pitch, in_range, _lengths(kind, stock, any_size))


def _train(
    kind: SwapKind, swap: Swap, bores: Bores, stock: Stock | None, load: TrainLoad, belt_mm: float | None
) -> Train[OffsetStage]:
    stage: OffsetStage
    if isinstance(kind, GearKind):
        source = GearSource(kind.pitch, catalog.gear_vendors())
        stage = gear_stage(source, GearSize(*swap.driving, bores[0]), GearSize(*swap.driven, bores[1]))
    else:
        teeth = swap.driving[0], swap.driven[0]
        if belt_mm and not kind.chain:
            width_mm = belt_mm
        else:
            width_mm = choosing.owned_width_mm(kind, swap.length, teeth, bores, stock)
        wheels = catalog_wheels(kind, teeth, bores, width_mm)
        stage = catalog_stage(wheels, swap.length)
    return Train([stage], load)


def find(
    families: Mapping[SwapKind, Family],
    target: Target,
    distance: float,
    tolerance: float,
    bores: Bores,
    stock: Stock | None,
    load: TrainLoad = NO_LOAD,
    belt_mm: float | None = None,
) -> Generator[float, None, Found[OffsetStage]]:
    """Yield progress, and return the stages that come nearest to the distance. Those that a load damages come last."""
    total, swaps = yield from swap_search.search(list(families.values()), target, distance, tolerance)
    kinds = list(families)

    def train_at(place: int) -> Train[OffsetStage]:
        swap = swaps[place]
        return _train(kinds[swap.family], swap, bores, stock, load, belt_mm)

    if load != NO_LOAD:
        trains = sorted(map(train_at, range(len(swaps))), key=lambda train: train.safety_factor < DAMAGED_BELOW)
        return Found(trains, total)
    return Found(LazyTrains([swap.driving[0] for swap in swaps], train_at), total)


def kind_of(stage: OffsetStage) -> SwapKind:
    return stage.wheels.kind if isinstance(stage, LoopStage) else GearKind(stage.driving.pitch)


def code_for(teeth: str, kind: str, length: int | None) -> str:
    """Saved designs and links hold this, as in `20:64 gears-20dp` or `18:36 htd-5 x70`."""
    return f"{teeth} {kind} x{length}" if length else f"{teeth} {kind}"


def code(train: Train[OffsetStage]) -> str:
    [stage] = train.stages
    return code_for(stage.teeth_text, kind_of(stage).id, stage.length if isinstance(stage, LoopStage) else None)
