"""A sheet of matplotlib artists, placed in points from its top left corner.

Figures are laid out with no Axes, at a phone's width or a given one: building and measuring an Axes' ticks, labels
and legend takes most of matplotlib's time, and a plot has to follow each edit.
"""

from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
from matplotlib.artist import Artist
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.text import Text

WIDTH = 360
FONT_SIZE = 12
LINE_HEIGHT = 17

# The light theme. The page swaps each color for the CSS variable of the same name.
COLORS = {
    "ink": "#1f2933",
    "faint": "#d9dee5",
    "guide": "#66707c",
    "paper": "#fffffe",
    "first": "#0b62b8",
    "second": "#c2500a",
    "third": "#0b7d5b",
    "fourth": "#9440a8",
    "pinned": "#8a8f98",
}
_DASHES: dict[str, Any] = {
    "second": (0, (4, 1.6)),
    "third": (0, (5, 1.5, 1, 1.5)),
    "fourth": (0, (1, 1.3)),
    "guide": (0, (3, 3)),
    "pinned": (0, (6, 2)),
}
_SYMBOLS = {  # Shape, color and size.
    "design": ("o", "ink", 9),
    "best": ("^", "third", 10),
    "other": ("D", "fourth", 7.5),
    "limit": ("X", "second", 10),
    "pinned": ("s", "pinned", 8),
    "pin": ("o", "ink", 6),
}


def text_width(text: str) -> float:
    """An estimate: the page sets text in the phone's own font."""
    return 0.56 * FONT_SIZE * len(text)


class Sheet:
    def __init__(self, width: float = WIDTH) -> None:
        self.width = width
        self.growth = (width / WIDTH) ** 0.55  # Heights grow less than widths.
        self.readings: list[str] = []
        self.moving: dict[str, Any] = {}  # For a drawing whose groups can move: its scale, and where they are.
        self.artists: list[Artist] = []
        self.height = 0.0

    def line(self, points: Any, style: str, width: float = 0, dashed: bool = True) -> None:
        """Draw through rows of x, y. A row of NaN lifts the pen."""
        x, y = np.asarray(points, dtype=float).T
        width = width or (1.2 if style in ("guide", "pinned", "ink") else 2)
        dashes: Any = _DASHES.get(style, "-") if dashed else "-"
        self.artists.append(Line2D(x, y, color=COLORS[style], linewidth=width, linestyle=dashes, snap=False))

    def segments(self, ends: Sequence[tuple[float, float, float, float]], style: str, width: float = 0.8) -> None:
        rows = [row for x0, y0, x1, y1 in ends for row in ((x0, y0), (x1, y1), (np.nan, np.nan))]
        if rows:
            self.line(rows, style, width, dashed=False)

    def area(self, path: Path, style: str, opacity: float = 0.16, outlined: bool = True) -> None:
        fill: str | tuple[str, float]
        if style == "hole":
            fill = COLORS["paper"]
            edge = COLORS["ink"]
        else:
            fill = (COLORS[style], opacity)
            edge = COLORS[style]
        dashes = _DASHES[style] if style in ("guide", "pinned") else "-"
        width = 1.2 if outlined else 0
        self.artists.append(PathPatch(path, fc=fill, ec=edge, lw=width, ls=dashes, joinstyle="round", snap=False))

    def band(self, left: float, top: float, right: float, bottom: float) -> None:
        self.area(polygon([(left, top), (right, top), (right, bottom), (left, bottom)]), "second", 0.2, outlined=False)

    def symbol(self, x: float, y: float, style: str) -> None:
        marker, color, size = _SYMBOLS[style]
        self.artists.append(Line2D([x], [y], marker=marker, ms=size, mfc=COLORS[color], mec=COLORS["paper"], ls=""))

    def text(self, x: float, y: float, text: str, align: Literal["left", "center", "right"] = "center") -> None:
        """Write one line, centered on y and kept inside the sheet."""
        if align == "center":
            half = min(text_width(text), self.width) / 2
            x = min(max(x, half), self.width - half)
        baseline = y + 0.35 * FONT_SIZE
        self.artists.append(Text(x, baseline, text, color=COLORS["ink"], size=FONT_SIZE, ha=align, parse_math=False))


def polygon(points: Any) -> Path:
    corners = np.asarray(points, dtype=float)
    return Path(np.vstack([corners, corners[:1]]), closed=True)
