"""Makes changes to saved work, offers to undo them, and tells the page on show."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from page.browser import dom, notices, offline, router, storage, workers
from page.designs import library, links
from pycore._store import parts, records
from pycore._store.records import INVENTORY, DesignRecord, Record, Value
from pycore._store.space import HISTORY, RECORD, THIS_DEVICE
from pycore._store.store import SAVED, Change, commit
from pycore._store.undoing import undo

if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from engine.robot import Headline, LaidOutReply
    from page.browser.tasks import Work
    from pycore._store.records import R
    from pycore._store.store import Action

_SECONDS_TO_GATHER = 0.05  # Another tab's change comes as one event for each record.
_changed_elsewhere: set[str] = set()


def edited(record: "R", **fields: Value) -> "R":
    """Return a record with some other fields. None takes one away."""
    return records.with_fields(record, records.fields_of(record) | fields)


def with_inputs(design: "R", more: dict[str, str]) -> "R":
    return edited(design, **{"inputs." + name: text for name, text in more.items()})


def refresh(changed_ids: "Mapping[str, object] | set[str]") -> None:
    router.view().on_saved_work(INVENTORY in changed_ids)


def on_other_tab(key: str) -> None:
    def tell() -> None:
        ids = set(_changed_elsewhere)
        _changed_elsewhere.clear()
        refresh(ids)

    if not key.startswith(RECORD):
        router.view().on_storage(key)
        return
    if not _changed_elsewhere:
        dom.after(_SECONDS_TO_GATHER, tell)
    _changed_elsewhere.add(key[len(RECORD) :])


def checked(made: Change | None) -> Change | None:
    """Tell the user if a change found no room."""
    if made is None:
        storage.say_full()
    else:
        offline.keep_storage()
    return made


def store(changed: "Sequence[Record]", action: "Action" = SAVED) -> Change | None:
    return checked(library.store.change(changed, action))


def offer_undo(
    said: str, made: Change, is_import: bool = False, then: "Callable[[], Work | None] | None" = None
) -> None:
    async def take_back() -> None:
        changed_since = undo(library.store, made, is_import)
        if changed_since is None:
            storage.say_full()
            return
        refresh(made)
        if then and (work := then()):
            await work
        if changed_since:
            names = ", ".join(f"“{name}”" for name in changed_since)
            notices.show(f"Undo left what has been changed since in {names}.", lasting=True)

    notices.show(said, button="Undo", on_press=take_back, stacks=True)


def change(changed: "Sequence[Record]", said: str, action: "Action" = SAVED) -> bool:
    """Store records, and offer to undo that."""
    made = store(changed, action)
    if made:
        offer_undo(said, made)
        refresh(made)
    return made is not None


def stored_copy(only: str = "") -> workers.AsJson:
    """Return what the engine needs of the storage to change, or export, all records or only one."""
    return workers.AsJson(storage.json_of(RECORD + only, HISTORY + only, THIS_DEVICE))


async def worked_out(request: Mapping[str, object], only: str = "") -> Any:
    """Have the engine work on a copy of the storage. If something is saved meanwhile, it is asked again."""
    while True:
        device = storage.read_text(THIS_DEVICE)  # Every change counts up in it.
        reply = await workers.ask(dict(request) | {"stored": stored_copy(only)})
        if not reply or storage.read_text(THIS_DEVICE) == device:
            return reply


def store_texts(texts: dict[str, str | None]) -> Change | None:
    """Store a change that the engine has worked out."""
    made = checked(commit(storage.local, texts))
    if made:
        refresh(made)
    return made


# What the engine offers for a robot's designs


def link(design_id: str, mechanism_id: str) -> None:
    """Make a design follow a mechanism or, with no id for that, nothing."""
    design, mechanism = library.get(design_id), library.get(mechanism_id)
    if not design or (mechanism_id and not mechanism):
        return
    outcome = f"follows “{mechanism['name']}”" if mechanism else "has motors of its own"
    change([edited(design, follows=mechanism_id or None, may_follow=None)], f"“{design['name']}” now {outcome}.")


def take_offers(buttons: list[Any], said: str) -> None:
    changed: dict[str, DesignRecord] = {}
    for button in buttons:
        design_id = dom.data(button, "design")
        if design := changed.get(design_id) or library.get(design_id):
            changed[design_id] = with_inputs(design, dom.json_data(button, "fields"))
    change(list(changed.values()), said)


async def open_design(design_id: str, fields: dict[str, str] | None = None) -> None:
    """Open a saved design, perhaps with other fields. Saving it then changes the saved one."""
    design = library.get(design_id)
    if not design:
        refresh(set())
        return
    inputs = fields or design["inputs"]
    if layouts := library.layouts_beside(design):
        request = {"operation": "laid_out_inputs", "system": "imperial"}
        reply: LaidOutReply | None = await ask_about([design | {"inputs": inputs}] + layouts, request)
        inputs = reply["inputs"] if reply else inputs
    await router.go(links.address(design["calculator"], list(inputs.items())), library.opened(design) | {"own": True})


def remember(headlines: list[Headline]) -> None:
    """Store headline results, unless a design has changed since they were asked for."""
    for design_id, inputs, numbers in headlines:
        design = library.get(design_id)
        if design and design["inputs"] == inputs:
            library.store.remember(design, numbers)


async def ask_about(designs: list[DesignRecord], request: Mapping[str, object], lane: str = "numbers") -> Any:
    """Return the reply, whose type goes with the request's operation, or None."""
    return await workers.ask(
        dict(request) | {"designs": designs, "inventory": parts.rows_of(library.store.inventory())}, lane
    )


@dom.action("take-offer")
def _take_offer(button: Any) -> None:
    design = library.get(dom.data(button, "design"))
    if design and design is library.open_design():
        router.view().change(dom.json_data(button, "fields"))
    elif design:
        take_offers([button], f"Changed “{design['name']}”.")


@dom.action("take-all-limits")
def _take_all_limits(button: Any) -> None:
    take_offers(
        dom.every('[data-action="take-offer"]', button.closest(".proposals")), "The designs have the new limits."
    )


@dom.action("open-offer")
async def _open_offer(button: Any) -> None:
    if button.hasAttribute("data-saves") and not router.view().save_changes():
        return
    await open_design(dom.data(button, "design"), dom.json_data(button, "fields"))


@dom.action("open-design")
async def _open(button: Any) -> None:
    await open_design(dom.data(button.closest("[data-id]"), "id"), dom.json_data(button, "fields"))
