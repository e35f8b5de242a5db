"""The Save button: stores the design on show under a name, on this device."""

from typing import TYPE_CHECKING, Any

from page.browser import dom, notices, router, storage
from page.browser.tasks import spawn
from page.calculator import open_design
from page.designs import changing, library, naming, upgrading
from page.designs.naming import Naming
from pycore._store.records import DesignRecord, Fields, carried, fields_of, with_fields
from pycore._store.store import Change, Edit

if TYPE_CHECKING:
    from collections.abc import Callable

    from page.browser.tasks import Work
    from page.calculator.view import CalculatorPage

_INPUTS = "inputs."


# The form, the design that it opened and the design as it is stored now may all differ.


def _in_full(inputs: dict[str, str]) -> dict[str, str]:
    page: CalculatorPage = router.view()
    return dict(page.design.other(inputs).pairs(True))


def _as_fields(inputs: dict[str, str]) -> Fields:
    return {_INPUTS + name: text for name, text in inputs.items()}


def _as_inputs(fields: Fields) -> dict[str, str]:
    return {name[len(_INPUTS) :]: str(text) for name, text in fields.items() if text is not None}


def _opened_and_shown() -> tuple[Fields, Fields]:
    """Return the design as the page opened it, and as the form has it. `40lb` for `40 lb` is no change."""
    page: CalculatorPage = router.view()
    saved = router.state()["saved"]
    opened = page.design.other(saved["inputs"] if saved else {})
    pairs = opened.pairs(True)
    was, was_tight = dict(pairs), dict(opened.tightened(pairs))
    shown = page.inputs_to_save()
    for name, text in page.design.tightened(list(shown.items())):
        if was_tight.get(name) == text:
            shown[name] = was[name]
    return _as_fields(was), _as_fields(shown)


async def catch_up() -> None:
    """Show what has been done to the open design outside its form, and keep what has been typed there."""
    if design := library.open_design():
        opened, shown = _opened_and_shown()
        fields, _ = carried(opened, _as_fields(_in_full(design["inputs"])), shown)
        await changing.open_design(design["id"], _as_inputs(fields))


def _add_chosen_row(saved_inputs: dict[str, str]) -> None:
    """A design that was saved in the middle of its search gets the row that the search has now chosen."""
    page, design = router.view(), library.open_design()
    if design and design["inputs"] == saved_inputs:
        with_row = with_fields(design, fields_of(design) | _opened_and_shown()[1])
        if changing.store([with_row]):
            router.replace(page.address(), library.opened(with_row))


# Links


def _mechanism() -> DesignRecord | None:
    """Return the saved design whose hand-off led here, if there is one."""
    origin = router.state().get("origin")
    if not origin:
        return None
    return library.saved_in(origin) or library.get(origin["id"])


def _link_to_origin(design: DesignRecord) -> str:
    """Make a design follow the one whose hand-off led here. Return a sentence that says so, or nothing."""
    origin, mechanism = router.state().get("origin"), _mechanism()
    if mechanism:
        if mechanism["robot"] != design["robot"]:
            return ""
        design["follows"] = mechanism["id"]
        return f" It follows “{mechanism['name']}”."
    if origin:
        design["follows"] = origin["id"]
        return f" Go back and save the {origin['title']} too, and the two are linked."
    return ""


def _promised_id() -> str:
    """A design that has handed off was given an id then, which its transmission may follow already."""
    promised = router.state().get("id", "")
    return "" if library.store.get(promised) else promised


def _take_typed_designs(robot_id: str) -> None:
    """Nobody knows a design's id by heart. So a field that takes one may be given a name, which saving replaces."""
    page = router.view()
    typed = library.design_fields(page.inputs_to_save())
    ids = {design["name"]: design["id"] for design in library.of_robot(robot_id)} if typed else {}
    found = {field: ids[text] for field, text in typed.items() if text in ids and text not in ids.values()}
    if found:
        page.change(found)


# Saving


def _new_design(named: Naming, opened: DesignRecord | None) -> DesignRecord:
    """A role goes wherever its design does, but a link holds only inside one robot."""
    page: CalculatorPage = router.view()
    design = library.new_design(named.name, named.robot_id, page.design.name, page.inputs_to_save())
    design["id"] = _promised_id() or design["id"]
    if not opened:
        return design
    design = changing.edited(design, role=opened.get("role"))
    if opened["robot"] == design["robot"]:
        design = changing.edited(design, follows=opened.get("follows"), may_follow=opened.get("may_follow"))
    return design


def _in_place_of(namesake: DesignRecord, named: Naming, edit: Edit) -> DesignRecord:
    """A design that replaces another of its kind takes its place in the robot: its history, link and copies."""
    page: CalculatorPage = router.view()
    if namesake["calculator"] != page.design.name:
        edit.put(changing.edited(namesake, deleted=True))
        return _new_design(named, None)
    named.note = named.note or namesake.get("note", "")
    return with_fields(namesake, _without_inputs(namesake) | _as_fields(page.inputs_to_save()))


