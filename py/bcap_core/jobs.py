"""Long work as generators, so that a caller can watch it and stop it between steps.

A job yields its best answer so far, or None when it only offers a chance to stop, and returns
its final answer. It yields about every 10 ms of desktop time. Where it yields may depend on the
clock; what it returns may not.
"""

from collections.abc import Callable, Generator
from typing import TypeAlias, TypeVar

T = TypeVar("T")
Job: TypeAlias = Generator[T | None, None, T]


def finish(job: Job[T], progress: Callable[[T], object] | None = None) -> T:
    """Run a job to its end, handing each interim answer to `progress`."""
    while True:
        try:
            interim = next(job)
        except StopIteration as stop:
            result: T = stop.value
            return result
        if progress is not None and interim is not None:
            progress(interim)
