"""A document, as JSON's dicts and lists, into a Scenario.

Only the document's shape and spelling are checked here. `Scenario` checks the meaning.
"""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from bcap_core.errors import Place, ScenarioError, nearest, quoted, shown
from bcap_core.formats import vocabulary
from bcap_core.formats.numerals import Mark, NumeralError, read_number
from bcap_core.formats.quantities import Quantity, read_quantity
from bcap_core.formats.samples import count_times, summarize_times, times_in, without_unit
from bcap_core.formats.time_unit import clock_for
from bcap_core.formats.vocabulary import VERSIONS
from bcap_core.scenario import UNLIMITED, Objective, Route, Scenario, Station, limits
from bcap_core.scenario.fields import FIELDS, Field, checked_text, refusal, wrong_value
from bcap_core.scenario.measured import check_count
from bcap_core.scenario.units import UNITS, Clock, Notation, unit_named
from bcap_core.scenario.validation import check_size, checked_name

_UNLIMITED_WORDS = {
    "rate": ("unlimited", "∞", "never starved", "saturated"),
    "count": ("unlimited", "∞"),
}


def from_document(document: object) -> Scenario:
    """The scenario in a document. A null counts as a field left out."""
    if isinstance(document, Mapping):
        _check_version(document.get("version"))
        document = {key: value for key, value in document.items() if key != "$schema"}
    given = _fields(document, vocabulary.SCENARIO_FIELDS, Place(), "A scenario")
    if "stations" not in given:
        message = 'The scenario has no "stations". Add a list of them.'
        raise ScenarioError(message, Place(field="stations"))
    entries = _station_entries(_list(given, "stations"))
    routes = [_route(entry, index) for index, entry in enumerate(_list(given, "routes"))]
    goal = _fields(given.get("objective", {}), vocabulary.OBJECTIVE_FIELDS, Place(), "objective")
    goal = _numbers(goal, "objective", Place())
    rest = _numbers({k: given[k] for k in FIELDS["scenario"] if k in given}, "scenario", Place())
    if isinstance(word := rest.get("throughput_unit"), str):
        rest["throughput_unit"] = unit_named(word) or word
    clock = clock_for([(goal, Place()), *((e.given, e.owner) for e in entries)], rest)
    if clock and not rest.get("time_unit", "").strip():
        rest["time_unit"] = clock.unit
    return Scenario(
        stations=tuple(_station(entry, clock) for entry in entries),
        routes=tuple(routes),
        objective=Objective(**_converted(goal, clock)),
        **rest,
    )


def number_in(field: Field, text: str, owner: Place, mark: Mark = ".") -> float | str:
    """The value of a numeric field that was written as text. One with a unit stays text."""
    value = _value_in(field, text, owner, mark)
    return str(value) if isinstance(value, Quantity) else value


def scv_of(cv: float) -> float:
    """The s² for a coefficient of variation, without the noise of squaring it."""
    return float(f"{cv * cv:.14g}")


def _value_in(field: Field, text: str, owner: Place, mark: Mark = ".") -> float | str | Quantity:
    if field.unlimited and text.strip().casefold() in _UNLIMITED_WORDS[field.kind]:
        return "unlimited"
    if quantity := read_quantity(field, text, owner, mark):
        return quantity
    try:
        number = read_number(text, mark)
    except NumeralError as error:
        raise wrong_value(field.name, owner, f"{error}{_hint(field, text.strip()[:80])}") from None
    if field.kind != "ratio" and text.rstrip().endswith(("%", "％")):
        problem = f"must be a plain number, not a percentage: {shown(text)}."
        raise wrong_value(field.name, owner, problem)
    return number


def _hint(field: Field, text: str) -> str:
    """The cure for the usual ways in which a number is not one."""
    if field.unlimited and not any(map(str.isdigit, text)):
        return f' For {field.unlimited}, write "unlimited".'
    if not re.fullmatch(r"[\d.,]+\s*(?:[^\W\d]|[/:]).*", text):
        return ""
    if field.kind not in ("time", "rate"):
        return " Leave out the unit."
    examples = '"42 s" or "1:30 min"' if field.kind == "time" else '"12/h" or "300 per day"'
    symbols = ", ".join(unit.symbol for unit in UNITS.values())
    return f" With a unit, write it like {examples}. The units are: {symbols}."


