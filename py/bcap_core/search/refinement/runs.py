"""Simulation as a search uses it: many designs on the same jobs, cached and counted."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from bcap_core.compliance import check_limits
from bcap_core.errors import ScenarioError
from bcap_core.jobs import Running, Work
from bcap_core.scenario import limits
from bcap_core.scenario.goals import Performance, rounded
from bcap_core.scenario.network import Network
from bcap_core.search.problem.space import Point, Space, split
from bcap_core.search.refinement.threads import cores, gathered
from bcap_core.simulation import Interval, Simulation, difference, lines
from bcap_core.simulation.results import LineRun
from bcap_core.simulation.run import STEP_EFFORT, quiet_run
from bcap_core.simulation.runtime import affordable

FEWEST_ARRIVALS = 1_000

RUN_EFFORT, STATION_EFFORT = 150_000, 15_000
"""What it takes to set a run up and work out its intervals, and how much more for each station."""

LINE_DESIGNS = 64
"""At most so many designs of a line share one run, which bounds its memory."""


NO_RUN = LineRun(0.0, 0.0, Interval(0.0, 0.0), 0, 1.0, -1, ())
REFUSED = -1e6
"""The run and the throughput of a design with no long-run figures, which ranks it below all."""


class Sample(NamedTuple):
    """A design's run. The figures beside it are in the space's units."""

    run: Simulation | LineRun
    performance: Performance
    low: float
    high: float
    scored: Simulation | LineRun
    """The run with the throughput that the goal scores."""
    best_levels: tuple[float, ...] = ()
    worst_levels: tuple[float, ...] = ()
    """The ends of the intervals of the performance's `levels`."""

    @property
    def is_refused(self) -> bool:
        """Whether the design has no long-run figures."""
        return self.run is NO_RUN

    @property
    def may_grow(self) -> bool:
        """Whether the run leaves it open if a queue grows without end."""
        return isinstance(self.run, Simulation) and bool(self.run.caveats)

    def at(self, errors: float) -> Performance:
        """The performance so many half-widths better. Rare losses make the two sides differ."""
        mean = self.performance.throughput
        side = self.high - mean if errors > 0 else mean - self.low
        ends = zip(
            self.performance.levels,
            self.best_levels if errors > 0 else self.worst_levels,
            strict=True,
        )
        levels = tuple(
            level + abs(errors) * (end - level) if errors else level for level, end in ends
        )
        shifted = self.performance.shifted(errors)
        return shifted._replace(throughput=mean + errors * side, levels=levels)


class Length(NamedTuple):
    """How long to run: in the event loop, and by a line's recursion. Both meet the same jobs.

    With no `line_jobs`, every design goes through the event loop.
    """

    arrivals: int
    line_jobs: int
    seed: int


