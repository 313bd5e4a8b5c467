"""The changes that can be made at a station."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from math import sqrt
from typing import NamedTuple

from bcap_core.measures import Evaluation
from bcap_core.scenario import UNLIMITED, Scenario, Station, limits
from bcap_core.scenario.network import Network
from bcap_core.words.nouns import at_station, nouns_of

ALL_STATIONS = 24
"""Up to so many stations, every change is tried. Beyond, the work would grow as their square."""
FEWEST_STATIONS = 4


def _steadier(station: Station) -> Station:
    """Half the s². Measured times set their own, so they are drawn in towards their mean."""
    if not station.service_times:
        return replace(station, scv=station.scv / 2)
    mean = 1 / station.service_rate
    times = tuple(mean + (time - mean) / sqrt(2) for time in station.service_times)
    return replace(station, service_times=times)


def _has_use_for_place(station: Station, scenario: Scenario) -> bool:
    is_stock = station.arrival_rate == UNLIMITED and scenario.conwip is None
    return station.buffers < limits.BUFFERS and station.servers != UNLIMITED and not is_stock


class Kind(NamedTuple):
    label: str
    applies: Callable[[Station, Scenario], object]
    make: Callable[[Station], Station]


KINDS = {
    "faster": Kind(
        "{station} 10% faster",
        lambda s, _: True,
        lambda s: replace(s, service_rate=s.service_rate * 1.1),
    ),
    "repairs": Kind(
        "Repair time halved at {station}",
        lambda s, _: s.mtbf and s.mttr,
        lambda s: replace(s, mttr=(s.mttr or 0.0) / 2),
    ),
    "failures": Kind(
        "Failures halved at {station}",
        lambda s, _: s.mtbf and s.mttr,
        lambda s: replace(s, mtbf=(s.mtbf or 0.0) * 2),
    ),
    "scrap": Kind(
        "Scrap halved at {station}", lambda s, _: s.scrap, lambda s: replace(s, scrap=s.scrap / 2)
    ),
    "variability": Kind("Variability halved at {station}", lambda s, _: s.scv, _steadier),
    "server": Kind(
        "One more {server} {where}",
        lambda s, _: s.servers < limits.SERVERS,
        lambda s: replace(s, servers=s.servers + 1),
    ),
    "place": Kind(
        "One more {place} {where}",
        _has_use_for_place,
        lambda s: replace(s, buffers=s.buffers + 1),
    ),
}


@dataclass(frozen=True)
class Change:
    """One `kind` of change at the station with this `index`."""

    kind: str
    index: int
    station: str
    label: str

    def apply(self, scenario: Scenario) -> Scenario:
        """The scenario with this change made."""
        stations = list(scenario.stations)
        stations[self.index] = KINDS[self.kind].make(stations[self.index])
        return replace(scenario, stations=tuple(stations))


def changes_of(network: Network) -> list[Change]:
    """Each change that applies: by kind, and then upstream first."""
    scenario, nouns = network.scenario, nouns_of(network.scenario)

    def label(kind: Kind, name: str) -> str:
        words = {"server": nouns.server.one, "place": nouns.place.one}
        return kind.label.format(station=name, where=at_station(scenario, name), **words)

    return [
        Change(name, i, network.names[i], label(kind, network.names[i]))
        for name, kind in KINDS.items()
        for i in network.order
        if kind.applies(scenario.stations[i], scenario)
    ]


def shortlist(
    changes: Sequence[Change], network: Network, today: Evaluation | None, measure: str
) -> list[Change]:
    """Of each kind of change in a large network, those at the stations where it promises most."""
    kept = max(ALL_STATIONS**2 // len(network.names), FEWEST_STATIONS)
    if today is None:
        flows = zip(network.flows(network.nominal_arrivals), network.service_rates, strict=True)
        loads = [f / rate / c for (f, rate), c in zip(flows, network.scenario.servers, strict=True)]
    else:
        loads = [s.busy if measure == "throughput" else s.wip for s in today.stations]

    def promise(change: Change) -> float:
        station, load = network.scenario.stations[change.index], loads[change.index]
        if change.kind == "scrap":
            return station.scrap
        if change.kind == "place":
            return max([load, *(loads[j] for j, _ in network.predecessors[change.index])])
        if change.kind in ("repairs", "failures"):
            return load * (1 - network.service_rates[change.index] / station.service_rate)
        return load

    by_kind = ([change for change in changes if change.kind == kind] for kind in KINDS)
    chosen = {c for same in by_kind for c in sorted(same, key=promise, reverse=True)[:kept]}
    return [change for change in changes if change in chosen]
