"""Whether a request can be met at all, and if not, what stands in its way."""

from bcap_core.errors import quoted
from bcap_core.scenario import UNLIMITED
from bcap_core.search.evaluator import Steps
from bcap_core.search.goals import Target
from bcap_core.search.judge import UNSOLVED, Judge, Trial
from bcap_core.search.plan import Obstacle
from bcap_core.search.space import Point, Space

CLOSE = 1e-4
"""A design within this share of the most throughput there is counts as reaching it."""


def most_throughput(judge: Judge, aim: Target, start: Trial) -> Steps[Trial]:
    """Add ever more of everything until the target is met, or no more is to be had."""
    space, target = judge.space, aim.throughput
    here, extra = start, 1
    while not here.feasible and here.point != space.upper:
        there = yield from judge.trial(space.clipped(n + extra for n in start.point))
        if there.score == UNSOLVED:
            break
        gain, extra = there.throughput - here.throughput, 2 * extra
        here = there
        hopeless = here.throughput + 100 * gain < target or beyond_arrivals(space, target)
        if extra > 8 and hopeless and gain < 0.1 * CLOSE * here.throughput:
            break
    return min(here, judge.best)


def beyond_arrivals(space: Space, target: float) -> bool:
    """Whether a target asks for every arrival, or more. Finite stations always lose some."""
    return not space.unlimited and target >= 1


def target_obstacle(judge: Judge, aim: Target, most: Trial) -> Steps[Obstacle]:
    """Why a target cannot be reached, given the design with the most throughput."""
    space = judge.space
    best = most.throughput * space.scale
    asked = f"A throughput of {aim.throughput * space.scale:.8g}"
    if most.throughput >= 1 - CLOSE and beyond_arrivals(space, aim.throughput):
        entry = max(space.entries, key=lambda k: space.sites[k].arrival_rate)
        name = space.sites[entry].name
        reason = (
            f"{asked} cannot be reached: jobs arrive at a rate of only {space.scale:.8g}, and "
            "some are always turned away. Lower the target below that rate, or raise the "
            f"arrival_rate of station {quoted(name)}."
        )
        return Obstacle(reason, name, best)
    v = yield from _tightest_bound(judge, most.point)
    name, field = space.field(v)
    whose = "the default bound" if v in space.defaulted else "its bound"
    reason = (
        f"{asked} cannot be reached: the most is {best:.6g}, because station {quoted(name)} is "
        f"held to {whose}, max_{field} = {space.upper[v]}. Raise that, or lower the target."
    )
    return Obstacle(reason, name, best)


def budget_obstacle(judge: Judge) -> Obstacle:
    """Why the scenario's budget buys no design: the lower bounds already cost more."""
    space, least = judge.space, judge.best
    prices = [price * count for price, count in zip(space.prices, space.lower, strict=True)]
    dearest = max(range(len(space.sites)), key=lambda k: prices[2 * k] + prices[2 * k + 1])
    name, best = space.sites[dearest].name, least.throughput * space.scale
    reason = (
        f"A budget of {space.network.scenario.objective.budget:.8g} is too small: the smallest "
        f"design within the bounds costs {least.cost * space.unit:.8g}, with the largest part at "
        f"station {quoted(name)}, and has a throughput of {best:.6g}. Raise the budget, or "
        "lower the prices or the lower bounds."
    )
    return Obstacle(reason, name, best)


def _tightest_bound(judge: Judge, point: Point) -> Steps[int]:
    """The position whose upper bound holds the throughput down the most."""
    space, evaluator = judge.space, judge.evaluator
    narrowest = min(range(len(space.sites)), key=lambda k: space.passes(k, space.upper[2 * k]))
    best = evaluator.known[point] or 0.0
    ceiling = space.ceiling(space.upper)
    if ceiling < 1.02 * best and (ceiling < 1 or space.unlimited):
        return 2 * narrowest
    gains = {2 * narrowest: 0.0}
    for v, count in enumerate(point):
        unused = not space.visits[v // 2] or (
            v % 2 and space.sites[v // 2].arrival_rate == UNLIMITED
        )
        if count == space.upper[v] and not unused:
            relaxed = yield from evaluator.estimate((*point[:v], count + 1, *point[v + 1 :]), point)
            gains[v] = (relaxed or 0.0) - best
    return max(gains, key=gains.__getitem__)
