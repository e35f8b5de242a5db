"""The engine merges the page's stored rows, because only pycore knows which are the same part."""

import base64
import json
import sys

import pytest

from pycore._store.parts import rows_of
from tests.engine.test_requests import send


def pulley(quantity, note, bore="hex-1/2"):
    return {"type": "pulley", "teeth": "18", "bore": bore, "quantity": str(quantity), "pitch": "htd-5", "note": note}


def added(rows, more, way="add"):
    stored = send("inventory_add", stored={}, more=rows, way="add")["texts"]
    stored |= send("inventory_add", stored=stored, more=more, way=way)["texts"]
    return sorted(rows_of(json.loads(stored["record:inventory"])), key=lambda row: row["note"])


def test_only_a_pulley_of_the_same_width_is_the_same_part():
    rows = added([pulley(1, "9mm wide")], [pulley(2, "9 mm wide"), pulley(4, "15 mm wide")])
    assert rows == [pulley(4, "15 mm wide"), pulley(3, "9mm wide; 9 mm wide")]


def test_a_motor_that_is_added_from_a_second_place_is_named_once():
    lists = [f"Item\tQty\tLocation\nKraken X60\t{line}" for line in ("4\tCabinet A", "2\tPit cart")]
    [row] = added(*(send("inventory_import", text=text)["rows"] for text in lists))
    assert (row["quantity"], row["note"]) == ("6", "Kraken X60 motor; Location: Cabinet A; Location: Pit cart")


def test_counts_can_be_set_and_the_inventory_replaced():
    assert added([pulley(1, "bin 2")], [pulley(5, "")], "update") == [pulley(5, "bin 2")]
    assert added([pulley(1, "bin 2")], [pulley(5, "")], "replace") == [pulley(5, "")]


@pytest.mark.parametrize(
    ("owned", "counts"),
    [([pulley(4, "9 mm wide")], ["9"]), ([], ["9"]), ([pulley(4, "15 mm wide")], ["4", "5"])],
    ids=["the same part", "another device", "a stand-in"],
)
def test_four_owned_and_five_that_arrive_make_nine(owned, counts):
    order = "Part,Have,To order\n18T HTD 5mm pulley 1/2 hex 9mm wide,4,5\n"
    rows = added(owned, send("inventory_import", text=order, arrived=True)["rows"])
    assert [row["quantity"] for row in rows] == counts


def test_a_row_of_format_1_that_cannot_be_read_stays_where_it_was():
    rows = [pulley(1, "") | {"teeth": "many"}, pulley(2, "")]
    texts = send("saved_upgrade", stored={}, designs={}, inventory=json.dumps(rows))["texts"]
    assert (json.loads(texts["inventory"]), rows_of(json.loads(texts["record:inventory"]))) == (rows[:1], rows[1:])


def test_only_a_file_needs_the_decoder(monkeypatch):
    monkeypatch.setitem(sys.modules, "charset_normalizer", None)  # Python then refuses to import it.
    assert len(send("inventory_import", text="3x NEO")["rows"]) == 1
    assert send("inventory_import", file=base64.b64encode(b"3x NEO").decode()) == {"needs": "charset_normalizer"}
