"""What a user typed is never replaced without a way back, and nothing stale passes for the answer."""

import json

from playwright.sync_api import expect

from pycore import calculate
from pycore._store.parts import rows_of
from tests.browser.helpers import save, stored_records, upload

EXAMPLE = "elevator/?mass=50lb"


def stored(site, key):
    script = "key => Object.entries(localStorage).filter(([name]) => name.includes(key)).map(([, text]) => text)"
    return [json.loads(text) for text in site.page.evaluate(script, key)]


def test_opening_a_link_replaces_nothing_that_was_typed(site):
    site.go("elevator/").enter("mass", "33").go(EXAMPLE).go("elevator/")
    assert site.text_in("mass") == "33"


def test_changing_a_link_keeps_the_typed_design_among_the_earlier_ones(site):
    site.go("elevator/").enter("mass", "33").go(EXAMPLE).enter("mass", "51").go("elevator/")
    assert site.text_in("mass") == "51"
    site.page.click("#earlier summary")
    expect(site.page.locator("#earlier li")).to_have_count(1)
    expect(site.page.locator("#earlier li")).to_contain_text("33 lb")
    site.press("Open")
    expect(site.page.locator("[name=mass]")).to_have_value("33")
    site.unfold("Earlier designs")
    expect(site.page.locator("#earlier li")).to_contain_text("51 lb")


def test_an_open_list_of_earlier_designs_follows_the_form(site):
    site.go("elevator/").enter("mass", "41")
    site.go("elevator/?mass=20lb").enter("travel", "60").unfold("Earlier designs")
    line = site.page.locator("#earlier li")
    expect(line).to_contain_text("41 lb")
    site.enter("mass", "41")
    expect(line).not_to_contain_text("41 lb")
    expect(line).to_contain_text("Carriage travel")


def test_two_tabs_keep_each_others_work(site, tab):
    site.go("beam/").enter("length", "31")
    tab.load("beam/").enter("length", "32")
    site.enter("length", "33").unfold("Earlier designs")
    expect(site.page.locator("#earlier li")).to_contain_text("32 in")


def test_a_preset_spares_what_was_typed_and_offers_its_own(site):
    site.go("drivetrain/").enter("wheel_diameter", "3.9").enter("ratio", "L2").enter("module", "sds-mk4i")
    assert (site.text_in("ratio"), site.text_in("wheel_diameter")) == ("L2", "3.9")
    site.press("Use the preset").live()
    assert site.text_in("wheel_diameter") == "4"


def test_a_preset_that_replaces_a_links_value_can_be_undone(site):
    site.go("drivetrain/?wheel_diameter=3.9in").enter("module", "sds-mk4i")
    assert site.text_in("wheel_diameter") == "4"
    assert site.press("Undo").live().text_in("wheel_diameter") == "3.9"


def test_what_was_typed_still_wins_after_coming_back(site):
    site.go("drivetrain/").enter("wheel_diameter", "3.9").go("").go("drivetrain/").enter("module", "sds-mk4i")
    assert site.text_in("wheel_diameter") == "3.9"


def test_a_fix_that_replaces_tooth_counts_can_be_undone(site):
    site.go("elevator/").enter("ratio", "20:20, 30:18").page.click('.digest .warning [data-action="set"]')
    assert site.live().text_in("ratio") != "20:20, 30:18"
    assert site.press("Undo").live().text_in("ratio") == "20:20, 30:18"


def test_many_small_trials_do_not_push_out_real_work(site):
    site.go("column/").enter("length", "37").enter("force", "61")
    for length in range(40, 63):
        site.go("column/?length=10in").enter("length", str(length))
    assert ["force", "61lbf"] in [[name, text.replace(" ", "")] for name, text in stored(site, "earlier:")[0][-1]]


def test_removed_rows_come_back_in_order_whichever_is_undone_first(site):
    site.go("pneumatics/?cylinders.1.stroke=1in&cylinders.2.stroke=2in&cylinders.3.stroke=3in")
    for height in (100, 300):  # Two taps in one place would count as a double tap.
        site.page.locator('[data-action="remove-row"]').first.dispatch_event("click", {"clientY": height})
    site.press("Undo").press("Undo").live()
    assert [site.text_in(f"cylinders.{row}.stroke") for row in (1, 2, 3)] == ["1", "2", "3"]


def test_a_size_is_no_longer_named_once_its_wall_is_changed(site):
    site.go("beam/").enter("shape", "tube-2x1-thick").enter("wall", "0.09")
    assert site.text_in("shape") == "none"


def test_a_typed_value_that_equals_the_default_outlives_a_change_of_units_and_of_motor(site):
    site.go("drivetrain/").enter("mass", "140").press("Metric").live().enter("motor", "gobilda-312")
    assert site.press("Imperial").live().text_in("mass") == "140"


