"""Finding the columns of a team's list of parts, whatever its separator and headings."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from pycore._errors import UnreadableError, quoted
from pycore._files.inventory_parts import COLUMNS
from pycore._units.names import slug

_HEADINGS = {
    "type": "type parttype kind category subcategory",
    "teeth": "teeth tooth toothcount teethcount numberofteeth noofteeth numteeth t",
    "bore": "bore boresize boretype shaft",
    "quantity": "quantity qty count stock instock onhand qtyonhand quantityonhand amount",
    "pitch": "pitch dp profile diametralpitch",
    "module": "module mod",
    "width": "width beltwidth widthmm",
    "note": "note notes",
    "name": (
        "name partname itemname productname item product part title description "
        "itemdescription partdescription component"
    ),
    "number": (
        "number partnumber partno partnum pn sku productcode productnumber itemnumber "
        "itemno mpn vendorpartnumber vendorpn"
    ),
    "have": "have",
    "to_order": "toorder",
}
_COLUMN_OF = {heading: column for column, headings in _HEADINGS.items() for heading in headings.split()}
_COUNTING = re.compile(r"qty|quantity|stock|onhand|available|received|^have$|^owned$|^needed$|^ordered$|^units$|^pcs$")
_IN_HAND = re.compile(r"stock|onhand|available|received|have|owned")
_MOST_LINES_ABOVE = 50
_LONGEST_HEADING = 60
_DELIMITERS = ",;\t|"

_Line = tuple[int, list[str]]


class Sheet(NamedTuple):
    """`columns` has what each heading was taken for. A list without headings has none."""

    headings: Sequence[str]
    columns: list[str]
    lines: list[_Line]
    doubts: list[str]
    delimiter: str = ","


def _column(heading: str) -> str:
    """Return the column that a heading stands for, or an empty string."""
    without_parentheses = re.sub(r"\(.*?\)", "", heading[:_LONGEST_HEADING])
    plain = slug(without_parentheses.replace("#", "number"))
    return _COLUMN_OF.get(plain, "")


def _lines(text: str, delimiter: str) -> Iterable[_Line]:
    """Split rows, numbering each by the line that it starts on."""
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    number = 1
    try:
        for row in reader:
            if any(cell.strip() for cell in row):
                yield number, row
            number = reader.line_num + 1
    except csv.Error:
        raise UnreadableError(f"Line {number}: a quotation mark is opened and never closed.") from None


def _is_remark(row: list[str]) -> bool:
    """A comment, or a spreadsheet's row of totals."""
    first = next(cell.strip() for cell in row if cell.strip())
    return bool(re.match(r"#(?! ?\d)|(grand |sub)?totals?:?$", first, re.IGNORECASE))


def _with_quantity(headings: Sequence[str], lines: list[_Line]) -> Sheet:
    """Decide which column holds the quantities. Where that is a guess, the sheet's doubts say so."""
    columns = [_column(heading) for heading in headings]
    if "have" in columns and "to_order" in columns:  # An order list: these two give the quantity.
        return Sheet(headings, columns, lines, doubts=[])

    # Each `n` is the number of a column.
    slugs = [slug(heading) for heading in headings]
    counting = [n for n in range(len(headings)) if columns[n] == "quantity" or _COUNTING.search(slugs[n])]
    amounts = [n for n in range(len(headings)) if slugs[n] == "amount"]  # An amount is often a price.
    if len(counting) > 1:
        # With another count to go by, an amount is the last resort: it sorts to the end.
        for n in amounts:
            columns[n] = ""
        counting.sort(key=lambda n: n in amounts)
    plain = [n for n in counting if columns[n] == "quantity"]

    if not counting:
        return Sheet(headings, columns, lines, ["No column of quantities was found, so each line counts once."])
    has_one_plain_count = len(counting) == 1 and counting == plain
    if has_one_plain_count and not amounts:
        return Sheet(headings, columns, lines, doubts=[])

    in_hand = [n for n in counting if _IN_HAND.search(slugs[n])]
    likeliest = plain or in_hand or counting
    chosen = likeliest[0]
    columns[chosen] = "quantity"
    passed_over = [headings[n] for n in counting if n != chosen]
    return Sheet(headings, columns, lines, [_quantity_doubt(headings[chosen], passed_over)])


def _quantity_doubt(chosen: str, passed_over: Sequence[str]) -> str:
    taken = f"Quantities are taken from {quoted(chosen.strip())}"
    if not passed_over:
        return f"{taken}."
    others = ", ".join(quoted(heading.strip()) for heading in passed_over)
    return f"{taken}, and not from {others}."


def _heads_teeth(row: list[str]) -> bool:
    columns = [_column(cell) for cell in row]
    return "type" in columns and "teeth" in columns


def _heads_names(row: list[str]) -> bool:
    columns = [_column(cell) for cell in row]
    return "name" in columns or "number" in columns


def _heads_names_and_more(row: list[str]) -> bool:
    known = [cell for cell in row if _column(cell)]
    if not _heads_names(known):
        return False
    return len(known) > 1 or any(_COUNTING.search(slug(cell[:_LONGEST_HEADING])) for cell in row)


def _under_header(text: str, top: str, delimiters: str, is_header: Callable[[list[str]], bool]) -> Sheet | None:
    """Return the sheet under the first row of `top` that is a header, trying each delimiter in turn."""
    for delimiter in delimiters:
        for _, row in _lines(top, delimiter):
            if is_header(row):
                sheet = _with_quantity(row, _lines_below(row, text, delimiter))
                return sheet._replace(delimiter=delimiter)
    return None


def _lines_below(header: list[str], text: str, delimiter: str) -> list[_Line]:
    """Leave out remarks, and the header where it is repeated."""
    below = []
    header_was_met = False
    for number, row in _lines(text, delimiter):
        if row == header:
            header_was_met = True
        elif header_was_met and not _is_remark(row):
            below.append((number, row))
    return below


def _in_own_columns(text: str, top: str) -> Sheet | None:
    """A list that starts with a type of part has no header, and is taken to have the inventory's own columns."""
    for delimiter in ",;\t":
        if re.match(rf'"?(gear|pulley|sprocket|belt)s?"? *{delimiter}', top, re.IGNORECASE):
            return Sheet(COLUMNS, list(COLUMNS), list(_lines(text, delimiter)), doubts=[], delimiter=delimiter)
    return None


def _without_columns(text: str, top: str) -> Sheet:
    if "\t" in top:
        delimiter = "\t"
    elif ";" in top:
        delimiter = ";"
    else:
        delimiter = ","
    return Sheet(headings=[], columns=[], lines=list(_lines(text, delimiter)), doubts=[], delimiter=delimiter)


def sheet_in(text: str) -> Sheet:
    """The header is the first row that names type and teeth or, failing that, a name or a part number."""
    top_lines = text.lstrip().splitlines(keepends=True)[:_MOST_LINES_ABOVE]
    top = "".join(top_lines)[:100_000]
    return (
        _under_header(text, top, _DELIMITERS, _heads_teeth)
        or _in_own_columns(text, top)
        or _under_header(text, top, _DELIMITERS, _heads_names_and_more)
        or _under_header(text, top, "\t", _heads_names)  # One column alone, whose commas belong to its names.
        or _without_columns(text, top)
    )
