"""Lays a plot out on a sheet: scales, grid, lines, marks and legend."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from matplotlib.ticker import MaxNLocator

from pycore._figures.figure import FigureData
from pycore._figures.readings import readings
from pycore._figures.sheet import LINE_HEIGHT, WIDTH, Sheet, polygon, text_width
from pycore._units.quantities import figures

_TITLE = 24
_TALLEST = 384  # All panels together, so that the legend is on a laptop's first screen.


@dataclass(frozen=True)
class _Scale:
    low: float
    high: float
    log: bool

    def place(self, values: Any, start: float, end: float) -> Any:
        values = np.asarray(values, dtype=float)
        if self.log:
            fraction = np.log(np.where(values > 0, values, np.nan) / self.low) / math.log(self.high / self.low)
        else:
            fraction = (values - self.low) / (self.high - self.low)
        return start + fraction * (end - start)

    def ticks(self, most: int) -> list[float]:
        found: Any = MaxNLocator(most, steps=[1, 2, 5, 10]).tick_values(self.low, self.high)
        if self.log and self.high > 5 * self.low:
            powers = range(math.floor(math.log10(self.low)), math.ceil(math.log10(self.high)) + 1)
            for leads in ((1, 2, 5), (1, 3), (1,)):
                found = [tick for n in powers for lead in leads if self.low <= (tick := lead * 10.0**n) <= self.high]
                if len(found) <= most + 1:
                    break
            found = found[:: math.ceil(len(found) / (most + 1)) or 1]
        slack = 1e-9 * (0 if self.log else self.high - self.low)
        return [float(tick) for tick in found if self.low - slack <= tick <= self.high + slack]


def _fit(values: list[float | None], log: bool, from_zero: bool, margin: float) -> _Scale:
    known = [value for value in values if value is not None and (value > 0 or not log)] or [1.0]
    low, high = min(known), max(known)
    if log:
        return _Scale(low / (1.01 + 3 * margin), high * (1.01 + 3 * margin), log)
    if from_zero:
        low, high = min(low, 0), max(high, 0)
    if high - low <= 1e-4 * max(abs(low), abs(high)):
        low, high = low - 0.05 * abs(low), high + (0.05 * abs(high) or 1)
    pad = margin * (high - low)
    return _Scale(low - (pad if low else 0), high + pad, log)


def _coordinates(panel: FigureData, axis: str) -> list[float | None]:
    return [value for line in panel["lines"] for value in line[axis]] + [mark[axis] for mark in panel["marks"]]


def _tick_text(value: float) -> str:
    short = f"{value / 1000:.6g}k" if 1e4 <= abs(value) < 1e6 else f"{value:.4g}" if abs(value) >= 1e6 else ""
    return (short or figures(value, 6)).replace("-", "−")


def lay_out_plot(plot: FigureData) -> Sheet:
    sheet, panels = Sheet(plot.get("width", WIDTH)), plot["panels"]
    right = sheet.width - 12
    height = min({1: 190, 2: 120}.get(len(panels), 88) * sheet.growth, _TALLEST / len(panels) - _TITLE)
    xs = [value for panel in panels for value in _coordinates(panel, "x")]
    x_scale = _fit(xs, plot["x_log"], True, 0.02)
    y_scales = [_fit(_coordinates(panel, "y"), panel["log"], panel["from_zero"], 0.08) for panel in panels]
    most_ticks = 4 if len(panels) > 1 else 7
    labels = [_tick_text(tick) for scale in y_scales for tick in scale.ticks(most_ticks)]
    left = 10 + max([26, *map(text_width, labels)])
    if plot["to_scale"]:
        x_scale, y_scales[0], height = _to_scale(x_scale, y_scales[0], right - left)
    x_ticks = x_scale.ticks(round(sheet.growth * (6 if x_scale.low < 0 or 1e-2 < x_scale.high < 1e4 else 4)))
    columns = x_scale.place(x_ticks, left, right)
    for panel, y_scale in zip(panels, y_scales, strict=True):
        top = sheet.height + _TITLE
        sheet.height = bottom = top + height
        sheet.text(2, top - 11, panel["label"], "left")
        for span in plot["shaded"]:
            start, end = x_scale.place(span, left, right)
            sheet.band(start, top, end, bottom)
        y_ticks = y_scale.ticks(most_ticks)
        rows = y_scale.place(y_ticks, bottom, top)
        sheet.segments([(left, y, right, y) for y in rows] + [(x, top, x, bottom) for x in columns], "faint")
        sheet.segments([(left, top, left, bottom), (left, bottom, right, bottom)], "guide")
        for tick, y in zip(y_ticks, rows, strict=True):
            sheet.text(left - 5, y, _tick_text(tick), "right")
        floor = np.array([(x, bottom) for x in x_scale.place([max(filter(None, xs), default=0), 0], left, right)])
        for item in panel["lines"] + panel["marks"]:
            x, y = x_scale.place(item["x"], left, right), y_scale.place(item["y"], bottom, top)
            if item.get("stacked") and item["style"] != "guide":
                edge = np.column_stack([x, y])
                sheet.area(polygon(np.vstack([edge, floor])), item["style"], 0.45, outlined=False)
                floor = edge[::-1]
            elif x.ndim:
                sheet.line(np.column_stack([x, y]), item["style"])
            else:
                sheet.symbol(x, y, item["style"])
    for tick, x in zip(x_ticks, columns, strict=True):
        sheet.text(x, sheet.height + 12, _tick_text(tick))
    sheet.text((left + right) / 2, sheet.height + 29, plot["x_label"])
    sheet.height += 40
    _legend(sheet, plot)
    sheet.readings = readings(plot, x_scale.log, lambda values: x_scale.place(values, left, right))
    return sheet


def _to_scale(x: _Scale, y: _Scale, width: float) -> tuple[_Scale, _Scale, float]:
    """Widen one range so that a unit is as long on both axes. Also return the panel's height."""
    height = min(max(width * (y.high - y.low) / (x.high - x.low), 110), 280)
    per_point = max((x.high - x.low) / width, (y.high - y.low) / height)
    return replace(x, high=x.low + per_point * width), replace(y, high=y.low + per_point * height), height


def _legend(sheet: Sheet, plot: FigureData) -> None:
    keys = {
        item["label"]: ("area" if item.get("stacked") else kind, item["style"])
        for kind in ("lines", "marks")
        for panel in plot["panels"]
        for item in panel[kind]
        if item["label"]
    }
    if plot["shaded"]:
        keys[plot["shaded_label"]] = ("band", "")
    x = sheet.width
    for label, (kind, style) in keys.items():
        sample = 26 if kind == "lines" else 14
        if x + sample + text_width(label) > sheet.width:
            x, sheet.height = 4, sheet.height + LINE_HEIGHT
        y = sheet.height - 8
        if kind == "area":
            sheet.area(polygon([(x, y - 5), (x + 11, y - 5), (x + 11, y + 5), (x, y + 5)]), style, 0.45)
        elif kind == "lines":
            sheet.line([(x, y), (x + 22, y)], style)
        elif kind == "marks":
            sheet.symbol(x + 5, y, style)
        else:
            sheet.band(x, y - 5, x + 11, y + 5)
        sheet.text(x + sample, y, label, "left")
        x += sample + 1.1 * text_width(label) + 16
