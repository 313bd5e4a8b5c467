"""Complete enumeration of the designs that could beat the best one known.

Two bounds, which hold in every model, rule out the others unseen: a design that costs too much
would lose even if it lost no jobs, and no station passes more than its servers can serve.
"""

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Iterator

from bcap_core.jobs import Work
from bcap_core.scenario.goals import SAME_COST, Performance
from bcap_core.search.problem.archive import Archive
from bcap_core.search.problem.evaluator import Evaluator
from bcap_core.search.problem.space import Point, Space

MOST_DESIGNS = 300_000
MOST_WORK = 300e6
MOST_COUNTS = 10_000_000
"""`method="enumerate"` takes so many designs, nominal microseconds, and numbers held in memory."""


def most_designs(evaluator: Evaluator) -> int:
    """The most designs that `method="enumerate"` will evaluate, to two figures."""
    by_memory = MOST_COUNTS / len(evaluator.space.lower)
    return int(float(f"{min(MOST_DESIGNS, MOST_WORK / evaluator.call_work, by_memory):.2g}"))


def cost_cap(archive: Archive) -> float:
    """The most that a design may cost and still match the best one."""
    goal, best, space = archive.goal, archive.incumbent, archive.space
    if not best.feasible:
        return goal.max_cost
    return goal.cost_bound(best.score, best.cost, Performance(space.ceiling(space.upper)))


def least_useful(archive: Archive) -> Point:
    """The lower bounds, with servers raised to where a station no longer rules a design out."""
    space, best = archive.space, archive.incumbent
    cost, lower = space.cost(space.lower), list(space.lower)
    for k, site in enumerate(space.sites):
        counts = range(lower[site.servers], best.point[site.servers])

        def suffices(servers: int, k: int = k) -> bool:
            ideal = Performance(space.passes(k, servers) + 1e-11)
            return archive.goal.rank(cost, 0, ideal) <= best.score

        lower[site.servers] += bisect_left(counts, True, key=suffices)
    return tuple(lower)


def count_designs(space: Space, lower: Point, cap: float, limit: int) -> int | None:
    """How many designs from `lower` up cost at most `cap`; None if there are over `limit`."""
    spare = cap - space.cost(lower) + SAME_COST
    ways = Counter({0.0: 1})
    for price, least, most in zip(space.prices, lower, space.upper, strict=True):
        grown: Counter[float] = Counter()
        total = 0
        for spent, count in ways.items():
            extra = most - least
            if price * extra > spare - spent:
                extra = math.floor((spare - spent) / price) if price else -1
            total += count * (extra + 1)
            if total > limit:
                return None
            for units in range(extra + 1):
                grown[round(spent + price * units, 8)] += count
        ways = grown
    return ways.total()


def designs(lower: Point, upper: Point, fits: Callable[[Point], bool]) -> Iterator[Point]:
    """Every point between two that `fits`, which must not hold for more where it fails for less."""
    values = list(lower)
    movable = [v for v, least in enumerate(lower) if least < upper[v]]
    while True:
        yield tuple(values)
        for v in movable:
            values[v] += 1
            if values[v] <= upper[v] and fits(tuple(values)):
                break
            values[v] = lower[v]
        else:
            return


def count_unpruned(archive: Archive, limit: int) -> int | None:
    """How many designs an enumeration would have to look at; None if there are over `limit`."""
    return count_designs(archive.space, least_useful(archive), cost_cap(archive), limit)


def enumerate_designs(archive: Archive, count: int) -> Work[str | None]:
    """Try the `count` designs that no bound rules out. Gives a proof, unless the model failed."""
    started, tried, complete = archive.progress, 0, True
    space, cap = archive.space, cost_cap(archive)
    cheap = designs(least_useful(archive), space.upper, lambda p: space.cost(p) <= cap + SAME_COST)
    for tried, point in enumerate(cheap, 1):
        best = archive.incumbent
        yield from archive.evaluate(point)
        # Where a closed form has no figures, a queue grows without end.
        complete &= archive.evaluator.known[point] is not None or archive.evaluator.is_exact
        if archive.incumbent is not best:
            cap = cost_cap(archive)
        archive.progress = started + (1 - started) * tried / (count + 1)
    if not complete:
        return None
    return (
        f"Complete enumeration: {tried:,} of the {size_in_words(archive.space)} designs within the "
        "bounds were evaluated, and any other costs too much or has too few servers to win."
    )


def size_in_words(space: Space) -> str:
    """How many designs lie within the bounds."""
    size = math.prod(most - least + 1 for least, most in zip(space.lower, space.upper, strict=True))
    if size < 10**12:
        return f"{size:,}"
    exponent, fraction = divmod(math.log10(size), 1)
    return f"{math.floor(10 ** (fraction + 1) + 1e-9) / 10}e{exponent:.0f}"
