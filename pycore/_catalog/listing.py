"""Reading a catalog: a TOML file of parts. Every entry is checked here."""

import math
import tomllib
from collections.abc import Iterator, Mapping
from enum import StrEnum
from functools import cache, cached_property
from importlib.resources import files
from pathlib import Path
from types import MappingProxyType, UnionType
from typing import Annotated, Any, Generic, TypeVar, Union, dataclass_transform, get_args, get_origin

# Inside the wheel; beside the package in a checkout; or beside the wheel, which a browser never unpacks.
_BESIDE = [folder / "catalogs" for folder in Path(__file__).parents[2:4]]
_PACKED = files("pycore") / "catalogs"
FOLDER = _PACKED if _PACKED.is_dir() else next(filter(Path.is_dir, _BESIDE), _PACKED)
_NOUNS = {str: "text", int: "a whole number", float: "a number", bool: "true or false", list: "a list", dict: "a table"}
_KINDS: dict[str, set[str]] = {}  # Of entry, in each file.


class CatalogError(ValueError):
    """A mistake in a catalog file."""


@dataclass_transform(frozen_default=True, kw_only_default=True)
class Record:
    """An entry, whose keys are the annotated attributes. A dataclass for each would slow a phone's first start."""

    def __init__(self, **values: object) -> None:
        record: type = type(self)
        keys = _keys(record)
        if unknown := values.keys() - keys.keys():
            raise ValueError(f"{min(unknown)} is not a key. The keys are {', '.join(keys)}")
        for key, kind in keys.items():
            if key not in values and not hasattr(self, key):
                raise ValueError(f"{key} is missing")
            if key in values:
                try:
                    self.__dict__[key] = _checked(kind, values[key])
                except ValueError as error:
                    raise ValueError(f"{key}: {error}") from None
        self.check()

    def check(self) -> None:
        """Raise ValueError if the keys do not agree with each other."""

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("A catalog's entry cannot be changed.")


@cache
def _keys(record: type) -> dict[str, Any]:
    return {key: kind for each in record.__mro__[::-1] for key, kind in getattr(each, "__annotations__", {}).items()}


def _checked(kind: Any, value: Any) -> Any:
    """Return a value in a form that cannot change. `Annotated` adds functions that raise ValueError."""
    origin, arguments = get_origin(kind), get_args(kind)
    if origin is Annotated:
        value = _checked(arguments[0], value)
        for check in arguments[1:]:
            check(value)
        return value
    if origin is tuple:
        return tuple(_checked(arguments[0], item) for item in _checked(list, value))
    if origin is Mapping:
        return MappingProxyType({key: _checked(arguments[1], item) for key, item in _checked(dict, value).items()})
    if origin in (UnionType, Union):  # With None, which TOML can only leave out.
        return _checked(arguments[0], value)
    if issubclass(kind, Record):
        return kind(**_checked(dict, value))
    if issubclass(kind, StrEnum):
        return _member(kind, _checked(str, value))
    if type(value) is not kind and (type(value), kind) != (int, float):
        if kind is str:
            raise ValueError(f"{value} is not text. Put it in quotes")
        raise ValueError(f"{value!r} is not {_NOUNS[kind]}")
    if kind in (int, float) and not 0 <= value < math.inf:
        raise ValueError(f"{value!r} is negative or not finite")
    return value


def _member(kind: type[StrEnum], name: str) -> StrEnum:
    names = [member.value for member in kind if member.value]  # An empty one is the default, for a missing key.
    if name not in names:
        raise ValueError(f"{name!r} is not {', '.join(names[:-1])} or {names[-1]}")
    return kind(name)


def _text(file: str) -> str:
    return (FOLDER / f"{file}.toml").read_text(encoding="utf-8-sig")


@cache
def _document(file: str) -> dict[str, Any]:
    try:
        return tomllib.loads(_text(file))
    except tomllib.TOMLDecodeError as error:
        raise CatalogError(f"catalogs/{file}.toml: {error}.") from None


R = TypeVar("R", bound=Record)


class Listing(Generic[R]):
    """The `[[kind]]` entries of a file, read when they are first needed. Those with an id can be looked up by it."""

    def __init__(self, file: str, kind: str, record: type[R]) -> None:
        self.file = file
        self.kind = kind
        self._record = record
        _KINDS.setdefault(file, set()).add(kind)

    @cached_property
    def _entries(self) -> dict[str | int, R]:
        if stray := _document(self.file).keys() - _KINDS[self.file]:
            kinds = ", ".join(sorted(_KINDS[self.file]))
            raise CatalogError(f"catalogs/{self.file}.toml: [[{min(stray)}]] is not one of {kinds}.")
        found: dict[str | int, R] = {}
        for number, values in enumerate(_document(self.file)[self.kind], 1):
            key = values.get("id", number)
            try:
                entry = self._record(**values)
                if key in found:
                    raise ValueError("an earlier entry has this id")
            except ValueError as error:
                raise CatalogError(f"{self._place_of(number, values)}: {error}.") from None
            found[key] = entry
        return found

    def _place_of(self, number: int, values: Mapping[str, object]) -> str:
        """Say where an entry is, as in "catalogs/parts/gears.toml, line 912, gear 89 (wcp)"."""
        lines = _text(self.file).splitlines()
        heading = f"[[{self.kind}]]"
        first_lines = [line_number for line_number, line in enumerate(lines, 1) if line.strip().startswith(heading)]
        place = f"catalogs/{self.file}.toml"
        if number <= len(first_lines):
            place += f", line {first_lines[number - 1]}"
        place += f", {self.kind} {number}"
        if name := values.get("id") or values.get("vendor"):
            place += f" ({name})"
        return place

    def __iter__(self) -> Iterator[R]:
        return iter(self._entries.values())

    def __contains__(self, key: str) -> bool:
        return key in self._entries

    def __getitem__(self, key: str) -> R:
        return self._entries[key]

    def get(self, key: str) -> R | None:
        return self._entries.get(key)

    def check_id(self, key: str) -> None:
        if key not in self:
            ids = ", ".join(map(str, self._entries))
            raise ValueError(f"{key!r} is not a {self.kind} of {self.file}.toml. Use one of {ids}")
