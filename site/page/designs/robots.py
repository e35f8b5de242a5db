"""Renames, duplicates, joins and deletes whole robots, from the page of saved designs."""

from typing import Any

from page.browser import dom, router
from page.designs import changing, library, links, naming
from pycore._store.records import ROBOT, DesignRecord, Record


def _robot_of(button: Any) -> Record:
    robot: Record = library.get(dom.data(button.closest("[data-id]"), "id"))
    return robot


@dom.action("open-robot")
async def _open(button: Any) -> None:
    await router.go(links.robot_address(_robot_of(button)["name"]))


@dom.action("rename-robot")
def _rename(button: Any) -> None:
    robot = _robot_of(button)

    def store(name: str) -> bool:
        made = changing.store([changing.edited(library.get(robot["id"]), name=name)])
        if made:
            changing.offer_undo(f"The robot is now “{library.name_of(robot['id'])}”.", made)
            changing.refresh(made)
        return made is not None

    naming.ask_for_name("Rename this robot", robot["name"], "Rename", store)


def _copy(design: DesignRecord, new_ids: dict[str, str]) -> DesignRecord:
    """The copies refer to one another as the designs of the first robot do."""
    loads = {name: new_ids.get(text, text) for name, text in library.design_fields(design["inputs"]).items()}
    copy = changing.with_inputs(design, loads)
    copy["id"], copy["robot"] = new_ids[design["id"]], new_ids[design["robot"]]
    if "follows" in design:
        copy["follows"] = new_ids.get(design["follows"], design["follows"])
    if "may_follow" in design:
        copy["may_follow"] = [new_ids.get(each, each) for each in design["may_follow"]]
    return copy


@dom.action("duplicate-robot")
def _duplicate(button: Any) -> None:
    robot = _robot_of(button)
    designs = library.of_robot(robot["id"])
    new_ids = {each["id"]: library.new_id() for each in [robot] + designs}
    twin: Record = {"id": new_ids[robot["id"]], "kind": ROBOT, "name": robot["name"]}
    if made := changing.store([twin] + [_copy(design, new_ids) for design in designs]):
        changing.offer_undo(f"The copy is “{library.name_of(twin['id'])}”.", made)
        changing.refresh(made)


@dom.action("join-robots")
def _join(button: Any) -> None:
    into = dom.data(button, "into")
    moved = [changing.edited(design, robot=into) for design in library.of_robot(dom.data(button, "id"))]
    if changing.change(moved, f"All of their designs are now in “{library.name_of(into)}”."):
        button.parentElement.remove()


@dom.action("delete-robot")
def _delete(button: Any) -> None:
    robot = _robot_of(button)
    deleted = [changing.edited(design, deleted=True) for design in library.of_robot(robot["id"])]
    changing.change(deleted, f"Deleted “{robot['name']}” and its designs.")