def _check_version(version: object) -> None:
    spellings = [form for known in VERSIONS for form in (known, f"{known}", f"{known}.0")]
    if version is None or (version in spellings and version is not True):
        return
    raise ScenarioError(
        f"The scenario's version is {shown(version)}, and this BCAP reads up to version "
        f'{VERSIONS[-1]}. If a newer BCAP wrote it, update BCAP; otherwise write "version": '
        f"{VERSIONS[-1]}.",
        Place(field="version"),
    )


def _fields(entry: object, known: Collection[str], owner: Place, kind: str) -> dict[str, Any]:
    """The fields of one object, all of which must be `known`."""
    if not isinstance(entry, Mapping):
        raise refusal(owner, f"{kind} must be an object in {{ }}, not {shown(entry)}.")
    for key in entry:
        if key not in known:
            problem = f"unknown field {quoted(str(key))}. {_cure(str(key), known)}"
            opening = problem if owner != Place() else problem[0].upper() + problem[1:]
            raise refusal(replace(owner, field=str(key)[: limits.NAME_LENGTH]), opening)
    return {key: value for key, value in entry.items() if value is not None}


def _cure(key: str, known: Collection[str]) -> str:
    """What to do about an unknown field."""
    if "buffers" in known and key.casefold() in ("capacity", "k"):
        return 'Give "buffers": the waiting places, servers not included.'
    if "stations" in known and key in vocabulary.OBJECTIVE_FIELDS:
        return 'It belongs inside "objective".'
    if "buffers" in known and key == "next":
        return 'In JSON, connect stations in "routes".'
    declared = (field for part in FIELDS.values() for field in part.values() if field.name in known)
    meanings = {word: field.name for field in declared for word in field.spellings}
    spelled = key.casefold().replace("_", " ")
    close = meanings.get(spelled) or nearest(key, known)
    close = close or meanings.get(nearest(spelled, meanings, cutoff=0.8) or "")
    return f'Did you mean "{close}"?' if close else f"The fields are: {', '.join(known)}."


def _list(given: Mapping[str, Any], field: str) -> Sequence[object]:
    entries = given.get(field, [])
    if not isinstance(entries, list | tuple):
        raise wrong_value(field, Place(), f"must be a list in [ ], not {shown(entries)}.")
    check_size(field, len(entries))
    return entries


def _numbers(given: Mapping[str, Any], part: str, owner: Place) -> dict[str, Any]:
    """The fields of one part of the scenario, with quoted numbers read."""
    fields = FIELDS[part]
    texts = (key for key, value in given.items() if isinstance(value, str) and fields[key].range)
    return {**given, **{key: _value_in(fields[key], given[key], owner) for key in texts}}


def _name(value: object) -> object:
    """Stations may be numbered instead of named."""
    return str(value) if type(value) is int and abs(value) < limits.SEED else value


@dataclass(frozen=True)
class _StationEntry:
    """A station's fields with their texts read, and any measured `times`, not yet converted."""

    given: dict[str, Any]
    owner: Place
    times: Sequence[Any]


def _station_entries(entries: Sequence[object]) -> list[_StationEntry]:
    stations = []
    samples = (entry.get("service_times") for entry in entries if isinstance(entry, Mapping))
    check_count(sum(map(count_times, samples)), Place())
    for index, entry in enumerate(entries):
        name = _name(entry.get("name")) if isinstance(entry, Mapping) else None
        named = isinstance(name, str) and name.strip() and len(name) <= limits.NAME_LENGTH
        owner = Place(station=str(name) if named else None, index=index)
        given = _fields(entry, vocabulary.STATION_FIELDS, owner, "it")
        given["name"] = checked_name("" if name is None else name, owner)
        _check_forms(given, owner)
        times: Sequence[object] = ()
        if "service_times" in given:
            times, notation = _times(given.pop("service_times"), owner)
            service = summarize_times(times, owner)
            mean = service.service_time
            typed = Quantity(Fraction(repr(mean)), notation) if notation else mean
            given.update(service_time=typed, scv=service.scv)
        stations.append(_StationEntry(_numbers(given, "station", owner), owner, times))
    return stations


