"""Every model's waits and service levels, and the networks that closed forms answer."""

import random
from dataclasses import replace
from statistics import median

import pytest
from hypothesis import given

from bcap_core.errors import ConvergenceError, ScenarioError
from bcap_core.models import answering_model, build_model, evaluate
from bcap_core.models.exact import waits
from bcap_core.scenario import UNLIMITED, Route, Scenario, Station
from bcap_core.scenario.network import Network
from bcap_core.simulation import simulate
from benchmarks.networks import draw_automated_line
from benchmarks.sweeps import LINE
from benchmarks.waits import errors
from tests.reference import rows
from tests.simulation import closed_forms
from tests.simulation.support import DIAMOND, line
from tests.simulation.waiting import boarding, constant, markov
from tests.strategies import scenarios, seeded

KNOWN = {row["id"]: row for row in rows("known-values")}
CALLS = Station("Calls", 0.25, 6, servers=29, buffers=UNLIMITED)


def limited(scenario, **limits):
    return replace(scenario, stations=tuple(replace(s, **limits) for s in scenario.stations))


@pytest.mark.parametrize(
    ("name", "model", "formula"),
    [
        ("rework", "blocking", "Jackson network"),
        ("patience", "blocking", "Erlang A"),
        ("service_level", "blocking", "Erlang C"),
        ("boarding", "exact", None),
    ],
)
def test_the_reference_values_to_their_last_digit(name, model, formula):
    result = evaluate(KNOWN[name]["scenario"], model)
    assert (result.model, result.closed_form) == (model, formula)
    for path, truth in KNOWN[name]["expected"].items():
        match path.split("."):
            case ["stations", i, field]:
                assert getattr(result.stations[int(i)], field) == pytest.approx(truth, abs=5e-6)
            case [field]:
                assert getattr(result, field) == pytest.approx(truth, rel=4e-5)


def _one_server(case):
    *others, last = case.scenario.stations
    return replace(case, scenario=line(*others, replace(last, max_servers=1)))


@pytest.mark.parametrize(
    ("formula", "case"),
    [
        ("Jackson network", closed_forms.jackson(0.8, 0.25, 0.2, 0.1)),
        ("Erlang A", closed_forms.erlang_a(9, 8, 2, buffers=6)),
        ("M/G/∞ and Pollaczek-Khinchine", _one_server(closed_forms.pollaczek_khinchine(0.6, 4, 2))),
    ],
)
def test_closed_forms_give_the_network_s_measures(formula, case):
    result = evaluate(case.scenario)
    assert (result.closed_form, result.caveats) == (formula, ())
    found = (result.throughput, result.loss_rate, result.wip, result.cycle_time)
    assert found == pytest.approx((case.throughput, case.loss, case.wip, case.cycle_time))


def test_a_job_that_comes_back_waits_as_erlang_c_says():
    scenario = limited(closed_forms.jackson(0.8, 0.25, 0.2, 0.1).scenario, wait_limit=1)
    run = simulate(scenario, 1_000_000)
    for exact, seen in zip(evaluate(scenario).stations, run.stations, strict=True):
        assert exact.within_limit == pytest.approx(seen.within_limit, abs=0.006)


@pytest.mark.parametrize(
    ("changes", "model", "formula"),
    [
        ({"patience": 3}, "blocking", "Erlang A"),
        ({"buffers": 4}, "blocking", "M/M/c/K"),
        ({"buffers": 0, "scv": 3, "mtbf": 500, "mttr": 100}, "blocking", "Erlang B"),
        ({"buffers": 0, "max_buffers": 0, "distribution": "lognormal"}, "blocking", "Erlang B"),
        ({"servers": UNLIMITED, "distribution": "lognormal"}, "blocking", "M/G/∞"),
        ({"servers": 1, "service_rate": 9, "scv": 2}, "blocking", "Pollaczek-Khinchine"),
        ({"servers": 1, "service_rate": 9, "scv": 2, "wait_limit": 1}, "blocking", None),
        ({"scv": 0.5}, "blocking", None),
        ({"mtbf": 50, "mttr": 1}, "blocking", None),
        ({"buffers": 0, "distribution": "lognormal"}, "simulation", None),
        ({"scv": 0.5, "patience": 3}, "simulation", None),
        ({"arrival_scv": 2}, "simulation", None),
    ],
)
def test_a_formula_is_named_only_where_all_is_exact(changes, model, formula):
    scenario = line(replace(CALLS, **changes))
    assert answering_model(Network.of(scenario)) == model
    assert model == "simulation" or evaluate(scenario).closed_form == formula


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ({"buffers": 9}, {}),
        ({}, {"buffers": 9}),
        ({"scv": 0.5, "servers": 1, "service_rate": 9}, {}),
    ],
)
def test_no_formula_is_named_behind_a_stream_that_is_not_poisson(first, second):
    after = replace(CALLS, name="After", arrival_rate=0, **second)
    assert evaluate(line(replace(CALLS, **first), after)).closed_form is None


def test_a_closed_form_gives_no_figure_where_it_has_none():
    with pytest.raises(ScenarioError, match="without end"):
        evaluate(line(replace(CALLS, servers=24)))
    ward = replace(CALLS, buffers=0, max_buffers=0, distribution="lognormal")
    with pytest.raises(ConvergenceError, match="give up waiting"):
        build_model(Network.of(line(replace(ward, patience=1)))).evaluate([29], [1])
    roomier = build_model(Network.of(line(ward))).evaluate([29], [1])
    assert roomier.closed_form is None
    assert "only the mean and s²" in roomier.caveats[0]


