"""The goals. Each scores a design's performance, bounds the search and explains itself.

A goal is a field of `Objective` and a class here. Searches, the command line and the page ask the
goal what it needs, and never which one it is.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar, Literal, NamedTuple, Self

from bcap_core.scenario.constraints import Limit
from bcap_core.scenario.records import Scenario

SAME_COST = 2e-8
"""Costs this close, in units of the lowest price, differ only by rounding."""

NEGLIGIBLE_GAIN = 1e-9
"""A server or buffer that costs nothing must add this share of throughput to be kept."""

TOKEN_PRICE = 1e-6
"""What such a unit is charged where costs are compared, as a share of the lowest price."""


class Performance(NamedTuple):
    """The measures that a goal may score. `waits` holds the mean time in each station's buffer.

    Measures that were not taken are at their best, so a throughput alone bounds any design that
    has no more. `error` holds each measure's uncertainty, if it has any.
    """

    throughput: float
    wip: float = 0.0
    waits: tuple[float, ...] = ()
    error: "Performance | None" = None
    lost: float | None = None
    """The loss rate, where scrap or assembly make it other than what the throughput leaves."""
    good: float | None = None
    """The throughput of good jobs, where `throughput` stands for all that are not lost."""
    levels: tuple[float, ...] = ()
    """The value of what each limit bounds, as `Limit.level_of` gives it, in the user's units."""

    @property
    def throughput_error(self) -> float:
        return self.error.throughput if self.error else 0.0

    def shifted(self, errors: float) -> "Performance":
        """Every measure better by so many times its uncertainty, or worse if that is negative."""
        if self.error is None:
            return self
        return Performance(
            self.throughput + errors * self.error.throughput,
            self.wip - errors * self.error.wip,
            tuple([w - errors * e for w, e in zip(self.waits, self.error.waits, strict=True)]),
            lost=self.lost,
            good=self.good,
            levels=self.levels,
        )

    def served(self) -> "Performance":
        """A scaled performance as a penalty sees it: scrap and parts count as served."""
        if self.lost is None:
            return self
        return self._replace(throughput=round(1 - self.lost, 12), lost=None, good=self.throughput)

    def scaled(self, rate: float) -> "Performance":
        """The same in a time unit in which `rate` becomes 1, rounded so that equals stay equal."""
        return Performance(
            round(self.throughput / rate, 12),
            self.wip,
            tuple([wait * rate for wait in self.waits]),
            self.error and self.error.scaled(rate),
            self.lost and self.lost / rate,
        )


class Score(NamedTuple):
    """Scores sort best first. A design is feasible when it has no `violation`."""

    violation: float
    value: float
    tie_break: float


@dataclass(frozen=True)
class Goal(ABC):
    """A question with its `value`, for a network to which jobs are `offered` at some rate.

    In a search it also has the `limits`, and the `ceiling` on throughput if no job is lost.
    """

    value: float
    offered: float = 1.0
    limits: tuple[Limit, ...] = ()
    ceiling: float = math.inf

    title: ClassVar[str]
    summary: ClassVar[str]
    statement: ClassVar[str]
    """A line for choosing the goal, and one for a report. `{rate_unit}` reads like "per hour"."""
    met_words: ClassVar[str] = "meets the goal"
    missed_words: ClassVar[str] = "misses the goal"
    brief_words: ClassVar[tuple[str, str]] = ("met", "missed")

    objective_is: ClassVar[Literal["penalized", "cost", "throughput"]]
    """What a result's `objective` holds. A throughput is maximised, and the others minimised."""
    constrains: ClassVar[Literal["throughput", "cost"] | None] = None
    """Which of these two `value` limits, if either."""
    takes_unlimited: ClassVar[bool] = True
    needs_congestion: ClassVar[bool] = False
    """Whether it scores work in process or waits, which take a model longer than the throughput."""

    @abstractmethod
    def scaled(self, rate: float, price: float) -> Self:
        """The same goal in units in which this rate and this price become 1."""

    @abstractmethod
    def score(self, cost: float, free_units: int, performance: Performance) -> Score:
        """How a `scaled` goal ranks a design, of whose units `free_units` cost nothing."""

    def rank(self, cost: float, free_units: int, performance: Performance) -> Score:
        """The `score` under the limits too.

        Violations add up by their logarithms, so that a limit broken many times over does not hide
        the others. Of two designs that cost the same, the one further inside its limits wins.
        """
        score = self.score(cost, free_units, performance)
        if not self.limits:
            return score
        excesses = self.excesses(performance)
        broken = [
            excess for excess in (*excesses, self.own_excess(cost, performance)) if excess > 0
        ]
        tie_break = max(excesses) if self.objective_is == "cost" else score.tie_break
        return Score(math.fsum(map(math.log1p, broken)), score.value, tie_break)

    def excesses(self, performance: Performance) -> list[float]:
        """By what share each limit is broken. A throughput alone bounds only the share lost."""
        lost = 1 - performance.throughput / self.ceiling if 0 < self.ceiling < math.inf else 0.0
        levels = performance.levels or [lost * (a.field == "max_loss") for a in self.limits]
        return [limit.excess(level) for limit, level in zip(self.limits, levels, strict=True)]

    def own_excess(self, cost: float, performance: Performance) -> float:
        """How far the goal's own constraint is broken, on about the scale of `excesses`."""
        room = 0.2 * self.value
        if self.min_throughput and self.ceiling < math.inf:
            room = max(self.ceiling - self.value, 1e-4 * self.value)
        return self.score(cost, 0, performance).violation / (room or 1.0)

    def limits_alone(self) -> "Goal":
        """The question of the cheapest design within the same limits."""
        return Cheapest(0.0, self.offered, self.limits, self.ceiling)

    @property
    def least_served(self) -> float:
        """The throughput that the goal and a limit on losses ask for."""
        losses = (limit.bound for limit in self.limits if limit.field == "max_loss")
        return max([self.min_throughput, *(self.ceiling * (1 - loss) for loss in losses)])

    def objective(self, cost: float, performance: Performance) -> float | None:
        """The figure that is optimised."""
        return performance.throughput if self.objective_is == "throughput" else cost

    def violation(self, cost: float, performance: Performance) -> float | None:
        """By how much a design breaks the constraint: negative if it keeps it, None without one."""
        return None

    def met(self, cost: float, performance: Performance) -> bool | None:
        """Whether the constraint holds. None without one, or if the uncertainty leaves it open."""
        ends = (self.violation(cost, performance.shifted(errors)) for errors in (1, -1))
        best, worst = (None if gap is None else gap <= 1e-9 * self.value for gap in ends)
        return best if best == worst else None

    def cost_bound(self, incumbent: Score, cost: float, ideal: Performance) -> float:
        """The most that a design may cost and still match a feasible incumbent of this cost."""
        return self.max_cost if self.objective_is == "throughput" else cost

    @property
    def min_throughput(self) -> float:
        """The throughput that a feasible design has at least."""
        return self.value if self.constrains == "throughput" else 0.0

    @property
    def max_cost(self) -> float:
        """The cost that a feasible design has at most."""
        return self.value if self.constrains == "cost" else math.inf

    @property
    def loss_price(self) -> float | None:
        """What the objective charges for a unit of lost throughput, if it does."""
        return None


