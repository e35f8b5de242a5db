"""Undo, versions, and what gives way when the storage is full."""

import pytest

from pycore._robot.changes import Wording
from pycore._store import records
from pycore._store.space import write_all
from pycore._store.store import MOST_VERSIONS, TYPED, Edit
from tests.store.devices import BELT, GEAR, Device, theirs


@pytest.fixture
def device():
    return Device("a")


def masses(device, design):
    return [fields["inputs.mass"] for _, fields in device.store.versions(device.store.get(design))]


def test_an_old_undo_takes_back_only_its_own_change(device):
    arm = device.save("Arm", mass="7", ratio="30", ks="0")
    from_a_log = device.edit(arm, ks="0.2", ratio="31")
    device.edit(arm, mass="9", ratio="45")
    assert device.undo(from_a_log) == ["Arm"]
    assert device.inputs(arm) == {"mass": "9", "ratio": "45", "ks": "0"}


def test_undo_deletes_a_new_design_unless_it_has_been_changed(device):
    device.save("Idea", mass="1")
    device.undo(device.last)
    kept = device.save("Arm", mass="1")
    device.edit(kept, mass="2")
    device.undo(device.last)
    assert list(device.work()) == [kept]


def test_undo_leaves_a_list_whose_rows_have_moved_since(device):
    arm = device.save("Arm", **{"rows.1.x": "1", "rows.2.x": "2"})
    change = device.edit(arm, **{"rows.1.x": "2"})
    device.edit(arm, **{"rows.2.x": None})
    assert device.undo(change) == ["Arm"]
    assert device.inputs(arm) == {"rows.1.x": "2"}


def test_undo_of_a_count_takes_off_what_it_added(device):
    device.count(GEAR, 1)
    arrived = device.set("inventory", **{f"parts.{GEAR}": "3", f"parts.{BELT}": "2"})
    device.count(GEAR, 7)
    device.undo(arrived)
    assert device.owned() == {GEAR: "5"}


def test_an_import_that_is_undone_can_be_made_again_and_costs_the_sender_nothing(device):
    sender = Device("b")
    arm = device.save("Arm", mass="7", ratio="30", travel="1")
    sender.take(device.file())
    sender.edit(arm, mass="12", travel="2")
    claw = sender.save("Claw")
    device.edit(arm, travel="3")
    imported = device.take(sender.file(), theirs)
    device.edit(arm, ratio="45")
    assert device.undo(imported, is_import=True) == []
    assert (list(device.work()), device.inputs(arm)) == ([arm], {"mass": "7", "ratio": "45", "travel": "3"})

    file = sender.file()
    sender.take(device.file(), lambda _: "ours")
    device.take(file, theirs)
    for each in (device, sender):
        assert (each.inputs(arm), claw in each.work()) == ({"mass": "12", "ratio": "45", "travel": "2"}, True)


def test_the_history_is_bounded_and_loses_its_oldest_versions_first(device):
    arm = device.save("Arm", mass="0")
    for mass in range(1, 70):
        device.edit(arm, mass=str(mass))
    assert masses(device, arm) == [str(mass) for mass in range(69, 69 - MOST_VERSIONS, -1)]


def test_restoring_brings_back_the_inputs_and_keeps_the_name_robot_and_note(device):
    arm, comp = device.save("Arm", mass="7"), device.robot("Comp")
    device.edit(arm, mass="9", ratio="45")
    device.set(arm, name="Wrist", robot=comp, note="Check the hook")
    record = device.store.get(arm)
    _, first = device.store.versions(record)[-1]
    back = records.restored(record, first)
    assert (back["name"], back["robot"], back["note"]) == ("Wrist", comp, "Check the hook")
    assert back["inputs"] == {"mass": "7"}


def test_a_number_that_is_typed_key_by_key_is_one_version(device):
    arm = device.save("Arm", mass="7")
    for mass in ("1", "12"):
        device.store.change([device.store.get(arm) | {"inputs": {"mass": mass}}], TYPED)
    assert masses(device, arm) == ["12", "7"]


