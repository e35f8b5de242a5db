"""Creates .venv with pinned packages and runs the command there. Needs only the standard library."""

import argparse
import os
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from tools.common import ROOT, BuildError, fingerprint, step

VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
# Without --no-compile, pip spends most of its time compiling modules that are never imported.
_PIP_FLAGS = ("--quiet", "--disable-pip-version-check", "--require-hashes", "--no-compile")


def parse(arguments: Sequence[str]) -> tuple[argparse.Namespace, list[str]]:
    parser = argparse.ArgumentParser(prog="python3 build.py", description="Build, serve and test PitCalc.")
    commands = parser.add_subparsers(dest="command", required=True)
    serve = commands.add_parser("serve", help="build the site and serve it on this computer")
    serve.add_argument("--port", type=int, default=8000)
    commands.add_parser("site", help="only write _site/")
    test = commands.add_parser(
        "test",
        help="build, then run lint, types and all tests; other arguments go to pytest",
        allow_abbrev=False,  # Or an option of pytest's could be taken for the start of --quick.
    )
    test.add_argument("--quick", action="store_true", help="leave out the build, the browsers and the slow tests")
    commands.add_parser("docs", help="rewrite the calculator reference and the README's screenshot")
    bench = commands.add_parser("bench", help="measure speed, size and memory in Chromium")
    bench.add_argument("--peer", type=Path, metavar="FOLDER", help="a copy of the AMB Calculator to compare with")
    bench.add_argument("--recalc", type=Path, metavar="FOLDER", help="a build of ReCalc to compare with")
    bench.add_argument("--runs", type=int, default=5, help="starts to take the median of")
    options, others = parser.parse_known_args(arguments)
    if others and options.command != "test":
        parser.error(f"unrecognized arguments: {' '.join(others)}")
    return options, others


def _succeeds(*command: str | Path) -> bool:
    try:
        return subprocess.run(command, capture_output=True, check=False).returncode == 0
    except OSError:
        return False


def _create() -> None:
    shutil.rmtree(VENV, ignore_errors=True)
    if _succeeds(sys.executable, "-m", "venv", VENV):
        return
    # Debian ships venv without ensurepip, but an outside pip can still fill the environment.
    outside_pip = (sys.executable, "-m", "pip", "--python", PYTHON, "install", "pip")
    if not (_succeeds(sys.executable, "-m", "venv", "--without-pip", VENV) and _succeeds(*outside_pip)):
        raise BuildError("Python could not create .venv. On Debian or Ubuntu, install python3-venv.")


def install(group: str) -> bool:
    """Install one list of tools/requirements into .venv, unless it is there already. Return whether that worked."""
    requirements = ROOT / "tools" / "requirements" / f"{group}.txt"
    stamp = VENV / f"installed-{group}-{fingerprint([requirements])}"
    if stamp.exists():
        return True
    with step(f"Installing the {group} packages"):
        command = [str(PYTHON), "-m", "pip", "install", *_PIP_FLAGS, "-r", str(requirements)]
        if subprocess.run(command, check=False).returncode:
            return False
    stamp.touch()
    return True


def _set_up(group: str) -> None:
    if not _succeeds(PYTHON, "-c", "import pip"):
        with step("Creating .venv"):
            _create()
    if not install(group):
        raise BuildError("pip could not install the packages; its message is above.")


def run_in_venv(arguments: Sequence[str]) -> int:
    options, _ = parse(arguments)
    os.environ["PYTHONUTF8"] = "1"
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # Or each of the tests' many processes would compile the code anew.
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="replace")
    try:
        _set_up("build" if options.command in ("serve", "site") else "test")
        os.environ["PYTHONPATH"] = os.pathsep.join([str(ROOT), str(ROOT / "site")])
        command = [str(PYTHON), "-m", "tools.main", *arguments]
        if os.name == "posix":
            os.execv(PYTHON, command)  # Signals then reach the server itself.
        return subprocess.run(command, check=False).returncode
    except BuildError as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
