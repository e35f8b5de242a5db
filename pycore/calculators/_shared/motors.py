"""The motor fields that every powered calculator builds on, and what is doubtful about a motor."""

import math
import re
from collections.abc import Callable
from functools import partial

from pycore._catalog.records import MOTORS, MotorEntry
from pycore._declare import Action, Answer, Choice, Count, Field, Follows, Inputs, Number, Option, Ratio
from pycore._errors import UnreadableError, quoted
from pycore._units.quantities import CURRENT, MOTOR_TORQUE, PERCENT, ROTATION, VOLTAGE
from pycore.physics.motor import Motor

_OVERDRIVE = 1.2  # Times the rated voltage. A fresh battery stays under this.
_SOUND_CONSTANTS = (0.2, 1.1)  # Of kt over ke, which is 1 in an ideal motor and less behind a gearbox.


def _note(entry: MotorEntry) -> str:
    return (
        f"{entry.free_rpm} rpm, {entry.stall_nm} N·m, {entry.stall_amps} A stall, "
        f"{entry.free_amps} A free at {entry.volts} V. {entry.credit}"
    )


OPTIONS = [Option(entry.id, entry.name, entry.group, _note(entry), also=entry.also) for entry in MOTORS]


def _without_count(text: str, _: Inputs) -> str:
    """Words come in any order, so `2 NEO` would otherwise be a NEO 2.0."""
    if re.match(r"\s*\d(?: ?[x×])? +(?!rpm)[a-z]", text, re.IGNORECASE):
        raise UnreadableError(
            f"{quoted(text)} starts with a count. Name one motor here, and give the number of motors."
        )
    return text


_MOTOR = Choice(
    "Motor",
    "kraken-x60",
    "Compare vendor figures with vendor figures, and dyno with dyno.",
    [*OPTIONS, Option("custom", "Custom motor", "Other")],
    reword=_without_count,
)


def league(key: str) -> str:
    return MOTORS[key].hardware.league if key in MOTORS else "frc"


def by_motor(default: Callable[[MotorEntry, str], str], custom: str = "") -> Follows:
    return Follows(_MOTOR, lambda key, own: default(MOTORS[key], own) if key in MOTORS else custom or own)


def in_ftc(ftc: str, servo: str = "") -> Follows:
    """Another default with an FTC motor, and perhaps a third with a servo."""
    return by_motor(lambda entry, own: {"frc": own, "ftc": ftc, "servo": servo or ftc}[entry.hardware.league])


def has_gearbox(entry: MotorEntry) -> bool:
    return entry.gearing > 1 or entry.hardware.league == "servo"


def added_ratio(bare_ftc: str = "") -> Follows:
    return by_motor(lambda e, own: "1" if has_gearbox(e) else bare_ftc if bare_ftc and league(e.id) == "ftc" else own)


def _limit_for(entry: MotorEntry, own: str) -> str:
    """FTC's hubs have no current limits."""
    if own == "none" or entry.hardware.league != "frc":
        return "none"
    most = entry.hardware.limit_amps or math.inf
    return f"{most} A" if most < float(own.removesuffix(" A")) else own


LIMIT = by_motor(_limit_for)


class Motors(Inputs):
    motor = _MOTOR
    _figure = partial(Number, when=motor.is_("custom"), stand_in=True)
    motor_free_speed = _figure("Motor free speed", "6000 rpm", "With no load.", ROTATION, "20 to 22000 rpm", least=0.01)
    motor_stall_torque = _figure("Motor stall torque", "4.7 N*m", "Per motor.", MOTOR_TORQUE, "0.1 to 25 N*m", most=1e4)
    motor_stall_current = _figure("Motor stall current", "250 A", "Per motor.", CURRENT, "1 to 500 A")
    motor_free_current = _figure("Motor free current", "2 A", "Per motor.", CURRENT, "0 to 10 A", least=0)
    motor_voltage = _figure(
        "Motor rated voltage", "12 V", "At which these figures hold.", VOLTAGE, "5 to 24 V", stand_in=False
    )
    motors = Count(
        "Number of motors",
        "1",
        "In total, all geared together.",
        most=100,
        follows=by_motor(lambda e, own: "1" if league(e.id) == "servo" else own),
    )
    stator_limit = Number(
        "Stator limit", "none", "Per motor. It caps torque.", CURRENT, "5 to 150 A", follows=LIMIT
    ).or_none()

    def voltage_field(self) -> Field[float] | None:
        """Return the field that holds what the motors are run at, if that is not just their rating."""
        return None


class Supplied(Motors):
    voltage = Number("Voltage", "12 V", "Applied to the motors.", VOLTAGE, "3 to 14 V", follows=in_ftc("12 V", "6 V"))

    def voltage_field(self) -> Field[float]:
        return Supplied.voltage


class Geared(Motors):
    ratio = Ratio("Ratio", "1", "Motor turns per output turn, or stages like 4:1, 12:60.", follows=added_ratio())
    efficiency = Number(
        "Efficiency",
        "90%",
        "Of the whole transmission. Assume about 95% for each stage.",
        PERCENT,
        "40 to 100%",
        least=0.001,
        most=1,
    )


