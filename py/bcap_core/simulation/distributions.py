"""From a run's histograms to percentiles and curves, with intervals."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import accumulate
from math import log
from typing import NamedTuple

from bcap_core.simulation.intervals import Interval, share_interval

SHARES = (0.5, 0.8, 0.9, 0.95, 0.99)

CURVE_END = 0.995
"""A curve goes on until it has this share of the jobs."""

_TIME_STEPS = 36
_SHARE_STEPS = 20
"""A curve has a point at so many even steps in time, and at so many in its share."""

_SPIKE = 1.5
"""A bin that is so many times as dense as a neighbour may have all its jobs at one time."""


@dataclass(frozen=True)
class Percentile:
    """The time `value` that a `share` of the jobs stay within, and the ends of its 95% interval."""

    share: float
    value: float
    low: float
    high: float


@dataclass(frozen=True)
class Distribution:
    """Percentiles, and a curve: the `shares` of the jobs that take at most each of the `times`.

    `low` and `high` end each share's 95% interval. Jobs that take no time are the point at time 0.
    """

    percentiles: tuple[Percentile, ...]
    times: tuple[float, ...]
    shares: tuple[float, ...]
    low: tuple[float, ...]
    high: tuple[float, ...]


class Counts(NamedTuple):
    """A row of counts for each batch. Bin k has the times from `ends[k − 1]` to `ends[k]`.

    Bin 0 has the times of zero, and no other time is below `least`. `scale` is a typical time.
    """

    rows: Sequence[Sequence[float]]
    ends: Sequence[float]
    least: float
    scale: float


def distribution(counts: Counts, burst: float, settled: bool) -> Distribution:
    """The distribution of times that are long for about a `burst` of jobs in a row."""
    curve = _Curve(counts, burst, settled)
    if not curve.jobs:
        return Distribution(tuple(Percentile(p, 0.0, 0.0, 0.0) for p in SHARES), (), (), (), ())
    first = next(k for k, share in enumerate(curve.shares) if share)
    start, last = curve.start(first), bisect_left(curve.shares, CURVE_END)
    step = (counts.ends[last] - start) / _TIME_STEPS
    bins = {first, last}
    bins.update(bisect_left(counts.ends, start + n * step) for n in range(1, _TIME_STEPS))
    bins.update(bisect_left(curve.shares, n / _SHARE_STEPS) for n in range(1, _SHARE_STEPS))
    points = [(counts.ends[k], k) for k in sorted(bins) if first <= k <= last]
    if first and start < points[0][0]:
        points.insert(0, (start, first - 1))
    bands = [curve.band(k) for _, k in points]
    return Distribution(
        tuple(map(curve.percentile, SHARES)),
        tuple(time for time, _ in points),
        tuple(curve.shares[k] for _, k in points),
        tuple(accumulate((band.low for band in reversed(bands)), min))[::-1],
        tuple(accumulate((band.high for band in bands), max)),
    )


class _Curve:
    """The share of the jobs up to the end of each bin."""

    def __init__(self, counts: Counts, burst: float, settled: bool) -> None:
        self.counts = counts
        columns = list(zip(*map(accumulate, counts.rows), strict=True))
        self.jobs = sum(columns[-1])
        self.shares = [sum(column) / (self.jobs or 1) for column in columns]
        self.band: Callable[[int], Interval] = cache(
            lambda k: share_interval(columns[k], columns[-1], burst, settled)
        )

    def start(self, k: int) -> float:
        """Where a bin's times begin."""
        return (
            min(max(self.counts.ends[k - 1], self.counts.least), self.counts.ends[k]) if k else 0.0
        )

    def percentile(self, share: float) -> Percentile:
        """Its interval is where the band around the curve has this share (Woodruff 1952)."""
        bins, k = range(len(self.shares)), bisect_left(self.shares, share)
        value = self._crossing(share, k, self.shares.__getitem__)
        below = bisect_left(bins, share, hi=k, key=self._high)
        above = bisect_left(bins, share, lo=k, key=self._low)
        low = (
            self.start(below) if self._is_spike(below) else self._crossing(share, below, self._high)
        )
        if above == len(bins):  # The run is too short to say, so assume an exponential tail.
            beyond = min(1 - self._low(above - 1), 0.9)
            high = (self.counts.ends[-1] or self.counts.scale) * log(1 - share) / log(beyond)
        elif self._is_spike(above):
            high = self.counts.ends[above]
        else:
            high = self._crossing(share, above, self._low)
        return Percentile(share, value, min(low, value), max(high, value))

    def _low(self, k: int) -> float:
        return self.band(k).low

    def _high(self, k: int) -> float:
        return self.band(k).high

    def _crossing(self, share: float, k: int, height: Callable[[int], float]) -> float:
        """The time in bin k at which a curve reaches a share."""
        if not k:
            return 0.0
        before, after, start = height(k - 1), height(k), self.start(k)
        part = (share - before) / (after - before) if before < share < after else share >= after
        return start + part * (self.counts.ends[k] - start)

    def _is_spike(self, k: int) -> bool:
        return self._density(k) >= _SPIKE * min(self._density(k - 1), self._density(k + 1))

    def _density(self, k: int) -> float:
        if not 0 < k < len(self.shares) or self.counts.ends[k] <= self.start(k):
            return 0.0
        return (self.shares[k] - self.shares[k - 1]) / (self.counts.ends[k] - self.start(k))
