"""A queueing network and the question asked of it.

Each field is declared here, once. Each class checks itself when it is made, so a `Scenario` that
exists is valid.
"""

import math
from collections.abc import Sequence
from dataclasses import field, replace
from typing import Any

from bcap_core.errors import Place, ScenarioError, quoted
from bcap_core.scenario import limits, measured, validation
from bcap_core.scenario.choices import METHODS, MODELS
from bcap_core.scenario.fields import (
    FIELDS,
    Field,
    Range,
    checked_text,
    declare,
    record,
    wrong_value,
)
from bcap_core.scenario.flow.rules import check_flow
from bcap_core.scenario.units import UNITS, Notations

UNLIMITED = math.inf
"""The `arrival_rate` of an entry that is never starved, or `servers` or `buffers` without end."""


class _Unasked(float):
    """A default that nobody asked for. It stays one through `dataclasses.replace`."""


_PAPERS_PENALTY = _Unasked(1000)

TEXT = Field("text")
RATE = Field("rate", Range(limits.SMALLEST, limits.LARGEST))
TIME = Field("time", Range(limits.SMALLEST, limits.LARGEST))
PRICE = Field("price", Range(0, limits.PRICE))
SHARE = Field("ratio", Range(0, 1))
VARIABILITY = Field("ratio", Range(0, limits.SCV))
SERVERS = Field("count", Range(1, limits.SERVERS))
BUFFERS = Field("count", Range(0, limits.BUFFERS))
POSITION = Field("number", Range(-limits.POSITION, limits.POSITION), group="")
_OR_ZERO = Range(limits.SMALLEST, limits.LARGEST, or_zero=True)

# The formatter would give each argument of a declaration a line of its own.
# fmt: off
_OTHER_FORMS = {
    "service_time": declare(
        TIME, "Mean service time", "The mean time for one job, in place of service_rate.",
        instead_of=("service_rate",),
        also="mean service time, average service time, avg service time, mean time, "
        "processing time, mean processing time, process time"),
    "service_times": declare(
        TIME, "Measured times",
        "Measured times, as a list or as pasted text. They give both the mean and the variability, "
        'and the distribution "measured" draws from them.',
        range=Range(0, limits.LARGEST), instead_of=("service_rate", "scv"), group="",
        also="measured times, samples, observations"),
    "cv": declare(
        Field("ratio", Range(0, math.isqrt(limits.SCV))), "Coeff. of variation",
        "The coefficient of variation of service, in place of scv.",
        instead_of=("scv",), also="coefficient of variation, service cv"),
    "service_sd": declare(
        TIME, "Standard deviation", "The standard deviation of the service time, in place of scv.",
        range=Range(0, limits.LARGEST), instead_of=("scv",),
        also="sd, std, stdev, std dev, standard deviation, sigma, σ, service std, "
        "service time sd, service time std, service stdev"),
    "yield": declare(
        SHARE, "Yield", "The share of the finished jobs that is good, in place of scrap.",
        instead_of=("scrap",), group="", version=2),
}
"""Other ways in which a file may give a station's fields. `formats.document` converts them."""


