"""A robot's page: its designs a few at a time, and then what needs them all. Also the links of one open design."""

import time
from collections.abc import Iterable, Sequence
from html import escape
from itertools import groupby
from typing import NamedTuple, TypedDict

from engine.requests import DesignLinksRequest, InventoryRow, RobotRequest
from engine.tags import button, link, message_html, option_html, tag
from pycore import calculators
from pycore._files.saved import MOST_COPIES, Collection, Role, SavedDesign
from pycore._robot import budget
from pycore._robot.budget import Current
from pycore._robot.links import Button, Finding, Member, handoff_between
from pycore._robot.loads import MotorLoad
from pycore._robot.members import SavedRobot
from pycore._robot.moved import moved
from pycore._robot.order import Order, OrderLine, arrivals, could_steer, order_csv, order_list, unchosen_text
from pycore._robot.power import Power, power_of
from pycore._robot.review import Review
from pycore._units.quantities import figures

_BROKEN = "broken"  # The choice of a link that leads nowhere.
_ROLE_LABELS = {Role.CLIMBER: "Climber", Role.STEERING: "Steering"}
_SLICE_SECONDS = 0.5


class Headline(NamedTuple):
    """Results for the page to store with a design."""

    id: str
    inputs: dict[str, str]  # Those that gave them.
    numbers: dict[str, float | None]


class RobotReply(TypedDict, total=False):
    done: int  # How many designs are computed so far. It comes alone, and the page then asks again.
    headlines: list[Headline]
    moved: list[str]  # A sentence for each design whose answer has moved.
    summary: str
    designs: str  # This and the next two are HTML.
    power: str
    order: str
    budget: list[tuple[str, str]]
    budget_id: str  # Empty if the robot has no saved budget.
    csv: str
    arrivals: list[InventoryRow]


class DesignLinksReply(TypedDict):
    headlines: list[Headline]
    moved: list[str]
    html: str


def _robot_in(request: RobotRequest | DesignLinksRequest) -> SavedRobot:
    return SavedRobot(Collection.from_entries(request["designs"], request["inventory"]), request["system"])


def _memories(robot: SavedRobot, designs: Iterable[SavedDesign]) -> tuple[list[Headline], list[str]]:
    """Return the headlines that the page should store, and what has moved."""
    to_store, sentences = [], []
    for design in designs:
        review = robot.review(design)
        sentence = moved(design, review, robot.system)
        if sentence:
            sentences.append(sentence)
        if review.numbers and (sentence or review.numbers.keys() != design.headline.keys()):
            to_store.append(Headline(design.id, design.inputs, dict(review.numbers)))
    return to_store, sentences


def _in_families(members: Sequence[Member]) -> list[Member]:
    """Put each transmission straight after its mechanism."""
    ordered = []
    for head in members:
        if head.mechanism is None:
            ordered += [head, *(each for each in members if each.mechanism is head.design)]
    return ordered


def _designs_html(members: Sequence[Member], order: Order) -> str:
    draws = budget.others_draw([each.review for each in members])
    others = {each.design.id: draw for each, draw in zip(members, draws, strict=True)}
    mechanisms = [each.design for each in members if each.review.motors and not each.design.follows]
    items = []
    for member in _in_families(members):
        design = member.design
        can_drive = [each for each in mechanisms if handoff_between(each, design)]
        guessed = [guess.mechanism.design for guess in order.guesses if guess.follower is member]
        suggested = [each for each in guessed if handoff_between(each, design)]
        question = _suggestion_html(design, suggested[0]) if suggested else ""
        link_choice = "" if question else _link_choice_html(member, can_drive)
        choices = link_choice + _role_choice_html(member)
        buttons = _load_buttons(member.review, others[design.id])
        items.append(_member_html(member, choices, question, buttons))
    return "".join(items)


