"""The page holds each design's review as JSON while the next is computed."""

import json

import pytest

from pycore._files.saved import Collection
from pycore._robot.review import review
from pycore._robot.review_json import from_data, to_data

DESIGNS = [
    ("elevator", {}),
    ("pneumatics", {}),
    ("chain-belt", {}),
    ("transmission", {}),
    ("gearbox", {}),
    ("chain-belt", {"kind": "25"}),
]


@pytest.mark.parametrize(("calculator", "inputs"), DESIGNS)
def test_a_review_comes_back_whole(calculator, inputs):
    collection = Collection.from_entries([{"name": "A", "robot": "R", "calculator": calculator, "inputs": inputs}], [])
    sent = review(collection, collection.designs[0], "imperial")
    back = from_data(json.loads(json.dumps(to_data(sent))))
    assert sent.needs or sent.load
    assert list(back.needs) == list(sent.needs)
    assert back._replace(needs=()) == sent._replace(needs=())
    assert type(back.load) is type(sent.load)
