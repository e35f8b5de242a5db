"""A robot's motors, with the controller, breaker and current limits of each."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from pycore import calculators
from pycore._catalog.records import MODULES, League
from pycore._declare.reading import read_inputs
from pycore._files.saved import Role
from pycore._files.tables import csv_text
from pycore._motion.draws import USUAL_BREAKER
from pycore._motion.motors import Limit, controller_for, league
from pycore._robot.links import Member
from pycore._robot.members import SavedRobot
from pycore._robot.order import could_steer
from pycore._robot.review import MOST_KEPT, SWERVE_MODULES, Values
from pycore.calculators._shared.motors import Motors, controller_of, limit_in_force, motor_name
from pycore.calculators._shared.rules import largest_breaker
from pycore.calculators.motion._wheeled import Wheeled


class WiringRow(NamedTuple):
    """The breaker and the limits are for each motor. None means that there is none."""

    mechanism: str
    motor: str = ""
    motors: int | None = None  # Of all its copies.
    controller: str = ""
    breaker_amps: float | None = None
    stator_limit_amps: float | None = None
    supply_limit_amps: float | None = None
    note: str = ""


def is_mechanism(member: Member) -> bool:
    """One that is refused counts too, so that it does not go missing without a word."""
    name, review = member.design.calculator, member.review
    if member.mechanism or not review.copies:
        return False
    if review.error:
        calculator = calculators.load(name) if name in calculators.NAMES else None
        return bool(calculator and calculator.draw and issubclass(calculator.inputs, Motors))
    return bool(review.motors and review.motors.is_mechanism)


@lru_cache(maxsize=MOST_KEPT)
def _readable(calculator: str, values: Values) -> Motors | None:
    inputs = read_inputs(calculators.load(calculator).inputs, dict(values))
    return inputs if isinstance(inputs, Motors) and not inputs.errors else None


def inputs_of(robot: SavedRobot, member: Member) -> Motors | None:
    """Return None if one of a mechanism's fields cannot be read."""
    return _readable(member.design.calculator, robot.values_of(member.design))


def limits_of(inputs: Motors) -> dict[Limit, float]:
    """Return only the limits that its motor controller would really apply."""
    in_force = {Limit(field.name): limit_in_force(inputs, field) for field in inputs.limit_fields()}
    return {limit: amps for limit, amps in in_force.items() if amps < math.inf}


def is_ftc(robot: SavedRobot, members: Sequence[Member]) -> bool:
    readable = [inputs_of(robot, each) for each in members if is_mechanism(each)]
    leagues = {league(inputs.motor) for inputs in readable if inputs}
    return bool(leagues) and League.FRC not in leagues


def _breaker(motor: str) -> float | None:
    """An FTC motor or a servo has no breaker of its own."""
    return (largest_breaker(motor) or USUAL_BREAKER) if league(motor) is League.FRC else None


def _row(member: Member, inputs: Motors | None) -> WiringRow:
    note = "This design cannot be calculated." if member.review.error else ""
    if inputs is None:
        return WiringRow(member.design.name, note=note)
    limits = limits_of(inputs)
    return WiringRow(
        mechanism=member.design.name,
        motor=motor_name(inputs.motor),
        motors=inputs.motors * member.review.copies,
        controller="" if league(inputs.motor) is League.SERVO else controller_of(inputs).name,
        breaker_amps=_breaker(inputs.motor),
        stator_limit_amps=limits.get(Limit.STATOR),
        supply_limit_amps=limits.get(Limit.SUPPLY),
        note=note,
    )


def _assumed_steering(robot: SavedRobot, mechanisms: Sequence[Member]) -> list[WiringRow]:
    """A swerve drive has steering motors even if no design describes them."""
    drives = [each for each in mechanisms if each.review.swerve]
    if not drives or any(each.design.role is Role.STEERING and could_steer(each.review) for each in mechanisms):
        return []
    drive = min(drives, key=lambda each: each.design.name)
    inputs = inputs_of(robot, drive)
    assert isinstance(inputs, Wheeled)
    motor = (MODULES[inputs.module].steering_motor if inputs.module in MODULES else "") or inputs.motor
    row = WiringRow(
        mechanism=f"{drive.design.name} steering",
        motor=motor_name(motor),
        motors=SWERVE_MODULES,
        controller=controller_for(motor).name,
        breaker_amps=_breaker(motor),
        note="These motors are assumed. No design gives their limits.",
    )
    return [row]


def wiring_of(robot: SavedRobot, members: Sequence[Member]) -> list[WiringRow]:
    mechanisms = [each for each in members if is_mechanism(each)]
    rows = [_row(each, inputs_of(robot, each)) for each in mechanisms] + _assumed_steering(robot, mechanisms)
    return sorted(rows, key=lambda row: (row.mechanism.casefold(), repr(row)))


def _cell(value: str | float | None) -> str:
    return f"{value:g}" if isinstance(value, float | int) else value or ""


def wiring_csv(rows: Sequence[WiringRow]) -> str:
    return csv_text([WiringRow._fields, *(list(map(_cell, row)) for row in rows)])
