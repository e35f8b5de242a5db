"""Turns figure data into SVG for the page, or into a file."""

import io
import json
import re
from collections.abc import Sequence
from html import escape
from pathlib import Path

import matplotlib
from matplotlib.backends.backend_svg import RendererSVG
from matplotlib.figure import Figure
from matplotlib.transforms import Affine2D

from pycore._figures.drawing_layout import lay_out_drawing
from pycore._figures.figure import FigureData, is_drawing
from pycore._figures.plot_layout import lay_out_plot
from pycore._figures.sheet import COLORS, WIDTH, Sheet

_POINTS_PER_INCH = 72
_GAP = 20
_LONG_READING = 190  # The page keeps more room for these, so that reading does not move the plot.
_NO_METADATA = dict.fromkeys(("Creator", "Date", "Format", "Type"))
_VARIABLES = {color: f"var(--plot-{name},{color})" for name, color in COLORS.items()}


def _lay_out(data: FigureData) -> Sheet:
    return lay_out_drawing(data) if is_drawing(data) else lay_out_plot(data)


def _figure(sheets: Sequence[Sheet], heading: float = 0) -> Figure:
    width = sum(sheet.width + _GAP for sheet in sheets) - _GAP
    height = heading + max(sheet.height for sheet in sheets)
    figure = Figure((width / _POINTS_PER_INCH, height / _POINTS_PER_INCH), dpi=_POINTS_PER_INCH, frameon=False)
    for column, sheet in enumerate(sheets):
        to_inches = Affine2D().scale(1, -1).translate(column * (WIDTH + _GAP), height - heading)
        transform = to_inches.scale(1 / _POINTS_PER_INCH) + figure.dpi_scale_trans
        for artist in sheet.artists:
            artist.set_transform(transform)
            artist.set_zorder(1)
            figure.add_artist(artist)
    return figure


def _with_two_decimals(tag: re.Match[str]) -> str:
    return re.sub(r'\.(\d\d)\d+(?=[ )"])', r".\1", tag[0])


def svg(data: FigureData) -> str:
    """Return an SVG element that scales with the page, follows its theme and keeps its text as text."""
    sheet = _lay_out(data)
    buffer = io.StringIO()
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": data["name"]}):
        renderer = RendererSVG(sheet.width, sheet.height, buffer, metadata=_NO_METADATA)  # type: ignore[no-untyped-call]
        _figure([sheet]).draw(renderer)
        renderer.finalize()  # type: ignore[no-untyped-call]
    body = buffer.getvalue().partition("<svg")[2].partition(">")[2]
    # A <style> would leak into the page, and group ids would repeat from one figure to the next.
    body = re.sub(r'<style.*?</style>| id="\w+_\d+"|font[-a-z]*: [^;"]*;? ?', "", body)
    body = body.replace('<g id="moves-', '<g data-moves="')
    body = re.sub(r"#[0-9a-f]{6}(?=[;\"])", lambda color: _VARIABLES.get(color[0], color[0]), body)
    body = " ".join(body.split())
    body = re.sub(r"<[^<>]*>", _with_two_decimals, body)
    readings = f' data-readings="{escape(chr(10).join(sheet.readings))}"' if sheet.readings else ""
    if any(len(each) > _LONG_READING for each in sheet.readings):
        readings += " data-long"
    moving = f' data-moving="{escape(json.dumps(sheet.moving))}"' if sheet.moving else ""
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" role="img" '
        f'viewBox="0 0 {sheet.width} {sheet.height:.0f}" font-family="system-ui, sans-serif" font-size="12" '
        f'stroke-linejoin="round" aria-label="{escape(data["description"])}"{readings}{moving}>{body}'
    )


def save(figures: Sequence[FigureData], path: Path) -> None:
    sheets = [_lay_out(data) for data in figures]
    for sheet, data in zip(sheets, figures, strict=True):
        sheet.text(WIDTH / 2, -12, data["title"])
    figure = _figure(sheets, heading=26)
    figure.set_frameon(True)
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        figure.savefig(path, dpi=216, facecolor="white")
