"""Reads a match's log into its results."""

from functools import partial

import numpy as np

from pycore._declare import Steps
from pycore._figures.plot import Axis, Line, Mark, Panel, Plot
from pycore._logs import robot_state
from pycore._logs.channels import Floats, Log
from pycore._logs.log_file import LogFile
from pycore._logs.match import STEP, Match, match_in
from pycore._units.quantities import CURRENT, RESISTANCE, TIME, VOLTAGE
from pycore.calculators.logs import _log_field
from pycore.calculators.logs._log_field import Logged
from pycore.calculators.logs.match_log.results import WHERE_LOGS_ARE, ChannelRow, DipRow, Results
from pycore.physics.fitting.battery_fit import fit_battery

_MOST_DIPS = 5
_MOST_CHANNELS = 8
_NAMED_AT_A_DIP = 4
_NOTABLE_AMPS = 5
_AROUND_A_DIP = (2, 9)  # Steps before it and after it. The panel's currents come up to 0.15 s late.
_LEAST_SPREAD = 12  # Amps: the standard deviation of the current that a fit of the battery needs.
_SOUND_RESISTANCE = (0.005, 0.2)  # Ohms. Outside this, the currents are not the whole robot's.
_HIGH_RESISTANCE = 0.03  # Ohms. Sound robots have 18 to 23 milliohms.
_MOST_POINTS = 250
_MOST_MARKS = 20


def _extremes(times: Floats, values: Floats) -> list[tuple[float, float | None]]:
    """Return a few hundred points that keep every peak and dip, with a gap wherever the robot was disabled."""
    points: list[tuple[float, float | None]] = []
    per_piece = len(times) // _MOST_POINTS + 1
    for run in np.split(np.arange(len(times)), np.flatnonzero(np.diff(times) > 2 * STEP) + 1)[:_MOST_POINTS]:
        for start in range(0, len(run), per_piece):
            piece = run[start : start + per_piece]
            for step in sorted({piece[values[piece].argmin()], piece[values[piece].argmax()]}):
                points.append((float(times[step]), float(values[step])))
        points.append((points[-1][0], None))
    return points[:-1]


def _brownout_marks(match: Match) -> list[Mark]:
    if match.brownouts is None:
        return []
    stride = len(match.brownouts) // _MOST_MARKS + 1
    marks = []
    for time in match.brownouts[::stride]:
        if 0 <= time <= match.times[-1]:
            volts = np.interp(time, match.times, match.volts)
            marks.append(Mark(float(time), float(volts), "Brownout", "limit"))
    return marks


def _plot(v: Logged, match: Match) -> Plot:
    marks = _brownout_marks(match)
    panels = [Panel(Axis("Voltage", VOLTAGE, from_zero=False), [Line(_extremes(match.times, match.volts))], marks)]
    if match.amps is not None:
        panels.append(Panel(Axis("Current", CURRENT), [Line(_extremes(match.times, match.amps))]))
    description = f"The voltage falls as low as {v.show(VOLTAGE, match.lowest_volts)}."
    return Plot("match", "Through the match", description, v.system, Axis("Time since enabled", TIME), panels)


def _dip(v: Logged, match: Match, step: int) -> DipRow:
    row = DipRow(time=float(match.times[step]), voltage=float(match.volts[step]), current=None, channels="")
    if match.amps is not None:
        first = max(step - _AROUND_A_DIP[0], 0)
        peak = first + int(match.amps[first : step + _AROUND_A_DIP[1]].argmax())
        row.current = float(match.amps[peak])
        drawn = sorted(((float(amps[peak]), number) for number, amps in match.channel_amps.items()), reverse=True)
        named = [f"{number}: {amps:.0f} A" for amps, number in drawn[:_NAMED_AT_A_DIP] if amps >= _NOTABLE_AMPS]
        row.channels = f"Channel {', channel '.join(named)}" if named else ""
    return row


