"""The rules of a form: its modes, presets, following defaults and rows.

pycore reads every design by these rules, and the build compiles this same file into the page. So it imports nothing
of pycore, and keeps to what MicroPython runs: no dataclasses, no `re`, and no reliance on the order of a dictionary.
"""

from collections.abc import Mapping, Sequence
from typing import Protocol, TypeAlias, TypedDict, TypeVar

T = TypeVar("T")

MOST_ROWS = 50
YES_WORDS = ("yes", "true", "on", "1")
NO_WORDS = ("no", "false", "off", "0")
_MOST_DIGITS = 9

# For each chooser, the choices that it may hold. A list or a file holds "some" or "none".
Modes: TypeAlias = "Mapping[str, Sequence[str]]"


class FieldRules(TypedDict):
    """What the rules need to know of one field. It is plain data, so it reaches the page as JSON."""

    name: str
    default: str
    when: Modes  # The modes in which it is in use.

    leaders: Sequence[str]  # The choices that its default follows.
    follows: dict[str, str]  # Its other defaults, by the leaders' choices, as in "neo" or "neo spark".

    fills: Mapping[str, Mapping[str, str]]  # For a preset: by its choice, the texts that it gives to other fields.
    once_changed: str  # For a preset that names a size: the choice that means another size.
    filled_by: Sequence[str]  # The presets that can fill it in.

    column_names: Sequence[str]  # For a list.
    starts: Sequence[Mapping[str, str]]  # The rows that a list has until any is named.
    goes_with: str  # A list whose naming takes those rows away too.


class Form(Protocol):
    """The fields of a design or of one row, and what they hold. pycore holds values, and the page holds text."""

    @property
    def rules(self) -> Mapping[str, FieldRules]: ...

    def chosen(self, name: str) -> Sequence[str]:
        """Return the choices that a field holds. There are none if it has no value."""

    def has(self, name: str, text: str) -> bool:
        """Return whether a field holds the value of this text, in any spelling."""


def same_text(one: str, other: str) -> bool:
    """A link spells `40 lb` as `40lb`, so spaces do not count."""
    return one.replace(" ", "") == other.replace(" ", "")


# Modes


def holds(form: Form, when: Modes) -> bool:
    """Return whether the form is in these modes. A chooser that is out of use chooses nothing."""
    for chooser in when:
        if not is_in(form, chooser, when[chooser]):
            return False
    return True


def is_in(form: Form, chooser: str, modes: Sequence[str]) -> bool:
    for choice in form.chosen(chooser):
        if choice in modes:
            return is_in_use(form, chooser)
    return False


def is_in_use(form: Form, name: str) -> bool:
    return holds(form, form.rules[name]["when"])


# Defaults and presets


def default_text(form: Form, name: str) -> str:
    """Return a field's default, given what its leaders hold. Each further leader may refine it."""
    field = form.rules[name]
    default = field["default"]
    key = ""
    for leader in field["leaders"]:
        chosen = form.chosen(leader)
        if not chosen:
            break
        key += chosen[0]
        default = field["follows"].get(key, default)
        key += " "
    return default


def fills(form: Form, preset: str) -> Mapping[str, str]:
    """Return the texts that a preset's present choice gives to other fields."""
    chosen = form.chosen(preset)
    return form.rules[preset]["fills"].get(chosen[0], {}) if chosen else {}


def usual_text(form: Form, name: str) -> str:
    """Return the text of a field that was left out. A preset outranks a default."""
    for preset in form.rules[name]["filled_by"]:
        filled = fills(form, preset)
        if name in filled:
            return filled[name]
    return default_text(form, name)


def is_left(form: Form, preset: str) -> bool:
    """A screw of another diameter is no longer the screw that its preset names."""
    if not form.rules[preset]["once_changed"]:
        return False
    for name, text in fills(form, preset).items():
        if not form.has(name, text) and is_in_use(form, name):
            return True
    return False


# Changes


def left_to_follow(form: Form, choice: str) -> set[str]:
    """Name the fields that take new values when a choice changes: those that it decides, and that nobody changed."""
    names = set()
    for name, field in form.rules.items():
        is_decided = choice in field["filled_by"] or choice in field["leaders"]
        if is_decided and form.has(name, usual_text(form, name)):
            names.add(name)
            names.update(left_to_follow(form, name))
    return names


def dropped_by(form: Form, given: Mapping[str, object], sets: Mapping[str, str]) -> set[str]:
    """Name those of the `given` fields that a button drops, which then take their usual text.

    They are what follows a choice that the button changes, and the cells of a list that it names.
    """
    dropped = set()
    for name, text in sets.items():
        if name not in form.rules:
            continue
        if form.rules[name]["column_names"]:
            dropped.update([each for each in given if each.startswith(name + ".")])
        elif given.get(name) != text:
            dropped.update(left_to_follow(form, name))
    return dropped


# Rows


def cell_of(rules: Mapping[str, FieldRules], name: str) -> tuple[str, int, str] | None:
    """Return the list, the row's number and the column of a name such as `stages.2.driven`, if it names a cell."""
    parts = name.split(".")
    if len(parts) != 3:
        return None
    list_name, digits, column = parts
    is_number = 0 < len(digits) <= _MOST_DIGITS and not digits.strip("0123456789")
    if is_number and list_name in rules and column in rules[list_name]["column_names"]:
        return list_name, int(digits), column
    return None


def is_row_number(number: int) -> bool:
    return 1 <= number <= MOST_ROWS


def _names_list(form: Form, list_name: str, name: str) -> bool:
    cell = cell_of(form.rules, name)
    return name == list_name or bool(cell and cell[0] == list_name)


def rows_of(form: Form, list_name: str, given: Mapping[str, T]) -> dict[int, dict[str, T | str]]:
    """Return the cells of a list's rows, by each row's number. A number that was skipped makes no row.

    Naming the list, or any of its cells, replaces the rows that it starts with.
    """
    rows: dict[int, dict[str, T | str]] = {}
    start = list_name + "."
    for name in given:
        cell = cell_of(form.rules, name) if name.startswith(start) else None
        if cell and is_row_number(cell[1]):
            _, number, column = cell
            rows.setdefault(number, {})[column] = given[name]
    leader = form.rules[list_name]["goes_with"]
    is_leader_named = bool(leader) and any(_names_list(form, leader, name) for name in given)
    if rows or list_name in given or is_leader_named:
        return rows
    return {number: dict(row) for number, row in enumerate(form.rules[list_name]["starts"], 1)}
