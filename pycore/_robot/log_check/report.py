"""A robot's check with a log, for the command."""

from collections.abc import Sequence

from pycore._declare.running import finish
from pycore._errors import InputError, UnreadableError
from pycore._files.saved import Collection
from pycore._files.tables import printable
from pycore._logs.log_file import LogFile
from pycore._robot.log_check.mechanisms import Figure, Fitter, MechanismRow
from pycore._robot.log_check.whole import check_with_log
from pycore._robot.members import robot_of
from pycore._units.quantities import System


def _lines(title: str, figures: Sequence[Figure], sentences: Sequence[str]) -> list[str]:
    compared = [f"{each.label}: predicted {each.predicted}, measured {each.measured}" for each in figures]
    return [f"== {title} ==", *compared, *sentences, ""]


def _row_data(row: MechanismRow) -> dict[str, object]:
    figures = [each._asdict() for each in row.figures]
    return row._asdict() | {"design": row.design and row.design.name, "figures": figures}


def log_report(collection: Collection, name: str, path: str, system: System) -> tuple[dict[str, object], str]:
    """Return the check as JSON data and as text. Mechanisms are paired by their names alone."""
    try:
        check = finish(check_with_log(Fitter(LogFile(path)), robot_of(collection, name, system), {}))
    except UnreadableError as error:
        raise InputError("log", str(error)) from None
    lines = []
    for row in check.rows:
        title = f"{row.design.name}: {row.channel}" if row.design else row.channel
        lines += _lines(title, row.figures, [row.verdict, *row.remarks])
    lines += _lines("Power", check.power.figures, [*check.power.brownouts, *check.power.remarks])
    data: dict[str, object] = {
        "mechanisms": [_row_data(row) for row in check.rows],
        "power": [
            {"label": label, "predicted": ours, "measured": real} for label, ours, real, _ in check.power.figures
        ],
        "remarks": [*check.remarks, *check.power.brownouts, *check.power.remarks],
    }
    return data, "\n".join(map(printable, [*lines, *check.remarks])).rstrip()
