"""Variability, restated as the size of the buffer in a station with exponential times.

A diffusion with twice the variance needs twice the room for the same loss. That gives the
leading term, buffers / s̄², where s̄² is the mean s² of arrivals and releases.
"""

from math import exp, expm1, log, log1p, sqrt

from bcap_core.models.blocking import constants as k
from bcap_core.models.blocking.graph import Node

STEADIEST = 0.001
"""Added to every sum of two s², so that constant times have a finite room."""

LOCKSTEP = 0.05
"""With less variability than this on both sides, servers fall into step with one another."""


def equivalent_room(node: Node, buffers: float, rho: float, scv: float, senders: float) -> float:
    """The places, above −1, that act as `buffers` do at the load `rho`.

    Jobs come from `senders` servers with variability `scv`. With exponential times and no
    stalls, the answer is `buffers`.
    """
    decay, sender_spread = -log(rho), sqrt(senders) - 1
    # Over a few jobs, many servers together look like a Poisson stream.
    window = k.WINDOW * buffers + 1
    pooling = k.POOLING * (scv + node.scv) / (scv + node.scv + LOCKSTEP)
    arrivals = 1 + (scv - 1) * window / (window + pooling * sender_spread)
    releases = 1 + (node.scv - 1) * window / (window + pooling * node.spread)
    total = arrivals + releases + STEADIEST
    scale = total / (2 + STEADIEST)
    # The next term in the decay rate of a queue between two gamma renewal streams.
    skew = exp(k.SKEW * decay / sqrt(36 + 4 * decay * decay) * (releases - arrivals) / total)
    # The servers on both sides give some slack even with no buffer, and that is rescaled too.
    slack = k.SLACK + k.SLACK_PER_SENDER * sender_spread + k.SLACK_PER_SERVER * node.spread
    slack *= (1 + k.SLACK_SATURATION) / (1 + k.SLACK_SATURATION / sqrt(scale))
    room = (buffers * skew + slack * (1 - scale)) / scale
    if room < -0.5:
        return -0.95 + 0.45 * exp((room + 0.5) / 0.45)
    if room > 0 and node.stall_scv > 1e-9:
        return _with_stalls(room, decay, node.stall_scv / total, node.stall_length / scale)
    return room


def _with_stalls(room: float, decay: float, variance: float, length: float) -> float:
    """Shrink the room for stalls, which add `variance` times the diffusion's own.

    With exponential jumps of mean `length`, the queue's tail is a mix of two exponentials.
    Short stalls then count as more diffusion, while long ones fill any buffer and count less.
    """
    middle = 1 + variance + length * decay
    root = sqrt((1 + variance - length * decay) ** 2 + 4 * variance * length * decay)
    slower = 2 / (middle + root) if middle > 0 else (middle - root) / (2 * length * decay)
    gap = root / length
    early = (1 - slower) / gap * -expm1(-gap * room)
    weight = early * decay
    if abs(weight) > 1e-9:
        early = -log1p(-min(weight, 1 - 1e-15)) / decay
    return slower * room + early
