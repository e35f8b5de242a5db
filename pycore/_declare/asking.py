"""A solve or a sweep as the command and the library ask for it: by name, and to the end."""

from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from typing import Any

from pycore._declare import solving
from pycore._declare.answer import Answer, Outputs, Table, column
from pycore._declare.calculator import Calculator
from pycore._declare.given import implied_modes
from pycore._declare.inputs import Inputs
from pycore._declare.reading import read_inputs
from pycore._declare.running import answer_given, finish
from pycore._declare.varying import Varied, is_number
from pycore._errors import InputError
from pycore._units.quantities import System

Given = Mapping[str, object]


def _varied(calculator: Calculator, given: Given, system: System, stored: Given, name: str) -> Varied:
    """The varied field selects its mode, as a given one does."""
    values = {**stored, **given}
    is_in_a_list = "." in name
    if not is_in_a_list:
        values = {name: "1", **values}  # Any value will do to name the field.
    inputs = read_inputs(calculator.inputs, values)
    modes = implied_modes(inputs, (inputs.named - (stored.keys() - given.keys())) | {name})
    return Varied(calculator, {**stored, **given, **modes}, system, name)


def _answer_at(varied: Varied, given: Given, x: float | None) -> tuple[Inputs, Answer]:
    changes = {key: varied.given[key] for key in given if key in varied.given}
    if x is not None:
        changes[varied.name] = x
    return answer_given(varied.calculator, changes, varied.system, varied.given)


def solved_answer(
    calculator: Calculator, given: Given, system: System, stored: Given, name: str, result: str, value: object
) -> tuple[Inputs, Answer, list[float]]:
    """Return the design at the solution nearest to it, and every solution. With none, refuse with the nearest."""
    varied = _varied(calculator, given, system, stored, name)
    output = varied.output(result)
    wanted = solving.wanted_value(output, value)
    solved = finish(solving.solve(varied, output, wanted))
    if not solved.values:
        if solved.nearest is None:
            _answer_at(varied, given, varied.start)  # A refusal of the whole design says more.
        raise InputError(name, solving.why_none(varied, output, wanted, solved))
    inputs, answer = _answer_at(varied, given, solved.values[0])
    answer.notes[:0] = solving.describe(varied, output, wanted, solved).notes
    if abs((solved.curve[solved.values[0]] or 0) - wanted) > 1e-5 * (abs(wanted) or 1):
        answer.warn(f"No whole number gives exactly that {output.label.lower()}. This one is beside it.")
    return inputs, answer, solved.values


def _sweep_table(varied: Varied, answers: dict[float, Answer | None]) -> tuple[Table[Any], list[Outputs]]:
    """A result that has the field's own name gets `_result` after it."""
    names = {name for each in answers.values() if each for name, value in each.outputs.items() if is_number(value)}
    results = {}
    for output in varied.calculator.outputs:
        if output.name in names:
            column_name = f"{output.name}_result" if output.name == varied.name else output.name
            results[column_name] = output
    columns: dict[str, Any] = {varied.name: column(varied.field.label, varied.field.quantity)}
    columns |= {name: column(output.label, output.quantity) for name, output in results.items()}
    row_kind: type[Outputs] = type("Swept", (Outputs,), columns)
    rows = [row_kind() for _ in answers]
    for row, (x, answer) in zip(rows, answers.items(), strict=True):
        row.outputs = {varied.name: x} | {name: answer and answer.get(output) for name, output in results.items()}
    table = Table("Sweep", row_kind)
    table.name = "sweep"
    return table, rows


def swept_answer(
    calculator: Calculator, given: Given, system: System, stored: Given, name: str, start: object, end: object
) -> tuple[Inputs, Answer]:
    """Return the design with the table `sweep`: its main numeric results, at points between two values of a field."""
    varied = _varied(calculator, given, system, stored, name)
    answers = {x: finish(varied.answer_at(x)) for x in solving.read_range(varied, start, end)}
    found = None
    with suppress(InputError):
        found = _answer_at(varied, given, None)
    inputs, answer = found or _answer_at(varied, given, next((x for x in answers if answers[x]), None))
    table, rows = _sweep_table(varied, answers)
    answer.tables["sweep"] = rows
    answer.added_tables.append(table)
    if refused := [x for x in answers if not answers[x]]:
        answer.warn(
            f"The design is refused at {len(refused)} of the sweep's values, such as {varied.show(refused[0])}."
        )
    plots = []
    for output, _ in calculator.headline:
        curve = {x: each.outputs.get(output.name) if each else None for x, each in answers.items()}
        if any(is_number(value) for value in curve.values()):
            plots.append(partial(solving.plot, varied, output, curve))
    answer.figures[:0] = plots[:2]
    return inputs, answer
