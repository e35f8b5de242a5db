"""A labelled drawing as data. Positions are in metres; offsets of text are in points."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Literal, NamedTuple

from pycore._figures.figure import FigureData
from pycore._units.quantities import LENGTH, System

Point = tuple[float, float]
Style = Literal["first", "second", "third", "fourth", "guide", "ink", "hole", "pinned"]


class Frame(NamedTuple):
    """Where a rigid group of shapes is, and how far it is turned."""

    x: float
    y: float
    angle: float = 0


class Drawing:
    def __init__(
        self, name: str, title: str, description: str, system: System, to_scale: bool = True, tallest: int = 280
    ) -> None:
        self._data: FigureData = {"name": name, "title": title, "description": description, "tallest": tallest}
        self._data["scale_unit"] = [LENGTH.scale(system), LENGTH.label(system)] if to_scale else None
        self._shapes: list[FigureData] = []

    def line(self, points: Sequence[Point], style: Style = "ink") -> None:
        self._shapes.append({"kind": "outline", "points": list(points), "style": style, "filled": False})

    def shape(self, points: Sequence[Point], style: Style = "first") -> None:
        self._shapes.append({"kind": "outline", "points": list(points), "style": style, "filled": True})

    def box(self, corner: Point, opposite: Point, style: Style = "first") -> None:
        self.shape([corner, (opposite[0], corner[1]), opposite, (corner[0], opposite[1])], style)

    def circle(self, center: Point, radius: float, style: Style = "first", filled: bool = True) -> None:
        x, y = center
        extent = [(x - radius, y - radius), (x + radius, y + radius)]
        self._shapes.append({"kind": "circle", "points": extent, "style": style, "filled": filled})

    def cover(self, at: Point) -> None:
        """Keep a point in view, though nothing is drawn there."""
        self._shapes.append({"kind": "space", "points": [at]})

    @contextmanager
    def moving(self, group: str, frames: Mapping[str, Frame]) -> Iterator[None]:
        """What is drawn inside this can be moved as one by the page, from where `frames` says that it is."""
        first = len(self._shapes)
        yield
        for shape in self._shapes[first:]:
            shape["group"] = group
        self._data.setdefault("frames", {})[group] = frames[group]

    def pin(self, at: Point) -> None:
        self._shapes.append({"kind": "pin", "points": [at]})

    def label(self, at: Point, text: str, offset: Point = (0, 0)) -> None:
        self._shapes.append({"kind": "label", "points": [at], "text": text, "offset": offset})

    def arrow(self, tip: Point, direction: float, text: str) -> None:
        """Point at `tip`, heading in `direction` (radians), with the text at the tail."""
        self._shapes.append({"kind": "arrow", "points": [tip], "text": text, "direction": direction})

    def dimension(self, start: Point, end: Point, text: str, offset: float = -14) -> None:
        """Measure between two points, on a line `offset` points to the left of start → end."""
        self._shapes.append({"kind": "dimension", "points": [start, end], "text": text, "offset": offset})

    def to_data(self) -> FigureData:
        return self._data | {"shapes": self._shapes}


def polar(radius: float, angle: float, center: Point = (0, 0)) -> Point:
    return center[0] + radius * math.cos(angle), center[1] + radius * math.sin(angle)


def arc(center: Point, radius: float, start: float, end: float) -> list[Point]:
    steps = max(2, math.ceil(abs(end - start) / 0.08))
    return [polar(radius, start + (end - start) * step / steps, center) for step in range(steps + 1)]
