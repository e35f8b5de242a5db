"""Bounded one-dimensional solvers. They run on every edit, and importing SciPy's would cost a phone seconds."""

import math
from collections.abc import Callable

_GOLDEN = (math.sqrt(5) - 1) / 2
_MOST_STEPS = 100


def root(function: Callable[[float], float], low: float, high: float, tolerance: float = 1e-12) -> float:
    """Return where a function changes sign between low and high, to a share `tolerance` of that range.

    This is false position with the Illinois rule, and bisection whenever that stops closing in.
    Without a change of sign, the end that is nearer to zero is returned.
    """
    f_low, f_high = function(low), function(high)
    if f_low == 0 or f_high == 0 or (f_low > 0) == (f_high > 0):
        return low if abs(f_low) <= abs(f_high) else high
    width = abs(high - low)
    close_enough = tolerance * width
    for step in range(1, _MOST_STEPS):
        middle = high - f_high * (high - low) / (f_high - f_low)
        if step % 4 == 0:
            is_closing_in = abs(high - low) < width / 2
            if not is_closing_in:
                middle = (low + high) / 2
            width = abs(high - low)
        if not min(low, high) < middle < max(low, high):
            middle = (low + high) / 2
        f_middle = function(middle)
        if (f_middle > 0) == (f_high > 0):
            f_low /= 2
        else:
            low, f_low = high, f_high
        high, f_high = middle, f_middle
        if f_middle == 0 or abs(high - low) <= close_enough:
            break
    return high


def boundary(holds: Callable[[float], bool], inside: float, outside: float, halvings: int) -> tuple[float, float]:
    """Narrow down where a condition stops holding. Return the last point inside and the first outside."""
    for _ in range(halvings):
        middle = (inside + outside) * 0.5
        if holds(middle):
            inside = middle
        else:
            outside = middle
    return inside, outside


def minimum(function: Callable[[float], float], low: float, high: float, steps: int) -> float:
    """Return the lowest point of a function with one dip. Each step of this golden search keeps 62 % of the range."""
    left, right = high - _GOLDEN * (high - low), low + _GOLDEN * (high - low)
    f_left, f_right = function(left), function(right)
    for _ in range(steps):
        if f_left <= f_right:
            high = right
            right = left
            f_right = f_left
            left = high - _GOLDEN * (high - low)
            f_left = function(left)
        else:
            low = left
            left = right
            f_left = f_right
            right = low + _GOLDEN * (high - low)
            f_right = function(right)
    return left if f_left <= f_right else right
