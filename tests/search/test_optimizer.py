"""What `optimize` answers to each way of asking."""

from dataclasses import replace
from itertools import pairwise
from random import Random

import pytest

from bcap_core import (
    UNLIMITED,
    ConvergenceError,
    Objective,
    Route,
    Scenario,
    ScenarioError,
    Station,
    evaluate,
    example,
    optimize,
)
from bcap_core.examples import series
from bcap_core.models.published import PublishedModel
from bcap_core.search import optimize_job
from tests.search.problems import bare, changed, line, network, performance

GOALS = [{"penalty": 100}, {"target_throughput": 3.9}, {"budget": 5}]
each_model = pytest.mark.parametrize("model", ["published", "gem", "blocking"])
each_goal = pytest.mark.parametrize("goal", GOALS, ids=lambda goal: next(iter(goal)))


def with_one_fewer(scenario, plan):
    """The throughput of each design that has one unit fewer than the plan."""
    counts, size = [*plan.servers, *plan.buffers], len(plan.servers)
    for v, count in enumerate(counts):
        if count > (v < size):
            fewer = [n - (u == v) for u, n in enumerate(counts)]
            yield evaluate(scenario.with_allocation(fewer[:size], fewer[size:])).throughput


@each_model
@each_goal
def test_a_plan_reports_what_evaluate_says_of_its_design(model, goal):
    scenario = line(model, **goal)
    plan = optimize(scenario)
    result = performance(scenario, plan)
    assert plan.evaluation == result
    assert (plan.cost, plan.throughput) == (result.cost, result.throughput)
    assert (plan.objective, plan.done, plan.feasible) == (result.objective, True, True)
    assert plan.throughput >= goal.get("target_throughput", 0)
    assert plan.cost <= goal.get("budget", 100)
    assert plan.before.throughput == pytest.approx(evaluate(scenario).throughput)


def test_the_changes_are_the_stations_that_differ():
    best = optimize(line())
    servers = [best.servers[0], best.servers[1] + 2, best.servers[2]]
    (change,) = optimize(line().with_allocation(servers, best.buffers)).changes
    assert (change.station, change.servers_before - change.servers_after) == ("Weld", 2)


@pytest.mark.parametrize("method", ["auto", "powell"])
@each_goal
def test_bounds_and_locks_hold_though_the_current_allocation_breaks_them(goal, method):
    scenario = changed(line(**goal), "Cut", min_servers=1, max_servers=1)
    scenario = changed(scenario, "Pack", min_buffers=1, max_buffers=2)
    plan = optimize(scenario, method=method)
    assert plan.feasible
    assert plan.servers[0] == 1
    assert plan.buffers[2] in (1, 2)


def test_a_stations_own_price_moves_its_allocation():
    usual, dear = optimize(line()), optimize(changed(line(), "Weld", server_cost=20))
    assert dear.servers[1] < usual.servers[1]
    assert dear.buffers[1] > usual.buffers[1]


def test_pure_buffer_allocation_in_a_balanced_line_is_even():
    """The classic result for a never-starved line of three equal exponential stations."""
    stations = [Station(name, 1, max_servers=1) for name in "ABC"]
    stations[0] = replace(stations[0], arrival_rate=UNLIMITED)
    routes = (Route("A", "B"), Route("B", "C"))
    plan = optimize(Scenario(tuple(stations), routes, Objective(0, 1, budget=6)))
    assert (plan.servers, plan.buffers) == ((1, 1, 1), (0, 3, 3))


@pytest.mark.parametrize("model", ["published", "blocking"])
@pytest.mark.parametrize("prices", [(1, 0), (0, 1), (0, 0)])
def test_a_zero_price_buys_only_what_the_target_needs(model, prices):
    scenario = line(model, server_cost=prices[0], buffer_cost=prices[1], target_throughput=3.9)
    plan = optimize(scenario)
    assert plan.throughput >= 3.9
    assert plan.cost == prices[0] * 4  # Weld needs two servers for a rate of 3.9
    assert max(with_one_fewer(scenario, plan)) < 3.9


