"""A laptop and a phone work on one robot, with no network."""

import pytest
from playwright.sync_api import expect

from tests.browser.helpers import downloaded, imported, save, upload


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
    expect(laptop.page.locator("#questions label")).to_have_text(["Ours33 lb", "Theirs35 lb"])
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
