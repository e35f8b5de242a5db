"""A plot's values at steps along its x axis. They travel with the picture, so that reading it needs no worker."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from pycore._figures.figure import FigureData
from pycore._units.quantities import figures, predicted

_STEPS = 60
_MOST_PULSES = 300


class _Series(NamedTuple):
    """One line, read at several places. A value is NaN where the line has none."""

    panel: FigureData
    line: FigureData
    values: list[float]


class _Mark(NamedTuple):
    panel: FigureData
    x: float
    y: float


def readings(plot: FigureData, log: bool, place: Callable[[Any], Any]) -> list[str]:
    """Return a reading for each stop along the x axis. `place` turns x values into places across the sheet.

    A reading is the place, the x value and the text to show, joined by bars: `41.5|2|Time 2 s · Speed 9.1 ft/s`.
    """
    computed_xs = _computed_xs(plot, log)
    if plot["sweeps"]:
        # A sweep is read only where it was computed, so that a value taken from it gives what was read.
        stops = computed_xs
        show_x: Callable[[float], str] = figures
    elif _has_stacked_lines(plot) and len(computed_xs) <= _MOST_PULSES:
        # Stacked loads come in pulses, which even steps would pass over. Each is read in its middle.
        stops = [(start + end) / 2 for start, end in pairwise(computed_xs)]
        show_x = figures
    else:
        stops = _even_steps(computed_xs, log)
        show_x = predicted

    # Each mark is a stop too, but its lines may have to be read just beside it.
    marks = _marks(plot, log)
    read_at = {x: x for x in stops}
    for mark in marks:
        read_at[mark.x] = _where_to_read(mark)
    stops = sorted(read_at)

    xs_to_read = [read_at[x] for x in stops]
    all_series: list[_Series] = []
    for panel in plot["panels"]:
        all_series += _read_lines(panel, xs_to_read)

    places = place(stops).tolist()
    found = []
    for index, x in enumerate(stops):
        texts = _line_texts(all_series, index)
        if not texts:
            texts = [_mark_text(mark) for mark in marks if mark.x == x]
        if texts:
            x_text = show_x(x)
            where = _with_unit(f"{plot['x_name']} {x_text}", plot["x_unit"])
            text = " · ".join([where, *texts])
            found.append(f"{places[index]:.1f}|{x_text}|{text}")
    return found


def _computed_xs(plot: FigureData, log: bool) -> list[float]:
    """Return every x at which a line has a point, in order. A log axis cannot show zero or less."""
    xs: set[float] = set()
    for panel in plot["panels"]:
        for line in panel["lines"]:
            xs.update(line["x"])
    return sorted(x for x in xs if x > 0 or not log)


def _marks(plot: FigureData, log: bool) -> list[_Mark]:
    marks = []
    for panel in plot["panels"]:
        for mark in panel["marks"]:
            if mark["x"] > 0 or not log:
                marks.append(_Mark(panel, mark["x"], mark["y"]))
    return marks


def _has_stacked_lines(plot: FigureData) -> bool:
    return any(line["stacked"] for panel in plot["panels"] for line in panel["lines"])


def _even_steps(computed_xs: Sequence[float], log: bool) -> list[float]:
    """Return stops that are evenly spaced on the sheet, each rounded to three digits but kept within the lines."""
    if not computed_xs:
        return []
    first = computed_xs[0]
    last = computed_xs[-1]
    spaced = np.geomspace if log else np.linspace
    steps = spaced(first, last, _STEPS + 1).tolist()
    rounded = [float(f"{x:.3g}") for x in steps]
    return [min(max(x, first), last) for x in rounded]


def _where_to_read(mark: _Mark) -> float:
    """Return where to read the lines at a mark. On a step, that is the side which has the mark's value."""
    just_before = math.nextafter(mark.x, -math.inf)
    miss_at_mark = math.inf
    miss_before = math.inf
    for series in _read_lines(mark.panel, [mark.x, just_before]):
        value_at_mark, value_before = series.values
        if not math.isnan(value_at_mark):
            miss_at_mark = min(miss_at_mark, abs(value_at_mark - mark.y))
        if not math.isnan(value_before):
            miss_before = min(miss_before, abs(value_before - mark.y))
    return just_before if miss_before < miss_at_mark else float(mark.x)


def _read_lines(panel: FigureData, xs: Sequence[float]) -> list[_Series]:
    """Read each line of a panel that has one value for each x. Guides are not read."""
    found = []
    stack_below: Any = 0  # A stacked line is drawn on top of those before it, and is read without them.
    for line in panel["lines"]:
        if line["style"] == "guide" or len(line["x"]) < 2:
            continue
        line_xs = np.array(line["x"], dtype=float)
        line_ys = np.array(line["y"], dtype=float)
        if line_xs[0] > line_xs[-1]:
            line_xs = line_xs[::-1]
            line_ys = line_ys[::-1]
        runs_one_way = (np.diff(line_xs) >= 0).all()
        if not runs_one_way:
            continue
        values = np.interp(xs, line_xs, line_ys, left=np.nan, right=np.nan)
        found.append(_Series(panel, line, (values - stack_below).tolist()))
        if line["stacked"]:
            stack_below = values
    return found


def _line_texts(all_series: Sequence[_Series], index: int) -> list[str]:
    """Return what the lines read at one stop. A line that runs through several panels is named once."""
    with_value = [series for series in all_series if not math.isnan(series.values[index])]
    lines_with_label = Counter(series.line["label"] for series in with_value)
    texts: list[str] = []
    position_of: dict[str, int] = {}  # Where in `texts` each shared label stands.
    for series in with_value:
        label = series.line["label"]
        amount = _amount(series.panel, series.values[index])
        if label in position_of:
            texts[position_of[label]] += f", {amount}"
        elif label and lines_with_label[label] > 1:
            position_of[label] = len(texts)
            texts.append(f"{label}: {amount}")
        else:
            texts.append(f"{_line_name(series)} {amount}")
    return texts


def _line_name(series: _Series) -> str:
    label: str = series.line["label"]
    if series.line["stacked"]:
        return label
    axis_name: str = series.panel["name"]
    if axis_name and label:
        return f"{axis_name}, {label}"
    return axis_name or label


def _mark_text(mark: _Mark) -> str:
    return f"{mark.panel['name']} {_amount(mark.panel, mark.y)}"


def _amount(panel: FigureData, value: float) -> str:
    """Return a value with its unit. A panel's fixed decimal places are used if they show two digits or more."""
    places = panel["places"]
    if places and abs(value) >= 10 ** (1 - places):
        return _with_unit(f"{value:.{places}f}", panel["unit"])
    return _with_unit(predicted(round(value, 9)), panel["unit"])


def _with_unit(number: str, unit: str) -> str:
    return f"{number} {unit}" if unit else number
