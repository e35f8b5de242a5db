"""The page's Python, as MicroPython bytecode in one file: compiling it would be the longest task of every start."""

import json
import subprocess

import mpy_cross

from tools.common import SITE_SOURCE, BuildError, Files, read_tree, scratch


def _bytecode(name: str) -> bytes:
    with scratch() as work:
        compiler = mpy_cross.run(name, "-o", str(work / "module.mpy"), cwd=SITE_SOURCE, stderr=subprocess.PIPE)
        complaint = compiler.communicate()[1].decode()
        if compiler.returncode:
            raise BuildError(f"MicroPython cannot compile site/{name}:\n{complaint}")
        return (work / "module.mpy").read_bytes()


def page_code() -> Files:
    sources = read_tree(SITE_SOURCE / "page", "page/")
    script = sources.pop("page/main.py")
    # MicroPython needs no __init__.py.
    modules = {name[:-2] + "mpy": _bytecode(name) for name in sorted(sources) if "__init__" not in name}
    index = json.dumps([[name, len(bytecode)] for name, bytecode in modules.items()]).encode()
    return {"page/main.py": script, "page/modules.bin": b"".join([index, b"\n", *modules.values()])}
