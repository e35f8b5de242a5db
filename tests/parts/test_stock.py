"""The searches and the order list have one rule for what a team owns."""

import random
from itertools import permutations
from types import SimpleNamespace

import pytest

from pycore import calculate, calculators
from pycore._declare.running import checked_inputs, whole_answer
from pycore._files.inventory import Inventory
from pycore._parts import catalog
from pycore._parts.needs import Need
from pycore._parts.part import Belt, Chain, Fitting, Pulley
from pycore._parts.stock import Owned, Stock
from pycore._robot.links import Member
from pycore._robot.order import order_list
from pycore._robot.review import Review

CHAIN_DRIVE = "2x 12T #25 sprocket SplineXS\n2x 24T #25 sprocket 1/2 hex\n"
WIDE_DRIVE = "1x 18T HTD 5mm pulley 1/2 hex 15mm wide\n1x 36T HTD 5mm pulley 1/2 hex 15mm wide\n"
NARROW_DRIVE = WIDE_DRIVE.replace("15mm", "9mm")


def answer(name, **design):
    calculator = calculators.load(name)
    inputs = checked_inputs(calculator, design)
    inputs.gives_advice = False  # Saying why nothing was found takes many more searches.
    return whole_answer(calculator, inputs)


def order(stock, *answers):
    reviews = [Review("Lift", "transmission", 1, needs=each.needs) for each in answers]
    design = SimpleNamespace(id="lift", count=1)
    return order_list([Member(design, {}, review) for review in reviews], stock)


def to_order(stock, *answers):
    return [line.description for line in order(stock, *answers).lines if line.to_order]


def pulley(bore="hex-1/2", width_mm=0):
    return Pulley(pitch="htd-5", teeth=18, bore=bore, width_mm=width_mm)


def test_a_belt_of_unknown_width_counts_and_the_list_says_so():
    found = order(Inventory.from_text("64T HTD 5mm belt").stock, answer("chain-belt", length=64, width="15 mm"))
    assert [(line.have, line.to_order) for line in found.lines if "belt" in line.description] == [(1, 0)]
    assert found.remarks == [
        "The inventory does not say how wide the 64T belt, HTD 5 mm is. Check that it is 15 mm wide."
    ]


def test_a_search_uses_the_teams_heavy_chain():
    design = {"ratio": 2, "kinds": "chain", "stator_limit": 20}
    plain = answer("transmission", **design, inventory=Inventory.from_text(CHAIN_DRIVE))
    assert any("does not list: #25 chain" in note.text for note in plain.notes)
    inventory = Inventory.from_text(f"{CHAIN_DRIVE}1x #25H chain, 10 ft")
    heavy = answer("transmission", **design, inventory=inventory, selected=plain.held["selected"])
    assert "#25H" in heavy.design
    assert heavy.warnings == plain.warnings  # The row that was chosen with plain chain is not lost.
    assert to_order(inventory.stock, heavy) == []


def test_heavy_chain_serves_for_plain_but_not_the_reverse():
    plain, heavy = catalog.numbered("WCP-0764"), catalog.numbered("WCP-0767")
    assert (Stock([Owned(heavy, 1)]).count(plain), Stock([Owned(plain, 1)]).count(heavy)) == (1, 0)


def test_a_narrow_and_a_wide_pulley_make_a_pair_for_a_narrow_belt():
    rows = [{"type": "pulley", "teeth": "18", "bore": "1/2 hex", "note": f"{mm} mm wide"} for mm in (9, 15)]
    inventory = Inventory.from_rows([*rows, {"type": "belt", "teeth": "80", "bore": "9 mm wide"}])
    found = answer("transmission", inventory=inventory, ratio=1, input_bore="hex-1/2", stator_limit=20)
    assert found.design.startswith("18:18")
    assert to_order(inventory.stock, found) == []


def test_a_pulley_is_judged_by_its_belt_and_not_by_the_one_that_is_sold():
    sold = pulley(width_mm=18.5)
    stock = Stock([Owned(pulley(width_mm=9), 3)])
    assert (stock.has([Need(sold, belt_mm=9)]), stock.has([Need(sold, belt_mm=15)])) == (True, False)
    designs = [SimpleNamespace(needs=[Need(sold, belt_mm=width)]) for width in (9, 15)]
    assert [(line.needed, line.have, line.to_order) for line in order(stock, *designs).lines] == [(2, 1, 1)]


def test_the_belt_that_the_pulleys_take_is_chosen():
    belts = "1x 100T HTD 5mm belt 9mm wide\n1x 100T HTD 5mm belt 15mm wide"
    for pulleys, width in ((NARROW_DRIVE, 0.009), (WIDE_DRIVE, 0.015)):
        found = calculate("chain-belt", inventory=Inventory.from_text(pulleys + belts))
        assert (found.outputs["width"], found.warnings) == (width, [])


def test_a_wheel_with_no_bore_is_taken_to_fit_and_that_is_said():
    inventory = Inventory.from_rows([{"type": "sprocket", "teeth": teeth} for teeth in ("12", "24")])
    found = answer("transmission", inventory=inventory, ratio=2, stator_limit=20)
    check = "The inventory does not give the bore of the 12T sprocket, #25. Check that it has a SplineXS bore."
    assert check in [warning.text for warning in found.warnings]
    assert check in order(inventory.stock, found).remarks
    assert to_order(inventory.stock, found) == ["#25 chain, 10 ft"]


