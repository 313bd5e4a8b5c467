"""Which combinations of measured steps are worth a call to the model.

Two forecasts are made, since models differ. Where stations lose jobs independently, the effects
of steps add up. Where blocking travels upstream, they multiply: an inner station that doubles
the loss is made good by an entry that halves it. Every forecast is checked before it counts.
"""

import heapq
import math
from collections.abc import Callable, Iterable, Sequence
from operator import itemgetter
from typing import NamedTuple

from bcap_core.search.goals import TOKEN_PRICE, Score, Scorer
from bcap_core.search.judge import Trial
from bcap_core.search.space import Step

BEAM = 16
"""How many partial bundles are kept on either side of the best one."""


class Option(NamedTuple):
    """A step and what it did: `effects` holds the gain in throughput, and ln of the loss's fall."""

    step: Step
    sites: frozenset[int]
    cost: float
    free_units: int
    effects: tuple[float, float]


class Forecast:
    """One way to combine effects, with losses counted down from the throughput `top`."""

    def __init__(self, score: Scorer, top: float, multiplies: bool) -> None:
        self.score = score
        self.top = top
        self.kind = int(multiplies)

    def bundles(self, here: Trial, menus: Iterable[Sequence[Option]], count: int) -> list[Step]:
        """The best choices of at most one option from each menu: a multiple-choice knapsack."""
        rate, kind = self._rater(here), self.kind
        front: list[tuple[float, float, float, int, Step]] = [(0.0, 0.0, 0.0, 0, ())]
        for menu in menus:
            grown = list(front)
            for step, _, cost, free, effects in self.efficient(menu):
                weight, effect = _weight(cost, free), effects[kind]
                grown += [
                    (round(w + weight, 8), drag - effect, c + cost, f + free, steps + step)
                    for w, drag, c, f, steps in front
                ]
            grown.sort(key=itemgetter(0, 1))
            front = [grown[0]]
            for partial in grown:
                if partial[1] < front[-1][1]:
                    front.append(partial)
            if len(front) > 3 * BEAM:
                scores = [rate(cost, free, -drag) for _, drag, cost, free, _ in front]
                centre = scores.index(min(scores))
                front = front[max(centre - BEAM, 0) : centre + BEAM + 1]
        rated = sorted((rate(cost, free, -drag), step) for _, drag, cost, free, step in front)
        return [step for score, step in rated[:count] if score < here.score]

    def pairs(self, here: Trial, options: Sequence[Option], count: int) -> list[Step]:
        """The best single options, and pairs of any option with an efficient one elsewhere."""
        rate, kind = self._rater(here), self.kind
        partners = self.efficient(options, layers=2)
        rated: list[tuple[Score, Step, Step]] = []
        for step, sites, cost, free, effects in options:
            effect = effects[kind]
            rated.append((rate(cost, free, effect), step, ()))
            rated += [
                (rate(cost + o.cost, free + o.free_units, effect + o.effects[kind]), step, o.step)
                for o in partners
                if effect * o.effects[kind] < 0 and sites.isdisjoint(o.sites)
            ]
        return [first + second for _, first, second in heapq.nsmallest(count, rated)]

    def singles(self, base: Trial, options: Sequence[Option]) -> list[tuple[Score, Step]]:
        """What each option would make of a design."""
        rate = self._rater(base)
        return [(rate(o.cost, o.free_units, o.effects[self.kind]), o.step) for o in options]

    def efficient(self, options: Iterable[Option], layers: int = 1) -> list[Option]:
        """The options that fewer than `layers` cheaper ones outdo."""
        kind = self.kind
        kept: list[Option] = []
        leaders = [-math.inf] * layers
        for option in sorted(options, key=lambda o: (_weight(*o[2:4]), -o.effects[kind])):
            if option.effects[kind] > leaders[0]:
                heapq.heapreplace(leaders, option.effects[kind])
                kept.append(option)
        return kept

    def _rater(self, base: Trial) -> Callable[[float, int, float], Score]:
        """The score of `base` after a change in cost, in free units, and by an effect."""
        score, top, exp = self.score, self.top, math.exp
        _, _, cost, free, throughput = base
        left = loss(top, throughput)
        if self.kind:
            return lambda c, f, effect: score(
                round(cost + c, 8), free + f, throughput + left - left * exp(min(-effect, 50))
            )
        return lambda c, f, effect: score(round(cost + c, 8), free + f, throughput + effect)


def loss(top: float, throughput: float) -> float:
    """What a throughput lacks of `top`, kept above zero for the sake of its logarithm."""
    return max(top - throughput, 1e-12)


def _weight(cost: float, free_units: int) -> float:
    return cost + TOKEN_PRICE * free_units
