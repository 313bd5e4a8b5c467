"""The kernel's records. Stations stand upstream first, and refer to one another by position."""

from dataclasses import dataclass, field
from typing import ClassVar

NONE = -1
"""No job, no station, or the network's exit."""

SCRAPPED = -2
"""The target of a job that is thrown away."""


@dataclass(slots=True)
class Stream:
    """A sequence of random numbers."""

    state: int = 0


@dataclass(slots=True)
class Ziggurat:
    """The layers that cover a density: each one's width, and the density there."""

    widths: list[float]
    heights: list[float]


@dataclass(slots=True)
class Tables:
    """What the samplers look up."""

    exponential: Ziggurat
    normal: Ziggurat


@dataclass(slots=True)
class Service:
    """A station's service times, or the gaps between its arrivals.

    They are gamma with a `shape` of 1/s², lognormal with a `sigma`, or drawn from `samples` that
    have a mean of 1. With none of these they are constant.
    """

    mean: float = 0.0
    shape: float = 0.0
    failure_rate: float = 0.0
    mttr: float = 0.0
    sigma: float = 0.0
    samples: list[float] = field(default_factory=list)


@dataclass(slots=True)
class Job(Stream):
    """A job draws from its own stream, so it is the same job under every allocation."""

    number: int = 0
    station: int = 0
    inlet: int = 0
    target: int = 0
    """The inlet that it goes to next."""
    ahead: int = 0
    behind: int = 0
    """Its neighbours in a queue. Unused records are linked through `behind` too."""
    entry: int = 0
    """Where it came in or was last assembled."""
    deadline: int = 0
    """The `order` of the event at which it gives up, while it waits."""
    service: float = 0.0
    repair: float = 0.0
    failures: float = 0.0
    """The present service's whole length, the part of it spent in repair, and how many repairs."""
    asked: float = 0.0
    entered: float = 0.0
    """In a `timed` run: when it asked for its station, and when its earliest part got in."""


@dataclass(slots=True)
class Queue:
    """Jobs in the order in which they came."""

    length: int = 0
    first: int = 0
    last: int = 0


@dataclass(slots=True)
class Route:
    """A way out, taken when a uniform number is below `threshold` and no earlier route's."""

    target: int
    threshold: float


@dataclass(slots=True)
class Inlet:
    """A station's room for jobs, those in service included. An assembly has one for each route."""

    station: int
    room: int
    buffer: Queue = field(default_factory=Queue)
    held: Queue = field(default_factory=Queue)
    """The jobs that are blocked upstream until there is room here."""
    full_time: float = 0.0
    held_time: float = 0.0


@dataclass(slots=True)
class Station:
    """One station's settings, its state, and its running totals.

    A total of time is kept by subtracting the clock when a spell begins and adding it when the
    spell ends. `work` and `down` instead gain a service's whole length when it starts.
    """

    service: Service
    first_route: int
    arrivals: Stream
    gaps: Service
    unlimited: int
    """Whether it is an entry that is never starved."""
    patience: float
    inlet: int
    inlets: int
    idle: int
    wait_limit: float
    waiting: int = 0
    blocked: int = 0
    released: int = 0
    """The jobs in the network that have it as their `entry`."""
    next_assembly: int = NONE
    search: int = 0
    ring_job: int = 0
    admitted: int = 0
    lost: int = 0
    served: int = 0
    scrapped: int = 0
    abandoned: int = 0
    work: float = 0.0
    down: float = 0.0
    blocked_time: float = 0.0
    queue_time: float = 0.0
    waited: float = 0.0
    late: int = 0
    """In a `timed` run: the waits of the jobs that have started, and how many were too long."""


@dataclass(slots=True)
class Histogram:
    """Counts of times, from `first` in `Run.counts`: see `timing`."""

    first: int
    bits: int
    """An octave has 2^bits bins."""
    ticks: float
    """How many of the narrowest bins make one unit of time."""


@dataclass(slots=True)
class Event:
    """The end of a job's service or patience, or an arrival. See `calendar` for its `order`."""

    time: float = 0.0
    order: int = 0
    job: int = 0


@dataclass(slots=True)
class Run:
    """A network in motion."""

    tables: Tables
    stations: list[Station]
    inlets: list[Inlet]
    routes: list[Route]
    general: int
    """Whether it has assembly, patience, loops or CONWIP."""
    has_loops: int
    conwip: int
    """The most jobs inside; 0 for no cap."""
    frontier: list[int]
    """Room for the stations of a search for a ring."""
    calendar: list[Event]
    scheduled: int
    jobs: list[Job]
    marks: list[float]
    """Rows of totals: see `totals`."""
    spacing: int
    log: list[float]
    log_room: int
    """The events for an animation are logged until so many numbers are written; 0 for none."""
    timed: int
    """Whether jobs note the time at which they come."""
    histograms: list[Histogram]
    counts: list[float]
    stayed: float = 0.0
    """In a `timed` run, the time in the network of the jobs that have left it."""
    followers: Queue = field(default_factory=Queue)
    """Jobs that are yet to move at this instant."""
    offering: int = 0
    """Whether the calendar has an event at which unlimited entries look for a card."""
    searches: int = 0
    looks: int = 0
    """Steps of the searches for rings and entries that are not yet counted as effort."""
    halted_at: int = NONE
    """The assembly at which parts wait for good, once nothing can move any more."""
    deadlines: int = 0
    purge_at: int = 0
    logged: int = 0
    marked: int = 1
    vacant: int = 0
    """Whether the calendar's first place is that of an event that has been taken."""
    jobs_used: int = 0
    unused_job: int = NONE
    now: float = 0.0
    arrivals: int = 0
    departures: int = 0
    inside: int = 0
    joined: int = 0
    swaps: int = 0


@dataclass(slots=True)
class PlainRun(Run):
    """A run in which the `ZERO` fields are 0. The compiler leaves out all that depends on them."""

    ZERO: ClassVar = ("general", "has_loops", "conwip", "log_room", "timed")


@dataclass(slots=True)
class TimedRun(Run):
    """A `PlainRun` but for being `timed`."""

    ZERO: ClassVar = ("general", "has_loops", "conwip", "log_room")


@dataclass(slots=True)
class Stage:
    """A station of a line. It remembers its last `mask + 1` departures, from `first_departure`."""

    service: Service
    first_departure: int
    mask: int


@dataclass(slots=True)
class Line:
    """Several designs of one never-starved line of single servers. Times are in whole ticks."""

    tables: Tables
    arrivals: Stream
    job: Job
    stages: list[Stage]
    places: list[int]
    """How many jobs each station holds in each design, station by station."""
    free_at: list[int]
    """When the last job left each, likewise."""
    departures: list[int]
    ready: list[int]
    """When the present job is ready for its next station, in each design."""
    clocks: list[float]
    """When the last job left the line in each design, and then the sum of all service times."""
    jobs: int = 0
