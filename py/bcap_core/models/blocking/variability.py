"""How evenly a station with a queue lets jobs go, and which routes hold it up."""

from math import exp

from bcap_core.models.blocking import constants as k
from bcap_core.models.blocking.graph import Link, Node

MOST = 1e6
"""Variability grows with each rare branch upstream, so it is kept from overflowing."""

Obstacle = tuple[Link, float, float, float]
"""A route, its hold on a source that has a queue, and the rate and s² of its unblocking."""


def describe_release(node: Node, rates: list[float], obstacles: list[Obstacle]) -> None:
    """Set the variability of the node's release, whose rates by occupied servers are given.

    The station's own service and each route contribute by how strongly the release depends on
    them. A route that takes a share p of the jobs lets them go in batches of 1/p, which the
    station feels as stalls.
    """
    release, others = node.release, 1 - 1 / node.servers
    extra = release - rates[-2] if others else release
    own = min(max(extra / node.service_rate, 0.0), 1.0)
    total = 0.0
    for link, hold, rate, _ in obstacles:
        load = min(link.probability * release / rate, 1.0)
        link.share = (hold + 1e-100) * load / (1 - load * others) + 1e-300
        total += link.share
    weighted, whole = [], own
    for link, _, rate, theirs in obstacles:
        link.share /= total
        load = min(link.probability * release / rate, 1.0)
        weight = (1 - own) * link.share / (1 - k.COUPLING * load)
        weighted.append((link, load, theirs, weight))
        whole += weight

    scv, stalls, lengths = (own / whole) ** 2 * node.service_scv, 0.0, 0.0
    for link, load, theirs, weight in weighted:
        target, probability = link.target, link.probability
        weight /= whole
        cross, both = weight * (1 - weight) * load**k.LOAD_POWER, theirs + node.service_scv
        scv += weight * weight * theirs
        scv += cross * (k.HOLD_SCV * theirs + k.HOLD_RANDOMNESS * both / (both + 0.3))
        if probability == 1 and not target.stall_scv:
            continue
        depth = target.buffers / (target.buffers + 2)
        felt = (weight * weight + k.STALL_CROSS * cross) / probability
        felt *= exp(k.STALL_DEPTH * depth - k.STALL_POOLING * others)
        batches = felt * (1 - probability) * (1 + theirs)
        scv += batches * (1 - k.STALL_SHARE)
        new, passed_on = batches * k.STALL_SHARE, felt * target.stall_scv
        stalls += new + passed_on
        length = new * k.STALL_LENGTH * (1 + theirs) / 2 + passed_on * target.stall_length
        lengths += length * load / probability
    # Blocking pads the short services, which evens them out. But it never shortens a long one,
    # so it must not seem to take away so much variability that the station would lose less.
    pace = release / node.free_rates[-1]
    scv = max(scv, node.service_scv * pace ** (3 * node.activity + 6 * (1 - pace)))
    node.scv, node.stall_scv = min(scv, MOST), min(stalls, MOST)
    node.stall_length = min(lengths / stalls, MOST) + 1e-6 if stalls else 1.0
