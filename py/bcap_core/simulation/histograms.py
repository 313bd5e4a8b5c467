"""The kernel's histograms: the range and detail that a network gets, and how they are read."""

from collections.abc import Sequence
from math import inf

from bcap_core.scenario.goals import rounded
from bcap_core.scenario.network import Network
from bcap_core.simulation.distributions import Counts
from bcap_core.simulation.kernel import timing
from bcap_core.simulation.kernel.state import Histogram

STAY_BITS = 6
WAIT_BITS = 5
"""An octave has up to 2^bits bins: 64 for the time in the network, and 32 for a wait."""

MOST_DETAIL = 1024
"""The stations share so many bins to an octave, but have at least two each."""

_FINEST = 16
"""Bins are of one width below a histogram's scale over this, and grow from there."""

_SPAN = 1e3
"""No scale is shorter than the network's longest pause over this, so that its range covers that."""


def lay_out(network: Network, unit: float) -> tuple[list[Histogram], int]:
    """A histogram for each station, upstream first, and one for the stay; and the room for all."""
    stations = [network.scenario.stations[i] for i in network.order]
    gaps = [1 / (s.service_rate * (s.servers if s.servers < inf else 1)) for s in stations]
    shortest = max(*gaps, *(s.mttr or 0.0 for s in stations)) / _SPAN
    bits = min(max((MOST_DETAIL // len(stations)).bit_length() - 1, 1), WAIT_BITS)
    wanted = [(min(gap, s.patience or inf), bits) for gap, s in zip(gaps, stations, strict=True)]
    histograms, room = [], 0
    for scale, detail in (*wanted, (unit, STAY_BITS)):
        # A hair short, so that a round time is counted in the bin that ends at it.
        ticks = rounded(unit / max(scale, shortest)) * (_FINEST << detail) * (1 - 1e-7)
        histograms.append(Histogram(room, detail, ticks))
        room += timing.FIRST_ROW + timing.ROWS * timing.bins_of(histograms[-1])
    return histograms, room


def read(histogram: Histogram, counts: Sequence[float], rows: range, unit: float) -> Counts:
    """Some rows of a histogram, as far as it is used, in the user's time unit."""
    least, most = counts[histogram.first + timing.LEAST], counts[histogram.first + timing.MOST]
    used, width = timing.bin_of(histogram, most) + 1 if most else 1, timing.bins_of(histogram)
    starts = (histogram.first + timing.FIRST_ROW + row * width for row in rows)
    tick, bits = unit / histogram.ticks, histogram.bits
    octaves = (max((k >> bits) - 1, 0) for k in range(used - 1))
    ends = [((k - (octave << bits)) << octave) * tick for k, octave in enumerate(octaves)]
    return Counts(
        [counts[start : start + used] for start in starts],
        [*ends, most * unit],
        least * unit,
        tick * (_FINEST << bits),
    )