@record(first=("name", "arrival_rate"), other_forms=_OTHER_FORMS)
class Station:
    """One station. `buffers` counts waiting places, servers not included.

    `service_times` is kept only under the distribution "measured". The times are then scaled to
    the mean 1/`service_rate`, and `scv` is theirs.

    Times and rates are in the scenario's `time_unit`. `notations` remembers how those with a unit
    of their own were typed, so that they are written that way again. Equality ignores it.
    """

    name: str = declare(
        TEXT, "Name", "The station's own name, which routes use.", group="",
        also="station, station name, stage, step, process step, operation, workstation, "
        "work station, work center, work centre, node, process, machine")
    service_rate: float = declare(
        RATE, "Service rate", "Jobs that one server does per time unit.", symbol="μ",
        also="mu, μ, processing rate, process rate, production rate")
    arrival_rate: float = declare(
        RATE, "Arrival rate", "Jobs from outside per time unit.",
        default=0.0, symbol="λ", range=_OR_ZERO, unlimited="an entry that is never starved",
        also="lambda, λ, arrivals, arrival, external arrival rate, demand, demand rate")
    scv: float = declare(
        VARIABILITY, "Variability",
        "The squared coefficient of variation of service, s²: 0 is constant, 1 is exponential.",
        default=1.0, symbol="s²", always_saved=True,
        also="s2, cv2, c2, cs2, squared cv, cv squared, service scv, "
        "squared coefficient of variation")
    servers: int = declare(
        SERVERS, "Servers", "The current number of servers.",
        default=1, symbol="c", always_saved=True, unlimited="a conveyor or other pure delay",
        also="c, machines, server count, number of servers, number of machines, no of servers, "
        "no of machines, num servers, num machines, # of servers, # of machines, "
        "parallel machines, server")
    buffers: int = declare(
        BUFFERS, "Buffers", "The current waiting places, servers not included.",
        default=0, symbol="B", always_saved=True, unlimited="a waiting room that never fills",
        also="b, buffer, buffer size, buffer places, buffer slots, buffer capacity, "
        "waiting places, waiting room, waiting spaces, number of buffers, no of buffers, "
        "# of buffers, buffer space, buffer spaces")
    min_servers: int | None = declare(
        SERVERS, "Fewest servers", "The fewest servers that a design may have.", default=None,
        group="Bounds", at_most="max_servers", also="minimum servers, servers min, min machines")
    max_servers: int | None = declare(
        SERVERS, "Most servers", "The most servers that a design may have.", default=None,
        group="Bounds", also="maximum servers, servers max, max machines")
    min_buffers: int | None = declare(
        BUFFERS, "Fewest buffers", "The fewest waiting places that a design may have.",
        default=None, group="Bounds", at_most="max_buffers",
        also="minimum buffers, buffers min, min buffer")
    max_buffers: int | None = declare(
        BUFFERS, "Most buffers", "The most waiting places that a design may have.", default=None,
        group="Bounds", also="maximum buffers, buffers max, max buffer")
    server_cost: float | None = declare(
        PRICE, "Server price", "The price of a server here, in place of the objective's.",
        default=None, group="Own prices",
        also="server price, machine cost, machine price, cost per server")
    buffer_cost: float | None = declare(
        PRICE, "Buffer price", "The price of a waiting place here, in place of the objective's.",
        default=None, group="Own prices", also="buffer price, cost per buffer")
    mtbf: float | None = declare(
        TIME, "Working time to failure", "A server's mean working time between failures.",
        default=None, group="Breakdowns",
        also="mean time between failures, mttf, mean time to failure")
    mttr: float | None = declare(
        TIME, "Repair time", "The mean time to repair.", default=None, range=_OR_ZERO,
        group="Breakdowns", also="mean time to repair, repair time, mean repair time",
        pair="mtbf", pair_reason="Breakdowns need both mtbf (mean working time between failures) "
        "and mttr (mean time to repair).")
    x: float | None = declare(POSITION, "x", "Position on the diagram, to the right.", default=None)
    y: float | None = declare(POSITION, "y", "Position on the diagram, downwards.", default=None)
    scrap: float = declare(
        SHARE, "Scrap", "The share of the finished jobs that is thrown away here.",
        default=0.0, group="Scrap and giving up", version=2,
        also="scrap rate, scrap share, scrap fraction, scrapped")
    assembly: bool = declare(
        Field("flag"), "Assembly", "Whether a job needs one part from each incoming route.",
        default=False, group="Assembly", version=2)
    arrival_scv: float = declare(
        VARIABILITY, "Arrival variability",
        "The s² of the time between outside arrivals: 0 is paced, 1 is Poisson, more is bursty.",
        default=1.0, group="Distributions", version=2, also="ca2, arrival cv2, interarrival scv")
    distribution: str = declare(
        Field("choice", choices=("gamma", "lognormal", "measured")), "Service distribution",
        'The shape of the service times. "measured" draws from service_times.',
        default="gamma", group="Distributions", version=2, also="service distribution")
    service_times: tuple[float, ...] = ()
    patience: float | None = declare(
        TIME, "Patience", "The mean time that a job stays in the buffer before it gives up.",
        default=None, group="Scrap and giving up", version=2,
        also="mean patience, average patience, patience time")
    max_wait: float | None = declare(
        TIME, "Longest mean wait", "A limit on the mean wait here, time blocked upstream included.",
        default=None, group="Limits", version=2, limit="a mean wait of at most X",
        also="maximum wait, max mean wait, max waiting time, target wait, target asa")
    max_occupancy: float | None = declare(
        SHARE, "Highest occupancy", "A limit on the servers' share of time not idle.",
        default=None, group="Limits", version=2, limit="an occupancy of at most X",
        also="maximum occupancy, target occupancy, max utilisation, max utilization")
    wait_limit: float | None = declare(
        TIME, "Acceptable wait", "The wait that the service level counts as in time.",
        default=None, range=_OR_ZERO, group="Limits", version=2,
        also="answer within, target answer time, service level time, acceptable wait")
    wait_share: float | None = declare(
        SHARE, "Service level", "The share of all jobs that must wait at most the wait_limit.",
        default=None, group="Limits", version=2, limit="a share X within the wait_limit",
        needs="wait_limit",
        pair_reason="A wait_share is the share of jobs that wait at most that long.",
        also="service level, target service level, service level target")
    notations: Notations = field(default=(), compare=False, repr=False)

    def __post_init__(self) -> None:
        owner = Place(validation.checked_name(self.name, Place()))
        validation.settle(self, "station", owner)
        service: dict[str, object] = {"service_times": ()}
        if self.distribution == "measured":
            service = measured.service_of(self.service_times, self.service_rate, owner)
        for name, value in service.items():
            object.__setattr__(self, name, value)


