"""The motor's controller decides which limits there are, and nothing offers one that it lacks."""

import math
import re

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad
from scipy.linalg import expm
from scipy.optimize import brentq

from pycore import InputError, calculate, calculators
from pycore._declare.running import answer_given
from tests import fuzz
from tests.helpers import INCH, LB, G, custom_motor, main_outputs, refusal, warnings

KRAKEN_KT = 7.157 / 374.383
MK4I = {"module": "sds-mk4i", "ratio": "L2"}


def answer(name, **design):
    return answer_given(calculators.load(name), design)[1]


def gains(name, **design):
    return {row["gain"]: row["value"] for row in calculate(name, gains=True, **design).tables["gains"]}


def test_a_spark_has_no_supply_limit_and_browns_out_at_its_own_80_amps():
    found = answer("drivetrain", motor="neo-vortex")
    assert found.peak_total_current == approx(4 * 80)
    [brownout] = found.warnings
    assert brownout.marks == ("min_voltage",)
    assert brownout.fix.sets == {"stator_limit": "79 A"}  # (12.5 − 6.75 V)/18 mΩ, over four motors.


@pytest.mark.parametrize(
    ("design", "lacking"),
    [
        ({"motor": "neo-vortex", "supply_limit": 40}, "supply_limit"),
        ({"motor": "gobilda-312", "stator_limit": 5}, "stator_limit"),
        ({"motor": "cim", "motor_controller": "spark", "stator_limit": 40}, "stator_limit"),
    ],
)
def test_a_limit_that_the_controller_lacks_does_nothing_and_is_warned_of(design, lacking):
    found = answer("drivetrain", **design)
    assert found.outputs == answer("drivetrain", **design | {lacking: None}).outputs
    assert found.outputs[f"peak_{lacking.removesuffix('_limit')}_current"] > 1.4 * design[lacking]
    [warning] = [each for each in found.warnings if each.field == lacking]
    assert warning.fix.sets == {lacking: "none"}


def test_choosing_a_controller_clears_the_limits_that_it_lacks():
    assert warnings("drivetrain", motor="cim", motor_controller="talon-srx") == ""
    assert main_outputs("startup", motor="cim", motor_controller="plain")["peak_stator_current"] > 100


def test_the_default_limits_follow_the_motor_and_its_controller_together():
    assert warnings("drivetrain", motor="cim", motor_controller="spark") == ""
    on_a_talon = main_outputs("drivetrain", motor="neo", motor_controller="talon-fxs")
    assert on_a_talon["peak_supply_current"] == approx(40)


def test_one_count_of_a_neo_does_not_saturate_a_spark():
    rows = calculate("arm", motor="neo", gains=True, controller="revlib").tables["gains"]
    [duty_per_turn_in_a_loop] = [row["value"] for row in rows if row["gain"] == "kD"]
    assert 0 < duty_per_turn_in_a_loop / 42 <= 0.1 + 1e-9


def test_with_a_ramp_the_cautious_profile_is_no_quicker_than_full_effort():
    found = calculate("arm", ramp="12 V/s").outputs
    assert found["time"] < found["fresh_profile_time"] <= found["profile_time"] + 1e-6


@pytest.mark.parametrize(
    ("name", "design", "words"),
    [
        ("elevator", {"controller": "phoenix6"}, "MotionMagicVoltage"),
        ("elevator", {"controller": "phoenix6", "spool_diameter": "2 in"}, "One rotation moves the load 0.15959 m"),
        ("flywheel", {"controller": "phoenix6", "control": "current"}, "VelocityTorqueCurrentFOC"),
        ("arm", {"motor": "neo", "controller": "revlib"}, "kMAXMotionPositionControl"),
    ],
)
def test_the_code_says_how_to_command_the_motor(name, design, words):
    assert words in calculate(name, gains=True, **design).export("gains.java")


def test_the_table_of_limits_has_only_the_controllers_own():
    rows = calculate("elevator", motor="neo").tables["limits"]
    assert len(rows) == 4 and {row["supply_limit"] for row in rows} == {None}
    assert calculate("elevator", motor="cim", motor_controller="plain").tables["limits"] == []


LACKS = {"neo": ["supply"], "neo-550": ["supply"], "gobilda-435": ["stator", "supply"], "hd-hex": ["stator", "supply"]}
POWERED = "mechanism intake startup elevator arm flywheel drivetrain drive-gearing planetary-stack".split()


