"""Slow, stalled and broken links, hosts that misbehave, and devices that hold the released service worker."""

import os
import shutil
import threading
import time

import pytest
from playwright.sync_api import expect

from tests.browser.helpers import downloaded, upload
from tools.assemble import with_release
from tools.common import OUTPUT, ROOT, read_tree, write_tree
from tools.server import Handler, serving


def publish(folder, title, date):
    files = read_tree(OUTPUT)
    files["beam/index.html"] = files["beam/index.html"].replace(b"<h1>", b"<h1>" + title)
    write_tree(folder, with_release(files))
    os.utime(folder / "release.json", (date, date))


@pytest.mark.parametrize("cores", [1, 2])
def test_an_iphone_starts_from_the_snapshot_at_the_first_try(new_site, cores):
    site = new_site(user_agent="Mozilla/5.0 (iPhone; CPU iPhone OS 18_0 like Mac OS X)")
    site.page.add_init_script(f"Object.defineProperty(navigator, 'hardwareConcurrency', {{ value: {cores} }})")
    site.load().offline_ready()
    site.load("elevator/?ratio=9").settled()
    assert [worker.evaluate("pyodide.fromSnapshot") for worker in site.page.workers] == [True, True]
    assert site.page.evaluate("Boolean(pitcalc.plotWorker)") == (cores == 2), "Plots start early only on a free core."
    assert site.problems == []


@pytest.mark.parametrize("fault", ["stalls", "worker stopped"])
def test_a_download_goes_on_where_it_was(new_site, fault):
    starts, halfway, over = [], threading.Event(), threading.Event()

    class Stalling(Handler):
        def do_GET(self):
            if "/scipy-" not in self.path:
                super().do_GET()
                return
            with open(self.translate_path(self.path), "rb") as file:  # noqa: PTH123
                content = file.read()
            starts.append(start := int(self.headers.get("Range", "bytes=0-")[6:-1]))
            self.send_response(206 if start else 200)
            self.send_header("Content-Length", str(len(content) - start))
            self.send_header("Content-Range", f"bytes {start}-{len(content) - 1}/{len(content)}")
            self.end_headers()
            self.wfile.write(content[start:] if len(starts) > 1 else content[:4_000_000])
            halfway.set()
            over.wait(120 * (len(starts) == 1))

    with serving(handler=Stalling) as url:
        site = new_site(url).load()
        while not halfway.is_set():
            site.page.wait_for_timeout(100)
        expect(site.page.locator("#offline")).to_contain_text("%")
        if fault == "worker stopped":
            site.page.wait_for_timeout(2000)
            devtools = site.page.context.new_cdp_session(site.page)
            devtools.send("ServiceWorker.enable")
            devtools.send("ServiceWorker.stopAllWorkers")
        site.offline_ready()
        over.set()
    assert len(starts) == 2 and 0 < starts[1] <= 4_000_000


def test_a_link_that_breaks_in_the_first_start_is_not_blamed_on_the_browser_and_all_recovers(new_site):
    broken, mended = threading.Event(), threading.Event()

    class Breaking(Handler):
        def do_GET(self):
            if "matplotlib" in self.path:
                broken.set()
            if mended.is_set() or not broken.is_set():
                super().do_GET()

    with serving(handler=Breaking) as url:
        page = (site := new_site(url).load("arm/?mass=7")).page
        expect(page.locator("#offline")).to_contain_text("cut off", timeout=60_000)
        expect(page.locator(".picture").first).to_contain_text("could not be drawn", timeout=60_000)
        mended.set()
        site.offline_ready().settled()
    assert page.locator("[data-plot] svg").count() == page.locator("[data-plot]").count() > 0


def test_the_released_worker_updates_whole_and_no_withdrawn_or_stale_release_is_offered(new_site, tmp_path):
    def offered(state):
        site.load("beam/").page.wait_for_selector(f"html[data-update={state}]", state="attached")

    publish(tmp_path, b"", (now := time.time()) - 500)
    shutil.copy(ROOT / "tests/files/sw-released.js", tmp_path / "sw.js")
    os.utime(tmp_path / "sw.js", (now - 500, now - 500))
    with serving(tmp_path) as url:
        site = new_site(url).load("beam/").offline_ready()
        publish(tmp_path, b"Second ", now - 400)
        site.page.evaluate(
            """async () => { const changed = new Promise((done) => (navigator.serviceWorker.oncontrollerchange = done));
            await (await navigator.serviceWorker.ready).update(); await changed }"""
        )
        offered("ready")
        site.press("Update now")
        expect(site.page.locator("h1")).to_have_text("Second Beam and shaft")
        publish(tmp_path, b"", now - 500)
        offered("none")
        publish(tmp_path, b"Third ", now - 300)
        offered("ready")
        publish(tmp_path, b"Second ", now - 200)
        offered("none")
        expect(site.page.locator("#update")).to_be_hidden()

        shutil.rmtree(tmp_path)
        write_tree(tmp_path, {"index.html": b"<h1>Another project</h1>"})
        site.page.goto(url)
        expect(site.page.locator("h1")).to_have_text("Another project", timeout=60_000)


def test_a_wrong_type_for_webassembly_does_no_harm(new_site):
    class Untyped(Handler):
        extensions_map = Handler.extensions_map | {".wasm": "application/octet-stream"}

    with serving(handler=Untyped) as url:
        assert new_site(url).load("mechanism/?ratio=3").value("ratio") == 3


def test_a_browser_that_cannot_inflate_still_gets_its_plots(new_site):
    class Old(Handler):
        def do_GET(self):
            if "loader.mjs" not in self.path:
                super().do_GET()
                return
            self.send_response(200)
            self.send_header("Content-Type", "text/javascript")
            self.end_headers()
            self.wfile.write(b"delete self.DecompressionStream;" + (OUTPUT / "runtime/loader.mjs").read_bytes())

    with serving(handler=Old) as url:
        site = new_site(url, service_workers="block").load("motor-curves/?motor=cim").settled()
        assert [worker.evaluate("typeof DecompressionStream") for worker in site.page.workers] == ["undefined"] * 2
        assert site.page.locator("[data-plot] svg").count() == site.page.locator("[data-plot]").count() > 0


def test_the_address_catches_up_after_very_many_edits(new_site):
    page = new_site(service_workers="block").load("beam/").page
    page.evaluate("for (let n = 0; n <= 300; n++) pitcalc.replaceState('{}', `?force=${n}`)")
    page.wait_for_url("**/?force=300")


def test_a_csv_has_one_byte_order_mark_and_a_deep_file_is_refused(site):
    content = downloaded(site.go("gearbox/?stages=1&ratio=5"), "Download Best first as CSV")
    assert content.startswith(b"\xef\xbb\xbfGears")
    upload(site.go("saved/"), "#saved-file", b"[" * 100_000)
    expect(site.page.locator("#saved-report")).to_contain_text("not a PitCalc file")
