import json
from pathlib import Path

from playwright.sync_api import expect
from pytest import approx

from tests.browser.helpers import downloaded, imported, save, upload

VERSION_1 = (Path(__file__).parents[2] / "files" / "saved-v1.json").read_bytes()
FILL_THE_STORAGE = """() => { for (let size = 1 << 22, n = 0; size; n++) {
    try { localStorage.setItem(`filler${n}`, "x".repeat(size)) } catch { size >>= 1 } } }"""


def names(site):
    return site.page.locator("#designs .opener")


def open_design(site, name):
    site.go("saved/").press(name).page.wait_for_selector("#design")
    return site.live()


def test_designs_are_saved_listed_opened_duplicated_renamed_and_deleted(site):
    name = '<img src=x onerror="alert(1)"> é🦀'
    expected = save(site.go("mechanism/").enter("load", "18 kg"), name, "Comp <bot>").values()
    save(site.go("beam/"), "Axle", "Practice")
    site.go("mechanism/").enter("load", "5").go("saved/")
    expect(site.page.locator("#designs h2")).to_have_text(["Comp <bot>", "Practice"])
    site.press("Duplicate Axle").press("Rename Axle (2)").page.fill("#design-name", "Roller")
    site.press("Save design").press("Delete Axle")
    expect(names(site)).to_have_text([name, "Roller"])
    site.page.click("#notices p:has-text('Deleted') >> text=Undo")
    expect(names(site)).to_have_text([name, "Axle", "Roller"])
    assert open_design(site, name).values() == expected
    save(site.enter("ratio", "21"))
    assert open_design(site, name).value("ratio") == 21
    expect(names(site.go("saved/"))).to_have_count(3)


def test_each_calculator_reopens_as_it_was_left_until_it_is_reset(site):
    site.go("arm/").enter("end_angle", "123").go("beam/").enter("length", "oops")
    assert (site.go("arm/").text_in("end_angle"), site.go("beam/").text_in("length")) == ("123", "oops")
    site.press("Reset")
    expect(site.page.locator("[name=length]")).to_have_value("24")
    site.press("Undo")
    expect(site.page.locator("[name=length]")).to_have_value("oops")


def test_a_pinned_design_stands_beside_the_current_one(site):
    site.go("elevator/").settled()
    pinned_time = site.page.text_content("[data-output=time]")
    site.press("Pin").enter("ratio", "12").settled()
    expect(site.page.locator("[data-output=time] + .pinned")).to_have_text(f"pinned {pinned_time}")
    expect(site.page.locator("#pinned")).to_contain_text("Ratio 6")
    expect(site.page.locator("[data-plot=time] svg")).to_contain_text("Pinned")
    assert site.page.text_content("[data-output=time]") != pinned_time
    site.press("Pin").settled()
    expect(site.page.locator("[data-plot=time] svg")).not_to_contain_text("Pinned")


def test_a_file_of_format_1_imports_opens_and_exports_whole(site):
    exported, original = json.loads(downloaded(imported(site, VERSION_1), "Export everything")), json.loads(VERSION_1)
    exported["designs"].sort(key=lambda design: design["saved"])
    assert exported["inventory"] == original["inventory"]
    for new, old in zip(exported["designs"], original["designs"], strict=True):
        assert old.items() <= new.items()
    assert open_design(site, "Claw <air> ½ 🦀").value("air_used") == approx(0.0062555)
    assert open_design(site, "From the drawer").value("gears") == "10(12):60"
    site.go("saved/").press("Compare Climber")
    expect(site.page.locator("[data-output=ratio] + .pinned")).to_have_text("pinned 7:1")


def test_an_import_overwrites_nothing_and_a_newer_file_changes_nothing(site):
    save(site.go("mechanism/?ratio=33"), "Climber", "2027 Comp").go("saved/")
    stored = site.page.evaluate("({...localStorage})")
    upload(site, "#saved-file", VERSION_1.replace(b'"version": 1', b'"version": 3'))
    expect(site.page.locator("#saved-report")).to_contain_text("newer PitCalc")
    assert site.page.evaluate("({...localStorage})") == stored
    upload(site, "#saved-file", VERSION_1)
    expect(site.page.locator("#saved-report")).to_contain_text("one is now “Climber (2)”")
    assert [open_design(site, name).value("ratio") for name in ("Climber", "Climber (2)")] == [33, 7]


def test_two_tabs_do_not_overwrite_each_other(site, tab):
    save(site.go("mechanism/"), "Winch")
    other = open_design(tab.load(), "Winch")
    save(other.enter("ratio", "11"))
    save(site.enter("ratio", "22"))
    expect(site.page.locator("#notices")).to_contain_text("A newer version came in that changed the same fields")
    expect(names(other.go("saved/"))).to_have_text(["Winch", "Winch (2)"])
    assert [open_design(other, name).value("ratio") for name in ("Winch", "Winch (2)")] == [11, 22]


