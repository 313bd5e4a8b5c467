"""The search under limits, judged by Erlang's formulas, by brute force and by the exact model."""

import json
import math
from dataclasses import replace
from itertools import count, pairwise, product
from random import Random

import pytest

import bcap_core as bcap
from bcap_core import UNLIMITED, Objective, Route, Scenario, ScenarioError, Station
from bcap_core.bridge.encoding import encode
from bcap_core.jobs import finish
from bcap_core.search import refine_job
from bcap_core.search.methods.auto import driver
from bcap_core.search.methods.limits import driver as limits_driver
from bcap_core.search.methods.limits import exchange
from bcap_core.search.problem.archive import Archive
from bcap_core.search.problem.evaluator import Evaluator
from bcap_core.search.refinement import refiner
from bcap_core.search.refinement.runs import Length, Runs
from bcap_core.search.refinement.screening import Screening
from bcap_core.words import limit_value
from tests.reference import rows
from tests.search.problems import network


@pytest.fixture(autouse=True)
def short_runs(monkeypatch):
    monkeypatch.setattr(refiner, "EFFORT", refiner.EFFORT / 8)


def erlang_b(load, servers):
    lost = 1.0
    for n in range(1, servers + 1):
        lost = load * lost / (n + load * lost)
    return lost


def erlang_c(load, servers):
    lost = erlang_b(load, servers)
    return 1.0 if servers <= load else servers * lost / (servers - load * (1 - lost))


def erlang_a_loss(load, servers, patience):
    """The share that gives up, with a mean service time of 1."""
    weights = [1.0]
    for jobs in range(1, 3000):
        weights.append(
            weights[-1] * load / (min(jobs, servers) + max(jobs - servers, 0) / patience)
        )
    waiting = math.fsum(max(jobs - servers, 0) * w for jobs, w in enumerate(weights))
    return waiting / math.fsum(weights) / patience / load


def fewest(is_enough):
    return next(filter(is_enough, count(1)))


def ward(load, **objective):
    station = Station("Ward", 1, load, scv=1.4, max_buffers=0)
    return Scenario((station,), (), Objective(**objective))


def calls(load, objective=None, **fields):
    station = Station("Calls", 1, load, buffers=UNLIMITED, **fields)
    return Scenario((station,), (), objective or Objective())


def pair(first=(), second=(), **objective):
    stations = (
        Station("A", 0.8, 1, **{"max_servers": 4, "max_buffers": 4, **dict(first)}),
        Station("B", 0.7, **{"max_servers": 4, "max_buffers": 3, **dict(second)}),
    )
    return Scenario(stations, (Route("A", "B"),), Objective(1, 0.3, **objective))


def allocations(scenario):
    servers = product(*(range(1, s.max_servers + 1) for s in scenario.stations))
    buffers = product(*(range(s.max_buffers + 1) for s in scenario.stations))
    return product(servers, buffers)


def every_evaluation(scenario, model):
    return [bcap.evaluate(scenario.with_allocation(*a), model) for a in allocations(scenario)]


def keeps(scenario, result):
    """Whether measures keep the scenario's limits, read from the fields themselves."""
    goal = scenario.objective
    pairs = [(result.loss_fraction, goal.max_loss), (result.wip, goal.max_wip)]
    pairs += [(result.cycle_time, goal.max_cycle_time), (result.cost, goal.budget)]
    pairs += [(goal.target_throughput or 0, result.throughput)]
    for station, own in zip(scenario.stations, result.stations, strict=True):
        pairs += [(own.wait, station.max_wait), (1 - own.idle, station.max_occupancy)]
        pairs += [(station.wait_share or 0, own.within_limit)]
    return all(most is None or value <= most + 1e-9 for value, most in pairs)


