"""The statistics of one long run: where its warm-up ends, and how sure its averages are."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import fsum, sqrt
from operator import mul, sub

FAMILIAR = 10
"""After so many events of a kind, the allowance for one more is halved."""


@dataclass(frozen=True)
class Interval:
    """A 95% confidence interval."""

    low: float
    high: float

    def reach(self, mean: float) -> float:
        """The distance from a mean to the farther end."""
        return max(mean - self.low, self.high - mean)


def warm_up(levels: Sequence[float]) -> int | None:
    """How many leading batches to drop, or None if the level still rises half-way through.

    White's (1997) MSER: the cut that minimises the standard error of the rest. A run starts
    empty, so only cuts before the level first reaches its later mean are tried; further on, MSER
    would favour dropping a spell of congestion, and with it the losses.
    """
    half = len(levels) // 2
    settled = fsum(levels[half:]) / (len(levels) - half) * (1 - 1e-9)
    crossing = next((i for i in range(half + 1) if levels[i] >= settled), None)
    last = half if crossing is None else crossing
    cut = min(range(last + 1), key=lambda i: _squared_error(levels[i:]))
    return None if cut == half else cut + 1


def _squared_error(values: Sequence[float]) -> float:
    mean = fsum(values) / len(values)
    return fsum([(value - mean) * (value - mean) for value in values]) / len(values) ** 2


def total_variance(
    amounts: Sequence[float], weights: Sequence[float], level: bool = False
) -> float:
    """The variance of Σ amounts about its mean rate times Σ weights, by batch means.

    Batches that are too short to be independent show a lag-1 correlation r. What exceeds its
    sampling noise inflates the variance by (1 + r)/(1 − r), as for an AR(1) process. A `level`,
    such as the work in process, carries over from batch to batch, so there all of r counts.
    """
    count, (squares, lagged) = len(amounts), _spread(amounts, weights)
    noise = -1 / count if level else 0.5 / sqrt(count)  # Independent batches average r = −1/count.
    excess = min(max(lagged - noise, 0.0), 0.95)
    return squares * count / (count - 1) * (1 + excess) / (1 - excess)


def correlation(amounts: Sequence[float], weights: Sequence[float]) -> float:
    """The lag-1 correlation of the amounts' departures from their mean rate."""
    return _spread(amounts, weights)[1]


def _spread(amounts: Sequence[float], weights: Sequence[float]) -> tuple[float, float]:
    """The sum of the residuals' squares, and their lag-1 correlation."""
    residuals = _residuals(amounts, weights)
    squares = fsum(map(mul, residuals, residuals))
    return squares, fsum(map(mul, residuals, residuals[1:])) / squares if squares else 0.0


def _residuals(amounts: Sequence[float], weights: Sequence[float]) -> list[float]:
    """Differences that are only rounding, as constant service times give, count as none."""
    weight = fsum(weights)
    rate = fsum(amounts) / weight if weight > 0 else 0.0
    gaps = [(amount - rate * w, amount) for amount, w in zip(amounts, weights, strict=True)]
    return [gap if abs(gap) > 1e-12 * abs(amount) else 0.0 for gap, amount in gaps]


def student(batches: int) -> float:
    """Student's 97.5% point for so many batches: Abramowitz and Stegun, Eq. 26.7.5."""
    freedom = batches - 1
    return 1.959964 + (2.372272 + (2.822499 + 2.555850 / freedom) / freedom) / freedom


def skewed_interval(total: float, variance: float, burst: float, batches: int) -> Interval:
    """The interval for a sum of bursts, of which there may have been few or none.

    The gamma interval of Fay and Feuer (1997): the upper end allows for one more burst than was
    seen. With many bursts it becomes the usual symmetric interval.
    """
    deviate = student(batches)
    return Interval(
        _gamma_point(total, variance, -deviate),
        _gamma_point(total + burst, variance + burst * burst, deviate),
    )


def burst_size(total: float, variance: float, guess: float) -> float:
    """The size of one more burst. A guess at it counts less, the more such the total holds.

    A run that met no large burst has a low total and a low variance alike, so its own variance
    cannot say when the guess is no longer needed.
    """
    if total <= 0:
        return guess
    return max(variance / total, guess * guess / (guess + total / FAMILIAR))


def share_interval(
    parts: Sequence[float], wholes: Sequence[float], burst: float, settled: bool
) -> Interval:
    """The interval of Σ parts / Σ wholes. Whichever side is the rarer comes in bursts."""
    whole, part = fsum(wholes), fsum(parts)
    if whole <= 0 or not settled:
        return Interval(0.0, 1.0)
    if 2 * part > whole:
        rest = _rare_share(list(map(sub, wholes, parts)), wholes, whole, burst)
        return Interval(min(1 - rest.high, part / whole), max(1 - rest.low, min(part / whole, 1.0)))
    return _rare_share(parts, wholes, whole, burst)


def _rare_share(
    parts: Sequence[float], wholes: Sequence[float], whole: float, burst: float
) -> Interval:
    part, variance = max(fsum(parts), 0.0), total_variance(parts, wholes, level=True)
    ends = skewed_interval(part, variance, burst_size(part, variance, burst), len(parts))
    return Interval(ends.low / whole, min(ends.high / whole, 1.0))


def _gamma_point(mean: float, variance: float, deviate: float) -> float:
    """A gamma quantile by the cube-root rule of Wilson and Hilferty (1931)."""
    if mean <= 0:
        return 0.0
    spread = min(sqrt(variance) / (3 * mean), 1.0)
    root = max(1 - spread * spread + deviate * spread, 0.0)
    return mean * root * root * root
