"""Where the search under limits starts, and what it does when it finds nothing feasible."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from bcap_core.errors import ConvergenceError, ScenarioError
from bcap_core.jobs import Work
from bcap_core.scenario.goals import Goal, Target
from bcap_core.search.methods.auto import driver as auto
from bcap_core.search.methods.auto.starts import Starts
from bcap_core.search.methods.limits.exchange import FEW_SITES, Exchange
from bcap_core.search.problem.archive import Archive, EvaluationBudget
from bcap_core.search.problem.evaluator import Evaluator
from bcap_core.search.problem.space import Point, joined, split

FEWEST_CALLS = 400
"""However slow the model, the exchanges of a small network get so many evaluations."""


def search(archive: Archive, starts: Iterable[Point], left: Callable[[], bool]) -> Work[None]:
    """Leave the best design found in the archive: a feasible one, if there seems to be any."""
    exchange, starts = Exchange(archive, left), list(dict.fromkeys(starts))
    for start in starts:
        if left() or not archive.incumbent.feasible:
            yield from exchange.settle(start)
    if not archive.incumbent.feasible and archive.goal.constrains == "cost":
        # A repair has to spend, which the budget forbids. So come to it from the cheapest design.
        cheapest = archive.under(archive.goal.limits_alone())
        yield from search(cheapest, [archive.incumbent.point], left)
        yield from exchange.settle(cheapest.incumbent.point)
    for start in _generous(archive):
        if not archive.incumbent.feasible:
            yield from exchange.settle(start)
    yield from exchange.run()


def formula_effort(archive: Archive, share: float = 1.0) -> Callable[[], bool]:
    """Whether a search on a formula may go on."""
    calls = FEWEST_CALLS if len(archive.space.sites) <= FEW_SITES else 0
    work = max(2 * auto.work_limit(archive), calls * archive.evaluator.call_work)
    budget = EvaluationBudget(archive, share * work)
    return lambda: budget.left > 0


def first_designs(evaluator: Evaluator, goal: Goal) -> Work[list[Point]]:
    """Designs that serve the goal and the limit on losses, whatever the other limits."""
    space, scenario = evaluator.space, evaluator.network.scenario
    plain = replace(goal, limits=())
    if goal.objective_is == "cost" and goal.least_served:
        plain = Target(min(goal.least_served, space.yield_ * (1 - 1e-4)))
    if space.unlimited and not plain.constrains:
        return [space.lower]
    blind = Evaluator(scenario, evaluator.name, steers=evaluator.is_nearest, limits=())
    archive = Archive(blind, plain)
    starts = Starts(archive)
    found = [(yield from starts.sized())]
    if len(space.sites) > 2:
        try:
            yield from starts.first()
            yield from auto.improve(archive, starts, auto.work_limit(archive) / 2)
        except (ConvergenceError, ScenarioError):
            return found
        found.insert(0, archive.incumbent.point)
    return [space.clipped(point) for point in found]


def _generous(archive: Archive) -> list[Point]:
    """All the servers allowed, with the nearest design's buffers and with the fewest."""
    space = archive.space
    buffers = (split(point)[1] for point in (archive.incumbent.point, space.lower))
    return [joined(split(space.upper)[0], counts) for counts in buffers]
