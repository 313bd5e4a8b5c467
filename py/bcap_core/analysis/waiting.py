"""The frontier of cost against waiting: the cheapest design for ever shorter waits.

Turning jobs away shortens any wait. So every design keeps the scenario's target and its limit on
losses, or loses at most 1% if it has neither. Its other limits are set aside.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from bcap_core.analysis.verdicts import DesignVerdict
from bcap_core.compliance import WAITING
from bcap_core.errors import ConvergenceError
from bcap_core.jobs import Work
from bcap_core.models import answering_model
from bcap_core.scenario import Scenario
from bcap_core.scenario.choices import MODELS
from bcap_core.scenario.constraints import ASSUMED_LOSS, Limit
from bcap_core.scenario.goals import Goal, Target
from bcap_core.scenario.network import Network
from bcap_core.scenario.readable import rate_text
from bcap_core.search.methods.limits import driver
from bcap_core.search.methods.limits.conflict import come_near
from bcap_core.search.plan import Design
from bcap_core.search.problem.archive import UNSOLVED, Archive, Candidate
from bcap_core.search.problem.evaluator import Evaluator
from bcap_core.search.problem.space import Point
from bcap_core.search.refinement.refiner import effort_for
from bcap_core.search.refinement.runs import Runs, Sample
from bcap_core.search.refinement.screening import Screening
from bcap_core.search.refinement.threads import cores
from bcap_core.simulation import Interval
from bcap_core.words import limit_words

MOST_SEARCHES = 16
SHORTER = 0.75
"""Each search asks for this share of the last design's wait."""

NO_WAIT = 0.005
"""The frontier ends at a wait of this share of the time in service."""

SEARCH_SHARE = 0.1
RUN_SHARES = (0.0003, 0.008)
"""Of a refinement's effort: for one search, for a run that screens, and for one that counts."""

CHECK_SHARE = 0.025
"""Of a refinement's effort, for a design's run on fresh random numbers. All take one at most."""

MOST_MISSED = 0.25
"""If simulation rejects more than this share of a model's designs, it has to search itself."""

SAME_PACE = 0.98
"""An unlimited entry with no target keeps this share of the current design's throughput."""


@dataclass(frozen=True)
class WaitingDesign(Design):
    """A design with a job's mean `wait` at all stations together, time blocked included.

    Simulated figures have a `wait_interval`. The `verdict` is on what all designs have to keep.
    """

    wait: float
    wait_interval: Interval | None = None
    verdict: DesignVerdict = "unchecked"


class WaitingTracer:
    """After `run`, `designs` has the frontier, and `held` says what all of them keep."""

    def __init__(self, scenario: Scenario, model: str | None) -> None:
        network = Network.of(scenario)
        self.model = answering_model(network, model)
        kept = [limit for limit in network.limits if limit.field == "max_loss"]
        if not (kept or network.unlimited or network.goal.min_throughput):
            kept = [Limit("max_loss", None, ASSUMED_LOSS, True)]
        limits = (*kept, Limit(WAITING, None, math.inf, True))
        simulates = self.model == "simulation"
        name = "blocking" if simulates else self.model
        self.evaluator = Evaluator(scenario, name, steers=simulates, limits=limits)
        self.space = self.evaluator.space
        self.runs = Runs(self.space) if simulates else None
        self.goal = self._goal(None)
        self.current: WaitingDesign | None = None
        self.held, self.progress = "", 0.0
        self._found: list[Candidate] = []

    @property
    def designs(self) -> tuple[WaitingDesign, ...]:
        """Those found so far that wait less than every cheaper one, by rising cost."""
        kept: list[Candidate] = []
        for candidate in sorted(
            self._found, key=lambda c: (c.cost, _wait(c), c.free_units, c.point)
        ):
            if not kept or _wait(candidate) < _wait(kept[-1]):
                kept.append(candidate)
        return tuple(map(self._design, kept))

    def run(self) -> Work[None]:
        space = self.space
        current = yield from self._archive(self.goal).evaluate(space.current())
        self.current = None if current.score == UNSOLVED else self._design(current)
        archive = self._archive(self._goal(current))
        starts = yield from driver.first_designs(self.evaluator, archive.goal)
        yield from driver.search(archive, starts, self._effort(archive))
        self._require_answer(archive)
        if not archive.incumbent.feasible:
            archive = yield from come_near(archive, self._effort(archive))
        goal = self.goal = archive.goal
        self.held = f"Every design keeps this: {self.conditions()}."
        loads = (
            visits / site.service_rate
            for visits, site in zip(space.visits, space.sites, strict=True)
        )
        in_service = math.fsum(loads) / space.scale
        for done in range(1, MOST_SEARCHES + 1):
            best, self.progress = archive.incumbent, 0.99 * done / MOST_SEARCHES
            self._keep(goal, [best] if self.runs else archive.solved())
            if not best.feasible or _wait(best) <= NO_WAIT * in_service:
                break
            shorter = goal.limits[-1].with_level(SHORTER * _wait(best))
            archive = self._archive(replace(goal, limits=(*goal.limits[:-1], shorter)))
            yield from driver.search(archive, [best.point], self._effort(archive))
        self._require_answer(archive)
        if best.feasible:  # Dearer designs that a search passed would save next to nothing.
            self._found = [c for c in self._found if c.cost <= best.cost]

    def _goal(self, current: Candidate | None) -> Goal:
        space = self.space
        target = space.network.goal.min_throughput / space.scale
        if space.unlimited and not target and current:
            target = SAME_PACE * current.throughput
        ceiling = math.inf if space.unlimited else space.yield_
        goal = Target(round(target, 12), limits=space.network.limits, ceiling=ceiling)
        return goal if target else goal.limits_alone()

    def _archive(self, goal: Goal) -> Archive:
        if self.runs is None:
            return Archive(self.evaluator, goal)
        seed = self.space.network.scenario.seed
        lengths = [self.runs.length(effort_for(self.space, s), 1, seed) for s in RUN_SHARES]
        return Screening(self.evaluator, goal, self.runs, lengths)

    def _effort(self, archive: Archive) -> Callable[[], bool]:
        if (runs := self.runs) is None:
            return driver.formula_effort(archive, 1 / 3)
        until = runs.spent + effort_for(self.space, SEARCH_SHARE)
        return lambda: runs.spent < until

    def _keep(self, goal: Goal, candidates: Iterable[Candidate]) -> None:
        self._found += [c for c in candidates if not goal.rank(c.cost, 0, c.performance).violation]

    def _require_answer(self, archive: Archive) -> None:
        evaluator = self.evaluator
        if self.runs is None and evaluator.needs_simulation and MODELS[self.model].falls_back:
            raise evaluator.failure or ConvergenceError()
        if not self._found and archive.incumbent.score == UNSOLVED:
            refusals = self.runs.refusals.values() if self.runs else [evaluator.refusal]
            raise next(filter(None, refusals))

    def conditions(self) -> str:
        """What every design has to keep, in words."""
        goal, scenario = self.goal, self.space.network.scenario
        kept = [
            limit_words(scenario, limit.with_level(float(f"{limit.level:.3g}")))
            for limit in goal.limits[:-1]
        ]
        if goal.min_throughput:
            kept.append(
                f"A throughput of {rate_text(goal.min_throughput * self.space.scale, scenario)}"
            )
        return "; ".join(words[0].lower() + words[1:] for words in kept)

    def _design(self, candidate: Candidate) -> WaitingDesign:
        if self.runs:
            return self.simulated(candidate.point, self.runs.latest[candidate.point])
        design = self.evaluator.design(candidate.point, candidate.performance)
        verdict: DesignVerdict = "exact" if self.evaluator.is_exact else "unchecked"
        return WaitingDesign(**vars(design), wait=_wait(candidate), verdict=verdict)

    def simulated(self, point: Point, sample: Sample) -> WaitingDesign:
        """A design with the figures of a run. As in a refinement, a close call goes by the mean."""
        is_sure, is_kept = (
            not self.goal.rank(0.0, 0, sample.at(errors)).violation for errors in (-1, 0)
        )
        return WaitingDesign(
            **vars(self.evaluator.design(point, sample.performance)),
            wait=sample.performance.levels[-1],
            wait_interval=Interval(sample.best_levels[-1], sample.worst_levels[-1]),
            verdict="confirmed" if is_sure else "undecided" if is_kept else "missed",
        )


