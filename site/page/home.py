"""The home page: recent work, and the search."""

import js

from page import search
from page.browser import dom, router
from page.designs import library, recent
from pycore._store.records import DesignRecord

_MOST_SAVED = 4
_SEARCHED = ("title", "words", "about")


def _card_of(name: str) -> dom.Element | None:
    return dom.one(f'[data-name="{name}"]') if name.replace("-", "").isalpha() else None


def _saved_card(design: DesignRecord, title: str) -> dom.Element:
    card = dom.from_template("saved-card")
    card.setAttribute("data-id", design["id"])
    dom.one("b", card).textContent = design["name"]
    day = library.day_of(design["saved"])
    about = [title, library.name_of(design["robot"]), day and "saved " + day]
    dom.one("span", card).textContent = ", ".join(filter(None, about))
    return card


def _open_first(event: dom.Event) -> None:
    if event.key == "Enter" and (link := dom.one("#found a")):
        link.click()


class HomePage(router.View):
    def __init__(self) -> None:
        for picture in dom.every("[data-src]"):  # They load late, perhaps when the address is another page's.
            picture.src = dom.site.root + dom.data(picture, "src")
        place = dom.one("#recent ul")
        for card in filter(None, map(_card_of, recent.names())):
            place.append(card.cloneNode(True))
            dom.one("span", place.lastElementChild).textContent = "As you left it."
        self.on_saved_work(False)
        self._cards = dom.every(".group:not(#recent) [data-title]")
        self._places = [card.parentElement for card in self._cards]
        self._pages = [search.Page(*(dom.data(card, key) or "" for key in _SEARCHED)) for card in self._cards]
        control = dom.one("#search")
        control.value = control.value or router.state().get("search", "")
        self.on_input(control)
        dom.listen_on_this_page(control, "keydown", _open_first)

    def on_saved_work(self, has_new_inventory: bool) -> None:
        place = dom.one("#recent ul")
        for card in dom.every("[data-id]", place):
            card.remove()
        for design in library.latest(_MOST_SAVED):
            if its_card := _card_of(design["calculator"]):
                place.append(_saved_card(design, dom.one("b", its_card).textContent))
        dom.one("#recent").hidden = not place.firstChild

    def on_input(self, control: dom.Element) -> None:
        """The cards that are found move to the top, with the best first."""
        router.replace(js.location.href, {"search": control.value})
        is_searching = bool(control.value.strip())
        found = dom.one("#found")
        if found.firstChild:
            for card, place in zip(self._cards, self._places):
                place.append(card)
        best = search.best(control.value, self._pages) if is_searching else []
        for number in best:
            found.append(self._cards[number])
        found.hidden = not best
        dom.one("main").toggleAttribute("data-searching", is_searching)
        dom.one("#no-match").hidden = bool(best) or not is_searching
