"""A design against its real robot. The "robot" is often another design, which has a fault that is known."""

import math

import pytest
from pytest import approx

from pycore import InputError, calculate, calculators, sweep
from pycore._declare.running import checked_inputs, finish, main_answer
from tests.helpers import on_page, subjects_of

SIMULATORS = ("elevator", "arm", "flywheel", "drivetrain")
TIMES = {"elevator": "time", "arm": "time", "flywheel": "spin_up_time", "drivetrain": "sprint_time"}
NO_RECORDS = {"measured_with": "none", "measured_record": "none", "measured_before": "none"}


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
    assert warning.fix.sets == NO_RECORDS


def test_the_user_can_say_which_design_was_measured_even_if_that_brings_a_warning():
    design = {"ratio": 9, "mass": "30 lb", "calibrate": True, "measured_kg": "0.55 V", "measured_kv": "5.3"}
    answer = on_page("elevator", **design, measured_with="ratio=6").answer
    assert NO_RECORDS in [note.fix.sets for note in answer.notes if note.fix]
    assert len(on_page("elevator", **design).answer.warnings) > len(answer.warnings)


def test_the_measured_design_is_forgotten_with_its_measurements():
    assert checked_inputs(calculators.load("elevator"), {"measured_with": "ratio=6"}).settled() == {
        "measured_with": "none"
    }


def test_gains_in_power_are_named():
    assert causes("elevator", measured_kv=5.1 / 12.8)[0] == "The gains are not in volts"


@pytest.mark.parametrize("distance", ["3 ft", "8 ft", "50 ft"])
def test_a_top_speed_is_the_steady_speed_whatever_the_sprint(distance):
    steady = outputs("drivetrain", distance="60 ft")["top_speed"]
    [row] = calculate("drivetrain", distance=distance, measured_speed=steady).tables["comparison"]
    assert row["predicted"] == approx(steady, rel=1e-3) and row["agrees"]
    calibrated = outputs("drivetrain", distance=distance, measured_speed=steady, calibrate=True)
    assert calibrated["kv"] == approx(outputs("drivetrain")["kv"], rel=1e-3)


def after(*edits, name="elevator"):
    """Return a design's fields after each edit is made and answered, as on the page."""
    design = {}
    for edit in edits:
        design |= edit
        design |= checked_inputs(calculators.load(name), design).settled()
    return design


def compared(design, name="elevator"):
    return {row["figure"]: row["predicted"] for row in calculate(name, **design).tables.get("comparison", [])}


def pressing(label, design):
    notes = on_page("elevator", **design).answer.notes
    [sets] = [note.fix.sets for note in notes if note.fix and note.fix.label == label]
    return after(design | sets)


AT_SIX = {"ratio": "6", "measured_kv": "5.3", "measured_kg": "0.45 V", "calibrate": "yes"}


@pytest.mark.parametrize("calibrate", ["yes", "no"])
def test_a_new_measurement_belongs_to_the_design_as_it_stands(calibrate):
    changed = after(AT_SIX | {"calibrate": calibrate}, {"ratio": "9"})
    kv_at_six = outputs("elevator", ratio=6)["kv"]
    assert compared(changed)["kV"] == approx(kv_at_six)
    typed = changed | {"measured_kv": "7.7"}
    for design in (typed, after(typed), after(typed, {"ratio": "12"})):
        assert compared(design) == approx({"kV": kv_at_six * 9 / 6})
        assert any("set aside: Measured kG." in note for note in calculate("elevator", **design).notes)


def test_a_measurement_that_is_set_aside_is_not_calibrated_to():
    design = after(AT_SIX, {"ratio": "9"}, {"measured_kv": "7.7"})
    assert gains_of("elevator", **design) == approx(gains_of("elevator", ratio=9, measured_kv=7.7, calibrate=True))
    assert outputs("elevator", **pressing("They still hold, so use them", design))["kg"] == approx(0.45)
    assert compared(after(design, {"measured_kv": "none"})) == {}