@pytest.mark.slow
@pytest.mark.parametrize("name", POWERED)
def test_no_fix_sets_a_limit_that_the_controller_lacks(name):
    calculator = calculators.load(name)
    offers = 0
    for number, design in enumerate(fuzz.designs(calculator, 16, 0, seed=7)):
        motor = list(LACKS)[number % len(LACKS)]
        kept = {field: value for field, value in design.items() if "motor" not in field and "_limit" not in field}
        try:
            found = answer_given(calculator, kept | {"motor": motor, "motors": 4})[1]
        except InputError:
            continue
        remarks = [remark for remark in found.warnings + found.notes if "was given" not in remark.text]
        actions = [remark.fix for remark in remarks if remark.fix] + found.actions
        for table in calculator.tables:
            actions += [table.action(row) for row in found.tables.get(table.name, ()) if table.action]
        for kind in LACKS[motor]:
            assert not [action for action in actions if action and action.sets.get(f"{kind}_limit", "none") != "none"]
            assert not re.search(f"(a|the) {kind} limit", " ".join(remark.text for remark in remarks), re.IGNORECASE)
        offers += len(actions)
    assert offers


def test_an_ftc_brownout_is_not_mended_by_a_limit():
    [warning] = answer("elevator", motor="gobilda-435", motors=4, brownout=9.5).warnings
    assert warning.marks == ("min_voltage",)
    assert warning.fix is None and "fewer motors at once" in warning.text


def test_a_power_budget_proposes_only_limits_that_exist():
    drive = {"motors": 4, "current": 100}
    talon, spark = (
        calculate("power-budget", loads=[drive | more]).tables["loads"][0] for more in ({}, {"limit": "stator"})
    )
    assert (
        (spark["stator_limit"], spark["supply_limit"]) == (talon["supply_limit"], talon["stator_limit"]) != (None, None)
    )
    found = answer("power-budget", battery="ftc", loads=[{"motors": 8, "current": 9}])
    assert found.warnings and not any(warning.fix for warning in found.warnings)


def test_the_supply_limit_drops_after_it_has_bound_for_its_time():
    """At a supply limit the motor takes a steady power P, so its current solves I²·R + I·ke·ω = P."""
    motor = custom_motor(free_speed=600, stall_torque=8, stall_current=400) | {"motors": 1, "efficiency": 1}
    design = motor | {"resistance": 0, "voltage": 12, "stator_limit": None, "inertia": 0.02, "speed": 400}

    def time_to(speed, amps, start=0):
        def seconds_for_each_radian_a_second(omega):
            emf = 0.02 * omega
            current = (math.sqrt(emf**2 + 4 * 0.03 * 12 * amps) - emf) / (2 * 0.03)
            return 0.02 / (0.02 * current)

        return quad(seconds_for_each_radian_a_second, start, speed)[0]

    at_the_drop = brentq(lambda speed: time_to(speed, 70) - 1, 0, 400)
    held = main_outputs("flywheel", **design, supply_limit=70)["spin_up_time"]
    dropped = main_outputs("flywheel", **design, supply_limit=70, lower_supply_limit=40)["spin_up_time"]
    assert (held, dropped) == approx((time_to(400, 70), 1 + time_to(400, 40, at_the_drop)), rel=1e-4)


def test_phoenixs_own_drop_is_named_where_it_would_matter():
    design = {"motors": 1, "inertia": "30 lb*in^2", "stator_limit": 120, "supply_limit": 70}
    found = answer("flywheel", **design)
    [drop] = [note.fix for note in found.notes if note.field == "lower_supply_limit"]
    assert found.spin_up_time < answer("flywheel", **design | drop.sets).spin_up_time <= 3.05


@pytest.mark.parametrize("units", ["output_rotation", "si"])
def test_ctres_swerve_gains_are_per_rotor_rotation_whatever_an_old_link_says(units):
    found = gains("drivetrain", **MK4I, controller="phoenix6", gain_units=units)
    assert found["kV"] == approx(12 / (6065 / 60))
    assert found["kSlipCurrent"] == approx(140 * LB * G * 1.1 * 2 * INCH / (0.9 * 6.75 * 4 * KRAKEN_KT))


def test_gains_in_amps_by_hand():
    design = {"mass": 10, "spool_diameter": 0.05, "ratio": 6, "efficiency": 1, "rotor_inertia": 0}
    found = gains("elevator", **design, controller="phoenix6", control="current")
    newtons_an_amp = 2 * KRAKEN_KT * 6 / 0.025
    meters_a_turn = math.pi * 0.05
    assert (found["kG"], found["kA"]) == approx((10 * G / newtons_an_amp, 10 / newtons_an_amp * meters_a_turn))
    assert found["kV"] == approx(2.83 * 6 / (6065 / 60))  # The free current, at the free speed.


