"""A robot's view "Check with a log". It needs NumPy and SciPy, so it is for the logs' worker."""

import json
from collections.abc import Generator, Mapping, Sequence
from functools import lru_cache
from html import escape
from typing import TypedDict

from engine import outcomes
from engine.requests import LogCheckRequest
from engine.tags import button, message_html, options_html, tag
from pycore._errors import UnreadableError
from pycore._files.saved import Collection
from pycore._logs.log_file import LogFile
from pycore._robot.log_check.mechanisms import Figure, Fitter, MechanismRow
from pycore._robot.log_check.whole import LogCheck, check_with_log, fields_to_store, pairable
from pycore._robot.members import SavedRobot

_SLICE_SECONDS = 0.5


class LogCheckReply(TypedDict, total=False):
    progress: float  # The fraction done. It comes alone, and the page then asks again.
    problem: str  # Why the file is of no use. It comes alone too.
    html: str
    measurements: dict[str, Mapping[str, str]]  # The fields to store, by the design's id.


def _figures_html(figures: Sequence[Figure]) -> str:
    head = tag("tr", *(tag("th", title, scope="col") for title in ("Figure", "Predicted", "Measured")))
    lines = []
    for label, predicted, measured, agrees in figures:
        shown = escape(measured) if agrees else tag("b", escape(measured), " (differs)")
        lines.append(tag("tr", tag("th", escape(label), scope="row"), tag("td", escape(predicted)), tag("td", shown)))
    return tag("table", tag("thead", head), tag("tbody", *lines)) if lines else ""


def _remarks_html(remarks: Sequence[str]) -> str:
    return "".join(tag("p", escape(text), class_="summary") for text in remarks)


def _row_html(row: MechanismRow, menu: Mapping[str, str]) -> str:
    options = options_html(menu, row.design.id if row.design else "")
    pairing = tag("label", tag("span", escape(row.channel)), tag("select", options, data_channel=row.channel))
    verdict = message_html("warning" if row.differs else "notice", row.verdict)
    return tag("li", pairing, _figures_html(row.figures), verdict, _remarks_html(row.remarks))


def _store_html(check: LogCheck, robot: SavedRobot) -> str:
    measured = [each for each in robot.as_saved.designs if each.id in check.measurements]
    if all(check.measurements[each.id].items() <= each.inputs.items() for each in measured):
        return message_html("notice", "The designs have these measurements.") if measured else ""
    return tag("p", button("Store the measurements", "store-measurements"), class_="buttons")


def _html(check: LogCheck, robot: SavedRobot) -> str:
    menu = {"": "No design"} | {each.id: each.name for each in pairable(robot)}
    paired_first = sorted(check.rows, key=lambda row: (row.design is None, row.channel))
    return "".join(
        [
            *(message_html("warning", text) for text in check.power.brownouts),
            tag("h3", "Mechanisms in the log"),
            _store_html(check, robot),
            _remarks_html(check.remarks),
            tag("ul", *(_row_html(row, menu) for row in paired_first)),
            tag("h3", "Power in the log"),
            _figures_html(check.power.figures),
            _remarks_html(check.power.remarks),
        ]
    )


@lru_cache(maxsize=1)  # So that a change of pairing does not read the log again.
def _fitter_for(path: str) -> Fitter:
    return Fitter(LogFile(path))


def _steps(request: LogCheckRequest) -> Generator[float, None, LogCheckReply]:
    robot = SavedRobot(Collection.from_entries(request["designs"], request["inventory"]), request["system"])
    try:
        check = yield from check_with_log(_fitter_for(request["picked"]), robot, request["pairings"])
    except UnreadableError as error:
        return {"problem": str(error)}
    return {"html": _html(check, robot), "measurements": fields_to_store(check, robot)}


def robot_log_check(request: LogCheckRequest) -> LogCheckReply:
    """Work until the time for one slice is spent. The same request then goes on from there."""
    steps = outcomes.resume(json.dumps(request, sort_keys=True), _steps(request))
    done = outcomes.slice_of(steps, _SLICE_SECONDS)
    return done if isinstance(done, dict) else {"progress": done}
