"""A lost backslash turns `\\frac` into a form feed and `\\text` into a tab. Ruff has no rule for those two."""

import re

import pytest

from pycore import calculators
from tools.common import ROOT

CONTROL_CHARACTER = re.compile(r"[\x00-\x09\x0b-\x1f\x7f]")
TEXT_FILES = (".py", ".toml", ".md", ".html", ".css", ".js", ".mjs")


@pytest.mark.parametrize("folder", ["pycore", "site", "tools", "tests", "catalogs", "docs"])
def test_no_file_holds_a_control_character(folder):
    paths = [path for path in (ROOT / folder).rglob("*") if path.suffix in TEXT_FILES]
    assert paths
    assert [path.name for path in paths if CONTROL_CHARACTER.search(path.read_text("utf-8"))] == []


@pytest.mark.parametrize("name", calculators.NAMES)
def test_no_equation_turns_its_backslash_into_one(name):
    equations = [latex for _, latex in calculators.load(name).method.equations]
    assert equations
    assert [latex for latex in equations if not latex.isprintable()] == []
