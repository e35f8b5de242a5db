"""The text of `--help`."""

from textwrap import fill

from pycore import calculators
from pycore._declare import Calculator
from pycore._declare.describing import describe

_USAGE = """\
usage: pitcalc CALCULATOR [name=value ...] [options]
       pitcalc CALCULATOR --help
       pitcalc SAVED.json [--design NAME [name=value ...]] [options]
       pitcalc "LINK" [name=value ...] [options]

Omitted fields take their defaults, and `none` clears an optional one.

options:
  --json              print JSON, in SI units
  --metric            print metric units
  --plot FILE         save the plots as .svg, .png or .pdf
  --export NAME FILE  save a table, robot code or a cutting outline
  --solve FIELD --for RESULT=VALUE
                      find the value of a field that gives a result
  --sweep FIELD=FROM..TO, or FIELD=ONE,OTHER,…
                      add a table of the results over a range or a list of values; give it twice for a grid
  --design NAME       compute one design of a saved file, not all
  --robot NAME        review one robot of a saved file; --export parts.csv FILE saves its order list.
                      It also exports wiring.csv, constants.java, constants.cpp and constants.py.
                      With log=FILE, it compares the robot with that log instead
  --version           print the version
"""


def _wrapped(text: str, first: str = " " * 6, rest: int = 6) -> str:
    return fill(text, 100, initial_indent=first, subsequent_indent=" " * rest, break_on_hyphens=False)


def overview() -> str:
    lines = [_USAGE]
    for group, names in calculators.GROUPS.items():
        lines.append(f"{group}:")
        lines += [_wrapped(calculators.load(name).summary, f"  {name:<20}", 22) for name in names]
    return "\n".join(lines)


def calculator_help(calculator: Calculator) -> str:
    lines = [f"usage: pitcalc {calculator.name} [name=value ...] [options]", "", calculator.summary, ""]
    lines.append("fields, with their defaults:")
    for field in describe(calculator.fields):
        bare = f" A bare number is in {field.bare_unit}." if field.bare_unit else ""
        lines += [f"  {field.name}={field.default}", _wrapped(field.help + bare)]
    lines += ["", "results:"]
    lines += [_wrapped(f"{output.label}. {output.help}", f"  {output.name:<26}", 28) for output in calculator.outputs]
    for table in calculator.tables:
        columns = ", ".join(column.name for column in table.columns)
        lines.append(_wrapped(f"A table: {columns}.", f"  {table.name:<26}", 28))
    return "\n".join(lines)
