"""An archive of simulated designs, in which only those that might win get the long runs."""

from collections.abc import Sequence

from bcap_core.jobs import Work
from bcap_core.scenario.goals import Goal
from bcap_core.search.problem.archive import Archive, Candidate
from bcap_core.search.problem.evaluator import Evaluator
from bcap_core.search.problem.space import Point
from bcap_core.search.refinement.descent import matters
from bcap_core.search.refinement.runs import Length, Runs, Sample

DOUBT = 1.3
"""A design is dropped if it would lose even with its measures so many half-widths better."""


class Screening(Archive):
    """Runs each design at the `lengths` in turn, until it is clearly beaten or has had the last.

    So the incumbent and its close rivals are compared on the same jobs. `samples` holds each
    design's longest run here.
    """

    def __init__(
        self, evaluator: Evaluator, goal: Goal, runs: Runs, lengths: Sequence[Length]
    ) -> None:
        super().__init__(evaluator, goal)
        self.runs, self.lengths = runs, lengths
        self.samples: dict[Point, Sample] = {}

    def under(self, goal: Goal) -> "Screening":
        return Screening(self.evaluator, goal, self.runs, self.lengths)

    def evaluate(self, point: Point) -> Work[Candidate]:
        if point in self.candidates:
            return self.candidates[point]
        for length in self.lengths:
            sample = self.samples[point] = yield from self._sample(point, length)
            is_last = length is self.lengths[-1]
            if sample.is_refused or is_last or not (yield from self._might_win(point, length)):
                break
        performance = None if sample.is_refused else sample.performance
        if performance and self.goal.min_throughput and len(self.lengths) > 1:
            performance = performance._replace(throughput=sample.low)  # as without limits
        candidate = self.candidates[point] = self.scored(point, performance)
        if candidate.score < self.incumbent.score and (is_last or not candidate.feasible):
            self.promote(candidate)
        return candidate

    def holds(self, point: Point, errors: float = -1) -> bool:
        """Whether a design is feasible even at the wrong end of its intervals."""
        sample = self.samples[point]
        return not sample.is_refused and self.scored(point, sample.at(errors)).feasible

    def is_decided(self) -> Work[bool]:
        """Whether longer runs could not change the answer."""
        for point in self.samples.keys() - {self.incumbent.point}:
            is_long = self.samples[point].run.seed == self.lengths[-1].seed
            if is_long and (yield from self._might_win(point, self.lengths[-1])):
                return False
        return self.holds(self.incumbent.point, -DOUBT)

    def _might_win(self, point: Point, length: Length) -> Work[bool]:
        sample, best = self.samples[point], self.incumbent
        hoped = self.scored(point, sample.at(DOUBT))
        if not hoped.feasible or not best.feasible:
            return hoped.feasible
        if self.goal.objective_is == "cost" and hoped.score.value != best.score.value:
            return hoped.score.value < best.score.value
        its = yield from self._sample(best.point, length)
        if its.is_refused:
            return True
        if self.goal.objective_is == "cost":  # as dear: worth having only if it is safer
            is_safer = self.scored(point, sample.at(0)) < self.scored(best.point, its.at(0))
            return is_safer and not self.holds(best.point)
        gain, error = self.runs.gain(sample, its)
        lucky = hoped.performance._replace(throughput=best.throughput + gain + error)
        return matters(self.scored(point, lucky).score, best.score)

    def _sample(self, point: Point, length: Length) -> Work[Sample]:
        """A design's run. A longer one stays the latest, which is the one on show."""
        known = self.runs.latest.get(point)
        sample = (yield from self.runs.sample([point], length))[point]
        if known and not sample.is_refused and known.run.arrivals > sample.run.arrivals:
            self.runs.latest[point] = known
        return sample
