"""Sweeps over demand and frontiers of waiting, against long runs on other random numbers.

Three invented networks have no closed form. A design is broken if a limit or the target lies
outside the run's 95% interval, on the wrong side.
"""

import argparse
import sys
from dataclasses import replace
from math import fsum
from statistics import fmean, median

from bcap_core import Objective, Route, Scenario, Simulation, Station, frontier, sweep, vary
from bcap_core.analysis.waiting import WaitingDesign
from bcap_core.jobs import finish
from bcap_core.scenario.network import Network
from bcap_core.search.plan import Design
from bcap_core.simulation.run import quiet_run

ARRIVALS, SEED = 1_500_000, 2003

JUDGED = 8
"""How many of a frontier's designs get a long run."""

HOSPITAL = Scenario(
    (
        Station("Emergency", 4, 12, max_buffers=4, max_wait=0.02, server_cost=600),
        Station("Acute", 0.5, scv=0.8, max_buffers=0, max_wait=0.1, server_cost=450),
        Station("Rehabilitation", 0.125, scv=0.5, max_buffers=0, max_wait=0.5, server_cost=250),
    ),
    (Route("Emergency", "Acute", 0.5), Route("Acute", "Rehabilitation", 0.3)),
    Objective(400, 40, max_loss=0.02),
)
CALL_CENTRE = Scenario(
    (
        Station("Front", 0.25, 4, 0.6, max_buffers=20, wait_limit=1 / 3, wait_share=0.8),
        Station("Experts", 0.1, scv=1.5, max_buffers=2, wait_limit=1, wait_share=0.8),
    ),
    (Route("Front", "Experts", 0.25),),
    Objective(30, 0.5, max_loss=0.02),
)
LINE = Scenario(
    (
        Station("Saw", 2.5, 4, 0.5),
        Station("Mill", 1.6, scv=0.3, mtbf=30, mttr=2),
        Station("Grind", 2.2, scv=1.5),
        Station("Pack", 5, scv=0.2),
    ),
    (Route("Saw", "Mill"), Route("Mill", "Grind"), Route("Grind", "Pack")),
    Objective(10, 1, target_throughput=3.8),
)
CASES = {
    "hospital": (HOSPITAL, (6, 8, 10, 12, 14, 16, 18)),
    "call centre": (CALL_CENTRE, (2, 3, 4, 5, 6, 7, 8)),
    "line": (LINE, (3.85, 3.9, 4, 4.2, 4.5, 5, 6)),
}


def long_run(scenario: Scenario, design: Design) -> Simulation:
    designed = scenario.with_allocation(design.servers, design.buffers)
    return finish(quiet_run(Network.of(designed), ARRIVALS, SEED))


def is_broken(run: Simulation, target: float | None) -> bool:
    misses = target is not None and run.throughput_interval.high < target
    return misses or any(limit.met is False for limit in run.limits)


def judge_sweep(scenario: Scenario, demands: tuple[float, ...], refine: bool) -> int:
    """Print how a sweep's designs fare, and return how many are broken."""
    points = sweep(scenario, "arrival_rate", demands, refine=refine).points
    runs = (long_run(vary(scenario, "arrival_rate", point.value), point) for point in points)
    broken = sum(is_broken(run, scenario.objective.target_throughput) for run in runs)
    confirmed = sum(point.verdict == "confirmed" for point in points)
    print(
        f"  sweep:    {broken} of {len(points)} broken, {confirmed} confirmed, "
        f"mean cost {fmean(point.cost for point in points):,.1f}",
        flush=True,
    )
    return broken


def judge_frontier(scenario: Scenario, refine: bool) -> int:
    """The same for a frontier, of whose designs a spread is simulated."""
    designs = frontier(scenario, measure="wait", refine=refine).designs
    last, errors, broken = len(designs) - 1, [], 0
    for index in sorted({round(last * k / (JUDGED - 1)) for k in range(JUDGED)}):
        design = designs[index]
        assert isinstance(design, WaitingDesign)
        run = long_run(scenario, design)
        wait = fsum(station.wait * station.throughput for station in run.stations) / run.throughput
        errors.append(abs(design.wait / wait - 1))
        held = tuple(limit for limit in run.limits if limit.field == "max_loss")
        broken += is_broken(replace(run, limits=held), scenario.objective.target_throughput)
    print(
        f"  frontier: {broken} of {len(errors)} broken, waits off by {median(errors):.1%} at the "
        f"median and {max(errors):.1%} at worst",
        flush=True,
    )
    return broken


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--refine", action="store_true", help="refine; fails if any is broken")
    parser.add_argument("--case", choices=CASES, action="append", help="only this network")
    given, broken = parser.parse_args(), 0
    for name in given.case or CASES:
        scenario, demands = CASES[name]
        print(name)
        broken += judge_sweep(scenario, demands, given.refine)
        broken += judge_frontier(scenario, given.refine)
    return int(given.refine and broken > 0)


if __name__ == "__main__":
    sys.exit(main())