MOTOR_EQUATIONS = (
    (
        "Each motor's constants come from its free speed, stall torque, stall current and free current.",
        r"R=\frac{V_s}{I_s}\qquad k_e=\frac{V_s-I_fR}{\omega_f}\qquad "
        r"k_t=\frac{T_s}{I_s}\qquad b=\frac{k_tI_f}{\omega_f}",
    ),
    ("They give its current and torque at any voltage and speed.", r"I=\frac{V-k_e\omega}{R}\qquad T=k_tI-b\omega"),
)
COLD_MOTOR = "The motor is cold and its curve is a straight line. A hot motor gives less torque."


def catalog_motor(key: str) -> Motor:
    entry = MOTORS[key]
    speed = entry.free_rpm * ROTATION.scale("metric")
    return Motor(speed, entry.stall_nm, entry.stall_amps, entry.free_amps, entry.volts)


def motor_name(key: str) -> str:
    return MOTORS[key].name if key in MOTORS else "custom motor"


def motor_of(v: Motors) -> Motor:
    if v.motor != "custom":
        return catalog_motor(v.motor)
    if v.motor_free_current > 0.99 * v.motor_stall_current:
        most = v.at_most(CURRENT, 0.99 * v.motor_stall_current)
        raise v.refusal(Motors.motor_free_current, f"Free current must be below stall current: {most} at most.")
    return Motor(v.motor_free_speed, v.motor_stall_torque, v.motor_stall_current, v.motor_free_current, v.motor_voltage)


def shaft_of(v: Motors) -> str:
    return MOTORS[v.motor].hardware.shaft if v.motor in MOTORS else ""


def overvoltage(v: Motors) -> float | None:
    """Return the voltage that the motors are run at, if it is well above their rating."""
    voltage = v.value_of(field) if (field := v.voltage_field()) else 0
    return voltage if voltage > _OVERDRIVE * motor_of(v).voltage else None


def most_torque(v: Motors) -> float:
    """Return the most torque that one motor puts into a transmission, within any stator limit."""
    motor = motor_of(v).at_voltage(voltage) if (voltage := overvoltage(v)) else motor_of(v)
    return motor.limited_stall_torque(v.stator_limit or math.inf)


def use_ratio(shown: str) -> Action:
    """Return the button for a ratio as a warning prints it."""
    return Action(f"Use {shown}", {Geared.ratio: shown.removesuffix(":1")})


def use_limit(shown: str, limit: Field[float | None] = Motors.stator_limit) -> Action:
    return Action(f"Limit it to {shown}", {limit: shown})


def limit_text(v: Motors) -> str:
    return f"at the {v.show(Motors.stator_limit)} stator limit" if v.stator_limit else "with no stator limit"


def warn_of_figures(out: Answer, motor: Motor, key: str, fix: Action | None = None) -> None:
    """Warn if a motor's four figures cannot all be true."""
    name, share = motor_name(key), motor.torque_constant / motor.back_emf_constant
    if share < _SOUND_CONSTANTS[0]:
        text = f"The {name}'s stall current is far too high for its speed and torque. Check each figure and its unit."
    elif motor.efficiency_at(motor.most_efficient_torque) > 1:
        text = f"The figures of the {name} give more power out than in, so these results are optimistic."
    elif share > _SOUND_CONSTANTS[1]:
        text = (
            f"The figures of the {name} give {share - 1:.0%} more torque for each amp than its speed allows. "
            "Expect less force at a current limit, and more current under a load."
        )
    else:
        return
    out.warn(text, fix=fix)


def _say_gearbox_is_counted(v: Motors, out: Answer, gearing: float) -> None:
    text = "This motor's own gearbox is counted in its figures. The ratio is only what you add after it."
    if (
        gearing > 1
        and isinstance(v, Geared)
        and v.uses(Geared.ratio)
        and abs(v.value_of(Geared.ratio) / gearing - 1) < 0.03
    ):
        out.warn(text, Geared.ratio, Action("Use 1:1", {Geared.ratio: "1"}))
    else:
        out.note(text)


def warn_of_motor(v: Motors, out: Answer) -> None:
    """Give the warnings about the chosen motor, as every calculator that has one does."""
    motor, measured = motor_of(v), f"{v.motor}-dyno"
    fix = Action("Use dyno figures", {Motors.motor: measured}) if measured in MOTORS else None
    warn_of_figures(out, motor, v.motor, fix)
    if v.motor in MOTORS and has_gearbox(MOTORS[v.motor]):
        _say_gearbox_is_counted(v, out, MOTORS[v.motor].gearing)
    if (voltage := overvoltage(v)) and (field := v.voltage_field()):
        rated = v.show(VOLTAGE, motor.voltage)
        text = f"The motor is rated at {rated} but is run at {v.show(VOLTAGE, voltage)}, which may ruin it."
        out.warn(text, field, Action(f"Run it at {rated}", {field: v.write(VOLTAGE, motor.voltage)}))


def check_limit(v: Motors, motor: Motor, field: Field[float | None] = Motors.stator_limit) -> None:
    """Refuse a current limit that leaves nothing for the load."""
    if (v.get(field) or math.inf) <= motor.free_current:
        raise v.refusal(
            field,
            f"The motor draws {v.show(CURRENT, motor.free_current)} with no load, so this limit leaves no torque. "
            f"Use at least {v.at_least(CURRENT, 1.01 * motor.free_current)}, or none.",
        )
