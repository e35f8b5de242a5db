"""Merges the records of a file into a device's own, field by field.

A value that the other side has already seen is the older one. Where neither side has seen the other's, both changed it.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, StrEnum, auto

from pycore._store import parts, records
from pycore._store.records import (
    DELETED,
    INVENTORY,
    OF_DELETIONS,
    Fields,
    Record,
    Stamp,
    Value,
    count_and_device,
    fields_of,
    has_seen,
    stamp_of,
)
from pycore._store.store import CHOSEN, IMPORTED, Edit, Version


class Choice(StrEnum):
    OURS = "ours"
    THEIRS = "theirs"
    BOTH = "both"


class _Newer(Enum):
    OURS = auto()
    THEIRS = auto()
    NEITHER = auto()


@dataclass(frozen=True)
class Question:
    """A field, or a whole list, that both sides changed."""

    record: Record
    subject: str
    choices: dict[Choice, Fields]  # What each answer would write.
    their_device: str  # The id of the one that made the file's side of the change.

    @property
    def key(self) -> str:
        return f"{self.record['id']} {self.subject}"


@dataclass(frozen=True)
class Merge:
    open_questions: list[Question] = field(default_factory=list)  # Until they are answered, the file's values stand.
    left_deleted: list[Record] = field(default_factory=list)  # The file still has these, and has not changed them.


def _refilled(empty: Record, whole: Record) -> Record:
    """An emptied record takes the other side's fields, so that only its deletion is left to merge."""
    lineage, stamp = whole["lineage"], stamp_of(empty, DELETED)
    count, device = count_and_device(stamp)
    seen = {each: most for each, most in lineage["seen"].items() if not each.endswith(OF_DELETIONS)}
    seen |= {each: most for each, most in empty["lineage"]["seen"].items() if each.endswith(OF_DELETIONS)}
    seen[device] = max(count, seen.get(device, 0))
    made = records.with_fields(whole, fields_of(whole) | {DELETED: True})
    made["saved"] = empty["saved"]
    made["lineage"] = records.lineage_of(seen, lineage["first"], lineage["stamps"] | {DELETED: stamp})
    return made


