"""Refinement as a job: from a model's plan to the one that does best in simulation."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from bcap_core.jobs import Job, Running, Work, finish
from bcap_core.scenario import Scenario
from bcap_core.scenario.constraints import Limit
from bcap_core.search.plan import Design, Obstacle, Plan, TracePoint
from bcap_core.search.problem.evaluator import Evaluator
from bcap_core.search.problem.space import Point
from bcap_core.search.refinement import limit_outcome, outcome
from bcap_core.search.refinement.limits import LimitRefiner
from bcap_core.search.refinement.refiner import Refiner
from bcap_core.search.refinement.simulated import evaluator_for
from bcap_core.search.report import described, plan_of

ALTERNATIVES = 3
"""How many of the model's runners-up are simulated."""


def refine(
    scenario: Scenario, plan: Plan, progress: Callable[[Plan], object] | None = None
) -> Plan:
    """The plan with the design that does best in simulation. A target is made to hold there."""
    return finish(refine_job(scenario, plan), progress)


def refine_job(scenario: Scenario, plan: Plan | Mapping[str, Any]) -> Job[Plan]:
    """`refine`, as a job that yields the leading design. The page gives the plan as JSON has it."""
    given = plan if isinstance(plan, Plan) else _read(plan)
    evaluator = evaluator_for(scenario, given.model, given.seed)
    space = evaluator.space
    designs: list[Plan | Design] = [given, *given.alternatives[:ALTERNATIVES]]
    starts = [space.point(design.servers, design.buffers) for design in designs]
    refiner = (LimitRefiner if space.network.limits else Refiner)(scenario, given.seed, starts)
    shown: tuple[Point | None, int] = (None, 0)
    for _ in (finishing := Running(_refined(refiner, evaluator, given))):
        state = refiner.leader, int(100 * refiner.progress)
        is_new = state != shown and refiner.leader in refiner.runs.latest
        is_new = is_new and refiner.leader not in refiner.runs.refusals
        shown = state if is_new else shown
        yield _draft(refiner, evaluator, given) if is_new else None
    return finishing.result


def _read(plan: Mapping[str, Any]) -> Plan:
    """As much of a plan as refinement needs."""
    return replace(
        Plan(**plan),
        trace=tuple(TracePoint(**point) for point in plan["trace"]),
        alternatives=tuple(Design(**design) for design in plan["alternatives"]),
        obstacle=plan["obstacle"] and _read_obstacle(**plan["obstacle"]),
    )


def _read_obstacle(conflict: Sequence[Mapping[str, Any]] = (), **rest: Any) -> Obstacle:
    return Obstacle(**rest, conflict=tuple(Limit(**limit) for limit in conflict))


def _draft(refiner: outcome.AnyRefiner, evaluator: Evaluator, given: Plan) -> Plan:
    """The leader's plan, with its simulated figures."""
    sample = refiner.runs.latest[refiner.leader]
    draft = plan_of(
        evaluator,
        evaluator.design(refiner.leader, sample.performance),
        method=given.method,
        seed=given.seed,
        feasible=refiner.guide.scored(refiner.leader, sample.performance).feasible,
        trace=given.trace,
        progress=refiner.progress,
    )
    return replace(draft, evaluations=given.evaluations, refinement=outcome.so_far(refiner))


def _refined(refiner: outcome.AnyRefiner, evaluator: Evaluator, given: Plan) -> Work[Plan]:
    if isinstance(refiner, LimitRefiner):
        yield from refiner.run()
        result = yield from limit_outcome.of(refiner, evaluator)
    else:
        is_hopeless = given.obstacle is not None and given.confirmed
        yield from refiner.run(given.model in ("blocking", "simulation"), search=not is_hopeless)
        result = yield from outcome.of(refiner, evaluator, given.obstacle, is_hopeless)
    refinement, verification = result.refinement, result.refinement.verification
    stands = given.optimal and not refinement.changed and result.feasible
    stands = stands and given.model != "simulation"
    plan = replace(
        _draft(refiner, evaluator, given),
        feasible=result.feasible,
        confirmed=result.confirmed,
        optimal=stands,
        proof=given.proof if stands else None,
        obstacle=result.obstacle,
        alternatives=result.alternatives,
        refinement=refinement,
        limits=result.limits,
    )
    assert verification is not None
    plan = yield from described(evaluator, plan, verification.predicted)
    return plan if given.model == "simulation" else outcome.without_advice(plan)