def _summary(members: Sequence[Member], order: Order, has_power_warning: bool) -> str:
    designs = "1 design" if len(members) == 1 else f"{len(members)} designs"
    unsound = sum(each.needs_a_look for each in members)
    verb = "have" if unsound > 1 else "has"
    sentences = [f"{designs}, and {unsound or 'none'} {verb} a warning.", *order.broken_rules]
    if has_power_warning:
        sentences.append("The power budget has a warning.")
    return " ".join(sentences)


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
    listed = [each for each in members if each.design is not power.saved]
    order = order_list(listed, stored.collection.inventory.stock)
    has_power_warning = power.has_loads and bool(power.review.error or power.review.warnings)
    headlines, what_moved = _memories(stored, designs)
    return {
        "headlines": headlines,
        "moved": what_moved,
        "designs": _designs_html(listed, order),
        "power": _power_html(power),
        "budget": list(power.fields.items()),
        "budget_id": power.saved.id if power.saved else "",
        "order": _order_html(order),
        "csv": order_csv(order.lines),
        "arrivals": arrivals(order.lines).rows(),
        "summary": _summary(listed, order, has_power_warning),
    }


def _own_findings(member: Member) -> list[Finding]:
    """On its own page a transmission has the fields that it was saved with, which may lag behind its mechanism's."""
    has_fault = any(finding.is_fault for finding in member.findings)
    if has_fault or member.mechanism is None or member.inputs == member.design.inputs:
        return list(member.findings)
    text = f"The motors, current limit or load on this page no longer match {member.mechanism.name}."
    update = Button(f"Update from {member.mechanism.name}", member.design, member.inputs, opens=True)
    return [Finding(text, False, [update]), *member.findings]


def _budget_findings(stored: SavedRobot, own: SavedDesign) -> list[Finding]:
    fields = budget.budget_fields(stored.members(), own.inputs)
    if budget.has_same_currents(own.inputs, fields):
        return []
    text = "These currents no longer match the robot's designs. To keep a new current, change it in that design."
    return [Finding(text, True, [Button("Use the designs' currents", own, fields, opens=True)])]


def design_links(request: DesignLinksRequest) -> DesignLinksReply:
    stored = _robot_in(request)
    own, *related = stored.collection.designs
    findings = _own_findings(stored.member(own))
    if own.calculator == budget.CALCULATOR:
        findings += _budget_findings(stored, own)
    for design in related:
        if design.follows == own.id:
            findings += stored.member(design).findings
    html = "".join(_finding_html(finding) for finding in findings)
    headlines, what_moved = _memories(stored, [own] if request["is_as_saved"] else [])
    return {"headlines": headlines, "moved": what_moved, "html": html}


# The HTML of a robot's page, and of what a calculator's page says about its links


def _button_html(shown: Button) -> str:
    action = "open-offer" if shown.opens else "take-offer"
    return button(shown.label, action, data_design=shown.design.id, data_fields=shown.fields)


def _finding_html(finding: Finding) -> str:
    buttons = (_button_html(each) for each in finding.buttons)
    return message_html("warning" if finding.is_fault else "notice", finding.text, *buttons)


def _suggestion_html(follower: SavedDesign, mechanism: SavedDesign) -> str:
    question = tag("span", escape(f"Does {follower.name} drive {mechanism.name}?"))
    yes = button("Yes, link them", "answer-link", data_mechanism=mechanism.id)
    no = button("No", "answer-link", data_mechanism="")
    return tag("p", question, yes, no, class_="notice remark on-screen")


def _link_choice_html(member: Member, mechanisms: Sequence[SavedDesign]) -> str:
    is_broken = bool(member.design.follows) and member.mechanism is None
    if not (mechanisms or is_broken):
        return ""
    options = [option_html("", "No saved mechanism", not member.design.follows)]
    if is_broken:
        options.append(option_html(_BROKEN, "A broken link", True))
    options += [option_html(each.id, each.name, each is member.mechanism) for each in mechanisms]
    return tag("label", tag("small", "It drives"), tag("select", *options, data_sets="follows"))


def _role_choice_html(member: Member) -> str:
    """Offer only the roles that would change something. A load as heavy as a robot is a climber already."""
    review, own = member.review, member.design.role
    is_chassis = bool(review.motors and review.motors.is_chassis)
    could_climb = isinstance(review.load, MotorLoad) and not (review.load.is_climber or is_chassis)
    suits = {Role.CLIMBER: could_climb, Role.STEERING: could_steer(review)}
    options = [option_html(role, _ROLE_LABELS[role], role is own) for role in Role if suits[role] or role is own]
    if not options:
        return ""
    menu = tag("select", option_html("", "None", own is None), *options, data_sets="role")
    return tag("label", tag("small", "Role"), menu, class_="on-screen")


