"""The HTML of an import's questions, of what it brought, and of a record's history."""

from collections.abc import Callable, Sequence
from html import escape
from typing import Any

from engine.tags import button, message_html, tag
from pycore._robot.changes import Wording
from pycore._store import records
from pycore._store.merging import Choice, Merge, Question
from pycore._store.reading import Opened
from pycore._store.records import DELETED, DESIGN, DEVICE, INVENTORY, ROBOT, Fields, Record, fields_of
from pycore._store.store import CHOSEN, IMPORTED, RESTORED, UNDONE, Edit, Store, Version

Getter = Callable[[str], Any]  # It gives the record with an id, or None.

_MOST_RECORDS = 40  # These are told of one by one, and the rest are counted.
_MOST_CHANGES = 30  # Of one record.
_MOST_FAULTS = 20
_WHOSE = {Choice.OURS: "Ours", Choice.THEIRS: "Theirs", Choice.BOTH: "Both changes"}
_HOW = {IMPORTED: "Imported", CHOSEN: "Chosen in an import", RESTORED: "Restored", UNDONE: "Undone"}


def _name(get: Getter, record_id: str) -> str:
    record = get(record_id) if record_id else None
    return str(record["name"]) if record else ""


def _wording(get: Getter, fields: Fields) -> Wording:
    return Wording(fields, lambda record_id: _name(get, record_id))


def _at_most(most: int, texts: Sequence[str]) -> list[str]:
    return [*texts[:most], f"and {len(texts) - most} more"] if len(texts) > most else list(texts)


# Questions


def _choice_text(question: Question, choice: Choice, wording: Wording) -> str:
    fields = question.choices[choice]
    if question.subject == DELETED:
        return "Delete it" if fields[DELETED] else "Keep it"
    if records.lists_among(list(fields)):
        return wording.rows(question.subject, records.rows_in(fields, question.subject))
    return wording.value(question.subject, fields[question.subject])


def _asked(question: Question, get: Getter, wording: Wording) -> str:
    record: Any = question.record
    robot = _name(get, record.get("robot", ""))
    title = f"{record['name']} of {robot}" if robot else record["name"]
    if question.subject != DELETED:
        return f"{title}: {wording.label(question.subject)}"
    return (
        f"{title}: you deleted it, but they changed it"
        if record.get("deleted")
        else f"{title}: they deleted it, but you changed it"
    )


def _whose(question: Question, choice: Choice, get: Getter, own_id: str) -> str:
    devices = {Choice.OURS: own_id, Choice.THEIRS: question.their_device}
    name = _name(get, devices.get(choice, ""))
    return f"{name} ({_WHOSE[choice].lower()})" if name else _WHOSE[choice]


def _question_html(question: Question, get: Getter, own_id: str) -> str:
    wording = _wording(get, fields_of(question.record))
    sides_agree = question.choices[Choice.OURS] == question.choices[Choice.THEIRS]
    labels = []
    for choice in question.choices:
        if sides_agree and choice is Choice.THEIRS:
            continue
        is_either = sides_agree and choice is Choice.OURS  # Both “Choose all” buttons take it.
        whose = "The same change, counted once" if is_either else _whose(question, choice, get, own_id)
        text = tag("span", tag("small", escape(whose)), escape(_choice_text(question, choice, wording)), class_="lines")
        mark = " data-either" if is_either else ""
        labels.append(tag("label", f'<input type="radio" name="{escape(question.key)}" value="{choice}"{mark}>', text))
    return tag("fieldset", tag("legend", escape(_asked(question, get, wording))), *labels)


def questions_html(edit: Edit, questions: Sequence[Question]) -> str:
    def ours_first(record_id: str) -> Any:
        return edit.store.get(record_id) or edit.get(record_id)

    return "".join(_question_html(question, ours_first, edit.device["id"]) for question in questions)


# What an import brought


def _changes(edit: Edit, before: Record, after: Record) -> list[str]:
    """A default that was only written down is no change, and nor is anything in a design that stays deleted."""
    if after.get("deleted"):
        return [] if before.get("deleted") else ["deleted"]
    old, new = fields_of(before), fields_of(after)
    for name in new.keys() - old.keys():
        if after["kind"] != INVENTORY and records.stamp_of(after, name) == records.stamp_of(before, name):
            old[name] = new[name]
    return _wording(edit.get, new).changes(old, new) if old != new else []


