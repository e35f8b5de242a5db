"""What every simulator shares: battery and limit fields, electrical results, the time plot and the ratio sweep."""

import math
from collections.abc import Callable
from dataclasses import replace
from itertools import groupby, pairwise

from pycore._catalog.records import BATTERIES, League, MotorEntry
from pycore._declare import Action, Answer, Fold, Number, Output, Remark, Row, Table, column
from pycore._figures.plot import Axis, Line, Panel, Plot, level
from pycore._units.quantities import CURRENT, ENERGY, INERTIA, RAMP, RATIO, TIME, VOLTAGE, figures
from pycore.calculators._shared import handoffs, heat, motor_defaults, motor_warnings, motors
from pycore.calculators._shared.batteries import Powered
from pycore.physics import ratio_sweep
from pycore.physics.allowance import Allowance
from pycore.physics.drive import Drive, Supply
from pycore.physics.simulation import LONGEST_TIME, Run, Sample
from pycore.physics.traces import thinned

_TIRED = 0.16  # Of the voltage: 12.5 V falls to 10.5 V.
_FUSE_SECONDS = 0.75  # The soonest that a blade fuse opens at 135 % of its rating, by Littelfuse's sheet.

_PLOT_POINTS = 240
_EVALUATIONS = 200_000  # For each part of an answer: about half a second on a desktop. A real design takes a tenth.


def _friction_volts(entry: MotorEntry, own: str) -> str:
    return own if entry.hardware.league is League.FRC else "0 V"


def _rotor(entry: MotorEntry, _: str) -> str:
    return f"{entry.hardware.rotor_kgm2 * entry.gearing**2:.3g} kg*m^2"


class Simulated(motors.Geared, motors.Supplied, stator_limit="80 A"):
    _losses = Fold("Current limits and losses")
    stator_limit = motors.Motors.stator_limit
    supply_limit = Number(
        "Supply limit",
        "40 A",
        "Per motor. It caps battery draw.",
        CURRENT,
        "5 to 120 A",
        follows=motor_defaults.CURRENT_LIMIT,
    ).or_none()
    ramp = Number("Voltage ramp", "none", "How fast the controller may turn on.", RAMP, "5 to 1200 V/s").or_none()
    efficiency = motors.Geared.efficiency
    ks = Number(
        "Friction, kS",
        "0.15 V",
        "The voltage that just moves it, unloaded.",
        VOLTAGE,
        "0 to 1 V",
        least=0,
        follows=motor_defaults.by_motor(_friction_volts, custom="0 V"),
    )
    rotor_inertia = Number(
        "Rotor inertia",
        "5.8e-05 kg*m^2",
        "Per motor, at its shaft. The catalog's is an estimate.",
        INERTIA.shown_in("kg*m^2", "kg*m^2"),
        "1e-6 to 0.15 kg*m^2",
        least=0,
        follows=motor_defaults.by_motor(_rotor, "0 kg*m^2"),
    )

    _battery = Fold("Battery")
    battery = Powered.battery.but(follows=motor_defaults.in_ftc("ftc", "servo"))
    voltage, resistance, brownout = Powered.voltage, Powered.resistance, Powered.brownout
    other_load = Number(
        "Other load", "0 A", "What the rest of the robot draws meanwhile.", CURRENT, "0 to 200 A", least=0
    )

    def timed(self, drive: Drive) -> Run:
        """Return the run whose time is the design's."""
        raise NotImplementedError

    def held_torque(self) -> float:
        """Return the most torque that the output has to hold at rest."""
        return 0.0

    def aims_for_speed(self) -> bool:
        return False


class RatioChoice(Row):
    choice: str = column("Choice")
    ratio: float = column("Ratio", RATIO)
    time: float | None = column("Time", TIME)
    tired_time: float | None = column("Tired battery", TIME, "With 2 V less, for a 12.5 V battery.")
    hold_current: float = column("Holding", CURRENT, "Stator current per motor.")
    mean_current: float | None = column("Mean draw", CURRENT, "From the battery, for these motors.")


class LimitChoice(Row):
    limits: str = column("Stator / supply")
    time: float | None = column("Best time", TIME)
    ratio: float | None = column("At ratio", RATIO)
    peak_total_current: float | None = column("Peak total", CURRENT)
    energy: float | None = column("Energy", ENERGY)
    stator_limit: float = column("Stator limit", CURRENT)
    supply_limit: float = column("Supply limit", CURRENT)


def _adopt_ratio(row: RatioChoice) -> Action:
    return Action(f"Use {figures(row.ratio)}:1", {Simulated.ratio: f"{row.ratio:.10g}"})


def _adopt_limits(row: LimitChoice) -> Action | None:
    limits = {Simulated.stator_limit: f"{row.stator_limit:g}", Simulated.supply_limit: f"{row.supply_limit:g}"}
    return Action(f"Use {row.limits}", {**limits, Simulated.ratio: f"{row.ratio:g}"}) if row.ratio else None


