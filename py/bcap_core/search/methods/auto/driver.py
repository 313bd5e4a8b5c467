"""The default search: structured starts, marginal analysis, and a proof where one is cheap."""

from itertools import product

from bcap_core.jobs import Work
from bcap_core.search.methods.auto.local_search import LocalSearch
from bcap_core.search.methods.auto.starts import Starts
from bcap_core.search.methods.enumeration import count_unpruned, enumerate_designs
from bcap_core.search.problem.archive import Archive, Candidate, EvaluationBudget
from bcap_core.search.problem.space import Delta

EFFORT = 800_000.0
ESTIMATED_EFFORT = 250_000.0
"""Nominal microseconds for 16 stations or fewer, without estimates and with them."""

FAR_REACHING_EFFORT = 4_000_000.0
"""The least with estimates, where every move has to be balanced along the whole network."""

MOST_EFFORT = 25_000_000.0
"""No network gets more. This also bounds the memory that the designs tried take up."""

PROOF_EFFORT = 400_000.0
"""Nominal microseconds that an enumeration may take, to turn the best found into an optimum."""

FURTHER_STARTS = 3

IDLE_EVALUATIONS = 500
"""Other local optima are sought only until so many evaluations, however fast the model."""


def search(archive: Archive, starts: Starts) -> Work[str | None]:
    """Leave the best design found in the archive, and give a proof if there is one."""
    yield from improve(archive, starts, work_limit(archive))
    yield from _polish(archive)
    return (yield from prove(archive))


def prove(archive: Archive) -> Work[str | None]:
    """Enumerate the designs that could still win, if they are few."""
    count = count_unpruned(archive, int(PROOF_EFFORT / archive.evaluator.call_work))
    return None if count is None else (yield from enumerate_designs(archive, count))


def work_limit(archive: Archive) -> float:
    """The work that a search may do. A slow model still gets enough calls to finish a descent."""
    evaluator, size = archive.evaluator, max(len(archive.space.sites) / 16, 1)
    effort, calls = (ESTIMATED_EFFORT, 50) if evaluator.estimates else (EFFORT, 150)
    usual: float = min(effort * size**1.7, MOST_EFFORT)
    if evaluator.estimates and evaluator.model.is_far_reaching:
        usual = max(usual, FAR_REACHING_EFFORT)
    return max(usual, calls * evaluator.call_work)


def improve(archive: Archive, starts: Starts, work: float) -> Work[None]:
    """Descend from the best start, and then look for other local optima while there is time."""
    effort = EvaluationBudget(archive, work)
    first, *others = yield from starts.scan()
    descent = LocalSearch(archive, first, effort)
    yield from descent.run()
    yield from descent.run(wide=True)
    if descent.separable:
        return

    def idle() -> bool:
        return effort.left > 0 and archive.evaluator.evaluations < IDLE_EVALUATIONS

    for start in others[:FURTHER_STARTS]:
        if idle():
            yield from _descend(archive, start, effort)
    before = None
    while archive.incumbent.point != before:
        before = archive.incumbent.point
        for site, change in product(archive.space.sites, (1, -1)):
            if idle():
                yield from _perturb(archive, Delta(site.servers, change), effort)


def _polish(archive: Archive) -> Work[None]:
    """Take every single step that still pays. The plan's marginals need these calls anyway."""
    evaluator = archive.evaluator
    in_full = 0 if evaluator.estimates_steps else 6 * len(archive.space.sites) * evaluator.call_work
    effort = EvaluationBudget(
        archive, max(work_limit(archive) / 4, min(in_full, work_limit(archive) * 2))
    )
    before = None
    while archive.incumbent.point != before:
        before = archive.incumbent.point
        for v, change in product(range(len(before)), (-1, 1)):
            point = archive.space.moved(archive.incumbent.point, (Delta(v, change),))
            if effort.left <= 0 or not archive.could_win(point):
                continue
            if (
                in_full
                or (yield from archive.estimate(point, archive.incumbent.point)) < archive.incumbent
            ):
                yield from archive.evaluate(point)


def _perturb(archive: Archive, delta: Delta, effort: EvaluationBudget) -> Work[None]:
    """Force one server more or fewer on the best design, and let all else adjust to it."""
    point = archive.space.moved(archive.incumbent.point, (delta,))
    if point != archive.incumbent.point:
        yield from _descend(
            archive, (yield from archive.evaluate(point)), effort, frozen=delta.variable
        )


def _descend(
    archive: Archive, start: Candidate, effort: EvaluationBudget, frozen: int | None = None
) -> Work[None]:
    """A quick descent, and a thorough one after it if it led to a new best."""
    best = archive.incumbent.point
    yield from LocalSearch(archive, start, effort, frozen).run()
    if archive.incumbent.point != best:
        yield from LocalSearch(archive, archive.incumbent, effort).run(wide=True)
