"""Scores designs against one goal, and remembers the best."""

import math
from collections.abc import Callable
from typing import NamedTuple

from bcap_core.search.evaluator import Evaluator, Steps
from bcap_core.search.goals import Aim, Score
from bcap_core.search.space import Point, Step

UNSOLVED: Score = (math.inf, 0.0, 0.0)


class Trial(NamedTuple):
    """A design that has been tried. Trials sort best first."""

    score: Score
    point: Point
    cost: float
    free_units: int
    throughput: float

    @property
    def feasible(self) -> bool:
        return self.score[0] == 0


Look = Callable[[Point], Steps[Trial]]


class Judge:
    """Every design that is tried in earnest passes through here. Estimates never become `best`."""

    def __init__(self, evaluator: Evaluator, aim: Aim) -> None:
        self.evaluator = evaluator
        self.space = evaluator.space
        self.aim = aim
        self.trials: dict[Point, Trial] = {}
        self.best = self.rate(self.space.lower, None)
        self.history: list[tuple[int, Trial]] = []
        """Each new best, with the number of evaluations that it took."""
        self.progress = 0.0

    def rate(self, point: Point, throughput: float | None) -> Trial:
        """Score a point whose throughput is given."""
        cost, free_units = self.space.cost(point), self.space.free_units(point)
        if throughput is None:
            return Trial(UNSOLVED, point, cost, free_units, 0.0)
        score = self.aim.score(cost, free_units, throughput)
        return Trial(score, point, cost, free_units, throughput)

    def trial(self, point: Point) -> Steps[Trial]:
        """Evaluate a point. Where the model's tolerance could decide a call, solve afresh."""
        if point in self.trials:
            return self.trials[point]
        throughput = yield from self.evaluator.throughput(point)
        if throughput is not None and (noise := 2 * self.evaluator.noise(throughput)):
            low, high = (self.rate(point, throughput + error) for error in (-noise, noise))
            contested = high.score < self.best.score < low.score
            if contested:
                yield from self.settle()
            if contested or low.feasible != high.feasible:
                throughput = yield from self.evaluator.confirm(point)
        trial = self.trials[point] = self.rate(point, throughput)
        if trial.score < self.best.score:
            self.crown(trial)
        return trial

    def crown(self, trial: Trial) -> None:
        """Make a trial the best."""
        self.best = trial
        self.history.append((self.evaluator.evaluations, trial))

    def settle(self) -> Steps[None]:
        """Solve the best design afresh, until the best is one that no warm start has flattered."""
        while self.best.score != UNSOLVED:
            point = self.best.point
            confirmed = self.rate(point, (yield from self.evaluator.confirm(point)))
            if confirmed == self.best:
                return
            self.trials[point] = confirmed
            self.best = min(self.trials.values())
            if self.best.point != point:
                self.crown(self.best)

    def guess(self, point: Point, near: Point) -> Steps[Trial]:
        """Estimate a point that differs little from `near`, which has been tried."""
        if not self.evaluator.can_estimate(point, near):
            return (yield from self.trial(point))
        return self.rate(point, (yield from self.evaluator.estimate(point, near)))

    def could_beat(self, point: Point, rival: Trial) -> bool:
        """Whether a point would beat a rival if it lost no more than its capacity forces it to."""
        return self.rate(point, self.space.ceiling(point) + 1e-11).score < rival.score

    def slide(self, here: Trial, step: Step, look: Look) -> Steps[Trial]:
        """Repeat a step while that helps, with strides that first double and then halve."""
        stride, growing = 1, True
        while stride:
            point = self.space.moved(here.point, step, stride)
            there = here if point == here.point else (yield from look(point))
            if there.score < here.score:
                here = there
            else:
                growing = False
            stride = stride * 2 if growing else stride // 2
        return here


class Ration:
    """So much work from now on. Asking what is left also moves the judge's progress along."""

    def __init__(self, judge: Judge, work: float) -> None:
        self.judge = judge
        self.work = work
        self.begun = judge.evaluator.work

    @property
    def left(self) -> float:
        """The share that has not been spent."""
        spent = min((self.judge.evaluator.work - self.begun) / self.work, 1.0)
        self.judge.progress = max(self.judge.progress, 0.9 * spent)
        return 1 - spent
