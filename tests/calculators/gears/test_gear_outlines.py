"""What a cutter would get, read back by ezdxf and measured by Shapely. Lengths are in millimeters."""

import io
import math
import re
from xml.etree import ElementTree

import ezdxf
import numpy as np
import pytest
import shapely
from pytest import approx
from shapely import Point, Polygon, affinity

from pycore import calculate
from pycore._cli.main import main

pytestmark = pytest.mark.slow


def flattened(outline):
    corners = list(outline.points())
    for start, piece in zip(corners, outline.virtual_entities(), strict=True):
        along = list(piece.flattening(1e-6)) if piece.dxftype() == "ARC" else [piece.dxf.start, piece.dxf.end]
        yield from along[:-1] if along[0].isclose(start, abs_tol=1e-7) else along[:0:-1]


def entities(side, **design):
    document = ezdxf.read(io.StringIO(calculate("spur-gears", tooth_size="2 mm", **design).export(f"gear_{side}.dxf")))
    assert (document.units, document.audit().errors) == (ezdxf.units.IN, [])
    outlines = document.modelspace().query("POLYLINE")
    assert all(outline.is_closed for outline in outlines)
    polygons = [Polygon([(25.4 * p.x, 25.4 * p.y) for p in flattened(outline)]) for outline in outlines]
    assert all(polygon.is_valid for polygon in polygons)
    return polygons, [25.4 * circle.dxf.radius for circle in document.modelspace().query("CIRCLE")]


def radii(polygon):
    return np.hypot(*polygon.exterior.xy)


def are_within(distance, one, other):
    """A prepared shape has an index, so Shapely need not compare every edge with every other."""
    shapely.prepare(one)
    return shapely.dwithin(one, other, distance)


def outlines_agree(one, other, tolerance):
    """Return whether every corner of each polygon is near the outline of the other."""
    other_is_near = are_within(tolerance, one.boundary, shapely.points(shapely.get_coordinates(other))).all()
    one_is_near = are_within(tolerance, other.boundary, shapely.points(shapely.get_coordinates(one))).all()
    return other_is_near and one_is_near


def arcs_inside(polygon, radius):
    crossing = affinity.rotate(Point(0, 0).buffer(radius, 1024).exterior, 180 / 2048).intersection(polygon)
    return sorted(arc.length for arc in crossing.geoms)


@pytest.mark.parametrize(
    ("teeth", "degrees"), [(8, 20), (12, 14.5), (17, 20), (18, 20), (24, 25), (60, 14.5), (200, 20)]
)
def test_a_gear_has_its_teeth_diameters_and_thickness(teeth, degrees):
    [gear], _ = entities("a", teeth_a=teeth, pressure_angle=f"{degrees}", bore_shape_a="none", backlash="0.2 mm")
    assert (radii(gear).max(), radii(gear).min()) == approx((teeth + 2, teeth - 2.5), abs=1e-4)
    arcs = arcs_inside(gear, teeth)
    assert len(arcs) == teeth + 1  # The circle starts inside a tooth, which splits it.
    assert arcs[2:] == approx([math.pi - 0.1] * (teeth - 1), abs=0.004)


def test_bores_and_kerf():
    design = {"bore_a": "12.7 mm", "bore_shape_b": "round", "bore_b": "8 mm"}
    (gear, bore), _ = entities("a", **design)
    (gear_path, bore_path), _ = entities("a", **design, kerf="0.4 mm")
    assert [2 * hole.exterior.distance(Point(0, 0)) for hole in (bore, bore_path)] == approx([12.7, 12.3], abs=1e-4)
    assert outlines_agree(gear_path.buffer(-0.2, join_style="mitre"), gear, 0.005)
    assert entities("b", **design, kerf="0.4 mm")[1] == approx([3.8], abs=1e-4)
    [ring], _ = entities("b", mesh="internal")
    [ring_path], outside = entities("b", mesh="internal", kerf="0.4 mm", ring_diameter="140 mm")
    assert outside == approx([70.2], abs=1e-4)
    assert outlines_agree(ring.buffer(-0.2, join_style="mitre"), ring_path, 0.005)


