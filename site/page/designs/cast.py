"""Gives a cycle the saved designs that its steps use. The design itself holds only their ids."""

import json
from typing import Any

from page.designs import library
from pycore._store.records import DesignRecord

FIELD = "saved_designs"
_NEEDED = ("id", "name", "calculator", "inputs", "count", "role")


def is_used_in(values: dict[str, Any]) -> bool:
    return bool(library.design_fields(values)) and any(name.startswith("steps.") for name in values)


def _designs_for(values: dict[str, Any]) -> list[DesignRecord]:
    """A saved cycle belongs to its own robot, and a new one to the robot of the first design that it names."""
    fields = library.design_fields(values)
    named = [library.open_design()] + [library.get(fields[name]) for name in sorted(fields)]
    found = [design for design in named if design]
    return library.of_robot(found[0]["robot"]) if found else []


def given_to(values: dict[str, Any]) -> dict[str, Any]:
    if not is_used_in(values):
        return values
    designs: list[Any] = _designs_for(values)
    entries = [{key: each[key] for key in _NEEDED if key in each} for each in designs]
    return values | {FIELD: json.dumps(entries)}
