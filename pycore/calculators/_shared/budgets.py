"""What the power budget and the cycle share: the battery through a match, and its plot."""

import math
from collections.abc import Sequence

from pycore._catalog.records import BATTERIES, BREAKERS, Breaker
from pycore._declare import Series
from pycore._figures.plot import SERIES, Axis, Line, Mark, Panel, Plot, level
from pycore._units.quantities import CURRENT, TIME, VOLTAGE
from pycore.calculators._shared.batteries import Powered
from pycore.calculators._shared.sources import WPILIB
from pycore.physics.motion import power

MARGIN = 0.25  # Volts: how well a straight line fits real batteries' logs.
_HOUR = 3600
_MOST_PLOTTED = 400

EQUATIONS = (
    (
        "The voltage drops as the total current rises, and drops more as the charge q is used.",
        r"V=(V_0-aq)-(R_0+bq)\sum nI",
    ),
    (
        "The breaker trips when its heat reaches 1. The lag τ is chosen to give its shortest published trip time at "
        "each current.",
        r"\tau\dot\theta=\left(\frac{I}{I_r}\right)^2-\theta",
    ),
)
FADE = (
    "An FRC battery loses 0.1 V and gains 1.2 mΩ for each amp-hour. That is fitted to one team's season, and may be "
    "wrong by a factor of two. The rate for an FTC battery is an assumption."
)
BREAKERS_ASSUMED = (
    "Every breaker starts cold. Each motor's breaker is assumed to be from REV or CTRE. A Snap Action breaker can trip "
    "in a third of the time."
)
SOURCES = (WPILIB, *(f"The {breaker.name}: {breaker.source}" for breaker in BREAKERS))


def battery_of(v: Powered, fades: bool) -> power.Battery:
    if not fades:
        return power.Battery(v.voltage, v.resistance)
    entry = BATTERIES[v.battery]
    return power.Battery(v.voltage, v.resistance, entry.fade_volts / _HOUR, entry.fade_milliohms / 1000 / _HOUR)


def main_breaker(v: Powered) -> Breaker | None:
    return BREAKERS.get(BATTERIES[v.battery].breaker)


def series(match: Sequence[power.Drawn]) -> Series:
    """Each interval gives its start and its end."""
    return {
        "time": [time for each in match for time in (each.interval.start, each.interval.end)],
        "total_current": [amps for each in match for amps in (each.current, each.current)],
        "bus_voltage": [max(volts, 0) for each in match for volts in (each.first_voltage, each.last_voltage)],
    }


def _thinned(match: Sequence[power.Drawn]) -> list[power.Drawn]:
    """Of intervals too short to see, keep the heaviest."""
    step = math.ceil(len(match) / _MOST_PLOTTED)
    groups = (match[n : n + step] for n in range(0, len(match), step))
    heaviest = ((max(group, key=lambda each: each.current), group) for group in groups)
    return [
        top._replace(interval=top.interval._replace(start=group[0].interval.start, end=group[-1].interval.end))
        for top, group in heaviest
    ]


def _layers(match: Sequence[power.Drawn], shown: Sequence[power.Drawn], names: Sequence[str]) -> list[Line]:
    """Demands of one name make one layer. Those that take the most charge lie lowest."""
    charges: dict[str, float] = {}
    for each in match:
        for place, amps in zip(each.interval.on, each.shares, strict=True):
            charges[names[place]] = charges.get(names[place], 0) + amps * each.length
    order = sorted(charges, key=lambda name: -charges[name])
    layers = []
    for depth, style in enumerate(SERIES[: len(order)], 1):
        is_rest = depth == len(SERIES) < len(order)
        below = set(order if is_rest else order[:depth])
        points = [
            (time, sum(amps for n, amps in zip(each.interval.on, each.shares, strict=True) if names[n] in below))
            for each in shown
            for time in each.interval[:2]
        ]
        layers.append(Line(points, "Other loads" if is_rest else order[depth - 1][:30], style, stacked=True))
    return layers or [Line([(0, 0), (match[-1].interval.end, 0)])]


def plot(v: Powered, match: Sequence[power.Drawn], names: Sequence[str], title: str) -> Plot:
    """`names` has the name of each demand's load."""
    shown = _thinned(match)
    bus = []
    for each in shown:
        bus += [(each.interval.start, max(each.first_voltage, 0)), (each.interval.end, max(each.last_voltage, 0))]
    lowest = min(bus, key=lambda point: point[1])
    return Plot(
        "match",
        title,
        f"Stacked current and bus voltage. The lowest is {v.show(VOLTAGE, lowest[1])}.",
        v.system,
        Axis("Time", TIME),
        [
            Panel(Axis("Current, stacked", CURRENT), _layers(match, shown, names)),
            Panel(
                Axis("Bus voltage", VOLTAGE, from_zero=False),
                [Line(bus), level(v.brownout, 0, match[-1].interval.end, "Brownout")],
                [Mark(*lowest, "Lowest", "limit")],
            ),
        ],
    )
