"""A robot's page: its designs a few at a time, and then what needs them all."""

import json
import time
from html import escape
from itertools import groupby
from typing import Any

from engine.requests import RobotDesignsRequest, RobotTotalsRequest
from engine.tags import button, link, remark_html, tag
from pycore import calculators
from pycore._declare import Remark
from pycore._files.saved import MOST_COPIES, Collection, SavedDesign
from pycore._robot import review_json
from pycore._robot.budget import Current, budget_fields, others_draw
from pycore._robot.order import OrderLine, order_csv, order_list
from pycore._robot.review import Review, review
from pycore._units.quantities import figures

_SLICE_SECONDS = 0.1


def _design_html(key: str, each: Review) -> str:
    known = each.calculator in calculators.NAMES
    title = tag("small", escape(calculators.load(each.calculator).title)) if known else ""
    name = button(each.name, "open-design", class_="opener") if known else escape(each.name)
    copies = f'<input type="text" inputmode="numeric" value="{each.copies}" maxlength="{len(str(MOST_COPIES))}">'
    results = (tag("span", tag("small", escape(label)), tag("b", escape(text))) for label, text in each.headline)
    problem = (
        tag("p", escape(f"This no longer computes, and is left out. {each.error}"), class_="problem")
        if each.error
        else ""
    )
    inputs = tag("p", escape("; ".join(f"{label} {text}" for label, text in each.inputs)), class_="on-paper")
    remarks = "".join(remark_html(Remark(warning)) for warning in each.warnings)
    return tag(
        "li",
        tag("span", name, title),
        *results,
        tag("label", tag("small", "Copies"), copies),
        tag("section", problem, remarks, inputs, tag("div", class_="buttons")),
        data_key=key,
    )


def robot_designs(request: RobotDesignsRequest) -> dict[str, Any]:
    """Review designs from the first, until the time for one slice is spent."""
    deadline, collection = time.monotonic() + _SLICE_SECONDS, Collection.from_entries([], request["inventory"])
    reviews, html = [], ""
    for key, entry in request["designs"]:
        design = SavedDesign.from_entry(entry)
        try:
            reviews.append(review(collection, design, request["system"]))
        except ModuleNotFoundError:
            raise
        except Exception:  # A fault of PitCalc's own must not take the other designs with it.
            reviews.append(Review(design.name, design.calculator, design.count, "PitCalc could not calculate it."))
        html += _design_html(key, reviews[-1])
        if time.monotonic() > deadline:
            break
    return {"count": len(reviews), "reviews": json.dumps(review_json.to_data(reviews)), "html": html}


def _line_html(line: OrderLine) -> str:
    details = tag("small", escape(f"Need {line.needed}, have {line.have}. For {line.used_in}."))
    number = link(line.url, line.part_number or "Store") or escape(line.part_number or "No known number")
    return tag(
        "li", tag("span", tag("b", escape(f"{line.to_order} × {line.description}")), details), tag("span", number)
    )


def _summary(reviews: list[Review]) -> str:
    designs = "1 design" if len(reviews) == 1 else f"{len(reviews)} designs"
    unsound = sum(1 for each in reviews if each.error or each.warnings)
    verb = "need" if unsound > 1 else "needs"
    return f"{designs}, of which {unsound or 'none'} {verb} a look."


def _cost_buttons(each: Review, others: Current) -> str:
    if not (each.takes_other_load and each.copies):
        return ""
    named = [("mean", others.mean), ("peak", others.peak)]
    return "".join(
        button(f"With the others' {word}, {figures(amps, 3)} A", "with-other-load", data_load=f"{amps:.3g}A")
        for word, amps in named
        if amps > 0.05
    )


def robot_totals(request: RobotTotalsRequest) -> dict[str, Any]:
    reviews: list[Review] = []
    for batch in request["reviews"]:
        reviews += review_json.from_data(json.loads(batch))
    lines, remarks = order_list(reviews, Collection.from_entries([], request["inventory"]).inventory.stock)
    groups = (
        tag("h3", escape(vendor or "Any vendor")) + tag("ul", *map(_line_html, listed), class_="items")
        for vendor, listed in groupby(lines, lambda line: line.vendor)
    )
    return {
        "order": "".join([*groups, *(remark_html(Remark(text), "notice") for text in remarks)])
        or tag("p", "No design has chosen parts yet. Save a transmission with this robot."),
        "csv": order_csv(lines),
        "budget": list(budget_fields(reviews).items()),
        "costs": list(map(_cost_buttons, reviews, others_draw(reviews))),
        "summary": _summary(reviews),
    }
