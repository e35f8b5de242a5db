"""The example in docs/simulators.md runs and is right, and the page's tables name every base of the arm."""

import math
import re

import pytest
from pytest import approx

from pycore._declare import Answer, DeclarationError, Inputs
from pycore._declare.running import checked_inputs, whole_answer
from pycore.calculators.motion import arm
from tools.common import ROOT

PAGE = (ROOT / "docs" / "simulators.md").read_text("utf-8")
WINCH, GAINS = re.findall(r"^```python\n(.*?)^```", PAGE, re.S | re.M)

GRAVITY = 9.80665
FREE_SPEED = 600
STALL_TORQUE = 4
STALL_CURRENT = 200
RATIO = 10
MASS = 50
RADIUS = 0.025

# With no limits, no losses and no sag, the motor's torque falls in a straight line with its speed.
IDEAL_WINCH = {
    "motor": "custom",
    "motor_free_speed": FREE_SPEED,
    "motor_stall_torque": STALL_TORQUE,
    "motor_stall_current": STALL_CURRENT,
    "motor_free_current": 0,
    "stator_limit": "none",
    "supply_limit": "none",
    "efficiency": "100%",
    "voltage": 12,
    "resistance": 0,
    "ratio": RATIO,
    "mass": MASS,
    "drum_radius": RADIUS,
}


def declared_by(code):
    declared = {}
    exec(code, declared)
    return declared["CALCULATOR"]


@pytest.fixture(scope="module")
def winch():
    return declared_by(WINCH)


def answer_of(calculator, given):
    return whole_answer(calculator, checked_inputs(calculator, given))


def ideal_height(time):
    """Solve m·dv/dt = F·(1 − v/v_free) − m·g from rest: x = v_top·(t − τ·(1 − exp(−t/τ)))."""
    stall_force = STALL_TORQUE * RATIO / RADIUS
    free_speed = FREE_SPEED * RADIUS / RATIO
    top_speed = free_speed * (1 - MASS * GRAVITY / stall_force)
    time_constant = MASS * free_speed / stall_force
    return top_speed * (time - time_constant * (1 - math.exp(-time / time_constant)))


@pytest.mark.parametrize("time", [0.1, 1.0], ids=["still speeding up", "at top speed"])
def test_the_example_takes_the_time_of_the_closed_form(winch, time):
    answer = answer_of(winch, IDEAL_WINCH | {"height": ideal_height(time)})
    assert answer.time == approx(time, rel=1e-6)
    assert answer.peak_stator_current == approx(STALL_CURRENT)


def test_the_example_says_when_the_weight_is_too_much(winch):
    stall_mass = STALL_TORQUE * RATIO / RADIUS / GRAVITY
    answer = answer_of(winch, IDEAL_WINCH | {"mass": 1.01 * stall_mass})
    assert answer.outputs["time"] is None
    [reason] = [warning for warning in answer.warnings if "time" in warning.marks]
    assert answer_of(winch, IDEAL_WINCH | {"mass": 1.01 * stall_mass} | reason.fix.sets).time > 0


def test_the_example_gets_the_shared_sweeps_and_plots(winch):
    answer = answer_of(winch, {})
    assert answer.fastest_time <= answer.time
    assert answer.limits
    assert [figure().title for figure in answer.figures] == ["Over time", "Time against ratio"]


def test_the_example_with_gains_gives_the_closed_forms_and_the_code_of_a_position_loop():
    answer = answer_of(declared_by(WINCH + GAINS), IDEAL_WINCH | {"gains": True})
    volts_per_newton = 12 * RADIUS / (STALL_TORQUE * RATIO)
    assert answer.kv == approx(12 * RATIO / (FREE_SPEED * RADIUS))
    assert answer.ka == approx(volts_per_newton * MASS)
    assert answer.kg == approx(volts_per_newton * MASS * GRAVITY)
    assert {row.gain: row.unit for row in answer.gains}["kP"] == "V/m"
    assert "ElevatorFeedforward" in answer.exports[0].text()


@pytest.mark.parametrize(
    ("right", "wrong", "error", "named"),
    [
        ("def loop_kind", "def forgotten", DeclarationError, "loop_kind"),
        ("return self.position_tolerance, ", "return self.position_tolerance, 1, ", DeclarationError, "two tolerances"),
        ("def stroke", "def forgotten", NotImplementedError, "stroke"),
    ],
)
def test_a_position_loop_that_lacks_a_piece_is_refused_and_exports_nothing(right, wrong, error, named):
    with pytest.raises(error, match=named):
        answer_of(declared_by(WINCH + GAINS.replace(right, wrong)), {"gains": True})


def test_the_tables_explain_every_base_of_the_arm():
    every_base = arm.Design.__mro__[1:] + arm.Results.__mro__[1:]
    bases = {base.__name__ for base in every_base if issubclass(base, Inputs | Answer)}
    explained = set(re.findall(r"^\| `(\w+)` \|", PAGE, re.M))
    assert explained == bases
