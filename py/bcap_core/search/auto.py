"""The default search: structured starts, marginal analysis, and a proof where one is cheap."""

from itertools import product

from bcap_core.search.enumeration import contenders, enumerate_designs
from bcap_core.search.evaluator import Steps
from bcap_core.search.judge import Judge, Ration, Trial
from bcap_core.search.local import LocalSearch
from bcap_core.search.starts import Starts

EFFORT = 800_000.0
ESTIMATED_EFFORT = 250_000.0
"""Nominal microseconds for 16 stations or fewer, without estimates and with them."""

MOST_EFFORT = 25_000_000.0
"""No network gets more. This also bounds the memory that the designs tried take up."""

PROOF_EFFORT = 400_000.0
"""Nominal microseconds that an enumeration may take, to turn the best found into an optimum."""

FURTHER_STARTS = 3

IDLE_EVALUATIONS = 500
"""Other valleys are sought only until so many evaluations, however fast the model."""


def auto(judge: Judge, starts: Starts) -> Steps[str | None]:
    """Leave the best design found with the judge, and give a proof if there is one."""
    yield from improve(judge, starts, allowance(judge))
    yield from _polish(judge)
    count = contenders(judge, int(PROOF_EFFORT / judge.evaluator.call_work))
    return None if count is None else (yield from enumerate_designs(judge, count))


def allowance(judge: Judge) -> float:
    """The work that a search may do. A slow model still gets enough calls to finish a descent."""
    evaluator, size = judge.evaluator, max(len(judge.space.sites) / 16, 1)
    effort, calls = (ESTIMATED_EFFORT, 50) if evaluator.estimates else (EFFORT, 150)
    usual: float = min(effort * size**1.7, MOST_EFFORT)
    return max(usual, calls * evaluator.call_work)


def improve(judge: Judge, starts: Starts, work: float) -> Steps[None]:
    """Descend from the best start, and then look for other valleys while there is time."""
    ration = Ration(judge, work)
    first, *others = yield from starts.scan()
    search = LocalSearch(judge, first, ration)
    yield from search.run()
    yield from search.run(wide=True)
    if search.separable:
        return

    def idle() -> bool:
        return ration.left > 0 and judge.evaluator.evaluations < IDLE_EVALUATIONS

    for start in others[:FURTHER_STARTS]:
        if idle():
            yield from _descend(judge, start, ration)
    before = None
    while judge.best.point != before:
        before = judge.best.point
        for v, change in product(range(0, len(before), 2), (1, -1)):
            if idle():
                yield from _kick(judge, v, change, ration)


def _polish(judge: Judge) -> Steps[None]:
    """Take every single step that still pays. The plan's marginals need these calls anyway."""
    evaluator = judge.evaluator
    in_full = 0 if evaluator.estimates_steps else 6 * len(judge.space.sites) * evaluator.call_work
    ration = Ration(judge, max(allowance(judge) / 4, min(in_full, allowance(judge) * 2)))
    before = None
    while judge.best.point != before:
        before = judge.best.point
        for v, change in product(range(len(before)), (-1, 1)):
            point = judge.space.moved(judge.best.point, ((v, change),))
            if ration.left <= 0 or not judge.could_beat(point, judge.best):
                continue
            if in_full or (yield from judge.guess(point, judge.best.point)) < judge.best:
                yield from judge.trial(point)


def _kick(judge: Judge, v: int, change: int, ration: Ration) -> Steps[None]:
    """Force one server more or fewer on the best design, and let all else adjust to it."""
    point = judge.space.moved(judge.best.point, ((v, change),))
    if point != judge.best.point:
        yield from _descend(judge, (yield from judge.trial(point)), ration, frozen=v)


def _descend(judge: Judge, start: Trial, ration: Ration, frozen: int | None = None) -> Steps[None]:
    """A quick descent, and a thorough one after it if it led to a new best."""
    best = judge.best.point
    yield from LocalSearch(judge, start, ration, frozen).run()
    if judge.best.point != best:
        yield from LocalSearch(judge, judge.best, ration).run(wide=True)
