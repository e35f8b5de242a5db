"""The layout, the plots' readouts and the tables."""

import re

from playwright.sync_api import expect

import pycore
from tests.browser.helpers import save
from tools.driver import LAPTOP


def tap(page, selector):
    """A click would first scroll the page to where a sticky button belongs."""
    box = page.locator(selector).bounding_box()
    page.mouse.click(box["x"] + 9, box["y"] + 9)


def test_a_figure_is_drawn_for_its_width(site):
    site.page.set_viewport_size(LAPTOP)
    svg = site.go("elevator/").settled().page.locator("[data-plot] svg").first
    assert 0 <= svg.bounding_box()["width"] - svg.evaluate("s => s.viewBox.baseVal.width") < 40


def test_a_plot_is_read_by_keys_and_a_tap_on_a_sweep_offers_its_value(site):
    page = site.go("elevator/?travel=40in").settled().page
    page.locator(".picture").first.press("End")
    expect(page.locator("[data-readout]").first).to_contain_text(re.compile(r"Position (40|39\.\d) in"))
    site.go("intake/").settled().page.locator(".picture").first.click()
    offered = page.locator(".offer").first.text_content().removeprefix("Use ")
    page.locator(".offer").first.click()
    expect(page.locator("[name=ratio]")).to_have_value(offered)
    site.settled().page.keyboard.press("End")
    largest = page.locator(".offer").first.text_content().removeprefix("Use ")
    page.keyboard.press("Enter")
    expect(page.locator("[name=ratio]")).to_have_value(largest)
    assert float(largest) > float(offered)


def test_a_table_sorts_over_all_its_rows_and_a_row_opens(site):
    page = site.go("gearbox/?tolerance=0.2%").page
    strongest = max(pycore.calculate("gearbox", tolerance="0.2%").tables["options"], key=lambda r: r["safety_factor"])
    for way in ("ascending", "descending"):
        site.press("Safety factor")
        expect(page.locator(f"th[aria-sort={way}]")).to_have_text("Safety factor")
    row = page.locator("[data-table=options] tbody tr").first
    expect(row.locator("th")).to_have_text(strongest["gears"])
    expect(row.locator("[data-label=Vendors]")).to_be_hidden()
    row.locator(".more button").click()
    expect(row.locator("[data-label=Vendors]")).to_be_visible()


def test_the_answer_is_one_tap_from_a_field_and_back_and_a_warning_marks_its_value(site):
    page = site.go("beam/?force=5000lbf").settled().page
    page.locator("[name=force]").scroll_into_view_if_needed()
    tap(page, "#jump")
    expect(page.locator(".warned [data-output=safety_factor]")).to_be_in_viewport()
    tap(page, "#jump")
    expect(page.locator("[name=force]")).to_be_in_viewport()


def test_any_calculator_is_reached_from_another_and_home_remembers_it(site):
    site.go("beam/").page.select_option("#switch", "gearbox/")
    site.page.wait_for_url("**/gearbox/?**")
    site.enter("ratio", "9")
    assert "=none" not in site.page.url
    expect(site.go("").page.locator("#recent b")).to_have_text(["Gearbox search"])
    for word in ("c2c", "servo", "heat", "spring"):
        site.page.fill("#search", word)
        expect(site.page.locator("#no-match")).to_be_hidden()


def test_leaving_a_busy_calculator_leaves_no_page_busy(site):
    site.go("gearbox/?input_bore=hex-1/2&tolerance=100%&ratio=1").page.select_option("[name=stages]", "3")
    assert site.go("").page.get_attribute("html", "data-state") == "live"


def test_home_opens_the_latest_saved_design(site):
    save(site.go("mechanism/?ratio=17"), "<i>Lift</i>", "2027")
    site.go("").page.get_by_role("button", name="<i>Lift</i>").click()
    site.page.wait_for_url("**/mechanism/?**")
    assert site.live().value("ratio") == 17


def test_a_phone_sorts_by_a_column_that_it_had_folded_away(site):
    site.go("reduction-swap/").press("Sort by another column")
    heading = site.page.locator("thead .minor.number button").last
    column = heading.get_attribute("data-column")
    heading.click()
    expect(site.page.locator(f"[aria-sort=ascending] [data-column={column}]")).to_be_visible()
