"""Draws a robot's picture, and prints the robot with a figure for each design."""

from typing import Any

import js

from page.browser import dom, router, settings, workers
from page.browser.workers import EngineError
from page.designs import cast, inventory

_MOST_FIGURES = 2  # For one design. They share a row.


async def _figures_of(place: Any) -> str:
    request = {
        "calculator": dom.data(place, "calculator"),
        "part": "main",
        "values": cast.given_to(inventory.with_parts(list(dom.json_data(place, "fields").items()))),
        "system": settings.system(),
    }
    while "progress" in await workers.numbers.call(request | {"operation": "answer"}):
        pass
    figures = (await workers.numbers.call(request | {"operation": "figures"}))["figures"]
    svg = ""
    for figure in figures[:_MOST_FIGURES]:
        svg += (await workers.plots.call({"operation": "draw", "data": figure["data"]}))["svg"]
    return svg


async def draw(place: Any) -> None:
    try:
        place.innerHTML = await _figures_of(place)
    except EngineError:
        place.textContent = "Its figure could not be drawn."


@dom.action("print-robot")
async def _print(button: Any) -> None:
    page, bar = router.view(), dom.one("#robot-progress")
    places = dom.every(".report-figure:empty")
    button.disabled = True
    bar.hidden = False
    bar.max = len(places) + 1
    bar.value = 0
    for place in places:
        await draw(place)
        if page is not router.view():
            return
        bar.value += 1
    button.disabled = False
    bar.hidden = True
    closed = dom.every("main details:not([open])")
    for fold in closed:
        fold.open = True

    def close_again(_: object) -> None:
        while closed:
            closed.pop().open = False

    dom.listen_on_this_page(js.window, "afterprint", close_again)
    js.print()
