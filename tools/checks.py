"""Lint, types and tests."""

import subprocess
import sys
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

from playwright.sync_api import sync_playwright

from tools.assemble import build_site
from tools.browsers import chromium_path_for_tests, firefox_path, install_webkit_if_possible
from tools.common import ROOT, step
from tools.downloads import npm_package

# One process for each core. The tests of one `xdist_group` stay together, and the others go to whichever is free.
_IN_PARALLEL = ["--numprocesses=logical", "--maxprocesses=6", "--dist=loadgroup"]
_ONLY_QUICK_TESTS = ["--ignore=tests/browser", "-m", "not slow"]


def _passes(title: str, *module: str) -> bool:
    with step(title):
        return subprocess.run([sys.executable, "-m", *module], cwd=ROOT, check=False).returncode == 0


def _check_types() -> subprocess.CompletedProcess[str]:
    command = [sys.executable, "-m", "mypy"]
    return subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8", check=False)


def _prepare_for_browser_tests() -> None:
    """Fetch everything now, so that two processes of tests never fetch it at once."""
    build_site()
    with step("Looking for browsers"), sync_playwright() as playwright:
        chromium_path_for_tests(playwright)
        install_webkit_if_possible()
        firefox_path()
        npm_package("axe-core")


def run_checks(pytest_arguments: Sequence[str], quick: bool) -> int:
    passed = {}
    passed["Lint"] = _passes("Lint", "ruff", "check", ".")
    passed["Formatting"] = _passes("Formatting", "ruff", "format", "--check", ".")
    with ThreadPoolExecutor() as background:
        checking_types = background.submit(_check_types)  # It takes the core that the build leaves idle.
        if not quick:
            _prepare_for_browser_tests()
        selection = _ONLY_QUICK_TESTS if quick else []
        passed["Tests"] = _passes("Tests", "pytest", *_IN_PARALLEL, *selection, *pytest_arguments)
        with step("Types"):
            types = checking_types.result()
            print(types.stdout + types.stderr, end="")
            passed["Types"] = types.returncode == 0
    failed = [title for title, has_passed in passed.items() if not has_passed]
    if failed:
        print(f"Failed: {', '.join(failed)}")
    return 1 if failed else 0