@pytest.mark.parametrize("model", ["published", "blocking"])
@pytest.mark.parametrize("goal", [{"penalty": 1000}, {"budget": 4}])
def test_free_buffers_stop_where_they_stop_helping(model, goal):
    plan = optimize(line(model, server_cost=1, buffer_cost=0, **goal))
    assert plan.servers == (1, 2, 1)
    assert plan.throughput == pytest.approx(4, abs=1e-6)
    assert sum(plan.buffers) < 150
    assert plan.notes == ()


def test_no_penalty_buys_nothing():
    plan = optimize(line(penalty=0))
    assert (plan.servers, plan.buffers, plan.optimal) == ((1, 1, 1), (0, 0, 0), True)


def test_a_station_that_no_job_reaches_gets_the_least():
    scenario = replace(line(), stations=(*line().stations, Station("Spare", 1, servers=9)))
    plan = optimize(scenario)
    assert (plan.servers[3], plan.buffers[3]) == (1, 0)


def test_hundreds_of_servers_are_found_as_erlangs_formula_has_them():
    """300 erlangs need 324 lines for a loss of 1%."""
    station = Station("Trunk", 1, arrival_rate=300, max_buffers=0)
    plan = optimize(Scenario((station,), (), Objective(target_throughput=297)))
    assert (plan.servers, plan.optimal) == ((324,), True)


class TestImpossibleRequests:
    @each_model
    def test_a_station_that_is_too_slow(self, model):
        plan = optimize(changed(line(model, target_throughput=3.5), "Weld", max_servers=1))
        assert (plan.status, plan.feasible, plan.obstacle.station) == ("impossible", False, "Weld")
        assert "max_servers = 1" in plan.obstacle.reason
        assert plan.obstacle.best_throughput == pytest.approx(3, rel=0.01)
        assert plan.throughput == pytest.approx(plan.obstacle.best_throughput, rel=2e-4)

    def test_an_entry_that_is_too_shallow(self):
        scenario = line("blocking", target_throughput=3.9)
        plan = optimize(changed(scenario, "Cut", max_servers=1, max_buffers=0))
        assert plan.obstacle.station == "Cut"
        assert plan.obstacle.best_throughput == pytest.approx(4 / 1.4, rel=1e-3)  # Erlang

    @pytest.mark.parametrize("target", [4, 5])
    @pytest.mark.parametrize("method", ["auto", "powell", "enumerate"])
    def test_every_arrival_or_more(self, target, method):
        plan = optimize(line(target_throughput=target), method=method)
        assert (plan.status, plan.obstacle.station) == ("impossible", "Cut")
        assert "jobs arrive at a rate of only 4" in plan.obstacle.reason
        assert plan.throughput > 3.999
        assert plan.cost < 10

    def test_a_budget_below_the_smallest_design(self):
        plan = optimize(changed(line(budget=2), "Pack", server_cost=3))
        assert (plan.status, plan.obstacle.station, plan.cost) == ("impossible", "Pack", 4)
        assert "costs 4" in plan.obstacle.reason


def test_an_answer_on_a_default_bound_says_so_and_one_on_the_users_does_not():
    station = Station("S", 1, arrival_rate=1, max_servers=1)
    scenario = Scenario((station,), (), Objective(1, 1e-6), model="published")
    (note,) = optimize(scenario).notes
    assert '"S" rests on our default bound' in note
    assert optimize(changed(scenario, max_buffers=400)).notes == ()


class TestUnlimitedArrivals:
    def test_a_target_is_met_with_nothing_to_spare(self):
        scenario = changed(line("blocking", target_throughput=25), "Cut", arrival_rate=UNLIMITED)
        plan = optimize(scenario)
        assert plan.throughput >= 25 > max(with_one_fewer(scenario, plan))
        assert plan.buffers[0] == 0

    def test_the_cost_of_a_target_buys_that_throughput(self):
        scenario = changed(line("blocking", target_throughput=12), "Cut", arrival_rate=UNLIMITED)
        cost = optimize(scenario).cost
        assert optimize(replace(scenario, objective=Objective(budget=cost))).throughput >= 12

    def test_a_penalty_names_the_goals_that_work(self):
        with pytest.raises(ScenarioError, match="target_throughput or a budget"):
            optimize(changed(line("blocking"), "Cut", arrival_rate=UNLIMITED))


