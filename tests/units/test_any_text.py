"""The value, link, CSV and saved-file parsers give a value or a refusal for any text, and never anything else."""

import json
import math
import random
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from engine.schema import calculator_schema
from page.designs.design import Design
from pycore import calculate, calculators
from pycore._declare import ANY_SIGN, Count, Number, Numeric, Ratio, Rows
from pycore._declare.reading import read_inputs
from pycore._errors import UnreadableError
from pycore._files.inventory import Inventory
from pycore._files.text import decoded
from pycore._store.reading import document_in
from pycore._units import quantities
from tests import fuzz
from tests.helpers import refusal
from tests.store.devices import Device, theirs

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("runaway_guard")]

FILES = Path(__file__).parent.parent / "files"
QUANTITIES = [each for each in vars(quantities).values() if isinstance(each, quantities.Quantity)]
PIECES = "0 1 12 250 . , / : * + - ( ) ^ ^9 ^-9 e e308 ' \" ½ % ° ² in ft lb km um rpm dp tpi m x T none ٣".split()
TEXTS = st.text(max_size=30) | st.lists(st.sampled_from([*PIECES, " "]), max_size=14).map("".join)
JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | TEXTS,
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(st.sampled_from(["name", "inputs", "type", "teeth", "calculator"]), inner)
    ),
    max_leaves=8,
)


@settings(max_examples=1500)
@given(TEXTS, st.sampled_from(QUANTITIES))
def test_any_text_is_a_finite_value_or_refused(text, quantity):
    for field in (Number("X", "1", "", quantity, least=ANY_SIGN), Ratio("X", "1", ""), Count("X", "1", "")):
        with suppress(UnreadableError):
            assert math.isfinite(field.read(text))


@given(st.floats(0, 1), st.sampled_from(QUANTITIES), st.sampled_from(quantities.SYSTEMS))
def test_a_written_value_reads_back(share, quantity, system):
    value = quantity.smallest * (quantity.largest / quantity.smallest) ** share
    assert Number("X", "1", "", quantity).read(quantity.write(value, system)) == approx(value, rel=1e-11)


def damaged(content, edits):
    content = bytearray(content)
    for place, length, insert in edits:
        start = place % (len(content) + 1)
        content[start : start + length] = insert
    return bytes(content)


EDITS = st.lists(
    st.tuples(st.integers(0, 9999), st.integers(0, 9), st.binary(max_size=3) | TEXTS.map(str.encode)), max_size=4
)


@settings(max_examples=500)
@given(EDITS, st.sampled_from(["utf-8", "utf-16"]))
def test_any_damage_to_an_inventory_is_refused_or_survives_an_export(edits, encoding):
    try:
        inventory = Inventory.from_csv(damaged((FILES / "inventory.csv").read_text("utf-8").encode(encoding), edits))
    except UnreadableError:
        return
    assert [part[:6] for part in Inventory.from_csv(inventory.to_csv().encode()).parts] == [
        part[:6] for part in inventory.parts
    ]


@settings(max_examples=300)
@given(
    EDITS,
    JSON,
    st.sampled_from(["designs", "inventory", "version", "robots", "deleted", "about_inventory"]),
    st.sampled_from("12"),
)
def test_any_damage_to_a_saved_file_is_refused_or_survives_an_export(edits, junk, key, version):
    whole = (FILES / f"saved-v{version}.json").read_bytes()
    for content in (damaged(whole, edits), json.dumps(json.loads(whole) | {key: junk}).encode()):
        try:
            document = document_in(decoded(content))
        except UnreadableError:
            continue
        device, other = Device("a"), Device("b")
        device.take(whole.decode())
        device.take(document, theirs)
        other.take(device.file())
        assert other.work() == device.work()


@pytest.mark.parametrize("name", calculators.NAMES)
def test_the_page_reads_any_link_as_the_command_line_does(name):
    calculator, rng = calculators.load(name), random.Random(name)
    schema = calculator_schema(calculator)

    def reading(given):
        inputs = read_inputs(calculator.inputs, given)
        return {cell: owner.get(field) for cell, field, owner in inputs.cells()}, {e.field for e in inputs.errors}

    def as_link(fields, design, prefix=""):
        for field in (field for field in fields if field.name in design):
            value = design[field.name]
            if isinstance(field, Rows):
                yield from (
                    pair for n, row in enumerate(value, 1) for pair in as_link(field.columns, row, f"{field.name}.{n}.")
                )
            elif isinstance(field, Numeric) and rng.random() < 0.3:
                yield prefix + field.name, rng.choice(["2", "1 1/2", "1e1", "oops", "", "none", "3 MM", "-", "2x3"])
            else:
                yield (
                    prefix + field.name,
                    value if isinstance(value, str) else field.write(value, rng.choice(quantities.SYSTEMS)),
                )

    for design in fuzz.designs(calculator, 25, 0.1):
        link, page = list(as_link(calculator.fields, design)), Design(schema)
        assert page.load([*link, ("no.1.such", "1"), ("", "")]) == ["no.1.such", ""]
        assert reading(dict(page.pairs() + page.view_pairs())) == reading(dict(page.known_pairs(link)))


def test_the_largest_designs_that_are_allowed_finish():
    rows = [{"period": "4 s", "bore": "0.3 in", "stroke": "0.1 in"}] * 50
    assert calculate("pneumatics", cylinders=rows, duration=3600).outputs["tanks_needed"] >= 1
    assert len(calculate("gear-train", stages=[{"driving": 1, "driven": 1000}] * 50).tables["shafts"]) == 51
    assert (
        len(
            calculate("shot-table", rows=50, measured=[{"distance": "10 ft", "wheel_speed": "3000 rpm"}] * 50).tables[
                "shots"
            ]
        )
        == 50
    )
    assert calculate("spur-gears", teeth_a=1000, teeth_b=1000).export("gear_b.dxf").count("VERTEX") > 4 * 1000
    swap = calculate(
        "reduction-swap", existing="distance", center_distance=3, stock="any", max_teeth=1000, tolerance="5%"
    )
    assert len(swap.tables["options"]) == 10_000
    assert len(calculate("gearbox", stages=3, input_bore="hex-1/2", tolerance=1).tables["options"]) == 10_000
    assert "120 s" in calculate("drivetrain", distance=1000).warnings[-1]


def test_the_largest_inventory_that_is_allowed_is_read():
    line = b"gear,60,1/2 hex,1\n"
    assert Inventory.from_csv(b"type,teeth,bore,qty\n" + line * (2**21 // len(line) - 2)).parts[0].quantity == 100_000


def test_past_the_limits_the_refusal_names_the_limit():
    assert "200" in refusal("mechanism", "load", load="1" * 201)
    assert "50" in refusal("gear-train", "stages", stages=[{}] * 51)
    assert "1000" in refusal("spur-gears", "teeth_b", teeth_b=1001)
    assert "3600 s" in refusal("pneumatics", "duration", duration="61 min")
