"""An answer as a readable table."""

from pycore._api import Result
from pycore._declare import Answer, Calculator, Inputs
from pycore._declare.printing import printed_results, printed_tables
from pycore._files.tables import aligned

_MOST_ROWS = 40


def report(calculator: Calculator, inputs: Inputs, answer: Answer, result: Result) -> str:
    lines = [calculator.title, *aligned(printed_results(calculator, answer, inputs.system))]
    for table in printed_tables(calculator, answer, inputs.system, _MOST_ROWS):
        lines += ["", table.title, *aligned([table.headings, *table.rows])]
        if table.rows_left_out:
            lines.append(f"  … and {table.rows_left_out} more rows: use --json or --export.")
    remarks = [
        f"{name}={owner.text(field)}: {echo}" for name, field, owner in inputs.cells() if (echo := owner.echo(field))
    ]
    if result.exports:
        remarks.append(f"--export takes {', '.join(result.exports)}")
    remarks += [f"Note: {note}" for note in result.notes]
    remarks += [f"Warning: {warning}" for warning in result.warnings]
    if remarks:
        lines += ["", *remarks]
    return "\n".join(lines)
