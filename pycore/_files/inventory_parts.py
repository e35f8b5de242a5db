"""One line of a team's inventory, read from text as people write it."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import cache, lru_cache
from typing import NamedTuple

from pycore._catalog.records import BORES, LOOP_KINDS
from pycore._declare import Count
from pycore._declare.fields import LONGEST_VALUE
from pycore._errors import UnreadableError, quoted
from pycore._parts.named import known_part, named
from pycore._parts.part import Belt, Gear, NamedPart, Part, Pulley, Sprocket, width_text
from pycore._units import names
from pycore._units.arithmetic import leading_number, normalize
from pycore._units.names import slug
from pycore._units.quantities import LENGTH
from pycore._units.values import diametral_pitch, length_in_teeth, measure, teeth_text

COLUMNS = ("type", "teeth", "bore", "quantity", "pitch", "note")
USUAL_PITCH = {"gear": "20dp", "pulley": "htd-5", "belt": "htd-5", "sprocket": "25"}

_NARROWEST_MM = 3
_WIDEST_MM = 100
_TEETH = Count("Teeth", "60", "", least=3)
_QUANTITY = Count("Quantity", "1", "", least=0, most=100_000)


class InventoryPart(NamedTuple):
    """A row of the stored inventory, whose columns are fixed by format 1. Only this class knows how they are reused.

    A belt's width stands in `bore`, and a pulley's in `note`. The type `other` has its number or name in `pitch`.
    """

    type: str
    pitch: str
    teeth: int
    size: int
    bore: str
    quantity: int
    note: str = ""

    def texts(self) -> dict[str, str]:
        """Return the part as it is stored and exported."""
        teeth = teeth_text(self.teeth, self.size) if self.teeth else ""
        return dict(zip(COLUMNS, (self.type, teeth, self.bore, str(self.quantity), self.pitch, self.note), strict=True))

    @classmethod
    def for_part(cls, part: Part, quantity: int, note: str) -> "InventoryPart":
        """Return the row that stores a part from the catalog. `part` reads it back."""
        if isinstance(part, Gear):
            return cls("gear", part.pitch, part.teeth, part.size, part.bore, quantity, note)
        if isinstance(part, Pulley):
            note = _with_width(note, part.width_mm)
            return cls("pulley", part.pitch, part.teeth, part.teeth, part.bore, quantity, note)
        if isinstance(part, Sprocket):
            return cls("sprocket", part.pitch, part.teeth, part.teeth, part.bore, quantity, note)
        if isinstance(part, Belt):
            return cls("belt", part.pitch, part.teeth, part.teeth, width_text(part.width_mm), quantity, note)
        return cls("other", part.number or part.description, 0, 0, "", quantity, _named_note(part, note))

    @property
    def part(self) -> Part:
        if self.type == "gear":
            return Gear(pitch=self.pitch, teeth=self.teeth, size=self.size, bore=self.bore)
        if self.type == "pulley":
            return Pulley(pitch=self.pitch, teeth=self.teeth, bore=self.bore, width_mm=_width_in(self.note))
        if self.type == "sprocket":
            return Sprocket(pitch=self.pitch, teeth=self.teeth, bore=self.bore)
        if self.type == "belt":
            return Belt(pitch=self.pitch, teeth=self.teeth, width_mm=float(self.bore.partition(" ")[0] or 0))
        return named(self.pitch) or NamedPart(name=self.note or self.pitch, number=self.pitch)

    @property
    def identity(self) -> tuple[str | float, ...]:
        """Two rows with the same identity are the same part."""
        width = _width_in(self.note) if self.type == "pulley" else 0
        return self.type, self.pitch, self.teeth, self.size, self.bore, width


def _named_note(part: Part, note: str) -> str:
    """The row of a motor or a cartridge is shown by its note, so that starts with the part's name."""
    return f"{part.description}; {note}" if note else part.description


def _with_width(note: str, width_mm: float) -> str:
    """Return a pulley's note, with its width if the note does not give one yet."""
    if not width_mm or _width_in(note):
        return note
    return f"{note}; {width_text(width_mm)}" if note else width_text(width_mm)