def _new_lines(edit: Edit, added: Sequence[Any]) -> list[str]:
    places: dict[str, list[str]] = {}
    lines = []
    for record in added:
        if record["kind"] == INVENTORY:
            lines.append(f"The inventory has {len(record['parts'])} new kinds of part.")
        elif record["kind"] == DESIGN:
            robot = _name(edit.get, record["robot"])
            places.setdefault(f"New in {robot}" if robot else "New", []).append(record["name"])
        elif record["kind"] not in (ROBOT, DEVICE):
            places.setdefault("New pieces and goals", []).append(record["name"])
    return [f"{place}: {', '.join(_at_most(_MOST_RECORDS, names))}." for place, names in places.items()] + lines


def _changed_lines(edit: Edit, changed: Sequence[Record]) -> list[str]:
    lines: list[str] = []
    for place, record in enumerate(changed):
        if len(lines) == _MOST_RECORDS:
            return [*lines, f"Up to {len(changed) - place} more have changed. Each one's history shows how."]
        before = edit.store.get(record["id"])
        if record["kind"] != DEVICE and (changes := _changes(edit, before, record)):
            lines.append(f"{before['name']}: {'; '.join(_at_most(_MOST_CHANGES, changes))}.")
    return lines


def _namesake_html(edit: Edit, record_id: str, holder_id: str) -> str:
    record, name = edit.get(record_id), _name(edit.get, holder_id)
    if record["kind"] != ROBOT:
        return message_html("notice", f"There was a different “{name}” here already, so one is now “{record['name']}”.")
    text = f"The robot “{name}” was started separately on two devices, so one is now “{record['name']}”."
    return message_html(
        "warning", text, button("Make them one robot", "join-robots", data_id=record_id, data_into=holder_id)
    )


def report_html(edit: Edit, found: Opened, outcome: Merge) -> str:
    written = [record for record in edit.changed.values() if record]
    added = [record for record in written if not edit.store.get(record["id"]) and not record.get("deleted")]
    changed = [record for record in written if edit.store.get(record["id"])]
    lines = _new_lines(edit, added) + _changed_lines(edit, changed)
    parts = []
    if lines:
        parts.append(tag("ul", *(tag("li", escape(line)) for line in lines)))
    elif not outcome.left_deleted:
        parts.append(tag("p", "Nothing in it is new to this device."))

    parts += [_namesake_html(edit, each, holder) for each, holder in list(edit.renamed.items())[:_MOST_RECORDS]]
    if outcome.left_deleted:
        names = ", ".join(_at_most(_MOST_RECORDS, [f"“{record['name']}”" for record in outcome.left_deleted]))
        ids = " ".join(record["id"] for record in outcome.left_deleted)
        text = f"It still has what was deleted here since: {names}."
        parts.append(message_html("notice", text, button("Bring back", "bring-back", data_ids=ids)))
    parts += [message_html("notice", remark) for remark in found.remarks]
    parts += [message_html("warning", fault) for fault in _at_most(_MOST_FAULTS, found.faults)]

    designs = [edit.get(each["id"]) for each in found.records if each["kind"] == DESIGN and not each.get("deleted")]
    robots = {each["robot"] for each in designs if not each.get("deleted")} - {""}
    shown = sorted((_name(edit.get, str(each)), each) for each in robots)[:_MOST_FAULTS]
    return "".join(parts) + tag(
        "p", *(button(f"Open {name}", "open-robot", data_id=each) for name, each in shown), class_="buttons"
    )


# History


def _made_by(store: Store, version: Version) -> str:
    own_id = store.device()["id"]
    names = [_name(store.get, each) or ("this device" if each == own_id else "") for each in version["by"]]
    how = _HOW.get(version["action"], "Saved")
    if not any(names):
        return how
    return f"{how} {'from' if version['action'] == IMPORTED else 'on'} {' and '.join(filter(None, names))}"


def history_html(store: Store, record: Record) -> str:
    """The page fills in each time, in the device's own zone."""
    items: list[str] = []
    current = fields_of(record)
    for version, fields in store.versions(record):
        before = fields | {name: value for name, (value, _) in version["before"].items()}
        changes = _wording(store.get, fields).changes(before, fields) if version["before"] else ["the earliest version"]
        if not changes:
            continue
        about = tag("small", tag("time", datetime=version["at"]), " · ", escape(_made_by(store, version)))
        buttons = []
        if record["kind"] == DESIGN and not fields.get("deleted"):
            buttons.append(button("Open", "open-version", data_count=version["count"]))
        if records.differing(fields_of(records.restored(record, fields)), current) and not fields.get("deleted"):
            buttons.append(button("Restore", "restore-version", data_count=version["count"]))
        text = "; ".join(_at_most(_MOST_CHANGES, changes))
        items.append(tag("li", tag("span", escape(text[0].upper() + text[1:]), about), tag("div", *buttons)))
    return "".join(items)
