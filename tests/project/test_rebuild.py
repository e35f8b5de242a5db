import json

import pytest

from tools.assemble import _own_code
from tools.common import OUTPUT, ROOT, read_tree
from tools.page_code import page_code
from tools.trim import unzip

pytestmark = pytest.mark.slow  # They need the built site.


def test_the_same_code_builds_the_same_files():
    served = read_tree(OUTPUT)
    rebuilt = {f"runtime/{name}": content for name, content in _own_code().items()} | page_code()
    assert "runtime/wheels/engine.zip" in rebuilt
    assert [name for name, content in rebuilt.items() if content != served[name]] == []


def test_the_catalogs_are_served_apart_from_the_code():
    [wheel] = (OUTPUT / "runtime/wheels").glob("pitcalc-*")
    assert [name for name in unzip(wheel.read_bytes()) if name.endswith(".toml")] == []
    served = json.loads((OUTPUT / "runtime/wheels/catalogs.json").read_bytes())
    assert {name: text.encode() for name, text in served.items()} == read_tree(ROOT / "catalogs")
