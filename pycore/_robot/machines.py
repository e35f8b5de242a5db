"""What one design does to the battery, for its robot's cycle."""

from pycore._declare import Answer, Calculator, Inputs
from pycore._motion.cast import Machine, Shooter
from pycore._motion.draws import USUAL_BREAKER
from pycore._motion.motors import league
from pycore.calculators._shared.motors import Motors, limit_in_force, motor_of, stator_limit_of
from pycore.calculators._shared.rules import largest_breaker
from pycore.calculators.motion import flywheel
from pycore.calculators.motion._simulator.results import Timed
from pycore.calculators.motors import intake

# These three are assumptions.
_RUNNING_SHARE = 0.25  # Of a roller's stator current in a jam.
_MOST_RUNNING_AMPS = 15  # For each motor.
_FASTEST_FEED = 4  # Balls each second, for a flywheel that names no rate of its own.


def _shooter(inputs: Inputs, answer: Answer) -> Shooter | None:
    if not (isinstance(inputs, flywheel.Design) and isinstance(answer, flywheel.Results)):
        return None
    if not answer.get(flywheel.Results.spin_up_time):
        return None
    keeps_up = min(answer.get(flywheel.Results.most_rate) or _FASTEST_FEED, _FASTEST_FEED)
    return Shooter(inputs.balls_per_second or keeps_up, 1 - answer.speed_drop)


def _running_current(roller: intake.Design) -> float:
    """Near its free speed, a motor's supply current is its stator current."""
    jammed = min(motor_of(roller).stall_current, stator_limit_of(roller))
    return min(_RUNNING_SHARE * jammed, _MOST_RUNNING_AMPS, limit_in_force(roller, intake.Design.supply_limit))


def machine_of(calculator: Calculator, inputs: Inputs, answer: Answer) -> Machine | None:
    if not (calculator.draw and isinstance(inputs, Motors)):
        return None
    motors = inputs.motors, league(inputs.motor), largest_breaker(inputs.motor) or USUAL_BREAKER
    if isinstance(answer, Timed):
        return Machine(*motors, answer.mechanism, shooter=_shooter(inputs, answer))
    if isinstance(inputs, intake.Design):
        return Machine(*motors, running_current=inputs.motors * _running_current(inputs))
    return Machine(*motors, running_current=answer.get(calculator.draw.current) or 0)
