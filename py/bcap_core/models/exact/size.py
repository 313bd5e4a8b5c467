"""Counting the chain's states without building them."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence

from bcap_core.errors import Place, ScenarioError
from bcap_core.models.exact.layout import Site

MAX_STATES = 1_000_000

_COUNTING_STEPS = 30_000
_COUNTABLE_DIGITS = 300

Held = tuple[tuple[int, int], ...]
"""Pairs of a site and the number of jobs that are blocked on their way into it."""


def check_size(sites: Sequence[Site]) -> None:
    """Refuse a chain with more than `MAX_STATES` states, and say how many it has."""
    digits = math.fsum(_unblocked_digits(site) for site in sites)
    if digits > _COUNTABLE_DIGITS:
        size = f"more than 10^{math.floor(digits)}"
    else:
        count, complete = count_states(sites)
        if count <= MAX_STATES:
            return
        size = f"{'about' if complete else 'more than'} {_spell(count)}"
    raise ScenarioError(
        f'The "exact" model would need {size} states for this network, and its limit is '
        f'{MAX_STATES:,}. Choose the model "blocking", or simulate. Fewer stations, servers or '
        "buffers, and scv = 1, make for fewer states.",
        Place(field="model"),
    )


def count_states(sites: Sequence[Site]) -> tuple[int, bool]:
    """The number of states, and whether it is complete rather than a bound past the limit.

    Goes downstream, keeping the number of ways to reach each pattern of jobs that are blocked on
    their way into the sites still to come.
    """
    bound = math.prod(_ways(site, 0, full=False) for site in sites)
    patterns: Counter[Held] = Counter({(): 1})
    steps = 0
    for position, site in enumerate(sites):
        following: Counter[Held] = Counter()
        found = 0
        for pattern, ways in patterns.items():
            held = dict(pattern)
            full = held.pop(position, 0) > 0
            for blocked, orders, after in _blockings(held, [j for j, _ in site.targets], site):
                added = ways * orders * _ways(site, blocked, full)
                following[tuple(sorted(after.items()))] += added
                found, steps = found + added, steps + 1
                if steps > _COUNTING_STEPS and max(bound, found) > MAX_STATES:
                    return max(bound, found), False
        patterns, bound = following, max(bound, found)
    return patterns[()], True


def _blockings(
    held: dict[int, int], targets: Sequence[int], site: Site
) -> Iterator[tuple[int, int, dict[int, int]]]:
    """Each way to block servers on the targets: how many, in how many orders, and what results."""
    pending = [(0, 0, 1, held)]
    while pending:
        first, blocked, orders, so_far = pending.pop()
        yield blocked, orders, so_far
        for k in range(first, len(targets) if blocked < site.servers else 0):
            target = targets[k]
            length = so_far.get(target, 0) + 1
            own = length - held.get(target, 0)
            pending.append((k, blocked + 1, orders * length // own, {**so_far, target: length}))


def _ways(site: Site, blocked: int, full: bool) -> int:
    """The site's own states with so many servers blocked: all of them, or only the full ones."""
    free, phases = site.servers - blocked, site.service.count
    all_working = math.comb(free + phases - 1, free)
    if full or site.unlimited:
        return all_working
    return math.comb(free + phases, free) + site.buffers * all_working


def _unblocked_digits(site: Site) -> float:
    """A cheap lower bound on log10 of the site's own states."""
    servers, phases = site.servers, site.service.count
    choices = math.lgamma(servers + phases) - math.lgamma(phases) - math.lgamma(servers + 1)
    return choices / math.log(10) + math.log10(site.buffers + (1 if site.unlimited else 2))


def _spell(count: int) -> str:
    if count < 10**9:
        return f"{count:,}"
    exponent = math.floor(math.log10(count))
    return f"{count * 10 // 10**exponent / 10:g} × 10^{exponent}"
