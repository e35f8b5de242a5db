"""Finds a log's mechanisms. Channels are paired by their names, and the pair is then checked by its data.

The data alone would pair a voltage with a setpoint, or with a copy of another motor's speed.
"""

import re
from collections.abc import Generator
from enum import Enum, auto
from functools import partial
from typing import NamedTuple

import numpy as np

from pycore._kinds import Kind
from pycore._logs import motion, robot_state, travel_units
from pycore._logs.channels import Channel, Log, Samples, words_in
from pycore._logs.travel_units import TravelUnit
from pycore.physics.fitting.replay import BLOCK, Windows


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


_VOLTS = _set("volt volts voltage vbus")
_DUTY = _set("duty percent power throttle")
_POSITION = _set("position positions pos angle height distance displacement extension encoder counts")
_SPEED = _set("velocity vel speed rpm rps mps omega")
_CURRENT = _set("current amps amp amperes")
_SUPPLY = _set("supply bus")
_NOT_A_MOTOR = _set("battery bus supply rail pdh pdp brownout distribution stats compensation analog")
_NOT_MEASURED = _set(
    "setpoint setpoints goal target desired reference error commanded requested feedforward ff pid limit max min "
    "tolerance tuning tunable offset gyro vision odometry profile"
)
_NO_LIMITS = re.compile(r"\b(spark max|max swerve|max planetary|per min)\b")  # Products' names, and a unit.
_FILLER = _set(
    "applied output outputs motor cycle input inputs real per sec second seconds s v a in angular linear ang nt smart "
    "dashboard advantage kit measured actual stator rotor encoder relative torque"
)
_SIDES = _set("left right leader lead follower follow master slave main top bottom front back rear upper lower")
_MINOR = _set("turn steer steering azimuth roller rollers intake feeder indexer")
_ROLES = _VOLTS | _DUTY | _POSITION | _SPEED | _CURRENT | travel_units.UNIT_WORDS
_LEAST_LIKENESS = 0.5
_LEAST_AGREEMENT = 0.3
_FEWEST_SAMPLES = 10
_MOST_TRIED = 3  # Of the positions, and of the speeds, for one voltage.
_MOST_VOLTAGES = 60
_NOMINAL_VOLTS = 12


# The first that fits a name counts. Steering has no gravity, as a flywheel has none.
_KIND_WORDS = (
    (Kind.ROLLER, _set("turn steer steering azimuth turret flywheel roller rollers")),
    (Kind.ARM, _set("arm pivot wrist shoulder elbow hood")),
    (Kind.ELEVATOR, _set("elevator lift climb climber slide slides carriage")),
    (Kind.DRIVETRAIN, _set("drive drivetrain swerve module chassis")),
    (Kind.ROLLER, _set("shooter launcher intake feeder indexer simple")),
)


def kind_named(name: str) -> Kind | None:
    words = words_in(name)
    return next((kind for kind, signs in _KIND_WORDS if not signs.isdisjoint(words)), None)


def _is_measured(channel: Channel) -> bool:
    """Return False for a setpoint or a limit, such as `MaxVelocity`."""
    words = _NO_LIMITS.sub("", " ".join(channel.words)).split()
    return _NOT_MEASURED.isdisjoint(words)


def _subject(channel: Channel) -> frozenset[str]:
    """Return the words that say which mechanism a channel is about."""
    return frozenset(channel.words) - _ROLES - _FILLER


def _family(channel: Channel) -> frozenset[str]:
    """Return the words that all the motors of a mechanism share."""
    return frozenset(word for word in _subject(channel) - _SIDES if not word.isdigit())


def _likeness(one: Channel, other: Channel) -> float:
    """Return 1 for two names of the same subject. A module's number, or its side, must not differ."""
    ours, theirs = _subject(one), _subject(other)
    our_place, their_place = ours - _family(one), theirs - _family(other)
    if our_place - their_place and their_place - our_place:
        return 0
    return len(ours & theirs) / len(ours | theirs) if ours | theirs else 1


