"""The frontier of cost against throughput: designs that no cheaper one outdoes.

A small space is enumerated. Otherwise the most throughput is sought for each of a series of
budgets, widely spaced ones first, each starting from what its neighbours found. Under the model
"simulation", the designs that `blocking` finds are simulated on the same jobs.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import astuple, dataclass, replace

from bcap_core.analysis.waiting import WaitingCheck, WaitingDesign, WaitingTracer
from bcap_core.errors import ConvergenceError
from bcap_core.jobs import Job, Work, finish
from bcap_core.scenario import Scenario
from bcap_core.scenario.choices import MODELS
from bcap_core.scenario.constraints import without_limits
from bcap_core.scenario.fields import check_choice
from bcap_core.scenario.goals import SAME_COST, Budget, Goal, Target
from bcap_core.scenario.network import check_scenario
from bcap_core.search.methods.auto.driver import EFFORT, work_limit
from bcap_core.search.methods.auto.local_search import LocalSearch
from bcap_core.search.methods.auto.starts import Starts
from bcap_core.search.methods.enumeration import count_designs, designs
from bcap_core.search.plan import Design, Rows, design_cells, design_columns
from bcap_core.search.problem.archive import UNSOLVED, Archive, Candidate, EvaluationBudget
from bcap_core.search.problem.evaluator import Evaluator, paced
from bcap_core.search.problem.space import Point
from bcap_core.search.refinement.simulated import evaluator_for
from bcap_core.search.solver import Solver

MEASURES = ("throughput", "wait")

WAIT_EVIDENCE = ("wait_low", "wait_high", "verdict")

SEARCH_PROGRESS = 0.2
"""How far a frontier of waits has come when simulation takes over from the search."""

BUDGETS = 48
COARSE_BUDGETS = 12
"""How many budgets are tried at most, and how many of them get a search from scratch."""

ENUMERATION_EFFORT = 2_000_000.0
"""Nominal microseconds that the whole space may take."""


@dataclass(frozen=True)
class Frontier:
    """Non-dominated designs by rising cost. `complete` says that enumeration found them all.

    Where the `measure` is "wait", each design is a `WaitingDesign`. While it is `refining`, the
    search is over and simulation is at work on them.
    """

    model: str
    designs: tuple[Design, ...]
    current: Design | None
    complete: bool
    rows: Rows
    progress: float
    done: bool
    measure: str = "throughput"
    notes: tuple[str, ...] = ()
    refining: bool = False


def frontier(
    scenario: Scenario,
    model: str | None = None,
    progress: Callable[[Frontier], object] | None = None,
    measure: str = "throughput",
    refine: bool = False,
) -> Frontier:
    """The best designs by rising cost.

    For "throughput" they run from the cheapest to one that loses almost nothing, and past the
    goal's own, whatever the limits. For "wait" they run to one in which hardly any job waits.
    `refine` simulates the designs and gives those figures, unless a closed form gives the waits.
    """
    return finish(frontier_job(scenario, model, measure, refine), progress)


def frontier_job(
    scenario: Scenario, model: str | None = None, measure: str = "throughput", refine: bool = False
) -> Job[Frontier]:
    """`frontier`, as a job."""
    check_scenario(scenario)
    if check_choice("measure", measure, MEASURES) == "wait":
        return (yield from _against_waiting(scenario, model, refine))
    scenario = without_limits(scenario)
    shown = evaluator_for(scenario, model)
    simulates = shown.name == "simulation"
    guide = Evaluator(scenario, "blocking", steers=True) if simulates else shown
    tracer = _Tracer(guide, evaluator_for(scenario, "simulation") if refine else shown)
    try:
        return (yield from paced(tracer.run(), tracer.evaluator, tracer.interim))
    except ConvergenceError:
        if not MODELS[tracer.evaluator.name].falls_back:
            raise
    tracer.last = evaluator_for(scenario, "simulation")
    return (yield from tracer.without_model())


def _against_waiting(scenario: Scenario, model: str | None, refine: bool) -> Job[Frontier]:
    tracer = WaitingTracer(scenario, model)
    searching = SEARCH_PROGRESS if refine else 1.0

    def so_far(source: WaitingTracer | WaitingCheck, progress: float) -> Frontier:
        header = ("wait", *design_columns(tracer.space.network.names), *WAIT_EVIDENCE)
        found, done, is_check = source.designs, progress == 1, source is not tracer
        return Frontier(
            model="simulation" if is_check and done else tracer.model,
            designs=found,
            current=source.current,
            complete=False,
            rows=(header, *map(_wait_row, found)),
            progress=progress,
            done=done,
            measure="wait",
            notes=(source.held,),
            refining=is_check and not done,
        )

    reported = 0.0
    try:
        for _ in tracer.run():
            is_new = tracer.progress > reported
            yield so_far(tracer, searching * tracer.progress) if is_new else None
            reported = tracer.progress
    except ConvergenceError:
        if not MODELS[tracer.model].falls_back:
            raise
        return (yield from _against_waiting(scenario, "simulation", refine))
    if not refine or all(design.verdict == "exact" for design in tracer.designs):
        return so_far(tracer, 1.0)
    check = WaitingCheck(tracer)
    shown = check.designs
    yield so_far(check, searching)
    for _ in check.run():
        progress = searching + (1 - searching) * check.progress
        yield None if check.designs is shown else so_far(check, progress)
        shown = check.designs
    return so_far(check, 1.0)


def _wait_row(design: WaitingDesign) -> tuple[str | float | None, ...]:
    ends = astuple(design.wait_interval) if design.wait_interval else (None, None)
    return (design.wait, *design_cells(design), *ends, design.verdict)


def undominated(candidates: Iterable[Candidate]) -> list[Candidate]:
    """The candidates that have more throughput than every cheaper one, by rising cost."""
    kept: list[Candidate] = []
    for candidate in sorted(
        candidates, key=lambda t: (t.cost, -t.throughput, t.free_units, t.point)
    ):
        if candidate.score != UNSOLVED and (not kept or candidate.throughput > kept[-1].throughput):
            kept.append(candidate)
    return kept


class _Tracer:
    """One evaluator finds the designs, and the `last` has the last word on them."""

    def __init__(self, evaluator: Evaluator, last: Evaluator) -> None:
        self.evaluator, self.last = evaluator, last
        self.space = evaluator.space
        self.seen: list[Candidate] = []
        """The best of everything tried, to start from."""
        self.answers: list[Candidate] = []
        """The designs that were sought for their own sake, and so are worth showing."""
        self.current: Design | None = None
        self.progress = 0.0
        self.reported = 0

    def run(self) -> Work[Frontier]:
        space = self.space
        cheapest = Archive(self.evaluator, Budget(space.cost(space.lower)))
        first = yield from cheapest.evaluate(space.lower)
        if not space.free:
            self.answers.append(first)
        self.current = yield from self.evaluator.confirmed_design(space.current())
        top = first.cost
        for goal in self._ends():
            solver = Solver(self.evaluator, goal)
            self.answers.append((yield from solver.solve()))
            self.seen = undominated([*self.seen, *solver.archive.candidates.values()])
            top, self.progress = max(top, self.answers[-1].cost), self.progress + 0.05

        limit = int(ENUMERATION_EFFORT / self.evaluator.call_work)
        count = count_designs(space, space.lower, top, limit)
        yield from self._search_budgets(top) if count is None else self._enumerate(top, count)
        points = [candidate.point for candidate in undominated(self.answers)]
        if self.evaluator.is_nearest:  # It may see no use in capacity that the real network needs.
            points += yield from Starts(Archive(self.evaluator, Budget(math.inf))).family()
        is_whole = self.evaluator.refusal is None and self.last is self.evaluator
        return (yield from self._finish(points, complete=count is not None and is_whole))

    def without_model(self) -> Work[Frontier]:
        """The frontier of the designs that single-station formulas suggest."""
        family = yield from Starts(Archive(self.evaluator, self._ends()[-1])).family()
        return (yield from self._finish(family, complete=False))

    def _finish(self, points: list[Point], complete: bool) -> Work[Frontier]:
        current, archive = self.space.current(), Archive(self.last, Budget(0.0))
        yield from self.last.prepare([*points, current])
        self.current = yield from self.last.confirmed_design(current)
        confirmed = []
        for point in dict.fromkeys(points):
            measured = yield from self.last.confirm(point)
            confirmed.append(archive.scored(point, measured))
        return replace(self._frontier(confirmed, complete, done=True), model=self.last.name)

    def interim(self) -> Frontier | None:
        if len(self.answers) == self.reported or self.evaluator.is_nearest:
            return None
        self.reported = len(self.answers)
        return self._frontier(self.answers, complete=False, done=False)

    def _ends(self) -> list[Goal]:
        """The goals whose answers the frontier has to reach."""
        space = self.space
        if not space.unlimited:
            ceiling = min(space.ceiling(space.upper), space.yield_)
            return [space.goal(), Target(ceiling * (0.9999 if ceiling == 1 else 0.999))]
        if not space.network.goal.constrains:
            return [Budget(max(2 * space.cost(space.current()), 3 * space.cost(space.lower)))]
        own = space.goal()
        if own.min_throughput:
            return [own, Target(1.25 * own.min_throughput)]
        return [own, Budget(1.5 * max(own.max_cost, space.cost(space.lower)))]

    def _enumerate(self, top: float, count: int) -> Work[None]:
        space, archive = self.space, Archive(self.evaluator, Budget(top))
        affordable = designs(space.lower, space.upper, lambda p: space.cost(p) <= top + SAME_COST)
        for tried, point in enumerate(affordable):
            yield from archive.evaluate(point)
            if tried % (count // 20 + 1) == 0:
                self.progress = 0.1 + 0.89 * tried / count
                self.answers, self.reported = (
                    undominated([*self.answers, *archive.candidates.values()]),
                    0,
                )
        self.answers += archive.candidates.values()

    def _search_budgets(self, top: float) -> Work[None]:
        budgets = self._budgets(top)
        stride = math.ceil(len(budgets) / COARSE_BUDGETS)
        order = budgets[::stride] + [b for i, b in enumerate(budgets) if i % stride]
        for done, budget in enumerate(order):
            self.progress = 0.1 + 0.89 * done / len(order)
            yield from self._most_for(budget, from_scratch=done * stride < len(budgets))
        # A later search may have come across something better for an earlier one.
        for budget in budgets:
            self.answers += [t for t in self.seen if t.cost <= budget + SAME_COST][-1:]

    def _budgets(self, top: float) -> list[float]:
        """Evenly spaced, in whole multiples of the lowest price."""
        least = self.space.cost(self.space.lower)
        gap = max(math.ceil((top - least) / BUDGETS), 1)
        return [least + gap * i for i in range(math.floor((top - least) / gap + 1e-9) + 1)]

    def _most_for(self, budget: float, from_scratch: bool) -> Work[None]:
        archive = Archive(self.evaluator, Budget(budget))
        effort = EvaluationBudget(
            archive, max(work_limit(archive), EFFORT) / (4 if from_scratch else 8)
        )
        within = sum(candidate.cost <= budget + SAME_COST for candidate in self.seen)
        neighbours = []
        for neighbour in self.seen[max(within - 1, 0) : within + 1]:
            neighbours.append((yield from archive.evaluate(neighbour.point)))
        if from_scratch:
            yield from Starts(archive).scan()
        for start in dict.fromkeys([archive.incumbent, *neighbours]):
            yield from LocalSearch(archive, start, effort).run()
        self.seen = undominated([*self.seen, *archive.candidates.values()])
        self.answers.append(archive.incumbent)

    def _frontier(self, candidates: list[Candidate], complete: bool, done: bool) -> Frontier:
        found = tuple(self.last.design(t.point, t.performance) for t in undominated(candidates))
        header = design_columns(self.evaluator.network.names)
        rows = (tuple(header), *(tuple(design_cells(design)) for design in found))
        progress = 1.0 if done else self.progress
        return Frontier(self.evaluator.name, found, self.current, complete, rows, progress, done)
