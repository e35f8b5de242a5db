"""What every field does: it turns text into a value, and supplies its own help and link text."""

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, Self, TypeVar, overload

from pycore._declare.form_rules import NO_WORDS, YES_WORDS
from pycore._declare.members import Member
from pycore._errors import UnreadableError, quoted
from pycore._units.quantities import System

T = TypeVar("T", covariant=True)

LONGEST_VALUE = 200
LONGEST_NOTE = 700
LONGEST_RECORD = 3000


@dataclass(frozen=True)
class When:
    """The modes in which something applies. A chooser's `is_` makes one, and `&` asks for both of two."""

    tests: tuple[tuple[Member, tuple[str, ...]], ...] = ()

    def __and__(self, other: "When") -> "When":
        return When(self.tests + other.tests)

    @cached_property
    def wanted(self) -> dict[str, tuple[str, ...]]:
        """Each chooser's name, and the values that it may have. One that is tested twice must pass both tests."""
        wanted: dict[str, tuple[str, ...]] = {}
        for chooser, modes in self.tests:
            wanted[chooser.name] = tuple(mode for mode in wanted.get(chooser.name, modes) if mode in modes)
        return wanted


ALWAYS = When()


class SecondLeader(NamedTuple):
    """Another choice that a default depends on. `default` takes the first choice, this one and the own default."""

    name: str
    default: Callable[[str, str, str], str]


class Follows(NamedTuple):
    """A default that depends on a choice. `default` takes that choice and the field's own default."""

    leader: Member
    default: Callable[[str, str], str]
    second: SecondLeader | None = None


class Doubt(NamedTuple):
    """Why a value that can be read may not be what was meant, and the text that likely was."""

    text: str
    meant: str = ""


@dataclass(eq=False)
class Field(Member, Generic[T]):
    """On a class of inputs this is the declaration, and on an instance its value, of type T."""

    label: str
    default: str
    help: str
    _: KW_ONLY
    when: When = ALWAYS
    follows: Follows | None = None
    must_be_given: bool = False  # Its default only starts the form. A command, a call or a link without it is refused.
    decides: bool = False  # Its default shapes the answer, so it is shown with the answer until it is changed.
    idle: Callable[[Any], str] | None = None  # Says why the other inputs leave it with no effect, when they do.
    reword: Callable[[str, Any], str] | None = None  # Restates text that needs other inputs, such as L2.
    known_as: Callable[[Any], str] | None = None  # The reverse: the name that its value has, given the others.
    seldom_solved_for: bool = False  # The page's solver lists it, but opens with another field chosen.
    usual_obstacle: bool = False  # When another field cannot give a wanted result, the solver tries this one.
    picks_row: bool = False  # It holds the row of a search's table that the user chose.
    is_view: bool = False  # It only chooses what is drawn, so the page neither saves nor shares it.
    longest: int = LONGEST_VALUE
    optional = False  # Only `or_none` sets it, which also tells the type checker.

    @overload
    def __get__(self, inputs: None, owner: type) -> Self: ...
    @overload
    def __get__(self, inputs: object, owner: type) -> T: ...
    def __get__(self, inputs: Any, owner: type) -> Any:
        return self if inputs is None else inputs.value_of(self)

    if TYPE_CHECKING:  # A hand-off assigns text to its target's fields.

        def __set__(self, inputs: object, text: str) -> None: ...

    def or_none(self) -> "Field[T | None]":
        field = self.but()
        field.optional = True
        return field

    def but(self, **changes: Any) -> Self:
        """Return a copy with other settings, for a class to declare in its place."""
        field = replace(self, **changes)
        field.optional = self.optional
        return field

    def read(self, given: object) -> Any:
        """Return the value of typed text or of a Python object. Raise UnreadableError with the cause."""
        if isinstance(given, str) and len(given) > self.longest:
            raise UnreadableError(f"This is {len(given)} characters long; the most is {self.longest}.")
        if given is None or (isinstance(given, str) and given.strip().lower() in ("", "none")):
            return self._read_nothing()
        return self._read(given)

    def _read_nothing(self) -> Any:
        if self.optional:
            return None
        raise UnreadableError(f"{self.label} needs a value, such as {self.default}.")

    def _read(self, given: object) -> Any:
        raise NotImplementedError

    def takes(self) -> str:
        """Say what the field accepts, for help and the manual."""
        raise NotImplementedError

    def write(self, value: Any, system: System) -> str:
        """Return text that reads back as the value."""
        return "none" if value is None else str(value)

    def echo(self, value: Any) -> str:
        """Return a remark to show beside a value, if it needs one."""
        return ""

    def doubt(self, given: object, value: Any, system: System) -> Doubt | None:
        return None

    def choices_in(self, value: Any) -> Sequence[str]:
        """Return a value as the form's rules know it, if this kind of field can choose a mode or a default."""
        return ()


