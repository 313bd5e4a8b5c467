"""The measures of a station that drops the jobs it cannot hold, as the paper's models see it."""

from collections.abc import Mapping

from bcap_core.measures import StationMeasures, station_measures
from bcap_core.queues.two_moment import blocking_probability, delay_probability, mean_queue
from bcap_core.queues.waiting import share_within
from bcap_core.scenario.network import Network


def loss_station(
    network: Network,
    station: int,
    servers: int,
    buffers: int,
    *,
    offered: float,
    waiting: int,
    delay: float = 0.0,
    held: float = 0.0,
    details: Mapping[str, float],
) -> StationMeasures:
    """Measure an M/G/c/K station with `waiting` places, whose jobs stay `delay` after service.

    `held` is the mean number of jobs that are blocked upstream for it.
    """
    service_time, scv = 1 / network.service_rates[station], network.scvs[station]
    load = offered * (service_time + delay)
    full = blocking_probability(load, servers, waiting, scv)
    throughput = offered * (1 - full)
    queue, within = mean_queue(load, servers, waiting, scv), None
    if (limit := network.scenario.stations[station].wait_limit) is not None:
        within = 1 - full
        if waiting and throughput:
            delayed = (delay_probability(load, servers, waiting, scv) - full) / (1 - full)
            gap = (service_time + delay) / servers
            within *= share_within(limit, queue / throughput, delayed, waiting, gap, scv)
    return station_measures(
        network.names[station],
        servers,
        buffers,
        throughput=throughput,
        loss_rate=offered * full,
        working=throughput * service_time,
        held=throughput * delay,
        queue=queue,
        full=full,
        wait=(queue + held) / throughput if throughput else 0.0,
        within_limit=within,
        details={
            "arrival_rate": offered,
            "traffic_intensity": load / servers,
            "waiting_places": waiting,
            "blocking_probability": full,
            **details,
        },
    )
