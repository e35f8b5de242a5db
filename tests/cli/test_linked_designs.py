"""A robot's order list against counts by hand, after each kind of change to its linked designs."""

import json
from dataclasses import replace

import pytest

from pycore import calculate
from pycore._files.inventory import Inventory
from pycore._files.saved import Collection
from pycore._robot.members import SavedRobot
from pycore._robot.moved import moved
from pycore._robot.order import arrivals, order_list
from pycore._robot.report import robot_report

PAIR = {"ratio": "5", "vendors": "wcp", "selected": "20dp 12:60 hex-1/2"}
LIFT = {"ratio": "5", "motors": "2"}


def design(name, calculator, inputs, **more):
    return {"name": name, "robot": "Bot", "calculator": calculator, "inputs": inputs, "id": name} | more


def box(mechanism="Lift", **more):
    return design("Box", "transmission", PAIR | {"motors": "2"}, follows=mechanism) | more


def collection(*designs):
    return Collection.from_entries(list(designs), [])


def report(*designs):
    return robot_report(collection(*designs), "Bot", "imperial")[0]


def counts(*designs):
    """Return how many are needed of each part, by the first two words of its name."""
    return {" ".join(part["description"].split()[:2]): part["needed"] for part in report(*designs)["parts"]}


@pytest.mark.parametrize(
    ("change", "copies", "expected"),
    [
        ({}, 1, {"Kraken X60": 2, "12T steel": 2, "60T aluminum": 1}),
        ({}, 2, {"Kraken X60": 4, "12T steel": 4, "60T aluminum": 2}),
        ({}, 0, {}),
        ({"motors": "1"}, 1, {"Kraken X60": 1, "12T steel": 1, "60T aluminum": 1}),
        ({"motor": "neo-dyno"}, 1, {"NEO motor": 2}),  # Its shaft takes another pinion.
        ({"ratio": "12"}, 1, {"Kraken X60": 2}),
    ],
)
def test_the_order_follows_the_mechanism(change, copies, expected):
    assert counts(design("Lift", "elevator", LIFT | change, count=copies), box()) == expected


def test_parts_that_are_out_of_date_are_said_and_can_be_found_again():
    robot = SavedRobot(collection(design("Lift", "elevator", LIFT | {"ratio": "12"}), box()), "imperial")
    [finding] = robot.members()[1].findings
    assert finding.is_fault and "12:1" in finding.text and "5:1" in finding.text
    again, back = finding.buttons
    assert calculate("transmission", **again.fields).outputs["ratio"] == pytest.approx(12, rel=0.1)
    assert again.fields["vendors"] == "wcp"
    assert calculate("elevator", **back.fields).outputs == calculate("elevator", ratio=5).outputs


def test_a_higher_limit_reaches_the_transmission_and_the_lower_one_can_go_back():
    arm = design("Arm", "arm", {"ratio": "25", "mass": "1 lb", "stator_limit": "none"})
    stages = {"stages.1.driving": "12", "stages.1.driven": "60", "stages.2.driving": "14", "stages.2.driven": "70"}
    weak = design("Box", "transmission", stages | {"given": "stages", "stator_limit": "20 A"}, follows="Arm")
    assert not calculate("transmission", **weak["inputs"]).warnings
    [finding] = [each for each in SavedRobot(collection(arm, weak), "imperial").members()[1].findings if each.is_fault]
    assert finding.buttons[-1].fields == {"stator_limit": "20 A"}


def test_only_a_link_shares_motors():
    assert counts(design("Lift", "elevator", LIFT), box(follows=""))["Kraken X60"] == 4


def test_a_planetary_and_a_belt_may_share_one_ratio():
    arm = design("Arm", "arm", {"ratio": "32", "stator_limit": "30 A"})
    planetary = design("Stack", "planetary-stack", {"ratio": "16", "tolerance": "0"}, follows="Arm")
    belt = design("Belt", "chain-belt", {"teeth_a": "18", "teeth_b": "36", "ratio": "32"}, follows="Arm")
    assert not any(each.why_not_ordered for each in SavedRobot(collection(arm, planetary, belt), "imperial").members())
    assert SavedRobot(collection(arm, planetary), "imperial").members()[1].why_not_ordered


def test_a_belt_is_judged_by_its_teeth_and_not_by_the_ratio_that_it_wants():
    belt = design("Belt", "chain-belt", {"teeth_a": "18", "teeth_b": "36", "ratio": "5"}, follows="Lift")
    assert "the other 2.5:1" in report(design("Lift", "elevator", LIFT), belt)["designs"][1]["warnings"][0]


def test_two_transmissions_for_one_ratio_are_said_until_one_has_no_copies():
    lift, second = design("Lift", "elevator", LIFT), box(name="Second", id="2")
    assert "each give the whole ratio" in report(lift, box(), second)["warnings"][0]
    assert not report(lift, box(), second | {"count": 0})["warnings"]


def test_a_swerve_gets_no_second_set_of_steering_motors_or_gears():
    drive = design("Drive", "drivetrain", {"module": "sds-mk4i"})
    steering = design("Turn", "arm", {"motor": "kraken-x44"}, count=4, role="steering")
    assert counts(drive, steering, box("Drive")) == {"Kraken X60": 4, "Kraken X44": 4, "SDS MK4i": 4}
    assert counts(design("Drive", "drivetrain", {"steering": "swerve"})) == {"Kraken X60": 8}


def test_four_copies_alone_do_not_steer_and_the_user_is_told_what_does():
    designs = design("Drive", "drivetrain", {"module": "sds-mk4i"}), design("Turn", "arm", {"motor": "neo"}, count=4)
    assert counts(*designs) == {"Kraken X60": 8, "NEO motor": 4, "SDS MK4i": 4}
    assert "If Turn steers" in report(*designs)["warnings"][0]


