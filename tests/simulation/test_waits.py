"""Waits, service levels and distributions: against each job's own times, and against theory."""

from collections import defaultdict
from dataclasses import replace
from statistics import fmean

import numpy as np
import pytest
from hypothesis import given

from bcap_core.examples import series
from bcap_core.jobs import finish
from bcap_core.models import evaluate
from bcap_core.scenario import UNLIMITED, Route, Scenario, Station
from bcap_core.scenario.network import Network
from bcap_core.simulation import simulate, trace_job, verify
from bcap_core.simulation.engine import Engine
from bcap_core.simulation.run import run_job
from tests.simulation.support import DIAMOND, line
from tests.simulation.waiting import KINDS, waiting_cases
from tests.strategies import mixed_scenarios, seeded

CASES = waiting_cases()


def traced(scenario, arrivals):
    """Each station's waits and the stays in the network, up to the last of so many arrivals."""
    asked, entered, parts, waits, stays, seen = {}, {}, [], defaultdict(list), [], 0
    for event in (event for trace in trace_job(scenario) for event in trace.events):
        job, time = event.job, event.time
        if seen == arrivals and event.kind not in ("lost", "queue", "start", "join"):
            break
        if event.kind == "arrive":
            asked[job], entered[job], seen = time, time, seen + 1
        elif event.kind == "finish":
            asked[job] = time
        elif event.kind in ("start", "join"):
            waits[event.station].append(time - asked[job])
            parts.append(entered[job])
            if event.kind == "start":
                entered[job], parts = min(parts), []
        elif event.kind in ("exit", "scrap", "abandon"):
            stays.append(time - entered[job])
    return waits, stays


def assert_counts(counts, times):
    """Each bin ends with as many jobs as the trace has up to then, give or take rounding."""
    counted = np.cumsum(np.sum(counts.rows, axis=0))
    slack = 1e-9 * max(times, default=0) + 1e-12 * counts.scale
    fewest, most = (
        np.searchsorted(sorted(times), np.array(counts.ends) + shift, "right")
        for shift in (-slack, slack)
    )
    assert counted[-1] == len(times)
    assert all(fewest <= counted)
    assert all(counted <= most)


@seeded(30)
@given(mixed_scenarios())
def test_the_kernel_times_the_jobs_as_the_trace_does(scenario):
    stations = tuple(replace(s, wait_limit=0.37 / s.service_rate) for s in scenario.stations)
    network = Network.of(scenario := replace(scenario, stations=stations))
    engine = Engine(network, scenario.seed, binned=True)
    while engine.arrivals < 300:
        engine.advance(1_000, 300)
    (waits, stays), totals = traced(scenario, 300), engine.marks()[-1]
    *histograms, of_stays = engine.counts(0)
    assert totals.stayed * engine.unit == pytest.approx(sum(stays))
    assert_counts(of_stays, stays)
    for rank, i in enumerate(network.order):
        assert totals.started[rank] == len(waits[i])
        assert totals.late[rank] == sum(wait > stations[i].wait_limit for wait in waits[i])
        if stations[i].patience:
            assert totals.waited[rank] * engine.unit == pytest.approx(sum(waits[i]), abs=1e-9)
        assert_counts(histograms[rank], waits[i])


def test_means_and_percentiles_are_those_of_the_traced_jobs_with_assembly():
    stations = (
        Station("Frame", 1, UNLIMITED),
        Station("Wheel", 1.2, UNLIMITED, 0.5),
        Station("Join", 1.5, buffers=2, assembly=True),
        Station("Test", 1, buffers=1, scrap=0.2),
    )
    routes = (Route("Frame", "Join"), Route("Wheel", "Join"), Route("Join", "Test"))
    run, (waits, stays) = (f(Scenario(stations, routes), 8_000) for f in (simulate, traced))
    assert run.cycle_time == pytest.approx(fmean(stays), rel=0.01)
    assert run.cycle_time < 0.8 * run.wip / (run.throughput + run.scrap_rate)
    assert [s.wait for s in run.stations] == pytest.approx(
        [fmean(waits[i]) for i in range(4)], rel=0.02
    )
    for found, times in (
        (run.cycle_time_distribution, stays),
        (run.wait_distributions[2], waits[2]),
    ):
        for percentile in found.percentiles:
            assert percentile.value == pytest.approx(np.quantile(times, percentile.share), rel=0.02)


