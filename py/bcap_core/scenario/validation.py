"""The rules that tie a scenario's values together. The classes in `records` apply them."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from functools import cache
from typing import Protocol, TypeVar

from bcap_core.errors import Place, ScenarioError, quoted, suggestion
from bcap_core.scenario import limits
from bcap_core.scenario.fields import FIELDS, Field, checked_text, refusal, wrong_value

ROUNDING = 1e-9
"""Probabilities that add up to within this of 1 add up to 1."""


class Arc(Protocol):
    """What the rules of a network need of a route."""

    @property
    def source(self) -> str: ...
    @property
    def target(self) -> str: ...
    @property
    def probability(self) -> float: ...


_Arc = TypeVar("_Arc", bound=Arc)


def by_source(routes: Iterable[_Arc]) -> defaultdict[str, list[_Arc]]:
    """The routes that leave each station."""
    leaving = defaultdict(list)
    for route in routes:
        leaving[route.source].append(route)
    return leaving


def checked_name(name: object, owner: Place) -> str:
    """A station's name: any text that is not blank."""
    text = checked_text("name", name, owner)
    if not text.strip():
        raise wrong_value("name", owner, "is empty. Give every station a name.")
    return text


def settle(record: object, part: str, owner: Place) -> None:
    """Check a record against the declarations of its `part`, and store its values plainly."""
    for field in _stored(part):
        value = getattr(record, field.attribute)
        if field.required or value is not field.default:
            object.__setattr__(record, field.attribute, field.checked(value, owner))
    for field in _stored(part):
        if field.at_most:
            low, high = getattr(record, field.name), getattr(record, field.at_most)
            if low is not None and high is not None and low > high:
                problem = f"({low}) is more than {field.at_most} ({high})."
                raise wrong_value(field.name, owner, f"{problem} Lower one or raise the other.")
        if field.needs and getattr(record, field.name) is not None:
            if getattr(record, field.needs) is None:
                raise wrong_value(field.needs, owner, f"is missing. {field.pair_reason}")
        elif field.pair:
            missing = [n for n in (field.pair, field.name) if getattr(record, n) is None]
            if len(missing) == 1:
                problem = f"is missing. {field.pair_reason} Give both or neither."
                raise wrong_value(missing[0], owner, problem)


@cache
def _stored(part: str) -> list[Field]:
    """The fields that a record holds, in the order of checking: required ones, numbers, others."""
    stored = (field for field in FIELDS[part].values() if not field.instead_of)
    return sorted(stored, key=lambda field: (not field.required, field.range is None))


def check_size(field: str, count: int) -> None:
    """Refuse too many `stations` or `routes`."""
    most = limits.STATIONS if field == "stations" else limits.ROUTES
    if count > most:
        message = f"There are {count:,} {field}, and the limit is {most:,}. Use a smaller network."
        raise ScenarioError(message, Place(field=field))


def check_network(names: Sequence[str], arrivals: Sequence[float], routes: Sequence[Arc]) -> None:
    """Refuse anything but a network that jobs enter, at these stations' arrival rates."""
    if not names:
        raise ScenarioError("There are no stations. Add at least one.", Place(field="stations"))
    by_name: dict[str, float] = {}
    for index, name in enumerate(names):
        if name in by_name:
            raise ScenarioError(
                f"Two stations have the name {quoted(name)}. "
                "Rename the duplicate, so that routes can tell them apart.",
                Place(station=name, field="name", index=index),
            )
        by_name[name] = arrivals[index]
    _check_route_ends(by_name, routes)
    _check_name_bytes(by_name, routes)
    _check_probabilities(routes)
    _check_entries(by_name, routes)


def _check_route_ends(names: Collection[str], routes: Sequence[Arc]) -> None:
    seen = set()
    for route in routes:
        ends = (route.source, route.target)
        for field, name in zip(("from", "to"), ends, strict=True):
            if name not in names:
                problem = f"there is no station {quoted(name)}. {suggestion(name, names)}"
                raise refusal(Place(route=ends, field=field), problem)
        if ends in seen:
            problem = "it is given twice. Keep one, with the sum of their probabilities."
            raise refusal(Place(route=ends), problem)
        seen.add(ends)


def _check_name_bytes(names: Collection[str], routes: Sequence[Arc]) -> None:
    sizes = {name: len(name.encode()) for name in names}
    total = sum(sizes.values()) + sum(sizes[r.source] + sizes[r.target] for r in routes)
    if total > limits.NAME_BYTES:
        raise ScenarioError(
            "The names in the stations and routes take up more than the limit of "
            f"{limits.NAME_BYTES / 1e6:g} MB. Shorten them.",
            Place(field="stations"),
        )


def _check_probabilities(routes: Sequence[Arc]) -> None:
    for name, own in by_source(routes).items():
        total = math.fsum(route.probability for route in own)
        if total > 1 + ROUNDING:
            unset = all(route.probability == 1 for route in own)
            raise ScenarioError(
                f"Station {quoted(name)}: the probabilities of its routes add up to "
                f"{total:.10g}, which is more than 1. "
                + ("Give each route its probability." if unset else "Lower one of them."),
                Place(station=name, route=(name, own[-1].target), field="probability"),
            )


def _check_entries(arrivals: dict[str, float], routes: Sequence[Arc]) -> None:
    if not any(arrivals.values()):
        targets = {route.target for route in routes}
        first = next((name for name in arrivals if name not in targets), next(iter(arrivals)))
        raise ScenarioError(
            f"There are no arrivals. Give an entry, such as {quoted(first)}, "
            'an arrival_rate above 0, or "unlimited" if it never runs out of work.',
            Place(station=first, field="arrival_rate"),
        )
    for route in routes:
        if math.isinf(arrivals[route.target]):
            raise refusal(
                Place(route=(route.source, route.target), field="to"),
                f"{quoted(route.target)} has an unlimited arrival_rate, so it never has room "
                "for jobs from another station. Remove the route, or give a rate. For rework, put "
                "the unlimited entry in a station of its own before it.",
            )
