"""A network in motion, as the rest of the package sees the kernel's event loop."""

from collections.abc import Iterator, Sequence
from math import inf

from bcap_core.scenario.flow.assembly import check_card_hogs
from bcap_core.scenario.network import Network
from bcap_core.simulation import histograms, preparation, runtime
from bcap_core.simulation.distributions import Counts
from bcap_core.simulation.kernel import timing, totals
from bcap_core.simulation.kernel.calendar import ARRIVAL
from bcap_core.simulation.kernel.events import advance, advance_plain, advance_timed
from bcap_core.simulation.kernel.log import LOG_WIDTH
from bcap_core.simulation.kernel.sampling import draw_time
from bcap_core.simulation.kernel.state import NONE, Event, Job, PlainRun, Run, TimedRun
from bcap_core.simulation.runaway import MOST_JOBS, halted, has_unlimited_room, overflowed
from bcap_core.simulation.runtime.machines import EntryPoint
from bcap_core.simulation.window import Totals

_FIRST_JOBS = 32
"""The table of jobs starts with so many records, and is doubled whenever they are all in use."""

_ADVANCE: dict[type, EntryPoint] = {Run: advance, TimedRun: advance_timed, PlainRun: advance_plain}


class Engine:
    """Starts from empty. Its clock counts in `unit`s of the user's time.

    With `logged`, a call to `advance` ends after about so many events, which `log` then gives.
    If `binned`, it keeps histograms of the waits and of the time in the network.
    """

    def __init__(self, network: Network, seed: int, logged: int = 0, binned: bool = False) -> None:
        check_card_hogs(network.routing, network.scenario.conwip)
        self.unit = 1 / max(station.service_rate for station in network.scenario.stations)
        self._network, tables = network, preparation.tables()
        stations, inlets, routes = preparation.layout(network, seed, self.unit)
        self._size, conwip = len(stations), network.scenario.conwip or 0
        calendar = [Event(0.0, ARRIVAL + self._size, NONE)] if conwip else []
        for rank, station in enumerate(stations):
            if station.unlimited and not conwip:
                calendar += [Event(0.0, ARRIVAL + rank, NONE) for _ in range(station.idle)]
            elif station.gaps.mean:
                gap = draw_time(station.arrivals, station.gaps, tables)
                calendar.append(Event(gap, ARRIVAL + rank, NONE))
        calendar.sort(key=lambda event: (event.time, event.order))
        self._jobs = _FIRST_JOBS
        # A job has one live event. Between purges there are at most three stale deadlines to each,
        # and one event can move every job and log four things about it.
        self._per_job = {
            "jobs": 1,
            "calendar": 4 if any(station.patience for station in stations) else 1,
            "log": 4 * LOG_WIDTH if logged else 0,
        }
        room = {name: count * self._jobs for name, count in self._per_job.items()}
        self._width = totals.HEAD + totals.COLUMNS * self._size
        features = {feature.name for feature in network.features}
        general = not features.isdisjoint(("assembly", "patience", "loops", "conwip"))
        timed = binned or not features.isdisjoint(("assembly", "patience"))
        timed = timed or any(station.wait_limit < inf for station in stations)
        kind = Run if general or logged else TimedRun if timed else PlainRun
        self._advance = _ADVANCE[kind]
        self._histograms, self._bins = histograms.lay_out(network, self.unit) if binned else ([], 0)
        self._machine = runtime.load(
            kind(
                tables=tables,
                stations=stations,
                inlets=inlets,
                routes=routes,
                general=general,
                has_loops="loops" in features,
                conwip=conwip,
                offering=conwip > 0,
                frontier=[0] * self._size,
                calendar=calendar + [Event() for _ in range(room["calendar"])],
                scheduled=len(calendar),
                jobs=[Job() for _ in range(room["jobs"])],
                marks=[0.0] * (self._width * (totals.MARKS + 1)),
                spacing=1,
                log=[0.0] * (LOG_WIDTH * (logged + 1) + room["log"]),
                log_room=LOG_WIDTH * logged,
                timed=timed,
                histograms=self._histograms,
                counts=[0.0] * self._bins,
            )
        )

    def advance(self, effort: float, until: float = inf) -> float:
        """Run until `until` jobs have arrived or the effort is spent, and return what was spent.

        It may stop early to make room for more jobs. Where a run is paused changes nothing.
        """
        spent = self._machine.call(self._advance, effort, until)
        if (rank := int(self._machine.number("halted_at"))) != NONE:
            raise halted(self._network, rank, self._machine.number("inside"))
        if spent < effort and self._machine.number("inside") == self._jobs:
            if self._jobs >= MOST_JOBS and has_unlimited_room(self._network):
                raise overflowed(self._network, self.marks())
            for name, count in self._per_job.items():
                self._machine.extend(name, count * self._jobs)
            self._jobs *= 2
        return spent

    @property
    def arrivals(self) -> int:
        return int(self._machine.number("arrivals"))

    @property
    def now(self) -> float:
        return self._machine.number("now")

    def marks(self) -> list[Totals]:
        """The totals at the start, at evenly spaced arrivals, and now.

        The unfinished batch joins the one before it.
        """
        count, size, width = int(self._machine.number("marked")), self._size, self._width
        rows = self._machine.floats("marks", (count + 1) * width)

        def mark(start: int) -> Totals:
            columns = range(start + totals.HEAD, start + width, size)
            head = rows[start : start + totals.HEAD]
            return Totals._make((*head, *(rows[at : at + size] for at in columns)))

        return [mark(row * width) for row in (*range(max(count - 1, 1)), count)]

    def counts(self, start: int) -> Iterator[Counts]:
        """The histograms from a mark on: each station's waits, then the time in the network."""
        counts, last = self._machine.floats("counts", self._bins), self._machine.number("marked")
        rows = range(-(-start // timing.MARKS_A_ROW), -(-int(last) // timing.MARKS_A_ROW))
        return (histograms.read(each, counts, rows, self.unit) for each in self._histograms)

    def log(self) -> list[Sequence[float]]:
        """The events of the last `advance`, each as the kernel's `log` wrote it."""
        numbers = self._machine.floats("log", int(self._machine.number("logged")))
        return [numbers[at : at + LOG_WIDTH] for at in range(0, len(numbers), LOG_WIDTH)]
