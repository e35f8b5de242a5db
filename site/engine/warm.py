"""Imports and runs what a start would, before a device saves Python's memory. Compiled packages cannot be in it."""

import gc
from importlib import import_module

# What NumPy and matplotlib import from the standard library.
for module in """
    base64 bisect contextvars copy ctypes datetime decimal gzip hashlib inspect locale logging pickle platform
    plistlib pprint shlex shutil subprocess tempfile textwrap uuid zipfile engine.dispatch
""".split():  # noqa: SIM905
    import_module(module)

SEARCHES = ("transmission", "gearbox")  # Their thousands of rows would outgrow the heap that a snapshot may have.

service = import_module("engine.service")
for calculator in import_module("pycore").calculator_names():
    import_module("pycore.calculators").load(calculator)
    if calculator not in SEARCHES:
        service.figures({"calculator": calculator, "part": "main", "values": {}, "system": "imperial"})
gc.collect()
gc.freeze()  # What lives for good need not be scanned again.
