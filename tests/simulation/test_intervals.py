from statistics import mean, median, stdev

import pytest
from scipy import stats

from bcap_core.models import evaluate
from bcap_core.scenario import Route, Scenario, Station
from bcap_core.simulation import difference, simulate
from bcap_core.simulation.intervals import skewed_interval, student, warm_up
from benchmarks.intervals import cases, one_server
from tests.simulation.support import birth_and_death, line

CASES = cases()


def coverage(case, runs, arrivals):
    """The share of runs that cover the throughput, the work in process and the cycle time."""
    hits = [case.covered(simulate(case.scenario, arrivals, seed=seed)) for seed in range(runs)]
    return [mean(column) for column in zip(*hits, strict=True)]


def test_the_true_values_of_one_server_are_right():
    chances = birth_and_death(0.8, 1, 5)
    case = one_server(0.8, 1, 5)
    assert case.throughput == pytest.approx(0.8 * (1 - chances[-1]))
    assert case.wip == pytest.approx(sum(jobs * p for jobs, p in enumerate(chances)))


def test_intervals_cover_about_95_percent_and_no_more():
    names = ("overloaded station", "constant service", "lean line")
    shares = [coverage(CASES[name], 100, 2_500) for name in names]
    for measure in zip(*shares, strict=True):
        assert 0.92 <= mean(measure) <= 0.985


@pytest.mark.parametrize(
    "name", ["rare losses", "very rare losses", "rare, long breakdowns", "never-starved line"]
)
def test_intervals_cover_what_a_run_seldom_sees(name):
    throughput, *others = coverage(CASES[name], 50, 5_000)
    assert throughput >= 0.92
    assert min(others) >= 0.86


def test_a_slow_station_that_few_jobs_visit_is_allowed_for():
    throughput, *others = coverage(CASES["rare, slow rework"], 30, 5_000)
    assert min(throughput, *others) >= 0.9


def test_a_run_without_a_loss_claims_neither_certainty_nor_ignorance():
    run = simulate(one_server(0.3, 1, 30).scenario, 20_000)
    assert run.loss_rate == run.loss_interval.low == 0
    # Independent losses would give the rule of three; these come in bursts.
    assert 3 < run.loss_interval.high * run.duration < 15


def test_a_run_that_stops_at_a_precision_still_covers():
    case = CASES["constant service"]
    runs = [simulate(case.scenario, precision=0.004, seed=seed) for seed in range(12)]
    assert all(run.half_width <= 0.004 * run.throughput for run in runs)
    assert sum(case.covered(run)[0] for run in runs) >= 10


def test_the_warm_up_leaves_out_the_time_spent_filling():
    case = one_server(1.25, 1, 500)
    run = simulate(case.scenario, 30_000)
    assert run.settled
    assert 1_500 < run.warm_up < 5_000  # One arrival in five stays, so filling takes 2,500.
    assert run.wip == pytest.approx(case.wip, rel=0.003)


@pytest.mark.parametrize("load", [1.02, 1.5])
def test_a_run_that_is_still_filling_says_so(load):
    run = simulate(line(Station("A", 1, load, buffers=5_000)), 10_000)
    assert not run.settled
    assert run.throughput_interval.low < 1 < run.throughput_interval.high
    assert run.wip_interval.high > 4_990


def test_warm_up_on_known_series():
    noise = [0.1, -0.1] * 40
    assert warm_up([10 + e for e in noise]) == 1
    assert warm_up([min(k, 10) + e for k, e in enumerate(noise)]) == 11
    assert warm_up([k + e for k, e in enumerate(noise)]) is None


def test_student_matches_scipy():
    assert student(20) == pytest.approx(stats.t.ppf(0.975, 19), abs=1e-4)


@pytest.mark.parametrize("count", [0, 3, 40])
def test_single_losses_get_the_exact_poisson_interval(count):
    interval = skewed_interval(count, count, 1, batches=10**6)
    low = stats.gamma.ppf(0.025, count) if count else 0
    assert (interval.low, interval.high) == pytest.approx(
        (low, stats.gamma.ppf(0.975, count + 1)), rel=0.03
    )


def test_common_random_numbers_sharpen_a_comparison():
    first = Scenario(
        (Station("A", 5, 3, buffers=5), Station("B", 3, buffers=2), Station("C", 2, scv=0.5)),
        (Route("A", "B", 0.6), Route("A", "C", 0.4)),
    )
    second = first.with_allocation(first.servers, (5, 1, 0))
    truth = evaluate(first, "exact").throughput - evaluate(second, "exact").throughput
    runs = [(simulate(first, 3_000, seed=k), simulate(second, 3_000, seed=k)) for k in range(40)]
    paired = [difference(a, b) for a, b in runs]
    apart = [difference(runs[k][0], runs[k - 1][1]) for k in range(40)]
    for results in (paired, apart):
        assert mean(abs(gap - truth) <= half for gap, half in results) >= 0.9
    assert stdev(gap for gap, _ in paired) < 0.7 * stdev(gap for gap, _ in apart)
    assert median(half for _, half in paired) < 0.7 * median(half for _, half in apart)
