"""Writes a robot's sections as one file of Java, C++ or Python."""

import re
import textwrap
import unicodedata
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from pycore._files.tables import printable
from pycore._robot.code.section import Constant, Section

_WIDTH = 100
_LONGEST_NAME = 60  # Java makes a file's name of each class's.
_RESERVED = ("RobotConstants", "True", "False", "None")  # Every other keyword starts with a small letter.
_ABOUT = (
    "PitCalc wrote this file from a robot's saved designs.",
    "To change a number, change its design and export the file again.",
)


class Language(NamedTuple):
    label: str
    file_name: str
    comment: str
    opening: Sequence[str]
    closing: Sequence[str]
    section_opening: str
    section_closing: Sequence[str]
    indent: str  # Of a section's constants.
    constant: str
    section_indent: str = ""
    gap: Sequence[str] = ("",)  # Before each section.
    empty_section: Sequence[str] = ()


LANGUAGES = {
    "java": Language(
        label="Java",
        file_name="RobotConstants.java",
        comment="//",
        opening=(
            "",
            "// Put your project's package line here. To use this class from other packages, make it public.",
            "final class RobotConstants {",
            "  private RobotConstants() {}",
        ),
        closing=("}",),
        section_opening="public static final class {name} {{",
        section_closing=("  }",),
        section_indent="  ",
        indent="    ",
        constant="public static final {type} {name} = {value}; // {remark}",
    ),
    "cpp": Language(
        label="C++",
        file_name="RobotConstants.h",
        comment="//",
        opening=("", "#ifndef ROBOT_CONSTANTS_H", "#define ROBOT_CONSTANTS_H", "", "namespace RobotConstants {"),
        closing=("", "}  // namespace RobotConstants", "", "#endif"),
        section_opening="namespace {name} {{",
        section_closing=("}",),
        indent="  ",
        constant="inline constexpr {type} {name} = {value};  // {remark}",
    ),
    "py": Language(
        label="Python",
        file_name="robot_constants.py",
        comment="#",
        opening=(),
        closing=(),
        section_opening="class {name}:",
        section_closing=(),
        indent="    ",
        constant="{name} = {value}  # {remark}",
        gap=("", ""),
        empty_section=("    pass",),
    ),
}


def _as_comment(text: str) -> str:
    """Java reads a backslash and a u even in a comment. C++ joins the next line to a last backslash, or to ??/."""
    return printable(text).replace("\\", "\N{FULLWIDTH REVERSE SOLIDUS}").replace("??/", "?? /").replace("*/", "* /")


def _comment_lines(language: Language, indent: str, sentences: Iterable[str]) -> list[str]:
    start = f"{indent}{language.comment} "
    return [start + line for text in sentences for line in textwrap.wrap(_as_comment(text), _WIDTH - len(start))]


def _words(name: str) -> list[str]:
    """Return the runs of English letters and digits, with any accents taken off."""
    letters = (char for char in unicodedata.normalize("NFKD", name) if not unicodedata.combining(char))
    return re.findall("[A-Za-z0-9]+", "".join(letters))


def _capitalized(word: str) -> str:
    return word[0].upper() + word[1:]


def _section_name(name: str) -> str:
    """A name that is all capitals could be a macro in C++."""
    words = [word.lower() if word.isupper() else word for word in _words(name)]
    joined = "".join(map(_capitalized, words))
    can_stand_alone = joined[:1].isalpha() and not joined.isupper() and joined not in _RESERVED
    return joined if can_stand_alone else f"Mechanism{joined}"


def _constant_name(name: str) -> str:
    first, *rest = _words(name)
    return first + "".join(map(_capitalized, rest))


def _unique(name: str, taken: set[str]) -> str:
    """Add the result to `taken`. Case does not count, because it does not in the names of Java's class files."""
    found = stem = name[:_LONGEST_NAME]
    count = 1
    while found.lower() in taken:
        count += 1
        found = f"{stem}_{count}"
    taken.add(found.lower())
    return found


def _constant_line(language: Language, constant: Constant, taken: set[str]) -> str:
    return language.indent + language.constant.format(
        type="int" if constant.is_count else "double",
        name=_unique(_constant_name(constant.name), taken),
        value=constant.value,
        remark=_as_comment(constant.remark),
    )


def _section_lines(language: Language, section: Section, name: str) -> list[str]:
    lines = [*language.gap, *_comment_lines(language, language.section_indent, [f"The design “{section.name}”."])]
    lines.append(language.section_indent + language.section_opening.format(name=name))
    taken: set[str] = set()
    for place, group in enumerate(section.groups):
        if place:
            lines.append("")
        lines += _comment_lines(language, language.indent, group.remarks)
        lines += [_constant_line(language, constant, taken) for constant in group.constants]
    if not taken:
        lines += language.empty_section
    return [*lines, *language.section_closing]


def written(language: Language, robot: str, sections: Sequence[Section]) -> str:
    # Python looks for an encoding in the first two lines, so no name may stand there.
    about = [*_ABOUT, f"The robot is “{robot}”."] if robot else _ABOUT
    lines = [*_comment_lines(language, "", about), *language.opening]
    taken: set[str] = set()
    # Namesakes are put in order by what they hold, so that the order in which they were saved does not matter.
    for section in sorted(sections, key=lambda each: (each.name.casefold(), repr(each))):
        lines += _section_lines(language, section, _unique(_section_name(section.name), taken))
    return "\n".join([*lines, *language.closing, ""])
