"""Loads that switch on and off through a match, on one battery. The current is steady between switchings."""

import math
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from pycore.physics.solve import root

_SETTLED = 1e-9


class Demand(NamedTuple):
    """What a load asks of the battery at one moment. The default of each bound is no bound.

    A motor controller takes the power that its motors need, so it draws more as the voltage sags. Its supply limit
    caps that. Once it is fully on, its motors take only what the bus can push past their back EMF.
    """

    most_current: float = math.inf
    power: float = math.inf
    conductance: float = math.inf
    back_emf: float = 0.0

    def at(self, voltage: float) -> float:
        """Return the current at a bus voltage: the least of Imax, P/V and G·(V − E). Units are SI.

        >>> motor = Demand(most_current=60, power=500, conductance=20, back_emf=4)
        >>> [motor.at(voltage) for voltage in (10, 8, 6)]
        [50.0, 60, 40]
        """
        most_current, power, conductance, back_emf = self
        if voltage <= back_emf or voltage <= 0:
            return most_current if conductance == math.inf else 0.0
        return min(most_current, power / voltage, conductance * (voltage - back_emf))


class Burst(NamedTuple):
    start: float
    end: float
    place: int  # Of its demand, in the list of them.


def repeated(place: int, on_time: float, period: float, start: float, end: float) -> Iterator[Burst]:
    if on_time >= period:  # It never switches off, so it has one long burst.
        period = on_time = end
    for number in range(math.ceil((end - start) / period - 1e-9)):
        begins = start + number * period
        yield Burst(begins, min(begins + on_time, end), place)


class Interval(NamedTuple):
    """A stretch of the match in which no load switches."""

    start: float
    end: float
    on: tuple[int, ...]  # The loads that draw, by their places in the list.


@dataclass(frozen=True)
class Battery:
    voltage: float
    resistance: float
    voltage_fade: float = 0.0  # For each coulomb used.
    resistance_fade: float = 0.0

    def bus(self, current: float, used: float) -> float:
        """Return the bus voltage: V − a·Q − (R + b·Q)·I, where a and b are the two fades.

        The current I is in A, and the charge used, Q, in coulombs. No valid range is known for the straight-line fade.

        >>> battery = Battery(voltage=12.6, resistance=0.02, voltage_fade=1e-5, resistance_fade=1e-7)
        >>> round(battery.bus(current=100, used=10_000), 6)  # 12.6 − 0.1 − 0.021·100
        10.4
        """
        return self.voltage - self.voltage_fade * used - (self.resistance + self.resistance_fade * used) * current


class Drawn(NamedTuple):
    """An interval's total current, and the bus voltage at each end. It falls in a straight line between."""

    interval: Interval
    current: float
    first_voltage: float
    last_voltage: float
    shares: Sequence[float]  # What each load of `interval.on` draws.

    @property
    def length(self) -> float:
        return self.interval.end - self.interval.start

    def share_of(self, place: int) -> float:
        """Return what one load draws, by its place in the list."""
        return self.shares[self.interval.on.index(place)] if place in self.interval.on else 0.0

    def time_below(self, voltage: float) -> float:
        if self.last_voltage >= voltage - 1e-9:
            return 0.0
        fall = self.first_voltage - self.last_voltage
        return self.length * (min((voltage - self.last_voltage) / fall, 1) if fall else 1)


def intervals(bursts: Iterable[Burst], duration: float) -> list[Interval]:
    """Cut a match into intervals, at every moment when a load switches. Times are in seconds, from zero to `duration`.

    >>> intake = repeated(0, on_time=2, period=5, start=0, end=10)
    >>> [(float(each.start), each.on) for each in intervals(intake, duration=10)]
    [(0.0, (0,)), (2.0, ()), (5.0, (0,)), (7.0, ())]
    """
    duration = round(duration, 9)
    changes: dict[float, list[tuple[int, int]]] = {0.0: [], duration: []}
    for begins, ends, place in bursts:
        changes.setdefault(round(begins, 9), []).append((place, 1))
        changes.setdefault(round(ends, 9), []).append((place, -1))
    times = sorted(time for time in changes if time <= duration)
    drawing: dict[int, int] = {}  # How many of each load's bursts are under way.
    found = []
    for start, end in pairwise(times):
        for place, change in changes[start]:
            if count := drawing.pop(place, 0) + change:
                drawing[place] = count
        found.append(Interval(start, end, tuple(sorted(drawing))))
    return found


