"""A scenario as the numbers that models, the simulator and searches work on."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

from bcap_core.scenario.constraints import Limit, limits_of
from bcap_core.scenario.features import Feature, features_of
from bcap_core.scenario.flow.graph import Links
from bcap_core.scenario.flow.routing import Routing
from bcap_core.scenario.goals import Goal, goal_of
from bcap_core.scenario.records import UNLIMITED, Scenario, Station
from bcap_core.scenario.repairs import effective_service

__all__ = ["Feature", "Links", "Network", "check_scenario", "effective_service"]


@dataclass(frozen=True)
class Network:
    """Per-station tuples, indexed as the scenario lists its stations.

    `service_rates` and `scvs` are effective values: they include repairs. `order` lists the
    stations upstream first, as if no route ran back. Ties there and in the links go by name, so
    that an answer does not depend on the order in which stations or routes were typed.

    `scraps` is drawn first. A station's `successors` and its exit probability are shares of the
    jobs that are left, and add up to 1. The costs are those of one more server or buffer: 0 where
    they are unlimited, and at an assembly a buffer is a place in the room of each incoming route.
    """

    scenario: Scenario
    names: tuple[str, ...]
    arrival_rates: tuple[float, ...]
    service_rates: tuple[float, ...]
    scvs: tuple[float, ...]
    successors: tuple[Links, ...]
    predecessors: tuple[Links, ...]
    exit_probabilities: tuple[float, ...]
    order: tuple[int, ...]
    server_costs: tuple[float, ...]
    buffer_costs: tuple[float, ...]
    goal: Goal
    scraps: tuple[float, ...]
    features: tuple[Feature, ...]
    limits: tuple[Limit, ...]
    routing: Routing = field(compare=False, repr=False)

    @classmethod
    def of(cls, scenario: Scenario) -> "Network":
        """Index a valid scenario."""
        check_scenario(scenario)
        stations, prices = scenario.stations, scenario.objective
        routing = Routing(stations, scenario.routes)
        services = [effective_service(station) for station in stations]
        return cls(
            scenario=scenario,
            names=routing.names,
            arrival_rates=tuple(float(station.arrival_rate) for station in stations),
            service_rates=tuple(rate for rate, _ in services),
            scvs=tuple(scv for _, scv in services),
            successors=routing.successors,
            predecessors=routing.predecessors,
            exit_probabilities=routing.exits,
            order=routing.order,
            server_costs=tuple(
                _price(s.server_cost, prices.server_cost) if s.servers != UNLIMITED else 0.0
                for s in stations
            ),
            buffer_costs=tuple(
                _price(s.buffer_cost, prices.buffer_cost) * _paid_rooms(s, feeders)
                for s, feeders in zip(stations, routing.predecessors, strict=True)
            ),
            goal=goal_of(scenario),
            scraps=tuple(station.scrap for station in stations),
            features=features_of(scenario, routing),
            limits=limits_of(scenario),
            routing=routing,
        )

    @property
    def unlimited(self) -> bool:
        """Whether some entry is never starved."""
        return UNLIMITED in self.arrival_rates

    @property
    def arrival_rate(self) -> float:
        """Λ, the sum of the outside arrival rates; infinite if `unlimited`."""
        return math.fsum(self.arrival_rates)

    def flows(self, admitted: Sequence[float]) -> list[float]:
        """The rate of services at each station when `admitted` enters and no job gives up.

        Every visit counts. An assembly has the least of its feeders' rates.
        """
        return self.routing.traffic.flows(admitted)

    @property
    def nominal_arrivals(self) -> list[float]:
        """The arrival rates, with one server's rate where they are unlimited."""
        rates = zip(self.arrival_rates, self.service_rates, strict=True)
        return [service if rate == UNLIMITED else rate for rate, service in rates]

    @property
    def good_share(self) -> float:
        """The good jobs that come out for each of the `nominal_arrivals`, if none is lost."""
        if not self.features:
            return 1.0
        parts = zip(
            self.flows(self.nominal_arrivals), self.scraps, self.exit_probabilities, strict=True
        )
        good = math.fsum(flow * (1 - scrap) * leaves for flow, scrap, leaves in parts)
        return good / math.fsum(self.nominal_arrivals)

    def cost(self, servers: Sequence[int], buffers: Sequence[int]) -> float:
        """The price of an allocation: Eq. 1 of the paper, with any prices."""
        prices = self.server_costs + self.buffer_costs
        counts = zip(prices, (*servers, *buffers), strict=True)
        return math.fsum(price * count for price, count in counts if count != UNLIMITED)


def check_scenario(scenario: object) -> None:
    """Tell a caller who passed a name, a path or a plan how to get a scenario."""
    if not isinstance(scenario, Scenario):
        raise TypeError(
            f"Expected a Scenario, not a {type(scenario).__name__}. "
            "Get one from bcap.load(path), bcap.parse(text) or bcap.example(name)."
        )


def _price(own: float | None, usual: float) -> float:
    return usual if own is None else own


def _paid_rooms(station: Station, feeders: Links) -> int:
    if UNLIMITED in (station.servers, station.buffers):
        return 0
    return len(feeders) if station.assembly else 1
