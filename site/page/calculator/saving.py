"""The Save button: stores the design on show under a name, on this device."""

from typing import Any

from page.browser import dom, notices, router, storage
from page.designs import library, naming

_LAST_ROBOT_KEY = "robot"


def _add_chosen_row(key: str, entry: dict[str, Any]) -> None:
    """A design that was saved in the middle of its search gets the row that the search has now chosen."""
    page = router.view()
    with_row = entry | {"inputs": dict(page.holding(page.design.pairs(True)))}
    if with_row != entry and library.get(key) == entry and storage.write(key, with_row):
        router.replace(page.address(), library.opened(key))


@dom.action("save")
def _save(_: Any) -> None:
    design = router.view().design
    opened = router.state().get("saved")  # The key and stored text of the saved design that this page opened.
    earlier = opened and library.get(opened["key"])

    def store(name: str, robot: str, replace: bool) -> bool:
        page = router.view()
        entry = library.new_entry(name, robot, design.name, dict(page.holding(design.pairs(True))))
        replaces = bool(earlier and replace)
        if replaces and "count" in earlier:
            entry["count"] = earlier["count"]
        changed_elsewhere = replaces and storage.read_text(opened["key"]) != opened["text"]
        key_to_replace = opened["key"] if replaces and not changed_elsewhere else ""
        key = library.put(entry, key_to_replace)
        if not key:
            return False
        router.replace(page.address(), library.opened(key))
        page.note_saved()
        page.keep_answer()
        page.when_answered(lambda: _add_chosen_row(key, entry))
        storage.write_text(_LAST_ROBOT_KEY, robot, quietly=True)
        cause = "It was changed in another tab, so yours is a copy. " if changed_elsewhere else ""
        notices.show(f"{cause}Saved as “{entry['name']}”.", lasting=changed_elsewhere)
        return True

    if earlier:
        name = earlier["name"]
        robot = earlier["robot"]
    else:
        name = design.schema["title"]
        robot = storage.read_text(_LAST_ROBOT_KEY) or ""
    naming.ask("Save this design", name, robot, store, can_replace=bool(earlier))
