"""A design against its real robot. The "robot" is often another design, which has a fault that is known."""

import math

import pytest
from pytest import approx

from pycore import InputError, calculate, calculators, sweep
from pycore._declare.running import checked_inputs, finish, main_answer
from tests.helpers import on_page, subjects_of

SIMULATORS = ("elevator", "arm", "flywheel", "drivetrain")
TIMES = {"elevator": "time", "arm": "time", "flywheel": "spin_up_time", "drivetrain": "sprint_time"}


def outputs(name, **fields):
    return finish(main_answer(calculators.load(name), fields, "imperial"))[1].outputs


def gains_of(name, **fields):
    found = outputs(name, **fields)
    return {f"measured_{gain}": found[gain] for gain in ("kv", "ka", "kg") if gain in found}


def causes(name, **fields):
    return [row["cause"] for row in calculate(name, **fields).tables.get("causes", [])]


@pytest.mark.parametrize("name", SIMULATORS)
def test_a_robot_that_is_its_design_agrees(name):
    result = calculate(name, **gains_of(name), measured_ks=0.25)
    assert all(row["agrees"] for row in result.tables["comparison"])
    assert result.warnings == [] and any("agrees" in note for note in result.notes)


@pytest.mark.parametrize(
    "robot",
    [  # From these teams' logs and code: 4646, 5024, 1155 twice, and 4774.
        {"motor": "neo", "ratio": 10.71, "wheel_diameter": "6 in", "measured_ks": 0.284, "measured_kv": 2.877},
        {"motor": "cim", "ratio": 8.45, "wheel_diameter": "6 in", "measured_ks": 0.798, "measured_kv": 2.446},
        {"steering": "swerve", "ratio": 5.68, "measured_ks": 0.186, "measured_kv": 2.015},
        {"steering": "swerve", "motor": "neo-vortex", "ratio": 4.714, "wheel_diameter": "3 in", "measured_kv": 2.068},
        {"steering": "swerve", "ratio": 6.75, "measured_ks": 0.117, "measured_kv": 2.394},
    ],
)
def test_drivetrains_that_played_agree(robot):
    assert all(row["agrees"] for row in calculate("drivetrain", **robot).tables["comparison"])


@pytest.mark.parametrize(
    ("name", "fault", "first_cause"),
    [
        ("elevator", {"motors": 1}, "A motor is not working"),
        ("elevator", {"mass": "42 lb"}, "More mass than designed"),
        ("elevator", {"ratio": 9}, "A wrong ratio"),
        ("elevator", {"spool_diameter": "3.5 in"}, "A wrong spool diameter"),
        ("arm", {"ratio": 100}, "A wrong ratio"),
        ("arm", {"mass": "24 lb"}, "More mass than designed"),
        ("flywheel", {"motors": 1}, "A motor is not working"),
        ("drivetrain", {"mass": "3 lb"}, "The wheels were off the floor"),
    ],
)
def test_a_known_fault_is_named_first(name, fault, first_cause):
    assert causes(name, **gains_of(name, **fault))[0] == first_cause


def test_a_high_ks_means_binding():
    assert causes("elevator", measured_ks="1.2 V") == ["Something is binding"]


def test_a_slow_swerve_gets_causes_and_the_modules_other_ratio_is_named():
    swerve = {"module": "sds-mk4i", "ratio": "L2"}
    slow = causes("drivetrain", **swerve, measured_speed=0.89 * outputs("drivetrain", **swerve)["top_speed"])
    assert {"A tired battery", "Worn wheels", "The code does not give full power"} <= set(slow)
    as_built = outputs("drivetrain", module="sds-mk4i", ratio="L1")["top_speed"]
    assert "L1" in calculate("drivetrain", **swerve, measured_speed=as_built).tables["causes"][0]["check"]


@pytest.mark.parametrize(
    ("units", "meters_a_second"),
    [
        ("inch", 0.0254),
        ("output_rotation", math.pi * 0.04445),
        ("motor_rotation", math.pi * 0.04445 / 6),
        ("motor_rpm", math.pi * 0.04445 / 360),
    ],
)
def test_gains_are_read_in_the_tools_units_and_a_wrong_unit_is_named(units, meters_a_second):
    typed = 5.1 * meters_a_second
    [row] = calculate("elevator", measured_kv=typed, measured_units=units).tables["comparison"]
    assert row["measured"] == approx(5.1) and row["agrees"]
    assert causes("elevator", measured_kv=typed)[0] == "A wrong unit"


