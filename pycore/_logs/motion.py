"""Turns a mechanism's channels, as they were logged, into even stretches in which it was driven."""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from pycore._logs.channels import Floats, Samples
from pycore.physics.fitting.replay import BLOCK, IDLE_VOLTS, Stretch, Windows, margin_steps, windows_of

SLOW_PERIOD = 0.11  # Seconds. A position that comes more slowly than this hides how the mechanism speeds up.
_FEWEST_SAMPLES = 5
_GAP_PERIODS = 4
_SHORTEST_GAP = 0.15  # Seconds.
_RESET = 5  # Times the usual top speed. No mechanism moves so fast, so its encoder was reset or has wrapped.
_AT_A_STOP = 0.02  # Of the whole travel.
_MOST_STEPS = 400_000


class Motion(NamedTuple):
    volts: Samples
    travel: Samples  # Its position, or its speed.
    is_speed: bool
    is_periodic: bool  # Its channels are written at every step, so a gap is a time with no data. If not, values hold.
    stopped: Samples | None = None  # It is 1 while the robot is disabled or browned out.
    has_hard_stops: bool = False


def changes(samples: Samples) -> Samples:
    """Leave out repeats. A sensor that is slower than the robot's loop is logged several times for each reading."""
    is_new = np.diff(samples.values, prepend=np.nan) != 0
    return Samples(samples.times[is_new], samples.values[is_new])


def period_of(samples: Samples) -> float:
    """Return the usual time from one new value to the next."""
    times = changes(samples).times
    return float(np.median(np.diff(times))) if len(times) >= _FEWEST_SAMPLES else np.inf


def slow_rate(volts: Samples) -> float | None:
    """Return how many times a second the volts are sent, if that is steady and too seldom to follow them."""
    spans = np.diff(changes(volts).times)
    if len(spans) < 4 * _FEWEST_SAMPLES:
        return None
    usual = float(np.median(spans))
    is_steady = np.mean(np.abs(spans - usual) < 0.2 * usual) > 0.5
    return 1 / usual if is_steady and 0.09 < usual < 0.45 else None


def is_written_at_every_step(volts: Samples, travel: Samples) -> bool:
    has_repeats = len(changes(volts).times) < 0.95 * len(volts.times)
    return has_repeats or np.array_equal(volts.times, travel.times)


def _without_resets(position: Samples) -> Samples:
    """Put the speed of its neighbors in place of each jump. An arm's angle then stays true as well."""
    spans = np.diff(position.times)
    speeds = np.diff(position.values) / spans
    nearby = np.median(sliding_window_view(np.pad(speeds, 2, "reflect"), 5), axis=1)
    usual_top = np.percentile(np.abs(speeds), 95)
    is_jump = np.abs(speeds) * spans > _RESET * usual_top * np.median(spans)
    is_jump &= np.abs(speeds) > _RESET * np.abs(nearby)
    moves = np.where(is_jump, nearby, speeds) * spans
    return Samples(position.times, position.values[0] + np.concatenate([[0], np.cumsum(moves)]))


def _with_rests(fresh: Samples, period: float, is_speed: bool) -> Samples:
    """A value that is not written for a while has held, unless it then leaps: the robot's loop had stalled."""
    moves = np.abs(np.diff(fresh.values))
    following = np.append(moves[1:], moves[-1])
    has_held = np.diff(fresh.times) > _GAP_PERIODS * period
    if not is_speed:
        has_held &= moves <= 3 * following
    places = np.flatnonzero(has_held) + 1
    times = np.insert(fresh.times, places, fresh.times[places] - period)
    return Samples(times, np.insert(fresh.values, places, fresh.values[places - 1]))


def _position(motion: Motion, period: float) -> Samples:
    fresh = changes(motion.travel)
    if not motion.is_speed:
        fresh = _without_resets(fresh)
    fresh = _with_rests(fresh, period, motion.is_speed)
    end = max(motion.travel.times[-1], fresh.times[-1] if motion.is_periodic else motion.volts.times[-1])
    times, values = np.append(fresh.times, end), np.append(fresh.values, fresh.values[-1])
    if motion.is_speed:
        values = np.concatenate([[0], np.cumsum(np.diff(times) * (values[1:] + values[:-1]) / 2)])
    return Samples(times, values)


def _logged_spans(motion: Motion, position: Samples) -> list[tuple[float, float]]:
    start = max(motion.volts.times[0], position.times[0])
    if not motion.is_periodic:
        return [(start, position.times[-1])]
    times = motion.travel.times
    spans = np.diff(times)
    gaps = np.flatnonzero(spans > max(_SHORTEST_GAP, _GAP_PERIODS * float(np.median(spans))))
    return list(zip([start, *np.maximum(times[gaps + 1], start)], [*times[gaps], times[-1]], strict=True))


def _active_spans(spans: list[tuple[float, float]], position: Samples) -> list[tuple[float, float]]:
    """Leave out long rests, so that a log of hours, or one with a damaged time, is not laid out step by step."""
    long_rests = np.flatnonzero(np.diff(position.times) > 10)
    active = []
    for start, end in spans:
        for rest in long_rests[(position.times[long_rests] < end) & (position.times[long_rests + 1] > start)]:
            # A rest may run on past the span, where nothing was logged.
            active.append((start, min(position.times[rest] + 1, end)))
            start = max(position.times[rest + 1] - 1, start)
        active.append((start, end))
    return [(start, end) for start, end in active if end - start > BLOCK]


