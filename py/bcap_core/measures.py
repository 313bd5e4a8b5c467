"""How an allocation performs, in the same words for every model and for the simulator."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from bcap_core.compliance import LimitCheck, check_limits
from bcap_core.scenario import Station
from bcap_core.scenario.goals import Performance
from bcap_core.scenario.network import Network


@dataclass(frozen=True)
class StationMeasures:
    """Long-run averages at one station.

    `busy`, `blocked` and `idle` are shares of the servers' time and add up to 1; repairs count
    as busy, and `down` is their part of it. `queue` counts jobs in the buffer, `wip` all jobs at
    the station, and `full` is the share of time with no free place. `loss_rate` counts the jobs
    that are turned away or give up here, and `abandon_rate` the latter alone. `throughput` counts
    completed services, `scrap_rate` of which are thrown away.
    `wait` is the mean from asking for the station to the start of service, so time blocked upstream
    counts; it is over the jobs that start, or at an assembly over their parts. `within_limit` is
    the share of all who ask that start within the station's `wait_limit`, and None without one.
    `details` holds figures that only one model has.
    """

    name: str
    servers: int
    buffers: int
    throughput: float
    loss_rate: float
    busy: float
    blocked: float
    idle: float
    queue: float
    wip: float
    full: float
    details: Mapping[str, float] = field(default_factory=dict)
    down: float = 0.0
    scrap_rate: float = 0.0
    abandon_rate: float = 0.0
    wait: float = 0.0
    within_limit: float | None = None

    @property
    def occupancy(self) -> float:
        """The servers' share of time not idle."""
        return self.busy + self.blocked

    @property
    def buffer_wait(self) -> float:
        """A job's mean time in the buffer, by Little's law. An assembly's parts are added up."""
        flow = self.throughput + self.abandon_rate
        return self.queue / flow if flow > 0 else 0.0


def station_measures(
    name: str,
    servers: int,
    buffers: int,
    *,
    working: float,
    held: float = 0.0,
    queue: float,
    **others: Any,
) -> StationMeasures:
    """Measures from the mean numbers of jobs in service, `held` on servers, and in the buffer."""
    busy = min(working / servers, 1.0)
    blocked = min(held / servers, 1.0 - busy)
    wip = queue + min(working + held, servers)
    others |= {"busy": busy, "blocked": blocked, "idle": 1.0 - busy - blocked}
    return StationMeasures(name, servers, buffers, queue=queue, wip=wip, **others)


@dataclass(frozen=True)
class Evaluation:
    """Long-run averages for the network.

    `throughput` counts good jobs. `cycle_time` is the mean over all jobs that get in, by Little's
    law; an assembled job's time runs from when its earliest part got in.
    `arrival_rate`, `loss_rate` and `loss_fraction` are None when an entry is unlimited.
    `bottleneck` names the station whose servers work the largest share of the time.
    `goal_met` says whether a target or a budget is kept, and is None under a penalty.
    `caveats` say, in sentences, why the model may be far off on this network.
    `limits` says how each of the scenario's limits stands.
    `closed_form` names the formula, such as "Erlang C", where all measures are exact by one.
    """

    model: str
    servers: tuple[int, ...]
    buffers: tuple[int, ...]
    throughput: float
    arrival_rate: float | None
    loss_rate: float | None
    loss_fraction: float | None
    cost: float
    objective: float | None
    wip: float
    cycle_time: float
    bottleneck: str
    stations: tuple[StationMeasures, ...]
    goal_met: bool | None = field(default=None, kw_only=True)
    caveats: tuple[str, ...] = field(default=(), kw_only=True)
    scrap_rate: float = field(default=0.0, kw_only=True)
    limits: tuple[LimitCheck, ...] = field(default=(), kw_only=True)
    closed_form: str | None = field(default=None, kw_only=True)

    def performance(self) -> Performance:
        """The measures that a goal scores."""
        waits, rest = tuple(s.buffer_wait for s in self.stations), self.arrival_rate or 0.0
        is_rest = self.loss_rate is None or self.loss_rate == max(rest - self.throughput, 0.0)
        return Performance(
            self.throughput, self.wip, waits, lost=None if is_rest else self.loss_rate
        )


def summarize(
    network: Network,
    model: str,
    throughput: float,
    stations: Sequence[StationMeasures],
    caveats: Sequence[str] = (),
    closed_form: str | None = None,
) -> Evaluation:
    """Derive the network's measures from its throughput and its stations'.

    Servers fail only while they work, so a formula's `down` follows from its `busy`.
    """
    if model != "simulation":
        stations = list(map(_with_repairs, stations, network.scenario.stations))
    servers = tuple(station.servers for station in stations)
    buffers = tuple(station.buffers for station in stations)
    cost = network.cost(servers, buffers)
    wip = math.fsum(station.wip for station in stations)
    offered = network.arrival_rate
    lost = max(offered - throughput, 0.0)
    if any(feature.name in ("scrap", "assembly") for feature in network.features):
        lost = math.fsum(station.loss_rate for station in stations)
    scrapped = math.fsum(station.scrap_rate for station in stations)
    leaving = throughput + scrapped + math.fsum(station.abandon_rate for station in stations)
    busiest = max(network.order, key=lambda i: round(stations[i].busy, 9))
    performance = Performance(throughput, wip, tuple(s.buffer_wait for s in stations), lost=lost)
    result = Evaluation(
        model=model,
        servers=servers,
        buffers=buffers,
        throughput=throughput,
        arrival_rate=None if network.unlimited else offered,
        loss_rate=None if network.unlimited else lost,
        loss_fraction=None if network.unlimited else lost / offered,
        cost=cost,
        objective=network.goal.objective(cost, performance),
        wip=wip,
        cycle_time=wip / leaving if leaving > 0 else 0.0,
        bottleneck=network.names[busiest],
        stations=tuple(stations),
        goal_met=network.goal.met(cost, performance),
        caveats=tuple(caveats),
        scrap_rate=scrapped,
        closed_form=closed_form,
    )
    return replace(result, limits=check_limits(network, result)) if network.limits else result


def nobody_late(network: Network, stations: Sequence[StationMeasures]) -> list[StationMeasures]:
    """The measures with every `wait_limit` kept, as it is where no job comes or none waits."""
    return [
        measures if station.wait_limit is None else replace(measures, within_limit=1.0)
        for measures, station in zip(stations, network.scenario.stations, strict=True)
    ]


def _with_repairs(measures: StationMeasures, station: Station) -> StationMeasures:
    if not station.mtbf or not station.mttr:
        return measures
    return replace(measures, down=measures.busy * station.mttr / (station.mtbf + station.mttr))
