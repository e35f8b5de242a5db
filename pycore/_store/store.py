"""The one place through which saved work changes. It remembers what each change replaced.

The page runs this module too, so it must keep to what MicroPython has.
"""

from typing import TYPE_CHECKING, Any, TypeAlias, TypedDict

from pycore._store import records
from pycore._store.parts import empty_inventory
from pycore._store.records import (
    DELETED,
    DESIGN,
    DEVICE,
    GOAL,
    INVENTORY,
    OF_DELETIONS,
    PIECE,
    ROBOT,
    DesignRecord,
    Fields,
    InventoryRecord,
    Record,
    Stamp,
    Value,
    fields_of,
    parsed,
    stamp_of,
    text_of,
)
from pycore._store.space import HISTORY, RECORD, THIS_DEVICE, Storage, Texts, write_all

if TYPE_CHECKING:
    from collections.abc import Callable, Collection, Sequence
    from typing import Final, Literal

    Action: TypeAlias = Literal["saved", "typed", "imported", "chosen", "restored", "undone"]

SAVED: "Final" = "saved"
TYPED: "Final" = "typed"  # A number that is stored key by key. One minute's typing makes one version.
IMPORTED: "Final" = "imported"
CHOSEN: "Final" = "chosen"  # The answer to an import's question.
RESTORED: "Final" = "restored"
UNDONE: "Final" = "undone"

MOST_VERSIONS = 50  # Of one record.
_DEVICE_ID_LENGTH = 8
_UP_TO_THE_MINUTE = len("2027-01-02T15:08")

Change: TypeAlias = "dict[str, tuple[str | None, str | None]]"  # Each record's text before and after, by its id.


class Version(TypedDict):
    count: int  # This device's count of changes, which puts all versions in order.
    at: str
    by: list[str]  # The ids of the devices that made it.
    action: "Action"
    before: dict[str, tuple[Value, Stamp]]  # The fields that it changed, as they were.


class ThisDevice(TypedDict):
    id: str
    count: int


class Store:
    """Reads records. They are shared with later readers, so copy one before changing it."""

    def __init__(self, storage: Storage, now: "Callable[[], str]", new_id: "Callable[[], str]") -> None:
        self.storage = storage
        self.now = now
        self.new_id = new_id
        self._read: dict[str, tuple[str, Record | None]] = {}  # Parsing is slow on the page, so it is done once.

    def _record_in(self, record_id: str, text: str) -> Record | None:
        if record_id not in self._read or self._read[record_id][0] != text:
            stored = parsed(text)
            self._read[record_id] = text, (stored if records.is_whole(stored) else None)
        return self._read[record_id][1]

    def get(self, record_id: str) -> Any:
        """Return a record, even a deleted one, or None if it is missing or damaged."""
        text = self.storage.get(RECORD + record_id)
        return self._record_in(record_id, text) if text else None

    def everything(self) -> dict[str, Any]:
        """Return every record by its id. A damaged one is None."""
        texts = self.storage.starting_with(RECORD)
        return {key[len(RECORD) :]: self._record_in(key[len(RECORD) :], text) for key, text in texts.items()}

    def inventory(self) -> InventoryRecord:
        return self.get(INVENTORY) or empty_inventory()

    def device(self) -> ThisDevice:
        """A device gets its id with its first change."""
        stored = parsed(self.storage.get(THIS_DEVICE))
        if isinstance(stored, dict) and isinstance(stored.get("id"), str) and isinstance(stored.get("count"), int):
            return {"id": stored["id"], "count": stored["count"]}
        return {"id": self.new_id()[:_DEVICE_ID_LENGTH], "count": 0}

    def history(self, record: Record) -> list[Version]:
        """Return the oldest first. A record that has never changed needs no stored history."""
        stored = parsed(self.storage.get(HISTORY + record["id"]))
        if isinstance(stored, list) and stored:
            return stored
        stamps = [record["lineage"]["first"]] + list(record["lineage"]["stamps"].values())
        device = records.device_of(max(stamps, key=records.count_and_device))
        return [{"count": 0, "at": record["saved"], "by": [device], "action": SAVED, "before": {}}]

    def versions(self, record: Record) -> list[tuple[Version, Fields]]:
        """Return the newest first, each with all of the record's fields as it left them."""
        fields = fields_of(record)
        found = []
        for version in reversed(self.history(record)):
            found.append((version, fields))
            fields = fields | {name: value for name, (value, _) in version["before"].items()}
        return found

    def change(self, changed: "Sequence[Record]", action: "Action" = SAVED) -> "Change | None":
        """Store records as they now should be. Return what `undo` takes, or None if there was no room."""
        edit = Edit(self)
        for record in changed:
            edit.put(record, action)
        return edit.commit()

    def remember(self, design: DesignRecord, headline: dict[str, float | None]) -> None:
        """Results can be computed again, so they have no history and make no room."""
        self.storage.put(RECORD + design["id"], text_of(design | {"headline": headline}))