def test_a_design_saved_in_the_middle_of_its_search_gets_its_row(site):
    site.go("transmission/")
    site.page.evaluate(
        """() => {
          const ratio = document.querySelector("[name=ratio]");
          ratio.value = "45";
          ratio.dispatchEvent(new Event("input", { bubbles: true }));
          document.querySelector('[data-action="save"]').click();
          document.querySelector("#save-design").click();
        }"""
    )
    [design] = stored_records(site.live(), "design")
    assert design["inputs"]["selected"] != "none"
    assert calculate("transmission", **design["inputs"]).outputs["ratio"] == site.value("ratio") == 45


def test_a_stale_answer_is_not_handed_on(site):
    site.go("elevator/")
    site.page.evaluate(
        """() => {
          const mass = document.querySelector("[name=mass]");
          mass.value = "44";
          mass.dispatchEvent(new Event("input", { bubbles: true }));
          document.querySelector("#handoffs a").click();
        }"""
    )
    expect(site.page.locator("#notices")).to_contain_text("still being worked out")
    assert "/elevator/" in site.live().page.url


def test_a_laptop_prints_its_figures_as_they_are_drawn_for_a_phone(site):
    site.page.set_viewport_size({"width": 1366, "height": 768})
    widths = "[...document.querySelectorAll('[data-plot] svg')].map(each => each.viewBox.baseVal.width)"
    assert max(site.go("beam/").settled().page.evaluate(widths)) > 360
    site.page.evaluate(f"window.print = () => {{ window.printed = {widths} }}; 0")
    site.press("Print").page.wait_for_function("window.printed")
    assert set(site.page.evaluate("window.printed")) == {360}


def test_a_pin_names_each_change_as_the_form_does(site):
    site.go("beam/?length=10in&material=6061-t6").press("Metric").live().press("Pin").live()
    site.enter("length", "300").enter("material", "7075-t6")
    expect(site.page.locator("#pinned")).to_contain_text("254 mm")
    expect(site.page.locator("#pinned")).not_to_contain_text("6061-t6")
    site.go("pneumatics/").press("Pin").live().press("Add cylinder").live()
    expect(site.page.locator("#pinned")).to_contain_text("Cylinders with 1 row")


def test_a_robot_typed_in_other_capitals_is_the_same_robot(site):
    save(site.go("beam/"), "Rail", "Comp")
    save(site.go("column/"), "Post", "comp ")
    assert [robot["name"] for robot in stored_records(site, "robot")] == ["Comp"]


def quantities(site):
    [rows] = map(rows_of, stored_records(site, "inventory"))
    return sorted((row["teeth"] or row["pitch"], row["quantity"]) for row in rows)


def test_undoing_an_import_leaves_what_was_added_since(site):
    upload(site.go("inventory/"), "#inventory-file", b"type,teeth,bore,quantity\ngear,60,1/2 hex,2\n")
    site.press("Add to the inventory").page.select_option("#part-type", "other")
    site.page.fill("#part-name", "kraken x60")
    site.press("Add part")
    expect(site.page.locator("#parts")).to_contain_text("Kraken X60 motor")
    expect(site.press("Undo").page.locator("#parts li")).to_have_count(1)
    assert quantities(site) == [("WCP-0940", "1")]


def test_an_order_counts_once_it_has_arrived_and_widths_stay_apart(site):
    wide = "type;teeth;bore;width;quantity\npulley;18;½” hex;15;3\n".encode("cp1252")
    upload(site.go("inventory/"), "#inventory-file", wide)
    site.press("Add to the inventory")
    upload(site, "#inventory-file", b"Part,Have,To order\n18T HTD 5mm pulley 1/2 hex 9mm wide,1,5\n")
    expect(site.page.locator("#understood li b")).to_contain_text("1 ×")
    site.page.check("#order-arrived")
    expect(site.page.locator("#understood li b")).to_contain_text("6 ×")
    expect(site.press("Set these parts' counts").page.locator("#parts li")).to_have_count(2)
    assert quantities(site) == [("18", "3"), ("18", "6")]


def test_a_line_that_was_left_out_is_mended_in_the_preview_and_the_list_can_be_filtered(site):
    page = site.go("inventory/").page
    upload(site, "#inventory-file", b"Part,Qty\nKraken X60,4\nthe big gear,2\n")
    page.get_by_label("Line 3").fill("2x 84T 20DP gear 1/2 hex")
    page.keyboard.press("Enter")
    expect(page.locator("#understood")).to_contain_text("2 of 2 lines were read")
    expect(site.press("Add to the inventory").page.locator("#parts li")).to_have_count(2)
    assert quantities(site) == [("84", "2"), ("WCP-0940", "4")]
    page.fill("#part-filter", "84t Gears")
    expect(page.locator("#parts b")).to_have_text(["84T gear"])


def test_a_motors_title_is_its_name_and_its_place_is_a_detail(site):
    upload(site.go("inventory/"), "#inventory-file", b"Item,Qty,Location\nKraken X60,4,Cabinet A\n")
    expect(site.press("Add to the inventory").page.locator("#parts b")).to_have_text("Kraken X60 motor")
    expect(site.page.locator("#parts small")).to_contain_text("Cabinet A")
