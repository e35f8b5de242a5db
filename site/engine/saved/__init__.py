"""Converts, merges and writes saved work. The page sends a copy of its storage, and stores what comes back."""

import base64
import uuid
from datetime import UTC, datetime
from typing import NotRequired, TypedDict

from engine.requests import (
    PresetRequest,
    SavedExportRequest,
    SavedHistoryRequest,
    SavedImportRequest,
    SavedUpgradeRequest,
    Stored,
)
from engine.saved.showing import history_html, questions_html, report_html
from pycore._errors import InputError, UnreadableError
from pycore._files.inventory import stored_part
from pycore._files.text import LARGEST_FILE, decoded
from pycore._robot import presets, upgrading
from pycore._robot.opening import opened
from pycore._store import writing
from pycore._store.merging import Choice, merge
from pycore._store.reading import document_in, document_in_link
from pycore._store.records import INVENTORY, Record, parsed, text_of
from pycore._store.space import InMemory, Texts
from pycore._store.store import Edit, Store


class ChangeReply(TypedDict):
    texts: Texts


class ImportReply(TypedDict, total=False):
    error: str  # It comes alone.
    questions: (
        str  # This and the next are HTML. Questions come alone too, and nothing is stored until they are answered.
    )
    report: str
    texts: Texts


class ExportReply(TypedDict):
    text: str
    link: str | None  # For a robot, unless it is too large.
    has_inventory: bool
    warning: NotRequired[str]


class HistoryReply(TypedDict):
    html: str


class PresetReply(TypedDict, total=False):
    error: str
    figures: dict[str, str]


def store_on(stored: Stored) -> Store:
    return Store(
        InMemory(stored),
        now=lambda: datetime.now(UTC).isoformat(timespec="milliseconds").replace("+00:00", "Z"),
        new_id=lambda: str(uuid.uuid4()),
    )


def _known(store: Store) -> list[Record]:
    return [record for record in store.everything().values() if record]


def _is_a_part(row: object) -> bool:
    try:
        stored_part(row)
    except UnreadableError:
        return False
    return True


def saved_upgrade(request: SavedUpgradeRequest) -> ChangeReply:
    """What cannot be read stays under its old key. A tab with the old release may have left later work: that wins."""
    edit = Edit(store_on(request["stored"]))
    entries = {key: parsed(text) for key, text in sorted(request["designs"].items())}
    readable = {key: entry for key, entry in entries.items() if upgrading.is_readable(entry)}
    rows = parsed(request["inventory"])
    found = upgrading.converted(list(readable.values()), rows if isinstance(rows, list) else [], _known(edit.store))
    merge(edit, found.records, {})
    texts = edit.texts() | dict.fromkeys(readable)
    if isinstance(rows, list):
        damaged = [row for row in rows if not _is_a_part(row)]
        texts[INVENTORY] = text_of(damaged) if damaged else None
    return {"texts": texts}


def saved_import(request: SavedImportRequest) -> ImportReply:
    edit = Edit(store_on(request["stored"]))
    try:
        if "link" in request:
            document = document_in_link(request["link"])
        else:
            document = document_in(decoded(base64.b64decode(request["file"])))
    except UnreadableError as error:
        return {"error": str(error)}
    found = opened(document, _known(edit.store))
    outcome = merge(edit, found.records, {key: Choice(choice) for key, choice in request["answers"].items()})
    if outcome.open_questions:
        return {"questions": questions_html(edit, outcome.open_questions)}
    texts = edit.texts()
    return {"texts": texts, "report": report_html(edit, found, outcome)}


def saved_export(request: SavedExportRequest) -> ExportReply:
    store, link = store_on(request["stored"]), None
    if "design" in request:
        document = writing.document_of([request["design"]])
    elif "robot" in request:
        document = writing.robot_document(store, request["robot"])
        link = writing.link_to(document, request["site"])
    else:
        document = writing.whole_document(store)
    reply = ExportReply(text=writing.file_text(document), link=link, has_inventory=bool(document["inventory"]))
    if len(reply["text"].encode()) > LARGEST_FILE:
        reply["warning"] = "This file is larger than the 2 MB that an import takes. Share each robot on its own too."
    return reply


def saved_history(request: SavedHistoryRequest) -> HistoryReply:
    store = store_on(request["stored"])
    record = store.get(request["id"])
    return {"html": history_html(store, record) if record else ""}


def preset_figures(request: PresetRequest) -> PresetReply:
    try:
        return {"figures": presets.checked(presets.figures_in(request["kind"], request["values"]))}
    except InputError as error:
        return {"error": error.message}
