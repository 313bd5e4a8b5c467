"""Stations as the event loop holds them, and each job's way through them."""

from bisect import bisect_right
from collections import deque
from itertools import accumulate
from math import inf
from random import Random
from typing import TypeAlias

from bcap_core.network import Network
from bcap_core.scenario import UNLIMITED, Station
from bcap_core.simulation.sampling import Sampler, gamma, with_breakdowns

Itinerary: TypeAlias = list[tuple[float, "Node | None"]]
"""A job's remaining visits, last first: its time on the server, and where it goes then."""


class Node:
    """One station: its settings, its state and its running totals.

    A total of time is kept by subtracting the clock when a spell begins and adding it when the
    spell ends. `work` instead gains a service's whole length when it starts.
    """

    __slots__ = (
        "admitted", "blocked", "blocked_time", "chances", "full_time", "gap", "held", "idle",
        "index", "queue", "queue_time", "room", "service", "targets", "uniform", "unlimited",
        "work",
    )  # fmt: skip

    def __init__(self, index: int, station: Station, unit: float, stream: int) -> None:
        self.index = index
        self.unlimited = station.arrival_rate == UNLIMITED
        self.gap = _scaled(1 / station.arrival_rate, unit) if station.arrival_rate else inf
        self.service = _service(station, unit)
        self.uniform = Random(stream).random
        self.targets: list[Node | None] = []
        self.chances: list[float] = []
        self.idle = station.servers
        self.blocked = 0
        self.room = station.servers + (0 if self.unlimited else station.buffers)
        self.queue: deque[tuple[int, Itinerary]] = deque()
        # Jobs blocked on their servers upstream, in the order in which they get in.
        self.held: deque[tuple[int, Node, Itinerary]] = deque()
        self.admitted = 0
        self.work = self.blocked_time = self.queue_time = self.full_time = 0.0

    def draw_itinerary(self) -> Itinerary:
        """Every service time and turn of the next job to arrive here from outside.

        They are drawn at once from this entry's own stream, even for a job that will be lost. So
        a job is the same job under every allocation: common random numbers.
        """
        uniform = self.uniform
        visits: Itinerary = []
        node: Node | None = self
        while node is not None:
            time = node.service(uniform)
            node = node.targets[bisect_right(node.chances, uniform()) if node.chances else 0]
            visits.append((time, node))
        visits.reverse()
        return visits


def build_nodes(network: Network, seed: int, unit: float) -> list[Node]:
    """The empty stations, upstream first, with times counted in `unit`."""
    stations = network.scenario.stations
    # Random() ignores a seed's sign, so negative seeds are folded onto the odd numbers.
    base = (2 * abs(seed) + (seed < 0)) << 32
    nodes = {i: Node(i, stations[i], unit, base + rank) for rank, i in enumerate(network.order)}
    for i, node in nodes.items():
        links = network.successors[i]
        node.targets = [nodes[j] for j, _ in links]
        if network.exit_probabilities[i]:
            node.targets.append(None)
        node.chances = list(accumulate(p for _, p in links))[: len(node.targets) - 1]
    return list(nodes.values())


def _service(station: Station, unit: float) -> Sampler:
    work = gamma(_scaled(1 / station.service_rate, unit), _scaled(station.scv, 1))
    if not station.mtbf or not station.mttr:
        return work
    return with_breakdowns(work, _scaled(station.mtbf, unit), _scaled(station.mttr, unit))


def _scaled(value: float, unit: float) -> float:
    """The value in `unit`, rounded so that a change of the user's time unit leaves no trace."""
    return float(f"{value / unit:.12g}")
