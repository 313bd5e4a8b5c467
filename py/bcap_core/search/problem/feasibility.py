"""Whether a request can be met at all, and if not, what stands in its way."""

from functools import partial

from bcap_core.errors import quoted
from bcap_core.jobs import Work
from bcap_core.scenario import UNLIMITED
from bcap_core.scenario.goals import Performance
from bcap_core.search.plan import Obstacle
from bcap_core.search.problem.archive import UNSOLVED, Archive, Candidate
from bcap_core.search.problem.space import ENDLESS, Point, Space, replaced
from bcap_core.words import flow, nouns_of

CLOSE = 1e-4
"""A design within this share of the most throughput there is counts as reaching it."""

YIELD_DOUBT = 0.005
"""A count of good jobs this near to all that the arrivals can make is held back by nothing else."""


def most_throughput(archive: Archive, start: Candidate) -> Work[Candidate]:
    """Add ever more of everything until the target is met, or no more is to be had."""
    space, target = archive.space, archive.goal.min_throughput
    here, extra = start, 1
    while not here.feasible and here.point != space.upper:
        there = yield from archive.evaluate(space.clipped(n + extra for n in start.point))
        if there.score == UNSOLVED:
            break
        gain, extra = there.throughput - here.throughput, 2 * extra
        here = there
        hopeless = here.throughput + 100 * gain < target or beyond_arrivals(space, target)
        if extra > 8 and hopeless and gain < 0.1 * CLOSE * here.throughput:
            break
    return min(here, archive.incumbent)


def beyond_arrivals(space: Space, target: float) -> bool:
    """Whether a target asks for every arrival, or more. Finite stations always lose some."""
    return not space.unlimited and (target > 1 if _may_lose_none(space) else target >= 1)


def _may_lose_none(space: Space) -> bool:
    stations = space.network.scenario.stations
    return all(UNLIMITED in (s.servers, s.buffers) for s in stations if s.arrival_rate)


def target_obstacle(archive: Archive, most: Candidate) -> Work[Obstacle]:
    """Why a target cannot be reached, given the design with the most throughput."""
    space, target = archive.space, archive.goal.min_throughput
    best = most.throughput * space.scale
    rate = partial(flow, space.network.scenario)
    asked = f"A throughput of {rate(target * space.scale, 8)}"
    if (
        not space.unlimited
        and space.yield_ < 1
        and most.throughput >= space.yield_ * (1 - YIELD_DOUBT)
    ):
        name = _least_yield(space)
        reason = (
            f"{asked} cannot be reached: jobs arrive at a rate of {rate(space.scale, 8)}, and "
            "after scrap and assembly "
            f"they make only {rate(space.yield_ * space.scale, 6)} good ones. Lower the target, "
            f"raise the arrivals, or make more of the jobs at station {quoted(name)}."
        )
        return Obstacle(reason, name, best)
    if most.throughput >= 1 - CLOSE and beyond_arrivals(space, target):
        losing = "" if _may_lose_none(space) else ", and some are always turned away"
        entry = max(space.entries, key=lambda k: space.sites[k].arrival_rate)
        name = space.sites[entry].name
        reason = (
            f"{asked} cannot be reached: jobs arrive at a rate of only {rate(space.scale, 8)}"
            f"{losing}. Lower the target below that rate, or raise the "
            f"arrival_rate of station {quoted(name)}."
        )
        return Obstacle(reason, name, best)
    if (conwip := space.network.scenario.conwip) and space.ceiling(
        space.upper
    ) > 1.02 * most.throughput:
        reason = (
            f"{asked} cannot be reached: the most is {rate(best, 6)}, with at most {conwip} jobs "
            "in the network. Raise conwip or the bounds on servers and buffers, or lower the "
            "target."
        )
        return Obstacle(reason, space.sites[space.entries[0]].name, best)
    v = yield from _tightest_bound(archive, most.point)
    name, field = space.name(v), space.variables[v].field
    cure = "Lower the target, or allow more there."
    if v in space.defaulted:
        cure = f"Check the target and its unit, or give that station a higher max_{field}."
    reason = (
        f"{asked} cannot be reached: the most is {rate(best, 6)}, because station {quoted(name)} "
        f"{bound_in_words(space, v)}. {cure}"
    )
    return Obstacle(reason, name, best)


def bound_in_words(space: Space, v: int) -> str:
    """What a variable's upper bound does to its station, such as "is locked at 2 beds"."""
    field, most = space.variables[v].field, space.upper[v]
    nouns = nouns_of(space.network.scenario)
    noun = nouns.server if field == "servers" else nouns.place
    count = f"{most:,} {noun.one if most == 1 else noun.many}"
    if not space.is_given(v):
        return f"would need more than {count}, the most that the search tries unasked"
    if not most:
        return f"may have no {noun.many}"
    if getattr(space.network.scenario.stations[space.variables[v].station], f"min_{field}") == most:
        return f"is locked at {count}"
    return f"may have at most {count} (max_{field} = {most})"


def _least_yield(space: Space) -> str:
    """The station that scraps the most jobs, or else an assembly."""
    stations = (space.network.scenario.stations[i] for i in space.network.order)
    flows = zip(stations, space.visits, strict=True)
    return max(flows, key=lambda pair: (pair[0].scrap * pair[1], pair[0].assembly))[0].name


def budget_obstacle(archive: Archive) -> Obstacle:
    """Why the scenario's budget buys no design: the lower bounds already cost more."""
    space, least = archive.space, archive.incumbent
    prices = [price * count for price, count in zip(space.prices, space.lower, strict=True)]
    dearest = max(space.sites, key=lambda site: sum(site.of(prices)))
    name, best = dearest.name, least.throughput * space.scale
    passed = flow(space.network.scenario, best, 6)
    reason = (
        f"A budget of {space.network.goal.max_cost:.8g} is too small: the smallest "
        f"design within the bounds costs {least.cost * space.unit:.8g}, with the largest part at "
        f"station {quoted(name)}, and has a throughput of {passed}. Raise the budget, or "
        "lower the prices or the lower bounds."
    )
    return Obstacle(reason, name, best)


def _tightest_bound(archive: Archive, point: Point) -> Work[int]:
    """The variable whose upper bound holds the throughput down the most."""
    space, evaluator = archive.space, archive.evaluator
    passed = [space.passes(k, space.upper[site.servers]) for k, site in enumerate(space.sites)]
    ceiling = min(passed)
    narrowest = space.sites[passed.index(ceiling)].servers
    best = ((yield from evaluator.evaluate(point)) or Performance(0.0)).throughput
    if ceiling < 1.02 * best and (ceiling < 1 or space.unlimited):
        return narrowest
    gains = {narrowest: 0.0}
    for v, (k, _, field) in enumerate(space.variables):
        used = space.visits[k] and (field == "servers" or space.sites[k].queues)
        if used and point[v] == space.upper[v] != ENDLESS:
            relaxed = yield from evaluator.estimate(replaced(point, v, point[v] + 1), point)
            gains[v] = (relaxed.throughput if relaxed else 0.0) - best
    return max(gains, key=gains.__getitem__)
