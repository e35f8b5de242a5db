"""Feedforward and feedback gains, in volts per SI unit of a load's travel."""

import cmath
import math
from typing import NamedTuple

from pycore.physics.motion.drive import Drive
from pycore.physics.motion.motor import Motor
from pycore.physics.motion.simulation import Load
from pycore.physics.solve import boundary

_FREQUENCIES = 300
_LONGEST_LAG = 1e4  # Seconds, of a motor with no friction at all. It keeps kA/kV finite.
_NEAR_CROSSOVER = 1.15  # The loop's gain changes by less than this from one frequency to the next.


class Feedforward(NamedTuple):
    kv: float
    ka: float
    kg: float


def feedforward(drive: Drive, load: Load, gravity: float) -> Feedforward:
    """Return the gains of V = kG + kV·v + kA·a. `gravity` is the force, or torque, to hold.

    With g = G/r: kV = Vs·g/ωf, kA = Vs·(m/η + n·Jr·g²)/(g·n·Ts) and kG = Vs·F/(g·n·Ts).
    They are in volts for each unit of `Load`. Valid while the motors drive, within their current limits.

    >>> from pycore.physics.motion.drive import Supply
    >>> motor = Motor(free_speed=600, stall_torque=4, stall_current=200, free_current=2, voltage=12)
    >>> drive = Drive(motor, count=1, ratio=10, efficiency=1, supply=Supply(12))
    >>> lift = Load(inertia=10, resistance=lambda position: 100, radius=0.05)
    >>> [round(gain, 6) for gain in feedforward(drive, lift, gravity=100)]  # 12·200/600, 12·10/800, 12·100/800
    [4.0, 0.15, 1.5]
    """
    motor = drive.motor
    gearing = drive.ratio / load.radius
    volts_per_force = motor.resistance / (gearing * drive.count * motor.torque_constant)
    inertia = load.inertia / drive.efficiency + drive.count * drive.rotor_inertia * gearing**2
    kv = motor.voltage * drive.ratio / (motor.free_speed * load.radius)
    return Feedforward(kv, volts_per_force * inertia, volts_per_force * gravity)


def in_amps(plant: Feedforward, motor: Motor) -> Feedforward:
    """Return the gains of I = kG + kV·v + kA·a, for a controller that sets the stator current.

    kA and kG are those in volts over the winding's resistance. The controller itself meets the back EMF, so kV is only
    the motor's friction: its free current at its free speed. Valid while the voltage is there to drive that current.

    >>> motor = Motor(free_speed=600, stall_torque=4, stall_current=200, free_current=2, voltage=12)
    >>> [round(gain, 6) for gain in in_amps(Feedforward(kv=4, ka=0.15, kg=1.5), motor)]  # 4·2/12, and over 0.06 Ω.
    [0.666667, 2.5, 25.0]
    """
    ka = plant.ka / motor.resistance
    kv = max(plant.kv * motor.free_current / motor.voltage, ka / _LONGEST_LAG)
    return Feedforward(kv, ka, plant.kg / motor.resistance)


def lqr_gains(plant: Feedforward, tolerances: tuple[float, ...], most_voltage: float, period: float) -> list[float]:
    """Return discrete LQR gains on (speed,) or (position, speed), with weights of 1/tolerance² as in WPILib.

    For the plant x′ = A·x + B·u over one period, K = BᵀPA/(R + BᵀPB), where P solves the Riccati equation.
    Tolerances are in the units of `Load`, the period is in seconds, and gains are in volts for each unit of error.
    Valid while the voltage asked for is there to give, and with no delay.
    Raises ValueError, of which LinAlgError is a kind, if the Riccati equation has no usable solution.

    Here A = B = 1/2 and both weights are 1, so P² + 2·P − 4 = 0 and K = P/(4 + P):

    >>> plant = Feedforward(kv=1, ka=1, kg=0)
    >>> [kp] = lqr_gains(plant, tolerances=(1,), most_voltage=1, period=math.log(2))
    >>> round(kp, 4)  # √5 − 2
    0.2361
    """
    import numpy as np
    from scipy.linalg import solve_discrete_are

    lag = plant.ka / plant.kv
    settled = -math.expm1(-period / lag)  # The share of a speed error that dies away in one period.
    kept = slice(2 - len(tolerances), 2)
    # With states in tolerances and effort in its own limit, every weight is one and the problem is well scaled.
    scale = np.array(tolerances)
    a = np.array([[1, lag * settled], [0, 1 - settled]])[kept, kept] * scale / scale[:, None]
    b = np.array([[period - lag * settled], [settled]])[kept] / plant.kv * most_voltage / scale[:, None]
    with np.errstate(all="ignore"):
        cost = solve_discrete_are(a, b, np.eye(len(scale)), np.eye(1))
        gains = (b.T @ cost @ a / (1 + b.T @ cost @ b))[0] * most_voltage / scale
    if not (np.isfinite(gains).all() and gains[0] >= 0):
        raise ValueError("The Riccati equation has no usable solution.")
    return [float(gain) for gain in gains]