class TestClosedForms:
    @pytest.mark.parametrize("load", [0.7, 24, 130, 515])
    def test_beds_by_erlang_b(self, load):
        plan = bcap.optimize(ward(load, max_loss=0.05), refine=True)
        assert plan.servers == (fewest(lambda c: erlang_b(load, c) <= 0.05),)
        assert plan.limits[0].value == pytest.approx(erlang_b(load, plan.servers[0]))
        assert (plan.confirmed, plan.optimal, plan.refinement.designs) == (True, True, ())

    @pytest.mark.parametrize("load", [0.7, 24, 130, 488])
    def test_agents_by_erlang_c(self, load):
        def level(servers):
            return 1 - erlang_c(load, servers) * math.exp(-max(servers - load, 0) * 0.1)

        plan = bcap.optimize(calls(load, wait_limit=0.1, wait_share=0.8), refine=True)
        assert plan.servers == (fewest(lambda c: level(c) >= 0.8),)
        assert plan.limits[1].value == pytest.approx(level(plan.servers[0]))
        assert (plan.confirmed, plan.optimal, plan.refinement.designs) == (True, True, ())
        plan = bcap.optimize(calls(load, max_wait=0.02))
        assert plan.servers == (fewest(lambda c: erlang_c(load, c) <= 0.02 * (c - load)),)

    @pytest.mark.parametrize("load", [0.7, 24, 505])
    def test_agents_by_erlang_a(self, load):
        plan = bcap.optimize(calls(load, Objective(max_loss=0.03), patience=0.5))
        (servers,) = plan.servers
        assert erlang_a_loss(load, servers, 0.5) <= 0.03 < erlang_a_loss(load, servers - 1, 0.5)
        assert plan.confirmed

    def test_a_step_beyond_the_bounds_needs_no_closed_form(self):
        station = Station("Ward", 1, 24, scv=1.4, max_buffers=0, patience=2)
        plan = bcap.optimize(Scenario((station,), (), Objective(max_loss=0.05)))
        assert (plan.model, plan.servers, plan.confirmed) == ("blocking", (30,), True)

    def test_occupancy(self):
        assert bcap.optimize(calls(100, max_occupancy=0.85)).servers == (math.ceil(100 / 0.85),)
        assert bcap.optimize(calls(24, max_occupancy=0.15)).servers == (160,)

    def test_the_known_staffings(self):
        known = [row for row in rows("known-values") if "optimize.servers.0" in row["expected"]]
        assert len(known) == 2
        for row in known:
            plan = bcap.optimize(row["scenario"])
            assert plan.servers[0] == row["expected"]["optimize.servers.0"]

    def test_more_demand_gets_more_beds(self):
        swept = bcap.sweep(ward(24, max_loss=0.05), "arrival_rate", [12, 24, 48])
        needed = [fewest(lambda c, a=load: erlang_b(a, c) <= 0.05) for load in (12, 24, 48)]
        assert [(p.servers[0], p.feasible) for p in swept.points] == [(n, True) for n in needed]


class TestWithNoGoal:
    def test_one_percent_may_be_lost_and_the_plan_says_so(self):
        scenario = ward(24, max_cycle_time=5)
        plan = bcap.optimize(scenario)
        assert plan.servers == (fewest(lambda c: erlang_b(24, c) <= 0.01),)
        assert (plan.goal, plan.objective) == ("limits", plan.cost)
        assert [(limit.field, limit.assumed) for limit in plan.limits] == [
            ("max_loss", True),
            ("max_cycle_time", False),
        ]
        assert "1%" in plan.notes[0]

    def test_the_default_penalty_comes_and_goes_with_the_limits(self):
        plain = calls(2)
        limited = replace(plain, stations=(replace(plain.stations[0], max_wait=1),))
        assert (plain.objective.penalty, limited.objective.penalty) == (1000, None)
        assert replace(limited, stations=plain.stations) == plain
        assert replace(Objective(), max_wip=3).goal == "limits"

    def test_a_penalty_that_was_given_stays(self):
        assert calls(2, Objective(penalty=1000), max_wait=1).objective.goal == "penalty"

    def test_the_plan_warns_that_nothing_holds_up_an_unlimited_line(self):
        scenario = Scenario((Station("Saw", 1, UNLIMITED, servers=3),), (), Objective(max_wip=5))
        plan = bcap.optimize(scenario)
        assert plan.servers == (1,)
        assert "target_throughput" in plan.notes[0]

    def test_losses_cannot_be_limited_where_arrivals_are_unlimited(self):
        with pytest.raises(ScenarioError, match="target_throughput") as caught:
            Scenario((Station("Saw", 1, UNLIMITED),), (), Objective(max_loss=0.1))
        assert caught.value.place.field == "max_loss"


