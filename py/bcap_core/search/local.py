"""Local search by marginal analysis.

A survey measures what each step at each station does. Forecasts then propose combinations of
them, such as "one server fewer here, two more places at the entry", and only those are tried.
After a move only the stations that changed are measured again, until the forecasts run dry.
"""

from collections.abc import Iterable
from itertools import zip_longest

from bcap_core.search import moves
from bcap_core.search.evaluator import Steps
from bcap_core.search.forecast import Forecast, Option
from bcap_core.search.judge import UNSOLVED, Judge, Ration, Trial
from bcap_core.search.space import Point, Step
from bcap_core.search.survey import Survey

BUNDLES = 2
PAIRS = 3
WIDE_PAIRS = 10
"""How many proposals of each forecast are tried before the search gives up."""

REMEDIES = 3
"""How many further steps may try to rescue a proposal that fell short."""

RESERVE = 0.15
"""The share of the ration that is kept for trying out what has been measured."""


class LocalSearch:
    """Improves one design until no proposal helps, or until its ration of work is used up.

    `separable` says that the stations' effects were found to add up. The best bundle of them is
    then as good as it looks, and nothing else needs to be tried.
    """

    def __init__(
        self, judge: Judge, start: Trial, ration: Ration, frozen: int | None = None
    ) -> None:
        self.judge = judge
        self.space = judge.space
        self.ration = ration
        self.survey = Survey(judge, start, frozen)
        self.forecasts = [Forecast(judge.aim.score, self.survey.top, m) for m in (False, True)]
        self.separable = frozen is None and not judge.evaluator.estimates

    def run(self, wide: bool = False) -> Steps[Trial]:
        """Search with the usual steps, or with many more of them."""
        survey, before = self.survey, None
        survey.wide = wide
        while survey.here is not before and survey.here.score != UNSOLVED and self.ration.left > 0:
            before = survey.here
            yield from self._survey_all()
            for forecast in self.forecasts[: 1 if self.separable else 2]:
                while (yield from self._advance(self._bundles(forecast))):
                    pass
            while not self.separable and (yield from self._advance(self._pairs())):
                pass
        return survey.here

    def _survey_all(self) -> Steps[None]:
        survey, sites = self.survey, range(len(self.space.sites))
        survey.menus.clear()
        if self.separable:
            yield from survey.measure_alike(sites)
            self.separable = yield from survey.adds_up()
        if not self.separable:
            groups = moves.alike(self.space, survey.here.point) + [(k,) for k in sites]
            groups += moves.related(self.space, survey.here.point) if survey.wide else []
            yield from self._measure(dict.fromkeys(groups))

    def _measure(self, groups: Iterable[moves.Group]) -> Steps[None]:
        for group in groups:
            if self.ration.left > RESERVE:
                yield from self.survey.measure(group)
            else:
                self.survey.menus.pop(group, None)

    def _bundles(self, forecast: Forecast) -> list[Step]:
        bundles = forecast.bundles(self.survey.here, self.survey.station_menus(), BUNDLES)
        return bundles + moves.thinned(self.space, bundles[0]) if bundles else []

    def _pairs(self) -> list[Step]:
        """Steps that were seen to help, best first; then each forecast's favourites in turn."""
        here, options, tried = self.survey.here, self.survey.options(), self.survey.tried
        seen = ((tried.get(self.space.moved(here.point, o.step)), o.step) for o in options)
        helped = sorted((trial, step) for trial, step in seen if trial and trial.score < here.score)
        count = WIDE_PAIRS if self.survey.wide else PAIRS
        lists = [forecast.pairs(here, options, count) for forecast in self.forecasts]
        favourites = [step for steps in zip_longest(*lists) for step in steps if step]
        return list(dict.fromkeys([step for _, step in helped[:WIDE_PAIRS]] + favourites))

    def _advance(self, proposals: list[Step]) -> Steps[bool]:
        """Take the first proposal that turns out better, and measure around the new design."""
        options = self.survey.options()
        remedies = [forecast.efficient(options, layers=3) for forecast in self.forecasts]
        for step in proposals:
            if self.ration.left <= 0:
                break
            better = yield from self._attempt(step, remedies)
            if better is not None:
                yield from self._move_to(better)
                return True
        return False

    def _attempt(self, step: Step, remedies: list[list[Option]]) -> Steps[Trial | None]:
        """Try a step. If it helps, repeat it; if not, look for steps that would make it good."""
        here = self.survey.here
        there = yield from self._check(self.space.moved(here.point, step))
        if there.score < here.score:
            plain = len({v // 2 for v, _ in step}) == 1 or len({change for _, change in step}) == 1
            return (yield from self.judge.slide(there, step, self._check)) if plain else there
        for _ in range(REMEDIES):
            point = self._remedy(there, remedies)
            if point is None:
                break
            there = yield from self._check(point)
            if there.score < here.score:
                return there
        return None

    def _remedy(self, failed: Trial, remedies: list[list[Option]]) -> Point | None:
        """The untried neighbour of a failed design with the best forecast, if that would win."""
        here = self.survey.here
        if failed.score == UNSOLVED:
            return None
        hopeful = (
            (score, step)
            for forecast, options in zip(self.forecasts, remedies, strict=True)
            for score, step in forecast.singles(failed, options)
            if score < here.score
        )
        for _, step in sorted(hopeful):
            point = self.space.moved(failed.point, step)
            fits = all(point[v] - failed.point[v] == change for v, change in step)
            if fits and point not in self.survey.tried and point != here.point:
                return point
        return None

    def _check(self, point: Point) -> Steps[Trial]:
        """Estimate a point, and evaluate it in earnest if it seems to beat the present design."""
        survey = self.survey
        trial = survey.tried.get(point) or (yield from survey.guess(point))
        if trial.score < survey.here.score:
            trial = survey.tried[point] = yield from self.judge.trial(point)
        return trial

    def _move_to(self, there: Trial) -> Steps[None]:
        survey = self.survey
        old, survey.here = survey.here.point, there
        changed = sorted({v // 2 for v, value in enumerate(there.point) if value != old[v]})
        for group in [group for group in survey.menus if len(group) > 1]:
            if not set(group).isdisjoint(changed):
                del survey.menus[group]
        if self.separable:
            yield from survey.measure_alike(changed)
        else:
            yield from self._measure((k,) for k in changed)
