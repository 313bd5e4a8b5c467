"""Which changes lead, which are too close to call, and which deserve a longer run."""

from collections.abc import Mapping

from bcap_core.analysis.improvements.changes import Change
from bcap_core.analysis.improvements.paired import Gain

CLEAR = 1.5
"""A lead is clear at so many half-widths. More than 1, since it is the best of many and is looked
at after each round."""
TIE = 1e-7
"""Gains closer than this differ only by a formula's rounding."""

TOP = 8
"""So many of the best changes are worth a narrow interval."""
NARROW, INDIFFERENT = 0.05, 0.01
"""The half-widths, as shares of the leading gain, at which the top changes need no further run,
and at which a close call is left as one."""
MOST_CONTENDERS = 12

Gains = Mapping[Change, Gain]


def ranked(gains: Gains) -> list[Change]:
    """Best first. Equals keep their order."""
    return sorted(gains, key=lambda change: -round(gains[change].share / TIE))


def leaders(gains: Gains) -> list[Change]:
    """The best change and those too close to it to call, or none if it does not clearly gain."""
    order = ranked(gains)
    if not order or not _is_clear(gains[order[0]], Gain(0.0)):
        return []
    best, *others = order
    return [best, *(change for change in others if not _is_clear(gains[best], gains[change]))]


def contenders(gains: Gains, speeds: Gains) -> list[Change]:
    """The changes whose place is in doubt: as the best, as the best of `speeds`, or in the top."""
    order = ranked(gains)
    if not order:
        return []
    top = order[:TOP]
    bar = min(gains[change].share - gains[change].half_width for change in top)
    narrow = NARROW * gains[top[0]].share
    wide = [c for c in _hopeful(gains) if gains[c].half_width > narrow and _high(gains[c]) >= bar]
    found = dict.fromkeys([*_undecided(speeds), *_undecided(gains), *wide])
    return [change for change in found if gains[change].batches][:MOST_CONTENDERS]


def _undecided(gains: Gains) -> list[Change]:
    close = leaders(gains) or _hopeful(gains)
    if not close:
        return []
    best = gains[close[0]]
    if len(close) == 1:
        return [] if _is_clear(best, Gain(0.0)) else close
    width = max(best.lead_over(gains[change])[1] for change in close[1:])
    return close[: MOST_CONTENDERS // 2] if width > INDIFFERENT * best.share else []


def _hopeful(gains: Gains) -> list[Change]:
    return sorted(gains, key=lambda change: -_high(gains[change]))


def _high(gain: Gain) -> float:
    return gain.share + gain.half_width


def _is_clear(first: Gain, second: Gain) -> bool:
    lead, half_width = first.lead_over(second)
    return lead > max(CLEAR * half_width, TIE)
