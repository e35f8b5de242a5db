"""One log of two mechanisms against a robot's designs. The gains come from the motor's closed forms."""

import math
from pathlib import Path

import pytest
from pytest import approx

from pycore._cli.main import main
from pycore._declare.running import finish
from pycore._errors import UnreadableError
from pycore._files.saved import Collection, SavedDesign
from pycore._logs.log_file import LogFile
from pycore._logs.pairing import kind_named
from pycore._robot.log_check.mechanisms import Fitter
from pycore._robot.log_check.names import likely_design
from pycore._robot.log_check.whole import check_with_log, fields_to_store
from pycore._robot.members import SavedRobot
from tests.logs import simulated
from tests.logs.simulated import ARM, Machine, samples_of

MOTOR_KV = 12 / (6000 * math.tau / 60)  # Volts for each rad/s of a Kraken X60, within a few percent.
RADIUS = 0.0254
# The lift is built at 8:1, and its design says 5:1.
LIFT = Machine("elevator", "Meter", 0.1, MOTOR_KV * 8 / RADIUS, 0.03, 0.2, step_volts=4, step_time=1, ramp_time=3)
SHOOTER = Machine("flywheel", "Radian", 0.1, MOTOR_KV, 0.008)
DESIGNS = [
    {"id": "lift", "name": "Lift", "calculator": "elevator", "inputs": {"ratio": "5", "spool_diameter": "2in"}},
    {"id": "shooter", "name": "Shooter", "calculator": "flywheel", "inputs": {"ratio": "1"}},
]


def log_of(path, **machines):
    channels = [
        each
        for name, machine in machines.items()
        for each in simulated.sysid_channels(machine, samples_of(machine), name)
    ]
    return simulated.write_wpilog(path, channels)


def robot_with(designs):
    return SavedRobot(Collection.from_entries([each | {"robot": "Bot"} for each in designs], []), "imperial")


def check(fitter, designs=DESIGNS, chosen=None):
    return finish(check_with_log(fitter, robot_with(designs), chosen or {}))


@pytest.fixture(scope="module")
def fitter(tmp_path_factory):
    return Fitter(LogFile(log_of(tmp_path_factory.mktemp("logs") / "a.wpilog", elevator=LIFT, shooter=SHOOTER)))


def test_each_mechanism_is_measured_and_a_wrong_ratio_is_named(fitter):
    found = check(fitter)
    rows = {row.design.name: row for row in found.rows}
    agrees = {name: next(each.agrees for each in row.figures if each.label == "kV") for name, row in rows.items()}
    assert agrees == {"Lift": False, "Shooter": True}
    assert "ratio" in rows["Lift"].verdict.partition(".")[0]
    assert float(found.measurements["lift"]["measured_kv"]) == approx(LIFT.kv, rel=0.02)
    assert float(found.measurements["shooter"]["measured_kv"]) == approx(SHOOTER.kv, rel=0.02)
    assert all(name.startswith("measured_") for fields in found.measurements.values() for name in fields)
    assert not found.power.figures


def test_an_earlier_measurement_is_not_in_the_row_and_keeps_its_own_design(fitter):
    earlier = {"measured_speed": "2 m/s", "measured_with": "ratio=3"}
    designs = [DESIGNS[0] | {"inputs": DESIGNS[0]["inputs"] | earlier}]
    found = check(fitter, designs)
    assert "Top speed" not in [each.label for row in found.rows for each in row.figures]
    assert "ratio=3" in fields_to_store(found, robot_with(designs))["lift"]["measured_record"]


def test_a_chosen_pairing_counts_unless_its_design_is_gone(fitter):
    found = check(fitter, chosen={"voltage-motor-shooter": "", "voltage-motor-elevator": "deleted"})
    assert found.measurements.keys() == {"lift"}


def test_a_pairing_of_the_wrong_kind_stores_nothing_and_says_why(fitter):
    found = check(fitter, chosen={"voltage-motor-elevator": "shooter", "voltage-motor-shooter": ""})
    assert not found.measurements
    assert "the unit is a length" in next(row.verdict for row in found.rows if row.design)


def test_an_arm_with_its_sensor_on_the_motor_is_fitted_with_the_designs_ratio(tmp_path):
    at_the_motor = [each._replace(position=100 * each.position, speed=100 * each.speed) for each in samples_of(ARM)]
    path = simulated.write_wpilog(tmp_path / "a.wpilog", simulated.sysid_channels(ARM, at_the_motor, "arm"))
    arm = {"id": "arm", "name": "Arm", "calculator": "arm", "inputs": {"ratio": "100"}}
    (row,) = check(Fitter(LogFile(path)), [arm]).rows
    assert float(row.measurements["measured_kv"]) == approx(ARM.kv, rel=0.03)
    assert any("cannot show a wrong ratio" in text for text in row.remarks)


@pytest.mark.parametrize(
    ("channel", "expected"),
    [
        ("/Elevator/AppliedVolts", "Lift"),
        ("/Drive/Module0/DriveAppliedVolts", "MK4i"),
        ("/Drive/Module0/TurnAppliedVolts", None),
        ("/Shooter/LeftVolts", "Shooter"),
        ("/Shooter/FeederVolts", None),
        ("/Shooter/PivotVolts", None),
        ("/Intake/PivotVolts", "Intake pivot"),
        ("/Climber/Volts", None),
        ("/Arm/Volts", None),
    ],
)
def test_a_channel_is_paired_only_with_one_likely_design(channel, expected):
    kinds = {"Lift": "elevator", "MK4i": "drivetrain", "Shooter": "flywheel"}
    kinds |= dict.fromkeys(["Intake pivot", "Arm 1", "Arm 2"], "arm")
    designs = [SavedDesign(name, "Bot", calculator, {}) for name, calculator in kinds.items()]
    found = likely_design(channel, kind_named(channel), designs)
    assert (found and found.name) == expected


def test_a_logs_power_stands_beside_the_robots_match(tmp_path):
    (path := tmp_path / "a.dslog").write_bytes(simulated.dslog(simulated.match_of()))
    figures = {each.label: each for each in check(Fitter(LogFile(path))).power.figures}
    assert float(figures["Lowest voltage"].measured.split()[0]) == approx(12.4 - 0.021 * 220, abs=0.02)
    assert float(figures["Peak current"].measured.split()[0]) == approx(220)
    assert all(each.predicted[0].isdigit() for each in figures.values())


def test_a_log_with_nothing_to_check_is_refused(tmp_path):
    (path := tmp_path / "a.csv").write_text("Time (s),Camera\n0,1\n0.02,2\n0.04,3\n")
    with pytest.raises(UnreadableError, match="no mechanism was found"):
        check(Fitter(LogFile(path)))


def test_the_command_prints_the_rows(fitter, capsys):
    saved = Path(__file__).parents[2] / "docs/worked-robot.json"
    main([str(saved), "--robot", "Comp", f"log={fitter.file.path}"])
    assert "== Elevator: voltage-motor-elevator ==" in capsys.readouterr().out


def test_a_difference_is_not_stored_in_a_design_that_is_calibrated(tmp_path):
    fitter = Fitter(LogFile(log_of(tmp_path / "test.wpilog", lift=LIFT, shooter=SHOOTER)))
    calibrated = [each | {"inputs": each["inputs"] | {"calibrate": "yes"}} for each in DESIGNS]
    assert "lift" in check(fitter).measurements
    assert "lift" not in check(fitter, calibrated).measurements
