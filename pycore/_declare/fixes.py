"""Trying each warning's one-tap fix before it is offered. A fix that would make things worse loses its button."""

from collections import Counter
from collections.abc import Generator, Mapping, Sequence

from pycore._declare.answer import Remark
from pycore._declare.calculator import Calculator
from pycore._declare.running import main_answer
from pycore._errors import InputError
from pycore._units.quantities import System

_Subject = tuple[str, tuple[str, ...]]


def _subjects(warnings: Sequence[Remark]) -> Counter[_Subject]:
    """Count warnings by the field and the results that they are about, as their wording changes with the numbers."""
    return Counter((warning.field, warning.marks) for warning in warnings)


def _is_sound(
    calculator: Calculator, given: Mapping[str, object], system: System, warning: Remark, all_warnings: Sequence[Remark]
) -> Generator[float, None, bool]:
    """A sound fix gives a design that is not refused, has lost this warning, and has no new one."""
    changes = warning.fix.sets if warning.fix else {}
    try:
        _, fixed = yield from main_answer(calculator, {**given, **changes}, system)
    except InputError:
        return False
    if warning.field:  # It mends a slip in what was typed. The design that was meant may well have faults of its own.
        return True
    others = _subjects(all_warnings) - _subjects([warning])
    return _subjects(fixed.warnings) <= others


def with_sound_fixes(
    calculator: Calculator, given: Mapping[str, object], system: System, warnings: Sequence[Remark]
) -> Generator[float, None, list[Remark]]:
    """Return the warnings of a design's main part, without the fixes that are not sound."""
    if calculator.large_answer:  # A search finds its fixes by searching, and another for each would take seconds.
        return list(warnings)
    checked = []
    offered: set[str] = set()  # One field gets one button, so that none has rivals.
    for warning in warnings:
        fields = set(warning.fix.sets) if warning.fix else set()
        is_first = bool(fields) and offered.isdisjoint(fields)
        if is_first and (yield from _is_sound(calculator, given, system, warning, warnings)):
            offered |= fields
            checked.append(warning)
        else:
            checked.append(warning._replace(fix=None))
    return checked
