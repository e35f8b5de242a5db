"""Everything that is said of one train, on every page, whether a search found it or a team typed it."""

import math
from functools import partial

from pycore._declare import Export, Row, Table, column
from pycore._parts import ratings
from pycore._trains import layout
from pycore._trains.loops import ChainStage, LoopStage
from pycore._trains.stages import GearStage, OffsetStage, PlanetaryStage, Stage
from pycore._trains.train import Train
from pycore._units.quantities import FORCE, LENGTH, MOTOR_TORQUE, NUMBER, RATIO
from pycore.calculators._shared import gear_remarks
from pycore.calculators.transmissions import _drawing, _strength
from pycore.calculators.transmissions._loading import Judged, Loaded


class StageResult(Row):
    stage: str = column("Stage")
    center_distance: float | None = column("Center distance", LENGTH)
    safety_factor: float | None = column(
        "Safety factor", NUMBER, "This is the load that does damage, divided by the highest load."
    )
    ratio: float = column("Ratio", RATIO)
    length: int | None = column("Teeth or links", None, "This is the length of the belt or chain.")
    torque: float = column("Torque in", MOTOR_TORQUE, "This torque is on each driving part.")
    pull: float | None = column("Pull on shafts", FORCE, "Each belt, chain or pair of gears pulls this hard.")
    long_life_factor: float | None = column(
        "Long-life factor", NUMBER, "At 1 or more, it lasts for years. For one season, well under 1 is usual."
    )
    shaft: str = column("Driven shaft")
    shaft_safety_factor: float | None = column(
        "Shaft safety factor", NUMBER, "Only hex shafts are rated, for twisting and bending together."
    )
    part_numbers: str = column("Part numbers")
    note: str = column("Note")


def stage_table() -> Table[StageResult]:
    return Table("Stages of this design", StageResult, aside="note")


def _materials(stage: Stage) -> str:
    if not isinstance(stage, GearStage):
        return ""
    driving, driven = (gear.alloy.made_of for gear in stage.rated)
    return f"both {driving}" if driving == driven else f"{driving} on {driven}"


def _stage_note(train: Train[Stage], number: int) -> str:
    phrases = [_materials(train.stages[number])]
    for link in train.weakest_first()[:1]:
        if link.number == number:
            phrases.insert(0, "its shaft is the weakest link" if link.is_shaft else "weakest link")
    return "; ".join(filter(None, phrases))


def _stage_row(train: Train[Stage], number: int) -> StageResult:
    stage = train.stages[number]
    torque = train.torques[number]
    shaft_factor = train.shaft_safety_factor(number)
    row = StageResult(
        stage=train.stage_description(number),
        center_distance=None,
        safety_factor=train.stage_safety_factor(number) if stage.is_rated else None,
        ratio=stage.ratio,
        length=None,
        torque=torque,
        pull=None,
        long_life_factor=None,
        shaft=stage.sink.name,
        shaft_safety_factor=shaft_factor if shaft_factor < math.inf else None,
        part_numbers=", ".join(dict.fromkeys(use.part.number for use in stage.uses if use.part.number)),
        note=_stage_note(train, number),
    )
    if isinstance(stage, OffsetStage):
        row.center_distance = stage.center
        row.pull = stage.pull(torque)
    if isinstance(stage, LoopStage):
        row.length = stage.length
        row.long_life_factor = stage.working_load / stage.tension(torque)
    return row


def stage_rows(train: Train[Stage]) -> list[StageResult]:
    return [_stage_row(train, number) for number in range(len(train.stages))]


def _check_wheels(v: Loaded, out: Judged, number: int, stage: Stage) -> None:
    if isinstance(stage, GearStage):
        for gear in (stage.driving, stage.driven):
            if ratings.is_thin_walled(gear):
                name = f"the {gear.teeth}T gear of stage {number + 1}"
                out.warn(gear_remarks.thin_wall(v, name, ratings.wall_over_bore(gear)), marks=Judged.safety_factor)
        if stage.knocks:
            out.warn(
                f"The teeth of stage {number + 1} lose touch with each other as they turn, so the gears knock and wear "
                "quickly. Use a gear with more teeth.",
                marks=Judged.weakest_link,
            )
    if isinstance(stage, LoopStage) and stage.wraps_too_little:
        out.warn(
            f"Only {min(stage.teeth_in_mesh):.1f} teeth are in mesh on the smaller end of stage {number + 1}, so its "
            f"{stage.noun} may skip. Use more teeth, a longer distance or an idler."
        )
    if isinstance(stage, ChainStage) and stage.length % 2:
        out.warn(
            f"The chain of stage {number + 1} has an odd number of links, so it needs a half link, which is weaker. "
            "Use an even number."
        )


def _say_how_it_fits(v: Loaded, out: Judged, train: Train[Stage]) -> None:
    for stage, room in layout.rooms(train):
        apart = f"The shafts of stage {train.stages.index(stage) + 1} are {v.show(LENGTH, stage.center)} apart"
        if stage.center < room.least - 1e-9:
            out.note(
                f"{apart}, which is too close for the usual bearings or motors to share one plate. "
                "Use larger parts in that stage, or check in CAD."
            )
        elif stage.center < room.for_through_shafts - 1e-9:
            out.note(
                f"{apart}, which is tight. One shaft may have to stop short of the part beside it. Check this in CAD."
            )
    planetary = layout.planetary_of(train)
    if planetary and layout.offset_stages(train):
        out.note(
            "Give the planetary's output shaft a bearing at its far end, so that the planetary is not pulled sideways."
        )
    elif planetary and train.drivers(0) == layout.ENDS_OF_A_SHAFT:
        out.note("Each motor has its own planetary, one at each end of the output shaft.")
    elif planetary and train.drivers(0) > layout.ENDS_OF_A_SHAFT:
        out.note("Each motor has its own planetary, so you need another stage to join them.")
        out.unlisted += ("the stage that joins its motors",)


def _check_planetaries(out: Judged, train: Train[Stage]) -> None:
    for stage in train.stages:
        if isinstance(stage, PlanetaryStage) and len(stage.cartridges) > stage.family.most_stages:
            out.warn(
                f"The {stage.family.name} is made for at most {stage.family.most_stages} stages. Use fewer stages."
            )


def report(v: Loaded, out: Judged, train: Train[Stage], row_code: str = "") -> None:
    """`row_code` chooses this train among the rows of a search, if a search found it."""
    out.train = train
    out.output_torque = train.output_torque
    out.list_parts(train.needs())
    out.figures.append(partial(_drawing.drawing, v, train))
    out.exports.append(Export("holes.dxf", "Shaft holes as DXF", partial(_drawing.plate, v, train)))
    _strength.report(v, out, train, row_code)
    for number, stage in enumerate(train.stages):
        _check_wheels(v, out, number, stage)
    _check_planetaries(out, train)
    _say_how_it_fits(v, out, train)
    _strength.say_what_is_estimated(v, out, train)
