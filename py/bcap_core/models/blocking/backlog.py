"""Losses that start far downstream.

A station that only just keeps up has rare, long backlogs, which fill every free place before
it and end at an entry. The chains miss these, as each knows only its neighbours' averages. So
each station is also solved as a single queue that has all the free places upstream as its buffer.
"""

from bcap_core.models.blocking import constants as k
from bcap_core.models.blocking.chain import erlang_loss, stretch
from bcap_core.models.blocking.graph import Node
from bcap_core.models.blocking.room import equivalent_room

CROWDED = 0.05
"""Beyond this share of lost arrivals the correction fades out altogether."""


def backlog_losses(nodes: list[Node]) -> dict[Node, float]:
    """For each entry with a finite rate, the share of its admitted jobs that backlogs cost."""
    storage: dict[Node, float] = {}
    backlogs: dict[Node, float] = {}
    for node in nodes:
        flow, before = node.carried + node.admitted, 0.0
        for link in node.inputs:
            share = link.flow() / flow
            places = link.probability**k.BACKLOG_SPLIT * storage[link.source] / share
            before += share * places**k.BACKLOG_MERGE
        before **= 1 / k.BACKLOG_MERGE
        backlogs[node] = _overflow(node, flow, before) ** k.BACKLOG_BLEND if before else 0.0
        busy = min(flow / node.free_rates[-1], 1.0)
        storage[node] = before + (node.servers - k.BACKLOG_RESERVE) * (1 - busy)
        storage[node] += k.BACKLOG_BUFFER * node.buffers * (1 - busy**4)

    # The causes overlap, so they add as powers: more than the largest, less than their sum.
    shares = {}
    for node in reversed(nodes):
        after = 0.0
        for link in node.outputs:
            target = link.target
            after += backlogs[target] * link.flow() / (target.carried + target.admitted)
        backlogs[node] += after
        if node.arrival_rate and not node.unlimited:
            shares[node] = _extra(node, after) if after else 0.0
    return shares


def _overflow(node: Node, flow: float, storage: float) -> float:
    """The loss of the node as a lone queue with `storage` more places."""
    rho, erlang = flow / node.release, erlang_loss(node, flow)
    head, top, queue = stretch(rho, equivalent_room(node, node.buffers + storage, rho, 1.0, 1.0))
    # The chains see a near cause well enough themselves.
    distance = storage / (storage + k.BACKLOG_NEAR)
    return k.BACKLOG * distance * top * erlang / (head + queue * erlang)


def _extra(entry: Node, backlog: float) -> float:
    local = entry.lost / entry.arrival_rate
    extra: float = max((local**k.BACKLOG_BLEND + backlog) ** (1 / k.BACKLOG_BLEND) - local, 0.0)
    # A network that is congested anyway has no free places to fill, and the chains show that.
    extra /= 1 + (local / CROWDED) ** 3
    return extra / (1 + extra)