class Flag(Field[bool]):
    def is_on(self) -> When:
        return When(((self, ("yes",)),))

    def _read(self, given: object) -> bool:
        word = str(given).strip().lower()
        if word not in YES_WORDS + NO_WORDS:
            raise UnreadableError(f"{quoted(given)} is neither yes nor no.")
        return word in YES_WORDS

    def takes(self) -> str:
        return "yes or no"

    def write(self, value: Any, system: System) -> str:
        return "yes" if value else "no"

    def choices_in(self, value: Any) -> Sequence[str]:
        return () if value is None else ("yes" if value else "no",)


def is_plain(char: str) -> bool:
    """Return whether a character belongs in one line of text.

    No-break spaces, the joiners of emoji and the marks of right-to-left scripts do, though Python cannot print them.
    """
    is_override = "\u202a" <= char <= "\u202e"  # These turn round all the text that follows them.
    return unicodedata.category(char) not in ("Cc", "Cs", "Zl", "Zp") and not is_override


class Text(Field[str]):
    def _read(self, given: object) -> str:
        text = str(given).strip()
        if not all(map(is_plain, text)):
            raise UnreadableError(f"{self.label} must be one line of plain text.")
        return text

    def takes(self) -> str:
        return "text"


@dataclass(eq=False)
class Note(Text):
    """What a hand-off says of itself. It is shown with the results, and is not typed."""

    _: KW_ONLY
    longest: int = LONGEST_NOTE


@dataclass(eq=False)
class SavedLink(Text):
    """The id of a saved design. The page offers the device's designs of these calculators, by their names."""

    _: KW_ONLY
    calculators: Sequence[str] = ()


@dataclass(eq=False)
class RowLink(Text):
    """The `name` of a row in the list `among`. The page offers those names, and `nothing` for none."""

    _: KW_ONLY
    among: str = ""
    nothing: str = "None"


@dataclass(eq=False)
class RowSettings(Text):
    """A value for each of some rows of the list `among`, by their names, as in `Elevator=50in, Arm=30deg`."""

    _: KW_ONLY
    among: str = ""


class Listed(Text):
    """A name from a file. The page offers those that the answer lists in `menus`, after "auto"."""


class Upload(Field[T]):
    """A file that is too large to keep. The page leaves it, and the fields that need it, out of all that it stores."""

    def has_some(self) -> When:
        return When(((self, ("some",)),))

    def choices_in(self, value: Any) -> Sequence[str]:
        return ("some" if value else "none",)


@dataclass(eq=False)
class Record(Field[Mapping[str, str]]):
    """Named texts that a design keeps for itself, as in `ratio=6; motors=2`. The page fills it in, and hides it."""

    _: KW_ONLY
    longest: int = LONGEST_RECORD

    def _read(self, given: object) -> Mapping[str, str]:
        text = str(given).strip()
        if not (re.match(r"[\w.]+\s*=", text) and all(map(is_plain, text))):
            raise UnreadableError(f"{self.label} takes {self.takes()}.")
        pairs = (each.split("=", 1) for each in re.split(r";\s*(?=[\w.]+\s*=)", text))
        return {name.strip(): value.strip() for name, value in pairs}

    def takes(self) -> str:
        return "a list like name=value; name=value"

    def write(self, value: Any, system: System) -> str:
        return "; ".join(f"{name}={text}" for name, text in value.items()) if value else "none"
