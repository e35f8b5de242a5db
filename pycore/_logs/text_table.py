"""A log as CSV: a table with a column for each channel, or a list with a time, a name and a value in each row."""

import io
import math
import re
from array import array
from collections.abc import Generator, Iterator
from contextlib import suppress
from functools import partial
from itertools import islice
from typing import cast

import numpy as np

from pycore._errors import UnreadableError, quoted
from pycore._files.csv_rows import MOST_LINES_ABOVE, Header, NumberedRow, possible_headers, rows
from pycore._logs.channels import MOST_ELEMENTS, Log, channel_of, words_in
from pycore._logs.clock import clock_of, unit_named

_LONGEST_LINE = 4 * 1024 * 1024
_MOST_CHANNELS = 20_000
_CELLS_BETWEEN_REPORTS = 20_000
_TIME_WORDS = {"time", "timestamp", "t", "seconds", "secs", "elapsed"}
_YES_OR_NO = {"true": 1.0, "false": 0.0}
_DIGIT = re.compile(r"\d")
_DECIMAL = re.compile(r"\s*[-−+]?\d+([.,])\d+\s*")
_MAYBE_THOUSANDS = re.compile(r"\s*[-−+]?[1-9]\d{0,2}[.,]\d{3}\s*")
_SAMPLE_ROWS = 200


def _lines(text: io.TextIOWrapper) -> Iterator[str]:
    """Read from the start. A damaged file may have no line ends, and must not be held as one line."""
    text.seek(0)
    return iter(partial(text.readline, _LONGEST_LINE), "")


def _number(cell: str, thousands_mark: str = "") -> float | None:
    """Among numbers like 0.5, a cell like 1,234 is in doubt, and is not read."""
    if thousands_mark and thousands_mark in cell and _MAYBE_THOUSANDS.fullmatch(cell):
        return None
    try:
        return float(cell.replace(",", "."))
    except ValueError:
        if "−" in cell:
            return _number(cell.replace("−", "-"), thousands_mark)
        return _YES_OR_NO.get(cell.strip().lower())


def _time_column(names: list[str]) -> int | None:
    return next((place for place, name in enumerate(names) if _TIME_WORDS & set(words_in(name))), None)


def header_in(text: io.TextIOWrapper) -> Header | None:
    """Return the first row that names a time and something else. A title may come before it."""
    for header in possible_headers(list(islice(_lines(text), MOST_LINES_ABOVE))):
        names = [" ".join(name.split()) for name in header.cells]
        if _time_column(names) is not None and sum(map(bool, names)) > 1:
            return header._replace(cells=names)
    return None


def _rows_from(header: Header, text: io.TextIOWrapper) -> Iterator[NumberedRow]:
    # Not strict, because a log's channels of text may hold quotation marks anywhere.
    return rows(islice(_lines(text), header.line - 1, None), header.separator, header.line, strict=False)


def _thousands_mark(text: io.TextIOWrapper, header: Header) -> str:
    """Return the mark that the first rows do not use for decimals, or nothing if they leave that open."""
    decimal_marks: set[str] = set()
    with suppress(UnreadableError):  # The damage is named when the rows are gathered.
        for _, cells in islice(_rows_from(header, text), _SAMPLE_ROWS):
            decimals = [_DECIMAL.fullmatch(cell) for cell in cells if not _MAYBE_THOUSANDS.fullmatch(cell)]
            decimal_marks.update(each[1] for each in decimals if each)
    if len(decimal_marks) != 1:
        return ""
    return "," if "." in decimal_marks else "."


