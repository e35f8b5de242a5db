"""The exported code, run against the vendors' own packages and simulators. A test is skipped without its own."""

import json
import math
import re
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import MagicMock

import pytest
from pytest import approx

from pycore import calculate, calculators
from pycore._declare.running import answer_given
from tests.helpers import INCH, LB, G

pytestmark = pytest.mark.slow

MK4I = {"module": "sds-mk4i", "ratio": "L2"}
CHASSIS = {"wheelbase": 0.6, "track_width": 0.5, "cg_height": 0.2}


def exported(calculator, **design):
    code = {}
    exec(calculate(calculator, gains=True, **design).export("gains.py"), code)
    return code


def configured(code, config):
    """Fill in a Phoenix configuration. Python takes a misspelled setting as a new attribute, so none may be new."""
    before = {name: set(vars(group)) for name, group in vars(config).items() if hasattr(group, "__dict__")}
    code["configure"](config)
    assert {name: set(vars(vars(config)[name])) for name in before} == before
    return config


@pytest.mark.parametrize("calculator", ["elevator", "arm", "flywheel", "drivetrain"])
@pytest.mark.parametrize("controller", ["phoenix6", "wpilib"])
def test_a_talon_fx_is_set_to_what_was_simulated(calculator, controller):
    configs = pytest.importorskip("phoenix6.configs")
    code = exported(calculator, controller=controller, stator_limit=120, supply_limit=70, ramp="48 V/s")
    config = configured(code, configs.TalonFXConfiguration())
    limits = config.current_limits
    assert (limits.stator_current_limit, limits.supply_current_limit, limits.supply_current_lower_time) == (120, 70, 0)
    if controller == "phoenix6":
        assert (config.slot0.k_p, config.closed_loop_ramps.voltage_closed_loop_ramp_period) == (code["kP"], 0.25)
    else:
        assert config.open_loop_ramps.voltage_open_loop_ramp_period == 0.25


def test_a_drop_of_the_supply_limit_is_in_the_code():
    configs = pytest.importorskip("phoenix6.configs")
    code = exported("flywheel", controller="phoenix6", supply_limit=70, lower_supply_limit=35, supply_drop_time=0.5)
    limits = configured(code, configs.TalonFXConfiguration()).current_limits
    assert (limits.supply_current_lower_limit, limits.supply_current_lower_time) == (35, 0.5)


@pytest.mark.parametrize(
    ("motor", "wiring"), [("minion", "MINION_JST"), ("neo-550", "NEO550_JST"), ("cim", "BRUSHED_DC")]
)
def test_a_talon_fxs_is_told_its_motor(motor, wiring):
    configs = pytest.importorskip("phoenix6.configs")
    code = exported("arm", motor=motor, motor_controller="talon-fxs", controller="phoenix6")
    config = configured(code, configs.TalonFXSConfiguration())
    assert (config.commutation.motor_arrangement.name, config.external_feedback.sensor_to_mechanism_ratio) == (
        wiring,
        60,
    )


@pytest.mark.parametrize("control", ["voltage", "current"])
def test_ctres_simulated_swerve_reaches_its_commanded_speed(control):
    if not find_spec("phoenix6"):
        pytest.skip("Phoenix 6 is not installed.")
    code = calculate("drivetrain", **MK4I, gains=True, controller="phoenix6", control=control).export("gains.py")
    rolling_amps = 0.02 * 140 * LB * G * 2 * INCH / (0.9 * 6.75 * 4 * 7.16 / 374.4)
    friction = 0.15 + rolling_amps * 12 / 374.4  # CTRE's simulator has no rolling resistance, so it goes in here.
    script = Path(__file__).with_name("swerve_sim.py")
    with TemporaryDirectory() as folder:  # The simulator saves its devices there.
        command = [sys.executable, script, "3"]
        run = subprocess.run(
            command, input=f"{code}FRICTION = {friction}", cwd=folder, capture_output=True, encoding="utf-8"
        )
    assert float(re.search(r"speed (\S+)", run.stdout + run.stderr)[1]) == approx(3, rel=0.05)


@pytest.mark.parametrize(("controller", "limit"), [("phoenix6", 80), ("phoenix6", 50), ("wpilib", 80)])
def test_pathplanner_gets_the_stator_limit_that_a_swerves_code_sets(controller, limit):
    design = MK4I | {"controller": controller, "stator_limit": limit}
    exported("drivetrain", **design)["configure"](config := MagicMock())
    settings = json.loads(calculate("drivetrain", **design, **CHASSIS, gains=True).export("pathplanner.json"))
    slip_current = 140 * LB * G * 1.1 * 2 * INCH / (0.9 * 6.75 * 4 * 7.16 / 374.4)
    wanted = min(limit, slip_current) if controller == "phoenix6" else limit
    assert settings["driveCurrentLimit"] == config.current_limits.stator_current_limit == approx(wanted, rel=1e-3)


