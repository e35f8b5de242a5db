"""Computes one part of one design, as a job that can stop between steps and go on at a later request.

The last few jobs are kept, finished or not. So a long search resumes where it stopped, and paging, plots and exports
do not compute a design again.
"""

import json
import time
from collections.abc import Generator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, Generic, TypeVar

from engine.requests import DesignRequest, Values
from pycore import calculators
from pycore._declare import Answer, Calculator, Inputs, Remark
from pycore._declare.calculator import MAIN_PART
from pycore._declare.offers import drop_unsound_buttons, slips_of_refused
from pycore._declare.reading import read_inputs
from pycore._declare.running import doubts, read_link, steps_of
from pycore._errors import InputError

T = TypeVar("T")

_MOST_KEPT = 10
_SAVED_DESIGNS = "saved_designs"


@dataclass
class Outcome:
    """What came of one part. It has no answer if it was refused, or if the chosen mode has no such part."""

    calculator: Calculator
    inputs: Inputs
    answer: Answer | None = None
    errors: list[InputError] = field(default_factory=list)
    slips: list[Remark] = field(default_factory=list)  # A slip of unit is often why a design is refused.
    modes: dict[str, str] = field(default_factory=dict)  # What a link implies. The page sets them and asks again.
    menus: dict[str, str] = field(default_factory=dict)  # The solver's menus, as HTML.


class _Job(Generic[T]):
    def __init__(self, steps: Generator[float, None, T]) -> None:
        self.steps = steps
        self.result: T | None = None


_jobs: dict[str, _Job[Any]] = {}  # In the order of their last use, the oldest first.


def resume(key: str, fresh_steps: Generator[float, None, T]) -> Generator[float, None, T]:
    """Go on with the job of this key, yielding the fraction done, and return its result.

    `key` must hold everything that the result depends on. `fresh_steps` are run only if there is no such job yet.
    """
    job: _Job[T] = _jobs.pop(key, _Job(fresh_steps))
    _jobs[key] = job  # Put back last, as the newest.
    if len(_jobs) > _MOST_KEPT:
        oldest_key = next(iter(_jobs))
        del _jobs[oldest_key]

    # This is not `yield from`, which would close the job's steps when a request drops this generator.
    while job.result is None:
        try:
            progress = next(job.steps)
        except StopIteration as done:
            job.result = done.value
        except Exception:
            del _jobs[key]  # Steps that have raised cannot go on, so the next request starts again.
            raise
        else:
            yield progress
    return job.result


def slice_of(steps: Generator[float, None, T], seconds: float) -> T | float:
    """Return the result of some work or, once the slice's time is spent, the fraction of it that is done."""
    deadline = time.monotonic() + seconds
    try:
        while True:
            progress = next(steps)
            if time.monotonic() > deadline:
                return progress
    except StopIteration as done:
        result: T = done.value
        return result


def of_design(request: DesignRequest, part_name: str) -> Generator[float, None, Outcome]:
    """Compute a part of the design in the form. Only the main part looks at the link that opened it."""
    link = request.get("link", {}) if part_name == MAIN_PART else {}
    key = json.dumps([request["calculator"], part_name, request["system"], request["values"], link], sort_keys=True)
    return resume(key, _compute(request, part_name, link))


@lru_cache(maxsize=1)  # So that a change of channel or unit does not read the log again.
def _log_at(path: str) -> object:
    from pycore._logs.log_file import LogFile

    return LogFile(path)


def _with_picked_file(calculator: Calculator, values: Values) -> Values:
    if not (calculator.upload and (given := values.get(calculator.upload.name))):
        return values
    return values | {calculator.upload.name: _log_at(given["picked"]) if isinstance(given, dict) else None}


@lru_cache(maxsize=2)  # So that an edit to a step does not read the robot's designs again.
def _cast_in(designs: str) -> object:
    from pycore._files.saved import Collection
    from pycore._robot.members import SavedRobot

    return SavedRobot(Collection.from_entries(json.loads(designs), []), "imperial").cast


def with_cast(values: Values) -> Values:
    """The page gives a cycle its robot's saved designs, as JSON."""
    designs = values.get(_SAVED_DESIGNS, "none")
    return values | {_SAVED_DESIGNS: _cast_in(designs)} if designs.startswith("[") else values


def _compute(request: DesignRequest, part_name: str, link: Values) -> Generator[float, None, Outcome]:
    calculator = calculators.load(request["calculator"])
    part = next(part for part in calculator.parts if part.name == part_name)
    values = with_cast(_with_picked_file(calculator, request["values"]))
    inputs = read_inputs(calculator.inputs, values, request["system"])

    link_warnings: list[Remark] = []
    if link:
        modes, link_warnings = read_link(calculator, link, inputs.system)
        if modes:
            return Outcome(calculator, inputs, modes=modes)
    if inputs.errors:
        return Outcome(calculator, inputs, errors=inputs.errors, slips=doubts(inputs))
    if not inputs.holds(part.when):
        return Outcome(calculator, inputs)

    try:
        answer = yield from steps_of(calculator, part, inputs)
    except InputError as error:
        slips = yield from slips_of_refused(calculator, values, inputs)
        return Outcome(calculator, inputs, errors=[error], slips=slips)
    yield from drop_unsound_buttons(calculator, values, inputs, part, answer)
    answer.warnings = link_warnings + answer.warnings
    return Outcome(calculator, inputs, answer)
