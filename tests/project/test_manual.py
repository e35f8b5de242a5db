"""The manual's examples run, its links lead somewhere, and its generated pages are current."""

import doctest
import re
import shlex
import tomllib

import pytest
from pytest import approx

import pycore._api
from pycore._cli.main import main
from pycore._declare.running import checked_inputs, whole_answer
from pycore._parts.entries import GearLine
from tools.common import ROOT
from tools.manual import REFERENCE, reference_pages

PAGES = {path.name: path for path in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))}


def blocks(language, *names):
    texts = (PAGES[name].read_text("utf-8") for name in names or PAGES)
    return [block for text in texts for block in re.findall(rf"^```{language}\n(.*?)^```", text, re.S | re.M)]


@pytest.mark.parametrize(
    "example", [each for block in blocks("console") for each in block.split("$ ")[1:]], ids=lambda e: e[:30]
)
def test_a_command_prints_the_lines_shown(example, capsys, monkeypatch, tmp_path):
    (tmp_path / "pitcalc-designs.json").write_bytes((ROOT / "tests/files/saved-v1.json").read_bytes())
    (tmp_path / "worked-robot.json").write_bytes((ROOT / "docs/worked-robot.json").read_bytes())
    (tmp_path / "drawer.csv").write_text(blocks("csv")[0])
    monkeypatch.chdir(tmp_path)
    command, *shown = example.replace("\\\n", "").splitlines()
    assert main(shlex.split(command)[1:]) == (2 if '{"error"' in example else 0)
    printed = " ".join(capsys.readouterr().out.split())
    for line in filter(str.strip, shown):
        assert all(" ".join(part.split()) in printed for part in line.split("…")), line


@pytest.mark.parametrize("example", [*blocks("pycon"), pycore._api.calculate.__doc__], ids=lambda e: e[:30])
def test_a_library_example_gives_what_is_shown(example, monkeypatch, tmp_path):
    (tmp_path / "pitcalc-designs.json").write_bytes((ROOT / "tests/files/saved-v1.json").read_bytes())
    monkeypatch.chdir(tmp_path)
    test = doctest.DocTestParser().get_doctest(example, {"calculate": pycore.calculate}, "example", None, 0)
    assert doctest.DocTestRunner().run(test) == (0, len(test.examples))


def test_the_example_calculator_and_part_work():
    declared = {}
    exec(blocks("python", "extending.md")[0], declared)
    calculator = declared["CALCULATOR"]
    assert whole_answer(calculator, checked_inputs(calculator, {"rate": 100, "stretch": 0.2})).outputs == approx(
        {"force": 20}
    )
    [gear] = tomllib.loads(blocks("toml", "extending.md")[0])["gear"]
    assert GearLine(**gear).sizes[0] == (10, 12, "WCP-1008")


def test_links_lead_to_files():
    links = [
        (path, link) for path in PAGES.values() for link in re.findall(r"\]\(([^)#:]+)[)#]", path.read_text("utf-8"))
    ]
    assert links
    assert [link for path, link in links if not (path.parent / link).exists()] == []


def test_the_reference_is_current():
    assert {path.name: path.read_text("utf-8") for path in REFERENCE.iterdir()} == reference_pages(), (
        "Run python3 build.py docs."
    )
