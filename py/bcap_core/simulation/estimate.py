"""From the totals at the ends of batches to measures with intervals."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from math import fsum, hypot, sqrt

from bcap_core.compliance import check_limits
from bcap_core.measures import StationMeasures, station_measures, summarize
from bcap_core.scenario import UNLIMITED
from bcap_core.scenario.network import Network
from bcap_core.simulation import unseen
from bcap_core.simulation.distributions import Counts, distribution
from bcap_core.simulation.holding import Holding
from bcap_core.simulation.intervals import (
    Interval,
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


def estimate(
    network: Network,
    marks: Sequence[Totals],
    unit: float,
    seed: int,
    histograms: Callable[[int], Iterable[Counts]] | None = None,
) -> Simulation:
    """The measures of a run that has `marks` at its start, at its end and evenly between.

    `histograms` gives the run's counts from a mark on, if distributions are wanted.
    """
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
    holding = Holding(window, stations)
    ranks = {i: rank for rank, i in enumerate(network.order)}
    each = [holding.of_station(ranks[i]) for i in range(len(ranks))]
    wip = holding.interval(
        window.job_times, window.durations, measures.wip, spell=holding.open_spell
    )
    stays, leaving = window.job_times, window.leaving
    if any(feature.name == "assembly" for feature in network.features):
        # Little's law would add up the times of parts that are made side by side.
        stays, leaving = window.stays()
        measures = replace(measures, cycle_time=fsum(stays) / (fsum(leaving) or 1.0))
    slices = kind(network, marks[len(marks) // 16 :], unit, settled, window.counted)
    run = Simulation(
        **vars(measures),
        half_width=throughput.reach(window.throughput),
        throughput_interval=throughput,
        loss_interval=losses,
        objective_interval=None if low is None or high is None else Interval(*sorted((low, high))),
        wip_interval=Interval(wip.low, max(min(wip.high, holding.places), measures.wip)),
        cycle_time_interval=holding.interval(
            stays, leaving, measures.cycle_time, spell=holding.open_spell
        ),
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
        buffer_wait_intervals=tuple(own.buffer_wait for own in each),
        wait_intervals=tuple(own.wait for own in each),
        within_limit_intervals=tuple(own.within_limit for own in each),
        occupancy_intervals=tuple(own.occupancy for own in each),
    )
    if histograms is not None:
        bursts = [holding.spells[i].jobs for i in network.order]
        counts = zip(histograms(start), (*bursts, max(1.0, *bursts)), strict=True)
        *waits, stay = (distribution(rows, burst, window.settled) for rows, burst in counts)
        in_order = tuple(waits[ranks[i]] for i in range(len(ranks)))
        run = replace(run, wait_distributions=in_order, cycle_time_distribution=stay)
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
        losses, started = window.losses(i), last.started[rank] - first.started[rank]
        waited, within = max(last.waited[rank] - first.waited[rank], 0.0) * window.unit, None
        if station.wait_limit is not None:
            in_time, asked = map(fsum, window.in_time(rank))
            within = in_time / asked if asked else 1.0
        found[i] = station_measures(
            station.name,
            station.servers,
            station.buffers,
            throughput=window.flows[i],
            loss_rate=losses.lost,
            working=work,
            held=blocked,
            queue=queue,
            full=min(full, 1.0),
            down=min(down / station.servers, work / station.servers, 1.0),
            scrap_rate=losses.scrapped,
            abandon_rate=losses.abandoned,
            wait=waited / max(started, 1.0),
            within_limit=within,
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
