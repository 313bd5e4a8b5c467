"""What a simulation reports, and how two of them are compared."""

from dataclasses import dataclass
from math import fsum, hypot, sqrt
from typing import Literal

from bcap_core.measures import Evaluation
from bcap_core.scenario.goals import Performance
from bcap_core.simulation.distributions import Distribution
from bcap_core.simulation.intervals import Interval, student, total_variance


@dataclass(frozen=True)
class Simulation(Evaluation):
    """The measures of one run, with 95% intervals.

    When losses are rare the throughput's interval is lopsided; `half_width` is its longer side,
    so `throughput ± half_width` contains it. `arrivals` counts the whole run, of which the first
    `warm_up` are left out of the averages, and `duration` is its length in simulated time.
    `settled` is False if the network was still filling up, or hardly any job got through.
    `progress` runs from 0 to 1. `stopped_by` is None until then; "limit" means that the run was
    cut short by the cap on its work. `slices` holds the throughput of successive parts of the run,
    for `difference`. `buffer_wait_intervals` has each station's mean time in its buffer.
    `goal_met` is None while the intervals leave it open. `loss_slices` has the loss rate of the
    parts, where that is counted. `swap_rate` says how often a ring of blocked jobs moved at once.
    The last three `_intervals` and `wait_distributions` have an entry for each station. Only a
    finished run has distributions. They are over the same jobs as `wait` and `cycle_time`.
    """

    half_width: float
    throughput_interval: Interval
    loss_interval: Interval | None
    objective_interval: Interval | None
    wip_interval: Interval
    cycle_time_interval: Interval
    arrivals: int
    warm_up: int
    duration: float
    settled: bool
    seed: int
    progress: float
    stopped_by: Literal["arrivals", "precision", "limit"] | None
    slices: tuple[float, ...]
    buffer_wait_intervals: tuple[Interval, ...] = ()
    loss_slices: tuple[float, ...] = ()
    swap_rate: float = 0.0
    wait_intervals: tuple[Interval, ...] = ()
    within_limit_intervals: tuple[Interval | None, ...] = ()
    occupancy_intervals: tuple[Interval, ...] = ()
    wait_distributions: tuple[Distribution, ...] = ()
    cycle_time_distribution: Distribution | None = None

    def performance(self) -> Performance:
        """The measures that a goal scores, each with the longer side of its interval."""
        means = super().performance()
        waits = tuple(map(Interval.reach, self.buffer_wait_intervals, means.waits))
        error = Performance(self.half_width, self.wip_interval.reach(self.wip), waits)
        return means._replace(error=error)


@dataclass(frozen=True)
class LineRun:
    """The part of a `Simulation` that a line's recursion gives: its throughput."""

    throughput: float
    half_width: float
    throughput_interval: Interval
    arrivals: int
    duration: float
    seed: int
    slices: tuple[float, ...]

    def performance(self) -> Performance:
        return Performance(self.throughput, error=Performance(self.half_width))


def difference(first: Simulation | LineRun, second: Simulation | LineRun) -> tuple[float, float]:
    """The first run's throughput less the second's, and the 95% half-width of that.

    Two allocations of one network, run with the same seed and arrivals, meet the same jobs. Their
    slices are then compared in pairs, which cancels the luck that they share.
    """
    gap = first.throughput - second.throughput
    if (type(first), first.seed, first.arrivals) != (type(second), second.seed, second.arrivals):
        return gap, hypot(first.half_width, second.half_width)
    gaps = [a - b for a, b in zip(first.slices, second.slices, strict=True)]
    count = len(gaps)
    paired = student(count) * sqrt(total_variance(gaps, [1.0] * count)) / count
    # The slices ignore each run's own warm-up; and where no slice differs, three jobs still may.
    return gap, hypot(paired, gap - fsum(gaps) / count, 3 / first.duration)
