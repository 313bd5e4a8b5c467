"""Stations with unlimited buffers or servers: (31) in docs/blocking.md.

The chains take such a buffer as a very long one. Unlimited servers pass the stream on as it comes,
so they stand as one very fast server, and their jobs are counted by Little's law.
"""

from collections.abc import Sequence
from dataclasses import replace
from math import exp, isinf, sqrt

from bcap_core.errors import ConvergenceError, quoted
from bcap_core.measures import StationMeasures
from bcap_core.models.blocking.graph import ENDLESS, Node
from bcap_core.models.blocking.repairs.stops import long_shares
from bcap_core.scenario.network import Feature, Network

TRUSTED_LOAD = 0.9
"""Above this load, a small error in a flow or a clearance rate is a large one in the queue."""

FULL_LOAD = 1 - 1e-6
"""Where the load is exact, the stand-in buffer is long enough up to this."""


def open_flags(network: Network) -> list[bool]:
    """Whether each station has room for any number of jobs."""
    return [isinf(s.servers + s.buffers) for s in network.scenario.stations]


def out_of_reach(network: Network) -> Feature | None:
    """Open stations beside long repairs, or unlimited servers that can be blocked."""
    found = {feature.name: feature for feature in network.features}
    delays = found.get("unlimited_servers")
    if (feature := delays or found.get("unlimited_buffers")) and any(long_shares(network)):
        return replace(feature, words=f"{feature.words} together with long repairs")
    is_open = open_flags(network)
    for i in network.order:
        held = not all(is_open[j] for j, _ in network.successors[i])
        if delays and held and isinf(network.scenario.stations[i].servers):
            place = replace(delays.place, station=network.names[i])
            return replace(delays, words="unlimited servers that can be blocked", place=place)
    return None


def stand_ins(servers: Sequence[int], buffers: Sequence[int]) -> tuple[list[int], list[int]]:
    """An allocation in numbers that the chains can take."""
    places = [ENDLESS if isinf(c + b) else b for c, b in zip(servers, buffers, strict=True)]
    return [1 if isinf(c) else c for c in servers], places


def check_trusted(network: Network, nodes: list[Node]) -> None:
    """Raise `ConvergenceError` if a queue is too near its limit for a load that is not exact."""
    exact_flow: dict[Node, bool] = {}
    for node in nodes:
        exact_flow[node] = node.is_open and all(exact_flow[link.source] for link in node.inputs)
    for node in reversed(nodes):
        is_exact = exact_flow[node] and all(link.target.is_open for link in node.outputs)
        if _load(node) > (FULL_LOAD if is_exact else TRUSTED_LOAD):
            station = network.scenario.stations[node.index]
            problem = (
                f"Station {quoted(station.name)} is loaded to over {TRUSTED_LOAD:.0%}, where the "
                "blocking model cannot tell how long its unlimited queue gets."
            )
            raise ConvergenceError(problem)


def with_open_queues(
    network: Network,
    nodes: list[Node],
    stations: Sequence[StationMeasures],
    servers: Sequence[int],
    buffers: Sequence[int],
) -> list[StationMeasures]:
    """The measures, with the real counts and queues in place of the stand-ins'."""
    found = [
        replace(s, servers=c, buffers=b) for s, c, b in zip(stations, servers, buffers, strict=True)
    ]
    for node in nodes:
        own = found[i := node.index]
        if isinf(servers[i]):
            wip = own.throughput / network.service_rates[i]
            own = replace(own, busy=0.0, blocked=0.0, idle=1.0, queue=0.0, wip=wip, details={})
        elif node.is_open:
            queue = _mean_queue(node)
            own = replace(own, queue=queue, wip=queue + node.servers * (own.busy + own.blocked))
        found[i] = replace(own, loss_rate=0.0, full=0.0) if node.is_open else own
    return found


def _load(node: Node) -> float:
    """ρ of an open station, and 0 for any other."""
    return (node.arrival_rate + node.feed) / node.clearance if node.is_open else 0.0


def _mean_queue(node: Node) -> float:
    """Allen and Cunneen's formula, which is exact for M/M/c and M/G/1, with two corrections.

    Kimura's interpolation to Cosmetatos's M/D/c serves several steady servers, and Krämer and
    Langenbach-Belz's factor serves arrivals that are more even than Poisson ones.
    """
    rho, servers, service = _load(node), node.servers, node.scv + node.stall_scv
    arrivals = max(1 + (node.arrival_scv - 1) * node.feed / (node.feed + node.arrival_rate), 0.0)
    queue = node.p_occupied * rho / (1 - rho) * (arrivals + service) / 2
    constant = 1 + (1 - rho) * (servers - 1) * (sqrt(4 + 5 * servers) - 2) / (16 * rho * servers)
    constant = min(constant, 2 * servers / (servers + 1))  # its limit in light traffic
    if service < 1:
        queue /= service + (1 - service) / constant
    if queue and arrivals < 1:
        queue *= exp(-2 * (1 - rho) * (1 - arrivals) ** 2 / (3 * rho * (arrivals + service)))
    return queue
