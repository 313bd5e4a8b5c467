"""The forward pass: how hard, and how evenly, each station is pressed from upstream."""

from bcap_core.models.blocking import constants as k
from bcap_core.models.blocking.chain import rooms, solve_chain
from bcap_core.models.blocking.graph import Node

OVERDRIVE = 4.0
"""No pressure exceeds this many times what its source's servers can do."""

LONGEST_RUN = 50.0
"""A run that is inherited from upstream counts up to this many jobs."""


def start(node: Node) -> None:
    """A first guess: the pressure is the flow that comes."""
    for link in node.inputs:
        link.pressure = link.probability * (link.source.carried + link.source.admitted)
    pool(node)
    settle(node)
    send(node)


def settle(node: Node) -> None:
    """Solve the node's chain for its present pressure and release."""
    if not node.unlimited:
        node.entry_room, node.room = rooms(node, node.pressure, node.arrival_scv, node.senders)
    solve_chain(node)


def press(node: Node, gain: float = 1.0) -> None:
    """Move the pressure towards the one at which the node carries the flow that comes.

    The time between two jobs is 1/pressure plus the blocked time. Keeping the latter gives the
    step of Dallery, David and Xie (1988). `gain` lengthens or shortens it.
    """
    flow = free = 0.0
    for link in node.inputs:
        source = link.source
        sent = link.probability * (source.carried + source.admitted)
        link.pressure = sent / (1 - source.blocked * link.share)
        flow += sent
        free += link.pressure
    step = 1 + gain * node.pressure * (1 / flow - 1 / node.carried)
    scale = node.pressure / max(step, 0.3) / free
    for link in node.inputs:
        most = OVERDRIVE * link.probability * link.source.free_rates[-1]
        link.pressure = min(link.pressure * scale, most)
    pool(node)


def pool(node: Node) -> None:
    """Treat the node's inputs as one group of equal senders."""
    inputs = node.inputs
    if len(inputs) == 1:
        link = inputs[0]
        node.pressure, node.arrival_scv = link.pressure, link.scv
        node.senders, node.sender_activity = link.source.servers, link.source.activity
    elif inputs:
        total = sum([link.pressure for link in inputs])
        scv = activity = concentration = 0.0
        for link in inputs:
            weight = link.pressure / total
            scv += weight * link.scv
            activity += weight * link.source.activity
            concentration += weight * weight / link.source.servers
        node.pressure, node.arrival_scv = total, scv
        node.senders, node.sender_activity = 1 / concentration, activity


def send(node: Node) -> None:
    """Describe the stream that leaves the node while nothing blocks it."""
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
    smoothing = k.SMOOTHING * k.SMOOTHING_RANGE * 2 * activity / (1 + activity)
    for link in node.outputs:
        reach = k.SMOOTHING_RANGE + node.buffers + k.SMOOTHING_DECAY * link.target.buffers
        scv = weight * node.service_scv + (1 - weight) * arrivals / (1 + smoothing / reach)
        scv += k.OTHER_BRANCHES * node.blocked * (1 - link.share)
        link.scv = 1 + link.probability * (scv - 1)