class Penalty(Goal):
    """The least Z = cost + α·(Λ − θ): Eq. 5 of the paper. Also serves as a relaxed constraint."""

    title = "Penalty"
    summary = "Balance the cost against jobs lost."
    statement = "The least cost plus penalty, at {value} for each lost job."
    objective_is = "penalized"
    takes_unlimited = False

    def scaled(self, rate: float, price: float) -> Self:
        return type(self)(rounded(self.value * rate / price))

    def score(self, cost: float, free_units: int, performance: Performance) -> Score:
        token = min(NEGLIGIBLE_GAIN * self.value, TOKEN_PRICE) * free_units
        return Score(0.0, cost + token + self.value * (self.offered - performance.throughput), cost)

    def objective(self, cost: float, performance: Performance) -> float | None:
        """None for unlimited arrivals, whose losses cannot be counted."""
        lost = max(self.offered - performance.throughput, 0.0)
        lost = lost if performance.lost is None else performance.lost
        return None if math.isinf(self.offered) else cost + self.value * lost

    def cost_bound(self, incumbent: Score, cost: float, ideal: Performance) -> float:
        return incumbent.value - self.value * (self.offered - ideal.throughput)

    @property
    def loss_price(self) -> float:
        return self.value


class Target(Goal):
    """The least cost that reaches a throughput: Eqs. 1 to 4 of the paper."""

    title = "Target"
    summary = "Least cost for so many jobs {rate_unit}."
    statement = "The cheapest design with a throughput of {value} {rate_unit}."
    met_words, missed_words = "reaches the target", "misses the target"
    brief_words = ("reached", "missed")
    objective_is = "cost"
    constrains = "throughput"

    def scaled(self, rate: float, price: float) -> Self:
        return type(self)(round(self.value / rate, 12))

    def violation(self, cost: float, performance: Performance) -> float:
        return self.value - performance.throughput

    def score(self, cost: float, free_units: int, performance: Performance) -> Score:
        shortfall = max(self.violation(cost, performance), 0.0)
        return Score(shortfall, cost + TOKEN_PRICE * free_units, -performance.throughput)


class Budget(Goal):
    """The most throughput for a cost."""

    title = "Budget"
    summary = "Most throughput for a set cost."
    statement = "The most throughput for a cost of {value}."
    met_words, missed_words = "within the budget", "over the budget"
    brief_words = ("kept", "exceeded")
    objective_is = "throughput"
    constrains = "cost"

    def scaled(self, rate: float, price: float) -> Self:
        return type(self)(rounded(self.value / price))

    def violation(self, cost: float, performance: Performance) -> float:
        return cost - self.value

    def score(self, cost: float, free_units: int, performance: Performance) -> Score:
        excess = self.violation(cost, performance)
        value = NEGLIGIBLE_GAIN * free_units - performance.throughput
        return Score(excess if excess > SAME_COST else 0.0, value, cost)


class Cheapest(Goal):
    """The least cost, where the limits are all that is asked. Its `value` means nothing."""

    title = "Limits"
    summary = "Least cost within the limits."
    statement = "The cheapest design that keeps the limits."
    objective_is = "cost"

    def scaled(self, rate: float, price: float) -> Self:
        return type(self)(0.0)

    def score(self, cost: float, free_units: int, performance: Performance) -> Score:
        return Score(0.0, cost + TOKEN_PRICE * free_units, -performance.throughput)


GOALS: dict[str, type[Goal]] = {"penalty": Penalty, "target_throughput": Target, "budget": Budget}
"""Each goal, by the field of `Objective` that holds its value."""


def goal_of(scenario: Scenario) -> Goal:
    """The goal that a scenario states."""
    name, offered = scenario.objective.goal, math.fsum(s.arrival_rate for s in scenario.stations)
    if name not in GOALS:
        return Cheapest(0.0, offered)
    return GOALS[name](getattr(scenario.objective, name), offered)


def rounded(value: float) -> float:
    """A value without the last digits, which a change of units would disturb."""
    return float(f"{value:.12g}")
