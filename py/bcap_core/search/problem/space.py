"""The designs that a search may choose from, in a form that does not depend on how they were typed.

Stations stand upstream first, throughput is a share of `scale`, and cost counts in units of the
lowest price. So neither the order of the stations nor the units can change a search's path.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from operator import mul
from typing import NamedTuple, TypeVar, cast

from bcap_core.errors import Place, ScenarioError, quoted
from bcap_core.scenario import UNLIMITED, limits
from bcap_core.scenario.goals import Goal, rounded
from bcap_core.scenario.network import Network

T = TypeVar("T")

Point = tuple[int, ...]
"""The value of each decision variable. Only this module knows which variable stands where."""


class Delta(NamedTuple):
    """A change in one variable."""

    variable: int
    change: int


Step = tuple[Delta, ...]

ENDLESS = 10**9
"""Stands in a point for a count that is unlimited, and so is no decision."""

DEFAULT_SERVERS = 50
DEFAULT_BUFFERS = 500
"""Without a bound from the user, a station may have this many more than three times its load."""


class Variable(NamedTuple):
    """A site's servers or its buffers. `station` is the site's index in the scenario."""

    site: int
    station: int
    field: str

    @property
    def limit(self) -> int:
        """The most that any scenario may have."""
        return limits.SERVERS if self.field == "servers" else limits.BUFFERS


@dataclass(frozen=True)
class Site:
    """A station as a search sees it. Rates are shares of the space's `scale`."""

    name: str
    arrival_rate: float
    nominal_arrivals: float
    service_rate: float
    scv: float
    successors: tuple[tuple[int, float], ...]
    """Without the routes that run back."""
    queues: bool
    """Whether jobs ever wait here. A never-starved entry uses its buffer under CONWIP only."""
    servers: int
    buffers: int
    """The positions of its two variables in a point."""

    def of(self, values: Sequence[T]) -> tuple[T, T]:
        """Its own part of a point, or of anything else that is listed by variable."""
        return values[self.servers], values[self.buffers]


