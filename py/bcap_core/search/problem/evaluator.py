"""A model as a search uses it: cached, counted, and with a pause after every call."""

from collections.abc import Callable, Generator, Sequence
from dataclasses import replace
from operator import ne

from bcap_core.errors import ConvergenceError, ScenarioError
from bcap_core.jobs import Interim, Running, T, Work
from bcap_core.models import build_model, model_class
from bcap_core.models.base import Model
from bcap_core.models.nearest import NearestModel
from bcap_core.scenario import Scenario
from bcap_core.scenario.choices import MODELS
from bcap_core.scenario.constraints import Limit
from bcap_core.scenario.goals import Performance
from bcap_core.scenario.network import Network
from bcap_core.search.plan import Design
from bcap_core.search.problem.space import Point, Space

Counts = tuple[int, ...]

OVERHEAD = 30.0
STATION_OVERHEAD = 2.0
"""The microseconds that a search spends around each call, and how many more for each station."""

COLD = 3
"""An iterative model takes so many times as long for all measures, from a cold start."""

USUAL_DEPTH = 14
"""An iterative model needs more sweeps than its `pace` allows for on longer routes than this."""

SOLVED_IN_FULL = 12
"""Up to this many stations, an estimate saves too little to be worth its error."""

REPORTED_IN_FULL = 20
"""Up to this many, the single steps around an answer are solved rather than estimated."""

ESTIMATE_CHANGES = 4
"""A point that differs from a known one in more counts than this is solved in full."""

PATIENCE = 8
"""A model that simulation can stand in for is given up after failing to converge so often."""

TICK = 10_000.0
"""The microseconds of work between a job's chances to stop."""


