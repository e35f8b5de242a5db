"""Designs as addresses."""

import json

import js

from page.browser import dom
from page.designs.design import Pairs, query_of

LONGEST = 16 * 1024
ROBOT_MARK = "#robot="  # In a link that holds a whole robot.


def address(calculator: str, pairs: Pairs) -> str:
    return f"{dom.site.root}{calculator}/?{query_of(pairs)}"


def robot_address(name: str) -> str:
    return f"{dom.site.root}robot/?name={js.encodeURIComponent(name)}"


def pairs_in(query: str) -> Pairs:
    listed = json.loads(js.JSON.stringify(js.Array["from"](js.URLSearchParams.new(query))))
    return [(name.strip(), text) for name, text in listed]


def stored_pairs(stored: object) -> Pairs:
    """Return pairs that were kept as JSON, or none if they are damaged."""
    if not isinstance(stored, list):
        return []
    whole = [pair for pair in stored if isinstance(pair, list) and [type(part) for part in pair] == [str, str]]
    return [(name, text) for name, text in whole]
