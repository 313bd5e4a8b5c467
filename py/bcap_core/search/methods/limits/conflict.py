"""When no design keeps the limits: which of them conflict, and the design that comes nearest."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from bcap_core.jobs import Work
from bcap_core.scenario.constraints import Limit
from bcap_core.scenario.goals import Goal
from bcap_core.search.methods.limits.driver import search
from bcap_core.search.methods.limits.exchange import Exchange
from bcap_core.search.problem.archive import Archive, Candidate

NEAR = 0.01
"""The nearest design may break a limit by this share more than it has to, if that is cheaper."""


class Conflict(NamedTuple):
    """Limits that cannot all be kept, `with_goal` or alone, and the design nearest to them."""

    limits: tuple[Limit, ...]
    with_goal: bool
    nearest: Candidate


def find_conflict(archive: Archive, left: Callable[[], bool]) -> Work[Conflict]:
    """Chinneck's deletion filter: drop whatever can go while the rest stays impossible.

    Limits are dropped in blocks that halve, so that many which play no part cost little. The
    goal's own constraint is the last in the row. Once no effort is left, the rest stay.
    A design that turns out to keep everything ends it, and becomes the archive's incumbent.
    """
    goal, nearest = archive.goal, archive.incumbent
    own = len(goal.limits)
    kept = set(range(own + bool(goal.constrains)))
    excesses = [
        *goal.excesses(nearest.performance),
        goal.own_excess(nearest.cost, nearest.performance),
    ]
    blocks = _halves(sorted(kept, key=excesses.__getitem__))
    while blocks and left():
        block = blocks.pop(0)
        rest = kept.difference(block)
        if rest:
            trial = archive.under(_only(goal, rest))
            best = min(trial.scored(c.point, c.performance) for c in archive.solved())
            yield from search(trial, [best.point], partial(_is_open, trial, left))
            yield from archive.evaluate(trial.incumbent.point)
            if archive.incumbent.feasible:
                break
            # Under a budget, a search that was cut short may only have been too dear so far.
            if not trial.incumbent.feasible and (left() or trial.goal.constrains != "cost"):
                kept, nearest = rest, trial.incumbent
                continue
        blocks = _halves(block) + blocks if len(block) > 1 else blocks
    return Conflict(tuple(goal.limits[i] for i in sorted(kept - {own})), own in kept, nearest)


def come_near(archive: Archive, left: Callable[[], bool]) -> Work[Archive]:
    """An archive with the best design that breaks the limits hardly more than the nearest does."""
    goal, nearest = archive.goal, archive.incumbent
    limits = tuple(
        limit.with_level(level * (1 + NEAR)) if level > limit.level else limit
        for limit, level in zip(goal.limits, nearest.performance.levels, strict=True)
    )
    value = goal.value
    if goal.own_excess(nearest.cost, nearest.performance):
        value = nearest.cost if goal.constrains == "cost" else nearest.throughput * (1 - NEAR / 10)
    relaxed = archive.under(replace(goal, value=value, limits=limits))
    yield from Exchange(relaxed, left).settle(nearest.point)
    yield from archive.evaluate(relaxed.incumbent.point)
    return relaxed


def _is_open(trial: Archive, left: Callable[[], bool]) -> bool:
    return not trial.incumbent.feasible and left()


def _only(goal: Goal, kept: set[int]) -> Goal:
    limits = (a if i in kept else a.with_level(math.inf) for i, a in enumerate(goal.limits))
    base = goal if len(goal.limits) in kept else goal.limits_alone()
    return replace(base, limits=tuple(limits))


def _halves(block: list[int]) -> list[list[int]]:
    middle = (len(block) + 1) // 2
    return [half for half in (block[:middle], block[middle:]) if half]
