"""Refined designs under random limits, against enumeration by simulation.

Every design of a small random network is simulated. The limits are drawn around the measures of
one of them, so that they can be kept. The refined design and the cheapest rivals then meet new jobs
in a long run. The best is the cheapest design whose means keep every limit there.
"""

import argparse
import sys
from dataclasses import replace
from itertools import pairwise, product
from random import Random
from typing import Any, NamedTuple

from bcap_core import UNLIMITED, Objective, Route, Scenario, ScenarioError, Station, optimize
from bcap_core.compliance import LimitCheck, check_limits
from bcap_core.jobs import finish
from bcap_core.scenario.network import Network
from bcap_core.simulation import Simulation
from bcap_core.simulation.run import quiet_run

MOST_GAP = 0.03
SCREENING, SIFTING, JUDGING = 12_000, 150_000, 2_000_000
KINDS = ("max_loss", "max_cycle_time", "max_wip", "max_wait", "max_occupancy", "wait_share")


class Result(NamedTuple):
    """A design's cost over the best one's, less 1, and whether it kept the limits."""

    gap: float
    kept: bool
    kept_by_model: bool


def draw_network(random: Random) -> Scenario:
    """Two or three stations in a line, a split or a loop, with up to 2,600 designs."""
    names = "ABC"[: random.choice((2, 3))]
    servers, buffers = (4, 6) if len(names) == 2 else (2, 3)
    fields: list[dict[str, Any]] = []
    for _ in names:
        load = random.uniform(0.4, 3.0 if len(names) == 2 else 1.6)
        fewest = max(round(load), 1)
        fields.append(
            {
                "service_rate": 1 / load,
                "scv": random.choice((0.1, 0.5, 1, 2)),
                "wait_limit": load / 3,
            }
            | {"min_servers": fewest, "max_servers": fewest + servers, "max_buffers": buffers}
            | {"server_cost": round(random.uniform(1, 5), 1)}
        )
    fields[0] |= {"arrival_rate": 1.0, "max_buffers": buffers + 2}
    routes = [Route(a, b) for a, b in pairwise(names)]
    match random.choice(("line", "line", "split", "rework", "patience", "open", "repairs")):
        case "split":
            routes = [Route("A", b, 0.45) for b in names[1:]]
        case "rework":
            routes.append(Route(names[-1], "A", 0.15))
        case "patience":
            fields[0]["patience"] = random.uniform(1, 5)
        case "open":
            fields[0] |= {"buffers": UNLIMITED, "max_buffers": None}
        case "repairs":
            fields[-1] |= {"mtbf": 40, "mttr": 4}
    stations = tuple(Station(name, **given) for name, given in zip(names, fields, strict=True))
    return Scenario(stations, tuple(routes), Objective(1, round(random.uniform(0.2, 1), 1)))


def with_limits(scenario: Scenario, run: Simulation, random: Random) -> Scenario:
    """A limit on losses, and one to three others, that are 5 to 40% above a design's measures."""

    def above(value: float) -> float:
        return float(f"{value * random.uniform(1.05, 1.4) + 0.003:.3g}")

    stations, objective = list(scenario.stations), scenario.objective
    for kind in ("max_loss", *random.sample(KINDS[1:], random.randint(1, 3))):
        i = random.randrange(len(stations))
        own = run.stations[i]
        given: dict[str, Any] = {
            "max_loss": above(run.loss_fraction or 0.0),
            "max_cycle_time": above(run.cycle_time),
            "max_wip": above(run.wip),
            "max_wait": above(own.wait),
            "max_occupancy": min(above(own.occupancy), 1.0),
            "wait_share": max(1 - above(1 - (own.within_limit or 0.0)), 0.0),
        }
        if kind in KINDS[:3]:
            objective = replace(objective, **{kind: given[kind]})
        else:
            stations[i] = replace(stations[i], **{kind: given[kind]})
    return replace(scenario, stations=tuple(stations), objective=objective)


def every_design(scenario: Scenario) -> list[Any]:
    stations = scenario.stations
    servers = [range(s.min_servers or 1, (s.max_servers or 1) + 1) for s in stations]
    buffers = [[s.buffers] if s.max_buffers is None else range(s.max_buffers + 1) for s in stations]
    return list(product(product(*servers), product(*buffers)))


def simulated(scenario: Scenario, design: Any, arrivals: int, seed: int) -> Simulation | None:
    """A design's run, unless it has no long-run figures."""
    try:
        return finish(quiet_run(Network.of(scenario.with_allocation(*design)), arrivals, seed))
    except ScenarioError:
        return None


def might_keep(checks: tuple[LimitCheck, ...], errors: float = 1.0) -> bool:
    """Whether no limit is broken by more than so many times its interval's reach."""
    return all(c.margin >= -errors * max(c.high - c.value, c.value - c.low) for c in checks)


def judged(number: int) -> Result:
    random = Random(f"planning {number}")
    plain = draw_network(random)
    designs = every_design(plain)
    reference = None
    while reference is None or (reference.loss_fraction or 0.0) > 0.12:
        reference = simulated(plain, random.choice(designs), SIFTING, 1000)
    scenario = with_limits(plain, reference, random)
    network = Network.of(scenario)
    first, plan = optimize(scenario), optimize(scenario, refine=True)
    ours, models = (
        simulated(scenario, (p.servers, p.buffers), JUDGING, 2003) for p in (plan, first)
    )
    best = plan.cost
    for design in sorted(designs, key=lambda design: network.cost(*design)):
        if network.cost(*design) >= plan.cost - 1e-9:
            break
        stages = ((SCREENING, 1.5), (SIFTING, 1.5), (JUDGING, 0.0))
        runs = ((simulated(scenario, design, n, 2001 + k), e) for k, (n, e) in enumerate(stages))
        if all(run and might_keep(check_limits(network, run), errors) for run, errors in runs):
            best = network.cost(*design)
            break
    kept = [
        bool(p.feasible and run and might_keep(run.limits))
        for p, run in ((plan, ours), (first, models))
    ]
    limits = ", ".join(limit.field for limit in network.limits)
    verdict = "kept" if kept[0] else "BROKEN"
    print(f"{number:3}{plan.cost:8.1f}{best:8.1f}  {verdict:8}{limits}", flush=True)
    return Result(plan.cost / best - 1, *kept)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--networks", type=int, default=50, help="how many (50)")
    parser.add_argument("--first", type=int, default=0, help="the first one's number (0)")
    given = parser.parse_args()
    print(f"{'':3}{'cost':>8}{'best':>8}")
    results = [judged(number) for number in range(given.first, given.first + given.networks)]
    gaps, kept = [r.gap for r in results], sum(r.kept for r in results)
    print(
        f"{kept} of {len(results)} refined designs keep every limit, and "
        f"{sum(r.kept_by_model for r in results)} unrefined ones. They cost "
        f"{sum(gaps) / len(gaps):.2%} more than the best on average, and {max(gaps):.2%} at worst "
        f"(fails above {MOST_GAP:.0%})."
    )
    return int(kept < len(results) or max(gaps) > MOST_GAP)


if __name__ == "__main__":
    sys.exit(main())
