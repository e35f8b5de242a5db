"""A train's layout, as a drawing and as holes for a plate."""

import cmath
import math
from itertools import accumulate

from pycore._declare import Inputs
from pycore._figures.drawing import Drawing, Point, arc
from pycore._figures.plot import SERIES
from pycore._files.outlines import holes_dxf
from pycore._units.quantities import LENGTH
from pycore.calculators.transmissions import _train_text
from pycore.calculators.transmissions._shelf import stack_of
from pycore.physics.train import Task, Train, joining, motor_places


def _point(place: complex) -> Point:
    return place.real, place.imag


def _shafts(task: Task, train: Train) -> list[list[complex]]:
    """Return the places of the motors, and then of each shaft that is driven."""
    centers = train.centers[joining(train.stages) :]
    return [motor_places(task, train), *([complex(x - centers[0])] for x in accumulate(centers))]


def holes(task: Task, train: Train) -> list[tuple[complex, float]]:
    """Return each hole's place and diameter."""
    shafts = [train.stages[0].source, *(stage.sink for stage in train.stages)][joining(train.stages) :]
    return [(place, shaft.hole) for places, shaft in zip(_shafts(task, train), shafts, strict=True) for place in places]


def plate(v: Inputs, task: Task, train: Train) -> str:
    remark = (
        "Shaft holes at nominal centers. Check each diameter against your bearings, and add the motors' bolt holes."
    )
    return holes_dxf(holes(task, train), v.system, remark)


def _in_line(v: Inputs, train: Train, words: str) -> Drawing:
    """Seen from its end, a lone planetary is only a circle, so it is drawn from the side."""
    figure = Drawing("layout", "Layout, from the side", f"From the motor: {words}.", v.system, to_scale=False)
    names = ["Motor", *(f"{step.name}:1" for step in stack_of(train.stages[0]))]
    for number, name in enumerate(names):
        figure.box((number, 0), (number + 0.95, 1), "first" if number else "guide")
        figure.label((number + 0.475, 0.5), name)
    figure.box((len(names) - 0.05, 0.4), (len(names) + 0.8, 0.6), "guide")
    figure.label((len(names) / 2, 1), words, (0, 12))
    return figure


def drawing(v: Inputs, task: Task, train: Train) -> Drawing:
    words = "; ".join(map(_train_text.described, train.stages))
    if joining(train.stages) == len(train.stages):
        return _in_line(v, train, words)
    figure = Drawing("layout", "Layout, to scale", f"From the motor: {words}.", v.system)
    first, shafts, join = train.stages[0], _shafts(task, train), joining(train.stages)
    body = max(first.source.body, first.sink.body) / 2
    for place in shafts[0]:
        figure.circle(_point(place), body, "guide", filled=False)
    top = max(abs(shafts[0][0].imag) + body, *(tip for stage in train.stages for tip in stage.tips))
    for number, (stage, center) in enumerate(zip(train.stages[join:], train.centers[join:], strict=True)):
        driven, style = shafts[number + 1][0], SERIES[number]
        radii = stage.loop.radii if stage.loop else stage.tips
        figure.circle(_point(driven), radii[1], style, filled=not stage.loop)
        for place in shafts[number]:
            figure.circle(_point(place), radii[0], style, filled=not stage.loop)
            if stage.loop:
                toward, leaves = cmath.phase(driven - place), math.pi / 2 + stage.loop.tilt(center)
                path = arc(_point(place), radii[0], toward + leaves, toward + math.tau - leaves)
                path += arc(_point(driven), radii[1], toward - leaves, toward + leaves)
                figure.line([*path, path[0]], style)
        start = min(shafts[number], key=lambda place: place.imag)
        drop = 0 if abs(start.imag) > 1e-9 else top
        figure.dimension(
            (start.real, start.imag - drop), (driven.real, -drop), v.show(LENGTH, center), -8 - 16 * (number % 2)
        )
        figure.label(((start + driven).real / 2, top), _train_text.teeth(stage), (0, 10 + 15 * ((number + join) % 2)))
    if join:
        figure.label((shafts[0][0].real, top), _train_text.teeth(first), (0, 10))
    for place, diameter in holes(task, train):
        figure.circle(_point(place), diameter / 2, "ink", filled=False)
        figure.pin(_point(place))
    return figure
