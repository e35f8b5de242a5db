"""Makes a train of the stages that a team describes. A part that nobody sells is listed with no number."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

from pycore._catalog.records import MadeOf, Material
from pycore._parts import choosing, planetaries, ratings
from pycore._parts.part import Belt, Gear, Part, Pulley, Sprocket
from pycore._parts.ratings import RatedGear
from pycore._parts.stock import SAME_WIDTH_MM
from pycore._trains import layout, on_sale
from pycore._trains.candidates import BeltChoice, Candidate, ChainChoice, LoopChoice, without_planetaries
from pycore._trains.loops import BeltStage, LoopStage, LoopWheels
from pycore._trains.on_sale import Setting
from pycore._trains.plans import GearPlan, LoopPlan, Plan, PlanetaryPlan, WheelPlan, WheelsPlan, plan_of
from pycore._trains.shafts import Shaft, motor_shaft, planetary_shaft, shaft_of
from pycore._trains.stages import GearStage, PlanetaryStage, Stage
from pycore._trains.train import Train, joining_stage, usual_copies


def _unsold(wheel: WheelPlan, bore: str) -> dict[str, Any]:
    """Return what is known of a wheel that has no part number."""
    if isinstance(wheel.material, Material):
        material, style = wheel.material.made_of, f"made of {wheel.material.name}"
    else:
        material, style = wheel.material or MadeOf.UNKNOWN, ""
    return {"teeth": wheel.teeth, "bore": bore, "material": material, "style": style}


def _rated_gears(plan: GearPlan, wheel: WheelPlan, bore: str, setting: Setting) -> list[RatedGear]:
    unsold = Gear(pitch=setting.pitch_of(plan), size=wheel.size, **_unsold(wheel, bore))
    alloy = wheel.material.id if isinstance(wheel.material, Material) else None
    teeth = ratings.Teeth(alloy, plan.width, plan.pressure_angle)
    runs_all_match = setting.purpose.mechanism.runs_all_match
    return [RatedGear(gear, runs_all_match, teeth) for gear in on_sale.gears(plan, wheel, bore, setting) or [unsold]]


def _gear_stage(plan: GearPlan, source: Shaft, sink: Shaft, setting: Setting, vendor: str) -> GearStage:
    """Gears that are still to be bought are the strongest on sale. Those that a team has may be the weakest."""
    drivers = _rated_gears(plan, plan.driving, source.bore, setting)
    followers = _rated_gears(plan, plan.driven, sink.bore, setting)
    if setting.is_shopping:
        driving, driven = choosing.lightest_pair(drivers, followers, vendor)
    else:
        driving, driven = choosing.weakest_gear(drivers, vendor), choosing.weakest_gear(followers, vendor)
    return GearStage(source, driving, sink, driven)


def _planetary(plan: PlanetaryPlan, source: Shaft, sink: Shaft, motor: str) -> PlanetaryStage:
    by_label = {each.label: each for each in planetaries.cartridges(plan.family)}
    fittings = planetaries.input_fittings(plan.family, motor, source.bore)
    fittings += planetaries.output_fittings(plan.family, sink.bore)
    return PlanetaryStage(plan.family, [by_label[label] for label in plan.cartridges], fittings, source, sink)


def _chain_choice(plan: LoopPlan, source: Shaft, sink: Shaft, setting: Setting, vendor: str) -> ChainChoice:
    def sprocket(wheel: WheelPlan, bore: str) -> Sprocket:
        unsold = Sprocket(pitch=plan.kind.wheel_pitch, **_unsold(wheel, bore))
        return choosing.sturdiest_sprocket(on_sale.sprockets(plan, wheel, bore, setting) or [unsold], vendor)

    wheels = LoopWheels(plan.kind, source, sprocket(plan.driving, source.bore), sink, sprocket(plan.driven, sink.bore))
    return ChainChoice(wheels, setting.vendors, vendor)


def _belt_width_mm(plan: LoopPlan, setting: Setting) -> float:
    """Return the typed width, as it is sold, or else the cautious one."""
    if not plan.width:
        return choosing.cautious_width_mm(plan.kind)
    typed = round(1000 * plan.width, 6)
    return next((width for width in on_sale.belts(plan, setting) if abs(width - typed) < SAME_WIDTH_MM), typed)


def _belt_choice(plan: LoopPlan, source: Shaft, sink: Shaft, setting: Setting, vendor: str) -> BeltChoice:
    width_mm = _belt_width_mm(plan, setting)

    def pulley(wheel: WheelPlan, bore: str) -> Pulley:
        unsold = Pulley(pitch=plan.kind.id, width_mm=width_mm, **_unsold(wheel, bore))
        return choosing.sturdiest_pulley(on_sale.pulleys(plan, wheel, bore, setting, width_mm) or [unsold], vendor)

    driving, driven = pulley(plan.driving, source.bore), pulley(plan.driven, sink.bore)
    belts = on_sale.belts(plan, setting).get(width_mm, {})
    return BeltChoice(LoopWheels(plan.kind, source, driving, sink, driven, width_mm), sorted(belts), belts)


def _with_length(choice: LoopChoice, length: int) -> LoopStage:
    """Return the stage with a loop of any length, whether or not it is sold."""
    wheels = choice.wheels
    if wheels.kind.chain or length in choice.lengths:
        return choice.with_length(length)
    return BeltStage(wheels, Belt(pitch=wheels.kind.id, teeth=length, width_mm=wheels.width_mm))


def _loop_stage(plan: LoopPlan, choice: LoopChoice, least_center: float) -> LoopStage:
    """A loop with no length gets the one that is sold nearest to its distance, or else the shortest that fits."""
    if plan.length:
        return _with_length(choice, plan.length)
    wheels = choice.wheels
    clear = wheels.driving_tip + wheels.driven_tip
    if plan.distance:
        center = max(plan.distance, clear)
        stage = choice.spanning(center, clear, choice.lengths)
    else:
        center = max(least_center, choice.least_center if choice.meshes else 2 * clear)
        stage = choice.shortest(center, choice.lengths)
    return stage or _with_length(choice, math.ceil(wheels.loop.length(center)))


def _main_vendor(plans: Sequence[Plan], bores: Sequence[str], setting: Setting) -> str:
    places: list[Iterable[Part]] = []
    for plan, source, sink in zip(plans, bores, bores[1:], strict=False):
        if isinstance(plan, PlanetaryPlan):
            places += [planetaries.cartridges(plan.family)] * len(plan.cartridges)
        elif isinstance(plan, WheelsPlan):
            places.append(on_sale.wheels(plan, plan.driving, source, setting))
            places.append(on_sale.wheels(plan, plan.driven, sink, setting))
    return choosing.main_vendor(places)


def _candidates(plans: Sequence[Plan], setting: Setting) -> list[Candidate]:
    """Return the stages, with each loop still waiting for its length."""
    bores = on_sale.bores_of(plans, setting)
    vendor = _main_vendor(plans, bores, setting)
    source = motor_shaft(setting.motor, setting.input_bore)
    candidates: list[Candidate] = []
    for plan, bore in zip(plans, bores[1:], strict=True):
        sink = shaft_of(bore, alloy=plan.shaft_alloy)
        if isinstance(plan, PlanetaryPlan):
            sink = planetary_shaft(plan.family, bore, plan.shaft_alloy)
            candidates.append(_planetary(plan, source, sink, motor="" if candidates else setting.motor))
        elif isinstance(plan, GearPlan):
            candidates.append(_gear_stage(plan, source, sink, setting, vendor))
        elif isinstance(plan, LoopPlan):
            choice_of = _chain_choice if plan.kind.chain else _belt_choice
            candidates.append(choice_of(plan, source, sink, setting, vendor))
        source = sink
    return candidates


def _copies(plans: Sequence[Plan], joining: int, motors: int) -> list[int]:
    copies: list[int] = []
    for number, plan in enumerate(plans):
        drivers = min(motors, copies[-1]) if copies else motors
        copies.append(plan.copies or usual_copies(number, joining, drivers))
    return copies


def _least_center(loop: LoopChoice, candidates: Sequence[Candidate], copies: Sequence[int], setting: Setting) -> float:
    """Return how far apart a loop's shafts must be, to clear its neighbors and to reach the mechanism."""
    joining = joining_stage(candidates)
    planetary = candidates[joining - 1] if joining else None
    assert planetary is None or isinstance(planetary, PlanetaryStage)
    motors_side_by_side = min(setting.load.motors, copies[joining])
    on_the_plate = without_planetaries(candidates)
    room = layout.room(planetary, on_the_plate, on_the_plate.index(loop), motors_side_by_side)
    if loop is candidates[-1]:
        return max(room.for_through_shafts, setting.purpose.least_reach)
    return room.for_through_shafts


def build(plans: Sequence[Plan], setting: Setting) -> Train[Stage]:
    """Return the train, whether or not it fits a plate or holds. Each typed loop must be long enough for its wheels."""
    candidates = _candidates(plans, setting)
    joining = joining_stage(candidates)
    copies = _copies(plans, joining, setting.load.motors)
    stages: list[Stage] = []
    for plan, candidate in zip(plans, candidates, strict=True):
        if isinstance(candidate, LoopChoice):
            assert isinstance(plan, LoopPlan)
            least_center = _least_center(candidate, candidates, copies, setting)
            stages.append(_loop_stage(plan, candidate, least_center))
        else:
            stages.append(candidate)
    return Train(stages, setting.load, copies)


def to_order(train: Train[Stage], setting: Setting) -> Train[Stage]:
    """A search tries only the strongest parts. Return its train from few vendors, with no more steel than helps."""
    as_found = [plan_of(stage) for stage in train.stages]
    plans = [plan.with_both_of(None) if isinstance(plan, WheelsPlan) else plan for plan in as_found]
    return build(plans, setting._replace(is_shopping=True))
