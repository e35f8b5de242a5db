"""Each hand-off of the log pages, followed through the engine to its target."""

import pytest
from pytest import approx

from engine import outcomes
from pycore import calculators
from pycore._declare.running import finish
from tests.helpers import form_of, next_steps, on_page
from tests.logs.simulated import ARM, DRIVE, ELEVATOR, FLYWHEEL, csv_table, dslog, match_of, samples_of


def with_log(name, path):
    """Return the engine's outcome for the page's form, once a file is picked."""
    form = form_of(name)
    form.take_file(True, {}, "")
    values = {field: form.values[field] for field in form.names} | {"log": {"picked": str(path)}}
    return finish(outcomes.of_design({"calculator": name, "values": values, "system": "imperial"}, "main"))


def open_or_kept(name, path, is_kept):
    """A link or a saved design has only the numbers that were kept from the log."""
    page = with_log(name, path)
    return on_page(name, **page.answer.settled) if is_kept else page


def opened(target, fields):
    page = on_page(target, **fields)
    assert page.errors == []
    assert page.answer.notes[0].text == fields["told"]
    return page


KEPT = pytest.mark.parametrize("is_kept", [False, True], ids=["open", "kept"])


@KEPT
@pytest.mark.parametrize("has_brownouts", [False, True])
def test_a_matchs_battery_reaches_every_target(tmp_path, has_brownouts, is_kept):
    moments = [each._replace(is_browned_out=each.is_browned_out and has_brownouts) for each in match_of()]
    (tmp_path / "match.dslog").write_bytes(dslog(moments))
    page = open_or_kept("match-log", tmp_path / "match.dslog", is_kept)
    assert page.answer.brownouts == (2 if has_brownouts else 0)

    links = next_steps(page)
    handoffs = calculators.load("match-log").handoffs
    assert list(links) == [handoff.label for handoff in handoffs]
    for handoff in handoffs:
        _, fields = links[handoff.label]
        for target in {handoff.target, *handoff.into_saved}:
            arrived = opened(target, fields)
            assert (arrived.inputs.voltage, arrived.inputs.resistance) == approx((12.4, 0.021), rel=0.01)
            assert arrived.answer.warnings == [], target


@KEPT
@pytest.mark.parametrize("has_brownout", [False, True])
@pytest.mark.parametrize(
    ("machine", "target"), [(FLYWHEEL, "flywheel"), (ELEVATOR, "elevator"), (ARM, "arm"), (DRIVE, "drivetrain")]
)
def test_a_fits_gains_reach_their_simulator(tmp_path, machine, target, has_brownout, is_kept):
    samples = samples_of(machine)
    rows = [(*each[:3], has_brownout and 100 <= step < 105) for step, each in enumerate(samples)]
    heading = f"Time,{machine.kind}/Volts,{machine.kind}/Position{machine.unit}s,/SystemStats/BrownedOut"
    (tmp_path / "test.csv").write_text(csv_table(rows, heading))

    [(linked, fields)] = next_steps(open_or_kept("log-fit", tmp_path / "test.csv", is_kept)).values()
    assert linked == target
    assert opened(target, fields).inputs.measured_kv == approx(machine.kv, rel=0.02)
