"""Powell's method of conjugate directions, as in Figure 4 of the paper, on whole numbers.

Every trial point is rounded and kept within the bounds. The method needs only to compare
designs, so it takes any goal; a constraint is first relaxed into a penalty, as in section 2.2.
"""

import math
from random import Random

from bcap_core.search.evaluator import Steps
from bcap_core.search.goals import Budget, Penalty
from bcap_core.search.judge import Judge, Look, Trial
from bcap_core.search.space import Point, Space, Step, settled

RESTARTS = 20

START_RANGE = 10
"""Random starts have up to this many servers beyond the load, and this many buffers."""


def powell(judge: Judge, seed: int) -> Steps[None]:
    """Run from the current allocation, then from random ones; the judge keeps the best."""
    space, random = judge.space, Random(seed)
    centre = judge.best.throughput if space.unlimited else 1.0
    multiplier = _Multiplier(judge)
    for restart in range(RESTARTS):
        judge.progress = restart / RESTARTS
        start = _random_start(space, centre, random) if restart else space.clipped(space.current())
        shares = 0.0, random.random() / 2, (1 + random.random()) / 2
        bases = [_directions(space, share, restart % 2 == 0) for share in shares]
        if not isinstance(judge.aim, Penalty):
            relaxed = yield from minimize(judge, multiplier.look, start, bases)
            multiplier.learn(judge.trials[relaxed.point])
            start = relaxed.point
        yield from minimize(judge, judge.trial, start, bases)


def minimize(judge: Judge, look: Look, start: Point, bases: list[list[Step]]) -> Steps[Trial]:
    """Figure 4. Rounding soon leaves conjugate directions unable to span the space, so a stage
    that finds nothing is followed by one with fresh `bases`, until each of them has found nothing.
    """
    optimum = yield from look(start)
    current, fresh = bases[0], iter(bases[1:])
    while True:
        first = last = optimum
        gains = []
        for direction in current:
            before, last = last, (yield from _line_search(judge, look, last, direction))
            gains.append([old - new for old, new in zip(before.score, last.score, strict=True)])
        if last is first:
            current = next(fresh, [])
            if not current:
                return optimum
            continue
        fresh = iter(bases)
        overall = tuple(
            (v, new - old)
            for v, (old, new) in enumerate(zip(first.point, last.point, strict=True))
            if new != old
        )
        reflected = yield from look(judge.space.moved(last.point, overall))
        optimum = last
        if reflected.score < first.score:
            optimum = yield from _line_search(judge, look, last, overall)
            # The overall step replaces the direction that made up most of it.
            largest = gains.index(max(gains))
            current = [*current[:largest], *current[largest + 1 :], overall]


def _line_search(judge: Judge, look: Look, here: Trial, direction: Step) -> Steps[Trial]:
    """The minimum along a line through a point, by turning back until neither way helps."""
    sign, failures = -1, 0
    while failures < 2:
        step = tuple((v, sign * change) for v, change in direction)
        there = yield from judge.slide(here, step, look)
        failures = failures + 1 if there is here else 1
        here, sign = there, -sign
    return here


def _directions(space: Space, share: float, servers_first: bool) -> list[Step]:
    """Linearly independent directions: buffers alone, and servers with buffers given up for them.

    `share` says how many are given up: from none, which gives the axes, to more than they cost.
    """
    servers: list[Step] = []
    buffers: list[Step] = []
    for c in range(0, len(space.lower), 2):
        b = c + 1
        worth = min(space.prices[c] / space.prices[b], START_RANGE) if space.prices[b] else 1
        traded = math.ceil(share * (worth + 2))
        if space.lower[c] < space.upper[c]:
            servers.append(((c, 1), (b, -traded)) if traded else ((c, 1),))
        if space.lower[b] < space.upper[b]:
            buffers.append(((b, 1),))
    return servers + buffers if servers_first else buffers + servers


def _random_start(space: Space, throughput: float, random: Random) -> Point:
    values = []
    for site, visits in zip(space.sites, space.visits, strict=True):
        load = math.floor(settled(throughput * visits / site.service_rate))
        values.append(load + 1 + int(random.random() * START_RANGE))
        values.append(int(random.random() * (START_RANGE + 1)))
    return space.clipped(values)


class _Multiplier:
    """The Lagrangian α for a constraint, adjusted after every restart to just satisfy it."""

    def __init__(self, judge: Judge) -> None:
        self.judge = judge
        self.penalty = Penalty(settled(10 * (judge.best.cost + 1) / (judge.best.throughput or 1)))
        self.factor = 4.0
        self.rising: bool | None = None

    def look(self, point: Point) -> Steps[Trial]:
        trial = yield from self.judge.trial(point)
        if math.isinf(trial.score[0]):
            return trial
        score = self.penalty.score(trial.cost, trial.free_units, trial.throughput)
        return trial._replace(score=score)

    def learn(self, outcome: Trial) -> None:
        rising = outcome.feasible == isinstance(self.judge.aim, Budget)
        if self.rising is not None and rising != self.rising:
            self.factor = max(math.sqrt(self.factor), 1.1)
        self.rising = rising
        alpha = self.penalty.alpha
        self.penalty = Penalty(alpha * self.factor if rising else alpha / self.factor)
