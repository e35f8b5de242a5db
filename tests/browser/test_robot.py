from playwright.sync_api import expect

from tests.browser.helpers import downloaded


def save(site, name):
    site.settled().press("Save")
    site.page.fill("#naming input >> nth=0", name)
    site.page.fill("#naming input >> nth=1", "<b>Bot</b> 2")
    site.page.keyboard.press("Enter")
    expect(site.page.locator("#notices")).to_contain_text("Saved as")


def test_from_a_load_to_an_order_list_and_a_power_budget_offline(site):
    page = site.go("elevator/?ratio=5&motors=2").offline_ready().page
    page.context.set_offline(True)
    try:
        save(site, "Lift")
        page.click("text=Find parts for this ratio")
        page.wait_for_url("**/transmission/**")
        save(site, "Its <i>parts</i>")
        page.click("header >> text=Saved")
        page.click("text=Review, power and order list")
        expect(page.locator("#order")).to_contain_text("2 × Kraken X60 motor")
        expect(page.locator("h1")).to_have_text("<b>Bot</b> 2")
        page.locator("li:has-text('Elevator') input").fill("2")
        expect(page.locator("#order")).to_contain_text("4 × Kraken X60 motor")
        assert downloaded(site.settled(), "Export CSV").startswith(b"\xef\xbb\xbfvendor,")
        assert b'"count": 2' in downloaded(site, "Share as a file")
        page.click("text=With the others' mean")
        expect(page.locator("#pinned")).to_contain_text("Other load")
        page.go_back()
        expect(page.locator("#order")).to_contain_text("4 ×")
        site.press("Build its power budget")
        expect(page.locator("[name='loads.1.motors']")).to_have_value("4")
        assert site.settled().value("peak_total_current") > 100
    finally:
        page.context.set_offline(False)