class Timed(Answer):
    recommended_ratio = Output("Recommended ratio", RATIO, "It keeps a reserve on a tired battery, and holds cool.")
    recommended_time = Output("Time at that ratio", TIME)
    fastest_ratio = Output("Fastest ratio", RATIO, "With everything else as it is, and nothing in reserve.")
    fastest_time = Output("Time at the fastest", TIME)
    ratios = Table("What each costs", RatioChoice, _adopt_ratio)
    limits = Table("Each at its fastest ratio", LimitChoice, _adopt_limits)

    electrical = Fold("Current and voltage")
    peak_total_current = Output("Peak total current", CURRENT, "From the battery, with the other load.")
    peak_stator_current = Output("Peak stator current", CURRENT, "Per motor.")
    peak_supply_current = Output("Peak supply current", CURRENT, "Per motor.")
    min_voltage = Output("Lowest voltage", VOLTAGE, "At the motor controllers.")


EQUATIONS = (
    *motors.MOTOR_EQUATIONS,
    (
        "At duty d, the n motors and the battery are solved together. "
        "The controller takes the smallest duty at which a limit binds.",
        r"V=dV_\text{bus}\qquad I_\text{supply}=dI\qquad V_\text{bus}=V_0-R_b(ndI+I_\text{other})",
    ),
    (
        "Each motor loses torque to its own rotor, and to constant friction.",
        r"T=k_tI-b\omega-\frac{k_tk_S}{R}-J_r\dot\omega",
    ),
    (
        "Through a ratio G, efficiency costs torque whichever side drives.",
        r"T_\text{driving}=\eta GnT\qquad T_\text{driven}=\frac{GnT}{\eta}",
    ),
)
ASSUMPTIONS = (
    "Full effort from rest. A tuned motion profile is slower.",
    "Rotor inertia is an estimate, and that of gears is left out. A custom motor has no rotor or kS unless given.",
    "The other load is steady, and braking does not charge the battery.",
    heat.ASSUMPTION,
    motors.COLD_MOTOR,
)


def drive_of(v: Simulated) -> Drive:
    motor = motors.motor_of(v)
    for limit in (Simulated.stator_limit, Simulated.supply_limit):
        motor_warnings.check_limit(v, motor, limit)
    stator, supplied, ramp = (setting or math.inf for setting in (v.stator_limit, v.supply_limit, v.ramp))
    supply = Supply(v.voltage, v.resistance, stator, supplied, ramp, v.other_load)
    if supply.idle_voltage < 0.1 * v.voltage:
        most = v.at_most(CURRENT, 0.9 * v.voltage / v.resistance)
        raise v.refusal(Simulated.other_load, f"This alone flattens the battery. Use {most} or less.")
    return Drive(motor, v.motors, v.ratio, v.efficiency, supply, Allowance(_EVALUATIONS), v.rotor_inertia, v.ks)


def tired(drive: Drive) -> Drive:
    return replace(
        drive, supply=replace(drive.supply, voltage=drive.supply.voltage - _TIRED * drive.supply.idle_voltage)
    )


def is_over_fuse(v: Simulated, out: Timed) -> bool:
    fuse = BATTERIES[v.battery].fuse_amps
    return fuse is not None and out.peak_total_current > fuse


def _check_fuse(v: Simulated, out: Timed, drive: Drive, samples: list[Sample]) -> None:
    if (fuse := BATTERIES[v.battery].fuse_amps) and out.peak_total_current > fuse:
        over = sum(b.time - a.time for a, b in pairwise(samples) if drive.total_current(a.supply_current) > fuse)
        verdict = "That may blow it." if over > _FUSE_SECONDS else "It stands a short burst, but not a long push."
        out.warn(
            f"The battery gives up to {v.show(CURRENT, out.peak_total_current)}, which is over its {fuse:g} A fuse "
            f"for {v.show(TIME, float(f'{over:.2g}'))}. {verdict}",
            marks=Timed.peak_total_current,
        )


def report_peaks(v: Simulated, out: Timed, *runs: Run) -> list[Sample]:
    """Record the first run's electrical peaks and any run's brownout. Return the first one's samples."""
    drive, samples = runs[0].drive, runs[0].samples(24)
    out.peak_stator_current = max(abs(sample.stator_current) for sample in samples)
    out.peak_supply_current = max(sample.supply_current for sample in samples)
    out.min_voltage = min(sample.bus_voltage for sample in samples)
    out.peak_total_current = drive.total_current(out.peak_supply_current)
    motor_warnings.warn_of_motor(v, out)
    _check_fuse(v, out, drive, samples)
    others = [sample for run in runs[1:] for sample in run.samples(1)]
    if min(sample.bus_voltage for sample in samples + others) < v.brownout:
        spare = drive.supply.idle_voltage - v.brownout
        tap = None
        fix = "Lessen the other load." if v.other_load else "Charge the battery."
        if spare > 0 and v.resistance:
            limit = v.at_most(CURRENT, spare / (v.resistance * v.motors) * (1 - 1e-6))
            fix, tap = (
                f"A supply limit of {limit} or less avoids it.",
                motor_warnings.use_limit(limit, Simulated.supply_limit),
            )
        shown = f"sags to {v.show(VOLTAGE, out.min_voltage)}, below {v.show(Simulated.brownout)}"
        if out.min_voltage >= v.brownout:  # Reversed at speed, the motors can pull the bus down to nothing.
            shown = f"sags below {v.show(Simulated.brownout)} in a full-effort stop or on the way back"
        marks = Timed.min_voltage if out.min_voltage < v.brownout else ()
        out.warn(f"Brownout: the voltage {shown}. {fix}", fix=tap, marks=marks)
    return samples


