import csv
import json

from pycore._cli.main import main
from pycore._files.inventory import Inventory

PAIR = {"ratio": "5", "vendors": "wcp", "selected": "20dp 12:60 hex-1/2"}
DESIGNS = [
    ("Lift", "elevator", {"ratio": "5", "motors": "2"}, 1),
    ("=Box", "transmission", PAIR | {"motors": "2"}, 1),
    ("Steering", "transmission", PAIR | {"motor": "neo-dyno"}, 4),
    ("Shooter", "flywheel", {"motors": "1"}, 1),
    ("Old idea", "arm", {}, 0),
]


def run(tmp_path, capsys, designs, inventory=()):
    entries = [{"name": n, "robot": "Bot", "calculator": c, "inputs": i, "count": k} for n, c, i, k in designs]
    entries.append({"name": "Else", "robot": "Other", "calculator": "arm", "inputs": {}})
    (path := tmp_path / "saved.json").write_text(
        json.dumps({"format": "pitcalc", "version": 1, "designs": entries, "inventory": list(inventory)})
    )
    status = main([str(path), "--robot", "Bot", "--json", "--export", "parts.csv", str(tmp_path / "parts.csv")])
    with (tmp_path / "parts.csv").open(encoding="utf-8-sig") as file:
        return status, list(csv.DictReader(file)), json.loads(capsys.readouterr().out)


def test_the_order_list_against_a_count_by_hand(tmp_path, capsys):
    status, rows, _ = run(
        tmp_path, capsys, DESIGNS, [{"type": "gear", "teeth": "60", "bore": "1/2 hex", "quantity": "2"}]
    )
    assert (status, ",".join(rows[0])) == (0, "vendor,part_number,description,needed,have,to_order,used_in,url")
    counts = sorted(
        (row["description"][:3], *(int(row[key]) for key in ("needed", "have", "to_order"))) for row in rows
    )
    assert counts == [("12T", 2, 0, 2), ("12T", 4, 0, 4), ("60T", 5, 2, 3), ("Kra", 3, 0, 3), ("NEO", 4, 0, 4)]
    assert "'=Box" in [row["used_in"] for row in rows]


def test_once_the_order_arrives_nothing_is_left_to_order(tmp_path, capsys):
    designs = [
        *DESIGNS,
        ("Wrist", "transmission", {"ratio": "60", "center_distance": "9in"}, 2),
        ("Belt", "chain-belt", {}, 1),
    ]
    designs.append(("Hub", "transmission", {"motor": "gobilda-312", "ratio": "3"}, 1))
    run(tmp_path, capsys, designs)
    arrived = Inventory.from_csv((tmp_path / "parts.csv").read_bytes(), order_has_arrived=True)
    assert not arrived.caution()
    assert {row["to_order"] for row in run(tmp_path, capsys, designs, arrived.rows())[1]} == {"0"}


def test_a_broken_design_takes_nothing_with_it(tmp_path, capsys):
    broken = [("Bad", "arm", {"mass": "heavy"}, 1), ("Future", "warp-drive", {}, 1)]
    status, rows, data = run(tmp_path, capsys, [*broken, *DESIGNS])
    assert (status, len(rows), [bool(each["error"]) for each in data["designs"][:3]]) == (2, 5, [True, True, False])


def test_a_guess_about_motors_is_said_and_a_vague_word_is_no_reason(tmp_path, capsys):
    designs = [("Left shooter", "flywheel", {"motors": "1"}, 1), ("Left climber", "transmission", {"ratio": "45"}, 1)]
    _, rows, data = run(tmp_path, capsys, [*designs, ("Shooter belt", "transmission", {"ratio": "1.5"}, 1)])
    assert [row["needed"] for row in rows if "Kraken" in row["description"]] == ["2"]
    assert [warning[:36] for warning in data["warnings"]] == [
        "Left climber is counted with its own",
        "Shooter belt is assumed to use the m",
    ]


def test_a_drive_never_shares_an_elevators_motors(tmp_path, capsys):
    designs = [("Lift", "elevator", {"ratio": "6.75"}, 1), ("Drive", "drive-gearing", {"ratio": "6.75"}, 1)]
    assert run(tmp_path, capsys, designs)[1][0]["needed"] == "6"
