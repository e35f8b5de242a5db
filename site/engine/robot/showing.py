"""The HTML of what a robot's page says of the whole robot."""

from collections.abc import Mapping, Sequence
from html import escape
from itertools import groupby
from typing import Any

from engine.tags import button, link, message_html, new_design_html, tag
from pycore import calculators
from pycore._declare import Key, Outputs, Table
from pycore._declare.printing import heading, printed
from pycore._robot.first_layout import first_layout
from pycore._robot.laid_out import CALCULATOR as LAYOUT
from pycore._robot.laid_out import namesake_link
from pycore._robot.links import Button, Finding, Member
from pycore._robot.members import SavedRobot
from pycore._robot.order import Order, OrderLine, unchosen_text
from pycore._robot.power import Power
from pycore._robot.report import power_figures
from pycore._robot.review import Labeled, Review
from pycore._robot.risks import Checks, Risk, notes_on_tipping
from pycore._units.quantities import TIME, System
from pycore.calculators.robot.cycle.fields import Design


def button_html(shown: Button) -> str:
    action = "open-offer" if shown.opens else "take-offer"
    return button(shown.label, action, data_design=shown.design.id, data_fields=shown.fields)


def finding_html(finding: Finding) -> str:
    return message_html("warning" if finding.is_fault else "notice", finding.text, *map(button_html, finding.buttons))


def _labeled_html(figures: Sequence[Labeled]) -> str:
    return "".join(tag("span", tag("small", escape(label)), tag("b", escape(text))) for label, text in figures)


def results_html(review: Review) -> str:
    return _labeled_html(review.headline)


def figure_place(calculator: str, fields: Mapping[str, str], is_for_paper: bool = True) -> str:
    """The page draws the figure here. It draws those for paper only before it prints."""
    kind = "on-paper report-figure" if is_for_paper else "report-figure"
    return tag("div", class_=kind, data_calculator=calculator, data_fields=fields)


def _counted(count: int, noun: str) -> str:
    return f"{count or 'no'} {noun}{'' if count == 1 else 's'}"


def summary(members: Sequence[Member], risks: Sequence[Risk]) -> str:
    return f"It has {_counted(len(members), 'design')} and {_counted(len(risks), 'open risk')}."


def moved_html(by_the_team: str, by_a_release: Sequence[str]) -> str:
    """Many sentences of a new release would push the robot off the screen, so they are folded."""
    html = "".join(tag("p", escape(sentence), class_="notice") for sentence in by_a_release)
    if len(by_a_release) > 1:
        html = tag("details", tag("summary", f"This version of PitCalc changes {len(by_a_release)} answers"), html)
    return html + (tag("p", escape(by_the_team), class_="notice") if by_the_team else "")


def _paper_table_html(table: Table[Any], rows: Sequence[Outputs], system: System) -> str:
    filled = [column for column in table.columns if any(row.get(column) not in (None, "") for row in rows)]
    columns = [column for column in filled if not isinstance(column, Key)]
    head = tag("tr", *(tag("th", escape(heading(column, system)), scope="col") for column in columns))
    lines = []
    for row in rows:
        texts = [printed(column, row.get(column), system, with_unit=False) for column in columns]
        lines.append(tag("tr", *(tag("td", escape(text)) for text in texts)))
    grid = tag("table", tag("thead", head), tag("tbody", *lines))
    return tag("div", tag("h3", escape(table.title)), grid, class_="on-paper report-table")


def picture_html(robot: SavedRobot, members: Sequence[Member]) -> str:
    if not robot.layout:
        fields = first_layout(robot, members)
        start = button("Lay out this robot", "start-design", data_calculator=LAYOUT, data_fields=fields)
        return tag(
            "div",
            message_html("notice", "A layout shows its reach, its weight and whether it tips.", start),
            class_="on-screen",
        )
    design, results = robot.layout.design, robot.layout.results
    pieces = []
    if results:
        worst = min(results.poses, key=lambda row: row.tip_acceleration)
        pieces.append(figure_place(LAYOUT, design.inputs | {"pose": str(worst.number)}, is_for_paper=False))
        pieces.append(
            tag(
                "p",
                results_html(robot.review(design)),
                tag("span", tag("small", "In the pose"), tag("b", escape(worst.name))),
                class_="figures-line",
            )
        )
        pieces += [message_html("notice", text) for text in notes_on_tipping(results, members, robot.system)]
        for table in calculators.load(LAYOUT).tables:
            if rows := results.tables.get(table.name):
                pieces.append(_paper_table_html(table, rows, robot.system))
    buttons = [button("Open the layout", "open-design")]
    for offer in results.new_designs if results else ():
        if not robot.has(offer.linked_id):
            to_namesake = namesake_link(robot.layout, offer, robot.as_saved.designs)
            buttons.append(button_html(to_namesake) if to_namesake else new_design_html(offer))
    return tag("div", *pieces, tag("p", *buttons, class_="buttons"), data_id=design.id)


