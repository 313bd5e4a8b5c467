"""Where the search under limits starts, and what it does when it finds nothing feasible."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace

from bcap_core.errors import ConvergenceError, ScenarioError
from bcap_core.jobs import Work
from bcap_core.models.closed_forms import always_closed
from bcap_core.scenario.goals import Goal, Target
from bcap_core.search.methods.auto import driver as auto
from bcap_core.search.methods.auto.starts import Starts
from bcap_core.search.methods.limits.exchange import FEW_SITES, Exchange
from bcap_core.search.problem.archive import Archive, Candidate, EvaluationBudget
from bcap_core.search.problem.evaluator import Evaluator
from bcap_core.search.problem.space import Point, joined, split

FEWEST_CALLS = 400
"""However slow the model, the exchanges of a small network get so many evaluations."""

CLOSED_FORM_CALLS = 4
"""Closed forms are quicker than the chains that work is counted in, and get so many times more."""

FIRST_GRADE = 0.25
"""The fewest servers that are added at every station at once, in square roots of its count."""


def search(archive: Archive, starts: Iterable[Point], left: Callable[[], bool]) -> Work[None]:
    """Leave the best design found in the archive: a feasible one, if there seems to be any."""
    exchange, starts = Exchange(archive, left), list(dict.fromkeys(starts))
    for start in starts:
        if left() or not archive.incumbent.feasible:
            yield from exchange.settle(start)
    yield from fit_budget(archive, left)
    nearest = archive.incumbent.point
    for start in _generous(archive):
        if not archive.incumbent.feasible:
            found = yield from exchange.repair((yield from archive.evaluate(start)))
            if found.feasible:
                yield from exchange.descend((yield from _leaner(archive, found, nearest)))
    yield from exchange.run()


def fit_budget(archive: Archive, left: Callable[[], bool]) -> Work[None]:
    """A repair has to spend, which a budget forbids. So come to it from the cheapest design."""
    if not archive.incumbent.feasible and archive.goal.constrains == "cost":
        cheapest = archive.under(archive.goal.limits_alone())
        tried = (cheapest.scored(c.point, c.performance) for c in archive.solved())
        yield from search(cheapest, [min(tried, default=archive.incumbent).point], left)
        yield from Exchange(archive, left).settle(cheapest.incumbent.point)


def formula_effort(archive: Archive, share: float = 1.0) -> Callable[[], bool]:
    """Whether a search on a formula may go on."""
    calls = FEWEST_CALLS if len(archive.space.sites) <= FEW_SITES else 0
    work = max(2 * auto.work_limit(archive), calls * archive.evaluator.call_work)
    if archive.evaluator.name == "blocking" and always_closed(archive.space.network):
        work *= CLOSED_FORM_CALLS
    budget = EvaluationBudget(archive, share * work)
    return lambda: budget.left > 0


def first_designs(evaluator: Evaluator, goal: Goal) -> Work[list[Point]]:
    """Designs that serve the goal and the limit on losses, whatever the other limits."""
    space, scenario = evaluator.space, evaluator.network.scenario
    plain = replace(goal, limits=())
    serving = Target(min(goal.least_served, space.yield_ * (1 - 1e-4)))
    if goal.objective_is == "cost" and goal.least_served:
        plain = serving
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
        if goal.loss_price is not None and archive.incumbent.throughput < serving.value:
            # From so lean a design, a repair would shorten the waits by turning more jobs away.
            return (yield from first_designs(evaluator, goal.limits_alone())) + found[:1]
    return [space.clipped(point) for point in found]


def _generous(archive: Archive) -> list[Point]:
    """All the servers allowed, with the nearest design's buffers and with the fewest."""
    space = archive.space
    buffers = (split(point)[1] for point in (archive.incumbent.point, space.lower))
    return [joined(split(space.upper)[0], counts) for counts in buffers]


def _leaner(archive: Archive, generous: Candidate, nearest: Point) -> Work[Candidate]:
    """A feasible design with few more servers than the nearest, by square-root staffing.

    All stations move at once, as there may be no effort left to trim them one by one.
    """
    (most, buffers), grade = split(generous.point), FIRST_GRADE
    while True:
        servers = (count + math.ceil(grade * math.sqrt(count)) for count in split(nearest)[0])
        found = yield from archive.evaluate(joined(map(min, servers, most), buffers))
        if found.feasible:
            return found
        grade *= 2
