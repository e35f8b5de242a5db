"""The page says which version of a saved design it shows."""

from playwright.sync_api import expect

from tests.browser.helpers import downloaded, imported, save, stored_records


def saved_inputs(site, *names):
    [design] = stored_records(site, "design")
    return [design["inputs"][name].replace(" ", "") for name in names]


def test_saving_an_older_version_warns_and_can_be_undone(site):
    save(site.go("elevator/").enter("mass", "31").enter("travel", "50"), "Lift", "Comp")
    save(site.enter("travel", "61")).press("History")
    site.page.locator("#history li").last.get_by_text("Open").click()
    label = site.page.locator("#open-design")
    expect(label).to_contain_text("An older version of Lift of Comp")
    site.live().enter("mass", "33").press("Save")
    expect(site.page.locator("#naming-hint")).to_contain_text("replaces the newer one")
    site.press("Save design")
    expect(label).to_contain_text("Saved as Lift of Comp")
    assert saved_inputs(site, "mass", "travel") == ["33lb", "50in"]
    site.press("Undo")
    expect(site.page.locator("[name=travel]")).to_have_value("61")
    assert saved_inputs(site, "mass", "travel") == ["31lb", "61in"]


def back_after_an_import(site, **typed):
    """Open a wrist of 15 lb, import a file that makes it 16 lb, and come back."""
    save(site.go("arm/").enter("mass", "15"), "Wrist", "Comp")
    newer = downloaded(site.go("saved/"), "Export everything").replace(b'"15lb"', b'"16lb"')
    site.press("Wrist").wait_for("#design").live()
    for name, text in typed.items():
        site.enter(name, text)
        expect(site.page.locator("#open-design")).to_contain_text("Unsaved changes to Wrist of Comp")
    imported(site, newer).page.go_back()
    return site.wait_for("#design").live()


def test_an_unedited_form_takes_a_newer_version(site):
    expect(back_after_an_import(site).page.locator("[name=mass]")).to_have_value("16")
    expect(site.page.locator("#open-design")).to_contain_text("Saved as Wrist of Comp")
    save(site.enter("mass", "17"))
    assert saved_inputs(site, "mass") == ["17lb"]
    site.page.go_back()
    site.wait_for("#designs")


def test_an_edited_form_says_that_a_newer_version_came_in(site):
    expect(back_after_an_import(site, ratio="45").page.locator("#open-warning")).to_contain_text("A newer version")
    save(site)
    expect(site.page.locator("[name=mass]")).to_have_value("16")
    assert saved_inputs(site, "mass", "ratio") == ["16lb", "45"]
