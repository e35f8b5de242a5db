"""Answers the page's requests, one part of one design at a time.

Long work runs in slices. The page sends the same request again to go on, or a different one to drop it.
"""

import json
import time
import zlib
from collections.abc import Generator
from dataclasses import dataclass, field
from typing import Any

from engine import markup, solver, tags
from pycore import calculators
from pycore._declare import Answer, Calculator, Inputs, Numeric, Picker, Remark
from pycore._declare.reading import read_inputs
from pycore._declare.running import doubts, finish, read_link, steps_of
from pycore._errors import InputError
from pycore._figures.figure import with_pinned
from pycore._files.tables import table_exports
from pycore._units.quantities import figures as significant
from pycore.calculators._shared.motors import Geared

Request = dict[str, Any]

_SLICE_SECONDS = 0.04
_JOBS_KEPT = 10
_PHONE_WIDTH = 360


@dataclass
class _Outcome:
    calculator: Calculator
    inputs: Inputs
    errors: list[InputError]
    answer: Answer | None = None
    modes: dict[str, str] = field(default_factory=dict)  # What a link implies. The page sets them and asks again.
    choices: dict[str, str] = field(default_factory=dict)  # The solver's menus, as HTML.


@dataclass
class _Job:
    steps: Generator[float, None, _Outcome]
    outcome: _Outcome | None = None


_jobs: dict[str, _Job] = {}


def _solve(calculator: Calculator, request: Request) -> Generator[float, None, _Outcome]:
    main = yield from _advance(request | {"part": "main"}, request["values"])
    answers = [main.answer or Answer()]
    for part in calculator.parts[1:]:
        if main.inputs.holds(part.when) and not part.scipy_when and part.has_results:
            answers.append((yield from _advance(request | {"part": part.name}, request["values"])).answer or Answer())
    menus = solver.choices(calculator, main.inputs, answers)
    usual = {
        "field": [name for name in menus["field"] if not name.startswith("motor")],
        "result": [o.name for o, _ in calculator.headline],
    }
    asked = dict(request["solve"])
    for menu, labels in menus.items():
        asked[menu] = next((name for name in (asked[menu], *usual[menu], *labels) if name in labels), "")
    outcome = _Outcome(calculator, main.inputs, [])
    outcome.choices = {menu: solver.options_html(labels, asked[menu]) for menu, labels in menus.items()}
    try:
        outcome.answer = yield from solver.answer(calculator, request["values"], request["system"], asked)
    except InputError as error:
        outcome.errors.append(error)
    return outcome


def _compute(request: Request, values: dict[str, Any], link: dict[str, Any] | None) -> Generator[float, None, _Outcome]:
    calculator = calculators.load(request["calculator"])
    if request["part"] == "solve":
        return (yield from _solve(calculator, request))
    part = next(part for part in calculator.parts if part.name == request["part"])
    inputs = read_inputs(calculator.inputs, values, request["system"])
    modes, remarks = (yield from read_link(calculator, link, inputs.system)) if link else ({}, [])
    if modes:
        return _Outcome(calculator, inputs, [], modes=modes)
    if inputs.errors or not inputs.holds(part.when):
        return _Outcome(calculator, inputs, inputs.errors)
    try:
        found = yield from steps_of(calculator, part, inputs)
        found.warnings[:0] = remarks
        return _Outcome(calculator, inputs, [], found)
    except InputError as error:
        return _Outcome(calculator, inputs, [error])


def _advance(request: Request, values: dict[str, Any]) -> Generator[float, None, _Outcome]:
    """Go on with a design's work where it stopped. The last few outcomes are kept for paging, plots and exports."""
    link = request.get("link") if request["part"] == "main" and values is request["values"] else None
    asked = request["solve"] if request["part"] == "solve" else None
    key = json.dumps([request["calculator"], request["part"], request["system"], values, link, asked], sort_keys=True)
    job = _jobs[key] = _jobs.pop(key) if key in _jobs else _Job(_compute(request, values, link))
    if len(_jobs) > _JOBS_KEPT:
        del _jobs[next(iter(_jobs))]
    while job.outcome is None:
        try:
            progress = next(job.steps)
        except StopIteration as done:
            job.outcome = done.value
        except Exception:
            del _jobs[key]
            raise
        else:
            yield progress
    return job.outcome


