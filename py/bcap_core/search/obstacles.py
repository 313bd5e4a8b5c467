"""Limits that cannot be kept, in words."""

from bcap_core.errors import quoted
from bcap_core.scenario import Scenario
from bcap_core.scenario.goals import Goal
from bcap_core.search.methods.limits.conflict import Conflict
from bcap_core.search.plan import Obstacle
from bcap_core.search.problem.feasibility import bound_in_words
from bcap_core.search.problem.space import Space
from bcap_core.words import flow, limit_value, limit_words, money
from bcap_core.words.changes import listed

NAMED = 6
"""How many limits, or bounds, a message lists."""

_ON_THE_STAY = ("max_cycle_time", "max_wip")
"""More waiting places would not help to keep these."""


def conflict_obstacle(space: Space, conflict: Conflict) -> Obstacle:
    """Why no design keeps the limits, with the bounds that stand in the way."""
    scenario, nearest = space.network.scenario, conflict.nearest
    names = [
        f"“{limit_words(scenario, limit)}”"
        + (" (assumed, as there is no goal and no max_loss)" if limit.assumed else "")
        for limit in conflict.limits
    ]
    names += [_goal_words(scenario, space.network.goal)] if conflict.with_goal else []
    if len(names) > 1:
        reason = f"No design keeps all of these together: {_listed(names)}. Relax one of them"
    elif conflict.limits:
        limit = conflict.limits[0]
        level = nearest.performance.levels[space.network.limits.index(limit)]
        best = limit_value(scenario, limit, limit.level_of(level))
        reason = (
            f"No design keeps {names[0]}: on its own it can be brought only to {best}. Relax it"
        )
    else:
        reason = f"No design keeps {names[0]}, even without the limits. Relax it"
    own = {limit.station for limit in conflict.limits}
    held = [v for v, count in enumerate(nearest.point) if _is_held(space, v, count)]
    if not conflict.with_goal and all(limit.field in _ON_THE_STAY for limit in conflict.limits):
        held = [v for v in held if space.variables[v].field == "servers"]
    if not conflict.limits and space.network.goal.constrains == "cost":
        held = []
    held = [v for v in held if None in own or space.name(v) in own] or held
    # The list may be cut short, so the likeliest causes come first.
    held.sort(key=lambda v: -space.utilisation(space.variables[v].site, nearest.point))
    held.sort(key=lambda v: (space.variables[v].field != "servers", space.name(v) not in own))
    bounds = [f"{quoted(space.name(v))} {bound_in_words(space, v)}" for v in held]
    reason += f", or allow more where {_listed(bounds)}." if bounds else "."
    stations = [*(limit.station for limit in conflict.limits), *map(space.name, held)]
    station = next(filter(None, stations), space.sites[space.entries[0]].name)
    throughput = nearest.performance.good or nearest.throughput
    return Obstacle(reason, station, throughput * space.scale, conflict.limits)


def _is_held(space: Space, v: int, count: int) -> bool:
    """Whether a count rests on the user's bound, where more could be of use."""
    site, _, field = space.variables[v]
    is_useful = field == "servers" or space.sites[site].queues
    return is_useful and count == space.upper[v] and space.is_given(v)


def _goal_words(scenario: Scenario, goal: Goal) -> str:
    if goal.constrains == "cost":
        return f"the budget of {money(scenario, goal.value, 8)}"
    return f"the target throughput of {flow(scenario, goal.value, 8)}"


def _listed(items: list[str]) -> str:
    if len(items) > NAMED:
        items = [*items[: NAMED - 1], f"{len(items) - NAMED + 1} more"]
    return listed(items)
