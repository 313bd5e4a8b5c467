"""The steps of a refinement, and how its effort is shared among them."""

import math
from typing import NamedTuple

from bcap_core.jobs import Work
from bcap_core.scenario import Scenario
from bcap_core.search.problem.archive import Archive
from bcap_core.search.problem.evaluator import Evaluator
from bcap_core.search.problem.space import Point, Space
from bcap_core.search.refinement import correction
from bcap_core.search.refinement.confirmation import FINALISTS, Confirmation
from bcap_core.search.refinement.descent import MEASURED, PROPOSALS, Descent
from bcap_core.search.refinement.runs import Length, Runs
from bcap_core.simulation.lines import with_throughput
from bcap_core.simulation.results import Simulation
from bcap_core.simulation.runtime import affordable

EFFORT = 500e6
"""In the kernel's units, for up to six stations: about ten seconds of one core. Most take less."""

MOST_GROWTH = 6.0
"""A large network gets at most so many times that."""

CONFIRMING = 0.4
"""The share of the effort that is kept for fresh random numbers."""


class Stage(NamedTuple):
    """The share of the effort that one round takes, and the share that is spent at its end."""

    round: float
    end: float
    stride: float


STAGES = (Stage(0.008, 0.12, 1 / 3), Stage(0.03, 0.3, 1 / 6), Stage(0.11, 0.55, 1 / 12))

CORRECTIONS = 3
SMALL_BIAS = 1.2
"""The model is asked again at most so often, while its losses are off by more than this factor."""


def effort_for(space: Space, share: float) -> float:
    """A share of the effort that a network's refinement may take."""
    return affordable(share * EFFORT * min(max(len(space.sites) / 6, 1) ** 0.75, MOST_GROWTH))


class Refiner:
    """Searches from `starts`, of which the first is the model's choice.

    `blocking` guides it under any plan, being the model that is closest to simulation.
    """

    def __init__(
        self, scenario: Scenario, seed: int, starts: list[Point], share: float = 1.0
    ) -> None:
        evaluator = Evaluator(scenario, "blocking", steers=True)
        self.space, self.seed, self.starts = evaluator.space, seed, starts
        self.guide = Archive(evaluator, self.space.goal())
        self.runs = Runs(self.space)
        self.descent = Descent(self.runs, self.guide, starts[0])
        self.confirmation = Confirmation(self.descent, seed + 1)
        self.effort = effort_for(self.space, share)
        self._bias = 1.0
        """The factor on its losses for which the guide was last asked."""

    @property
    def leader(self) -> Point:
        """The best design so far, and after `run` the answer."""
        return self.confirmation.winner or self.descent.here.point

    @property
    def progress(self) -> float:
        return min((self.runs.spent + self.runs.under_way) / self.effort, 0.99)

    def run(self, is_guides: bool, search: bool = True) -> Work[None]:
        """Search and confirm. `is_guides` says that the first start is the guide's own choice."""
        first = self.starts[0]
        if not search or self.space.lower == self.space.upper:
            return (yield from self.confirmation.run([first], first, 0.1 * self.effort))
        elite = [first]
        if not is_guides:
            elite += yield from correction.solved(self.guide.evaluator, self.guide.goal)
        yield from self._search(elite)
        best = [candidate.point for candidate in sorted(self.descent.tried.values())]
        finalists = list(dict.fromkeys([*best[: FINALISTS - 1], first]))
        yield from self.confirmation.run(finalists, first, CONFIRMING * self.effort)
        if self.leader in self.runs.refusals:  # Only the long runs showed their queues growing.
            start = self.leader
            ladder = [self.space.clipped(n + extra for n in start) for extra in (1, 3, 9)]
            yield from self.confirmation.run(ladder, first, CONFIRMING * self.effort / 2)

    def simulation(self) -> Work[Simulation]:
        """All measures of the answer. A line has the throughput of its longer, quicker run."""
        run = self.confirmation.samples[self.leader].run
        if self.leader in self.runs.refusals:
            raise self.runs.refusals[self.leader]
        if isinstance(run, Simulation):
            return run
        length = self.runs.length(0.05 * self.effort, 1, run.seed)
        whole = yield from self.runs.simulation(self.leader, length)
        return with_throughput(self.space.network, whole, run)

    def _search(self, elite: list[Point]) -> Work[None]:
        """Retrospective approximation: descend, and go on from the answer with longer runs."""
        descent = self.descent
        for stage in STAGES:
            length, is_last = self._length(stage.round), stage is STAGES[-1]
            yield from descent.start([*elite, *self.starts * (stage is STAGES[0])], length)
            if not is_last:
                elite += yield from self._correct(length)
                if self._is_too_short():
                    continue
            yield from descent.run(stage.stride, max(stage.end * self.effort, self.runs.spent + 1))
            if self._is_stuck():
                yield from self._add_capacity(length)
                if not self.guide.scored(self.leader, self.runs.latest[self.leader].at(2)).feasible:
                    return
                yield from descent.run(
                    stage.stride, self.runs.spent + 3 * stage.round * self.effort
                )
            elite.append(descent.here.point)
            if descent.is_settled():
                return

    def _length(self, share: float) -> Length:
        """A line's round has all its steps, and each wave of proposals draws the jobs anew."""
        effort, designs = share * self.effort, MEASURED + 2 * PROPOSALS
        in_lines = self.runs.length(effort, 2 * len(self.space.sites) + 45, self.seed)
        return self.runs.length(effort, designs, self.seed)._replace(line_jobs=in_lines.line_jobs)

    def _is_stuck(self) -> bool:
        return not self.descent.here.feasible or self.leader in self.runs.refusals

    def _is_too_short(self) -> bool:
        """Whether the runs see too few losses to compare designs by."""
        sample = self.runs.latest[self.leader]
        lost = self.space.yield_ - sample.performance.throughput
        return (
            not self.space.unlimited
            and self.space.yield_ == 1
            and sample.high - sample.low > 0.5 * lost
        )

    def _correct(self, length: Length) -> Work[list[Point]]:
        """Ask the guide again, allowing for its bias, and simulate what it proposes."""
        found: list[Point] = []
        evaluator, point = self.guide.evaluator, self.leader
        for _ in range(CORRECTIONS):
            sample = self.runs.latest[point]
            factor = yield from correction.bias(evaluator, point, sample)
            goal = correction.corrected(evaluator, self.guide.goal, sample, factor)
            is_small = abs(math.log(factor / self._bias)) < math.log(SMALL_BIAS)
            if is_small or goal is self.guide.goal or self.descent.spent > 0.1 * self.effort:
                break
            self._bias = factor
            found += yield from correction.solved(evaluator, goal)
            yield from self.descent.start(found, length)
            point = found[-1] if found else point
        return found

    def _add_capacity(self, length: Length) -> Work[None]:
        """Add ever more of everything, until the goal is met or no more is to be had."""
        start, point, extra = self.leader, None, 1
        while self._is_stuck() and point != self.space.upper:
            point = self.space.clipped(count + extra for count in start)
            yield from self.descent.start([point], length)
            extra *= 4
