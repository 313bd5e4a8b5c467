"""Each job's own waits and stay, for service levels and for histograms.

A histogram's part of `Run.counts` has its least positive time and its greatest, and then a row of
bins for every `MARKS_A_ROW` marks. Bin 0 counts times of zero. The others are evenly spaced within
each of `OCTAVES` doublings, as floating-point numbers are.
"""

from bcap_core.simulation.kernel.state import Histogram, Job, Run, Station

OCTAVES = 28
ROWS = 32
MARKS_A_ROW = 4
LEAST, MOST, FIRST_ROW = range(3)

_EARLIER = 1 - 1e-14
"""Takes the clock's rounding errors off a time, so that they do not count as a wait."""


def time_wait(run: Run, station: Station, job: Job) -> None:
    """Account for a job, or an assembly's part, whose service starts."""
    if run.timed:
        wait = max(run.now * _EARLIER - job.asked, 0.0)
        station.waited += wait
        station.late += wait > station.wait_limit
        if len(run.histograms) > 0:
            _tally(run, run.histograms[job.station], wait)


def time_stay(run: Run, job: Job) -> None:
    """Account for a job that leaves the network. The last histogram is of these times."""
    if run.timed:
        run.stayed += run.now - job.entered
        if len(run.histograms) > 0:
            _tally(run, run.histograms[len(run.stations)], run.now - job.entered)


def merge_rows(run: Run) -> None:
    """Add the rows up in pairs, when every other mark goes."""
    for index in range(len(run.histograms)):
        histogram, counts = run.histograms[index], run.counts
        first, width = histogram.first + FIRST_ROW, bins_of(histogram)
        used = bin_of(histogram, counts[histogram.first + MOST]) + 1
        for row in range(1, ROWS):
            source, target = first + row * width, first + (row >> 1) * width
            for at in range(used):
                counts[target + at] += counts[source + at]
                counts[source + at] = 0.0


def bins_of(histogram: Histogram) -> int:
    """The length of a row."""
    return 1 + (OCTAVES << histogram.bits)


def bin_of(histogram: Histogram, time: float) -> int:
    """Where a positive time is counted. The last bin takes all that are beyond the range."""
    most = (1 << (histogram.bits + OCTAVES - 1)) - 1
    ticks = int(min(time * histogram.ticks, float(most)))
    octave, step, high = 0, 16, ticks >> histogram.bits
    while step > 0:
        octave += step * ((high >> (octave + step)) > 0)
        step >>= 1
    return 1 + (octave << histogram.bits) + (ticks >> octave)


def _tally(run: Run, histogram: Histogram, time: float) -> None:
    counts, first = run.counts, histogram.first
    at = first + FIRST_ROW + (run.marked - 1) // MARKS_A_ROW * bins_of(histogram)
    if time > 0:
        at += bin_of(histogram, time)
        if time < counts[first + LEAST] or counts[first + LEAST] == 0:
            counts[first + LEAST] = time
        if time > counts[first + MOST]:
            counts[first + MOST] = time
    counts[at] += 1