def stands_delay(plant: Feedforward, gains: list[float], period: float, delay: float, is_damped: bool = True) -> bool:
    """Return whether a sampled loop with a delay keeps a gain margin of 2 and a phase margin of 50°.

    A delay adds a lag of ω·delay. The whole lag may not pass 130° where the loop's gain is 1 or more, nor 175° where
    it is over 1/2. Times are in seconds. Valid for kV and kA above zero, up to half the sampling rate.
    Without back EMF, a plant lags by nearly 180° at low frequencies. Unless it `is_damped`, only the crossover counts.

    This loop's gain is 1 near 10 rad/s, where the plant lags by 84°, and each 10 ms of delay adds 5.7°:

    >>> plant = Feedforward(kv=1, ka=1, kg=0)
    >>> stands_delay(plant, gains=[10], period=0.001, delay=0.05)
    True
    >>> stands_delay(plant, gains=[10], period=0.001, delay=0.1)
    False
    """
    lag = plant.ka / plant.kv
    settled = -math.expm1(-period / lag)
    phase = -math.pi / 2
    for step in range(_FREQUENCIES + 1):
        turn = math.pi * 1e-6 ** (1 - step / _FREQUENCIES)  # Radians in one period, up to Nyquist's.
        z = cmath.rect(1, turn)
        speed = settled / (z - 1 + settled)
        position = (period - lag * settled + lag * settled * speed) / (z - 1)
        loop = (gains[-1] * speed + (gains[0] * position if len(gains) == 2 else 0)) / plant.kv
        phase += math.remainder(cmath.phase(loop) - phase, math.tau)
        behind = math.degrees(turn * delay / period - phase)
        if not is_damped and abs(loop) > _NEAR_CROSSOVER and step < _FREQUENCIES:
            continue
        if (abs(loop) >= 1 and behind > 130) or (abs(loop) > 0.5 and behind > 175):
            return False
    return True


def delayed_gains(
    plant: Feedforward,
    tolerances: tuple[float, ...],
    most_voltage: float,
    period: float,
    delay: float,
    least_ka: float = 0,
    is_damped: bool = True,
    most_kd: float = math.inf,
    loaded_delay: float = 0,
) -> tuple[list[float], float]:
    """Return LQR gains with the effort cut until they stand a sensor's delay, and the share of it that is left.

    With `least_ka`, they must also stand it when the load comes off and leaves only that much inertia.
    With its load, the loop must stand `loaded_delay` too.
    A coarse encoder needs a `most_kd`, because kD turns each of its counts into a pulse.
    The units are those of `lqr_gains`, and the delay is in seconds. Raises ValueError if no gains stand it.

    With no delay nothing is cut, so the gain is the √5 − 2 of `lqr_gains`:

    >>> plant = Feedforward(kv=1, ka=1, kg=0)
    >>> [kp], share = delayed_gains(plant, tolerances=(1,), most_voltage=1, period=math.log(2), delay=0)
    >>> round(kp, 4), share
    (0.2361, 1.0)
    """

    def gains(halvings: float) -> list[float]:
        kp, *any_kd = lqr_gains(plant, tolerances, most_voltage / 2**halvings, period)
        return [kp, *(min(kd, most_kd) for kd in any_kd)]

    def stands(halvings: float) -> bool:
        tried = gains(halvings)
        cases = [(plant.ka, max(delay, loaded_delay)), (least_ka, delay)]
        return all(stands_delay(plant._replace(ka=ka), tried, period, late, is_damped) for ka, late in cases if ka)

    if not (delay or least_ka or most_kd < math.inf) or stands(0):
        return gains(0), 1.0
    enough = next((halvings for halvings in range(2, 40, 2) if stands(halvings)), None)
    if enough is None:
        raise ValueError("No gains stand this delay.")
    halvings = boundary(stands, enough, enough - 2, 6)[0]
    return gains(halvings), 2**-halvings
