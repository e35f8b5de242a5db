"""This site's keys in localStorage. Each thing has its own key, so tabs and damaged entries affect no other."""

import json
from typing import Any

from page.browser import dom, notices
from pycore._store.records import parsed
from pycore._store.space import Texts, write_all

_PREFIX: str = dom.site.prefix
_warned: list[bool] = []


def _guarded(method: str, *arguments: str) -> tuple[bool, Any]:
    """Return (True, the result) or, where storage is full or blocked, (False, None)."""
    reply = json.loads(dom.site.storage(method, *arguments))
    return reply[0], reply[1]


class _Browser:
    def get(self, key: str) -> str | None:
        text: str | None = _guarded("getItem", _PREFIX + key)[1]
        return text

    def starting_with(self, start: str) -> dict[str, str]:
        texts: dict[str, str] = json.loads(dom.site.storedTexts(json.dumps([start])))
        return texts

    def put(self, key: str, text: str | None) -> bool:
        if text is None:
            return _guarded("removeItem", _PREFIX + key)[0]
        return _guarded("setItem", _PREFIX + key, text)[0]


class _WithUnstored(_Browser):
    """An earlier release's work may not fit once it is converted. It is then read from here, until there is room."""

    def __init__(self) -> None:
        self.unstored: Texts = {}

    def get(self, key: str) -> str | None:
        return self.unstored[key] if key in self.unstored else super().get(key)

    def starting_with(self, start: str) -> dict[str, str]:
        texts = super().starting_with(start)
        if not self.unstored:
            return texts
        return {key: text for key, text in (texts | self.unstored).items() if text and key.startswith(start)}

    def put(self, key: str, text: str | None) -> bool:
        if not self.unstored:
            return super().put(key, text)
        if write_all(_Browser(), self.unstored | {key: text}):
            self.unstored = {}
        return not self.unstored


local = _WithUnstored()


def json_of(*starts: str) -> str:
    """Return the texts whose keys start in one of these ways, as JSON."""
    if not local.unstored:
        return str(dom.site.storedTexts(json.dumps(starts)))
    return json.dumps({key: text for start in starts for key, text in local.starting_with(start).items()})


def read_text(key: str) -> str | None:
    return local.get(key)


def read(key: str) -> Any:
    """Return a stored JSON value, or None if it is missing or damaged."""
    return parsed(local.get(key))


def say_full() -> None:
    _warned.append(True)
    notices.show(
        "Not saved: this browser's storage is full or blocked. Calculating still works, "
        "and the page's link holds your design.",
        problem=True,
    )


def write_text(key: str, text: str, quietly: bool = False) -> bool:
    """Store text. On failure the old value stays, and the user is told: once only for what is saved unasked."""
    stored = local.put(key, text) or write_all(local, {key: text})
    if not stored and not (quietly and _warned):
        say_full()
    return stored


def write(key: str, value: object, quietly: bool = False) -> bool:
    return write_text(key, json.dumps(value), quietly)


def remove(key: str) -> None:
    local.put(key, None)


def own_key(event: dom.Event) -> str:
    """Return which of this site's keys another tab changed, or nothing."""
    key = event.key or ""
    return key[len(_PREFIX) :] if key.startswith(_PREFIX) else ""