@record()
class Route:
    """The chance that a job finished at `source` goes on to `target`."""

    source: str = declare(
        TEXT, "From", "The station that a job leaves.", name="from", also="source")
    target: str = declare(
        TEXT, "To", "The station that it goes to.", name="to", also="target, destination")
    probability: float = declare(
        SHARE, "Probability", "The share of the finished jobs that take this route.",
        default=1.0, always_saved=True, also="p, prob, share")

    def __post_init__(self) -> None:
        checked_text("source", self.source, Place())
        checked_text("target", self.target, Place())
        validation.settle(self, "route", Place(route=(self.source, self.target)))


@record()
class Objective:
    """Prices, one goal, and limits on the whole network.

    With no goal given, the goal is the cheapest design that keeps the limits. With no limits
    either, here or at the scenario's stations, `penalty` is the paper's 1000.
    """

    server_cost: float = declare(
        PRICE, "Server price", "The price of a server.", default=0.5, always_saved=True)
    buffer_cost: float = declare(
        PRICE, "Buffer price", "The price of a waiting place.", default=0.5, always_saved=True)
    penalty: float | None = declare(
        PRICE, "Penalty per lost job",
        "Minimise the cost plus this much for each job lost per time unit.",
        default=None, symbol="α", also="alpha, α", goal="least cost + X × the rate of lost jobs")
    target_throughput: float | None = declare(
        RATE, "Target throughput", "Find the cheapest design with this throughput.",
        default=None, also="target", goal="least cost that reaches X")
    budget: float | None = declare(
        PRICE, "Budget", "Find the most throughput for this cost.", default=None,
        goal="most throughput for a cost of X")
    max_loss: float | None = declare(
        SHARE, "Largest share lost", "A limit on the share of arrivals turned away or giving up.",
        default=None, version=2, limit="a share lost of at most X",
        also="maximum loss, max refused, max refusals, max share lost")
    max_cycle_time: float | None = declare(
        TIME, "Longest time in the network", "A limit on the mean time in the network.",
        default=None, version=2, limit="a mean time in the network of at most X",
        also="max time in network, max lead time, max flow time")
    max_wip: float | None = declare(
        Field("number", Range(limits.SMALLEST, limits.LARGEST)), "Most work in process",
        "A limit on the mean number of jobs in the network.",
        default=None, version=2, limit="a mean work in process of at most X",
        also="maximum wip, max work in process")
    notations: Notations = field(default=(), compare=False, repr=False)

    def __post_init__(self) -> None:
        if isinstance(self.penalty, _Unasked):
            object.__setattr__(self, "penalty", None)
        validation.settle(self, "objective", Place())
        given = [name for name in GOALS if getattr(self, name) is not None]
        if len(given) > 1:
            message = f"The objective takes one goal, but has {' and '.join(given)}. Keep only one."
            raise ScenarioError(message, Place(field=given[-1]))
        if not given and not _has_limits(self, "objective"):
            object.__setattr__(self, "penalty", _PAPERS_PENALTY)

    @property
    def goal(self) -> str:
        """The name of the field that holds the goal, or "limits" if there are only those."""
        return next((name for name in GOALS if getattr(self, name) is not None), "limits")

    @property
    def has_default_goal(self) -> bool:
        """Whether nobody asked for the goal, so that it goes by whether there are limits."""
        return self.goal == "limits" or isinstance(self.penalty, _Unasked)


def _has_limits(record: object, part: str) -> bool:
    return any(getattr(record, n) is not None for n, f in FIELDS[part].items() if f.limit)


GOALS = {name: declared.goal for name, declared in FIELDS["objective"].items() if declared.goal}
"""Each goal's field, and what it asks."""


