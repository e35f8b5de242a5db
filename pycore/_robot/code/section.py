"""One mechanism's constants, before they are written in any language."""

from collections.abc import Sequence
from typing import NamedTuple


class Constant(NamedTuple):
    name: str  # Any text. The writer makes an identifier of it.
    value: str  # A number, or arithmetic that every language reads alike.
    remark: str
    is_count: bool = False


class Group(NamedTuple):
    """Constants that belong together, under the sentences that explain them."""

    remarks: Sequence[str]
    constants: Sequence[Constant] = ()


class Section(NamedTuple):
    name: str
    groups: Sequence[Group]


def number(value: float) -> str:
    """Ten digits are more than any encoder needs, and hide the rounding that differs from one computer to the next."""
    return repr(float(f"{value:.10g}"))
