"""What a script gets from a `Result`: a simulator's series, and a table in a notebook."""

import math
import re
import subprocess
import sys
from html import unescape

import pytest
from pytest import approx

from pycore import calculate, calculator_names
from pycore._cli.main import main
from tests.helpers import ATM, G, custom_motor

# 50 A gives 1 N·m at any speed that these tests reach.
LIMITED = custom_motor(free_speed=1e5) | {
    "motors": 1,
    "resistance": 0,
    "stator_limit": 50,
    "supply_limit": None,
    "efficiency": 1,
}
SIMULATORS = {"arm", "drivetrain", "elevator", "flywheel", "pneumatics", "power-budget", "projectile", "startup"}


@pytest.mark.parametrize("name", sorted(SIMULATORS))
def test_a_series_has_lists_of_one_length_in_order_of_time(name):
    series = calculate(name).series
    times = series["time"]
    assert {len(values) for values in series.values()} == {len(times)}
    assert (len(times) > 20, times[0], times) == (True, 0, sorted(times))
    assert all(math.isfinite(value) for values in series.values() for value in values)


def test_a_calculator_that_does_not_simulate_has_no_series():
    assert set(calculator_names()) >= SIMULATORS
    assert calculate("beam").series == calculate("mechanism").series == {}


def test_a_startup_at_a_current_limit_speeds_up_evenly():
    """10 N·m at 0.1 m is 100 N, of which 60 N is left for 20 kg."""
    series = calculate("startup", **LIMITED, ratio=10, radius=0.1, mass=20, load=40, distance=6, voltage=12).series
    times = series["time"]
    assert times[-1] == approx(2)
    assert series["speed"] == approx([3 * time for time in times], abs=1e-6)
    assert series["position"] == approx([1.5 * time**2 for time in times], abs=1e-6)
    assert (set(series["stator_current"]), set(series["bus_voltage"])) == ({50}, {12})


def test_a_flywheel_with_no_limit_nears_its_free_speed_exponentially():
    """τ = J·ωf/Ts = 0.01·600/4."""
    design = LIMITED | custom_motor() | {"stator_limit": None, "voltage": 12}
    series = calculate("flywheel", **design, ratio=1, inertia=0.01, speed=500).series
    left = [math.exp(-time / 1.5) for time in series["time"]]
    assert series["speed"] == approx([600 * (1 - share) for share in left], abs=0.01)
    assert series["stator_current"] == approx([200 * share for share in left], abs=0.01)
    assert series["speed"][-1] == approx(500)


def test_a_drivetrain_whose_wheels_slip_speeds_up_at_its_grip():
    design = {"static_friction": 0.2, "kinetic_friction": 0.2, "rolling_resistance": 0, "distance": 0.5}
    series = calculate("drivetrain", **design).series
    assert series["position"] == approx([0.2 * G * time**2 / 2 for time in series["time"]], abs=1e-6)


def test_an_elevator_follows_its_profile_from_rest_to_rest():
    found = calculate("elevator", travel=1)
    series, acceleration = found.series, found.outputs["profile_acceleration"]
    assert (series["time"][-1], series["position"][-1]) == approx((found.outputs["move_time"], 1))
    assert series["speed"][-1] == approx(0, abs=1e-6)
    assert series["position"][:10] == approx([acceleration * time**2 / 2 for time in series["time"][:10]], abs=1e-8)


def test_an_arm_that_swings_down_has_its_own_angles_and_a_negative_speed():
    series = calculate("arm", start_angle=1.2, end_angle=-0.4).series
    assert (series["position"][0], series["position"][-1]) == approx((1.2, -0.4))
    times, speeds = series["time"], series["speed"]
    swept = sum((times[n] - times[n - 1]) * (speeds[n] + speeds[n - 1]) / 2 for n in range(1, len(times)))
    assert swept == approx(-1.6)


def test_a_ball_with_no_drag_follows_a_parabola():
    shot = {"given": "distance", "height": 1, "speed": 10, "angle": "30 deg", "distance": 5}
    series = calculate("projectile", **shot, drag_coefficient=0, spin=0).series
    times = series["time"]
    assert series["height"] == approx([1 + 5 * time - G * time**2 / 2 for time in times])
    assert series["distance"] == approx([10 * math.cos(math.pi / 6) * time for time in times])


def test_a_tank_loses_the_air_that_each_stroke_takes():
    """By Boyle's law, a stroke takes its absolute pressure times its share of the tank's volume."""
    cylinder = {"count": 1, "bore": 0.02, "stroke": 0.1, "acting": "single", "push_pressure": 4e5, "period": 10}
    tank = {"tanks": 1, "tank_volume": 0.002, "start_pressure": 8e5, "compressor": "none", "hose_length": 0}
    series = calculate("pneumatics", **tank, cylinders=[cylinder], duration=25).series
    levels = list(dict.fromkeys(series["pressure"]))
    drop = (4e5 + ATM) * math.pi * 0.01**2 * 0.1 / 0.002
    assert levels == approx([8e5 - strokes * drop for strokes in range(4)])


def test_a_budget_sags_by_ohms_law():
    loads = [{"current": 50, "on_time": 1, "period": 4}]
    series = calculate("power-budget", loads=loads, voltage=12, resistance=0.02, battery_fades=False, duration=4).series
    assert series == {"time": [0, 1, 1, 4], "total_current": [50, 50, 0, 0], "bus_voltage": approx([11, 11, 12, 12])}


def test_neither_a_series_nor_a_notebook_loads_matplotlib():
    script = "r = pycore.calculate('elevator'); r.series, r._repr_html_(); sys.exit('matplotlib' in sys.modules)"
    subprocess.run([sys.executable, "-c", f"import sys, pycore; {script}"], check=True)


def html_rows(html):
    rows = re.findall(r"<tr>(.*?)</tr>", html)
    return [[unescape(cell) for cell in re.findall(r"<t[dh]>(.*?)</t[dh]>", row)] for row in rows]


def test_a_notebook_shows_what_the_command_prints(capsys):
    found = calculate("chain-belt", length=101, kind="25")
    html = found._repr_html_()
    main(["chain-belt", "length=101", "kind=25"])
    printed = [re.split(r"  +", line.strip()) for line in capsys.readouterr().out.splitlines() if line.startswith("  ")]
    assert html_rows(html) == printed
    assert ["Pitch length", "25.250 in"] in printed  # 101 links of a quarter inch.
    assert found.warnings
    assert all(remark in unescape(html) for remark in found.warnings + found.notes)


def test_a_notebook_cuts_a_long_table_and_escapes_all_text():
    loads = [{"name": "<img src=x>", "current": 5, "on_time": 1, "start": 500}] * 20
    found = calculate("power-budget", loads=loads)
    html = found._repr_html_()
    assert any("<img" in warning for warning in found.warnings)
    assert "<img" not in html
    assert [row[0] for row in html_rows(html)].count("<img src=x>") == 15
    assert "and 5 more" in html
