import json
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser.helpers import downloaded, imported, stored_records, wait_until


def save(site, name):
    site.settled().press("Save")
    site.page.fill("#naming input >> nth=0", name)
    site.page.fill("#naming input >> nth=1", "<b>Bot</b> 2")
    site.page.keyboard.press("Enter")
    expect(site.page.locator("#notices")).to_contain_text("Saved as")


def test_from_a_load_to_an_order_list_offline(site):
    page = site.go("elevator/?ratio=5&motors=2").offline_ready().page
    page.context.set_offline(True)
    try:
        save(site, "Lift")
        page.click("#handoffs >> text=Find parts")
        page.wait_for_url("**/transmission/**")
        save(site, "Its <i>parts</i>")
        page.click("header >> text=Saved")
        page.click("text=Review, power and order list")
        expect(page.locator("#order")).to_contain_text("2 × Kraken X60 motor")
        expect(page.locator("h1")).to_have_text("<b>Bot</b> 2")
        set_copies(site, "2")
        expect(page.locator("#order")).to_contain_text("4 × Kraken X60 motor")
        assert downloaded(site.settled().press("Order list"), "Export CSV").startswith(b"\xef\xbb\xbfvendor,")
        assert b'"count": 2' in downloaded(site.press("Share"), "Save as a file")
        site.press("Close")
    finally:
        page.context.set_offline(False)


def unfold_lines(site):
    site.live().press("Review").page.eval_on_selector_all(
        "#robot-designs details", "all => all.forEach(each => each.open = true)"
    )
    return site.page


def set_copies(site, count):
    unfold_lines(site).locator(".design", has_text="Lift").first.get_by_label("Copies").fill(count)


def open_robot(site):
    site.page.click("header >> text=Saved")
    site.page.click("text=Review, power and order list")
    expect(site.page.locator("#robot-summary")).to_contain_text("open risk")


def save_again(site):
    site.settled().press("Save")
    site.page.keyboard.press("Enter")
    expect(site.page.locator("#notices")).to_contain_text("Saved as")


@pytest.fixture
def offline_elevator(site):
    page = site.go("elevator/?ratio=6&motors=2").offline_ready().settled().page
    page.context.set_offline(True)
    yield page
    page.context.set_offline(False)


def test_a_transmission_saved_first_is_linked_and_is_found_again_after_a_change(site, offline_elevator):
    page = offline_elevator
    page.click("#handoffs >> text=Find parts")
    page.wait_for_url("**/transmission/**")
    save(site, "Gears")
    page.go_back()
    page.wait_for_url("**/elevator/**")
    save(site, "Lift")
    site.enter("ratio", "12")
    expect(page.locator("#linked")).to_contain_text("Lift has a ratio of 12:1")
    save_again(site)
    open_robot(site)
    expect(page.locator("#robot-summary")).to_contain_text("and 1 open risk")
    expect(page.locator("#order")).to_contain_text("Gears has no parts in this list, as its parts are out of date")
    site.press("Find parts again")
    page.wait_for_url("**/transmission/**")
    save_again(site)
    open_robot(site)
    expect(page.locator("#robot-summary")).to_contain_text("2 designs and no open risks")
    expect(page.locator(".follower")).to_contain_text("Gears")
    site.press("Order list").press("These parts arrived")
    expect(page.locator("#order")).to_contain_text("There is nothing to order")
    site.press("Undo")
    expect(page.locator("#order")).to_contain_text("2 × Kraken X60 motor")
    unfold_lines(site).select_option(".follower select", label="No saved mechanism")
    expect(page.locator("#order")).to_contain_text("4 × Kraken X60 motor")


def import_designs(site, designs):
    imported(site, json.dumps({"format": "pitcalc", "version": 1, "designs": designs}).encode())


