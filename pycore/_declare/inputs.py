"""A design's inputs: a class whose attributes are fields, and whose instances hold their values."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cache, lru_cache
from typing import Any, ClassVar, Literal, NamedTuple, Self, TypeVar

from pycore._declare import form_rules
from pycore._declare.choices import Choice, Picker, Several
from pycore._declare.fields import Field, Follows, When
from pycore._declare.form_rules import MOST_ROWS, FieldRules
from pycore._declare.members import DeclarationError, arrange
from pycore._declare.numbers import Numeric
from pycore._errors import InputError, UnreadableError
from pycore._units.quantities import Quantity, System

T = TypeVar("T")


class Cell(NamedTuple):
    """A field in use, under its full name, with the design or the row that holds it."""

    name: str
    field: Field[Any]
    owner: "Inputs"


class Inputs:
    """Values are in SI. A subclass's keywords give inherited fields other defaults: `class Lift(Motors, motors="2")`.

    Reading a field that the chosen mode does not use is an AttributeError: `get` is for those.
    """

    fields: ClassVar[dict[str, Field[Any]]] = {}
    fold_of: ClassVar[dict[str, str]] = {}
    lists_options = True  # If not, only the design's own results will be read, and a search may skip its other rows.
    gives_advice = True  # If not, nobody will read the warnings, and a search need not explain why it found nothing.

    def __init_subclass__(cls, **defaults: str) -> None:
        cls.fold_of = arrange(cls, [base.fold_of for base in cls.__bases__ if issubclass(base, Inputs)])
        for name, default in list(defaults.items()):
            if isinstance(preset := getattr(cls, name, None), Choice):
                defaults = {**preset.option(default).fills, **defaults}
        for name, default in defaults.items():
            if name not in cls.fold_of:
                raise DeclarationError(f"{cls.__module__} gives a default to {name}, which is not a field.")
            setattr(cls, name, field := getattr(cls, name).but(default=default))
            field.name = name
        cls.fields = {name: getattr(cls, name) for name in cls.fold_of}

    def __init__(self, given: Mapping[str, object], system: System = "imperial", prefix: str = "") -> None:
        self.system = system
        self.errors: list[InputError] = []
        self.prefix = prefix
        self.rules = self.declared_rules()
        self._given = dict(given)
        self._values: dict[str, Any] = {}
        self._visited: set[str] = set()
        self.named: set[str] = set()  # The full name of each value that was given.
        presets = self._presets()
        for name in (*presets, *self.fields):  # A field may be reworded by its preset, unless that was refused.
            self._resolve(name)
        for name in presets:
            self._given = {**form_rules.fills(self, name), **self._given}  # They count as set.
            if form_rules.is_left(self, name):
                self._values[name] = self._given[name] = self.rules[name]["once_changed"]
        self.__dict__.update(self._values)  # From here on, reading a value calls no Python.

    @classmethod
    @cache
    def declared_rules(cls) -> dict[str, FieldRules]:
        """Return the fields as the plain data that the form's rules take."""
        pickers = [field for field in cls.fields.values() if isinstance(field, Picker)]
        filled = {picker.name: {name for option in picker.options for name in option.fills} for picker in pickers}
        rules = {}
        for name, field in cls.fields.items():
            filled_by = tuple(preset for preset in filled if name in filled[preset])
            rules[name] = _field_rules(field, _leaders(field, cls.fields), filled_by)
        return rules

    @classmethod
    @cache
    def _presets(cls) -> list[str]:
        return [name for name, field in cls.declared_rules().items() if field["fills"]]

    def value_of(self, field: Field[T]) -> T:
        if not self.uses(field):
            raise AttributeError(
                f"{field.name} is not in use in this mode. Read it with `get`, or check its `when` first."
            )
        value: T = self._values[field.name]
        return value

    def get(self, field: Field[T]) -> T | None:
        """Return a field's value, or None when the chosen mode does not use it."""
        return self.value_of(field) if self.uses(field) else None

    def uses(self, field: Field[Any]) -> bool:
        self._resolve(field.name)
        return field.name in self._values

    def is_set(self, field: Field[Any]) -> bool:
        """Return whether a field was given, or filled in by a preset."""
        return field.name in self._given

    def is_at_default(self, field: Field[Any]) -> bool:
        """Return whether a field in use has its default value. The page sends every field, so `is_set` cannot tell."""
        return self.uses(field) and bool(self.value_of(field) == self.fields[field.name].read(self.default_of(field)))

    def echo(self, field: Field[Any]) -> str:
        """Return the remark that stands beside a field and says how it was read, such as "slows down 7×"."""
        value = self.get(field)
        if value is None:
            return ""
        name = field.known_as(self) if field.known_as else ""
        return ", ".join(filter(None, (name, field.echo(value))))

    def as_given(self, field: Field[Any]) -> object:
        return self._given[field.name] if field.name in self._given else self.default_of(field)

    def default_of(self, field: Field[Any]) -> str:
        return form_rules.default_text(self, field.name)

    def holds(self, when: When) -> bool:
        return form_rules.holds(self, when.wanted)

    def chosen(self, name: str) -> Sequence[str]:
        if name not in self._visited:
            self._resolve(name)
        return self.fields[name].choices_in(self._values.get(name))

    def has(self, name: str, text: str) -> bool:
        return name in self._values and is_same(self._values[name], _default_value(self.fields[name], text))

    def refusal(self, field: Field[Any], message: str) -> InputError:
        return InputError(self.prefix + field.name, message)

    def show(self, kind: Field[Any] | Quantity, value: float | None = None) -> str:
        """Print in the user's units: a field's value as it was given, or another as a result is printed."""
        quantity = _quantity(kind)
        if value is None:
            assert isinstance(kind, Field), "A quantity has no value of its own."
            return quantity.show(self.value_of(kind), self.system)
        return quantity.as_result(value, self.system)

    def at_most(self, kind: Field[Any] | Quantity, value: float) -> str:
        """Print an upper limit, rounded so that typing it back works."""
        return _quantity(kind).limit(value, self.system, math.floor)

    def at_least(self, kind: Field[Any] | Quantity, value: float) -> str:
        return _quantity(kind).limit(value, self.system, math.ceil)

    def write(self, quantity: Quantity, value: float) -> str:
        """Return text, precise and with its unit, that another field can take."""
        return quantity.write(value, self.system)

    def text(self, field: Field[Any]) -> str:
        """Return a field as it was typed, with the unit added if that was left out."""
        value = self.value_of(field)
        typed = self.as_given(field)
        if isinstance(field, Numeric) and isinstance(typed, str) and isinstance(value, float | int):
            typed = typed.strip()
            return typed + field.quantity.bare_unit if re.fullmatch(r"[^a-df-zA-DF-Z%°\"'″”′’#Ω]+", typed) else typed
        return field.write(value, self.system)

    def in_words(self, field: Field[Any]) -> str:
        """Return a field's value as a person reads it."""
        value = self.value_of(field)
        if isinstance(field, Choice):
            return field.option(value).label
        if isinstance(field, Several):
            return ", ".join(field.option(each).label for each in value)
        typed = self.text(field)
        has_stages = ":" in typed  # They say more than their product does.
        return (
            self.show(field)
            if isinstance(field, Numeric) and isinstance(value, float | int) and not has_stages
            else typed
        )

    def carry(self, group: type["Inputs"], target: "Inputs") -> None:
        """Give a hand-off's target those of a group's fields that are in use."""
        for field in group.fields.values():
            if self.uses(field):
                setattr(target, field.name, self.text(field))

    def settled(self) -> dict[str, str]:
        """Return text for the fields that must be filled in from the design as it is now, before it is changed."""
        return {}

    def cells(self) -> list[Cell]:
        """List every field in use, with rows opened out."""
        found: list[Cell] = []
        for name, field in self.fields.items():
            if name in self._values and isinstance(field, Rows):
                found += [cell for row in self._values[name] for cell in row.cells()]
            elif name in self._values:
                found.append(Cell(self.prefix + name, field, self))
        return found

    def _resolve(self, name: str) -> None:
        if name in self._visited:
            return
        self._visited.add(name)
        field = self.fields[name]
        if field.when.tests and not form_rules.is_in_use(self, name):
            return
        try:
            if isinstance(field, Rows):
                self._values[name] = self._read_rows(field)
            elif name not in self._given:
                self._values[name] = _default_value(field, form_rules.usual_text(self, name))
            else:
                given = self._given[name]
                if field.reword and isinstance(given, str) and len(given) <= field.longest and not self.errors:
                    self._given[name] = field.reword(given, self)
                self._values[name] = field.read(self._given[name])
        except UnreadableError as error:
            self.errors.append(self.refusal(field, str(error)))

    def _read_rows(self, field: "Rows[Any]") -> list["Inputs"]:
        numbered = form_rules.rows_of(self, field.name, self._given)
        whole = self._given.get(field.name)
        if isinstance(whole, list | tuple):  # A Python list may have rows with no cells, which no name could make.
            numbered = dict(enumerate(whole, 1)) | numbered
        elif not numbered and str(whole).strip().lower() not in ("", "none"):
            raise UnreadableError(f"{field.label} takes {field.takes()}.")
        if not numbered and not field.optional:
            raise UnreadableError(f"Add at least one {field.noun}.")
        rows = [field.row(numbered[n], self.system, f"{field.name}.{n}.") for n in sorted(numbered)]
        self.errors += [error for row in rows for error in row.errors]
        return rows


