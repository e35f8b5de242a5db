"""A wrong name in a declaration fails in mypy, or else when it is loaded."""

import subprocess
import sys

import pytest

from pycore._declare import Answer, Calculator, Choice, DeclarationError, Fold, Inputs, Method, Number, Option, Output
from tools.common import CACHE, ROOT

MISTAKES = """
from pycore._declare import Answer, Inputs, HandoffNote
from pycore.calculators._shared.motors import motor_of
from pycore.calculators.air import pneumatics
from pycore.calculators.motion import arm

def compute(v: arm.Design, out: arm.Results, air: pneumatics.Design, to: arm.Design) -> None:
    out.time = v.mass * 2
    out.time = v.mas  # wrong
    out.time = v.inertia * 2  # wrong
    out.tme = 1.0  # wrong
    out.time = "long"  # wrong
    v.show(arm.Design.lenght)  # wrong
    motor_of(air)  # wrong
    to.travel = "2 in"  # wrong
    to.mass = 2.0  # wrong
    pneumatics._Use(cylinders=1)  # wrong
"""


@pytest.mark.slow
def test_mypy_finds_each_mistake(tmp_path):
    (tmp_path / "mistakes.py").write_text(MISTAKES)
    command = [
        sys.executable,
        "-m",
        "mypy",
        "--cache-dir",
        str(CACHE / "mypy-for-tests"),
        str(tmp_path / "mistakes.py"),
    ]
    printed = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False).stdout
    found = {
        int(line.split("mistakes.py:")[1].split(":")[0]) for line in printed.splitlines() if "mistakes.py:" in line
    }
    assert found == {number for number, line in enumerate(MISTAKES.splitlines(), 1) if line.endswith("# wrong")}


class Other(Inputs):
    kind = Choice("Kind", "a", "", [Option("a", "A"), Option("b", "B")])


class Results(Answer):
    force = Output("Force")


def declare(headline=Results.force, **fields):
    design = type("Design", (Inputs,), fields)
    return Calculator("x", "", "", design, Results, print, keywords="", headline=[headline], method=Method([], [], []))


@pytest.mark.parametrize(
    ("mistake", "named"),
    [
        (lambda: Other.kind.is_("c"), "no choice c"),
        (lambda: declare(size=Number("", "1", "", when=Other.kind.is_("a"))), "size refers to kind"),
        (lambda: declare(size=Number("", "none", "")), "or_none"),
        (lambda: declare(preset=Choice("", "a", "", [Option("a", "", fills={"sise": "1"})])), "refers to sise"),
        (lambda: declare(size=Number("", "1 lb", "")), "size has a default"),
        (lambda: declare(size=Number("", "1", "", usual="1-4")), "usual range"),
        (lambda: declare(size=(Number("", "1", ""),)), "ends in a comma"),
        (lambda: type("Design", (Other,), {}, kind="B"), "no choice B"),
        (lambda: declare(Output("Stray")), "unnamed"),
        (lambda: type("Design", (Other,), {}, knd="b"), "knd, which is not a field"),
    ],
)
def test_loading_finds_the_rest(mistake, named):
    with pytest.raises(DeclarationError, match=named):
        mistake()


def test_a_class_builds_on_its_bases():
    class Group(Other):
        _more = Fold("More")
        size = Number("Size", "1", "")

    class Design(Group, kind="b"):
        own = Number("Own", "2", "", when=Other.kind.is_("b"))
        _mine = Fold("Mine")
        extra = Number("Extra", "none", "").or_none()

    assert list(Design.fold_of.items()) == [("kind", ""), ("own", ""), ("extra", "Mine"), ("size", "More")]
    assert (Other({}).kind, Design({}).own, Design({}).extra, Design({"kind": "a"}).get(Design.own)) == (
        "a",
        2,
        None,
        None,
    )