def test_two_tabs_that_change_other_fields_keep_both_changes(site, tab):
    save(site.go("mechanism/"), "Winch")
    save(open_design(tab.load(), "Winch").enter("ratio", "11"))
    save(site.enter("load", "22"))
    expect(site.page.locator("[name=ratio]")).to_have_value("11")
    assert (open_design(site, "Winch").text_in("load"), names(site.go("saved/")).count()) == ("22", 1)


def test_a_new_name_makes_a_new_design_and_a_renamed_robot_is_offered_by_its_new_name(site):
    save(site.go("elevator/").enter("mass", "31"), "Elevator", "Comp")
    save(site.enter("mass", "140"), "Climber")
    site.go("saved/").press("Rename robot").page.fill("#design-name", "Final")
    save(site.press("Rename").go("beam/"), "Rail")
    assert [open_design(site, name).text_in("mass") for name in ("Elevator", "Climber")] == ["31", "140"]
    expect(site.go("saved/").page.locator("#designs h2")).to_have_text(["Final"])


def test_a_version_is_opened_and_restored_and_a_deleted_design_is_brought_back(site):
    page = site.go("saved/").page
    page.fill("#device-name", "<i>Pit</i> laptop")
    site.go("arm/").enter("mass", "7").press("Save").page.fill("#design-note", "<b>Check</b>\nthe hook")
    save(site.press("Save design").enter("mass", "12")).press("History")
    versions = page.locator("#history li")
    expect(versions.first).to_contain_text("7 → 12 lb")
    expect(versions.first).to_contain_text("Saved on <i>Pit</i> laptop")
    versions.last.get_by_text("Open").click()
    expect(page.locator("[name=mass]")).to_have_value("7")
    assert open_design(site, "Arm").text_in("mass") == "12"
    site.press("History").press("Restore")
    expect(page.locator("[name=mass]")).to_have_value("7")
    site.press("Undo")
    expect(page.locator("[name=mass]")).to_have_value("12")
    site.go("saved/").press("Delete Arm").go("saved/").unfold("Deleted").press("Bring back Arm")
    expect(page.locator("#designs .design-note")).to_have_text("<b>Check</b> the hook")


def test_a_date_is_the_devices_own(new_site):
    evening = {"name": "Lift", "calculator": "arm", "inputs": {}, "saved": "2027-01-10T03:30:00.000Z"}
    site = new_site(timezone_id="America/Los_Angeles", locale="en-US").load()
    imported(site, json.dumps({"format": "pitcalc", "version": 1, "designs": [evening]}).encode())
    expect(site.page.locator("#designs small")).to_contain_text("1/9/2027")


def test_what_an_earlier_release_left_is_shown_even_if_there_is_no_room_to_convert_it(site, tab):
    old = {"name": "Lift", "robot": "Bot", "calculator": "mechanism", "saved": "", "inputs": {"ratio": "17"}}
    site.page.evaluate("text => localStorage.setItem(`${pitcalc.prefix}design:a`, text)", json.dumps(old))
    site.page.evaluate(FILL_THE_STORAGE)
    assert open_design(tab.load(), "Lift").value("ratio") == 17
    assert json.loads(site.page.evaluate("localStorage[`${pitcalc.prefix}design:a`]")) == old


def test_damaged_entries_do_not_take_the_others_with_them(site):
    save(site.go("mechanism/"), "Whole")
    damage = {
        "design:a": "{cut",
        "design:b": '{"name": 5}',
        "record:c": '{"kind": "design"}',
        "last:arm": '[[1], "x"',
        "last:beam": "[[1]]",
        "inventory": "[3]",
    }
    site.page.evaluate(
        "all => Object.entries(all).forEach(([k, v]) => localStorage.setItem(pitcalc.prefix + k, v))", damage
    )
    assert (site.go("arm/").text_in("ratio"), site.go("beam/").text_in("length")) == ("60", "24")
    expect(site.go("inventory/").page.locator("#inventory-error")).to_contain_text("damaged")
    expect(site.go("saved/").page.get_by_text("A damaged design")).to_have_count(3)
    assert [design["name"] for design in json.loads(downloaded(site, "Export everything"))["designs"]] == ["Whole"]


def test_full_storage_is_reported_and_calculating_goes_on(site):
    site.go("mechanism/").page.evaluate(FILL_THE_STORAGE)
    save(site.enter("ratio", "12"), "No room")
    expect(site.page.locator("#naming-error")).to_be_visible()
    assert site.press("Cancel").enter("ratio", "13").value("ratio") == 13


def test_blocked_storage_is_reported_and_calculating_goes_on(tab):
    tab.page.add_init_script("Object.defineProperty(window, 'localStorage', { get() { throw new Error('denied') } })")
    assert tab.load("mechanism/").enter("ratio", "12").value("ratio") == 12
    expect(tab.page.locator("#notices")).to_contain_text("full or blocked")
    expect(tab.go("saved/").page.locator("#no-designs")).to_be_visible()