def test_parts_are_shared_out_as_well_as_can_be_in_any_order():
    """Only the pulley with no bore fits the 3/8 in shaft, though the wide belt on the 1/2 in shaft could take it."""
    stock = Stock(Owned(part, 1) for part in (pulley(width_mm=9), pulley(width_mm=15), pulley("")))
    needs = [Need(pulley(), belt_mm=9), Need(pulley(), belt_mm=15), Need(pulley("hex-3/8"), belt_mm=9)]
    for each in permutations(needs):
        assert (stock.has(each), stock.share_out(each)) == (True, [1, 1, 1])
    assert not stock.has([*needs, Need(pulley(), belt_mm=9)])


def test_a_search_and_the_order_list_agree_on_any_needs():
    """The reference tries every way to hand the parts out."""
    pick = random.Random(39)
    for _ in range(300):
        owned = [pulley(pick.choice(["", "hex-1/2", "hex-3/8"]), pick.choice([0, 9, 15])) for _ in range(4)]
        wanted = [(pick.choice(["hex-1/2", "hex-3/8"]), pick.choice([9, 15])) for _ in range(3)]
        can = any(
            all(
                part.bore in ("", bore) and (part.width_mm or 99) >= mm
                for part, (bore, mm) in zip(way, wanted, strict=True)
            )
            for way in permutations(owned, 3)
        )
        stock = Stock(Owned(part, 1) for part in owned)
        needs = [Need(pulley(bore, pick.choice([0, mm, 18.5])), 1, mm) for bore, mm in wanted]
        assert (stock.has(needs), not to_order(stock, SimpleNamespace(needs=needs))) == (can, can)


def random_inventory(pick):
    rows = []

    def maybe(kind, teeth, bore, note=""):
        quantity = pick.choice([0, 1, 1, 2])
        rows.append({"type": kind, "teeth": str(teeth), "bore": bore, "quantity": str(quantity), "note": note})

    widths = ["", "9 mm wide", "15 mm wide"]
    for teeth in (12, 18, 36):
        for _ in range(2):
            maybe("pulley", teeth, pick.choice(["1/2 hex", "1/2 hex", "SplineXS", ""]), pick.choice(widths))
        maybe("sprocket", teeth, pick.choice(["1/2 hex", "SplineXS", ""]))
    for width in pick.sample(widths, 2):
        maybe("belt", 100, width)
    rows.append({"type": "gear", "teeth": "12", "bore": "SplineXS", "quantity": pick.choice("12")})
    rows.append({"type": "gear", "teeth": "60", "bore": "1/2 hex"})
    for teeth in (24, 36, 48, 72):
        maybe("gear", teeth, pick.choice(["1/2 hex", "1/2 hex", "3/8 hex"]))
    for name in ("MAXPlanetary 3:1", "MAXPlanetary 4:1", "#25H chain"):
        rows.append({"type": "other", "pitch": name, "quantity": str(pick.choice([0, 1, 2]))})
    return Inventory.from_rows(rows)


def random_design(name, pick):
    motors = pick.choice([1, 2])
    if name == "transmission":
        kinds = pick.choice(["gears", "belts", "chain", "planetary", "gears,belts,chain,planetary"])
        return {"ratio": pick.choice([2, 3, 3, 4]), "kinds": kinds, "motors": motors, "stator_limit": 10}
    if name == "gearbox":
        return {"ratio": pick.choice([2, 3, 4, 6]), "motors": motors, "stages": 1, "stator_limit": 10}
    if name == "chain-belt":
        return {"kind": pick.choice(["htd-5", "25"]), "copies": motors, "width": pick.choice([None, "9 mm", "15 mm"])}
    existing = pick.choice([{"existing": "belt", "teeth_a": 18, "teeth_b": 36}, {"teeth_a": 24, "teeth_b": 48}])
    return {**existing, "ratio": 2}


@pytest.mark.parametrize("name", ["transmission", "gearbox", "reduction-swap", "chain-belt"])
def test_what_a_search_can_build_needs_no_order_and_the_reverse(name):
    pick = random.Random(39)
    verdicts = []
    for _ in range(120):
        inventory = random_inventory(pick)
        design = {"inventory": inventory, **random_design(name, pick)}
        found = answer(name, **design)
        if not found.needs:
            continue
        at_hand = {need.part.description for need in found.needs if isinstance(need.part, Chain | Fitting)}
        ordered = set(to_order(inventory.stock, found))
        lacks = ("inventory has", "inventory's")
        says_buildable = not any(words in warning.text for warning in found.warnings for words in lacks)
        assert says_buildable == (ordered <= at_hand), design
        assert all(any(part in note.text for note in found.notes) for part in ordered & at_hand)
        if name == "reduction-swap":
            assert (found.options[0].vendors == "inventory") == says_buildable
        verdicts.append(says_buildable)
    only_finds_what_is_owned = name in ("transmission", "gearbox")
    assert set(verdicts) == ({True} if only_finds_what_is_owned else {True, False})
    assert len(verdicts) >= 10


def test_each_of_two_belts_side_by_side_must_be_owned():
    stock = Stock([Owned(Belt(pitch="htd-5", teeth=100), 1)])
    assert not stock.has([Need(Belt(pitch="htd-5", teeth=100, width_mm=9), 2)])
    inventory = Inventory.from_text(f"{NARROW_DRIVE.replace('1x', '2x')}1x 100T HTD 5mm belt 9mm wide")
    [warning] = calculate("chain-belt", inventory=inventory, copies=2).warnings
    assert "needs 2 of the 100T belt" in warning
