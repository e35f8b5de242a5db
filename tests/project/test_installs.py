"""Installs into new environments outside the checkout, in paths with spaces. This uses the package index."""

import json
import os
import shutil
import subprocess
import sys

import pytest

import pycore
from tests.helpers import outputs
from tools.common import ROOT, read_tree, write_tree
from tools.trim import unzip
from tools.wheel import pycore_wheel

pytestmark = pytest.mark.slow

LISTS_CALCULATORS = "import pycore; pycore.calculate('beam'); print(*pycore.calculator_names())"


def run(*command, cwd):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, encoding="utf-8", check=False)
    assert done.returncode == 0, done.stderr
    return done.stdout


def new_environment(folder):
    """Return the folder of its programs."""
    environment = folder / "new environment"
    run(sys.executable, "-m", "venv", "--without-pip", environment, cwd=folder)
    return environment / ("Scripts" if os.name == "nt" else "bin")


def install(programs, *arguments):
    python = shutil.which("python", path=programs)
    run(sys.executable, "-m", "pip", "--python", python, "install", "--no-compile", *arguments, cwd=programs.parent)


def test_an_install_of_the_wheel_runs_every_calculator(tmp_path):
    write_tree(tmp_path / "the source", pycore_wheel())
    [wheel] = (tmp_path / "the source").iterdir()
    programs = new_environment(tmp_path)
    install(programs, wheel)

    python = shutil.which("python", path=programs)
    assert run(python, "-c", LISTS_CALCULATORS, cwd=tmp_path).split() == list(pycore.calculator_names())
    for name in pycore.calculator_names():
        answer = json.loads(run(programs / "pitcalc", name, "--json", cwd=tmp_path))
        assert answer["outputs"].keys() == outputs(name).keys()
    assert "kP" in run(programs / "pitcalc", "arm", "gains=yes", "--plot", "arm.png", cwd=tmp_path)
    assert (tmp_path / "arm.png").read_bytes().startswith(b"\x89PNG")


def copy_into_a_repository(folder):
    shutil.copytree(ROOT, folder, ignore=shutil.ignore_patterns(".*", "_site", "__pycache__"))
    settings = ("-c", "user.name=Test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false")
    run("git", "init", cwd=folder)
    run("git", "add", ".", cwd=folder)
    run("git", *settings, "commit", "-m", "Copy", cwd=folder)


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed.")
def test_an_install_from_git_has_the_same_code_dependencies_and_command_as_the_wheel(tmp_path):
    """So all that the test above shows holds for it too, and SciPy need not be installed twice."""
    copy_into_a_repository(tmp_path / "the source")
    programs = new_environment(tmp_path)
    install(programs, "--no-deps", f"git+{(tmp_path / 'the source').as_uri()}")

    [packages] = programs.parent.rglob("site-packages")
    installed = read_tree(packages)
    [wheel] = pycore_wheel().values()
    for name, content in unzip(wheel).items():
        if name.startswith("pycore/") or name.endswith(("/METADATA", "/entry_points.txt")):
            assert installed[name].splitlines() == content.splitlines(), name
    assert "outputs" in json.loads(run(programs / "pitcalc", "mechanism", "--json", cwd=tmp_path))
