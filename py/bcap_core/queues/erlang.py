"""The queues with Poisson arrivals that have closed forms: Erlang's B, C and A, and their kin.

Weights are taken against the state in which the last server has just been taken, and Erlang's
recursion sums all states below it. So no factorial or power is ever formed, and nothing overflows.
"""

from math import exp, expm1, inf, log
from typing import NamedTuple

from bcap_core.errors import ConvergenceError
from bcap_core.queues.geometric import truncated_mean
from bcap_core.queues.waiting import phases_within

LONGEST_QUEUE = 1 << 18
"""Erlang A is summed over at most so many lengths of the queue."""

_NEGLIGIBLE = 1e-18
_LARGE = 1e100


class Queue(NamedTuple):
    """`served`, `refused` and `abandoned` are shares of the arrivals, and add up to 1.

    `length` is the mean number waiting, and `wait` the mean over the jobs that are served.
    `in_time` is the share of all arrivals that start within the limit, if one was given.
    """

    served: float
    refused: float
    abandoned: float
    length: float
    wait: float
    in_time: float | None


def erlang_loss(servers: int, load: float) -> float:
    """Erlang B: the share of arrivals that find all servers busy in M/G/c/c, by his recursion."""
    return _erlang(servers, load)[0]


def _erlang(servers: int, load: float) -> tuple[float, float]:
    """Erlang B and its complement, which a subtraction would lose under a heavy overload."""
    loss, free = 1.0, 0.0
    for count in range(1, servers + 1):
        overflow = load * loss
        loss, free = overflow / (count + overflow), count / (count + overflow)
    return loss, free


def markov_queue(
    arrivals: float, rate: float, servers: int, buffers: float, limit: float | None = None
) -> Queue:
    """M/M/c/K. It is Erlang B with no buffers, and Erlang C with unlimited ones and ρ < 1."""
    capacity = servers * rate
    rho, (loss, free) = arrivals / capacity, _erlang(servers, arrivals / rate)
    if not buffers or not loss:
        return Queue(free, loss, 0.0, 0.0, 0.0, None if limit is None else free)
    if buffers == inf:
        spare = capacity - arrivals
        delayed = loss / (loss + free * spare / capacity)
        in_time = None if limit is None else 1 - delayed * exp(-spare * limit)
        return Queue(1.0, 0.0, 0.0, arrivals * delayed / spare, delayed / spare, in_time)
    slope = log(rho)
    if slope > 0:  # Divided through by ρ^buffers, which would overflow.
        free, full = free * exp(-slope * buffers), loss
        delayed = loss * -expm1(-slope * buffers) / expm1(slope)
    else:
        full = loss * exp(slope * buffers)
        delayed = loss * (expm1(slope * buffers) / expm1(slope) if slope else buffers)
    total = free + delayed + full
    waited = delayed * (1 + truncated_mean(rho, buffers - 1)) / capacity / total
    served, in_time = (free + delayed) / total, None
    if limit is not None:
        in_time = (free + delayed * phases_within(capacity * limit, slope, buffers)) / total
    return Queue(served, full / total, 0.0, arrivals * waited, waited / served, in_time)


def impatient_queue(
    arrivals: float,
    rate: float,
    servers: int,
    buffers: float,
    patience: float,
    limit: float | None = None,
) -> Queue:
    """Erlang A: M/M/c/K in which a waiting job gives up after an exponential time.

    With a = cμ·patience, a job that takes place n in the queue is served with chance a/(a + n).
    Its wait is then a sum of exponentials with rates (a + 1), ..., (a + n) over the patience. That
    is longer than t as often as a negative binomial count stays below n.
    """
    weight, free = _erlang(servers, arrivals / rate)
    offered, a = arrivals * patience, servers * rate * patience
    scaled_limit = (limit or 0.0) / patience
    log_term, late = -(a + 1) * scaled_limit, 0.0
    spent = -expm1(-scaled_limit)
    served, in_time, abandoned, waited, wait, place = free, free, 0.0, 0.0, 0.0, 0
    while place < buffers and weight > _NEGLIGIBLE * abandoned:
        place += 1
        if place > LONGEST_QUEUE:
            raise ConvergenceError(
                f"A queue would hold over {LONGEST_QUEUE:,} jobs, too many for Erlang's formula."
            )
        stays = weight / (a + place)
        wait += patience / (a + place)
        served, abandoned = served + stays * a, abandoned + stays * place
        waited += stays * a * wait
        if spent:
            late += exp(log_term)
            log_term += log((a + place) / place * spent)
            in_time += stays * a * max(1 - late, 0.0)
        weight = stays * offered
        if weight > _LARGE:
            served, in_time, abandoned, waited, weight = (
                value / weight for value in (served, in_time, abandoned, waited, weight)
            )
    full = weight if place == buffers else 0.0
    total = served + abandoned + full
    return Queue(
        served / total,
        full / total,
        abandoned / total,
        offered * abandoned / total,
        waited / served,
        None if limit is None else in_time / total,
    )


def single_server_queue(arrivals: float, rate: float, scv: float) -> Queue:
    """M/G/1 with ρ < 1, by the Pollaczek-Khinchine formula. `in_time` is for a limit of 0."""
    wait = arrivals / rate / (rate - arrivals) * (1 + scv) / 2
    return Queue(1.0, 0.0, 0.0, arrivals * wait, wait, 1 - arrivals / rate)
