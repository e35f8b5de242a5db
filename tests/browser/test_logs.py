"""From a log to a calibrated design and a measured battery, offline."""

import json
from urllib.parse import unquote

from playwright.sync_api import expect
from pytest import approx

from pycore import calculate
from tests.browser.accessibility import check_accessible_on_a_laptop_and_a_phone
from tests.logs import simulated
from tests.logs.simulated import ELEVATOR, samples_of

HEADING = 'Time,<img src=x>Lift/Volts,<img src=x>Lift/Position (m),"Lift ""speed"""'
STORED = "JSON.stringify([localStorage, history.state, location.href])"
DROP = """text => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([text], "dropped.hoot"));
  document.querySelector("h1").dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
}"""


def save(site, name):
    site.press("Save").page.fill("#design-name", name)
    site.page.fill("#design-robot", "Bot")
    site.press("Save design")


def pick(site, name, content):
    site.page.set_input_files("[name=log]", {"name": name, "mimeType": "", "buffer": content})


def log_workers(site):
    return site.page.evaluate("window.logWorkers")


def count_log_workers(site):
    site.page.evaluate(
        """() => {
          const start = pitcalc.startWorker;
          window.logWorkers = 0;
          pitcalc.startWorker = (lane, ...rest) => {
            const handle = start(lane, ...rest), stop = handle.stop;
            if (lane === "logs") (logWorkers++, (handle.stop = (why) => (logWorkers--, stop(why))));
            return handle;
          };
        }"""
    )


def test_a_logs_gains_calibrate_a_saved_design(phone, phone_tab):
    page = phone.go("elevator/?mass=30lb").page
    count_log_workers(phone)
    save(phone, "Lift")
    check_accessible_on_a_laptop_and_a_phone(phone.go("log-fit/").settled(), with_solver=False)
    log = simulated.csv_table(samples_of(ELEVATOR), HEADING).encode()

    pick(phone, "secret.csv", log)
    phone.press("Cancel").live()
    assert (phone.values(), log_workers(phone)) == ({}, 0)

    pick(phone, "secret.csv", log)
    assert phone.settled().value("kv") == approx(ELEVATOR.kv, rel=0.02)
    expect(page.locator("[data-plot=replay] svg")).to_be_visible()
    expect(page.locator("[name=voltage_channel]")).to_contain_text("<img src=x>Lift/Volts")
    assert page.locator("main img").count() == 0
    check_accessible_on_a_laptop_and_a_phone(phone, with_solver=False)
    assert phone.enter("unit", "ft").value("kv") == approx(ELEVATOR.kv / 0.3048, rel=0.02)
    phone.enter("unit", "auto").enter("voltage_channel", "<img src=x>Lift/Volts").settled()
    stored = unquote(page.evaluate(STORED))
    assert "secret" not in stored and "Lift/" not in stored

    phone.press("Use in “Lift” of Bot").wait_for("[data-table=comparison]").settled()
    assert log_workers(phone) == 0
    measured = {name: phone.text_in(name) for name in ("measured_ks", "measured_kv", "measured_ka", "measured_kg")}
    assert float(measured["measured_kg"]) == approx(ELEVATOR.kg, abs=0.02)
    phone.enter("calibrate", "yes").enter("ratio", "9")
    expected = calculate("elevator", **measured, calibrate=True, ratio=9, measured_with="ratio=6").outputs["time"]
    assert phone.value("time") == approx(expected)
    assert phone.value("kv") == approx(ELEVATOR.kv * 9 / 6, rel=0.02)

    assert phone_tab.load(page.url.removeprefix(phone.url)).value("time") == approx(expected)
    assert phone_tab.go("log-fit/").value("kv") == approx(ELEVATOR.kv, rel=0.02)  # Only the numbers are left.
    assert phone.problems == []
    assert phone_tab.problems == []


def test_a_matchs_battery_goes_to_the_robots_budget(site):
    page = site.go("elevator/").page
    save(site, "Lift")
    site.go("match-log/").page.evaluate(DROP, "anything")
    expect(page.locator("[data-error=log]")).to_contain_text("Tuner X")

    pick(site, "match.dslog", simulated.dslog(simulated.match_of()))
    assert site.settled().value("resistance") == approx(0.021, rel=1e-3)
    assert page.evaluate("document.documentElement.scrollWidth") == page.viewport_size["width"]
    check_accessible_on_a_laptop_and_a_phone(site, with_solver=False)
    site.press("Use in the power budget of Bot").wait_for("[data-view=robot]").live()

    def budgets():
        entries = page.evaluate(
            "Object.keys(localStorage).filter(k => k.includes(':design:')).map(k => localStorage[k])"
        )
        return [entry["inputs"] for entry in map(json.loads, entries) if entry["calculator"] == "power-budget"]

    assert [(each["voltage"], each["resistance"]) for each in budgets()] == [("12.40 V", "21.0 mohm")]
    site.press("Undo")
    assert budgets() == []
