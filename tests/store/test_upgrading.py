"""What each release stored opens whole, and is converted once."""

import json
import uuid
from dataclasses import replace
from pathlib import Path

import pytest

from pycore import open_saved
from pycore._cli.main import main
from pycore._files.saved import Collection, Role
from pycore._robot.opening import to_compute
from pycore._robot.review import review
from pycore._store.reading import document_in
from tests.store.devices import Device

# Each of these commits wrote its file saved-COMMIT.json with its own code. Never edit those files.
RELEASES = ["d55a36d", "5ebd2bc", "bdd30f6"]
MOMENT = "2026-12-26T10:00:00.000Z"


def path_of(release):
    return Path(__file__).parent.parent / "files" / f"saved-{release}.json"


def document_of(release):
    return document_in(path_of(release).read_text("utf-8"))


def stored_by(release):
    return Collection.from_entries(document_of(release)["designs"], document_of(release)["inventory"])


def file_of(*entries):
    return {"format": "pitcalc", "version": 1, "designs": list(entries), "inventory": []}


def entry(name, calculator, inputs, **more):
    return {"name": name, "robot": "Bot", "calculator": calculator, "inputs": inputs, "saved": MOMENT, **more}


def opened(*entries):
    return to_compute(file_of(*entries)).designs


def device_with(*entries, name="a"):
    device = Device(name)
    device.take(file_of(*entries))
    return device


def designs_on(device):
    return {each["name"]: each for each in device.store.everything().values() if each["kind"] == "design"}


@pytest.mark.parametrize("release", RELEASES)
def test_every_design_and_part_of_a_release_opens(release, capsys):
    assert main([str(path_of(release)), "--json"]) == 0
    document = json.loads(path_of(release).read_text("utf-8"))
    assert len(json.loads(capsys.readouterr().out)["designs"]) == len(document["designs"])
    assert len(stored_by(release).inventory.parts) == len(document["inventory"])


@pytest.mark.parametrize("release", RELEASES)
def test_of_what_was_typed_only_a_lookalike_choice_a_belts_width_and_a_budgets_designs_change(release):
    stored = stored_by(release)
    changed = {}
    for before, after in zip(stored.designs, to_compute(document_of(release)).designs, strict=True):
        assert replace(after, id=before.id, role=None, may_follow=(), inputs=before.inputs) == before
        assert after.id == before.id or not before.id
        changed |= dict(after.inputs.items() - before.inputs.items())
    choices = {name: text for name, text in changed.items() if not name.endswith(".design")}
    assert choices == {"shape": "hex-1/2", "motor": "neo-550", "width": "15 mm"}


@pytest.mark.parametrize("release", RELEASES)
def test_two_devices_convert_alike_so_that_their_later_changes_merge(release):
    here, there = Device("a"), Device("b")
    for device in (here, there):
        device.take(document_of(release))
    assert here.file() == there.file()
    lift = designs_on(here)["Lift"]["id"]
    here.edit(lift, mass="41 lb")
    there.edit(lift, travel="61 in")
    here.take(there.file())
    here.set(designs_on(here)["Linked beam"]["id"], deleted=True)
    assert here.take(document_of(release)) == {}
    assert (here.inputs(lift)["mass"], here.inputs(lift)["travel"]) == ("41 lb", "61 in")


@pytest.mark.parametrize("release", ["5ebd2bc", "bdd30f6"])
def test_a_releases_robot_keeps_its_motors_and_its_timing(release, capsys):
    assert main([str(path_of(release)), "--robot", "Bot", "--json"]) == 0
    report = json.loads(capsys.readouterr().out)
    motors = {part["description"]: part["needed"] for part in report["parts"] if "Kraken" in part["description"]}
    assert motors == {"Kraken X60 motor": 4 + 2, "Kraken X44 motor": 4}  # The drive and the lift; the steering.
    saved = open_saved(path_of(release))
    [name] = [each["name"] for each in report["designs"] if each["calculator"] == "power-budget"]
    budget = saved.inputs(f"Bot/{name}")
    loads = [name.removesuffix("name") for name in budget if name.endswith(".name")]
    periods = {budget[load + "name"]: budget[load + "period"] for load in loads}
    assert (len(loads), periods["Lift"]) == (5 + 1, "4 s")  # Five designs, and the electronics.


