"""A design's last answer shows before Python has started, but only beside what gave it."""

import pytest
from playwright.sync_api import expect
from pytest import approx

from tests.browser.helpers import clear_storage, save, stored_records
from tests.helpers import INCH, LBF
from tests.store.devices import Device
from tools.common import OUTPUT

HOLDS_SLOT = """async (start) => {
  const done = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
  const database = await done(indexedDB.open(`${pitcalc.prefix}answers`));
  const store = database.transaction("answers").objectStore("answers");
  const [slots, answers] = await Promise.all([done(store.getAllKeys()), done(store.getAll())]);
  return JSON.stringify(answers.filter((_, index) => slots[index].startsWith(start)).map((each) => each.names));
}"""
PAGES_PYTHON = "micropython.wasm"
ENGINES_PYTHON = "pyodide.asm.wasm"
DESIGN = "mechanism/?given=max_power&stator_limit=none&load=70lbf"
# Two Kraken X60 at 85 %: peak power needs twice the ratio that stalls.
RATIO = 70 * 2 * LBF * INCH / (2 * 0.85 * 7.157)


@pytest.fixture(autouse=True)
def _nothing_kept(site):
    clear_storage(site)


def wait_until_kept(site, slot, text):
    for _ in range(300):
        if text in site.page.evaluate(HOLDS_SLOT, slot):
            return
        site.page.wait_for_timeout(100)
    pytest.fail(f"No answer was kept in {slot}.")


def hold_back(tab, *files):
    for file in files:
        tab.page.route(f"**/{file}", lambda route: None)
    return tab.page


def shows_kept(site, route):
    site.page.goto(site.url + route)
    # This look-up queues behind the page's own.
    site.page.evaluate("pitcalc.kept.find('', '', '[]')")
    return site.page.evaluate("getComputedStyle(document.querySelector('#answer')).opacity") == "1"


def test_the_last_design_reopens_with_its_own_form_numbers_and_plot(site, uncached_tab):
    wait_until_kept(site.go(DESIGN).press("Metric").settled(), "last:mechanism", "|metric|")
    load, plot = site.text_in("load"), site.page.inner_html("[data-plot] svg")
    site.go("")

    tab = uncached_tab
    page = hold_back(tab, PAGES_PYTHON, ENGINES_PYTHON)
    for route in ("mechanism/", DESIGN):
        assert shows_kept(tab, route)
        assert (tab.value("ratio"), tab.text_in("given"), tab.text_in("load")) == (approx(RATIO), "max_power", load)
        assert page.inner_html("[data-plot] svg") == plot
    page.fill("[name=load]", "1")
    expect(page.locator("#answer")).to_have_css("opacity", "0.3")

    assert not shows_kept(tab, DESIGN.replace("70", "71")), "These are other inputs."
    page.evaluate("localStorage.setItem(`${pitcalc.prefix}system`, 'imperial')")
    assert not shows_kept(tab, DESIGN), "These are other units."
    page.evaluate("localStorage.setItem(`${pitcalc.prefix}system`, 'metric')")
    newer = (OUTPUT / "kept.js").read_text().replace('release = "', 'release = "newer', 1)
    page.route("**/kept.js", lambda route: route.fulfill(body=newer, content_type="text/javascript"), times=1)
    assert not shows_kept(tab, DESIGN), "This is another release."

    page.goto("about:blank")
    page.unroute_all()
    assert (tab.load("mechanism/").value("ratio"), tab.text_in("load")) == (approx(RATIO), load)


def test_a_search_of_the_inventory_is_kept_only_for_that_inventory(site, uncached_tab):
    def stock(*teeth):
        device = Device("a")
        device.set("inventory", **{f"parts.gear|{each}|hex-1/2|0|20dp": "1" for each in teeth})
        record = device.storage.get("record:inventory")
        site.page.evaluate("text => localStorage.setItem(`${pitcalc.prefix}record:inventory`, text)", record)

    search = "gearbox/?inventory=team&stages=1&ratio=3&input_bore=hex-1/2"
    stock(20, 60)
    wait_until_kept(site.go(search).settled(), "last:gearbox", "team")
    site.go("")

    page = hold_back(uncached_tab, PAGES_PYTHON, ENGINES_PYTHON)
    assert shows_kept(uncached_tab, search)
    stock(20, 62)
    expect(page.locator("#answer")).to_have_css("opacity", "0.3")
    assert not shows_kept(uncached_tab, search)


def test_a_saved_design_opens_to_its_answer_before_the_engine_is_up(site, uncached_tab):
    save(site.go(DESIGN).settled(), "Winch")
    wait_until_kept(site, stored_records(site, "design")[0]["id"], "70")
    wait_until_kept(site.enter("load", "12").settled(), "last:mechanism", "12")
    site.go("")

    page = hold_back(uncached_tab, ENGINES_PYTHON)
    page.goto(site.url + "saved/")
    uncached_tab.press("Winch")
    page.wait_for_selector("html[data-kept][data-state=starting]", state="attached")
    assert uncached_tab.value("ratio") == approx(RATIO)
    expect(page.locator("#answer")).to_have_css("opacity", "1")
    uncached_tab.press("Metric")
    expect(page.locator("#answer")).to_have_css("opacity", "0.3")