def _outcomes(request: Request) -> Generator[float, None, tuple[_Outcome, Answer | None]]:
    current = yield from _advance(request, request["values"])
    if current.answer is None or not request.get("pinned") or request["part"] == "solve":
        return current, None
    return current, (yield from _advance(request, request["pinned"])).answer


def _field_texts(inputs: Inputs) -> dict[str, Any]:
    """Return each field's remark, and its value as the form shows it: in the chosen units, or by its listed name."""
    shown, echoes = {}, {}
    for name, each, owner in inputs.cells():
        if (value := owner.get(each)) is None:
            continue
        if isinstance(each, Numeric) and each.quantity.imperial and isinstance(value, float):
            shown[name] = significant(each.quantity.convert(value, inputs.system), 6)
        elif isinstance(each, Picker):
            shown[name] = each.write(value, inputs.system)
        if echo := each.echo(value):
            echoes[name] = echo
    return {"shown": shown, "echoes": echoes}


def _cautions(warnings: list[Remark]) -> dict[str, str]:
    """Return the HTML of the warnings that also stand beside a field."""
    beside: dict[str, str] = {}
    for warning in warnings:
        if warning.field:
            beside[warning.field] = beside.get(warning.field, "") + tags.remark_html(warning)
    return beside


def answer(request: Request) -> dict[str, Any]:
    deadline, work = time.monotonic() + _SLICE_SECONDS, _outcomes(request)
    try:
        while True:
            progress = next(work)
            if time.monotonic() > deadline:
                return {"progress": progress}
    except StopIteration as done:
        outcome, pinned = done.value
    if outcome.modes:
        return {"modes": outcome.modes}
    calculator, inputs, found = outcome.calculator, outcome.inputs, outcome.answer
    reply: dict[str, Any] = {"errors": [[error.field, error.message] for error in outcome.errors]}
    if found:
        reply["html"] = markup.part_html(
            calculator, found, inputs.system, request.get("pages", {}), request.get("sorts", {}), pinned
        )
    if request["part"] == "solve":
        reply["choices"] = outcome.choices
    if request["part"] == "main":
        reply |= _field_texts(inputs) | {"cautions": _cautions(found.warnings if found else doubts(inputs))}
        if found:
            reply["headline"] = markup.headline_html(calculator, inputs, found)
            reply["held"] = found.held
            reply["handoffs"] = markup.handoffs_html(calculator, inputs, found)
    return reply


def figures(request: Request) -> dict[str, Any]:
    """Return figure data for the plot worker. A figure whose `key` is already on the page needs no drawing."""
    outcome, pinned = finish(_outcomes(request))
    earlier = {data["name"]: data for data in (make().to_data() for make in (pinned.figures if pinned else ()))}
    listed = []
    for make in outcome.answer.figures if outcome.answer else ():
        data = make().to_data()
        data["width"] = _PHONE_WIDTH if data["name"] == "sketch" else request.get("width", _PHONE_WIDTH)
        if (
            data.get("x_label", "").startswith("Ratio")
            and isinstance(outcome.inputs, Geared)
            and outcome.inputs.uses(Geared.ratio)
        ):
            data["sweeps"] = data["sweeps"] or ["ratio", ""]
        text = json.dumps(_rounded(with_pinned(data, earlier[data["name"]]) if data["name"] in earlier else data))
        listed.append(
            {"name": data["name"], "title": data["title"], "key": str(zlib.crc32(text.encode())), "data": text}
            | {"sweeps": json.dumps(data.get("sweeps")), "drawn": "shapes" in data}
        )
    return {"figures": listed}


def _rounded(data: Any) -> Any:
    """Drop the last digits, in which the build's Python and the browser's differ."""
    if isinstance(data, float):
        return float(f"{data:.6g}")
    if isinstance(data, dict):
        return {key: _rounded(value) for key, value in data.items()}
    return [_rounded(item) for item in data] if isinstance(data, list | tuple) else data


def export(request: Request) -> dict[str, Any]:
    outcome = finish(_advance(request, request["values"]))
    found = outcome.answer or Answer()
    offered = [*table_exports(outcome.calculator, found, outcome.inputs.system), *found.exports]
    wanted = next((each for each in offered if each.name == request["name"]), None)
    return {"text": wanted and wanted.text(), "saved_as": wanted and wanted.saved_as}
