"""The searches against brute force, which shares no code with them."""

import pytest

from bcap_core import optimize
from bcap_core.search import auto
from tests.search.problems import GOALS, small_problem, true_optimum


def misses(model, goal, seeds, method="auto", **shape):
    missed = []
    for seed in seeds:
        scenario, designs = small_problem(seed, model, goal, **shape)
        plan = optimize(scenario, method=method)
        if plan.objective != pytest.approx(true_optimum(scenario, designs), rel=1e-7):
            missed.append(seed)
        assert plan.feasible
        assert (plan.servers, plan.buffers) in {design[2:] for design in designs}
    return missed


@pytest.mark.parametrize("goal", GOALS)
def test_auto_finds_the_optimum_even_without_its_final_enumeration(goal, monkeypatch):
    monkeypatch.setattr(auto, "PROOF_EFFORT", 0)
    first = 100 * GOALS.index(goal)
    assert misses("published", goal, range(first, first + 70)) == []


@pytest.mark.parametrize("goal", GOALS)
@pytest.mark.parametrize("model", ["gem", "blocking"])
def test_auto_finds_the_optimum_under_the_other_models(model, goal):
    first = 100 * GOALS.index(goal)
    assert misses(model, goal, range(first, first + 5), most=(3, 2)) == []


@pytest.mark.parametrize("goal", GOALS)
def test_auto_finds_the_optimum_under_the_exact_model(goal):
    assert misses("exact", goal, [GOALS.index(goal)], sizes=[2], most=(2, 2)) == []


@pytest.mark.parametrize("goal", GOALS)
@pytest.mark.parametrize("method", ["enumerate", "powell"])
def test_the_other_methods_find_it_too(method, goal):
    assert misses("published", goal, range(6), method) == []
