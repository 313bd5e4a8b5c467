"""The best design at each value of one parameter, as in Tables 3 to 9 of the paper."""

from collections.abc import Callable, Iterator, Sequence, Sized
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import NamedTuple

from bcap_core.analysis.variation import (
    SWEEP_PARAMETERS,
    chosen_route,
    read_value,
    total_arrivals,
    vary,
)
from bcap_core.analysis.verdicts import DesignVerdict, plan_verdict
from bcap_core.errors import ConvergenceError, Place, ScenarioError
from bcap_core.jobs import Job, Work, finish, silently
from bcap_core.models import answering_model
from bcap_core.models.closed_forms import always_closed
from bcap_core.scenario import UNLIMITED, Scenario, limits
from bcap_core.scenario.fields import check_choice
from bcap_core.scenario.flow.assembly import most_parts
from bcap_core.scenario.flow.routing import Routing
from bcap_core.scenario.network import Network
from bcap_core.search import optimize_job, refine_job
from bcap_core.search.methods.auto.starts import Starts
from bcap_core.search.plan import Design, Plan, Rows, design_cells, design_columns, total
from bcap_core.search.problem.evaluator import Evaluator, paced
from bcap_core.search.refinement.limits import LimitRefiner
from bcap_core.search.refinement.refiner import Refiner
from bcap_core.search.solver import Solver
from bcap_core.simulation import Simulation, Verification
from bcap_core.simulation.run import choose_seed

MOST_VALUES = 200

QUICK_SHARE = 0.25
"""Of a refinement's effort, for the first design at a value that no formula can take."""

SEARCH_PROGRESS = 0.1
"""How far a sweep that is refined has come when every value has its first design."""

USUAL_VALUES = {
    "price_ratio": (1 / 8, 1 / 4, 1 / 2, 1.0, 2.0, 4.0, 8.0),
    "arrival_rate": (0.4, 0.6, 0.8, 1.0, 1.2, 1.4, 1.6),  # times the scenario's
    "scv": (0.25, 0.5, 1.0, 1.5, 2.0, 3.0),
    "probability": (0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9),
    "conwip": (0.25, 0.5, 0.75, 1.0, 1.25, 1.5, 2.0),  # times the scenario's
}


@dataclass(frozen=True)
class SweepPoint(Design):
    """The best design at one value. Where none is `feasible`, the one that comes nearest.

    `confirmed` says that `feasible` is final, as in a `Plan`, and the `verdict` what simulation
    made of the design. Where the figures are simulated, `half_width` is the throughput's.
    """

    value: float
    label: str
    total_servers: int
    total_buffers: int
    feasible: bool
    confirmed: bool = False
    verdict: DesignVerdict = "unchecked"
    half_width: float | None = None


@dataclass(frozen=True)
class Sweep:
    """One point a value, in the order of the values. `notes` say why any value has none.

    While it is `refining`, every value has been searched and simulation is settling the points.
    """

    model: str
    parameter: str
    label: str
    route: tuple[str, str] | None
    points: tuple[SweepPoint, ...]
    rows: Rows
    progress: float
    done: bool
    notes: tuple[str, ...] = ()
    refining: bool = False


def sweep(
    scenario: Scenario,
    parameter: str,
    values: Sequence[float | str] | None = None,
    route: Sequence[str] | None = None,
    model: str | None = None,
    method: str | None = None,
    seed: int | None = None,
    progress: Callable[[Sweep], object] | None = None,
    refine: bool = False,
) -> Sweep:
    """Optimize at each value of "price_ratio", "arrival_rate", "scv", "probability" or "conwip".

    `vary` says what each parameter changes. Each point is what `optimize` gives at that value,
    with less effort where it is simulated. `refine` then settles each by simulation, with all
    the effort of `optimize`, unless a closed form has.
    """
    sweeper = Sweeper(scenario, parameter, values, route, model=model, method=method, seed=seed)
    return finish(sweeper.run(refine), progress)


class OpenPoint(NamedTuple):
    """A point that simulation could still change, with the model's plan if a formula gave one."""

    place: int
    scenario: Scenario
    plan: Plan | None


