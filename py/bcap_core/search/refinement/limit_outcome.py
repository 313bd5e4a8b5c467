"""What came of a refinement under limits."""

from dataclasses import replace

from bcap_core.jobs import Work
from bcap_core.search.margins import planned_limits
from bcap_core.search.obstacles import conflict_obstacle
from bcap_core.search.plan import Refinement
from bcap_core.search.problem.evaluator import Evaluator
from bcap_core.search.refinement import outcome
from bcap_core.search.refinement.limits import LimitRefiner
from bcap_core.simulation.results import Simulation
from bcap_core.words import limit_words


def of(refiner: LimitRefiner, evaluator: Evaluator) -> Work[outcome.Outcome]:
    """The outcome, beside the predictions of the plan's own model."""
    archive, winner, first = refiner.archive, refiner.leader, refiner.starts[0]
    simulated = yield from refiner.simulation()
    ranked = sorted(archive.solved())
    safe = [c.point for c in ranked if archive.holds(c.point)][:1]
    points = [winner, first, *safe, *(c.point for c in ranked)]
    designs, alternatives, verification = yield from outcome.listed(
        refiner, evaluator, points, simulated
    )
    obstacle = refiner.conflict and conflict_obstacle(refiner.space, refiner.conflict)
    holds = not obstacle and archive.holds(winner)
    message = _message(refiner, simulated, holds)
    if safe and not holds and simulated.cost:
        more = refiner.space.cost(safe[0]) / refiner.space.cost(winner) - 1
        message += f" A design that clearly keeps them costs {more:.1%} more." * (more > 0)
    rivals = (yield from archive.rivals()) if archive.incumbent.feasible else []
    return outcome.Outcome(
        Refinement(designs, winner != first, message, verification),
        feasible=not obstacle and archive.holds(winner, 0),
        confirmed=holds or bool(obstacle),
        obstacle=obstacle and replace(obstacle, reason=f"{obstacle.reason} That is by simulation."),
        alternatives=alternatives,
        limits=planned_limits(archive, simulated.limits, rivals),
    )


def _message(refiner: LimitRefiner, run: Simulation, holds: bool) -> str:
    scenario = refiner.space.network.scenario
    unsure = [f"“{limit_words(scenario, limit)}”" for limit in run.limits if not limit.met]
    length = f"{run.arrivals:,} arrivals on fresh random numbers"
    if refiner.conflict:
        found = "None kept all the limits"
    elif holds:
        changed = refiner.leader != refiner.starts[0]
        design = "another design than the model's choice" if changed else "the model's choice"
        found = f"The limits hold with {design}, over {length}"
    elif run.caveats:
        return f"{outcome.count(refiner)} simulated. {run.caveats[0]}"
    else:
        found = (
            f"{' and '.join(unsure[:3]) or 'The target'} is too close to call, even over {length}"
        )
    return f"{outcome.count(refiner)} simulated. {found}."
