"""The HTML of a robot's view "Code and wiring"."""

from collections.abc import Sequence
from html import escape

from engine.tags import button, tag
from pycore._robot.code.wiring import WiringRow
from pycore._robot.code.writing import LANGUAGES


def downloads_html(is_ftc: bool) -> str:
    endings = ["java"] if is_ftc else LANGUAGES
    return " ".join(
        button(f"Download {LANGUAGES[each].label}", "export-constants", data_language=each) for each in endings
    )


def _row_html(row: WiringRow) -> str:
    limits = {"stator": row.stator_limit_amps, "supply": row.supply_limit_amps}
    set_limits = [tag("div", f"{amps:g} A {kind}") for kind, amps in limits.items() if amps]
    motors = f"{row.motors} × {row.motor}" if row.motors else ""
    return tag(
        "tr",
        tag("th", escape(row.mechanism), tag("small", escape(row.note)), scope="row"),
        tag("td", escape(motors), tag("small", escape(row.controller))),
        tag("td", f"{row.breaker_amps:g} A" if row.breaker_amps else "—"),
        tag("td", *(set_limits or ["—"])),
    )


def wiring_html(rows: Sequence[WiringRow]) -> str:
    if not rows:
        return tag("p", "There is nothing to wire, because no mechanism is saved with this robot.")
    head = tag("tr", *(tag("th", title, scope="col") for title in ("Mechanism", "Motors", "Breaker", "Limits")))
    return tag("table", tag("thead", head), tag("tbody", *map(_row_html, rows)))