class Sweeper:
    """Searches at every value first, so that there is a whole answer while points are settled."""

    def __init__(
        self,
        scenario: Scenario,
        parameter: str,
        values: Sequence[float | str] | None = None,
        route: Sequence[str] | None = None,
        *,
        model: str | None = None,
        method: str | None = None,
        seed: int | None = None,
    ) -> None:
        self.parameter = check_choice("parameter", parameter, SWEEP_PARAMETERS)
        self.scenario, self.seed = scenario, choose_seed(scenario, seed)
        self.method = scenario.method if method is None else method
        self.route = chosen_route(scenario, route) if parameter == "probability" else None
        self.values = _values(scenario, parameter, values)
        self.model = answering_model(Network.of(self._varied(self.values[0])), model)
        self.points: list[SweepPoint] = []
        self.open: list[OpenPoint] = []
        self.notes: list[str] = []

    def run(self, refine: bool = False, known: dict[Scenario, Plan] | None = None) -> Job[Sweep]:
        """`sweep`, as a job. `known` keeps refined plans for a later one with the same settings."""
        for value in self.values:  # so that a bad value is refused before any search
            self._varied(value)
            yield None
        searching = SEARCH_PROGRESS if refine else 1.0
        for done, value in enumerate(self.values, 1):
            yield from self._search(value, is_last=done == len(self.values))
            if self.points and done < len(self.values):
                yield self.result(searching * done / len(self.values))
        known = {} if known is None else known
        for done, point in enumerate(self.open if refine else ()):
            yield self.result(searching + (1 - searching) * done / len(self.open), refining=True)
            with self.settling(point):
                if point.scenario not in known:
                    known[point.scenario] = yield from silently(self._refinement(point))
                self.settle(point, known[point.scenario])
        return self.result()

    def settle(self, point: OpenPoint, plan: Plan, check: Verification | None = None) -> None:
        """Put in a point's place the plan that was refined from it, or checked."""
        self.points[point.place] = self._planned(self.points[point.place].value, plan, check)

    @contextmanager
    def settling(self, point: OpenPoint) -> Iterator[None]:
        """If simulation finds a queue growing without end, that costs the sweep only this point."""
        try:
            yield
        except ScenarioError as refusal:
            if not _can_run_away(point.scenario):
                raise
            first = self.points[point.place]
            self.points[point.place] = replace(first, confirmed=False, verdict="missed")
            self.notes.append(f"Simulation finds no design at {first.label}. {refusal}")

    def result(self, progress: float = 1.0, refining: bool = False) -> Sweep:
        """The sweep as it stands."""
        parameter, route = self.parameter, self.route
        label = SWEEP_PARAMETERS[parameter] + (f", {route[0]} → {route[1]}" if route else "")
        columns = design_columns([station.name for station in self.scenario.stations])
        rows = (
            (parameter, "feasible", *columns, "verdict"),
            *(
                (p.value, "yes" if p.feasible else "no", *design_cells(p), p.verdict)
                for p in self.points
            ),
        )
        points, notes, done = tuple(self.points), tuple(self.notes), progress == 1
        return Sweep(
            self.model, parameter, label, route, points, rows, progress, done, notes, refining
        )

    def _varied(self, value: float) -> Scenario:
        return vary(self.scenario, self.parameter, value, self.route)

    def _search(self, value: float, is_last: bool) -> Work[None]:
        scenario, plan = self._varied(value), None
        try:
            if answering_model(Network.of(scenario), self.model) == "simulation":
                run, feasible, sure = yield from _quickly_refined(scenario, self.method, self.seed)
                point = self._point(
                    value, run, feasible, sure, "confirmed" if sure else "undecided"
                )
            else:
                plan = yield from silently(
                    optimize_job(scenario, self.model, self.method, self.seed)
                )
                if plan.evaluation and plan.evaluation.closed_form and not plan.refinement:
                    is_exact = plan.confirmed or always_closed(Network.of(scenario))
                    plan = replace(plan, confirmed=is_exact)
                point = self._planned(value, plan)
        except ScenarioError as refusal:
            if not _can_run_away(scenario) or (is_last and not self.points):
                raise
            self.notes.append(f"There is no design at {_label(self.parameter, value)}. {refusal}")
            return
        is_hopeless = point.confirmed and not point.feasible
        if plan is None or (point.verdict == "unchecked" and not is_hopeless):
            self.open.append(OpenPoint(len(self.points), scenario, plan))
        self.points.append(point)

    def _refinement(self, point: OpenPoint) -> Job[Plan]:
        if point.plan is None:
            return optimize_job(point.scenario, self.model, self.method, self.seed)
        return refine_job(point.scenario, point.plan)

    def _planned(self, value: float, plan: Plan, check: Verification | None = None) -> SweepPoint:
        last_run = plan.refinement.verification if plan.refinement else None
        figures = last_run.simulated if last_run else plan
        return self._point(value, figures, plan.feasible, plan.confirmed, plan_verdict(plan, check))

    def _point(
        self,
        value: float,
        figures: Plan | Simulation,
        feasible: bool,
        confirmed: bool,
        verdict: DesignVerdict,
    ) -> SweepPoint:
        servers, buffers = figures.servers, figures.buffers
        return SweepPoint(
            *(servers, buffers, figures.cost, figures.throughput, figures.objective),
            value=value,
            label=_label(self.parameter, value),
            total_servers=total(servers),
            total_buffers=total(buffers),
            feasible=feasible,
            confirmed=confirmed,
            verdict=verdict,
            half_width=figures.half_width if isinstance(figures, Simulation) else None,
        )