class Edit:
    """One change, to any number of records. Nothing is stored until `commit`."""

    def __init__(self, store: Store) -> None:
        self.store = store
        self.device = store.device()
        self.changed: dict[str, Record | None] = {}
        self.renamed: dict[
            str, str
        ] = {}  # For each record that had to give up its name, the id of the one that has it.
        self._histories: dict[str, list[Version]] = {}
        self._arrivals: set[str] = set()  # The records that are new under their names.
        self._now = store.now()

    def get(self, record_id: str) -> Any:
        return self.changed[record_id] if record_id in self.changed else self.store.get(record_id)

    def history(self, record: Record) -> list[Version]:
        return self._histories.get(record["id"]) or self.store.history(record)

    def put(self, record: Record, action: "Action" = SAVED, restamped: "Collection[str]" = ()) -> None:
        """Change a record on this device. The fields in `restamped` count as changed even if they are the same."""
        old = self.get(record["id"])
        old_fields, fields = fields_of(old) if old else {}, fields_of(record)
        names = records.differing(old_fields, fields) + list(restamped)
        if not names:
            return
        lineage = old["lineage"] if old else None
        seen = dict(lineage["seen"]) if lineage else {}
        count = self.device["count"] = max([self.device["count"]] + list(seen.values())) + 1
        moved = [
            name for name in records.lists_among(names) if name in restamped or _have_moved(name, old_fields, fields)
        ]
        stamps = {}
        for name in names + [records.moved_by(name, self.device["id"]) for name in moved]:
            device = self.device["id"] + (OF_DELETIONS if name == DELETED else "")
            stamps[name] = f"{count}@{device}"
            seen[device] = count

        new = records.with_fields(old or record, fields)
        new["saved"] = self._now
        if lineage:
            new["lineage"] = records.lineage_of(seen, lineage["first"], lineage["stamps"] | stamps)
        else:
            new["lineage"] = records.lineage_of(seen, stamps["name"], {})
        self.take(new, action, [self.device["id"]], names)

    def take(self, record: Record, action: "Action", by: list[str], names: list[str]) -> None:
        """Take a record that has its stamps already. `names` are the fields that change."""
        old = self.get(record["id"])
        self.changed[record["id"]] = record
        if not old or {"name", "robot", "deleted"} & set(names):
            self._arrivals.add(record["id"])
        if not (old and names) or old.get("emptied"):
            return
        fields = fields_of(old)
        before = {name: (fields.get(name), stamp_of(old, name)) for name in names}
        self.device["count"] += 1
        version: Version = {
            "count": self.device["count"],
            "at": self._now,
            "by": by,
            "action": action,
            "before": before,
        }
        history = [each | {"count": each["count"] or version["count"] - 1} for each in self.history(old)]
        if not _continues(history[-1], version):
            self._histories[record["id"]] = (history + [version])[-MOST_VERSIONS:]

    def fill_in(self, design: DesignRecord, defaults: dict[str, str]) -> None:
        """Write down the defaults that a design has relied on. That is nobody's change, so it gets no stamp."""
        if set(defaults) - set(design["inputs"]):
            filled: DesignRecord = design | {"inputs": defaults | design["inputs"]}
            self.changed[design["id"]] = filled

    def remove(self, record_id: str) -> None:
        """Forget a record and its history, as if it had never been here."""
        self.changed[record_id] = None
        self._histories[record_id] = []

    def _in_use(self) -> list[Any]:
        everything: dict[str, Any] = self.store.everything() | self.changed
        held = [each for each in everything.values() if each and not each.get("deleted")]
        robots = {each["robot"] for each in held if each["kind"] == DESIGN}
        return [each for each in held if each["kind"] in (DESIGN, PIECE, GOAL) or each["id"] in robots]

    def _free_the_names(self) -> None:
        """Two records in one place never share a name. The one that came later gets a number after it."""
        in_use = self._in_use()
        settled = {each.get("robot") for each in in_use if each["id"] not in self._arrivals}

        def lateness(record: Record) -> tuple[bool, str]:
            is_back_in_use = record["kind"] == ROBOT and record["id"] not in settled
            return record["id"] in self._arrivals or is_back_in_use, record["id"]

        holders: dict[tuple[str, str, str], str] = {}
        namesakes = []
        for record in sorted(in_use, key=lateness):
            if holders.setdefault(_place(record, record["name"]), record["id"]) != record["id"]:
                namesakes.append(record)
        for record in namesakes:
            self.renamed[record["id"]] = holders[_place(record, record["name"])]
            number = 2
            while _place(record, f"{record['name']} ({number})") in holders:
                number += 1
            name = f"{record['name']} ({number})"
            holders[_place(record, name)] = record["id"]
            self.put(record | {"name": name})

    def texts(self) -> Texts:
        """Return all that this change has to write."""
        if self._arrivals:
            self._free_the_names()
        texts: Texts = {RECORD + each: text_of(record) if record else None for each, record in self.changed.items()}
        for each, versions in self._histories.items():
            texts[HISTORY + each] = text_of(versions) if versions else None
        if texts:
            self.device["count"] += 1  # So that whoever worked from a copy of the storage can tell that it is old.
            texts[THIS_DEVICE] = text_of(self.device)
        return texts

    def commit(self) -> "Change | None":
        return commit(self.store.storage, self.texts())


def commit(storage: Storage, texts: Texts) -> "Change | None":
    """Store what an edit has made. Return what `undo` takes, or None if there was no room."""
    change = {key[len(RECORD) :]: (storage.get(key), text) for key, text in texts.items() if key.startswith(RECORD)}
    return change if write_all(storage, texts) else None


def _have_moved(name: str, before: Fields, after: Fields) -> bool:
    return records.have_rows_moved(records.rows_in(before, name), records.rows_in(after, name))


def _continues(last: Version, version: Version) -> bool:
    is_same_minute = last["at"][:_UP_TO_THE_MINUTE] == version["at"][:_UP_TO_THE_MINUTE]
    is_same_field = set(last["before"]) == set(version["before"])
    return last["action"] == version["action"] == TYPED and is_same_minute and is_same_field


def _place(record: Any, name: str) -> tuple[str, str, str]:
    return record["kind"], record.get("robot", ""), records.same_name(name) if record["kind"] == ROBOT else name


def named_device(store: Store, name: str) -> "Change | None":
    """Give this device the name that its changes are shown with."""
    edit = Edit(store)
    edit.put({"id": edit.device["id"], "kind": DEVICE, "name": name}, TYPED)
    return edit.commit()
