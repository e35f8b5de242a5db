import shutil

from playwright.sync_api import expect
from pytest import approx

import pycore
from tests.browser.edits import EDITS
from tools.assemble import with_release
from tools.common import OUTPUT, read_tree, write_tree
from tools.server import Handler, serving

RUNS_CALCULATIONS = """pyodide.runPython("'engine.service' in __import__('sys').modules")"""


def test_every_calculator_opens_for_the_first_time_while_offline(new_site):
    with serving() as url:
        site = new_site(url).load().offline_ready()
    site.page.context.set_offline(True)
    site.load()
    for calculator in pycore.calculator_names():
        query = "&".join(f"{name}={text}" for name, text in EDITS[calculator].items())
        values = site.go(f"{calculator}/?{query}").settled().values()
        assert values.keys() == pycore.calculate(calculator, **EDITS[calculator]).outputs.keys()
        assert site.page.locator("[data-plot] svg").count() > 0
    assert site.problems == []


def test_an_update_takes_over_whole_and_only_when_agreed(new_site, tmp_path):
    requested, cut_off = [], set()

    class Flaky(Handler):
        def copyfile(self, file, connection):
            requested.append(self.path)
            connection.write(file.read(50 if self.path in cut_off else -1))

    def titles():
        return [site.load(f"{name}/").page.text_content("h1") for name in ("beam", "column")]

    shutil.copytree(OUTPUT, tmp_path, dirs_exist_ok=True)
    with serving(tmp_path, "/pit/", Flaky) as url:
        site = new_site(url).load("beam/").offline_ready()
        site.page.evaluate(
            "async () => { await (await caches.open('neighbor')).put('/x', "
            "new Response('x')); localStorage.neighbor = 1 }"
        )
        files = read_tree(tmp_path)
        for name in ("beam/index.html", "column/index.html"):
            files[name] = files[name].replace(b"<h1>", b"<h1>New ")
        write_tree(tmp_path, with_release(files))

        requested.clear()
        cut_off.add("/pit/column/index.html")
        site.load().page.wait_for_selector("html[data-update=interrupted]", state="attached")
        assert titles() == ["Beam and shaft", "Column"]
        expect(site.offline_ready().page.locator("#update")).to_be_hidden()

        cut_off.clear()
        site.load().page.wait_for_selector("#update")
        assert set(requested) - {"/pit/sw.js"} == {
            "/pit/release.json",
            "/pit/beam/index.html",
            "/pit/column/index.html",
        }
    site.page.context.set_offline(True)
    assert titles() == ["Beam and shaft", "Column"]
    site.enter("length", "31").press("Update now")
    expect(site.page.locator("h1")).to_have_text("New Column")
    assert site.live().text_in("length") == "31"
    assert site.go("beam/").page.text_content("h1") == "New Beam and shaft"
    assert site.page.evaluate("async () => [await caches.has('neighbor'), localStorage.neighbor]") == [True, "1"]


def test_a_file_missing_from_the_cache_is_noticed_and_fetched_again(new_site):
    site = new_site().load().offline_ready()
    count = "async () => (await (await caches.open((await caches.keys())[0])).keys()).length"
    whole = site.page.evaluate(count)
    site.page.evaluate(
        """async () => { const release = await (await fetch("release.json")).json();
        const cache = await caches.open((await caches.keys())[0]);
        await cache.delete(`.files/${release.files["arm/index.html"].sha256}`) }"""
    )
    assert site.page.evaluate(count) == whole - 1
    assert site.load().offline_ready().page.evaluate(count) == whole


def test_a_damaged_snapshot_falls_back_to_a_normal_start(new_site):
    site = new_site().load().offline_ready()
    assert site.load("mechanism/").page.workers[0].evaluate("pyodide.fromSnapshot")
    site.page.evaluate(
        """async () => { const cache = await caches.open((await caches.keys())[0]);
        const key = (await cache.keys()).find((request) => request.url.includes(".snapshots/"));
        await cache.put(key, new Response("not a snapshot")) }"""
    )
    assert site.load("mechanism/?ratio=3").value("ratio") == 3
    assert not site.page.workers[0].evaluate("pyodide.fromSnapshot")
    assert site.offline_ready().load("mechanism/").page.workers[0].evaluate("pyodide.fromSnapshot"), "It is made anew."


