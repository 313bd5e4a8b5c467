"""Random service times.

Everything is built on `Random.random`, the one generator whose sequence Python promises to keep,
so that a seed means the same on the desktop and in the browser. Hot loops call `log1p` and
`log2`, which take half the time of `log`.
"""

from collections.abc import Callable
from functools import partial
from itertools import repeat
from math import exp, floor, lgamma, log, log1p, log2, sqrt

Uniform = Callable[[], float]
"""A source of numbers in [0, 1)."""

Sampler = Callable[[Uniform, int], list[float]]
"""Draws so many times at once, which is about twice as fast as one by one."""

CONSTANT_SCV = 1e-12
"""Below this s², a time is taken as constant."""


class Interrupted(float):
    """A time on a server that includes `failures` repairs, which take `repair` in all."""

    __slots__ = ("failures", "repair")
    failures: int
    repair: float


def gamma(mean: float, scv: float) -> Sampler:
    """A sampler of gamma times with this mean and squared coefficient of variation."""
    if scv < CONSTANT_SCV:
        return lambda uniform, count: [mean] * count
    factor = -mean * scv
    if scv == 1:
        return lambda uniform, count: [factor * log1p(-uniform()) for _ in range(count)]
    if scv == 0.5:
        return lambda uniform, count: [
            factor * (log1p(-uniform()) + log1p(-uniform())) for _ in range(count)
        ]
    return _cheng(1 / scv, mean * scv) if scv < 1 else _johnk(scv, mean * scv)


def _cheng(shape: float, scale: float) -> Sampler:
    """Algorithm GB of Cheng (1977): rejection from a log-logistic, for a shape of 1 or more."""
    root = sqrt(2 * shape - 1)
    offset, slope, spread = shape - log(4), shape + root, log(2) / root

    def attempt(uniform: Uniform, tries: int) -> list[float]:
        times = []
        for _ in repeat(None, tries):
            u = uniform() or 0.5
            v = log2(u / (1.0 - u)) * spread
            x = shape * exp(v)
            if u * u * uniform() <= exp(offset + slope * v - x):
                times.append(x * scale)
        return times

    return partial(_until_enough, attempt)


def _johnk(scv: float, scale: float) -> Sampler:
    """Jöhnk (1964): an exponential times a beta, for a shape 1/s² below 1.

    An accepted `total` is uniform and independent of the beta, so it supplies the exponential.
    """
    other, factor = scv / (scv - 1), -scale * log(2)

    def attempt(uniform: Uniform, tries: int) -> list[float]:
        times = []
        for _ in repeat(None, tries):
            x = uniform() ** scv
            total = x + uniform() ** other
            if 0.0 < total < 1.0:
                times.append(factor * log2(total) * x / total)
        return times

    return partial(_until_enough, attempt)


def _until_enough(attempt: Sampler, uniform: Uniform, count: int) -> list[float]:
    times: list[float] = []
    while len(times) < count:
        times += attempt(uniform, count - len(times))
    return times


def poisson(mean: float, uniform: Uniform) -> int:
    """A Poisson count, in a time that does not grow with the mean."""
    if mean > 1e10:
        return round(mean)  # Its spread is now a hundred-thousandth of it.
    if mean >= 10:
        return _hormann(mean, uniform)
    count = 0
    while (mean := mean + log1p(-uniform())) > 0:
        count += 1
    return count


def _hormann(mean: float, uniform: Uniform) -> int:
    """Algorithm PTRS of Hörmann (1993): transformed rejection, for a mean of 10 or more."""
    b = 0.931 + 2.53 * sqrt(mean)
    a = 0.02483 * b - 0.059
    while True:
        u, v = (uniform() or 0.5) - 0.5, 1.0 - uniform()
        edge = 0.5 - abs(u)
        count = floor((2 * a / edge + b) * u + mean + 0.43)
        if edge >= 0.07 and v <= 0.9277 - 3.6224 / (b - 2):
            return count
        height = v * (1.1239 + 1.1328 / (b - 3.4)) / (a / (edge * edge) + b)
        if count >= 0 and log(height) <= count * log(mean) - mean - lgamma(count + 1):
            return count


def with_breakdowns(work: Sampler, mtbf: float, mttr: float) -> Sampler:
    """Add the repairs that interrupt each job's work.

    Failures are a Poisson process in working time and each repair is exponential, so a job that
    meets n failures waits an Erlang-n time for them.
    """

    def interrupt(time: float, uniform: Uniform) -> float:
        failures = poisson(time / mtbf, uniform)
        if not failures:
            return time
        [repair] = gamma(failures * mttr, 1 / failures)(uniform, 1)
        total = Interrupted(time + repair)
        total.failures, total.repair = failures, repair
        return total

    return lambda uniform, count: [interrupt(time, uniform) for time in work(uniform, count)]