class _Gathered:
    def __init__(self, thousands_mark: str) -> None:
        self.thousands_mark = thousands_mark
        self.by_name: dict[str, tuple[array[float], array[float]]] = {}
        self._unread: dict[str, tuple[int, str]] = {}  # For each name, the first cell with digits but no number.
        self._first_untimed = ""  # What is said of the first line that has no time.
        self._lines_untimed = 0
        self._first_swallower = 0  # The first line whose quotation mark took later rows into its cell.
        self._lines_swallowed = 0

    def add(self, name: str, time: float, cell: str, line: int) -> None:
        """An array, as in `[1; 2]`, gives a channel for each of its elements."""
        value = _number(cell, self.thousands_mark)
        if value is not None:
            self._add_number(name, time, value)
        elif ";" in cell or cell.startswith("["):
            elements = re.split("[;,]", cell.strip("[]"))
            if len(elements) > MOST_ELEMENTS:
                return
            for place, value in enumerate(map(_number, elements)):
                if value is not None:
                    self._add_number(f"{name}/{place}", time, value)
        elif name not in self._unread and len(self._unread) < _MOST_CHANNELS and _DIGIT.search(cell):
            self._unread[name] = line, cell

    def note_untimed(self, cell: str, line: int) -> None:
        self._lines_untimed += 1
        if not self._first_untimed:
            fault = f"{quoted(cell)} is not a time, like 12.34" if cell.strip() else "the time is missing"
            self._first_untimed = f"Line {line}: {fault}."

    def note_swallowed(self, line: int, lines: int) -> None:
        self._first_swallower = self._first_swallower or line
        self._lines_swallowed += lines

    def faults(self) -> list[str]:
        """Name the first fault of each kind, so that a small one does not hide a large one."""
        faults = []
        if self._first_swallower:
            faults.append(
                f"Line {self._first_swallower}: a quotation mark is not closed on its line, so "
                f"{self._lines_swallowed:,} lines are left out. Remove that quotation mark, and open the log again."
            )
        if self._first_untimed:
            lost = "That line is" if self._lines_untimed == 1 else f"{self._lines_untimed:,} such lines are"
            faults.append(f"{self._first_untimed} {lost} left out.")
        for name, (line, cell) in self._unread.items():
            if name in self.by_name:  # A channel of nothing but text is no fault.
                faults.append(
                    f"Line {line}: {quoted(cell)} is not a plain number, like 12.34, so such cells are left out."
                )
                break
        return faults

    def _add_number(self, name: str, time: float, value: float) -> None:
        if name not in self.by_name:
            if math.isnan(value) or len(self.by_name) >= _MOST_CHANNELS:
                return
            self.by_name[name] = array("d"), array("d")
        times, values = self.by_name[name]
        times.append(time)
        values.append(value)

    def usual_step(self) -> float:
        """Return the usual gap between the times of the busiest channel. Others may be written only as they change."""
        times = np.frombuffer(max((times for times, _ in self.by_name.values()), key=len))
        gaps = np.diff(np.unique(times[np.isfinite(times)]))
        return float(np.median(gaps)) if len(gaps) else 0.0


def _distinct(names: list[str]) -> list[str]:
    seen: set[str] = set()
    distinct = []
    for number, name in enumerate(names, 1):
        distinct.append(f"{name} ({number})" if name in seen else name)
        seen.add(name)
    return distinct


def _lines_swallowed(row_text: str, separator: str, time_column: int) -> int:
    """Count the lines of a row that has other rows inside it. A quoted message of several lines has none."""
    lines = row_text.splitlines()
    for line in lines[1:]:
        cells = line.split(separator)
        if len(cells) > max(time_column, 1) and _number(cells[time_column].strip('"')) is not None:
            return len(lines)
    return 0


def _gather(text: io.TextIOWrapper, header: Header, time_column: int, gathered: _Gathered) -> Iterator[None]:
    """Yield now and then, so that progress can be shown."""
    names, separator = header.cells, header.separator
    lower_names = [name.lower() for name in names]
    name_column = next((lower_names.index(each) for each in ("key", "name") if each in lower_names), None)
    value_column = lower_names.index("value") if "value" in lower_names else None
    columns = [(place, name) for place, name in enumerate(_distinct(names)) if place != time_column]

    cells_done = 0
    for line, cells in _rows_from(header, text):
        cells_done += len(names)
        if cells_done > _CELLS_BETWEEN_REPORTS:
            cells_done = 0
            yield
        row_text = separator.join(cells)
        has_line_ends = "\n" in row_text or "\r" in row_text
        if has_line_ends and (swallowed := _lines_swallowed(row_text, separator, time_column)):
            gathered.note_swallowed(line, swallowed)
            continue
        if len(cells) < len(names):
            cells += [""] * (len(names) - len(cells))
        time = _number(cells[time_column], gathered.thousands_mark)
        if time is None:
            if cells[time_column].split() != names[time_column].split():  # The header may be repeated.
                gathered.note_untimed(cells[time_column], line)
        elif name_column is not None and value_column is not None:
            gathered.add(cells[name_column].strip(), time, cells[value_column], line)
        else:
            for place, name in columns:
                if cells[place] not in ("", "null"):
                    gathered.add(name, time, cells[place], line)


def read(text: io.TextIOWrapper, header: Header, size: int) -> Generator[float, None, Log]:
    time_column = _time_column(header.cells) or 0
    time_name = header.cells[time_column]
    gathered = _Gathered(_thousands_mark(text, header))
    try:
        for _ in _gather(text, header, time_column, gathered):
            yield cast(io.BytesIO, text.buffer).tell() / size
        faults = gathered.faults()
    except UnreadableError as error:
        faults = [f"{error} Only the lines before it were read.", *gathered.faults()]
    damage = " ".join(faults)
    if not gathered.by_name:
        raise UnreadableError(f"This CSV has no rows with a time and a number. {damage}".strip())

    stated_unit = unit_named(words_in(time_name.replace("µ", "u").replace("μ", "u")))
    clock = clock_of(gathered.usual_step(), stated_unit)
    log = Log(damage=damage, clock=clock)
    for name, (times, values) in gathered.by_name.items():
        seconds = np.frombuffer(times)
        seconds *= clock.unit.seconds  # In place, as a long log has little memory to spare.
        log.add(channel_of(name, seconds, np.frombuffer(values)))
    return log
