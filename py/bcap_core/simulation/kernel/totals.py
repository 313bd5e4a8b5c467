"""Marks: a run's totals at evenly spaced arrivals, from which its averages are worked out.

A mark is a row of `Run.marks`: the `HEAD` numbers below, then a column for each station's total.
"""

from bcap_core.simulation.kernel.calendar import DEADLINE
from bcap_core.simulation.kernel.state import Run
from bcap_core.simulation.kernel.timing import MARKS_A_ROW, ROWS, merge_rows

MARKS = ROWS * MARKS_A_ROW
"""With more marks than this every other one goes, so memory does not grow with the run."""

TIME, ARRIVALS, DEPARTURES, JOB_TIME, JOINED, SWAPS, STAYED, HEAD = range(8)
ADMITTED, WORK, DOWN, BLOCKED, QUEUE, FULL, LOST, SERVED, SCRAPPED, ABANDONED = range(10)
WAITED, STARTED, LATE, COLUMNS = range(10, 14)


def keep_mark(run: Run) -> None:
    """Add a mark for this instant."""
    write_totals(run, run.marked)
    run.marked += 1
    if run.marked > MARKS:
        width = HEAD + COLUMNS * len(run.stations)
        run.marked, run.spacing = MARKS // 2 + 1, 2 * run.spacing
        for row in range(1, run.marked):
            for at in range(width):
                run.marks[row * width + at] = run.marks[2 * row * width + at]
        if run.timed:
            merge_rows(run)


def write_totals(run: Run, row: int) -> None:
    """Write the totals at this instant, with the spells that are under way cut off here."""
    marks, size, now = run.marks, len(run.stations), run.now
    head = row * (HEAD + COLUMNS * size)
    body, job_time = head + HEAD, 0.0
    for rank in range(size):
        station, at = run.stations[rank], body + rank
        blocked = station.blocked_time + station.blocked * now
        queue = station.queue_time + station.waiting * now
        marks[at + ADMITTED * size] = station.admitted
        marks[at + WORK * size], marks[at + DOWN * size] = station.work, station.down
        marks[at + BLOCKED * size], marks[at + QUEUE * size] = blocked, queue
        full, waited = 0.0, queue
        for place in range(station.inlet, station.inlet + station.inlets):
            inlet = run.inlets[place]
            full += inlet.full_time + (now if inlet.room == 0 else 0.0)
            waited += inlet.held_time + inlet.held.length * now
        # Only the waits of the jobs that start count, so with patience Little's law will not do.
        marks[at + WAITED * size] = station.waited if station.patience > 0 else waited
        marks[at + STARTED * size] = station.served * station.inlets
        marks[at + LATE * size] = station.late
        marks[at + FULL * size] = full / station.inlets
        marks[at + LOST * size], marks[at + SERVED * size] = station.lost, station.served
        marks[at + SCRAPPED * size] = station.scrapped
        marks[at + ABANDONED * size] = station.abandoned
        job_time += station.work + blocked + queue
    for place in range(run.scheduled):
        event = run.calendar[place]
        if event.order < DEADLINE:
            rank = run.jobs[event.job].station
            marks[body + rank + STARTED * size] += run.stations[rank].inlets
        if event.order < DEADLINE and event.time > now:
            job, ahead = run.jobs[event.job], event.time - now
            marks[body + job.station + WORK * size] -= ahead
            marks[body + job.station + DOWN * size] -= ahead * job.repair / job.service
            job_time -= ahead
    marks[head + TIME], marks[head + JOB_TIME] = now, job_time
    marks[head + ARRIVALS], marks[head + DEPARTURES] = run.arrivals, run.departures
    marks[head + JOINED], marks[head + SWAPS] = run.joined, run.swaps
    marks[head + STAYED] = run.stayed