def _mean_volts(volts: Samples, edges: Floats, start: float) -> Floats:
    """Return the mean of the held volts between each pair of edges. Before `start` nothing drove it."""
    first, end = np.searchsorted(volts.times, [edges[0], edges[-1]])
    times = np.concatenate([edges[:1], volts.times[first:end], edges[-1:]])
    held = np.where(times[:-1] < start, 0, volts.held_at(times[:-1]))
    integral = np.concatenate([[0], np.cumsum(held * np.diff(times))])
    means: Floats = np.diff(np.interp(edges, times, integral)) / np.diff(edges)
    return means


def _is_against_a_stop(positions: Floats, whole_travel: Samples, step: float, resting_speed: float) -> Floats:
    """Return 1 where it rests at either end of its travel, and just before that, when it hits the stop."""
    low, high = whole_travel.values.min(), whole_travel.values.max()
    is_at_an_end = np.minimum(positions - low, high - positions) < _AT_A_STOP * (high - low)
    block = round(BLOCK / step)
    is_resting = np.abs(np.roll(positions, -block) - positions) <= resting_speed * BLOCK
    is_against = is_at_an_end & is_resting
    is_leaving = is_at_an_end & np.roll(is_against, block) & ~is_resting
    is_still = np.abs(np.roll(positions, -1) - positions) <= resting_speed * step
    return np.array(is_against | np.roll(is_against, -block) | (is_leaving & is_still), np.float64)


def _driven_pieces(whole: Stretch, is_stopped: Floats, step: float, resting_speed: float) -> list[Stretch]:
    """Cut out the times with no volts. The moment before a start from rest is kept, since it shows kA."""
    margin, block = margin_steps(step), round(BLOCK / step)
    is_driven = (np.abs(whole.volts) > IDLE_VOLTS) & (is_stopped == 0)
    is_driven[1:-1] |= is_driven[:-2] & is_driven[2:]  # The volts may pass through zero.
    is_driven[:margin] = is_driven[-margin:] = False
    turns = np.flatnonzero(np.diff(is_driven)) + 1
    pieces = []
    for start, end in zip(turns[::2], turns[1::2], strict=True):
        earlier = max(start - block, margin)
        was_idle = abs(whole.volts[earlier]) <= IDLE_VOLTS
        if was_idle and abs(whole.positions[start] - whole.positions[earlier]) <= resting_speed * BLOCK:
            start = earlier
        if end - start >= 2 * block:
            pieces.append(Stretch(*(each[start - margin : end + margin] for each in whole)))
    return pieces


def _within(position: Samples, start: float, end: float, edges: Floats) -> Floats:
    """Beyond the ends of a span the position runs straight on, so that a speed can be taken there."""
    inside = np.interp(np.clip(edges, start, end), *position)
    reach = min(BLOCK / 5, end - start)
    first, second, last_but_one, last = np.interp([start, start + reach, end - reach, end], *position)
    before = np.minimum(edges - start, 0) * (second - first) / reach
    return np.array(inside + before + np.maximum(edges - end, 0) * (last - last_but_one) / reach)


def windows_in(motion: Motion) -> Windows:
    period = period_of(motion.travel)
    step = 0.01 if period < 0.015 else 0.02
    if not (np.isfinite(period) and len(motion.volts.times)):
        return windows_of([], step)
    position = _position(motion, period)
    spans = np.maximum(np.diff(position.times), period)
    resting_speed = 0.05 * float(np.percentile(np.abs(np.diff(position.values)) / spans, 95))
    margin = margin_steps(step)
    stretches: list[Stretch] = []
    steps_left = _MOST_STEPS
    for start, end in _active_spans(_logged_spans(motion, position), position):
        steps = min(int((end - start) / step), steps_left)
        steps_left -= steps + 2 * margin
        edges = start + step * np.arange(-margin, steps + margin + 1)
        if steps <= 0 or edges[1] == edges[0]:
            continue
        volts = _mean_volts(motion.volts, edges, start if motion.is_periodic else -np.inf)
        whole = Stretch(_within(position, start, end, edges[:-1]), volts)
        is_stopped = motion.stopped.held_at(edges[:-1]) if motion.stopped else np.zeros(len(volts))
        if motion.has_hard_stops:
            is_stopped += _is_against_a_stop(whole.positions, position, step, resting_speed)
        stretches += _driven_pieces(whole, is_stopped, step, resting_speed)
    return windows_of(stretches, step)


def agreement(windows: Windows) -> float:
    """Return how well the speed follows the volts: 1 at best, and below 0 if the encoder counts the other way."""
    volts = windows.block_means(windows.delayed_volts(0))[windows.is_logged]
    speeds = windows.speeds[windows.is_logged]
    size = float(np.linalg.norm(volts) * np.linalg.norm(speeds))
    return float(volts @ speeds) / size if size else 0


def travel_for_each_speed(position: Samples, speed: Samples) -> float | None:
    """Return how far the position moves in a second for each unit of the logged speed, if the two agree in shape."""
    if not (period_of(position) < 1 and period_of(speed) < 1):
        return None
    position = _without_resets(changes(position))
    apart = max(round(0.3 / period_of(position)), 1)
    times, values = position.times[::apart], position.values[::apart]
    moved = np.diff(values) / np.diff(times)
    samples = [speed.held_at(times[:-1] + share * np.diff(times)) for share in (0.1, 0.3, 0.5, 0.7, 0.9)]
    logged = np.mean(samples, axis=0)
    is_fast = (np.abs(logged) > 0.5 * np.percentile(np.abs(logged), 90)) & (np.diff(times) < 1) if len(moved) else []
    if np.sum(is_fast) < _FEWEST_SAMPLES:
        return None
    return float(np.median(moved[is_fast] / logged[is_fast]))
