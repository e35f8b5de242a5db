"""A mechanism's gains and profile, taken from the table that its own page shows."""

from functools import lru_cache
from typing import NamedTuple

from pycore import calculators
from pycore._catalog.records import League
from pycore._declare.running import checked_inputs, finish, steps_of
from pycore._errors import InputError
from pycore._files.robot_code import literal
from pycore._motion.motors import league
from pycore._motion.vendors import VENDORS
from pycore._robot.code.section import Constant, Group
from pycore._robot.review import MOST_KEPT, Values
from pycore.calculators.motion._simulator.controlled import Controlled
from pycore.calculators.motion._simulator.results import Tuned

_PART = _TABLE = "gains"


class Gains(NamedTuple):
    group: Group
    kp_unit: str = ""  # Such as V/rotation.


def _none(reason: str) -> Gains:
    return Gains(Group([f"It has no gains. {reason}"]))


def _library(inputs: Controlled) -> str:
    edition = inputs.get(Controlled.wpilib)
    label = VENDORS[inputs.controller].label
    return f"{label}, {edition}" if edition else label


@lru_cache(maxsize=MOST_KEPT)
def gains_of(name: str, values: Values) -> Gains:
    """This needs SciPy."""
    calculator = calculators.load(name)
    part = next((each for each in calculator.parts if each.name == _PART), None)
    if part is None:
        return _none(f"The {calculator.title} calculator designs no control loop.")
    try:
        inputs = checked_inputs(calculator, dict(values) | {Controlled.gains.name: "yes"})
        assert isinstance(inputs, Controlled)
        if league(inputs.motor) is League.SERVO:
            return _none("A servo runs its own control loop.")
        answer = finish(steps_of(calculator, part, inputs))
    except InputError as error:
        return _none(error.message)
    assert isinstance(answer, Tuned)
    if not answer.tables.get(_TABLE):
        return _none(" ".join(each.text for each in answer.warnings))

    remarks = [f"The library for these gains: {_library(inputs)}. Each line ends with its unit."]
    if any(row.unit.endswith("/rotation") or "(rotation/" in row.unit for row in answer.gains):
        remarks.append("A rotation is one of the output. In Phoenix, set SensorToMechanismRatio to kRatio.")
    remarks += [f"Warning: {each.text}" for each in answer.warnings]
    remarks += [each.text for each in answer.notes]
    constants = [Constant(row.gain, literal(row.value), row.unit) for row in answer.gains]
    return Gains(Group(remarks, constants), next(row.unit for row in answer.gains if row.gain == "kP"))