class Space:
    """The bounds and prices of every server and buffer count."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.unlimited = network.unlimited
        self._ranks = sorted(range(len(network.order)), key=network.order.__getitem__)
        self._nominal = network.nominal_arrivals
        self.scale = math.fsum(self._nominal)
        self.sites = tuple(self._site(i) for i in network.order)
        self.variables = tuple(
            Variable(k, i, field)
            for k, i in enumerate(network.order)
            for field in ("servers", "buffers")
        )
        self.entries = tuple(k for k, site in enumerate(self.sites) if site.arrival_rate > 0)
        self.visits = self.flows([site.nominal_arrivals for site in self.sites])
        """The flow through each site when `scale` enters the network and nothing is lost."""
        self.good_share = rounded(network.good_share)
        self.counts_served = network.goal.loss_price is not None and not self.unlimited
        """Whether a search's throughput is all that is not lost, scrap and parts included."""
        self.yield_ = 1.0 if self.counts_served else self.good_share
        """A search's throughput for each job that gets in."""
        features = {feature.name for feature in network.features}
        self._is_plain = features.isdisjoint(("loops", "scrap", "assembly", "patience"))
        self._is_proportional = len(self.entries) == 1 and "patience" not in features
        self._has_endless = not features.isdisjoint(("unlimited_servers", "unlimited_buffers"))

        prices = self._interleaved(network.server_costs, network.buffer_costs)
        prices = [price if price > 1e-100 else 0.0 for price in prices]  # or ratios would overflow
        self.unit = min((price for price in prices if price > 0), default=1.0)
        self.prices = tuple(rounded(price / self.unit) for price in prices)
        self.lower, self.upper, self.defaulted = self._bounds()
        self.free = tuple(
            v for v, price in enumerate(prices) if price == 0 and self.lower[v] < self.upper[v]
        )

    def goal(self) -> Goal:
        """The scenario's own goal in the space's units, unless it cannot be asked here."""
        goal = self.network.goal
        if self.unlimited and not goal.takes_unlimited:
            station = next(site.name for site in self.sites if site.arrival_rate == UNLIMITED)
            raise ScenarioError(
                f"Station {quoted(station)} has an unlimited arrival_rate, so there are no lost "
                f"jobs for a {goal.title.lower()} to count. Set a target_throughput or a budget in "
                "the objective instead.",
                Place(station=station, field="arrival_rate"),
            )
        scaled = goal.scaled(self.scale, self.unit)
        if not self.network.limits:
            return scaled
        _refuse_certainty(self.network)
        ceiling = math.inf if self.unlimited else self.yield_
        return replace(scaled, limits=self.network.limits, ceiling=ceiling)

    def point(self, servers: Sequence[int], buffers: Sequence[int]) -> Point:
        """An allocation, listed as the scenario's stations are, as a point."""
        counts = self._interleaved(servers, buffers)
        return tuple(ENDLESS if count in (UNLIMITED, "unlimited") else count for count in counts)

    def allocation(self, point: Point) -> tuple[tuple[int, ...], tuple[int, ...]]:
        """A point's servers and buffers, listed as the scenario's stations are."""
        if self._has_endless:
            point = tuple(cast(int, UNLIMITED) if count == ENDLESS else count for count in point)
        servers, buffers = split(point)
        return tuple([servers[k] for k in self._ranks]), tuple([buffers[k] for k in self._ranks])

    def current(self) -> Point:
        """The scenario's own allocation, which may lie outside the bounds."""
        return self.point(self.network.scenario.servers, self.network.scenario.buffers)

    def clipped(self, values: Iterable[int]) -> Point:
        """The nearest point within the bounds."""
        return tuple(map(min, map(max, values, self.lower), self.upper))

    def moved(self, point: Point, step: Step, times: int = 1) -> Point:
        """A point after a step, which stops at the bounds."""
        values = list(point)
        for v, change in step:
            values[v] = min(max(values[v] + change * times, self.lower[v]), self.upper[v])
        return tuple(values)

    def sites_of(self, step: Step) -> set[int]:
        """The sites that a step changes."""
        return {self.variables[v].site for v, _ in step}

    def transferred(self, step: Step, source: int, target: int) -> Step:
        """One site's step, taken at another."""
        return tuple(Delta(v + 2 * (target - source), change) for v, change in step)

    def cost(self, point: Point) -> float:
        """The price of a point, rounded so that equal costs compare equal."""
        return round(math.fsum(map(mul, self.prices, point)), 8)

    def free_units(self, point: Point) -> int:
        """How many of a point's servers and buffers cost nothing."""
        return sum([point[v] for v in self.free])

    def flows(self, admitted: Sequence[float]) -> list[float]:
        """The flow through each site when `admitted` enters from outside and nothing is lost."""
        flows = self.network.flows([admitted[k] for k in self._ranks])
        return [flows[i] for i in self.network.order]

    def depth(self) -> int:
        """How many stations the longest route has."""
        depths = [1] * len(self.sites)
        for k, site in enumerate(self.sites):
            for j, _ in site.successors:
                depths[j] = max(depths[j], depths[k] + 1)
        return max(depths)

    def utilisation(self, k: int, point: Point) -> float:
        """The share of site k's capacity that its `visits` would take up."""
        return rounded(self.visits[k] / (point[self.sites[k].servers] * self.sites[k].service_rate))

    def passes(self, k: int, servers: int) -> float:
        """A throughput that no model exceeds while site k has only so many servers.

        Whatever would pass through the site beyond its capacity is lost somewhere.
        """
        capacity, visits = servers * self.sites[k].service_rate, self.visits[k]
        if not self._is_plain:
            most = math.inf if self.unlimited else 1.0
            if not self._is_proportional:
                return most
            return self.yield_ * min(capacity / visits if visits else most, most)
        if not self.unlimited:
            return 1 - max(visits - capacity, 0.0)
        return capacity / visits if visits > 0 and len(self.entries) == 1 else math.inf

    def ceiling(self, point: Point) -> float:
        """A throughput that no model exceeds with a point's servers."""
        return min(self.passes(k, servers) for k, servers in enumerate(point[::2]))

    def name(self, v: int) -> str:
        """The station that a variable belongs to."""
        return self.sites[self.variables[v].site].name

    def is_given(self, v: int) -> bool:
        """Whether a variable's upper bound is the user's."""
        _, station, field = self.variables[v]
        return getattr(self.network.scenario.stations[station], f"max_{field}") is not None

    def _interleaved(self, first: Sequence[T], second: Sequence[T]) -> list[T]:
        return [value for i in self.network.order for value in (first[i], second[i])]

    def _site(self, i: int) -> Site:
        network = self.network
        return Site(
            name=network.names[i],
            arrival_rate=rounded(network.arrival_rates[i] / self.scale),
            nominal_arrivals=rounded(self._nominal[i] / self.scale),
            service_rate=rounded(network.service_rates[i] / self.scale),
            scv=rounded(network.scvs[i]),
            successors=tuple(
                (self._ranks[j], p)
                for j, p in network.successors[i]
                if self._ranks[j] > self._ranks[i]
            ),
            queues=network.arrival_rates[i] != UNLIMITED or network.scenario.conwip is not None,
            servers=2 * self._ranks[i],
            buffers=2 * self._ranks[i] + 1,
        )

    def _bounds(self) -> tuple[Point, Point, frozenset[int]]:
        """The lower and upper bounds, and the variables whose upper bound is our own default."""
        lower: list[int] = []
        upper: list[int] = []
        defaulted = set()
        demand = self._demand()
        for k, i in enumerate(self.network.order):
            given, site = self.network.scenario.stations[i], self.sites[k]
            load = min(demand * self.visits[k] / site.service_rate, 1e9)
            room = math.ceil(rounded(3 * load))
            spare = math.ceil(rounded(load / max(given.max_occupancy or 1.0, 1e-9)))
            reached = self.visits[k] > 0
            servers = min(max(DEFAULT_SERVERS + max(room, spare), given.servers), limits.SERVERS)
            buffers = min(max(DEFAULT_BUFFERS + room, given.buffers), limits.BUFFERS)
            queues = reached and site.queues and given.servers != UNLIMITED
            for now, least, most, default, useful in (
                (given.servers, given.min_servers or 1, given.max_servers, servers, reached),
                (given.buffers, given.min_buffers or 0, given.max_buffers, buffers, queues),
            ):
                if now == UNLIMITED:
                    least, useful = ENDLESS, False
                if useful and most is None:
                    defaulted.add(len(upper))
                lower.append(least)
                upper.append(max(least, default if most is None else most) if useful else least)
        return tuple(lower), tuple(upper), frozenset(defaulted)

    def _demand(self) -> float:
        """The throughput to allow for: all arrivals, or what the goal asks of unlimited ones."""
        goal = self.network.goal
        if not self.unlimited:
            return 1.0
        if math.isinf(goal.max_cost):
            return max(goal.min_throughput / self.scale / (self.yield_ or 1.0), 1.0)
        unit_cost = self.unit * self.fluid_cost(self.visits)
        return max(goal.max_cost / unit_cost, 1.0) if unit_cost > 0 else 1.0

    def fluid_cost(self, flows: Sequence[float]) -> float:
        """The price of the servers that these flows would keep busy all the time."""
        parts = zip(self.prices[::2], flows, self.sites, strict=True)
        return math.fsum(price * flow / site.service_rate for price, flow, site in parts)


