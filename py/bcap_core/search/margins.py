"""Which limits bind a plan, and what relaxing each would save."""

from collections.abc import Iterable

from bcap_core.compliance import LimitCheck
from bcap_core.search.plan import PlannedLimit, total
from bcap_core.search.problem.archive import Archive, Candidate
from bcap_core.words.limits import loosely_rounded

LEAST_GAIN = 1e-3
"""A design counts as better only by this share of the objective, or of the lowest price."""


def planned_limits(
    archive: Archive, checks: tuple[LimitCheck, ...], rivals: Iterable[Candidate]
) -> tuple[PlannedLimit, ...]:
    """The incumbent's limits, judged by the better designs that the search had to pass over.

    A limit binds if it alone rules one of them out. Limits that rule out the nearest of them
    together bind too, though relaxing just one would save nothing.
    """
    goal, best = archive.goal, archive.incumbent
    gain = LEAST_GAIN * (1.0 if goal.objective_is == "cost" else abs(best.score.value))
    better = [
        rival
        for rival in rivals
        if rival.score.value < best.score.value - gain
        and not rival.feasible
        and not goal.own_excess(rival.cost, rival.performance)
    ]
    binding: set[int] = set()
    alone: dict[int, Candidate] = {}
    for rival in sorted(better) if checks else ():
        broken = [i for i, excess in enumerate(goal.excesses(rival.performance)) if excess > 0]
        if len(broken) == 1:
            alone.setdefault(broken[0], rival)
        if len(broken) == 1 or not binding:
            binding.update(broken)
    return tuple(
        _relaxed(archive, check, i, alone[i])
        if i in alone
        else PlannedLimit(**vars(check), binds=i in binding)
        for i, check in enumerate(checks)
    )


def _relaxed(archive: Archive, check: LimitCheck, index: int, rival: Candidate) -> PlannedLimit:
    scenario = archive.space.network.scenario
    now, then = (
        archive.evaluator.design(c.point, c.performance) for c in (archive.incumbent, rival)
    )
    return PlannedLimit(
        **vars(check),
        binds=True,
        relaxed_to=loosely_rounded(
            scenario, check, check.level_of(rival.performance.levels[index])
        ),
        saving=now.cost - then.cost,
        servers_saved=total(now.servers) - total(then.servers),
        buffers_saved=total(now.buffers) - total(then.buffers),
        objective_change=(then.objective or 0.0) - (now.objective or 0.0),
    )