class Evaluator:
    """Performance as a function of a point. A design that the model cannot solve has None.

    Work in process and waits are measured only with `congestion`, which the goal may ask for too.
    `limits` take the place of the scenario's.
    One that only `steers` takes the nearest network that its model can.
    `work` adds up the model's nominal microseconds. Searches go by it and not by the clock,
    so that they give the same answer on every machine.
    """

    def __init__(
        self,
        scenario: Scenario,
        model: str | None = None,
        congestion: bool = False,
        steers: bool = False,
        limits: tuple[Limit, ...] | None = None,
    ) -> None:
        self.network = Network.of(scenario)
        if limits is not None:
            self.network = replace(self.network, limits=limits)
        self.name = scenario.model if model is None else model
        # Limits need all measures, so under them the real network steers wherever it can.
        is_taken = self.network.limits and not model_class(self.name).refuses(self.network)
        self.is_nearest = steers and bool(self.network.features) and not is_taken
        self.model = (
            NearestModel(self.network) if self.is_nearest else build_model(self.network, self.name)
        )
        self.space = Space(self.network)
        needs_losses = self.space.counts_served and self.space.good_share != 1
        congestion = congestion or self.network.goal.needs_congestion or needs_losses
        self.congestion = (congestion or bool(self.network.limits)) and not self.is_nearest
        self.is_exact = bool(self.network.limits) and not self.is_nearest
        """Whether every design under limits so far had a closed form."""
        self.known: dict[Point, Performance | None] = {}
        self.evaluations = 0
        self.work = 0.0
        self.refusal: ScenarioError | ConvergenceError | None = None
        stations = len(self.space.sites)
        overhead = OVERHEAD + STATION_OVERHEAD * stations
        slowdown = max(self.space.depth() / USUAL_DEPTH, 1) if self.model.tolerance else 1
        self.call_work = overhead + self.model.pace * stations * slowdown
        self.call_work *= COLD if self.network.limits and self.model.tolerance else 1
        self._estimate_work = overhead + self.model.pace * (3 + stations / 8)
        self.estimates = (
            type(self.model).estimate is not Model.estimate
            and stations > SOLVED_IN_FULL
            and not self.congestion
        )
        """Whether the model has a cheaper estimate to offer than its throughput."""
        self.estimates_steps = self.estimates and stations > REPORTED_IN_FULL
        self._failures = 0
        self.failure: ConvergenceError | None = None
        self._anchor: Point | None = None
        self._estimated_near: Point | None = None
        self._estimated: dict[Point, Performance | None] = {}
        self._confirmed: set[Point] = set()

    @property
    def needs_simulation(self) -> bool:
        """Whether designs that may be the best were beyond the model, as near a queue's limit."""
        return self._failures > 0 and bool(self.network.features) and not self.is_nearest

    @property
    def has_given_up(self) -> bool:
        return self._failures >= PATIENCE

    def evaluate(self, point: Point) -> Work[Performance | None]:
        """The model's answer, to within its tolerance."""
        if point not in self.known:
            self.known[point] = self._call(self.model.throughput, point, self.call_work)
            self._anchor = point
            yield
        return self.known[point]

    def prepare(self, points: Sequence[Point]) -> Work[None]:
        """Announce points that are about to be compared. A formula has nothing to prepare."""
        yield from ()

    def half_width(self, after: Point, before: Point) -> float:
        """The sampling error in the difference of two prepared points' throughputs."""
        return 0.0

    def can_estimate(self, point: Point, near: Point) -> bool:
        """Whether a point is still unknown, and so close to another that an estimate will do."""
        if not self.estimates or point in self.known:
            return False
        return sum(map(ne, point, near)) <= ESTIMATE_CHANGES

    def estimate(self, point: Point, near: Point) -> Work[Performance | None]:
        """A point's performance, cheaply if it differs little from `near`, which is known."""
        if not self.can_estimate(point, near):
            return (yield from self.evaluate(point))
        if self._estimated_near != near:
            self._estimated_near, self._estimated = near, {}
        if point in self._estimated:
            return self._estimated[point]
        if self._anchor != near:
            self._call(self.model.throughput, near, self.call_work)
            self._anchor = near
            yield
        self._estimated[point] = self._call(self.model.estimate, point, self._estimate_work)
        yield
        return self._estimated[point]

    def confirm(self, point: Point) -> Work[Performance | None]:
        """What the model's `evaluate` reports, whatever was asked before."""
        if self.model.tolerance == 0 or self.congestion or point in self._confirmed:
            return (yield from self.evaluate(point))
        self._confirmed.add(point)
        self.known[point] = self._call(
            lambda servers, buffers: self.model.evaluate(servers, buffers).throughput,
            point,
            COLD * self.call_work,
        )
        yield
        return self.known[point]

    def design(self, point: Point, performance: Performance) -> Design:
        """A point in the user's order and units."""
        servers, buffers = self.space.allocation(point)
        scale, cost = self.space.scale, self.network.cost(servers, buffers)
        waits = tuple(wait / scale for wait in performance.waits)
        real = Performance(performance.throughput * scale, performance.wip, waits)
        good = real.throughput if performance.good is None else performance.good * scale
        if performance.good is None and self.is_nearest and self.space.counts_served:
            good *= self.space.good_share
        return Design(servers, buffers, cost, good, self.network.goal.objective(cost, real))

    def confirmed_design(self, point: Point) -> Work[Design | None]:
        """The same, with the figures that the model's `evaluate` reports."""
        performance = yield from self.confirm(point)
        return None if performance is None else self.design(point, performance)

    def _call(
        self, solve: Callable[[Counts, Counts], float], point: Point, work: float
    ) -> Performance | None:
        if self.has_given_up:
            return None
        self.evaluations += 1
        self.work += work
        allocation, scale = self.space.allocation(point), self.space.scale
        try:
            if self.congestion:
                result = self.model.evaluate(*allocation)
                self.is_exact &= result.closed_form is not None
                levels = tuple(check.level_of(check.value) for check in result.limits)
                measured = result.performance().scaled(scale)._replace(levels=levels)
                return measured.served() if self.space.counts_served else measured
            share = self.space.yield_ if self.is_nearest else 1.0
            throughput = round(share * solve(*allocation) / scale, 12)
        except (ScenarioError, ConvergenceError) as refusal:
            self.refusal = refusal
            self.is_exact &= isinstance(refusal, ScenarioError)
            if isinstance(refusal, ConvergenceError) and MODELS[self.name].falls_back:
                self._failures, self.failure = self._failures + 1, refusal
            return None
        error = self.model.tolerance * (
            throughput if self.space.unlimited else self.space.yield_ - throughput
        )
        return Performance(throughput, error=Performance(error) if error > 0 else None)


def paced(
    steps: Work[T], evaluator: Evaluator, interim: Callable[[], Interim | None] = lambda: None
) -> Generator[Interim | None, None, T]:
    """Run steps as a job, which offers `interim()` after the first call and then on every tick."""
    due, last = 0.0, -1.0
    for _ in (running := Running(steps)):
        if evaluator.work == last:  # a pause in the search's own work
            yield interim()
        elif evaluator.work >= due:
            due = evaluator.work + TICK
            yield interim()
        last = evaluator.work
    return running.result
