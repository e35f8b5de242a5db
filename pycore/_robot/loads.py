"""What one design draws from the battery, as a row of its robot's power budget."""

from typing import NamedTuple

from pycore._declare import Answer, Calculator, Draw, Inputs
from pycore.calculators._shared.motors import Motors
from pycore.calculators.motion._sim_fields import Simulated

_START_SECONDS = 0.2  # At its limit, as it starts.
_STEADY_SECONDS = 2  # For a mechanism that has no move to time.
_SHORTEST_SECONDS = 0.01
_COMPRESSOR_PERIOD = 60


class MotorLoad(NamedTuple):
    """Each motor draws `current` from the battery for `on_time` seconds in every `period`."""

    motors: int
    current: float
    on_time: float
    period: float
    is_steady: bool = False  # The current is that of steady running, with no limit to say what a start draws.


class CompressorLoad(NamedTuple):
    on_time: float
    period: float


BatteryLoad = MotorLoad | CompressorLoad


def _motor_load(draw: Draw, inputs: Motors, answer: Answer) -> MotorLoad | None:
    total = answer.get(draw.current)
    if not total:
        return None
    if isinstance(inputs, Simulated):
        total = max(total - inputs.other_load, 0)
    current = total / inputs.motors

    if draw.time:
        # A move's current falls from its peak, so the peak is counted for half its time.
        time = answer.get(draw.time)
        on_time = min(time / 2 if time else _STEADY_SECONDS, draw.period)
        return MotorLoad(inputs.motors, current, max(on_time, _SHORTEST_SECONDS), draw.period)

    on_time = min(_STEADY_SECONDS, draw.period)
    supply_limit = inputs.get(draw.supply_limit) if draw.supply_limit else None
    limit = min([each for each in (inputs.stator_limit, supply_limit) if each], default=None)
    if not limit or limit < current * (1 - 1e-9):
        return MotorLoad(inputs.motors, current, on_time, draw.period, is_steady=True)
    # It starts at its limit, so the same charge is counted at that current.
    return MotorLoad(inputs.motors, limit, max(on_time * current / limit, _START_SECONDS), draw.period)


def load_of(calculator: Calculator, inputs: Inputs, answer: Answer) -> BatteryLoad | None:
    if calculator.compressor_duty and (duty := answer.get(calculator.compressor_duty)):
        return CompressorLoad(_COMPRESSOR_PERIOD * min(duty, 1), _COMPRESSOR_PERIOD)
    if calculator.draw and isinstance(inputs, Motors):
        return _motor_load(calculator.draw, inputs, answer)
    return None
