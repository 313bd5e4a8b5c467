import sys
from dataclasses import replace

import pytest

from bcap_core.errors import ConvergenceError
from bcap_core.examples import example
from bcap_core.models import evaluate
from bcap_core.models.blocking import BlockingModel
from bcap_core.scenario import UNLIMITED, Objective, Station
from bcap_core.simulation import Interval, compare, simulate, verify
from bcap_core.simulation.verification import judge
from tests.simulation.support import DIAMOND, even_line, line

BUDGETED = replace(DIAMOND, objective=Objective(budget=10))
RUN = replace(
    simulate(BUDGETED, 500),
    throughput=2.0,
    throughput_interval=Interval(1.99, 2.01),
    wip=4.0,
    wip_interval=Interval(3.9, 4.1),
    cycle_time=2.0,
    cycle_time_interval=Interval(1.95, 2.05),
    settled=True,
)


def prediction(**measures):
    return replace(RUN, model="blocking", **measures)


def aiming_at(target):
    return replace(DIAMOND, objective=Objective(target_throughput=target))


def test_a_true_prediction_agrees_as_the_interval_narrows():
    reports = []
    check = verify(DIAMOND, "exact", progress=reports.append)
    assert (check.verdict, check.progress, check.target_met) == ("agrees", 1, None)
    assert check.simulated.stopped_by == "precision"
    assert check.simulated.half_width < reports[0].simulated.half_width / 2
    assert "disagrees" not in {report.verdict for report in reports}


def test_a_small_error_in_throughput_matters_when_losses_are_dear():
    scenario = example("series-3")
    check = verify(scenario, "published", arrivals=20_000)
    assert check.predicted.throughput == pytest.approx(check.simulated.throughput, rel=0.02)
    assert check.verdict == "disagrees"
    assert "published model is too optimistic" in check.message
    assert "objective" in check.message
    cheap = replace(scenario, objective=Objective(penalty=1))
    assert verify(cheap, "published", arrivals=20_000).measures[0].verdict == "close"


def test_a_pessimistic_model_is_named_as_such():
    assert "gem model is too pessimistic" in verify(even_line(5, 0.5), "gem", 5_000).message


@pytest.mark.parametrize(
    ("predicted", "low", "high", "progress", "verdict"),
    [
        (2.01, 1.99, 2.01, 0.5, "agrees"),
        (2.10, 1.99, 2.01, 0.5, "disagrees"),
        (1.90, 1.99, 2.01, 0.5, "disagrees"),
        (2.035, 1.99, 2.01, 0.5, "undecided"),
        (2.02, 1.99, 2.01, 0.5, "close"),
        (2.035, 1.99, 2.01, 1, "close"),
        (2.045, 1.99, 2.01, 1, "disagrees"),
        (2.045, 1.97, 2.03, 1, "undecided"),
        (2.00, 1.80, 2.20, 1, "undecided"),
    ],
)
def test_verdicts_around_a_two_percent_tolerance(predicted, low, high, progress, verdict):
    run = replace(RUN, throughput_interval=Interval(low, high), progress=progress)
    check = judge(BUDGETED, prediction(throughput=predicted), run)
    assert (check.verdict, check.final) == (verdict, progress == 1)
    assert check.message.startswith("Unfinished") == (progress < 1)


@pytest.mark.parametrize(
    ("name", "label"), [("wip", "work in process"), ("cycle_time", "time in the network")]
)
@pytest.mark.parametrize(
    ("factor", "verdict", "words"),
    [(1.05, "close", "5% high, too little to matter"), (0.8, "disagrees", "20% low")],
)
def test_congestion_is_judged_too(name, label, factor, verdict, words):
    check = judge(BUDGETED, prediction(**{name: factor * getattr(RUN, name)}), RUN)
    assert check.verdict == verdict
    assert f"{label} is {words}" in check.message
    assert [measure.name for measure in check.measures] == ["throughput", "wip", "cycle_time"]
    (off,) = (measure for measure in check.measures if measure.verdict != "agrees")
    assert (off.name, off.verdict, off.error) == (name, verdict, pytest.approx(factor - 1))
    assert off.interval == getattr(RUN, f"{name}_interval")