def random_problem(seed):
    """A small problem whose limits lie a little above one design's measures."""
    random = Random(seed)
    plain = network(random, 2)
    stations = [replace(s, max_servers=4, max_buffers=4, wait_limit=0.1) for s in plain.stations]
    plain = replace(plain, stations=tuple(stations))
    results = every_evaluation(plain, "blocking")
    chosen = random.choice([r for r in results if r.loss_fraction < 0.2])
    i = random.randrange(2)
    own, above = chosen.stations[i], random.uniform(1.02, 1.3)
    at_station = {
        "max_wait": own.wait * above + 1e-3,
        "max_occupancy": min((1 - own.idle) * above, 1),
        "wait_share": own.within_limit / above,
    }
    stations[i] = replace(stations[i], **dict(random.sample(sorted(at_station.items()), 1)))
    overall = {"max_wip": chosen.wip * above, "max_cycle_time": chosen.cycle_time * above}
    goal = [
        {"max_loss": chosen.loss_fraction * above + 1e-6},
        {"penalty": plain.objective.penalty},
        {"target_throughput": chosen.throughput * 0.999},
        {"budget": chosen.cost},
    ][seed % 4]
    prices = plain.objective.server_cost, plain.objective.buffer_cost
    objective = Objective(*prices, **goal, **dict(random.sample(sorted(overall.items()), 1)))
    return replace(plain, stations=tuple(stations), objective=objective), results


@pytest.mark.parametrize("seed", range(24))
def test_the_local_search_alone_finds_the_best_design_under_any_goal(seed, monkeypatch):
    monkeypatch.setattr(driver, "PROOF_EFFORT", 0)
    scenario, results = random_problem(seed)
    goal = scenario.objective

    def value(result):
        return (
            -result.throughput
            if goal.budget
            else result.cost + (goal.penalty or 0) * result.loss_rate
        )

    plan = bcap.optimize(scenario)
    assert plan.feasible
    assert keeps(scenario, plan.evaluation)
    best = min(value(result) for result in results if keeps(scenario, result))
    assert value(plan.evaluation) == pytest.approx(best, rel=1e-4)


@pytest.mark.parametrize("method", ["powell", "enumerate"])
def test_every_method_keeps_the_limits(method):
    scenario = pair(second={"max_wait": 0.1}, max_loss=0.05)
    plan = bcap.optimize(scenario, method=method)
    assert keeps(scenario, plan.evaluation)
    assert plan.cost == pytest.approx(bcap.optimize(scenario).cost)


class TestMargins:
    def test_relaxing_a_binding_limit_saves_what_the_plan_says(self):
        scenario = ward(24, max_loss=0.05, max_wip=100)
        plan = bcap.optimize(scenario)
        loss, wip = plan.limits
        assert (loss.binds, wip.binds, wip.saving) == (True, False, None)
        assert loss.margin == pytest.approx(0.05 - erlang_b(24, 30))
        assert (loss.relaxed_to, loss.saving) == (math.ceil(erlang_b(24, 29) * 1e4) / 1e4, 0.5)
        assert bcap.optimize(ward(24, max_loss=loss.relaxed_to)).cost == plan.cost - loss.saving

    @pytest.mark.parametrize("load", [5, 11, 24, 37, 60])
    @pytest.mark.parametrize("field", ["wait_share", "max_wait"])
    def test_the_relaxed_bound_saves_that_as_it_is_written(self, load, field):
        def asked(bound):
            return replace(calls(load, wait_limit=0.1, **{field: bound}), time_unit="minute")

        scenario = asked(0.8 if field == "wait_share" else 0.05)
        plan = bcap.optimize(scenario)
        written = limit_value(scenario, plan.limits[1], plan.limits[1].relaxed_to)
        typed = float(written[:-1]) / {"%": 100, "s": 60}[written[-1]]
        assert bcap.optimize(asked(typed)).servers == (plan.servers[0] - 1,)

    def test_two_limits_that_rule_out_the_same_design_both_bind_and_save_nothing(self):
        plan = bcap.optimize(calls(24, wait_limit=1 / 12, wait_share=0.8, max_occupancy=0.84))
        assert [(limit.binds, limit.saving) for limit in plan.limits] == [
            (False, None),
            (True, None),
            (True, None),
        ]

    def test_no_marginal_advises_breaking_a_limit(self):
        assert not bcap.optimize(ward(24, max_loss=0.05)).marginals[0].remove_server.pays


