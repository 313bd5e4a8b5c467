"""Remarks on a valid scenario that is probably not what was meant, each with a fix."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from bcap_core.errors import Place, ScenarioError, listed, quoted
from bcap_core.scenario.fields import FIELDS
from bcap_core.scenario.flow.graph import reachable
from bcap_core.scenario.flow.routing import Routing
from bcap_core.scenario.readable import assumed_settings, clock_of, notations_in
from bcap_core.scenario.records import UNLIMITED, Route, Scenario, Station
from bcap_core.scenario.units import UNITS, GuessedUnit
from bcap_core.scenario.validation import ROUNDING, by_source

_MOST_OF_A_KIND = 10
"""Each fix is a whole scenario, so their number is bounded."""


@dataclass(frozen=True)
class Notice:
    """A remark that stops nothing. `fix` is the scenario after doing what `fix_label` says."""

    message: str
    place: Place = field(default_factory=Place)
    fix_label: str | None = None
    fix: Scenario | None = None


def notices(scenario: Scenario) -> tuple[Notice, ...]:
    """What deserves a second look in a scenario."""
    kinds = (_assumed_units, _rounded_splits, _unreached, _without_effect, _idle_limits)
    return tuple(notice for kind in kinds for notice in kind(scenario))


def _assumed_units(scenario: Scenario) -> Iterator[Notice]:
    """What was taken for granted in converting units. Each can put the answer far out."""
    if isinstance(unit := scenario.time_unit, GuessedUnit):
        yield Notice(
            f"No time_unit is given, so numbers without a unit are taken to be in {unit}s too, "
            f"and such rates per {unit}.",
            Place(field="time_unit"),
        )
    assumed = assumed_settings(scenario)
    for name, long in UNITS.items():
        if long.setting in assumed:
            length = f"{long.multiple} {long.base}s"
            confirmed: dict[str, Any] = {long.setting: int(long.multiple)}
            yield Notice(
                f"A {name} is taken to have {length} of work, to convert between units. "
                f"If not, set {quoted(FIELDS['scenario'][long.setting].label)} ({long.setting}).",
                Place(field=long.setting),
                f"Yes, {length}",
                replace(scenario, **confirmed),
            )
    clock = clock_of(scenario)
    bare = [name for name, notation in notations_in(scenario) if notation.style == "bare clock"]
    if bare and clock and clock.unit not in ("second", "minute"):
        yield Notice(
            f'A {bare[0]} like "1:30" is read as minutes and seconds. Write "1:30 h" for hours '
            'and minutes, or "1:30 min" to confirm it.',
            Place(field=bare[0]),
        )


def _rounded_splits(scenario: Scenario) -> Iterator[Notice]:
    """Splits that fall short of 1 by no more than rounding explains, like three times 0.33."""
    leaving = by_source(route for route in scenario.routes if route.probability > 0)
    totals = {name: math.fsum(r.probability for r in own) for name, own in leaving.items()}
    short = [name for name, own in leaving.items() if _looks_rounded(own, 1 - totals[name])]
    for names in _one_by_one(short):
        name, others = names[0], set(names)
        routes = [
            replace(route, probability=_rescaled(route, leaving[route.source]))
            if route.source in others
            else route
            for route in scenario.routes
        ]
        try:
            fix = replace(scenario, routes=tuple(routes))
        except ScenarioError:
            continue  # The gap is needed, as the way out of a loop.
        also = f" The same goes for {listed(names[1:])}." if names[1:] else ""
        yield Notice(
            f"Station {quoted(name)}: its route probabilities add up to {totals[name]:.10g}, so "
            f"{(1 - totals[name]) * 100:.3g}% of its jobs now leave the network there.{also}",
            Place(station=name, field="probability"),
            "Make them add up to 1",
            fix,
        )


def _looks_rounded(routes: Sequence[Route], gap: float) -> bool:
    return len(routes) > 1 and ROUNDING < gap < min(0.007 * len(routes), 0.05)


def _rescaled(route: Route, split: Sequence[Route]) -> float:
    """The route's share of its split. 0.33 and 0.66 become exactly a third and two thirds."""
    return route.probability / math.fsum(other.probability for other in split)


def _one_by_one(names: Sequence[str]) -> list[Sequence[str]]:
    """Each name alone, or all together when they are many."""
    return [names] if len(names) > _MOST_OF_A_KIND else [[name] for name in names]


