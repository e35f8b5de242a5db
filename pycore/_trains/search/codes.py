"""The text that saved designs and links hold for a transmission, as in `20dp 14:60 hex-1/2, 25h 18:36 hex-1/2 60`.

Each stage has its kind, its teeth, the shaft that it drives and any loop's length. What was stored must always be read.
"""

import re
from collections.abc import Sequence

from pycore._catalog.records import BORES, LOOP_KINDS, TOOTH_FORMS
from pycore._trains.candidates import Candidate, Candidates
from pycore._trains.loops import LoopStage
from pycore._trains.plans import GearPlan, Plan, WheelsPlan
from pycore._trains.search.assembly import TrainGoal, assemble
from pycore._trains.stages import Stage
from pycore._trains.train import Train

_MOST_STAGES = 3


def _words(stage: Stage | Candidate) -> list[str]:
    return [stage.kind_code, stage.teeth_text.replace(" × ", "x"), stage.sink.bore]


def code(train: Train[Stage]) -> str:
    stages = []
    for stage in train.stages:
        words = _words(stage)
        if isinstance(stage, LoopStage):
            words.append(str(stage.length))
        stages.append(" ".join(words))
    return ", ".join(stages)


def output_bore(text: str) -> str | None:
    """Return the shaft that a code ends in."""
    words = text.rpartition(",")[2].split()
    return words[2] if len(words) > 2 and words[2] in BORES else None


def _named(words: list[str], chosen: list[Candidate], candidates: Candidates) -> Candidate | None:
    """Return the candidate that these words name, if it can follow those already chosen."""
    if not words:
        return None
    possible = candidates.later if chosen else candidates.first
    for each in possible:
        if each.kind_code != words[0]:
            continue
        fits_the_shaft = not chosen or each.source.bore == chosen[-1].sink.bore
        if fits_the_shaft and _words(each) == words[:3]:
            return each
    return None


def _with_owned_chain(words: list[str], candidates: Candidates) -> list[str]:
    """A team's sprockets are offered with the chain that it has now, which may not be the one in the code."""
    kind = LOOP_KINDS[words[0]] if words and words[0] in LOOP_KINDS else None
    if not (kind and kind.chain):
        return words
    offered = {each.kind_code for each in (*candidates.first, *candidates.later)}
    on_same_sprockets = [each.id for each in LOOP_KINDS if each.wheel_pitch == kind.wheel_pitch and each.id in offered]
    return [*on_same_sprockets, *words[1:]] if on_same_sprockets else words


def decoded(text: str, goal: TrainGoal, candidates: Candidates) -> Train[Stage] | None:
    """Return the train that a code names, if it can be made of these candidates and meets the goal."""
    stages = [stage.split() for stage in text.split(",")]
    if len(stages) > _MOST_STAGES:
        return None
    if goal.stock:
        stages = [_with_owned_chain(words, candidates) for words in stages]
    chosen: list[Candidate] = []
    lengths = []
    for words in stages:
        candidate = _named(words, chosen, candidates)
        length = words[3] if len(words) == 4 else "0"
        if candidate is None or not length.isdecimal():
            return None
        chosen.append(candidate)
        lengths.append(int(length))
    if chosen[-1].sink.bore not in candidates.output_bores:
        return None
    assembled = assemble(goal, chosen, lengths)
    low, high = goal.target.window()
    return assembled.train if assembled and low <= assembled.train.ratio <= high else None


def as_gears(text: str, plans: Sequence[Plan]) -> list[Plan] | None:
    """Return typed stages as the gears that a code names, though nobody may sell them. None if it names others."""
    stages = [stage.split() for stage in text.split(",")]
    if len(stages) != len(plans):
        return None
    found: list[Plan] = []
    for words, plan in zip(stages, plans, strict=True):
        teeth = re.fullmatch(r"(\d+)(?:\((\d+)\))?:(\d+)", words[1]) if len(words) >= 3 else None
        if not (teeth and isinstance(plan, WheelsPlan) and words[0] in TOOTH_FORMS and words[2] in BORES):
            return None
        if (int(teeth[1]), int(teeth[3])) != (plan.driving.teeth, plan.driven.teeth):
            return None
        driving = plan.driving._replace(size=int(teeth[2] or teeth[1]))
        found.append(GearPlan(driving=driving, driven=plan.driven, pitch=words[0], bore=words[2]))
    return found
