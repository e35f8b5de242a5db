"""The control loop against closed forms, and the exported gains against a second, different simulation."""

import math
import random

import pytest
from pytest import approx

from pycore import calculate, calculators
from pycore._catalog.records import MOTORS
from pycore._declare.running import checked_inputs, finish, steps_of
from pycore.physics.motion.closed_loop import Controller, Plant, judged, run_loop
from pycore.physics.motion.drive import Drive, Supply
from pycore.physics.motion.motor import Motor

# kV is 0.02 V/(rad/s), and kA is 0.003 V/(rad/s²).
MOTOR = Motor(free_speed=600, stall_torque=4, stall_current=200, free_current=0, voltage=12)
WHEEL = Plant(Drive(MOTOR, 1, 1, 1, Supply(12)), radius=1, inertia=0.001, load_at=lambda _: 0, friction=0)


def test_a_sampled_speed_loop_follows_its_difference_equation():
    kept = math.exp(-0.02 * 0.02 / 0.003)
    pole, final = kept - (1 - kept) * 0.05 / 0.02, 100 * 0.05 / 0.07
    trace = run_loop(WHEEL, Controller(0.05, None, lambda *_: 0, period=0.02), lambda _: (0, 100, 0), 0, 0, 0.2)
    assert trace.load[9::10] == approx([final * (1 - pole**n) for n in range(1, 11)], rel=1e-6)


def test_a_position_loop_overshoots_as_a_second_order_system_does():
    damping = (0.02 + 0.01) / (2 * math.sqrt(0.5 * 0.003))
    trace = run_loop(WHEEL, Controller(0.5, 0.01, lambda *_: 0, period=0.0001), lambda _: (1, 0, 0), 0, 0, 2)
    verdict = judged(trace, move=1, tolerance=0.02, count=0, has_stopped=False)
    assert verdict.overshoot == approx(math.exp(-math.pi * damping / math.sqrt(1 - damping**2)), rel=0.01)


@pytest.mark.parametrize(("share", "oscillates"), [(0.8, False), (1.2, True)])
def test_a_delay_sets_it_oscillating_at_the_critical_gain(share, oscillates):
    """With a lag τ and a delay d, the loop turns by half a turn where ω·d + atan(ω·τ) = π."""
    frequency = 35.163
    assert frequency * 0.05 + math.atan(frequency * 0.15) == approx(math.pi, abs=1e-3)
    kp = share * 0.02 * math.hypot(1, frequency * 0.15)
    controller = Controller(kp, None, lambda _, speed, __: 0.02 * speed, period=0.001)
    trace = run_loop(WHEEL._replace(delay=0.05), controller, lambda _: (0, 10, 0), 0, 0, 4)
    assert judged(trace, 10, tolerance=0.5, count=0, has_stopped=False).oscillates == oscillates


def test_a_load_that_the_feedforward_misses_leaves_an_error_of_its_volts_over_kp():
    lift = WHEEL._replace(load_at=lambda _: 0.4, backlash=0.03)  # 1.2 V holds it.
    trace = run_loop(lift, Controller(2, 0.1, lambda *_: 1.0, period=0.001), lambda _: (0, 0, 0), 0, 0, 3)
    assert (trace.motor[-1], trace.load[-1]) == approx((-0.1, -0.115), abs=1e-4)


@pytest.mark.parametrize("controller", ["wpilib", "phoenix6", "revlib"])
@pytest.mark.parametrize("calculator", ["elevator", "flywheel"])
def test_the_exported_gains_typed_back_as_our_own_give_the_same_run(calculator, controller):
    design = {"gains": True, "controller": controller, "motor": "neo" if controller == "revlib" else "kraken-x60"}
    ours = calculate(calculator, **design)
    table = {row["gain"]: row["value"] for row in ours.tables["gains"]}
    own = {"own_kp": table["kP"]} | ({"own_kd": table["kD"]} if "kD" in table else {})
    theirs = calculate(calculator, **design, **own)
    for name in ("settle_time", "overshoot"):
        assert theirs.outputs[name] == approx(ours.outputs[name], abs=1e-3)


def test_gains_that_fail_say_why():
    stiff = calculate("elevator", own_kp=5000)
    assert stiff.outputs["settle_time"] is None
    assert any("too stiff" in text for text in stiff.warnings)
    assert any("too soft" in text for text in calculate("elevator", own_kp=0.1).notes)


MOTORS_OF = {
    "wpilib": ["kraken-x60", "neo"],
    "phoenix6": ["kraken-x60", "kraken-x44"],
    "revlib": ["neo", "neo-vortex"],
    "ftc": ["gobilda-312", "gobilda-435"],
}


def ordinary_design(library, number):
    rng = random.Random(f"{library} {number}")
    between, is_ftc = rng.uniform, library == "ftc"
    design = {"gains": True, "controller": library, "motor": rng.choice(MOTORS_OF[library])}
    name = ("elevator", "arm", "flywheel")[number % 3]
    if name == "elevator":
        design |= {"ratio": 1, "mass": between(0.5, 2)} if is_ftc else {"ratio": between(5, 12), "mass": between(5, 15)}
    elif name == "arm":
        sizes = (between(4, 10), between(0.3, 1)) if is_ftc else (between(50, 120), between(2, 7))
        design |= {"ratio": sizes[0], "mass": sizes[1], "center_of_mass": between(0.15, 0.25 if is_ftc else 0.45)}
        design |= {"start_angle": between(-0.6, 0.1), "end_angle": between(0.9, 2)}
    else:
        design |= {"motor": "gobilda-6000"} if is_ftc else {"inertia": between(0.0008, 0.004)}
        design |= {"speed": between(220, 400)}
    return name, design