def test_the_menu_of_units_starts_at_those_of_ctres_swerve():
    for design, units in ((MK4I, "motor_rotation"), ({}, "output_rotation")):
        inputs, _ = answer_given(calculators.load("drivetrain"), design | {"gains": True, "controller": "phoenix6"})
        assert inputs.gain_units == units
    assert "counts motor rotations" in notes("drivetrain", **MK4I, controller="phoenix6", gain_units="si")


@pytest.mark.parametrize("controller", ["phoenix6", "wpilib"])
def test_cpp_names_no_type_of_unit_because_2027_renames_them(controller):
    assert "units::" not in calculate("drivetrain", **MK4I, gains=True, controller=controller).export("gains.cpp")


@pytest.mark.parametrize(
    ("calculator", "design", "is_said"),
    [
        ("flywheel", {}, True),
        ("flywheel", {"wpilib": 2026}, False),
        ("flywheel", {"sensor_delay": 0.03}, False),
        ("arm", {}, False),
    ],
)
def test_revlib_2027_says_where_it_assumes_the_delay_of_2026(calculator, design, is_said):
    assert ("a NEO in 2026" in notes(calculator, motor="neo", controller="revlib", **design)) == is_said


@pytest.mark.parametrize(("edition", "name"), [(2026, "kVelocity"), (2027, "VELOCITY")])
def test_revlibs_python_names_its_control_type_as_its_edition_does(edition, name):
    result = calculate("flywheel", motor="neo", gains=True, controller="revlib", wpilib=edition)
    assert f"control type {name}." in result.export("gains.py")


def spark_config(code):
    """Return the parameters that REVLib would send, one on each line."""
    rev = pytest.importorskip("rev")
    config = rev.SparkMaxConfig()
    code["configure"](config)
    return config.flatten()


@pytest.mark.parametrize("calculator", ["elevator", "arm", "flywheel", "drivetrain"])
@pytest.mark.parametrize("controller", ["revlib", "wpilib"])
def test_revlib_2026_takes_the_code(calculator, controller):
    code = exported(calculator, motor="neo", controller=controller, wpilib=2026, stator_limit=47, ramp="48 V/s")
    by_hand = pytest.importorskip("rev").SparkMaxConfig().smartCurrentLimit(47)
    if controller == "revlib":
        by_hand.closedLoopRampRate(0.25).closedLoop.P(code["kP"]).feedForward.kV(code["kV"])
    else:
        by_hand.openLoopRampRate(0.25)
    assert set(by_hand.flatten().split()) <= set(spark_config(code).split())


def test_revs_swerve_gains_are_those_of_its_own_project():
    code = exported("drivetrain", motor="neo", module="rev-maxswerve", ratio=4.714, controller="revlib", wpilib=2026)
    free_speed = 5906 / 60 * math.pi * 3 * INCH / 4.714
    assert code["kV"] == approx(12 / free_speed, rel=1e-4)
    calls = MagicMock()
    code["configure"](calls)
    meters = calls.encoder.positionConversionFactor.call_args.args[0]
    assert meters == approx(math.pi * 3 * INCH / 4.714)
    assert calls.encoder.velocityConversionFactor.call_args.args[0] == approx(meters / 60)


def test_wpilibs_feedforward_gets_the_loop_period():
    pytest.importorskip("wpimath.controller")
    for calculator in ("elevator", "arm", "flywheel"):
        feedforward, feedback = exported(calculator, wpilib=2026, loop_period="5 ms")["make_controllers"]()
        assert feedback.getPeriod() == 0.005
        if calculator == "flywheel":  # A step of 1 in one period takes about kA/dt.
            assert feedforward.calculate(0, 1) == approx(feedforward.getKa() / 0.005, rel=0.03)
    assert "kV, kA, 0.005)" in calculate("arm", gains=True, loop_period="5 ms").export("gains.java")


