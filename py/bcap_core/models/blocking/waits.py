"""Waits and service levels, from the solved network: (32) to (34) in docs/blocking.md."""

from collections.abc import Sequence
from dataclasses import replace
from math import exp, expm1, fsum, inf, isinf

from bcap_core.measures import StationMeasures, nobody_late
from bcap_core.models.blocking.graph import Node
from bcap_core.models.blocking.repairs.decomposition import downstream
from bcap_core.models.blocking.repairs.report import backlog_share
from bcap_core.models.blocking.repairs.stages import Stages
from bcap_core.queues.waiting import share_within
from bcap_core.scenario.network import Network


def with_waits(
    network: Network, nodes: list[Node], stations: Sequence[StationMeasures], stages: Stages | None
) -> list[StationMeasures]:
    """The measures with each station's `wait`, by Little's law, and its `within_limit`."""
    limits = [station.wait_limit for station in network.scenario.stations]
    found = nobody_late(network, stations)
    held = [0.0] * len(found)
    for node in nodes:
        own = found[i := node.index]
        if own.blocked:
            for target, share in _blocking_shares(node, stages).items():
                held[target] += own.servers * own.blocked * share
        if not own.throughput or node.unlimited or isinf(own.servers):
            continue
        wait, within = (own.queue + held[i]) / own.throughput, None
        if (limit := limits[i]) is not None:
            admitted = own.throughput / (own.throughput + own.loss_rate)
            within = admitted * _within(node, own, wait, limit, stages)
        found[i] = replace(own, wait=wait, within_limit=within)
    return found


def _blocking_shares(node: Node, stages: Stages | None) -> dict[int, float]:
    """The part of a station's blocked time that it spends on each station after it."""
    weights = {link.target.index: link.share for link in node.outputs if not link.target.is_open}
    if stages is not None:
        feeds = {feed.target: feed for feed in stages.of[node.index].outputs}
        for target in weights:
            feed = feeds[stages.of[target]]
            weights[target] = feed.jitter + feed.slowed + feed.stopped
    total = fsum(weights.values())
    return {target: weight / total for target, weight in weights.items()} if total > 0 else {}


def _within(
    node: Node, own: StationMeasures, wait: float, limit: float, stages: Stages | None
) -> float:
    """The share of the jobs that get in and wait at most `limit`."""
    inner = node.feed / (node.feed + node.arrival_rate)
    places = inf if node.is_open else node.buffers + inner * node.senders
    # Over a few jobs, many servers together look like a Poisson stream.
    scv = 1 + (node.scv + node.stall_scv - 1) / (1 + node.spread / (places + 1))
    delayed, gap = _delayed(node, inner), own.occupancy / own.throughput
    places = max(places, 1.0)
    if stages is None:
        return share_within(limit, wait, delayed, places, gap, scv)
    stage = stages.of[node.index]
    delayed = 1 - (1 - delayed) * (1 - backlog_share(stage, own.throughput))
    time, down, length = downstream(stage)
    # A stop holds up the jobs that are waiting, and those that come while there is room.
    waiting = wait * own.throughput
    room = max(places - waiting, 1e-9)
    reached = waiting - room * expm1(
        -length * own.throughput * (1 - min(waiting / places, 1)) / room
    )
    stopped = min(down * reached, wait)
    hit = -expm1(-stopped / length)
    moving = share_within(limit, wait - stopped, delayed, places, time, scv)
    if not hit:
        return moving
    spare = max(limit - (wait - stopped) / 2, limit / 2)
    return moving * (1 - hit * exp(-spare * hit / stopped))


def _delayed(node: Node, inner: float) -> float:
    """The share of the jobs that get in and find no free server.

    The chain's arrivals are Poisson. Krämer and Langenbach-Belz's (1976) term corrects for that.
    """
    free = max(1 - node.p_occupied - node.p_overfull, 0.0)
    p = max(1 - free * (node.arrival_rate + node.feed) / (node.carried + node.admitted), 0.0)
    arrivals = max(1 + (node.arrival_scv - 1) * inner, 0.0)
    service = node.scv
    spread = p * p * (4 * arrivals + service)
    if arrivals > 1:
        factor = 4 * p / (arrivals + spread)
    else:
        factor = (1 + arrivals + p * service) / (1 + p * (service - 1) + spread + 1e-300)
    return min(max(p + (arrivals - 1) * p * (1 - p) * factor, 0.1 * p), 1.0)