def _unreached(scenario: Scenario) -> Iterator[Notice]:
    """Stations that no job reaches. Those that only follow such a station are named with it."""
    routing = Routing(scenario.stations, scenario.routes)
    reached = {routing.names[i] for i in reachable(routing.onward, routing.entries)}
    unreached = [name for name in routing.names if name not in reached]
    first = {i: group[0] for group in routing.components for i in group}
    fed = {
        first[j] for i, links in enumerate(routing.onward) for j, _ in links if first[i] != first[j]
    }
    firsts = {routing.names[i] for i in set(first.values()) - fed}
    for heads in _one_by_one([name for name in unreached if name in firsts]):
        downstream = _downstream(routing, heads)
        cut_off = downstream - reached - set(heads)
        names = [*heads, *(name for name in unreached if name in cut_off)]
        rest = f", nor {listed(names[1:])}" if names[1:] else ""
        joined = _joined(scenario, heads[0], reached - downstream) if len(heads) == 1 else None
        yield Notice(
            f"No job reaches station {quoted(names[0])}{rest}. Add a route to it, give it an "
            "arrival_rate, or remove it.",
            Place(station=names[0]),
            *(joined or _removed(scenario, names)),
        )


def _downstream(routing: Routing, starts: Sequence[str]) -> set[str]:
    """The given stations and all that their routes lead to."""
    found = reachable(routing.successors, map(routing.names.index, starts))
    return {routing.names[i] for i in found}


def _joined(scenario: Scenario, name: str, ends: set[str]) -> tuple[str, Scenario] | None:
    """The fix that continues the line, if the station listed before is one of its `ends`."""
    order = [station.name for station in scenario.stations]
    before = order[order.index(name) - 1]
    if before not in ends or any(route.source == before for route in scenario.routes):
        return None
    try:
        routes = (*scenario.routes, Route(before, name))
        return f"Connect it after {quoted(before)}", replace(scenario, routes=routes)
    except ScenarioError:
        return None  # It is an unlimited entry, or could not keep up.


def _removed(scenario: Scenario, names: Sequence[str]) -> tuple[str, Scenario]:
    """The fix that takes these stations out, with their routes."""
    gone = set(names)
    return "Remove it" if len(gone) == 1 else f"Remove these {len(gone)} stations", replace(
        scenario,
        stations=tuple(station for station in scenario.stations if station.name not in gone),
        routes=tuple(r for r in scenario.routes if gone.isdisjoint((r.source, r.target))),
    )


def _without_effect(scenario: Scenario) -> Iterator[Notice]:
    """Fields that a station's other fields leave nothing to act on."""
    stations = scenario.stations
    unpaced = [s.name for s in stations if s.arrival_scv != 1 and s.arrival_rate in (0, UNLIMITED)]
    patient = [s.name for s in stations if s.patience and not _can_hold_a_queue(s, scenario)]
    for names, name, why in (
        (unpaced, "arrival_scv", "it describes outside arrivals at a given rate"),
        (patient, "patience", "jobs give up only in a buffer, and none ever waits in one there"),
    ):
        if names:
            message = f"{name} has no effect at {listed(names)}: {why}."
            yield Notice(message, Place(station=names[0], field=name))


def _idle_limits(scenario: Scenario) -> Iterator[Notice]:
    """Limits that no design can break, or none can keep."""
    found: dict[tuple[str, str], list[str]] = {}
    for station in scenario.stations:
        for remark in _on_limits(station, scenario):
            found.setdefault(remark, []).append(station.name)
    for (name, words), names in found.items():
        yield Notice(f"{name} {words.format(listed(names))}.", Place(station=names[0], field=name))


def _on_limits(station: Station, scenario: Scenario) -> Iterator[tuple[str, str]]:
    """Each field that deserves a remark, and the remark with a blank for the stations."""
    if station.wait_limit is not None and not station.wait_share:
        yield "wait_limit", "sets no limit at {}. Add a wait_share, such as 80%, to make it one"
    for name in ("max_wait", "wait_share"):
        if getattr(station, name) and not _can_hold_a_queue(station, scenario):
            yield name, "has no effect at {}: no job ever waits there"
    if station.max_occupancy is None:
        return
    if station.servers == UNLIMITED:
        yield "max_occupancy", "has no effect at {}: the servers are unlimited"
    elif station.max_occupancy == 1:
        yield "max_occupancy", "has no effect at {}: no occupancy is above 100%"
    elif station.arrival_rate == UNLIMITED and scenario.conwip is None:
        yield (
            "max_occupancy",
            "cannot be kept at {}: with unlimited arrivals no server is ever idle",
        )


def _can_hold_a_queue(station: Station, scenario: Scenario) -> bool:
    stays_empty = station.arrival_rate == UNLIMITED and scenario.conwip is None
    return station.assembly or not (stays_empty or station.servers == UNLIMITED)
