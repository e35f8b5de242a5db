"""Has the engine convert what a release with format 1 left on this device."""

from typing import TYPE_CHECKING

from page.browser import storage
from page.designs import changing
from pycore._store.space import write_all

if TYPE_CHECKING:
    from engine.saved import ChangeReply

_DESIGNS = "design:"
_INVENTORY = "inventory"

_left: list[object] = [({}, None)]  # What the last conversion could not read.


def _old_work() -> tuple[dict[str, str], str | None]:
    return storage.local.starting_with(_DESIGNS), storage.read_text(_INVENTORY)


def is_due() -> bool:
    old = _old_work()
    return old not in (({}, None), _left[0])


def damaged_designs() -> list[str]:
    """Return their keys."""
    return [] if is_due() else sorted(_old_work()[0])


def has_damaged_parts() -> bool:
    return not is_due() and _old_work()[1] is not None


def discard(key: str) -> None:
    storage.remove(key)
    _left[0] = _old_work()


async def finish() -> None:
    """Return once all is converted. Nearly always it is, and nothing is waited for.

    The page does this as it starts. What needs the saved work does it too, because it may come sooner.
    """
    while is_due():
        designs, inventory = old = _old_work()
        request = {"operation": "saved_upgrade", "designs": designs, "inventory": inventory}
        reply: ChangeReply | None = await changing.worked_out(request)
        if not reply:
            return  # Nothing has changed, and the next call tries again.
        if _old_work() != old:
            continue
        if not write_all(storage.local, reply["texts"]):
            storage.local.unstored.update(reply["texts"])
        _left[0] = _old_work()
        changing.refresh({"inventory"} if inventory else set())
