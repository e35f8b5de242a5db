"""The answers that this device keeps, so that a design shows its own results at once. kept.js stores them."""

import json
from typing import Any

from page.browser import dom, router, settings
from page.browser.tasks import settled
from page.designs import inventory, library, links
from page.designs.design import Design, Pairs


def keep(design: Design, held: Pairs, queries: list[str]) -> None:
    """Keep what is on show as this calculator's last answer, and as the saved design's if it still is that design."""
    everything = design.pairs(True)
    slots = ["last:" + design.name]
    # A saved design opens by way of its address, which spells its values more tightly.
    addresses = [links.address(design.name, pairs) for pairs in (everything, held)]
    opened = router.state().get("saved")
    if opened and (entry := library.get(opened["key"])):
        saved = Design(design.schema)
        saved.load(list(entry["inputs"].items()))
        if links.address(design.name, saved.pairs(True)) in addresses:
            slots.append(opened["key"])
    names = [everything] + addresses + queries  # Every way in which this design may be asked for.
    uses_inventory = inventory.is_used_in(design.values)
    dom.site.kept.keep(json.dumps([slots, design.name, settings.system(), names, uses_inventory]))


async def show(design: Design, wanted: Any) -> bool:
    """Show a design's kept results, unless the engine or an edit comes first."""
    answer = await settled(
        dom.site.kept.find(design.name, settings.system(), links.address(design.name, design.pairs(True)))
    )
    if not (answer and wanted() and dom.html.hasAttribute("data-stale")):
        return False
    dom.site.kept.showResults(answer)
    return True
