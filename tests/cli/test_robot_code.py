"""A robot's file of constants and its wiring, against sums by hand."""

import json
import math
import re

import pytest
from pytest import approx

import pycore
from pycore._files.saved import Collection
from tests.cli.test_laid_out import LAYOUT
from tests.cli.test_linked_designs import box, design

INCH = 0.0254
LIFT = {"ratio": "5.1", "motors": "2", "spool_diameter": "2in", "controller": "phoenix6"}


def exported(name, *designs):
    return pycore.SavedWork(Collection.from_entries(json.loads(json.dumps(designs)), [])).review("Bot").export(name)


def classes(*designs):
    found = {}
    exec(exported("constants.py", *designs).encode(), found)
    return {name: value for name, value in found.items() if isinstance(value, type)}


def test_the_gains_and_conversions_are_for_the_real_tooth_counts():
    designs = design("Lift", "elevator", LIFT), box()
    assert "kRatio = (60.0 / 12);" in exported("constants.java", *designs)
    lift = classes(*designs)["Lift"]
    assert lift.kMetersPerMotorRotation == approx(math.pi * 2 * INCH / 5)
    rows = pycore.calculate("elevator", **LIFT | {"ratio": "5", "gains": "yes"}).to_dict()["tables"]["gains"]
    assert [getattr(lift, row["gain"]) for row in rows] == approx([row["value"] for row in rows], rel=1e-4)


def test_setpoints_are_in_the_unit_of_the_gains_and_an_arm_counts_from_level():
    layout = LAYOUT | {"parts.2.angle": "90deg", "poses.2.positions": "Lift=50in, Wrist=120deg"}
    wrist = design("Wrist", "arm", {"controller": "phoenix6"})
    found = classes(design("Layout", "layout", layout), design("Lift", "elevator", LIFT), wrist)
    assert found["Lift"].kPoseScore == approx(50 / (math.pi * 2))
    assert (found["Wrist"].kPoseStow, found["Wrist"].kPoseScore) == approx((90 / 360, 210 / 360))


def test_a_wrist_on_an_arm_has_its_setpoints_apart_from_its_angles_for_gravity():
    layout = LAYOUT | {"parts.1.joint": "pivot", "poses.2.positions": "Lift=40deg, Wrist=60deg"}
    wrist = classes(design("Layout", "layout", layout), design("Wrist", "arm", {}))["Wrist"]
    assert (wrist.kPoseScore, wrist.kGravityAngleScore) == approx((math.radians(60), math.radians(100)))


def test_an_ftc_slide_counts_ticks():
    inputs = {"motor": "gobilda-312", "ratio": "1", "mass": "2lb", "spool_diameter": "40mm", "travel": "0.5m"}
    slide = classes(design("Slide", "elevator", inputs))["Slide"]
    assert slide.kMaxPosition == approx(0.5 / (math.pi * 0.04) * 537.69)
    assert not hasattr(slide, "kStatorLimit")


NAMES = ["2nd", "🤖", "手臂", "arm", "Arm", "Arm", "None", "E O F", "*/ \\u000a x\\", "a\nb??/", "coding: none"]
HOSTILE = [design(name, "intake", {"ratio": str(place + 1)}, id=str(place)) for place, name in enumerate(NAMES)]


def test_any_name_becomes_its_own_identifier():
    found = classes(*HOSTILE, design("Broken", "arm", {"ratio": "many"}))
    assert sorted(getattr(each, "kRatio", 0) for each in found.values()) == list(range(len(NAMES) + 1))
    assert all(re.fullmatch(r"[A-Z]\w*[a-z]\w*", name, re.ASCII) for name in found)


@pytest.mark.parametrize("name", ["constants.java", "constants.cpp", "constants.py", "wiring.csv"])
def test_the_same_robot_gives_the_same_text(name):
    text = exported(name, *HOSTILE)
    assert text == exported(name, *HOSTILE) == exported(name, *reversed(HOSTILE))
    assert name == "wiring.csv" or not re.search(r"\\|\*/|\?\?/", text)


def test_the_wiring_counts_copies_and_steering_motors():
    lift = design("Lift", "elevator", LIFT | {"stator_limit": "70A", "supply_limit": "35A"}, count=2)
    lines = exported("wiring.csv", lift, box(), design("Drive", "drivetrain", {"module": "sds-mk4i"})).splitlines()
    assert lines[2].startswith("Drive steering,Kraken X60,4,")
    assert lines[3:] == ["Lift,Kraken X60,4,Talon FX,40,70,35,"]


def test_phoenix_takes_the_python_files_numbers():
    configs = pytest.importorskip("phoenix6.configs")
    lift = classes(design("Lift", "elevator", LIFT), box())["Lift"]
    config = configs.TalonFXConfiguration()
    config.slot0.with_k_p(lift.kP).with_k_d(lift.kD).with_k_v(lift.kV).with_k_g(lift.kG)
    config.feedback.with_sensor_to_mechanism_ratio(lift.kRatio)
    assert config.serialize()
    assert (config.slot0.k_p, config.feedback.sensor_to_mechanism_ratio) == (lift.kP, 5)