def test_jobs_counted_in_an_unlimited_entrys_buffers_disagree():
    """Saw always holds one job, and Drill half of the time. Saw's 8 places stay empty."""
    scenario = line(
        Station("Saw", 0.5, UNLIMITED, scv=0, buffers=8), Station("Drill", 1, scv=0, buffers=8)
    )
    run = simulate(scenario, 20_000)
    right = replace(run, model="blocking", throughput=0.5, wip=1.5, cycle_time=3)
    assert judge(scenario, right, run).verdict == "agrees"
    check = judge(scenario, replace(right, wip=9.5, cycle_time=19), run)
    assert [measure.verdict for measure in check.measures] == ["agrees", "disagrees", "disagrees"]
    assert "work in process is 533% high (9.5 against 1.5 in simulation)" in check.message


def test_a_caveat_explains_a_disagreement():
    doubted = prediction(caveats=("Repairs are long.",))
    assert "Repairs" not in judge(BUDGETED, doubted, RUN).message
    assert "Repairs are long." in judge(BUDGETED, replace(doubted, throughput=1), RUN).message


@pytest.mark.parametrize(
    ("target", "predicted", "verdict", "met"),
    [
        (1.98, 1.975, "disagrees", True),
        (1.98, 1.985, "close", True),
        (2.00, 2.015, "close", None),
        (2.02, 2.015, "close", False),
        (2.02, 2.025, "disagrees", False),
    ],
)
def test_a_small_error_matters_across_a_target(target, predicted, verdict, met):
    check = judge(aiming_at(target), prediction(throughput=predicted), RUN)
    assert (check.verdict, check.target_met) == (verdict, met)


@pytest.mark.parametrize(
    ("target", "verdict", "met"),
    [(1.9, "agrees", True), (2, "undecided", None), (2.1, "disagrees", False)],
)
def test_simulated_figures_are_judged_on_the_target_alone(target, verdict, met):
    check = judge(aiming_at(target), replace(RUN, wip=100), RUN)
    assert (check.verdict, check.target_met, check.measures) == (verdict, met, ())
    assert "no formula" in check.message


@pytest.mark.parametrize(("share", "met"), [(0.9, True), (1, None), (1.1, False)])
def test_a_target_is_checked(share, met):
    target = share * evaluate(DIAMOND, "exact").throughput
    check = verify(aiming_at(target), "exact", 30_000)
    assert (check.verdict, check.target_met) == ("agrees", met)
    assert "target" in check.message


def test_a_check_ends_early_only_when_the_target_is_well_clear():
    target = 0.998 * evaluate(DIAMOND, "exact").throughput
    check = verify(aiming_at(target), "exact")
    run = check.simulated
    assert (check.target_met, run.stopped_by) == (True, "precision")
    assert run.throughput - target >= 2 * (run.throughput - run.throughput_interval.low)


def test_where_the_model_gives_up_one_run_answers(monkeypatch):
    def give_up(*_):
        raise ConvergenceError("It did not converge.")

    monkeypatch.setattr(BlockingModel, "evaluate", give_up)
    check = verify(DIAMOND, "blocking", 2_000)
    assert (check.measures, check.predicted.throughput) == ((), check.simulated.throughput)
    assert "It did not converge." in check.message
    assert compare(DIAMOND, 500).models[0].reason == "It did not converge."


def test_a_target_that_only_the_model_reaches_is_a_warning():
    scenario = replace(example("series-3"), objective=Objective(target_throughput=1.99))
    check = verify(scenario, "published", 10_000)
    assert (check.verdict, check.target_met) == ("disagrees", False)
    assert "misses the target of 1.99" in check.message


