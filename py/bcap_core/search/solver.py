"""One question answered by one method, from the first design to the last."""

from bcap_core.errors import Place, ScenarioError
from bcap_core.jobs import Work
from bcap_core.scenario.choices import METHODS
from bcap_core.scenario.fields import check_choice
from bcap_core.scenario.goals import SAME_COST, Goal, Performance, Target
from bcap_core.search.methods import enumeration
from bcap_core.search.methods.auto import driver
from bcap_core.search.methods.auto.driver import EFFORT, improve, work_limit
from bcap_core.search.methods.auto.starts import Starts
from bcap_core.search.methods.limits.conflict import come_near, find_conflict
from bcap_core.search.methods.limits.driver import first_designs, fit_budget, formula_effort, search
from bcap_core.search.methods.powell import powell
from bcap_core.search.obstacles import conflict_obstacle
from bcap_core.search.plan import Obstacle
from bcap_core.search.problem import feasibility
from bcap_core.search.problem.archive import UNSOLVED, Archive, Candidate
from bcap_core.search.problem.evaluator import Evaluator
from bcap_core.search.problem.space import Delta, Point

SMALL = 20
"""Up to this many stations, a short search may yet shrink an enumeration to within its limit."""


class Solver:
    """After `solve`, the answer is the archive's incumbent, maybe with a `proof` or `obstacle`."""

    def __init__(
        self, evaluator: Evaluator, goal: Goal, method: str = "auto", seed: int = 1
    ) -> None:
        check_choice("method", method, METHODS)
        self.evaluator = evaluator
        self.method = method
        self.seed = seed
        self.archive = Archive(evaluator, goal)
        self.proof: str | None = None
        self.obstacle: Obstacle | None = None
        self.is_certain = goal.constrains == "cost" or goal.objective_is == "penalized"
        """Whether the answer is feasible or not under any model, and so in simulation too."""

    def solve(self) -> Work[Candidate]:
        """Search. Where the request is impossible, find the design that comes nearest."""
        archive, space = self.archive, self.evaluator.space
        if archive.goal.limits and not self.evaluator.is_nearest:
            return (yield from self._solve_within_limits())
        if archive.goal.limits:  # The nearest network has no waits, and only gives a start.
            self.is_certain = False
            start = (yield from first_designs(self.evaluator, archive.goal))[0]
            archive.promote(archive.scored(start, Performance(space.yield_)))
            return archive.incumbent
        if space.cost(space.lower) - archive.goal.max_cost > SAME_COST:
            yield from archive.evaluate(space.lower)
            yield from archive.confirm_incumbent()
            self._require(archive.incumbent.score != UNSOLVED)
            self.obstacle = feasibility.budget_obstacle(archive)
            return archive.incumbent
        if archive.goal.constrains == "throughput":
            yield from self._find_feasible()
        yield from self._search()
        yield from self.archive.confirm_incumbent()
        yield from self._trim_free_units()
        self._require(self.archive.incumbent.feasible)
        return self.archive.incumbent

    def _solve_within_limits(self) -> Work[Candidate]:
        archive, space = self.archive, self.evaluator.space
        starts = yield from first_designs(self.evaluator, archive.goal)
        if self.method == "powell":
            yield from archive.evaluate(starts[0])
            yield from powell(archive, self.seed)
        if self.method != "powell" or not archive.incumbent.feasible:
            starts.append(space.clipped(space.current()))
            yield from search(archive, starts, formula_effort(archive))
            yield from fit_budget(archive, formula_effort(archive))
        if self.method != "powell":
            self.proof = yield from (
                self._enumerate() if self.method == "enumerate" else driver.prove(archive)
            )
        self._require(archive.incumbent.score != UNSOLVED)
        if not archive.incumbent.feasible:
            conflict = yield from find_conflict(archive, formula_effort(archive))
            self.proof, self.obstacle = None, conflict_obstacle(space, conflict)
            near = yield from come_near(archive, formula_effort(archive, 0.5))
            if archive.incumbent.feasible:
                self.obstacle = None
                yield from search(archive, [], formula_effort(archive))
            else:
                self.archive = near
        self.is_certain = self.evaluator.is_exact
        return self.archive.incumbent

    def _find_feasible(self) -> Work[None]:
        """Find a design that meets the target, or else lower it to the most there is."""
        archive, space = self.archive, self.evaluator.space
        target = archive.goal.min_throughput
        first = yield from Starts(archive).first()
        most = yield from feasibility.most_throughput(archive, first)
        out_of_reach = feasibility.beyond_arrivals(space, target)
        out_of_reach |= space.ceiling(space.upper) < target
        self.is_certain = out_of_reach
        if out_of_reach or (not most.feasible and self.evaluator.refusal is None):
            self._require(most.score != UNSOLVED)
            self.obstacle = yield from feasibility.target_obstacle(archive, most)
            nearest = Target(round(most.throughput * (1 - feasibility.CLOSE), 12))
            self.archive = Archive(self.evaluator, nearest)
            yield from self.archive.evaluate(most.point)

    def _search(self) -> Work[None]:
        archive = self.archive
        starts = Starts(archive)
        if self.method == "powell" and self.obstacle is None:
            if archive.goal.constrains == "cost":
                yield from starts.first()
            yield from powell(archive, self.seed)
            return
        yield from starts.first()
        if self.obstacle is not None:
            yield from improve(archive, starts, max(work_limit(archive), EFFORT) / 3)
        elif self.method == "enumerate":
            if len(archive.space.sites) <= SMALL:
                yield from improve(archive, starts, work_limit(archive) / 5)
            self.proof = yield from self._enumerate()
        else:
            self.proof = yield from driver.search(archive, starts)

    def _enumerate(self) -> Work[str | None]:
        archive = self.archive
        limit = enumeration.most_designs(self.evaluator)
        count = enumeration.count_unpruned(archive, limit)
        if count is None:
            raise ScenarioError(
                "The space is too large to enumerate: the bounds hold "
                f"{enumeration.size_in_words(archive.space)} designs, and even without those that "
                f"cost too much to win, more than the limit of {limit:,} remain. Narrow it with "
                'max_servers and max_buffers, or choose the method "auto".',
                Place(field="method"),
            )
        archive.progress = 0.0
        return (yield from enumeration.enumerate_designs(archive, count))

    def _trim_free_units(self) -> Work[None]:
        """Give back the free servers and buffers that the model cannot tell from none."""
        archive, space = self.archive, self.evaluator.space
        here = best = archive.incumbent
        doubt = 0.0 if archive.goal.objective_is == "cost" else best.performance.throughput_error
        doubt /= 1000  # close calls are solved afresh, which is far more precise

        def as_good(point: Point) -> Work[bool]:
            measured = (yield from archive.evaluate(point)).performance
            hoped = measured._replace(throughput=measured.throughput + doubt)
            return archive.scored(point, hoped).score <= best.score

        for v in space.free:
            stride, growing = 1, True
            while stride and here.point[v] > space.lower[v]:
                point = space.moved(here.point, (Delta(v, -stride),))
                if (yield from as_good(point)):
                    here = archive.candidates[point]
                    best = min(best, here)
                    stride *= 2 if growing else 1
                else:
                    stride, growing = stride // 2, False
        if here is not archive.incumbent:
            archive.promote(here)

    def _require(self, answered: bool) -> None:
        """Pass on the model's own complaint when that is why there is no answer."""
        if (not answered or self.evaluator.has_given_up) and self.evaluator.refusal is not None:
            raise self.evaluator.refusal