def test_a_guessed_link_is_asked_about_once_and_a_moved_answer_is_said_once(site):
    lift = {"name": "Lift", "robot": "Bot", "calculator": "elevator", "inputs": {"ratio": "5"}}
    gears = lift | {"name": "Lift gears", "calculator": "transmission"}
    page = site.go("saved/").page
    import_designs(site, [lift | {"headline": {"time": 9.5}}, gears])
    open_robot(site)
    expect(page.locator("#robot-moved")).to_contain_text("was 9.5 s and is now")
    site.press("Yes, link them")
    expect(page.locator(".follower")).to_contain_text("Lift gears")
    open_robot(site)
    assert "Does Lift gears" not in page.inner_text("main") and not page.inner_text("#robot-moved")

    page.evaluate("() => { window.print = () => { window.wasPrinted = true } }")
    site.press("Print")
    page.wait_for_function("window.wasPrinted")
    assert page.locator("#power .report-figure svg").count() == 2  # The timeline, and the battery.


def test_a_robot_is_duplicated_renamed_and_deleted_and_a_name_is_not_taken_unasked(site):
    lift = {"name": "Lift", "robot": "<b>Bot</b> 2", "calculator": "elevator", "inputs": {"ratio": "5"}, "id": "a"}
    gears = lift | {"name": "Gears", "calculator": "transmission", "id": "b", "follows": "a"}
    page = site.go("saved/").page
    import_designs(site, [lift, gears])
    site.press("Duplicate robot")
    page.click("text=Rename robot >> nth=1")
    page.fill("#design-name", "Practice")
    page.keyboard.press("Enter")
    expect(page.locator("#designs h2")).to_have_text(["<b>Bot</b> 2", "Practice"])
    page.click("text=Delete robot >> nth=1")
    expect(page.locator("#designs h2")).to_have_count(1)
    page.click("#notices p:has-text('Deleted') >> text=Undo")
    page.click("text=Review, power and order list >> nth=1")
    expect(page.locator(".follower")).to_contain_text("Gears")

    site.go("elevator/?ratio=5&mass=21lb").settled().press("Save")
    page.fill("#design-name", "Lift")
    page.fill("#design-robot", "<b>Bot</b> 2")
    page.keyboard.press("Enter")
    site.press("Replace it")
    site.go("saved/")
    import_designs(site, [lift, gears])
    expect(page.locator("#saved-report")).to_contain_text("Nothing in it is new")
    expect(page.locator("#designs li")).to_have_count(4)


def stored_entries(site):
    return stored_records(site, "design")


def store_release(site, commit):
    """Leave a release's designs on the device, as it stored them. Return its exported file."""
    file = (Path(__file__).parents[2] / "files" / f"saved-{commit}.json").read_bytes()
    site.page.evaluate(
        "all => all.forEach((each, n) => localStorage.setItem(`${pitcalc.prefix}design:${n}`, JSON.stringify(each)))",
        json.loads(file)["designs"],
    )
    inventory = json.dumps(json.loads(file)["inventory"])
    site.page.evaluate("text => localStorage.setItem(`${pitcalc.prefix}inventory`, text)", inventory)
    return file


@pytest.mark.parametrize("commit", ["d55a36d", "5ebd2bc", "bdd30f6"])
def test_what_a_release_left_on_the_device_is_converted_at_the_start_and_its_backup_adds_nothing(site, tab, commit):
    backup = store_release(site, commit)
    tab.load()
    wait_until(tab, lambda: len(stored_entries(tab)) == len(json.loads(backup)["designs"]))
    expect(imported(site, backup).page.locator("#saved-report")).to_contain_text("Nothing in it is new")
    site.press("Linked beam")
    expect(site.page.locator("[name=shape]")).to_have_value("hex-1/2")


