"""Searches on the networks of version 2, against closed forms."""

import math
from dataclasses import replace

import pytest

import bcap_core as bcap
from bcap_core import UNLIMITED, Objective, Route, Scenario, Station
from bcap_core.bridge.encoding import encode
from bcap_core.models import simulation
from bcap_core.search.refinement import refiner, simulated
from tests.simulation.support import birth_and_death, line


@pytest.fixture(autouse=True)
def short_runs(monkeypatch):
    monkeypatch.setattr(refiner, "EFFORT", refiner.EFFORT / 16)
    monkeypatch.setattr(simulated, "MOST_EFFORT", simulated.MOST_EFFORT / 16)
    monkeypatch.setattr(simulation, "EFFORT", simulation.EFFORT / 16)


def mould(**goal):
    """Erlang's loss station at 4 erlangs, whose lognormal times change nothing. It scraps 30%."""
    station = Station("Mould", 1, 4, max_buffers=0, scrap=0.3, distribution="lognormal")
    return Scenario((station,), (), Objective(1, 1, **goal), model="simulation")


def refused(servers):
    return birth_and_death(4, servers, 0)[-1]


def erlang_a_loss(servers):
    """Of 4 arrivals to servers of rate 1, with a patience of 0.5."""
    weights = [1.0]
    for jobs in range(1, 80):
        weights.append(weights[-1] * 4 / (min(jobs, servers) + 2 * max(jobs - servers, 0)))
    return math.fsum(2 * max(n - servers, 0) * w for n, w in enumerate(weights)) / sum(weights)


def test_a_target_counts_good_jobs_only():
    plan = bcap.optimize(mould(target_throughput=2.55))
    assert plan.servers == (next(c for c in range(1, 20) if 2.8 * (1 - refused(c)) >= 2.55),)
    assert (plan.model, plan.confirmed, plan.feasible) == ("simulation", True, True)


def test_a_target_beyond_the_yield_is_impossible_and_blames_the_scrap():
    plan = bcap.optimize(mould(target_throughput=3))
    assert (plan.status, plan.obstacle.station) == ("impossible", "Mould")
    assert "only 2.8 good ones" in plan.obstacle.reason


def test_a_penalty_is_not_charged_on_scrap():
    plan = bcap.optimize(mould(penalty=5))
    best, servers = min((c + 5 * 4 * refused(c), c) for c in range(1, 20))
    assert plan.servers == (servers,)
    assert plan.objective == pytest.approx(best, rel=0.01)
    assert plan.throughput == pytest.approx(2.8 * (1 - refused(servers)), rel=0.01)


def test_staffing_against_callers_who_hang_up():
    desk = Station("Desk", 1, 4, buffers=UNLIMITED, patience=0.5)
    plan = bcap.optimize(Scenario((desk,), (), Objective(1, 1, penalty=8)))
    assert plan.servers == (min(range(1, 20), key=lambda c: c + 8 * erlang_a_loss(c)),)
    assert (plan.buffers, plan.cost) == ((UNLIMITED,), plan.servers[0])
    assert '"unlimited"' in encode(plan)


def test_no_design_with_a_growing_queue_is_chosen_however_low_the_penalty():
    """Rework brings the load to 2.5 servers, though the arrivals alone would need only 2."""
    make = Station("Make", 1, 1.5, buffers=UNLIMITED)
    scenario = Scenario((make,), (Route("Make", "Make", 0.4),), Objective(1, 1, penalty=0.01))
    plan = bcap.optimize(scenario)
    assert (plan.servers, plan.before, plan.marginals[0].remove_server) == ((3,), None, None)
    assert plan.throughput == pytest.approx(1.5)


def test_an_assembly_gets_a_server_at_each_feeder():
    feeders = (Station(name, 1, UNLIMITED, scv=0) for name in "AB")
    scenario = Scenario(
        (*feeders, Station("Join", 4, scv=0, assembly=True)),
        (Route("A", "Join"), Route("B", "Join")),
        Objective(1, 0.1, target_throughput=1.9),
    )
    assert bcap.optimize(scenario).servers == (2, 2, 1)
    paces = {round(design.throughput, 2) for design in bcap.frontier(scenario).designs}
    assert {1, 2} <= paces


def test_a_sweep_over_conwip_follows_the_closed_networks_formula():
    """Three like exponential servers with w cards pass w/(w + 2)."""
    stations = [Station(name, 1, buffers=UNLIMITED, max_servers=1) for name in "ABC"]
    stations[0] = replace(stations[0], arrival_rate=UNLIMITED)
    scenario = line(*stations, objective=Objective(budget=5), conwip=3)
    swept = bcap.sweep(scenario, "conwip", [1, 4, 10])
    assert [point.throughput for point in swept.points] == pytest.approx(
        [1 / 3, 4 / 6, 10 / 12], rel=0.02
    )
    assert swept.model == "simulation"


def test_a_conveyor_has_no_steps_to_take():
    belt = Station("Belt", 0.2, 1, scv=0, servers=UNLIMITED, arrival_scv=0.5)
    steps = bcap.marginals(line(belt, Station("Pack", 2, buffers=1))).stations[0]
    assert steps.add_server is steps.add_buffer is steps.remove_server is None


def test_a_feeder_that_could_take_every_card_is_refused_before_it_does():
    """With B's parts a thousand times as frequent, A's would hardly ever get that far in a run."""
    stations = (
        Station("A", 9, 0.01, buffers=5),
        Station("B", 9, 10),
        Station("Join", 9, assembly=True),
    )
    scenario = Scenario(stations, (Route("A", "Join"), Route("B", "Join")), conwip=7)
    with pytest.raises(bcap.ScenarioError, match='parts from "A" can take all 7 cards'):
        bcap.simulate(scenario, 1_000)
    assert bcap.simulate(replace(scenario, conwip=8), 100_000).throughput > 0


def test_a_loop_whose_jobs_are_all_scrapped_is_no_loop():
    stations = (Station("A", 1, 1), Station("B", 1, scrap=1))
    run = bcap.simulate(Scenario(stations, (Route("A", "B", 0.5), Route("B", "B", 0.5))), 10_000)
    assert run.scrap_rate == pytest.approx(run.throughput, rel=0.1)


def test_a_sweep_passes_over_a_value_with_no_stable_design_and_says_so():
    desk = Station("Desk", 1, 0.5, buffers=UNLIMITED, arrival_scv=0.5)
    scenario = Scenario((desk,), (), Objective(1, 1, budget=1))
    swept = bcap.sweep(scenario, "arrival_rate", [0.5, 3, 0.8])
    assert [point.value for point in swept.points if point.feasible] == [0.5, 0.8]
    assert swept.done
    assert len(swept.points) + len(swept.notes) == 3