def width_from(text: str) -> float:
    """Read a width in millimeters. A bare number is one already."""
    if slug(text) in ("", "na", "none"):
        return 0
    plain = re.sub(r" ?(wide|width)$", "", normalize(text))
    try:
        width = 1000 * measure(f"{plain} mm" if plain[-1:].isdigit() else plain, LENGTH)
    except UnreadableError:
        width = 0
    if not _NARROWEST_MM <= width <= _WIDEST_MM:
        raise UnreadableError(f"{quoted(text)} is not a width. Write it like 9 mm.")
    return round(width, 1)


def _width_in(note: str) -> float:
    """Return the least width that a note gives in millimeters, or zero."""
    widths = re.findall(r"(\d+(?:\.\d+)?) ?mm wide", note.lower())
    return min(map(float, widths), default=0)


@cache
def _bore_names() -> names.Names:
    return {bore.id: (bore.name, *bore.also) for bore in BORES}


@lru_cache(maxsize=256)  # A long list names the same few bores, pitches and counts again and again.
def bore_from(text: str) -> str:
    plain = re.sub(r"\b(bore|pinion|shaft|id)\b", "", normalize(text)).strip(" *")
    with_slash = re.sub(r"(?<=[13])[-_](?=[248])", "/", plain)  # A CAD file's name has 1_2 or 1-2 for 1/2.
    if listed := names.match(text, _bore_names()) or names.match(with_slash, _bore_names()):
        return listed
    if shape := re.search(r"(?:thunder ?|rounded )?(hex)(?:agon(?:al)?)?|(round|rex|keyed|square|\bd\b)", plain):
        try:
            size, unit = leading_number(plain.replace(shape[0], " ").strip(" -"))
        except UnreadableError:
            size, unit = 0, "?"
        name = shape[1] or shape[2]
        if unit.strip(" .-") in ("", '"', "in", "inch", "mm") and (inches := size / 25.4 if "mm" in unit else size) > 0:
            known = {("hex", 0.5): "hex-1/2", ("hex", 0.375): "hex-3/8", ("round", 1.125): "bearing"}
            known |= {("round", 0.25): "round-1/4", ("round", 0.315): "cim", ("keyed", 0.315): "cim"}
            if inches <= 4:
                return known.get((name, round(inches, 3)), f"{size:g} {'mm' if 'mm' in unit else 'in'} {name}")
    raise UnreadableError(f"{quoted(text)} is not a bore. Write it like 1/2 hex, 8 mm, SplineXS or MAXSpline.")


@lru_cache(maxsize=256)
def pitch_from(part_type: str, text: str) -> str:
    if part_type == "gear":
        if match := re.fullmatch(r"([1-9]\d?)(?:[.,]0+)?", diametral_pitch(text) or normalize(text)):
            return f"{match[1]}dp"
        if module := re.fullmatch(r"(?:(?:m|mod|module)[ -]?)?(\d?[.,]?\d+) ?(?:m|mm|mod|module)?", normalize(text)):
            size = float(module[1].replace(",", "."))
            if 0 < size < (10 if re.search("[a-z]", normalize(text)) else 3):
                return f"mod-{size:g}"
        raise UnreadableError(f"{quoted(text)} is not a gear's pitch, such as 20dp or module 0.8.")
    kinds = {kind.id: kind for kind in LOOP_KINDS if kind.chain == (part_type == "sprocket")}
    listed = {key: (entry.name, *entry.also, *entry.short) for key, entry in kinds.items()}
    if kind := names.match(normalize(text).replace("gt2", "gt2 "), listed):  # GT23M is GT2 3M.
        return kinds[kind].runs_on or kind
    allowed = [key for key, entry in kinds.items() if not entry.runs_on]
    raise UnreadableError(f"{quoted(text)} is not a {part_type}'s pitch. Use {', '.join(allowed)}.")


@lru_cache(maxsize=256)
def _count(field: Count, text: str) -> int:
    has_no_arithmetic = re.fullmatch(r"([^-+*/]|[eE][-+])*", text)  # "1/2" or "3-4" is no count.
    if has_no_arithmetic:
        with suppress(UnreadableError):
            return int(field.read(text))
    raise UnreadableError(f"{field.label} must be {field.takes()}, not {quoted(text)}.")


