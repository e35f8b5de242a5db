"""A calculator's small picture, for the home page."""

import json
import re
from typing import Any

from pycore._figures.render import svg

_MARGIN = 6


def _first_panel(plot: dict[str, Any]) -> dict[str, Any]:
    panel = plot["panels"][0]
    unlabeled = {kind: [item | {"label": ""} for item in panel[kind]] for kind in ("lines", "marks")}
    return plot | {"panels": [panel | unlabeled], "shaded": []}


def _cropped(picture: str) -> tuple[str, float]:
    """Also return the width that is left."""
    paths = " ".join(re.findall(r' d="([^"]*)"', re.sub(r"<defs>.*?</defs>", "", picture)))
    numbers = [float(number) for number in re.findall(r"-?[\d.]+", paths)]
    left, top = min(numbers[::2]) - _MARGIN, min(numbers[1::2]) - _MARGIN
    width, height = max(numbers[::2]) + _MARGIN - left, max(numbers[1::2]) + _MARGIN - top
    box = f'viewBox="{left:.0f} {top:.0f} {width:.0f} {height:.0f}"'
    return re.sub(r'viewBox="[^"]*"', box, picture, count=1), max(width, height * 4 / 3)


def thumbnail(figures: list[dict[str, Any]]) -> bytes:
    """Return the first drawing, or else the top of the first plot, without words and with bolder lines."""
    data = json.loads(next((figure for figure in figures if figure["drawn"]), figures[0])["data"])
    picture = svg(data if "shapes" in data else _first_panel(data))
    picture, size = _cropped(re.sub(r'<text.*?</text>| data-readings="[^"]*"', "", picture, flags=re.DOTALL))
    return re.sub(r"(?<=stroke-width: )[\d.]+", lambda width: f"{float(width[0]) * size / 100:.2g}", picture).encode()
