"""Shared by the tests. The constants are restated here so that no expected value depends on the code."""

import copy
import math

import pytest

from pycore import InputError, calculate, calculators
from pycore._declare.running import answer_given

G = 9.80665
INCH = 0.0254
FOOT = 0.3048
LB = 0.45359237
LBF = LB * G
PSI = LBF / INCH**2
RPM = math.tau / 60
ATM = 101_325


def with_parts(calculator, parts):
    """Return a copy of a calculator that computes only these of its parts."""
    smaller = copy.copy(calculator)
    smaller.parts = list(parts)
    return smaller


def without_studies(name):
    """Leave out the parts that give only a table, such as a simulator's comparison of current limits."""
    calculator = calculators.load(name)
    return with_parts(calculator, [part for part in calculator.parts if part.has_results])


def outputs(calculator, **inputs):
    """Return what `calculate(...).outputs` would, without the work for tables that the test does not read."""
    _, answer = answer_given(without_studies(calculator), inputs)
    return answer.in_order()


def main_part_of(name):
    """A simulator's other parts run it again at hundreds of ratios, so they take nearly all of its time."""
    calculator = calculators.load(name)
    return with_parts(calculator, calculator.parts[:1])


def main_outputs(calculator, **inputs):
    _, answer = answer_given(main_part_of(calculator), inputs)
    return answer.outputs


def warnings(calculator, **inputs):
    return " ".join(calculate(calculator, **inputs).warnings)


def refusal(calculator, field, **inputs):
    """Return the message of a refusal, which must name `field`."""
    with pytest.raises(InputError) as caught:
        calculate(calculator, **inputs)
    assert caught.value.field == field, caught.value
    return caught.value.message


def custom_motor(free_speed=600.0, stall_torque=4.0, stall_current=200.0, free_current=0.0):
    return {
        "motor": "custom",
        "motor_free_speed": free_speed,
        "motor_stall_torque": stall_torque,
        "motor_stall_current": stall_current,
        "motor_free_current": free_current,
        "motor_voltage": 12,
    }