class TestConflicts:
    def test_only_the_limits_at_fault_are_named(self):
        """By Little's law, serving 95% of 24 erlangs holds 22.8 jobs."""
        plan = bcap.optimize(ward(24, max_loss=0.05, max_wip=20, max_cycle_time=2))
        assert (plan.status, plan.feasible, plan.confirmed) == ("impossible", False, True)
        assert [limit.field for limit in plan.obstacle.conflict] == ["max_loss", "max_wip"]
        assert "5% refused" in plan.obstacle.reason
        assert "At most 20 jobs" in plan.obstacle.reason

    def test_a_limit_below_the_time_in_service_stands_alone(self):
        plan = bcap.optimize(pair(max_loss=0.2, max_cycle_time=2))
        assert [limit.field for limit in plan.obstacle.conflict] == ["max_cycle_time"]
        assert "allow more" not in bcap.optimize(ward(24, max_cycle_time=0.5)).obstacle.reason

    def test_the_budget_is_named_where_it_is_at_fault(self):
        plan = bcap.optimize(ward(24, max_loss=0.05, budget=14))
        assert [limit.field for limit in plan.obstacle.conflict] == ["max_loss"]
        assert "budget of 14" in plan.obstacle.reason
        assert bcap.optimize(ward(24, max_loss=0.05, budget=15)).servers == (30,)

    @pytest.mark.parametrize(
        ("scenario", "field"),
        [
            (ward(24, max_loss=0), "max_loss"),
            (calls(24, wait_limit=1, wait_share=1), "wait_share"),
            (calls(24, Objective(max_loss=0), patience=1), "max_loss"),
            (pair(second={"wait_limit": 1, "wait_share": 1}), "wait_share"),
        ],
    )
    def test_certainty_cannot_be_bought(self, scenario, field):
        with pytest.raises(ScenarioError, match="are random") as caught:
            bcap.optimize(scenario)
        assert caught.value.place.field == field

    def test_an_open_waiting_room_does_lose_none(self):
        assert bcap.optimize(calls(24, Objective(max_loss=0))).servers == (25,)

    def test_a_bound_in_the_way_is_named(self):
        plan = bcap.optimize(calls(24, max_wait=0.001, max_servers=26))
        assert "max_servers = 26" in plan.obstacle.reason
        assert (plan.obstacle.station, plan.servers) == ("Calls", (26,))

    def test_a_locked_unit_is_named_before_the_missing_waiting_places(self):
        units = [Station(f"U{i}", 1, 2 * (i == 0), max_buffers=0, max_servers=9) for i in range(7)]
        units[-1] = replace(units[-1], max_servers=1)
        routes = tuple(Route(a.name, b.name) for a, b in pairwise(units))
        scenario = Scenario(tuple(units), routes, Objective(max_loss=0.05), model="published")
        assert '"U6" may have at most 1 server' in bcap.optimize(scenario).obstacle.reason

    def test_the_nearest_design_is_not_called_the_smallest(self):
        plan = bcap.optimize(ward(24, max_loss=0.05, budget=0.25))
        assert plan.sentence.startswith("No design costs at most 0.25. In the nearest")
        assert "allow more" not in plan.obstacle.reason

    @pytest.mark.parametrize("closed_form_calls", [0.5, 4])
    def test_a_budget_that_just_pays_for_the_least_staffing_is_enough(
        self, closed_form_calls, monkeypatch
    ):
        monkeypatch.setattr(limits_driver, "CLOSED_FORM_CALLS", closed_form_calls)
        loads = (40, 22, 31, 7, 15, 28, 4, 11)
        stations = tuple(
            Station(f"S{i}", 1 / a, int(i == 0), buffers=UNLIMITED, max_wait=a / 200, server_cost=a)
            for i, a in enumerate(loads)
        )
        least = [fewest(lambda c, a=a: erlang_c(a, c) <= (c - a) / 200) for a in loads]
        routes = tuple(Route(a.name, b.name) for a, b in pairwise(stations))
        budget = sum(a * c for a, c in zip(loads, least, strict=True))
        plan = bcap.optimize(Scenario(stations, routes, Objective(budget=budget)))
        assert (plan.feasible, list(plan.servers)) == (True, least)

    def test_simulation_confirms_a_conflict(self):
        plan = bcap.optimize(pair(max_loss=0.05, max_wip=2, max_cycle_time=9), refine=True)
        assert (plan.status, plan.confirmed) == ("impossible", True)
        assert [limit.field for limit in plan.obstacle.conflict] == ["max_loss", "max_wip"]


