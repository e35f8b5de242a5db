"""A train's weakest link, the change that mends it, and what its ratings rest on."""

import math
from collections.abc import Sequence

from pycore._catalog.records import MadeOf
from pycore._declare import Action
from pycore._parts import ratings
from pycore._trains import mends
from pycore._trains.loads import DAMAGED_BELOW, THIN_BELOW
from pycore._trains.loops import BeltStage, LoopStage
from pycore._trains.plans import Plan
from pycore._trains.stages import GearStage, OffsetStage, PlanetaryStage, Stage
from pycore._trains.train import Link, Train
from pycore._units.quantities import LENGTH, NUMBER
from pycore.calculators._shared import gear_remarks
from pycore.calculators.transmissions import _loading, _train_editing
from pycore.calculators.transmissions._train_fields import TrainFields, setting_of
from pycore.calculators.transmissions._train_results import Results

_MOST_MENDED = 3


def _has_thin_wall(train: Train[Stage], link: Link) -> bool:
    stage = train.stages[link.number]
    return isinstance(stage, GearStage) and not link.is_shaft and ratings.is_thin_walled(stage.weaker.gear)


def _offer_mend(v: TrainFields, out: Results, train: Train[Stage], plans: Sequence[Plan], link: Link) -> None:
    if _has_thin_wall(train, link):  # It has a warning of its own, which no change of material mends.
        return
    factor = train.factor_of(link)
    wanted = DAMAGED_BELOW if factor < DAMAGED_BELOW else THIN_BELOW
    mend = mends.smallest_mend(plans, setting_of(v), link, wanted)
    part = train.name_of(link)
    if mend is None:
        if factor < DAMAGED_BELOW:
            out.note(
                f"No small change makes {part} strong enough. "
                "Lower its torque: put less reduction before that part, or split the load."
            )
        return
    words = mend.change.words
    mended = mend.train.factor_of(link)
    text = f"To strengthen {part}, use {words}."
    if mended < math.inf:
        text += f" That raises its safety factor from {v.show(NUMBER, factor)} to {v.show(NUMBER, mended)}."
    before, after = train.stages[link.number], mend.train.stages[link.number]
    if isinstance(before, OffsetStage) and isinstance(after, OffsetStage) and before.center != after.center:
        text += f" The center distance changes from {v.show(LENGTH, before.center)} to {v.show(LENGTH, after.center)}."
    fix = _train_editing.change_stage(f"Use {words.partition(',')[0]}", v, plans, link.number, mend.change.plan)
    out.note(text, fix)


def report(v: TrainFields, out: Results, train: Train[Stage], plans: Sequence[Plan], keep: Action | None) -> None:
    links = train.weakest_first()
    if shaft_factors := [train.factor_of(link) for link in links if link.is_shaft]:
        out.shaft_safety_factor = min(shaft_factors)
    for stage in train.stages:
        if isinstance(stage, PlanetaryStage) and not stage.is_rated:
            text = f"No torque rating is known for the {stage.family.name}, so the safety factor leaves it out."
            if not stage.family.outputs:  # It has a shaft of its own, which only its rating could cover.
                text += " Its output shaft is not checked either."
            out.warn(f"{text} Check the vendor's load tables.", marks=Results.safety_factor)
    if not links:
        out.safety_factor = None
        return
    weakest = train.name_of(links[0])
    out.weakest_link = weakest[0].upper() + weakest[1:]
    _loading.report(v, out, train, train.safety_factor, weakest, keep)
    damaged = [link for link in links if train.factor_of(link) < DAMAGED_BELOW]
    if train.safety_factor < THIN_BELOW and not v.get(TrainFields.inventory):
        for link in damaged[:_MOST_MENDED] or links[:1]:
            _offer_mend(v, out, train, plans, link)


def say_what_is_estimated(out: Results, train: Train[Stage]) -> None:
    """Say what each part's rating rests on, where that is less than a maker's figure."""
    for stage in train.stages:
        if isinstance(stage, BeltStage):
            kind = stage.wheels.kind
            out.note(f"The load that damages {kind.name} is {ratings.damage_source(kind)}.")
        if isinstance(stage, LoopStage) and MadeOf.PLASTIC in (stage.driving.material, stage.driven.material):
            out.note("The teeth and bore of a plastic pulley or sprocket are not rated, and may strip first.")
        if isinstance(stage, PlanetaryStage) and stage.family.estimate:
            out.note(f"The {stage.family.name}'s rating is an estimate. {stage.family.estimate}")
        if isinstance(stage, GearStage) and stage.weaker.tired_share < 1:
            out.note(gear_remarks.TIRED_ALUMINUM)
        if isinstance(stage, GearStage) and stage.weaker.alloy.made_of == MadeOf.PLASTIC:
            out.note(gear_remarks.PLASTIC)
