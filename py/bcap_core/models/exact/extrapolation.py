"""Richardson extrapolation in s², to service that is steadier than a chain can hold."""

from dataclasses import replace

from bcap_core.measures import StationMeasures
from bcap_core.models.exact.averages import Averages
from bcap_core.scenario import UNLIMITED
from bcap_core.scenario.network import Network


def extrapolate(network: Network, fine: Averages, coarse: Averages) -> Averages:
    """The averages at the user's s², from which `coarse` is twice as far as `fine`.

    Flow stays conserved, and no station passes its capacity.
    """
    capacities = [
        s.servers * mu for s, mu in zip(fine.stations, network.service_rates, strict=True)
    ]
    gains = [
        fine.admitted[i] - coarse.admitted[i]
        if rate == UNLIMITED
        else rate
        * (fine.stations[i].full - _beyond(fine.stations[i].full, coarse.stations[i].full))
        for i, rate in enumerate(network.arrival_rates)
    ]
    step = 1.0
    for near, gain, capacity in zip(fine.stations, network.flows(gains), capacities, strict=True):
        if gain > 0:
            step = min(step, max(capacity - near.throughput, 0.0) / gain)
    admitted = [rate + step * gain for rate, gain in zip(fine.admitted, gains, strict=True)]
    stations = []
    for i, flow in enumerate(network.flows(admitted)):
        station = _at_flow(fine.stations[i], coarse.stations[i], flow, capacities[i])
        if 0 < (rate := network.arrival_rates[i]) < UNLIMITED:
            lost = max(fine.stations[i].loss_rate - step * gains[i], 0.0)
            station = replace(station, loss_rate=lost, full=lost / rate)
        stations.append(station)
    return Averages(admitted, stations, fine.rough | coarse.rough)


def _at_flow(
    near: StationMeasures, far: StationMeasures, flow: float, capacity: float
) -> StationMeasures:
    """A station's extrapolated measures. Blocked and idle share the time that the flow leaves."""
    busy = min(flow / capacity, 1.0)
    blocked, idle = _beyond(near.blocked, far.blocked), _beyond(near.idle, far.idle)
    scale = (1 - busy) / (blocked + idle) if blocked + idle else 0.0
    queue = _beyond(near.queue, far.queue, near.buffers)
    within = near.within_limit
    if within is not None and far.within_limit is not None:
        within = _beyond(within, far.within_limit)
    return replace(
        near,
        throughput=flow,
        busy=busy,
        blocked=blocked * scale,
        idle=idle * scale,
        queue=queue,
        wip=near.servers * (busy + blocked * scale) + queue,
        full=_beyond(near.full, far.full),
        wait=_beyond(near.wait, far.wait) if near.wait < far.wait else 2 * near.wait - far.wait,
        within_limit=within,
    )


def _beyond(near: float, far: float, most: float = 1.0) -> float:
    """The value as far past `near` as `far` lies before it, between 0 and `most`.

    The distance to the bound ahead shrinks by the same factor again, so a rare loss stays positive.
    """
    if near < far:
        return near * near / far
    return most - (most - near) ** 2 / (most - far) if far < near < most else near
