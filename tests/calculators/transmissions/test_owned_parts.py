"""With "Only our inventory", a search uses only what is owned, or says what is not."""

import pytest
from pytest import approx

from pycore import calculate, calculators
from pycore._declare.running import answer_given
from tests.helpers import refusal


def part(kind, teeth, bore="1/2 hex", quantity=1):
    return {"type": kind, "teeth": str(teeth), "bore": bore, "quantity": str(quantity)}


PULLEYS = [part("pulley", 18), part("pulley", 36)]


def test_a_belt_is_rated_at_the_width_that_is_owned():
    owned = calculate("chain-belt", inventory=[*PULLEYS, part("belt", 100, "9 mm wide")])
    assert owned.outputs["safety_factor"] == approx(calculate("chain-belt", width="9 mm").outputs["safety_factor"])
    assert "9 mm wide" in owned.tables["parts"][-1]["description"]


def test_a_belt_of_unknown_width_is_rated_as_narrow():
    found = calculate("chain-belt", inventory=[*PULLEYS, part("belt", 100, "")])
    assert found.outputs["width"] == approx(0.009)
    assert any("does not say how wide" in note for note in found.notes)


def test_a_typed_width_that_is_not_owned_is_warned_of():
    found = calculate("chain-belt", width="15 mm", inventory=[*PULLEYS, part("belt", 100, "9 mm wide")])
    assert any("is 9 mm wide, but" in warning for warning in found.warnings)


@pytest.mark.parametrize(("motors", "count"), [(2, 1), (3, 0)])
def test_a_gearbox_needs_a_pinion_for_each_motor(motors, count):
    owned = [part("gear", 12, "SplineXS", 2), part("gear", 60)]
    assert calculate("gearbox", inventory=owned, stages=1, ratio=5, motors=motors).outputs["count"] == count


def test_a_swap_says_that_a_gear_is_owned_in_another_bore_and_offers_it():
    design = {"inventory": [part("gear", 14, "SplineXS"), part("gear", 70)], "ratio": 5}
    _, answer = answer_given(calculators.load("reduction-swap"), design)
    [warning] = answer.warnings
    assert warning.fix.sets == {"bore_a": "splinexs"}
    assert calculate("reduction-swap", **design, bore_a="splinexs").warnings == []


def test_a_swap_with_no_fit_names_the_nearest_misses():
    """The shafts are set for 84 teeth in all. 20:60 has 80, which at 20 DP is 0.1 in closer."""
    found = calculate("reduction-swap", inventory=[part("gear", teeth) for teeth in (20, 60, 30, 54)], ratio=3)
    assert found.outputs["count"] == 0
    assert "20:60 with 20 DP gears. It needs the shafts 0.100 in closer together" in found.notes[0]
    assert "30:54 with 20 DP gears. It gives 1.8:1" in found.notes[1]


def test_a_belt_that_misses_says_by_how_much():
    """With equal pulleys, a belt 20 teeth longer moves the shafts 10 pitches, or 50 mm."""
    design = {"teeth_a": 18, "teeth_b": 18, "center_distance": "155 mm", "given": "center_distance"}
    design["inventory"] = [part("pulley", 18, quantity=2), part("belt", 100, "15 mm wide")]
    assert "1.969 in more than you asked" in calculate("chain-belt", **design).warnings[0]
    assert "1.969 in farther apart" in refusal("chain-belt", "inventory", **design, rounding="down")


def test_a_plain_belt_is_ordered_before_a_double_sided_one():
    design = {"vendors": "thrifty", "kinds": "belts", "stator_limit": "20 A", "max_stages": 1, "ratio": 2}
    found = calculate("transmission", **design, center_distance="7.2 in")
    assert found.tables["parts"][-1]["part_number"] == "TTB-0189"


@pytest.mark.parametrize(("name", "design"), [("transmission", {}), ("gearbox", {"stages": 1})])
def test_too_few_pinions_is_given_as_the_cause(name, design, tmp_path):
    path = tmp_path / "parts.csv"
    path.write_text("type,teeth,bore,quantity\ngear,12,SplineXS,2\ngear,60,1/2 hex,1\n")
    notes = calculate(name, **design, inventory=path, motors=3, ratio=5).notes
    assert "The 3 motors each need a pinion, and the inventory has 2 of the 12T" in " ".join(notes)