def time_to_rest(out: Answer, run: Run, stopped: Run) -> float | None:
    if stopped.time is None or abs(stopped.end.position - run.end.position) > 0.01 * run.end.position:
        out.warn("Full reverse cannot stop it at the end. Use a larger ratio or higher limits.")
        return None
    return stopped.time


def why_not(v: Simulated, run: Run, needed_torque: float = 0.0) -> Remark:
    """Explain a run that did not arrive. `needed_torque` is the most that the load asks of the output."""
    if run.outcome == "unsteady":
        return Remark("The motion never settles enough to time: the load is far too light, or the battery too weak.")
    if run.outcome == "stalled" and run.drive.starting_torque <= 0:
        return Remark("Friction alone takes all the torque. Lower kS, or raise the current limits.")
    if run.outcome == "stalled" and needed_torque >= run.drive.starting_torque:
        least = v.at_least(RATIO, 1.01 * v.ratio * needed_torque / run.drive.starting_torque)
        where = "stall on the way" if run.end.position else "cannot lift the load"
        text = f"The motors {where}. Use a ratio of at least {least}, more motors or higher current limits."
        cool = 1.05 * v.ratio * needed_torque / (run.drive.torque_per_amp * heat.safe_current(v))
        if cool > 1.01 * v.ratio * needed_torque / run.drive.starting_torque:
            least = v.at_least(RATIO, float(f"{cool:.3g}"))
            text += f" At {least} they also stay cool."
        return Remark(text, fix=motor_warnings.use_ratio(least))
    if run.outcome == "stalled":
        return Remark("The load stops before it arrives. Use a larger ratio, more motors or no voltage ramp.")
    return Remark(f"It does not arrive within {LONGEST_TIME:g} s. The ratio sweep shows whether another ratio does.")


def why_too_slow(
    v: Simulated, run: Run, rerun: Callable[[Drive], Run], field: Number, per_speed: float = 1.0
) -> Remark:
    """Explain a speed that was not reached. `field` holds the target, which is `per_speed` times the load's speed."""
    reached = run.end.speed * per_speed
    most = v.at_most(field, 0.99 * reached)
    reason = f"The speed gets no higher than {v.show(field, reached)}. Aim for {most} or less"
    for margin in (0.95, 0.85, 0.7):
        lower = float(f"{margin * v.ratio * reached / v.value_of(field):.2g}")
        if lower >= ratio_sweep.LOWEST_RATIO and rerun(replace(run.drive, ratio=lower)).time is not None:
            return Remark(
                f"{reason}, or use a ratio of {v.show(RATIO, lower)}.",
                fix=motor_warnings.use_ratio(v.show(RATIO, lower)),
            )
    return Remark(f"{reason}, or add motors.", fix=Action(f"Aim for {most}", {field: most}))


def time_plot(
    v: Simulated,
    run: Run,
    position: Axis,
    speed: Axis,
    place: Callable[[float], float] = float,
    title: str = "Over time",
) -> Plot:
    """Plot a run. `place` turns the distance traveled into the position that the user thinks in."""
    until = run.end.time
    if run.outcome == "out of time":  # Show the rise, and not two flat minutes.
        until = 1.5 * next(s.time for s in run.samples(1) if s.speed >= 0.99 * run.end.speed) or until
    samples = run.samples(60, until)
    slips = [list(group) for slipping, group in groupby(samples, lambda sample: sample.slipping) if slipping]
    samples = thinned(list(dict.fromkeys(samples)), _PLOT_POINTS)
    last = samples[-1]

    def trace(name: str) -> list[tuple[float, float]]:
        return [(sample.time, getattr(sample, name)) for sample in samples]

    currents = [Line(trace("stator_current"), "Stator", "third"), Line(trace("supply_current"), "Supply", "second")]
    return Plot(
        "time",
        title,
        f"Position, speed, both currents and bus voltage over {v.show(TIME, last.time)}. It ends at "
        f"{v.show(position.quantity, place(last.position))} and {v.show(speed.quantity, last.speed)}.",
        v.system,
        Axis("Time", TIME),
        [
            Panel(position, [Line([(time, place(travel)) for time, travel in trace("position")])]),
            Panel(speed, [Line(trace("speed"))]),
            Panel(Axis("Current per motor", CURRENT), currents),
            Panel(
                Axis("Bus voltage", VOLTAGE, from_zero=False),
                [Line(trace("bus_voltage")), level(v.brownout, 0, last.time, "Brownout")],
            ),
        ],
        [(slip[0].time, slip[-1].time) for slip in slips],
        "Wheels slip",
    )


def duty(v: Simulated, _: Answer) -> handoffs.Duty:
    return handoffs.all_motors(v, v.held_torque())
