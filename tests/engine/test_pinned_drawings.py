from pycore._figures.drawing import Drawing
from pycore._figures.figure import with_pinned


def circle(radius, to_scale):
    drawing = Drawing("layout", "Layout", "A circle.", "metric", to_scale=to_scale)
    drawing.circle((0, 0), radius, "first")
    return drawing.to_data()


def test_a_pinned_drawing_is_laid_behind_only_one_of_its_own_scale():
    assert len(with_pinned(circle(0.05, True), circle(0.04, True))["shapes"]) == 2
    assert len(with_pinned(circle(0.05, True), circle(1, False))["shapes"]) == 1
