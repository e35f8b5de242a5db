"""The lists that teams keep: order sheets, shop lists and bills of materials."""

import pytest
from pytest import approx

from pycore import calculate
from pycore._files.inventory import Inventory
from pycore._files.line_cells import LineCells
from pycore._files.line_words import described
from pycore._parts.catalog import every_part
from pycore._parts.part import ToothedPart
from tests.helpers import INCH

HEAD = "type,teeth,bore,quantity"
ORDERS = """Supplier,Product,SKU,Category,Qty
WCP,"14t Steel Spur Gear (20 DP, 16t Center Distance, 8mm SplineXS Bore)",,Gears,1
WCP,"56t Aluminum Spur Gear (20 DP, 1/2"" Hex Bore)",,Gears,2
WCP,,wcp-0701,Gears,3
WCP,90t x 15mm Wide Timing Belt (HTD 5mm),,Belts,4
,Rivets,,Hardware,500
"""
BILL = (
    'Item,Quantity,Part number,Name\n1,1,,14T 20DP SplineXS Pinion\n2,2,,"56T 20DP 1/2"" Hex Gear"\n3,6,,Hex bearing\n'
)


def read(text):
    inventory = Inventory.from_csv(text.encode())
    assert (
        Inventory.from_csv(inventory.to_csv().encode()).parts == inventory.parts if inventory.parts else inventory.lines
    )
    return [part[:6] for part in inventory.parts], inventory.caution()


def search(tmp_path, text, **design):
    (path := tmp_path / "ours.csv").write_text(text, "utf-8")
    return calculate("gearbox", inventory=path, stages=1, **design)


@pytest.mark.parametrize("text", [ORDERS, ORDERS.replace(",Gears,", ",,")])
def test_an_order_sheet_is_read_by_names_and_numbers(text):
    parts, caution = read(text)
    assert parts == [
        ("belt", "htd-5", 90, 90, "15 mm wide", 4),
        ("gear", "20dp", 14, 16, "splinexs", 1),
        ("gear", "20dp", 20, 20, "hex-1/2", 3),
        ("gear", "20dp", 56, 56, "hex-1/2", 2),
    ]
    assert "Line 6" in caution and "Rivets" in caution


@pytest.mark.parametrize("text", [BILL, f"{HEAD}\ngear,14,SplineXS,1\ngear,56,1/2 hex,1\nbearing,,1/2 hex,6\n"])
def test_a_bearing_is_named_and_refuses_nothing(tmp_path, text):
    found = search(tmp_path, text, ratio=4)
    assert found.outputs["gears"] == "14:56"
    assert any("bearing" in warning and "left out" in warning for warning in found.warnings)


def test_a_quantity_under_another_heading_is_used_and_said(tmp_path):
    found = search(
        tmp_path,
        "Type,Teeth,Bore,Qty wanted,Qty left in stock\ngear,14,XS,5,0\ngear,16,XS,1,1\ngear,56,1/2 hex,1,1\n",
        ratio=4,
    )
    assert found.outputs["count"] == 0
    assert any("left in stock" in warning and "wanted" in warning for warning in found.warnings)


@pytest.mark.parametrize(
    ("text", "pitch", "center"),
    [
        (f"{HEAD},Module\ngear,24,8mm,1,0.8\ngear,48,1/2 hex,1,0.8\n", "mod-0.8", 0.0288),
        (f"Name,{HEAD}\n24t gear (32 DP),gear,24,8mm,1\n48t gear (32DP),gear,48,1/2 hex,1\n", "32", 1.125 * INCH),
    ],
)
def test_a_pitch_in_another_column_is_not_taken_for_20_dp(tmp_path, text, pitch, center):
    assert search(tmp_path, text, ratio=2, input_bore="cim").outputs["count"] == 0
    found = search(tmp_path, text, ratio=2, input_bore="cim", diametral_pitch=pitch)
    assert found.tables["options"][0]["first_center"] == approx(center)


