"""What the network could do that a run may have been too short to see.

Batch means only know what happened. These allowances come from the network's parameters, and keep
an interval from shrinking to nothing when the run met no loss or no breakdown.
"""

from collections.abc import Sequence
from functools import partial
from math import sqrt
from typing import NamedTuple

from bcap_core.measures import StationMeasures
from bcap_core.scenario import UNLIMITED, Station
from bcap_core.scenario.network import Network
from bcap_core.simulation.intervals import FAMILIAR
from bcap_core.simulation.kernel.arithmetic import exp, log
from bcap_core.simulation.runaway import MOST_JOBS
from bcap_core.simulation.window import Window

_DEEP = 2
"""Most waiting is done in the deepest spells, so one that was missed is above their mean."""

_SHALLOW = 4
"""A queue that wanders over all its room has the spells of an open one this much shorter."""


class Spell(NamedTuple):
    """One spell of congestion at a station: the jobs that it delays, and their waiting in all."""

    jobs: float
    waiting: float


def places(network: Network) -> int:
    """The most jobs that the network can hold."""
    scenario = network.scenario
    rooms = (
        (s.servers + (0 if s.arrival_rate == UNLIMITED and not scenario.conwip else s.buffers))
        * (len(feeders) if s.assembly else 1)
        for s, feeders in zip(scenario.stations, network.predecessors, strict=True)
    )
    total = min(sum(rooms), scenario.conwip or UNLIMITED)
    return MOST_JOBS if total == UNLIMITED else int(total)


def overloaded(network: Network) -> bool:
    """Whether the arrival rates ask of some station all that it can do, so that entries fill.

    Paced arrivals may take all of a constant service's time, and never queue.
    """
    if network.unlimited or any(feature.name == "patience" for feature in network.features):
        return False
    flows, servers = network.flows(network.arrival_rates), network.scenario.servers
    is_paced = any(s.arrival_rate and not s.arrival_scv for s in network.scenario.stations)
    limits = [1 + 1e-9 if is_paced and not scv else 1 - 1e-9 for scv in network.scvs]
    stations = zip(flows, servers, network.service_rates, limits, strict=True)
    return any(flow >= c * rate * limit for flow, c, rate, limit in stations)


def burst(network: Network, stations: Sequence[StationMeasures], seen: float) -> float:
    """How many jobs one spell of congestion may cost, when `seen` such spells have occurred.

    Losses at an M/M/1/K station come in clusters with variance (1 + ρ)/(1 − ρ) times their mean.
    This puts s² on the upper ρ, as the Pollaczek-Khinchine formula does, and takes the worst
    station. Near ρ = 1 the network's size limits a cluster instead.
    """
    least_slack = 1 / places(network)
    worst = max(
        (1 + (1 - station.idle) * scv) / max(station.idle, least_slack)
        for station, scv in zip(stations, network.scvs, strict=True)
    )
    return worst / (1 + seen / FAMILIAR)


def spells(window: Window, stations: Sequence[StationMeasures]) -> list[Spell]:
    """Each station's spell. It is nothing where no job can be late.

    With v the s² of arrivals plus that of service, the busy period that a delayed job is in has
    about v/(1 − ρ)² jobs, and a queue of v/2(1 − ρ). The room or the jobs' patience limits both,
    and so does an overload that keeps the room full.
    """
    network, stopped, found = window.network, stall(window), []
    given, conwip = network.scenario.stations, network.scenario.conwip
    is_drawn = any(network.scraps) or any(p < 1 for way in network.successors for _, p in way)
    entries = [s.arrival_scv for s in given if 0 < s.arrival_rate < UNLIMITED]
    arrivals = max(float(is_drawn), min(max(network.scvs), 1.0), *entries)
    for i, (station, own) in enumerate(zip(given, stations, strict=True)):
        senders = sum(given[j].servers for j, _ in network.predecessors[i])
        if station.servers == UNLIMITED and not station.assembly:
            found.append(Spell(1.0 if conwip else 0.0, 0.0))
        elif station.arrival_rate == UNLIMITED and not (conwip or senders):
            found.append(Spell(0.0, 0.0))
        else:
            variability = arrivals + station.scv
            gap = 1 / network.service_rates[i] / min(station.servers, MOST_JOBS)
            endured = 1 + sqrt((station.patience or UNLIMITED) / gap)
            room = min(station.buffers + max(senders, 1), conwip or MOST_JOBS, endured)
            length = max(1 / max(own.idle + own.full, _SHALLOW / room), 1.0)
            jobs = max(variability * length * length, stopped * own.throughput, 1.0)
            waiting = max(variability * variability * length * length * length * _DEEP, 1.0) * gap
            found.append(Spell(jobs, waiting if senders or station.buffers else 0.0))
    return found


def stall(window: Window) -> float:
    """How long a rare event may stop the flow: a breakdown, or a slow station on a side route."""
    network, times = window.network, [0.0]
    for station, flow in zip(network.scenario.stations, window.flows, strict=True):
        if station.servers == UNLIMITED:
            continue
        gap = 1 / (station.servers * station.service_rate)
        load = min(flow * gap, 1.0)
        crowded = window.duration * load ** (station.servers + station.buffers)
        times.append(rare(gap * (1 + station.scv), crowded))
        if station.mtbf and station.mttr:
            down = load * station.servers * station.mttr / station.mtbf
            times.append(rare(2 * station.mttr, window.duration * down))
    return max(times)


def long_stay(window: Window) -> float:
    """The time that jobs may spend inside through one stall, or one rare and long service."""
    network, stopped = window.network, stall(window)
    stays = (
        rare((1 + scv) / rate, window.duration * flow / rate)
        for rate, scv, flow in zip(network.service_rates, network.scvs, window.flows, strict=True)
    )
    tails = map(partial(_tail, window), network.scenario.stations, window.flows)
    return max(stopped * min(stopped * window.throughput, places(network)), *stays, *tails)


def _tail(window: Window, station: Station, flow: float) -> float:
    """The waiting behind one lognormal service that is longer than a run is likely to have seen.

    The largest of n standard normals seldom exceeds √(2 ln n).
    """
    if station.distribution != "lognormal":
        return 0.0
    sigma = sqrt(max(log(1 + station.scv), 0.0))
    deviate = sqrt(2 * log(2 + flow * window.duration))
    excess = exp(sigma * (deviate - sigma / 2)) - 1
    pause = max(excess, 0.0) / station.service_rate / station.servers
    return pause * min(pause * flow / 2, places(window.network))


def rare(length: float, expected: float) -> float:
    """The allowance for events of this length that should take up `expected` time in all.

    An interval reaches about three allowances beyond what was seen.
    """
    return min(length / (1 + expected / length / FAMILIAR), expected / 3)