def test_the_earlier_measurements_can_be_had_again_and_so_can_the_newer():
    design = after(AT_SIX, {"ratio": "9"}, {"measured_kv": "7"}, {"measured_kv": "7.7"})
    back = pressing("Use the other measurements", design)
    found = outputs("elevator", **back)
    assert (found["kv"], found["kg"]) == approx((5.3 * 9 / 6, 0.45 * 6 / 9))
    assert design.items() <= pressing("Use the other measurements", back).items()


def test_undoing_a_new_measurement_gives_the_old_ones_their_own_design_again():
    design = after(AT_SIX, {"ratio": "9"}, {"measured_kv": "7.7"}, {"measured_kv": "5.3"})
    assert compared(design) == approx(compared(AT_SIX))


def test_measurements_of_three_designs_are_not_mixed():
    design = after(AT_SIX, {"ratio": "9"}, {"measured_kv": "7.7"}, {"ratio": "12"}, {"measured_ks": "0.2 V"})
    assert list(compared(design)) == ["kS"]


def test_another_unit_or_sprint_sets_nothing_aside():
    design = after(AT_SIX, {"ratio": "9"}, {"measured_units": "foot"})
    assert compared(design) == approx(compared(AT_SIX))
    design = after({"measured_kv": "2.4"}, {"distance": "8 ft"}, {"measured_speed": "15 ft/s"}, name="drivetrain")
    assert list(compared(design, "drivetrain")) == ["Top speed", "kV"]


def test_a_logs_gains_set_aside_the_top_speed_of_an_earlier_design():
    from_log = {"measured_kv": "7.7", "measured_kg": "none", "measured_with": "none", "told": "From a log."}
    design = after(AT_SIX | {"measured_speed": "7 ft/s"}, {"ratio": "9"}, from_log)
    assert compared(design) == approx({"kV": outputs("elevator", ratio=9)["kv"]})


def test_a_design_can_be_typed_over_the_example_that_a_log_opens():
    design = after({"measured_kv": "7.7", "told": "From a log."}, {"mass": "20 lb"}, {"ratio": "9"})
    assert compared(design) == approx({"kV": outputs("elevator", ratio=9)["kv"]})


def test_a_design_that_names_what_was_measured_keeps_its_answer():
    saved = AT_SIX | {"ratio": "9", "measured_with": "ratio=6"}
    for design in (saved, after(saved)):
        assert outputs("elevator", **design)["kv"] == approx(5.3 * 9 / 6)
    assert outputs("elevator", **after(saved, {"measured_kv": "7.7"}))["kv"] == approx(7.7)


def test_road_runners_gains_are_read_with_its_inches_per_tick():
    robot = {"motor": "gobilda-435", "wheel_diameter": "96 mm", "wheels": "mecanum", "measured_kv": 0.0000833}
    assert causes("drivetrain", **robot, measured_units="ticks")[0] == "The gains count an odometry wheel's ticks"
    result = calculate("drivetrain", **robot, measured_units="road_runner", measured_inches_per_tick=0.00057155)
    [row] = result.tables["comparison"]
    assert row["measured"] == approx(0.0000833 / (0.00057155 * 0.0254)) and row["agrees"]


def test_the_cause_that_explains_the_most_comes_first():
    """Team 8033's elevator of 2025. Its kV is 8% off, and its kG is 5.5 times off."""
    design = {"motor": "kraken-x60-foc", "ratio": 2.5, "spool_diameter": "1.751 in", "mass": "19 lb"}
    design |= {"counterbalance": "16 lbf"}
    found = causes("elevator", **design, measured_kv=2.4, measured_kg="0.42 V")
    assert found[0] == "A weaker spring than designed" and "A wrong ratio" in found
    heavy = gains_of("elevator", **design | {"mass": "45 lb"})
    assert causes("elevator", **design, **heavy)[0] == "More mass than designed"
    assert causes("elevator", measured_kv=5.6, measured_ks="2 V")[0] == "Something is binding"
