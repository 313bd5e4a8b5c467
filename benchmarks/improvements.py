"""How the simulated ranking of changes agrees with `exact`, on random small lines."""

import argparse
import random
from statistics import fmean
from typing import NamedTuple

from bcap_core import UNLIMITED, Route, Scenario, Station
from bcap_core.analysis.improvements import improvements


class Agreement(NamedTuple):
    """One line's results. A `claim` is a lead that was not said to be too close to call."""

    same_best: bool
    regret: float
    same_bottleneck: bool
    claims: list[bool]
    covered: list[bool]
    pairs_in_order: list[bool]
    is_busiest: bool


def random_line(seed: int) -> Scenario:
    """Two to four stations, some with breakdowns or scrap. Every other line is never starved.

    Service is exponential, so that `exact` has the same times as simulation, also at half the s².
    """
    draw, stations = random.Random(seed), []
    for i in range(draw.randint(2, 4)):
        servers, fails = draw.choice((1, 1, 1, 2)), draw.random() < 0.4
        stations.append(
            Station(
                f"S{i + 1}",
                service_rate=draw.uniform(0.8, 1.4) / servers,
                arrival_rate=0 if i else UNLIMITED if seed % 2 else draw.uniform(0.6, 1.2),
                servers=servers,
                buffers=draw.randint(0, 3),
                mtbf=draw.uniform(20, 100) if fails else None,
                mttr=draw.uniform(2, 10) if fails else None,
                scrap=draw.choice((0, 0, draw.uniform(0.02, 0.15))),
            )
        )
    routes = (Route(f"S{i}", f"S{i + 1}") for i in range(1, len(stations)))
    return Scenario(tuple(stations), tuple(routes), seed=seed)


def agreement(line: Scenario, measure: str = "throughput", effort: float = 1.0) -> Agreement:
    """Rank a line's changes by simulation and by `exact`."""
    found = improvements(line, measure=measure, effort=effort)
    exact = improvements(line, "exact", measure=measure)
    true = {change.label: change.effect(measure).gain or 0.0 for change in exact.changes}
    order = [change.label for change in found.changes]
    effects = [change.effect(measure) for change in found.changes]
    same_best = order[0] == exact.changes[0].label
    same_bottleneck = found.bottleneck == exact.bottleneck
    leads = ((same_best, found.close), (same_bottleneck, found.rivals))
    return Agreement(
        same_best,
        1 - true[order[0]] / max(true.values()),
        same_bottleneck,
        [is_right for is_right, close in leads if not close],
        [(e.low or 0) <= true[k] <= (e.high or 0) for k, e in zip(order, effects, strict=True)],
        [true[a] >= true[b] - 1e-9 for i, a in enumerate(order) for b in order[i + 1 :]],
        exact.bottleneck == exact.busiest,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lines", type=int, default=30)
    parser.add_argument("--measure", default="throughput")
    given = parser.parse_args()
    found = [agreement(random_line(seed), given.measure) for seed in range(given.lines)]
    for words, answers in {
        "The same best change": [each.same_best for each in found],
        "The same bottleneck": [each.same_bottleneck for each in found],
        "Leads called clear that are right": [x for each in found for x in each.claims],
        "Pairs of changes in the exact order": [x for each in found for x in each.pairs_in_order],
        "Intervals that hold the exact gain": [x for each in found for x in each.covered],
        "The exact bottleneck is the busiest station": [each.is_busiest for each in found],
    }.items():
        print(f"{words}: {sum(answers)} of {len(answers)} ({fmean(answers):.1%})")
    print(f"Most gain given up by taking the first change: {max(x.regret for x in found):.2%}")


if __name__ == "__main__":
    main()
