"""Writes records as a saved file, or as a link. The same records give the same text, with one value on each line."""

import base64
import json
import zlib
from collections.abc import Iterable, Sequence
from typing import Any

from pycore._files.inventory import Inventory
from pycore._store import parts, records
from pycore._store.reading import FORMAT, LINK_MARK, LONGEST_LINK, VERSION, Document, check_of
from pycore._store.records import DESIGN, DEVICE, GOAL, INVENTORY, OF_DELETIONS, PIECE, ROBOT, Record
from pycore._store.store import Store

# The name comes just before what every change touches, so that a diff shows which design it is in.
_KEYS = "name robot calculator saved lineage id kind note count follows may_follow role headline inputs".split()  # noqa: SIM905
_ON_ONE_LINE = ("lineage", "headline", "may_follow")
_ONE_LINE_EACH = ("robots", "inventory", "deleted", "devices")
_HEADLINE_FIGURES = 4
MOST_DELETED = 50


def _lineage(record: Record) -> dict[str, object]:
    lineage = record["lineage"]
    return {
        "seen": dict(sorted(lineage["seen"].items())),
        "first": lineage["first"],
        "stamps": dict(sorted(lineage["stamps"].items())),
        "check": check_of(record, lineage["seen"]),
    }


def _input_order(name: str) -> tuple[str, int, str]:
    """Row 10 of a list comes after row 9."""
    field = f"inputs.{name}"
    is_cell = records.list_of(field) != field
    return records.list_of(field), records.row_number(field) if is_cell else 0, name


def _entry(record: Record, **instead: object) -> dict[str, Any]:
    held: dict[str, Any] = {**record, **instead}
    if "lineage" in record:
        held["lineage"] = _lineage(record)
    if not record.get("deleted"):
        del held["kind"]  # The list that it is in says so.
    elif record.get("emptied"):
        held.pop("inputs", None)
    if "inputs" in held:
        held["inputs"] = {name: held["inputs"][name] for name in sorted(held["inputs"], key=_input_order)}
    if "headline" in held:
        numbers = sorted(held["headline"].items())
        held["headline"] = {name: number and float(f"{number:.{_HEADLINE_FIGURES}g}") for name, number in numbers}
    return {key: held[key] for key in _KEYS if key in held}


def _in_order(listed: Iterable[dict[str, Any]]) -> list[dict[str, Any]]:
    return sorted(listed, key=lambda entry: (entry.get("robot", "").lower(), entry["name"].lower(), entry["id"]))


def document_of(held: Sequence[Any], moved: Sequence[Any] = ()) -> Document:
    """A device is written only if it has changed one of the records."""
    robot_names = {each["id"]: each["name"] for each in held if each["kind"] == ROBOT}
    alive = [each for each in held if not each.get("deleted")]

    def designs(listed: Iterable[Any]) -> list[dict[str, Any]]:
        return _in_order(_entry(each, robot=robot_names.get(each["robot"], "")) for each in listed)

    def of_kind(kind: str) -> list[Any]:
        return [each for each in alive if each["kind"] == kind]

    used_robots = {each["robot"] for each in (*of_kind(DESIGN), *moved)}
    # A design names its robot, and that means the first of that name. So those with no design come last.
    robots = sorted(_in_order(map(_entry, of_kind(ROBOT))), key=lambda entry: entry["id"] not in used_robots)
    work = [each for each in (*held, *moved) if each["kind"] not in (ROBOT, DEVICE) and "lineage" in each]
    used_devices = {device.removesuffix(OF_DELETIONS) for each in work for device in each["lineage"]["seen"]}
    document: Document = {
        "format": FORMAT,
        "version": VERSION,
        "robots": robots,
        "designs": designs(of_kind(DESIGN)),
        "pieces": _in_order(map(_entry, of_kind(PIECE))),
        "goals": _in_order(map(_entry, of_kind(GOAL))),
        "inventory": [],
    }
    for inventory in of_kind(INVENTORY):
        document["inventory"] = Inventory.from_rows(parts.rows_of(inventory)).rows()
        document["about_inventory"] = {"saved": inventory["saved"], "lineage": _lineage(inventory)}
    optional = {
        "moved": designs(moved),
        "deleted": _in_order(_entry(each) for each in held if each.get("deleted")),
        "devices": _in_order(_entry(each) for each in of_kind(DEVICE) if each["id"] in used_devices),
    }
    return document | {key: listed for key, listed in optional.items() if listed}


def whole_document(store: Store) -> Document:
    """It is a backup too, so the designs that were deleted last can be brought back from it."""
    held = [each for each in store.everything().values() if each]
    deleted = sorted((each for each in held if each.get("deleted")), key=lambda each: (each["saved"], each["id"]))
    long_gone = {each["id"] for each in deleted[:-MOST_DELETED]}
    return document_of([records.emptied(each) if each["id"] in long_gone else each for each in held])


def _was_in(store: Store, design: Record, robot_id: str) -> bool:
    befores = [version["before"]["robot"] for version in store.history(design) if "robot" in version["before"]]
    return any(robot == robot_id for robot, _ in befores)


def robot_document(store: Store, robot_id: str) -> Document:
    """Designs that have left the robot are listed too, so that they also leave it on a device that has them.

    Of a deleted design, only the fact of its deletion is passed on.
    """
    held = [each for each in store.everything().values() if each]
    designs = [each for each in held if each["kind"] == DESIGN]
    related = [each for each in designs if each["robot"] == robot_id or _was_in(store, each, robot_id)]
    deleted = [records.emptied(each) for each in related if each.get("deleted")]
    own = [each for each in related if each["robot"] == robot_id and not each.get("deleted")]
    moved = [each for each in related if each["robot"] != robot_id and not each.get("deleted")]

    wanted = {each["robot"] for each in (*own, *moved)}
    if any(each["inputs"].get("inventory", "none") != "none" for each in own):
        wanted.add(INVENTORY)
    beside = [each for each in held if each["id"] in wanted or each["kind"] == DEVICE]
    return document_of([*own, *deleted, *beside], moved)


def _one_line(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def _laid_out(value: Any, key: str, indent: str) -> str:
    if not (value and isinstance(value, dict | list)) or (key in _ON_ONE_LINE and len(indent) > 1):
        return _one_line(value)
    inner = indent + " "
    if isinstance(value, dict):
        lines = [f"{_one_line(name)}: {_laid_out(each, name, inner)}" for name, each in value.items()]
    else:
        lines = [_one_line(each) if key in _ONE_LINE_EACH else _laid_out(each, "", inner) for each in value]
    opening, closing = "{}" if isinstance(value, dict) else "[]"
    return f"{opening}\n{inner}" + f",\n{inner}".join(lines) + f"\n{indent}{closing}"


def file_text(document: Document) -> str:
    return _laid_out(document, "", "") + "\n"


def link_to(document: Document, site: str) -> str | None:
    """Return None if the link would be too long. `site` is the site's address, and ends with a slash."""
    designs = [{key: value for key, value in each.items() if key != "headline"} for each in document["designs"]]
    text = records.text_of(document | {"designs": designs})
    link = site + LINK_MARK + base64.urlsafe_b64encode(zlib.compress(text.encode(), 9)).decode().rstrip("=")
    return link if len(link) <= LONGEST_LINK else None
