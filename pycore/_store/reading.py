"""Reads a saved file of format 2, or a link that holds one, into records."""

import base64
import hashlib
import json
import re
import uuid
import zlib
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from pycore._errors import UnreadableError, quoted
from pycore._files.inventory_parts import InventoryPart
from pycore._files.saved import Collection, SavedDesign, clean, id_in, inputs_in, remark_on_count
from pycore._files.text import LARGEST_FILE, is_deeply_nested
from pycore._store import parts, records
from pycore._store.records import (
    DESIGN,
    DEVICE,
    GOAL,
    INVENTORY,
    PIECE,
    ROBOT,
    DesignRecord,
    InventoryRecord,
    Lineage,
    PresetRecord,
    Record,
    same_name,
)

R = TypeVar("R", bound=Record)
Document = dict[str, Any]

FORMAT = "pitcalc"
VERSION = 2
LINK_MARK = "saved/#robot="  # What follows `#` never goes to a server.
LONGEST_LINK = 16 * 1024

_LISTS = ("robots", "designs", "pieces", "goals", "inventory", "moved", "deleted", "devices")
_STAMP = re.compile(r"[0-9]{1,9}@[\w-]{1,40}", re.ASCII)
_OUR_FORMAT = re.compile(rf'"format"\s*:\s*"{FORMAT}"')
_HIGHEST_COUNT = 10**8
_NOT_OURS = "This is not a PitCalc file."


@dataclass(frozen=True)
class Opened:
    records: list[Record] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)  # What was left out or changed, and why.
    remarks: list[str] = field(default_factory=list)


# From text to a document


def document_in(text: str) -> Document:
    """Return a saved file of any format that this release knows."""
    if re.search(r"^<{7} ", text, re.MULTILINE):
        raise UnreadableError(
            "This file has git's conflict marks in it. Import each of the two versions, and then export the result."
        )
    if is_deeply_nested(text):
        raise UnreadableError(_NOT_OURS)
    try:
        document = json.loads(text)
    except json.JSONDecodeError as error:
        if _OUR_FORMAT.search(text):
            raise UnreadableError(
                f"This file is damaged, or its end was cut off: line {error.lineno} cannot be read. Get a new copy of "
                "it."
            ) from None
        raise UnreadableError(f"This is not a PitCalc file: line {error.lineno} is not valid JSON.") from None
    except (RecursionError, ValueError):
        raise UnreadableError(_NOT_OURS) from None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise UnreadableError('This is not a PitCalc file: it has no "format": "pitcalc".')
    version = document.get("version")
    if isinstance(version, bool) or not isinstance(version, int | float) or not version >= 1:
        raise UnreadableError("This file has no format version.")
    if version > VERSION:
        raise UnreadableError(
            f"This file is from a newer PitCalc (format {quoted(version)}). Update, then open it again."
        )
    for key in _LISTS:
        document[key] = document.get(key) or []
        if not isinstance(document[key], list):
            raise UnreadableError(f"This file is damaged: “{key}” must be a list.")
    return document


def document_in_link(link: str) -> Document:
    if len(link) > LONGEST_LINK:
        raise UnreadableError(
            "This link is longer than 16 KB, so PitCalc did not make it. Ask for the robot as a file."
        )
    packed = "".join(link.partition("#robot=")[2].split())  # Email may break a long link into lines.
    unpacker = zlib.decompressobj()
    try:
        text = unpacker.decompress(base64.urlsafe_b64decode(packed + "=="), LARGEST_FILE).decode()
    except (ValueError, zlib.error):
        text = ""
    if not (text and unpacker.eof):
        raise UnreadableError(
            "This link is damaged, or its end was cut off. Some chat apps do that to a long link. "
            "Copy all of it, or ask for the robot as a file."
        )
    return document_in(text)


# Lineage


def digest(*facts: object) -> str:
    return hashlib.sha256(json.dumps(facts, sort_keys=True).encode()).hexdigest()[:10]


def check_of(record: Record, seen: dict[str, int]) -> str:
    """A file has this beside each record, to show whether someone has edited the record outside PitCalc."""
    return digest(records.fields_of(record), seen)


