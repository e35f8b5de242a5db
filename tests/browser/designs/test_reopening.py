"""A calculator reopens with what the user last saw as their own, also after Back and Forward."""

import pytest
from playwright.sync_api import expect

DEFAULT_MASS = "30"


def shows_mass(site, text):
    expect(site.page.locator("[name=mass]")).to_have_value(text)
    return site.live()


def reset(site):
    shows_mass(site.press("Reset"), DEFAULT_MASS)
    expect(site.page.locator("#notices")).to_contain_text("Back to the defaults")
    return site


def reopened(site):
    site.go("").page.locator("#recent a", has_text="As you left it").first.click()
    return site.wait_for("[name=mass]").live()


def earlier_designs(site):
    return site.unfold("Earlier designs").page.locator("#earlier li")


OPENINGS = {
    "typed here": lambda site: site.go("elevator/").enter("mass", "33"),
    "typed on an earlier visit": lambda site: site.go("elevator/").enter("mass", "33").go("").go("elevator/"),
    "from a link": lambda site: site.go("elevator/?mass=33lb"),
}


@pytest.mark.parametrize("opening", OPENINGS)
def test_undoing_a_reset_brings_the_design_back_for_good(site, opening):
    shows_mass(reset(OPENINGS[opening](site)).press("Undo"), "33")
    expect(site.page.locator("#notices")).to_be_empty()
    assert reopened(site).text_in("mass") == "33"
    expect(site.page.locator("#earlier")).to_be_hidden()  # The defaults are nobody's work.


def test_going_forward_to_a_reset_keeps_the_design_among_the_earlier_ones(site):
    shows_mass(reset(site.go("elevator/").enter("mass", "33")).press("Undo"), "33").page.go_forward()
    assert reopened(shows_mass(site, DEFAULT_MASS)).text_in("mass") == DEFAULT_MASS
    expect(earlier_designs(site)).to_contain_text(["33 lb"])


def test_going_back_to_a_typed_design_reopens_it_and_keeps_the_later_one(site):
    site.go("elevator/").enter("mass", "33").go("elevator/").enter("mass", "44").page.go_back()
    assert reopened(shows_mass(site, "33")).text_in("mass") == "33"
    expect(earlier_designs(site)).to_contain_text(["44 lb"])


def test_going_back_to_a_link_replaces_nothing_that_was_typed(site):
    site.go("elevator/?mass=50lb").go("elevator/").enter("mass", "33").page.go_back()
    assert reopened(shows_mass(site, "50")).text_in("mass") == "33"
