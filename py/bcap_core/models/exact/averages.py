"""From the chain's long-run probabilities to the measures."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from bcap_core.errors import ConvergenceError
from bcap_core.measures import StationMeasures, nobody_late
from bcap_core.models.exact.balance import Vector, solutions
from bcap_core.models.exact.chain import OCCUPANCY, Chain
from bcap_core.models.exact.layout import Site
from bcap_core.models.exact.waits import late_rate
from bcap_core.queues.waiting import share_within
from bcap_core.scenario.network import Network

_CONSERVATION = 1e-6


class Averages(NamedTuple):
    """For each station, the rate of the jobs that enter there from outside, and its measures.

    The stations in `rough` have an estimate for `within_limit`, as the exact figure took too long.
    """

    admitted: list[float]
    stations: list[StationMeasures]
    rough: frozenset[int]


def solve_chain(
    network: Network, sites: Sequence[Site], servers: Sequence[int], buffers: Sequence[int]
) -> Averages:
    """Solve the chain, and accept a solution only if every station serves what reaches it."""
    chain = Chain(sites)
    rates = chain.rates()
    for probabilities in solutions(rates):
        shares = [
            np.bincount(occupancy, probabilities, len(table.full)).astype(float)
            for occupancy, table in zip(chain.states[OCCUPANCY], chain.occupancies, strict=True)
        ]
        admitted = _admitted(network, chain, shares)
        flows = network.flows(admitted)
        stations = [
            StationMeasures(name, c, b, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0)
            for name, c, b in zip(network.names, servers, buffers, strict=True)
        ]
        for k, site in enumerate(sites):
            i = site.index
            stations[i] = _measure(stations[i], chain, k, shares[k], flows[i])
        if all(
            abs(station.busy * station.servers * rate - station.throughput)
            <= _CONSERVATION * station.throughput
            for station, rate in zip(stations, network.service_rates, strict=True)
        ):
            return Averages(admitted, *_with_waits(network, chain, rates, probabilities, stations))
    raise ConvergenceError(
        f'The "exact" model could not solve its {chain.size:,} equations accurately. '
        'Choose the model "simulation" or "blocking".'
    )


def _with_waits(
    network: Network,
    chain: Chain,
    rates: csr_array,
    probabilities: Vector,
    stations: Sequence[StationMeasures],
) -> tuple[list[StationMeasures], frozenset[int]]:
    """The measures with their waits, and the stations whose service level is only estimated."""
    limits = [station.wait_limit for station in network.scenario.stations]
    found, rough = nobody_late(network, stations), set()
    for k, site in enumerate(chain.sites):
        own, waiting = found[i := site.index], chain.waiting(k)
        if own.throughput <= 0:
            continue
        wait, within = max(float(probabilities @ waiting), 0.0) / own.throughput, None
        if (limit := limits[i]) is not None:
            late = late_rate(rates, probabilities, waiting, limit)
            if late is None:
                rough.add(i)
                delayed = (late_rate(rates, probabilities, waiting, 0) or 0.0) / own.throughput
                gap, places = own.occupancy / own.throughput, int(waiting.max())
                in_time = share_within(limit, wait, delayed, places, gap, network.scvs[i])
                late = own.throughput * (1 - in_time)
            within = min(max(own.throughput - late, 0.0) / (own.throughput + own.loss_rate), 1.0)
        found[i] = replace(own, wait=wait, within_limit=within)
    return found, frozenset(rough)


def _admitted(network: Network, chain: Chain, shares: Sequence[Vector]) -> list[float]:
    admitted = [0.0] * len(network.names)
    for site, table, share in zip(chain.sites, chain.occupancies, shares, strict=True):
        if site.unlimited:
            admitted[site.index] = network.service_rates[site.index] * float(share @ table.working)
        else:
            admitted[site.index] = site.arrival_rate * min(float(share @ ~table.full), 1.0)
    return admitted


def _measure(
    unused: StationMeasures, chain: Chain, k: int, share: Vector, flow: float
) -> StationMeasures:
    site, table = chain.sites[k], chain.occupancies[k]
    working, blocked, queue, full = (
        float(share @ count) for count in (table.working, table.blocked, table.queue, table.full)
    )
    return StationMeasures(
        name=unused.name,
        servers=unused.servers,
        buffers=unused.buffers,
        throughput=flow,
        loss_rate=0.0 if site.unlimited else site.arrival_rate * full,
        busy=min(working / site.servers, 1.0),
        blocked=min(blocked / site.servers, 1.0),
        idle=float(share @ (site.servers - table.working - table.blocked)) / site.servers,
        queue=queue,
        wip=working + blocked + queue,
        full=min(full, 1.0),
        details={"phases": site.service.work.count, "states": chain.size},
    )
