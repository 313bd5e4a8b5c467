"""Refinement by simulation, judged by the exact model."""

import json
import os
import subprocess
from dataclasses import asdict

import pytest

from bcap_core import Objective, Route, Scenario, Station, evaluate, optimize
from bcap_core.jobs import finish
from bcap_core.search import refine, refine_job, refine_step_job, trial_job
from tests.search.problems import changed

ARRIVALS = 3000


@pytest.fixture(autouse=True)
def one_core(monkeypatch):
    """Runs as short as these take less time than starting a process."""
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0}, raising=False)


def pair(model="published", **objective):
    """`published` credits each station with places that it lacks, so its designs are too lean."""
    stations = (Station("A", 5, arrival_rate=4), Station("B", 6))
    return Scenario(stations, (Route("A", "B"),), Objective(**objective), model=model)


def truth(scenario, plan):
    return evaluate(scenario.with_allocation(plan.servers, plan.buffers), "exact")


def through_json(record):
    return json.loads(json.dumps(asdict(record)))


def test_a_target_that_the_model_only_seemed_to_meet_is_made_to_hold():
    scenario = pair(target_throughput=3.8)
    plan = optimize(scenario)
    refined = refine(scenario, plan, ARRIVALS)
    assert truth(scenario, plan).throughput < 3.8 <= truth(scenario, refined).throughput
    assert refined.cost <= optimize(scenario, "blocking").cost + 1
    assert (refined.feasible, refined.optimal, refined.refinement.changed) == (True, False, True)
    assert refined.refinement.designs[0].servers == refined.servers
    assert "holds in simulation" in refined.refinement.message


def test_a_target_that_only_the_model_can_meet_is_called_impossible():
    scenario = changed(pair(target_throughput=3.7), max_servers=2, max_buffers=0)
    plan = optimize(scenario)
    refined = refine(scenario, plan, ARRIVALS)
    assert truth(scenario, refined).throughput < 3.7
    assert (plan.feasible, refined.feasible, refined.status) == (True, False, "impossible")


def test_a_poor_design_under_a_penalty_is_replaced_by_a_better_one():
    scenario = pair(penalty=100)
    plan = optimize(scenario)
    refined = refine(scenario, plan, ARRIVALS)
    assert truth(scenario, refined).objective < 0.8 * truth(scenario, plan).objective


def test_a_budget_is_kept():
    scenario = pair(budget=3)
    plan = optimize(scenario)
    refined = refine(scenario, plan, ARRIVALS)
    assert all(design.cost <= 3 for design in refined.refinement.designs)
    assert truth(scenario, refined).throughput >= truth(scenario, plan).throughput


def test_an_impossible_plan_is_left_as_it_is():
    scenario = pair(budget=0.5)
    refined = optimize(scenario, refine=True)
    assert (refined.status, refined.refinement.designs) == ("impossible", ())


def test_the_pages_workers_and_the_desktops_processes_give_the_same_plan(children):
    scenario, runs = pair(budget=3), []
    plan = optimize(scenario)
    while not (step := finish(refine_step_job(scenario, through_json(plan), runs, ARRIVALS))).plan:
        assert len({(order.seed, order.arrivals) for order in step.trials}) == 1
        runs += [through_json(finish(trial_job(scenario, through_json(o)))) for o in step.trials]
    assert step.plan == refine(scenario, plan, ARRIVALS)
    assert {child.returncode for child in children} == {0}


@pytest.fixture
def children(monkeypatch, one_core):
    started, start = [], subprocess.Popen
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0, 1}, raising=False)
    monkeypatch.setattr(
        subprocess, "Popen", lambda *a, **k: started.append(start(*a, **k)) or started[-1]
    )
    return started


def test_cancelling_ends_the_processes(children):
    scenario = pair()
    job = refine_job(scenario, optimize(scenario), arrivals=10**7)
    while not children:
        next(job)
    assert [child.poll() for child in children] == [None, None]
    job.close()
    assert None not in [child.poll() for child in children]