def _check_forms(given: Mapping[str, Any], owner: Place) -> None:
    """Service must be given in one form, and its variability and scrap in at most one."""
    if not any(form in given for form in vocabulary.SERVICE_FORMS):
        problem = "is missing. Give the jobs that one server does per time unit, or a service_time."
        raise wrong_value("service_rate", owner, problem)
    for forms in (vocabulary.SERVICE_FORMS, vocabulary.VARIABILITY_FORMS, vocabulary.SCRAP_FORMS):
        used = [form for form in forms if form in given]
        if len(used) > 1:
            problem = f"and {used[0]} are two ways to give the same thing. Keep only one."
            raise wrong_value(used[1], owner, problem)


def _times(given: object, owner: Place) -> tuple[Sequence[object], Notation | None]:
    if isinstance(given, str):
        text, notation = without_unit(given, owner)
        return times_in(text, owner), notation
    if not isinstance(given, list | tuple):
        raise wrong_value("service_times", owner, f"must be a list in [ ], not {shown(given)}.")
    field = vocabulary.STATION_FIELDS["service_times"]
    times = [_value_in(field, time, owner) if isinstance(time, str) else time for time in given]
    typed = [time for time in times if isinstance(time, Quantity)]
    if not typed:
        return times, None
    first = typed[0].notation
    if len(typed) < len(times) or any(time.notation.unit != first.unit for time in typed):
        raise wrong_value("service_times", owner, 'must all have one unit, such as "40 42 45 s".')
    return [float(time.amount) for time in typed], replace(first, style="time")


def _converted(given: Mapping[str, Any], clock: Clock | None) -> dict[str, Any]:
    """The fields with each quantity as a number in the time unit, and the `notations`."""
    if clock is None:
        return dict(given)
    typed = {name: value for name, value in given.items() if isinstance(value, Quantity)}
    values = {name: float(clock.value(q.amount, q.notation)) for name, q in typed.items()}
    return {**given, **values, "notations": tuple((n, q.notation) for n, q in typed.items())}


def _station(entry: _StationEntry, clock: Clock | None) -> Station:
    """A station whose service is brought to a rate and an s², and its yield to scrap."""
    given, owner = _converted(entry.given, clock), entry.owner

    def take(field: str) -> float:
        return vocabulary.STATION_FIELDS[field].number(given.pop(field), owner)

    for name, value in entry.given.items():
        field = vocabulary.STATION_FIELDS[name]
        if field.unlimited and value == UNLIMITED:
            raise wrong_value(name, owner, f"must be a finite number.{_hint(field, '')}")
    rate = 1 / take("service_time") if "service_time" in given else take("service_rate")
    times = entry.times
    if clock and isinstance(mean := entry.given.get("service_time"), Quantity):
        rate = float(1 / clock.value(mean.amount, mean.notation))
        length = clock.length(mean.notation.unit)
        times = [float(Fraction(repr(float(time))) * length) for time in times]
    if times and given.get("distribution") == "measured":
        given.update(service_times=times, scv=0)
    if "cv" in given or "service_sd" in given:
        cv = take("cv") if "cv" in given else take("service_sd") * rate
        if cv * cv > limits.SCV:
            problem = f"is {cv:.4g} times the mean time, which is past the limit. Check its unit."
            raise wrong_value("service_sd", owner, problem)
        given["scv"] = scv_of(cv)
    if "yield" in given:
        given["scrap"] = round(1 - take("yield"), 15)
    return Station(service_rate=rate, **given)


def _route(entry: object, index: int) -> Route:
    if not isinstance(entry, Mapping):
        example = '{"from": "Cut", "to": "Weld"}'
        message = f"Route {index + 1} must be an object such as {example}, not {shown(entry)}."
        raise ScenarioError(message, Place(field="routes"))
    source, target = _name(entry.get("from")), _name(entry.get("to"))
    if not (isinstance(source, str) and isinstance(target, str)):
        _fields(entry, vocabulary.ROUTE_FIELDS, Place(), "it")
        end = "to" if isinstance(source, str) else "from"
        message = f'Route {index + 1} needs a station\'s name in "{end}".'
        raise ScenarioError(message, Place(field="routes"))
    checked_text("from", source, Place())
    checked_text("to", target, Place(station=source))
    owner = Place(route=(source, target))
    given = _numbers(_fields(entry, vocabulary.ROUTE_FIELDS, owner, "it"), "route", owner)
    del given["from"], given["to"]
    return Route(source, target, **given)
