"""An answer as a readable table."""

from pycore._api import Result
from pycore._declare import Answer, Calculator, Inputs
from pycore._declare.printing import columns_in_use, heading, printed
from pycore._files.tables import aligned

_MOST_ROWS = 40


def report(calculator: Calculator, inputs: Inputs, answer: Answer, result: Result) -> str:
    system = inputs.system
    shown = result.outputs.keys() - answer.unshown
    outputs = [answer.as_shown(output) for output in calculator.outputs if output.name in shown]
    lines = [calculator.title]
    lines += aligned([[output.label, printed(output, result.outputs[output.name], system)] for output in outputs])
    for table in [*calculator.tables, *answer.added_tables]:
        if rows := answer.tables.get(table.name):
            columns = columns_in_use(table, rows)
            body = [[printed(c, row.get(c), system, with_unit=False) for c in columns] for row in rows[:_MOST_ROWS]]
            lines += ["", table.title, *aligned([[heading(column, system) for column in columns], *body])]
            if len(rows) > _MOST_ROWS:
                lines.append(f"  … and {len(rows) - _MOST_ROWS} more rows: use --json or --export.")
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