def _can_run_away(scenario: Scenario) -> bool:
    return bool(scenario.conwip) or UNLIMITED in (*scenario.servers, *scenario.buffers)


def _values(
    scenario: Scenario, parameter: str, values: Sequence[float | str] | None
) -> list[float]:
    if values is None and parameter == "conwip":
        return _usual_caps(scenario)
    if values is None:
        factor = total_arrivals(scenario) if parameter == "arrival_rate" else 1.0
        return [float(f"{factor * value:.6g}") for value in USUAL_VALUES[parameter]]
    if (
        isinstance(values, str)
        or not isinstance(values, Sized)
        or not 0 < len(values) <= MOST_VALUES
    ):
        raise ScenarioError(
            f"A sweep takes a list of 1 to {MOST_VALUES} values.", Place(field="values")
        )
    return [read_value(parameter, value) for value in values]


def _usual_caps(scenario: Scenario) -> list[float]:
    """Whole numbers around `conwip`, or else around two jobs a server."""
    middle = scenario.conwip or 2 * sum(1 if c == UNLIMITED else c for c in scenario.servers)
    least = most_parts(Routing(scenario.stations, scenario.routes))[0]
    caps = (round(max(middle, 4) * factor) for factor in USUAL_VALUES["conwip"])
    return sorted({float(min(max(cap, least), limits.CONWIP)) for cap in caps})


def _label(parameter: str, value: float) -> str:
    if parameter != "price_ratio":
        return f"{value:g}"
    return f"1:{1 / value:.4g}" if 0 < value < 1 else f"{value:.4g}:1"


def _quickly_refined(
    scenario: Scenario, method: str, seed: int
) -> Work[tuple[Simulation, bool, bool]]:
    """A design's run, whether it is feasible, and whether the run is sure of that."""
    guide = Evaluator(scenario, "blocking", steers=True)
    solver = Solver(guide, guide.space.goal(), method, seed)
    try:
        start = (yield from paced(solver.solve(), guide)).point
    except ConvergenceError:
        start = yield from Starts(solver.archive).sized()
    refiner: LimitRefiner | Refiner
    if guide.network.limits:
        refiner = LimitRefiner(scenario, seed, [start], QUICK_SHARE)
        yield from refiner.run(explain=False)
        holds = refiner.archive.holds
    else:
        refiner = Refiner(scenario, seed, [start], QUICK_SHARE)
        yield from refiner.run(True, search=not (solver.obstacle and solver.is_certain))
        holds = refiner.confirmation.holds
    run, best = (yield from refiner.simulation()), refiner.leader
    return run, holds(best, 0), holds(best, -1) or not holds(best, 1)