def test_bevel_and_worm_gears_are_not_spur_gears(tmp_path):
    found = search(
        tmp_path, f"{HEAD}\nbevel gear,20,1/2 hex,1\nworm gear,40,1/2 hex,1\n", ratio=2, input_bore="hex-1/2"
    )
    assert found.outputs["count"] == 0
    assert "not a spur gear" in " ".join(found.warnings)


def test_belts_by_their_length_and_ftc_parts():
    text = f"{HEAD},pitch\nbelt,400-5M,,1,HTD 5mm\nbelt,350mm,,2,HTD 5mm\ngear,48,14mm,1,MOD 0.8\n"
    assert read(text + "pulley,20,6mm D,1,GT2 2mm\npulley,36,5mm hex,1,HTD 3mm\nsprocket,10,8mm REX,1,8mm\n")[0] == [
        ("belt", "htd-5", 70, 70, "", 2),
        ("belt", "htd-5", 80, 80, "", 1),
        ("gear", "mod-0.8", 48, 48, "hub-14", 1),
        ("pulley", "gt2-2", 20, 20, "d-6", 1),
        ("pulley", "htd-3", 36, 36, "hex-5mm", 1),
        ("sprocket", "8mm", 10, 10, "rex-8", 1),
    ]


@pytest.mark.parametrize(
    ("words", "bore"),
    {
        "8mm SplineXS Bore": "splinexs",
        "8mm Key Bore": "cim",
        '"1/2"" Rounded Hex Bore"': "hex-1/2",
        "RS550 Bore": "550",
        "375 Hex": "hex-3/8",
        "15T Spline": "splinexs",
        "Falcon Bore": "falcon",
        "SplineXL Bore": "splinexl",
    }.items(),
)
def test_the_stores_words_for_bores(words, bore):
    assert read(f"{HEAD}\ngear,22,{words},1\n")[0][0][4] == bore


@pytest.mark.parametrize(
    "text", ["3\t56T 20DP 1/2 hex gear\n", "3x 56 tooth gear 20 DP 0.5in hex", "56T 20DP 1/2 hex gear x3"]
)
def test_pasted_rows_need_no_headings(text):
    assert read(text) == ([("gear", "20dp", 56, 56, "hex-1/2", 3)], "")


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("56T 1/2 hex gear,,1", "no pitch"),
        ("10T 20DP Falcon pinion,,1", "10(12)"),
        ("56T 20DP 1/2 hex gear,,", "no quantity"),
        ("56T 20DP 1/2 hex gear,WCP-0701,1", "WCP-0701 is a 20T"),
    ],
)
def test_no_guess_is_silent(line, said):
    assert said in read(f"Name,Part number,Qty\n{line}\n")[1]


def test_every_description_in_the_catalog_reads_back_as_its_part():
    for part in (part for part in every_part() if isinstance(part, ToothedPart)):
        read_back = described(LineCells(own={}, name=part.description, note=part.description)).part.part
        assert read_back.stock_key == part.stock_key, part.description


def test_a_pitch_or_a_bevel_in_a_note_is_not_missed():
    assert read(f"{HEAD},Gear pitch\ngear,40,1/2 hex,1,32\n")[0][0][1] == "32dp"
    parts, caution = read(f"{HEAD},notes\ngear,40,1/2 hex,1,32 DP\ngear,20,1/2 hex,1,bevel\n")
    assert ([part[1] for part in parts], "not a spur gear" in caution) == (["32dp"], True)


def test_a_price_is_not_a_quantity():
    assert read("Name,Amount,Units\n56T 20DP 1/2 hex gear,24,2\n")[0][0][5] == 2


def test_a_wide_belt_is_not_put_on_narrow_pulleys(tmp_path):
    listed = "Name,Number,Qty\n,WCP-1178,1\n,WCP-0664,1\n90T GT2 3mm belt {}mm wide,,1\n"
    for width, count in ((9, 1), (15, 0)):
        (path := tmp_path / "ours.csv").write_text(listed.format(width))
        assert calculate("transmission", inventory=path, ratio=3, stator_limit=20).outputs["count"] == count
