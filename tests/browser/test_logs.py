"""From a log to a calibrated design and a measured battery, offline."""

from urllib.parse import unquote

from playwright.sync_api import expect
from pytest import approx

from pycore import calculate
from tests.browser.accessibility import check_accessible_on_a_laptop_and_a_phone
from tests.browser.helpers import stored_records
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
        return [each["inputs"] for each in stored_records(site, "design") if each["calculator"] == "cycle"]

    assert [(each["voltage"], each["resistance"]) for each in budgets()] == [("12.40 V", "21.0 mohm")]
    expect(site.page.locator("#power")).to_contain_text("21 mΩ")
    assert budgets()[0]["steps.1.name"] == "Lift returns"
    site.press("Undo")
    assert budgets() == []


def fit_in_feet(site):
    pick(site.go("log-fit/"), "secret.csv", simulated.csv_table(samples_of(ELEVATOR), HEADING).encode())
    return site.settled().enter("unit", "ft").enter("voltage_channel", "<img src=x>Lift/Volts").settled()


def check_the_fit_in_feet(site):
    expect(site.page.locator("#file-name")).to_have_text("secret.csv")
    assert site.settled().value("kv") == approx(ELEVATOR.kv / 0.3048, rel=0.02)
    assert (site.text_in("unit"), site.text_in("voltage_channel")) == ("ft", "<img src=x>Lift/Volts")
    expect(site.page.locator("[data-plot=replay] svg")).to_be_visible()


def test_a_log_and_its_choices_are_there_on_coming_back(site):
    fit_in_feet(site).go("beam/").page.go_back()
    check_the_fit_in_feet(site)
    check_the_fit_in_feet(site.go("").go("log-fit/"))

    site.press("Reset")
    expect(site.page.locator("#file-name")).to_contain_text("Choose a file")
    assert site.live().values() == {}
    check_the_fit_in_feet(site.press("Undo"))


def test_a_wrong_file_leaves_the_last_fit_in_place(site):
    message = fit_in_feet(site).page.locator("[data-error=log]")
    pick(site, "notes.txt", b"This is no log.")
    expect(message).to_contain_text("“notes.txt” was not opened. This is not a log", timeout=60_000)
    check_the_fit_in_feet(site)

    pick(site, "match.dslog", simulated.dslog(simulated.match_of()))
    expect(message).to_contain_text("“match.dslog”", timeout=60_000)
    check_the_fit_in_feet(site)
    check_accessible_on_a_laptop_and_a_phone(site, with_solver=False)

    site.press("Open it anyway").settled()
    expect(site.page.locator("#answer")).to_contain_text("There is nothing to fit")
    expect(message).to_be_hidden()
    check_the_fit_in_feet(site.press("Undo"))


def test_a_match_outlives_a_wrong_file_and_is_named_after_a_reload(tab):
    page = tab.load("match-log/").page
    pick(tab, "secret.dslog", simulated.dslog(simulated.match_of()))
    tab.settled().page.evaluate(DROP, "anything")
    expect(page.locator("[data-error=log]")).to_contain_text("Tuner X", timeout=60_000)
    tab.settled().go("").page.go_back()
    expect(page.locator("#file-name")).to_have_text("secret.dslog")
    expect(tab.settled().page.locator("div[data-table=dips]")).to_be_visible()

    page.reload()
    assert tab.live().value("resistance") == approx(0.021, rel=1e-3)
    expect(page.locator("#file-source")).to_contain_text("“secret.dslog”")
    assert "secret" not in unquote(page.evaluate(STORED))

    page.evaluate(DROP, "anything")
    expect(page.locator("[data-error=log]")).to_contain_text("Tuner X", timeout=60_000)
    assert tab.live().value("resistance") == approx(0.021, rel=1e-3)
    expect(page.locator("#file-source")).to_contain_text("“secret.dslog”")
    assert tab.problems == []


def test_a_log_that_has_left_the_disk_leaves_its_numbers(site, tmp_path):
    path = tmp_path / "stick.dslog"
    path.write_bytes(simulated.dslog(simulated.match_of()))
    site.go("match-log/").page.set_input_files("[name=log]", path)
    site.settled().go("")
    path.unlink()
    site.page.go_back()
    expect(site.page.locator("[data-error=log]")).to_contain_text("Cannot read", timeout=60_000)
    assert site.live().value("resistance") == approx(0.021, rel=1e-3)
    expect(site.page.locator("#file-source")).to_contain_text("“stick.dslog”")