def test_a_name_and_a_count_become_roles():
    roles = {design.name: design.role for design in to_compute(document_of("bdd30f6")).designs if design.role}
    assert roles == {"Light climber": Role.CLIMBER, "Turn": Role.STEERING}


def test_a_design_that_is_saved_today_is_left_as_it_is():
    entries = [
        entry("Climber", "elevator", {"ratio": "5"}, id="a"),
        entry("Climber gears", "transmission", {"ratio": "5", "told": "From Elevator: 2 × Kraken X60."}, id="b"),
        entry("Turn", "arm", {}, id="c", count=4),
        entry("Axle", "beam", {"shape": "hex 12"}, id="d"),
        entry("Budget", "power-budget", {"loads.1.name": "Climber"}, id="e"),
    ]
    todays = document_in(json.dumps(file_of(*entries) | {"version": 2}))
    assert to_compute(todays).designs == Collection.from_entries(entries, []).designs


@pytest.mark.parametrize(
    ("calculator", "title"),
    [
        ("arm", "Arm"),
        ("drivetrain", "Drivetrain"),
        ("elevator", "Elevator"),
        ("flywheel", "Flywheel"),
        ("intake", "Intake"),
        ("mechanism", "Mechanism ratio"),
        ("startup", "Startup"),
    ],
)
def test_a_note_becomes_a_guess_unless_the_design_could_have_been_linked(calculator, title):
    box = entry("Box", "transmission", {"ratio": "77", "told": f"From {title}: 2 × Kraken X60."})
    mechanism = entry("Ours", calculator, {}, id="a")
    assert opened(box, mechanism)[0].may_follow == ("a",)
    assert opened(box | {"id": "b"}, mechanism)[0].may_follow == ()


def test_the_likeliest_mechanism_is_first_even_if_only_the_device_has_it():
    device = device_with(entry("Mast", "elevator", {"ratio": "9"}))
    others = entry("Wrist", "arm", {"ratio": "60"}), entry("Shooter", "flywheel", {})
    device.take(file_of(entry("Wrist gears", "transmission", {"ratio": "9"}), *others))
    designs = designs_on(device)
    assert designs["Wrist gears"]["may_follow"] == [designs["Mast"]["id"], designs["Wrist"]["id"]]


def test_a_budgets_row_stays_the_users_own_if_its_namesake_draws_nothing():
    budget = entry("Budget", "power-budget", {"loads.1.name": "Lift", "loads.2.name": "Idea", "loads.3.name": "Lift"})
    designs = entry("Lift", "elevator", {}, id="a"), entry("Idea", "arm", {}, id="b", count=0)
    assert opened(budget, *designs)[0].inputs == budget["inputs"] | {"loads.1.design": "a"}


def test_a_lookalike_is_converted_in_a_row_and_among_several_choices():
    air = entry("Air", "pneumatics", {"cylinders.1.size": "3_4 in"})
    box = entry("Box", "transmission", {"vendors": "w.c.p.,rev,nobody"})
    assert [list(design.inputs.values()) for design in opened(air, box)] == [["3/4in"], ["wcp,rev,nobody"]]


BELT_STAGE = {"given": "stages", "stages.1.kind": "htd-5", "stages.1.driving": "24", "stages.1.driven": "48"}


# The part numbers are those in the order list of bdd30f6. Today's assumptions would choose others.
@pytest.mark.parametrize(
    ("calculator", "inputs", "numbers"),
    [
        ("chain-belt", {"width": "none"}, {"WCP-0648", "WCP-0991", "WCP-0994"}),
        ("chain-belt", {"width": "9 mm"}, {"WCP-0625", "TTB-0346", "TTB-0446"}),
        ("transmission", BELT_STAGE, {"TTB-0181", "TTB-0342"}),
        ("transmission", {"given": "stages"}, {"WCP-0733"}),
        ("transmission", {"ratio": "12:60, 18:72", "selected": "as typed"}, {"WCP-0733"}),
        (
            "reduction-swap",
            {"existing": "belt", "teeth_a": "18", "teeth_b": "36", "ratio": "2", "selected": "18:36 htd-5 x100"},
            {"WCP-0648", "WCP-0991", "WCP-0994"},
        ),
    ],
)
def test_a_design_keeps_the_parts_that_were_ordered_for_it(calculator, inputs, numbers):
    collection = to_compute(file_of(entry("Drive", calculator, inputs)))
    assert numbers <= {need.part.number for need in review(collection, collection.designs[0], "imperial").needs}


