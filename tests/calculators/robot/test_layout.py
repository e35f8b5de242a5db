"""The layout, against closed forms."""

import math
from itertools import pairwise

import pytest
from matplotlib.text import Text
from pytest import approx

from pycore import InputError, calculate
from pycore._figures.drawing_layout import lay_out_drawing
from pycore._figures.sheet import FONT_SIZE
from pycore.calculators.robot.layout.starts import STARTS

IN, LB, G = 0.0254, 0.45359237, 9.80665
LIFT = {"name": "Elevator", "joint": "slide", "x": "4in", "z": "8in", "angle": "90deg", "mass": "12lb"}
ARM = {"name": "Arm", "joint": "pivot", "on": "Elevator", "mass": "8lb", "center": "10in", "length": "24in"}
BASE = {"base_mass": "100lb", "base_height": "6in", "wheelbase": "24in", "track_width": "24in", "season": "custom"}


def layout(parts=(LIFT, ARM), poses=("Elevator=50in, Arm=30deg",), **fields):
    rows = [pose if isinstance(pose, dict) else {"name": f"P{n}", "positions": pose} for n, pose in enumerate(poses, 1)]
    return calculate("layout", **(BASE | fields), parts=list(parts), poses=rows)


def joints(result):
    return {row["name"]: row for row in result.tables["joints"]}


def test_the_worked_example():
    result = layout()
    [pose], cos30 = result.tables["poses"], math.cos(math.pi / 6)
    x, height = (20 * 4 + 8 * 10 * cos30) / 120, (100 * 6 + 20 * 58 + 8 * 5) / 120
    assert (pose["cg_x"], pose["cg_height"]) == approx((x * IN, height * IN))
    assert (pose["tip_x"], pose["tip_z"]) == approx(((4 + 24 * cos30) * IN, 70 * IN))
    assert pose["tip_acceleration"] == approx(G * (12 - x) / height) == approx(7.03, abs=0.005)
    assert (result.outputs["mass"], joints(result)["Elevator"]["carried_mass"]) == approx((120 * LB, 20 * LB))
    assert joints(result)["Arm"]["holding_torque"] == approx(8 * LB * G * 10 * IN * cos30)


def test_a_narrow_robot_tips_sideways_and_a_reach_behind_counts_as_one_ahead():
    assert layout(track_width="10in").tables["poses"][0]["tip_acceleration"] == approx(G * 5 / 15)
    mirrored = layout([LIFT | {"x": "-4in"}, ARM], ["Elevator=50in, Arm=150deg"])
    assert mirrored.outputs["tip_acceleration"] == approx(layout().outputs["tip_acceleration"])


def test_a_pivot_turns_its_riders_and_is_sized_for_its_worst_pose():
    shoulder = {
        "name": "Shoulder",
        "joint": "pivot",
        "z": "30in",
        "mass": "6lb",
        "center": "10in",
        "inertia": "200lb*in^2",
    }
    elbow = {
        "name": "Elbow",
        "joint": "pivot",
        "on": "shoulder",
        "x": "20in",
        "mass": "4lb",
        "center": "5in",
        "length": "15in",
    }
    result = layout([elbow | {"piece": "2lb"}, shoulder], ["Shoulder=90deg, Elbow=90deg", "Shoulder=60deg"])
    folded, straight = result.tables["poses"]
    assert (folded["tip_x"], folded["tip_z"]) == approx((-15 * IN, 50 * IN))
    assert straight["tip_z"] == approx((30 + 35 * math.sin(math.pi / 3)) * IN)
    carried = joints(result)["Shoulder"]
    assert carried["center_of_mass"] == approx((6 * 10 + 4 * 25 + 2 * 35) / 12 * IN)
    assert carried["inertia"] == approx((200 + 6 * 10**2 + 4 * 25**2 + 2 * 35**2) * LB * IN**2)
    assert (carried["carried_mass"], result.outputs["mass"]) == approx((12 * LB, 110 * LB))


def test_a_stage_moves_by_its_share_and_a_slide_does_not_turn_its_riders():
    stage = {"name": "Stage", "joint": "slide", "z": "6in", "mass": "10lb", "moves_with": "Elevator", "share": "50%"}
    claw = {"name": "Claw", "on": "Elevator", "x": "6in", "mass": "8lb"}
    [pose] = layout([LIFT, stage, claw], ["Elevator=40in"]).tables["poses"]
    assert (pose["cg_x"], pose["cg_height"]) == approx(((48 + 80) / 130 * IN, (600 + 20 * 48 + 10 * 26) / 130 * IN))


def test_the_weight_is_held_against_each_limit():
    result = layout(battery_mass="13lb", bumper_mass="17lb", weight_limit="95lb", bumper_weight_limit="105lb")
    assert (result.outputs["bare_mass"], result.outputs["weight_margin"]) == approx((90 * LB, -2 * LB))
    assert sum(row["mass"] for row in result.tables["weights"]) == approx(120 * LB)
    assert "2 lb over" in result.warnings[0] and result.outputs["overweight"] == approx(2 * LB)
    assert "120 lb − 13 lb − 17 lb = 90 lb" in result.notes[0]


@pytest.mark.parametrize(
    ("fields", "pose", "said"),
    [
        ({"max_height": "66in"}, "Elevator=50in, Arm=30deg", "4 in over the height"),
        ({"max_extension": "10in", "overhang": "3in"}, "Arm=0deg", "3 in past the limit"),
        ({"max_length": "40in", "overhang": "3in"}, "Arm=0deg", "3 in too long"),
        ({}, "Arm=-30deg", "4 in through the floor"),
        ({"overhang": "3in"}, {"name": "Stow", "positions": "Arm=0", "at_start": "yes"}, "13 in outside the frame"),
    ],
)
def test_a_pose_that_breaks_a_limit_says_by_how_much(fields, pose, said):
    result = layout(poses=[pose], **fields)
    assert said in result.tables["poses"][0]["problems"] and any(said in warning for warning in result.warnings)


