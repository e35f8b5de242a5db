"""The figures of a team's own game piece or goal. One record serves every page that has such a choice."""

from collections.abc import Mapping

from pycore import calculators
from pycore._declare import Inputs, Picker
from pycore._declare.reading import read_inputs
from pycore._store.records import GOAL, PIECE

CHOICE_OF: dict[str, str] = {PIECE: "piece", GOAL: "goal_preset"}  # The field that lists each kind.
WITH_EVERY_FIGURE = "shot-table"  # A record's figures have the names of this calculator's fields.
OTHER_NAMES = {"target_height": "goal_height"}  # What another page calls one of them.


def _fills(inputs: type[Inputs], kind: str) -> dict[str, Mapping[str, str]]:
    choice = inputs.fields[CHOICE_OF[kind]]
    return {option.value: option.fills for option in choice.options} if isinstance(choice, Picker) else {}


def figures_in(kind: str, texts: Mapping[str, str]) -> dict[str, str]:
    """Return those of a design's fields that belong to its piece or goal, after those of the one that it has chosen."""
    fills = _fills(calculators.load(WITH_EVERY_FIGURE).inputs, kind)
    names = {name for each in fills.values() for name in each}
    renamed = {OTHER_NAMES.get(name, name): text for name, text in texts.items()}
    own = {name: text for name, text in renamed.items() if name in names}
    return {**fills.get(texts.get(CHOICE_OF[kind], ""), {}), **own}


def checked(figures: dict[str, str]) -> dict[str, str]:
    """Raises InputError for a figure that no page could use."""
    inputs = read_inputs(calculators.load(WITH_EVERY_FIGURE).inputs, figures)
    if inputs.errors:
        raise inputs.errors[0]
    return figures
