"""A Scenario as a document, and as JSON that people can read."""

import json
from collections.abc import Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from typing import Any

from bcap_core.errors import printable
from bcap_core.formats import vocabulary
from bcap_core.formats.numerals import shortest
from bcap_core.scenario import UNLIMITED, Scenario, Station
from bcap_core.scenario.fields import Field
from bcap_core.scenario.network import check_scenario

_TYPED_DIGITS = 8
"""A number with more significant digits than this was computed, not typed."""


def to_document(scenario: Scenario) -> dict[str, Any]:
    """The scenario as JSON's dicts and lists.

    Every station has `servers` and `buffers`. It has `scv` and either `service_rate` or
    `service_time`, or else the `service_times` that it draws from.
    """
    check_scenario(scenario)
    services = _services([station.service_rate for station in scenario.stations])
    stations = list(map(_station, scenario.stations, services))
    return {
        "version": _version(scenario, stations),
        **_saved(scenario, vocabulary.LABELS),
        "stations": stations,
        "routes": [_saved(route, vocabulary.ROUTE_FIELDS) for route in scenario.routes],
        "objective": _saved(scenario.objective, vocabulary.OBJECTIVE_FIELDS),
        **_saved(scenario, vocabulary.SETTINGS),
    }


def to_json(scenario: Scenario) -> str:
    """The scenario as a file, with one station or route a line."""
    members = []
    for key, value in to_document(scenario).items():
        if isinstance(value, list) and value:
            entries = ",\n".join(f"    {inline_json(entry)}" for entry in value)
            members.append(f'  "{key}": [\n{entries}\n  ]')
        else:
            members.append(f'  "{key}": {inline_json(value)}')
    return "{\n" + ",\n".join(members) + "\n}\n"


def inline_json(value: object) -> str:
    """JSON on one line, with every script as it is and control characters escaped."""
    return printable(json.dumps(value, ensure_ascii=False))


def _version(scenario: Scenario, stations: Sequence[Mapping[str, Any]]) -> int:
    """The first version that can state the scenario. Version 1 has no cycle, even one not taken."""
    sorter: TopologicalSorter[str] = TopologicalSorter()
    for route in scenario.routes:
        sorter.add(route.target, route.source)
    try:
        sorter.prepare()
    except CycleError:
        return 2
    if UNLIMITED in (*scenario.servers, *scenario.buffers):
        return 2
    saved = [vocabulary.STATION_FIELDS[name] for station in stations for name in station]
    saved += [vocabulary.SETTINGS[name] for name in _saved(scenario, vocabulary.SETTINGS)]
    goal = vocabulary.OBJECTIVE_FIELDS
    saved += [goal[name] for name in _saved(scenario.objective, goal)]
    return max(field.version for field in saved)


def _station(station: Station, service: dict[str, Any]) -> dict[str, Any]:
    if station.service_times:
        service = {"service_times": list(map(shortest, station.service_times))}
    entry: dict[str, Any] = {}
    for name, value in _saved(station, vocabulary.STATION_FIELDS).items():
        entry |= service if name == "service_rate" else {name: value}
    if station.service_times:
        del entry["scv"]
    return entry


def _saved(record: object, fields: Mapping[str, Field]) -> dict[str, Any]:
    """A record's values, less those at their default that need no saving."""
    saved = {}
    for name, field in fields.items():
        value: Any = None if field.instead_of else getattr(record, field.attribute)
        if value != field.default or field.always_saved:
            value = "unlimited" if value == UNLIMITED else value
            saved[name] = shortest(value) if isinstance(value, float) else value
    return saved


def _services(rates: Sequence[float]) -> list[dict[str, float]]:
    """Each station's service in the form in which it was most likely typed.

    Rates are the rule. Once one station is shorter as a time (0.3 for 3.3333333333333335), the
    others follow it, except where that would make them long.
    """
    times = [float(f"{1 / rate:.15g}") for rate in rates]
    shorter = [
        1 / time == rate and _digits(time) <= max(_TYPED_DIGITS, _digits(rate) - 1)
        for rate, time in zip(rates, times, strict=True)
    ]
    timed = any(
        short and _digits(rate) > _TYPED_DIGITS for rate, short in zip(rates, shorter, strict=True)
    )
    return [
        {"service_time": shortest(time)} if timed and short else {"service_rate": shortest(rate)}
        for rate, time, short in zip(rates, times, shorter, strict=True)
    ]


def _digits(number: float) -> int:
    return len(repr(number).partition("e")[0].replace(".", "").strip("0"))