def _report_battery(v: Logged, out: Results, match: Match, amps: Floats) -> None:
    fit = fit_battery(amps, match.volts, STEP)
    if fit is None or fit.means[0].std() < _LEAST_SPREAD:
        reason = (
            "There is too little load to measure the battery's resistance. Use a log in which the robot drives hard."
        )
        out.lacks(reason, Results.resistance, Results.voltage)
        return
    if not _SOUND_RESISTANCE[0] < fit.resistance < _SOUND_RESISTANCE[1] or fit.error > fit.means[1].std():
        reason = "The logged currents do not explain the voltage, so the battery's resistance cannot be measured."
        out.lacks(reason, Results.resistance, Results.voltage)
        return
    out.resistance = fit.resistance
    out.voltage = fit.voltage
    out.voltage_error = fit.error
    if fit.resistance > _HIGH_RESISTANCE:
        out.warn(
            f"A resistance of {v.show(RESISTANCE, fit.resistance)} is high. Healthy FRC robots have about 20 mΩ. "
            "Tighten the bolts on the battery, the main breaker and the power panel, and test the battery.",
            marks=Results.resistance,
        )


def _report_currents(v: Logged, out: Results, match: Match, amps: Floats) -> None:
    out.peak_total_current = float(amps.max())
    out.mean_current = float(amps.mean())
    out.charge_used = float(amps.sum()) * STEP
    rows = [
        ChannelRow(
            channel=number,
            charge=float(each.sum()) * STEP,
            peak_current=float(each.max()),
            mean_current=float(each.mean()),
        )
        for number, each in match.channel_amps.items()
        if each.max() >= _NOTABLE_AMPS and each.sum() > 0
    ]
    out.channels = sorted(rows, key=lambda row: -row.charge)[:_MOST_CHANNELS]
    if match.idle_amps:
        idle = v.show(CURRENT, match.idle_amps)
        out.note(
            f"The power panel reads {idle} while the robot is disabled, which is usual for a PDP. That amount was "
            "subtracted from the currents."
        )
    _report_battery(v, out, match, amps)


def _report_brownouts(out: Results, match: Match) -> None:
    if match.brownouts is None:
        reason = "This log does not say when the robot browned out, and the logged voltage can miss a short dip."
        out.lacks(reason, Results.brownouts)
        return
    count = out.brownouts = len(match.brownouts)
    if count:
        times = "once" if count == 1 else f"{count} times"
        out.warn(
            f"The robot browned out {times}. Check the battery and its wiring, and limit the current of the motors "
            "that draw most. A brownout can be too short to show in the logged voltage.",
            marks=Results.brownouts,
        )


def _why_no_currents(log: Log) -> str:
    if robot_state.is_from_driver_station(log):
        return (
            "The 2027 Driver Station's log has no currents. For those, use the robot's own .wpilog. AdvantageKit logs "
            "the power panel there. With DataLogManager, your code must log the panel's voltage and currents."
        )
    return "This log has no usable currents. Check that the power panel is on the CAN bus, and is logged."


def report(v: Logged, out: Results, file: LogFile) -> Steps:
    log = yield from _log_field.opened(v, out, file)
    match = match_in(log)
    if match is None:
        advice = f"Use the Driver Station's log of the same match. {WHERE_LOGS_ARE}"
        if robot_state.is_from_driver_station(log):
            advice = "The Driver Station may not have been connected to the robot. Choose the log of another session."
        raise v.refusal(Logged.log, f"This log has no power data: it lacks the battery's voltage. {advice}")
    out.enabled_time = len(match.times) * STEP
    out.min_voltage = match.lowest_volts
    _report_brownouts(out, match)
    if match.amps is None:
        missing = (Results.peak_total_current, Results.mean_current, Results.charge_used)
        out.lacks(_why_no_currents(log), *missing, Results.resistance, Results.voltage)
    else:
        _report_currents(v, out, match, match.amps)
    if not match.knows_enabled:
        out.note("The log does not show the robot being enabled, so the whole log is counted.")
    if match.is_shortened:
        out.warn("Only the first 30 minutes of driving are counted.")
    out.dips = [_dip(v, match, step) for step in match.dips(_MOST_DIPS)]
    out.figures.append(partial(_plot, v, match))