@pytest.mark.parametrize(
    ("calculator", "inputs"),
    [
        ("chain-belt", {"kind": "25", "width": "none"}),
        ("chain-belt", {"length": "3"}),
        ("transmission", {"ratio": "20"}),
        ("transmission", BELT_STAGE | {"stages.1.width": "9 mm"}),
        ("transmission", BELT_STAGE | {"stages.1.driving": "many"}),
    ],
)
def test_a_design_whose_parts_stay_or_that_is_refused_is_not_written_to(calculator, inputs):
    assert opened(entry("Drive", calculator, inputs))[0].inputs == inputs


def test_a_design_that_was_given_its_width_is_known_again_in_an_old_file():
    belt = entry("Belt", "chain-belt", {"width": "none"})
    device = device_with(belt | {"id": "linked here"})
    assert device.take(file_of(belt)) == {}
    assert len(device.work()) == len(device_with(belt).work())


def test_an_id_is_made_as_devices_have_made_it():
    facts = f'["bot", "Lift", "elevator", "{MOMENT}", [["motors", "2"], ["ratio", "5"]], 0]'
    [lift] = opened(entry("Lift", "elevator", {"ratio": "5", "motors": "2"}))
    assert lift.id == str(uuid.uuid5(uuid.NAMESPACE_URL, facts))


def test_no_two_designs_of_a_robot_get_one_id():
    lift = entry("Lift", "elevator", {})
    assert len({design.id for design in opened(lift, lift, lift | {"id": "a"}, lift | {"id": "a"})}) == 4


@pytest.mark.parametrize(
    ("on_the_device", "in_the_file"),
    [({}, {}), ({"name": "Renamed"}, {}), ({"id": "linked here"}, {}), ({}, {"id": "linked there"})],
)
def test_a_design_that_the_device_has_already_is_not_added_again(on_the_device, in_the_file):
    lift = entry("Lift", "elevator", {"ratio": "5"})
    device = device_with(lift | on_the_device)
    device.take(file_of(lift | in_the_file), lambda _: "ours")
    assert len(designs_on(device)) == 1
    device.take(file_of(lift | {"inputs": {"ratio": "6"}}))
    assert len(designs_on(device)) == 2


def test_two_versions_with_no_shared_past_ask_about_each_difference():
    lift = entry("Lift", "elevator", {"ratio": "5", "mass": "30 lb"}, id="a")
    other = lift | {"inputs": {"ratio": "6", "motors": "2"}, "count": 2}
    assert {question.subject for question in device_with(lift).questions(file_of(other))} == {"inputs.ratio", "count"}


def test_two_robots_whose_files_use_the_same_short_ids_stay_apart_and_linked():
    bot = [entry("Lift", "elevator", {}, id="a"), entry("Box", "transmission", {}, id="b", follows="a")]
    device = device_with(*bot)
    device.take(file_of(*(each | {"robot": "Other"} for each in bot)))
    work = device.work()
    links = [(each["robot"], work[each["follows"]]["robot"]) for each in work.values() if "follows" in each]
    assert len(set(links)) == 2 and all(own == its for own, its in links)


def test_a_file_joins_the_robot_of_its_name_however_that_is_spelled():
    device = Device("a")
    robot = device.robot("Comp")
    device.save("Arm", robot)
    device.take(file_of(entry("Wrist", "arm", {}, robot="comp ")))
    assert designs_on(device)["Wrist"]["robot"] == robot


def test_a_kept_piece_and_goal_become_records_of_their_own():
    piece = entry(
        "Ball", "drop-test", {"piece": "custom", "mass": "1 lb", "diameter": "5 in"}, preset="piece", robot=""
    )
    goal = entry(
        "Hub", "projectile", {"goal_preset": "custom", "target_height": "7 ft"}, preset="goal_preset", robot=""
    )
    kept = {each["kind"]: each["inputs"] for each in device_with(piece, goal).store.everything().values()}
    assert kept == {"piece": {"mass": "1 lb", "diameter": "5 in"}, "goal": {"goal_height": "7 ft"}}