def test_a_gain_may_have_its_own_unit():
    [row] = calculate("elevator", measured_kv="0.13 V/(in/s)", measured_units="ticks").tables["comparison"]
    assert row["measured"] == approx(0.13 / 0.0254)
    with pytest.raises(InputError, match="choose its units"):
        calculate("elevator", measured_kv="0.12 V/rps")


@pytest.mark.parametrize("name", SIMULATORS)
@pytest.mark.parametrize("factor", [0.7, 1.5])
def test_calibrating_gives_the_measured_gains(name, factor):
    measured = {field: factor * gain for field, gain in gains_of(name).items()}
    assert gains_of(name, **measured, measured_ks=0.1, calibrate=True) == approx(measured)
    assert outputs(name, **measured)[TIMES[name]] == outputs(name)[TIMES[name]]


@pytest.mark.parametrize("ks", [0.05, 0.9])
def test_a_calibrated_top_speed_follows_from_the_gains(ks):
    robot = {"measured_ks": ks, "measured_kv": 6, "measured_kg": 0.5, "voltage": 12, "resistance": 0}
    robot |= {"stator_limit": None, "supply_limit": None}
    assert outputs("elevator", **robot, calibrate=True)["top_speed"] == approx((12 - ks - 0.5) / 6, rel=0.002)


@pytest.mark.parametrize(("name", "speed"), [("elevator", 2.0), ("arm", 8.0), ("drivetrain", 4.2)])
def test_calibrating_to_a_top_speed_gives_it(name, speed):
    assert outputs(name, measured_speed=speed, calibrate=True)["top_speed"] == approx(speed, rel=1e-3)


@pytest.mark.parametrize("change", [{"ratio": "9"}, {"motors": "1"}, {"spool_diameter": "2.5 in"}])
def test_a_later_change_is_answered_for_the_real_machine(change):
    robot = {"mass": "45 lb"}
    calibrated = gains_of("elevator", **robot) | {"calibrate": "yes"}
    calibrated |= checked_inputs(calculators.load("elevator"), calibrated).settled()
    assert outputs("elevator", **calibrated, **change)["time"] == approx(outputs("elevator", **robot, **change)["time"])


def test_a_sweep_keeps_the_design_that_was_measured():
    real = sweep("elevator", "ratio", 4, 12, mass="45 lb").tables["sweep"]
    calibrated = sweep("elevator", "ratio", 4, 12, **gains_of("elevator", mass="45 lb"), calibrate=True).tables["sweep"]
    assert [row["time"] for row in calibrated] == approx([row["time"] for row in real])


def test_a_test_with_no_load_is_not_calibrated_to():
    result = calculate("drivetrain", measured_ka=0.01, calibrate=True)
    assert result.outputs["sprint_time"] == outputs("drivetrain")["sprint_time"]
    assert subjects_of(result) == {"measured_ka"}


def test_a_corrected_design_is_not_taken_for_a_changed_robot_in_silence():
    design = gains_of("elevator", ratio=9) | {"calibrate": True, "measured_with": "ratio=6", "ratio": 9}
    [warning] = on_page("elevator", **design).answer.warnings
    assert list(warning.fix.sets) == ["measured_with"]


def test_the_user_can_say_which_design_was_measured_even_if_that_brings_a_warning():
    design = {"ratio": 9, "mass": "30 lb", "calibrate": True, "measured_kg": "0.55 V", "measured_kv": "5.3"}
    answer = on_page("elevator", **design, measured_with="ratio=6").answer
    assert {"measured_with": "none"} in [note.fix.sets for note in answer.notes if note.fix]
    assert len(on_page("elevator", **design).answer.warnings) > len(answer.warnings)


def test_the_measured_design_is_forgotten_with_its_measurements():
    assert checked_inputs(calculators.load("elevator"), {"measured_with": "ratio=6"}).settled() == {
        "measured_with": "none"
    }


def test_gains_in_power_are_named():
    assert causes("elevator", measured_kv=5.1 / 12.8)[0] == "The gains are not in volts"
