"""The default search: structured starts, marginal analysis, and a proof where one is cheap."""

from collections.abc import Callable

from bcap_core.search.enumeration import contenders, enumerate_designs
from bcap_core.search.evaluator import Steps
from bcap_core.search.judge import Judge
from bcap_core.search.local import LocalSearch
from bcap_core.search.starts import Starts

EFFORT = 800_000.0
"""Nominal microseconds for 16 stations or fewer. Larger networks get more."""

PROOF_EFFORT = 400_000.0
"""Nominal microseconds that an enumeration may take, to turn the best found into an optimum."""

FURTHER_STARTS = 3


def auto(judge: Judge, starts: Starts) -> Steps[str | None]:
    """Leave the best design found with the judge, and give a proof if there is one."""
    yield from improve(judge, starts, allowance(judge))
    count = contenders(judge, int(PROOF_EFFORT / judge.evaluator.call_work))
    return None if count is None else (yield from enumerate_designs(judge, count))


def allowance(judge: Judge) -> float:
    """The work that a search may do. A slow model still gets enough calls to finish a descent."""
    stations = len(judge.space.sites)
    usual: float = EFFORT * max(stations / 16, 1) ** 1.5
    return max(usual, 150 * judge.evaluator.call_work)


def improve(judge: Judge, starts: Starts, work: float) -> Steps[None]:
    """Descend from the best start, then with wider steps, then from the runners-up."""
    tired = tiring(judge, work)
    first, *others = yield from starts.scan()
    search = LocalSearch(judge, first, tired)
    yield from search.run()
    yield from search.run(wide=True)
    for start in others[:FURTHER_STARTS]:
        best = judge.best
        search = LocalSearch(judge, start, tired)
        yield from search.run()
        if judge.best is not best:
            yield from search.run(wide=True)


def tiring(judge: Judge, work: float) -> Callable[[], bool]:
    """A test of whether so much work has been done since now. It also reports the progress."""
    evaluator, begun = judge.evaluator, judge.evaluator.work

    def tired() -> bool:
        spent = (evaluator.work - begun) / work
        judge.progress = max(judge.progress, 0.9 * min(spent, 1.0))
        return spent >= 1

    return tired
