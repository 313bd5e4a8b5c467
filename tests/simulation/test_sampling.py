from random import Random

import numpy as np
import pytest
from scipy import stats

from bcap_core.simulation.breakdowns import erlang, poisson, with_breakdowns
from bcap_core.simulation.gamma import gamma


@pytest.mark.parametrize("scv", [1e-9, 0.01, 0.3, 0.5, 0.999, 1, 1.001, 1.5, 2, 10, 50])
def test_service_times_are_gamma(scv):
    times = gamma(2.5, scv)(Random(1).random, 20_000)
    assert len(times) == 20_000
    assert stats.kstest(times, stats.gamma(1 / scv, scale=2.5 * scv).cdf).pvalue > 0.001


@pytest.mark.parametrize("scv", [0.3, 1.5, 1000])
def test_the_tails_are_gamma_too(scv):
    times = np.array(gamma(1, scv)(Random(4).random, 300_000))
    shares = np.array([0.6, 0.9, 0.99, 0.997, 0.999, 0.9999])
    if scv < 100:  # Beyond that, the lower quantiles underflow.
        shares = np.concatenate([[0.0001, 0.001, 0.01, 0.1], shares])
    counts = np.bincount(np.searchsorted(stats.gamma.ppf(shares, 1 / scv, scale=scv), times))
    assert stats.chisquare(counts, len(times) * np.diff([0, *shares, 1])).pvalue > 0.001


@pytest.mark.parametrize("count", [1, 2, 40, 10**9])
def test_repairs_add_up_to_an_erlang_time(count):
    uniform = Random(5).random
    times = [erlang(count, uniform) for _ in range(10_000)]
    assert stats.kstest(times, stats.gamma(count).cdf).pvalue > 0.001


def test_no_variability_is_a_constant():
    assert gamma(2.5, 0)(Random(1).random, 3) == [2.5] * 3


@pytest.mark.parametrize("mean", [0.05, 3, 10, 70, 1e6])
def test_counts_are_poisson(mean):
    uniform = Random(2).random
    counts = np.array([poisson(mean, uniform) for _ in range(20_000)])
    # Spreading each count over its step of the distribution makes the result uniform.
    spread = np.random.default_rng(1).random(len(counts)) * stats.poisson.pmf(counts, mean)
    assert stats.kstest(stats.poisson.cdf(counts - 1, mean) + spread, "uniform").pvalue > 0.001


@pytest.mark.parametrize(("mtbf", "mttr"), [(8, 1.5), (0.05, 0.02)])
def test_repairs_add_a_compound_poisson_time(mtbf, mttr):
    times = np.array(with_breakdowns(gamma(2, 0), mtbf, mttr)(Random(3).random, 40_000))
    failures = 2 / mtbf
    assert times.mean() == pytest.approx(2 + failures * mttr, rel=0.01)
    assert times.var() == pytest.approx(2 * failures * mttr**2, rel=0.08)
    assert np.mean(times == 2) == pytest.approx(np.exp(-failures), abs=0.01)
