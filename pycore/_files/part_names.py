"""What a product's name says of it, as the cells of an inventory's line."""

import re
from collections.abc import Mapping
from functools import lru_cache

from pycore._units.arithmetic import normalize

_TYPES = ("pulley", "sprocket", "gear", "belt")  # A "pinion timing belt pulley" is a pulley.
_TYPE_WORD = re.compile(r"\b(pulley|sprocket|gear|pinion|belt)s?\b")
_SEVERAL = re.compile(r"\b(pulley|sprocket|gear|pinion|belt)s\b")
_OTHER_GEARS = re.compile(r"\b(bevel|miter|mitre|worm|helical|crown)\b")
_NOT_DRIVING = re.compile(r"\b(rack|idler|round belt|tensioner|clamp|spacer|internal|ring gear|dog)\b")
_TEETH = re.compile(r"(?<![\d.#/])(\d+(?: ?\( ?\d+ ?\))?)[ -]?(?:t|tooth|teeth)\b(?! (?:servo|spline|center|cd))")
_SIZE = re.compile(r"(\d+) ?(?:t|tooth)? (?:center distance|cd)\b")
_BELT_LENGTH = re.compile(r"\b(\d{3,4})(?: ?mm\b|-\d(?:m|gt)\b)")
_WIDTH = re.compile(r"([\d.]+) ?mm (?:wide|width)|\d-\d(?:m|gt)-0?(\d+)\b")
# Without the word "wide", only a usual width counts. No belt has such a pitch, and a bore says that it is one.
_BARE_WIDTH = r"(?<![\d.])({}) ?mm\b(?! ?(?:bore|hex|rex|round|key|shaft|hub|id|od|d|pitch|long)\b)"
_USUAL_WIDTHS = {"belt": "6|9|10|12|15|18|20|25", "pulley": r"9|15|18|18\.5"}
_GEAR_PITCH = re.compile(r"\b\d+ ?dp\b|\bdp ?\d+|\bmod(?:ule)?[ -]?\d*\.?\d+|(?<![\d/])\d*\.?\d+ ?mod(?:ule)?\b")
_LOOPS = {
    "rt25": r"\brt ?25",
    "htd-3": r"htd[ (-]{0,2}3|\b3 ?mm (pitch )?htd|-3m\b",
    "htd-5": r"htd[ (-]{0,2}5|\b5m\b|\b5 ?mm (pitch )?htd|-5m\b",
    "gt2-2": r"gt2[ (-]{0,2}2 ?m|\b2 ?mm (pitch )?gt2|\b2gt",
    "gt2-3": r"gt2[ (-]{0,2}3 ?m|\b3 ?mm (pitch )?gt2|\b3gt",
    "25": r"# ?25|\b25h\b|\b25 (series|chain)",
    "35": r"# ?35|\b35 (series|chain)",
    "40": r"# ?40|\b40 (series|chain)",
    "8mm": r"\b8 ?mm (pitch|chain)|sprocket, 8 mm,",
}
_CHAINS = ("25", "35", "40", "8mm")
_PROFILES = {"gt2": ("gt2-3", "gt2-2"), "htd": ("htd-5", "htd-3")}
_PLACE = re.compile(r"\b(bin|shelf|drawer|box|tote|location|order|po|item)\b:? ?#? ?\d+")
_BORES = {
    "splinexs": r"spline ?xs|15t spline|^(?!.*8 ?mm key).*kraken",
    "splinexl": r"spline ?xl",
    "maxspline": r"max ?spline",
    "servo-25": r"25[ -]?(t|tooth) (servo )?spline",
    "falcon": r"falcon",
    "550": r"(\b|rs)550\b(?![ -]?(mm|5m))",
    "775": r"(\b|rs)775(pro)?\b(?![ -]?(mm|5m))",
    "bag": r"\bbag\b(?! of)",
    "rex-8": r"\b8 ?mm rex",
    "d-6": r"\b6 ?mm d\b",
    "hub-14": r"\b14 ?mm (bore|hub)",
    "hex-1/2": r"\b500 hex",
    "hex-3/8": r"\b375 hex",
    "bearing": r"1\.125|bearing bore",
    "cim": r"\b8 ?mm (key|bore|round)|\bcim\b|\bneo\b",
}
_SIZED_BORE = re.compile(
    r"""(?<![\d./])[\d./]*\d ?(?:"|in\.?|inch|mm)? ?(?:rounded |thunder ?)?(?:hex|round\b)|thunderhex"""
)


