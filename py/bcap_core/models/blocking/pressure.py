"""The forward pass: how hard, and how evenly, each station is pressed from upstream."""

from bcap_core.models.blocking import constants as k
from bcap_core.models.blocking.graph import Node

LONGEST_RUN = 50.0
"""A run that is inherited from upstream counts up to this many jobs."""


def wanted_pressures(node: Node) -> list[float]:
    """A step towards the pressures at which the node carries the flows that come.

    The time between two jobs is 1/pressure plus the blocked time. Keeping the latter gives the
    step of Dallery, David and Xie's algorithm for production lines.
    """
    flow, free = 0.0, []
    for link in node.inputs:
        sent = link.flow()
        flow += sent
        free.append(sent / (1 - link.source.blocked * link.share))
    step = 1 + node.pressure * (1 / flow - 1 / node.carried)
    total = node.pressure / (step if step > 0.3 else 0.3)
    if len(free) == 1:
        return [total]
    scale = total / sum(free)
    return [part * scale for part in free]


def pool(node: Node) -> None:
    """Add up the node's inputs."""
    inputs = node.inputs
    if len(inputs) == 1:
        link = inputs[0]
        node.pressure, node.arrival_scv = link.pressure, link.scv
        node.senders, node.sender_activity = link.source.servers, link.source.activity
    elif inputs:
        total = sum([link.pressure for link in inputs])
        scv = activity = 0.0
        for link in inputs:
            weight = link.pressure / total
            scv += weight * link.scv
            activity += weight * link.source.activity
        node.pressure, node.arrival_scv, node.sender_activity = total, scv, activity


def send(node: Node, renewal: float = 1.0) -> None:
    """Describe the stream that leaves the node while nothing blocks it.

    Its variability moves to the new value by the share `renewal`.
    """
    busy = (node.carried + node.admitted) / node.service_rate
    node.activity = activity = busy / (busy + node.idle)
    node.blocked = min(max(1 - (busy + node.idle) / node.servers, 0.0), 1 - 1e-12)
    if not node.outputs:
        return
    inherited = 0.0
    for link in node.inputs:
        source = link.source
        idleness = (1 - source.activity) ** k.RUN_IDLENESS
        inherited += (link.pressure / node.pressure) ** 2 * min(source.run, LONGEST_RUN) * idleness
    node.run = k.RUN + k.RUN_PER_BUFFER * node.buffers + k.RUN_PER_SERVER * node.spread
    node.run += k.RUN_INHERITED * inherited
    # A busy station passes on its service's variability, and an idle one that of its arrivals.
    # Short buffers smooth the latter, as a wait and a service then alternate.
    weight = activity**k.BUSY_WEIGHT
    arrivals = 1 + (node.arrival_scv - 1) * node.pressure / (node.pressure + node.arrival_rate)
    smoothing = k.SMOOTHING * k.SMOOTHING_RANGE * (2 * activity / (1 + activity)) ** 2
    for link in node.outputs:
        reach = k.SMOOTHING_RANGE + node.buffers + k.SMOOTHING_DECAY * link.target.buffers
        scv = weight * node.service_scv + (1 - weight) * arrivals / (1 + smoothing / reach)
        scv += k.OTHER_BRANCHES * node.blocked * (1 - link.share)
        link.scv += renewal * (1 + link.probability * (scv - 1) - link.scv)
