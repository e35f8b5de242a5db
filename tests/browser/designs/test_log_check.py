"""One log checks a whole robot."""

from playwright.sync_api import expect
from pytest import approx

from tests.browser.accessibility import check_accessible_on_a_laptop_and_a_phone
from tests.browser.designs.test_robot import open_robot, save, save_again
from tests.browser.helpers import stored_records
from tests.logs.test_whole_robot import LIFT, SHOOTER, log_of

SLOW = 90_000  # Milliseconds. The logs' worker starts, and loads SciPy.


def measured_kvs(site):
    found = [each["inputs"].get("measured_kv", "none") for each in stored_records(site, "design")]
    return sorted(float(text) for text in found if text != "none")


def test_a_log_is_paired_compared_and_stored_and_outlives_a_damaged_one(site, tmp_path):
    log = log_of(tmp_path / "practice.wpilog", elevator=LIFT, thrower=SHOOTER)
    save(site.go("elevator/?ratio=5&spool_diameter=2in"), "Lift")
    save_again(site.go("flywheel/?ratio=1"))
    open_robot(site)
    page = site.press("Check with a log").page
    page.set_input_files("#log-file", log)
    expect(page.locator("#log-check li", has_text="motor-elevator")).to_contain_text("ratio", timeout=SLOW)
    thrower = page.locator("#log-check li", has_text="motor-thrower")
    expect(thrower).to_contain_text("not paired")
    thrower.locator("select").select_option(label="Flywheel")
    expect(thrower).to_contain_text("Predicted", timeout=SLOW)

    page.set_input_files("#log-file", {"name": "bad.wpilog", "mimeType": "", "buffer": bytes(range(256))})
    expect(page.locator("#log-problem")).to_contain_text("“bad.wpilog” was not checked")
    expect(page.locator("#log-name")).to_have_text("practice.wpilog")
    site.press("Store the measurements")
    expect(page.locator("#log-check")).to_contain_text("The designs have these measurements", timeout=SLOW)
    assert measured_kvs(site) == approx([SHOOTER.kv, LIFT.kv], rel=0.02)
    site.press("Undo")
    expect(page.locator("#log-check button")).to_be_enabled(timeout=SLOW)
    assert measured_kvs(site) == []

    page.reload()
    site.live().page.set_input_files("#log-file", log)
    expect(thrower).to_contain_text("Predicted", timeout=SLOW)
    page.set_viewport_size({"width": 375, "height": 740})
    check_accessible_on_a_laptop_and_a_phone(site)
