import base64
import difflib
import json
import zlib
from pathlib import Path

import pytest
from pytest import approx

import pycore
from pycore._cli.main import main
from pycore._errors import UnreadableError
from pycore._files.saved import Collection
from pycore._files.text import decoded
from pycore._robot.opening import to_compute
from pycore._store.reading import LINK_MARK, document_in, document_in_link
from tests.helpers import RPM
from tests.store.devices import GEAR, SITE, Device

# Files of formats 1 and 2. They must open, whole, in every later release: never edit them.
VERSION_1 = Path(__file__).parent.parent / "files" / "saved-v1.json"
VERSION_2 = VERSION_1.with_name("saved-v2.json")
DOCUMENT = json.loads(VERSION_1.read_text("utf-8"))
ODD_TEXT = '<b>"é" 🦀</b>\n=1+1 & 50% #2'


def read(document, encoding="utf-8"):
    return to_compute(document_in(decoded(json.dumps(document, ensure_ascii=False).encode(encoding))))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_is_read_however_it_was_saved(encoding):
    assert read(DOCUMENT, encoding) == read(DOCUMENT)


def test_a_file_of_format_1_is_imported_and_exported_whole():
    device = Device("a")
    device.take(DOCUMENT)
    written = json.loads(device.file())
    designs = sorted(written["designs"], key=lambda design: design["saved"])
    assert [
        {key: each[key] for key in old} for each, old in zip(designs, DOCUMENT["designs"], strict=True)
    ] == DOCUMENT["designs"]
    assert written["inventory"] == DOCUMENT["inventory"]


def test_a_file_of_format_2_is_imported_and_exported_unchanged():
    device = Device("z")
    device.take(VERSION_2.read_text("utf-8"))
    assert device.file() == VERSION_2.read_text("utf-8")


def test_a_change_shows_in_a_diff_as_its_own_line_under_the_designs_name():
    device = Device("a")
    device.take(VERSION_2.read_text("utf-8"))
    before = device.file().splitlines()
    [wrist] = [each for each, fields in device.work().items() if fields["name"] == "Wrist"]
    device.edit(wrist, mass="13 lb")
    diff = list(difflib.unified_diff(before, device.file().splitlines()))[2:]
    added = [line for line in diff if line.startswith("+")]
    assert [line.split('"')[1] for line in added] == ["saved", "lineage", "mass"]
    assert '    "name": "Wrist",' in diff


def test_users_text_comes_back_from_a_link_as_it_was_typed():
    sender, receiver = Device("a"), Device("b")
    robot = sender.robot(ODD_TEXT)
    sender.set(sender.save(ODD_TEXT, robot), note=ODD_TEXT)
    link = sender.link(robot)
    receiver.take(link[:80] + "\r\n " + link[80:])
    assert receiver.work() == sender.work()


def test_the_inventory_goes_with_a_robot_only_if_a_search_uses_it():
    device = Device("a")
    robot = device.robot("Comp")
    box = device.save("Box", robot, "gearbox")
    device.count(GEAR, 4)
    assert document_in_link(device.link(robot))["inventory"] == []
    device.edit(box, inventory="team")
    assert len(document_in_link(device.link(robot))["inventory"]) == 1


def test_a_robot_that_is_too_large_has_no_link():
    device = Device("a")
    robot = device.robot("Comp")
    device.save("Arm", robot, mass="".join(str(number**7) for number in range(2000)))
    assert device.link(robot) is None


def packed(content):
    return SITE + LINK_MARK + base64.urlsafe_b64encode(zlib.compress(content)).decode()


@pytest.mark.parametrize(
    ("link", "cause"),
    [
        (packed(VERSION_2.read_bytes())[:-9], "cut off"),
        (SITE + LINK_MARK, "damaged"),
        (SITE + LINK_MARK + "é", "damaged"),
        (packed(b" " * 3_000_000), "damaged"),
        (packed(b"[]"), "not a PitCalc"),
        (SITE + LINK_MARK + "A" * 17_000, "16 KB"),
    ],
    ids=["cut off", "empty", "not base64", "unpacks past the limit", "other JSON", "long"],
)
def test_other_links_are_refused(link, cause):
    with pytest.raises(UnreadableError, match=cause):
        document_in_link(link)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (json.dumps(DOCUMENT | {"version": 3}), "newer PitCalc"),
        ("[]", "not a PitCalc"),
        ('{\n"a": ', "line 2"),
        (json.dumps(DOCUMENT)[:-20], "damaged, or its end was cut off"),
        ("[" * 100_000, "not a PitCalc"),
        ("{\n<<<<<<< HEAD\n", "conflict marks"),
    ],
    ids=["newer", "other JSON", "broken JSON", "cut off", "deep", "git conflict"],
)
def test_other_files_are_refused(text, cause):
    with pytest.raises(UnreadableError, match=cause):
        document_in(text)


