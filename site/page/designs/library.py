"""The designs saved on this device, one storage key for each."""

from typing import Any

import js

from page.browser import offline, storage

KIND = "design:"


def _is_whole(entry: Any) -> bool:
    return (
        isinstance(entry, dict)
        and all(isinstance(entry.get(key), str) for key in ("name", "robot", "calculator", "saved"))
        and isinstance(entry.get("inputs"), dict)
        and all(isinstance(text, str) for text in entry["inputs"].values())
    )


def get(key: str) -> Any:
    """Return a design, or None if it is gone or damaged."""
    entry = storage.read(key)
    return entry if _is_whole(entry) else None


def listing() -> list[tuple[str, Any]]:
    return [(key, get(key)) for key in storage.keys(KIND)]


def entries() -> list[dict[str, Any]]:
    return [entry for _, entry in listing() if entry]


def latest(most: int) -> list[tuple[str, Any]]:
    return sorted((pair for pair in listing() if pair[1]), key=lambda pair: pair[1]["saved"], reverse=True)[:most]


def new_entry(name: str, robot: str, calculator: str, inputs: dict[str, str]) -> dict[str, Any]:
    return {
        "name": name,
        "robot": robot,
        "calculator": calculator,
        "inputs": inputs,
        "saved": js.Date.new().toISOString(),
    }


def new_key() -> str:
    return KIND + str(js.crypto.randomUUID())


def put(entry: dict[str, Any], key: str = "") -> str:
    """Store a design, under a name that no other of its robot has. Return its key, or nothing if that failed."""
    taken = [
        other["name"]
        for other_key, other in listing()
        if other and other_key != key and other["robot"] == entry["robot"]
    ]
    name, number = entry["name"], 1
    while entry["name"] in taken:
        number += 1
        entry["name"] = f"{name} ({number})"
    key = key or new_key()
    offline.keep_storage()
    return key if storage.write(key, entry) else ""


def opened(key: str) -> dict[str, Any]:
    """Return what a calculator's page keeps of a saved design, to notice if another tab changes it."""
    return {"saved": {"key": key, "text": storage.read_text(key)}}