def _unit_words(channel: Channel) -> list[str]:
    """The log's own statement counts before the name, of which only the last part is about the unit."""
    stated = words_in(channel.unit)
    if travel_units.unit_in(stated):
        return stated
    return words_in(re.sub(r"/\d+$", "", channel.name).rpartition("/")[2] if "(" not in channel.name else channel.name)


def unit_of(channel: Channel) -> TravelUnit | None:
    is_a_phoenix_signal = channel.words[:2] == ["phoenix", "6"] and channel.words[-1] in ("position", "velocity")
    return travel_units.unit_in(_unit_words(channel)) or (travel_units.ROTATIONS if is_a_phoenix_signal else None)


def is_per_minute(channel: Channel) -> bool:
    return not travel_units.MINUTE_WORDS.isdisjoint(_unit_words(channel))


def is_duty(channel: Channel) -> bool:
    words = set(channel.words) | set(words_in(channel.unit))
    return not words & _VOLTS and (bool(words & _DUTY) or {"applied", "output"} <= words)


def _is_voltage(channel: Channel) -> bool:
    words = set(channel.words)
    is_named_so = bool((words | set(words_in(channel.unit))) & _VOLTS) or is_duty(channel)
    return is_named_so and _is_measured(channel) and not words & (_NOT_A_MOTOR | _CURRENT)


class _Travel(Enum):
    POSITION = auto()
    SPEED = auto()


def _role_of_travel(channel: Channel) -> _Travel | None:
    """In a name such as `AngleMotorVelocity`, a speed's word decides."""
    words = set(channel.words)
    if not _is_measured(channel) or words & (_VOLTS | _DUTY | _CURRENT | {"acceleration", "accel", "temp"}):
        return None
    if words & _SPEED or (unit_of(channel) and "per" in _unit_words(channel)):
        return _Travel.SPEED
    return _Travel.POSITION if words & _POSITION or (unit_of(channel) and not is_duty(channel)) else None


class Pairing(NamedTuple):
    volts: Channel
    position: Channel | None
    speed: Channel | None

    @property
    def kind(self) -> Kind | None:
        """The last part of a name says most: `/Shooter/PivotVolts` is an arm."""
        return kind_named(self.volts.name.rpartition("/")[2]) or kind_named(self.volts.name)

    @property
    def is_minor(self) -> bool:
        """Few people come to fit these."""
        return not _MINOR.isdisjoint(self.volts.words) and self.kind is Kind.ROLLER

    @property
    def travel(self) -> Channel | None:
        """Return the channel to fit. A speed reading lags, so it is used only if the position is missing or slow."""
        if self.position and self.speed:
            position_period, speed_period = (motion.period_of(each.samples()) for each in (self.position, self.speed))
            if position_period > motion.SLOW_PERIOD and speed_period < position_period / 1.5:
                return self.speed
        return self.position or self.speed


def _supply_volts(log: Log, duty: Channel) -> Samples | None:
    """Return the voltage at the motor's own controller or, failing that, at the battery."""
    for channel in log.channels.values():
        words = set(channel.words)
        if words & _VOLTS and words & _SUPPLY and _subject(channel) - _SUPPLY == _subject(duty):
            samples = channel.samples()
            if len(samples.times):
                return samples
    return robot_state.battery_volts(log)


def windows_of(
    log: Log, pairing: Pairing, scale: float = 1, as_duty: bool | None = None, has_hard_stops: bool = False
) -> Windows:
    """`scale` turns the travel's numbers into SI. `as_duty` overrules what the voltage's name says."""
    channel = pairing.travel
    assert channel
    volts, travel = pairing.volts.samples(), channel.samples()
    is_periodic = channel.is_periodic or motion.is_written_at_every_step(volts, travel)
    if as_duty is None:
        as_duty = is_duty(pairing.volts)
    if as_duty:
        battery = _supply_volts(log, pairing.volts)
        volts = Samples(volts.times, volts.values * (battery.held_at(volts.times) if battery else _NOMINAL_VOLTS))
    scaled = Samples(travel.times, travel.values * scale)
    is_speed = channel is pairing.speed
    stopped = robot_state.stopped(log)
    return motion.windows_in(
        motion.Motion(volts, scaled, is_speed, is_periodic, stopped, has_hard_stops and not is_speed)
    )