@record()
class Scenario:
    """A network, its current allocation, and how to improve it.

    Stations keep their order. Routes are regrouped to follow the stations that they leave.
    """

    stations: tuple[Station, ...]
    routes: tuple[Route, ...] = ()
    objective: Objective = field(default_factory=Objective)
    model: str = declare(
        Field("choice", choices=tuple(MODELS)), "Model", "How throughput is calculated.",
        default="blocking", always_saved=True)
    method: str = declare(
        Field("choice", choices=tuple(METHODS)), "Method", "How designs are searched.",
        default="auto", always_saved=True)
    seed: int = declare(
        Field("count", Range(0, limits.SEED)), "Random seed",
        "The seed of searches and simulations.", default=1, always_saved=True)
    name: str = declare(TEXT, "Name", "A title.", default="")
    description: str = declare(
        TEXT, "Description", "Any remarks.",
        default="", length=limits.DESCRIPTION_LENGTH, needs_prefix=True)
    time_unit: str = declare(
        TEXT, "Time unit", 'The unit of results, and of rates and times that have none: "hour".',
        default="")
    currency: str = declare(TEXT, "Currency", 'A label for prices, such as "€".', default="")
    conwip: int | None = declare(
        Field("count", Range(1, limits.CONWIP)), "Most jobs in the network",
        "The most jobs that the network may hold: its cards or pallets (CONWIP).",
        default=None, version=2)
    job_name: str = declare(
        TEXT, "A job is a", 'Your word for a job, such as "patient" or "person/people".',
        default="", version=2)
    server_name: str = declare(
        TEXT, "A server is a", 'Your word for a server, such as "bed".', default="", version=2)
    place_name: str = declare(
        TEXT, "A waiting place is a", 'Your word for a waiting place, such as "chair".',
        default="", version=2)
    throughput_unit: str = declare(
        Field("choice", choices=tuple(UNITS)), "Throughput per",
        "The unit in which throughput is shown. By default, that of the target or the arrivals.",
        default="", version=2)
    hours_per_shift: float | None = declare(
        Field("number", Range(0.1, 24)), "Hours in a shift",
        "The working hours in a shift, for converting units. 8 if left out.",
        default=None, version=2)
    hours_per_day: float | None = declare(
        Field("number", Range(0.1, 24)), "Hours in a day",
        "The working hours in a day, for converting units. 24 if left out.",
        default=None, version=2)
    days_per_week: float | None = declare(
        Field("number", Range(0.1, 7)), "Days in a week",
        "The working days in a week, for converting units. 7 if left out.",
        default=None, version=2)

    def __post_init__(self) -> None:
        _settle_list(self, "stations", Station)
        _settle_list(self, "routes", Route)
        if not isinstance(self.objective, Objective):
            raise ScenarioError("objective must be an Objective.", Place(field="objective"))
        validation.settle(self, "scenario", Place())
        measured.check_count(sum(len(s.service_times) for s in self.stations), Place())
        names = [station.name for station in self.stations]
        validation.check_network(names, [s.arrival_rate for s in self.stations], self.routes)
        check_flow(self)
        _settle_goal(self)
        position = {name: index for index, name in enumerate(names)}
        grouped = sorted(self.routes, key=lambda route: position[route.source])
        object.__setattr__(self, "routes", tuple(grouped))

    @property
    def servers(self) -> tuple[int, ...]:
        """The current servers, in the order of the stations."""
        return tuple(station.servers for station in self.stations)

    @property
    def buffers(self) -> tuple[int, ...]:
        """The current waiting places, in the order of the stations."""
        return tuple(station.buffers for station in self.stations)

    def with_allocation(self, servers: Sequence[int], buffers: Sequence[int]) -> "Scenario":
        """The same scenario with other servers and buffers."""
        if not len(servers) == len(buffers) == len(self.stations):
            raise ScenarioError(
                f"Give servers and buffers for each of the {len(self.stations)} stations, "
                f"not {len(servers)} and {len(buffers)} values."
            )
        stations = tuple(
            replace(station, servers=c, buffers=b)
            for station, c, b in zip(self.stations, servers, buffers, strict=True)
        )
        return replace(self, stations=stations)
# fmt: on


def _settle_goal(scenario: Scenario) -> None:
    """Drop or restore the default penalty, as the stations have limits or have none."""
    objective = scenario.objective
    if objective.has_default_goal:
        objective = replace(objective)
        if any(_has_limits(station, "station") for station in scenario.stations):
            object.__setattr__(objective, "penalty", None)
        object.__setattr__(scenario, "objective", objective)
    endless = next((s.name for s in scenario.stations if s.arrival_rate == UNLIMITED), None)
    if objective.max_loss is not None and endless is not None:
        problem = (
            f"cannot be used: {quoted(endless)} has an unlimited arrival_rate, so there are no "
            "lost jobs to count. Give it a rate, or ask for a target_throughput instead."
        )
        raise wrong_value("max_loss", Place(), problem)


def _settle_list(scenario: Scenario, name: str, kind: type[Any]) -> None:
    """Check the stations or the routes, and store them as a tuple."""
    items = getattr(scenario, name)
    if not isinstance(items, list | tuple) or not all(isinstance(item, kind) for item in items):
        raise ScenarioError(f"{name} must be a list of {kind.__name__} objects.", Place(field=name))
    validation.check_size(name, len(items))
    object.__setattr__(scenario, name, tuple(items))
