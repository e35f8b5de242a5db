"""What the page asks about a part of a design: its answer, its next steps, its figures and its exports.

An answer is computed in slices. The page sends the same request again to go on, or a different one to drop it.
"""

from collections.abc import Generator
from typing import TypedDict

from engine import outcomes, solver
from engine.answer_reply import AnswerReply, answer_reply
from engine.figures_reply import FiguresReply, figures_reply
from engine.next_steps import next_steps_html
from engine.outcomes import Outcome
from engine.requests import SOLVER_PART, DesignRequest, ExportRequest, FiguresRequest
from pycore._declare import Answer
from pycore._declare.running import finish
from pycore._files.tables import all_exports

_SLICE_SECONDS = 0.04


class ExportReply(TypedDict):
    text: str | None  # None if the design has no export of that name.
    saved_as: str | None  # The download's file name, or blank for the page to choose it.


class NextStepsReply(TypedDict, total=False):
    progress: float  # It comes alone, and the page then asks again.
    html: str


def answer(request: DesignRequest) -> AnswerReply:
    done = outcomes.slice_of(_outcome_and_pinned_answer(request), _SLICE_SECONDS)
    return answer_reply(request, *done) if isinstance(done, tuple) else {"progress": done}


def next_steps(request: DesignRequest) -> NextStepsReply:
    """Links that an earlier slice tried are remembered, so each slice gets further."""
    outcome = finish(_outcome(request))
    if outcome.answer is None:
        return {"html": ""}
    done = outcomes.slice_of(next_steps_html(outcome.calculator, outcome.inputs, outcome.answer), _SLICE_SECONDS)
    return {"html": done} if isinstance(done, str) else {"progress": done}


def figures(request: FiguresRequest) -> FiguresReply:
    outcome, pinned = finish(_outcome_and_pinned_answer(request))
    return figures_reply(request, outcome, pinned)


def export(request: ExportRequest) -> ExportReply:
    outcome = finish(_outcome(request))
    for offered in all_exports(outcome.calculator, outcome.answer or Answer(), outcome.inputs.system):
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
        pinned = yield from outcomes.of_design(request | {"values": request["pinned"], "link": {}}, request["part"])
        return outcome, pinned.answer
    return outcome, None
