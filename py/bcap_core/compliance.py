"""How a design's measures stand against the scenario's limits."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from operator import mul
from typing import Any, Protocol

from bcap_core.scenario.constraints import Limit
from bcap_core.scenario.network import Network

WAITING = "waiting"
"""A limit that no scenario has, but that a frontier sets: on a job's mean wait at all stations."""


class Measures(Protocol):
    """An evaluation or a simulation, which in turn holds the checks."""

    @property
    def throughput(self) -> float: ...
    @property
    def scrap_rate(self) -> float: ...
    @property
    def stations(self) -> Sequence[Any]: ...


@dataclass(frozen=True)
class LimitCheck(Limit):
    """A limit with a design's `value`, whose `margin` is negative if it breaks the limit.

    `low` and `high` end a simulation's interval, and are a formula's value. `met` is None while
    the bound lies between them.
    """

    value: float
    margin: float
    low: float
    high: float
    met: bool | None


def check_limits(network: Network, evaluation: Measures) -> tuple[LimitCheck, ...]:
    """Each of the network's limits, against a model's measures or a simulation's."""
    checks = []
    for limit in network.limits:
        value, low, high = _measured(network, limit, evaluation)
        ends = {limit.excess(limit.level_of(end)) <= 0 for end in (low, high)}
        met = ends.pop() if len(ends) == 1 else None
        figures = (value, limit.margin_of(value), low, high, met)
        checks.append(LimitCheck(limit.field, limit.station, limit.bound, limit.assumed, *figures))
    return tuple(checks)


def _measured(network: Network, limit: Limit, measures: Measures) -> tuple[float, float, float]:
    """A limit's value, and the ends of its interval."""
    if limit.field == WAITING:
        return _waiting(network, measures)
    value, name = _MEASURES[limit.field]
    if limit.station is None:
        mean, interval = getattr(measures, value), getattr(measures, name, None)
    else:
        i = network.names.index(limit.station)
        intervals = getattr(measures, name, None)
        mean, interval = getattr(measures.stations[i], value), intervals[i] if intervals else None
    per = network.arrival_rate if limit.field == "max_loss" else 1.0
    return (mean, interval.low / per, interval.high / per) if interval else (mean, mean, mean)


def _waiting(network: Network, measures: Measures) -> tuple[float, float, float]:
    """The stations' waits, each as often as it is met for a job that gets through."""
    jobs = measures.throughput + measures.scrap_rate
    visits = [station.throughput / jobs if jobs else 0.0 for station in measures.stations]
    waits = (
        _measured(network, Limit("max_wait", name, 0, True), measures) for name in network.names
    )
    mean, low, high = (math.fsum(map(mul, visits, ends)) for ends in zip(*waits, strict=True))
    return mean, low, high


_MEASURES = {
    "max_loss": ("loss_fraction", "loss_interval"),
    "max_cycle_time": ("cycle_time", "cycle_time_interval"),
    "max_wip": ("wip", "wip_interval"),
    "max_wait": ("wait", "wait_intervals"),
    "max_occupancy": ("occupancy", "occupancy_intervals"),
    "wait_share": ("within_limit", "within_limit_intervals"),
}
"""The measure that each field limits, and where a simulation keeps its interval."""
