"""Every calculator draws on the one catalog, and reads only the files that it needs."""

import subprocess
import sys
from collections import Counter

import pytest

from pycore import calculate
from pycore._catalog.records import LOOP_KINDS, PLANETARIES, VENDORS
from pycore._files.inventory_parts import InventoryPart
from pycore._parts import catalog
from pycore._parts.entries import PLANETARY_PARTS
from pycore._parts.part import Belt, Gear, ToothedPart
from tools.common import ROOT

TOOTHED = [part for part in catalog.every_part() if isinstance(part, ToothedPart)]


def test_a_part_number_names_one_part():
    """One pinion may be sold for two motors, so the bore is left out."""
    sizes = {(part.number, type(part), part.pitch, part.teeth, getattr(part, "size", 0)) for part in TOOTHED}
    uses = Counter(number for number, *_ in sizes if number)
    assert [number for number, count in uses.items() if count > 1] == []
    assert len(uses) > 1000


def test_planetaries_name_listed_parts():
    for family in PLANETARIES:
        fittings = [number for each in (*family.inputs.values(), *family.outputs.values()) for number in each]
        cartridges = [step.item for step in family.stages if step.item]
        assert [number for number in (*fittings, *cartridges) if number not in PLANETARY_PARTS] == []


def test_every_part_that_can_be_ordered_is_among_the_sizes_that_are_searched():
    for part in TOOTHED:
        if isinstance(part, Gear):
            assert part.vendor in catalog.gear_sellers(part.pitch)[part.sizing]
        elif isinstance(part, Belt):
            assert part.vendor in catalog.belt_sellers(part.pitch)[part.teeth]
        else:
            assert part.vendor in catalog.wheel_sellers(part.pitch)[part.teeth]
            assert LOOP_KINDS[part.pitch].chain == (part.stock_key[0] == "sprocket")


def test_every_part_is_the_same_after_an_inventory_has_stored_it():
    for part in catalog.every_part():
        assert InventoryPart.for_part(part, 1, "").part.stock_key == part.stock_key


def test_belts_numbered_3m_are_htd_and_not_gt2():
    def vendors(kind):
        return " ".join(
            row["vendors"] for row in calculate("chain-belt", kind=kind, length=101).tables["stocked_belts"]
        )

    assert "V-Belt Guys" not in vendors("gt2-3")
    assert "V-Belt Guys" in vendors("htd-3")
    assert "HTD 3 mm belt of that length" in calculate("chain-belt", kind="gt2-3", length=102).warnings[-1]


def test_an_unconfirmed_part_is_listed_but_never_ordered():
    """Only REV's unconfirmed list has a 145T belt of this kind."""
    assert catalog.belt_sellers("gt2-3")[145] == ["rev"]
    design = {"motor": "neo", "ratio": 3, "kinds": "belts", "max_stages": 1, "vendors": "rev,wcp"}
    found = calculate("transmission", **design, min_safety_factor=0, center_distance="6.6 in", show_all=True)
    codes = [row["selected"] for row in found.tables["options"]]
    assert "gt2-3x9 16:48 hex-1/2 140" in codes  # The 145T belt would come nearer to this distance.
    assert "gt2-3x9 16:48 hex-1/2 145" not in codes


@pytest.mark.parametrize(
    ("calculator", "files"), [("beam", []), ("projectile", []), ("planetary-stack", ["parts/planetary"])]
)
def test_a_calculator_reads_only_the_parts_that_it_needs(calculator, files):
    code = f"""
import sys, pycore
sys.addaudithook(lambda event, about: print(about[0]) if event == "open" else None)
pycore.calculate("{calculator}")
"""
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True, cwd=ROOT)
    opened = [line.replace("\\", "/").partition("catalogs/")[2] for line in run.stdout.splitlines()]
    assert [name.removesuffix(".toml") for name in opened if name.startswith("parts/")] == files


def test_the_vendors_that_are_searched_are_those_with_confirmed_parts():
    assert {vendor.id for vendor in VENDORS if vendor.searched} == {line.vendor for line in catalog._confirmed_lines()}