def sagged(battery: Battery, used: float, demands: Sequence[Demand]) -> list[float]:
    """Return what loads draw together, at the bus voltage V that solves V = V₀ − R·Σ I(V).

    Units are A, V and coulombs. Valid while the battery can give the loads that draw the same at any voltage.

    A load of 0.02 Ω shares the voltage equally with a battery of 0.02 Ω:

    >>> [round(amps) for amps in sagged(Battery(12, 0.02), used=0, demands=[Demand(conductance=50)])]
    [300]
    """
    idle = battery.bus(0, used)
    resistance = idle - battery.bus(1, used)

    def surplus(voltage: float) -> float:
        return idle - resistance * sum([demand.at(voltage) for demand in demands]) - voltage

    voltage = idle + surplus(idle)
    if abs(surplus(voltage)) > _SETTLED:  # Some load's current depends on the voltage.
        voltage = root(surplus, 0, idle, _SETTLED)
    return [demand.at(voltage) for demand in demands]


def drawn(battery: Battery, demands: Sequence[Demand], match: Sequence[Interval], used: float = 0.0) -> list[Drawn]:
    """`used` is the charge that has gone before the first interval."""
    found = []
    for interval in match:
        shares = sagged(battery, used, [demands[place] for place in interval.on])
        current = sum(shares)
        before = used
        used += current * (interval.end - interval.start)
        found.append(Drawn(interval, current, battery.bus(current, before), battery.bus(current, used), shares))
    return found


@dataclass(frozen=True)
class TripCurve:
    """A breaker heats toward (I/rating)² and trips at 1, with the lag that gives its published time at each current."""

    rating: float
    multiples: Sequence[float]
    times: Sequence[float]

    def lag(self, multiple: float) -> float:
        def at(place: int) -> float:
            return -self.times[place] / math.log1p(-(self.multiples[place] ** -2))

        above = bisect_left(self.multiples, multiple)
        if above in (0, len(self.multiples)):
            return at(max(above - 1, 0))
        low, high = self.multiples[above - 1 : above + 1]
        return at(above - 1) + (at(above) - at(above - 1)) * (multiple - low) / (high - low)

    def run(self, match: Iterable[tuple[Interval, float]]) -> tuple[float | None, float]:
        """Return when it trips, if it does, and the most heat that it reached. `match` has each interval's current.

        Under a steady current the heat is h = k + (h₀ − k)·exp(−t/τ), where k = (I/rating)². It starts cold.
        It cools with the lag that it last heated with, so that pulses heat it by their mean square.
        Times are in seconds. Valid within the published curve; outside it, the lag of the nearer end is assumed.

        A steady current trips it at the curve's own time:

        >>> breaker = TripCurve(rating=40, multiples=[2, 3], times=[10, 4])
        >>> trip_time, heat = breaker.run([(Interval(start=0, end=60, on=(0,)), 80)])
        >>> round(trip_time, 6)
        10.0
        """
        heat = hottest = 0.0
        lag = self.lag(0)
        for interval, current in match:
            multiple = current / self.rating
            goal = multiple**2
            if multiple > 1:
                lag = self.lag(multiple)
            after = goal + (heat - goal) * math.exp((interval.start - interval.end) / lag)
            if after >= 1 and goal > 1:
                return interval.start + lag * math.log((goal - heat) / (goal - 1)), 1.0
            heat = after
            hottest = max(hottest, heat)
        return None, hottest