def trapezoid(speed, acceleration, total, now):
    ramp, left = speed / acceleration, max(total - now, 0)
    if now < ramp:
        return acceleration * now**2 / 2, acceleration * now, acceleration
    if left > ramp:
        return speed * (now - ramp / 2), speed, 0
    return speed * (total - ramp) - acceleration * left**2 / 2, acceleration * left, -acceleration if left else 0


def emulated(name, v, found, share):
    """Return the overshoot, and the last half second's errors. All is in volts, and the teeth are a stiff spring."""
    kv, ka, ks, kg = found["kv"], found["ka"], found["ks"], found.get("kg", 0)
    motor, step = MOTORS[v.motor], 0.0002
    ohms = 12 / motor.stall_amps
    radius = v.spool_diameter / 2 if name == "elevator" else 1
    rotor = max(v.rotor_inertia * v.ratio / radius * 12 / motor.stall_nm, 0.003 * ka)
    load, play = share * (ka - rotor), math.radians(1) * radius
    spring = 0.1 * min(rotor, load) / step**2
    most = (v.stator_limit or math.inf) * ohms
    start, move = (v.start_angle, v.end_angle - v.start_angle) if name == "arm" else (0, v.travel if kg else v.speed)
    gravity = math.cos if name == "arm" else lambda _: 1
    total = found.get("profile_time") or 2 * found["spin_up_time"]
    x, speed, load_x, load_speed = start, 0, start - play, 0
    seen = [(x, 0)] * round(max(v.sensor_delay, 0.02) / step)
    errors, farthest, last_error, every = [], 0, 0, round(v.loop_period / step)
    for number in range(round((total + 2) / step)):
        seen.append((x, speed))
        if number % every == 0:
            late_x, late_speed = seen[number]
            if name == "flywheel":
                volts = ks + kv * move + found["kp"] * (move - late_speed)
            else:
                at, rate, push = trapezoid(found["profile_speed"], found["profile_acceleration"], total, number * step)
                error = start + at - late_x
                change = (error - last_error) / v.loop_period if v.controller == "wpilib" else rate - late_speed
                volts = ks * (rate > 0) + kg * gravity(late_x) + kv * rate + ka * push
                volts += found["kp"] * error + found["kd"] * change
                last_error = error
        drive = min(max(min(max(volts, -12), 12) - kv * speed, -most), most)
        squeeze = math.copysign(max(abs(x - load_x) - play, 0), x - load_x)
        teeth = spring * (squeeze + 4 * step * (speed - load_speed)) if squeeze else 0
        speed += step * (drive - teeth - ks * math.tanh(200 * kv * speed)) / (rotor + step * kv)
        load_speed += step * (teeth - share * kg * gravity(load_x)) / load
        x, load_x = x + step * speed, load_x + step * load_speed
        farthest = max(farthest, load_speed if name == "flywheel" else load_x - start)
        errors.append(move - (speed if name == "flywheel" else x - start))
    return farthest / move - 1, errors[-round(0.5 / step) :]


@pytest.mark.slow
@pytest.mark.parametrize("library", MOTORS_OF)
def test_the_gains_of_ordinary_designs_hold_on_a_real_machine(library):
    for number in range(30):
        name, design = ordinary_design(library, number)
        calculator = calculators.load(name)
        v = checked_inputs(calculator, design)
        parts = [part for part in calculator.parts if part.name in ("main", "gains")]
        main, gains = (finish(steps_of(calculator, part, v)) for part in parts)
        assert gains.warnings == [], design
        tolerance = v.speed_tolerance if name == "flywheel" else v.position_tolerance
        for share in (0.8, 1.2):
            overshoot, errors = emulated(name, v, main.outputs | gains.outputs, share)
            assert overshoot < 0.1, design
            assert max(map(abs, errors)) < tolerance, design
            assert max(errors) - min(errors) < tolerance / 2, design


def test_the_loop_agrees_with_wpilibs_controller_on_its_simulated_elevator():
    simulation = pytest.importorskip("wpilib.simulation")
    plant = pytest.importorskip("wpimath.system.plant")
    controller = pytest.importorskip("wpimath.controller")
    motor = plant.DCMotor(12, 4, 200, 0, 600, 1)
    theirs = simulation.ElevatorSim(motor, 10, 8, 0.05, -10, 10, False, 0)
    feedback, heights = controller.PIDController(40, 0, 0.5, 0.02), []
    for _ in range(30):
        theirs.setInputVoltage(feedback.calculate(theirs.getPosition(), 0.1))
        for _ in range(20):  # In one step of 20 ms, its integrator is 7% off the closed form.
            theirs.update(0.001)
        heights.append(theirs.getPosition())

    lift = Plant(Drive(MOTOR, 1, 10, 1, Supply(12)), radius=0.05, inertia=8, load_at=lambda _: 0, friction=0)
    loop = Controller(40, 0.5, lambda *_: 0, period=0.02, subtracts_errors=True)
    assert run_loop(lift, loop, lambda _: (0.1, 0, 0), 0, 1, 0.6).load[9::10] == approx(heights, abs=2e-4)
