"""The torque that each stage of a train gets. Every calculator that rates a stage works it out here."""

import math
from collections.abc import Sequence
from typing import NamedTuple


class Load(NamedTuple):
    """What a train is judged at: its stalled motors, or the load on its output if that is more. Nothing is lost."""

    motor_torque: float  # Of one motor.
    motors: int = 1
    output_torque: float = 0.0  # Of the load itself. Zero if it is not known.

    def output_governs(self, ratio: float) -> bool:
        """Return whether the load on the output is at least what the motors can give."""
        return self.output_torque / (self.motors * ratio) >= self.motor_torque

    def input_torque(self, ratio: float) -> float:
        """Return the torque on each motor's shaft, in a train of this whole ratio."""
        return max(self.motor_torque, self.output_torque / (self.motors * ratio))

    def most_output_torque(self, ratio: float) -> float:
        return self.input_torque(ratio) * self.motors * ratio

    def stall_torque_after(self, ratio: float, joined: bool) -> float:
        """Return what the motors alone put on a shaft, before the rest of the train is known."""
        return self.motor_torque * ratio * self.motors if joined else self.motor_torque * ratio

    def shaft_torques(self, ratios: Sequence[float], joining: int) -> list[float]:
        """Return the torque on each shaft, from a motor's to the output. Stage k is driven by shaft k.

        Each motor has its own stages up to the one numbered `joining`. The shaft after that one carries them all.

        >>> Load(motor_torque=2.0, motors=3).shaft_torques([5, 4], joining=0)  # 2, then 2·5·3, then 30·4.
        [2.0, 30.0, 120.0]
        """
        torque = self.input_torque(math.prod(ratios))
        torques = [torque]
        for number, ratio in enumerate(ratios):
            torque *= ratio * self.motors if number == joining else ratio
            torques.append(torque)
        return torques


NO_LOAD = Load(motor_torque=0.0)
