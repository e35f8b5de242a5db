"""Work that can stop between steps and go on at a later request. The last few jobs are kept, finished or not.

So a long search resumes where it stopped, and paging, plots and exports do not compute a design again.
"""

from collections.abc import Generator
from typing import Any, Generic, TypeVar

T = TypeVar("T")

_MOST_KEPT = 10


class _Job(Generic[T]):
    def __init__(self, steps: Generator[float, None, T]) -> None:
        self.steps = steps
        self.result: T | None = None


_jobs: dict[str, _Job[Any]] = {}  # In the order of their last use, the oldest first.


def resume(key: str, fresh_steps: Generator[float, None, T]) -> Generator[float, None, T]:
    """Go on with the job of this key, yielding the fraction done, and return its result.

    `key` must hold everything that the result depends on. `fresh_steps` are run only if there is no such job yet.
    """
    job: _Job[T] = _jobs.pop(key, _Job(fresh_steps))
    _jobs[key] = job  # Put back last, as the newest.
    if len(_jobs) > _MOST_KEPT:
        oldest_key = next(iter(_jobs))
        del _jobs[oldest_key]

    # This is not `yield from`, which would close the job's steps when a request drops this generator.
    while job.result is None:
        try:
            progress = next(job.steps)
        except StopIteration as done:
            job.result = done.value
        except Exception:
            del _jobs[key]  # Steps that have raised cannot go on, so the next request starts again.
            raise
        else:
            yield progress
    return job.result
