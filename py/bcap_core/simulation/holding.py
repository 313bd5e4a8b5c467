"""Intervals for the time that jobs spend inside: work in process, waits, and time on servers."""

from collections.abc import Sequence
from itertools import compress
from math import fsum
from typing import NamedTuple

from bcap_core.measures import StationMeasures
from bcap_core.scenario import UNLIMITED
from bcap_core.simulation import unseen
from bcap_core.simulation.intervals import (
    Interval,
    burst_size,
    correlation,
    share_interval,
    skewed_interval,
    total_variance,
)
from bcap_core.simulation.window import Window

_WANDERING = 0.6
"""Batches this correlated are too short to have seen how full the network gets."""


class StationIntervals(NamedTuple):
    buffer_wait: Interval
    wait: Interval
    within_limit: Interval | None
    occupancy: Interval


class Holding:
    """The intervals of one window, in which the `stations` were measured."""

    def __init__(self, window: Window, stations: Sequence[StationMeasures]) -> None:
        self.window, self.stations = window, stations
        self.places, self.long_stay = unseen.places(window.network), unseen.long_stay(window)
        self.stall = unseen.stall(window)
        self.spells = unseen.spells(window, stations)
        is_open = [s.buffers == UNLIMITED for s in stations]
        self.open_spell = max((s.waiting for s in compress(self.spells, is_open)), default=0.0)
        """The waiting in the worst spell at an unlimited queue."""
        self._is_unused = [
            not flow for flow in window.network.flows(window.network.nominal_arrivals)
        ]

    def interval(
        self,
        held: Sequence[float],
        weights: Sequence[float],
        value: float,
        places: int | None = None,
        spell: float = 0.0,
    ) -> Interval:
        """The interval of `value`, the time that jobs `held` some `places`, per `weights`.

        A `spell` is the time that one spell of congestion may add, also if none was seen.
        """
        window, total = self.window, fsum(held)
        if total <= 0 and not spell:
            return Interval(value, value)
        variance = total_variance(held, weights, level=True)
        one_job = total / max(fsum(window.leaving), 1.0)
        size = max(burst_size(total, variance, spell), one_job, self.long_stay)
        ends = skewed_interval(total, variance, size, len(held))
        low, high = max(min(ends.low, total - one_job), 0.0), ends.high
        if not window.settled or correlation(held, window.durations) > _WANDERING:
            high = max(high, (self.places if places is None else places) * window.duration)
        if total <= 0:
            return Interval(0.0, high / max(fsum(weights), 1.0))
        return Interval(value * (low / total), value * (high / total))

    def of_station(self, rank: int) -> StationIntervals:
        """The intervals of one station's measures."""
        window, network = self.window, self.window.network
        i = network.order[rank]
        own, spell = self.stations[i], self.spells[i]
        places = self.places if own.buffers > self.places or network.features else own.buffers
        queued = self.interval(window.times("queue", rank), window.leaving, own.buffer_wait, places)
        if self._is_unused[i]:
            nothing = Interval(0.0, 0.0)
            kept = None if own.within_limit is None else Interval(1.0, 1.0)
            return StationIntervals(queued, nothing, kept, nothing)
        wait = Interval(0.0, 0.0)
        if spell.waiting or own.wait:
            waited, started = window.times("waited", rank), window.counts("started", rank)
            wait = self.interval(waited, started, own.wait, spell=spell.waiting)
        within = None
        if own.within_limit is not None:
            within = share_interval(*window.in_time(rank), spell.jobs, window.settled)
        return StationIntervals(queued, wait, within, self._occupancy(rank, own))

    def _occupancy(self, rank: int, own: StationMeasures) -> Interval:
        window = self.window
        station = window.network.scenario.stations[window.network.order[rank]]
        never_idle = station.arrival_rate == UNLIMITED and not window.network.scenario.conwip
        if own.servers == UNLIMITED or never_idle:
            return Interval(own.occupancy, own.occupancy)
        times = zip(window.times("work", rank), window.times("blocked", rank), strict=True)
        occupied = [(work + blocked) / own.servers for work, blocked in times]
        pause = max((1 + station.scv) / station.service_rate / own.servers, self.stall)
        ends = share_interval(occupied, window.durations, pause, window.settled)
        return Interval(min(ends.low, own.occupancy), max(ends.high, own.occupancy))
