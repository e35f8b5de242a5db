"""The page's Python, as MicroPython bytecode in one file: compiling it would be the longest task of every start."""

import json
import subprocess
from pathlib import Path

import mpy_cross

from tools.common import ROOT, SITE_SOURCE, BuildError, Files, read_tree, scratch

# The modules of pycore that the page runs too. They import nothing else of it.
SHARED = (
    "pycore/_declare/form_rules.py",
    *(f"pycore/_store/{name}.py" for name in ("records", "parts", "space", "store", "undoing")),
)


def _bytecode(name: str, folder: Path) -> bytes:
    with scratch() as work:
        compiler = mpy_cross.run(name, "-o", str(work / "module.mpy"), cwd=folder, stderr=subprocess.PIPE)
        complaint = compiler.communicate()[1].decode()
        if compiler.returncode:
            raise BuildError(f"MicroPython cannot compile {name}:\n{complaint}")
        return (work / "module.mpy").read_bytes()


def page_code() -> Files:
    sources = read_tree(SITE_SOURCE / "page", "page/")
    script = sources.pop("page/main.py")
    folders = {name: SITE_SOURCE for name in sorted(sources) if "__init__" not in name}  # MicroPython needs none.
    folders |= dict.fromkeys(SHARED, ROOT)
    modules = {name[:-2] + "mpy": _bytecode(name, folder) for name, folder in folders.items()}
    index = json.dumps([[name, len(bytecode)] for name, bytecode in modules.items()]).encode()
    return {"page/main.py": script, "page/modules.bin": b"".join([index, b"\n", *modules.values()])}
