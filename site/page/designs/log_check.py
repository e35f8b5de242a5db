"""A robot's view "Check with a log". Only the file's handle passes through here, to the logs' worker."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from page.browser import dom, router, settings, storage, workers
from page.browser.tasks import spawn
from page.designs import changing, library
from pycore._store import parts
from pycore._store.records import DesignRecord

if TYPE_CHECKING:
    from engine.robot.log_check import LogCheckReply

_PAIRINGS = "pairings:"  # It starts the key of the designs that the user chose for a robot's channels.
_picks = [0]


def _with_new_path(file: dom.JsObject) -> "tuple[dom.JsObject, str]":
    """The worker mounts each path only once, and keeps its answers by the path."""
    _picks[0] += 1
    return file, f"/picked/robot-{_picks[0]}/{file.name.replace('/', '-')}"


class LogCheck:
    """A new file is on trial until the engine has read it. If it is of no use, the last check stays."""

    def __init__(self, on_drop: Callable[[], None]) -> None:
        self._on_dropped = on_drop
        self._robot_id = ""
        self._designs: list[DesignRecord] | None = None  # None until the page has found its robot.
        self._shown_file: tuple[dom.JsObject, str] | None = None  # With its path in the worker.
        self._shown: LogCheckReply = {}
        self._is_current = False  # What is on show is for the designs and pairings as they are now.
        self._run = 0
        dom.listen_on_this_page(dom.one("main"), "dragover", lambda event: event.preventDefault())
        dom.listen_on_this_page(dom.one("main"), "drop", self._on_drop)
        self.take(dom.one("#log-file").files)  # One may have been picked before Python was up.

    def close(self) -> None:
        self._run += 1
        workers.logs.file = None
        workers.logs.stop()

    def follow(self, robot_id: str, designs: list[DesignRecord]) -> None:
        """The robot has been found, or has changed."""
        self._robot_id, self._designs = robot_id, designs
        self._start()

    def _on_drop(self, event: dom.Event) -> None:
        if event.dataTransfer.files.length:
            event.preventDefault()
            self._on_dropped()
            self.take(event.dataTransfer.files)

    def take(self, files: dom.JsObject) -> None:
        if not files.length:
            return
        workers.logs.file = _with_new_path(files.item(0))
        dom.one("#log-file").value = ""  # The same file can then be picked again.
        self._tell("")
        self._start()

    def _pairings(self) -> dict[str, str]:
        stored = storage.read(_PAIRINGS + self._robot_id)
        if not isinstance(stored, dict):
            return {}
        return {channel: design_id for channel, design_id in stored.items() if isinstance(design_id, str)}

    def pair(self, channel: str, design_id: str) -> None:
        storage.write(_PAIRINGS + self._robot_id, self._pairings() | {channel: design_id})
        self._start()

    def store(self) -> None:
        if not self._is_current:
            return
        measured = [(library.get(design_id), fields) for design_id, fields in self._shown["measurements"].items()]
        changed = [changing.with_inputs(design, dict(fields)) for design, fields in measured if design]
        names = ", ".join(f"“{design['name']}”" for design in changed)
        changing.change(changed, f"Stored the log's measurements in {names}.")

    def _start(self) -> None:
        self._run += 1
        if workers.logs.file and self._designs is not None:
            self._set_waiting(True)
            spawn(self._check(self._run, workers.logs.file))

    async def _ask(self, run: int, path: str) -> "LogCheckReply":
        request = {
            "operation": "robot_log_check",
            "designs": self._designs,
            "inventory": parts.rows_of(library.store.inventory()),
            "system": settings.system(),
            "picked": path,
            "pairings": self._pairings(),
        }
        while True:
            reply: LogCheckReply = await workers.logs.call(request, lambda: run == self._run)
            if "progress" not in reply:
                return reply
            dom.one("#log-progress").value = reply["progress"]

    async def _check(self, run: int, picked: "tuple[dom.JsObject, str]") -> None:
        try:
            reply = await self._ask(run, picked[1])
        except workers.SupersededError:
            return
        except workers.EngineError:
            reply = {"problem": "The calculator could not read it. Try again."}
        if run != self._run:
            return
        self._set_waiting(False)
        if "problem" not in reply:
            self._show(picked, reply)
            return
        self._tell(f"“{picked[0].name}” was not checked. {reply['problem']}")
        if picked is not self._shown_file:
            workers.logs.file = self._shown_file = self._shown_file and _with_new_path(self._shown_file[0])
            self._start()  # The robot may have changed meanwhile.

    def _set_waiting(self, is_waiting: bool) -> None:
        self._is_current = False
        bar = dom.one("#log-progress")
        bar.removeAttribute("value")
        bar.hidden = not is_waiting
        dom.one("#log-check").setAttribute("aria-busy", "true" if is_waiting else "false")
        for button in dom.every("#log-check button"):
            button.disabled = True  # The next check brings its own.

    def _tell(self, problem: str) -> None:
        dom.one("#log-problem").textContent = problem

    def _show(self, picked: "tuple[dom.JsObject, str]", reply: "LogCheckReply") -> None:
        self._shown_file, self._shown, self._is_current = picked, reply, True
        place = dom.one("#log-check")
        focused = dom.one("select:focus", place)
        channel = focused and dom.data(focused, "channel")
        dom.one("#log-name").textContent = picked[0].name
        place.innerHTML = reply["html"]
        for menu in dom.every("select", place):
            if dom.data(menu, "channel") == channel:
                menu.focus()


@dom.action("store-measurements")
def _store(_: Any) -> None:
    router.view().log_check.store()
