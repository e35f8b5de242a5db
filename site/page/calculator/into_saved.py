"""Offers to put a hand-off's fields into each saved design that can take them, such as a log's gains or battery."""

import json
from typing import Any

from page.browser import dom, router, workers
from page.calculator import saving
from page.designs import changing, library, links
from pycore._store.records import DesignRecord

_CYCLE = dom.constants["cycle_calculator"]  # Every robot has one, whether it is saved or assumed.


def _button(label: str, design_id: str, robot_id: str, fields: dict[str, str]) -> Any:
    button = dom.make("button", label)
    button.type = "button"
    button.setAttribute("data-action", "into-saved")
    button.setAttribute("data-offer", json.dumps({"design": design_id, "robot": robot_id, "fields": fields}))
    return button


def _cycles_of(robot_id: str) -> list[DesignRecord]:
    return [each for each in library.of_robot(robot_id) if each["calculator"] == _CYCLE]


async def _cycle_for(robot_id: str) -> DesignRecord | None:
    """A robot with no cycle gets its assumed match as one."""
    request = {"operation": "assumed_inputs", "system": "imperial"}
    reply = await changing.ask_about(library.of_robot(robot_id), request)
    if saved := _cycles_of(robot_id):  # A second tap may have made it while the engine worked.
        return saved[0]
    return library.new_design("Match", robot_id, _CYCLE, reply["inputs"]) if reply else None


async def _settled(design: DesignRecord) -> dict[str, str]:
    """A design that an earlier release saved has yet to record what its own measurements were taken on."""
    request = {"operation": "answer", "calculator": design["calculator"], "part": "main", "system": "imperial"}
    reply = {"progress": 0}
    while reply and "progress" in reply:
        reply = await workers.ask(request | {"values": design["inputs"]})
    fields: Any = reply.get("settled", {}) if reply else {}
    return dict(fields)


def _buttons(calculators: list[str], fields: dict[str, str]) -> list[Any]:
    takers = [design for design in library.designs() if design["calculator"] in calculators]
    buttons = []
    if _CYCLE in calculators:
        for robot in library.robots():
            if not _cycles_of(robot["id"]):
                buttons.append(_button(f"Use in the power budget of {robot['name']}", "", robot["id"], fields))
    for design in sorted(takers, key=lambda design: (library.name_of(design["robot"]), design["name"])):
        of_robot = f" of {library.name_of(design['robot'])}" if design["robot"] else ""
        buttons.append(_button(f"Use in “{design['name']}”{of_robot}", design["id"], design["robot"], fields))
    return buttons


def offer() -> None:
    buttons = []
    for link in dom.every("#handoffs [data-into-saved]"):
        wanted = dom.json_data(link, "into-saved")
        wanted["fields"].pop("told")  # The design has its own note, and nothing of it is assumed.
        buttons += _buttons(wanted["calculators"], wanted["fields"])
    place = dom.one("#into-saved")
    if buttons or place.firstChild:
        place.replaceChildren(*buttons)


@dom.action("into-saved")
async def _put_into_saved(button: Any) -> None:
    wanted = dom.json_data(button, "offer")
    design = library.get(wanted["design"]) if wanted["design"] else await _cycle_for(wanted["robot"])
    settled = await _settled(design) if design and design["calculator"] != _CYCLE else {}
    made = changing.store([changing.with_inputs(design, settled | wanted["fields"])]) if design else None
    if design is None or made is None:
        return
    said = f"“{design['name']}” now has the log's numbers."
    cleared = [name for name, text in wanted["fields"].items() if text == "none" and name.startswith("measured_k")]
    if any(design["inputs"].get(name, "none") != "none" for name in cleared):
        said += " Its earlier gains that this log did not measure were removed."
    if design["calculator"] == _CYCLE:
        await router.go(links.robot_address(library.name_of(design["robot"])))
        changing.offer_undo(said, made)
    else:
        await changing.open_design(design["id"])
        changing.offer_undo(said, made, then=saving.catch_up)
