import json
import math
from dataclasses import asdict, replace
from itertools import islice

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bcap_core.errors import ScenarioError
from bcap_core.examples import example
from bcap_core.scenario import UNLIMITED, Scenario, Station
from bcap_core.simulation import run as running
from bcap_core.simulation import simulate, simulate_job
from tests.simulation.support import DIAMOND, even_line, reordered
from tests.strategies import any_scenarios, in_other_unit, scenarios, seeded


def test_arrivals_count_the_whole_run():
    run = simulate(DIAMOND, 12_345)
    assert (run.arrivals, run.stopped_by, run.progress) == (12_345, "arrivals", 1)
    assert 0 < run.warm_up < 1_000
    assert run.duration == pytest.approx(12_345 / 3.5, rel=0.03)


def test_the_seed_decides_the_run_and_defaults_to_the_scenarios():
    run = simulate(DIAMOND, 1_000, seed=7)
    assert run == simulate(replace(DIAMOND, seed=7), 1_000)
    assert run.throughput != simulate(DIAMOND, 1_000, seed=8).throughput


def test_a_run_to_a_precision_stops_soon_after_reaching_it():
    run = simulate(DIAMOND, precision=0.006)
    assert run.stopped_by == "precision"
    assert 0.002 < run.half_width / run.throughput <= 0.006


def test_arrivals_cap_a_run_to_a_precision():
    run = simulate(DIAMOND, 2_000, precision=1e-6)
    assert (run.arrivals, run.stopped_by) == (2_000, "arrivals")


def test_a_precision_out_of_reach_is_reported(monkeypatch):
    monkeypatch.setattr(running, "PRECISION_EFFORT", 50_000)
    assert simulate(DIAMOND, precision=1e-6).stopped_by == "limit"


def test_it_reports_as_it_goes():
    reports = []
    final = simulate(DIAMOND, 200_000, progress=reports.append)
    assert len(reports) >= 3
    assert {report.stopped_by for report in reports} == {None}
    progress = [report.progress for report in (*reports, final)]
    assert progress == sorted(set(progress))
    assert final.half_width < reports[0].half_width / 2


@pytest.mark.parametrize("scenario", [DIAMOND, even_line(2_000, 1e9)], ids=["small", "flooded"])
def test_an_endless_run_offers_chances_to_stop(scenario):
    job = simulate_job(scenario, 10**15)
    reports = [report for report in islice(job, 4) if report]
    job.close()
    assert all(report.arrivals <= 4 * running.STEP_EFFORT for report in reports)
    assert next(job, "closed") == "closed"


@pytest.mark.parametrize(
    ("arguments", "cure"),
    [
        ({"arrivals": 0}, "at least 100"),
        ({"arrivals": -5}, "at least 100"),
        ({"arrivals": 1000.5}, "whole number"),
        ({"arrivals": "many"}, "whole number"),
        ({"arrivals": math.inf}, "whole number"),
        ({"precision": 0}, "between 0 and 1"),
        ({"precision": 5}, "between 0 and 1"),
        ({"precision": math.nan}, "between 0 and 1"),
        ({"seed": -1}, "0 or more"),
        ({"seed": 1.5}, "whole number"),
    ],
)
def test_bad_settings_name_the_field_and_the_cure(arguments, cure):
    with pytest.raises(ScenarioError, match=cure) as caught:
        simulate(DIAMOND, **arguments)
    assert [caught.value.place.field] == list(arguments)


def test_a_station_that_no_job_reaches_stays_idle():
    run = simulate(replace(DIAMOND, stations=(*DIAMOND.stations, Station("Spare", 1))), 500)
    spare = run.stations[-1]
    assert (spare.name, spare.throughput, spare.idle, spare.wip) == ("Spare", 0, 1, 0)


def test_never_starved_servers_need_more_than_their_first_jobs():
    with pytest.raises(ScenarioError, match="at least 4,000"):
        simulate(Scenario((Station("A", 1, UNLIMITED, servers=1_000),)), 1_000)


@seeded(15)
@given(scenarios() | st.just(example("machining-line")))
def test_the_order_of_stations_changes_nothing(scenario):
    run, other = simulate(scenario, 600), simulate(reordered(scenario), 600)
    assert other.stations[::-1] == run.stations
    listed = ("stations", "servers", "buffers", "buffer_wait_intervals", "wait_intervals")
    listed += ("within_limit_intervals", "occupancy_intervals", "wait_distributions")
    assert replace(other, **{name: getattr(other, name)[::-1] for name in listed}) == run


@seeded(15)
@given(scenarios() | st.just(example("machining-line")), st.sampled_from([60, 1 / 3600, 7.3]))
def test_the_time_unit_changes_nothing(scenario, factor):
    run, other = simulate(scenario, 600), simulate(in_other_unit(scenario, factor), 600)
    assert (other.throughput, other.half_width, run.cycle_time) == pytest.approx(
        (run.throughput * factor, run.half_width * factor, other.cycle_time * factor), rel=1e-7
    )
    assert (other.wip, other.warm_up) == pytest.approx((run.wip, run.warm_up), rel=1e-9)


@seeded(60)
@given(any_scenarios())
def test_any_valid_scenario_gives_finite_and_ordered_figures(scenario):
    at_once = sum(s.servers for s in scenario.stations if s.arrival_rate == UNLIMITED)
    run = simulate(scenario, 300 + 4 * at_once)
    json.dumps(asdict(run), allow_nan=False)
    for name in ("throughput", "wip", "cycle_time"):
        value, ends = getattr(run, name), getattr(run, f"{name}_interval")
        assert 0 <= ends.low <= value <= ends.high, name
    for station in run.stations:
        assert min(station.busy, station.blocked, station.idle) >= 0
        assert station.busy + station.blocked + station.idle == pytest.approx(1)


def test_arrivals_may_be_a_numpy_integer():
    assert simulate(example("series-3"), arrivals=np.int64(200)).arrivals == 200
