"""The controls under a drawing that moves: its views, a slider for each joint, and a knob to drag that joint by.

The engine says where each group of shapes now is. The page moves the last drawing there until the next one is ready.
"""

import json
import math
from collections.abc import Sequence
from html import escape
from typing import TYPE_CHECKING, Any

from page.browser import dom, router

if TYPE_CHECKING:
    from engine.answer_reply import SliderReply, StageReply

_HELD = "data-held"  # On a figure that is being dragged. It is not drawn again meanwhile, so its scale holds still.


def _figure() -> dom.Element:
    return dom.one('[data-part="main"] figure')


def is_held(figure: dom.Element) -> bool:
    return figure.hasAttribute(_HELD)


def _number_text(value: float) -> str:
    return ("%.2f" % value).rstrip("0").rstrip(".").replace("-0", "0", int(abs(value) < 0.005))


def _view_html(label: str, sets: dict[str, str]) -> str:
    fields = escape(json.dumps(sets))
    return f'<button type="button" data-action="show-view" data-sets="{fields}">{escape(label)}</button>'


def _slider_html(number: int, slider: SliderReply) -> str:
    control = f'<input type="range" data-slider="{number}" step="{slider["step"]}">'
    return f"<label><span>{escape(slider['label'])}</span>{control}<output></output></label>"


class _Drawn:
    """The picture that is on the page: its scale, and where its groups were when it was drawn."""

    def __init__(self, svg: dom.Element) -> None:
        self.svg = svg
        moving = dom.json_data(svg, "moving")
        self.frames = moving["frames"]
        self._zoom, self._origin = moving["zoom"], moving["origin"]
        self.width, self.height = (float(size) for size in svg.getAttribute("viewBox").split()[2:])
        self.moved_to: dict[str, Sequence[float]] = {}

    def on_sheet(self, x: float, y: float) -> tuple[float, float]:
        return self._origin[0] + self._zoom * x, self._origin[1] - self._zoom * y

    def under(self, event: dom.Event) -> tuple[float, float]:
        """Return the point of the drawing, in meters, that a pointer is over."""
        placed = self.svg.getScreenCTM()
        across, down = (event.clientX - placed.e) / placed.a, (event.clientY - placed.f) / placed.d
        return (across - self._origin[0]) / self._zoom, (self._origin[1] - down) / self._zoom

    def move(self, group: str, frame: Sequence[float]) -> None:
        drawn = self.frames.get(group)
        if not drawn or frame == self.moved_to.get(group, drawn):
            return
        self.moved_to[group] = frame
        (old_x, old_y), (x, y) = self.on_sheet(drawn[0], drawn[1]), self.on_sheet(frame[0], frame[1])
        transform = f"translate({x} {y}) rotate({math.degrees(drawn[2] - frame[2])}) translate({-old_x} {-old_y})"
        for shape in dom.every(f'[data-moves="{group}"]', self.svg):
            shape.setAttribute("transform", transform)


class _Drag:
    def __init__(self, number: int, slider: SliderReply, start: tuple[float, float]) -> None:
        self.number = number
        self._slider = slider
        self._last = start
        self._value = slider["value"]

    def value_at(self, point: tuple[float, float]) -> float:
        """The motion is added up step by step, so that a pivot can pass half a turn."""
        slider, (x, y), (last_x, last_y) = self._slider, point, self._last
        if slider["pivot"]:
            pivot_x, pivot_y = slider["pivot"]
            turn = math.atan2(y - pivot_y, x - pivot_x) - math.atan2(last_y - pivot_y, last_x - pivot_x)
            moved = (turn + math.pi) % (2 * math.pi) - math.pi
        else:
            moved = (x - last_x) * math.cos(slider["heading"]) + (y - last_y) * math.sin(slider["heading"])
        self._last = point
        self._value += moved / slider["scale"]
        return min(max(round(self._value / slider["step"]) * slider["step"], slider["least"]), slider["most"])


