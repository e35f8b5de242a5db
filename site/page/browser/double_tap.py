"""Makes a double tap one action. Its first tap moves things about, so the second would press whatever slid under it."""

import js

from page.browser import dom

_PRESSABLE = "button, a[href], summary, label, [data-action], [type=checkbox], [type=radio], [type=file]"
# People tap these again and again on purpose.
_REPEATABLE_ACTIONS = ("page", "sort", "more-parts")
_MOST_MILLISECONDS = 500
_MOST_PIXELS = 30


class _Tap:
    def __init__(self, event: dom.Event) -> None:
        control = event.target.closest(_PRESSABLE)
        self.is_on_control = bool(control)
        self.action = dom.data(control, "action") if control else None
        self.count: int = event.detail  # As the browser counts a run of quick clicks.
        self.time: float = event.timeStamp
        self.x: float = event.clientX
        self.y: float = event.clientY

    def closely_follows(self, first: "_Tap") -> bool:
        distance = max(abs(self.x - first.x), abs(self.y - first.y))
        return self.time - first.time < _MOST_MILLISECONDS and distance < _MOST_PIXELS

    def repeats(self, first: "_Tap") -> bool:
        return self.action == first.action and self.action in _REPEATABLE_ACTIONS


class _Guard:
    def __init__(self) -> None:
        self._first: _Tap | None = None  # The last tap that was let through.
        self._is_mouse = True
        self._drops_click = False

    def on_pointer_down(self, event: dom.Event) -> None:
        self._is_mouse = event.pointerType == "mouse"

    def _is_second(self, tap: _Tap) -> bool:
        first = self._first
        if not (first and first.is_on_control) or tap.repeats(first):
            return False
        # A mouse's clicks are counted at the speed that its user has set. Not every phone counts taps.
        return tap.count > 1 if self._is_mouse else tap.closely_follows(first)

    def on_mouse_down(self, event: dom.Event) -> None:
        """A finger's tap sends this too. It is what moves the focus and opens a menu."""
        tap = _Tap(event)
        self._drops_click = self._is_second(tap)
        if self._drops_click:
            event.preventDefault()
        else:
            self._first = tap

    def on_key_down(self, _: dom.Event) -> None:
        """Whatever a key presses is meant."""
        self._first = None

    def _is_second_by_script(self, tap: _Tap) -> bool:
        """A script's click has no press before it and aims at its control, so only the same action is a second tap."""
        first = self._first
        if first and tap.action and tap.action == first.action and tap.closely_follows(first):
            return not tap.repeats(first)
        if tap.action:  # The page's own clicks, as on a download's link, do not end the user's double tap.
            self._first = tap
        return False

    def on_click(self, event: dom.Event) -> None:
        is_by_pointer = event.detail > 0  # A key's click has no count.
        is_second = (self._drops_click and is_by_pointer) if event.isTrusted else self._is_second_by_script(_Tap(event))
        self._drops_click = False
        if is_second:
            event.preventDefault()
            event.stopPropagation()


def start() -> None:
    """The guard hears each event before any control does, so no control needs a guard of its own."""
    guard = _Guard()
    dom.listen(js.window, "pointerdown", guard.on_pointer_down, first=True)
    dom.listen(js.window, "mousedown", guard.on_mouse_down, first=True)
    dom.listen(js.window, "keydown", guard.on_key_down, first=True)
    dom.listen(js.window, "click", guard.on_click, first=True)
