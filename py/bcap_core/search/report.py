"""From a design to a plan that explains itself."""

from dataclasses import replace

from bcap_core.errors import ConvergenceError, ScenarioError, quoted
from bcap_core.jobs import Work, silently
from bcap_core.measures import Evaluation
from bcap_core.models import evaluate_job
from bcap_core.scenario import Scenario
from bcap_core.scenario.constraints import ASSUMED_LOSS_NOTE
from bcap_core.search.plan import Change, Design, Plan, TracePoint
from bcap_core.search.problem.evaluator import Evaluator
from bcap_core.search.problem.space import Point
from bcap_core.search.single_steps import station_marginals
from bcap_core.simulation.run import run_job
from bcap_core.words import describe

TODAYS_EFFORT = 15e6
"""In the kernel's units: the run of the current design that a refined plan is compared with."""


def plan_of(
    evaluator: Evaluator,
    design: Design,
    *,
    method: str,
    seed: int,
    feasible: bool,
    trace: tuple[TracePoint, ...],
    progress: float,
) -> Plan:
    """A plan with what is known without another call to the model."""
    scenario = evaluator.network.scenario
    changes = tuple(
        Change(station.name, station.servers, servers, station.buffers, buffers)
        for station, servers, buffers in zip(
            scenario.stations, design.servers, design.buffers, strict=True
        )
        if (station.servers, station.buffers) != (servers, buffers)
    )
    return Plan(
        model=evaluator.name,
        method=method,
        goal=scenario.objective.goal,
        seed=seed,
        servers=design.servers,
        buffers=design.buffers,
        cost=design.cost,
        throughput=design.throughput,
        objective=design.objective,
        feasible=feasible,
        changes=changes,
        trace=trace,
        evaluations=evaluator.evaluations,
        progress=progress,
    )


def described(evaluator: Evaluator, plan: Plan, evaluation: Evaluation | None = None) -> Work[Plan]:
    """Finish a plan: its figures as `evaluate` gives them, its marginals, and its caveats."""
    space = evaluator.space
    point, current = space.point(plan.servers, plan.buffers), space.current()
    notes = _notes(evaluator, point)
    evaluation = evaluation or evaluator.model.evaluate(plan.servers, plan.buffers)
    marginals = yield from station_marginals(evaluator, point, current)
    before = yield from evaluator.confirmed_design(current)
    verification = plan.refinement.verification if plan.refinement else None
    simulated = verification.simulated if verification else None
    before_evaluation: Evaluation | None = simulated or evaluation
    if plan.changes:
        before_evaluation = yield from _today(evaluator.network.scenario, plan, bool(simulated))
    status = "optimal for this model" if plan.optimal else "best found"
    plan = replace(
        plan,
        throughput=evaluation.throughput,
        objective=evaluation.objective,
        progress=1.0,
        status="impossible" if plan.obstacle else status,
        done=True,
        notes=(*evaluation.caveats, *notes),
        before=before,
        evaluation=evaluation,
        marginals=marginals,
        before_evaluation=before_evaluation,
    )
    sentence = describe(
        evaluator.network.scenario,
        simulated or evaluation,
        before_evaluation,
        searched=True,
        impossible=plan.obstacle is not None,
        confirmed=plan.confirmed,
        conflict=plan.obstacle.conflict if plan.obstacle else (),
    )
    return replace(plan, sentence=sentence)


def _today(scenario: Scenario, plan: Plan, simulates: bool) -> Work[Evaluation | None]:
    """The current allocation's measures, by the same means as the plan's. None if it has none."""
    try:
        if simulates:
            return (yield from silently(run_job(scenario, plan.seed, None, TODAYS_EFFORT)))
        return (yield from silently(evaluate_job(scenario, plan.model)))
    except (ConvergenceError, ScenarioError):
        return None


def _notes(evaluator: Evaluator, point: Point) -> tuple[str, ...]:
    space = evaluator.space
    notes = [ASSUMED_LOSS_NOTE for limit in evaluator.network.limits if limit.assumed]
    if space.unlimited and evaluator.network.scenario.objective.goal == "limits":
        notes.append(
            "Arrivals are unlimited and there is no goal, so nothing keeps the throughput up. "
            "Set a target_throughput to ask for one."
        )
    for v in sorted(space.defaulted):
        if space.lower[v] < point[v] == space.upper[v]:
            name, field = space.name(v), space.variables[v].field
            notes.append(
                f"Station {quoted(name)} rests on our default bound of {point[v]} {field}, and "
                f"more might be better. Set its max_{field} to choose the bound yourself."
            )
    is_unstable = evaluator.network.features and evaluator.name != "exact"
    if evaluator.refusal is not None and not is_unstable:
        notes.append(
            f'The "{evaluator.name}" model could not solve some designs, so the search passed '
            f"them over. {evaluator.refusal}"
        )
    return tuple(notes)
