"""Reads a request's JSON, hands it to its operation, and writes the reply's JSON."""

import json
from importlib import import_module

from engine.requests import Request

# Each operation is the function of that name in one of these modules. A worker imports only those that it is asked for.
OPERATIONS = {
    "service": ("answer", "next_steps", "figures", "export"),
    "plotter": ("draw",),
    "qr": ("qr_code",),
    "pasted": ("pasted_list",),
    "inventory": ("inventory_import", "inventory_part", "inventory_add", "inventory_export"),
    "saved": ("saved_upgrade", "saved_import", "saved_export", "saved_history", "preset_figures"),
    "robot": ("robot", "robot_constants", "design_links", "laid_out_inputs", "assumed_inputs"),
    "robot.log_check": ("robot_log_check",),
}
_MODULE_OF = {name: f"engine.{module}" for module, names in OPERATIONS.items() for name in names}

# The worker loads these when first needed, and asks again.
_LOADED_LATE = ("numpy", "scipy", "segno", "charset_normalizer")


def handle(message: str) -> str:
    request: Request = json.loads(message)
    try:
        name = request["operation"]
        operation = getattr(import_module(_MODULE_OF[name]), name)
        # MicroPython does not join escaped surrogate pairs, so text goes as it is.
        return json.dumps(operation(request), ensure_ascii=False, allow_nan=False)
    except Exception as error:
        if isinstance(error, ModuleNotFoundError) and error.name in _LOADED_LATE:
            return json.dumps({"needs": error.name})
        import traceback

        traceback.print_exc()  # To the console; the page explains in plain words.
        return json.dumps({"fault": True})
