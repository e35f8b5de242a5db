"""One iPhone is offered installation, saves the site, starts again, and passes a design to another phone."""

import io

import pytest
import zxingcpp
from PIL import Image
from playwright.sync_api import expect

from tools.driver import Site

IPHONE = "Mozilla/5.0 (iPhone; CPU iPhone OS 18_0 like Mac OS X)"

pytestmark = pytest.mark.xdist_group("running_site")


@pytest.fixture(scope="module")
def iphone(browser_for_short_visits, url):
    """It is on its first visit. The tests of later starts open another tab."""
    settings = {"user_agent": IPHONE, "device_scale_factor": 2, "reduced_motion": "reduce"}
    site = Site.in_new_profile(browser_for_short_visits, url, **settings)
    site.page.add_init_script("navigator.storage.persist = async () => (window.askedToPersist = true)")
    yield site.load()
    site.page.context.close()


@pytest.fixture
def iphone_tab(iphone):
    page = iphone.offline_ready().page.context.new_page()
    yield Site(page, iphone.url)
    page.close()
    iphone.page.context.set_offline(False)


def test_installation_is_offered_with_instructions(iphone):
    iphone.page.evaluate("window.askedToPersist = false")
    iphone.press("Install on this device")
    expect(iphone.page.locator("#install-help")).to_contain_text("Add to Home Screen")
    assert iphone.page.evaluate("window.askedToPersist")
    expect(iphone.offline_ready().page.locator("#offline")).to_contain_text("MB")


def test_it_starts_from_the_snapshot_at_the_first_try(iphone, iphone_tab):
    page = iphone_tab.page
    page.goto(iphone.url + "elevator/?ratio=9", wait_until="domcontentloaded")
    assert "Not yet saved" not in page.text_content("#offline")  # Python has not started yet.
    iphone_tab.settled()
    assert [worker.evaluate("pyodide.fromSnapshot") for worker in page.workers] == [True, True]
    assert iphone.problems == []
    assert iphone_tab.problems == []


def scanned(site):
    site.press("Share").page.wait_for_selector("#qr svg")
    [code] = zxingcpp.read_barcodes(Image.open(io.BytesIO(site.page.screenshot())))
    site.press("Close")
    return code.text


def test_two_phones_with_no_signal_pass_a_design_by_qr_code(iphone_tab, tab):
    sender, receiver = iphone_tab, tab
    for phone in (sender, receiver):
        phone.page.context.set_offline(True)
    expected = sender.load("drivetrain/").enter("mass", "61 kg").enter("stop", "predictive").settled().values()
    assert receiver.load(scanned(sender).removeprefix(sender.url)).settled().values() == expected
    link = scanned(sender.go("gearbox/"))  # The calculator with the most fields. Its link also holds its row.
    assert link.replace(f"&selected={sender.value('gears')}", "") == sender.page.url != link
