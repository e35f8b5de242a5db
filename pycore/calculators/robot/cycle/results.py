"""A cycle's results."""

from pycore._declare import Answer, Fold, Output, Row, Table, column
from pycore._units.quantities import CHARGE, CURRENT, NUMBER, PERCENT, TIME, VOLTAGE


class StepRow(Row):
    name: str = column("Step")
    start: float = column("Starts at", TIME)
    time: float = column("Takes", TIME)
    slack: float = column("Could take longer by", TIME, "A step with none sets the cycle's time.")
    min_voltage: float | None = column("Lowest voltage", VOLTAGE)
    source: str = column("Its time is from")


class BreakerRow(Row):
    name: str = column("Breaker")
    rating: float = column("Rating", CURRENT)
    heat: float = column("How near to tripping", PERCENT, "It heats up, and may trip at 100%.")
    trip_time: float | None = column("May trip at", TIME)
    verdict: str = column("Verdict")


class Results(Answer):
    cycle_time = Output("Cycle time", TIME)
    total_points = Output("Points", NUMBER, "Only whole cycles score. This counts any endgame.")
    cycles = Output("Whole cycles", NUMBER)
    min_voltage = Output("Lowest voltage", VOLTAGE)
    lowest_step = Output("It is lowest in")
    endgame_gain = Output("The endgame gains", NUMBER, "These are its points, less those of the cycles that it costs.")

    _power = Fold("Current and charge")
    peak_total_current = Output("Peak current", CURRENT, "This is the total from the battery.")
    mean_current = Output("Average current", CURRENT)
    charge_used = Output("Charge used", CHARGE)
    brownout_time = Output("Time in brownout, in one cycle", TIME)
    trip_time = Output("First breaker may trip at", TIME)

    steps = Table("Steps", StepRow, lead=["start", "time", "slack"], aside="source")
    breakers = Table("Breakers", BreakerRow, lead=["heat", "verdict"])

    # For the robot that it is saved with.
    used_ids: set[str]
    overloaded_ids: set[str]  # The designs whose own breakers may trip.
    strains_the_battery: bool  # It browns out, or may trip the main breaker.
    is_whole: bool  # No step has lost its design.