@lru_cache(maxsize=256)
def quantity_in(text: str) -> int:
    return _count(_QUANTITY, re.sub(r"^[x*] ?| ?([x*]|pcs?|ea)\.?$", "", normalize(text)) or "1")


@lru_cache(maxsize=256)
def _type_and_pitch(kind: str, pitch: str) -> tuple[str, str]:
    """Return a line's type of part and its pitch.

    If the pitch cell is empty, the type cell may give the pitch, as in "32dp gear". If not, the usual pitch is taken.
    """
    word = re.search(r"\b(gear|pinion|pulley|sprocket|belt)s?\b(?! (?:pulley|gear))", normalize(kind))
    if not word:
        raise UnreadableError(f"The type must be gear, pulley, sprocket or belt, not {quoted(kind)}.")
    part_type = "gear" if word[1] == "pinion" else word[1]
    if slug(pitch) in ("", "na"):
        type_words = r"\b(gear|pinion|pulley|sprocket|belt|spur|timing|motor|steel|alumini?um)s?\b"
        other_words = re.sub(type_words, "", normalize(kind)).strip()
        other_words = other_words.rstrip(" .")  # A period in front is a decimal point, as in ".8 gear".
        pitch = other_words or USUAL_PITCH[part_type]
    return part_type, pitch_from(part_type, pitch)


def part_from(cells: Mapping[str, str]) -> InventoryPart:
    kind, teeth, bore, quantity, pitch, note = (cells.get(column, "").strip() for column in COLUMNS)
    if max(map(len, (kind, teeth, bore, quantity, pitch))) > LONGEST_VALUE:
        raise UnreadableError(f"A cell is longer than {LONGEST_VALUE} characters.")
    if kind == "other" and pitch:
        return InventoryPart(kind, pitch, 0, 0, "", quantity_in(quantity), note)
    part_type, pitch = _type_and_pitch(kind, pitch)
    if part_type == "belt":
        teeth = length_in_teeth(teeth, LOOP_KINDS[pitch].pitch)
    shifted = re.fullmatch(r"(.*?)\((.*)\)", teeth) if part_type == "gear" else None
    count = _count(_TEETH, shifted[1] if shifted else teeth)
    size = _count(_TEETH, shifted[2]) if shifted else count
    is_bore_given = slug(bore) not in ("", "na", "none")
    if part_type == "belt":  # A belt has no bore, so that column holds its width.
        width = re.fullmatch(r"(\d+(?:\.\d+)?) mm wide", bore)
        if is_bore_given and not width:
            note = "; ".join(filter(None, [bore, note]))
        stated_width = float(width[1]) if width else 0
        bore = width_text(stated_width or width_from(cells.get("width", "")))
    elif part_type == "gear" or is_bore_given:
        bore = bore_from(bore)
    else:
        bore = ""
    if part_type == "pulley":
        note = _with_width(note, width_from(cells.get("width", "")))
    return InventoryPart(part_type, pitch, count, size, bore, quantity_in(quantity), note)


def row_for_name(name: str, quantity: str, note: str) -> InventoryPart:
    """Return the row for a part that was typed by its name or number. One that is not listed is kept as typed."""
    if not name.strip() or len(name) > LONGEST_VALUE:
        raise UnreadableError("Give the part's name or number, such as Kraken X60 or MAXPlanetary 5:1.")
    part = known_part(name) or NamedPart(name=name.strip())
    return InventoryPart.for_part(part, quantity_in(quantity), note)


def _joined_notes(same: list[InventoryPart]) -> str:
    """The note of a motor or a cartridge starts with its name, which need stand only once."""
    notes = list(dict.fromkeys(part.note for part in same if part.note))
    if len(notes) > 1 and same[0].type == "other":
        notes = list(dict.fromkeys(phrase for note in notes for phrase in note.split("; ")))
    return "; ".join(notes)


def merged(parts: Iterable[InventoryPart]) -> list[InventoryPart]:
    """Add up lines that name the same part, and sort them."""
    lines: dict[tuple[object, ...], list[InventoryPart]] = {}
    for part in parts:
        lines.setdefault(part.identity, []).append(part)
    return sorted(
        same[0]._replace(
            quantity=min(sum(part.quantity for part in same), int(_QUANTITY.most)), note=_joined_notes(same)
        )
        for same in lines.values()
    )
