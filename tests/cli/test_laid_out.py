"""Designs that take their masses from a layout, against the same designs typed by hand."""

import json

import pytest
from pytest import approx

import pycore
from pycore._files.saved import Collection
from pycore._robot.first_layout import first_layout
from pycore._robot.members import SavedRobot
from pycore._robot.report import robot_report
from pycore._robot.risks import notes_on_tipping
from pycore._robot.since import glance_at, what_moved
from tests.cli.test_linked_designs import box, design

LAYOUT = {
    **{"base_mass": "100lb", "base_height": "6in", "wheelbase": "24in", "track_width": "26in", "season": "custom"},
    **{"parts.1.name": "Lift", "parts.1.joint": "slide", "parts.1.x": "4in", "parts.1.z": "8in"},
    **{"parts.1.mass": "12lb", "parts.1.design": "Lift"},
    **{"parts.2.name": "Wrist", "parts.2.joint": "pivot", "parts.2.on": "Lift", "parts.2.mass": "7lb"},
    **{"parts.2.center": "10in", "parts.2.length": "20in", "parts.2.piece": "1lb", "parts.2.design": "Wrist"},
    **{"poses.1.name": "Stow", "poses.1.positions": "Wrist=0deg"},
    **{"poses.2.name": "Score", "poses.2.positions": "Lift=50in, Wrist=60deg"},
}
LIFT = {"ratio": "5", "motors": "2", "mass": "55lb"}


def designs(layout=LAYOUT, **changes):
    return [
        design("Layout", "layout", layout | changes),
        design("Lift", "elevator", LIFT),
        design("Wrist", "arm", {"inertia_from": "bar"}),
        design("Drive", "drivetrain", {"module": "sds-mk4i"}),
        design("Hook", "elevator", {"ratio": "30", "mass": "150lb"}),
        design("Spare", "elevator", {"mass": "9lb"}),
    ]


def robot(entries):
    return SavedRobot(Collection.from_entries(entries, []), "imperial")


@pytest.fixture
def work(tmp_path):
    (tmp_path / "team.json").write_text(json.dumps({"format": "pitcalc", "version": 2, "designs": designs()}))
    return pycore.open_saved(tmp_path / "team.json")


@pytest.mark.parametrize(
    ("name", "calculator", "typed"),
    [
        ("Lift", "elevator", LIFT | {"mass": "20lb"}),
        ("Wrist", "arm", {"mass": "8lb", "center_of_mass": "90/8 in", "inertia": "1100lb*in^2"}),
        ("Hook", "elevator", {"ratio": "30", "mass": "120lb"}),
        ("Spare", "elevator", {"mass": "9lb"}),
        (
            "Drive",
            "drivetrain",
            {"module": "sds-mk4i", "mass": "120lb", "wheelbase": "24in", "track_width": "26in"}
            | {"cg_height": "760/120 in", "cg_offset": "170/120 in"},
        ),
    ],
)
def test_a_linked_design_is_the_design_typed_by_hand(work, name, calculator, typed):
    assert work.calculate(name).outputs == approx(pycore.calculate(calculator, **typed).outputs, rel=1e-4)


def test_the_drivetrain_takes_the_pose_that_the_match_starts_in():
    """In Score the carriage is at 58 in, and the wrist and its piece are 10 and 20 in along at 60°."""
    started = robot(designs(**{"poses.2.at_start": "yes"}))
    height = (100 * 6 + 20 * 58 + 90 * 3**0.5 / 2) / 120
    assert started.layout.results.chassis_pose == "Score"
    assert started.review(started.collection.designs[3]).balance.height == approx(height * 0.0254, rel=1e-4)


def test_the_drivetrain_otherwise_tips_as_the_first_pose_does(work):
    stow = work.calculate("Layout").tables["poses"][0]
    assert work.calculate("Drive").outputs["tip_acceleration"] == approx(stow["tip_acceleration"], rel=1e-5)


def test_a_transmission_follows_the_mass_too():
    by_hand = robot([design("Lift", "elevator", LIFT | {"mass": "20lb"}), box()]).members()[-1]
    assert robot([*designs(), box()]).members()[-1].inputs == by_hand.inputs


def test_a_stage_becomes_the_elevators_own_and_leaves_its_rigging():
    stage = {"parts.3.name": "Stage", "parts.3.joint": "slide", "parts.3.mass": "6lb", "parts.3.moves_with": "Lift"}
    inputs = robot(designs(**stage)).collection.designs[1].inputs
    by_hand = pycore.calculate("elevator", **(LIFT | {"mass": "26lb"}))
    assert pycore.calculate("elevator", **inputs).outputs == approx(by_hand.outputs)


def test_a_layout_that_is_refused_or_only_an_idea_changes_no_design():
    refused, idea = designs(**{"parts.1.on": "Wrist"}), [designs()[0] | {"count": 0}, *designs()[1:]]
    assert [robot(each).collection.designs[1].inputs for each in (refused, idea)] == [LIFT, LIFT]


