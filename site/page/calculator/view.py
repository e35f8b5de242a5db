"""A calculator's page: opens a design, and keeps the address and the results in step with each edit."""

import json
from typing import Any

import js

from page.browser import dom, notices, router, settings, storage, workers
from page.browser.tasks import spawn
from page.calculator import kept, readout, results, solver
from page.calculator.answering import Update
from page.calculator.form import Form
from page.designs import inventory, links, recent
from page.designs.design import Design, Pairs

_KEEP_AFTER_SECONDS = 0.2  # So that fast typing does not store every answer.


def _with_inventory(pairs: Pairs) -> dict[str, Any]:
    """A design only says that it uses the inventory. The parts come from this device."""
    values: dict[str, Any] = dict(pairs)
    if values.get("inventory", "none").lower() != "none":
        values["inventory"] = inventory.stored_rows() or "team"
    return values


class CalculatorPage(router.View):
    def __init__(self) -> None:
        self.design = Design(json.loads(dom.one("#schema").textContent))
        self.form = Form(self.design)
        self.table_pages: dict[str, int] = {}
        self.table_sorts: dict[str, list[str]] = {}
        self.pinned = links.stored_pairs(router.state().get("pinned"))
        self._edit = 0
        self._figure_width = results.figure_width("main")
        self._held: dict[str, str] = {}
        self._link: Pairs = []  # As it was written, for the engine to say what it implies and what goes unused.
        self._link_is_read = False
        self._settled_edit = -1
        self._query = js.location.search  # That opened this design, until it is edited.
        defaults = self.design.pairs(True)
        self._open()
        dom.listen(dom.one("#solver"), "toggle", lambda _: self.recompute())
        readout.watch(dom.one("#answer"))
        dom.html.removeAttribute("data-at-answer")
        dom.listen(dom.one("#design"), "focusin", lambda _: results.face_jump(False))
        untouched = self.design.pairs(True) == defaults and not self.pinned
        remember = not untouched or bool(js.location.search)
        self._first_answer(untouched)
        self._publish(remember)

    def _first_answer(self, untouched: bool) -> None:
        """Start from what is on the page or on the device, where that is this design's own answer."""
        painted = dom.one("#design").hasAttribute("data-units")
        is_kept = painted and dom.html.hasAttribute("data-kept")
        dom.html.toggleAttribute("data-stale", not is_kept and (painted or not untouched))
        if untouched and workers.numbers.has_answered and not self._link and settings.system() == "imperial":
            self._take_rendered_answer()
            return
        self.recompute()
        dom.html.toggleAttribute("data-kept", is_kept)
        if dom.html.hasAttribute("data-stale") and not self.pinned:
            spawn(self._show_kept())

    def _take_rendered_answer(self) -> None:
        reply = json.loads(dom.one("#first-reply").textContent)
        self._held, self._link_is_read = reply["held"], True
        self.form.show_reading(reply["shown"], reply["echoes"])
        self._offer_return()
        results.set_state("live")
        self._settled_edit = self._edit
        spawn(
            self._update([part for part in self.design.parts() if results.needs_wider_figures(part["name"])]).redraw()
        )

    async def _show_kept(self) -> None:
        edit = self._edit
        if await kept.show(self.design, lambda: edit == self._edit) and workers.numbers.has_answered:
            self._mark_pending()

    def _on_settled(self) -> None:
        self._settled_edit = self._edit
        dom.after(_KEEP_AFTER_SECONDS, self.keep_answer)

    def keep_answer(self) -> None:
        is_current = self._settled_edit == self._edit  # If not, this page may be gone.
        if is_current and not (self.pinned or self.table_pages or self.table_sorts or solver.asked()):
            queries = [query for query in (self._query, "?" + self.address().partition("?")[2]) if query]
            kept.keep(self.design, self.holding(self.design.pairs(True)), queries, self.uses_inventory())

    def _open(self) -> None:
        query = js.location.search
        if len(query) > links.LONGEST:
            notices.show("This link is longer than 16 KB, so it was not opened. These are the defaults.", problem=True)
            pairs: Pairs = []
        elif query:
            # Going Back also restores the fields that the chosen mode hides, which the address leaves out.
            pairs = links.stored_pairs(router.state().get("design")) or links.pairs_in(query)
        else:
            pairs = links.stored_pairs(storage.read("last:" + self.design.name))
        unknown = self.design.load(pairs)
        if router.state().get("design"):
            self._link = links.stored_pairs(router.state().get("link"))
        elif query and not router.state().get("own"):
            self._link = [pair for pair in self.design.renumbered(pairs) if pair[0] in self.design.specs]
        if unknown:
            names = ", ".join(f"“{name[:40]}”" for name in unknown[:5])
            notices.show(f"This calculator has no field {names}. The rest of the design was opened.", problem=True)
        if query and self.uses_inventory() and not (router.state().get("design") or router.state().get("own")):
            notices.show(
                "This search used an inventory, which a link does not carry. Here it uses this device's.", lasting=True
            )
        if self.form.read_early_edits():
            self._query = ""
        self.form.write_all(keep_typed=settings.system() == self.form.first_system)

    def pin(self, pairs: Any) -> None:
        self.pinned = pairs or []
        router.replace(self.address(), {"pinned": self.pinned})
        self.recompute()

    def state_for(self, link: Any) -> dict[str, Any]:
        back = dom.json_data(link, "back")
        if back is None:
            return {}
        origin = {
            "calculator": self.design.name,
            "title": self.design.schema["title"],
            "design": self.design.pairs(True),
        }
        return {"origin": origin | {"back": back, "saved": router.state().get("saved")}}

    def close(self) -> None:
        self._edit += 1

    def on_input(self, control: Any) -> None:
        if control.getAttribute("name") in self.design.specs:
            self.form.read(control, settings.system())
            self.edited()
        elif control.closest("#solver"):
            self.recompute()

    def on_storage(self, key: str) -> None:
        if key == inventory.KEY and self.uses_inventory():
            self._mark_stale_if_starting()
            self.recompute()

    def uses_inventory(self) -> bool:
        return self.design.values.get("inventory", "none").lower() != "none"

    def on_resize(self) -> None:
        if self._figure_width != (width := results.figure_width("main")):
            self._figure_width = width
            self.recompute()

    def on_units(self) -> None:
        self.form.write_all()
        self._mark_stale_if_starting()
        self.recompute()

    def on_downloaded(self) -> None:
        if dom.html.hasAttribute("data-failed") or dom.one(".picture .warning"):
            dom.html.removeAttribute("data-failed")
            self.recompute()

    def change(self, values: dict[str, str], keep: Any = None) -> None:
        for name, text in values.items():
            self.design.set(name, text, "imperial", keep or values)
        self.form.write_all()
        self.edited(keep_pages=True)

    def edited(self, keep_pages: bool = False) -> None:
        self._query = ""
        if self._link_is_read:
            self._link = []
        if not keep_pages:
            self.table_pages = {}
        self._mark_stale_if_starting()
        self.recompute()
        self._publish()

    def _mark_stale_if_starting(self) -> None:
        if not workers.numbers.has_answered:
            dom.html.setAttribute("data-stale", "")

    def _publish(self, remember: bool = True) -> None:
        everything = self.design.pairs(True)
        router.replace(self.address(), {"design": everything, "link": self._link})
        if remember:
            storage.write("last:" + self.design.name, everything, quietly=True)
            recent.add(self.design.name)

    def address(self) -> str:
        return links.address(self.design.name, self.design.shared_pairs())

    def holding(self, pairs: Pairs) -> Pairs:
        """Return a design with the row that its search chose, to be saved or shared."""
        return [(name, self._held.get(name, text)) for name, text in pairs]

    def shared_address(self) -> str:
        return links.address(self.design.name, self.holding(self.design.shared_pairs(self._held)))

    def request(self) -> dict[str, Any]:
        return {
            "calculator": self.design.name,
            "values": _with_inventory(self.design.pairs()),
            "system": settings.system(),
            "pages": self.table_pages,
            "sorts": self.table_sorts,
            "link": _with_inventory(self._link),
            "solve": solver.asked(),
            "pinned": _with_inventory(self.pinned),
        }

    def recompute(self) -> None:
        self._edit += 1
        self._held = {}
        dom.html.removeAttribute("data-kept")
        results.set_state("busy" if workers.numbers.has_answered else "starting")
        parts = self.design.parts()
        if solver.asked():
            parts.insert(1, solver.PART)
        spawn(self._update(parts).run())
        if workers.numbers.has_answered:
            self._mark_pending()

    def _update(self, parts: list[dict[str, Any]]) -> Update:
        edit = self._edit
        return Update(self.request(), parts, lambda: edit == self._edit, self._show_main, self._on_settled)

    def _mark_pending(self) -> None:
        for part in self.design.schema["parts"]:
            results.mark_pending(part["name"], self.design.holds(part["when"]))
        results.mark_pending("solve", bool(solver.asked()))

    def _offer_return(self) -> None:
        button = dom.one('[data-action="return-ratio"]')
        if button and (origin := router.state().get("origin")):
            button.textContent, button.hidden = f"Use {dom.data(button, 'shown')} in {origin['title']}", False

    def _show_pinned(self) -> None:
        place = dom.one("#pinned")
        if not self.pinned and place.hidden:
            return
        dom.one("#pin").setAttribute("aria-pressed", "true" if self.pinned else "false")
        place.hidden, now = not self.pinned, dict(self.design.pairs())
        changed = [f"{self.form.label(name)} {text}" for name, text in self.pinned if now.get(name, text) != text]
        place.textContent = "Pinned for comparison" + (
            ": " + ", ".join(changed) if changed else ". Now change something."
        )

    def _show_main(self, reply: dict[str, Any]) -> None:
        if "modes" in reply:
            self._link += list(reply["modes"].items())
            self.change(reply["modes"], dict(self._link))
            return
        self._link_is_read = True
        errors = reply["errors"]
        if errors:
            field = errors[0][0]
            results.show_no_answer(f"No answer yet: check {self.form.label(field)}", field)
        else:
            results.show_part("main", reply)
            self._held = reply["held"]
            self._offer_return()
        self._show_pinned()
        self.form.show_errors(dict(errors))
        self.form.show_cautions(reply["cautions"])
        if self.form.show_reading(reply["shown"], reply["echoes"]):
            self._publish()
        if dom.data(dom.html, "state") == "starting" and dom.html.hasAttribute("data-stale"):
            self._mark_pending()
            results.gray_what_is_late()
