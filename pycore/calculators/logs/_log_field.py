"""The field that holds a log, and the numbers that a design keeps in its place."""

import math
from collections.abc import Generator, Mapping
from os import PathLike
from typing import TYPE_CHECKING, Any

from pycore._declare import Answer, Choice, Field, Inputs, Option, Record, Upload
from pycore._declare.fields import is_plain
from pycore._errors import UnreadableError
from pycore._logs.clock import TIME_UNITS, Certainty
from pycore._logs.log_file import LogFile
from pycore._units.quantities import System, figures

if TYPE_CHECKING:
    from pycore._logs.channels import Log

_LARGEST_KEPT = 1e9
_AS_LOGGED = "auto"
_TIME_UNITS = {unit.id: unit for unit in TIME_UNITS}


class LogField(Upload[LogFile | None]):
    optional = True

    def read(self, given: object) -> Any:
        """A path may be longer than other values."""
        if isinstance(given, LogFile):
            return given
        if given is None or (isinstance(given, str) and given.strip().lower() in ("", "none")):
            return None
        if not (isinstance(given, str | PathLike) and "\0" not in str(given)):
            raise UnreadableError(f"{self.label} takes {self.takes()}.")
        return LogFile(given)

    def takes(self) -> str:
        return "the path of a log"

    def write(self, value: Any, system: System) -> str:
        return "none" if value is None else "".join(filter(is_plain, str(value.path)))


class Logged(Inputs):
    """A calculator declares `log` again, with help that names its formats."""

    log = LogField("Log", "none", "")
    fitted = Record(
        "Results of an earlier log", "none", "A link or a saved design keeps these instead of the log."
    ).or_none()
    time_unit = Choice(
        "Unit of time",
        _AS_LOGGED,
        "Only a CSV needs this.",
        [Option(_AS_LOGGED, "Find it from the log"), *(Option(unit.id, unit.name.capitalize()) for unit in TIME_UNITS)],
        when=log.has_some(),
    )


def _rightly_timed(v: Logged, out: Answer, log: "Log") -> "Log":
    """Every speed, gain and charge scales with the unit of time, so a unit that is in doubt is asked for."""
    if v.time_unit != _AS_LOGGED:
        return log.timed_in(_TIME_UNITS[v.time_unit])
    if log.clock is None or log.clock.certainty is Certainty.PLAIN:
        return log
    rise = f"The times in this log go up by {figures(log.clock.step)} from row to row"
    if log.clock.certainty is Certainty.DOUBTFUL:
        raise v.refusal(Logged.time_unit, f"{rise}, so their unit is in doubt. Choose the unit of time.")
    out.assume(f"{rise}, so they are assumed to be in {log.clock.unit.name}.", Logged.time_unit)
    return log


def opened(v: Logged, out: Answer, file: LogFile) -> Generator[float, None, "Log"]:
    try:
        log = yield from file.read()
    except UnreadableError as error:
        raise v.refusal(Logged.log, str(error)) from None
    if log.damage:
        out.warn(log.damage)
    elif log.is_cut_off:
        out.note("This log is cut off, as is usual when a robot is switched off. Everything before the cut was read.")
    if log.has_clock_steps:
        out.note("The clock in this log jumps back, so its parts were put in the order in which they were written.")
    return _rightly_timed(v, out, log)


def keep(v: Logged, out: Answer, texts: Mapping[str, str]) -> None:
    """Have the design hold these in place of the log."""
    out.settled[Logged.fitted.name] = Logged.fitted.write(texts, v.system)


def kept_numbers(v: Logged, name: str, count: int = 1) -> list[float] | None:
    """Return the numbers that the design holds under a name, if it holds any."""
    if not (v.fitted and name in v.fitted):
        return None
    try:
        numbers = [float(word) for word in v.fitted[name].split()]
    except ValueError:
        numbers = []
    if len(numbers) != count or not all(math.isfinite(each) and abs(each) < _LARGEST_KEPT for each in numbers):
        raise damaged(v, Logged.fitted)
    return numbers


def damaged(v: Inputs, field: Field[Any]) -> Exception:
    return v.refusal(field, "These numbers are damaged. Choose the log again.")


def say_it_is_kept(out: Answer) -> None:
    out.note(
        "These numbers are from a log that is not open now. Choose the log again to see its plot and its warnings."
    )