class Stage:
    def __init__(self) -> None:
        self._reply: StageReply | None = None
        self._panel: Any = None
        self._knobs: Any = None
        self._shape: object = None  # What the controls were built for.
        self._drawn: _Drawn | None = None
        self._drag: _Drag | None = None

    def _build(self, reply: StageReply) -> None:
        figure = _figure()
        if not (self._panel and self._panel.isConnected):
            for kept in dom.every(".stage, .knobs", figure):  # A kept answer brings its own, which nothing listens to.
                kept.remove()
            self._panel, self._knobs = dom.make("div", "", "stage"), dom.make("div", "", "knobs")
            figure.append(self._panel)
            dom.one(".frame", figure).append(self._knobs)
            dom.listen_on_this_page(self._knobs, "pointerdown", self._grab)
            dom.listen_on_this_page(self._knobs, "pointermove", self._pull)
            dom.listen_on_this_page(self._knobs, "lostpointercapture", self._let_go)
        views = "".join(_view_html(label, sets) for label, sets in reply["views"])
        sliders = "".join(_slider_html(number, slider) for number, slider in enumerate(reply["sliders"]))
        self._panel.innerHTML = f'<div class="buttons">{views}</div>{sliders}<p></p>'
        self._knobs.innerHTML = "".join(f'<i data-knob="{number}"></i>' for number in range(len(reply["sliders"])))

    def show(self, reply: "StageReply | None") -> None:
        self._reply = reply
        if not (reply and _figure()):
            return
        shape = reply["views"], [(each["label"], each["step"]) for each in reply["sliders"]]
        if shape != self._shape or not (self._panel and self._panel.isConnected):
            self._shape = shape
            self._build(reply)
        for number, button in enumerate(dom.every("button", self._panel)):
            button.setAttribute("aria-pressed", "true" if number == reply["view_on_show"] else "false")
        for control, slider in zip(dom.every("input", self._panel), reply["sliders"]):
            control.min, control.max = slider["least"], slider["most"]
            self._show_value(control, slider, slider["value"])
        dom.one("p", self._panel).textContent = reply["caption"]
        self.follow_the_picture()

    def _show_value(self, control: dom.Element, slider: SliderReply, value: float) -> None:
        text = _number_text(value) + slider["shown_unit"]
        control.value = value
        control.setAttribute("aria-valuetext", text)
        control.nextElementSibling.textContent = text

    def follow_the_picture(self) -> None:
        """Move the picture's groups and the knobs to where the last answer has them."""
        svg = self._reply and _figure() and dom.one("svg[data-moving]", _figure())
        if not (self._reply and svg and self._knobs):
            return
        if not (self._drawn and self._drawn.svg.isConnected):
            self._drawn = _Drawn(svg)
        for group, frame in self._reply["frames"].items():
            self._drawn.move(group, frame)
        for knob, slider in zip(dom.every("i", self._knobs), self._reply["sliders"]):
            x, y = self._drawn.on_sheet(*slider["grip"])
            knob.style.cssText = f"left: {100 * x / self._drawn.width}%; top: {100 * y / self._drawn.height}%"

    def _set(self, number: int, value: float) -> None:
        if self._reply:
            slider = self._reply["sliders"][number]
            self._show_value(dom.every("input", self._panel)[number], slider, value)
            text = slider["before"] + _number_text(value) + slider["unit"] + slider["after"]
            router.view().set_field(slider["field"], text)

    def on_input(self, control: dom.Element) -> None:
        self._set(int(dom.data(control, "slider")), float(control.value))

    def _grab(self, event: dom.Event) -> None:
        if self._reply and self._drawn and event.target.hasAttribute("data-knob"):
            number = int(dom.data(event.target, "knob"))
            self._drag = _Drag(number, self._reply["sliders"][number], self._drawn.under(event))
            event.target.setPointerCapture(event.pointerId)
            event.preventDefault()
            _figure().setAttribute(_HELD, "")

    def _pull(self, event: dom.Event) -> None:
        if self._drag and self._drawn and self._drawn.svg.isConnected:
            self._set(self._drag.number, self._drag.value_at(self._drawn.under(event)))

    def _let_go(self, _: object) -> None:
        self._drag = None
        _figure().removeAttribute(_HELD)
        router.view().recompute()


@dom.action("show-view")
def _show_view(button: dom.Element) -> None:
    for name, text in dom.json_data(button, "sets").items():
        router.view().set_field(name, text)
