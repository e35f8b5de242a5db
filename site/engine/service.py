"""The three things that the page asks about a part of a design: its answer, its figures and its exports.

An answer is computed in slices. The page sends the same request again to go on, or a different one to drop it.
"""

import time
from collections.abc import Generator
from typing import TypedDict

from engine import outcomes, solver
from engine.answer_reply import AnswerReply, answer_reply
from engine.figures_reply import FiguresReply, figures_reply
from engine.outcomes import Outcome
from engine.requests import SOLVER_PART, AnswerRequest, DesignRequest, ExportRequest, FiguresRequest
from pycore._declare import Answer
from pycore._declare.running import finish
from pycore._files.tables import table_exports

_SLICE_SECONDS = 0.04


class ExportReply(TypedDict):
    text: str | None  # None if the design has no export of that name.
    saved_as: str | None  # The download's file name, or blank for the page to choose it.


def answer(request: AnswerRequest) -> AnswerReply:
    deadline = time.monotonic() + _SLICE_SECONDS
    steps = _outcome_and_pinned_answer(request)
    try:
        while True:
            progress = next(steps)
            if time.monotonic() > deadline:
                return {"progress": progress}
    except StopIteration as done:
        outcome, pinned = done.value
    return answer_reply(request, outcome, pinned)


def figures(request: FiguresRequest) -> FiguresReply:
    outcome, pinned = finish(_outcome_and_pinned_answer(request))
    return figures_reply(request, outcome, pinned)


def export(request: ExportRequest) -> ExportReply:
    outcome = finish(_outcome(request))
    found = outcome.answer or Answer()
    tables_as_csv = table_exports(outcome.calculator, found, outcome.inputs.system)
    for offered in [*tables_as_csv, *found.exports]:
        if offered.name == request["name"]:
            return {"text": offered.text(), "saved_as": offered.saved_as}
    return {"text": None, "saved_as": None}


def _outcome(request: DesignRequest) -> Generator[float, None, Outcome]:
    if request["part"] == SOLVER_PART:
        return solver.outcome_of(request)
    return outcomes.of_design(request, request["part"])


def _outcome_and_pinned_answer(request: DesignRequest) -> Generator[float, None, tuple[Outcome, Answer | None]]:
    outcome = yield from _outcome(request)
    can_compare = outcome.answer is not None and request["part"] != SOLVER_PART
    if can_compare and request.get("pinned"):
        pinned = yield from outcomes.of_pinned_design(request)
        return outcome, pinned.answer
    return outcome, None