@pytest.mark.parametrize("file", [VERSION_1, VERSION_2])
def test_a_damaged_entry_does_not_take_the_others_with_it(file, tmp_path, capsys):
    whole = json.loads(file.read_text("utf-8"))
    damaged = whole | {
        "designs": [7, {"name": "x"}, *whole["designs"]],
        "inventory": [{"type": "gear"}, *whole["inventory"]],
    }
    collection = read(damaged)
    assert (collection.designs, collection.inventory, len(collection.faults)) == (
        read(whole).designs,
        read(whole).inventory,
        3,
    )
    (tmp_path / "damaged.json").write_text(json.dumps(damaged))
    assert main([str(tmp_path / "damaged.json")]) == 2
    assert "Design 2 is damaged" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("written", "count", "is_named"),
    [(2.0, 2, False), ("4", 4, False), (100, 99, True), (2.5, 1, True), ("many", 1, True), (-1, 1, True)],
)
def test_a_count_is_read_as_meant_or_named(written, count, is_named):
    entry = {"name": "Module", "calculator": "arm", "inputs": {}, "count": written}
    found = Collection.from_entries([entry], [])
    assert (found.designs[0].count, bool(found.faults)) == (count, is_named)


def test_the_command_line_computes_every_design_or_one(capsys):
    assert main([str(VERSION_1), "--json"]) == 0
    climber, claw, gearbox = (design["outputs"] for design in json.loads(capsys.readouterr().out)["designs"])
    assert (climber["free_speed"], claw["air_used"], gearbox["gears"]) == (
        approx(5330 * RPM / 7),
        approx(0.0062555),
        "10(12):60",
    )
    assert main([str(VERSION_1), "--design", "2027 Comp/Climber", "ratio=10", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["outputs"]["free_speed"] == approx(533 * RPM)
    assert main([str(VERSION_1), "--design", "Arm"]) == 2
    assert "2027 Comp/Climber" in capsys.readouterr().err
    assert main([f"{SITE}mechanism/?motor=cim&ratio=7", "ratio=10", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["outputs"]["free_speed"] == approx(533 * RPM)


def test_a_script_opens_a_file_or_a_robots_link():
    device = Device("a")
    device.take(DOCUMENT)
    [robot] = [each for each, fields in device.work().items() if fields["name"] == "2027 Comp"]
    for source in (VERSION_1, device.link(robot)):
        work = pycore.open_saved(source)
        assert "2027 Comp" in work.robots and "2027 Comp/Climber" in work.designs
        assert work.calculate("Climber", ratio=10).outputs["free_speed"] == approx(533 * RPM)
        review = work.review("2027 comp")
        assert "CIM motor" in [part["description"] for part in review["parts"]]
        assert "CIM motor" in review.export("parts.csv")
        with pytest.raises(pycore.InputError, match="Climber"):
            work.calculate("Climer")


@pytest.mark.parametrize("name", ["elevator", "pneumatics", "gear-train", "power-budget", "shot-table", "log-fit"])
def test_a_scripts_link_gives_the_same_answer(name):
    assert pycore.open_saved(pycore.link(SITE, name)).calculate().outputs == approx(pycore.calculate(name).outputs)


def test_a_scripts_link_has_units_and_the_mode_that_its_fields_imply():
    link = pycore.link(SITE, "chain-belt", center_distance=0.3)
    assert link.startswith(f"{SITE}chain-belt/?")
    assert pycore.open_saved(link).calculate().outputs["center_distance"] == approx(0.3, abs=0.003)
    saved = pycore.open_saved(VERSION_1).link(SITE, "Climber", ratio=10)
    assert pycore.open_saved(saved).calculate().outputs["free_speed"] == approx(533 * RPM)


@pytest.mark.parametrize("typed", [{}, {"rotor_inertia": "0.0002 kg*m^2"}], ids=["all defaults", "its own inertia"])
def test_what_followed_the_motor_changes_with_it_and_what_was_typed_stays(typed, tmp_path):
    address = pycore.link(SITE, "elevator", motor="kraken-x60", **typed)
    device = Device("a")
    device.save("Lift", "", "elevator", **pycore.open_saved(address).inputs())
    (file := tmp_path / "saved.json").write_text(device.file(), "utf-8")
    expected = pycore.link(SITE, "elevator", motor="neo", **typed)
    for source in (file, address):
        work = pycore.open_saved(source)
        assert work.link(SITE, motor="neo") == expected
        assert work.calculate(motor="neo").outputs == pycore.calculate("elevator", motor="neo", **typed).outputs
