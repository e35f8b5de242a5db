"""A mechanism's ratio as it will be built: from the tooth counts of its transmissions, or else as it was typed."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from pycore import calculators
from pycore._declare.running import finish, main_answer
from pycore._robot.code.section import number
from pycore._robot.links import NEAR_RATIO, Member, exact_ratio, gives_whole_ratio, handoff_between
from pycore._robot.members import SavedRobot
from pycore._robot.review import MOST_KEPT, Values
from pycore._units.ratios import Wheels, typed_stages
from pycore.calculators._shared.motors import Geared, Motors


class Factor(NamedTuple):
    """One stage. For two wheels, these are the teeth of the driven one and of the driving one."""

    turns_in: float
    turns_out: int = 1


class Gearing(NamedTuple):
    factors: Sequence[Factor]
    source: str  # A sentence.
    fields: Mapping[str, str] = {}  # Those that give the mechanism's design this ratio.

    @property
    def ratio(self) -> float:
        return math.prod(each.turns_in / each.turns_out for each in self.factors)

    @property
    def product(self) -> str:
        """Each stage starts with a decimal, because Java and C++ round the quotient of two whole numbers."""
        return " * ".join(
            number(turns_in) if turns_out == 1 else f"({number(turns_in)} / {turns_out})"
            for turns_in, turns_out in self.factors
        )


@lru_cache(maxsize=MOST_KEPT)
def _stages(calculator: str, values: Values) -> list[Factor]:
    _, answer = finish(main_answer(calculators.load(calculator), dict(values), "imperial"))
    train = getattr(answer, "train", None)
    return [Factor(*stage.turns) for stage in train.stages] if train else []


def _factors(robot: SavedRobot, follower: Member) -> list[Factor]:
    """A design that gives a ratio but lists no stages is one factor."""
    design = replace(follower.design, inputs=follower.inputs)
    return _stages(design.calculator, robot.values_of(design)) or [Factor(exact_ratio(follower.review))]


def _in_a_row(mechanism: Member, followers: Sequence[Member]) -> Sequence[Member]:
    """Return the transmissions that make up the ratio. Rivals that disagree give none, as either may be built."""
    of_all = math.prod(exact_ratio(each.review) for each in followers)
    if math.isclose(of_all, mechanism.review.ratio, rel_tol=NEAR_RATIO):
        return followers
    whole = [each for each in followers if gives_whole_ratio(each.review, mechanism.review)]
    agree = all(math.isclose(exact_ratio(each.review), exact_ratio(whole[0].review)) for each in whole)
    return whole[:1] if agree else []


def _as_typed(mechanism: Member, inputs: Motors, has_followers: bool) -> Gearing | None:
    field = inputs.fields.get(Geared.ratio.name)
    typed = inputs.get(field) if field else None
    ratio = typed or mechanism.review.ratio
    if not ratio:
        return None
    stages = typed_stages(inputs.text(field)) if field and typed else []
    factors = [Factor(each.driven, each.driving) if isinstance(each, Wheels) else Factor(each) for each in stages]
    source = f"This ratio is the one that {'was typed' if typed else 'the design worked out'}."
    if mechanism.review.is_bought_whole:
        source += " Check it against the module's own tooth counts."
    elif has_followers:
        source += " Its linked transmissions do not give one ratio that suits it, so check the robot's page."
    else:
        source += " No linked transmission gives its tooth counts."
    return Gearing(factors or [Factor(ratio)], source)


def gearing_of(robot: SavedRobot, mechanism: Member, inputs: Motors) -> Gearing | None:
    linked = [robot.member(each) for each in robot.collection.designs if each.follows == mechanism.design.id]
    built = [each for each in linked if each.mechanism and each.review.copies]
    usable = [each for each in built if exact_ratio(each.review) and each.review.needs and not each.why_not_ordered]
    in_a_row = _in_a_row(mechanism, sorted(usable, key=lambda each: (each.design.name, each.review.teeth)))
    if not in_a_row:
        return _as_typed(mechanism, inputs, has_followers=bool(built))

    names = " and ".join(f"“{each.design.name}”" for each in in_a_row)
    factors = [factor for each in in_a_row for factor in _factors(robot, each)]
    gearing = Gearing(factors, f"This ratio comes from the parts of {names}. The numbers below are for it.")
    handoff = handoff_between(mechanism.design, in_a_row[0].design)
    assert handoff
    modes = {field.name: text for field, text in (handoff.back or {}).items()}
    return gearing._replace(fields=modes | {Geared.ratio.name: f"{gearing.ratio:.15g}"})
