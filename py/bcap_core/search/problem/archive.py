"""The designs that a search has evaluated, and the best of them: the incumbent."""

import math
from typing import NamedTuple

from bcap_core.jobs import Work
from bcap_core.scenario.goals import Goal, Performance, Score
from bcap_core.search.problem.evaluator import Evaluator
from bcap_core.search.problem.space import Point

UNSOLVED = Score(math.inf, 0.0, 0.0)


class Candidate(NamedTuple):
    """A scored design. Candidates sort best first."""

    score: Score
    point: Point
    cost: float
    free_units: int
    performance: Performance

    @property
    def throughput(self) -> float:
        return self.performance.throughput

    @property
    def feasible(self) -> bool:
        return self.score.violation == 0


class Improvement(NamedTuple):
    """A new incumbent, and the number of evaluations that it took."""

    evaluations: int
    candidate: Candidate


class Archive:
    """Scores designs under one goal. An estimate is never kept, so it is never the incumbent."""

    def __init__(self, evaluator: Evaluator, goal: Goal) -> None:
        self.evaluator = evaluator
        self.space = evaluator.space
        self.goal = goal
        self.candidates: dict[Point, Candidate] = {}
        self.incumbent = self.scored(self.space.lower, None)
        self.history: list[Improvement] = []
        self.progress = 0.0

    def under(self, goal: Goal) -> "Archive":
        """An empty archive of the same kind, for another goal."""
        return Archive(self.evaluator, goal)

    def solved(self) -> list[Candidate]:
        """The designs evaluated so far that have figures."""
        return [candidate for candidate in self.candidates.values() if candidate.score != UNSOLVED]

    def scored(self, point: Point, performance: Performance | None) -> Candidate:
        """Score a point whose performance is given."""
        cost, free_units = self.space.cost(point), self.space.free_units(point)
        if performance is None:
            return Candidate(UNSOLVED, point, cost, free_units, Performance(0.0))
        score = self.goal.rank(cost, free_units, performance)
        return Candidate(score, point, cost, free_units, performance)

    def evaluate(self, point: Point) -> Work[Candidate]:
        """Evaluate a point. Where the model's tolerance could decide a call, solve afresh."""
        if point in self.candidates:
            return self.candidates[point]
        performance = yield from self.evaluator.evaluate(point)
        if performance is not None and performance.error is not None:
            worst, best = (self.scored(point, performance.shifted(errors)) for errors in (-2, 2))
            close = best.score < self.incumbent.score < worst.score
            if close:
                yield from self.confirm_incumbent()
            if close or worst.feasible != best.feasible:
                performance = yield from self.evaluator.confirm(point)
        candidate = self.candidates[point] = self.scored(point, performance)
        if candidate.score < self.incumbent.score:
            self.promote(candidate)
        return candidate

    def estimate(self, point: Point, near: Point) -> Work[Candidate]:
        """Estimate a point that differs little from `near`, which has been evaluated."""
        if not self.evaluator.can_estimate(point, near):
            return (yield from self.evaluate(point))
        return self.scored(point, (yield from self.evaluator.estimate(point, near)))

    def promote(self, candidate: Candidate) -> None:
        """Make a candidate the incumbent."""
        self.incumbent = candidate
        self.history.append(Improvement(self.evaluator.evaluations, candidate))

    def confirm_incumbent(self) -> Work[None]:
        """Solve the incumbent afresh, until it is one that owes nothing to a warm start's error."""
        while self.incumbent.score != UNSOLVED:
            point = self.incumbent.point
            confirmed = self.scored(point, (yield from self.evaluator.confirm(point)))
            if confirmed == self.incumbent:
                return
            self.candidates[point] = confirmed
            self.incumbent = min(self.candidates.values())
            if self.incumbent.point != point:
                self.promote(self.incumbent)

    def could_win(self, point: Point) -> bool:
        """Whether a point would beat the incumbent if only its servers' capacity held it back."""
        ideal = Performance(self.space.ceiling(point) + 1e-11)
        return self.scored(point, ideal).score < self.incumbent.score

    def is_affordable(self, point: Point) -> bool:
        """Whether a point's cost alone does not rule it out."""
        if not self.incumbent.feasible or self.goal.constrains == "cost":
            return True
        ideal = Performance(self.goal.offered)
        best = self.goal.score(self.space.cost(point), self.space.free_units(point), ideal)
        return best.value <= self.incumbent.score.value


class EvaluationBudget:
    """So much work from now on. Asking what is left also moves the archive's progress along."""

    def __init__(self, archive: Archive, work: float) -> None:
        self.archive = archive
        self.work = work
        self.begun = archive.evaluator.work

    @property
    def left(self) -> float:
        """The share that has not been spent."""
        spent = min((self.archive.evaluator.work - self.begun) / self.work, 1.0)
        self.archive.progress = max(self.archive.progress, 0.9 * spent)
        return 1 - spent