def from_outside(record: R, check: str, seen: dict[str, int]) -> R:
    """Stamp every field as if a device of its own had written it. The same text is then always the same change."""
    device, count = f"file-{check}", max(seen.values(), default=0) + 1
    stamped = record.copy()
    stamped["lineage"] = records.lineage_of(seen | {device: count}, f"{count}@{device}", {})
    return stamped


def _lineage_in(written: Any) -> Lineage | None:
    try:
        seen, first, stamps = written["seen"], written["first"], written.get("stamps", {})
        counts = [
            f"{count}@{device}" for device, count in seen.items() if type(count) is int and count < _HIGHEST_COUNT
        ]
        used = [first, *stamps.values()]
        is_sound = len(counts) == len(seen) and all(map(_STAMP.fullmatch, counts + used))
        if is_sound and all(count <= seen.get(device, 0) for count, device in map(records.count_and_device, used)):
            return records.lineage_of(seen, first, {clean(name): stamp for name, stamp in stamps.items()})
    except (TypeError, KeyError, AttributeError):
        pass
    return None


def _with_lineage(record: R, written: Any) -> R:
    lineage = _lineage_in(written)
    seen = lineage["seen"] if lineage else {}
    check = check_of(record, seen)
    if not lineage or written.get("check") != check:
        return from_outside(record, check, seen)
    traced = record.copy()
    traced["lineage"] = lineage
    return traced


# Records


def made_id(*facts: object) -> str:
    """Devices hold these ids, so the recipe must never change."""
    return str(uuid.uuid5(uuid.NAMESPACE_URL, json.dumps(facts)))


class RobotsByName:
    """A file's designs name their robots. One that the file does not list is the device's robot of that name."""

    def __init__(self, known: Iterable[Record]) -> None:
        robots = {each["id"]: each for each in known if each["kind"] == ROBOT}
        self._known_ids = set(robots)
        self._ids = {same_name(each["name"]): each["id"] for each in robots.values()}
        self.added: list[Record] = []

    def list_robot(self, robot: Record) -> None:
        self._ids[same_name(robot["name"])] = robot["id"]

    def id_of(self, name: str) -> str:
        key = same_name(name)
        if not key:
            return ""
        if made_id(ROBOT, key) in self._known_ids and key not in self._ids:  # It has been renamed since.
            return made_id(ROBOT, key)
        if key not in self._ids:
            robot = Record(id=made_id(ROBOT, key), kind=ROBOT, name=name, saved="")
            self.added.append(from_outside(robot, digest(name), {}))
            self.list_robot(robot)
        return self._ids[key]


def design_record(design: SavedDesign, robot_id: str) -> DesignRecord:
    """What a design does not say is left out, so that one design has one set of fields."""
    record = DesignRecord(
        id=design.id,
        kind=DESIGN,
        name=design.name,
        saved=design.saved,
        robot=robot_id,
        calculator=design.calculator,
        inputs=design.inputs,
    )
    if design.note:
        record["note"] = design.note
    if design.count != 1:
        record["count"] = design.count
    if design.follows:
        record["follows"] = design.follows
    if design.may_follow:
        record["may_follow"] = list(design.may_follow)
    if design.role:
        record["role"] = design.role.value
    if design.headline:
        record["headline"] = design.headline
    return record


def part_name(part: InventoryPart) -> str:
    return parts.part_name(part.texts(), float(part.identity[-1]))


def inventory_record(owned: Iterable[InventoryPart], saved: str = "") -> InventoryRecord:
    record = parts.empty_inventory()
    record["parts"] = {part_name(each): parts.holding(each.quantity, clean(each.note)) for each in owned}
    record["saved"] = saved
    return record


def _text_in(entry: Any, key: str) -> str:
    return clean(entry[key]) if isinstance(entry, dict) and isinstance(entry.get(key), str) else ""


def _plain_record(entry: Any, kind: "records.Kind") -> Record:
    if not (isinstance(entry, dict) and isinstance(entry.get("name"), str)):
        raise UnreadableError("It has no name.")
    name = clean(entry["name"])
    record_id = id_in(entry.get("id")) or made_id(kind, same_name(name))
    return Record(id=record_id, kind=kind, name=name, saved=_text_in(entry, "saved"))


def _preset(entry: Any, kind: "records.Kind") -> PresetRecord:
    return {**_plain_record(entry, kind), "inputs": inputs_in(entry)}


