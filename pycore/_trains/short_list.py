"""A few really different trains, out of the thousands that a search finds."""

from collections.abc import Sequence
from operator import attrgetter

from pycore._trains.stages import Stage
from pycore._trains.train import Train

_LONGEST = 8
_NOUN = attrgetter("noun")


def _place_of_least(scores: Sequence[float]) -> int:
    return scores.index(min(scores))


def _made_of(train: Train[Stage]) -> tuple[str, ...]:
    return tuple(map(_NOUN, train.stages))


def short_list(trains: Sequence[Train[Stage]], wanted_ratio: float) -> dict[int, list[str]]:
    """Return places in a list that is sorted best first, each with why its train is worth a look."""
    scores_by_merit: dict[str, Sequence[float]] = {
        "fewest parts": [train.part_count() for train in trains],
        "smallest": [train.length for train in trains],
        "nearest": [round(abs(train.ratio / wanted_ratio - 1), 12) for train in trains],
        "strongest": [-train.safety_factor for train in trains],
    }
    listed = {0: ["best overall"]}
    for merit, scores in scores_by_merit.items():
        listed.setdefault(_place_of_least(scores), []).append(merit)

    # Then the best of each mix of stages that is not yet there, such as gears and then a belt.
    mixes = {_made_of(trains[place]) for place in listed}
    for place, train in enumerate(trains):
        if len(listed) == _LONGEST:
            break
        mix = _made_of(train)
        if mix not in mixes:
            mixes.add(mix)
            listed[place] = [f"best of {', then '.join(mix)}"]
    return dict(sorted(listed.items()))