@pytest.mark.parametrize("design", [MK4I, {"motor": "cim", "ratio": 8.45}, MK4I | {"motor": "kraken-x44"}], ids=str)
def test_pathplanner_reads_the_settings(design, tmp_path, monkeypatch):
    config = pytest.importorskip("pathplannerlib.config")
    result = calculate("drivetrain", **design, **CHASSIS, robot_inertia=6, distance=18)
    (tmp_path / "pathplanner").mkdir()
    (tmp_path / "pathplanner" / "settings.json").write_text(result.export("pathplanner.json"))
    monkeypatch.setattr(config, "getDeployDirectory", lambda: str(tmp_path))
    robot = config.RobotConfig.fromGUISettings()
    assert (robot.massKG, robot.MOI, robot.moduleConfig.wheelRadiusMeters) == approx((140 * LB, 6, 2 * INCH), rel=1e-4)
    places = [complex(place.x, place.y) for place in robot.moduleLocations]
    if "module" in design:
        assert places == approx([0.3 + 0.25j, 0.3 - 0.25j, -0.3 + 0.25j, -0.3 - 0.25j])
    else:
        assert places == approx([0.25j, -0.25j])
    assert json.loads(result.export("pathplanner.json"))["maxDriveSpeed"] == approx(
        result.outputs["top_speed"], rel=0.02
    )


# Stand-ins for the interfaces of the FTC SDK.
FTC_SDK = """
interface VoltageSensor { double getVoltage(); }
interface DcMotor { enum RunMode { RUN_WITHOUT_ENCODER, RUN_USING_ENCODER } }
class DcMotorEx implements DcMotor {
  double position, speed, power;
  void setMode(RunMode mode) { System.out.println(mode); }
  void setVelocityPIDFCoefficients(double p, double i, double d, double f) {
    System.out.println(p + " " + i + " " + d + " " + f);
  }
  int getCurrentPosition() { return (int) position; }
  double getVelocity() { return speed; }
  void setPower(double wanted) { power = wanted; }
}
"""
# A motor that lifts a load as the calculator's own gains say.
FTC_LIFT = """
public class Robot {
  %s
  public static void main(String[] arguments) {
    DcMotorEx motor = new DcMotorEx();
    for (int step = 0; step < 30000; step++) {
      if (step %% 200 == 0) drive(motor, () -> 13.0, 1000, 0, 0);
      motor.speed += 1e-4 * (13 * motor.power - %r - %r * motor.speed) / %r;
      motor.position += 1e-4 * motor.speed;
    }
    System.out.println(motor.position);
  }
}
"""


FTC_HUB = "public class Robot { %s public static void main(String[] arguments) { useHubLoop(new DcMotorEx()); } }"
needs_java = pytest.mark.skipif(not shutil.which("javac"), reason="Java is not installed.")


def printed_by_ftc_robot(robot, folder):
    (folder / "Robot.java").write_text(FTC_SDK + robot, "utf-8")
    subprocess.run(["javac", "-encoding", "utf-8", "Robot.java"], cwd=folder, check=True)
    return subprocess.run(["java", "Robot"], cwd=folder, capture_output=True, text=True, check=True).stdout


@needs_java
def test_the_ftc_java_compiles_and_holds_a_slide_at_its_target(tmp_path):
    result = calculate("elevator", motor="gobilda-312", gains=True, spool_diameter=0.04)
    meters_a_tick = math.pi * 0.04 / 537.7
    plant = result.outputs["kg"], result.outputs["kv"] * meters_a_tick, result.outputs["ka"] * meters_a_tick
    position = printed_by_ftc_robot(FTC_LIFT % (result.export("gains.java"), *plant), tmp_path)
    assert float(position) == approx(1000, abs=2)


@needs_java
@pytest.mark.parametrize(("calculator", "design"), [("drivetrain", {}), ("flywheel", {"ratio": 2, "gain_units": "si"})])
def test_the_ftc_hubs_own_loop_gets_firsts_gains(calculator, design, tmp_path):
    code = calculate(calculator, motor="gobilda-435", gains=True, **design).export("gains.java")
    mode, *pidf = printed_by_ftc_robot(FTC_HUB % code, tmp_path).split()
    f = 32767 / (435 / 60 * 384.54)  # The encoder is on the motor, so no ratio after it counts.
    assert mode == "RUN_USING_ENCODER"
    assert [float(gain) for gain in pidf] == approx([f / 10, f / 100, 0, f], rel=1e-4)


def test_an_ftc_drivetrains_ks_overcomes_its_rolling_resistance():
    design = {"motor": "gobilda-435", "mass": 16, "wheel_diameter": 0.1, "rolling_resistance": 0.02, "efficiency": 0.9}
    code = calculate("drivetrain", **design, gains=True).export("gains.java")
    stall_force = 0.9 * 4 * 1.8338 / 0.05
    assert float(re.search(r"kS = (\S+);", code)[1]) == approx(0.02 * 16 * G / stall_force, rel=1e-3)


def notes(calculator, **design):
    return " ".join(calculate(calculator, gains=True, **design).notes)


def test_an_ftc_flywheel_says_why_its_ks_is_zero():
    assert "kS is 0" in notes("flywheel", motor="gobilda-435")
    assert "kS is 0" not in notes("flywheel", motor="gobilda-435", measured_ks=0.8, calibrate=True)
