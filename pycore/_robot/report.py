"""A whole robot as JSON data, as text and as an order list, for the command and the library."""

from collections.abc import Sequence
from typing import Any

from pycore._declare import Output, Remark, Value
from pycore._declare.printing import printed
from pycore._errors import InputError, quoted
from pycore._files.saved import Collection
from pycore._files.tables import aligned, printable
from pycore._robot.links import Member
from pycore._robot.members import robot_of
from pycore._robot.order import OrderLine, order_csv, order_list, unchosen_text
from pycore._robot.power import Power, power_of
from pycore._robot.review import Labeled, Review
from pycore._robot.risks import checks_of, risks_of
from pycore._units.quantities import CURRENT, NUMBER, RATIO, TIME, System
from pycore.calculators.robot.cycle.results import Results

_POWER_FIGURES: tuple[Output[Value], ...] = (
    Results.min_voltage,
    Results.lowest_step,
    Results.peak_total_current,
    Results.mean_current,
)


def _design_lines(design: Review) -> list[str]:
    title = design.name if design.copies == 1 else f"{design.name} × {design.copies}"
    lines = [f"== {title} ==", *aligned(design.headline)]
    lines += [f"Warning: {warning}" for warning in design.warnings]
    if design.error:
        lines.append(f"Refused, and left out of the order list: {design.error}")
    return lines


def facts_of(head: Member, followers: Sequence[Member], system: System) -> list[str]:
    """Return a mechanism in a few words each: its motors, limits, tooth counts, time and safety factor."""
    review, motors = head.review, head.review.motors
    if review.error or not review.copies:
        return ["It cannot be calculated" if review.error else "It is only an idea"]
    if not motors:
        return [f"{label} {text}" for label, text in review.headline]
    facts = [f"{motors.quantity * review.copies} × {motors.part.description.removesuffix(' motor')}"]
    limits = {"stator": motors.stator_limit, "supply": motors.supply_limit}
    facts.append(", ".join(f"{CURRENT.show(amps, system)} {kind}" for kind, amps in limits.items() if amps))
    built = [each.review for each in (head, *followers) if each.review.copies and not each.why_not_ordered]
    teeth = ", ".join(each.teeth for each in built if each.teeth)
    facts.append(" from ".join(filter(None, [RATIO.show(review.ratio, system) if review.ratio else "", teeth])))
    if review.move_time:
        facts.append(TIME.as_result(review.move_time, system))
    if factors := [factor for each in built if (factor := each.all_numbers.get("safety_factor"))]:
        facts.append(f"safety factor {NUMBER.reported(min(factors), system)}")
    return [fact for fact in facts if fact]


def _order_table(order: list[OrderLine]) -> list[str]:
    table = [["Vendor", "Part number", "Part", "Needed", "Have", "To order"]]
    for line in order:
        counts = [str(line.needed), str(line.have), str(line.to_order)]
        table.append([line.vendor, line.part_number, line.description, *counts])
    return aligned(table)


def _link_warnings(member: Member) -> list[str]:
    """Leave out the notes on a link that works, which are only there for their buttons."""
    return [finding.text for finding in member.findings if finding.is_fault or member.mechanism is None]


def _with_faults(member: Member) -> Review:
    return member.review._replace(remarks=[*map(Remark, _link_warnings(member)), *member.review.remarks])


def _design_data(design: Review) -> dict[str, Any]:
    return {"name": design.name, "calculator": design.calculator, "warnings": design.warnings, "error": design.error}


def power_figures(power: Power, system: System) -> list[Labeled]:
    if not power.played:
        return []
    results = power.played.results
    return [Labeled(each.label, printed(each, results.get(each), system)) for each in _POWER_FIGURES]


def _power_data(power: Power) -> dict[str, Any] | None:
    if not power.played:
        return None
    results = power.played.results
    figures = {each.name: results.get(each) for each in (*_POWER_FIGURES, Results.trip_time, Results.cycle_time)}
    limits = [{"design": each.design.name} | dict(each.fields) for found in power.proposals for each in found.buttons]
    return {"cycle": power.cycle.name if power.cycle.id else None} | figures | {"proposed_limits": limits}


def robot_report(collection: Collection, name: str, system: System) -> tuple[dict[str, Any], str, str, bool]:
    """Return a robot as JSON data and as text, its order list as CSV, and whether every design could be computed."""
    robot = robot_of(collection, name, system)
    if not robot.collection.designs:
        known = ", ".join(sorted({quoted(design.robot) for design in collection.designs})) or "none"
        raise InputError("robot", f"No design belongs to {quoted(name)}. Choose from: {known}.")
    members = robot.members()
    power = power_of(robot, members)
    reviews = [_with_faults(each) for each in members]
    order = order_list(members, collection.inventory.stock)
    remarks = [text for each in members for text in _link_warnings(each)]
    remarks += order.broken_rules + order.remarks
    remarks += collection.remarks
    remarks += collection.faults

    risks, checks = risks_of(robot, members, order, power), checks_of(robot, members, order, power)
    lines = ["Open risks, the worst first" if risks else "No open risk was found in what was checked."]
    lines += [f"  {risk.topic.value}{f', {risk.design.name}' if risk.design else ''}: {risk.text}" for risk in risks]
    lines += ["Not checked", *(f"  {each}" for each in checks.not_made), ""]
    lines += [line for each in reviews for line in _design_lines(each)]
    if power.played:
        lines += ["== Power ==", power.verdict, *aligned(power_figures(power, system))]
    lines += [finding.text for finding in power.proposals]
    lines += ["", "Order list", *_order_table(order.lines), *remarks]
    if order.unchosen:
        lines.append(unchosen_text(order))
    if not any(line.to_order for line in order.lines):
        lines.append("There is nothing to order.")
    data = {
        "designs": [_design_data(each) for each in reviews],
        "risks": [
            {"topic": each.topic.name.lower(), "design": each.design and each.design.name, "text": each.text}
            for each in risks
        ],
        "checked": checks.made,
        "not_checked": checks.not_made,
        "parts": [line._asdict() for line in order.lines],
        "power": _power_data(power),
        "warnings": remarks,
    }
    all_computed = not any(each.error for each in reviews)
    return data, "\n".join(map(printable, lines)), order_csv(order.lines), all_computed
