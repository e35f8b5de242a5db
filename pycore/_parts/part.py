"""A record for each kind of part. One that a team owns, or that nobody lists, has no vendor or number."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from pycore._catalog.records import BORES, LOOP_KINDS, MadeOf
from pycore._units.values import teeth_text
from pycore.physics.transmissions.gearbox import GearSize

# Two parts with the same key are the same thing to an inventory, whoever sells them.
StockKey = tuple[str | float, ...]


@dataclass(frozen=True, kw_only=True)
class Part:
    vendor: str = ""  # An id from vendors.toml.
    number: str = ""
    url: str = ""

    @property
    def description(self) -> str:
        raise NotImplementedError

    @cached_property
    def stock_key(self) -> StockKey:
        raise NotImplementedError


@dataclass(frozen=True, kw_only=True)
class ToothedPart(Part):
    """A gear, a pulley, a sprocket or a belt."""

    pitch: str  # A gear's is like `20dp`. Any other is an id from loops.toml.
    teeth: int
    material: MadeOf = MadeOf.UNKNOWN
    style: str = ""  # More words, such as "pocketed".

    @cached_property
    def teeth_text(self) -> str:
        return str(self.teeth)

    def _described(self, noun: str, *details: str) -> str:
        teeth = self.teeth_text
        name = f"{teeth}T {self.material} {noun}" if self.material else f"{teeth}T {noun}"
        phrases = [name, pitch_name(self.pitch), *details, self.style]
        return ", ".join(phrase for phrase in phrases if phrase)


@dataclass(frozen=True, kw_only=True)
class Gear(ToothedPart):
    size: int  # It meshes like a standard gear with this many teeth. An oversize pinion has fewer.
    bore: str
    width_mm: float = 0  # Zero where it is not known.
    shift_unknown: bool = False  # Its store does not say whether it is oversize.

    @cached_property
    def sizing(self) -> GearSize:
        return GearSize(self.teeth, self.size, self.bore)

    @cached_property
    def teeth_text(self) -> str:
        return teeth_text(self.teeth, self.size)

    @property
    def description(self) -> str:
        return self._described("gear", bore_text(self.bore), width_text(self.width_mm))

    @cached_property
    def stock_key(self) -> StockKey:
        return "gear", self.pitch, self.teeth, self.size, self.bore


@dataclass(frozen=True, kw_only=True)
class Pulley(ToothedPart):
    bore: str
    width_mm: float = 0  # Of the widest belt that fits. Zero where it is not known.

    @property
    def description(self) -> str:
        return self._described("pulley", bore_text(self.bore), width_text(self.width_mm))

    @cached_property
    def stock_key(self) -> StockKey:
        return "pulley", self.pitch, self.teeth, self.bore, self.width_mm


@dataclass(frozen=True, kw_only=True)
class Sprocket(ToothedPart):
    bore: str

    @property
    def description(self) -> str:
        return self._described("sprocket", bore_text(self.bore))

    @cached_property
    def stock_key(self) -> StockKey:
        return "sprocket", self.pitch, self.teeth, self.bore


@dataclass(frozen=True, kw_only=True)
class Belt(ToothedPart):
    width_mm: float = 0  # Zero where it is not known.

    @property
    def description(self) -> str:
        return self._described("belt", width_text(self.width_mm))

    @cached_property
    def stock_key(self) -> StockKey:
        return "belt", self.pitch, self.teeth, self.width_mm


Wheel = Gear | Pulley | Sprocket


@dataclass(frozen=True, kw_only=True)
class NamedPart(Part):
    """Any part that is known by its name and number, and not by its teeth."""

    name: str

    @property
    def description(self) -> str:
        return self.name

    @cached_property
    def stock_key(self) -> StockKey:
        return "named", self.number or self.name


@dataclass(frozen=True, kw_only=True)
class Chain(NamedPart):
    pitch: str
    reel_length: float | None = None  # Meters. None for a loop that is asked for already cut to length.

    @cached_property
    def stock_key(self) -> StockKey:
        """A reel from any vendor will do."""
        return ("reel", self.pitch) if self.reel_length else ("named", self.name)


@dataclass(frozen=True, kw_only=True)
class Cartridge(NamedPart):
    """One reduction of a planetary gearbox."""

    label: str  # What it is sold as, such as the "3" of a cartridge that is really 84/29.
    turns_in: int
    turns_out: int
    fails_at: float | None  # N·m at its output. None where its maker gives no figure.

    @property
    def ratio(self) -> Fraction:
        return Fraction(self.turns_in, self.turns_out)


@dataclass(frozen=True, kw_only=True)
class Fitting(NamedPart):
    """A hub, a coupler or a kit: it joins the parts of a stage to their shafts."""

    pack: int = 1  # How many pieces come under its number.


def pitch_name(pitch: str) -> str:
    """Return `20dp` as "20 DP", and `htd-5` as "HTD 5 mm"."""
    if pitch in LOOP_KINDS:
        return LOOP_KINDS[pitch].name.removesuffix(" belt").removesuffix(" chain")
    return pitch.replace("dp", " DP").replace("mod-", "module ")


def width_text(millimeters: float) -> str:
    return f"{millimeters:g} mm wide" if millimeters else ""


def bore_text(bore: str) -> str:
    """A team's own part may have a bore that the catalog lacks, which is kept as text."""
    if bore not in BORES:
        return bore
    name = BORES[bore].name.partition(" (")[0]
    return name if name.endswith(" bore") else f"{name} bore"
