import datetime
import shutil
import subprocess
import sys
import tomllib

import pytest

from pycore._catalog import listing, records
from pycore._catalog.listing import FOLDER, CatalogError, Listing
from pycore._catalog.records import MOTORS
from pycore._parts import entries
from tools.common import ROOT

LISTINGS = {
    (each.file, each.kind): each for each in (vars(records) | vars(entries)).values() if isinstance(each, Listing)
}
WRITTEN = {
    (path.relative_to(FOLDER).with_suffix("").as_posix(), kind): written
    for path in sorted(FOLDER.rglob("*.toml"))
    for kind, written in tomllib.loads(path.read_text("utf-8")).items()
}
GEAR = {"vendor": "wcp", "pitch": "20dp", "bore": "cim", "parts": "12", "source": "a store", "date": "2026-12-21"}


@pytest.mark.parametrize("key", WRITTEN, ids=str)
def test_every_entry_is_read(key):
    assert len(list(LISTINGS[key])) == len(WRITTEN[key])


def read(monkeypatch, record, *written):
    list(records.VENDORS), list(records.BORES), list(records.LOOP_KINDS)
    monkeypatch.setattr(listing, "_document", lambda _: {"part": written})
    monkeypatch.setattr(listing, "_text", lambda _: "# Our parts.\n" + "[[part]]\n\n" * len(written))
    with pytest.raises(CatalogError) as caught:
        list(Listing("ours", "part", record))
    return str(caught.value)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"vendor": "wpc"}, "vendor: 'wpc' is not a vendor of vendors.toml"),
        ({"pitch": 20}, "pitch: 20 is not text. Put it in quotes"),
        ({"pitch": "20DP"}, "pitch: '20DP' is not like"),
        ({"parts": "12=A-1\n14=A-2"}, "parts: a comma is missing in '12=A-1 14=A-2'"),
        ({"bore": "1/2 hex"}, "bore: '1/2 hex' is not a bore of bores.toml. Use one of hex-1/2, "),
        ({"date": datetime.date(2026, 12, 21)}, "date: 2026-12-21 is not text. Put it in quotes"),
        ({"width_mm": "9"}, "width_mm: '9' is not a number"),
        ({"width_mm": -9}, "width_mm: -9 is negative"),
        ({"material": "wood"}, "material: 'wood' is not steel, aluminum, titanium, plastic or brass"),
        ({"parts": "14, 12"}, "parts: the counts must rise"),
        ({"parts": "12 14"}, "parts: cannot read '12 14'"),
        ({"parts": "22-18"}, "parts: cannot read '22-18'"),
        ({"parts": "18-22=A-1"}, "parts: the range '18-22' cannot have one part number"),
        ({"date": "December"}, "date: 'December' is not like"),
        ({"date": "2026-21-12"}, "date: '2026-21-12' is not like"),
        ({"source": ""}, "source: it cannot be empty"),
        ({"boar": "cim"}, "boar is not a key"),
        ({"bore": None}, "bore is missing"),
    ],
)
def test_a_mistake_names_its_file_entry_and_key(monkeypatch, change, cause):
    wrong = {key: value for key, value in (GEAR | change).items() if value is not None}
    assert read(monkeypatch, entries.GearLine, GEAR, wrong).startswith(
        f"catalogs/ours.toml, line 4, part 2 ({wrong['vendor']}): {cause}"
    )


def test_an_id_is_used_once(monkeypatch):
    assert "part 2 (a): an earlier entry" in read(monkeypatch, records.Named, *[{"id": "a", "name": "A"}] * 2)


def test_an_entry_cannot_be_changed():
    with pytest.raises(AttributeError):
        MOTORS["cim"].volts = 24


def test_tooth_lists():
    unnumbered = [(teeth, teeth, "") for teeth in (14, 18, 20, 22, 30, 31)]
    assert entries.sizes_in("10(12)=A-1, 14, 18-22 step 2, 30-31") == [(10, 12, "A-1"), *unnumbered]


def test_only_an_unconfirmed_pulley_may_lack_its_bore(monkeypatch):
    pulley = {"vendor": "vex", "pitch": "htd-5", "parts": "18", "source": "a store", "date": "2026-12-21"}
    assert "part 2 (vex): bore is missing" in read(
        monkeypatch, entries.PulleyLine, pulley | {"unconfirmed": True}, pulley
    )


def test_a_list_may_end_in_a_comma():
    assert entries.sizes_in("12=A-1,\n14=A-2,\n") == [(12, 12, "A-1"), (14, 14, "A-2")]


def test_the_command_reports_a_mistake_in_one_line(tmp_path):
    for folder in ("pycore", "catalogs"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    gears = tmp_path / "catalogs/parts/gears.toml"
    before = gears.read_text("utf-8")
    gears.write_text(before + '[[gear]]\nvendor = "wpc"\n', "utf-8")
    command = [sys.executable, "-m", "pycore", "gearbox"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8", check=False)
    [message] = done.stderr.splitlines()
    assert message.startswith(f"pitcalc: catalogs/parts/gears.toml, line {len(before.splitlines()) + 1}, gear ")
    assert done.returncode == 1
