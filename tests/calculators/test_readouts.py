"""What a plot reads, and what a warning or a drawing says, agrees with the results."""

import json
import re

import pycore
from engine import service
from pycore._figures.plot_layout import lay_out_plot


def shown(calculator, system="imperial", **values):
    request = {"calculator": calculator, "part": "main", "values": values, "system": system}
    while "progress" in (reply := service.answer(request)):
        pass
    return reply["html"], [json.loads(figure["data"]) for figure in service.figures(request)["figures"]]


def readings(figure):
    return [each.split("|", 2)[2] for each in lay_out_plot(figure).readings]


def test_every_pulse_of_a_power_budget_can_be_read_and_its_mark_reads_the_lowest_voltage():
    figure = shown("power-budget")[1][0]
    [mark] = [mark for panel in figure["panels"] for mark in panel["marks"]]
    [at_mark] = [text for text in readings(figure) if text.startswith(f"Time {mark['x']:.4g} s")]
    assert at_mark.endswith(f"Bus voltage {pycore.calculate('power-budget').outputs['min_voltage']:.3g} V")
    amps = "".join("0" if "Elevator 0 A" in text else "1" for text in readings(figure))
    assert len(re.findall("1+", amps)) == 16  # Every 10 s of 160.


def test_each_motor_is_named_once_in_a_reading_with_three_figures():
    at_rest = readings(shown("motor-curves", motor_2="cim")[1][0])[0]
    assert at_rest.count("Kraken") == at_rest.count("CIM") == 1
    assert re.search(r"Kraken[^·]*: 60[67]0 rpm, 2.83 A", at_rest)


def test_a_brownout_warning_gives_the_lowest_voltage_of_the_results():
    # Stalled, four windings of 12 V / 374.383 A in parallel divide 12.5 V with the battery's 18 mΩ.
    windings = 12 / 374.383 / 4
    html, _ = shown("elevator", motors="4", stator_limit="none", supply_limit="none")
    assert f"sags to {12.5 * windings / (windings + 0.018):.3g} V" in html


def test_the_fix_for_a_load_that_cannot_be_lifted_also_holds_it_cool():
    html, _ = shown("elevator", ratio="1.5", mass="60 lb")
    ratio = re.search(r"cannot lift.*?>Use ([\d.]+):1<", html)[1]
    assert pycore.calculate("elevator", ratio=ratio, mass="60 lb").warnings == []


def test_what_was_typed_keeps_its_digits_and_a_metric_screw_its_size():
    assert "4325 rpm" in shown("flywheel", speed="4325 rpm")[0]
    drawing = json.dumps(shown("lead-screw", pitch="2 mm", diameter="8 mm", starts="1")[1], ensure_ascii=False)
    assert "Ø 8 mm" in drawing and "Lead 2 mm" in drawing
