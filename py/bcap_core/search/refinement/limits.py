"""Refinement under limits: the search of `methods.limits`, on ever longer runs."""

from dataclasses import replace

from bcap_core.errors import ConvergenceError, ScenarioError
from bcap_core.jobs import Work
from bcap_core.scenario import Scenario
from bcap_core.search.methods.limits import driver
from bcap_core.search.methods.limits.conflict import Conflict, come_near, find_conflict
from bcap_core.search.methods.limits.exchange import Exchange
from bcap_core.search.problem.archive import Archive
from bcap_core.search.problem.evaluator import Evaluator
from bcap_core.search.problem.space import Delta, Point
from bcap_core.search.refinement.correction import MOST_BIAS
from bcap_core.search.refinement.refiner import effort_for
from bcap_core.search.refinement.runs import Runs
from bcap_core.search.refinement.screening import FLOOR, Screening
from bcap_core.simulation.results import Simulation

STAGES = ((0.0003, 0.3), (0.002, 0.5), (0.012, 0.72), (0.07, 1.0))
"""The share of the effort that one run takes, and the share that is spent at the stage's end."""

REPORTED = 2
"""An answer's figures come from this stage at least. The last is run only for a close call."""

SPARE_SERVERS = 3
"""The most that are added at the end, to queues that may be growing."""

CONFLICT_SHARE = 0.4
"""The further effort for telling which limits conflict."""


class LimitRefiner:
    """Retrospective approximation: each stage goes on from the last, on fresh random numbers.

    After `run`, `archive` holds the answer, and `conflict` says why if it is not feasible.
    """

    def __init__(
        self,
        scenario: Scenario,
        seed: int,
        starts: list[Point],
        share: float = 1.0,
    ) -> None:
        evaluator = Evaluator(scenario, "blocking", steers=True)
        self.space, self.starts = evaluator.space, starts
        self.guide = Archive(evaluator, self.space.goal())
        self.runs, self.effort = Runs(self.space), effort_for(self.space, share)
        self.lengths = [
            self.runs.length(run * self.effort, 1, seed + stage)._replace(line_jobs=0)
            for stage, (run, _) in enumerate(STAGES)
        ]
        self.archive = self._stage(0)
        self.conflict: Conflict | None = None
        self._leader = starts[0]

    @property
    def leader(self) -> Point:
        """The best design so far, and after `run` the answer."""
        return self.archive.incumbent.point if self.archive.incumbent.feasible else self._leader

    @property
    def progress(self) -> float:
        return min((self.runs.spent + self.runs.under_way) / self.effort, 0.99)

    def run(self, explain: bool = True) -> Work[None]:
        """Search. If nothing is feasible, `explain` which limits conflict."""
        starts = [*(yield from self._corrected(self.starts[0])), *self.starts]
        for stage, (_, end) in enumerate(STAGES):
            self._leader, self.archive = self.leader, self._stage(stage)
            until = max(end * self.effort, self.runs.spent + 0.1 * self.effort)
            yield from self._search(starts, until, is_first=stage == 0)
            archive = self.archive
            might_hold = any(archive.holds(point, 1) for point in archive.samples)
            if stage > 0 and not might_hold:
                yield from self._give_up(explain)
                if not archive.incumbent.feasible:
                    return
                self.conflict = None
            if stage >= REPORTED and (yield from archive.is_decided()):
                return
            safe = (c.point for c in sorted(archive.solved()) if archive.holds(c.point))
            starts = list(dict.fromkeys([archive.incumbent.point, *list(safe)[:1]]))
        yield from self._keep_up()
        self._leader = self.archive.incumbent.point

    def simulation(self) -> Work[Simulation]:
        """The answer's longest run."""
        point, run = self.leader, self.archive.samples[self.leader].run
        if run.arrivals < self.lengths[REPORTED].arrivals:
            run = (yield from self.runs.sample([point], self.lengths[REPORTED]))[point].run
        if not isinstance(run, Simulation):
            raise self.runs.refusals[point]
        return run

    def _stage(self, stage: int) -> Screening:
        guide = self.guide
        return Screening(guide.evaluator, guide.goal, self.runs, self.lengths[: stage + 1])

    def _search(self, starts: list[Point], until: float, is_first: bool) -> Work[None]:
        archive = self.archive
        for start in starts:
            yield from archive.evaluate(start)
        # Later stages go on from the last one's answer, which may need only a small repair.
        chosen = sorted(starts, key=archive.candidates.__getitem__)[:2] if is_first else starts[:1]
        yield from driver.search(archive, chosen, lambda: self.runs.spent < until)

    def _corrected(self, point: Point) -> Work[list[Point]]:
        """The guide's design for limits that are moved by its bias at a point."""
        evaluator, goal = self.guide.evaluator, self.guide.goal
        predicted = None if evaluator.is_nearest else (yield from evaluator.evaluate(point))
        sample = (yield from self.runs.sample([point], self.lengths[1]))[point]
        if predicted is None or sample.is_refused:
            return []
        limits = []
        for limit, model, run in zip(
            goal.limits, predicted.levels, sample.at(0).levels, strict=True
        ):
            ratio = (model + FLOOR * limit.level) / (run + FLOOR * limit.level or 1.0)
            limits.append(limit.with_level(limit.level * min(max(ratio, 1 / MOST_BIAS), MOST_BIAS)))
        archive = Archive(evaluator, replace(goal, limits=tuple(limits)))
        try:
            yield from Exchange(archive, driver.formula_effort(archive, 0.5)).settle(point)
        except (ConvergenceError, ScenarioError):
            return []
        return [archive.incumbent.point]

    def _keep_up(self) -> Work[None]:
        """Add a server where a queue may be growing without end: no limit need rule that out."""
        archive, space = self.archive, self.space
        for _ in range(SPARE_SERVERS):
            sample = archive.samples[archive.incumbent.point]
            if not (sample.may_grow and isinstance(sample.run, Simulation)):
                return
            name = max(sample.run.stations, key=lambda station: station.queue).name
            site = next(site for site in space.sites if site.name == name)
            point = space.moved(archive.incumbent.point, (Delta(site.servers, 1),))
            # An archive with no incumbent gives a dearer design the longest run too.
            fresh = archive.under(archive.goal)
            if not (yield from fresh.evaluate(point)).feasible:
                return
            archive.adopt(fresh)

    def _give_up(self, explain: bool) -> Work[None]:
        self._leader = self.archive.incumbent.point
        if not self.archive.solved():
            return
        until = self.runs.spent + CONFLICT_SHARE * self.effort
        short = self._stage(1)
        yield from short.evaluate(self._leader)
        yield from driver.fit_budget(short, lambda: self.runs.spent < until)
        until = self.runs.spent + CONFLICT_SHARE * self.effort
        self.conflict = yield from find_conflict(short, lambda: explain and self.runs.spent < until)
        until = self.runs.spent + CONFLICT_SHARE * self.effort / 2
        near = yield from come_near(short, lambda: self.runs.spent < until)
        self._leader = near.incumbent.point
        yield from self.archive.evaluate(self._leader)
