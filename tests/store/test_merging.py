"""Two devices that have shared a robot, and then worked apart."""

import json

import pytest

from pycore._store import records
from tests.store.devices import BELT, GEAR, Device, ours, theirs


class Pair:
    def __init__(self):
        self.here, self.there = Device("a"), Device("b", clock="1999-01-01T00:00:00.000Z")
        self.robot = self.here.robot("Comp")
        self.wrist = self.here.save("Wrist", self.robot, mass="7 lb", ratio="30")
        self.lift = self.here.save("Lift", self.robot, "elevator", travel="50 in")
        self.here.count(GEAR, 4)
        self.backup = self.here.file()
        self.there.take(self.backup)


@pytest.fixture
def pair():
    return Pair()


def rows(*values):
    """Return the edit that gives a list these rows, each a digit for `x` and one for `y`."""
    cells = {f"rows.{number}.{column}": None for number in range(1, 5) for column in "xy"}
    for number, (x, y) in enumerate(values, 1):
        cells |= {f"rows.{number}.x": x, f"rows.{number}.y": y}
    return cells


def rows_of(device, design):
    found = records.rows_in(records.fields_of(device.store.get(design)), "inputs.rows")
    return [row["x"] + row["y"] for row in found]


def test_changes_to_other_designs_and_other_fields_are_all_kept_whatever_the_clocks_say(pair):
    pair.here.edit(pair.lift, travel="60 in")
    pair.here.edit(pair.wrist, ratio="45")
    pair.there.edit(pair.wrist, mass="12 lb")
    pair.there.set(pair.lift, count=2, note="Two towers", name="Mast")
    pair.here.take(pair.there.file())
    assert pair.here.inputs(pair.wrist) == {"mass": "12 lb", "ratio": "45"}
    lift = pair.here.store.get(pair.lift)
    assert (lift["name"], lift["count"], lift["note"], lift["inputs"]) == ("Mast", 2, "Two towers", {"travel": "60 in"})


@pytest.mark.parametrize(("choose", "kept"), [(ours, "9 lb"), (theirs, "12 lb")])
def test_a_field_that_both_changed_is_asked_about_once_and_both_values_stay_in_reach(pair, choose, kept):
    pair.here.edit(pair.wrist, mass="9 lb")
    pair.there.edit(pair.wrist, mass="12 lb", ratio="45")
    [question] = pair.here.questions(pair.there.file())
    assert question.choices == {"ours": {"inputs.mass": "9 lb"}, "theirs": {"inputs.mass": "12 lb"}}
    pair.here.take(pair.there.file(), choose)
    pair.there.take(pair.here.file())
    assert pair.here.inputs(pair.wrist) == pair.there.inputs(pair.wrist) == {"mass": kept, "ratio": "45"}
    assert {"9 lb", "12 lb"} <= pair.here.reachable()
    assert pair.here.file() == pair.there.file()


@pytest.mark.parametrize("choose", [ours, theirs])
def test_two_answers_that_disagree_are_asked_about_again(pair, choose):
    pair.here.edit(pair.wrist, mass="9 lb")
    pair.there.edit(pair.wrist, mass="12 lb")
    files = pair.here.file(), pair.there.file()
    pair.here.take(files[1], choose)
    pair.there.take(files[0], choose)
    assert len(pair.here.questions(pair.there.file())) == len(pair.there.questions(pair.here.file())) == 1


def test_two_notes_can_both_be_kept(pair):
    pair.here.set(pair.wrist, note="Check the hook")
    pair.there.set(pair.wrist, note="Order bearings")
    pair.here.take(pair.there.file(), lambda _: "both")
    pair.there.take(pair.here.file())
    assert pair.there.store.get(pair.wrist)["note"] == "Check the hook\nOrder bearings"


def test_a_change_that_was_undone_is_no_rival(pair):
    pair.here.undo(pair.here.edit(pair.wrist, mass="9 lb"))
    pair.there.edit(pair.wrist, mass="12 lb")
    files = pair.here.file(), pair.there.file()
    pair.here.take(files[1])
    pair.there.take(files[0])
    assert pair.here.inputs(pair.wrist)["mass"] == pair.there.inputs(pair.wrist)["mass"] == "12 lb"


def test_a_merge_needs_no_history(pair):
    for number in range(60):
        pair.here.edit(pair.wrist, ratio=str(number))
    pair.there.edit(pair.wrist, mass="12 lb")
    pair.here.take(pair.there.link(pair.robot))
    assert pair.here.inputs(pair.wrist) == {"mass": "12 lb", "ratio": "59"}


def test_an_older_file_changes_nothing_and_names_what_stays_deleted(pair):
    pair.here.edit(pair.wrist, mass="9 lb")
    pair.here.set(pair.lift, deleted=True)
    pair.here.count(GEAR, None)
    assert pair.here.take(pair.backup) == {}
    assert [record["name"] for record in pair.here.outcome.left_deleted] == ["Lift"]


def test_a_backup_does_not_join_two_robots(pair):
    other = pair.here.robot("Practice")
    pair.here.save("Drive", other)
    backup = pair.here.file()
    pair.here.set(pair.wrist, robot=other)
    pair.here.set(pair.lift, deleted=True)
    assert pair.here.take(backup) == {}


