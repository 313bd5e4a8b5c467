"""What a lesson is made of, and the edits and phrases that lessons share."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, Literal

from bcap_core.scenario import Objective, Route, Scenario, Station
from bcap_core.search.plan import Plan


@dataclass(frozen=True)
class Searched:
    """A finding that needs searches, which wait until it is wanted. `words` takes their plans."""

    scenarios: tuple[Scenario, ...]
    words: Callable[..., str]


@dataclass(frozen=True)
class Step:
    """A thing to try, and what is found.

    The page loads `scenario`, opens the chart named by `view`, and then takes the `action`.
    """

    label: str
    scenario: Scenario
    finding: str | Searched
    view: str | None = None
    action: Literal["optimize", "animate"] | None = None


@dataclass(frozen=True)
class Lesson:
    """A question about a scenario, things to try, and the explanation in paragraphs."""

    title: str
    question: str
    scenario: Scenario
    steps: tuple[Step, ...]
    explanation: tuple[str, ...]


def line(title: str, *stations: Station, objective: Objective | None = None) -> Scenario:
    """An invented line of stations, timed in hours."""
    return Scenario(
        stations,
        tuple(Route(first.name, second.name) for first, second in pairwise(stations)),
        objective or Objective(),
        name=title,
        description="Invented data, for a lesson.",
        time_unit="hour",
    )


def changed(scenario: Scenario, only: str | None = None, **fields: Any) -> Scenario:
    """The scenario with new values at the station named `only`, or at all of them."""
    stations = tuple(
        replace(station, **fields) if only in (None, station.name) else station
        for station in scenario.stations
    )
    return replace(scenario, stations=stations)


def describe(plan: Plan) -> str:
    """A design's totals in words, such as "2 servers and no buffer places"."""
    return f"{_count(sum(plan.servers), 'server')} and {_count(sum(plan.buffers), 'buffer place')}"


def _count(amount: int, noun: str) -> str:
    return f"1 {noun}" if amount == 1 else f"{amount or 'no'} {noun}s"