def _evidence(log: Log, pairing: Pairing) -> float:
    """Return about how many seconds of the log show the travel following the volts."""
    windows = windows_of(log, pairing)
    agreement = abs(motion.agreement(windows))
    return agreement**4 * BLOCK * float(np.sum(windows.is_logged)) if agreement >= _LEAST_AGREEMENT else 0


class Finder:
    def __init__(self, log: Log) -> None:
        self._log = log
        lively = [each for each in log.channels.values() if each.count >= _FEWEST_SAMPLES]
        voltages = [each for each in log.channels.values() if each.count > 1 and _is_voltage(each)]
        in_volts = {_subject(each) for each in voltages if not is_duty(each)}
        self._voltages = [each for each in voltages if not (is_duty(each) and _subject(each) in in_volts)]
        self._positions = [each for each in lively if _role_of_travel(each) is _Travel.POSITION]
        self._speeds = [each for each in lively if _role_of_travel(each) is _Travel.SPEED]

    def _named_like(self, volts: Channel, channels: list[Channel]) -> list[Channel]:
        """With only one voltage in the log, any name may be its mechanism's."""
        least = _LEAST_LIKENESS if len(self._voltages) > 1 else 0
        alike = [each for each in channels if _likeness(volts, each) >= least]
        return sorted(alike, key=lambda each: (-_likeness(volts, each), -each.count))[:_MOST_TRIED]

    def voltages(self) -> list[Channel]:
        """Return the busiest of the channels that are named as a motor's voltage."""
        return sorted(self._voltages, key=lambda each: -each.count)[:_MOST_VOLTAGES]

    def travels_named_like(self, volts: Channel) -> list[Channel]:
        return self._named_like(volts, self._positions) + self._named_like(volts, self._speeds)

    def paired_with(self, volts: Channel) -> Pairing:
        positions, speeds = self._named_like(volts, self._positions), self._named_like(volts, self._speeds)
        position = next((each for each in positions if _evidence(self._log, Pairing(volts, each, None))), None)
        speed = next((each for each in speeds if _evidence(self._log, Pairing(volts, None, each))), None)
        return Pairing(volts, position, speed)

    def mechanisms(self) -> Generator[float, None, list[Pairing]]:
        """Return them with the best tested first. Of those that are about as good, the first by name leads."""
        voltages = self.voltages()
        found = []
        for done, volts in enumerate(voltages):
            yield done / len(voltages)
            pairing = self.paired_with(volts)
            if pairing.travel:
                found.append((_evidence(self._log, pairing), pairing))
        best = max((evidence for evidence, _ in found), default=0)
        found.sort(key=lambda each: (each[1].is_minor, -min(each[0], 0.8 * best), each[1].volts.name))
        return [pairing for _, pairing in found]

    def idle_motors(self, volts: Channel) -> list[Channel]:
        """Return the currents that stay at zero while another motor of the same mechanism draws."""
        drawn = {}
        for channel in self._log.channels.values():
            is_current = _CURRENT & set(channel.words) and _is_measured(channel)
            if is_current and _family(channel) == _family(volts):
                amps = _usual_amps(channel, max([volts, *self._voltages], key=partial(_likeness, channel)))
                if amps is not None:
                    drawn[channel] = amps
        most = max(drawn.values(), default=0)
        return [channel for channel, amps in drawn.items() if most > 1 and amps < min(0.03 * most, 0.5)]


def _usual_amps(current: Channel, volts: Channel) -> float | None:
    """Return what a motor draws while driven, or None if it never is. A dead motor's reading can still spike."""
    least = 0.08 if is_duty(volts) else 1
    amps, drive = current.samples(), volts.samples()
    driven_times = drive.times[np.abs(drive.values) > least]
    if not (len(amps.times) and len(driven_times)):
        return None
    # Volts that are written only when they change have few samples, so the current's own times count too.
    times = np.union1d(driven_times, amps.times[np.abs(drive.held_at(amps.times)) > least])
    return float(np.median(np.abs(amps.held_at(times))))