class _Pair:
    """One record, as this device has it and as the file has it."""

    def __init__(self, ours: Record, theirs: Record, history: Sequence[Version]) -> None:
        self.ours = _refilled(ours, theirs) if ours.get("emptied") and not theirs.get("emptied") else ours
        self.theirs = _refilled(theirs, ours) if theirs.get("emptied") and not ours.get("emptied") else theirs
        self._history = history
        self._deleter = ours if ours.get("deleted") else theirs
        self.our_fields = fields_of(self.ours)
        self.their_fields = fields_of(self.theirs)
        stamped = (*self.ours["lineage"]["stamps"], *self.theirs["lineage"]["stamps"])
        names = dict.fromkeys((*self.our_fields, *self.their_fields, *stamped))
        self.newer = {name: self._newer(name) for name in names}
        self.differing = records.differing(self.our_fields, self.their_fields)

    def _shared(self, name: str) -> list[Value]:
        """Return the value that a field had when both sides last shared it, in a list. That is empty if unknown."""
        for version in reversed(self._history):
            if name not in version["before"]:
                continue
            if version["action"] == CHOSEN:  # A value that was chosen over the other side's must not give way to it.
                return []
            value, stamp = version["before"][name]
            if has_seen(self.theirs, stamp) and has_seen(self.ours, stamp):
                return [value]
        return []

    def _never_had(self, side: Record, other: Record, name: str) -> bool:
        """Return whether a side that lacks a field has said nothing about it, and has not removed it."""
        if name in side["lineage"]["stamps"]:
            return False
        if side["kind"] == INVENTORY:
            return not has_seen(side, stamp_of(other, name))
        if not name.startswith("inputs."):
            return False
        # An input that is left out takes its default. So does a list, but only if all of it is left out.
        whole = records.list_of(name)
        fields = self.our_fields if side is self.ours else self.their_fields
        return whole not in fields and not records.rows_in(fields, whole)

    def _with_both_changes(self, name: str) -> Value:
        """Return a field with what each side did to it, or None if the two cannot be put together."""
        ours, theirs = self.our_fields.get(name), self.their_fields.get(name)
        if not (ours and theirs):
            return None
        if name == "note":
            return f"{ours}\n{theirs}"
        shared = self._shared(name) if name.startswith("parts.") else []
        return parts.with_both_changes(shared[0], ours, theirs) if shared else None

    def _may_count_twice(self, name: str) -> bool:
        """Two people who each add 2 gears may have counted the same box, or two boxes. Only they know which."""
        both = self._with_both_changes(name) if name.startswith("parts.") else None
        return both is not None and parts.quantity_of(both) != parts.quantity_of(self.our_fields[name])

    def _newer(self, name: str) -> _Newer:
        our_value, their_value = self.our_fields.get(name), self.their_fields.get(name)
        if our_value is None and self._never_had(self.ours, self.theirs, name):
            return _Newer.THEIRS
        if their_value is None and self._never_had(self.theirs, self.ours, name):
            return _Newer.OURS

        our_stamp, their_stamp = stamp_of(self.ours, name), stamp_of(self.theirs, name)
        if our_stamp == their_stamp:
            if our_value == their_value or their_value is None:  # One side may have written down a default.
                return _Newer.OURS
            return _Newer.THEIRS if our_value is None else _Newer.NEITHER

        they_saw_ours, we_saw_theirs = has_seen(self.theirs, our_stamp), has_seen(self.ours, their_stamp)
        if they_saw_ours != we_saw_theirs:
            return _Newer.THEIRS if they_saw_ours else _Newer.OURS
        if not they_saw_ours and our_value == their_value and self._may_count_twice(name):
            return _Newer.NEITHER
        if they_saw_ours or our_value == their_value:  # Either would do, so long as every device takes the same.
            return _Newer.THEIRS if count_and_device(their_stamp) > count_and_device(our_stamp) else _Newer.OURS

        shared = self._shared(name)  # A change that was taken back is no change.
        if shared == [our_value]:
            return _Newer.THEIRS
        return _Newer.OURS if shared == [their_value] else _Newer.NEITHER

    def _is_rival(self, name: str) -> bool:
        return not (
            has_seen(self.theirs, stamp_of(self.ours, name)) or has_seen(self.ours, stamp_of(self.theirs, name))
        )

    def _question(self, subject: str, names: Iterable[str], both: "Fields | None" = None) -> Question:
        asked = [*names, *(both or {})]
        choices = {
            Choice.OURS: {name: self.our_fields.get(name) for name in asked},
            Choice.THEIRS: {name: self.their_fields.get(name) for name in asked},
        }
        if both:
            choices[Choice.BOTH] = choices[Choice.OURS] | both
        their_stamp = max((stamp_of(self.theirs, name) for name in asked), key=count_and_device)
        return Question(self.ours, subject, choices, records.device_of(their_stamp))

    def _has_moved_rows(self, side: Record, other: Record, name: str) -> bool:
        """Return whether one side may have renumbered a list without the other's knowing."""
        stamps = [stamp for each, stamp in side["lineage"]["stamps"].items() if each.startswith(records.moved_by(name))]
        return not all(has_seen(other, stamp) for stamp in (side["lineage"]["first"], *stamps))

    def _list_question(self, name: str) -> Question | None:
        """Cells are merged one by one, unless that could join halves of two different rows."""
        cells = [each for each in self.newer if records.list_of(each) == name and each != name]
        sides = {self.newer[each] for each in self.differing if records.list_of(each) == name}
        if sides in ({_Newer.OURS}, {_Newer.THEIRS}):
            return None
        if self._has_moved_rows(self.ours, self.theirs, name) or self._has_moved_rows(self.theirs, self.ours, name):
            return self._question(name, [name, *cells])

        our_rows, their_rows = records.rows_in(self.our_fields, name), records.rows_in(self.their_fields, name)
        shared_rows = min(len(our_rows), len(their_rows))
        while shared_rows and all(self._is_rival(f"{name}.{shared_rows}.{each}") for each in our_rows[shared_rows - 1]):
            shared_rows -= 1
        added = [each for each in cells if records.row_number(each) > shared_rows]
        if not any(self.newer[each] is _Newer.NEITHER for each in added):
            return None
        both: Fields = {}
        for number, row in enumerate(their_rows[shared_rows:], len(our_rows) + 1):
            both |= {f"{name}.{number}.{column}": value for column, value in row.items()}
        return self._question(name, [name, *added], both)

    def _field_question(self, name: str) -> Question:
        both = self._with_both_changes(name)
        return self._question(name, [name], {name: both} if both else None)

    def _was_changed_while_deleted(self) -> bool:
        """Return whether one side deleted the record without seeing what the other did to it."""
        if DELETED not in self.differing:
            return False
        keeper = self.theirs if self.ours.get("deleted") else self.ours
        return not all(has_seen(self._deleter, stamp_of(keeper, name)) for name in self.newer)

    def questions(self) -> list[Question]:
        asked = [each for name in sorted(records.lists_among(self.differing)) if (each := self._list_question(name))]
        covered = {name for question in asked for name in question.choices[Choice.OURS]} | {DELETED}
        rivals = [name for name, newer in self.newer.items() if newer is _Newer.NEITHER and name not in covered]
        asked += map(self._field_question, rivals)
        deleter = _Newer.OURS if self.ours.get("deleted") else _Newer.THEIRS
        if self._was_changed_while_deleted() and self.newer[DELETED] in (deleter, _Newer.NEITHER):
            asked.insert(0, self._question(DELETED, [DELETED]))
        return asked

    def merged(self, questions: Sequence[Question]) -> Record:
        """What is asked about takes the file's value for now, so that the history has both."""
        asked = {name for each in questions if each.subject != DELETED for name in each.choices[Choice.THEIRS]}
        fields: Fields = {}
        stamps: dict[str, Stamp] = {}
        for name, newer in self.newer.items():
            is_ours = newer is _Newer.OURS and name not in asked
            fields[name] = (self.our_fields if is_ours else self.their_fields).get(name)
            stamps[name] = stamp_of(self.ours if is_ours else self.theirs, name)

        our_lineage, their_lineage = self.ours["lineage"], self.theirs["lineage"]
        devices = our_lineage["seen"] | their_lineage["seen"]
        seen = {each: max(our_lineage["seen"].get(each, 0), their_lineage["seen"].get(each, 0)) for each in devices}
        first = max(our_lineage["first"], their_lineage["first"], key=count_and_device)

        is_all_theirs = not records.differing(fields, self.their_fields) and self.differing
        made = records.with_fields(self.theirs if is_all_theirs else self.ours, fields)
        made["lineage"] = records.lineage_of(seen, first, stamps)
        made["saved"] = self._time_saved(seen)
        return made

    def _time_saved(self, seen: dict[str, int]) -> str:
        with_everything = [side["saved"] for side in (self.ours, self.theirs) if side["lineage"]["seen"] == seen]
        return max(with_everything or [self.ours["saved"], self.theirs["saved"]])


