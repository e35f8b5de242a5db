"""A team's own entries for a choice: the new game's piece and goal."""

from typing import TYPE_CHECKING

from page.browser import dom, notices, router, workers
from page.calculator import buttons
from page.designs import changing, library, links, naming
from page.designs.design import CUSTOM, Design, PresetEffect
from pycore._store.records import GOAL, PresetRecord

if TYPE_CHECKING:
    from engine.saved import PresetReply
    from page.calculator.view import CalculatorPage
    from pycore._store.records import Kind

_OWN = "own:"  # It starts the value of such an entry in the menu, before its id.
_GOALS = "goals"  # The layout's list.
_LONGEST_GOAL_NAME = 40
_KINDS: "dict[str, Kind]" = {choice: kind for kind, choice in dom.constants["preset_choices"].items()}  # type: ignore[misc]
_last_chosen: dict[str, str] = {}  # The entry's id, by the choice's name.


def _choices(design: Design) -> list[str]:
    return [name for name in design.names if "keepable_as" in design.specs[name]]


def _filled_by(design: Design, name: str) -> list[str]:
    return sorted({field for fills in design.specs[name]["fills"].values() for field in fills})


def _as_custom(design: Design, name: str) -> dict[str, str]:
    """Return what makes a choice custom, and keeps the figures that it has filled in."""
    return {field: design.values[field] for field in _filled_by(design, name)} | {name: CUSTOM}


def _entries(name: str) -> list[PresetRecord]:
    return library.by_name(library.of_kind(_KINDS[name]))


def _in_record(field: str) -> str:
    return dom.constants["preset_other_names"].get(field, field)


def _values(design: Design, name: str, entry: PresetRecord) -> dict[str, str]:
    kept = entry["inputs"]
    return {field: kept[_in_record(field)] for field in _filled_by(design, name) if _in_record(field) in kept}


def _chosen(name: str) -> PresetRecord | None:
    value = dom.with_id("field-" + name).value
    return library.get(value[len(_OWN) :]) if value.startswith(_OWN) else None


def _offer_goals() -> None:
    """A list of goals can take each of the team's own."""
    place = dom.one(f'[data-action="add-row"][data-list="{_GOALS}"]')
    for earlier in dom.every('[data-action="add-own-goal"]'):
        earlier.remove()
    for goal in library.by_name(library.of_kind(GOAL)):
        button = dom.make("button", f"Add “{goal['name']}”")
        button.type = "button"
        button.setAttribute("data-action", "add-own-goal")
        button.setAttribute("data-id", goal["id"])
        place.before(button)


@dom.action("add-own-goal")
def _add_goal(button: dom.Element) -> None:
    page, goal = router.view(), library.get(dom.data(button, "id"))
    row = {"name": goal["name"][:_LONGEST_GOAL_NAME], "height": goal["inputs"].get("goal_height", "")}
    page.design.insert_row(_GOALS, page.design.row_counts[_GOALS] + 1, row)
    page.change({})


def show(design: Design) -> None:
    if _GOALS in design.row_counts:
        _offer_goals()
    for name in _choices(design):
        menu = dom.with_id("field-" + name)
        for earlier in dom.every("[data-own]", menu):
            earlier.remove()
        group = dom.make("optgroup")
        group.label = "Our own"
        group.setAttribute("data-own", "")
        for entry in _entries(name):
            option = dom.make("option", entry["name"])
            option.value = _OWN + entry["id"]
            group.append(option)
        if group.firstChild:
            menu.prepend(group)
    show_chosen(design)


def show_chosen(design: Design) -> None:
    """The design itself says "custom", so that its link works on any device. The menu gives the team's name for it."""
    for name in _choices(design):
        menu, chosen = dom.with_id("field-" + name), design.values[name]
        ids = [option.value[len(_OWN) :] for option in dom.every("[data-own] option", menu)] if chosen == CUSTOM else []
        for entry in filter(None, map(library.get, ids)):
            values = _values(design, name, entry)
            is_in_use = values and all(design.has(field, text) for field, text in values.items())
            if is_in_use and (chosen == CUSTOM or entry["id"] == _last_chosen.get(name)):
                chosen = _OWN + entry["id"]
        if chosen.startswith(_OWN):
            _last_chosen[name] = chosen[len(_OWN) :]
        if ids or not menu.value or menu.value.startswith(_OWN):
            menu.value = chosen


def is_chosen_in(control: dom.Element) -> bool:
    return bool(control.tagName == "SELECT" and control.value.startswith(_OWN))


def apply(control: dom.Element, page: CalculatorPage) -> None:
    if entry := _chosen(control.name):
        values = _values(page.design, control.name, entry)
        effect = PresetEffect()
        for field, text in values.items():
            if page.design.is_given(field) and not page.design.has(field, text):
                effect.replaced[field] = page.design.values[field]
        _last_chosen[control.name] = entry["id"]
        page.change(_as_custom(page.design, control.name) | values)
        control.value = _OWN + entry["id"]
        buttons.tell_of_preset(effect, page)


def with_own_figures(link: dom.Element, design: Design) -> str:
    """Return a link's address. A hand-off also takes the figures of the team's piece or goal that this page lacks."""
    address, _, query = link.href.partition("?")
    target = address.rstrip("/").split("/")[-1]
    if not (link.closest("#handoffs") and "piece=" in query):
        return str(link.href)
    given = dict(links.pairs_in(query))
    carried = dict(given)
    for name in _choices(design):
        entry = _chosen(name)
        if not entry or (entry["kind"] == GOAL and target != dom.constants["preset_calculator"]):
            continue
        here = [_in_record(field) for field in _filled_by(design, name)]
        lacking = {field: text for field, text in entry["inputs"].items() if field not in here}
        # A hand-off only guesses at a goal's other figures, but it may have measured a piece's drag.
        carried = carried | lacking if entry["kind"] == GOAL else lacking | carried
        if entry["kind"] == GOAL and lacking:
            carried.pop("told", None)  # It says that they were assumed.
    return links.address(target, list(carried.items()))


@dom.action("keep-own")
async def _keep(button: dom.Element) -> None:
    page, name = router.view(), dom.data(button, "name")
    design, noun = page.design, page.design.specs[name]["keepable_as"]
    values = {field: design.values[field] for field in _filled_by(design, name) + [name]}
    reply: PresetReply | None = await workers.ask(
        {"operation": "preset_figures", "kind": _KINDS[name], "values": values}
    )
    if not reply or page is not router.view():
        return
    if "error" in reply:
        notices.show(f"This {noun} cannot be kept yet. {reply['error']}", problem=True)
        return

    def store(title: str) -> bool:
        namesakes = [entry for entry in _entries(name) if entry["name"] == title]
        if namesakes:  # It keeps the figures that this page does not have.
            entry = changing.with_inputs(namesakes[0], reply["figures"])
            said = f"“{title}” now has these figures."
        else:
            entry = {"id": library.new_id(), "kind": _KINDS[name], "name": title, "inputs": reply["figures"]}
            said = f"“{title}” is now in the menu, on this device. You can delete it under Saved."
        _last_chosen[name] = entry["id"]
        page.change(_as_custom(design, name))
        return changing.change([entry], said)

    first_name = library.name_of(_last_chosen.get(name, "")) or f"Our {noun}"
    naming.ask_for_name(f"Keep this {noun}", first_name, "Keep it", store)