@pytest.mark.parametrize("name", ["elevator", "arm"])
def test_a_loop_in_amps_settles_with_its_delay(name):
    found = gains(name, controller="phoenix6", control="current")
    step = expm(np.array([[0, 1, 0], [0, -found["kV"] / found["kA"], 1 / found["kA"]], [0, 0, 0]]) * 0.001)
    history = [np.array([1.0, 0.0])] * 11  # 10 ms of delay.
    for _ in range(3000):
        position, speed = history[-11]
        history.append((step @ [*history[-1], -found["kP"] * position - found["kD"] * speed])[:2])
    positions = [state[0] for state in history]
    assert min(positions) > -0.1 and abs(positions[-1]) < 1e-3


@pytest.mark.parametrize(
    ("design", "field", "mended"),
    [
        ({"motor": "kraken-x60", "controller": "revlib"}, "controller", {"controller"}),
        ({"motor": "neo", "controller": "phoenix6"}, "controller", {"motor_controller"}),
        ({"motor": "cim", "controller": "revlib"}, "controller", {"motor_controller", "stator_limit", "supply_limit"}),
        ({"motor": "gobilda-312", "controller": "wpilib"}, "controller", {"controller"}),
        ({"motor": "minion", "controller": "phoenix6", "control": "current"}, "control", {"control"}),
    ],
)
def test_a_mismatch_is_warned_of_and_its_fix_ends_it(design, field, mended):
    [warning] = [each for each in answer("flywheel", **design, gains=True).warnings if each.field]
    assert (warning.field, set(warning.fix.sets)) == (field, mended)
    assert not [each for each in answer("flywheel", **design | warning.fix.sets, gains=True).warnings if each.field]


def test_revlib_2027_counts_motor_turns_and_has_its_own_names():
    code = calculate("arm", motor="neo", gains=True, controller="revlib", gain_units="si").export("gains.py")
    assert "onversion" not in code and "feed_forward.cos_ratio(0.01666666667)" in code
    assert "max_motion.allowed_profile_error(kAllowedError)" in code


def test_ftc_gains_are_in_ticks_and_power():
    found = gains("drivetrain", motor="gobilda-312")
    assert found["kV"] == approx(1 / (312 / 60 * 537.7), rel=1e-4)  # Full power is the free speed.


def test_a_controller_that_cannot_run_the_motor_is_refused():
    assert "Use a Talon FXS" in refusal("flywheel", "motor_controller", motor="minion", motor_controller="talon-fx")


def test_a_spark_keeps_its_factory_limit_until_another_is_set():
    assert answer("elevator", motor="neo", stator_limit=None).peak_stator_current == approx(80)


def test_only_one_set_of_gains_is_shown():
    gains = {"kv", "ka", "kg", "kp", "kd"}
    assert answer("arm").unshown.isdisjoint(gains)
    assert answer("arm", gains=True, controller="phoenix6").unshown >= gains


def test_a_gearmotor_is_recommended_by_name():
    found = answer("drivetrain", motor="gobilda-312")
    assert [action.sets for action in found.actions if action.is_advice] == [{"motor": "gobilda-435"}]
    assert "435" in found.recommended_motor
    [too_slow] = answer("flywheel", motor="gobilda-1620").warnings
    assert (too_slow.marks, too_slow.fix.sets) == (("spin_up_time",), {"motor": "gobilda-6000"})
    assert [action.sets for action in answer("intake", motor="gobilda-312").actions] == [{"motor": "gobilda-1150"}]


def test_the_rules_on_motors():
    assert "at most 4" in warnings("drivetrain", motors=6) and "at most 4" in warnings("drive-gearing", motors=6)
    assert "only 18" in warnings("mechanism", motors=19) and "only 8" in warnings(
        "mechanism", motor="axon-max", motors=9
    )
    assert "(a preview) allow a Mini CIM only behind a breaker of 20 A" in " ".join(
        calculate("elevator", motor="mini-cim").notes
    )
    assert warnings("drivetrain", motors=6, motor="gobilda-312") == ""
    assert "R501" in warnings("mechanism", motor="dynamo")


def test_the_exported_profile_is_near_what_team_254_ran():
    """Their code drives at 11.8 ft/s, and cruises its elevator at 90 motor turns a second."""
    strong = {"motor": "kraken-x60-foc", "stator_limit": 120, "supply_limit": 70}
    drive = {"mass": "147.92 lb", "ratio": "10:54, 38:18, 15:45", "wheel_diameter": "3.794 in"}
    assert main_outputs("drivetrain", **strong, **drive)["fresh_profile_speed"] == approx(11.8 * 12 * INCH, rel=0.06)
    lift = {"ratio": "50/11", "spool_diameter": "57.3 mm", "travel": "1.14 m", "mass": "18 lb"}
    found = gains("elevator", **strong, **lift, gain_units="motor_rotation")
    assert found["kCautiousSpeed"] < found["kMaxSpeed"] == approx(90, rel=0.12)