def is_same(one: object, other: object) -> bool:
    """One value can be typed in several units, which differ in their last bits."""
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=1e-9)
    return one == other


@lru_cache(maxsize=256)
def _default_value(field: Field[Any], default: str) -> Any:
    """A sweep reads the same dozens of defaults for each of its designs."""
    return field.read(default)


def _quantity(kind: Field[Any] | Quantity) -> Quantity:
    assert isinstance(kind, Numeric | Quantity), "Only a number has a unit."
    return kind.quantity if isinstance(kind, Numeric) else kind


R = TypeVar("R", bound=Inputs)


@dataclass(eq=False)
class Rows(Field[list[R]]):
    """A list whose cells are named `list.2.column`. Naming any row replaces the rows it `starts` with."""

    row: type[R]
    _: KW_ONLY
    noun: str = "row"
    starts: Sequence[Mapping[str, str]] = ()
    goes_with: str = ""  # Another list. Once that one is named, the rows that this one starts with no longer suit.
    # What the page adds: a copy of the last row, such a copy with a name of its own, or defaults with such a name.
    adds: Literal["copy", "named", "new"] = "copy"
    measured: bool = False  # Its rows are measurements, so the page adds each new one empty.
    lead: Sequence[str] = ()  # The columns on a row's one line. If none is named, all that are not folded are there.
    summary: Sequence[str] = ()  # A phone's line, in pieces like "{count} at {speed}". A piece with a gap is dropped.

    @property
    def leading(self) -> list[Field[Any]]:
        names = self.lead or [name for name, fold in self.row.fold_of.items() if not fold]
        return [self.row.fields[name] for name in names]

    @property
    def columns(self) -> list[Field[Any]]:
        return list(self.row.fields.values())

    def or_empty(self) -> Self:
        self.optional = True
        return self

    def has_some(self) -> When:
        return When(((self, ("some",)),))

    def has_none(self) -> When:
        return When(((self, ("none",)),))

    def takes(self) -> str:
        return f"up to {MOST_ROWS} rows, as {self.name}.1.{self.columns[0].name}=…"

    def choices_in(self, value: Any) -> Sequence[str]:
        return ("some" if value else "none",)


