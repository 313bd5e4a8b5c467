"""A stretch of a run, cut into batches, and the flow of jobs that it shows."""

from collections.abc import Collection, Iterable, Sequence
from itertools import pairwise
from math import fsum
from operator import attrgetter
from typing import NamedTuple

from bcap_core.scenario import UNLIMITED
from bcap_core.scenario.network import Network
from bcap_core.simulation.intervals import total_variance

BATCHES = 20


class Totals(NamedTuple):
    """What has added up since the start, in the engine's unit. Stations are upstream first."""

    time: float
    arrivals: float
    departures: float
    job_time: float
    joined: float
    swaps: float
    stayed: float
    admitted: Sequence[float]
    work: Sequence[float]
    down: Sequence[float]
    blocked: Sequence[float]
    queue: Sequence[float]
    full: Sequence[float]
    lost: Sequence[float]
    served: Sequence[float]
    scrapped: Sequence[float]
    abandoned: Sequence[float]
    waited: Sequence[float]
    started: Sequence[float]
    late: Sequence[float]


class Losses(NamedTuple):
    """Rates at one station. Jobs that give up are part of those `lost`."""

    lost: float
    abandoned: float = 0.0
    scrapped: float = 0.0


class Window:
    """The batches between the first and the last of some marks, in the user's time unit.

    An entry admits λ times the time that it has room, since Poisson arrivals see time averages
    (Wolff 1982). That estimate is free of the noise in the number of arrivals, which dwarfs a
    small loss. Where an entry is mostly full, counting its admissions is the steadier way; such
    entries are `counted`. While the network is still filling, only jobs that left it count.
    """

    def __init__(
        self,
        network: Network,
        marks: Sequence[Totals],
        unit: float,
        settled: bool,
        counted: Collection[int] | None = None,
    ) -> None:
        self.network, self.unit, self.settled = network, unit, settled
        self.marks = [marks[(len(marks) - 1) * k // BATCHES] for k in range(BATCHES + 1)]
        self.durations = _steps(mark.time * unit for mark in self.marks)
        self.duration = fsum(self.durations) or unit
        self.job_times = _steps(mark.job_time * unit for mark in self.marks)
        self.exposures = self.durations
        """The time to which each batch's count of jobs belongs."""
        self.counted: Collection[int] = ()
        self._measure_flows(counted)

    def _measure_flows(self, counted: Collection[int] | None) -> None:
        network, settled = self.network, self.settled
        entries = {i: rank for rank, i in enumerate(network.order) if network.arrival_rates[i]}
        if counted is None:
            counted = [i for i, rank in entries.items() if self._prefers_count(i, rank)]
        self.counted = counted
        admissions = {
            i: self._count(rank) if i in counted else self._expect(i, rank)
            for i, rank in entries.items()
        }
        entered = [fsum(batch) for batch in zip(*admissions.values(), strict=True)]
        left = _steps(mark.departures for mark in self.marks)
        self.passed = self.leaving = entered if settled else left
        self.growth = fsum(fsum(self._count(rank)) for rank in entries.values()) - fsum(left)
        share = fsum(self.passed) / (fsum(entered) or 1.0)
        self.admitted = [
            min(share * fsum(admissions.get(i, ())) / self.duration, rate)
            for i, rate in enumerate(network.arrival_rates)
        ]
        self.throughput = fsum(self.admitted)
        self.flows = network.flows(self.admitted)

    def losses(self, i: int) -> Losses:
        """What station `i` takes out of the flow."""
        rate = self.network.arrival_rates[i]
        return Losses(0.0 if rate == UNLIMITED else rate - self.admitted[i])

    def counts(self, column: str, rank: int) -> list[float]:
        """What each batch added to one of a station's `Totals`."""
        return _steps([totals[rank] for totals in map(attrgetter(column), self.marks)])

    def times(self, column: str, rank: int) -> list[float]:
        """The same for a total of time."""
        return [time * self.unit for time in self.counts(column, rank)]

    def in_time(self, rank: int) -> tuple[list[float], list[float]]:
        """In each batch, the jobs that started within a station's limit, and all that asked."""
        columns = (self.counts(name, rank) for name in ("started", "late", "lost", "abandoned"))
        batches = list(zip(*columns, strict=True))
        return (
            [started - late for started, late, _, _ in batches],
            [started + lost + abandoned for started, _, lost, abandoned in batches],
        )

    def stays(self) -> tuple[list[float], list[float]]:
        """In each batch of a timed run, the stays of the jobs that left, and their number."""
        left = (m.departures + fsum(m.scrapped) + fsum(m.abandoned) for m in self.marks)
        return _steps(mark.stayed * self.unit for mark in self.marks), _steps(left)

    def rates(self, counts: Sequence[float]) -> tuple[float, ...]:
        """Each batch's rate, linearised about the mean so that the batches weigh alike."""
        exposure = fsum(self.exposures) or self.unit
        mean, typical = fsum(counts) / exposure, exposure / BATCHES
        batches = zip(counts, self.exposures, strict=True)
        return tuple(mean + (jobs - mean * time) / typical for jobs, time in batches)

    def _count(self, rank: int) -> list[float]:
        return self.counts("admitted", rank)

    def _expect(self, i: int, rank: int) -> list[float]:
        rate = self.network.arrival_rates[i]
        full = _steps(mark.full[rank] * self.unit for mark in self.marks)
        batches = zip(self.durations, full, strict=True)
        return [rate * max(time - closed, 0.0) for time, closed in batches]

    def _prefers_count(self, i: int, rank: int) -> bool:
        if self.network.arrival_rates[i] == UNLIMITED or not self.settled:
            return True
        by_count = total_variance(self._count(rank), self.durations)
        return 2 * by_count <= total_variance(self._expect(i, rank), self.durations)


class CountedWindow(Window):
    """For a network in which jobs are scrapped, joined or lost inside, or see no time averages.

    All flows are counted. Unless an entry is unlimited, they are taken as shares of the arrivals,
    which leaves out the noise in their number.
    """

    def _measure_flows(self, counted: Collection[int] | None) -> None:
        network, marks = self.network, self.marks
        if not network.unlimited:
            self.exposures = _steps(mark.arrivals / network.arrival_rate for mark in marks)
        self.counted, self._exposure = network.order, fsum(self.exposures) or self.unit
        self._ranks = {i: rank for rank, i in enumerate(network.order)}
        self.lost = _steps(fsum(mark.lost) + fsum(mark.abandoned) for mark in marks)
        left = _steps(mark.departures for mark in marks)
        dropped = _steps(fsum(mark.scrapped) + fsum(mark.abandoned) for mark in marks)
        whole = _steps(fsum(mark.admitted) - mark.joined for mark in marks)
        entered = [jobs - gone for jobs, gone in zip(whole, dropped, strict=True)]
        # What is yet to be scrapped or joined would count as good, so those jobs count on leaving.
        self.conserves = not any(f.name in ("scrap", "assembly") for f in network.features)
        self.passed = entered if self.settled and self.conserves else left
        # Jobs that leave, had the arrivals kept to their rate: what the cycle time is divided by.
        total = fsum(self.passed) + fsum(dropped)
        batches = zip(self.passed, dropped, self.durations, self.exposures, strict=True)
        self.leaving = [
            jobs + gone + total * (time / self.duration - exposure / self._exposure)
            for jobs, gone, time, exposure in batches
        ]
        self.growth = fsum(entered) - fsum(left)
        self.throughput = min(max(fsum(self.passed), 0.0) / self._exposure, network.arrival_rate)
        self.flows = [self._rate("served", i) for i in range(len(network.order))]

    def losses(self, i: int) -> Losses:
        abandoned = self._rate("abandoned", i)
        return Losses(self._rate("lost", i) + abandoned, abandoned, self._rate("scrapped", i))

    def _rate(self, column: str, i: int) -> float:
        first, last = (getattr(self.marks[at], column)[self._ranks[i]] for at in (0, -1))
        return float(last - first) / self._exposure


def _steps(totals: Iterable[float]) -> list[float]:
    return [after - before for before, after in pairwise(totals)]
