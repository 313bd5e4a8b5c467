"""Networks in which every station is a queue with a closed form, so that all measures are exact.

No job may be blocked, so a station that others feed has unlimited room. Only M/M/c and M/G/∞ may
feed one: each station then looks like a queue of its own with Poisson arrivals, also to a job that
arrives there, and even if routes run back (Burke 1956; Jackson 1957; Sevcik and Mitrani 1981).
"""

from collections.abc import Sequence
from math import fsum, isinf

from bcap_core.measures import StationMeasures, station_measures
from bcap_core.queues.erlang import Queue, impatient_queue, markov_queue, single_server_queue
from bcap_core.scenario.network import Network
from bcap_core.scenario.stability import check_stable

ERLANG_A, ERLANG_B, ERLANG_C = "Erlang A", "Erlang B", "Erlang C"
FINITE, SINGLE, DELAY = "M/M/c/K", "Pollaczek-Khinchine", "M/G/∞"

_NOT_POISSON = ("assembly", "conwip", "arrival_scv")


def formulas(network: Network, servers: Sequence[int], buffers: Sequence[int]) -> list[str] | None:
    """Each station's formula under an allocation, or None unless all have one."""
    if network.unlimited or any(feature.name in _NOT_POISSON for feature in network.features):
        return None
    found = []
    for i, (c, b) in enumerate(zip(servers, buffers, strict=True)):
        name = _formula(network, i, c, b)
        blocks = network.predecessors[i] and not isinf(c + b)
        if name is None or blocks or (network.successors[i] and name not in (ERLANG_C, DELAY)):
            return None
        found.append(name)
    return found


def always_closed(network: Network) -> bool:
    """Whether the current allocation, and every other within the bounds, has a closed form."""
    stations = network.scenario.stations
    servers = [max(s.servers, s.max_servers or 2) for s in stations]
    buffers = [max(s.buffers, 1 if s.max_buffers is None else s.max_buffers) for s in stations]
    return formulas(network, servers, buffers) is not None


def name_of(network: Network, names: Sequence[str]) -> str:
    """One name for the formulas of all stations."""
    kinds = list(dict.fromkeys(names[i] for i in network.order))
    if any(network.successors) and ERLANG_C in kinds:
        kinds = ["Jackson network", *(kind for kind in kinds if kind not in (ERLANG_C, DELAY))]
    return " and ".join(kinds)


def solve(
    network: Network, names: Sequence[str], servers: Sequence[int], buffers: Sequence[int]
) -> tuple[float, list[StationMeasures]]:
    """The throughput and the stations' measures, by the `formulas` of this allocation."""
    check_stable(network, servers)
    stations = []
    for i, offered in enumerate(network.flows(network.arrival_rates)):
        c, rate = servers[i], network.service_rates[i]
        queue = _queue(network, i, names[i], offered, c, buffers[i])
        flow, limit = offered * queue.served, network.scenario.stations[i].wait_limit
        stations.append(
            station_measures(
                network.names[i],
                c,
                buffers[i],
                throughput=flow,
                loss_rate=offered * (queue.refused + queue.abandoned),
                working=flow / rate,
                queue=queue.length,
                full=queue.refused,
                scrap_rate=flow * network.scraps[i],
                abandon_rate=offered * queue.abandoned,
                wait=queue.wait,
                within_limit=None if limit is None else queue.in_time,
                details={"arrival_rate": offered, "offered_load": offered / rate},
            )
        )
    exits = zip(stations, network.exit_probabilities, strict=True)
    good = fsum((station.throughput - station.scrap_rate) * share for station, share in exits)
    if not any(network.scraps) and not any(station.loss_rate for station in stations):
        good = network.arrival_rate  # and not a rounding error less, which would count as lost
    return min(good, network.arrival_rate), stations


def _formula(network: Network, i: int, servers: int, buffers: int) -> str | None:
    station = network.scenario.stations[i]
    if isinf(servers):
        return DELAY
    if not buffers:
        return ERLANG_B
    if station.distribution == "gamma" and station.scv == 1 and not station.mttr:
        return ERLANG_A if station.patience else ERLANG_C if isinf(buffers) else FINITE
    if servers == 1 and isinf(buffers) and not station.patience and not station.wait_limit:
        return SINGLE
    return None


def _queue(
    network: Network, i: int, name: str, offered: float, servers: int, buffers: int
) -> Queue:
    station, rate = network.scenario.stations[i], network.service_rates[i]
    if name == DELAY or not offered:
        return Queue(1.0, 0.0, 0.0, 0.0, 0.0, 1.0)
    if name == SINGLE:
        return single_server_queue(offered, rate, network.scvs[i])
    if name == ERLANG_A and station.patience:
        patience = station.patience
        return impatient_queue(offered, rate, servers, buffers, patience, station.wait_limit)
    return markov_queue(offered, rate, servers, buffers, station.wait_limit)
