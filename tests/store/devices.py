"""Devices with no browser: the same store, merge and files that the site uses."""

import itertools
import json

from pycore._robot.opening import opened
from pycore._store import parts, records, writing
from pycore._store.merging import merge
from pycore._store.reading import document_in, document_in_link
from pycore._store.space import InMemory
from pycore._store.store import Edit, Store
from pycore._store.undoing import undo

SITE = "https://team.example/pitcalc/"
GEAR = "gear|60|hex-1/2|0|20dp"
BELT = "belt|90|9 mm wide|0|htd-5"


class Limited(InMemory):
    room = float("inf")

    def size(self):
        return sum(map(len, self.texts.values()))

    def put(self, key, text):
        growth = len(text or "") - len(self.texts.get(key, ""))
        return (growth <= 0 or self.size() + growth <= self.room) and super().put(key, text)


class Device:
    def __init__(self, name, clock="2027-01-02T10:00:00.000Z"):
        ids = (f"{name}{number:07}" for number in itertools.count())
        self.storage = Limited({})
        self.store = Store(self.storage, lambda: clock, lambda: next(ids))

    def robot(self, name):
        record = {"id": self.store.new_id(), "kind": "robot", "name": name}
        self.store.change([record])
        return record["id"]

    def save(self, name, robot="", calculator="arm", **inputs):
        record = {"id": self.store.new_id(), "kind": "design", "name": name, "robot": robot}
        self.last = self.store.change([record | {"calculator": calculator, "inputs": inputs}])
        return record["id"]

    def set(self, record_id, **fields):
        record = self.store.get(record_id) or parts.empty_inventory()
        return self.store.change([records.with_fields(record, records.fields_of(record) | fields)])

    def edit(self, record_id, **inputs):
        return self.set(record_id, **{f"inputs.{name}": text for name, text in inputs.items()})

    def count(self, part, quantity):
        return self.set("inventory", **{f"parts.{part}": None if quantity is None else str(quantity)})

    def inputs(self, record_id):
        return self.store.get(record_id)["inputs"]

    def owned(self):
        return self.store.inventory()["parts"]

    def file(self):
        return writing.file_text(writing.whole_document(self.store))

    def link(self, robot):
        return writing.link_to(writing.robot_document(self.store, robot), SITE)

    def _merged(self, source, answers):
        if isinstance(source, dict):
            source = json.dumps(source)
        document = document_in_link(source) if source.startswith(SITE) else document_in(source)
        edit = Edit(self.store)
        known = [record for record in self.store.everything().values() if record]
        return edit, merge(edit, opened(document, known).records, answers)

    def questions(self, source):
        return self._merged(source, {})[1].open_questions

    def take(self, source, choose=None):
        """Import a file or a link. With no way to choose, it must ask nothing."""
        answers = {question.key: choose(question) for question in self.questions(source) if choose}
        edit, self.outcome = self._merged(source, answers)
        assert self.outcome.open_questions == []
        return edit.commit()

    def undo(self, change, is_import=False):
        return undo(self.store, change, is_import)

    def work(self):
        """Return all that a user can see, by each record's id."""
        alive = [each for each in self.store.everything().values() if not each.get("deleted")]
        robots = {each["robot"] for each in alive if each["kind"] == "design"}
        shown = [each for each in alive if each["kind"] not in ("robot", "device") or each["id"] in robots]
        return {each["id"]: records.fields_of(each) for each in shown if each.get("parts") != {}}

    def reachable(self):
        """Return every value that is current, or in a version that can be opened."""
        versions = [fields for each in self.store.everything().values() for _, fields in self.store.versions(each)]
        return {value for fields in versions for value in fields.values() if isinstance(value, str)}


def ours(_):
    return "ours"


def theirs(_):
    return "theirs"
