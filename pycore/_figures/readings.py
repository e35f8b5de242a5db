"""A plot's values at steps along its x axis. They travel with the picture, so that reading it needs no worker."""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from pycore._figures.figure import FigureData
from pycore._units.quantities import figures, predicted

_STEPS = 60
_MOST_PULSES = 300


class _Series(NamedTuple):
    panel: FigureData
    line: FigureData
    values: list[float]


def _named(axis: str) -> tuple[str, str]:
    """Split `Speed (ft/s)` into a name and a unit. Words in the parentheses are no unit."""
    title, _, unit = axis.removesuffix(")").partition(" (")
    return title, f" {unit}" if unit and " " not in unit else ""


def _series(panel: FigureData, xs: Sequence[float]) -> Iterator[_Series]:
    below: Any = 0
    for line in panel["lines"]:
        x, y = np.array(line["x"], dtype=float), np.array(line["y"], dtype=float)
        if len(x) > 1 and x[0] > x[-1]:
            x, y = x[::-1], y[::-1]
        if line["style"] != "guide" and len(x) > 1 and (np.diff(x) >= 0).all():
            values = np.interp(xs, x, y, left=np.nan, right=np.nan)
            yield _Series(panel, line, (values - below).tolist())
            below = values if line["stacked"] else below


def _mark_side(panel: FigureData, mark: FigureData) -> float:
    """Return where to read a mark. On a step, that is the side which has the mark's value."""
    sides = [mark["x"], math.nextafter(mark["x"], -math.inf)]
    misses = [
        (abs(value - mark["y"]), number)
        for each in _series(panel, sides)
        for number, value in enumerate(each.values)
        if not math.isnan(value)
    ]
    return float(sides[min(misses)[1] if misses else 0])


def _amount(panel: FigureData, value: float) -> str:
    places = panel["places"]
    number = f"{value:.{places}f}" if places and abs(value) >= 10 ** (1 - places) else predicted(round(value, 9))
    return number + _named(panel["label"])[1]


def _texts(values: Sequence[tuple[_Series, float]]) -> list[str]:
    """A line that runs through several panels is named once."""
    labels = Counter(each.line["label"] for each, _ in values)
    texts: dict[object, str] = {}
    for each, value in values:
        title, label, amount = _named(each.panel["label"])[0], each.line["label"], _amount(each.panel, value)
        if label and labels[label] > 1:
            texts[label] = f"{texts[label]}, {amount}" if label in texts else f"{label}: {amount}"
        else:
            name = label if each.line["stacked"] else ", ".join(filter(None, [title, label]))
            texts[len(texts)] = f"{name} {amount}"
    return list(texts.values())


def readings(plot: FigureData, log: bool, place: Callable[[Any], Any]) -> list[str]:
    """Each is a place across the sheet, the x value there, and the text to show, joined by bars."""
    panels = plot["panels"]
    known = sorted({x for panel in panels for line in panel["lines"] for x in line["x"] if x > 0 or not log})
    marks = [(panel, mark) for panel in panels for mark in panel["marks"] if mark["x"] > 0 or not log]
    steps = (np.geomspace if log else np.linspace)(known[0], known[-1], _STEPS + 1).tolist() if known else []
    xs = [min(max(float(f"{x:.3g}"), known[0]), known[-1]) for x in steps]
    # Stacked loads come in pulses, which even steps would pass over.
    pulsed = any(line["stacked"] for panel in panels for line in panel["lines"]) and len(known) <= _MOST_PULSES
    if pulsed:
        xs = [(start + end) / 2 for start, end in pairwise(known)]
    # A sweep is read only where it was computed, so that a value taken from it gives what was read.
    read_at = {x: x for x in (known if plot["sweeps"] else xs)}
    read_at |= {mark["x"]: _mark_side(panel, mark) for panel, mark in marks}
    xs = sorted(read_at)
    series = [each for panel in panels for each in _series(panel, [read_at[x] for x in xs])]
    found, (x_name, x_unit) = [], _named(plot["x_label"])
    for number, (x, across) in enumerate(zip(xs, place(xs).tolist(), strict=True)):
        texts = _texts([(each, each.values[number]) for each in series if not math.isnan(each.values[number])])
        texts = texts or [f"{_named(p['label'])[0]} {_amount(p, mark['y'])}" for p, mark in marks if mark["x"] == x]
        shown = figures(x) if plot["sweeps"] or pulsed else predicted(x)
        if texts:
            found.append(f"{across:.1f}|{shown}|{' · '.join([f'{x_name} {shown}{x_unit}', *texts])}")
    return found