def _take(edit: Edit, ours: Record, merged: Record) -> None:
    if merged == ours:
        return
    old, new = fields_of(ours), fields_of(merged)
    # A default that the other side only wrote down has a stamp that we have seen, and is no change.
    changed = [
        name for name in records.differing(old, new) if stamp_of(merged, name) != stamp_of(ours, name) or name in old
    ]
    devices = {records.device_of(stamp_of(merged, name)) for name in changed}
    edit.take(merged, IMPORTED, sorted(devices), changed)


def merge(edit: Edit, incoming: Sequence[Record], answers: Mapping[str, Choice]) -> Merge:
    """Add a file's records to an edit. `answers` are by each question's key."""
    outcome = Merge()
    for theirs in incoming:
        ours = edit.get(theirs["id"])
        if ours is None:
            edit.take(theirs, IMPORTED, [], [])
            continue
        pair = _Pair(ours, theirs, edit.history(ours))
        questions = pair.questions()
        merged = pair.merged(questions)
        _take(edit, ours, merged)

        chosen: Fields = {}
        for question in questions:
            is_moot = ours.get("deleted") and theirs.get("deleted")
            answer = Choice.THEIRS if is_moot else answers.get(question.key)
            if answer in question.choices:
                chosen |= question.choices[answer]
            else:
                outcome.open_questions.append(question)
        if chosen:
            edit.put(records.with_fields(merged, fields_of(merged) | chosen), CHOSEN, restamped=chosen)
        if merged.get("deleted") and not theirs.get("deleted") and not questions:
            outcome.left_deleted.append(merged)
    return outcome
