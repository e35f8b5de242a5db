"""The HTML of a robot's designs: one line for each mechanism, which opens to its settings and its transmissions."""

from collections.abc import Sequence
from dataclasses import replace
from html import escape

from engine.robot.showing import figure_place, finding_html, results_html
from engine.tags import button, option_html, tag
from pycore import calculators
from pycore._files.saved import MOST_COPIES, Role, SavedDesign
from pycore._robot.links import Member, handoff_between
from pycore._robot.members import SavedRobot
from pycore._robot.order import Order, could_steer
from pycore._robot.report import facts_of
from pycore._robot.review import is_climber

_BROKEN = "broken"  # The choice of a link that leads nowhere.
_ROLE_LABELS = {Role.CLIMBER: "Climber", Role.STEERING: "Steering"}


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
    return tag("label", tag("small", "It drives"), tag("select", *options, data_sets="follows"), class_="on-screen")


def _role_choice_html(member: Member) -> str:
    """Offer only the roles that would change something. A load as heavy as a robot is a climber already."""
    review, own = member.review, member.design.role
    could_climb = review.holds_position and not is_climber(replace(member.design, role=None), review)
    suits = {Role.CLIMBER: could_climb, Role.STEERING: could_steer(review)}
    options = [option_html(role, _ROLE_LABELS[role], role is own) for role in Role if suits[role] or role is own]
    if not options:
        return ""
    menu = tag("select", option_html("", "None", own is None), *options, data_sets="role")
    return tag("label", tag("small", "Role"), menu, class_="on-screen")


def _copies_html(member: Member) -> str:
    """A linked transmission is counted by its mechanism, so the robot may need more than its own copies."""
    box = f'<input type="text" inputmode="numeric" value="{member.design.count}" maxlength="{len(str(MOST_COPIES))}">'
    copies = tag("label", tag("small", "Copies"), box, class_="on-screen")
    if member.review.copies == member.design.count:
        return copies
    return copies + tag("span", tag("small", "Counted as"), tag("b", str(member.review.copies)))


def _design_html(member: Member, mechanisms: Sequence[SavedDesign]) -> str:
    """Its faults are among the robot's risks, so they are not said again here."""
    review, design = member.review, member.design
    title, name = "", escape(review.name)
    if review.calculator in calculators.NAMES:
        title = tag("small", escape(calculators.load(review.calculator).title))
        fields = member.inputs if member.inputs != design.inputs else None
        name = button(review.name, "open-design", class_="opener", data_fields=fields)
    details = [tag("p", escape(design.note), class_="design-note")] if design.note else []
    details += [finding_html(finding) for finding in member.findings if not finding.is_fault]
    inputs = (tag("li", escape(label), " ", tag("b", escape(text))) for label, text in review.inputs)
    details.append(tag("ul", *inputs, class_="on-paper report-inputs"))
    if not (review.error or member.why_not_ordered):
        details.append(figure_place(review.calculator, member.inputs))
    can_drive = [each for each in mechanisms if handoff_between(each, design)]
    return tag(
        "div",
        tag("span", name, title),
        results_html(review),
        _copies_html(member),
        _link_choice_html(member, can_drive) + _role_choice_html(member),
        tag("section", *details),
        data_id=design.id,
        class_="design follower" if member.mechanism else "design",
    )


def designs_html(robot: SavedRobot, members: Sequence[Member], order: Order) -> str:
    mechanisms = [each.design for each in members if each.review.motors and not each.design.follows]
    lines = []
    for head in sorted((each for each in members if each.mechanism is None), key=lambda each: not each.review.motors):
        followers = [each for each in members if each.mechanism is head.design]
        facts = tag("small", escape(" · ".join(facts_of(head, followers, robot.system))))
        inside = [_design_html(each, mechanisms) for each in (head, *followers)]
        line = tag(
            "details",
            tag("summary", tag("span", escape(head.design.name), facts)),
            *inside,
            id=f"line-{head.design.id}",
        )
        guessed = [guess.mechanism.design for guess in order.guesses if guess.follower is head]
        suggested = [each for each in guessed if handoff_between(each, head.design)]
        question = _suggestion_html(head.design, suggested[0]) if suggested else ""
        lines.append(tag("li", line, question, data_id=head.design.id))
    return "".join(lines)
