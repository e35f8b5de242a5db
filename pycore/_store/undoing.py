"""Takes back one change, and leaves whatever has been changed since.

The page runs this module too, so it must keep to what MicroPython has.
"""

from typing import Any

from pycore._store import parts, records
from pycore._store.records import DEVICE, INVENTORY, ROBOT, Fields, Record, fields_of, parsed, stamp_of
from pycore._store.store import UNDONE, Change, Edit, Store

_SEEN_BY_ALL = "0@none"


def _taken_back(before: Record | None, after: Record, current: Record) -> tuple[Fields, list[str]]:
    """Return the fields, and the names of those that stay. A count loses only what this change added to it."""
    old, new = fields_of(before or parts.empty_inventory()), fields_of(after)
    fields, clashes = records.carried(new, old, fields_of(current))
    if current["kind"] != INVENTORY:
        return fields, clashes
    for name in clashes:
        if fields.get(name):
            held = parts.with_both_changes(new.get(name), fields[name], old.get(name))
            fields[name] = held if parts.quantity_of(held) or name in old else None
    return fields, []


def _as_unseen(before: Record | None, after: Record, current: Record, fields: Fields) -> Record:
    """Return a record as if an import had never reached it.

    An ordinary change would travel back in the next file, and there take the other device's work away.
    """
    old = before["lineage"] if before else {"seen": {}, "first": _SEEN_BY_ALL, "stamps": {}}
    new, now = after["lineage"], current["lineage"]
    seen = {
        each: old["seen"].get(each, 0) if count == new["seen"].get(each) else count
        for each, count in now["seen"].items()
    }
    held, was = fields_of(current), fields_of(before) if before else {}
    stamps = {}
    for name in set(fields) | set(now["stamps"]):
        is_back = fields.get(name) == was.get(name)
        is_the_imports = stamp_of(current, name) == stamp_of(after, name) or fields.get(name) != held.get(name)
        stamps[name] = old["stamps"].get(name, old["first"]) if is_back and is_the_imports else stamp_of(current, name)
    for count, device in map(records.count_and_device, stamps.values()):  # What stays has been seen.
        seen[device] = max(count, seen.get(device, 0))
    unseen = records.with_fields(current, fields)
    unseen["lineage"] = records.lineage_of({each: count for each, count in seen.items() if count}, old["first"], stamps)
    if before and new == now:
        unseen["saved"] = before["saved"]
    return unseen


def _undo_creation(edit: Edit, after: Record, current: Record, is_import: bool) -> bool:
    """Return whether the record is gone again."""
    if current["kind"] in (ROBOT, DEVICE):  # They are out of sight once nothing refers to them.
        return True
    if is_import and current["lineage"] == after["lineage"]:
        edit.remove(current["id"])
        return True
    if not is_import and fields_of(current) == fields_of(after):
        edit.put(current | {"deleted": True}, UNDONE)
        return True
    return bool(current.get("deleted"))


def _forget_unused_robots(edit: Edit, added: list[str]) -> None:
    everything: dict[str, Any] = edit.store.everything() | edit.changed
    used = {each.get("robot") for each in everything.values() if each}
    for record_id in added:
        record = everything.get(record_id)
        if record and record["kind"] == ROBOT and record_id not in used:
            edit.remove(record_id)


def undo(store: Store, change: Change, is_import: bool = False) -> list[str] | None:
    """Return the names of the records that keep later changes in its place, or None if there was no room."""
    edit, changed_since = Edit(store), []
    for record_id, (before_text, after_text) in change.items():
        before, after, current = parsed(before_text), parsed(after_text), store.get(record_id)
        if not (after and current):
            continue
        if not records.is_whole(before):
            before = None
        is_unchanged = current["lineage"]["seen"] == after["lineage"]["seen"]
        if current.get("emptied") and before and not before.get("emptied"):
            if not is_unchanged:
                continue
            current = edit.changed[record_id] = after  # It had to make room, but this change still has its fields.

        if not before and (current["kind"] != INVENTORY or (is_import and is_unchanged)):
            is_undone = _undo_creation(edit, after, current, is_import)
        elif before and before.get("emptied"):
            is_undone = is_unchanged
            if is_undone:
                edit.remove(record_id)
                edit.changed[record_id] = before
        else:
            fields, clashes = _taken_back(before, after, current)
            is_undone = not clashes
            if is_import:
                names = records.differing(fields_of(current), fields)
                edit.take(_as_unseen(before, after, current, fields), UNDONE, [edit.device["id"]], names)
            else:
                edit.put(records.with_fields(current, fields), UNDONE)
        if not is_undone:
            changed_since.append(current["name"])
    if is_import:
        _forget_unused_robots(edit, [each for each, (before_text, _) in change.items() if before_text is None])
    return None if edit.commit() is None else changed_since
