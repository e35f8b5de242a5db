"""The parts that format 1 ordered for typed stages: the widest belt and the strongest gears. This is for upgrading."""

from collections.abc import Sequence
from dataclasses import replace

from pycore._parts import choosing, ratings
from pycore._parts.part import Gear
from pycore._trains import on_sale
from pycore._trains.building import build
from pycore._trains.on_sale import Setting
from pycore._trains.plans import GearPlan, LoopPlan, Plan, WheelPlan
from pycore._trains.stages import GearStage, Stage
from pycore.calculators.transmissions import _stage_rows
from pycore.calculators.transmissions.transmission import typed_ratio
from pycore.calculators.transmissions.transmission.fields import Design, setting_of
from pycore.calculators.transmissions.transmission.question import question_of
from pycore.calculators.transmissions.transmission.search import AS_TYPED


def _typed_plans(v: Design) -> list[Plan]:
    """Return the stages that the team typed, in rows or as the ratio. A search's own choice names its parts."""
    if v.given == "stages":
        return [_stage_rows.plan_of(row) for row in v.stages]
    if v.inventory or v.selected not in (None, AS_TYPED):
        return []
    ratio = v.text(Design.ratio)
    return typed_ratio.plans_of(ratio, question_of(v).shelf.kinds, setting_of(v)) or []


def _with_widest_belt(plan: Plan, source: str, sink: str, setting: Setting) -> Plan:
    """A belt was the widest for which both pulleys are sold."""
    if not isinstance(plan, LoopPlan) or plan.kind.chain or plan.width:
        return plan
    for width_mm in sorted(on_sale.belts(plan, setting), reverse=True):
        drivers = on_sale.pulleys(plan, plan.driving, source, setting, width_mm)
        if drivers and on_sale.pulleys(plan, plan.driven, sink, setting, width_mm):
            return replace(plan, width=width_mm / 1000)
    return replace(plan, width=choosing.usual_width_mm(plan.kind) / 1000)


def _with_materials_of(stage: Stage, plan: Plan) -> Plan:
    def as_sold(wheel: WheelPlan, gear: Gear) -> WheelPlan:
        return wheel._replace(material=ratings.made_of(gear)) if gear.number else wheel

    if not (isinstance(plan, GearPlan) and isinstance(stage, GearStage)):
        return plan
    return replace(plan, driving=as_sold(plan.driving, stage.driving), driven=as_sold(plan.driven, stage.driven))


def _plans_as_ordered(typed: Sequence[Plan], setting: Setting) -> list[Plan]:
    bores = on_sale.bores_of(typed, setting)
    sinks = bores[1:]
    plans = [_with_widest_belt(*each, setting) for each in zip(typed, bores, sinks, strict=False)]
    on_shafts = [replace(plan, bore=sink) for plan, sink in zip(plans, sinks, strict=True)]
    ordered = build(on_shafts, setting._replace(is_shopping=True))
    plans = list(map(_with_materials_of, ordered.stages, plans))
    if on_sale.bores_of(plans, setting) == bores:
        return plans
    # A width or a material has made another shaft the usual one.
    return list(map(_with_materials_of, ordered.stages, on_shafts))


def with_its_parts(v: Design, stored: dict[str, str]) -> dict[str, str]:
    """Return the `stored` fields of `v`, with the widths and materials that keep its parts.

    Stages that were typed as the ratio become rows, because only a row can hold a width or a material.
    """
    typed = _typed_plans(v)
    if not typed:
        return stored
    setting = setting_of(v)
    ordered = _plans_as_ordered(typed, setting)
    if build(ordered, setting).needs() == build(typed, setting).needs():
        return stored

    others = {name: text for name, text in stored.items() if not name.startswith("stages")}
    has_own_rows = v.given == "stages" and others != stored
    if not has_own_rows:
        inputs = others | _stage_rows.open_as_stages("", v, ordered).sets
        del inputs["stages"]  # A button clears the list with this. A design holds only the cells.
        return inputs
    inputs = dict(stored)
    for row, before, after in zip(v.stages, typed, ordered, strict=True):
        cells = _stage_rows.texts_of(before, v)
        for field, text in _stage_rows.texts_of(after, v).items():
            if text != cells[field]:
                inputs[row.prefix + field.name] = text
    return inputs
