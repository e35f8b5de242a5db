"""Over seeded designs, every fix and every hand-off that the page offers leads to a design that is accepted."""

import re
from html import unescape
from urllib.parse import parse_qsl

import pytest

from engine.markup import handoffs_html
from pycore import InputError, calculators
from pycore._declare.fixes import with_sound_fixes
from pycore._declare.reading import read_inputs
from pycore._declare.running import finish, main_answer
from tests import fuzz

pytestmark = pytest.mark.slow

# A search takes too long to repeat here. test_remedies.py tries its fixes.
NAMES = [name for name in calculators.NAMES if not calculators.load(name).large_answer]


def answered(calculator):
    for design in fuzz.designs(calculator, 8, 0, seed=3) + fuzz.designs(calculator, 8, 0.15, seed=3):
        try:
            yield design, *finish(main_answer(calculator, design, "imperial"))
        except InputError:
            continue


@pytest.mark.parametrize("name", NAMES)
def test_what_is_offered_is_accepted(name):
    calculator = calculators.load(name)
    found = list(answered(calculator))
    assert found
    for design, inputs, answer in found:
        for target, query in re.findall(r'href="\.\./([^/]+)/\?([^"]*)"', handoffs_html(calculator, inputs, answer)):
            values = dict(parse_qsl(unescape(query)))
            assert read_inputs(calculators.load(target).inputs, values).errors == [], (design, target)

        # The page sends every cell by its full name, which is also how a fix names one.
        cells = {cell: owner.text(field) for cell, field, owner in inputs.cells()}
        for warning in finish(with_sound_fixes(calculator, cells, "imperial", answer.warnings)):
            if warning.fix and not warning.field:
                _, fixed = finish(main_answer(calculator, cells | warning.fix.sets, "imperial"))
                assert len(fixed.warnings) < len(answer.warnings), (design, warning.text)
