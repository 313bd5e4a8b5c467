"""The features of version 2 against values from elsewhere."""

from statistics import mean

import numpy as np
import pytest

from bcap_core.scenario import UNLIMITED, Route, Scenario, Station
from bcap_core.simulation import simulate
from tests.reference import rows
from tests.simulation.closed_forms import MEASURES, cases, closed_line
from tests.simulation.support import line

CASES = cases()
MEASURED = [
    row
    for row in rows("known-values")
    if not all(name.startswith("optimize.") for name in row["expected"])
]


def assert_near(value, interval, truth):
    """Within twice the interval's reach, which must be narrow enough for that to mean something."""
    reach = interval.reach(value)
    assert abs(value - truth) <= 2 * reach + 1e-9
    assert reach <= 0.04 * truth + 2e-4


@pytest.mark.parametrize("row", MEASURED, ids=lambda row: row["id"])
def test_the_reference_values(row):
    run = simulate(row["scenario"], 1_000_000)
    measured = {
        "throughput": (run.throughput, run.throughput_interval),
        "loss_rate": (run.loss_rate, run.loss_interval),
        "wip": (run.wip, run.wip_interval),
    }
    for i, station in enumerate(run.stations):
        measured[f"stations.{i}.wait"] = station.wait, run.wait_intervals[i]
        measured[f"stations.{i}.within_limit"] = station.within_limit, run.within_limit_intervals[i]
    for name, truth in row["expected"].items():
        if name == "scrap_rate":
            assert run.scrap_rate == pytest.approx(truth, rel=0.005)
        elif not name.startswith("optimize."):
            assert_near(*measured[name], truth)


@pytest.mark.parametrize("name", CASES)
def test_closed_forms(name):
    case = CASES[name]
    run = simulate(case.scenario, 2_000_000)
    assert run.settled
    assert_near(run.throughput, run.throughput_interval, case.throughput)
    assert_near(run.wip, run.wip_interval, case.wip)
    if case.cycle_time is not None:
        assert_near(run.cycle_time, run.cycle_time_interval, case.cycle_time)
    if case.loss is not None:
        assert_near(run.loss_rate, run.loss_interval, case.loss)
    dropped = run.scrap_rate + sum(station.abandon_rate for station in run.stations)
    assert dropped == pytest.approx(case.dropped, rel=0.02, abs=2e-4)
    assert run.swap_rate == pytest.approx(case.swaps, rel=0.01)


def test_intervals_cover_about_95_percent_and_no_more():
    names = ("swaps", "scrap", "patience", "bursty arrivals, lost", "assembly, Poisson")
    runs = [
        (CASES[name], simulate(CASES[name].scenario, 4_000, seed=seed))
        for name in names
        for seed in range(50)
    ]
    for measure in MEASURES:
        known = [(case, run) for case, run in runs if getattr(case, measure) is not None]
        assert 0.92 <= mean(case.covered(run, [measure])[0] for case, run in known) <= 0.99


def test_the_interval_of_a_delay_allows_for_the_number_of_arrivals():
    belt = line(Station("Belt", 0.2, 1, 0, servers=UNLIMITED, arrival_scv=4))
    intervals = [simulate(belt, 4_000, seed=seed).cycle_time_interval for seed in range(40)]
    assert mean(ends.low <= 5 <= ends.high for ends in intervals) >= 0.9


def test_the_warm_up_lasts_until_the_cards_have_left_the_entry():
    """The slowest station then holds nearly all, and the first is an M/M/1 queue at half load."""
    run = simulate(closed_line((1, 2, 1.5), 1_000).scenario, 10_000)
    assert run.stations[0].buffer_wait == pytest.approx(1, rel=0.25)


def test_an_assembly_follows_its_recursion():
    """A feeder passes on a part once the one that is a roomful ahead of it has been assembled."""
    parts, room, means = 100_000, 3, (1.0, 0.9, 0.7, 0.8)
    times = np.random.default_rng(1).gamma(2, np.array(means) / 2, (parts, 4)).tolist()
    passed, done = [0.0] * 3, [0.0] * room
    for *making, joining in times:
        passed = [max(a + b, done[-room]) for a, b in zip(passed, making, strict=True)]
        done.append(max(*passed, done[-1]) + joining)
    feeders = [Station(f"F{k}", 1 / time, UNLIMITED, 0.5) for k, time in enumerate(means[:3])]
    join = Station("Join", 1 / means[3], scv=0.5, buffers=room - 1, assembly=True)
    run = simulate(Scenario((*feeders, join), [Route(s.name, "Join") for s in feeders]), 900_000)
    assert run.throughput == pytest.approx(parts / done[-1], rel=0.006)


@pytest.mark.parametrize(("rate", "servers"), [(1, 1), (3, 3), (7, 7), (0.7, 7)])
def test_a_paced_arrival_takes_the_place_that_is_freed_at_that_instant(rate, servers):
    run = simulate(line(Station("A", rate / servers, rate, 0, servers, arrival_scv=0)))
    assert run.settled
    assert run.stations[0].loss_rate == 0
    assert run.wip == pytest.approx(servers)