def test_writing_down_a_default_is_no_change_to_merge(device):
    other = Device("b")
    arm = device.save("Arm", mass="7")
    other.take(device.file())
    for each, typed in ((device, {"mass": "9"}), (other, {"ratio": "45"})):
        edit, stored = Edit(each.store), each.store.get(arm)
        edit.fill_in(stored, {"ratio": "60", "length": "2"})
        edit.put(stored | {"inputs": {"mass": "7", "ratio": "60", "length": "2"} | typed})
        edit.commit()
    device.take(other.file())
    assert device.inputs(arm) == {"mass": "9", "ratio": "45", "length": "2"}


def full_device():
    """It has a deleted design, and two designs with ten versions each. Those of the first are older."""
    device = Device("a")
    gone = device.save("Gone", mass="g" * 3000)
    device.set(gone, deleted=True)
    designs = [device.save(name, mass="0") for name in ("Old", "New")]
    for design in designs:
        for mass in range(1, 10):
            device.edit(design, mass=str(mass))
    device.storage.room = device.storage.size()
    return device, gone, *designs


def test_the_oldest_versions_make_room_first():
    device, gone, old, new = full_device()
    device.save("More", mass="m" * 300)
    assert device.last and len(masses(device, old)) < 10 == len(masses(device, new))
    assert not device.store.get(gone).get("emptied")


def test_a_deleted_design_makes_room_after_every_version_and_still_does_not_come_back():
    device, gone, old, new = full_device()
    older_file = device.file().replace('"deleted": [', '"unused": [')
    assert write_all(device.storage, {"last:arm": "d" * 3500})
    assert (masses(device, old), masses(device, new), device.store.get(gone)["emptied"]) == (["9"], ["9"], True)
    device.take(older_file)
    assert gone not in device.work()


def test_a_write_that_finds_no_room_changes_nothing():
    device, _, old, new = full_device()
    stored = dict(device.storage.texts)
    changed = [device.store.get(each) | {"inputs": {"mass": "m" * size}} for each, size in ((old, 1), (new, 9000))]
    assert device.store.change(changed) is None
    assert device.storage.texts == stored


@pytest.mark.parametrize(
    ("calculator", "before", "after", "said"),
    [
        ("arm", {"inputs.mass": "7 lb"}, {"inputs.mass": "12lb"}, "mass 7 → 12 lb"),
        ("arm", {"inputs.mass": "7 lb"}, {"inputs.mass": "3 kg"}, "mass 7 lb → 3 kg"),
        ("arm", {"inputs.motor": "cim"}, {"inputs.motor": "kraken-x60"}, "motor CIM → Kraken X60"),
        ("arm", {}, {"count": 2}, "copies 1 → 2"),
        ("arm", {"robot": ""}, {"robot": "r"}, "robot no robot → Comp"),
        ("from-the-future", {"inputs.warp": "1"}, {"inputs.warp": "2"}, "warp 1 → 2"),
        ("gear-train", {}, {"inputs.stages.1.driven": "60"}, "stages 0 → 1 row"),
        ("", {f"parts.{GEAR}": "4;bin"}, {f"parts.{GEAR}": "6;bin"}, "4 → 6"),
    ],
)
def test_a_change_is_put_into_words(calculator, before, after, said):
    [change] = Wording({"calculator": calculator}, {"r": "Comp"}.get).changes(before, after)
    assert change.endswith(said)


@pytest.mark.parametrize(("old", "new"), [("5.8e-05", "5e-05"), ("0.0001", "5E-5")])
def test_a_choice_is_told_first_and_a_value_with_an_exponent_is_written_whole(old, new):
    before = {"inputs.rotor_inertia": f"{old}kg*m^2", "inputs.motor": "kraken-x60"}
    after = {"inputs.rotor_inertia": f"{new} kg*m^2", "inputs.motor": "cim"}
    assert Wording({"calculator": "elevator"}, str).changes(before, after) == [
        "motor Kraken X60 → CIM",
        f"rotor inertia {old} kg*m^2 → {new} kg*m^2",
    ]


def test_a_stored_text_keeps_its_emoji_unescaped():
    assert records.text_of("🦀") == '"🦀"'
