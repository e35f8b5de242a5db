"""Browsers and profiles. A first visit takes many seconds, so a test uses the cheapest of these that will do."""

import pytest
from playwright.sync_api import sync_playwright

from tools.browsers import launch_chromium
from tools.driver import PHONE, Site
from tools.server import serving

# With no graphics card, Chromium imitates one, which is slower than drawing without it.
NO_GRAPHICS_CARD = "--disable-gpu"
# The tabs of one profile then share their compiled WebAssembly.
SHARED_PROCESS = "--process-per-site"
# Chromium compiles busy WebAssembly a second time, to speed it up. A short visit ends before that has paid off.
COMPILE_ONCE = "--js-flags=--liftoff-only --wasm-lazy-validation"


@pytest.fixture(scope="session")
def url():
    with serving(prefix="/team/pit-calc/") as address:
        yield address


@pytest.fixture(scope="session")
def playwright():
    with sync_playwright() as started:
        yield started


@pytest.fixture(scope="session")
def browser(playwright):
    with launch_chromium(playwright, NO_GRAPHICS_CARD, SHARED_PROCESS) as launched:
        yield launched


@pytest.fixture(scope="session")
def browser_for_short_visits(playwright):
    with launch_chromium(playwright, NO_GRAPHICS_CARD, SHARED_PROCESS, COMPILE_ONCE) as launched:
        yield launched


@pytest.fixture(scope="session")
def running_site(browser, url):
    site = Site.in_new_profile(browser, url, reduced_motion="reduce")
    return site.load().offline_ready()


@pytest.fixture
def site(running_site):
    """One running site serves most tests. Each gets it on the home page, with nothing stored."""
    running_site.page.set_viewport_size(PHONE)
    running_site.go("").press("Imperial").page.evaluate("localStorage.clear()")
    running_site.problems.clear()
    yield running_site
    assert running_site.problems == []


@pytest.fixture
def tab(site):
    """A new, empty tab beside `site`, on a device that has saved the site already."""
    page = site.page.context.new_page()
    yield Site(page, site.url)
    page.close()
    site.page.context.set_offline(False)


@pytest.fixture
def new_site(browser_for_short_visits, url):
    """Makes a browser profile that has never seen the site."""
    made = []

    def make(address=url, **settings):
        settings.setdefault("reduced_motion", "reduce")  # A progress bar that moves is drawn 60 times a second.
        made.append(Site.in_new_profile(browser_for_short_visits, address, **settings))
        return made[-1]

    yield make
    for each in made:
        each.page.context.close()
