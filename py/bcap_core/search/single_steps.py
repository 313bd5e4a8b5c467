"""What one server or buffer place more, or fewer, would do at each station.

Under a penalty this is the zero-buffer theorem of section 2.2: a unit pays when the throughput
that it adds exceeds its price over α, so a station whose first place falls short stays bufferless.
"""

from dataclasses import replace
from itertools import product

from bcap_core.jobs import Work
from bcap_core.scenario.goals import NEGLIGIBLE_GAIN, Performance
from bcap_core.search.plan import Marginal, StationMarginals
from bcap_core.search.problem.evaluator import REPORTED_IN_FULL, Evaluator
from bcap_core.search.problem.space import ENDLESS, Point, replaced


def station_marginals(
    evaluator: Evaluator, point: Point, *others: Point
) -> Work[tuple[StationMarginals, ...]]:
    """The four steps at every station, in the scenario's order. `others` are prepared with them."""
    advises = True
    if evaluator.network.limits:
        # A short run cannot say whether a step keeps them, and a large model is slow to.
        advises = evaluator.name != "simulation" and len(evaluator.space.sites) <= REPORTED_IN_FULL
        if not advises and evaluator.name != "simulation":
            evaluator = Evaluator(evaluator.network.scenario, evaluator.name, limits=())
    around = (_moved(evaluator, point, *step) for step in product(range(len(point)), (1, -1)))
    yield from evaluator.prepare([point, *others, *filter(None, around)])
    found = {}
    for site in evaluator.space.sites:
        steps = []
        for v, change in product((site.servers, site.buffers), (1, -1)):
            step = yield from _marginal(evaluator, point, v, change)
            steps.append(step and replace(step, pays=step.pays and advises))
        found[site.name] = StationMarginals(site.name, *steps)
    return tuple(found[name] for name in evaluator.network.names)


def _moved(evaluator: Evaluator, point: Point, v: int, change: int) -> Point | None:
    """A point after a single step, if any scenario could have it."""
    variable, count = evaluator.space.variables[v], point[v] + change
    if point[evaluator.space.sites[variable.site].servers] == ENDLESS:
        return None
    least = int(variable.field == "servers")
    return replaced(point, v, count) if least <= count <= variable.limit else None


def _both(
    evaluator: Evaluator, point: Point, moved: Point
) -> Work[tuple[Performance | None, Performance | None]]:
    """The performance before and after a step, as precisely as the network's size allows."""
    old = yield from evaluator.evaluate(point)
    if evaluator.estimates_steps:
        return old, (yield from evaluator.estimate(moved, point))
    new = yield from evaluator.evaluate(moved)
    if old and new and abs(new.throughput - old.throughput) < 2 * old.throughput_error:
        return (yield from evaluator.confirm(point)), (yield from evaluator.confirm(moved))
    return old, new


def _marginal(evaluator: Evaluator, point: Point, v: int, change: int) -> Work[Marginal | None]:
    space, network = evaluator.space, evaluator.network
    variable, count = space.variables[v], point[v] + change
    is_server = variable.field == "servers"
    moved = _moved(evaluator, point, v, change)
    if moved is None:
        return None
    old, new = yield from _both(evaluator, point, moved)
    if old is None or new is None:
        return None
    before, after = evaluator.design(point, old), evaluator.design(moved, new)
    price = (network.server_costs if is_server else network.buffer_costs)[variable.station]
    station, penalty = network.scenario.stations[variable.station], network.goal.loss_price
    least, most = (getattr(station, f"{end}_{variable.field}") for end in ("min", "max"))
    objective_change, pays, half_width = None, False, evaluator.half_width(moved, point)
    if before.objective is not None and after.objective is not None:
        objective_change = after.objective - before.objective
        goal = space.goal()
        # A gain that the model can hardly tell from none is no reason to take a free unit, or to
        # spend what is left of a budget.
        unpriced = goal.objective_is == "throughput" or (price == 0 and penalty is not None)
        if half_width:
            new = new._replace(throughput=new.throughput - half_width)
        elif unpriced and change > 0:
            new = new._replace(throughput=new.throughput - (NEGLIGIBLE_GAIN + old.throughput_error))
        pays = goal.rank(space.cost(moved), space.free_units(moved), new) < goal.rank(
            space.cost(point), space.free_units(point), old
        )
    allowed = count >= (least or 0) if change < 0 else most is None or count <= most
    return Marginal(
        throughput_change=after.throughput - before.throughput,
        cost_change=change * price,
        objective_change=objective_change,
        threshold=price / penalty if penalty and not space.unlimited else None,
        pays=pays and (allowed or not network.limits),
        allowed=allowed,
        half_width=half_width * space.scale,
    )