@pytest.mark.parametrize(
    ("station", "cure"),
    [(Station("A", 1, 2, buffers=5_000), "more arrivals"), (Station("A", 1, 1e4), '"unlimited"')],
)
def test_a_run_that_cannot_tell_says_what_would_help(station, cure):
    check = verify(line(station), "exact", 2_000)
    assert check.verdict == "undecided"
    assert cure in check.message


def test_a_comparison_measures_every_model_against_one_run():
    comparison = compare(DIAMOND, 30_000)
    assert [row.model for row in comparison.models] == ["blocking", "published", "gem", "exact"]
    assert comparison.simulated == simulate(DIAMOND, 30_000)
    for row in comparison.models:
        predicted = evaluate(DIAMOND, row.model).throughput
        assert row.error == pytest.approx(predicted / comparison.simulated.throughput - 1)
    verdicts = {row.model: row.verdict for row in comparison.models}
    assert (verdicts["exact"], verdicts["gem"]) == ("agrees", "disagrees")


def test_a_model_that_cannot_take_the_network_gives_its_reason(monkeypatch):
    scenario = even_line(3, UNLIMITED)
    rows = {row.model: row for row in compare(scenario, 500).models}
    assert [name for name, row in rows.items() if row.evaluation is None] == ["published", "gem"]
    assert "unlimited" in rows["gem"].reason
    monkeypatch.setattr(sys, "platform", "emscripten")
    assert "desktop" in compare(scenario, 500).models[-1].reason


def losing_at_most(share):
    return replace(example("series-3"), objective=Objective(max_loss=share))


@pytest.mark.parametrize(
    ("model", "share", "verdicts", "met", "words"),
    [
        ("published", 0.01, {"disagrees"}, False, 'Simulation breaks the limit "At most 1% ref'),
        ("gem", 0.025, {"disagrees"}, True, 'Simulation keeps the limit "At most 2.5% refused"'),
        ("blocking", 0.01, {"agrees", "close"}, False, 'The design breaks the limit "At most 1%'),
        ("blocking", 0.05, {"agrees", "close"}, True, "The limit holds."),
        ("simulation", 0.01, {"disagrees"}, False, "The design breaks the limit"),
        ("simulation", 0.05, {"agrees"}, True, "The limit holds."),
    ],
)
def test_the_verdict_covers_limits(model, share, verdicts, met, words):
    check = verify(losing_at_most(share), model)
    assert check.verdict in verdicts
    assert check.limits_met is met
    assert words in check.message


def test_a_check_runs_until_its_limits_are_decided():
    loss = evaluate(DIAMOND, "exact").loss_fraction
    near, far = (replace(DIAMOND, objective=Objective(max_loss=loss * x)) for x in (1.006, 1.5))
    short = verify(near, "exact", arrivals=20_000)
    assert (short.verdict, short.limits_met) == ("undecided", None)
    assert short.message.startswith('Simulation has not confirmed the limit "At most')
    long, quick = verify(near, "exact"), verify(far, "exact")
    assert long.limits_met is quick.limits_met is True
    assert long.simulated.arrivals > 3 * quick.simulated.arrivals
    assert evaluate(near, "simulation").limits[0].met


@pytest.mark.parametrize(("low", "high", "met"), [(0.81, 0.839, True), (0.7, 0.72, False)])
def test_a_closed_form_stands_unless_the_run_is_far_from_it(low, high, met):
    calls = Station("Calls", 0.25, 6, servers=29, buffers=UNLIMITED, wait_limit=1 / 3)
    scenario = line(replace(calls, wait_share=0.84))  # Erlang C gives 0.84028.
    run = simulate(scenario, 20_000)
    missed = replace(run.limits[1], value=(low + high) / 2, low=low, high=high, met=False)
    check = judge(scenario, evaluate(scenario), replace(run, limits=(run.limits[0], missed)))
    assert check.limits_met is met
    assert (check.verdict == "disagrees") is not met
