"""What to add and what to remove, as an instruction."""

import re
from collections.abc import Sequence

from bcap_core.errors import printable
from bcap_core.formats.noun import Noun
from bcap_core.scenario import UNLIMITED, Scenario
from bcap_core.words.nouns import at_station, nouns_of, preposition

MOST_NAMED = 3
"""A clause names this many stations. Beyond that it gives the total and the largest step."""

_CLOSED = re.compile(r"\b(bed|cot|room|bay|lane|desk|counter|till|checkout|booth|gate|window)$")
"""Things that are closed, not removed."""


def instructions(scenario: Scenario, servers: Sequence[int], buffers: Sequence[int]) -> list[str]:
    """From the scenario's design to another: a sentence for servers, and one for places."""
    nouns = nouns_of(scenario)
    sentences = (
        _instruction(scenario, nouns.server, scenario.servers, servers),
        _instruction(scenario, nouns.place, scenario.buffers, buffers),
    )
    return [sentence for sentence in sentences if sentence]


def _instruction(scenario: Scenario, noun: Noun, old: Sequence[int], new: Sequence[int]) -> str:
    steps = {
        station.name: after - before
        for station, before, after in zip(scenario.stations, old, new, strict=True)
        if before != after and UNLIMITED not in (before, after)
    }
    if not steps:
        return ""
    remove = "close" if _CLOSED.search(noun.one) else "remove"
    if len(scenario.stations) == 1:
        (step,) = steps.values()
        rest = f"for {new[0]:,} in all" if step > 0 else f"which leaves {new[0] or 'none'}"
        return f"{'Add' if step > 0 else remove.capitalize()} {noun.count(abs(step))}, {rest}."
    added = {name: step for name, step in steps.items() if step > 0}
    removed = {name: -step for name, step in steps.items() if step < 0}
    if not added:
        return f"{remove.capitalize()} {_amounts(scenario, removed, noun)}."
    rest = f", and {remove} {_amounts(scenario, removed, None)}" if removed else ""
    return f"Add {_amounts(scenario, added, noun)}{rest}."


def _amounts(scenario: Scenario, steps: dict[str, int], noun: Noun | None) -> str:
    """Such as "4 beds in Ward and 9 in Rehab". Only the first amount has the noun."""

    def first(amount: int) -> str:
        return noun.count(amount) if noun else f"{amount:,}"

    (name, step), *others = steps.items()
    if len(steps) <= MOST_NAMED:
        parts = [f"{first(step)} {at_station(scenario, name)}"]
        return listed(parts + [f"{n:,} {at_station(scenario, other)}" for other, n in others])
    if len(set(steps.values())) == 1:
        each = "every station"
        if len(steps) < len(scenario.stations):
            each = f"each of {len(steps)} stations"
        return f"{first(step)} {preposition(scenario)} {each}"
    largest = max(steps, key=steps.__getitem__)
    most = f"{steps[largest]:,} of them {preposition(scenario)} {printable(largest)}"
    return f"{first(sum(steps.values()))} across {len(steps)} stations ({most})"


def listed(parts: Sequence[str]) -> str:
    """Such as "a, b and c"."""
    return " and ".join(filter(None, (", ".join(parts[:-1]), parts[-1])))
