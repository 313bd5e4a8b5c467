"""Smith's (2003) two-moment approximation of the M/G/c/K queue, for any number of servers.

It treats the queue as M/M/c/K with the waiting room rescaled for the variability of service.
`load` is λ/μ throughout, and `waiting` counts places outside the servers.
"""

from math import e, exp, expm1, log, sqrt

from bcap_core.queues.erlang import erlang_loss
from bcap_core.queues.geometric import truncated_mean


def blocking_probability(load: float, servers: int, waiting: int, scv: float) -> float:
    """p_K, the chance that an arrival finds the station full: Eq. 17 of the paper.

    With E the Erlang loss and x the rescaled waiting room, p_K = E·ρ^x / (1 + E·ρ·(1 − ρ^x)/
    (1 − ρ)). This is the paper's printed formula at c = 2, and exact at s² = 1 or with no waiting.
    """
    rho = load / servers
    if rho <= 0:
        return 0.0
    erlang = erlang_loss(servers, load)
    places = _exponential_places(rho, servers, waiting, scv)
    if rho == 1:
        return erlang / (1 + erlang * places)
    exponent = places * log(rho)
    if rho < 1:
        return erlang * exp(exponent) / (1 + erlang * rho * expm1(exponent) / (rho - 1))
    # Divided through by ρ^x, which would overflow.
    return min(erlang / (exp(-exponent) - erlang * rho * expm1(-exponent) / (rho - 1)), 1.0)


def mean_queue(load: float, servers: int, waiting: int, scv: float) -> float:
    """The mean number of waiting jobs in the same approximation; exact at s² = 1.

    While all servers are busy, the queue is geometric on 0..x, and is scaled back to `waiting`.
    """
    rho = load / servers
    if rho <= 0 or waiting == 0:
        return 0.0
    places = _exponential_places(rho, servers, waiting, scv)
    all_busy = delay_probability(load, servers, waiting, scv)
    return all_busy * truncated_mean(rho, places) * waiting / places


def delay_probability(load: float, servers: int, waiting: int, scv: float) -> float:
    """The chance that an arrival finds no free server, whether or not it then gets in."""
    rho = load / servers
    if rho <= 0:
        return 0.0
    places = _exponential_places(rho, servers, waiting, scv)
    return _all_busy(erlang_loss(servers, load), log(rho), places)


def _exponential_places(rho: float, servers: int, waiting: int, scv: float) -> float:
    """x = 2W / (2 + q·(s² − 1)). Capping q at 1 removes a pole under overload with s² < 1."""
    q = sqrt(rho if servers == 1 else rho / e)
    return 2 * waiting / (2 + (q if q < 1 else 1) * (scv - 1))


def _all_busy(erlang: float, slope: float, places: float) -> float:
    """The chance that no server is free, with `slope` = ln ρ."""
    if slope * (places + 1) > 700:
        return 1.0
    states = expm1(slope * (places + 1)) / expm1(slope) if slope else places + 1
    return erlang * states / (1 - erlang + erlang * states)