def other_gear(text: str) -> str:
    """Return why a gear cannot mesh as a spur gear does, if it cannot."""
    found = _OTHER_GEARS.search(normalize(text))
    return f"A {found[1]} gear is not a spur gear." if found and re.search("gear|pinion", normalize(text)) else ""


def types_in(text: str) -> list[str]:
    """Return each type of part that a category or a name mentions."""
    plain = normalize(text[:400])
    mentioned = {"gear" if word == "pinion" else word for word in _TYPE_WORD.findall(plain)}
    return [each for each in _TYPES if each in mentioned]


def is_only_a_pinion(name: str) -> bool:
    """A pinion is whatever goes on a motor's shaft. It is a gear only if nothing else on its line says otherwise."""
    return types_in(name) == ["gear"] and "gear" not in normalize(name[:400])


def looks_like_a_drive_part(text: str) -> bool:
    return bool(types_in(text) or _TEETH.search(normalize(text[:400])))


def is_an_accessory(text: str) -> bool:
    """Return whether it only goes with a gear or a belt, as a spacer or a tensioner does."""
    return bool(_NOT_DRIVING.search(normalize(text[:400])))


def is_a_category(text: str) -> bool:
    """Return whether a cell names a group of parts, as "Gears - 20 DP" does and "for belts" does not."""
    plain = normalize(text[:400])
    return len(types_in(plain)) == 1 and bool(_SEVERAL.search(plain)) and not re.search(r"\b(for|with)\b", plain)


def loop_pitch_in(text: str, is_chain: bool) -> str:
    """Return the kind of chain or belt that any words on a line name. A bin's number is not a chain's."""
    plain = _PLACE.sub(" ", normalize(text[:400]))
    return _first({kind: pattern for kind, pattern in _LOOPS.items() if (kind in _CHAINS) == is_chain}, plain)


def belts_of_profile(text: str) -> tuple[str, ...]:
    """Return the kinds of belt with the one shape of tooth that a line names, the usual kind first."""
    named = [kinds for profile, kinds in _PROFILES.items() if re.search(rf"\b{profile}", normalize(text[:400]))]
    return named[0] if len(named) == 1 else ()


def bare_width_in(name: str, kind: str) -> str:
    """Return the width in a name such as `90T HTD belt 9mm`, which does not call it one."""
    text = normalize(name[:400])
    if kind not in _USUAL_WIDTHS or _WIDTH.search(text):
        return ""
    widths = set(re.findall(_BARE_WIDTH.format(_USUAL_WIDTHS[kind]), text))
    return f"{widths.pop()} mm" if len(widths) == 1 else ""


def pitch_aside(note: str) -> str:
    """Return a gear's pitch from a note or from another column, such as `Gear pitch: 32`."""
    text = normalize(note[:400])
    if labeled := re.search(r"(?:pitch|dp): (\d+)(?![\d.])", text):
        return labeled[1]
    stated = _GEAR_PITCH.search(text)
    return stated[0] if stated else ""


def _first(patterns: dict[str, str], text: str) -> str:
    return next((key for key, pattern in patterns.items() if re.search(pattern, text)), "")


def _teeth(text: str) -> str:
    """A store may give a variant's teeth as a bare number between slashes. Two counts settle nothing."""
    counts = set(_TEETH.findall(text)) or {part for part in text.split(" / ")[1:] if part.isdigit()}
    if len(counts) != 1:
        return ""
    size = _SIZE.search(text)
    return f"{counts.pop()}({size[1]})" if size else counts.pop()


@lru_cache(maxsize=256)  # Several steps of reading a line ask about its name.
def cells_in(name: str) -> Mapping[str, str]:
    """Return those of type, teeth, pitch and bore that the name gives."""
    text = normalize(name[:400]).replace("_", " ")
    if not text or _NOT_DRIVING.search(text):
        return {}
    kind = next(iter(types_in(text)), "")
    gear_pitch = _GEAR_PITCH.search(text) if kind in ("gear", "") else None
    cells = {"type": kind, "teeth": _teeth(text), "pitch": ""}
    if gear_pitch:
        cells["pitch"] = gear_pitch[0]
    elif kind != "gear":
        cells["pitch"] = _first(_LOOPS, text)
    if kind == "belt":
        length, width = _BELT_LENGTH.search(text), _WIDTH.search(text)
        cells["teeth"] = cells["teeth"] or (f"{length[1]} mm" if length else "")
        cells["bore"] = f"{width[1] or width[2]} mm wide" if width else ""
    else:
        sized, named = _SIZED_BORE.search(text), _first(_BORES, text)
        cells["bore"] = sized[0] if sized and (not named or "hex" in sized[0]) and "1.125" not in sized[0] else named
    return {column: cell for column, cell in cells.items() if cell}
