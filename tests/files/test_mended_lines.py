"""Lines that are easy to lose: those that a list groups or shortens, and those that a user mends in the preview."""

import pytest

from pycore import calculate
from pycore._catalog.records import MODULES
from pycore._errors import UnreadableError
from pycore._files.inventory import Inventory
from pycore._parts import catalog

OWN_COLUMNS = "type,teeth,bore,quantity,pitch\n"


def owned(text, **options):
    found = Inventory.from_csv(text.encode(), **options)
    if found.parts:
        assert Inventory.from_csv(found.to_csv().encode()).parts == found.parts
    return {row.part.description: row.quantity for row in found.parts}


def only_line(text, **mended):
    [line] = Inventory.from_text(text, mended={2: mended["typed"]} if mended else {}).lines
    return line


@pytest.mark.parametrize(
    ("name", "part"),
    {
        "SDS MK4i swerve module": "SDS MK4i swerve module",
        "MK4i modules": "SDS MK4i swerve module",
        "Thrifty Swerve": "Thrifty Swerve swerve module",
        "NEO Brushless Motor V1.1": "NEO motor",
        "NEO Brushless Motor V2.0": "NEO 2.0 motor",
        "Falcon 500 v3": "Falcon 500 motor",
    }.items(),
)
def test_a_module_or_a_motor_is_read_as_its_store_names_it(name, part):
    assert owned(f"Name,Qty\n{name},4\n") == owned(f"4x {name}") == {part: 4}


@pytest.mark.parametrize("name", ["Swerve module", "SDS swerve module", "MK4i wheel"])
def test_a_module_is_not_guessed(name):
    assert only_line(f"Name,Qty\n{name},4\n").part is None


def test_every_module_that_can_be_ordered_can_be_owned():
    for module in map(catalog.swerve_module, MODULES):
        assert Inventory.from_text(f'Name,Qty\n"{module.name}",4\n').stock.count(module) == 4, module.name


@pytest.mark.parametrize(
    ("text", "note"),
    {
        "Kraken X60, 4, Cabinet A": "Kraken X60 motor; Cabinet A",
        "4x Kraken X60, Cabinet A": "Kraken X60 motor; Cabinet A",
        "Name,Qty,Place\nKraken X60,4,Cabinet A": "Kraken X60 motor; Place: Cabinet A",
        "Kraken X60, 1, Cabinet A\nKraken X60, 3, Cart": "Kraken X60 motor; Cabinet A; Cart",
    }.items(),
)
def test_a_motor_keeps_its_place(text, note):
    assert [(row.quantity, row.note) for row in Inventory.from_text(text).parts] == [(4, note)]
    assert owned(text) == {"Kraken X60 motor": 4}


def test_the_type_may_stand_in_any_column():
    text = (
        "Drawer,Item,Count\n32 DP gears,40T 3/8 hex,1\nSprockets (#35),15T 1/2 hex,2\nGT2 3mm belts,60T,3\n"
        "for belts,70T,4\nHTD belts,24T 1/2 hex,5\n"
    )
    assert owned(text) == {
        '40T gear, 32 DP, 3/8" hex bore': 1,
        '15T sprocket, #35, 1/2" hex bore': 2,
        "60T belt, GT2 3 mm": 3,
    }


def test_grouped_belts_are_read_each_with_its_count():
    """A goBILDA belt's number ends in its width and its length in millimeters."""
    text = "Part,Qty\n3412-0009-0410 / -0295 belts,1 / 4\n3417-4008-0016,2\n"
    belts = {name: count for name, count in owned(text).items() if "belt" in name}
    assert belts == {"82T belt, HTD 5 mm, 9 mm wide": 1, "59T belt, HTD 5 mm, 9 mm wide": 4}
    design = {"teeth_a": 16, "teeth_b": 16, "bore_a": "rex-8", "bore_b": "rex-8", "length": 82, "torque": 0.5}
    for inventory in (Inventory.from_text(text), None):
        assert calculate("chain-belt", **design, inventory=inventory).outputs["width"] == 0.009


def test_a_group_with_one_count_is_not_taken_for_its_first_part():
    assert "several parts" in only_line("Part,Qty\n3412-0009-0410 / -0295 belts,5\n").remark


