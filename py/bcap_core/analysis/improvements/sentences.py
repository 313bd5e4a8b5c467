"""A ranking's findings in plain words."""

from collections.abc import Sequence

from bcap_core.analysis.answering import overload_words
from bcap_core.analysis.improvements.results import MEASURES, Improvement, Improvements
from bcap_core.errors import ScenarioError
from bcap_core.words import percent

MOST_NAMED = 4
UNSTEADY = "A queue may be growing without end, and that would have to be cured first."


def summary(found: Improvements, has_leader: bool, refusal: ScenarioError | None) -> str:
    """The bottleneck, and then the best change."""
    if refusal:
        overload = overload_words(refusal)
        problem = f"{overload}, so the waits grow without end." if overload else refusal
        return f"{problem} {_cures(found)}".strip()
    if not has_leader:
        words = MEASURES[found.measure]
        doubt = " by enough for the simulation to tell" if found.model == "simulation" else ""
        return f"No single change improves the {words}{doubt}." if found.done else ""
    best = found.changes[0]
    lead = f"The best single change is “{best.label}”: {_gain(best, found)}."
    if any(change.station != best.station for change in found.changes):
        lead = f"{_bottleneck(found)} {lead}"
    if found.close:
        return f"{lead} Its lead over {_labels(found.close)} is too close to call."
    return lead


def _bottleneck(found: Improvements) -> str:
    name = found.bottleneck
    if name is None:
        return "No station stands out as the bottleneck."
    if found.rivals:
        return f"The bottleneck is too close to call between {_some((name, *found.rivals))}."
    faster = next(c for c in found.changes if (c.station, c.kind) == (name, "faster"))
    busiest = "" if found.busiest == name else f", though {found.busiest} is busier"
    if faster is found.changes[0]:
        return f"{name} is the bottleneck{busiest}."
    return f"{name} is the bottleneck{busiest}: 10% faster there gives {_gain(faster, found)}."


def _cures(found: Improvements) -> str:
    if found.changes:
        return f"{_labels([change.label for change in found.changes], 'or')} would be enough."
    return "No single change of those tried is enough." if found.done else ""


def _gain(change: Improvement, found: Improvements) -> str:
    share = percent(change.effect(found.measure).gain or 0.0)
    way = "more" if found.measure == "throughput" else "less"
    return f"{share} {way} {MEASURES[found.measure]}"


def _labels(labels: Sequence[str], joint: str = "and") -> str:
    return _some([f"“{label}”" for label in labels], joint)


def _some(names: Sequence[str], joint: str = "and") -> str:
    """A list in words, cut short if it is long."""
    if len(names) > MOST_NAMED:
        names = [*names[: MOST_NAMED - 1], f"{len(names) - MOST_NAMED + 1} more"]
    return f"{', '.join(names[:-1])} {joint} {names[-1]}" if len(names) > 1 else names[0]


def left_out(labels: Sequence[str]) -> str:
    """The note on changes that leave the network with no long-run figures."""
    return f"Left out, as a queue might then grow without end or the flow halt: {_labels(labels)}."


def shortlisted(tried: int, count: int) -> str:
    """The note on a network too large to try everything in."""
    return (
        f"Only {tried} of the {count:,} changes were tried: of each kind, those at the stations "
        "with the most load."
    )
