"""Faults of teams' real logs, each as a simulated log with known gains."""

import json
import math

import pytest
from pytest import approx

from pycore import InputError, calculators
from pycore._declare.running import answer_given
from tests.logs import simulated
from tests.logs.simulated import ARM, DRIVE, ELEVATOR, FLYWHEEL, samples_of, sysid_channels
from tests.logs.test_log_fit import check_gains, fit, fit_text

DRIVE_HEADING = "Time (s),Drive/Volts,Drive/Position (m)"


def table(samples, heading=DRIVE_HEADING):
    return simulated.csv_table([each[:3] for each in samples], heading)


def verdicts(result):
    return {row["gain"]: row["verdict"] for row in result.tables["ranges"]}


def answer_to(tmp_path, text):
    """Return the answer, and the fields that it hands to a design."""
    (tmp_path / "robot.csv").write_text(text)
    calculator = calculators.load("log-fit")
    inputs, answer = answer_given(calculator, {"log": tmp_path / "robot.csv"})
    carried = [calculator.carried(handoff, inputs, answer) for handoff in calculator.handoffs]
    return answer, next(filter(None, carried), None)


@pytest.mark.parametrize("machine", [DRIVE, ARM], ids=lambda machine: machine.kind)
def test_a_long_pause_after_a_test_is_not_a_stall(tmp_path, machine):
    tests = enumerate(simulated.run_tests(machine))
    samples = [each._replace(time=each.time + 60 * number) for number, test in tests for each in test]
    result = fit(tmp_path, sysid_channels(machine, samples, machine.kind))
    check_gains(result, machine)
    assert result.outputs["replay_error"] < 0.05


@pytest.mark.parametrize("name", ["SparkMax-11", "SPARK MAX 3", "MAXSwerve"])
def test_a_product_called_max_is_no_limit(tmp_path, name):
    check_gains(fit_text(tmp_path, table(samples_of(DRIVE), DRIVE_HEADING.replace("Drive", name)), kind="drive"), DRIVE)


@pytest.mark.parametrize(
    ("heading", "volts_scale", "reason"),
    [
        ("Time,Drive/MaxVolts,Drive/Position (m)", 1, "export it as a .wpilog"),
        (DRIVE_HEADING, 1 / 60, "never passes 0.1 V"),
        ("Time,Drive/Volts,Drive/Temperature", 1, "No position or speed"),
    ],
)
def test_the_true_reason_for_no_fit_is_given(tmp_path, heading, volts_scale, reason):
    samples = [
        each._replace(volts=each.volts * volts_scale, position=math.sin(7 * each.time)) for each in samples_of(DRIVE)
    ]
    [warning] = fit_text(tmp_path, table(samples, heading)).warnings
    assert reason in warning


def test_samples_20_seconds_apart_are_questioned(tmp_path):
    text = table([each._replace(time=1000 * each.time) for each in samples_of(DRIVE)])
    [warning] = fit_text(tmp_path, text, time_unit="s").warnings
    assert "20 s apart" in warning and "unit of time" in warning


def test_an_impossible_speed_is_questioned_with_the_unit_that_explains_it(tmp_path):
    text = table([each._replace(position=each.position / 0.0254) for each in samples_of(DRIVE)])
    answer, carried = answer_to(tmp_path, text)
    [warning] = answer.warnings
    assert (warning.fix.sets, carried) == ({"unit": "in"}, None)
    check_gains(fit_text(tmp_path, text, **warning.fix.sets), DRIVE)


def test_a_duty_that_is_called_volts_is_questioned(tmp_path):
    text = table([each._replace(volts=each.volts / 8) for each in samples_of(DRIVE)])
    answer, carried = answer_to(tmp_path, text)
    assert (answer.warnings[0].fix.sets, carried) == ({"voltage_unit": "duty"}, None)


def test_a_ks_on_its_bound_is_not_shown_or_handed_on(tmp_path):
    """The log understates the volts by more than kS, so the best kS would be below zero."""
    samples = [
        each._replace(volts=math.copysign(max(abs(each.volts) - 0.4, 0), each.volts)) for each in samples_of(DRIVE)
    ]
    result = fit_text(tmp_path, table(samples))
    assert (result.outputs["ks"], verdicts(result)["kS"]) == (None, "Not measured")
    _, carried = answer_to(tmp_path, table(samples))
    assert carried.get("measured_ks", "none") == "none"
    assert float(carried["measured_kv"]) == approx(DRIVE.kv, rel=0.1)


@pytest.mark.parametrize(("error", "measured"), [(0.2, {"kS", "kV", "kA"}), (0.35, {"kS", "kV"}), (0.6, set())])
def test_each_gain_of_a_poor_fit_has_its_own_verdict(error, measured):
    kept = {
        "kind": "drive",
        "unit": "m",
        "error": str(error),
        "ks": ".5 .45 .55",
        "kv": "2.7 2.6 2.8",
        "ka": ".4 .3 .5",
    }
    calculator = calculators.load("log-fit")
    _, answer = answer_given(calculator, {"fitted": calculator.inputs.fitted.write(kept, "metric")})
    assert {row.gain for row in answer.ranges if row.verdict == "Measured"} == measured


def test_a_spin_is_not_handed_on_as_straight_driving(tmp_path):
    answer, carried = answer_to(tmp_path, table(samples_of(DRIVE), DRIVE_HEADING.replace("Drive", "Drive (Angular)")))
    assert "scrub" in answer.warnings[0].text
    assert carried is None


def test_an_arm_that_counts_backward_is_level_at_the_angle_that_it_logs(tmp_path):
    samples = [each._replace(position=-each.position) for each in samples_of(ARM)]
    result = fit_text(tmp_path, table(samples, "Time,Arm/Volts,Arm/Position (rad)"))
    assert result.outputs["level_angle"] == approx(-ARM.level_at, abs=0.03)


def test_a_flywheel_that_is_fitted_as_an_elevator_is_questioned(tmp_path):
    text = table(samples_of(FLYWHEEL), "Time,Volts,Position (rad)")
    [warning] = fit_text(tmp_path, text, "flywheel.csv", kind="elevator").warnings
    assert "no gravity" in warning


def test_brief_spikes_do_not_hide_a_dead_motor(tmp_path):
    rows = [(*each[:3], 16, 20 * (number % 25 == 0)) for number, each in enumerate(samples_of(ELEVATOR))]
    heading = "Time,Lift/Volts,Lift/Position (m),Lift/Right Current,Lift/Left Current"
    [warning] = fit_text(tmp_path, simulated.csv_table(rows, heading)).warnings
    assert "Lift/Left Current" in warning


def test_a_whole_json_of_22_mb_is_refused_for_its_size(tmp_path):
    row = json.dumps([1.000001, 2.000001, 3.000001, 4.000001])
    text = '{"slow-forward": [' + ",\r\n".join([row] * (22_000_000 // len(row))) + "]}"
    with pytest.raises(InputError, match="larger than 20 MB"):
        fit_text(tmp_path, text, "data.json")
