"""The quickest trapezoidal motion profile that a drive can follow."""

import math
from collections.abc import Callable
from typing import NamedTuple

from pycore.physics.solve import minimum


class Profile(NamedTuple):
    speed: float
    acceleration: float
    time: float


def quickest_profile(acceleration_at: Callable[[float], float], top_speed: float, distance: float) -> Profile | None:
    """Return the cruising speed v and acceleration a with the least time, t = d/v + v/a. None if nothing moves.

    Less acceleration is left at a higher speed, so the end of the ramp sets it, and the two trade off.
    Units are metres or radians, and seconds. Valid for d > 0 and an acceleration that does not rise with speed.

    With a = 4 − v and d = 1, dt/dv = −1/v² + 4/(4 − v)² is zero at v = 4/3:

    >>> best = quickest_profile(lambda speed: 4 - speed, top_speed=4, distance=1)
    >>> round(best.speed, 2), round(best.time, 3)  # 3/4 + 1/2
    (1.33, 1.25)
    """

    def profile(speed: float) -> Profile:
        if (acceleration := acceleration_at(speed)) <= 0:
            return Profile(speed, 0, math.inf)
        speed = min(speed, math.sqrt(acceleration * distance))
        return Profile(speed, acceleration, distance / speed + speed / acceleration)

    best = profile(minimum(lambda speed: profile(speed).time, 0, top_speed, 16))
    return best if best.acceleration else None
