"""Networks whose long-run measures queueing theory gives, without the package."""

from dataclasses import dataclass, replace
from itertools import pairwise
from math import fsum, prod
from statistics import fmean

import numpy as np
from scipy.optimize import brentq

from bcap_core.scenario import UNLIMITED, Route, Scenario, Station

MEASURES = ("throughput", "loss", "wip", "cycle_time")


@dataclass(frozen=True)
class Case:
    """A network and its true measures. `dropped` is the rate of jobs scrapped or giving up."""

    scenario: Scenario
    throughput: float
    wip: float
    loss: float | None = None
    dropped: float = 0.0
    swaps: float = 0.0

    @property
    def cycle_time(self):
        """None with an assembly, where Little's law would add up the times of all parts."""
        if any(station.assembly for station in self.scenario.stations):
            return None
        return self.wip / (self.throughput + self.dropped)

    def covered(self, run, measures=("throughput", "wip", "cycle_time")):
        """Whether each of the run's intervals holds the true value, to within rounding."""
        pairs = ((getattr(run, f"{name}_interval"), getattr(self, name)) for name in measures)
        return tuple(ends.low - 1e-12 <= float(true) <= ends.high + 1e-12 for ends, true in pairs)


def line(*stations, **settings):
    return Scenario(
        stations, tuple(Route(a.name, b.name) for a, b in pairwise(stations)), **settings
    )


def birth_and_death(load, servers, buffers):
    """The chance of each number of jobs at an M/M/c/K station offered `load` erlangs."""
    weights = [1.0]
    for jobs in range(1, servers + buffers + 1):
        weights.append(weights[-1] * load / min(jobs, servers))
    return [weight / fsum(weights) for weight in weights]


def _mean(chances):
    return fsum(jobs * chance for jobs, chance in enumerate(chances))


def _stationary(start, moves):
    """The long-run chance of each state, where `moves` yields a state's rates and successors."""
    index, states, rates = {start: 0}, [start], []
    for state in states:
        for rate, after in moves(*state):
            if after not in index:
                index[after] = len(states)
                states.append(after)
            rates.append((index[state], index[after], rate))
    balance = np.zeros((len(states), len(states)))
    for before, after, rate in rates:
        balance[after, before] += rate
        balance[before, before] -= rate
    balance[-1] = 1
    return dict(zip(states, np.linalg.solve(balance, np.eye(len(states))[-1]), strict=True))


def jackson(rate, back, again=0.0, scrap=0.0):
    """Test sends a share `back` to Make, and a share `again` to itself, of what it keeps."""
    tests = rate / (1 - (1 - scrap) * (back + again))
    makes = rate + tests * (1 - scrap) * back
    wip = _mean(birth_and_death(2 * makes, 3, 3000)) + _mean(birth_and_death(tests / 2, 1, 3000))
    stations = (
        Station("Make", 0.5, rate, servers=3, buffers=UNLIMITED),
        Station("Test", 2, buffers=UNLIMITED, scrap=scrap),
    )
    routes = (Route("Make", "Test"), Route("Test", "Make", back), Route("Test", "Test", again))
    return Case(Scenario(stations, routes), rate - tests * scrap, wip, 0.0, tests * scrap)


def erlang_b(rate, servers, scrap):
    """Erlang's loss formula holds for any service times."""
    lost = rate * birth_and_death(rate, servers, 0)[-1]
    station = Station("A", 1, rate, 2, servers, scrap=scrap, distribution="lognormal")
    admitted = rate - lost
    return Case(line(station), admitted * (1 - scrap), admitted, lost, admitted * scrap)


def erlang_a(rate, servers, patience, buffers=UNLIMITED):
    """M/M/c with exponential patience."""
    weights = [1.0]
    for jobs in range(1, servers + min(buffers, 1000) + 1):
        weights.append(
            weights[-1] * rate / (min(jobs, servers) + max(jobs - servers, 0) / patience)
        )
    chances = np.array(weights) / fsum(weights)
    gave_up = _mean(chances[servers:]) / patience
    lost = gave_up + rate * chances[-1]
    station = Station("A", 1, rate, servers=servers, buffers=buffers, patience=patience)
    return Case(line(station), rate - lost, _mean(chances), lost, gave_up)


def _transform(s, rate, scv):
    """The Laplace transform of the time between arrivals."""
    return (1 + scv * s / rate) ** (-1 / scv) if scv else np.exp(-s / rate)


def gi_m_1(load, scv):
    """An arrival finds a geometric number of jobs."""
    busy = brentq(lambda x: _transform(1 - x, load, scv) - x, 0, 1 - 1e-7)
    station = Station("A", 1, load, buffers=UNLIMITED, arrival_scv=scv)
    return Case(line(station), load, load / (1 - busy), 0.0)


def palm(rate, scv, servers):
    """GI/M/c with no buffers, by Palm's loss formula in the form of Takács."""
    odds = [1 / _transform(k, rate, scv) - 1 for k in range(1, servers + 1)]
    ways = [prod((servers - k) / (k + 1) * odds[k] for k in range(n)) for n in range(servers + 1)]
    lost = rate / fsum(ways)
    station = Station("A", 1, rate, servers=servers, arrival_scv=scv)
    return Case(line(station), rate - lost, rate - lost, lost)


