"""A calculator's small picture, for the home page."""

import json
import re
from typing import Any

from engine.figures_reply import ListedFigure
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


def _chosen_data(figures: list[ListedFigure]) -> Any:
    """Return the first drawing, or else the top of the first plot."""
    for figure in figures:
        if figure["drawn"]:
            return json.loads(figure["data"])
    return _first_panel(json.loads(figures[0]["data"]))


def thumbnail(figures: list[ListedFigure]) -> bytes:
    """Return one of a calculator's figures, without words and with bolder lines."""
    picture = svg(_chosen_data(figures))
    picture, size = _cropped(re.sub(r'<text.*?</text>| data-readings="[^"]*"', "", picture, flags=re.DOTALL))
    return re.sub(r"(?<=stroke-width: )[\d.]+", lambda width: f"{float(width[0]) * size / 100:.2g}", picture).encode()
