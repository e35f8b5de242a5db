"""Mechanical design calculators for robotics teams.

The names in `__all__` are the public interface. Every submodule is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from pycore._api import Result, calculate, calculator_names, solve, sweep
from pycore._errors import InputError

if TYPE_CHECKING:
    from pycore._saved_work import RobotReview, SavedWork, link, open_saved

__version__ = "0.1.0"
__all__ = [
    "InputError",
    "Result",
    "RobotReview",
    "SavedWork",
    "__version__",
    "calculate",
    "calculator_names",
    "link",
    "open_saved",
    "solve",
    "sweep",
]


def __getattr__(name: str) -> object:
    """What reads saved work is loaded only when it is asked for, so that one calculation starts sooner."""
    if name in __all__:
        return getattr(import_module("pycore._saved_work"), name)
    raise AttributeError(f"module 'pycore' has no attribute '{name}'")
