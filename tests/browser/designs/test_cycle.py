"""From a guess on kickoff day to a robot's limits, offline."""

from playwright.sync_api import expect
from pytest import approx

from pycore import calculate
from tests.browser.helpers import save, stored_records

UNLIMITED = "stator_limit=120A&supply_limit=none"


def choose(site, step, design):
    site.page.eval_on_selector_all("#design details", "all => all.forEach(each => each.open = true)")
    site.page.locator(f"[name='steps.{step}.design']").select_option(label=design, force=True)
    return site.settled()


def test_a_guess_becomes_a_robots_budget(site):
    page = site.go(
        "cycle/?steps.1.name=Drive&steps.1.time=3s&steps.2.name=Raise&steps.2.starts=with&steps.3.time=4s"
    ).page
    page.context.set_offline(True)
    try:
        assert site.settled().value("cycles") == 20
        save(site, "Cycle", "Comp")
        save(site.go(f"drivetrain/?{UNLIMITED}"), "Base", "Comp")
        save(site.go(f"elevator/?{UNLIMITED}"), "Lift", "Comp")
        site.go("saved/").press("Cycle").wait_for("[name='steps.1.design']").settled()
        save(choose(choose(site, 1, "Base"), 2, "Lift"))
        own = calculate("elevator", stator_limit=120, supply_limit="none").outputs["move_time"]
        assert float(site.text_in("steps.2.time")) == approx(own, abs=0.001)
        low = site.value("min_voltage")

        site.go("robot/?name=Comp")
        expect(page.locator("#power")).to_contain_text(f"{low:.3g} V")
        expect(page.locator("#risks")).to_contain_text("browns out")
        site.press("Apply all of these limits")
        expect(page.locator("#risks")).not_to_contain_text("browns out")
        limits = {each["name"]: each["inputs"].get("supply_limit") for each in stored_records(site, "design")}
        assert "none" not in (limits["Base"], limits["Lift"])

        site.go("saved/").press("Delete Lift").press("Cycle").wait_for("[name='steps.1.design']").settled()
        expect(page.locator("#answer")).to_contain_text(f"Raise keeps its last time of {own:.3g} s as a guess")
    finally:
        page.context.set_offline(False)
