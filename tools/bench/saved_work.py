"""How long it takes to save, merge and review, on a device that has few designs or many."""

import itertools
import json
from statistics import median

from engine.saved import store_on
from pycore import calculators
from pycore._declare.reading import read_inputs
from pycore._store import writing
from pycore._store.records import DESIGN, ROBOT, DesignRecord, Record
from pycore._store.store import Store
from tools.bench import edits
from tools.driver import Site

SIZES = (20, 200)
_KINDS = ("elevator", "arm", "flywheel", "drivetrain", "transmission")
_RUNS = 5

# Each starts the clock at a press, and stops it once the page shows the outcome.
_UNTIL = """(selector) => new Promise((done) => {
  const look = () => (document.querySelector(selector) ? done() : setTimeout(look));
  look();
})"""
_TIME_SAVE = f"""async () => {{
  const started = performance.now();
  document.querySelector('[data-action="save"]').click();
  await ({_UNTIL})("#naming[open]");
  document.querySelector("#save-design").click();
  await ({_UNTIL})("#naming:not([open])");
  return performance.now() - started;
}}"""
_TIME_IMPORT = f"""async (text) => {{
  const picked = new DataTransfer();
  picked.items.add(new File([text], "team.json"));
  const control = Object.assign(document.querySelector("#saved-file"), {{ files: picked.files }});
  const started = performance.now();
  control.dispatchEvent(new Event("input", {{ bubbles: true }}));
  await ({_UNTIL})("#saved-report h2");
  return performance.now() - started;
}}"""


def _design(number: int, count: int) -> DesignRecord:
    """It has every field, as a design that the site saved does. No two are alike."""
    calculator = _KINDS[number % len(_KINDS)]
    inputs = read_inputs(calculators.load(calculator).inputs, {"ratio": f"{5 + number / 50 + count / 10_000:g}"})
    texts = {name: owner.text(field) for name, field, owner in inputs.cells()}
    return DesignRecord(
        id=f"{count}-{number}", kind=DESIGN, name=f"Design {number}", robot="bench", calculator=calculator, inputs=texts
    )


def _file(store: Store) -> str:
    return writing.file_text(writing.whole_document(store))


def _import_time(site: Site, text: str) -> float:
    return float(site.go("saved/").page.evaluate(_TIME_IMPORT, text))


def _robot_time(site: Site) -> float:
    return float(site.go("").page.evaluate("address => timeMove(address)", f"{site.url}robot/?name=bench"))


def cycle_edit_time(site: Site, steps: int) -> float:
    """Return the milliseconds of an edit to a cycle whose steps all use saved designs."""
    site.go("").page.evaluate("localStorage.clear()")
    teammate = store_on({})
    movers = [each for number in range(12) if (each := _design(number, 12))["calculator"] != "transmission"]
    teammate.change([Record(id="bench", kind=ROBOT, name="bench"), *movers])
    _import_time(site, _file(teammate))
    cells = [
        f"steps.{number + 1}.design={movers[number % len(movers)]['id']}&steps.{number + 1}.starts={starts}"
        for number, starts in zip(range(steps), itertools.cycle(["after", "with"]))
    ]
    time = edits.edit_times(site, edits.Edit(f"cycle/?{'&'.join(cells)}", "driver_factor", 1.5))["numbers"]
    site.go("").page.evaluate("localStorage.clear()")
    return time


def times(site: Site, count: int) -> dict[str, float]:
    """Return milliseconds. A teammate's device changes every design before each merge."""
    site.go("").page.evaluate("localStorage.clear()")
    teammate = store_on({})
    designs = [_design(number, count) for number in range(count)]
    teammate.change([Record(id="bench", kind=ROBOT, name="bench"), *designs])
    _import_time(site, _file(teammate))
    found = {"Open a robot": _robot_time(site), "Open it again": _robot_time(site)}

    merges = []
    for run in range(_RUNS):
        teammate.change([each | {"inputs": each["inputs"] | {"stator_limit": f"{41 + run} A"}} for each in designs])
        merges.append(_import_time(site, _file(teammate)))
    found["Merge a file that changes each design"] = median(merges)

    site.press("Design 0").wait_for("#design").settled()
    saves = [site.enter("mass", json.dumps(31 + run)).settled().page.evaluate(_TIME_SAVE) for run in range(_RUNS)]
    found["Save one design"] = median(saves)
    site.go("").page.evaluate("localStorage.clear()")
    return found
