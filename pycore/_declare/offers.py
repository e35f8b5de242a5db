"""Trying each button and each hand-off before the page offers it."""

from collections import Counter
from collections.abc import Generator, Mapping, Sequence
from typing import Any

from pycore._declare.answer import Action, Answer, Remark
from pycore._declare.calculator import MAIN_PART, Calculator, Destination, Part
from pycore._declare.form_rules import dropped_by
from pycore._declare.inputs import Inputs
from pycore._declare.running import checked_inputs, doubts, steps_of
from pycore._errors import InputError
from pycore._units.quantities import System

Given = Mapping[str, object]
_Subjects = Counter[tuple[str, tuple[str, ...]]]


def _subjects(warnings: Sequence[Remark]) -> _Subjects:
    """Count warnings by the field and the results that they are about, as their wording changes with the numbers."""
    return Counter((warning.field, warning.marks) for warning in warnings)


def after_tap(inputs: Inputs, given: Given, action: Action) -> dict[str, object]:
    """Return the fields that the form holds after a button is pressed. `given` are those that it holds now."""
    dropped = dropped_by(inputs, given, action.sets)
    kept = {name: text for name, text in given.items() if name not in dropped}
    return kept | action.sets


def _warnings_of(
    calculator: Calculator, given: Given, system: System, parts: Sequence[Part[Any, Any]]
) -> Generator[float, None, _Subjects]:
    inputs = checked_inputs(calculator, given, system)
    inputs.lists_options = False
    inputs.gives_advice = False
    found: _Subjects = Counter()
    for part in parts:
        if inputs.holds(part.when):
            answer = yield from steps_of(calculator, part, inputs)
            found += _subjects(answer.warnings)
    return found


class _Trial:
    """The buttons of one part of one design's answer."""

    def __init__(
        self, calculator: Calculator, given: Given, inputs: Inputs, part: Part[Any, Any], answer: Answer
    ) -> None:
        self._calculator = calculator
        self._given = given
        self._inputs = inputs
        self._part = part
        self._warnings = _subjects(answer.warnings)
        self._has_main_warnings = part.name == MAIN_PART
        self._mended: set[str] = set()  # One field gets one warning's button, so that none has rivals.

    def passes(self, action: Action, cured: Remark | None = None) -> Generator[float, None, bool]:
        """A sound button gives a design that is not refused, has no new warning, and has lost the one to be `cured`."""
        if not action.is_advice:
            return True
        calculator, system = self._calculator, self._inputs.system
        parts = calculator.parts[:1]
        if not self._has_main_warnings:
            self._warnings += yield from _warnings_of(calculator, self._given, system, parts)
            self._has_main_warnings = True
        if cured and self._part.name != MAIN_PART:
            parts.append(self._part)
        try:
            after = yield from _warnings_of(calculator, after_tap(self._inputs, self._given, action), system, parts)
        except InputError:
            return False
        return after <= self._warnings - _subjects([cured] if cured else [])

    def checked_warning(self, warning: Remark) -> Generator[float, None, Remark]:
        fix = warning.fix
        if fix and self._mended.isdisjoint(fix.sets) and (yield from self.passes(fix, warning)):
            self._mended |= set(fix.sets)
            return warning
        return warning._replace(fix=None)

    def checked_note(self, note: Remark) -> Generator[float, None, Remark]:
        if note.fix and (yield from self.passes(note.fix)):
            return note
        return note._replace(fix=None)


def drop_unsound_buttons(
    calculator: Calculator, given: Given, inputs: Inputs, part: Part[Any, Any], answer: Answer
) -> Generator[float, None, None]:
    """Take from an answer each button that would make things worse. Its warning or its note stays."""
    trial = _Trial(calculator, given, inputs, part, answer)
    for place, warning in enumerate(answer.warnings):
        answer.warnings[place] = yield from trial.checked_warning(warning)
    for place, note in enumerate(answer.notes):
        answer.notes[place] = yield from trial.checked_note(note)
    for action in list(answer.actions):
        if not (yield from trial.passes(action)):
            answer.actions.remove(action)


def drop_unsound_solutions(
    calculator: Calculator, given: Given, inputs: Inputs, design: Answer, solutions: Answer
) -> Generator[float, None, None]:
    """Take the button from each of a solver's values that would bring the `design` a new warning, and say so."""
    trial = _Trial(calculator, given, inputs, calculator.parts[0], design)
    for remarks in (solutions.warnings, solutions.notes):
        for place, remark in enumerate(remarks):
            if remark.fix and not (yield from trial.passes(remark.fix)):
                remarks[place] = Remark(f"{remark.text} But that design would get a new warning.")


def slips_of_refused(calculator: Calculator, given: Given, inputs: Inputs) -> Generator[float, None, list[Remark]]:
    """Return a refused design's doubtful values. One keeps its button only if the design then has an answer."""
    slips = doubts(inputs)
    for place, slip in enumerate(slips):
        try:
            if slip.fix:
                yield from _warnings_of(
                    calculator, after_tap(inputs, given, slip.fix), inputs.system, calculator.parts[:1]
                )
        except InputError:
            slips[place] = slip._replace(fix=None)
    return slips


def tried_link(target: Calculator, carried: Mapping[str, str], system: System) -> dict[str, str] | None:
    """Return the fields of a hand-off's link, or None if its target would refuse them.

    Long work refuses before it first reports its progress, so a search is not run to its end.
    """
    try:
        inputs = checked_inputs(target, carried, system)
        next(steps_of(target, target.parts[0], inputs), None)
    except InputError:
        return None
    unusual = {doubt.field: carried[doubt.field] for doubt in doubts(inputs) if doubt.field in carried}
    if not unusual:
        return dict(carried)
    return {**carried, Destination.believed.name: Destination.believed.write(unusual, system)}
