"""The home page's search, with the words that people type."""

import pytest

from page import search
from pycore import calculators

LOADED = [calculators.load(name) for name in calculators.NAMES]
PAGES = [search.Page(f"{each.name} {each.title}", each.keywords, each.summary) for each in LOADED]


def found(typed):
    return [calculators.NAMES[number] for number in search.best(typed, PAGES)]


@pytest.mark.parametrize(
    ("typed", "first"),
    [
        ("arm calculator", "arm"),
        ("swerve speed", "drivetrain"),
        ("Speed of my swerve", "drivetrain"),
        ("tipping", "layout"),
        ("will our robot tip", "layout"),
        ("sysid", "log-fit"),
        ("elev", "elevator"),
        ("belt center to center", "chain-belt"),
        ("center to center", "chain-belt"),
        ("c-c", "chain-belt"),
        ("hanging", "elevator"),
        ("shooter", "flywheel"),
        ("climber", "elevator"),
        ("find parts for a ratio", "transmission"),
        ("air tanks", "pneumatics"),
    ],
)
def test_the_page_that_is_meant_comes_first(typed, first):
    assert found(typed)[0] == first


def test_ftc_finds_the_pages_that_have_its_parts():
    assert {"drivetrain", "elevator", "arm", "transmission"} <= set(found("FTC"))


def test_a_word_that_no_page_has_finds_nothing():
    assert found("xylophone") == []