def test_a_robots_link_carries_its_deletions_and_moves_but_no_other_work(pair):
    ideas = pair.here.robot("Ideas")
    pair.here.save("Secret", ideas)
    pair.here.edit(pair.lift, travel="61 in")
    pair.here.set(pair.lift, deleted=True)
    pair.here.set(pair.wrist, robot=ideas)
    pair.here.save("Claw", pair.robot)
    stranger = Device("c")
    for device in (pair.there, stranger):
        device.take(pair.here.link(pair.robot))
    assert sorted(each["name"] for each in pair.there.work().values()) == [
        "Claw",
        "Comp",
        "Ideas",
        "Inventory",
        "Wrist",
    ]
    assert pair.there.store.get(pair.wrist)["robot"] == ideas
    assert sorted(each["name"] for each in stranger.work().values()) == ["Claw", "Comp"]
    assert "61 in" not in stranger.reachable()

    pair.here.set(pair.lift, deleted=None)
    pair.there.take(pair.here.link(pair.robot))
    assert pair.there.work()[pair.lift]["inputs.travel"] == "61 in"


@pytest.mark.parametrize("deleter", ["here", "there"])
@pytest.mark.parametrize("choose", [ours, theirs])
def test_a_design_that_one_deleted_and_the_other_changed_is_asked_about(pair, deleter, choose):
    getattr(pair, deleter).set(pair.wrist, deleted=True)
    (pair.there if deleter == "here" else pair.here).edit(pair.wrist, mass="12 lb")
    assert [question.subject for question in pair.here.questions(pair.there.link(pair.robot))] == ["deleted"]
    pair.here.take(pair.there.link(pair.robot), choose)
    assert (pair.wrist not in pair.here.work()) == ((deleter == "here") == (choose is ours))
    assert pair.here.inputs(pair.wrist)["mass"] == "12 lb"


def test_namesakes_from_two_devices_stay_apart_and_ours_keeps_its_name(pair):
    own, other = pair.here.save("Claw", pair.robot), pair.there.save("Claw", pair.robot)
    stranger = Device("0")
    rival = stranger.robot("comp")
    stranger.save("Drive", rival)
    pair.here.take(pair.there.file())
    pair.here.take(stranger.file())
    names = [pair.here.store.get(each)["name"] for each in (own, other, pair.robot, rival)]
    assert names == ["Claw", "Claw (2)", "Comp", "comp (2)"]


@pytest.mark.parametrize(
    ("here", "there", "outcomes"),
    [
        (["19", "22"], ["11", "92"], {"": ["19", "92"]}),
        (["19", "22"], ["11", "22", "33"], {"": ["19", "22", "33"]}),
        (["22"], ["19", "22"], {"ours": ["22"], "theirs": ["19", "22"]}),
        (["11"], ["11", "22", "33"], {"ours": ["11"], "theirs": ["11", "22", "33"]}),
        (["91", "22", "33"], ["11", "22", "44"], {"ours": ["91", "22", "33"], "both": ["91", "22", "33", "44"]}),
    ],
    ids=["other cells", "a cell and a new row", "a row removed above", "removed and added", "both added"],
)
def test_halves_of_two_rows_are_never_joined(here, there, outcomes):
    for answer, expected in outcomes.items():
        pair = Pair()
        pair.here.edit(pair.wrist, **rows("11", "22"))
        pair.there.take(pair.here.file())
        pair.here.edit(pair.wrist, **rows(*here))
        pair.there.edit(pair.wrist, **rows(*there))
        assert len(pair.here.questions(pair.there.file())) == bool(answer)
        pair.here.take(pair.there.file(), lambda _, answer=answer: answer)
        pair.there.take(pair.here.file())
        assert rows_of(pair.here, pair.wrist) == rows_of(pair.there, pair.wrist) == expected


def test_counts_merge_part_by_part_and_two_changes_of_one_can_be_added_up(pair):
    pair.there.count(BELT, 3)
    pair.there.count(GEAR, 4 - 1)
    pair.here.count(GEAR, 4 + 2)
    pair.here.take(pair.there.file(), lambda _: "both")
    assert pair.here.owned() == {GEAR: "5", BELT: "3"}


@pytest.mark.parametrize(("answer", "count"), [("ours", "6"), ("both", "8")])
def test_two_equal_additions_are_asked_about_once(pair, answer, count):
    for device in (pair.here, pair.there):
        device.count(GEAR, 4 + 2)
    files = pair.here.file(), pair.there.file()
    assert len(pair.here.questions(files[1])) == 1
    pair.here.take(files[1], lambda _: answer)
    assert pair.here.take(files[1]) == {}
    pair.there.take(files[0], lambda _: answer)  # The same answer on both is not a further pair of changes.
    pair.there.take(pair.here.file())
    pair.here.take(pair.there.file())
    assert pair.here.owned() == pair.there.owned() == {GEAR: count}


def test_a_part_that_both_added_is_asked_about_and_one_that_both_used_up_is_not(pair):
    for device in (pair.here, pair.there):
        device.count(BELT, 3)
        device.count(GEAR, 0)
    [question] = pair.here.questions(pair.there.file())
    assert question.choices["both"] == {f"parts.{BELT}": "6"}


def test_inventories_that_were_started_apart_are_joined():
    here, there = Device("a"), Device("b")
    here.count(GEAR, 4)
    there.count(BELT, 3)
    here.take(there.file())
    assert here.owned() == {GEAR: "4", BELT: "3"}


def test_an_edit_by_hand_in_the_file_is_merged_as_a_change(pair):
    pair.here.edit(pair.wrist, ratio="45")
    edited = json.loads(pair.backup.replace("7 lb", "12 lb"))
    edited["inventory"] = []
    pair.here.take(edited)
    assert (pair.here.inputs(pair.wrist), pair.here.owned()) == ({"mass": "12 lb", "ratio": "45"}, {})
    pair.here.edit(pair.wrist, mass="5 lb")
    assert pair.here.take(edited) == {}


def test_a_damaged_line_of_the_inventory_removes_no_part(pair):
    pair.there.count(BELT, 3)
    pair.here.take(pair.there.file().replace('"teeth": "60"', '"teeth": "?"'))
    assert pair.here.owned() == {GEAR: "4", BELT: "3"}
