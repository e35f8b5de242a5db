"""A robot's power budget worked out, with the limits that it proposes for the designs and what each one costs."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from pycore import calculators
from pycore._declare.reading import read_inputs
from pycore._declare.running import finish, main_answer
from pycore._files.saved import SavedDesign
from pycore._motion.motors import Limit
from pycore._robot import budget
from pycore._robot.links import Button, Finding, Member
from pycore._robot.members import SavedRobot
from pycore._robot.review import Review, Values
from pycore._units.quantities import CURRENT, TIME, VOLTAGE
from pycore.calculators.motors import power_budget

_HIGHEST_LIMIT = 120  # Amps. No team sets more.
_NO_COST = 0.01  # Seconds.


class Power(NamedTuple):
    saved: SavedDesign | None  # The robot's own budget, which holds the user's timing.
    fields: dict[str, str]
    review: Review
    has_loads: bool
    verdict: str  # What the budget has checked, and what it has not.
    proposals: Sequence[Finding] = ()

    @property
    def warnings(self) -> list[str]:
        return self.review.warnings if self.has_loads else []

    @property
    def is_whole(self) -> bool:
        return self.has_loads


@lru_cache(maxsize=8)
def _proposed_limits(values: Values) -> list[Mapping[Limit, float]]:
    """Return, for each load, its limit by its kind, or nothing."""
    answer = finish(main_answer(calculators.load(budget.CALCULATOR), dict(values), "metric"))[1]
    rows = [row.outputs for row in answer.tables["loads"]]
    return [{limit: amps for limit in Limit if isinstance(amps := row[limit], int | float)} for row in rows]


def _cost(robot: SavedRobot, before: Review, after: Review) -> str:
    if len(after.warnings) > len(before.warnings):
        new_warning = next(text for text in after.warnings if text not in before.warnings)
        return f" With that limit, the design gets a warning. {new_warning}"
    if not (before.move_time and after.move_time):
        return ""
    if after.move_time - before.move_time < _NO_COST:
        return " The move is no slower with that limit."
    slower, now = (TIME.show(time, robot.system) for time in (after.move_time, before.move_time))
    return f" The move then takes {slower} instead of {now}."


def _proposal(robot: SavedRobot, member: Member, limit: Limit, amps: float) -> Finding | None:
    design = member.design
    amps = min(amps, _HIGHEST_LIMIT)
    if limit not in calculators.load(design.calculator).inputs.fields:
        limit = Limit.STATOR  # It caps the supply current too.
    fields = {limit.value: f"{amps:g} A"}
    after = robot.review(replace(design, inputs=design.inputs | fields))
    if after.error:
        return None
    shown = CURRENT.show(amps, robot.system)
    text = f"Give {design.name} a {limit.name.lower()} limit of {shown}.{_cost(robot, member.review, after)}"
    return Finding(text, False, [Button(f"Limit {design.name} to {shown}", design, fields)])


def _proposals(robot: SavedRobot, members: Sequence[Member], fields: Mapping[str, str]) -> list[Finding]:
    by_id = {each.design.id: each for each in members}
    found = []
    for row, limits in zip(budget.rows_in(fields).values(), _proposed_limits(tuple(fields.items())), strict=True):
        member = by_id.get(row.get("design", ""))
        for limit, amps in limits.items():
            if member and (proposal := _proposal(robot, member, limit, amps)):
                found.append(proposal)
    return found


def _verdict(
    robot: SavedRobot, members: Sequence[Member], saved: SavedDesign | None, fields: Mapping[str, str], review: Review
) -> str:
    """Designs do not say which of them run together, so the budget cannot promise that a robot stays up."""
    if refused := [each.review.name for each in members if each.review.error and each.review.copies]:
        return f"These figures are incomplete, because these designs cannot be calculated: {', '.join(refused)}."
    worst_voltage = review.all_numbers.get("worst_voltage")
    if worst_voltage is None:
        return ""
    timing = f"the timing saved in {saved.name}" if saved else "designs that take turns, which real robots do not do"
    brownout = read_inputs(power_budget.Design, fields).brownout
    harm = ", and the robot would brown out" if worst_voltage < brownout else ""
    return (
        f"These figures are only for {timing}. If every design ran at once, the battery would fall to "
        f"{VOLTAGE.with_unit(VOLTAGE.reported(worst_voltage, robot.system), robot.system)}{harm}. "
        "To check a real match, open the power budget and set which loads run together."
    )


def power_of(robot: SavedRobot, members: Sequence[Member]) -> Power:
    budgets = [each.design for each in members if each.design.calculator == budget.CALCULATOR and each.design.count]
    saved = max(budgets, key=lambda design: design.saved, default=None)
    fields = budget.budget_fields(members, saved.inputs if saved else None)
    review = robot.review(SavedDesign(saved.name if saved else "Power budget", "", budget.CALCULATOR, fields))
    has_loads = bool(saved) or any(each.review.load and each.review.copies for each in members)
    proposals = _proposals(robot, members, fields) if review.warnings else []
    return Power(saved, fields, review, has_loads, _verdict(robot, members, saved, fields, review), proposals)
