"""Prints a robot, with a figure for each design and for its power budget."""

from typing import Any

import js

from page.browser import dom, router, settings, workers
from page.browser.workers import EngineError
from page.designs import inventory

_MOST_FIGURES = 2  # For one design. They share a row.


async def _figure_of(place: Any) -> str:
    request = {
        "calculator": dom.data(place, "calculator"),
        "part": "main",
        "values": inventory.with_parts(list(dom.json_data(place, "fields").items())),
        "system": settings.system(),
    }
    while "progress" in await workers.numbers.call(request | {"operation": "answer"}):
        pass
    figures = (await workers.numbers.call(request | {"operation": "figures"}))["figures"]
    svg = ""
    for figure in figures[:_MOST_FIGURES]:
        svg += (await workers.plots.call({"operation": "draw", "data": figure["data"]}))["svg"]
    return svg


@dom.action("print-robot")
async def _print(button: Any) -> None:
    page, bar = router.view(), dom.one("#robot-progress")
    places = dom.every(".report-figure:empty")
    button.disabled = True
    bar.hidden = False
    bar.max = len(places) + 1
    bar.value = 0
    for place in places:
        try:
            place.innerHTML = await _figure_of(place)
        except EngineError:
            place.textContent = "Its figure could not be drawn."
        if page is not router.view():
            return
        bar.value += 1
    button.disabled = False
    bar.hidden = True
    js.print()
