"""Saving and pinning the design that is on show, and carrying ratios back along a hand-off."""

from typing import Any

from page.browser import dom, notices, router, storage
from page.designs import library, links, naming


@dom.action("save")
def _save(_: Any) -> None:
    design, opened = router.view().design, router.state().get("saved")
    earlier = opened and library.get(opened["key"])

    def store(name: str, robot: str, replace: bool) -> bool:
        clash = bool(earlier and replace and storage.read_text(opened["key"]) != opened["text"])
        entry = library.new_entry(name, robot, design.name, dict(router.view().holding(design.pairs(True))))
        if earlier and replace and "count" in earlier:
            entry["count"] = earlier["count"]
        key = library.put(entry, opened["key"] if earlier and replace and not clash else "")
        if key:
            router.replace(router.view().address(), library.opened(key))
            router.view().keep_answer()
            storage.write_text("robot", robot, quietly=True)
            cause = "It was changed in another tab, so yours is a copy. " if clash else ""
            notices.show(f"{cause}Saved as “{entry['name']}”.", lasting=clash)
        return bool(key)

    name, robot = (
        (earlier["name"], earlier["robot"]) if earlier else (design.schema["title"], storage.read_text("robot") or "")
    )
    naming.ask("Save this design", name, robot, store, can_replace=bool(earlier))


@dom.action("pin")
def _pin(_: Any) -> None:
    page = router.view()
    page.pin(None if page.pinned else page.design.shared_pairs())


@dom.action("return-ratio")
async def _return_ratio(button: Any) -> None:
    origin = router.state()["origin"]
    changes = origin["back"] | {"ratio": dom.data(button, "ratio")}
    pairs = [(name, changes.get(name, text)) for name, text in origin["design"]]
    await router.go(links.address(origin["calculator"], pairs), {"saved": origin["saved"], "own": True})
