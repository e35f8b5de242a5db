"""Every stage that can be made of the parts on offer, for the search of whole transmissions."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property, lru_cache
from itertools import product
from typing import Any, NamedTuple, TypeVar

from pycore._catalog.records import BORES, LOOP_KINDS, PLANETARIES, TOOTH_FORMS, LoopKind
from pycore._parts import catalog, choosing, planetaries, ratings
from pycore._parts.part import Belt, Gear, Pulley, Sprocket, ToothedPart, Wheel
from pycore._parts.stock import Stock, is_wide_enough
from pycore._trains.candidates import BeltChoice, Candidate, Candidates, ChainChoice
from pycore._trains.loops import LoopWheels
from pycore._trains.on_sale import USUAL_SHAFT
from pycore._trains.search.find_stacks import every_stack
from pycore._trains.shafts import Shaft, motor_shaft, shaft_of
from pycore._trains.stages import GearStage, PlanetaryStage

E = TypeVar("E")  # A wheel, or a gear with its rating.
T = TypeVar("T", bound=ToothedPart)
W = TypeVar("W", bound=Wheel)


class StageKind(StrEnum):
    GEARS = "gears"
    BELTS = "belts"
    CHAIN = "chain"
    PLANETARY = "planetary"


class _Seat(NamedTuple):
    """A size of wheel on a kind of shaft."""

    bore: str
    teeth: int
    size: int


def _seat(bore: str, wheel: Wheel) -> _Seat:
    return _Seat(bore, wheel.teeth, wheel.size if isinstance(wheel, Gear) else wheel.teeth)


def _by_seat(wheels: Iterable[W]) -> dict[_Seat, list[W]]:
    """Return the wheels that can take each seat. One that needs a hub counts only where none fits without."""
    found: dict[_Seat, list[W]] = {}
    for wheel in wheels:
        if wheel.bore in BORES:
            for bore in (wheel.bore, *BORES[wheel.bore].hub_for):
                found.setdefault(_seat(bore, wheel), []).append(wheel)
    for seat, fitting in found.items():
        found[seat] = [each for each in fitting if each.bore == seat.bore] or fitting
    return found


@dataclass(frozen=True)
class Shelf:
    """What may be used: the parts that these vendors sell or, with a stock, only the team's own."""

    motor: str
    input_bore: str
    output_bores: tuple[str, ...]
    kinds: tuple[StageKind, ...]
    vendors: tuple[str, ...]
    stock: Stock | None
    runs_all_match: bool

    @cached_property
    def candidates(self) -> Candidates:
        every: list[Candidate] = []
        if StageKind.GEARS in self.kinds:
            for form in TOOTH_FORMS:
                every += self._gear_stages(form.id)
        for kind in LOOP_KINDS:
            if kind.chain and not kind.runs_on and StageKind.CHAIN in self.kinds:
                every += self._chain_choices(kind)
            if not kind.chain and StageKind.BELTS in self.kinds:
                every += self._belt_choices(kind)
        if StageKind.PLANETARY in self.kinds:
            every += self._planetary_stages()
        input_shaft = self._motor_shaft
        return Candidates(
            first=[each for each in every if each.source is input_shaft],
            later=[each for each in every if each.source is not input_shaft],
            output_bores=self.output_bores,
        )

    @cached_property
    def _motor_shaft(self) -> Shaft:
        return motor_shaft(self.motor, self.input_bore)

    def _on_offer(self, kind: type[T], pitch: str, sold: Callable[[str], Mapping[Any, list[T]]]) -> list[T]:
        """Return the team's parts of one kind or, from the catalog's function `sold`, the chosen vendors'."""
        if self.stock:
            return self.stock.parts(kind, pitch)
        return [part for same_size in sold(pitch).values() for part in same_size if part.vendor in self.vendors]

    def _with_bores(self, wheels: list[W]) -> list[W]:
        """A team's wheel that is listed without its bore is taken to fit. So it is offered for each likely shaft."""
        likely = dict.fromkeys([self.input_bore, USUAL_SHAFT, *self.output_bores])
        guessed = [replace(wheel, bore=bore) for wheel in wheels if not wheel.bore for bore in likely]
        return [wheel for wheel in wheels if wheel.bore] + guessed

    def _ends(self, wheels: Mapping[_Seat, E]) -> tuple[list[tuple[Shaft, E]], list[tuple[Shaft, E]]]:
        """Return the wheels that can drive and those that can be driven, each with its shaft."""
        on_motor = []
        on_other_shafts = []
        for seat, wheel in wheels.items():
            if seat.bore == self.input_bore:
                on_motor.append((self._motor_shaft, wheel))
            if seat.bore in self.output_bores or BORES[seat.bore].between:
                on_other_shafts.append((shaft_of(seat.bore), wheel))
        can_drive = on_motor + on_other_shafts  # A wheel on a motor is never driven.
        return can_drive, on_other_shafts

    def _gear_stages(self, pitch: str) -> list[GearStage]:
        """Only the strongest gear of each size is tried. A pinion whose true size is in doubt is not offered."""
        gears = _by_seat(gear for gear in self._on_offer(Gear, pitch, catalog.gears) if not gear.shift_unknown)
        strongest = {}
        for seat, same_size in gears.items():
            strongest[seat] = choosing.strongest_gear([ratings.rated(gear, self.runs_all_match) for gear in same_size])
        driving, driven = self._ends(strongest)
        return [GearStage(source, a, sink, b) for source, a in driving for sink, b in driven]

    def _belts_by_width(self, kind: LoopKind) -> dict[float, dict[int, list[Belt]]]:
        """Return the belts of each length, for each width from the widest."""
        unknown_width = choosing.cautious_width_mm(kind)
        found: dict[float, dict[int, list[Belt]]] = {}
        for belt in self._on_offer(Belt, kind.id, catalog.belts):
            found.setdefault(belt.width_mm or unknown_width, {}).setdefault(belt.teeth, []).append(belt)
        return {width: found[width] for width in sorted(found, reverse=True)}

    def _belt_choices(self, kind: LoopKind) -> Iterator[BeltChoice]:
        takes_belt = is_wide_enough if self.stock else choosing.takes_belt
        pulleys = self._with_bores(self._on_offer(Pulley, kind.id, catalog.pulleys))
        for width_mm, belts in self._belts_by_width(kind).items():
            wide_enough = _by_seat(each for each in pulleys if takes_belt(each, width_mm))
            driving, driven = self._ends({seat: choosing.sturdiest_pulley(each) for seat, each in wide_enough.items()})
            lengths = sorted(belts)
            for (source, a), (sink, b) in product(driving, driven):
                choice = BeltChoice(LoopWheels(kind, source, a, sink, b, width_mm), lengths, belts)
                if choice.meshes:
                    yield choice

    def _strongest_chain(self, plain: LoopKind) -> LoopKind:
        """Return the heavy chain that runs on these sprockets, if a chosen vendor sells it or the team has it."""
        stock = self.stock
        reels = [reel for reel in catalog.chains() if stock.count(reel)] if stock else catalog.chains(self.vendors)
        kinds = (LOOP_KINDS[reel.pitch] for reel in reels)
        return next((kind for kind in kinds if kind.runs_on == plain.id), plain)

    def _chain_choices(self, plain: LoopKind) -> Iterator[ChainChoice]:
        kind = self._strongest_chain(plain)
        sprockets = _by_seat(self._with_bores(self._on_offer(Sprocket, plain.id, catalog.sprockets)))
        driving, driven = self._ends({seat: choosing.sturdiest_sprocket(each) for seat, each in sprockets.items()})
        for (source, a), (sink, b) in product(driving, driven):
            choice = ChainChoice(LoopWheels(kind, source, a, sink, b), self.vendors)
            if choice.meshes:
                yield choice

    def _planetary_stages(self) -> Iterator[PlanetaryStage]:
        stock = self.stock
        for family in PLANETARIES:
            is_offered = stock or family.vendor in self.vendors
            if not (is_offered and planetaries.input_fittings(family, self.motor, self.input_bore)):
                continue
            for stage in every_stack(family, family.most_stages, self.motor, self._motor_shaft, list(family.outputs)):
                if not stock or all(stock.count(cartridge) for cartridge in stage.cartridges):
                    yield stage


@lru_cache(maxsize=1)
def remembered(shelf: Shelf) -> Shelf:
    """Most edits leave the shelf as it was. The cache then returns the last one, with its stages already listed."""
    return shelf
