"""Local search under limits: greedy repair, descent, and exchanges made of the two.

A unit more is not always better here. A waiting place lowers the loss and lengthens the wait, so
every step is tried both ways, and nothing is assumed of its effect.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import permutations

from bcap_core.jobs import Work
from bcap_core.search.methods.line_search import Evaluate, ray_search
from bcap_core.search.problem.archive import UNSOLVED, Archive, Candidate
from bcap_core.search.problem.space import Delta, Point, Step

FEW_SITES = 5
"""Up to this many stations, every step is tried. Beyond, those near the trouble come first."""

BUSIEST = 4
"""A broken limit on the whole network is first looked for at the entries and so many stations."""

STALLED = 1e-3
"""A step that mends less than this share of what is broken, for a price, does not count."""

SLIGHT = 0.2
"""Nor does one that mends less than this share of what another would, on a long way: however
cheap, such steps would use the effort up."""

EXCHANGE_MOVES = 10
"""The most moves that may repair a forced step."""

EASY = 0.1
"""A violation this small is about as easily repaired as any smaller one."""

REPAIR_WALKS = 6
"""How often a repair goes on after its estimates proved too hopeful."""


class Exchange:
    """Improves an archive's incumbent for as long as there is effort `left`."""

    def __init__(self, archive: Archive, left: Callable[[], bool]) -> None:
        self.archive, self.space, self.left = archive, archive.space, left
        ranks = {site.name: k for k, site in enumerate(self.space.sites)}
        self._site_of_limit = [ranks.get(limit.station or "") for limit in archive.goal.limits]
        self._beside: dict[int, set[int]] = defaultdict(set)
        for k, site in enumerate(self.space.sites):
            for j, _ in site.successors:
                self._beside[k].add(j)
                self._beside[j].add(k)

    def settle(self, start: Point) -> Work[Candidate]:
        """From any design to a feasible one that no single step improves, or as near as it gets."""
        here = yield from self.repair((yield from self.archive.evaluate(start)))
        return (yield from self.descend(here)) if here.feasible else here

    def run(self) -> Work[None]:
        """Force each step on the incumbent and let the rest adjust, until none leads further."""
        archive, before = self.archive, None
        while archive.incumbent.point != before and archive.incumbent.score != UNSOLVED:
            yield from self.descend(archive.incumbent)
            before = archive.incumbent.point
            for step in self._forced(before):
                if not self.left():
                    return
                point = self.space.moved(archive.incumbent.point, step)
                if point != archive.incumbent.point:
                    forced = yield from archive.evaluate(point)
                    there = yield from self.repair(forced, step)
                    if there.feasible:
                        yield from self.descend(there, step)

    def repair(self, here: Candidate, frozen: Step = ()) -> Work[Candidate]:
        """Take the step that mends the most for its price, until the design is feasible.

        The variables of a `frozen` step stay. Without one the way may be long, so it is found by
        estimates, and only its end is evaluated.
        """
        archive = self.archive
        if frozen:
            return (yield from self._walk(here, frozen, archive.evaluate))
        here = yield from self._solvable(here)
        for _ in range(REPAIR_WALKS):
            end = yield from self._walk(here, (), partial(archive.estimate, near=here.point))
            here = yield from archive.evaluate(end.point)
            if here.score == end.score:
                break
        return here

    def _walk(self, here: Candidate, frozen: Step, evaluate: Evaluate) -> Work[Candidate]:
        """A step that is chosen again and again is taken in doubling strides."""
        last, stride = None, 1
        for _ in range(EXCHANGE_MOVES if frozen else 60 + 4 * len(self.space.sites)):
            if here.feasible or here.score == UNSOLVED:
                break
            if not self.left() and (frozen or self.archive.incumbent.feasible):
                break
            found = None
            for steps in self._repairs(here, frozen):
                if found := (yield from self._best_repair(here, steps, bool(frozen), evaluate)):
                    break
            if found is None:
                break
            step, there = found
            needed = here.score.violation / (here.score.violation - there.score.violation)
            stride = max(min(2 * stride, int(needed / 2)), 1) if step == last else 1
            further = yield from evaluate(self.space.moved(here.point, step, stride))
            here, last = min(there, further), step
        return here

    def descend(self, here: Candidate, frozen: Step = ()) -> Work[Candidate]:
        """Take single steps while they improve the design, those that save the most first."""
        sites = self._near(here, frozen) if frozen else range(len(self.space.sites))
        steps = sorted(self._singles(sites, frozen), key=self._price)
        if self.archive.goal.objective_is == "cost" and here.feasible:
            steps = [step for step in steps if step[0].change < 0]
        before = None
        while here is not before:
            before = here
            for step in steps:
                if self.left():
                    here = yield from ray_search(self.space, self.archive.evaluate, here, step)
        return here

    def _solvable(self, here: Candidate) -> Work[Candidate]:
        """Add ever more of everything to a design that has no long-run figures."""
        start, extra = here.point, 1
        while here.score == UNSOLVED and here.point != self.space.upper:
            here = yield from self.archive.evaluate(self.space.clipped(n + extra for n in start))
            extra *= 2
        return here

    def _best_repair(
        self, here: Candidate, steps: Sequence[Step], must_win: bool, evaluate: Evaluate
    ) -> Work[tuple[Step, Candidate] | None]:
        tried = []
        for step in steps:
            point = self.space.moved(here.point, step)
            is_spending = must_win and self._price(step) > 0
            if point == here.point or (is_spending and not self.archive.is_affordable(point)):
                continue
            there = yield from evaluate(point)
            tried.append((here.score.violation - there.score.violation, step, there))
        most = 0.0 if must_win else max((mended for mended, _, _ in tried), default=0.0)
        least = max(STALLED * here.score.violation, SLIGHT * most)
        best, best_worth = None, (0.0, 0.0)
        for mended, step, there in tried:
            price = there.score.value - here.score.value
            worth = mended / price if price > 0 else math.inf, mended
            if mended > least and worth > best_worth:
                best, best_worth = (step, there), worth
        return best

    def _repairs(self, here: Candidate, frozen: Step) -> Iterator[list[Step]]:
        """Sets of steps. The next is tried only if none of a set helps."""
        sites = self.space.sites
        if not frozen and len(broken := self._broken(here)) > FEW_SITES:
            yield [tuple(Delta(sites[k].servers, 1) for k in broken)]
        near = self._singles(self._near(here, frozen), frozen)
        if frozen:
            yield near
            yield self._transfers(near, "buffers")
            return
        together = [
            tuple(Delta(getattr(site, field), change) for site in sites)
            for field in ("servers", "buffers")
            for change in (1, -1)
        ]
        yield near + together if len(sites) > FEW_SITES else near
        yield together
        if self.left():
            yield self._transfers(near, "buffers")
            yield self._singles(range(len(sites)), ())

    def _broken(self, here: Candidate) -> list[int]:
        """The sites whose own limits a design breaks."""
        excesses = self.archive.goal.excesses(here.performance)
        pairs = zip(self._site_of_limit, excesses, strict=False)
        return sorted({k for k, excess in pairs if k is not None and excess > 0})

    def _near(self, here: Candidate, frozen: Step) -> Sequence[int]:
        """The sites where a repair, or a saving after a forced step, is most likely."""
        space = self.space
        if len(space.sites) <= FEW_SITES:
            return range(len(space.sites))
        centres = self._broken(here)[:FEW_SITES]
        centres += sorted(space.sites_of(frozen))
        beside = sorted({j for k in centres for j in self._beside[k]})[: 2 * FEW_SITES]
        busiest = sorted(range(len(space.sites)), key=lambda k: -space.utilisation(k, here.point))
        entries = [k for k in busiest if k in space.entries]
        return sorted({*centres, *beside, *entries[:BUSIEST], *busiest[:BUSIEST]})

    def _singles(self, sites: Sequence[int], frozen: Step) -> list[Step]:
        space = self.space
        variables = (v for k in sites for v in (space.sites[k].servers, space.sites[k].buffers))
        fixed = {delta.variable for delta in frozen}
        movable = [v for v in variables if v not in fixed and space.lower[v] < space.upper[v]]
        return [(Delta(v, change),) for v in movable for change in (1, -1)]

    def _transfers(self, singles: list[Step], field: str) -> list[Step]:
        """A server, or a place, moved to another station, where limits forbid either half."""
        if len(self.space.sites) > FEW_SITES:
            return []
        own = [d for (d,) in singles if self.space.variables[d.variable].field == field]
        pairs = permutations(own, 2)
        return [(a, b) for a, b in pairs if a.change > b.change and a.variable != b.variable]

    def _forced(self, point: Point) -> list[Step]:
        """A unit fewer and a unit more everywhere; then longer steps.

        The effort may not last, so those come first that break the least for what they save.
        """

        def promise(step: Step) -> float:
            known = self.archive.candidates.get(self.space.moved(point, step))
            broken = known.score.violation if known and step[0].change < 0 else 0.0
            return abs(self._price(step)) / (EASY + broken) ** 2

        singles = self._singles(range(len(self.space.sites)), ())
        singles.sort(key=lambda step: (step[0].change, -promise(step)))
        longer = [(Delta(v, change * max(point[v] // 4, 2)),) for ((v, change),) in singles]
        return [*singles, *self._transfers(singles, "servers"), *longer]

    def _price(self, step: Step) -> float:
        return math.fsum(self.space.prices[v] * change for v, change in step)
