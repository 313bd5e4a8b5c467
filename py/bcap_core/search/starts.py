"""Where the default search starts: inner stations from lean to generous, with entries to match.

Good designs have a deep entry and inner stations with just enough capacity, but how much is
enough depends on the model. So the inner stations follow the family in `sizing`, the entries are
tuned on the model for each member, and the best few members go on to the local search.
"""

import math
from collections.abc import Iterator

from bcap_core.search import moves
from bcap_core.search.evaluator import Steps
from bcap_core.search.goals import Budget, Penalty, Target
from bcap_core.search.judge import Judge, Trial
from bcap_core.search.sizing import Sizer
from bcap_core.search.space import Point

RUNGS = range(-6, 14)
"""The family's members. Each has three times the care of the one before; 0 is the first guess."""

PATIENCE = 2
"""How many members in a row may fail to improve before the scan turns back."""


class Starts:
    """The family of starting designs for one judge's goal."""

    def __init__(self, judge: Judge) -> None:
        self.judge = judge
        self.space = space = judge.space
        self.sizer = Sizer(space)
        aim = judge.aim
        self.level = self.sizer.reach
        if isinstance(aim, Target):
            self.level = min(self.level, aim.throughput)
        # What a unit of throughput costs to build, which sets the scale of a sensible care.
        typical = math.fsum(space.prices) / len(space.prices) or 1.0
        self.unit_cost = space.fluid_cost(space.visits) + typical / max(self.level, 1e-9)

    def first(self) -> Steps[Trial]:
        """A sensible design for one call to the model; then the current one, if it might win."""
        judge = self.judge
        yield from judge.trial((yield from self._member(0, self.level, 0)))
        yield
        current = self.space.clipped(self.space.current())
        if judge.could_beat(current, judge.best):
            yield from judge.trial(current)
        return judge.best

    def scan(self) -> Steps[list[Trial]]:
        """The family's tuned members, best first."""
        tuned: dict[Point, Trial] = {}
        for level in self._levels():
            for mix in range(len(self.sizer.admissions(level))):
                yield from self._scan_rungs(level, mix, tuned)
        if self.judge.could_beat(self.space.lower, self.judge.best):
            yield from self.judge.trial(self.space.lower)
        return sorted({self.judge.best, *tuned.values()})

    def _levels(self) -> Iterator[float]:
        """The throughputs to size for. A low penalty may not pay for serving every arrival."""
        yield self.level
        aim = self.judge.aim
        if isinstance(aim, Penalty) and aim.alpha < 3 * self.unit_cost:
            yield from (share * self.level for share in (0.8, 0.6, 0.3))

    def _scan_rungs(self, level: float, mix: int, tuned: dict[Point, Trial]) -> Steps[None]:
        best: Trial | None = None
        for rungs in (range(0, RUNGS.start - 1, -1), range(1, RUNGS.stop)):
            last, misses = best, 0
            for rung in rungs:
                member = yield from self._member(rung, level, mix)
                inner = self._with_entries(member, self.space.lower)
                if inner in tuned:
                    continue
                if last is not None and not isinstance(self.judge.aim, Budget):
                    member = self._with_entries(member, last.point)
                last = tuned[inner] = yield from self._tune_entries(member)
                if best is None or last.score < best.score:
                    best, misses = last, 0
                elif (misses := misses + 1) == PATIENCE:
                    break

    def _member(self, rung: int, level: float, mix: int) -> Steps[Point]:
        """One member of the family. Under a budget, it carries as much as it can afford."""
        aim, care = self.judge.aim, 9 * self.unit_cost * 3.0**rung
        entry_care = aim.alpha if isinstance(aim, Penalty) else care

        def sized(level: float) -> Point:
            mixes = self.sizer.admissions(level)
            return self.sizer.design(mixes[min(mix, len(mixes) - 1)], care, entry_care)

        member = sized(level)
        if not isinstance(aim, Budget) or self.space.cost(member) <= aim.cost:
            return member
        low, high, member = 0.0, level, self.space.lower
        for _ in range(20):
            yield
            middle = (low + high) / 2
            candidate = sized(middle)
            if self.space.cost(candidate) <= aim.cost:
                low, member = middle, candidate
            else:
                high = middle
            if high - low < 0.01 * high:
                break
        return member

    def _with_entries(self, point: Point, donor: Point) -> Point:
        values = list(point)
        for k in self.space.entries:
            values[2 * k : 2 * k + 2] = donor[2 * k : 2 * k + 2]
        return tuple(values)

    def _tune_entries(self, point: Point) -> Steps[Trial]:
        """Move all entries together, by estimates, and check where that led."""
        here = yield from self.judge.trial(point)
        for _ in range(2):
            guess = yield from self._walk_entries(here)
            there = yield from self.judge.trial(guess.point)
            if there.score >= here.score:
                break
            here = there
            if here.feasible:
                break
        return here

    def _walk_entries(self, start: Trial) -> Steps[Trial]:
        judge = self.judge
        seen = {start.point: start}

        def look(point: Point) -> Steps[Trial]:
            if point not in seen:
                dearer = self.space.cost(point) > here.cost
                if dearer and not judge.could_beat(point, judge.best):
                    return here
                seen[point] = yield from judge.guess(point, start.point)
            return seen[point]

        here, before = start, None
        while here is not before:
            before = here
            for step in moves.steps(self.space, here.point, self.space.entries)[:6]:
                here = yield from judge.slide(here, step, look)
        return here
