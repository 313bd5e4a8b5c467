"""How jobs enter a station, start their service, and leave."""

from bcap_core.simulation.kernel import log
from bcap_core.simulation.kernel.calendar import ARRIVAL, DEADLINE, schedule
from bcap_core.simulation.kernel.queues import append, discard, take
from bcap_core.simulation.kernel.sampling import draw_service, exponential, uniform
from bcap_core.simulation.kernel.state import NONE, SCRAPPED, Inlet, Job, Run, Station
from bcap_core.simulation.kernel.timing import time_stay, time_wait


def move(run: Run, index: int) -> int:
    """Take a job to its target, or out. Returns the blocked job that follows it, if any."""
    job = run.jobs[index]
    source = job.station
    if job.target >= 0:
        if source != NONE:
            log.record(run, log.MOVE, job, source)
        enter(run, index)
    else:
        log.record(run, log.SCRAP if job.target == SCRAPPED else log.EXIT, job, source)
        run.stations[source].scrapped += job.target == SCRAPPED
        run.departures += job.target == NONE
        time_stay(run, job)
        retire(run, index)
    if source == NONE:
        return NONE
    station = run.stations[source]
    free_server(run, station)
    for other in range(station.inlet + 1, station.inlet + _inlets(run, station)):
        follower = free_place(run, run.inlets[other])
        if follower != NONE:
            append(run, run.followers, follower)
    return free_place(run, run.inlets[station.inlet])


def enter(run: Run, index: int) -> None:
    """Let a job into its target, and draw all that will happen to it there."""
    job = run.jobs[index]
    inlet = run.inlets[job.target]
    job.inlet, job.station = job.target, inlet.station
    station = run.stations[job.station]
    inlet.room -= 1
    if inlet.room == 0:
        inlet.full_time -= run.now
    draw_service(job, station.service, run.tables)
    route = station.first_route
    if run.routes[route].threshold < 1:
        choice = uniform(job)
        while choice >= run.routes[route].threshold:
            route += 1
    job.target = run.routes[route].target
    is_impatient = run.general and station.patience > 0
    patience = station.patience * exponential(job, run.tables) if is_impatient else 0.0
    if station.idle > 0 and _inlets(run, station) == 1:
        station.idle -= 1
        _start(run, station, index)
        return
    station.waiting += 1
    station.queue_time -= run.now
    append(run, inlet.buffer, index)
    if is_impatient:
        run.deadlines += 1
        job.deadline = DEADLINE + run.deadlines
        schedule(run, run.now + patience, job.deadline, index)
    log.record(run, log.QUEUE, job, job.station)
    if run.general and station.idle > 0:
        station.idle -= 1
        free_server(run, station)


def free_server(run: Run, station: Station) -> None:
    """Give a server the next job. An assembly's is made of a part from every inlet."""
    first, end = station.inlet, station.inlet + _inlets(run, station)
    for inlet in range(first, end):
        if run.inlets[inlet].buffer.length == 0:
            station.idle += 1
            return
    entered = run.now
    for inlet in range(first + 1, end):
        part = take(run, run.inlets[inlet].buffer)
        stop_waiting(run, station, run.jobs[part])
        log.record(run, log.JOIN, run.jobs[part], run.jobs[part].station)
        time_wait(run, station, run.jobs[part])
        entered = min(entered, run.jobs[part].entered)
        run.joined += 1
        retire(run, part)
    index = take(run, run.inlets[first].buffer)
    stop_waiting(run, station, run.jobs[index])
    if end > first + 1:
        run.jobs[index].entered = min(entered, run.jobs[index].entered)
    if run.conwip > 0 and station.inlets > 1:
        _leave_feeder(run, run.jobs[index])
        run.jobs[index].entry = run.jobs[index].station
        station.released += 1
    _start(run, station, index)


def free_place(run: Run, inlet: Inlet) -> int:
    """Make room in an inlet. Returns the job that has been blocked longest for it, if any."""
    make_room(run, inlet)
    if inlet.held.length > 0:
        index = take(run, inlet.held)
        unblock(run, run.jobs[index])
        return index
    if run.stations[inlet.station].unlimited:
        if run.conwip > 0:
            _offer_card(run)
        else:
            schedule(run, run.now, ARRIVAL + inlet.station, NONE)
    return NONE


def make_room(run: Run, inlet: Inlet) -> None:
    if inlet.room == 0:
        inlet.full_time += run.now
    inlet.room += 1


def unblock(run: Run, job: Job) -> None:
    station = run.stations[job.station]
    station.blocked -= 1
    station.blocked_time += run.now
    run.inlets[job.target].held_time += run.now


def stop_waiting(run: Run, station: Station, job: Job) -> None:
    """Account for a job that has left the buffer. Its deadline no longer counts."""
    station.waiting -= 1
    station.queue_time += run.now
    job.deadline = 0


def retire(run: Run, index: int) -> None:
    """Take a job out of the network, which frees its card."""
    run.inside -= 1
    if run.conwip > 0:
        _leave_feeder(run, run.jobs[index])
        _offer_card(run)
    discard(run, index)


def _inlets(run: Run, station: Station) -> int:
    return station.inlets if run.general else 1


def _start(run: Run, station: Station, index: int) -> None:
    job = run.jobs[index]
    station.work += job.service
    station.down += job.repair
    time_wait(run, station, job)
    schedule(run, run.now + job.service, job.number, index)
    log.record(run, log.START, job, job.station)


def _leave_feeder(run: Run, job: Job) -> None:
    if job.entry != NONE:
        run.stations[job.entry].released -= 1
        job.entry = NONE


def _offer_card(run: Run) -> None:
    """Have the unlimited entries look for a card, once this instant's jobs have moved."""
    if not run.offering:
        run.offering = 1
        schedule(run, run.now, ARRIVAL + len(run.stations), NONE)