def test_what_moved_goes_from_the_cause_to_its_effects():
    before, after = robot(designs()), robot(designs(**{"parts.2.mass": "12lb"}))
    old, new = (json.loads(json.dumps(glance_at(each, each.members()))) for each in (before, after))
    times = [pycore.calculate("elevator", **(LIFT | {"mass": mass})).outputs["move_time"] for mass in ("25lb", "20lb")]
    sentence = what_moved(after, old, new)
    assert sentence.startswith("Wrist 7 → 12 lb: ") and "in Score the robot tips at" in sentence
    assert f"Lift takes {times[0]:.3g} s, up from {times[1]:.3g}" in sentence
    assert what_moved(after, new, new) == what_moved(after, "damaged", new) == ""


def risks(entries):
    return [
        (each["topic"], each["design"])
        for each in robot_report(Collection.from_entries(entries, []), "Bot", "imperial")[0]["risks"]
    ]


def test_risks_come_worst_first_and_a_limit_in_the_code_closes_one():
    assert risks(designs(weight_limit="80lb"))[:2] == [("weight", "Layout"), ("tipping", "Layout")]
    assert ("tipping", "Layout") not in risks(designs(**{"poses.2.acceleration": "4m/s^2"}))


def test_tipping_is_estimated_with_no_layout():
    """The center of gravity rises from 8 in by 55 × 50 / 140, so it tips at g × 11 / 27.6."""
    drive = design(
        "Drive", "drivetrain", {"module": "sds-mk4i", "wheelbase": "22in", "track_width": "22in", "cg_height": "8in"}
    )
    report = robot_report(Collection.from_entries([drive, design("Lift", "elevator", LIFT)], []), "Bot", "metric")[0]
    assert f"tips at {9.80665 * 11 / (8 + 55 * 50 / 140):.3g} m/s²" in report["risks"][0]["text"]


def first_layout_of(entries):
    before = robot(entries)
    return first_layout(before, before.members())


def test_a_first_layout_is_made_from_the_designs_and_changes_none_of_them():
    chassis = {"mass": "130lb", "wheelbase": "21in", "track_width": "23in", "cg_height": "7in"}
    entries = [
        design("Drive", "drivetrain", {"module": "sds-mk4i"} | chassis),
        design("Lift, main", "elevator", {"mass": "20lb", "travel": "40in", "stages.1.mass": "6lb"}),
        design("Wrist", "arm", {"inertia_from": "bar", "start_angle": "-100deg", "end_angle": "20deg"}),
        design("Hook", "elevator", {"ratio": "30", "mass": "130lb", "travel": "20in"}),
        design("Steer", "arm", {"mass": "2lb"}) | {"role": "steering"},
        design("Idea", "arm", {}) | {"count": 0},
    ]
    before, after = robot(entries), robot([*entries, design("Layout", "layout", first_layout_of(entries))])
    results = after.layout.results
    assert results.robot.names == ["Lift main", "Lift main stage 1", "Wrist", "Hook"]
    assert [load.design_id for load in results.loads if load.lifts_the_robot] == ["Hook"]
    assert results.mass == approx(130 * 0.45359237) and results.poses[0].cg_height == approx(7 * 0.0254)
    assert (results.robot.v.wheelbase, results.robot.v.track_width) == approx((21 * 0.0254, 23 * 0.0254))
    assert len(results.poses) == 2 and results.warnings == [] and "guesses" in results.notes[0].text
    assert set(after.layout.taken) == {"Drive", "Lift, main", "Wrist", "Hook"}
    for old, new in zip(before.members(), after.members(), strict=False):
        assert new.review.move_time == approx(old.review.move_time, rel=1e-4) and not new.findings


def test_a_first_layout_has_the_robots_league_and_needs_no_design():
    drive = design("Drive", "drivetrain", {"motor": "gobilda-312", "mass": "30lb"})
    fields = first_layout_of([drive, design("Hang", "elevator", {"motor": "gobilda-312", "mass": "30lb"})])
    assert (fields["league"], fields["parts.1.lifts_robot"]) == ("ftc", "yes")
    assert pycore.calculate("layout", **fields).outputs["mass"] == approx(30 * 0.45359237)
    assert [row["name"] for row in pycore.calculate("layout", **first_layout_of([])).tables["poses"]] == ["Stow"]


def test_only_a_climber_may_be_driven_by_either_kind_of_design():
    winch = {"parts.2.design": "Spare"}
    assert "Wrist pivots" in robot(designs(**winch)).layout.findings["Layout"][0].text
    climbing = robot(designs(**winch, **{"parts.2.lifts_robot": "yes"}))
    assert climbing.layout.findings["Layout"] == []
    by_hand = pycore.calculate("elevator", mass="120lb")
    assert pycore.calculate("elevator", **climbing.collection.designs[5].inputs).outputs == approx(by_hand.outputs)


def test_a_pose_that_tips_just_before_the_wheels_slip_is_a_note_and_no_risk():
    """The base alone tips at g × 12 / 12, and the wheels slip at 1.05 g."""
    base = {"base_height": "12in", "wheelbase": "24in", "track_width": "24in", "static_friction": "1.05"}
    entries = [design("Layout", "layout", base | {"parts": "none"})]
    assert risks(entries) == []
    assert "just before" in notes_on_tipping(robot(entries).layout.results, [], "imperial")[0]
