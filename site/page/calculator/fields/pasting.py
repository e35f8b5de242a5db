"""The dialog that takes a pasted list of measurements, and shows how it will be read before it is added."""

from typing import Any

from page.browser import dom, notices, router, settings, workers
from page.browser.tasks import spawn
from page.designs import pasted_rows
from page.designs.pasted_rows import Cells

# By the list's name: the rows that its dialog offers, and the text that gave no rows.
_offered: dict[str, tuple[list[Cells], str]] = {}


class _Dialog:
    """It stays in the page once it is made, so that closing it loses no text."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._page = router.view()
        self.element = dom.with_id("pasting-" + name)
        is_new = not self.element
        if is_new:
            self.element = dom.from_template("paste-" + name)
            dom.one("main").append(self.element)
        self._box = dom.one("textarea", self.element)
        self._menus = dom.one('[data-pasted="columns"]', self.element)
        self._button = dom.one('[data-action="add-pasted"]', self.element)
        if is_new:
            dom.listen_on_this_page(self._box, "input", lambda _: spawn(self.show()))
            dom.listen_on_this_page(self._menus, "change", self._on_choice)

    def _on_choice(self, event: Any) -> None:
        event.target.setAttribute("data-chosen", "")
        spawn(self.show())

    def _request(self) -> dict[str, object]:
        menus = dom.every("select", self._menus)
        return {
            "operation": "pasted_list",
            "calculator": self._page.design.name,
            "field": self._name,
            "text": self._box.value,
            "system": settings.system(),
            "room": pasted_rows.room_in(self._page.design, self._name),
            "chosen": [menu.value if menu.hasAttribute("data-chosen") else None for menu in menus],
        }

    async def show(self) -> None:
        self._button.disabled = True  # Nothing is added before it has been shown.
        request = self._request()
        reply = await workers.ask(request)
        if not reply or self._page is not router.view() or request != self._request():
            return
        _offered[self._name] = reply["rows"], reply["left_over"]
        columns = reply["columns"]
        if self._menus.childElementCount != len(columns):
            self._menus.replaceChildren(*[self._new_menu(reply["options"]) for _ in columns])
        for field, column in zip(dom.every("label", self._menus), columns):
            field.hidden = not column["has_numbers"]
            dom.one("span", field).textContent = column["title"]
            dom.one("select", field).value = column["option"]
        messages = [dom.make("p", problem, "warning") for problem in reply["problems"]]
        dom.one('[data-pasted="problems"]', self.element).replaceChildren(*messages)
        self._button.textContent = f"Add {self._counted(reply['rows'])}" if reply["rows"] else "Add"
        self._button.disabled = not reply["rows"]

    def _new_menu(self, options: list[str]) -> Any:
        field = dom.one('[data-pasted="column"]', self.element).content.firstElementChild.cloneNode(True)
        dom.one("select", field).append(*[dom.make("option", option) for option in options])
        return field

    def _counted(self, rows: list[Cells]) -> str:
        return f"{len(rows)} {dom.data(self.element, 'noun')}{'' if len(rows) == 1 else 's'}"

    def add(self) -> None:
        rows, left_over = _offered[self._name]
        page = self._page
        pasted = self._box.value
        gained = pasted_rows.add(page.design, self._name, rows)
        self._box.value = left_over
        self.element.close()
        page.change({})

        def undo() -> None:
            pasted_rows.take_back(page.design, self._name, gained)
            page.change({})
            if self._box.value == left_over:
                self._box.value = pasted

        text = f"Added {self._counted(rows)}."
        if left_over:
            text += " The lines that could not be added are still under “Paste a list”."
        notices.show(text, button="Undo", on_press=undo, stacks=True)


@dom.action("paste-rows")
def _open(button: dom.Element) -> None:
    dialog = _Dialog(dom.data(button, "list"))
    spawn(dialog.show())
    dialog.element.showModal()


@dom.action("add-pasted")
def _add(button: Any) -> None:
    _Dialog(dom.data(button, "list")).add()