class TestEnumeration:
    @pytest.mark.parametrize("model", ["published", "blocking"])
    def test_a_large_space_is_refused_with_its_size(self, model):
        scenario = changed(example("combined-16"), max_servers=10, max_buffers=9)
        with pytest.raises(ScenarioError, match=r"too large to enumerate.* 1\.0e32 designs"):
            optimize(scenario, model, "enumerate")

    def test_only_a_proof_makes_a_plan_optimal(self):
        small, large = optimize(line()), optimize(bare(example("combined-16")), "published")
        assert "enumeration" in small.proof
        assert (large.status, large.optimal, large.proof) == ("best found", False, None)

    def test_designs_that_the_model_cannot_solve_void_the_proof(self, monkeypatch):
        def picky(model, servers, buffers):
            if buffers[2] == 1:
                raise ConvergenceError("No answer.")
            return model.evaluate(servers, buffers).throughput

        monkeypatch.setattr(PublishedModel, "throughput", picky)
        plan = optimize(line())
        assert not plan.optimal
        assert "could not solve some designs" in plan.notes[0]


@pytest.mark.parametrize("method", ["auto", "powell"])
def test_better_designs_are_streamed(method):
    seen = []
    plan = optimize(bare(example("series-7")), "gem", method, progress=seen.append)
    assert seen[0].evaluations == 1 or method == "powell"
    assert not any(interim.done for interim in seen)
    for earlier, later in pairwise([*seen, plan]):
        assert later.objective <= earlier.objective + 1e-6
        assert later.progress >= earlier.progress
    assert plan.trace[-1].objective == pytest.approx(plan.objective)
    assert len(plan.trace) > 1


def test_a_search_of_the_largest_network_can_be_stopped_after_each_evaluation(monkeypatch):
    calls, throughput = [], PublishedModel.throughput
    monkeypatch.setattr(PublishedModel, "throughput", lambda *a: calls.append(1) or throughput(*a))
    job = optimize_job(series(2000), "published")
    for _ in range(20):
        before = len(calls)
        next(job)
        assert len(calls) - before <= 2
    assert calls


def test_powell_repeats_with_its_seed():
    scenario = bare(example("split-7"))
    first, again, other = (optimize(scenario, "published", "powell", seed) for seed in (1, 1, 2))
    assert first == again
    assert first.evaluations != other.evaluations


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("model", ["published", "blocking"])
def test_neither_the_order_of_stations_nor_the_time_unit_changes_the_design(model, seed):
    random, hour = Random(seed), 3600
    scenario = network(random, 4)
    arrivals = sum(station.arrival_rate for station in scenario.stations)

    def asked(unit):
        goals = (
            {"penalty": 200 / unit},
            {"target_throughput": 0.97 * arrivals * unit},
            {"budget": 7},
        )
        return replace(scenario.objective, **{"penalty": None, **goals[seed % 3]})

    hourly = [
        replace(s, arrival_rate=s.arrival_rate * hour, service_rate=s.service_rate * hour)
        for s in reversed(scenario.stations)
    ]
    plan = optimize(replace(scenario, objective=asked(1)), model)
    other = optimize(Scenario(tuple(hourly), scenario.routes[::-1], asked(hour)), model)
    assert (other.servers[::-1], other.buffers[::-1]) == (plan.servers, plan.buffers)
    assert other.throughput == pytest.approx(plan.throughput * hour)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [({"method": "powel"}, "powell"), ({"model": "gme"}, "gem"), ({"seed": -1}, "seed")],
)
def test_a_bad_argument_is_named(arguments, message):
    with pytest.raises(ScenarioError, match=message):
        optimize(line(), **arguments)
