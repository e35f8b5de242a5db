"""An answer as HTML, which is how a notebook shows a `Result`."""

from collections.abc import Iterable, Sequence
from html import escape

from pycore._declare import Answer, Calculator
from pycore._declare.printing import printed_results, printed_tables
from pycore._units.quantities import System

_MOST_ROWS = 15


def _row_html(cells: Iterable[str], tag: str) -> str:
    return f"<tr>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in cells)}</tr>"


def _table_html(title: str, rows: Iterable[Sequence[str]], headings: Sequence[str] = ()) -> str:
    head = f"<thead>{_row_html(headings, 'th')}</thead>" if headings else ""
    body = "".join(_row_html(row, "td") for row in rows)
    return f"<table><caption>{escape(title)}</caption>{head}<tbody>{body}</tbody></table>"


def answer_html(
    calculator: Calculator, answer: Answer, system: System, warnings: Sequence[str], notes: Sequence[str]
) -> str:
    """Warnings come straight after the results, so that a long table cannot hide them."""
    pieces = [_table_html(calculator.title, printed_results(calculator, answer, system))]
    pieces += [f"<p><b>Warning:</b> {escape(warning)}</p>" for warning in warnings]
    for table in printed_tables(calculator, answer, system, _MOST_ROWS):
        pieces.append(_table_html(table.title, table.rows, table.headings))
        if table.rows_left_out:
            where = escape(f'tables["{table.name}"]')
            pieces.append(f"<p>… and {table.rows_left_out} more in <code>{where}</code>.</p>")
    pieces += [f"<p>Note: {escape(note)}</p>" for note in notes]
    return f"<div>{''.join(pieces)}</div>"