@pytest.mark.parametrize("name", ["29 servers, load 0.83", "patience", "blocked upstream"])
def test_a_long_run_is_near_the_truth(name):
    case = CASES[name]
    run = simulate(case.scenario, 2_000_000)
    assert run.stations[-1].wait == pytest.approx(case.wait, rel=0.05)
    assert run.stations[-1].within_limit == pytest.approx(case.within_limit, abs=0.005)
    assert run.wait_intervals[-1].reach(case.wait) < 0.1 * case.wait
    assert run.within_limit_intervals[-1].reach(case.within_limit) < 0.01
    found = run.wait_distributions[-1]
    assert found.shares == pytest.approx([case.waits(time) for time in found.times], abs=0.006)
    assert found.times[0] == 0
    for percentile, truth in zip(found.percentiles[2:], case.percentiles["wait"][2:], strict=True):
        assert 0.85 * truth < percentile.low <= percentile.value <= percentile.high < 1.15 * truth


def test_intervals_cover_about_95_percent():
    names = ("one server, load 0.7", "one server, load 0.95", "overloaded, 10 places")
    cases = [CASES[name] for name in (*names, "constant service")]
    hits = [c.covered(simulate(c.scenario, 20_000, seed=seed)) for c in cases for seed in range(50)]
    for kind in KINDS:
        assert 0.92 <= fmean(hit[kind] for hit in hits) < 1


def test_a_run_that_saw_no_wait_gives_an_upper_bound():
    case = CASES["1 in 100,000 waits"]
    run = simulate(case.scenario, 10_000)
    assert (run.stations[0].wait, run.stations[0].within_limit) == (0, 1)
    assert set(case.covered(run).values()) == {1}
    assert run.within_limit_intervals[0].low > 0.99


def test_constant_times_give_exact_percentiles_and_no_late_job():
    belt = Station("Belt", 0.2, 1, 0, servers=UNLIMITED, arrival_scv=0, wait_limit=0, wait_share=1)
    run = simulate(line(belt, Station("Pack", 1, scv=0, wait_limit=0)), 5_000)
    for percentile in run.cycle_time_distribution.percentiles:
        assert (percentile.low, percentile.high) == pytest.approx((6, 6))
    assert [station.within_limit for station in run.stations] == [1, 1]
    assert run.wait_distributions[1].shares == (1,)
    assert run.limits[-1].met


@seeded(25)
@given(mixed_scenarios())
def test_distributions_are_well_formed_and_change_nothing_else(scenario):
    run = simulate(scenario, 2_000)
    bare = finish(run_job(scenario, None, 2_000))
    assert bare == replace(run, wait_distributions=(), cycle_time_distribution=None)
    for found in (*run.wait_distributions, run.cycle_time_distribution):
        assert len(found.times) <= 60
        for curve in (found.times, found.shares, found.low, found.high):
            assert list(curve) == sorted(curve)
        bands = zip(found.low, found.shares, found.high, strict=True)
        assert all(0 <= low <= share <= high <= 1 for low, share, high in bands)
        assert all(0 <= p.low <= p.value <= p.high < UNLIMITED for p in found.percentiles)
    for own, wait, occupancy in zip(
        run.stations, run.wait_intervals, run.occupancy_intervals, strict=True
    ):
        assert wait.low <= own.wait <= wait.high
        assert occupancy.low <= own.occupancy <= occupancy.high


def test_checks_and_the_simulation_model_have_distributions():
    for run in (verify(DIAMOND).simulated, evaluate(DIAMOND, "simulation")):
        assert len(run.wait_distributions) == 4
        assert run.cycle_time_distribution.percentiles[0].value < run.cycle_time


def test_2000_stations_have_their_distributions():
    run = simulate(series(2_000, 4).with_allocation([1] * 2_000, [2] * 2_000), 3_000)
    assert len(run.wait_distributions) == 2_000
    assert run.cycle_time_distribution.percentiles[0].value == pytest.approx(
        run.cycle_time, rel=0.1
    )
