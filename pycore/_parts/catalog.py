"""What is sold: the parts that can be ordered, and who lists each size.

`gears`, `pulleys`, `sprockets` and `belts` give the parts of each size that a store confirms, the best choice first.
The functions that end in `sellers` also count the entries that are marked `unconfirmed`.
"""

from collections.abc import Collection, Iterable, Iterator
from functools import cache
from typing import TypeVar

from pycore._catalog.records import BORES, LOOP_KINDS, MOTORS, VENDORS, LoopKind, SwerveModule
from pycore._parts.entries import (
    BELT_LINES,
    CHAINS,
    GEAR_LINES,
    PLANETARY_PARTS,
    PULLEY_LINES,
    SPROCKET_LINES,
    GearLine,
    ProductLine,
)
from pycore._parts.part import Belt, Chain, Fitting, Gear, NamedPart, Part, Pulley, Sprocket, ToothedPart
from pycore._units.names import slug
from pycore.physics.transmissions.gearbox import GearSize

L = TypeVar("L", bound=ProductLine)
T = TypeVar("T", bound=ToothedPart)


def in_vendor_order(vendors: Collection[str]) -> list[str]:
    return [vendor.id for vendor in VENDORS if vendor.id in vendors]


def vendor_names(vendors: Iterable[str]) -> str:
    return ", ".join(VENDORS[vendor].name for vendor in vendors)


def _confirmed(lines: Iterable[L], pitch: str) -> list[L]:
    """Return one pitch's confirmed lines in the vendors' order, with plain parts before special ones."""
    vendors = [vendor.id for vendor in VENDORS]
    found = [line for line in lines if line.pitch == pitch and not line.unconfirmed]
    return sorted(found, key=lambda line: (vendors.index(line.vendor), bool(line.style)))


@cache
def gears(pitch: str) -> dict[tuple[int, int], list[Gear]]:
    """Return the gears of each (teeth, size). Pinions whose true size is in doubt come last."""
    found: dict[tuple[int, int], list[Gear]] = {}
    for line in sorted(_confirmed(GEAR_LINES, pitch), key=lambda line: line.shift_unknown):
        for size in line.sizes:
            found.setdefault((size.teeth, size.size), []).append(line.part(size))
    return found


def _by_teeth(parts: Iterable[T]) -> dict[int, list[T]]:
    found: dict[int, list[T]] = {}
    for part in parts:
        found.setdefault(part.teeth, []).append(part)
    return found


@cache
def pulleys(pitch: str) -> dict[int, list[Pulley]]:
    return _by_teeth(line.part(size) for line in _confirmed(PULLEY_LINES, pitch) for size in line.sizes)


@cache
def sprockets(pitch: str) -> dict[int, list[Sprocket]]:
    return _by_teeth(line.part(size) for line in _confirmed(SPROCKET_LINES, pitch) for size in line.sizes)


@cache
def belts(pitch: str) -> dict[int, list[Belt]]:
    return _by_teeth(line.part(size) for line in _confirmed(BELT_LINES, pitch) for size in line.sizes)


def chains(vendors: Collection[str] | None = None) -> list[Chain]:
    """Return the reels that these vendors sell, or that anyone does."""
    return [entry.part for entry in CHAINS if vendors is None or entry.vendor in vendors]


@cache
def gear_sellers(pitch: str) -> dict[GearSize, dict[str, GearLine]]:
    """Return each gear's vendors, each with the entry that lists it."""
    found: dict[GearSize, dict[str, GearLine]] = {}
    for line in GEAR_LINES:
        if line.pitch == pitch:
            for teeth, size, _ in line.sizes:
                found.setdefault(GearSize(teeth, size, line.bore), {})[line.vendor] = line
    return found


def _sellers(lines: Iterable[ProductLine], pitch: str) -> dict[int, list[str]]:
    found: dict[int, set[str]] = {}
    for line in lines:
        if line.pitch == pitch:
            for size in line.sizes:
                found.setdefault(size.teeth, set()).add(line.vendor)
    return {teeth: in_vendor_order(found[teeth]) for teeth in sorted(found)}


@cache
def wheel_sellers(kind: str) -> dict[int, list[str]]:
    """Return the vendors of each size of pulley or sprocket for a kind of belt or chain, smallest first."""
    entry = LOOP_KINDS[kind]
    return _sellers(SPROCKET_LINES if entry.chain else PULLEY_LINES, entry.wheel_pitch)


@cache
def belt_sellers(kind: str) -> dict[int, list[str]]:
    """Return the vendors of each length of belt, shortest first."""
    return _sellers(BELT_LINES, kind)


def lookalike(kind: LoopKind) -> LoopKind | None:
    """Return the kind of belt that has this belt's pitch, with another shape of tooth."""
    belts = (other for other in LOOP_KINDS if other is not kind and not other.chain)
    return next((other for other in belts if other.pitch_mm == kind.pitch_mm), None)


@cache
def gear_vendors() -> tuple[str, ...]:
    return tuple(in_vendor_order({line.vendor for line in GEAR_LINES}))


def gear_bores(pitch: str) -> set[str]:
    return {line.bore for line in GEAR_LINES if line.pitch == pitch}


def _confirmed_lines() -> list[ProductLine]:
    lines = [*GEAR_LINES, *PULLEY_LINES, *SPROCKET_LINES, *BELT_LINES]
    return [line for line in lines if not line.unconfirmed]


def motor_part(motor: str) -> NamedPart:
    """Several sets of figures, such as `neo` and `neo-dyno`, are one motor to order. The shortest id names it."""
    entry = MOTORS[motor]
    for other in MOTORS:
        is_variant_of_other = other.frame == entry.frame and entry.id.startswith(f"{other.id}-")
        if is_variant_of_other:
            entry = other
    name = entry.name.partition(" (")[0]
    return NamedPart(
        name=f"{name} motor", vendor=entry.hardware.vendor, number=entry.part_number or entry.hardware.part_number
    )


def swerve_module(entry: SwerveModule) -> NamedPart:
    return NamedPart(name=f"{entry.name} swerve module")


def hub(shaft: str, bore: str, vendor: str = "") -> Fitting:
    """Return the hub that fits a wheel of one bore to another shaft."""
    return Fitting(name=f"Hub, {BORES[shaft].name} to {BORES[bore].name}", vendor=vendor)


def every_part() -> Iterator[Part]:
    for line in _confirmed_lines():
        yield from map(line.part, line.sizes)
    yield from chains()
    yield from (entry.fitting for entry in PLANETARY_PARTS)
    yield from (motor_part(entry.id) for entry in MOTORS)


@cache
def _by_number() -> dict[str, Part]:
    return {slug(part.number): part for part in every_part() if part.number}


def numbered(number: str) -> Part | None:
    """Return the part with this number, however it is spaced or capitalized."""
    return _by_number().get(slug(number))