@pytest.mark.parametrize(
    ("text", "added", "part"),
    [
        (f"{OWN_COLUMNS}gear,60,,2,32", "1/2 hex", '60T gear, 32 DP, 1/2" hex bore'),
        (f"{OWN_COLUMNS}gear,10(12),,2,20", "SplineXS", "10(12)T gear, 20 DP, SplineXS bore"),
        (f"{OWN_COLUMNS}gear,,8mm,2,0.8", "30T", "30T gear, module 0.8, 8 mm bore"),
        (f"{OWN_COLUMNS}sprocket,,8mm REX,2,8mm", "14T", "14T sprocket, 8 mm, 8 mm REX bore"),
        (f"{OWN_COLUMNS}belt,,15 mm wide,2,3", "90T", "90T belt, GT2 3 mm, 15 mm wide"),
        (f"{OWN_COLUMNS},22,1/2 hex,2,#35", "sprocket", '22T sprocket, #35, 1/2" hex bore'),
        ("Name,Qty,Width\n18T HTD 5mm pulley,2,15", ", 1/2 hex", '18T pulley, HTD 5 mm, 1/2" hex bore, 15 mm wide'),
        ("Category,Name,Qty\n#35 sprockets,18T,2", "1/2 hex", '18T sprocket, #35, 1/2" hex bore'),
        ("Category,Name,Qty\nBelts and pulleys,GT2 3mm belt,2", "75T", "75T belt, GT2 3 mm"),
        ("Item,Name,Qty,Gear pitch\n1.4,48T gear,2,32", "3/8 hex", '48T gear, 32 DP, 3/8" hex bore'),
        ("\n60T 20DP gear, 2", "1/2 hex", '60T gear, 20 DP, 1/2" hex bore'),
    ],
)
def test_a_line_reads_back_once_its_missing_fact_is_added(text, added, part):
    line = only_line(text)
    assert line.part is None
    assert owned(text, mended={2: f"{line.retype} {added}"}) == {part: 2}


def test_each_part_of_a_group_is_in_the_text_to_mend():
    text = "Part,Qty\n3412-0009-0410 / -0215 HTD5 belts,1 / 4\n"
    read, unknown = Inventory.from_text(text).lines
    assert (read.number, unknown.number, unknown.part) == (2, 2, None)
    assert owned(text, mended={2: f"{unknown.retype} 43T"}) == {
        "82T belt, HTD 5 mm, 9 mm wide": 1,
        "43T belt, HTD 5 mm": 4,
    }


@pytest.mark.parametrize("name", ["Flanged bearing", "Belt tensioner", "15T bevel gear"])
def test_a_mended_line_may_name_any_part_and_keeps_its_place(name):
    text = f"Name,Qty,Bin\n{name},4,B2\n"
    line = only_line(text, typed=only_line(text).retype)
    assert (line.part.pitch, line.part.quantity, line.part.note) == (name, 4, f"{name}; Bin: B2")
    assert "does not know this part" in line.remark


@pytest.mark.parametrize(
    ("typed", "reason"),
    {"2x 60T 20DP gear": "bore", "2x HTD belt": "teeth", "bearing, 2, 3": "several numbers", "x" * 300: "name"}.items(),
)
def test_a_mended_line_that_still_lacks_a_fact_stays_left_out(typed, reason):
    line = only_line("Name,Qty\nThing,2\n", typed=typed)
    assert (line.part, line.retype) == (None, typed)
    assert reason in line.remark


def test_only_a_preview_gets_a_list_with_no_part():
    assert [line.retype for line in Inventory.from_text("2x 60T gear", mended={}).lines] == ["2x 60T gear"]
    with pytest.raises(UnreadableError):
        Inventory.from_text("2x 60T gear")


def test_an_empty_box_or_another_lines_number_changes_nothing():
    assert owned("Name,Qty\nNEO,2\n", mended={2: " ", 1: "3x NEO", 9: "3x NEO"}) == {"NEO motor": 2}


@pytest.mark.parametrize(("arrived", "quantities"), [(False, [4, 0, 2]), (True, [9, 3, 2])])
def test_an_order_list_says_what_the_team_had_already(arrived, quantities):
    text = "Part,Needed,Have,To order\n60T 20DP 1/2 hex gear,9,4,5\nNEO,3,,3\nMinion,2,2,\n"
    found = Inventory.from_text(text, order_has_arrived=arrived)
    rows = [line.part for line in found.lines]
    assert [row.quantity for row in rows] == quantities
    assert found.had == {row.identity: had for row, had in zip(rows, (4, 0, 2), strict=True)}


def test_no_other_list_says_what_was_had():
    assert Inventory.from_text("Name,Have\nNEO,2\n").had == {}


def test_a_mended_line_of_an_order_list_still_arrives():
    text = "Part,Have,To order\n60T gear,4,5\n"
    typed = f"{only_line(text).retype} 20DP 1/2 hex"
    found = Inventory.from_text(text, order_has_arrived=True, mended={2: typed})
    assert [(row.teeth, row.quantity, found.had[row.identity]) for row in found.parts] == [(60, 9, 4)]
