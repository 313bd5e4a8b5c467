"""Gains by simulation with common random numbers.

Runs with one seed and as many arrivals meet the same jobs, batch by batch. The differences of
their batches are free of the luck that they share, and give a paired t interval.
"""

from dataclasses import dataclass
from math import fsum, hypot, sqrt
from typing import NamedTuple

from bcap_core.jobs import Work
from bcap_core.measures import Evaluation
from bcap_core.scenario.network import Network
from bcap_core.scenario.stability import check_stable
from bcap_core.simulation import unseen
from bcap_core.simulation.engine import Engine
from bcap_core.simulation.intervals import student, total_variance
from bcap_core.simulation.run import STEP_EFFORT
from bcap_core.simulation.runaway import check_queues
from bcap_core.simulation.runtime import affordable
from bcap_core.simulation.window import CountedWindow

WARM_UP = 8
"""One part in so many of each run is left out: the same part, so that batches stay in pairs."""


class Level(NamedTuple):
    """A measure's mean, and its value in each batch if it was simulated.

    `unseen` allows for events too rare to have come, and `drift` for a network still filling up.
    """

    mean: float
    batches: tuple[float, ...] = ()
    unseen: float = 0.0
    drift: float = 0.0


class Reading(NamedTuple):
    """A design's two measures. It is not `steady` if a queue may be growing without end."""

    throughput: Level
    cycle_time: Level
    model: str
    steady: bool = True

    @classmethod
    def of(cls, evaluation: Evaluation) -> "Reading":
        model = evaluation.closed_form or evaluation.model
        return cls(Level(evaluation.throughput), Level(evaluation.cycle_time), model)


@dataclass(frozen=True)
class Gain:
    """The share by which a measure gets better, and that share in each batch of a `run`."""

    share: float
    batches: tuple[float, ...] = ()
    allowance: float = 0.0
    run: int = 0

    @property
    def half_width(self) -> float:
        if not self.batches:
            return 0.0
        count = len(self.batches)
        spread = sqrt(total_variance(self.batches, [1.0] * count)) / count
        return hypot(student(count) * spread, self.allowance)

    def lead_over(self, other: "Gain") -> tuple[float, float]:
        """This gain less another, and the half-width of that."""
        lead = self.share - other.share
        if self.run != other.run or not (self.batches and other.batches):
            return lead, hypot(self.half_width, other.half_width)
        gaps = tuple(a - b for a, b in zip(self.batches, other.batches, strict=True))
        return lead, Gain(lead, gaps, max(self.allowance, other.allowance)).half_width


def gains(before: Reading, after: Reading, run: int = 0) -> dict[str, Gain]:
    """The rise in throughput and the fall in time, as shares of what they were."""
    return {
        "throughput": _gain(before.throughput, after.throughput, 1, run),
        "cycle_time": _gain(before.cycle_time, after.cycle_time, -1, run),
    }


def _gain(before: Level, after: Level, sign: int, run: int) -> Gain:
    if before.mean <= 0:
        return Gain(0.0)
    ratio, pairs = after.mean / before.mean, zip(before.batches, after.batches, strict=True)
    # The delta method: the ratio of two means varies as these residuals do.
    batches = tuple(sign * (ratio - 1 + (new - ratio * old) / before.mean) for old, new in pairs)
    allowance = hypot(max(before.unseen, after.unseen), after.drift - before.drift) / before.mean
    return Gain(sign * (ratio - 1), batches, allowance, run)


def simulated(network: Network, arrivals: int, seed: int) -> Work[Reading]:
    """One run, without the stations' figures, which would take longer than a short run does."""
    check_stable(network, network.scenario.servers)
    engine, step = Engine(network, seed), affordable(STEP_EFFORT)
    while engine.arrivals < arrivals or engine.now == 0:
        engine.advance(step, max(arrivals, engine.arrivals + 1))
        yield
    marks = engine.marks()
    doubts = check_queues(network, marks, engine.unit)
    window = CountedWindow(network, marks[len(marks) // WARM_UP :], engine.unit, True)
    return Reading(_throughput(window), _cycle_time(window), "simulation", not doubts)


def _throughput(window: CountedWindow) -> Level:
    exposure = fsum(window.exposures) or window.unit
    jobs = 3 * max(1.0, unseen.stall(window) * window.throughput)
    batches = window.rates(window.passed)
    return Level(window.throughput, batches, jobs / exposure, window.growth / exposure)


def _cycle_time(window: CountedWindow) -> Level:
    """By Little's law, unless parts are made side by side, whose times it would add up."""
    is_assembled = any(feature.name == "assembly" for feature in window.network.features)
    stays, leaving = window.stays() if is_assembled else (window.job_times, window.leaving)
    jobs = max(fsum(leaving), 1.0)
    stay, typical = fsum(stays) / jobs, jobs / len(leaving)
    mean = stay if is_assembled else stay * fsum(window.exposures) / window.duration
    pairs = zip(stays, leaving, strict=True)
    batches = tuple(mean + (held - stay * left) / typical for held, left in pairs)
    return Level(mean, batches, 3 * max(stay, unseen.long_stay(window)) / jobs)
