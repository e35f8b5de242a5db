"""Opens a saved file of any format, or a robot's link, as today's records."""

from collections.abc import Sequence

from pycore._files.saved import Collection
from pycore._robot.upgrading import converted
from pycore._store.reading import VERSION, Document, Opened, collection_of, records_in
from pycore._store.records import Record


def opened(document: Document, known: Sequence[Record] | None = None) -> Opened:
    """`known` are the records of the device that it will be merged into, if there is one."""
    if document["version"] < VERSION:
        return converted(document["designs"], document["inventory"], known)
    return records_in(document, known or ())


def to_compute(document: Document) -> Collection:
    found = opened(document)
    collection = collection_of(found.records)
    return Collection(collection.designs, collection.inventory, found.faults, found.remarks)