def _refuse_certainty(network: Network) -> None:
    """Chance fills any station now and then, so only rounding would keep such a limit."""
    scenario, flows = network.scenario, network.flows(network.nominal_arrivals)
    no_loss = scenario.objective.max_loss == 0
    for station, flow in zip(scenario.stations, flows, strict=True):
        name = quoted(station.name)
        is_random = 0 < station.arrival_rate < UNLIMITED and station.arrival_scv
        problem = f"Arrivals at {name} are random, so in any design some"
        if is_random and no_loss and station.servers + station.buffers < UNLIMITED:
            cure = "are turned away. Give a max_loss above 0, such as 0.1%, or unlimited buffers."
            raise ScenarioError(f"{problem} {cure}", Place(field="max_loss"))
        if not is_random:
            is_fed = flow > 0 and station.arrival_rate < UNLIMITED and scenario.conwip is None
            if not (is_fed and station.scv and station.distribution != "measured"):
                continue
            problem = f"Service times at {name} are random, so in any design some"
        if station.servers == UNLIMITED:
            continue
        if no_loss and station.patience and station.buffers == UNLIMITED:
            cure = "give up. Give a max_loss above 0, such as 0.1%."
            raise ScenarioError(f"{problem} {cure}", Place(field="max_loss"))
        if station.wait_share == 1:
            cure = "are late. Give a wait_share below 100%, such as 99.9%."
            raise ScenarioError(
                f"{problem} {cure}", Place(station=station.name, field="wait_share")
            )


def replaced(point: Point, v: int, count: int) -> Point:
    """A point with one variable set, whatever the bounds."""
    return (*point[:v], count, *point[v + 1 :])


def split(point: Point) -> tuple[Point, Point]:
    """A point's servers and its buffers, site by site."""
    return point[::2], point[1::2]


def joined(servers: Iterable[int], buffers: Iterable[int]) -> Point:
    """The opposite of `split`."""
    return tuple(count for both in zip(servers, buffers, strict=True) for count in both)