@cache  # Calculators share most of their fields, and the browser's snapshot has little room.
def _field_rules(field: Field[Any], leaders: tuple[Picker[Any], ...], filled_by: tuple[str, ...]) -> FieldRules:
    options = field.options if isinstance(field, Picker) else ()
    return {
        "name": field.name,
        "default": field.default,
        "when": field.when.wanted,
        "leaders": tuple(leader.name for leader in leaders),
        "follows": _followed_defaults(field.follows, field.default, leaders) if field.follows else {},
        "fills": {option.value: dict(option.fills) for option in options if option.fills},
        "once_changed": field.once_changed if isinstance(field, Picker) else "",
        "filled_by": filled_by,
        "column_names": tuple(field.row.fields) if isinstance(field, Rows) else (),
        "starts": field.starts if isinstance(field, Rows) else (),
        "goes_with": field.goes_with if isinstance(field, Rows) else "",
    }


def _leaders(field: Field[Any], fields: Mapping[str, Field[Any]]) -> tuple[Picker[Any], ...]:
    """A calculator need not have a field's second leader."""
    if not field.follows:
        return ()
    named = [field.follows.leader, field.follows.second]
    return tuple(leader for each in named if each and isinstance(leader := fields.get(each.name), Picker))


def _followed_defaults(follows: Follows, own: str, leaders: Sequence[Picker[Any]]) -> dict[str, str]:
    """List only the defaults that a leader changes, to keep the page small."""
    defaults = {}
    second_options = leaders[1].options if len(leaders) > 1 else ()
    for first in leaders[0].options:
        usual = follows.default(first.value, own)
        if usual != own:
            defaults[first.value] = usual
        for second in second_options:
            assert follows.second
            refined = follows.second.default(first.value, second.value, own)
            if refined != usual:
                defaults[f"{first.value} {second.value}"] = refined
    return defaults