def _load_buttons(review: Review, others: Current) -> str:
    if not (review.takes_other_load and review.copies):
        return ""
    named = [("the rest of the robot", others.mean), ("the biggest other load", others.peak)]
    return "".join(
        button(f"Run it with {words} drawing {figures(amps, 3)} A", "with-other-load", data_load=f"{amps:.3g}A")
        for words, amps in named
        if amps > 0.05
    )


def _results(review: Review) -> Iterable[str]:
    return (tag("span", tag("small", escape(label)), tag("b", escape(text))) for label, text in review.headline)


def _figure_place(calculator: str, fields: dict[str, str]) -> str:
    """The page draws the figure here before it prints."""
    return tag("div", class_="on-paper report-figure", data_calculator=calculator, data_fields=fields)


def _copies_html(member: Member) -> str:
    """A linked transmission is counted by its mechanism, so the robot may need more than its own copies."""
    box = f'<input type="text" inputmode="numeric" value="{member.design.count}" maxlength="{len(str(MOST_COPIES))}">'
    copies = tag("label", tag("small", "Copies"), box)
    if member.review.copies == member.design.count:
        return copies
    return copies + tag("span", tag("small", "Counted as"), tag("b", str(member.review.copies)))


def _member_html(member: Member, choices: str, questions: str, buttons: str) -> str:
    review = member.review
    is_known = review.calculator in calculators.NAMES
    title = tag("small", escape(calculators.load(review.calculator).title)) if is_known else ""
    fields = member.inputs if member.inputs != member.design.inputs else None
    name = button(review.name, "open-design", class_="opener", data_fields=fields) if is_known else escape(review.name)
    details = [tag("p", escape(member.design.note), class_="design-note")] if member.design.note else []
    details += [_finding_html(finding) for finding in member.findings]
    if review.error:
        details.append(
            tag("p", escape(f"This design cannot be calculated, so it is left out. {review.error}"), class_="problem")
        )
    details += [message_html("warning", warning) for warning in review.warnings]
    inputs = (tag("li", escape(label), " ", tag("b", escape(text))) for label, text in review.inputs)
    details += [questions, tag("ul", *inputs, class_="on-paper report-inputs")]
    if not (review.error or member.why_not_ordered):
        details.append(_figure_place(review.calculator, member.inputs))
    return tag(
        "li",
        tag("span", name, title),
        *_results(review),
        _copies_html(member),
        choices,
        tag("section", *details, tag("div", buttons, class_="buttons")),
        data_id=member.design.id,
        class_="follower" if member.mechanism else None,
    )


def _power_html(power: Power) -> str:
    if not power.has_loads:
        return tag("p", "No design draws current yet. Save a mechanism with this robot.")
    review = power.review
    if review.error:
        return tag("p", escape(f"The power budget cannot be calculated. {review.error}"), class_="problem")
    parts = [tag("p", escape(power.verdict), class_="notice")]
    parts.append(tag("ul", tag("li", *_results(review)), class_="items"))
    parts += [message_html("warning", warning) for warning in review.warnings]
    parts += [_finding_html(proposal) for proposal in power.proposals]
    if len(power.proposals) > 1:
        parts.append(tag("p", button("Apply all of these limits", "take-all-limits"), class_="buttons"))
    return "".join([*parts, _figure_place(review.calculator, power.fields)])


def _line_html(line: OrderLine) -> str:
    details = tag("small", escape(f"Need {line.needed}, have {line.have}. For {line.used_in}."))
    number = link(line.url, line.part_number or "Store") or escape(line.part_number or "No known part number")
    return tag(
        "li", tag("span", tag("b", escape(f"{line.to_order} × {line.description}")), details), tag("span", number)
    )


def _order_html(order: Order) -> str:
    parts = [message_html("warning", text) for text in order.broken_rules]
    if not order.lines:
        parts.append(tag("p", "There is nothing to order, because no design has motors or parts."))
    elif not any(line.to_order for line in order.lines):
        parts.append(tag("p", "There is nothing to order. The inventory has all of these parts."))
    for vendor, listed in groupby(order.lines, lambda line: line.vendor):
        parts += [tag("h3", escape(vendor or "Any vendor")), tag("ul", *map(_line_html, listed), class_="items")]
    remarks = [*order.remarks, unchosen_text(order)] if order.unchosen else order.remarks
    return "".join([*parts, *(message_html("notice", text) for text in remarks)])