def pollaczek_khinchine(rate, delay, scv=None, times=None):
    """A conveyor, which leaves arrivals Poisson, then a server with lognormal or given times."""
    if times:
        first, second = fmean(times), fmean(t * t for t in times)
        server = Station("Pack", 1 / first, distribution="measured", service_times=times)
    else:
        first, second = 1, 1 + scv
        server = Station("Pack", 1, scv=scv, distribution="lognormal")
    wip = rate * (delay + first) + rate * rate * second / (2 * (1 - rate * first))
    belt = Station("Belt", 1 / delay, rate, 0, servers=UNLIMITED)
    return Case(line(belt, replace(server, buffers=UNLIMITED)), rate, wip, 0.0)


def closed_line(times, cards, rate=UNLIMITED):
    """Mean value analysis. With Poisson arrivals, the number inside is a birth and death chain."""
    queues, flows = [0.0] * len(times), []
    for jobs in range(1, cards + 1):
        stays = [time * (1 + queue) for time, queue in zip(times, queues, strict=True)]
        flows.append(jobs / fsum(stays))
        queues = [flows[-1] * stay for stay in stays]
    first, *rest = (Station(f"M{k}", 1 / t, buffers=UNLIMITED) for k, t in enumerate(times))
    scenario = line(replace(first, arrival_rate=rate), *rest, conwip=cards)
    if rate == UNLIMITED:
        return Case(scenario, flows[-1], cards)
    weights = np.cumprod([1, *(rate / flow for flow in flows)])
    lost = rate * weights[-1] / weights.sum()
    return Case(scenario, rate - lost, _mean(weights / weights.sum()), lost)


def assembly(supplies, speeds, buffers):
    """Feeders without buffers, and one exponential server that joins their parts.

    A state has, for each feeder, whether it works and how many parts it has finished.
    """
    room = 1 + buffers

    def moves(*feeders):
        for k, (works, parts) in enumerate(feeders):
            if works or (parts <= room and supplies[k] != UNLIMITED):
                goes_on = supplies[k] == UNLIMITED and parts < room
                after = (goes_on, parts + 1) if works else (True, parts)
                yield speeds[k] if works else supplies[k], (*feeders[:k], after, *feeders[k + 1 :])
        if all(parts for _, parts in feeders):
            pairs = zip(feeders, supplies, strict=True)
            yield 1, tuple((works or s == UNLIMITED, parts - 1) for (works, parts), s in pairs)

    chances = _stationary(tuple((s == UNLIMITED, 0) for s in supplies), moves)
    made = fsum(p for state, p in chances.items() if all(parts for _, parts in state))
    wip = fsum(p * sum(map(sum, state)) for state, p in chances.items()) - (len(speeds) - 1) * made
    feeders = [
        Station(f"F{k}", *rates) for k, rates in enumerate(zip(speeds, supplies, strict=True))
    ]
    join = Station("Join", 1, buffers=buffers, assembly=True)
    scenario = Scenario((*feeders, join), tuple(Route(s.name, "Join") for s in feeders))
    lost = None if UNLIMITED in supplies else fsum(supplies) - len(supplies) * made
    return Case(scenario, made, wip, lost)


def swapping(rate, back, buffers):
    """A has a rate of 2. B has a rate of 1 and no buffers, and returns a share `back` to A."""
    room = 1 + buffers

    def moves(at_a, a_blocked, b):
        if at_a < room:
            yield rate, (at_a + 1, a_blocked, b)
        if at_a and not a_blocked:
            after = {"idle": (at_a - 1, False), "busy": (at_a, True), "blocked": (at_a, False)}
            yield 2, (*after[b], "busy")
        if b == "busy":
            yield 1 - back, (at_a - a_blocked, False, "busy" if a_blocked else "idle")
            if a_blocked:
                yield back, (at_a, False, "busy")
            else:
                yield back, (at_a + 1, False, "idle") if at_a < room else (at_a, False, "blocked")

    chances = _stationary((0, False, "idle"), moves)
    lost = rate * fsum(p for (at_a, _, _), p in chances.items() if at_a == room)
    wip = fsum(p * (at_a + (b != "idle")) for (at_a, _, b), p in chances.items())
    swaps = 2 * chances[room, False, "blocked"] + back * chances[room, True, "busy"]
    stations = (Station("A", 2, rate, buffers=buffers), Station("B", 1))
    scenario = Scenario(stations, (Route("A", "B"), Route("B", "A", back)))
    return Case(scenario, rate - lost, wip, lost, swaps=swaps)


def cases():
    """Each feature, with common and with rare losses where it can have them."""
    return {
        "rework and scrap": jackson(0.8, 0.25, 0.2, 0.1),
        "swaps": swapping(0.8, 0.4, 1),
        "scrap": erlang_b(4, 5, 0.3),
        "scrap, rare losses": erlang_b(4, 13, 0.02),
        "patience": erlang_a(9, 8, 2, buffers=6),
        "patience, rare losses": erlang_a(4, 11, 3),
        "paced arrivals": gi_m_1(0.85, 0),
        "bursty arrivals": gi_m_1(0.7, 4),
        "bursty arrivals, lost": palm(3, 4, 6),
        "conveyor, lognormal": pollaczek_khinchine(0.6, 40, scv=2),
        "lognormal, s² = 4": pollaczek_khinchine(0.6, 0.5, scv=4),
        "measured times": pollaczek_khinchine(0.3, 1, times=(1, 1, 2, 2, 7)),
        "CONWIP, never starved": closed_line((1, 2, 1.5), 6),
        "CONWIP, Poisson": closed_line((1, 2, 1.5), 8, 0.35),
        "assembly, never starved": assembly((UNLIMITED,) * 3, (1, 1.2, 2), 1),
        "assembly, Poisson": assembly((0.8, 1), (3, 2), 2),
    }
