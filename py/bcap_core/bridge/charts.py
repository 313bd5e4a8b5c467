"""What the page's charts need beyond the results of the API."""

from collections.abc import Sequence

from bcap_core.analysis.sweep import Sweep, Sweeper
from bcap_core.analysis.variation import vary
from bcap_core.jobs import Job, Running, Work, silently
from bcap_core.models import evaluate_job
from bcap_core.scenario import Scenario
from bcap_core.search import Plan

KEPT_PLANS = 32

_refined: dict[Scenario, Plan] = {}
"""The latest points that were settled. A sweep that was stopped or left goes on from them."""


def sweep(
    scenario: Scenario,
    parameter: str,
    values: Sequence[float | str] | None = None,
    route: Sequence[str] | None = None,
    refine: bool = False,
) -> Job[object]:
    """A sweep as a job. Over `conwip`, each point also has its design's mean work in process."""
    for old in list(_refined)[:-KEPT_PLANS]:
        del _refined[old]
    job = Sweeper(scenario, parameter, values, route).run(refine, _refined)
    if parameter != "conwip":
        return (yield from job)
    measured: dict[Scenario, float] = {}

    def with_wip(found: Sweep) -> Work[dict[str, object]]:
        wips = []
        for point in found.points:
            capped = vary(scenario, parameter, point.value)
            design = capped.with_allocation(point.servers, point.buffers)
            if design not in measured:
                measured[design] = (yield from silently(evaluate_job(design, found.model))).wip
            wips.append(measured[design])
        points = [
            {**vars(point), "wip": wip} for point, wip in zip(found.points, wips, strict=True)
        ]
        rows = [(*row, last) for row, last in zip(found.rows, ("wip", *wips), strict=True)]
        return {**vars(found), "points": points, "rows": rows}

    running = Running(job)
    for interim in running:
        yield None if interim is None else (yield from with_wip(interim))
    return (yield from with_wip(running.result))
