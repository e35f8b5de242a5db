"""Fits a log, and says how far the result can be trusted."""

import math
from functools import partial

import numpy as np

from pycore._declare import Steps
from pycore._figures.plot import Axis, Line, Panel, Plot
from pycore._kinds import Kind
from pycore._logs import motion, pairing
from pycore._logs.log_file import LogFile
from pycore._logs.pairing import Finder, Pairing
from pycore._logs.travel_units import TICKS
from pycore._progress import scaled
from pycore._units.quantities import ANGLE, NUMBER, PERCENT, ROTATION, SPEED, TIME, VOLTAGE
from pycore.calculators.logs import _log_field
from pycore.calculators.logs.log_fit import choices, doubts, fitted
from pycore.calculators.logs.log_fit.choices import Scale
from pycore.calculators.logs.log_fit.fields import AUTO, Design, Gains, Range, Results, Sensor, Verdict
from pycore.physics.fitting.identification import Fit, Gravity, identify, moving_time
from pycore.physics.fitting.replay import BLOCK

_GRAVITY = {Kind.ELEVATOR: Gravity.CONSTANT, Kind.ARM: Gravity.ARM}
_SHORTEST_MOTION = 3  # Seconds.
_LEAST_TO_FIT = 0.5  # Seconds.
_WIDEST_KV = 1.6  # Its high end over its low one.
_GOOD_ERROR = 0.1
_MOTOR_KV = (0.005, 0.03)  # Volts for each rad/s of an FRC or FTC motor's own shaft.
_WIDEST_SWING = 1.3 * math.tau
_OFF_LEVEL = math.radians(15)
_MOST_BLOCKS_DRAWN = 300
_HOW_TO_RECORD = "Record a slow ramp and a step of 4 to 7 V, each way, as SysId's four tests do."


def _plot(v: Design, fit: Fit, scale: Scale, kind: Kind) -> Plot:
    """A long log is shown where its speed varies most."""
    windows = fit.windows
    volts = windows.block_means(windows.delayed_volts(0))[windows.is_logged]
    logged, replayed = windows.speeds[windows.is_logged], fit.model_speeds[windows.is_logged]
    starts = range(0, max(len(logged) - _MOST_BLOCKS_DRAWN, 0) + 1, 20)
    start = max(starts, key=lambda each: float(logged[each : each + _MOST_BLOCKS_DRAWN].std()))

    def points(values: np.ndarray) -> list[tuple[float, float]]:
        return [(BLOCK * n, float(each)) for n, each in enumerate(values[start : start + _MOST_BLOCKS_DRAWN])]

    quantity = NUMBER
    if scale.unit:
        turning = ROTATION.shown_in("deg/s", "deg/s") if kind is Kind.ARM else ROTATION
        quantity = SPEED if scale.unit.is_length else turning
    speeds = Panel(Axis("Speed", quantity), [Line(points(logged), "Logged"), Line(points(replayed), "Model", "second")])
    return Plot(
        "replay",
        "The model compared with the log",
        "The logged speed, and the speed that the fitted gains give for the logged volts.",
        v.system,
        Axis("Time, without its pauses", TIME),
        [speeds, Panel(Axis("Volts", VOLTAGE), [Line(points(volts))])],
    )


def _ranges(v: Design, out: Results, fit: Fit, kind: Kind) -> dict[str, Range]:
    ranges = {"ks": Range(*fit.ks), "kv": Range(*fit.kv), "ka": Range(*fit.ka)}
    if kind in _GRAVITY:
        ranges["kg"] = Range(*fit.kg)
    if kind is Kind.ARM and fit.kg.low > 0:
        out.level_angle = fit.level_at
        if abs(fit.level_at) > _OFF_LEVEL:
            out.note(
                f"The arm seems to be level where the log reads {v.show(ANGLE, fit.level_at)}. "
                "Robot code needs an angle of 0 there, or its kG will be wrong."
            )
    return ranges


def _judge(v: Design, out: Results, gains: Gains, chosen: Pairing) -> None:
    error = v.show(PERCENT, gains.replay_error)
    if gains.replay_error > fitted.ROUGH_ERROR:
        measured = " and ".join(fitted.labels_of(gains, Verdict.MEASURED))
        advice = f"use only {measured}" if measured else "do not use these gains"
        out.warn(
            f"The model misses the log by {error}, so {advice}. Check the kind of mechanism and the "
            "channels. Hard stops, collisions and a slipping belt also spoil a fit.",
            marks=Results.replay_error,
        )
        return
    if fitted.is_unloaded(gains):
        text = "kA is far too small for a whole robot, so its wheels were probably off the floor."
        out.warn(f"{text} kV is still right. For kS and kA, test the robot on carpet.", marks=Results.ka)
    if not out.warnings:
        out.note("This is a good fit." if gains.replay_error <= _GOOD_ERROR else "This is a rough fit.")
    if fitted.rests_on_its_bound("ks", gains.ranges["ks"]):
        out.note(
            "This log does not show kS: the fit pushed it down to zero, and every mechanism has some friction. "
            "Record a slow ramp from 0 V, each way."
        )
    unsure = fitted.labels_of(gains, Verdict.ROUGH)
    if unsure:
        named = " and ".join(unsure)
        is_usual = unsure == ["kA"] and gains.kind is not Kind.DRIVETRAIN
        advice = "That is usual for a geared mechanism." if is_usual else _HOW_TO_RECORD
        out.note(f"This log shows {named} too roughly to pass on to a design. {advice}")
    if chosen.travel is chosen.speed:
        out.note("This fit uses the speed. A speed that lags makes kA too large, so log the position if you can.")


