"""An archive of simulated designs, in which only those that might win get the long runs."""

import math
from collections.abc import Sequence

from bcap_core.jobs import Work
from bcap_core.scenario.goals import Goal
from bcap_core.search.problem.archive import UNSOLVED, Archive, Candidate
from bcap_core.search.problem.evaluator import REPORTED_IN_FULL, Evaluator
from bcap_core.search.problem.space import Delta, Point
from bcap_core.search.refinement.descent import matters
from bcap_core.search.refinement.runs import Length, Runs, Sample

DOUBT = 1.3
"""A design is dropped if it would lose even with its measures so many half-widths better."""

SHORTER = 2
MOST_SHORT_BIAS = 4.0
"""Estimates take runs so many lengths shorter, unless those see a broken limit's level this many
times too low."""

FLOOR = 0.1
"""Levels below this share of a limit say little of a run's bias at it."""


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
        self._reached: dict[Point, Length] = {}
        self._floors = [FLOOR * a.level if a.level < math.inf else 0.0 for a in goal.limits]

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
        self._reached[point] = length
        performance = None if sample.is_refused else sample.performance
        if performance and self.goal.min_throughput and len(self.lengths) > 1:
            performance = performance._replace(throughput=sample.low)  # as without limits
        candidate = self.candidates[point] = self.scored(point, performance)
        if candidate.score < self.incumbent.score and (is_last or not candidate.feasible):
            self.promote(candidate)
        return candidate

    def adopt(self, other: "Screening") -> None:
        """Take over another's designs and its incumbent, even if that is dearer."""
        self.candidates |= other.candidates
        self.samples |= other.samples
        self._reached |= other._reached
        self.promote(other.incumbent)

    def estimate(self, point: Point, near: Point) -> Work[Candidate]:
        """Compare a design with one that has been evaluated, in a short run of the same jobs.

        Runs of different lengths meet different jobs, whose luck would swamp a step's effect.
        """
        if len(self.lengths) == 1:
            return (yield from self.evaluate(point))
        anchor = self.candidates[near]
        excesses = self.goal.excesses(anchor.performance)
        lengths = self.lengths[: self.lengths.index(self._reached[near]) + 1]
        for length in lengths[-1 - SHORTER :]:
            short = yield from self._sample(near, length)
            if not short.is_refused and all(
                excess <= 0 or bias <= MOST_SHORT_BIAS
                for excess, bias in zip(excesses, self._biases(anchor, short), strict=True)
            ):
                break
        return (yield from self._beside(point, anchor, length))

    def rivals(self) -> Work[list[Candidate]]:
        """The designs tried, and those a unit smaller, with figures like the incumbent's."""
        best, found = self.incumbent, []
        for tried in self.solved():
            if self.samples[tried.point].may_grow:
                continue
            like = yield from self._beside(tried.point, best, self._reached[tried.point])
            found.append(tried if like.feasible or like.score == UNSOLVED else like)
        for v in range(len(best.point)) if len(self.space.sites) <= REPORTED_IN_FULL else ():
            point = self.space.moved(best.point, (Delta(v, -1),))
            if point not in self.candidates:
                found.append((yield from self.estimate(point, best.point)))
        return [rival for rival in found if rival.score != UNSOLVED]

    def holds(self, point: Point, errors: float = -1) -> bool:
        """Whether a design is feasible even at the wrong end of its intervals, and keeps up."""
        sample = self.samples[point]
        if sample.is_refused or (errors < 0 and sample.may_grow):
            return False
        return self.scored(point, sample.at(errors)).feasible

    def is_decided(self) -> Work[bool]:
        """Whether longer runs could not change the answer."""
        for point in self.samples.keys() - {self.incumbent.point}:
            is_long = (
                self._reached[point] is self.lengths[-1] and not self.samples[point].is_refused
            )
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

    def _beside(self, point: Point, anchor: Candidate, length: Length) -> Work[Candidate]:
        """A design's run, corrected by how far the same run is off for the anchor."""
        sample = yield from self._sample(point, length)
        short = yield from self._sample(anchor.point, length)
        if sample.is_refused or short.is_refused:
            return self.scored(point, None)
        own, biases = sample.performance, self._biases(anchor, short)
        levels = tuple(
            max(level * bias + floor * (bias - 1), 0.0)
            for level, floor, bias in zip(own.levels, self._floors, biases, strict=True)
        )
        throughput = anchor.throughput + (own.throughput - short.performance.throughput)
        return self.scored(point, own._replace(throughput=throughput, levels=levels))

    def _biases(self, anchor: Candidate, short: Sample) -> list[float]:
        """By what factor each limit's level is higher in a design's longest run."""
        levels = zip(anchor.performance.levels, short.performance.levels, self._floors, strict=True)
        return [(long + floor) / (seen + floor) if floor else 1.0 for long, seen, floor in levels]

    def _sample(self, point: Point, length: Length) -> Work[Sample]:
        """A design's run. A longer one stays the latest, which is the one on show."""
        known = self.runs.latest.get(point)
        sample = (yield from self.runs.sample([point], length))[point]
        if known and not sample.is_refused and known.run.arrivals > sample.run.arrivals:
            self.runs.latest[point] = known
        return sample
