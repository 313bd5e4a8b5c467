"""From the totals at the ends of batches to measures with intervals."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from math import fsum, hypot, sqrt

from bcap_core.compliance import check_limits
from bcap_core.measures import StationMeasures, summarize
from bcap_core.scenario import UNLIMITED
from bcap_core.scenario.network import Network
from bcap_core.simulation import unseen
from bcap_core.simulation.intervals import (
    Interval,
    correlation,
    skewed_interval,
    student,
    total_variance,
    warm_up,
)
from bcap_core.simulation.results import Simulation
from bcap_core.simulation.runaway import check_queues
from bcap_core.simulation.window import BATCHES, CountedWindow, Totals, Window

_PLAIN = ("distribution",)
"""The features under which flows still follow from the time that the entries are full."""

_WANDERING = 0.6
"""Batches this correlated are too short to have seen how full the network gets."""


def estimate(network: Network, marks: Sequence[Totals], unit: float, seed: int) -> Simulation:
    """The measures of a run that has `marks` at its start, at its end and evenly between."""
    doubts = check_queues(network, marks, unit)
    start, settled = _steady_from(network, marks)
    settled = settled and not doubts
    is_counted = any(feature.name not in _PLAIN for feature in network.features)
    kind = CountedWindow if is_counted else Window
    window = kind(network, marks[start:], unit, settled)
    stations = _stations(window)
    measures = summarize(network, "simulation", window.throughput, stations, doubts)
    throughput = _throughput_interval(window, stations)
    losses = None if network.unlimited else _loss_interval(window, stations, throughput)
    means = measures.performance()
    ends = [means._replace(throughput=end) for end in (throughput.low, throughput.high)]
    if losses and means.lost is not None:
        ends = [ends[0]._replace(lost=losses.high), ends[1]._replace(lost=losses.low)]
    low, high = (network.goal.objective(measures.cost, end) for end in ends)
    holding = partial(_holding_interval, window, unseen.long_stay(window))
    places = unseen.places(network)
    waits = {
        i: holding(
            window.queue_times(rank),
            window.leaving,
            places if stations[i].buffers > places or network.features else stations[i].buffers,
            means.waits[i],
        )
        for rank, i in enumerate(network.order)
    }
    wip = holding(window.job_times, window.durations, places, measures.wip)
    slices = kind(network, marks[len(marks) // 16 :], unit, settled, window.counted)
    run = Simulation(
        **vars(measures),
        half_width=throughput.reach(window.throughput),
        throughput_interval=throughput,
        loss_interval=losses,
        objective_interval=None if low is None or high is None else Interval(*sorted((low, high))),
        wip_interval=Interval(wip.low, max(min(wip.high, places), measures.wip)),
        cycle_time_interval=holding(window.job_times, window.leaving, places, measures.cycle_time),
        arrivals=int(marks[-1].arrivals),
        warm_up=int(marks[start].arrivals),
        duration=marks[-1].time * unit,
        settled=window.settled,
        seed=seed,
        progress=1.0,
        stopped_by="arrivals",
        slices=slices.rates(slices.passed),
        loss_slices=slices.rates(slices.lost) if isinstance(slices, CountedWindow) else (),
        swap_rate=(marks[-1].swaps - marks[start].swaps) / window.duration,
        buffer_wait_intervals=tuple(waits[i] for i in range(len(waits))),
    )
    run = replace(run, limits=check_limits(network, run))
    return replace(run, goal_met=network.goal.met(run.cost, run.performance()))


def _steady_from(network: Network, marks: Sequence[Totals]) -> tuple[int, bool]:
    """The mark at which the warm-up ends, and whether the run had really settled by then."""
    # Under CONWIP the buffers of unlimited entries fill at once, which would hide the warm-up.
    stocks = [rank for rank, i in enumerate(network.order) if network.arrival_rates[i] == UNLIMITED]
    held = [(m.job_time - fsum(m.queue[rank] for rank in stocks), m.time) for m in marks]
    cut = warm_up(
        [(after - before) / (end - t or 1) for (before, t), (after, end) in pairwise(held)]
    )
    half = (len(marks) - 1) // 2
    if cut is not None and unseen.overloaded(network):
        # It must turn jobs away in the long run, so it is still filling until it first does.
        losing = (k for k in range(cut, half + 1) if marks[k].arrivals > sum(marks[k].admitted))
        cut = next(losing, None)
    start = half if cut is None else cut
    if marks[start].time == marks[-1].time:
        return 0, False
    return start, cut is not None and marks[-1].departures - marks[start].departures >= BATCHES


def _stations(window: Window) -> list[StationMeasures]:
    network, first, last = window.network, window.marks[0], window.marks[-1]
    span = last.time - first.time
    found = {}
    for rank, i in enumerate(network.order):
        station = network.scenario.stations[i]
        work, down, blocked, queue, full = (
            max(after[rank] - before[rank], 0.0) / span
            for before, after in (
                (first.work, last.work),
                (first.down, last.down),
                (first.blocked, last.blocked),
                (first.queue, last.queue),
                (first.full, last.full),
            )
        )
        busy = min(work / station.servers, 1.0)
        stuck = min(blocked / station.servers, 1.0 - busy)
        losses = window.losses(i)
        found[i] = StationMeasures(
            name=station.name,
            servers=station.servers,
            buffers=station.buffers,
            throughput=window.flows[i],
            loss_rate=losses.lost,
            busy=busy,
            blocked=stuck,
            idle=1.0 - busy - stuck,
            queue=queue,
            wip=work + blocked + queue,
            full=min(full, 1.0),
            down=min(down / station.servers, busy),
            scrap_rate=losses.scrapped,
            abandon_rate=losses.abandoned,
        )
    return [found[i] for i in range(len(found))]


def _throughput_interval(window: Window, stations: Sequence[StationMeasures]) -> Interval:
    """Lopsided where the estimate rests on losses alone, and symmetric where jobs were counted."""
    network, offered = window.network, window.network.arrival_rate
    is_counted = bool(window.counted)
    if isinstance(window, CountedWindow):
        is_counted = network.unlimited or not (window.conserves and window.settled)
    if is_counted:
        variance = total_variance(window.passed, window.exposures)
        stalled = unseen.stall(window) * window.throughput
        allowance = 3 * max(1 + max(network.scvs), stalled)
        reach = hypot(student(BATCHES) * sqrt(variance), allowance, window.growth)
        reach /= fsum(window.exposures) or window.unit
        low, high = window.throughput - reach, window.throughput + reach
    else:
        losses = _bursts(window, stations, window.passed, max(offered - window.throughput, 0.0))
        low, high = offered - losses.high, offered - losses.low
    return Interval(max(low, 0.0), max(min(high, offered), window.throughput))


def _loss_interval(
    window: Window, stations: Sequence[StationMeasures], throughput: Interval
) -> Interval:
    offered = window.network.arrival_rate
    if isinstance(window, CountedWindow) and not window.conserves:
        losses = _bursts(window, stations, window.lost, fsum(s.loss_rate for s in stations))
        return Interval(losses.low, min(losses.high, offered) if window.settled else offered)
    return Interval(offered - throughput.high, offered - throughput.low)


def _bursts(
    window: Window, stations: Sequence[StationMeasures], counts: Sequence[float], rate: float
) -> Interval:
    """The interval of a `rate` of losses, which vary from batch to batch as `counts` do."""
    exposure = fsum(window.exposures) or window.unit
    lost, variance = rate * exposure, total_variance(counts, window.exposures)
    # The more bursts were seen, the more their own size counts and the less the guess.
    seen = lost * lost / variance if variance else 0.0
    stalled = unseen.stall(window) * window.throughput
    size = max(lost / seen if seen else 0.0, unseen.burst(window.network, stations, seen), stalled)
    losses = skewed_interval(lost, variance, size, BATCHES)
    return Interval(losses.low / exposure, losses.high / exposure)


def _holding_interval(
    window: Window,
    long_stay: float,
    held: Sequence[float],
    weights: Sequence[float],
    places: int,
    value: float,
) -> Interval:
    """The interval of `value`, which is the time that jobs `held` some `places`, per `weights`."""
    total = fsum(held)
    if total <= 0:
        return Interval(value, value)
    variance = total_variance(held, weights, level=True)
    one_job = total / max(fsum(window.leaving), 1.0)
    size = max(variance / total, one_job, long_stay)
    ends = skewed_interval(total, variance, size, len(held))
    low, high = max(min(ends.low, total - one_job), 0.0), ends.high
    if not window.settled or correlation(held, window.durations) > _WANDERING:
        high = max(high, places * window.duration)
    return Interval(value * (low / total), value * (high / total))
