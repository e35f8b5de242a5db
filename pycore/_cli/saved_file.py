"""Computing the designs in a file exported from the site."""

from typing import Any

from pycore import calculators
from pycore._api import result_of
from pycore._cli.report import report
from pycore._declare.running import answer_given
from pycore._errors import InputError
from pycore._files.saved import Collection
from pycore._saved_work import given_and_stored, title_of
from pycore._units.quantities import System


def compute_all(collection: Collection, system: System) -> tuple[dict[str, Any], str, bool]:
    """Return every design's answer as JSON data and as text, and whether all of them could be computed."""
    entries = []
    texts = []
    for design in collection.designs:
        entry: dict[str, Any] = {"name": design.name, "robot": design.robot, "calculator": design.calculator}
        try:
            calculator = calculators.load(design.calculator)
            given, stored = given_and_stored(collection, design, {})
            inputs, answer = answer_given(calculator, given, system, stored)
            result = result_of(calculator, inputs, answer)
            text = report(calculator, inputs, answer, result)
            entry |= result.to_dict()
        except InputError as error:
            text = f"Refused: {error}"
            entry["error"] = error.to_dict()
        entries.append(entry)
        texts.append(f"== {title_of(design)} ==\n{text}")
    whole = not collection.faults and not any("error" in entry for entry in entries)
    text = "\n\n".join([*texts, *collection.faults]) or "The file holds no designs."
    return {"designs": entries, "warnings": collection.faults}, text, whole