def _without_inputs(design: DesignRecord) -> Fields:
    return {name: value for name, value in fields_of(design).items() if not name.startswith(_INPUTS)}


def _with_changes(saved: DesignRecord, edit: Edit) -> DesignRecord | None:
    """Return a saved design with what was changed in the form, or None if the same fields were changed elsewhere."""
    opened, shown = _opened_and_shown()
    stored = _in_full(saved["inputs"])
    fields, clashes = carried(opened, shown, _as_fields(stored))
    if clashes:
        return None
    edit.fill_in(saved, stored)
    return with_fields(saved, _without_inputs(saved) | fields)


async def _reopen_and_say(design_id: str, said: str, undoable: Change | None) -> None:
    await changing.open_design(design_id)
    if undoable:
        changing.offer_undo(said, undoable, then=lambda: changing.open_design(design_id))
    else:
        notices.show(said, lasting=True)


def store(named: Naming) -> bool:
    page: CalculatorPage = router.view()
    _take_typed_designs(named.robot_id)
    opened, promised, edit = library.open_design(), _promised_id(), Edit(library.store)
    is_same = bool(opened and (opened["name"], opened["robot"]) == (named.name, named.robot_id) and not named.is_copy)
    was_older = open_design.is_older_version()
    changed = _with_changes(opened, edit) if opened and is_same else None
    design = changed or (_in_place_of(named.replaces, named, edit) if named.replaces else _new_design(named, opened))
    linked = "" if opened else _link_to_origin(design)
    for record in named.new_robots() + [changing.edited(design, note=named.note or None)]:
        edit.put(record)
    if promised and promised != design["id"]:
        for follower in library.designs():
            if follower.get("follows") == promised:
                edit.put(changing.edited(follower, follows=design["id"]))
    made = changing.checked(edit.commit())
    if made is None:
        return False

    saved: DesignRecord = library.get(design["id"])
    router.replace(page.address(), library.opened(saved))
    storage.write_text(library.LAST_ROBOT_KEY, named.robot_id, quietly=True)
    page.note_saved()
    said = f"Saved as “{saved['name']}”.{linked}"
    undoable = made if changed and was_older else None
    if undoable:
        said += " It has replaced the newer version."
    if changed and not page.design.is_saved_as(saved["inputs"], page.inputs_to_save()):
        said += " It also has the changes that came in after you opened it."
        spawn(_reopen_and_say(saved["id"], said, undoable))
        return True
    page.keep_answer()
    page.when_answered(lambda: _add_chosen_row(saved["inputs"]))
    if named.replaces:
        changing.offer_undo(said, made, then=_forget_saved)
    elif undoable:
        changing.offer_undo(said, undoable, then=lambda: changing.open_design(saved["id"]))
    elif is_same and not changed:
        notices.show(f"A newer version came in that changed the same fields, so yours is a copy. {said}", lasting=True)
    else:
        notices.show(said)
    return True


def _forget_saved() -> None:
    """The design on show is unsaved again."""
    router.replace(router.view().address(), {"saved": None})
    open_design.show()


def save_changes() -> bool:
    """Save the open design over its saved self. An older version is saved only through the dialog, which warns."""
    if open_design.is_older_version():
        spawn(_ask(store))
        return False
    opened = library.open_design()
    return opened is not None and store(naming.as_it_is(opened))


async def once_saved(then: "Callable[[DesignRecord], Work]") -> None:
    """Save the design on show, asking for its name if it has none, and go on with it."""

    def store_and_go_on(named: Naming) -> bool:
        is_stored = store(named)
        if is_stored and (design := library.open_design()):
            spawn(then(design))
        return is_stored

    opened = library.open_design()
    if opened and not open_design.is_older_version():
        store_and_go_on(naming.as_it_is(opened))
    else:
        await _ask(store_and_go_on)


@dom.action("save")
async def _save(_: Any) -> None:
    await _ask(store)


async def _ask(on_named: "Callable[[Naming], bool]") -> None:
    page = router.view()
    await upgrading.finish()
    if page is not router.view():
        return
    opened, mechanism = library.open_design(), _mechanism()
    title = page.design.schema["title"]
    if opened:
        first = naming.as_it_is(opened)
    elif mechanism:
        first = Naming(f"{mechanism['name']} {title.lower()}", library.get(mechanism["robot"]), "")
    else:
        last = [robot for robot in library.robots() if robot["id"] == storage.read_text(library.LAST_ROBOT_KEY)]
        first = Naming(title, last[0] if last else None, "")
    naming.ask_to_save(first, opened, on_named, open_design.is_older_version())
