"""Waits that are known without the package: single stations, state by state, and two in a row."""

from collections.abc import Callable
from dataclasses import dataclass
from math import exp, floor, fsum

import numpy as np
from scipy.linalg import expm
from scipy.optimize import brentq
from scipy.stats import gamma

from bcap_core.scenario import UNLIMITED, Scenario, Station
from tests.simulation.closed_forms import _stationary, line

KINDS = ("wait", "within_limit", "occupancy", "wait 50-95%", "wait 99%", "stay 50-95%", "stay 99%")


@dataclass(frozen=True)
class Waiting:
    """The truth at a scenario's last station.

    `started` is the share of those who ask that start, and `waits` and `stays` give the share of
    jobs that take at most some time.
    """

    scenario: Scenario
    wait: float
    occupancy: float
    started: float
    waits: Callable[[float], float]
    stays: Callable[[float], float] | None = None

    def __post_init__(self):
        curves = {"wait": self.waits, "stay": self.stays}
        percentiles = {
            name: [_percentile(curve, share) for share in (0.5, 0.8, 0.9, 0.95, 0.99)]
            for name, curve in curves.items()
            if curve
        }
        object.__setattr__(self, "percentiles", percentiles)
        limit = self.scenario.stations[-1].wait_limit
        object.__setattr__(self, "within_limit", self.started * self.waits(limit))

    def covered(self, run):
        """For each of the `KINDS`, the share of the run's intervals that hold the truth."""
        hits = {
            kind: _holds(getattr(run, f"{kind}_intervals")[-1], getattr(self, kind))
            for kind in KINDS[:3]
        }
        seen = {"wait": run.wait_distributions[-1], "stay": run.cycle_time_distribution}
        for name, truths in self.percentiles.items():
            *common, rare = map(_holds, seen[name].percentiles, truths)
            hits |= {f"{name} 50-95%": sum(common) / len(common), f"{name} 99%": rare}
        return hits


def _holds(ends, truth):
    return float(ends.low - 1e-6 * truth <= truth <= ends.high + 1e-6 * truth)


def _percentile(curve, share):
    if curve(0.0) >= share:
        return 0.0
    high = 1.0
    while curve(high) < share:
        high *= 2
    return brentq(lambda time: curve(time) - share, 0, high)


def markov(load, servers, buffers, limit, patience=None, depth=400):
    """M/M/c/K with any patience, at a service rate of 1, by following one job down the queue."""
    places, leave = min(buffers, depth), 1 / patience if patience else 0.0
    weights = [1.0]
    for jobs in range(1, servers + places + 1):
        weights.append(weights[-1] * load / (min(jobs, servers) + max(jobs - servers, 0) * leave))
    chances = np.array(weights) / fsum(weights)
    free, finds = fsum(chances[:servers]), chances[servers:-1]
    # A job with j ahead of it moves up, or gives up itself. From j = 0 it starts.
    up = servers + leave * np.arange(places)
    moves = np.diag(-up - leave) + np.diag(up[1:], -1)
    starts = np.linalg.solve(-moves, servers * np.eye(places)[0])
    started = free + finds @ starts
    wait = finds @ np.linalg.solve(-moves, starts) / started

    def waits(time):
        if patience:
            return 1 - finds @ expm(moves * time) @ starts / started
        return 1 - finds @ gamma.sf(time * servers, np.arange(1, places + 1)) / started

    def stays(time):
        return finds @ gamma.cdf(time, np.arange(2, places + 2)) / started + (
            free * (1 - exp(-time)) / started
        )

    station = Station(
        "A", 1, load, servers=servers, buffers=buffers, patience=patience, wait_limit=limit
    )
    is_single = servers == 1 and not patience
    occupancy = load * started / servers
    return Waiting(line(station), wait, occupancy, started, waits, stays if is_single else None)


def constant(load, limit):
    """M/D/1, by Erlang's own sum."""

    def waits(time):
        terms, factorial = [], 1.0
        for k in range(floor(time) + 1):
            factorial *= k or 1
            terms.append((load * (k - time)) ** k / factorial * exp(-load * (k - time)))
        return (1 - load) * fsum(terms) if time >= 0 else 0.0

    station = Station("A", 1, load, 0, buffers=UNLIMITED, wait_limit=limit)
    wait = load / (2 * (1 - load))
    return Waiting(line(station), wait, load, 1.0, waits, lambda time: waits(time - 1))


def boarding(arrivals, beds, rate, ward, limit):
    """Beds of rate 1 and no buffers, whose jobs stay on them until one of a `ward` is free."""

    def moves(working, asked):
        if working + max(asked - ward, 0) < beds:
            yield arrivals, (working + 1, asked)
        if working:
            yield working, (working - 1, asked + 1)
        if asked:
            yield min(asked, ward) * rate, (working, asked - 1)

    asks = np.zeros(ward + beds + 1)
    for (working, asked), chance in _stationary((0, 0), moves).items():
        asks[asked] += chance * working
    flow, ahead = asks.sum(), np.arange(1, beds + 2)
    finds = asks[ward:] / flow
    stations = (
        Station("Beds", 1, arrivals, servers=beds),
        Station("Ward", rate, servers=ward, wait_limit=limit),
    )
    return Waiting(
        line(*stations),
        finds @ ahead / (ward * rate),
        flow / (ward * rate),
        1.0,
        lambda time: 1 - finds @ gamma.sf(time * ward * rate, ahead) if time else 1 - finds.sum(),
    )


def waiting_cases():
    """From heavy load down to waits that a run will hardly ever see."""
    return {
        "one server, load 0.7": markov(0.7, 1, UNLIMITED, 3),
        "one server, load 0.95": markov(0.95, 1, UNLIMITED, 30, depth=1000),
        "overloaded, 10 places": markov(1.5, 1, 10, 6),
        "29 servers, load 0.83": markov(24, 29, UNLIMITED, 1 / 12),
        "200 servers, load 0.95": markov(190, 200, UNLIMITED, 0.1),
        "1 in 200 waits": markov(10, 20, UNLIMITED, 0.1),
        "1 in 100,000 waits": markov(10, 27, UNLIMITED, 0),
        "patience": markov(9, 8, 6, 0.25, patience=2),
        "patience, overloaded": markov(30, 20, UNLIMITED, 0.5, patience=1, depth=80),
        "constant service": constant(0.6, 1),
        "blocked upstream": boarding(4, 8, 0.25, 18, 0.5),
        "seldom blocked upstream": boarding(4, 8, 0.25, 28, 0.1),
    }
