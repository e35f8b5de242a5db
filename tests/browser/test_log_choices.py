"""What is chosen anew for each log, and a log that suits the other page."""

from playwright.sync_api import expect
from pytest import approx

from tests.browser.test_logs import pick
from tests.logs import simulated
from tests.logs.simulated import ELEVATOR, FLYWHEEL, samples_of

LIFT = simulated.csv_table(samples_of(ELEVATOR)).encode()


def open_it_there(site, file_name):
    expect(site.page.locator("#notices")).to_contain_text(f"“{file_name}” suits", timeout=60_000)
    site.press("Open it there")


def test_the_kind_is_chosen_anew_and_a_match_goes_to_its_own_page(site):
    pick(site.go("match-log/"), "lift.csv", LIFT)
    open_it_there(site, "lift.csv")
    assert site.wait_for("[data-table=ranges]").settled().value("kv") == approx(ELEVATOR.kv, rel=0.02)

    site.enter("kind", "elevator").settled()
    pick(site, "shooter.csv", simulated.csv_table(samples_of(FLYWHEEL), "Time,Volts,Position (rad),Other").encode())
    assert site.settled().value("kv") == approx(FLYWHEEL.kv, rel=0.02)
    assert site.text_in("kind") == "auto"
    assert site.press("Undo").settled().text_in("kind") == "elevator"

    pick(site, "match.dslog", simulated.dslog(simulated.match_of()))
    open_it_there(site, "match.dslog")
    assert site.wait_for("[data-table=dips]").settled().value("resistance") == approx(0.021, rel=1e-3)
    assert site.problems == []