def _sensor(v: Design, fit: Fit, kind: Kind, scale: Scale) -> Sensor:
    if v.ratio != 1 or kind is Kind.ARM or not scale.unit or scale.unit.is_length:
        return Sensor.OUTPUT
    if scale.unit is TICKS:
        return Sensor.TICKS
    has_a_motors_kv = _MOTOR_KV[0] < fit.kv.value < _MOTOR_KV[1]
    return Sensor.MOTOR if has_a_motors_kv and kind is not Kind.ROLLER else Sensor.OUTPUT


def _report_fit(v: Design, out: Results, fit: Fit, chosen: Pairing, kind: Kind, scale: Scale) -> None:
    travel_unit = ""
    if scale.unit:
        travel_unit = "m" if scale.unit.is_length else "rad"
    is_a_spin = doubts.question_a_spin(out, chosen, kind)
    is_vague = fit.kv.high > _WIDEST_KV * fit.kv.low
    if (
        fit.replay_error is None
        or out.moving_time < _SHORTEST_MOTION
        or (is_vague and fit.replay_error <= fitted.ROUGH_ERROR)
    ):
        cause = "the speed varies too little" if out.moving_time >= 2 * _SHORTEST_MOTION else "that is too short"
        moved = f"the mechanism is driven for {v.show(TIME, out.moving_time)}, and {cause}"
        doubts.lack_all(
            out, f"There is too little data: {moved}. Any kV from it is only a rough guess. {_HOW_TO_RECORD}"
        )
        out.kv = fit.kv.value
        fitted.show_units(out, travel_unit)
        return
    gains = Gains(kind, travel_unit, _ranges(v, out, fit, kind), fit.replay_error, _sensor(v, fit, kind, scale))
    out.delay = round(fit.delay, 3)
    logged_unit = scale.unit.id if scale.unit else "unit"
    is_in_doubt = (
        is_a_spin
        or doubts.question_the_volts(v, out, chosen.volts)
        or doubts.question_the_speed(v, out, kind, scale.unit, fit.kv.value)
    )
    fitted.report(out, gains, logged_unit, (scale.unit.size if scale.unit else 1) / v.ratio, is_in_doubt)
    _judge(v, out, gains, chosen)
    if not is_in_doubt and fitted.verdict_on(gains, "kv") is Verdict.MEASURED:
        out.gains = gains
        fitted.keep(v, out, gains)


def report(v: Design, out: Results, file: LogFile) -> Steps:
    _log_field.keep(v, out, {})
    log = yield from scaled(_log_field.opened(v, out, file), 0, 0.6)
    finder = Finder(log)
    chosen = yield from scaled(choices.pairing_of(v, out, log, finder), 0.6, 0.7)
    if chosen is None or chosen.travel is None:
        doubts.say_why_nothing_fits(out, log, finder, chosen.volts if chosen else None)
        return
    if doubts.refuse_sparse_samples(out, log, chosen.travel):
        return
    for channel in finder.idle_motors(chosen.volts):
        out.warn(
            f"“{channel.name}” shows no current while another motor of this mechanism works. That motor may be dead "
            "or unplugged. If so, fix the motor and record again, because kG and kA come out too high without it."
        )
    if rate := motion.slow_rate(chosen.volts.samples()):
        doubts.lack_all(
            out,
            f"The volts are logged only {rate:.0f} times a second, which is not often enough for a fit. Have the "
            "motor controller send them 50 times a second, and record again. In Phoenix, use setUpdateFrequency.",
        )
        return
    kind = choices.kind_of(v, out, chosen, file.path.name)
    scale = choices.scale_of(v, out, chosen, kind)
    as_duty = None if v.voltage_unit == AUTO else v.voltage_unit == "duty"
    windows = pairing.windows_of(log, chosen, scale.to_si, as_duty, kind in _GRAVITY)
    is_flipped = motion.agreement(windows) < 0
    if is_flipped:
        out.note("The sensor counts down when the volts are positive, so its sign was flipped.")
        windows = pairing.windows_of(log, chosen, -scale.to_si, as_duty, kind in _GRAVITY)
    out.moving_time = moving_time(windows)
    if out.moving_time < _LEAST_TO_FIT:
        doubts.lack_all(
            out, f"There is too little data: the mechanism hardly moves while it is driven. {_HOW_TO_RECORD}"
        )
        return
    if kind is Kind.ARM and np.ptp(windows.positions) > _WIDEST_SWING:
        text = "No arm turns this far. Check the unit. If the sensor is on the motor, give the sensor's ratio."
        out.warn(text, Design.ratio)
        out.ks = out.kv = out.ka = out.kg = out.replay_error = None
        return
    fit = yield from scaled(identify(windows, _GRAVITY.get(kind, Gravity.NONE)), 0.7, 1)
    if is_flipped:  # The user needs the angle that the log itself shows.
        fit = fit._replace(level_at=-fit.level_at)
    scale = choices.believed(v, out, scale, kind, fit.kv.value)
    out.figures.append(partial(_plot, v, fit, scale, kind))
    if kind in _GRAVITY:
        doubts.question_gravity(out, choices.kind_in_names(chosen, file.path.name), fit.kg)
    _report_fit(v, out, fit, chosen, kind, scale)