def _risk_html(risk: Risk) -> str:
    where = button(risk.design.name, "open-design", class_="opener") if risk.design else ""
    return tag(
        "li",
        tag("p", tag("b", risk.topic.value), where),
        tag("p", tag("span", escape(risk.text)), *map(button_html, risk.buttons)),
        class_="certain" if risk.is_certain else None,
        data_id=risk.design.id if risk.design else None,
    )


def _bullets(title: str, sentences: Sequence[str]) -> str:
    return tag("h3", title) + tag("ul", *(tag("li", escape(each)) for each in sentences)) if sentences else ""


def risks_html(risks: Sequence[Risk], checks: Checks) -> str:
    listed = (
        tag("ol", *map(_risk_html, risks), class_="risks") if risks else tag("p", "None was found in what was checked.")
    )
    checked = (
        tag("details", tag("summary", "What was checked"), _bullets("Checked", checks.made), id="checked")
        if checks.made
        else ""
    )
    return listed + tag("div", _bullets("Not checked", checks.not_made), class_="unchecked") + checked


def proposals_html(proposals: Sequence[Finding]) -> str:
    parts = list(map(finding_html, proposals))
    if sum(len(each.buttons) for each in proposals) > 1:
        parts.append(tag("p", button("Apply all of these limits", "take-all-limits"), class_="buttons"))
    return tag("div", *parts, class_="proposals") if parts else ""


def power_html(power: Power, system: System) -> str:
    cycle = power.cycle
    if cycle.id:
        opener = button(f"Open {cycle.name}", "open-design")
    else:
        opener = button("Plan its own cycle", "plan-cycle", data_fields=cycle.inputs)
    parts = [tag("p", escape(f"{'Checked' if power.played else 'Not checked'}: {power.verdict}"))]
    if power.played:
        inputs, results = power.played
        battery = f"{inputs.in_words(Design.battery)}, {inputs.show(Design.voltage)}, {inputs.show(Design.resistance)}"
        figures = [*power_figures(power, system), Labeled("Battery", battery)]
        steps = [
            f"{step.name}: {TIME.show(step.time, system)}, from {TIME.show(step.start, system)}"
            for step in results.steps
        ]
        parts += [
            tag("p", _labeled_html(figures), class_="figures-line"),
            proposals_html(power.proposals),
            tag("ul", *(tag("li", escape(step)) for step in steps), class_="on-paper report-inputs"),
            figure_place(cycle.calculator, cycle.inputs),
        ]
    return tag("div", *parts, tag("p", opener, class_="buttons"), data_id=cycle.id or None)


def _line_html(line: OrderLine) -> str:
    details = tag("small", escape(f"Need {line.needed}, have {line.have}. For {line.used_in}."))
    number = link(line.url, line.part_number or "Store") or escape(line.part_number or "No known part number")
    return tag(
        "li", tag("span", tag("b", escape(f"{line.to_order} × {line.description}")), details), tag("span", number)
    )


def order_html(order: Order) -> str:
    parts = [message_html("warning", text) for text in order.broken_rules]
    if not order.lines:
        parts.append(tag("p", "There is nothing to order, because no design has motors or parts."))
    elif not any(line.to_order for line in order.lines):
        parts.append(tag("p", "There is nothing to order. The inventory has all of these parts."))
    for vendor, listed in groupby(order.lines, lambda line: line.vendor):
        parts += [tag("h3", escape(vendor or "Any vendor")), tag("ul", *map(_line_html, listed), class_="items")]
    remarks = [*order.remarks, unchosen_text(order)] if order.unchosen else order.remarks
    return "".join([*parts, *(message_html("notice", text) for text in remarks)])
