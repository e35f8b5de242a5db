"""Finding a part that has no teeth, such as a motor, by its number or by its name as a team would write it."""

import re
from collections.abc import Iterator
from functools import cache

from pycore._catalog.records import BORES, MODULES, MOTORS, PLANETARIES, VENDORS
from pycore._parts import catalog, planetaries
from pycore._parts.entries import PLANETARY_PARTS
from pycore._parts.part import NamedPart, Part
from pycore._units import names
from pycore._units.arithmetic import normalize
from pycore._units.names import slug

_WORD = re.compile(r"\d+:\d+|#?[a-z\d]+(?:[./]\d+)?")
_IDLE_WORDS = {"motor", "brushless", "cartridge", "stage", "slice", "roller", "the", "spare", "module"}
_VERSION = re.compile(r"v\d")
_LONGEST_NAME = 200


@cache
def _vendor_words() -> frozenset[str]:
    return frozenset(vendor.name.lower() for vendor in VENDORS)


def _key(name: str) -> frozenset[str]:
    """Return the words that tell a part from others, in any order."""
    text = normalize(name[:_LONGEST_NAME])
    text = re.sub(r"\b(max|ultra|versa) (?=planetary)", r"\1", text)
    text = re.sub(r"(?<=\d)(?=ft\b)", " ", text)
    text = re.sub(r"# (?=\d)", "#", text)
    text = re.sub(r"\b(v\d)\.\d\b", r"\1", text)  # V1.0 and V1.1 are one part to order.
    words = {word.lstrip("#") for word in _WORD.findall(text)}
    singular = {word.removesuffix("s") if word.removesuffix("s") in _IDLE_WORDS else word for word in words}
    telling = singular - _IDLE_WORDS
    without_vendor = telling - _vendor_words()
    return frozenset(telling if without_vendor == {"swerve"} else without_vendor)  # As in "Thrifty Swerve".


def _names() -> Iterator[tuple[str, NamedPart]]:
    for entry in MOTORS:
        motor = catalog.motor_part(entry.id)
        for name in (motor.name, *entry.also):
            yield name.partition(" (")[0], motor
    for reel in catalog.chains():
        yield reel.name, reel
        yield reel.name.partition(",")[0], reel  # Without its length.
    for entry_of_module in MODULES:
        module = catalog.swerve_module(entry_of_module)
        yield module.name, module
        yield entry_of_module.name, module
    for family in PLANETARIES:
        for cartridge in planetaries.cartridges(family):
            yield cartridge.name, cartridge
    for listed in PLANETARY_PARTS:
        yield listed.name, listed.fitting
    for bore in BORES:
        for shaft in bore.hub_for:
            hub = catalog.hub(shaft, bore.id)
            yield hub.name, hub


@cache
def _by_words() -> dict[frozenset[str], NamedPart]:
    """Where two parts have one name, as two vendors' chains do, the first is meant."""
    found: dict[frozenset[str], NamedPart] = {}
    for name, part in _names():
        found.setdefault(_key(name), part)
    return found


@cache
def _by_number() -> dict[str, NamedPart]:
    return {slug(part.number): part for _, part in _names() if part.number}


def _gearmotor(text: str) -> NamedPart | None:
    """A gearmotor has several names, by its speed or its ratio. The motor field's own matcher knows them all."""
    if not re.search(r"\d ?rpm|\d:1|gobilda \d|yellow ?jacket", normalize(text[:_LONGEST_NAME])):
        return None
    motor = names.match(text[:_LONGEST_NAME], {entry.id: (entry.name, *entry.also) for entry in MOTORS})
    return catalog.motor_part(motor) if motor else None


def _by_name(text: str) -> NamedPart | None:
    """A version counts only where it is another part, as the NEO V2 is. A Falcon 500 v3 is a Falcon 500."""
    words = _key(text)
    without_version = frozenset(word for word in words if not _VERSION.fullmatch(word))
    return _by_words().get(words) or _by_words().get(without_version)


def named(text: str) -> NamedPart | None:
    """Return the part with this number or name. Every word must agree, so a "Kraken X60 mount" is no motor."""
    return _by_number().get(slug(text)) or _by_name(text) or _gearmotor(text)


def known_part(text: str) -> Part | None:
    """Return any part of the catalog by its number, or one that has no teeth by its name."""
    return catalog.numbered(text) or named(text)
