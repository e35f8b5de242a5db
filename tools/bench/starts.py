"""First visits and cached starts, in browser profiles that are kept on disk as a user's are."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median

from playwright.sync_api import BrowserContext, Page, Playwright

from tools.bench.network import Link
from tools.browsers import chromium_path
from tools.common import scratch
from tools.driver import PHONE
from tools.server import serving

_PATIENCE_MS = 300_000


@contextmanager
def browser_on(playwright: Playwright, profile: Path) -> Iterator[BrowserContext]:
    context = playwright.chromium.launch_persistent_context(
        profile, executable_path=chromium_path(playwright), viewport=PHONE
    )
    context.add_init_script(path=Path(__file__).with_name("probes.js"))
    context.set_default_timeout(_PATIENCE_MS)
    yield context
    context.close()


@contextmanager
def new_profile(playwright: Playwright) -> Iterator[BrowserContext]:
    with scratch() as folder, browser_on(playwright, folder) as context:
        yield context


def _marks(page: Page, url: str) -> dict[str, float]:
    page.goto(url)
    page.wait_for_function("window.marks.plot", polling=250)
    return dict(page.evaluate("({ ...marks, task: Math.max(0, ...longTasks) })"))


def first_view(playwright: Playwright, folder: Path, route: str, slow: bool, runs: int) -> dict[str, float]:
    """Return the median time to the load event with nothing cached, and the bytes asked for by then."""
    link, times = Link(slow), []
    with serving(folder, handler=link.handler()) as url:
        for _ in range(runs):
            with new_profile(playwright) as context:
                page = context.pages[0]
                page.wait_for_timeout(500)
                link.sent.clear()
                page.goto(url + route)
                origin, loaded = page.evaluate(
                    "[performance.timeOrigin, performance.getEntriesByType('navigation')[0].loadEventStart]"
                )
                times.append(loaded)
    return {"load": median(times), "bytes": link.bytes_until((origin + loaded) / 1000)}


def starts(playwright: Playwright, folder: Path, route: str, slow: bool, runs: int, offline: bool) -> dict[str, float]:
    """Visit once with nothing cached, then `runs` more times, each in a new tab. Times are in milliseconds.

    Each visit puts its number in the route, so that no kept answer counts. Then PitCalc reopens the last of them.
    """
    link = Link(slow)
    with serving(folder, handler=link.handler()) as url, new_profile(playwright) as context:
        page = context.new_page()
        first = _marks(page, url + route.format(0))
        found = {"first_answer": first["answer"], "first_plot": first["plot"]}
        found["bytes_to_answer"] = link.bytes_until(
            (page.evaluate("performance.timeOrigin") + first["answer"]) / 1000 - 0.05
        )
        if offline:
            page.wait_for_selector("html[data-offline=ready]", state="attached")
            found["offline"] = page.evaluate("performance.now()")

        def medians(routes: list[str], *names: str) -> dict[str, float]:
            visits = []
            for each in routes:
                context.pages[-1].wait_for_timeout(500)
                context.pages[-1].close()
                time.sleep(1)
                visits.append(_marks(context.new_page(), url + each))
            return {name: median(marks[name] for marks in visits) for name in names}

        found |= medians([route.format(run + 1) for run in range(runs)], "answer", "plot", "task")
        return found | (medians([route.format(runs)] * runs, "kept", "load") if offline else {})
