"""A laptop and a phone work on one robot, with no network."""

import pytest
from playwright.sync_api import expect

from tests.browser.helpers import downloaded, imported, save, stored_records, upload
from tests.store.devices import GEAR, Device


@pytest.fixture
def laptop(site):
    site.page.context.set_offline(True)
    yield site
    site.page.context.set_offline(False)


def change(site, design, **fields):
    site.go("saved/").press(design).wait_for("#design").live()
    for name, text in fields.items():
        site.enter(name, text)
    return save(site)


def robot_link(site):
    site.go("saved/").press("Share robot").wait_for("#sharing[open]")
    link = site.page.input_value("#share-link")
    site.page.keyboard.press("Escape")
    return link


def test_two_devices_keep_each_others_work(laptop, phone):
    save(laptop.go("elevator/"), "Lift", "Comp")
    save(laptop.go("arm/").enter("mass", "7"), "Wrist")
    first_link = robot_link(laptop)
    phone.go("saved/").page.fill("#device-name", "Pit phone")
    phone.go("").load("saved/#" + first_link.partition("#")[2]).wait_for("#saved-report h2")
    expect(phone.page.locator("#designs .opener")).to_have_text(["Lift", "Wrist"])
    assert phone.page.url.endswith("/saved/")

    change(laptop, "Lift", travel="61", mass="33")
    change(phone, "Wrist", mass="12")
    change(phone, "Lift", mass="35", ratio="7")
    upload(laptop.go("saved/"), "#saved-file", downloaded(phone.go("saved/"), "Export everything"))
    expect(laptop.page.locator("#questions label")).to_have_text(["Ours33 lb", "Pit phone (theirs)35 lb"])
    laptop.page.get_by_label("33 lb").check()
    report = laptop.press("Merge").page.locator("#saved-report")
    expect(report).to_contain_text("mass 7 → 12 lb")
    expect(laptop.press("History Wrist").page.locator("#history li").first).to_contain_text("from Pit phone")

    phone.page.fill("#pasted-link", robot_link(laptop))
    phone.press("Open").wait_for("#saved-report h2").press("Lift").wait_for("#design").live()
    assert [phone.text_in(name) for name in ("travel", "mass", "ratio")] == ["61", "33", "7"]

    phone.go("saved/").press("Delete Wrist").page.fill("#pasted-link", first_link)
    expect(phone.press("Open").page.locator("#saved-report")).to_contain_text("deleted here since: “Wrist”")
    phone.page.fill("#pasted-link", first_link[:-20])
    expect(phone.press("Open").page.locator("#saved-report")).to_contain_text("cut off")
    expect(phone.page.locator("#designs .opener")).to_have_text(["Lift"])
    assert phone.problems == []


def test_an_import_is_undone_and_made_again_and_two_robots_of_one_name_can_be_joined(site):
    theirs = downloaded(save(site.go("beam/"), "Rail", "Comp").go("saved/"), "Export everything")
    site.page.evaluate("localStorage.clear()")
    save(site.go("column/"), "Post", "Comp")
    headings = imported(site, theirs).page.locator("#designs h2")
    expect(headings).to_have_text(["Comp", "Comp (2)"])
    site.press("Undo")
    expect(headings).to_have_text(["Comp"])
    imported(site, theirs).press("Make them one robot")
    expect(headings).to_have_text(["Comp"])
    expect(site.page.locator("#designs .opener")).to_have_text(["Post", "Rail"])


def test_the_link_of_a_deleted_robot_offers_only_to_bring_it_back(site):
    link = robot_link(save(site.go("beam/"), "Rail", "Comp"))
    site.press("Delete robot").page.fill("#pasted-link", link)
    report = site.press("Open").page.locator("#saved-report")
    expect(report.locator("button")).to_have_text(["Bring back"])
    expect(report).not_to_contain_text("Nothing")
    report.locator("button").click()
    expect(report).to_have_text("What came in“Rail” is back.")


def test_a_note_has_its_own_button(site):
    save(site.go("beam/"), "Rail").go("saved/").press("Note Rail").page.keyboard.type("Too long")
    expect(site.press("Save design").page.locator("#designs .design-note")).to_have_text("Too long")


def test_two_equal_additions_are_counted_once_or_twice(site):
    other = Device("b")
    other.count(GEAR, 4)
    imported(site, other.file().encode()).go("inventory/").page.fill("#parts input", "6")
    other.count(GEAR, 6)
    upload(site.go("saved/"), "#saved-file", other.file().encode())
    expect(site.page.locator("#questions label")).to_have_text(["The same change, counted once6", "Both changes8"])
    site.press("Choose all theirs").press("Merge").wait_for("#saved-report h2")
    assert [each["parts"] for each in stored_records(site, "inventory")] == [{GEAR: "6"}]
