"""A robot is laid out, sized from its layout, and changed."""

from playwright.sync_api import expect
from pytest import approx

from pycore import calculate
from tests.browser.helpers import save, wait_until
from tools.driver import LAPTOP


def elevator_robot(site):
    site.go("layout/").unfold("Start from an example").page.click("text=Elevator with a wrist")
    expect(site.page.locator("[name='parts.4.name']")).to_have_value("Wrist")
    return site.settled()


def turn_of(page, group):
    """Return how far the page has turned a group of shapes since it was drawn, in degrees."""
    transform = page.locator(f'[data-moves="{group}"]').first.get_attribute("transform") or "rotate(0)"
    return float(transform.partition("rotate(")[2].partition(")")[0])


def test_a_mass_is_typed_once(site):
    page = elevator_robot(site).press("Size Elevator").page
    page.fill("#design-name", "Layout")
    page.fill("#design-robot", "Comp")
    site.press("Save design").wait_for("[name=mass]:disabled")
    assert site.text_in("mass") == "17.5"  # The carriage, the wrist and a game piece: 9 + 7 + 1.5.
    save(site.enter("ratio", "8"))
    save(site.go("drivetrain/"), "Drive")
    site.go("robot/?name=Comp").wait_for("#robot-picture svg")
    expect(page.locator("#risks li").first).to_contain_text("In Score, the robot tips")
    expect(page.get_by_role("button", name="Size Wrist")).to_be_visible()

    site.press("Open the layout").wait_for("[name='parts.4.mass']").live()
    expect(page.get_by_role("button", name="Size Elevator")).to_be_hidden()
    save(site.enter("parts.4.mass", "12")).go("robot/?name=Comp")
    expect(page.locator("#robot-moved")).to_contain_text("Wrist 7 → 12 lb")
    site.go("saved/").press("Elevator").wait_for("[name=mass]").live()
    by_hand = calculate("elevator", ratio=8, mass="22.5lb", travel="60in", rigging=2, stages=[{"mass": "6lb"}])
    assert site.value("move_time") == approx(by_hand.outputs["move_time"])
    assert site.go("saved/").press("Drive").wait_for("[name=cg_height]").live().text_in("mass") == "144.5"


def test_a_joint_moves_by_keyboard_and_by_dragging_and_the_drawing_follows(site):
    site.page.set_viewport_size(LAPTOP)
    page = elevator_robot(site).page
    page.locator(".stage button", has_text="Score").click()
    site.settled().page.locator(".stage").get_by_label("Elevator").press("ArrowRight")
    assert site.settled().text_in("poses.3.positions") == "Elevator=54.25in, Wrist=30deg"
    assert "pose=" not in page.url

    page.locator(".knobs i").last.hover()
    wrist = page.locator('[data-moves="part3"]').last.bounding_box()  # Its pin.
    pivot_x, pivot_y = wrist["x"] + wrist["width"] / 2, wrist["y"] + wrist["height"] / 2
    page.mouse.down()
    page.mouse.move(pivot_x, pivot_y - 60, steps=3)
    wait_until(site, lambda: turn_of(page, "part3") == approx(-60, abs=2))  # From 30° to 90°, counterclockwise.
    page.mouse.up()
    assert float(site.settled().text_in("poses.3.positions").partition("Wrist=")[2].removesuffix("deg")) == approx(
        90, abs=2
    )


def test_a_part_is_renamed_added_and_removed_without_breaking_the_poses(site):
    page = elevator_robot(site).page
    site.enter("parts.3.name", "").enter("parts.3.name", "Stage").enter("parts.3.name", "Stages top")
    assert (site.text_in("parts.4.on"), site.text_in("poses.1.positions")) == (
        "Stages top",
        "Stages top=0in, Wrist=90deg",
    )
    assert site.press("Add part").live().text_in("parts.5.name") == "Part 5"
    site.enter("parts.4.mass", "7").press("Remove part 4")
    assert site.live().text_in("poses.1.positions") == "Stages top=0in"
    page.get_by_role("button", name="Undo").press("Enter")
    assert site.live().text_in("poses.1.positions") == "Stages top=0in, Wrist=90deg"
    assert site.value("mass") == approx((138 + 5) * 0.45359237)


def test_a_robot_is_laid_out_from_its_own_designs_and_not_from_the_last_layout(site):
    site.go("layout/?league=ftc&base_mass=21lb")
    save(site.go("drivetrain/?mass=131lb"), "Drive", "Comp")
    save(site.go("elevator/?mass=22lb"), "Lift")
    site.go("robot/?name=Comp").press("Lay out this robot").wait_for("[name='parts.1.design']").live()
    assert (site.text_in("league"), site.text_in("parts.1.name"), site.text_in("base_mass")) == ("frc", "Lift", "109")
    expect(site.page.locator("[name='parts.1.design'] option:checked")).to_have_text("Lift")
    expect(site.page.locator("#answer")).to_contain_text("are guesses")


def test_a_removed_parts_riders_move_to_what_it_rode_on(site):
    elevator_robot(site).enter("parts.3.on", "Tower").press("Remove part 3").live()
    assert (site.text_in("parts.3.name"), site.text_in("parts.3.on")) == ("Wrist", "Tower")


def test_a_part_is_linked_to_the_design_that_has_its_name(site):
    save(site.go("elevator/"), "Elevator", "Practice")
    save(site.go("elevator/?ratio=7"), "Elevator", "Comp")
    menu = elevator_robot(site).page.locator("[name='parts.3.design'] option")
    expect(menu).to_have_text(["None", "Elevator (Comp)", "Elevator (Practice)"])
    page = save(site, "Layout", "Comp").go("robot/?name=Comp").page
    expect(page.get_by_role("button", name="Size Elevator")).to_be_hidden()
    site.press("Link to Elevator")
    expect(page.get_by_role("button", name="Link to Elevator")).to_be_hidden()
    expect(page.locator("#robot-moved")).to_contain_text("Elevator takes")


def test_a_robot_is_printed_with_its_layouts_tables(site):
    page = save(elevator_robot(site), "Layout", "Comp").go("robot/?name=Comp").page
    titles = page.locator(".report-table h3:visible")
    expect(titles).to_have_count(0)
    page.emulate_media(media="print")
    try:
        expect(titles).to_have_text(["Poses", "What each joint carries", "Weight budget"])
    finally:
        page.emulate_media(media="null")


def test_a_point_that_is_reached_becomes_a_new_pose(site):
    elevator_robot(site).enter("reach_past", "0").enter("reach_height", "50").press("Add it as a new pose").live()
    assert (site.text_in("poses.4.name"), site.text_in("poses.1.positions")) == ("Reach", "Elevator=0in, Wrist=90deg")
    expect(site.page.locator(".stage [aria-pressed=true]")).to_have_text("Reach")
    expect(site.page.get_by_role("button", name="Add it as a new pose")).to_be_hidden()
