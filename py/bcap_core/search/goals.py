"""The three ways of asking, each as a score to minimise, in the units of a `Space`."""

from collections.abc import Callable
from dataclasses import dataclass

from bcap_core.errors import Place, ScenarioError, quoted
from bcap_core.scenario import UNLIMITED
from bcap_core.search.space import SAME_COST, Space, settled

Score = tuple[float, float, float]
"""How far a design is from feasible, then what the goal minimises, then a tie-break."""

NEGLIGIBLE_GAIN = 1e-9
"""A server or buffer that costs nothing must add this share of throughput to be kept."""

TOKEN_PRICE = 1e-6
"""What such a unit is charged where costs are compared, as a share of the lowest price."""


@dataclass(frozen=True)
class Penalty:
    """The least Z = cost + α·(Λ − θ): Eq. 5 of the paper. Also serves as a relaxed constraint."""

    alpha: float

    def score(self, cost: float, free_units: int, throughput: float) -> Score:
        token = min(NEGLIGIBLE_GAIN * self.alpha, TOKEN_PRICE) * free_units
        return 0.0, cost + token + self.alpha * (1 - throughput), cost


@dataclass(frozen=True)
class Target:
    """The least cost that reaches a throughput: Eqs. 1 to 4 of the paper."""

    throughput: float

    def score(self, cost: float, free_units: int, throughput: float) -> Score:
        shortfall = self.throughput - throughput
        return shortfall if shortfall > 0 else 0.0, cost + TOKEN_PRICE * free_units, -throughput


@dataclass(frozen=True)
class Budget:
    """The most throughput for a cost."""

    cost: float

    def score(self, cost: float, free_units: int, throughput: float) -> Score:
        excess = cost - self.cost
        return (
            excess if excess > SAME_COST else 0.0,
            NEGLIGIBLE_GAIN * free_units - throughput,
            cost,
        )


Aim = Penalty | Target | Budget
Scorer = Callable[[float, int, float], Score]


def aim_of(space: Space) -> Aim:
    """The scenario's own goal. A penalty on arrivals that cannot be counted is refused."""
    network = space.network
    goal = network.scenario.objective
    if goal.target_throughput is not None:
        return Target(round(goal.target_throughput / space.scale, 12))
    if goal.budget is not None:
        return Budget(settled(goal.budget / space.unit))
    if network.unlimited:
        station = next(site.name for site in space.sites if site.arrival_rate == UNLIMITED)
        raise ScenarioError(
            f"Station {quoted(station)} has an unlimited arrival_rate, so there are no lost jobs "
            "for a penalty to count. Set a target_throughput or a budget in the objective instead.",
            Place(station=station, field="arrival_rate"),
        )
    return Penalty(settled((goal.penalty or 0.0) * space.scale / space.unit))
