"""The event loop: blocking after service, losses only at the entries."""

from collections.abc import Callable
from dataclasses import dataclass
from heapq import heappop, heappush
from math import fsum, inf, log
from typing import TypeAlias

from bcap_core.network import Network
from bcap_core.simulation.nodes import Itinerary, Node, build_nodes

Observer: TypeAlias = Callable[[str, float, int, Node, Node | None, float], None]
"""Hears each event: its kind, time, job, station, the job's next station and its service time."""

# Events at one instant go in order of job number, so the oldest job moves first. Arrivals carry
# numbers above every job's, so they find the places that the instant has freed.
_ARRIVAL = 1 << 62


@dataclass(frozen=True, slots=True)
class Totals:
    """What has added up since the start, in the engine's unit. Stations are upstream first."""

    time: float
    arrivals: int
    departures: int
    job_time: float
    admitted: list[int]
    work: list[float]
    blocked: list[float]
    queue: list[float]
    full: list[float]


class Engine:
    """A network in motion, from empty. Its clock counts in `unit`s of the user's time."""

    def __init__(self, network: Network, seed: int, observer: Observer | None = None) -> None:
        self.unit = 1 / max(station.service_rate for station in network.scenario.stations)
        self.nodes = build_nodes(network, seed, self.unit)
        self.observer = observer
        self.now = 0.0
        self.arrivals = self.departures = 0
        self.calendar: list[tuple[float, int, Node, Node | None, Itinerary]] = []
        self._arrival_number = {node: _ARRIVAL + rank for rank, node in enumerate(self.nodes)}
        for node in self.nodes:
            if node.gap < inf:
                for _ in range(node.idle if node.unlimited else 1):
                    self._expect_arrival(node, 0.0)

    def advance(self, effort: int, until: float = inf) -> int:
        """Run until `until` jobs have arrived or the effort is spent, and return what was spent.

        An event costs 1, and an arrival 1 more for each visit that it has to draw.
        """
        calendar, observer = self.calendar, self.observer
        enter, release = self._enter, self._release
        now, spent = self.now, 0
        while spent < effort:
            now, job, node, target, itinerary = heappop(calendar)
            spent += 1
            if job >= _ARRIVAL:
                spent += self._arrive(node, now)
                if self.arrivals >= until:
                    break
                continue
            if observer:
                observer("finish", now, job, node, target, 0.0)
            if target is None:
                self.departures += 1
                if observer:
                    observer("exit", now, job, node, None, 0.0)
            elif target.room:
                if observer:
                    observer("move", now, job, node, target, 0.0)
                enter(target, now, job, itinerary)
            else:
                target.held.append((job, node, itinerary))
                node.blocked += 1
                node.blocked_time -= now
                if observer:
                    observer("blocked", now, job, node, target, 0.0)
                continue
            release(node, now)
        self.now = now
        return spent

    def totals(self) -> Totals:
        """The totals at this instant, with the spells that are under way cut off here."""
        now, nodes = self.now, self.nodes
        ahead = dict.fromkeys(nodes, 0.0)
        for time, job, node, _, _ in self.calendar:
            if job < _ARRIVAL:
                ahead[node] += time - now
        work = [node.work - ahead[node] for node in nodes]
        blocked = [node.blocked_time + node.blocked * now for node in nodes]
        queue = [node.queue_time + len(node.queue) * now for node in nodes]
        return Totals(
            time=now,
            arrivals=self.arrivals,
            departures=self.departures,
            job_time=fsum(work + blocked + queue),
            admitted=[node.admitted for node in nodes],
            work=work,
            blocked=blocked,
            queue=queue,
            full=[node.full_time + (0.0 if node.room else now) for node in nodes],
        )

    def _expect_arrival(self, node: Node, now: float) -> None:
        time = now - node.gap * log(1.0 - node.uniform())
        heappush(self.calendar, (time, self._arrival_number[node], node, None, []))

    def _arrive(self, node: Node, now: float) -> int:
        """Admit or lose a job from outside. Returns the number of visits drawn for it."""
        self.arrivals = job = self.arrivals + 1
        itinerary = node.draw_itinerary()
        visits = len(itinerary)
        if not node.unlimited:
            self._expect_arrival(node, now)
        if self.observer:
            self.observer("arrive", now, job, node, None, 0.0)
        if node.room:
            node.admitted += 1
            self._enter(node, now, job, itinerary)
        elif self.observer:
            self.observer("lost", now, job, node, None, 0.0)
        return visits

    def _enter(self, node: Node, now: float, job: int, itinerary: Itinerary) -> None:
        """Give a job one of the station's free places."""
        node.room -= 1
        if not node.room:
            node.full_time -= now
        if node.idle:
            node.idle -= 1
            self._start(node, now, job, itinerary)
        else:
            node.queue.append((job, itinerary))
            node.queue_time -= now
            if self.observer:
                self.observer("queue", now, job, node, None, 0.0)

    def _start(self, node: Node, now: float, job: int, itinerary: Itinerary) -> None:
        time, target = itinerary.pop()
        node.work += time
        heappush(self.calendar, (now + time, job, node, target, itinerary))
        if self.observer:
            self.observer("start", now, job, node, target, time)

    def _release(self, node: Node, now: float) -> None:
        """Reuse the server that a job has left, and pass the free place on upstream."""
        while True:
            if not node.room:
                node.full_time += now
            node.room += 1
            if node.queue:
                job, itinerary = node.queue.popleft()
                node.queue_time += now
                self._start(node, now, job, itinerary)
            else:
                node.idle += 1
            if not node.held:
                if node.unlimited:
                    self._expect_arrival(node, now)
                return
            job, source, itinerary = node.held.popleft()
            source.blocked -= 1
            source.blocked_time += now
            if self.observer:
                self.observer("move", now, job, source, node, 0.0)
            self._enter(node, now, job, itinerary)
            node = source
