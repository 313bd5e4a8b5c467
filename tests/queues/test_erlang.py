"""The closed forms against the textbook's sums, in decimals of 60 digits."""

from decimal import Decimal, localcontext
from math import inf

import pytest

from bcap_core.errors import ConvergenceError
from bcap_core.queues.erlang import erlang_loss, impatient_queue, markov_queue
from bcap_core.queues.waiting import share_within
from tests.simulation.waiting import markov

SERVERS = (1, 2, 29, 170, 500, 1_000)


@pytest.fixture(autouse=True)
def _sixty_digits():
    with localcontext(prec=60):
        yield


def chances(load, servers, buffers, patience=inf):
    """Of each number of jobs, at a service rate of 1."""
    weights = [Decimal(1)]
    for jobs in range(1, servers + buffers + 1):
        leaving = min(jobs, servers) + max(jobs - servers, 0) / Decimal(patience)
        weights.append(weights[-1] * Decimal(load) / leaving)
    total = sum(weights)
    return [weight / total for weight in weights]


def close(value):
    return pytest.approx(float(value), rel=1e-9, abs=1e-300)


@pytest.mark.parametrize("servers", SERVERS)
@pytest.mark.parametrize("rho", [0.3, 0.95, 1, 4, 1e9])
def test_erlang_b(servers, rho):
    full = chances(rho * servers, servers, 0)[-1]
    queue = markov_queue(rho * servers, 1, servers, 0, limit=1)
    assert erlang_loss(servers, rho * servers) == queue.refused == close(full)
    assert queue.served == queue.in_time == close(1 - full)
    assert queue.wait == queue.length == 0


@pytest.mark.parametrize("servers", SERVERS)
@pytest.mark.parametrize("rho", [0.5, 0.95, 1 - 1e-5])
def test_erlang_c(servers, rho):
    load, limit = rho * servers, 0.1
    *free, last = chances(load, servers, 0)
    spare = servers - Decimal(load)
    waiting = last * servers / spare
    delayed = waiting / (sum(free) + waiting)
    queue = markov_queue(load, 1, servers, inf, limit)
    assert queue.wait == close(delayed / spare)
    assert queue.length == close(Decimal(load) * delayed / spare)
    assert queue.in_time == close(1 - delayed * (-spare * Decimal(limit)).exp())


@pytest.mark.parametrize(("servers", "buffers"), [(1, 1), (3, 7), (500, 40), (500, 10_000)])
@pytest.mark.parametrize("rho", [0.8, 1 - 1e-9, 1, 1 + 1e-6, 3])
def test_a_finite_room(servers, buffers, rho):
    found, departures = chances(rho * servers, servers, buffers), 0.97 * buffers
    in_time, poisson, fewer = sum(found[:servers]), (-Decimal(departures)).exp(), 0
    for ahead, chance in enumerate(found[servers:-1]):
        fewer, poisson = fewer + poisson, poisson * Decimal(departures) / (ahead + 1)
        in_time += chance * (1 - fewer)
    length = sum(ahead * chance for ahead, chance in enumerate(found[servers:]))
    queue = markov_queue(rho * servers, 1, servers, buffers, departures / servers)
    assert (queue.refused, queue.length) == (close(found[-1]), close(length))
    assert queue.wait == close(length / Decimal(rho * servers) / (1 - found[-1]))
    assert queue.in_time == pytest.approx(float(in_time), abs=1e-11)


@pytest.mark.parametrize("servers", SERVERS)
@pytest.mark.parametrize(("rho", "patience"), [(0.9, 0.01), (1, 30), (2, 3)])
@pytest.mark.parametrize("buffers", [5, inf])
def test_erlang_a(servers, rho, patience, buffers):
    found = chances(rho * servers, servers, min(buffers, 5_000), patience)
    length = sum(ahead * chance for ahead, chance in enumerate(found[servers:]))
    queue = impatient_queue(rho * servers, 1, servers, buffers, patience)
    assert queue.length == close(length)
    assert queue.abandoned == close(length / Decimal(patience * rho * servers))
    assert queue.refused == (0 if buffers == inf else close(found[-1]))
    assert queue.served + queue.refused + queue.abandoned == close(1)


@pytest.mark.parametrize(
    ("load", "servers", "buffers", "limit", "patience"),
    [
        (0.8, 1, inf, 2, 5),
        (9, 8, 6, 0.25, 2),
        (9, 8, 6, 0, 2),
        (490, 500, inf, 0.02, 0.5),
        (600, 500, inf, 0.1, 0.5),
        (600, 500, 30, 0.04, 2),
    ],
)
def test_the_waits_of_erlang_a_are_those_of_one_job_followed(
    load, servers, buffers, limit, patience
):
    truth = markov(load, servers, buffers, limit, patience, depth=220)
    queue = impatient_queue(load, 1, servers, buffers, patience, limit)
    assert (queue.wait, queue.in_time) == (close(truth.wait), close(truth.within_limit))


def test_the_formulas_meet_at_their_limits():
    open_room = markov_queue(490, 1, 500, inf, 0.05)
    assert markov_queue(490, 1, 500, 10**9, 0.05) == pytest.approx(open_room)
    assert impatient_queue(490, 1, 500, inf, 1e12, 0.05) == pytest.approx(open_room, abs=1e-7)
    hasty = impatient_queue(490, 1, 500, inf, 1e-12, 0.05)
    assert hasty.abandoned == pytest.approx(erlang_loss(500, 490))


def test_a_queue_of_millions_is_not_summed():
    with pytest.raises(ConvergenceError, match="262,144"):
        impatient_queue(2, 1, 1, inf, 1e9)


@pytest.mark.parametrize(("load", "buffers"), [(2, 1), (2, 8), (3, 8), (5, 8), (2, inf)])
def test_the_estimate_from_a_mean_is_exact_for_exponential_times(load, buffers):
    truth = markov(load, 3, buffers, 0.7)
    share = share_within(0.7, truth.wait, 1 - truth.waits(0), buffers, 1 / 3, 1)
    assert share == pytest.approx(truth.waits(0.7), rel=1e-8)
