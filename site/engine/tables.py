"""A table as HTML: a page of it, in any column's order."""

import re
from collections.abc import Sequence
from html import escape
from typing import Any

from engine.tags import button, link, set_button, tag
from pycore._declare import Key, Link, Output, Outputs, Table, Value
from pycore._declare.printing import columns_in_use, heading, printed
from pycore._units.quantities import System

PAGE_ROWS = 15
_MOST_SCANNED = 200  # A longer table's empty columns are judged by the page on show.

# A search's rows are made as they are read, so the last that were sorted are kept.
_made: list[tuple[Sequence[Outputs], list[Outputs]]] = []


def _sorted(rows: Sequence[Outputs], name: str, falling: bool) -> list[Outputs]:
    """Empty cells come last, and numbers within text count as numbers."""
    if not (_made and _made[0][0] is rows):
        _made[:] = [(rows, list(rows))]

    def key(row: Outputs) -> Any:
        cell = row.outputs[name]
        return re.sub(r"\d+", lambda digits: digits[0].zfill(9), cell.lower()) if isinstance(cell, str) else cell

    filled = [row for row in _made[0][1] if row.outputs.get(name) not in (None, "")]
    return sorted(filled, key=key, reverse=falling) + [
        row for row in _made[0][1] if row.outputs.get(name) in (None, "")
    ]


def _opener(label: str) -> str:
    return tag("td", button("", "open-row", aria_label=label, aria_expanded="false"), class_="more")


def _row(table: Table[Any], kinds: dict[Output[Value], str], row: Outputs, system: System) -> str:
    first, *columns = kinds
    name, action = printed(first, row.get(first), system, with_unit=False), table.action(row) if table.action else None
    cells = [tag("th", set_button(action, name) if action else escape(name), scope="row")]
    for column in columns:
        text = printed(column, row.get(column), system, with_unit=False)
        label = heading(column, system) if "minor" in kinds[column] else None
        cells.append(
            tag(
                "td",
                link(text, "Store") if isinstance(column, Link) else escape(text),
                class_=kinds[column],
                data_label=label,
            )
        )
    if any("minor" in kind for kind in kinds.values()):
        cells.append(_opener(f"More of {name}"))
    return tag("tr", *cells, data_action=action and "set", data_sets=action and action.sets)


def _share(column: Output[Value], rows: Sequence[Outputs]) -> float:
    """Return a column's share of a phone's width."""
    longest = max((len(cell) for row in rows if isinstance(cell := row.get(column), str)), default=0)
    return 2.4 if longest > 30 else 1.7 if longest > 10 else 1.2 if longest else 1


def _pager(table: Table[Any], page: int, count: int) -> str:
    def turn(label: str, to: int) -> str:
        off = None if 0 <= to * PAGE_ROWS < count else ""
        return button(label, "page", data_table=table.name, data_page=to, disabled=off, id=f"{table.name}-{label}")

    place = tag("span", f"{page * PAGE_ROWS + 1}–{min((page + 1) * PAGE_ROWS, count)} of {count}")
    return tag("div", turn("Previous", page - 1), place, turn("Next", page + 1), class_="pager")


def table_html(table: Table[Any], rows: Sequence[Outputs], page: int, sort: Sequence[str], system: System) -> str:
    """`sort` is a column's name and `ascending` or `descending`, or else empty."""
    page = min(page, (len(rows) - 1) // PAGE_ROWS)
    rows = _sorted(rows, sort[0], sort[1] == "descending") if sort else rows
    shown = rows[page * PAGE_ROWS : (page + 1) * PAGE_ROWS]
    scanned = rows if len(rows) <= _MOST_SCANNED else shown
    first, *others = columns_in_use(table, shown)
    others = [c for c in others if not isinstance(c, Key) and any(row.get(c) not in (None, "") for row in scanned)]
    lead = [column for column in others if column.name in table.lead] or others[:2]
    if sorted_by := [column for column in others if column.name in sort[:1] and column not in lead]:
        lead = (lead[:-1] or lead) + sorted_by
    kinds = {first: ""}
    for column in others:
        numeric = column.quantity or any(type(row.get(column)) is int for row in shown)
        kinds[column] = f"{'number' if numeric else 'words'}{'' if column in lead else ' minor'}"
        kinds[column] += " noted" if column.name == "note" else ""
    heads = [
        tag(
            "th",
            button(heading(column, system), "sort", data_table=table.name, data_column=column.name),
            scope="col",
            class_=kind or None,
            aria_sort=sort[1] if sort and sort[0] == column.name else "none",
        )
        for column, kind in kinds.items()
    ]
    heads += [_opener("Sort by another column")] if len(others) > len(lead) else []
    body = tag("tbody", *(_row(table, kinds, row, system) for row in shown))
    widths = " ".join(f"minmax(0, {_share(column, shown)}fr)" for column in kinds if column in (first, *lead))
    grid = tag("table", tag("thead", tag("tr", *heads)), body, style=f"--lead: {widths}")
    download = button("CSV", "export", data_export=f"{table.name}.csv", aria_label=f"Download {table.title} as CSV")
    return tag(
        "div",
        tag("div", tag("h3", escape(table.title)), download, class_="titled"),
        tag("div", grid, class_="scroller", tabindex=0, role="region", aria_label=table.title),
        _pager(table, page, len(rows)) if len(rows) > PAGE_ROWS else "",
        data_table=table.name,
    )