@pytest.mark.parametrize("model", ["blocking", "exact", "gem"])
@pytest.mark.parametrize(("load", "limit"), [(2.4, 0), (2.4, 0.8), (5, 1.5)])
def test_one_exponential_station_is_exact(model, load, limit):
    truth = markov(load, 3, 6, limit)
    (station,) = evaluate(truth.scenario, model).stations
    assert (station.wait, station.within_limit) == pytest.approx((truth.wait, truth.within_limit))


def test_published_counts_its_own_larger_room():
    truth = markov(2.4, 3, 6, 0.8)
    (station,) = evaluate(truth.scenario.with_allocation([3], [3]), "published").stations
    assert (station.wait, station.within_limit) == pytest.approx((truth.wait, truth.within_limit))


def test_jobs_wait_for_a_ward_in_the_beds_before_it():
    truth = boarding(4, 8, 0.25, 18, 0.5)
    exact, blocking, gem = (
        evaluate(truth.scenario, model).stations[1] for model in ("exact", "blocking", "gem")
    )
    assert (exact.queue, exact.wait) == (0, pytest.approx(truth.wait))
    assert exact.within_limit == pytest.approx(truth.within_limit)
    assert blocking.wait == pytest.approx(truth.wait, rel=0.15)
    assert blocking.within_limit == pytest.approx(truth.within_limit, abs=0.03)
    assert gem.wait > 0


def test_exact_and_the_simulator_agree_at_splits_and_merges():
    scenario = limited(DIAMOND, wait_limit=0.3)
    run = simulate(scenario, 1_000_000)
    for exact, seen in zip(evaluate(scenario, "exact").stations, run.stations, strict=True):
        assert exact.wait == pytest.approx(seen.wait, rel=0.01)
        assert exact.within_limit == pytest.approx(seen.within_limit, abs=0.003)


def test_exact_extrapolates_waits_to_constant_service():
    truth = constant(0.6, 1)
    (station,) = evaluate(truth.scenario.with_allocation([1], [15]), "exact").stations
    assert station.wait == pytest.approx(truth.wait, rel=0.001)
    assert station.within_limit == pytest.approx(truth.within_limit, abs=0.01)


def test_exact_says_so_when_it_estimates_a_service_level(monkeypatch):
    truth = boarding(4, 8, 0.25, 18, 0.5)
    monkeypatch.setattr(waits, "MOST_WORK", 0)
    result = evaluate(truth.scenario, "exact")
    assert '"Ward" is an estimate' in result.caveats[0]
    assert result.stations[1].within_limit == pytest.approx(truth.within_limit, abs=0.01)


@seeded(40)
@given(scenarios())
def test_waits_add_up_and_longer_limits_are_kept_more_often(scenario):
    try:
        results = [evaluate(limited(scenario, wait_limit=t), "blocking") for t in (0, 0.5, 1e12)]
    except ConvergenceError:
        return
    for at_once, soon, ever in zip(*(result.stations for result in results), strict=True):
        assert 0 <= at_once.within_limit <= soon.within_limit + 1e-9 <= ever.within_limit + 2e-9
        asked = ever.throughput + ever.loss_rate
        assert ever.within_limit == pytest.approx(ever.throughput / asked if asked else 1)
    stations = results[0].stations
    not_served = sum(s.queue + s.servers * s.blocked for s in stations)
    assert sum(s.wait * s.throughput for s in stations) == pytest.approx(not_served, abs=1e-9)


@pytest.mark.parametrize("family", ["design", "unlimited buffers", "automated lines"])
def test_blocking_is_near_simulation(family):
    found = list(errors(family, 4))
    assert median(abs(error.wait) for error in found) < 0.15
    assert median(abs(error.level) for error in found) < 0.05


def test_a_doubtful_wait_gets_a_caveat_only_near_its_limit():
    machines = draw_automated_line(random.Random(1))
    assert "as long repairs" in evaluate(limited(machines, max_wait=1)).caveats[-1]
    assert not evaluate(limited(machines, max_wait=1e6)).caveats
    stations = (Station("A", 9, 1, 0.5, buffers=9, max_wait=0.01), Station("B", 9), Station("C", 1))
    result = evaluate(limited(Scenario(stations, (Route("A", "B"),)), wait_limit=1))
    assert result.caveats == (
        'The formulas may misjudge the wait at station "A", as waits are rare there.',
    )
    assert (result.stations[2].wait, result.stations[2].within_limit) == (0, 1)


def test_a_limit_that_only_the_model_keeps_behind_long_repairs_gets_a_caveat():
    *upstream, pack = LINE.with_allocation((5, 7, 6, 2), (0, 0, 0, 0)).stations
    scenario = replace(LINE, stations=(*upstream, replace(pack, max_wait=0.015)))
    predicted, run = evaluate(scenario), simulate(scenario, arrivals=200_000)
    assert (predicted.limits[0].met, run.limits[0].met) == (True, False)
    assert 'the wait at station "Pack"' in " ".join(predicted.caveats)
