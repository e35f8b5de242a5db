"""The home page: recent work, and the search."""

from typing import Any

from page.browser import dom, router
from page.designs import library, recent

_MOST_SAVED = 4


def _card_of(name: str) -> Any:
    return name.replace("-", "").isalpha() and dom.one(f'[data-name="{name}"]')


def _saved_card(key: str, entry: dict[str, Any], title: str) -> Any:
    card = dom.from_template("saved-card")
    card.setAttribute("data-key", key)
    dom.one("b", card).textContent = entry["name"]
    dom.one("span", card).textContent = ", ".join(filter(None, [title, entry["robot"], "saved " + entry["saved"][:10]]))
    return card


class HomePage(router.View):
    def __init__(self) -> None:
        for picture in dom.every("[data-src]"):  # They load late, perhaps when the address is another page's.
            picture.src = dom.site.root + dom.data(picture, "src")
        place = dom.one("#recent ul")
        for card in filter(None, map(_card_of, recent.names())):
            place.append(card.cloneNode(True))
            dom.one("span", place.lastElementChild).textContent = "As you left it."
        for key, entry in library.latest(_MOST_SAVED):
            if card := _card_of(entry["calculator"]):
                place.append(_saved_card(key, entry, dom.one("b", card).textContent))
        self.on_input(dom.one("#search"))

    def on_input(self, control: Any) -> None:
        words = control.value.lower().split()
        for card in dom.every("[data-words]"):
            text = dom.data(card, "words")
            card.hidden = not all(word.rstrip("s") in text for word in words)
        for group in dom.every(".group"):
            group.hidden = not dom.one("li:not([hidden])", group) or bool(words and group.id == "recent")
        dom.one("#no-match").hidden = bool(dom.one(".group:not([hidden])"))
