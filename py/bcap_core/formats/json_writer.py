"""A Scenario as a document, and as JSON that people can read."""

import json
import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from graphlib import CycleError, TopologicalSorter
from typing import Any

from bcap_core.errors import printable
from bcap_core.formats import vocabulary
from bcap_core.formats.document import scv_of
from bcap_core.formats.numerals import shortest
from bcap_core.formats.quantities import TYPED_DIGITS, Quantity, numeral, quantity_of, rounded
from bcap_core.scenario import UNLIMITED, Objective, Scenario, Station
from bcap_core.scenario.fields import Field
from bcap_core.scenario.network import check_scenario
from bcap_core.scenario.readable import clock_of
from bcap_core.scenario.units import Clock, Notation


def to_document(scenario: Scenario) -> dict[str, Any]:
    """The scenario as JSON's dicts and lists.

    Every station has `servers` and `buffers`. It has `scv` (or `service_sd`, if that had a unit)
    and either `service_rate` or `service_time`, or else the `service_times` that it draws from.
    What was typed with a unit is text with that unit.
    """
    check_scenario(scenario)
    clock = clock_of(scenario)
    typed = [_typed(station, clock) for station in scenario.stations]
    pairs = list(zip(scenario.stations, typed, strict=True))
    plain = [s.service_rate for s, own in pairs if own.keys().isdisjoint(vocabulary.SERVICE_FORMS)]
    timed = any("service_time" in own for own in typed)
    services = dict(zip(plain, _services(plain, timed), strict=True))
    stations = [_station(s, services.get(s.service_rate, {}), own) for s, own in pairs]
    goal = _typed(scenario.objective, clock)
    return {
        "version": 2 if goal or any(typed) else _version(scenario, stations),
        **_saved(scenario, vocabulary.LABELS),
        "stations": stations,
        "routes": [_saved(route, vocabulary.ROUTE_FIELDS) for route in scenario.routes],
        "objective": _saved(scenario.objective, vocabulary.OBJECTIVE_FIELDS) | goal,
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
    own = vocabulary.LABELS | vocabulary.SETTINGS
    saved += [own[name] for name in _saved(scenario, own)]
    goal = vocabulary.OBJECTIVE_FIELDS
    saved += [goal[name] for name in _saved(scenario.objective, goal)]
    return max(field.version for field in saved)


def _station(station: Station, service: dict[str, Any], typed: dict[str, str]) -> dict[str, Any]:
    if station.service_times:
        service = {"service_times": list(map(shortest, station.service_times))}
    service = {form: typed[form] for form in vocabulary.SERVICE_FORMS if form in typed} or service
    entry: dict[str, Any] = {}
    for name, value in _saved(station, vocabulary.STATION_FIELDS).items():
        form = "service_sd" if name == "scv" and "service_sd" in typed else name
        entry |= service if name == "service_rate" else {form: typed.get(form, value)}
    if station.service_times:
        del entry["scv"]
    return entry


def _typed(record: Station | Objective, clock: Clock | None) -> dict[str, str]:
    """The text of each value that was typed with a unit, by its field."""
    if clock is None:
        return {}
    typed: dict[str, str] = {}
    for name, notation in record.notations:
        if isinstance(record, Station) and name in ("service_rate", "service_time", "service_sd"):
            typed |= _typed_service(record, name, notation, clock)
        elif getattr(record, name) not in (None, UNLIMITED, 0 if notation.is_rate else None):
            typed[name] = str(quantity_of(getattr(record, name), notation, clock))
    return typed


def _typed_service(station: Station, name: str, notation: Notation, clock: Clock) -> dict[str, str]:
    rate = station.service_rate
    if station.service_times:
        if name != "service_time":
            return {}
        plain = Notation(notation.unit, in_full=notation.in_full)
        amounts = [quantity_of(time, plain, clock).amount for time in station.service_times]
        if any(Fraction(repr(float(amount))) != amount for amount in amounts):
            return {}  # They were rescaled, and a list of times is read with a float's precision.
        return {"service_times": plain.around(" ".join(map(numeral, amounts)))}
    if name != "service_sd":
        return {name: str(quantity_of(rate, notation, clock, inverse=name == "service_time"))}
    near = clock.amount(Fraction(math.sqrt(station.scv) / rate), notation)
    for amount in (rounded(near, TYPED_DIGITS), near.limit_denominator(3600)):
        if scv_of(float(clock.value(amount, notation)) * rate) == station.scv:
            return {name: str(Quantity(amount, notation))}
    return {}  # The s² has been set since, and is the shorter way to say it.


def _saved(record: object, fields: Mapping[str, Field]) -> dict[str, Any]:
    """A record's values, less those at their default that need no saving."""
    saved = {}
    for name, field in fields.items():
        value: Any = None if field.instead_of else getattr(record, field.attribute)
        if value != field.default or field.always_saved:
            value = "unlimited" if value == UNLIMITED else value
            saved[name] = shortest(value) if isinstance(value, float) else value
    return saved


def _services(rates: Sequence[float], timed: bool) -> list[dict[str, float]]:
    """Each station's service in the form in which it was most likely typed.

    Rates are the rule. Once one station is shorter as a time (0.3 for 3.3333333333333335), or
    the scenario is `timed` with units, the others follow, except where that would make them long.
    """
    times = [float(f"{1 / rate:.15g}") for rate in rates]
    shorter = [
        1 / time == rate and _digits(time) <= max(TYPED_DIGITS, _digits(rate) - 1)
        for rate, time in zip(rates, times, strict=True)
    ]
    timed |= any(
        short and _digits(rate) > TYPED_DIGITS for rate, short in zip(rates, shorter, strict=True)
    )
    return [
        {"service_time": shortest(time)} if timed and short else {"service_rate": shortest(rate)}
        for rate, time, short in zip(rates, times, shorter, strict=True)
    ]


def _digits(number: float) -> int:
    return len(repr(number).partition("e")[0].replace(".", "").strip("0"))