def test_the_way_between_two_sound_poses_is_checked():
    """The arm passes level, where it reaches 4 + 24 − 15 = 13 in past the frame."""
    limits = {"max_extension": "10in", "overhang": "3in", "static_friction": 0.5}
    swing = layout(poses=["Elevator=30in, Arm=60deg", "Elevator=30in, Arm=-60deg"], **limits)
    assert [row["problems"] for row in swing.tables["poses"]] == ["", ""]
    assert "3 in past the limit" in swing.warnings[0]

    ordered = layout(poses=["Elevator=0in, Arm=-10deg", "Elevator=17in, Arm=-90deg"], static_friction=0.5)
    assert ordered.warnings == [] and "move Elevator first" in ordered.notes[0]


def test_a_point_is_reached_or_the_shortfall_is_given():
    """The bumper's face is 12 + 3 + 3.25 in from the middle."""
    sizes = {"parts": [LIFT | {"travel": "50in"}, ARM], "overhang": "3in"}
    near = layout(**sizes, reach_past="-2.25in", reach_height="40in")
    positions = next(note for note in near.notes if "reaches" in note).partition(" with ")[2].rstrip(".")
    [pose] = layout(poses=[positions]).tables["poses"]
    assert near.outputs["reach_miss"] == 0 and (pose["tip_x"], pose["tip_z"]) == approx((16 * IN, 40 * IN), abs=5e-4)
    far = layout(**sizes, reach_past="15.75in", reach_height="98in")
    assert far.outputs["reach_miss"] == approx((math.hypot(30, 40) - 24) * IN, abs=2e-4)


@pytest.mark.parametrize(
    ("parts", "pose", "field", "cause"),
    [
        ([LIFT | {"on": "Elevator"}], "", "parts.1.on", "rides on itself"),
        ([LIFT | {"on": "Arm"}, ARM], "", "parts.1.on", "Elevator rides on Arm, which rides on Elevator"),
        ([ARM], "", "parts.1.on", "no part named “Elevator”"),
        ([LIFT, LIFT], "", "parts.2.name", "own name"),
        ([LIFT], "Wrist=3deg", "poses.1.positions", "no part named “Wrist”"),
        ([LIFT], "Elevator=30deg", "poses.1.positions", "wrong kind of unit"),
        ([LIFT], "Elevator=500", "poses.1.positions", "its unit"),
        ([LIFT | {"moves_with": "Elevator"}], "", "parts.1.moves_with", "own position"),
    ],
)
def test_what_makes_no_sense_is_refused_at_its_field(parts, pose, field, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        layout(parts, [pose])
    assert refusal.value.field == field


def test_positions_are_read_as_people_type_them():
    assert layout(poses=[" elevator = 4' 2\" ; ARM=30,0°, "]).outputs == approx(layout().outputs)


def test_parts_that_are_given_do_not_get_the_examples_poses():
    assert [row["name"] for row in calculate("layout", parts=[LIFT]).tables["poses"]] == ["At rest"]


def test_a_robot_that_is_outside_its_wheels_falls_over():
    result = layout([{"name": "Boom", "x": "60in", "z": "10in", "mass": "40lb"}], [""])
    assert result.outputs["tip_acceleration"] == 0 and "falls over" in result.warnings[0]


@pytest.mark.parametrize("start", STARTS, ids=lambda start: start.title)
def test_each_robot_to_start_from_is_sound_and_its_joints_can_be_sized(start):
    result = calculate("layout", **start.fields)
    assert result.warnings == []
    for offer in result._answer.new_designs:
        assert calculate(offer.calculator, **offer.fields).outputs["move_time"], offer.name


def test_the_torque_to_hold_is_the_most_on_the_way_between_poses():
    arm = joints(layout(poses=["Elevator=30in, Arm=-28deg", "Elevator=50in, Arm=95deg"]))["Arm"]
    assert arm["holding_torque"] == approx(8 * LB * G * 10 * IN, rel=1e-3)
    assert arm["worst_pose"] == "Between P1 and P2"


def test_a_climber_carries_the_robot():
    arm = joints(layout([LIFT, ARM | {"lifts_robot": "yes"}]))["Arm"]
    assert (arm["carried_mass"], arm["holding_torque"]) == approx((120 * LB, 120 * LB * G * 24 * IN))


@pytest.mark.parametrize(("shortfall", "warns"), [(0.05, False), (0.2, True)])
def test_tipping_in_every_pose_is_a_warning_only_if_the_best_is_well_short(shortfall, warns):
    """The best pose has its center of gravity 80 / 120 in forward and 840 / 120 in up."""
    grip = (12 - 80 / 120) / (840 / 120) / (1 - shortfall)
    result = layout(poses=["Arm=90deg", "Elevator=50in, Arm=90deg"], static_friction=grip)
    assert bool(result.warnings) == warns
    assert any("In every pose" in text for text in (result.warnings if warns else result.notes))


def test_the_names_of_parts_at_one_place_are_drawn_apart():
    parts = [{"name": name, "z": "70in", "mass": "1lb"} for name in ("Camera", "Radio", "Light")]
    drawing = layout(parts, [""])._answer.figures[0]().to_data()
    labels = [each for each in lay_out_drawing(drawing).artists if isinstance(each, Text)]
    heights = sorted(each.get_position()[1] for each in labels if each.get_text() in ("Camera", "Radio", "Light"))
    assert len(heights) == 3 and all(upper - lower >= FONT_SIZE for lower, upper in pairwise(heights))