class WaitingCheck:
    """Simulates a frontier's designs, all on the same fresh random numbers.

    During `run`, each design in turn gets its simulated figures. At the end those are left out
    that miss what they have to keep, or wait no less than a cheaper one.
    """

    def __init__(self, tracer: WaitingTracer) -> None:
        self.tracer = tracer
        self.designs, self.current, self.progress = tracer.designs, tracer.current, 0.0
        self.held, space = tracer.held, tracer.space
        self._runs = Runs(space)
        effort = effort_for(space, min(CHECK_SHARE, 1 / max(len(self.designs), 1)))
        self._length = self._runs.length(effort, 1, space.network.scenario.seed + 1)

    def run(self) -> Work[None]:
        first = self.designs
        yield from self._simulate(first)
        kept = [design for design in self.designs if design.verdict != "missed"]
        has_start = bool(kept) and kept[0].cost == first[0].cost
        if not self.tracer.runs and not (has_start and len(kept) >= (1 - MOST_MISSED) * len(first)):
            searcher = WaitingTracer(self.tracer.space.network.scenario, "simulation")
            yield from searcher.run()
            self.tracer, self.held = searcher, searcher.held
            yield from self._simulate((*self.designs, *searcher.designs))
            kept = [design for design in self.designs if design.verdict != "missed"]
        if not kept:
            self.held = f"In simulation, no design found keeps this: {self.tracer.conditions()}."
        best: list[WaitingDesign] = []
        for design in sorted(kept or self.designs, key=lambda d: (d.cost, d.wait)):
            if not best or design.wait < best[-1].wait:
                best.append(design)
        self.designs = tuple(best)

    def _simulate(self, designs: Sequence[WaitingDesign]) -> Work[None]:
        """A design in which a queue grows without end has no figures, and is dropped."""
        space = self.tracer.space
        found = {space.point(design.servers, design.buffers): design for design in designs}
        points = list(found)
        for start in range(0, len(points), cores()):
            samples = yield from self._runs.sample(points[start : start + cores()], self._length)
            for point, sample in samples.items():
                if sample.is_refused:
                    del found[point]
                else:
                    found[point] = self.tracer.simulated(point, sample)
            self.designs = tuple(sorted(found.values(), key=lambda design: design.cost))
            self.progress = max(self.progress, start / len(points))
        now = space.current()
        sample = (yield from self._runs.sample([now], self._length))[now]
        self.current = None if sample.is_refused else self.tracer.simulated(now, sample)


def _wait(candidate: Candidate) -> float:
    return candidate.performance.levels[-1]
