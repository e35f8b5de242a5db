"""A robot's page: its designs a few at a time, and then what needs them all. Also the links of one open design."""

import time
from collections.abc import Iterable
from typing import NamedTuple, TypedDict

from engine.requests import ConstantsRequest, DesignLinksRequest, InventoryRow, RobotRequest
from engine.robot import code, showing
from engine.robot.designs import designs_html
from pycore import calculators
from pycore._files.saved import Collection, SavedDesign
from pycore._robot import casting
from pycore._robot.code import constants, wiring
from pycore._robot.code.writing import LANGUAGES
from pycore._robot.links import Button, Finding, Member
from pycore._robot.members import SavedRobot
from pycore._robot.moved import moved
from pycore._robot.order import arrivals, order_csv, order_list
from pycore._robot.power import TYPED_BUDGET, assumed_cycle, power_of, proposals
from pycore._robot.risks import checks_of, risks_of
from pycore._robot.since import Glance, glance_at, what_moved

_SLICE_SECONDS = 0.5


class Headline(NamedTuple):
    """Results for the page to store with a design."""

    id: str
    inputs: dict[str, str]  # Those that gave them.
    numbers: dict[str, float | None]


class RobotReply(TypedDict, total=False):
    done: int  # How many designs are computed so far. It comes alone, and the page then asks again.
    headlines: list[Headline]
    moved: str  # HTML on what is not as it was.
    glance: Glance
    summary: str
    picture: str  # This and the next four are HTML.
    risks: str
    designs: str
    power: str
    order: str
    csv: str
    arrivals: list[InventoryRow]
    downloads: str  # This and the next are HTML.
    wiring: str
    wiring_csv: str


class ConstantsReply(TypedDict, total=False):
    done: int  # As in a RobotReply.
    file_name: str
    text: str


class DesignLinksReply(TypedDict):
    headlines: list[Headline]
    moved: list[str]
    html: str
    taken: dict[str, str]  # The fields that come from the robot's layout.


class LaidOutReply(TypedDict):
    inputs: dict[str, str]


def _robot_in(request: RobotRequest | DesignLinksRequest) -> SavedRobot:
    return SavedRobot(Collection.from_entries(request["designs"], request["inventory"]), request["system"])


def _memories(robot: SavedRobot, designs: Iterable[SavedDesign]) -> tuple[list[Headline], list[str]]:
    """Return the headlines that the page should store, and what a new release has moved."""
    to_store, sentences = [], []
    for design in designs:
        if robot.taken_by(design) or design.calculator == casting.CALCULATOR:  # Its answer moves with other designs.
            continue
        review = robot.review(design)
        sentence = moved(design, review, robot.system)
        if sentence:
            sentences.append(sentence)
        if review.numbers and (sentence or review.numbers.keys() != design.headline.keys()):
            to_store.append(Headline(design.id, design.inputs, dict(review.numbers)))
    return to_store, sentences


def robot(request: RobotRequest) -> RobotReply:
    """Compute designs until the time for one slice is spent. Their reviews are kept, so the last slice has them all."""
    deadline = time.monotonic() + _SLICE_SECONDS
    stored = _robot_in(request)
    designs = stored.collection.designs
    for place in range(request["done"], len(designs)):
        stored.member(designs[place])
        if time.monotonic() > deadline:
            return {"done": place + 1}

    members = stored.members()
    power = power_of(stored, members)
    order = order_list(members, stored.collection.inventory.stock)
    risks = risks_of(stored, members, order, power)
    headlines, by_a_release = _memories(stored, designs)
    glance = glance_at(stored, members)
    wires = wiring.wiring_of(stored, members)
    return {
        "headlines": headlines,
        "moved": showing.moved_html(what_moved(stored, request.get("glance"), glance), by_a_release),
        "glance": glance,
        "summary": showing.summary(members, risks),
        "picture": showing.picture_html(stored, members),
        "risks": showing.risks_html(risks, checks_of(stored, members, order, power)),
        "designs": designs_html(stored, members, order),
        "power": showing.power_html(power, stored.system),
        "order": showing.order_html(order),
        "csv": order_csv(order.lines),
        "arrivals": arrivals(order.lines).rows(),
        "downloads": code.downloads_html(wiring.is_ftc(stored, members)),
        "wiring": code.wiring_html(wires),
        "wiring_csv": wiring.wiring_csv(wires),
    }


def robot_constants(request: ConstantsRequest) -> ConstantsReply:
    """Gains need SciPy, so this is for that worker. It works in slices, as `robot` does."""
    deadline = time.monotonic() + _SLICE_SECONDS
    named = [design | {"robot": request["name"]} for design in request["designs"]]
    stored = SavedRobot(Collection.from_entries(named, request["inventory"]), constants.SYSTEM)
    designs = stored.collection.designs
    for place in range(request["done"], len(designs)):
        member = stored.member(designs[place])
        if wiring.is_mechanism(member):
            constants.section_of(stored, member)
        if time.monotonic() > deadline:
            return {"done": place + 1}
    language = LANGUAGES[request["language"]]
    return {"file_name": language.file_name, "text": constants.constants_file(stored, language)}


def _own_findings(member: Member) -> list[Finding]:
    """On its own page a transmission has the fields that it was saved with, which may lag behind its mechanism's."""
    has_fault = any(finding.is_fault for finding in member.findings)
    if has_fault or member.mechanism is None or member.inputs == member.design.inputs:
        return list(member.findings)
    text = f"The motors, current limit or load on this page no longer match {member.mechanism.name}."
    update = Button(f"Update from {member.mechanism.name}", member.design, member.inputs, opens=True)
    return [Finding(text, False, [update]), *member.findings]


def _layout_finding(stored: SavedRobot, own: SavedDesign) -> list[Finding]:
    taken = stored.taken_by(own)
    if not (stored.layout and taken):
        return []
    fields, layout = calculators.load(own.calculator).inputs.fields, stored.layout.design
    labels = [fields[name].label.lower() for name, text in taken.items() if name in fields and text != "none"]
    text = f"These come from {layout.name}, so change them there: {'; '.join(labels)}."
    if stored.layout.results and "cg_height" in taken:
        text += f" The center of gravity is that of the pose {stored.layout.results.chassis_pose}."
    return [Finding(text, False, [Button(f"Open {layout.name}", layout, {}, opens=True)])]


def design_links(request: DesignLinksRequest) -> DesignLinksReply:
    stored = _robot_in(request)
    own, *related = stored.collection.designs
    findings = _layout_finding(stored, own) + _own_findings(stored.member(own))
    if own.calculator == TYPED_BUDGET:
        text = "These loads are typed, and do not follow the designs. The robot's page has the budget that does."
        findings.append(Finding(text, is_fault=False))
    for design in related:
        if design.follows == own.id:
            findings += stored.member(design).findings
    html = "".join(map(showing.finding_html, findings))
    if own.calculator == casting.CALCULATOR:
        html += showing.proposals_html(proposals(stored, own))
    headlines, sentences = _memories(stored, [own] if request["is_as_saved"] else [])
    return {"headlines": headlines, "moved": sentences, "html": html, "taken": stored.taken_by(own)}


def assumed_inputs(request: DesignLinksRequest) -> LaidOutReply:
    """Return the cycle that a robot is assumed to play."""
    return {"inputs": assumed_cycle(_robot_in(request)).inputs}


def laid_out_inputs(request: DesignLinksRequest) -> LaidOutReply:
    """Return the first design's inputs, with what it takes from its robot's layout."""
    return {"inputs": _robot_in(request).collection.designs[0].inputs}
