"""Breakdowns during work, drawn job by job."""

from math import exp, floor, lgamma, log, log1p, sqrt

from bcap_core.simulation.gamma import Sampler, Uniform


class Interrupted(float):
    """A time on a server that includes `failures` repairs, which take `repair` in all."""

    __slots__ = ("failures", "repair")
    failures: int
    repair: float


def erlang(count: int, uniform: Uniform) -> float:
    """The sum of so many unit exponentials, by algorithm GB of Cheng (1977), with no set-up."""
    if count > 1e10:
        return float(count)
    root = sqrt(2 * count - 1)
    while True:
        u = uniform() or 0.5
        v = log(u / (1.0 - u)) / root
        x = count * exp(v)
        if 4 * u * u * uniform() <= exp(count + (count + root) * v - x):
            return x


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
        repair = mttr * erlang(failures, uniform)
        total = Interrupted(time + repair)
        total.failures, total.repair = failures, repair
        return total

    return lambda uniform, count: [interrupt(time, uniform) for time in work(uniform, count)]
