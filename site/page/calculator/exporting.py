"""Getting results out: files, pictures, the clipboard and the printed page."""

from typing import TYPE_CHECKING

import js

from page.browser import dom, downloads, notices, router, workers
from page.browser.tasks import pause, settled
from page.designs import library

if TYPE_CHECKING:
    from engine.service import ExportReply
    from page.calculator.view import CalculatorPage

_PIXELS_PER_POINT = 4
_MOST_LARGE_FIGURES = 2  # With more, three share a row, or they would not fit on one page.
_BUSY = '[data-state="busy"], [data-part]:not([hidden]) .pending'
_LOOKS = 100
_SECONDS_BETWEEN_LOOKS = 0.1


@dom.action("copy-code")
async def _copy_code(button: dom.Element) -> None:
    await downloads.copy(dom.one("pre", button.closest("details")).textContent, "code")


@dom.action("export")
async def _export(button: dom.Element) -> None:
    page: CalculatorPage = router.view()
    name = dom.data(button, "export")
    part_name = dom.data(button.closest("[data-part]"), "part")
    lane = next(page.design.lane_of(part) for part in page.design.parts() if part["name"] == part_name)
    request = dict(page.request()) | {"operation": "export", "part": part_name, "name": name}
    reply: ExportReply | None = await workers.ask(request, lane)
    if reply and reply["text"]:
        downloads.save_text(reply["saved_as"] or f"{page.design.name}-{name}", reply["text"])


def _picture(button: dom.Element) -> tuple[str, str] | None:
    """Return a figure's file name and its SVG standing alone: at a set size, in the light colors, on white."""
    figure = button.closest("figure")
    shown = dom.one("svg", figure)
    if not shown or figure.className:
        notices.show("This figure is still being drawn.")
        return None
    svg, box = shown.cloneNode(True), shown.viewBox.baseVal
    svg.setAttribute("width", box.width * _PIXELS_PER_POINT)
    svg.setAttribute("height", box.height * _PIXELS_PER_POINT)
    svg.insertAdjacentHTML("afterbegin", '<rect width="100%" height="100%" fill="white"/>')
    pieces = js.XMLSerializer.new().serializeToString(svg).split("var(--plot-")
    text = pieces[0] + "".join(piece.partition(",")[2].replace(")", "", 1) for piece in pieces[1:])
    return f"{router.view().design.name}-{dom.data(figure, 'plot')}", text


@dom.action("save-svg")
def _save_svg(button: dom.Element) -> None:
    if picture := _picture(button):
        downloads.save_text(picture[0] + ".svg", picture[1])


@dom.action("save-png")
async def _save_png(button: dom.Element) -> None:
    if picture := _picture(button):
        image, canvas = js.Image.new(), dom.make("canvas")
        image.src = "data:image/svg+xml," + js.encodeURIComponent(picture[1])
        await settled(image.decode())
        canvas.width = image.width
        canvas.height = image.height
        canvas.getContext("2d").drawImage(image, 0, 0)
        downloads.offer(picture[0] + ".png", canvas.toDataURL("image/png"))


# Printing


def prepare_to_print(_: object = None) -> None:
    """List the inputs compactly, because the form itself is left out."""
    if not (place := dom.one("#print-inputs")):
        return
    for group in dom.every(".groups details"):
        group.open = True
    has_few_figures = len(dom.every("[data-part]:not([hidden]) figure")) <= _MOST_LARGE_FIGURES
    dom.one("#answer").toggleAttribute("data-few-figures", has_few_figures)
    page: CalculatorPage = router.view()
    saved = library.open_design()
    about = [library.name_of(saved["robot"]), saved["name"]] if saved else []
    place.replaceChildren(dom.make("p", " · ".join(filter(None, about + [js.Date.new().toLocaleDateString()]))))
    for name, text in page.design.shared_pairs():
        if text != "none" and page.design.specs[name]["kind"] != "record":
            row = name.split(".")[1] + ": " if "." in name else ""
            item = dom.make("div", row + page.form.label(name) + " ")
            item.append(dom.make("b", page.form.reading(name)))
            place.append(item)


@dom.action("print")
async def _print(_: object) -> None:
    """Redraw the figures at a phone's width, then print. Wide ones would shrink until their labels were unreadable."""
    page: CalculatorPage = router.view()
    dom.html.setAttribute("data-printing", "")
    page.on_resize()
    for _look in range(_LOOKS):
        if not dom.one(_BUSY):
            break
        await pause(_SECONDS_BETWEEN_LOOKS)
    if page is router.view():
        js.print()
    dom.html.removeAttribute("data-printing")
    router.view().on_resize()
