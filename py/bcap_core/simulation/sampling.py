"""Random service times.

Everything is built on `Random.random`, the one generator whose sequence Python promises to keep,
so that a seed means the same on the desktop and in the browser.
"""

from collections.abc import Callable
from math import exp, floor, lgamma, log, sqrt

Uniform = Callable[[], float]
"""A source of numbers in [0, 1)."""

Sampler = Callable[[Uniform], float]

CONSTANT_SCV = 1e-12
"""Below this s², a time is taken as constant."""

_LOG_4 = 1.3862943611198906
_SQUEEZE = 2.504077396776274  # 1 + log(4.5)


class Interrupted(float):
    """A time on a server that includes `failures` repairs, which take `repair` in all."""

    __slots__ = ("failures", "repair")
    failures: int
    repair: float


def gamma(mean: float, scv: float) -> Sampler:
    """A sampler of gamma times with this mean and squared coefficient of variation."""
    scale = mean * scv
    if scv < CONSTANT_SCV:
        return lambda uniform: mean
    if scv == 1:
        return lambda uniform: -scale * log(1.0 - uniform())
    if scv == 0.5:
        return lambda uniform: -scale * log((1.0 - uniform()) * (1.0 - uniform()))
    if scv < 1:
        return _cheng(1 / scv, scale)
    # Stuart (1962): Gamma(a) is Gamma(a + 1) times U^(1/a).
    boosted = _cheng(1 / scv + 1, scale)
    return lambda uniform: boosted(uniform) * uniform() ** scv


def _cheng(shape: float, scale: float) -> Sampler:
    """Algorithm GB of Cheng (1977): rejection from a log-logistic, for a shape of 1 or more."""
    root = sqrt(2 * shape - 1)
    offset, slope = shape - _LOG_4, shape + root

    def sample(uniform: Uniform) -> float:
        while True:
            u = uniform() or 0.5
            v = log(u / (1.0 - u)) / root
            x = shape * exp(v)
            z = u * u * (1.0 - uniform())
            bound = offset + slope * v - x
            if bound + _SQUEEZE >= 4.5 * z or bound >= log(z):
                return x * scale

    return sample


def poisson(mean: float, uniform: Uniform) -> int:
    """A Poisson count, in a time that does not grow with the mean."""
    if mean > 1e10:
        return round(mean)  # Its spread is now a hundred-thousandth of it.
    if mean >= 10:
        return _hormann(mean, uniform)
    count = 0
    while (mean := mean + log(1.0 - uniform())) > 0:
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

    def sample(uniform: Uniform) -> float:
        time = work(uniform)
        failures = poisson(time / mtbf, uniform)
        if not failures:
            return time
        repair = gamma(failures * mttr, 1 / failures)(uniform)
        total = Interrupted(time + repair)
        total.failures, total.repair = failures, repair
        return total

    return sample
