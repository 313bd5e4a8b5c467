"""A network as the kernel's records, with times counted in a unit of its own."""

from collections.abc import Callable
from functools import cache
from itertools import accumulate
from math import fsum, inf, sqrt
from typing import NamedTuple

from bcap_core.scenario import UNLIMITED, Station
from bcap_core.scenario.goals import rounded
from bcap_core.scenario.network import Network
from bcap_core.simulation.kernel import state
from bcap_core.simulation.kernel.arithmetic import exp, log
from bcap_core.simulation.kernel.sampling import EXPONENTIAL_TAIL, LAYERS, NORMAL_TAIL, bits

CONSTANT_SCV = 1e-12
"""Below this s², a time is taken as constant."""

_EXPONENTIAL_AREA = 0.003949659822581557
_NORMAL_AREA = 0.004928673233974658
"""The area of each layer of the two ziggurats (Marsaglia and Tsang 2000)."""

_ENDLESS = 1 << 40
"""Stands for unlimited servers or room."""

_LATE = 1 + 1e-7
"""Paced arrivals are so much further apart. Rounding would otherwise bring some just before the
departure that they coincide with, and lose them."""

_ON_TIME = 1 + 1e-9
"""A wait that is exactly at its limit, as constant times can give, is in time despite rounding."""


class Layout(NamedTuple):
    stations: list[state.Station]
    inlets: list[state.Inlet]
    routes: list[state.Route]


def layout(network: Network, seed: int, unit: float) -> Layout:
    """The empty stations, upstream first, with their inlets and their ways out.

    Times are rounded, so that a change of the user's time unit leaves no trace.
    """
    scenario, found = network.scenario, Layout([], [], [])
    inlet_of: dict[tuple[int, int], int] = {}
    next_assemblies = _next_assemblies(network) if scenario.conwip else {}
    for rank, i in enumerate(network.order):
        given, first = scenario.stations[i], len(found.inlets)
        unlimited, feeders = given.arrival_rate == UNLIMITED, network.predecessors[i]
        count = len(feeders) if given.assembly else 1
        inlet_of |= {(j, i): first + k % count for k, (j, _) in enumerate(feeders)}
        buffers = 0 if unlimited and not scenario.conwip else given.buffers
        room = int(min(given.servers + buffers, _ENDLESS))
        found.inlets.extend(state.Inlet(rank, room) for _ in range(count))
        gap = rounded(1 / given.arrival_rate / unit) if given.arrival_rate else 0.0
        shape, limit = _shape(given.arrival_scv), given.wait_limit
        found.stations.append(
            state.Station(
                service=service(given, unit),
                first_route=0,
                arrivals=stream(seed, rank),
                gaps=state.Service(gap if shape else gap * _LATE, shape),
                unlimited=unlimited,
                patience=rounded((given.patience or 0.0) / unit),
                inlet=first,
                inlets=count,
                idle=int(min(given.servers, _ENDLESS)),
                wait_limit=inf if limit is None else rounded(limit / unit) * _ON_TIME,
                next_assembly=next_assemblies.get(i, state.NONE),
            )
        )
    for i, station in zip(network.order, found.stations, strict=True):
        scrap, station.first_route = network.scraps[i], len(found.routes)
        ways = [(state.SCRAPPED, scrap)]
        ways += [(inlet_of[i, j], (1 - scrap) * p) for j, p in network.successors[i]]
        ways.append((state.NONE, (1 - scrap) * network.exit_probabilities[i]))
        targets, chances = zip(*(way for way in ways if way[1] > 0), strict=True)
        found.routes.extend(map(state.Route, targets, [*accumulate(chances[:-1]), 1.0]))
    return found


def _next_assemblies(network: Network) -> dict[int, int]:
    """The rank of the first assembly downstream, for each station that has one."""
    stations = network.scenario.stations
    ranks = {i: rank for rank, i in enumerate(network.order) if stations[i].assembly}
    found: dict[int, int] = {}
    for group in reversed(network.routing.components):
        onward = (ranks.get(j, found.get(j)) for i in group for j, _ in network.successors[i])
        if ahead := [rank for rank in onward if rank is not None]:
            found |= dict.fromkeys(group, min(ahead))
    return found


def service(station: Station, unit: float) -> state.Service:
    """A station's service times."""
    times = state.Service(rounded(1 / station.service_rate / unit))
    if station.mtbf and station.mttr:
        times.failure_rate, times.mttr = rounded(unit / station.mtbf), rounded(station.mttr / unit)
    if station.distribution == "measured":
        mean = fsum(station.service_times) / len(station.service_times)
        times.samples = [rounded(time / mean) for time in station.service_times]
    elif station.distribution == "lognormal":
        times.sigma = sqrt(max(log(1 + rounded(station.scv)), 0.0))
    else:
        times.shape = _shape(station.scv)
    return times


def _shape(scv: float) -> float:
    return 0.0 if scv < CONSTANT_SCV else 1 / rounded(scv)


def stream(seed: int, rank: int) -> state.Stream:
    """The random numbers of one entry's jobs. A seed has 53 bits, and a rank 11."""
    return state.Stream(bits(state.Stream(seed << 11 | rank)))


@cache
def tables() -> state.Tables:
    """The ziggurats, worked out by the kernel's own arithmetic."""
    return state.Tables(
        _ziggurat(EXPONENTIAL_TAIL, _EXPONENTIAL_AREA, lambda x: exp(-x), lambda y: -log(y)),
        _ziggurat(
            NORMAL_TAIL, _NORMAL_AREA, lambda x: exp(-x * x / 2), lambda y: sqrt(-2 * log(y))
        ),
    )


def _ziggurat(
    tail: float, area: float, density: Callable[[float], float], inverse: Callable[[float], float]
) -> state.Ziggurat:
    widths = [area / density(tail), tail]
    while len(widths) < LAYERS:
        widths.append(inverse(density(widths[-1]) + area / widths[-1]))
    widths.append(0.0)
    return state.Ziggurat(widths, [density(width) for width in widths])