@pytest.mark.parametrize("copies", [1, 2])
def test_a_tank_drive_has_two_sides(copies):
    drive = design("Drive", "drivetrain", {"ratio": "5", "motors": "4"})
    found = counts(drive, box("Drive", count=copies))
    assert found == {"Kraken X60": 4, "12T steel": 4, "60T aluminum": 2}


@pytest.mark.parametrize("copies", [1, 4])
def test_a_swerve_has_four_modules_and_their_steering(copies):
    assert counts(design("Drive", "drivetrain", {"module": "sds-mk4i"}, count=copies)) == {
        "Kraken X60": 8,
        "SDS MK4i": 4,
    }
    rev = design("Drive", "drivetrain", {"module": "rev-maxswerve", "motor": "neo-vortex"}, count=copies)
    assert counts(rev) == {"NEO Vortex": 4, "NEO 550": 4, "REV MAXSwerve": 4}


@pytest.mark.parametrize(
    ("designs", "words"),
    [
        ([box("Gone")], "not saved in this robot"),
        ([box("Box")], "circle"),
        ([box(), design("Lift", "elevator", LIFT, follows="Box")], "circle"),
        ([box(), design("Lift", "beam", {})], "cannot drive"),
        ([box(), design("Lift", "elevator", {"mass": "heavy"})], "has no answer"),
    ],
)
def test_a_broken_link_is_said_and_loses_nothing(designs, words):
    assert words in report(*designs)["designs"][0]["warnings"][0]
    assert counts(*designs)["60T aluminum"] == 1


def test_once_the_parts_arrive_nothing_is_left_to_order_and_nothing_is_doubled():
    owned = Inventory.from_rows([{"type": "gear", "teeth": "12", "bore": "SplineXS", "quantity": "1"}])
    members = SavedRobot(collection(design("Lift", "elevator", LIFT), box()), "imperial").members()
    gained = arrivals(order_list(members, owned.stock).lines)
    after = order_list(members, Inventory.from_rows(owned.rows() + gained.rows()).stock).lines
    assert [line.have for line in after] == [line.needed for line in after]


def test_an_answer_that_has_moved_is_said_with_both_values():
    def sentence(time):
        robot = SavedRobot(collection(design("Lift", "elevator", {}, headline={"move_time": time})), "imperial")
        return moved(robot.collection.designs[0], robot.members()[0].review, "imperial")

    now = calculate("elevator").outputs["move_time"]
    assert not sentence(now) and f"was 9.5 s and is now {now:.3g} s" in sentence(9.5)


def test_a_result_that_has_taken_the_headline_is_said_too():
    now = calculate("elevator").outputs
    stored = {name: now[name] for name in ("time_to_rest", "hold_current")}
    robot = SavedRobot(collection(design("Lift", "elevator", {}, headline=stored)), "imperial")
    sentence = moved(robot.collection.designs[0], robot.members()[0].review, "imperial")
    assert f"show {now['time_to_rest']:.3g} s" in sentence and f"is now {now['move_time']:.3g} s" in sentence


def told(calculator, inputs, headline):
    robot = SavedRobot(collection(design("Ours", calculator, inputs, headline=headline)), "imperial")
    review = robot.members()[0].review
    sentence = moved(robot.collection.designs[0], review, "imperial")
    assert not moved(replace(robot.collection.designs[0], headline=dict(review.numbers)), review, "imperial")
    return sentence


def test_a_change_that_the_stored_headline_does_not_show_is_said_once():
    assert "0.731" in told("planetary-stack", {"ratio": "100", "stator_limit": "80A"}, {"ratio": 100.0})
    shot = {"measured.1.distance": "8ft", "measured.1.wheel_speed": "2800rpm"}
    margin = calculate("shot-table", **shot).outputs["min_margin"]
    assert "export its code again" in told("shot-table", shot, {"min_margin": margin})


def test_a_result_that_only_has_a_new_name_is_no_news():
    now = calculate("column").outputs
    assert not told("column", {}, {name: now[name] for name in ("buckling_load", "safety_factor")})


@pytest.mark.parametrize(("copies", "is_too_many"), [(5, False), (6, True)])
def test_an_frc_robot_may_have_18_motors_with_those_that_steer(copies, is_too_many):
    drive = design("Drive", "drivetrain", {"module": "sds-mk4i"})
    lifts = design("Lift", "elevator", {"motors": "2"}, count=copies)
    assert ("only 18" in json.dumps(report(drive, lifts))) == is_too_many


@pytest.mark.parametrize("ratio", ["5.3", "6.7", "8.1", "23", "80", "4:1, 12:60"])
def test_a_review_has_the_train_that_the_page_puts_first(ratio):
    robot = SavedRobot(collection(design("Box", "transmission", {"ratio": ratio})), "imperial")
    on_the_page = calculate("transmission", ratio=ratio).outputs
    assert robot.members()[0].review.numbers == {name: on_the_page[name] for name in ("ratio", "safety_factor")}


@pytest.mark.parametrize(("copies", "is_too_many"), [(2, False), (3, True)])
def test_an_ftc_robot_may_have_eight_motors(copies, is_too_many):
    drive = design("Drive", "drivetrain", {"motor": "gobilda-312", "motors": "4"})
    lifts = design("Lift", "elevator", {"motor": "gobilda-435", "motors": "2"}, count=copies)
    assert ("only 8" in json.dumps(report(drive, lifts))) == is_too_many
