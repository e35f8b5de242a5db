"""The field that limits a search to the parts that the team owns, and what is said of those that it lacks."""

from collections.abc import Collection, Mapping
from os import PathLike
from typing import Any

from pycore._catalog.records import BORES
from pycore._declare import Action, Choice, Inputs, Picker, options
from pycore._declare.fields import Doubt
from pycore._errors import UnreadableError
from pycore._files.inventory import Inventory
from pycore._files.text import read_file
from pycore._parts.needs import whole
from pycore._parts.part import Chain, Fitting, Part, Wheel
from pycore._parts.stock import Stock
from pycore._units.quantities import System
from pycore.calculators._shared.parts import PartsList


class InventoryField(Picker[Inventory | None]):
    """A choice on the page, which hands over its stored parts; a CSV file's path anywhere else."""

    optional = True

    def read(self, given: object) -> Any:
        if isinstance(given, Inventory):
            return given
        if isinstance(given, list):
            return Inventory.from_rows(given)
        if given is None or (isinstance(given, str) and given.strip().lower() in ("", "none")):
            return None
        if not isinstance(given, str | PathLike):
            raise UnreadableError(f"Inventory takes {self.takes()}.")
        if given == "team":
            raise UnreadableError(
                "No inventory is stored here. Import an inventory on the site, or give a CSV file's path."
            )
        return Inventory.from_csv(read_file(given))

    def takes(self) -> str:
        return "the path of a CSV file"

    def write(self, value: Any, system: System) -> str:
        return "none" if value is None else "team"

    def echo(self, value: Any) -> str:
        return f"{sum(part.quantity for part in value.parts)} parts." if value else ""

    def doubt(self, given: object, value: Any, system: System) -> Doubt | None:
        return Doubt(f"In the inventory: {caution}") if (caution := value.caution()) else None


class Stocked(Inputs):
    inventory = InventoryField(
        "Use parts from",
        "none",
        "An inventory limits the search to the parts you own.",
        options(none="The catalog", team="Only our inventory"),
    )


def stock_of(v: Stocked) -> Stock | None:
    """Return the team's parts, or None if the design uses the catalog."""
    return v.inventory.stock if v.inventory else None


def idle_with_inventory(v: Stocked) -> str:
    return "Only the inventory's parts are searched." if v.get(Stocked.inventory) else ""


def _in_other_bores(wheel: Wheel, stock: Stock) -> list[str]:
    """Return the listed bores in which the team has a wheel of this size."""
    same_kind: list[Wheel] = stock.parts(type(wheel), wheel.pitch)
    same_size = [each for each in same_kind if each.teeth_text == wheel.teeth_text]
    return [each.bore for each in same_size if each.bore != wheel.bore and each.bore in BORES]


def say_if_pinions_are_few(out: PartsList, stock: Stock | None, bore: str, motors: int) -> None:
    """Each motor needs a pinion of its own, which may be why nothing was found."""
    pinions = stock.wheels_on(bore) if stock else []
    if not pinions:
        return
    pinion, owned = max(pinions, key=lambda each: each.quantity)
    if owned < motors:
        out.note(f"The {motors} motors each need a pinion, and the inventory has {owned} of the {pinion.description}.")


def _warn_of_unowned(out: PartsList, part: Part, text: str, stock: Stock, bore_fields: Mapping[Wheel, Choice]) -> None:
    if isinstance(part, Wheel) and part in bore_fields and (other_bores := _in_other_bores(part, stock)):
        name = BORES[other_bores[0]].name
        fix = Action(f"Use the {name} bore", {bore_fields[part]: other_bores[0]})
        out.warn(f"{text} The inventory has that size with a {name} bore.", bore_fields[part], fix)
    else:
        out.warn(text)


def check_owned(
    out: PartsList,
    stock: Stock,
    bore_fields: Mapping[Wheel, Choice] = {},
    told: Collection[Part] = (),
    wheels_are_chosen_here: bool = False,
) -> None:
    """Say which listed parts the team lacks, as its order list will, and what is taken on trust.

    `bore_fields` has the field that sets each wheel's bore. The parts in `told` already have a warning.
    """
    at_hand = []
    for need, owned in zip(out.needs, stock.share_out(out.needs), strict=True):
        part, needed = need.part, whole(need.quantity)
        if owned >= needed or part in told:
            continue
        if isinstance(part, Chain | Fitting):  # Few inventories list these, so a search does not ask for them.
            at_hand.append(part.description)
        else:
            text = f"This design needs {needed} of the {part.description}, and the inventory has {owned}."
            _warn_of_unowned(out, part, text, stock, bore_fields)
    if at_hand:
        out.note(f"This design also needs parts that the inventory does not list: {'; '.join(at_hand)}.")
    for guess in stock.guesses(out.needs):
        if wheels_are_chosen_here and isinstance(guess.part, Wheel):  # Nobody has said that it fits.
            out.warn(guess.text)
        else:
            out.note(guess.text)
