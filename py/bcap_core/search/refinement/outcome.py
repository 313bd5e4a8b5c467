"""What came of a refinement, in figures and in words."""

from dataclasses import replace
from typing import NamedTuple

from bcap_core.errors import ConvergenceError, ScenarioError
from bcap_core.jobs import Work
from bcap_core.measures import Evaluation
from bcap_core.models import answered_by_simulation
from bcap_core.scenario.readable import rate_scale
from bcap_core.search.plan import Design, Obstacle, Plan, PlannedLimit, Refinement, SimulatedDesign
from bcap_core.search.problem.evaluator import Evaluator
from bcap_core.search.problem.feasibility import target_obstacle
from bcap_core.search.problem.space import Point
from bcap_core.search.refinement.limits import LimitRefiner
from bcap_core.search.refinement.refiner import Refiner
from bcap_core.simulation.results import Simulation
from bcap_core.simulation.verification import Verification, judge
from bcap_core.words import flow

AnyRefiner = Refiner | LimitRefiner

LISTED = 6
"""How many designs a refinement lists."""


class Outcome(NamedTuple):
    """The parts of a plan that simulation decides."""

    refinement: Refinement
    feasible: bool
    confirmed: bool
    obstacle: Obstacle | None
    alternatives: tuple[Design, ...]
    limits: tuple[PlannedLimit, ...] = ()


def so_far(refiner: AnyRefiner) -> Refinement:
    """The leader of a refinement that is under way."""
    message = f"Unfinished: {count(refiner)} simulated so far, and the leader is not confirmed."
    leader = _simulated(refiner, refiner.leader, None)
    return Refinement((leader,), refiner.leader != refiner.starts[0], message)


def of(
    refiner: Refiner, evaluator: Evaluator, obstacle: Obstacle | None, is_hopeless: bool
) -> Work[Outcome]:
    """The outcome, beside the predictions of the plan's own model."""
    confirmation, winner, first = refiner.confirmation, refiner.leader, refiner.starts[0]
    simulated = yield from refiner.simulation()
    points = [winner, first, *confirmation.ranked()]
    designs, alternatives, verification = yield from listed(refiner, evaluator, points, simulated)
    holds = confirmation.holds(winner) and not is_hopeless
    fails = is_hopeless or not any(confirmation.holds(p, 1) for p in confirmation.samples)
    message = _message(refiner, holds, fails)
    if fails and not is_hopeless:
        samples = confirmation.samples
        most = min(refiner.guide.scored(point, samples[point].performance) for point in samples)
        obstacle = yield from target_obstacle(refiner.guide, most)
        obstacle = replace(obstacle, reason=f"{obstacle.reason} That figure is simulated.")
    return Outcome(
        Refinement(designs, winner != first, message, verification),
        feasible=not fails and confirmation.holds(winner, 0),
        confirmed=holds or fails,
        obstacle=obstacle if fails else None,
        alternatives=alternatives,
    )


def listed(
    refiner: AnyRefiner, evaluator: Evaluator, points: list[Point], simulated: Simulation
) -> Work[tuple[tuple[SimulatedDesign, ...], tuple[Design, ...], Verification]]:
    """The first few designs as simulated, the runners-up as predicted, and the winner's verdict."""
    scenario = refiner.space.network.scenario.with_allocation(simulated.servers, simulated.buffers)
    designs, alternatives = [], []
    measured = refiner.runs.latest.keys() - refiner.runs.refusals.keys()
    for point in [point for point in dict.fromkeys(points) if point in measured][:LISTED]:
        predicted = refiner.runs.latest[point].performance
        if evaluator.name != "simulation":
            predicted = (yield from evaluator.confirm(point)) or predicted
        alternatives.append(evaluator.design(point, predicted))
        designs.append(_simulated(refiner, point, alternatives[-1].throughput))
    verification = judge(scenario, _prediction(evaluator, simulated), simulated)
    return tuple(designs), tuple(alternatives[1:]), verification


def without_advice(plan: Plan) -> Plan:
    """A plan whose marginals recommend no step: simulation has overruled the model on those."""
    names = ("add_server", "remove_server", "add_buffer", "remove_buffer")
    marginals = []
    for station in plan.marginals:
        steps = {name: step for name in names if (step := getattr(station, name))}
        marginals.append(replace(station, **{n: replace(s, pays=False) for n, s in steps.items()}))
    return replace(plan, marginals=tuple(marginals))


def _prediction(evaluator: Evaluator, simulated: Evaluation) -> Evaluation:
    """The model's figures for a simulated design. Where it has none, the simulation's stand in."""
    if evaluator.name == "simulation":
        return simulated
    try:
        return evaluator.model.evaluate(simulated.servers, simulated.buffers)
    except (ConvergenceError, ScenarioError) as refusal:
        return replace(simulated, caveats=(answered_by_simulation(refusal), *simulated.caveats))


def _simulated(refiner: AnyRefiner, point: Point, predicted: float | None) -> SimulatedDesign:
    sample = refiner.runs.latest[point]
    design = refiner.guide.evaluator.design(point, sample.performance)
    return SimulatedDesign(
        **vars(design),
        predicted_throughput=design.throughput if predicted is None else predicted,
        half_width=sample.run.half_width,
        arrivals=sample.run.arrivals,
        feasible=refiner.guide.scored(point, sample.at(-1)).feasible,
    )


def count(refiner: AnyRefiner) -> str:
    """How many designs were simulated, as the start of a sentence."""
    designs = len(refiner.runs.latest)
    return f"{designs:,} designs were" if designs > 1 else "One design was"


def _message(refiner: Refiner, holds: bool, fails: bool) -> str:
    run, changed = refiner.runs.latest[refiner.leader].run, refiner.leader != refiner.starts[0]
    scenario, target = refiner.space.network.scenario, refiner.space.network.goal.min_throughput
    asked = flow(scenario, target, 8)
    if fails:
        found = f"None within the bounds reached the target of {asked} in simulation"
        found = found if target else "The request is impossible"
    elif not target and changed:
        found = "One did better than the model's choice, and replaces it"
    elif not target:
        found = "None did clearly better than the model's choice"
    elif holds:
        design = "another design than the model's choice" if changed else "the model's choice"
        found = f"The target of {asked} holds in simulation with {design}"
    else:
        found = f"The target of {asked} is too close to the most there is for a run to be sure"
    mean, reach = run.throughput * rate_scale(scenario), flow(scenario, run.half_width, 2)
    measured = f"{mean:.6g} ± {reach} over {run.arrivals:,} arrivals"
    return f"{count(refiner)} simulated. {found}. Throughput on fresh random numbers: {measured}."