def _deleted(entry: Any) -> Record:
    """Here a design has its robot's id, and not its name."""
    kind = entry.get("kind") if isinstance(entry, dict) else None
    if kind not in (DESIGN, PIECE, GOAL):
        raise UnreadableError("It does not say what was deleted.")
    record = _plain_record(entry, entry["kind"])
    if "inputs" not in entry:
        record["emptied"] = True
    elif kind == DESIGN:
        record = design_record(replace(SavedDesign.from_entry(entry), id=record["id"]), "")
    else:
        record = _preset(entry, entry["kind"])
    fields: records.Fields = {records.DELETED: True, "robot": id_in(entry.get("robot")) if kind == DESIGN else None}
    return records.with_fields(record, records.fields_of(record) | fields)


class _Reader:
    """Reads each entry on its own, so that a damaged one does not take the others with it."""

    def __init__(self, document: Document, known: Sequence[Record]) -> None:
        self.document = document
        self.robots = RobotsByName(known)
        self.faults: list[str] = []
        self._kinds = {INVENTORY: INVENTORY} | {each["id"]: each["kind"] for each in known}
        self._read: set[str] = set()

    def design(self, entry: Any) -> DesignRecord:
        design = SavedDesign.from_entry(entry)
        if remark := remark_on_count(entry, design):
            self.faults.append(remark)
        record = design_record(design, self.robots.id_of(design.robot))
        if not design.id or design.id in self._read:  # It was written, or copied, by hand.
            record["id"] = made_id(DESIGN, same_name(design.robot), design.name)
        return record

    def each(self, key: str, noun: str, read: Callable[[Any], Record]) -> list[Record]:
        found = []
        for number, entry in enumerate(self.document[key], 1):
            try:
                record = read(entry)
                if record["id"] in self._read or self._kinds.get(record["id"], record["kind"]) != record["kind"]:
                    raise UnreadableError("Something else has its id.")
            except UnreadableError as error:
                self.faults.append(f"{noun} {number} is damaged. {error}")
                continue
            self._read.add(record["id"])
            found.append(_with_lineage(record, entry.get("lineage")))
        return found

    def inventory(self) -> list[Record]:
        listed, about = Collection.from_entries([], self.document["inventory"]), self.document.get("about_inventory")
        self.faults += listed.faults
        if not (listed.inventory.parts or about):
            return []
        record = inventory_record(listed.inventory.parts, _text_in(about, "saved"))
        # Without its damaged lines, it must not pass for an inventory from which those parts were removed.
        is_whole = isinstance(about, dict) and not listed.faults
        return [_with_lineage(record, about.get("lineage") if is_whole and about else None)]


def records_in(document: Document, known: Sequence[Record] = ()) -> Opened:
    """`known` are the records of the device that the file is for."""
    reader = _Reader(document, known)
    robots = reader.each("robots", "Robot", lambda entry: _plain_record(entry, ROBOT))
    for robot in reversed(robots):
        reader.robots.list_robot(robot)
    found = reader.each("designs", "Design", reader.design)
    known_ids = {each["id"] for each in known}
    found += [each for each in reader.each("moved", "Moved design", reader.design) if each["id"] in known_ids]
    found += reader.each("pieces", "Game piece", lambda entry: _preset(entry, PIECE))
    found += reader.each("goals", "Goal", lambda entry: _preset(entry, GOAL))
    found += reader.each("deleted", "Deleted design", _deleted)
    found += reader.each("devices", "Device", lambda entry: _plain_record(entry, DEVICE))
    found += reader.inventory()
    return Opened([*robots, *reader.robots.added, *found], reader.faults)


def collection_of(held: Sequence[Any]) -> Collection:
    """Return the designs and the inventory among some records. Each design has its robot's name."""
    robots = {each["id"]: each["name"] for each in held if each["kind"] == ROBOT}
    alive = [each for each in held if not each.get("deleted")]
    designs = [each | {"robot": robots.get(each["robot"], "")} for each in alive if each["kind"] == DESIGN]
    rows = [row for each in alive if each["kind"] == INVENTORY for row in parts.rows_of(each)]
    return Collection.from_entries(designs, rows)
