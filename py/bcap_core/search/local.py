"""Local search by marginal analysis.

A survey measures what each step at each station does. Forecasts then propose combinations of
them, such as "one server fewer here, two more places at the entry", and only those are tried.
After a move only the stations that changed are measured again, until the forecasts run dry.
"""

import math
from collections.abc import Callable, Iterable
from itertools import zip_longest

from bcap_core.search import moves
from bcap_core.search.evaluator import Steps
from bcap_core.search.forecast import Forecast, Option, loss
from bcap_core.search.judge import UNSOLVED, Judge, Trial
from bcap_core.search.space import Point, Step

BUNDLES = 2
PAIRS = {False: 3, True: 10}
"""How many proposals of each forecast are tried before a narrow, or a wide, search gives up."""

REMEDIES = 3
"""How many further steps may try to rescue a proposal that fell short."""


class LocalSearch:
    """Improves one design until no proposal helps, or until `tired()`."""

    def __init__(self, judge: Judge, start: Trial, tired: Callable[[], bool]) -> None:
        self.judge = judge
        self.space = space = judge.space
        self.here = start
        self.tired = tired
        self.menus: dict[moves.Group, list[Option]] = {}
        self.tried: dict[Point, Trial] = {}
        self.top = space.ceiling(space.upper)
        if space.network.unlimited:
            self.top = min(self.top, 3 * start.throughput)
        self.forecasts = [Forecast(judge.aim.score, self.top, kind) for kind in (False, True)]

    def run(self, wide: bool = False) -> Steps[Trial]:
        """Search with the usual steps, or with many more of them."""
        before = None
        while self.here is not before and self.here.score != UNSOLVED and not self.tired():
            before = self.here
            self.menus.clear()
            yield from self._survey(self._groups(wide), wide)
            for forecast in self.forecasts:
                while (yield from self._advance(self._bundles(forecast), wide)):
                    pass
            while (yield from self._advance(self._pairs(wide), wide)):
                pass
        return self.here

    def _groups(self, wide: bool) -> list[moves.Group]:
        space, point = self.space, self.here.point
        groups = [(k,) for k in range(len(space.sites))] + moves.alike(space, point)
        return list(dict.fromkeys(groups + moves.related(space, point) if wide else groups))

    def _survey(self, groups: Iterable[moves.Group], wide: bool) -> Steps[None]:
        here = self.here
        for group in groups:
            if self.tired():
                return
            menu = self.menus[group] = []
            for step in moves.steps(self.space, here.point, group, wide):
                there = yield from self._guess(self.space.moved(here.point, step))
                if there.score != UNSOLVED:
                    menu.append(self._option(step, group, there))

    def _option(self, step: Step, group: moves.Group, there: Trial) -> Option:
        here = self.here
        fall = loss(self.top, here.throughput) / loss(self.top, there.throughput)
        effects = round(there.throughput - here.throughput, 12), round(math.log(fall), 10)
        free_units = there.free_units - here.free_units
        return Option(step, frozenset(group), there.cost - here.cost, free_units, effects)

    def _options(self) -> list[Option]:
        return [option for menu in self.menus.values() for option in menu]

    def _bundles(self, forecast: Forecast) -> list[Step]:
        singles = (menu for group, menu in self.menus.items() if len(group) == 1)
        return forecast.bundles(self.here, singles, BUNDLES)

    def _pairs(self, wide: bool) -> list[Step]:
        """Steps that were seen to help, best first; then each forecast's favourites in turn."""
        here, options = self.here, self._options()
        seen = ((self.tried.get(self.space.moved(here.point, o.step)), o.step) for o in options)
        helped = sorted((t, step) for t, step in seen if t and t.score < here.score)
        lists = [forecast.pairs(here, options, PAIRS[wide]) for forecast in self.forecasts]
        favourites = [step for steps in zip_longest(*lists) for step in steps if step]
        return [step for _, step in helped[: PAIRS[True]]] + favourites

    def _advance(self, proposals: Iterable[Step], wide: bool) -> Steps[bool]:
        """Take the first proposal that turns out better, and measure around the new design."""
        for step in proposals:
            if self.tired():
                break
            better = yield from self._attempt(step)
            if better is not None:
                yield from self._move_to(better, wide)
                return True
        return False

    def _attempt(self, step: Step) -> Steps[Trial | None]:
        """Try a step. If it helps, repeat it; if not, look for steps that would make it good."""
        here = self.here
        there = yield from self._check(self.space.moved(here.point, step))
        if there.score < here.score:
            small = len({v // 2 for v, _ in step}) == 1 or len({d for _, d in step}) == 1
            return (yield from self.judge.slide(there, step, self._check)) if small else there
        for _ in range(REMEDIES):
            point = self._remedy(there)
            if point is None:
                break
            there = yield from self._check(point)
            if there.score < here.score:
                return there
        return None

    def _remedy(self, failed: Trial) -> Point | None:
        """The untried neighbour of a failed design with the best forecast, if that would win."""
        if failed.score == UNSOLVED:
            return None
        options = self._options()
        rated = [pair for f in self.forecasts for pair in f.remedies(failed, options)]
        for _, step in sorted(pair for pair in rated if pair[0] < self.here.score):
            point = self.space.moved(failed.point, step)
            fits = all(point[v] - failed.point[v] == change for v, change in step)
            if fits and point not in self.tried and point != self.here.point:
                return point
        return None

    def _guess(self, point: Point) -> Steps[Trial]:
        guess = self.tried[point] = yield from self.judge.guess(point, self.here.point)
        return guess

    def _check(self, point: Point) -> Steps[Trial]:
        """Estimate a point, and evaluate it in earnest if it seems to beat the present design."""
        trial = self.tried.get(point) or (yield from self._guess(point))
        if trial.score < self.here.score:
            trial = self.tried[point] = yield from self.judge.trial(point)
        return trial

    def _move_to(self, there: Trial, wide: bool) -> Steps[None]:
        old, self.here = self.here.point, there
        changed = sorted({v // 2 for v, value in enumerate(there.point) if value != old[v]})
        for group in [group for group in self.menus if len(group) > 1]:
            if not set(group).isdisjoint(changed):
                del self.menus[group]
        yield from self._survey([(k,) for k in changed], wide)
