"""A queueing network and the question asked of it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

UNLIMITED = math.inf
"""The `arrival_rate` of an entry that is never starved."""

Goal = Literal["penalty", "target_throughput", "budget"]


@dataclass(frozen=True)
class Station:
    """One station. `buffers` counts waiting places, servers not included."""

    name: str
    service_rate: float
    arrival_rate: float = 0.0
    scv: float = 1.0
    servers: int = 1
    buffers: int = 0
    min_servers: int | None = None
    max_servers: int | None = None
    min_buffers: int | None = None
    max_buffers: int | None = None
    server_cost: float | None = None
    buffer_cost: float | None = None
    mtbf: float | None = None
    mttr: float | None = None
    x: float | None = None
    y: float | None = None


@dataclass(frozen=True)
class Route:
    """The chance that a job finished at `source` goes on to `target`."""

    source: str
    target: str
    probability: float = 1.0


@dataclass(frozen=True)
class Objective:
    """Prices, and one goal. With no goal given, `penalty` is the paper's 1000."""

    server_cost: float = 0.5
    buffer_cost: float = 0.5
    penalty: float | None = None
    target_throughput: float | None = None
    budget: float | None = None

    def __post_init__(self) -> None:
        if self.penalty is None and self.goal == "penalty":
            object.__setattr__(self, "penalty", 1000.0)

    @property
    def goal(self) -> Goal:
        """The name of the field that holds the goal."""
        if self.target_throughput is not None:
            return "target_throughput"
        return "penalty" if self.budget is None else "budget"


@dataclass(frozen=True)
class Scenario:
    """A network, its current allocation, and how to improve it."""

    stations: tuple[Station, ...]
    routes: tuple[Route, ...] = ()
    objective: Objective = field(default_factory=Objective)
    model: str = "blocking"
    method: str = "auto"
    seed: int = 1
    name: str = ""
    description: str = ""
    time_unit: str = ""
    currency: str = ""

    @property
    def servers(self) -> tuple[int, ...]:
        """The current servers, in the order of the stations."""
        return tuple(station.servers for station in self.stations)

    @property
    def buffers(self) -> tuple[int, ...]:
        """The current waiting places, in the order of the stations."""
        return tuple(station.buffers for station in self.stations)

    def with_allocation(self, servers: Sequence[int], buffers: Sequence[int]) -> "Scenario":
        """The same scenario with other servers and buffers."""
        stations = tuple(
            replace(station, servers=c, buffers=b)
            for station, c, b in zip(self.stations, servers, buffers, strict=True)
        )
        return replace(self, stations=stations)
