"""What a device downloads when one figure of one motor has changed."""

import os
import re
import shutil
import subprocess
import sys

from tools.bench.network import gzipped
from tools.common import OUTPUT, ROOT, BuildError, read_tree, scratch

_NOT_NEEDED = shutil.ignore_patterns(".git", ".venv", ".*_cache", "_site", "tests", "__pycache__")


def update_bytes() -> int:
    """Build a copy in which the first motor, which most defaults use, is stronger. Add up the files that differ."""
    with scratch() as folder:
        copy = shutil.copytree(ROOT, folder / "project", ignore=_NOT_NEEDED)
        motors = copy / "catalogs" / "motors.toml"
        text, count = re.subn(r"(?m)^(stall_nm = \d+\.\d+)", r"\g<1>9", motors.read_text(), count=1)
        if not count:
            raise BuildError("catalogs/motors.toml has no stall torque to change.")
        motors.write_text(text)
        paths = {"PYTHONPATH": os.pathsep.join([str(copy), str(copy / "site")])}
        subprocess.run([sys.executable, "-m", "tools.main", "site"], cwd=copy, env=os.environ | paths, check=True)
        held, site = set(read_tree(OUTPUT).values()), copy / OUTPUT.name
        return sum(len(gzipped(site / name)) for name, content in read_tree(site).items() if content not in held)