@pytest.mark.parametrize(
    ("mesh", "a", "b", "degrees"),
    [
        ("external", 24, 60, 20),
        ("external", 9, 84, 20),
        ("external", 12, 13, 14.5),
        ("external", 14, 31, 25),
        ("internal", 12, 40, 20),
        ("internal", 24, 35, 20),
        ("internal", 18, 61, 14.5),
    ],
)
def test_a_pair_turns_through_a_tooth_without_overlap_and_stays_in_touch(mesh, a, b, degrees):
    design = {"mesh": mesh, "teeth_a": a, "teeth_b": b, "pressure_angle": f"{degrees}"}
    pinion, mate = (entities(side, **design)[0][0] for side in "ab")
    for pitches in np.linspace(0, 1, 25):
        turned = affinity.rotate(pinion, 360 * pitches / a, (0, 0))
        if mesh == "internal":
            other = affinity.translate(affinity.rotate(mate, 360 * pitches / b, (0, 0)), a - b)
            overlap = turned.difference(other)
        else:
            other = affinity.translate(affinity.rotate(mate, 180 + (180 - 360 * pitches) / b, (0, 0)), a + b)
            overlap = turned.intersection(other)
        assert overlap.buffer(-0.002).is_empty  # Each gear's arcs are within 0.001 modules of its teeth.
        assert are_within(0.01, turned.exterior, other.exterior)


def test_the_svg_and_a_metric_dxf_are_at_true_size(tmp_path):
    files = [part for name in ("gear_a.svg", "gear_a.dxf") for part in ("--export", name, str(tmp_path / name))]
    assert main(["spur-gears", "teeth_a=20", "tooth_size=1.5mm", "--metric", *files]) == 0
    svg = ElementTree.parse(tmp_path / "gear_a.svg").getroot()
    assert svg.get("width") == svg.get("viewBox").split()[2] + "mm"
    path = svg.find(".//{*}path").get("d")
    assert path.endswith("Z")
    assert np.hypot(*np.array(re.findall(r"(-?[\d.]+) (-?[\d.]+)", path), dtype=float).T).max() == approx(
        16.5, abs=1e-3
    )
    document = ezdxf.readfile(tmp_path / "gear_a.dxf")
    assert document.units == ezdxf.units.MM
    assert max(point.magnitude for point in document.modelspace()[0].points()) == approx(16.5)


@pytest.mark.parametrize(("a", "size", "b", "degrees"), [(8, 10, 48, 14.5), (10, 12, 60, 20), (12, 14, 20, 14.5)])
def test_a_shifted_pinion_turns_at_the_center_distance_of_its_size(a, size, b, degrees):
    design = {"teeth_a": f"{a}({size})", "teeth_b": b, "pressure_angle": f"{degrees}", "bore_shape_a": "none"}
    pinion, mate = (entities(side, **design)[0][0] for side in "ab")
    half_backlash = calculate("spur-gears", tooth_size="2 mm", **design).outputs["backlash"] * 1000 / 2
    for pitches in np.linspace(0, 1, 25):
        turned = affinity.rotate(pinion, 360 * pitches / a, (0, 0))
        other = affinity.translate(affinity.rotate(mate, 180 + (180 - 360 * pitches) / b, (0, 0)), size + b)
        assert not turned.intersects(other)
        assert are_within(half_backlash + 0.01, turned, other)


def test_a_dxf_is_light_and_says_what_it_is():
    text = calculate("spur-gears", pressure_angle="14.5").export("gear_b.dxf")
    document = ezdxf.read(io.StringIO(text))
    assert len(document.modelspace()[0]) <= 60 * 12
    assert (document.dxfversion, document.header["$MEASUREMENT"]) == ("AC1015", 0)  # R12 has no $INSUNITS.
    assert "14.5deg" in document.modelspace()[0].dxf.layer
    assert "14.5 degree pressure angle" in text
