"""p_K against the paper's printed formula and against birth-and-death chains in exact fractions."""

import math
from fractions import Fraction
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bcap_core.queues.erlang import erlang_loss
from bcap_core.queues.two_moment import blocking_probability, mean_queue


def markovian(load, servers, waiting):
    """p_K and the mean queue of M/M/c/K."""
    weights = [Fraction(1)]
    for jobs in range(1, servers + waiting + 1):
        weights.append(weights[-1] * Fraction(load) / min(jobs, servers))
    total = sum(weights)
    queue = sum(place * weight for place, weight in enumerate(weights[servers:]))
    return float(weights[-1] / total), float(queue / total)


@pytest.mark.parametrize("servers", [1, 2, 7, 60])
@pytest.mark.parametrize("rho", [0.05, 0.8, 1 - 1e-9, 1, 1 + 1e-9, 1.3, 40])
def test_exponential_service_is_exact(servers, rho):
    for waiting in (0, 1, 25):
        full, queue = markovian(rho * servers, servers, waiting)
        station = rho * servers, servers, waiting, 1
        assert blocking_probability(*station) == pytest.approx(full, rel=1e-9, abs=0)
        assert mean_queue(*station) == pytest.approx(queue, rel=1e-7, abs=0)


@pytest.mark.parametrize("load", [450, 500, 5000])
def test_five_hundred_servers(load):
    assert blocking_probability(load, 500, 30, 1) == pytest.approx(markovian(load, 500, 30)[0])


@pytest.mark.parametrize("scv", [0, 0.5, 4])
def test_no_waiting_room_gives_erlangs_loss_for_any_variability(scv):
    assert blocking_probability(2, 3, 0, scv) == pytest.approx(4 / 19)
    assert erlang_loss(3, 2) == pytest.approx(4 / 19)


@pytest.mark.parametrize("scv", [0.5, 1.5, 3])
@pytest.mark.parametrize("arrivals", [1, 8, 19, 30])
@pytest.mark.parametrize("waiting", [0, 2, 9])
def test_two_servers_give_the_formula_that_the_paper_prints(scv, arrivals, waiting):
    rate, rho = 10, arrivals / 20
    base = 2 + math.sqrt(rho / math.e) * (scv - 1)
    power = 2 * rho ** (2 * (base + waiting) / base)
    printed = power * (2 * rate - arrivals) / (-power * arrivals + 2 * rate + arrivals)
    assert blocking_probability(arrivals / rate, 2, waiting, scv) == pytest.approx(printed)


@pytest.mark.parametrize("servers", [1, 3, 500])
@pytest.mark.parametrize("scv", [0, 0.5, 10])
def test_nothing_jumps_at_full_load(servers, scv):
    at_one = blocking_probability(servers, servers, 12, scv)
    for rho in (1 - 1e-15, 1 + 1e-15, 1 - 1e-11, 1 + 1e-11):
        assert blocking_probability(rho * servers, servers, 12, scv) == pytest.approx(at_one, 1e-8)


@pytest.mark.parametrize("servers", [1, 2, 500])
def test_overload_with_constant_service_has_no_pole(servers):
    rhos = [1.05**n for n in range(1, 200)]
    full = [blocking_probability(rho * servers, servers, 5, 0) for rho in rhos]
    assert all(low < high for low, high in pairwise(full))
    assert all(p >= 1 - 1 / rho - 1e-12 for p, rho in zip(full, rhos, strict=True))


@given(
    rho=st.floats(-24, 24).map(lambda power: 10**power) | st.floats(0, 2),
    servers=st.integers(1, 1000),
    waiting=st.integers(0, 11_000),
    scv=st.floats(0, 1000),
)
def test_the_results_stay_in_range(rho, servers, waiting, scv):
    assert 0 <= blocking_probability(rho * servers, servers, waiting, scv) <= 1
    assert 0 <= mean_queue(rho * servers, servers, waiting, scv) <= waiting * (1 + 1e-9)
