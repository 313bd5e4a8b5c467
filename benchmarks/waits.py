"""How well `blocking` gives waits and service levels, and how often their intervals hold the truth.

python -m benchmarks.waits [models [NETWORKS] | intervals [RUNS [ARRIVALS]] | speed]
"""

import random
import sys
from collections.abc import Callable, Iterator
from dataclasses import replace
from statistics import mean, median
from time import process_time
from typing import Any, NamedTuple

from bcap_core.errors import ConvergenceError, ScenarioError
from bcap_core.examples import example
from bcap_core.jobs import finish
from bcap_core.models import build_model
from bcap_core.models.blocking.validity import doubts_on_waits
from bcap_core.scenario import UNLIMITED, Scenario
from bcap_core.scenario.network import Network
from bcap_core.simulation import simulate
from bcap_core.simulation.engine import Engine
from bcap_core.simulation.run import quiet_run
from benchmarks.networks import SHAPES, draw_automated_line, draw_network, with_breakdowns
from tests.simulation.waiting import KINDS, waiting_cases

ARRIVALS = 150_000
MATTERS = 0.05
"""Stations count whose mean wait is at least this share of their time between departures."""

LEAST_COVERAGE = 0.93


class Error(NamedTuple):
    """At one station: the mean wait's relative error, and the service level's absolute one."""

    wait: float
    level: float
    has_caveat: bool


def _plain(family: str) -> Callable[[random.Random], Scenario]:
    return lambda rng: draw_network(rng, rng.choice(SHAPES), rng.randint(2, 8), family)


def _open(rng: random.Random) -> Scenario:
    scenario = _plain("lean")(rng)
    buffers: list[Any] = [UNLIMITED if rng.random() < 0.7 else b for b in scenario.buffers]
    return scenario.with_allocation(scenario.servers, buffers)


FAMILIES: dict[str, Callable[[random.Random], Scenario]] = {
    **{name: _plain(name) for name in ("lean", "design", "optimum", "unlimited", "wide")},
    "unlimited buffers": _open,
    "long repairs": lambda rng: with_breakdowns(rng, _plain("design")(rng), 20),
    "automated lines": draw_automated_line,
}


def with_limits(rng: random.Random, scenario: Scenario) -> Scenario:
    """Give each station a service level whose limit is 0, or up to four times its mean wait."""
    run = finish(quiet_run(Network.of(scenario), ARRIVALS // 10, 2))
    stations = (
        replace(s, wait_limit=round(found.wait * rng.choice((0, 0.5, 1, 2, 4)), 9), wait_share=0.8)
        for s, found in zip(scenario.stations, run.stations, strict=True)
    )
    return replace(scenario, stations=tuple(stations))


def errors(family: str, count: int) -> Iterator[Error]:
    """Of each station that matters, in so many networks that settle and that `blocking` takes."""
    rng = random.Random(f"waits {family}")
    while count:
        try:
            network = Network.of(scenario := with_limits(rng, FAMILIES[family](rng)))
            predicted = build_model(network, "blocking").evaluate(
                scenario.servers, scenario.buffers
            )
            run = finish(quiet_run(network, ARRIVALS, 1))
        except (ScenarioError, ConvergenceError):
            continue
        count -= 1
        doubts = doubts_on_waits(network, predicted.stations)
        for model, seen, doubt in zip(predicted.stations, run.stations, doubts, strict=True):
            if seen.wait * seen.throughput > MATTERS * seen.occupancy and run.settled:
                gap = (model.within_limit or 0.0) - (seen.within_limit or 0.0)
                yield Error(model.wait / seen.wait - 1, gap, bool(doubt))


def _row(name: str, found: list[Error]) -> str:
    waits, levels = sorted(abs(e.wait) for e in found), sorted(abs(e.level) for e in found)
    tenth = len(found) * 9 // 10
    return (
        f"{name:20}{len(found):9}{median(waits):10.1%}{waits[tenth]:10.1%}"
        f"{100 * median(levels):10.1f}{100 * levels[tenth]:10.1f}"
    )


def models(count: int = 40) -> int:
    """Print the errors of `blocking` against simulation."""
    print(f"{'':29}{'Error in mean wait':>20}{'in level, points':>20}")
    print(f"{'':20}{'stations':>9}{'median':>10}{'90%':>10}{'median':>10}{'90%':>10}")
    everything: list[Error] = []
    for family in FAMILIES:
        everything += (found := list(errors(family, count)))
        print(_row(family, found), flush=True)
    for name, warned in (("without a caveat", False), ("with a caveat", True)):
        if found := [error for error in everything if error.has_caveat == warned]:
            print(_row(name, found))
    return 0


def intervals(runs: int = 200, arrivals: int = 20_000) -> int:
    """Print how often the intervals hold values that are known exactly."""
    print(f"{'':30}{''.join(f'{kind:>13}' for kind in KINDS)}")
    shares: list[float] = []
    for name, case in waiting_cases().items():
        hits = [case.covered(simulate(case.scenario, arrivals, seed=seed)) for seed in range(runs)]
        row = {kind: mean(hit[kind] for hit in hits) for kind in hits[0]}
        shares += row.values()
        cells = (f"{row[kind]:13.1%}" if kind in row else " " * 13 for kind in KINDS)
        print(f"{name:30}{''.join(cells)}", flush=True)
    print(f"All intervals: {mean(shares):.1%} (fails below {LEAST_COVERAGE:.0%})")
    return int(mean(shares) < LEAST_COVERAGE)


def _seconds(scenario: Scenario, binned: bool) -> float:
    engine, start = Engine(Network.of(scenario), 1, binned=binned), process_time()
    while engine.arrivals < 600_000:
        engine.advance(1e9, 600_000)
    return process_time() - start


def speed() -> int:
    """Print what timing each job costs the kernel, as a multiple of a run without."""
    print(f"{'':14}{'wait_limit':>12}{'histograms':>12}")
    for name in ("series-3", "workshop", "combined-16"):
        plain = example(name)
        limited = replace(plain, stations=tuple(replace(s, wait_limit=1) for s in plain.stations))
        kinds = ((plain, False), (limited, False), (plain, True))
        rounds = [[_seconds(*kind) for kind in kinds] for _ in range(5)]
        bare, timed, binned = map(min, zip(*rounds, strict=True))
        print(f"{name:14}{timed / bare:12.2f}{binned / bare:12.2f}")
    return 0


if __name__ == "__main__":
    PARTS: dict[str, Callable[..., int]] = {
        "models": models,
        "intervals": intervals,
        "speed": speed,
    }
    if len(sys.argv) > 1:
        sys.exit(PARTS[sys.argv[1]](*map(int, sys.argv[2:])))
    sys.exit(max(part() for part in PARTS.values()))
