"""Sweeps and frontiers that simulation settles, judged by the exact model and by closed forms."""

from dataclasses import replace
from itertools import pairwise

import pytest

import bcap_core as bcap
from bcap_core import Objective, Scenario, ScenarioError, Station
from bcap_core.analysis import sweep as sweeps
from bcap_core.bridge import charts
from bcap_core.jobs import finish
from bcap_core.search import report
from bcap_core.search.refinement import refiner, runs, simulated
from tests.search.test_limits import calls, erlang_b, fewest, pair, ward

# The published model sees too little of the blocking between these two stations.
OVERRATED = replace(pair(second={"max_wait": 0.12}, max_loss=0.04), model="published")


@pytest.fixture(autouse=True)
def short_runs(monkeypatch):
    monkeypatch.setattr(refiner, "EFFORT", refiner.EFFORT / 30)
    monkeypatch.setattr(report, "TODAYS_EFFORT", 2e5)
    monkeypatch.setattr(simulated, "DESIGN_EFFORT", 5e5)


@pytest.fixture
def no_simulation(monkeypatch):
    monkeypatch.setattr(runs.Runs, "sample", lambda *_: pytest.fail("It simulated."))


def exactly(scenario, design):
    return bcap.evaluate(scenario.with_allocation(design.servers, design.buffers), "exact")


def at(scenario, point):
    return bcap.vary(scenario, "arrival_rate", point.value)


def keeps_limits(scenario, point):
    return all(limit.met for limit in exactly(at(scenario, point), point).limits)


class TestSweep:
    def test_the_models_points_come_first_and_are_then_made_to_keep_the_limits(self):
        seen = []
        found = bcap.sweep(OVERRATED, "arrival_rate", [0.8, 1], progress=seen.append, refine=True)
        stages = [so_far.points for so_far in seen if so_far.refining]
        assert stages[0] == bcap.sweep(OVERRATED, "arrival_rate", [0.8, 1]).points
        assert [(p.verdict, p.confirmed) for p in stages[0]] == [("unchecked", False)] * 2
        assert not all(keeps_limits(OVERRATED, point) for point in stages[0])
        assert stages[1] == (found.points[0], stages[0][1])
        assert all(a.progress < b.progress for a, b in pairwise([*seen, found]))
        for point, row in zip(found.points, found.rows[1:], strict=True):
            assert keeps_limits(OVERRATED, point)
            truth = exactly(at(OVERRATED, point), point).throughput
            assert point.throughput == pytest.approx(truth, abs=2 * point.half_width)
            assert row[-1] == point.verdict == ("confirmed" if point.confirmed else "undecided")
        assert (found.done, found.refining) == (True, False)

    @pytest.mark.parametrize("model", ["blocking", "simulation"])
    def test_a_point_is_what_optimize_gives(self, model):
        scenario = replace(OVERRATED, model=model, seed=5)
        (point,) = bcap.sweep(scenario, "arrival_rate", [0.9], refine=True).points
        plan = bcap.optimize(at(scenario, point), refine=True)
        assert (point.servers, point.buffers) == (plan.servers, plan.buffers)
        assert point.throughput == plan.refinement.verification.simulated.throughput
        assert point.confirmed == plan.confirmed

    @pytest.mark.parametrize("goal", [{"max_loss": 0.05}, {"target_throughput": 22.8}])
    def test_a_closed_form_is_not_simulated(self, goal, no_simulation):
        (point,) = bcap.sweep(ward(12, **goal), "arrival_rate", [24], refine=True).points
        assert point.servers == (fewest(lambda beds: erlang_b(24, beds) <= 0.05),)
        assert (point.verdict, point.confirmed, point.half_width) == ("exact", True, None)

    def test_nor_is_a_target_above_the_arrivals(self, no_simulation):
        (point,) = bcap.sweep(
            pair(target_throughput=0.9), "arrival_rate", [0.5], refine=True
        ).points
        assert (point.feasible, point.confirmed, point.verdict) == (False, True, "unchecked")

    def test_a_queue_that_only_simulation_sees_growing_costs_one_point(self, monkeypatch):
        def refuse(*_):
            raise ScenarioError("The queue keeps growing.")

        monkeypatch.setattr(sweeps, "refine_job", refuse)
        scenario = calls(2, scv=2, max_wait=0.5)
        found = bcap.sweep(scenario, "arrival_rate", [2], refine=True)
        assert [(p.verdict, p.confirmed) for p in found.points] == [("missed", False)]
        assert found.notes == ("Simulation finds no design at 2. The queue keeps growing.",)

    def test_the_page_does_not_settle_a_point_twice(self, monkeypatch):
        monkeypatch.setattr(charts, "_refined", {})
        first = finish(charts.sweep(OVERRATED, "arrival_rate", [0.5], refine=True))
        monkeypatch.setattr(runs.Runs, "sample", None)
        assert finish(charts.sweep(OVERRATED, "arrival_rate", [0.5], refine=True)) == first
        assert first.points[0].half_width


class TestFrontier:
    @pytest.mark.parametrize("model", ["blocking", "published"])
    def test_the_waits_are_simulated_and_the_designs_keep_the_limit(self, model):
        scenario, seen = pair(max_loss=0.05), []
        found = bcap.frontier(scenario, model, seen.append, "wait", refine=True)
        first = next(so_far for so_far in seen if so_far.refining)
        assert {(d.verdict, d.wait_interval) for d in first.designs} == {("unchecked", None)}
        if model == "published":  # so simulation has to search for itself
            assert exactly(scenario, first.designs[0]).loss_fraction > 0.06
        assert found.model == "simulation"
        assert len(found.designs) > 3
        for design, row in zip(found.designs, found.rows[1:], strict=True):
            truth, ends = exactly(scenario, design), design.wait_interval
            assert truth.loss_fraction < (0.05 if design.verdict == "confirmed" else 0.053)
            wait = sum(station.wait for station in truth.stations)
            assert abs(design.wait - wait) < 1.5 * ends.reach(design.wait) < 0.5 * wait
            assert row[-3:] == (ends.low, ends.high, design.verdict)
        assert all(a.cost < b.cost and a.wait > b.wait for a, b in pairwise(found.designs))

    def test_a_closed_form_is_not_simulated(self, no_simulation):
        found = bcap.frontier(calls(24, max_wait=1), measure="wait", refine=True)
        assert {design.verdict for design in found.designs} == {"exact"}

    def test_refined_throughputs_are_simulated(self):
        """The published model overrates one server with no buffer, which passes half the jobs."""
        desk = Station("Desk", 1, 1, max_servers=2, max_buffers=0)
        found = bcap.frontier(Scenario((desk,), (), Objective()), "published", refine=True)
        passed = [1 - erlang_b(1, servers) for servers in (1, 2)]
        assert [d.throughput for d in found.designs] == pytest.approx(passed, rel=0.01)
        assert found.model == "simulation"
