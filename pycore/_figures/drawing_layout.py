"""Lays a drawing out on a sheet, as large as fits, with a scale bar."""

import math
from typing import Any

import numpy as np
from matplotlib.path import Path

from pycore._figures.figure import FigureData
from pycore._figures.sheet import WIDTH, Sheet, polygon, text_width
from pycore._units.quantities import figures

_SIDE = 30
_ARROW = 30
_LABEL_HEIGHT = 14
_RISES = sorted(range(60, -61, -3), key=abs)  # In points, the least first.


def lay_out_drawing(drawing: FigureData) -> Sheet:
    sheet = Sheet(drawing.get("width", WIDTH))
    shapes = drawing["shapes"]
    points = [np.asarray(shape["points"], dtype=float) for shape in shapes]
    everything = np.vstack(points)
    low, high = everything.min(axis=0), everything.max(axis=0)
    size = np.maximum(high - low, 1e-12)
    zoom = min((sheet.width - 2 * _SIDE) / size[0], sheet.growth * drawing["tallest"] / size[1])
    corner = np.array([(sheet.width - zoom * size[0]) / 2, 0])
    placed = [corner + (each - (low[0], high[1])) * (zoom, -zoom) for each in points]
    if "frames" in drawing:  # Its parts can be anywhere, so no offset that was chosen beforehand is always clear.
        shapes = _with_labels_apart(shapes, placed)
    # Text reaches past the geometry by a fixed number of points, so the margins follow from where it lands.
    reach = [_text_place(shape, at)[1] for shape, at in zip(shapes, placed, strict=True) if "text" in shape]
    top = 10 - min([0, *reach])
    sheet.height = top + max([zoom * size[1], *reach]) + 12
    order = sorted(zip(shapes, placed, strict=True), key=lambda pair: "text" in pair[0])
    for shape, at in order:
        first = len(sheet.artists)
        _draw(sheet, shape, at + np.array([0, top]))
        for artist in sheet.artists[first:] if "group" in shape and shape.get("style") != "pinned" else ():
            artist.set_gid(f"moves-{shape['group']}")
    if "frames" in drawing:
        origin = [corner[0] - zoom * low[0], top + zoom * high[1]]
        sheet.moving = {"zoom": zoom, "origin": origin, "frames": drawing["frames"]}
    if drawing["scale_unit"]:
        _scale_bar(sheet, zoom, *drawing["scale_unit"])
    return sheet


def _with_labels_apart(shapes: list[FigureData], placed: list[Any]) -> list[FigureData]:
    """Move each label up or down, as little as clears the labels before it."""
    taken: list[tuple[float, float, float]] = []  # The middle of each, and half its width.

    def is_clear(x: float, y: float, half_width: float) -> bool:
        return all(abs(x - at_x) >= half_width + half or abs(y - at_y) >= _LABEL_HEIGHT for at_x, at_y, half in taken)

    moved = list(shapes)
    for number, (shape, at) in enumerate(zip(shapes, placed, strict=True)):
        if shape["kind"] != "label":
            continue
        (x, y), half_width = _text_place(shape, at), text_width(shape["text"]) / 2
        rise = next((rise for rise in _RISES if is_clear(x, y - rise, half_width)), 0)
        taken.append((x, y - rise, half_width))
        moved[number] = shape | {"offset": (shape["offset"][0], shape["offset"][1] + rise)}
    return moved


def _unit(vector: Any) -> Any:
    return vector / (np.hypot(*vector) or 1)


def _outward(shape: FigureData, at: Any) -> Any:
    """Return the unit vector from an arrow's tip to its tail, or from a measured line to its dimension line."""
    if shape["kind"] == "arrow":
        return np.array([-math.cos(shape["direction"]), math.sin(shape["direction"])])
    along = _unit(at[1] - at[0])
    return math.copysign(1, shape["offset"]) * np.array([along[1], -along[0]])


def _text_place(shape: FigureData, at: Any) -> Any:
    if shape["kind"] == "label":
        return at[0] + np.array([shape["offset"][0], -shape["offset"][1]])
    outward = _outward(shape, at)
    clear = abs(outward[0]) * (text_width(shape["text"]) / 2 + 3) + abs(outward[1]) * 10
    return at.mean(axis=0) + outward * (abs(shape.get("offset", _ARROW)) + clear)


def _draw(sheet: Sheet, shape: FigureData, at: Any) -> None:
    kind = shape["kind"]
    if kind == "outline" and not shape["filled"]:
        sheet.line(at, shape["style"])
    elif kind in ("outline", "circle"):
        path = polygon(at) if kind == "outline" else Path.circle(at.mean(axis=0), (at[1, 0] - at[0, 0]) / 2)
        sheet.area(path, shape["style"], 0.16 if shape["filled"] and shape["style"] != "pinned" else 0)
    elif kind == "pin":
        sheet.symbol(at[0, 0], at[0, 1], "pin")
    elif kind == "arrow":
        outward = _outward(shape, at)
        across = np.array([outward[1], -outward[0]])
        sheet.line([at[0] + 6 * outward, at[0] + _ARROW * outward], "second", dashed=False)
        sheet.area(
            polygon([at[0], at[0] + 9 * outward + 3.5 * across, at[0] + 9 * outward - 3.5 * across]), "second", 1
        )
    elif kind == "dimension":
        outward = _outward(shape, at)
        start, end = at + abs(shape["offset"]) * outward
        ends = [(*start, *end), *((*point, *(out + 4 * outward)) for point, out in ((at[0], start), (at[1], end)))]
        sheet.segments(ends, "guide")
    if "text" in shape:
        x, y = _text_place(shape, at)
        sheet.text(x, y, shape["text"])


def _scale_bar(sheet: Sheet, zoom: float, unit_length: float, unit_name: str) -> None:
    longest = 80 / (zoom * unit_length)
    decade = 10.0 ** math.floor(math.log10(longest))
    length = max(lead * decade for lead in (1, 2, 5) if lead * decade <= longest * (1 + 1e-9))
    end = 4 + length * unit_length * zoom
    y = sheet.height + 7
    sheet.segments([(4, y, end, y), (4, y - 4, 4, y + 4), (end, y - 4, end, y + 4)], "ink", 1)
    sheet.text(end + 6, y, f"{figures(length)} {unit_name}", "left")
    sheet.height += 16
