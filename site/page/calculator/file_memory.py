"""What a tab remembers of the files that were picked in it. None of it outlives the tab, or goes into a link.

Only a file's handle is held, and a reload ends that. Its name lasts over a reload, in sessionStorage.
"""

import js

from page.browser import dom, router

NO_NUMBERS = "none"


class Pick:
    """A file with what was chosen for it, and the numbers that the design keeps from it. It may have no file."""

    def __init__(self, file: dom.JsObject | None, choices: dict[str, str], numbers: str) -> None:
        self.file = file
        self.choices = choices
        self.numbers = numbers


_by_visit: dict[str, Pick] = {}  # For Back and Forward.
_by_numbers: dict[str, Pick] = {}  # For a design that is opened anew, such as "As you left it".


def visit_id() -> str:
    """Return the id of this entry of the browser's history, which is given one if it has none."""
    visit: str = router.state().get("visit") or js.crypto.randomUUID()
    router.replace(js.location.href, {"visit": visit})
    return visit


def remember(visit: str, pick: Pick) -> None:
    _by_visit[visit] = pick
    if pick.numbers != NO_NUMBERS:
        _by_numbers[pick.numbers] = pick


def recall(visit: str, numbers: str) -> Pick | None:
    return _by_visit.get(visit) or _by_numbers.get(numbers)


def _name_key(numbers: str) -> str:
    return f"{dom.site.prefix}file-of:{numbers}"


def remember_name(numbers: str, file_name: str) -> None:
    if numbers != NO_NUMBERS:
        dom.site.tabStorage("setItem", _name_key(numbers), file_name)


def name_of(numbers: str) -> str:
    """Return the name of the file that gave these numbers, if that was in this tab."""
    return dom.site.tabStorage("getItem", _name_key(numbers)) or ""