def test_idle_scipy_and_the_plots_of_a_hidden_tab_give_back_their_memory(new_site):
    def wait_for_workers(count):
        for _ in range(100):
            site.page.wait_for_timeout(100 * (len(site.page.workers) != count))
        assert len(site.page.workers) == count

    def hide(hidden):
        site.page.evaluate(
            """hidden => { Object.defineProperty(document, "hidden", { value: hidden, configurable: true });
            document.dispatchEvent(new Event("visibilitychange")) }""",
            hidden,
        )

    site = new_site(service_workers="block")
    site.page.clock.install()
    # This asks a new worker for SciPy before NumPy, and the gains below ask the other way around.
    fitted = pycore.calculate("drop-test", drops=[{}, {"time": 1.16}]).outputs
    assert site.load("drop-test/").press("Add drop").press("Add drop").enter("drops.2.time", "1.16").values() == approx(
        fitted, rel=1e-5
    )
    site.go("elevator/?gains=yes").settled()
    wait_for_workers(3)
    site.page.clock.fast_forward("02:00")
    wait_for_workers(2)
    hide(True)
    site.page.clock.fast_forward("00:30")
    wait_for_workers(1)
    hide(False)
    before = site.page.inner_html("[data-plot] svg >> nth=-1")
    site.enter("ratio", "9").settled()
    assert site.value("kp") == approx(pycore.calculate("elevator", ratio=9, gains=True).outputs["kp"])
    assert site.page.inner_html("[data-plot] svg >> nth=-1") != before


def test_an_engine_that_crashes_or_hangs_is_restarted_and_the_form_is_kept(new_site):
    site = new_site(service_workers="block").load("mechanism/").enter("load", "77").settled()
    sabotaged = []
    for ratio, sabotage in (("21", "__import__('os')._exit(1)"), ("22", "any(iter(int, 1))")):
        [numbers] = [w for w in site.page.workers if w not in sabotaged and w.evaluate(RUNS_CALCULATIONS)]
        sabotaged.append(numbers)
        numbers.evaluate(
            "code => pyodide.runPython(`import engine.service as s; s.answer = lambda _: ${code}`)", sabotage
        )
        assert (site.enter("ratio", ratio).value("ratio"), site.text_in("load")) == (int(ratio), "77")
    for _ in range(600):
        site.page.wait_for_timeout(100 * (sabotaged[-1] in site.page.workers))
    assert sabotaged[-1] not in site.page.workers, "A hung worker is left to drain the battery."


def test_installation_is_offered_with_instructions_on_an_iphone(new_site):
    site = new_site(user_agent="Mozilla/5.0 (iPhone; CPU iPhone OS 18_0 like Mac OS X)")
    site.page.add_init_script("navigator.storage.persist = async () => (window.askedToPersist = true)")
    site.load().press("Install on this device")
    expect(site.page.locator("#install-help")).to_contain_text("Add to Home Screen")
    assert site.page.evaluate("window.askedToPersist")
    expect(site.offline_ready().page.locator("#offline")).to_contain_text("MB")


def test_an_old_browser_and_a_failed_start_are_explained(new_site, url):
    old = new_site().page
    old.add_init_script("delete window.WebAssembly")
    old.goto(url + "mechanism/")
    expect(old.get_by_text("This browser is too old")).to_be_visible()
    site = new_site(service_workers="block")
    site.page.context.route("**/pyodide.asm.wasm", lambda route: route.abort())
    site.page.goto(url + "mechanism/?ratio=4")
    expect(site.page.get_by_text("The calculator could not start")).to_be_visible(timeout=60_000)
    site.page.context.unroute("**/pyodide.asm.wasm")
    with site.page.expect_navigation():
        site.press("Try again")
    assert site.live().value("ratio") == 4