class TestRefinement:
    @pytest.mark.parametrize("model", ["published", "simulation"])
    def test_the_refined_design_is_the_exact_models_best(self, model):
        scenario = replace(pair(second={"max_wait": 0.12}, max_loss=0.04), model=model)
        best = min(r.cost for r in every_evaluation(scenario, "exact") if keeps(scenario, r))
        plan = bcap.optimize(scenario, refine=True)
        assert keeps(
            scenario, bcap.evaluate(scenario.with_allocation(plan.servers, plan.buffers), "exact")
        )
        assert (plan.cost, plan.feasible) == (pytest.approx(best), True)
        simulated = plan.refinement.verification.simulated
        assert plan.limits[1].value == simulated.stations[1].wait

    def test_designs_that_got_runs_of_different_lengths_are_compared_on_the_same_jobs(self):
        scenario = ward(50, max_loss=erlang_b(50, 58) * 1.05)
        evaluator = Evaluator(scenario, "blocking")
        runs = Runs(evaluator.space)
        lengths = [Length(8_000, 0, 3), Length(600_000, 0, 4)]
        archive = Screening(evaluator, evaluator.space.goal(), runs, lengths)
        finish(archive.evaluate((58, 0)))
        fewer = finish(archive.estimate((56, 0), (58, 0)))
        assert fewer.performance.levels[0] == pytest.approx(erlang_b(50, 56), rel=0.08)
        (rival,) = [c for c in finish(archive.rivals()) if c.point == (57, 0)]
        assert rival.performance.levels[0] == pytest.approx(erlang_b(50, 57), rel=0.08)

    def test_a_stalled_repair_does_not_buy_every_server_allowed(self, monkeypatch):
        monkeypatch.setattr(exchange, "STALLED", 1.0)
        evaluator = Evaluator(ward(200, max_loss=0.01), "blocking")
        archive = Archive(evaluator, evaluator.space.goal())
        finish(limits_driver.search(archive, [(210, 0)], lambda: False))
        assert fewest(lambda c: erlang_b(200, c) <= 0.01) <= archive.incumbent.point[0] <= 230

    def test_a_queue_with_no_limit_of_its_own_has_to_keep_up(self):
        """By Erlang A, the two agents pass on more than the one expert can serve."""
        passed = 1 - erlang_a_loss(1, 2, 1)
        first = Station("A", 1, 1, servers=2, min_servers=2, max_servers=2, buffers=UNLIMITED)
        expert = Station("B", passed / 1.003, buffers=UNLIMITED)
        stations = (replace(first, patience=1), expert)
        plan = bcap.optimize(Scenario(stations, (Route("A", "B"),), Objective(max_loss=0.2)))
        assert (plan.servers, plan.confirmed) == ((2, 2), True)

    def test_the_model_alone_would_break_them(self):
        scenario = replace(pair(second={"max_wait": 0.12}, max_loss=0.04), model="published")
        plan = bcap.optimize(scenario)
        assert not plan.confirmed
        designed = scenario.with_allocation(plan.servers, plan.buffers)
        assert not keeps(scenario, bcap.evaluate(designed, "exact"))

    def test_a_bound_on_a_designs_true_value_is_too_close_to_call(self):
        scenario = replace(ward(3, max_loss=erlang_b(3, 5)), model="simulation")
        plan = bcap.optimize(scenario)
        assert plan.feasible
        assert plan.servers == (6,) or (
            not plan.confirmed and "too close" in plan.refinement.message
        )

    def test_a_plan_comes_back_from_the_page_as_json(self):
        scenario = pair(max_loss=0.05, max_wip=2)
        plan = bcap.optimize(scenario)
        assert plan.obstacle.conflict
        again = finish(refine_job(scenario, json.loads(encode(plan))))
        assert again.obstacle.conflict == plan.obstacle.conflict


class TestFrontierOfWaiting:
    def test_agents_against_erlang_c(self):
        found = bcap.frontier(calls(24, wait_limit=0.1, wait_share=0.8), measure="wait")
        servers = [design.servers[0] for design in found.designs]
        assert servers == list(range(25, servers[-1] + 1))
        waits = [erlang_c(24, c) / (c - 24) for c in servers]
        assert [design.wait for design in found.designs] == pytest.approx(waits)
        assert waits[-1] < 0.01
        assert (found.rows[0][0], found.current, found.done) == ("wait", None, True)

    @pytest.mark.parametrize(("model", "error"), [("exact", 1e-9), ("simulation", 0.1)])
    def test_no_design_waits_less_by_turning_jobs_away(self, model, error):
        scenario = pair(max_loss=0.05)
        found = bcap.frontier(scenario, model, measure="wait")
        assert len(found.designs) > 3
        assert "5% refused" in found.notes[0]
        for design in found.designs:
            truth = bcap.evaluate(scenario.with_allocation(design.servers, design.buffers), "exact")
            assert truth.loss_fraction < 0.05 * (1 + error)
            waits = sum(station.wait for station in truth.stations)
            assert design.wait == pytest.approx(waits, rel=error, abs=error / 20)

    def test_an_unknown_measure_is_refused(self):
        with pytest.raises(ScenarioError, match='"wait"'):
            bcap.frontier(pair(), measure="waits")
