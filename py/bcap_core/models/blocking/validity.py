"""Where the model is out of its range. docs/accuracy.md says how well these rules find that."""

from collections.abc import Iterator, Sequence
from math import fsum, inf

from bcap_core.errors import quoted
from bcap_core.measures import StationMeasures
from bcap_core.models.blocking.repairs.stops import long_shares
from bcap_core.scenario.network import Network

CONGESTED = 0.05
"""While less than this share of the arrivals is lost, the throughput cannot be far off."""

ERRATIC_SCV = 8.0
"""Above this s², two moments no longer describe the service times well."""

POOR_AVAILABILITY = 0.7
"""Below this, parallel servers are too often down together to act as one machine."""

OFTEN_BLOCKED = 0.4
"""The share of its time from which a split's blocking, with no buffers after it, is misjudged."""

RARE_WAITS = 0.3
"""A mean wait below this share of the time that it takes to free a server comes from few jobs."""

NEAR, NEAR_WITH_STOPS = 3.0, 10.0
"""A wait, or a share that is late, may reach its limit if it is within this factor of it. Long
repairs get more, as a generous design's few waits may be several times too short."""


def caveats(network: Network, stations: Sequence[StationMeasures]) -> list[str]:
    """A sentence on the throughput, and one on the limits on waiting, if they may be far off."""
    return [*_on_throughput(network, stations), *_on_waits(network, stations)]


def doubts_on_waits(network: Network, stations: Sequence[StationMeasures]) -> list[str | None]:
    """For each station, why its wait is not to be trusted, if there is a reason."""
    if any(long_shares(network)):
        return ["long repairs cause much of it" if s.wait else None for s in stations]
    return [
        "waits are rare there" if 0 < s.wait * s.throughput < RARE_WAITS * s.occupancy else None
        for s in stations
    ]


def _on_waits(network: Network, stations: Sequence[StationMeasures]) -> list[str]:
    if not network.limits:
        return []
    doubts = doubts_on_waits(network, stations)
    near = NEAR_WITH_STOPS if any(long_shares(network)) else NEAR
    for i in network.order:
        given, found = network.scenario.stations[i], stations[i]
        is_near = found.wait * near > (given.max_wait or inf)
        is_near |= (1 - (found.within_limit or 0.0)) * near > 1 - (given.wait_share or -inf)
        if doubts[i] and is_near:
            name = quoted(network.names[i])
            return [f"The formulas may misjudge the wait at station {name}, as {doubts[i]}."]
    return []


def _on_throughput(network: Network, stations: Sequence[StationMeasures]) -> list[str]:
    """The first cause that may put the throughput over 10% off, if there is one."""
    if not network.unlimited:
        lost = fsum(station.loss_rate for station in stations)
        if lost < CONGESTED * network.arrival_rate:
            return []
    for i, cause in _causes(network, stations):
        return [f"The formulas may be far off, as station {quoted(network.names[i])} {cause}."]
    return []


def _causes(network: Network, stations: Sequence[StationMeasures]) -> Iterator[tuple[int, str]]:
    long = long_shares(network)
    for i in network.order:
        given, found = network.scenario.stations[i], stations[i]
        branches = [stations[j] for j, _ in network.successors[i]]
        if not found.throughput or not (branches or network.predecessors[i] or found.buffers):
            continue  # unused, or an Erlang loss station
        if given.scv > ERRATIC_SCV:
            yield i, f"has very uneven service times (s² = {given.scv:g})"
        availability = network.service_rates[i] / given.service_rate
        if long[i] and found.servers > 1 and availability < POOR_AVAILABILITY:
            yield i, f"has several servers that are each down {1 - availability:.0%} of the time"
        bare_split = len(branches) > 1 and not any(branch.buffers for branch in branches)
        if bare_split and found.blocked > OFTEN_BLOCKED:
            yield i, "is often blocked by branches that have no buffers"
