"""The event loop: arrivals, ends of service, and jobs that give up waiting."""

from bcap_core.simulation.kernel import log
from bcap_core.simulation.kernel.calendar import ARRIVAL, DEADLINE, close_vacancy, purge, schedule
from bcap_core.simulation.kernel.movement import free_place, move, retire, stop_waiting
from bcap_core.simulation.kernel.queues import append, discard, new_job, remove, take
from bcap_core.simulation.kernel.rings import closes_ring, rotate
from bcap_core.simulation.kernel.sampling import bits, draw_time
from bcap_core.simulation.kernel.state import NONE, PlainRun, Run, TimedRun
from bcap_core.simulation.kernel.timing import time_stay
from bcap_core.simulation.kernel.totals import keep_mark, write_totals


def advance(run: Run, effort: float, until: float) -> float:
    """Run until `until` jobs have arrived or the effort is spent, and return what was spent.

    A service costs 2, any other event 1, and so do eight steps of a search. It also stops when the
    log or the table of jobs is full, or when nothing more will happen.
    """
    spent, run.logged = 0, 0
    while spent < effort and run.arrivals < until and run.logged <= run.log_room:
        if run.general and run.scheduled == 0:
            break
        event = run.calendar[0]
        order, job = event.order, event.job
        if job == NONE and run.unused_job == NONE and run.jobs_used == len(run.jobs):
            break
        run.now, run.vacant = event.time, 1
        if order < DEADLINE:
            job, spent = _finish(run, job), spent + 2
        elif job == NONE or not run.general:
            job, spent = _arrive(run, order - ARRIVAL), spent + 1
        else:
            job, spent = _abandon(run, job, order), spent + 1
        # A job that moves frees a place, which may let a blocked job move, and so on upstream.
        while job != NONE:
            job = move(run, job)
            if run.general and job == NONE and run.followers.length > 0:
                job = take(run, run.followers)
        close_vacancy(run)
        if order >= ARRIVAL and run.arrivals == run.marked * run.spacing:
            keep_mark(run)
        if run.general:
            spent, run.looks = spent + (run.looks >> 3), run.looks & 7
            if run.deadlines > run.purge_at:
                purge(run)
    write_totals(run, run.marked)
    if run.general:
        run.halted_at = _halted_at(run)
    return float(spent)


def advance_plain(run: PlainRun, effort: float, until: float) -> float:
    """`advance`, compiled apart so that a network pays nothing for features that it lacks."""
    return advance(run, effort, until)


def advance_timed(run: TimedRun, effort: float, until: float) -> float:
    """The same, for a plain network whose jobs are timed."""
    return advance(run, effort, until)


def _arrive(run: Run, entry: int) -> int:
    """Offer a job to an entry. Returns it, unless it is lost."""
    if run.conwip > 0 and entry == len(run.stations):
        entry = _entry_with_card(run)
        if entry == NONE:
            return NONE
    station = run.stations[entry]
    state = bits(station.arrivals)
    if not station.unlimited:
        gap = draw_time(station.arrivals, station.gaps, run.tables)
        schedule(run, run.now + gap, ARRIVAL + entry, NONE)
    run.arrivals += 1
    index = new_job(run)
    job = run.jobs[index]
    job.state, job.number, job.station, job.target = state, run.arrivals, NONE, station.inlet
    log.record(run, log.ARRIVE, job, entry)
    if run.inlets[station.inlet].room == 0 or run.inside >= run.conwip > 0:
        station.lost += 1
        log.record(run, log.LOST, job, entry)
        discard(run, index)
        return NONE
    if run.conwip > 0:
        job.entry = entry
        station.released += 1
    if run.timed:
        job.asked = job.entered = run.now
    station.admitted += 1
    run.inside += 1
    return index


def _entry_with_card(run: Run) -> int:
    """The unlimited entry that admits the next job under CONWIP, if any can.

    It is the one with the fewest parts inside, assembled or not, so that no feeder of an assembly
    takes all the cards. After it, the entries look again.
    """
    chosen, fewest = NONE, 0
    for rank in range(len(run.stations) if run.inside < run.conwip else 0):
        station = run.stations[rank]
        run.looks += 1
        if station.unlimited and run.inlets[station.inlet].room > 0:
            parts, rival = _parts_inside(run, rank), run.stations[max(chosen, 0)]
            is_behind = parts < fewest or (parts == fewest and station.admitted < rival.admitted)
            if chosen == NONE or is_behind:
                chosen, fewest = rank, parts
    run.offering = chosen != NONE
    if run.offering:
        schedule(run, run.now, ARRIVAL + len(run.stations), NONE)
    return chosen


def _parts_inside(run: Run, rank: int) -> int:
    parts = 0
    while rank != NONE:
        parts, rank = parts + run.stations[rank].released, run.stations[rank].next_assembly
        run.looks += 1
    return parts


def _halted_at(run: Run) -> int:
    """An assembly with parts waiting, if no job will ever again finish, give up or get in."""
    for place in range(run.scheduled):
        event = run.calendar[place]
        if event.job != NONE and (
            event.order < DEADLINE or run.jobs[event.job].deadline == event.order
        ):
            return NONE
    found = NONE
    for rank in range(len(run.stations)):
        station = run.stations[rank]
        is_entry = station.unlimited > 0 or station.gaps.mean > 0
        if is_entry and run.inlets[station.inlet].room > 0 and not run.inside >= run.conwip > 0:
            return NONE
        if station.inlets > 1 and station.waiting > 0:
            found = rank
    return found


def _finish(run: Run, index: int) -> int:
    """End a job's service. Returns it, unless it is blocked or has moved in a ring."""
    job = run.jobs[index]
    station = run.stations[job.station]
    station.served += 1
    if run.timed:
        job.asked = run.now
    log.record(run, log.FINISH, job, job.station)
    if job.target < 0 or run.inlets[job.target].room > 0:
        return index
    if run.has_loops and closes_ring(run, index):
        rotate(run, index)
        return NONE
    station.blocked += 1
    station.blocked_time -= run.now
    inlet = run.inlets[job.target]
    inlet.held_time -= run.now
    append(run, inlet.held, index)
    log.record(run, log.BLOCKED, job, job.station)
    return NONE


def _abandon(run: Run, index: int, deadline: int) -> int:
    """Let a job give up, if it still waits. Returns the blocked job that takes its place."""
    job = run.jobs[index]
    if job.deadline != deadline:
        return NONE
    station, inlet = run.stations[job.station], run.inlets[job.inlet]
    remove(run, inlet.buffer, index)
    stop_waiting(run, station, job)
    station.abandoned += 1
    log.record(run, log.ABANDON, job, job.station)
    time_stay(run, job)
    retire(run, index)
    return free_place(run, inlet)
