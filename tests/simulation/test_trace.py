from collections import Counter, deque
from dataclasses import replace
from itertools import chain, islice, pairwise

import pytest
from hypothesis import given

from bcap_core.examples import example
from bcap_core.scenario import UNLIMITED, Station
from bcap_core.simulation import simulate, trace_job
from tests.simulation.support import DIAMOND, line, reordered
from tests.strategies import scenarios, seeded


def events_of(scenario, count, seed=None):
    return list(islice(chain.from_iterable(t.events for t in trace_job(scenario, seed)), count))


class Replay:
    """Follows events as an animation does, and objects to any that breaks the network's rules."""

    def __init__(self, scenario):
        self.stations = scenario.stations
        self.servers = [{} for _ in self.stations]
        self.queues = [deque() for _ in self.stations]
        self.waiting = [deque() for _ in self.stations]
        self.due, self.broken = {}, {}

    def full(self, i):
        station = self.stations[i]
        return len(self.servers[i]) + len(self.queues[i]) == station.servers + station.buffers

    def follow(self, event):
        job, i = event.job, event.station
        servers, queue = self.servers[i], self.queues[i]
        match event.kind:
            case "lost":
                assert self.full(i)
            case "queue":
                assert len(servers) == self.stations[i].servers
                assert not self.full(i)
                queue.append(job)
            case "start":
                assert not queue or queue.popleft() == job
                assert event.server in set(range(self.stations[i].servers)) - set(servers)
                servers[event.server], self.due[job] = job, event.until
            case "down":
                assert servers[event.server] == job
                assert job not in self.broken
                self.broken[job] = event.until
            case "up":
                assert self.broken.pop(job) == event.time
            case "finish":
                assert self.due.pop(job) == event.time
                assert job not in self.broken
            case "blocked":
                assert self.full(event.target)
                self.waiting[event.target].append(job)
            case "move":
                assert servers.pop(event.server) == job
                assert not self.full(event.target)
                assert not self.waiting[event.target] or self.waiting[event.target].popleft() == job
            case "exit":
                assert servers.pop(event.server) == job
        assert event.queue == len(queue)


def replay(scenario, count):
    events, state = events_of(scenario, count), Replay(scenario)
    for event in events:
        state.follow(event)
    assert all(a.time <= b.time for a, b in pairwise(events))
    return Counter(event.kind for event in events)


def test_jobs_queue_block_and_are_lost_by_the_rules():
    kinds = replay(DIAMOND, 10_000)
    assert set(kinds) == {"arrive", "lost", "queue", "start", "finish", "blocked", "move", "exit"}


@seeded(15)
@given(scenarios())
def test_any_network_replays(scenario):
    assert replay(scenario, 1_000)["exit"] > 0


def test_a_never_starved_entry_loses_nothing():
    kinds = replay(example("machining-line"), 5_000)
    assert kinds["lost"] == 0 < kinds["blocked"]


def test_breakdowns_come_as_often_and_last_as_long_as_asked():
    scenario = line(Station("A", 0.5, UNLIMITED, mtbf=4, mttr=1))
    replay(scenario, 2_000)
    events = events_of(scenario, 25_000)
    repairs = [event.until - event.time for event in events if event.kind == "down"]
    assert sum(repairs) / len(repairs) == pytest.approx(1, rel=0.07)
    assert (events[-1].time - sum(repairs)) / len(repairs) == pytest.approx(4, rel=0.07)


def test_the_trace_is_the_run_that_is_measured():
    arrivals = [event for event in events_of(DIAMOND, 5_000, seed=5) if event.kind == "arrive"]
    assert arrivals[299].time == simulate(DIAMOND, 300, seed=5).duration


def test_every_allocation_meets_the_same_jobs():
    def jobs(scenario):
        events = events_of(scenario, 3_000)
        arrivals = [(e.time, e.station) for e in events if e.kind == "arrive"][:200]
        starts = {(e.job, e.station): e.until - e.time for e in events if e.kind == "start"}
        return arrivals, starts

    lean_arrivals, lean = jobs(DIAMOND)
    rich_arrivals, rich = jobs(DIAMOND.with_allocation((3, 3, 2, 2), (4, 1, 1, 2)))
    assert lean_arrivals == rich_arrivals
    shared = lean.keys() & rich.keys()
    assert 200 < len(shared) < len(rich)
    assert [lean[visit] for visit in shared] == pytest.approx([rich[visit] for visit in shared])


def test_stations_are_numbered_as_the_scenario_lists_them():
    mirrored = [
        replace(e, station=3 - e.station, target=None if e.target is None else 3 - e.target)
        for e in events_of(reordered(DIAMOND), 300)
    ]
    assert mirrored == events_of(DIAMOND, 300)
