"""Writing to a storage that may be full: all of a change or none of it, with old versions making room.

The page runs this module too, so it must keep to what MicroPython has.
"""

from typing import TYPE_CHECKING, Protocol, TypeAlias

from pycore._store.records import emptied, is_whole, parsed, text_of

if TYPE_CHECKING:
    from collections.abc import Iterator

Texts: TypeAlias = "dict[str, str | None]"  # By their keys. None removes a key.

RECORD = "record:"  # These two start a key, before a record's id.
HISTORY = "history:"
THIS_DEVICE = "device"


class Storage(Protocol):
    def get(self, key: str) -> str | None: ...
    def starting_with(self, start: str) -> dict[str, str]: ...
    def put(self, key: str, text: str | None) -> bool:
        """Return whether there was room. If there was not, the old text stays."""


class InMemory:
    """A copy of a storage."""

    def __init__(self, texts: dict[str, str]) -> None:
        self.texts = texts

    def get(self, key: str) -> str | None:
        return self.texts.get(key)

    def starting_with(self, start: str) -> dict[str, str]:
        return {key: text for key, text in self.texts.items() if key.startswith(start)}

    def put(self, key: str, text: str | None) -> bool:
        if text is None:
            self.texts.pop(key, None)
        else:
            self.texts[key] = text
        return True


def _write_in_turn(storage: Storage, texts: Texts) -> bool:
    before = {key: storage.get(key) for key in texts}

    def growth(key: str) -> int:
        return len(texts[key] or "") - len(before[key] or "")

    written: list[str] = []
    for key in sorted(texts, key=growth):
        if not storage.put(key, texts[key]):
            for done in reversed(written):
                storage.put(done, before[done])
            return False
        written.append(key)
    return True


def _after(storage: Storage, texts: Texts, start: str) -> Texts:
    """Return the keys of one kind, as they would be once `texts` are written."""
    stored: Texts = dict(storage.starting_with(start))
    stored.update({key: text for key, text in texts.items() if key.startswith(start)})
    return stored


def _ever_smaller(storage: Storage, texts: Texts) -> "Iterator[Texts]":
    """Yield ways to write some texts, each of which gives up more than the last. None gives up any current work."""
    yield texts

    histories = {key: parsed(text) or [] for key, text in _after(storage, texts, HISTORY).items()}
    counts = sorted(version["count"] for versions in histories.values() for version in versions)
    dropped = 0
    while dropped < len(counts):
        dropped = min(dropped + dropped // 2 + len(counts) // 16 + 1, len(counts))
        newest_dropped = counts[dropped - 1]
        texts = dict(texts)
        for key, versions in histories.items():
            kept = [version for version in versions if version["count"] > newest_dropped]
            if len(kept) < len(versions):
                texts[key] = text_of(kept) if kept else None
        yield texts

    stored = [(key, parsed(text)) for key, text in _after(storage, texts, RECORD).items()]
    deleted = [
        (key, each) for key, each in stored if is_whole(each) and each.get("deleted") and not each.get("emptied")
    ]
    for key, record in sorted(deleted, key=lambda pair: pair[1]["saved"]):
        texts = texts | {key: text_of(emptied(record))}
        yield texts


def write_all(storage: Storage, texts: Texts) -> bool:
    """Return whether the texts were stored. If they were not, nothing has changed."""
    return any(_write_in_turn(storage, attempt) for attempt in _ever_smaller(storage, texts))
