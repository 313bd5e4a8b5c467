"""`optimize`: a search from the scenario to a finished plan."""

import heapq
from collections.abc import Callable
from dataclasses import replace

from bcap_core.errors import ConvergenceError
from bcap_core.jobs import Job, Work, finish
from bcap_core.models import answered_by_simulation, answering_model
from bcap_core.scenario import Scenario
from bcap_core.scenario.choices import MODELS
from bcap_core.scenario.goals import Performance
from bcap_core.scenario.network import Network
from bcap_core.search.margins import planned_limits
from bcap_core.search.methods.auto.starts import Starts
from bcap_core.search.plan import Plan, Refinement, TracePoint
from bcap_core.search.problem.evaluator import TICK, Evaluator, paced
from bcap_core.search.refinement.driver import refine_job
from bcap_core.search.report import described, plan_of
from bcap_core.search.solver import Solver
from bcap_core.simulation.run import choose_seed

ALTERNATIVES = 5
"""How many runners-up a plan lists."""


def optimize(
    scenario: Scenario,
    model: str | None = None,
    method: str | None = None,
    seed: int | None = None,
    refine: bool = False,
    progress: Callable[[Plan], object] | None = None,
) -> Plan:
    """The best allocation for the scenario's goal.

    `model`, `method` and `seed` default to the scenario's. `refine` then searches on by
    simulation, as the model "simulation" always does. `progress` receives the best plan so far.
    """
    return finish(optimize_job(scenario, model, method, seed, refine), progress)


def optimize_job(
    scenario: Scenario,
    model: str | None = None,
    method: str | None = None,
    seed: int | None = None,
    refine: bool = False,
) -> Job[Plan]:
    """`optimize`, as a job."""
    seed = choose_seed(scenario, seed)
    name = answering_model(Network.of(scenario), model)
    evaluator = Evaluator(
        scenario, "blocking" if name == "simulation" else name, steers=name == "simulation"
    )
    method = scenario.method if method is None else method
    reporter = _Reporter(Solver(evaluator, evaluator.space.goal(), method, seed))
    try:
        # A stand-in network's figures are not worth showing.
        interim = (lambda: None) if evaluator.is_nearest else reporter.interim
        plan = yield from paced(reporter.run(), evaluator, interim)
    except ConvergenceError as failure:
        if not MODELS[evaluator.name].falls_back:
            raise
        return (yield from _by_simulation(scenario, reporter, failure))
    if reporter.failure:
        return (yield from _by_simulation(scenario, reporter, reporter.failure))
    if refine and plan.limits and plan.confirmed and plan.evaluation:
        exact = (
            f"The figures are exact, by {plan.evaluation.closed_form}, so nothing was simulated."
        )
        return replace(plan, refinement=Refinement((), False, exact))
    if refine or name == "simulation":
        return (yield from refine_job(scenario, replace(plan, model=name)))
    return plan


def _by_simulation(scenario: Scenario, reporter: "_Reporter", failure: Exception) -> Job[Plan]:
    """The plan where `blocking` has failed. The nearest network may still steer."""
    solver, evaluator = reporter.solver, reporter.evaluator
    if evaluator.network.features and not evaluator.is_nearest and not evaluator.network.limits:
        plan = yield from optimize_job(scenario, "simulation", solver.method, solver.seed)
    else:
        start = replace((yield from reporter.without_model()), model="simulation")
        plan = yield from refine_job(scenario, start)
    return replace(plan, notes=(*plan.notes, answered_by_simulation(failure)))


class _Reporter:
    """Runs a solver and tells how it stands."""

    def __init__(self, solver: Solver) -> None:
        self.solver = solver
        self.evaluator = solver.evaluator
        self.trace: list[TracePoint] = []
        self.progress = 0.0
        self.reported_at = 0.0
        self.failure: ConvergenceError | None = None
        """Why the search needs simulation. A marginal that the model cannot give is no reason."""

    def run(self) -> Work[Plan]:
        solver = self.solver
        best = yield from solver.solve()
        self.failure = self.evaluator.failure if self.evaluator.needs_simulation else None
        self._extend_trace()
        rivals = (
            t for t in solver.archive.candidates.values() if t.feasible and t.point != best.point
        )
        plan = replace(
            self._plan(),
            optimal=solver.proof is not None,
            proof=solver.proof,
            obstacle=solver.obstacle,
            confirmed=solver.is_certain,
            alternatives=tuple(
                self.evaluator.design(candidate.point, candidate.performance)
                for candidate in heapq.nsmallest(ALTERNATIVES, () if solver.obstacle else rivals)
            ),
        )
        if self.evaluator.is_nearest:
            return plan
        evaluation = self.evaluator.model.evaluate(plan.servers, plan.buffers)
        tried = [] if solver.obstacle else solver.archive.solved()
        limits = planned_limits(solver.archive, evaluation.limits, tried)
        return (yield from described(self.evaluator, replace(plan, limits=limits), evaluation))

    def without_model(self) -> Work[Plan]:
        """The best plan so far, or else one from single-station formulas."""
        archive = self.solver.archive
        if not archive.history:
            point = yield from Starts(archive).sized()
            archive.promote(archive.scored(point, Performance(0.0)))
        return self._plan()

    def interim(self) -> Plan | None:
        """The best plan so far: whenever it improves, and now and then for a progress bar."""
        if not self.solver.archive.history:
            return None
        if not self._extend_trace() and self.evaluator.work < self.reported_at + 10 * TICK:
            return None
        self.reported_at = self.evaluator.work
        return self._plan()

    def _extend_trace(self) -> bool:
        """Note the improvements since the last call, and say whether there were any."""
        known = len(self.trace)
        last = self.trace[-1].evaluations if self.trace else -1
        for evaluations, candidate in self.solver.archive.history:
            if evaluations > last:
                design = self.evaluator.design(candidate.point, candidate.performance)
                feasible = candidate.feasible and self.solver.obstacle is None
                self.trace.append(
                    TracePoint(
                        evaluations, design.objective, design.cost, design.throughput, feasible
                    )
                )
        return len(self.trace) > known

    def _plan(self) -> Plan:
        solver, best = self.solver, self.solver.archive.incumbent
        self.progress = max(self.progress, min(solver.archive.progress, 0.99))
        return plan_of(
            self.evaluator,
            self.evaluator.design(best.point, best.performance),
            method=solver.method,
            seed=solver.seed,
            feasible=best.feasible and solver.obstacle is None,
            trace=tuple(self.trace),
            progress=self.progress,
        )