def test_the_copy_of_a_robot_has_its_own_guess_roles_and_budget_and_a_new_name_changes_none(site):
    store_release(site, "5ebd2bc")
    page = site.go("saved/").press("Duplicate robot").page
    expect(page.locator("#designs h2")).to_have_text(["Bot", "Bot (2)", "No robot"])
    site.press("Delete robot").press("Rename Lift")
    page.fill("#design-name", "Mast")
    site.press("Save design")
    page.click("text=Review, power and order list")
    expect(page.locator("#robot-designs")).to_contain_text("Does Gears drive Mast?")
    expect(page.locator("#order")).to_contain_text("6 × Kraken X60 motor")
    steering = unfold_lines(site).locator(".design", has=page.get_by_role("button", name="Turn", exact=True))
    steering.get_by_label("Role").select_option(label="None")
    expect(page.locator("#order")).to_contain_text("10 × Kraken X60 motor")
    steering.get_by_label("Role").select_option(label="Steering")
    expect(page.locator("#order")).to_contain_text("6 × Kraken X60 motor")
    unfold_lines(site).locator(".design", has_text="Power budget").get_by_role("button").first.click()
    expect(page.locator("[name='loads.4.design'] option:checked")).to_contain_text("Mast")
    assert site.text_in("loads.4.period") == "4"


def test_a_designs_name_that_is_typed_in_a_budget_is_saved_as_its_id(site):
    save(site.go("elevator/"), "Lift")
    save(site.go("power-budget/?loads.1.design=Lift"), "Budget")
    wait_until(site, lambda: len(stored_entries(site)) == 2)
    saved = {entry["name"]: entry for entry in stored_entries(site)}
    assert saved["Budget"]["inputs"]["loads.1.design"] == saved["Lift"]["id"]
    expect(site.page.locator("[name='loads.1.design'] option:checked")).to_have_text("Lift")
    assert site.press("Add load").text_in("loads.2.design") == "none"


def stored_designs(site):
    return sorted((entry["robot"], entry["name"], entry["calculator"]) for entry in stored_entries(site))


def test_replacing_moving_and_deleting_can_each_be_undone(site):
    page = site.page

    def save_as(name, robot):
        site.press("Save")
        page.fill("#design-name", name)
        page.fill("#design-robot", robot)
        site.press("Save design")

    for calculator in ("arm", "beam", "elevator"):
        site.go(f"{calculator}/")
        save_as(calculator, "A")
    saved = stored_designs(site)
    site.go("saved/").press("Rename elevator").page.fill("#design-robot", "B")
    expect(site.press("Save design").page.locator("#designs h2")).to_have_text(["A", "B"])
    site.press("Undo").go("flywheel/")
    save_as("arm", "A")
    site.press("Replace it").press("Undo").go("saved/")
    assert stored_designs(site) == saved

    for name in ("arm", "beam", "elevator"):
        page.get_by_role("button", name=f"Delete {name}").press("Enter")
    assert stored_designs(site) == []
    for _ in saved:
        site.press("Undo")
    assert stored_designs(site) == saved


def test_a_moved_answer_is_said_on_the_designs_own_page(site):
    entry = {"name": "Lift", "robot": "A", "calculator": "elevator", "saved": "", "inputs": {"ratio": "5"}}
    entry["headline"] = {"time": 2.0, "hold_current": 3}
    site.page.evaluate("text => localStorage.setItem(`${pitcalc.prefix}design:a`, text)", json.dumps(entry))
    site.go("saved/").press("Lift")
    expect(site.page.locator("#notices")).to_contain_text("2 s")


def test_a_robots_constants_and_wiring_are_downloaded(site):
    imported(site, (Path(__file__).parents[3] / "docs/worked-robot.json").read_bytes())
    site.go("robot/?name=Comp&view=code")
    expect(site.page.locator("#wiring")).to_contain_text("2 × Kraken X60")
    java = downloaded(site.live(), "Download Java")
    assert b"kRatio = (60.0 / 12);" in java
    assert b"double kP = " in java
    assert b"Elevator,Kraken X60,2,Talon FX," in downloaded(site, "Export wiring")
