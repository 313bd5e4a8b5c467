"""From the solved chains to the measures that every model reports: (21) in docs/blocking.md."""

from collections.abc import Sequence

from bcap_core.measures import StationMeasures, station_measures
from bcap_core.models.blocking import constants as k
from bcap_core.models.blocking.backlog import backlog_losses
from bcap_core.models.blocking.chain import segment, solve_chain
from bcap_core.models.blocking.graph import Node
from bcap_core.models.blocking.room import equivalent_room
from bcap_core.queues.geometric import truncated_mean
from bcap_core.scenario.network import Network


def admitted_flows(network: Network, nodes: list[Node]) -> list[float]:
    """The flow that enters each station from outside, cut so that no capacity is exceeded.

    The chains respect every capacity, but agree on the flows only to the solver's tolerance.
    """
    admitted = [0.0] * len(network.names)
    for node in nodes:
        admitted[node.index] = min(node.admitted, node.arrival_rate)
    for node, share in backlog_losses(nodes).items():
        admitted[node.index] *= 1 - share
    return within_capacity(network, nodes, admitted, [node.free_rates[-1] for node in nodes])


def within_capacity(
    network: Network, nodes: list[Node], admitted: list[float], capacities: list[float]
) -> list[float]:
    """Cut the entries that lead to a node whose capacity is exceeded."""
    flows = network.flows(admitted)
    cuts: dict[Node, float] = {}
    for node, capacity in zip(reversed(nodes), reversed(capacities), strict=True):
        flow = flows[node.index]
        own = capacity / flow if flow > capacity else 1.0
        cuts[node] = min([own, *(cuts[link.target] for link in node.outputs)])
        admitted[node.index] *= cuts[node]
    return admitted


def measure_stations(
    network: Network,
    nodes: list[Node],
    admitted: list[float],
    servers: Sequence[int],
    buffers: Sequence[int],
) -> list[StationMeasures]:
    """The measures of all stations of a solved network, in the scenario's order."""
    flows = network.flows(admitted)
    reached = {node.index: node for node in nodes}
    return [
        _measure(name, reached[i], flows[i], admitted[i])
        if i in reached
        else StationMeasures(name, servers[i], buffers[i], 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0)
        for i, name in enumerate(network.names)
    ]


def _measure(name: str, node: Node, flow: float, admitted: float) -> StationMeasures:
    solve_chain(node)
    busy = min(flow / node.free_rates[-1], 1.0)
    blocked = max(1 - busy - node.idle / node.servers, 0.0) if node.outputs else 0.0
    queue = mean_queue(node)
    lost = 0.0 if node.unlimited else max(node.lost + (node.admitted - admitted), 0.0)
    if node.unlimited:
        full = 1.0
    elif node.arrival_rate:
        full = lost / node.arrival_rate
    else:
        full = node.p_overfull + node.p_occupied * _full_share(node)
    return measures_of(name, node, flow, lost, busy, blocked, queue, full)


def measures_of(
    name: str,
    node: Node,
    flow: float,
    lost: float,
    busy: float,
    blocked: float,
    queue: float,
    full: float,
) -> StationMeasures:
    """A node's measures, with or without stops, given the shares of its servers' time."""
    return station_measures(
        name,
        node.servers,
        node.buffers,
        throughput=flow,
        loss_rate=lost,
        working=node.servers * busy,
        held=node.servers * blocked,
        queue=queue,
        full=min(max(full, 0.0), 1.0),
        details=_details(node),
    )


def _details(node: Node) -> dict[str, float]:
    """The chain's own figures, where they mean something."""
    details = {"clearance_rate": node.clearance}
    if not node.unlimited:
        details["feed_rate"] = node.feed
        if not node.is_open:
            details |= {"equivalent_room": node.room, "blocking_probability": node.p_block}
    return details


def mean_queue(node: Node) -> float:
    """The mean number of jobs in the buffer. An unlimited entry takes a job only to start it."""
    if node.unlimited:
        return 0.0
    rho = (node.arrival_rate + node.feed) / node.clearance
    room = max(node.room, 0.01)  # a share of the room needs a positive one
    return node.buffers * (node.p_overfull + node.p_occupied * truncated_mean(rho, room) / room)


def _full_share(node: Node) -> float:
    """The share of the time with all servers occupied in which the buffer is full too.

    The buffer is full from where an outside arrival would be lost.
    """
    if not node.buffers:
        return 1.0
    rho = (node.arrival_rate + node.feed) / node.clearance
    first = equivalent_room(node, node.buffers - 1, rho, node.arrival_scv, node.senders) + 1
    before, top, queue = segment(rho, first)
    scale, _, rest = segment(rho, max(node.room - first, -k.ROOM_SHORTFALL))
    return top * (scale + rest) / ((before + queue) * scale + top * rest)
