"""A design that was saved without an id says where it came from only in its note, which starts with a title."""

import pytest

from pycore import calculators

# They start as 5ebd2bc wrote them. A calculator that gets a new title must still know its old one.
STORED_NOTES = {
    "arm": "From Arm: 1 × Kraken X60.",
    "drive-gearing": "From Drive gearing: 4 × Kraken X60.",
    "drivetrain": "From Drivetrain: 4 × Kraken X60.",
    "elevator": "From Elevator: 2 × Kraken X60.",
    "flywheel": "From Flywheel: 2 × Kraken X60.",
    "intake": "From Intake: 1 × Kraken X60.",
    "mechanism": "From Mechanism ratio: 2 × Kraken X60.",
    "startup": "From Startup: 2 × Kraken X60.",
}


@pytest.mark.parametrize("writer", STORED_NOTES)
def test_a_stored_note_is_known_by_the_calculator_that_wrote_it_and_by_no_other(writer):
    claimed_by = [name for name in calculators.NAMES if calculators.load(name).wrote(STORED_NOTES[writer])]
    assert claimed_by == [writer]
