"""How evenly a station with a queue lets jobs go, and which routes hold it up."""

from typing import NamedTuple

from bcap_core.models.blocking import constants as k
from bcap_core.models.blocking.graph import Link, Node


class Obstacle(NamedTuple):
    """A route's chance of blocking a station that has a queue, and its rate of unblocking."""

    link: Link
    hold: float
    release: float


def describe_release(node: Node, rates: list[float], obstacles: list[Obstacle]) -> None:
    """Set the variability of the node's release, whose rates by occupied servers are given.

    The station's own service and each route contribute by how strongly the release depends on
    them. A route that takes a share p of the jobs lets them go in batches of 1/p, which the
    station feels as stalls.
    """
    release, others = node.release, 1 - 1 / node.servers
    extra = release - rates[-2] if others else release
    own = min(max(extra / node.service_rate, 0.0), 1.0)
    loads, weights, total = [], [], 0.0
    for link, hold, rate in obstacles:
        load = min(link.probability * release / rate, 1.0)
        link.held_in_run = 1 / (1 - load * others)
        link.share = (hold + 1e-100) * load * link.held_in_run + 1e-300
        total += link.share
        loads.append(load)
    for (link, _, _), load in zip(obstacles, loads, strict=True):
        link.share /= total
        weights.append((1 - own) * link.share / (1 - k.COUPLING * load))
    total = own + sum(weights)

    scv, stalls, lengths = (own / total) ** 2 * node.service_scv, 0.0, 0.0
    for (link, _, rate), load, weight in zip(obstacles, loads, weights, strict=True):
        target, probability = link.target, link.probability
        weight /= total
        cross = weight * (1 - weight) * load**k.LOAD_POWER
        theirs = target.scv
        if rate != target.release:
            theirs += (1 - rate / target.release) * (k.MERGE_SCV + k.MERGE_SCV_GAIN * theirs)
        both = theirs + node.service_scv
        scv += weight * weight * theirs
        scv += cross * (k.HOLD_SCV * theirs + k.HOLD_RANDOMNESS * both / (both + 0.3))
        felt = (weight * weight + k.STALL_CROSS * cross) / probability
        batches = felt * (1 - probability) * (1 + theirs)
        scv += batches * (1 - k.STALL_SHARE)
        new, passed_on = batches * k.STALL_SHARE, felt * target.stall_scv
        stalls += new + passed_on
        length = new * k.STALL_LENGTH * (1 + theirs) / 2 + passed_on * target.stall_length
        lengths += length * load / probability
    node.scv, node.stall_scv = scv, stalls
    node.stall_length = lengths / stalls + 1e-6 if stalls else 1.0
