"""Tables as CSV that a spreadsheet opens safely."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any

from pycore._declare import Answer, Calculator, Export, Output, Outputs, Table, Value
from pycore._declare.printing import columns_in_use, heading, printed
from pycore._units.quantities import System

TEXT_MARK = "'"


def as_text(text: str) -> str:
    """Mark text that a spreadsheet would run as a formula, or turn into a time or date as it does `12:60`."""
    risky = text.lstrip().startswith(("=", "+", "-", "@", TEXT_MARK)) or text.startswith(("\t", "\r"))
    date_like = text[:1].isdigit() and not text.strip("0123456789:/-. ") and any(mark in text for mark in ":/-")
    part_number = re.fullmatch(r"\d{3,4}(-\d{4})+", text)
    return TEXT_MARK + text if risky or (date_like and not part_number) else text


def csv_text(rows: Iterable[Sequence[str | float]]) -> str:
    """Return CSV with a byte-order mark, without which Excel misreads symbols such as ° and ½."""
    buffer = io.StringIO()
    csv.writer(buffer).writerows([as_text(cell) if isinstance(cell, str) else cell for cell in row] for row in rows)
    return "\ufeff" + buffer.getvalue()


def _cell(column: Output[Value], value: Value, system: System) -> str | float:
    if value is None:
        return ""
    if isinstance(value, bool | str):
        return printed(column, value, system)
    return float(f"{column.quantity.convert(value, system):.9g}") if column.quantity else value


def _table_csv(table: Table[Any], rows: Sequence[Outputs], system: System) -> str:
    columns = columns_in_use(table, rows)
    body = [[_cell(column, row.get(column), system) for column in columns] for row in rows]
    return csv_text([[heading(column, system) for column in columns], *body])


def all_exports(calculator: Calculator, answer: Answer, system: System) -> list[Export]:
    tables_as_csv = [
        Export(f"{table.name}.csv", "CSV", partial(_table_csv, table, answer.tables[table.name], system))
        for table in [*calculator.tables, *answer.added_tables]
        if table.name in answer.tables
    ]
    return tables_as_csv + answer.exports


def printable(text: str) -> str:
    return "".join(char if char.isprintable() else " " for char in text)


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