class Runs:
    """`spent` adds up the kernel's effort. Searches go by it and not by the clock."""

    def __init__(self, space: Space) -> None:
        self.space, self.network = space, space.network
        self.spent = self.under_way = 0.0
        """The latter is a rough count for the runs that have not ended, for a progress bar."""
        self.latest: dict[Point, Sample] = {}
        self.refusals: dict[Point, ScenarioError] = {}
        """The designs in which a queue grows without end, or all comes to a halt."""
        self._known: dict[tuple[Point, Length], Sample] = {}
        self._per_arrival = rounded(1 + 2 * math.fsum(space.visits))
        needs_events = self.network.goal.needs_congestion or self.network.limits
        self._has_lines = lines.is_line(self.network) and not needs_events

    def is_line(self, point: Point) -> bool:
        """Whether the recursion can take a design."""
        return self._has_lines and max(split(point)[0]) == 1

    def length(self, effort: float, designs: int, seed: int) -> Length:
        """The length at which so many designs take this effort together."""
        arrivals = effort / designs / self._per_arrival
        jobs = effort / lines.effort_per_job(self.network, designs)
        counts = (max(round(count), FEWEST_ARRIVALS) for count in (arrivals, jobs))
        return Length(next(counts), next(counts), seed % (limits.SEED + 1))

    def sample(self, points: Iterable[Point], length: Length) -> Work[dict[Point, Sample]]:
        """Simulate each design that has not been run at this length."""
        points = list(dict.fromkeys(points))
        new = [point for point in points if (point, length) not in self._known]
        in_lines = list(filter(self.is_line, new)) if length.line_jobs else []
        parts = max(min(cores(), len(in_lines)), math.ceil(len(in_lines) / LINE_DESIGNS))
        groups = [in_lines[part::parts] for part in range(parts)]
        groups += [[point] for point in new if point not in in_lines]
        overhead = RUN_EFFORT + STATION_EFFORT * len(self.space.sites)
        effort = (len(new) - len(in_lines)) * (length.arrivals * self._per_arrival + overhead)
        if in_lines:
            effort += length.line_jobs * lines.effort_per_job(self.network, len(in_lines))
        for _ in (running := Running(gathered([self._run(group, length) for group in groups]))):
            self.under_way = min(self.under_way + affordable(STEP_EFFORT), effort)
            yield
        self.spent, self.under_way = self.spent + effort, 0.0
        for group, runs in zip(groups, running.result, strict=True):
            for point, run in zip(group, runs, strict=True):
                self._known[point, length] = self._sample(run)
        found = {point: self._known[point, length] for point in points}
        self.latest.update(found)
        return found

    def gain(self, after: Sample, before: Sample) -> tuple[float, float]:
        """One run's throughput less another's, and the half-width of that."""
        if after.is_refused or before.is_refused:
            return after.performance.throughput - before.performance.throughput, 0.0
        gain, error = difference(after.scored, before.scored)
        return round(gain / self.space.scale, 12), round(error / self.space.scale, 12)

    def simulation(self, point: Point, length: Length) -> Work[Simulation]:
        """A design's run in the event loop."""
        scenario = self.network.scenario.with_allocation(*self.space.allocation(point))
        return quiet_run(Network.of(scenario), length.arrivals, length.seed)

    def _run(self, group: Sequence[Point], length: Length) -> Work[Sequence[Simulation | LineRun]]:
        if not (length.line_jobs and self.is_line(group[0])):
            try:
                self.refusals.pop(group[0], None)
                return [(yield from self.simulation(group[0], length))]
            except ScenarioError as refusal:
                self.refusals[group[0]] = refusal
                return [NO_RUN]
        buffers = [self.space.allocation(point)[1] for point in group]
        return (yield from lines.line_runs(self.network, buffers, length.line_jobs, length.seed))

    def _sample(self, run: Simulation | LineRun) -> Sample:
        if run is NO_RUN:
            return Sample(run, Performance(REFUSED), REFUSED, REFUSED, run)
        performance = run.performance().scaled(self.space.scale)
        scored = run
        if (
            self.space.counts_served
            and isinstance(run, Simulation)
            and performance.lost is not None
        ):
            scored = _served(run)
            error = scored.performance().scaled(self.space.scale).error
            performance = performance.served()._replace(error=error)
        scale, ends = self.space.scale, scored.throughput_interval
        low, high = round(ends.low / scale, 12), round(ends.high / scale, 12)
        checks = check_limits(self.network, run) if isinstance(run, Simulation) else ()
        levels = tuple(check.level_of(check.value) for check in checks)
        sides = [(check.level_of(check.low), check.level_of(check.high)) for check in checks]
        best, worst = tuple(map(min, sides)), tuple(map(max, sides))
        return Sample(run, performance._replace(levels=levels), low, high, scored, best, worst)


def _served(run: Simulation) -> Simulation:
    """A run with all that is not lost in place of its throughput."""
    offered, lost, ends = run.arrival_rate or 0.0, run.loss_rate or 0.0, run.loss_interval
    assert ends is not None
    return replace(
        run,
        throughput=offered - lost,
        half_width=ends.reach(lost),
        throughput_interval=Interval(offered - ends.high, offered - ends.low),
        slices=tuple(offered - rate for rate in run.loss_slices),
    )
