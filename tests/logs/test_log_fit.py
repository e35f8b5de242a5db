"""Fits of simulated mechanisms, against the gains that they were simulated with."""

import gzip
import json
import math
from itertools import pairwise

import pytest
from pytest import approx

from pycore import InputError, calculate, calculators
from pycore._cli.main import main
from pycore._declare.running import answer_given
from tests.helpers import subjects_of
from tests.logs import simulated
from tests.logs.simulated import ARM, DRIVE, ELEVATOR, FLYWHEEL, samples_of, sysid_channels, write_wpilog

MACHINES = pytest.mark.parametrize("machine", [FLYWHEEL, DRIVE, ELEVATOR, ARM], ids=lambda machine: machine.kind)


def fit(tmp_path, channels, **fields):
    return calculate("log-fit", log=write_wpilog(tmp_path / "robot.wpilog", channels), **fields)


def fit_text(tmp_path, text, name="robot.csv", **fields):
    (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return calculate("log-fit", log=tmp_path / name, **fields)


def check_gains(result, machine):
    found = result.outputs
    assert found["kv"] == approx(machine.kv, rel=0.02)
    assert found["ks"] == approx(machine.ks, abs=0.04)
    assert found["ka"] == approx(machine.ka, rel=0.1 if machine.ka / machine.kv > 0.1 else 0.5)
    assert found.get("kg", 0) == approx(machine.kg, abs=0.03)
    for row in result.tables["ranges"]:
        assert row["low"] <= getattr(machine, row["gain"].lower()) <= row["high"], row


@MACHINES
@pytest.mark.parametrize(("lag", "noise", "reset_at"), [(0, 0, None), (0.03, 0.002, None), (0.06, 0.002, 120)])
def test_sysids_tests_give_the_gains(tmp_path, machine, lag, noise, reset_at):
    samples = samples_of(machine, lag=lag, noise=noise)
    if reset_at:
        samples = simulated.with_reset(samples, reset_at)
    result = fit(tmp_path, sysid_channels(machine, samples, machine.kind))
    check_gains(result, machine)
    assert result.outputs["replay_error"] < 0.05
    assert result.warnings == []


def test_an_arms_level_is_found(tmp_path):
    assert fit_text(tmp_path, simulated.sysid_json(ARM), "data.json").outputs["level_angle"] == approx(0.6, abs=0.03)


def advantage_kit(machine, samples, currents=(10, 10)):
    """Values are written only when they change, and a setpoint follows the position more closely than the volts do."""
    ends = [
        before._replace(time=before.time + 0.02, volts=0)
        for before, after in pairwise(samples)
        if after.time > before.time + 1
    ]
    samples = sorted(samples + ends)

    def channel(name, kind, value_of):
        return (f"/Lift/{name}", kind, "", simulated.only_changes([(each.time, value_of(each)) for each in samples]))

    return [
        channel("AppliedVolts", "double", lambda each: each.volts),
        channel("GoalPositionInches", "double", lambda each: 2 * each.position),
        channel("PositionInches", "double", lambda each: -each.position / 0.0254),
        channel("CurrentAmps", "double[]", lambda each: [abs(each.volts) * amps for amps in currents]),
    ]


def test_advantage_kits_log_in_inches_with_an_inverted_sensor(tmp_path):
    result = fit(tmp_path, advantage_kit(ELEVATOR, samples_of(ELEVATOR)))
    check_gains(result, ELEVATOR)
    assert result.warnings == []


def test_a_motor_that_draws_nothing_is_named(tmp_path):
    [warning] = fit(tmp_path, advantage_kit(ELEVATOR, samples_of(ELEVATOR), currents=(10, 0))).warnings
    assert "/Lift/CurrentAmps/1" in warning


def test_the_user_can_choose_the_mechanism_the_channels_and_the_units(tmp_path):
    channels = sysid_channels(DRIVE, samples_of(DRIVE), "drive") + sysid_channels(ARM, samples_of(ARM), "arm")
    check_gains(fit(tmp_path, channels, kind="arm"), ARM)
    check_gains(fit(tmp_path, channels, voltage_channel="voltage-motor-drive", position_channel=None), DRIVE)
    assert fit(tmp_path, channels, kind="drive", unit="ft").outputs["kv"] == approx(DRIVE.kv / 0.3048, rel=0.02)
    with pytest.raises(InputError, match="voltage-motor-arm"):
        fit(tmp_path, channels, voltage_channel="voltage-motor-arn")


def test_an_arm_that_is_logged_at_its_motor_needs_its_ratio(tmp_path):
    samples = [each._replace(position=each.position * 60 / math.tau) for each in samples_of(ARM)]
    text = simulated.csv_table([each[:3] for each in samples], "Time,Arm/Volts,Arm/Position (rotations)")
    assert fit_text(tmp_path, text).outputs["kg"] is None
    check_gains(fit_text(tmp_path, text, ratio=60), ARM)


def test_a_duty_and_a_speed_in_rpm(tmp_path):
    rows = [(1000 * each.time, each.volts / 12, each.speed * 60 / math.tau) for each in samples_of(FLYWHEEL)]
    check_gains(fit_text(tmp_path, simulated.csv_table(rows, "Time (ms),Shooter Applied Output,Shooter RPM")), FLYWHEEL)


def test_one_spin_up_is_too_little_data(tmp_path):
    result = fit(tmp_path, sysid_channels(FLYWHEEL, simulated.run_tests(FLYWHEEL)[2], "flywheel"))
    assert "too little data" in result.warnings[0]
    assert result.outputs["ka"] is None


def test_a_drive_on_blocks_is_said(tmp_path):
    on_blocks = DRIVE._replace(ka=0.02)
    assert subjects_of(fit(tmp_path, sysid_channels(on_blocks, samples_of(on_blocks), "drive"))) == {"ka"}


def test_a_position_that_does_not_follow_the_volts_is_not_fitted(tmp_path):
    samples = [each._replace(position=math.sin(7 * each.time), speed=0) for each in samples_of(DRIVE)]
    assert "nothing to fit" in fit(tmp_path, sysid_channels(DRIVE, samples, "drive")).warnings[0]


def as_a_list(samples, heading):
    names = ("Elevator/Volts", "Elevator/PositionMeters")
    rows = [f'{each.time:.6f},"{name}",{each[place]:.6f}' for place, name in enumerate(names, 1) for each in samples]
    return "\n".join([heading, *rows])


TABLE = simulated.csv_table(samples_of(ELEVATOR))


@pytest.mark.parametrize(
    "content",
    [
        gzip.compress(TABLE.encode()),
        TABLE.replace("\n", "\r\n").encode("utf-16"),
        "sep=;\n" + TABLE.replace(",", ";").replace(".", ","),
        TABLE.replace("Volts", "Volts ±").encode("cp1252"),
        as_a_list(samples_of(ELEVATOR), "Timestamp,Key,Value\n" + r'0,Camera,"{\"id\":7}"'),
        as_a_list(samples_of(ELEVATOR), "Timestamp,Key,Value"),
        as_a_list(samples_of(ELEVATOR), '"Timestamp","Name","Value"'),
    ],
    ids=["gzip", "utf-16", "decimal-commas", "windows-1252", "quotes-in-text", "advantagescope", "datalogtool"],
)
def test_a_csv_is_read_however_it_was_saved(tmp_path, content):
    assert fit_text(tmp_path, content).outputs == approx(fit_text(tmp_path, TABLE).outputs)


@pytest.mark.parametrize("cell", ["(1.5)", "1.5-", "1,234.5", "1.5 V", "1#5"])
@pytest.mark.parametrize("column", [0, 1])
def test_a_cell_that_is_no_plain_number_is_named_by_its_line(tmp_path, cell, column):
    rows = [line.split(",") for line in TABLE.splitlines()]
    rows[99][column] = cell
    result = fit_text(tmp_path, "\n".join(map(";".join, rows)))
    assert result.warnings[0].startswith(f"Line 100: “{cell}”")
    assert result.outputs["kv"] == approx(ELEVATOR.kv, rel=0.02)


def with_lines(changed, end="\n"):
    return end.join(changed.get(number, line) for number, line in enumerate(TABLE.splitlines(), 1))


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("opening", ['oops,"x', '7.98,"4.788,220', '"7.98,4,2', '7.98,4,2,0,0,"note'])
def test_a_quotation_mark_that_swallows_lines_is_named_with_their_count(tmp_path, opening, end):
    [warning, *_] = fit_text(tmp_path, with_lines({20: "0.4,1#5,0", 201: opening, 250: '9,4,2"'}, end)).warnings
    assert warning.startswith("Line 201: a quotation mark")
    assert " 50 lines" in warning and "Line 20:" in warning


def test_a_quotation_mark_that_is_never_closed_is_named(tmp_path):
    line = len(TABLE.splitlines()) - 9
    [warning] = fit_text(tmp_path, with_lines({line: 'oops,"x'})).warnings
    assert warning.startswith(f"Line {line}: a quotation mark") and " 10 lines" in warning


def test_a_message_of_several_lines_is_no_damage(tmp_path):
    heading = 'Timestamp,Name,Value\n0,"console","Loop overrun, again\n42\nin periodic(), 0.03 s"'
    assert fit_text(tmp_path, as_a_list(samples_of(ELEVATOR), heading)).warnings == []


@pytest.mark.parametrize("line", ["oops,x,y", ",4.7,2"])
def test_a_line_with_no_time_is_named(tmp_path, line):
    result = fit_text(tmp_path, with_lines({100: TABLE.splitlines()[0], 201: line}))
    [warning] = result.warnings
    assert warning.startswith("Line 201:")
    assert result.outputs["kv"] == approx(ELEVATOR.kv, rel=0.02)


@pytest.mark.parametrize(("decimal_mark", "cell"), [(".", "1,234"), (",", "-1.234")])
def test_a_mark_for_thousands_is_not_taken_for_the_decimal_mark(tmp_path, decimal_mark, cell):
    rows = [line.replace(",", ";").replace(".", decimal_mark).split(";") for line in TABLE.splitlines()]
    rows[399][1] = cell
    assert fit_text(tmp_path, "\n".join(map(";".join, rows))).warnings[0].startswith(f"Line 400: “{cell}”")


def test_a_csv_gives_the_lines_before_its_damage(tmp_path):
    result = fit_text(tmp_path, TABLE + "\0" * 200_000)
    assert result.warnings[0].startswith(f"Line {len(TABLE.splitlines()) + 1}:")
    assert result.outputs["kv"] == approx(ELEVATOR.kv, rel=0.02)


def test_the_gains_reach_a_design_and_only_numbers_are_kept(tmp_path):
    (tmp_path / "lift.csv").write_text(TABLE)
    calculator = calculators.load("log-fit")
    inputs, answer = answer_given(calculator, {"log": tmp_path / "lift.csv"})
    assert "Elevator/" not in answer.settled["fitted"] and "lift" not in answer.settled["fitted"]
    inputs, answer = answer_given(calculator, answer.settled)
    [fields] = filter(None, (calculator.carried(handoff, inputs, answer) for handoff in calculator.handoffs))
    assert calculate("elevator", **fields).warnings == []  # The example design is not the team's.
    rows = calculate("elevator", **fields, ratio=9).tables["comparison"]
    compared = {row["figure"]: row["measured"] for row in rows}
    assert compared == approx({"kS": 0.25, "kV": 5.1, "kA": 0.2, "kG": 0.4}, rel=0.1)


def test_the_command_fits_a_log_and_a_saved_file_cannot_name_one(tmp_path, capsys):
    (tmp_path / "lift.csv").write_text(TABLE)
    assert main(["log-fit", f"log={tmp_path / 'lift.csv'}", "kind=elevator", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["outputs"]["kv"] == approx(5.1, rel=0.02)
    design = {"name": "A", "calculator": "log-fit", "inputs": {"log": str(tmp_path / "lift.csv")}}
    (tmp_path / "saved.json").write_text(json.dumps({"format": "pitcalc", "version": 1, "designs": [design]}))
    assert main([str(tmp_path / "saved.json"), "--design", "A", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["outputs"] == {}


def in_a_match(machine, stow):
    """A position loop that goes between setpoints, with hard stops at 0 and 1.25."""
    position = speed = 0.0
    rows = []
    for step in range(40_000):
        if step % 20 == 0:
            goal = [1.2, stow, 0.6, 1.1, 0.3, stow, 0.9][step // 3000 % 7]
            volts = 0.35 + min(max(30 * (goal - position), -8), 8)
            rows.append((step / 1000, volts, position))
        push = volts - machine.kg
        if speed or abs(push) > machine.ks:
            change = 0.001 * (push - math.copysign(machine.ks, speed or push) - machine.kv * speed) / machine.ka
            speed = 0.0 if speed * (speed + change) < 0 else speed + change
        position += 0.001 * speed
        if not 0 <= position <= 1.25:
            position, speed = min(max(position, 0), 1.25), 0.0
    return rows


def test_pressing_on_a_hard_stop_does_not_spoil_a_fit(tmp_path):
    text = simulated.csv_table(in_a_match(ELEVATOR, stow=-0.03), "Time,Lift/Volts,Lift/HeightMeters")
    check_gains(fit_text(tmp_path, text), ELEVATOR)


def test_a_phoenix_log_is_fitted_to_its_volts_or_to_its_duty_times_its_supply(tmp_path):
    rows = [(each.time, each.volts / 10, each.volts, 10, each.position / math.tau) for each in samples_of(FLYWHEEL)]
    for volts in ("MotorVoltage", "Other"):
        names = [f"Phoenix6/TalonFX-5/{name}" for name in ("DutyCycle", volts, "SupplyVoltage", "Position")]
        check_gains(
            fit_text(tmp_path, simulated.csv_table(rows, ",".join(["Time", *names])), kind="flywheel"), FLYWHEEL
        )


def test_volts_that_come_four_times_a_second_are_not_fitted(tmp_path):
    samples = samples_of(DRIVE)
    rows = [(each.time, samples[n - n % 12].volts, each.position) for n, each in enumerate(samples)]
    assert "4 times a second" in fit_text(tmp_path, simulated.csv_table(rows, "Time,Drive V volts,Drive m")).warnings[0]


def test_an_ftc_log_in_ticks_and_power_reaches_a_design(tmp_path):
    rows = [(each.time, each.volts / 12, each.position * 28 / math.tau) for each in samples_of(FLYWHEEL)]
    (tmp_path / "a.csv").write_text(simulated.csv_table(rows, "time,shooterPower,shooterTicks"))
    calculator = calculators.load("log-fit")
    inputs, answer = answer_given(calculator, {"log": tmp_path / "a.csv"})
    [fields] = filter(None, (calculator.carried(handoff, inputs, answer) for handoff in calculator.handoffs))
    assert fields["measured_units"] == "ticks"
    assert float(fields["measured_kv"]) == approx(FLYWHEEL.kv * math.tau / 28, rel=0.02)
