"""A scenario with one parameter changed, as the paper changes them in Tables 3 to 9."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from numbers import Real

from bcap_core.errors import Place, ScenarioError, quoted, shown
from bcap_core.formats.numerals import read_number
from bcap_core.formats.quantities import read_quantity, rounded
from bcap_core.scenario import UNLIMITED, Scenario, Station
from bcap_core.scenario.fields import FIELDS, check_choice
from bcap_core.scenario.network import check_scenario
from bcap_core.scenario.readable import clock_of

_SHARE_DIGITS = 4
"""Of an entry's part of a varied demand, where it has a unit. The largest takes the rest."""


@dataclass(frozen=True)
class Parameter:
    """Something that `vary` can set.

    It changes only the named fields of the stations, the objective and the scenario. `examples`
    are values as one might type them for a sweep, and a parameter without them is not swept.
    """

    label: str
    summary: str
    examples: str = ""
    station_fields: tuple[str, ...] = ()
    objective_fields: tuple[str, ...] = ()
    scenario_fields: tuple[str, ...] = ()


PARAMETERS = {
    "price_ratio": Parameter(
        "Price ratio, server : buffer",
        "The two prices keep their sum, and a station's own prices stay as they are.",
        "1:4 1:1 4:1",
        objective_fields=("server_cost", "buffer_cost"),
    ),
    "arrival_rate": Parameter(
        "Arrival rate, Λ", "All entries scale alike, to this total.", "2 4 6", ("arrival_rate",)
    ),
    "scv": Parameter(
        "Service variability, s²", "Every station gets the same s².", "0 1 2.5", ("scv",)
    ),
    "mean_scv": Parameter(
        "Average variability, s²",
        "All stations' s² scale alike, to this mean: 0 is constant, 1 exponential.",
        station_fields=("scv",),
    ),
    "probability": Parameter(
        "Routing probability",
        "The other ways out of its station keep their proportions.",
        "0.1 0.5 0.9",
    ),
    "conwip": Parameter(
        "Most jobs in the network",
        "The cards or pallets: no job enters while the network holds this many.",
        "4 8 16",
        scenario_fields=("conwip",),
    ),
}
SWEEP_PARAMETERS = {name: each.label for name, each in PARAMETERS.items() if each.examples}


def vary(
    scenario: Scenario, parameter: str, value: float | str, route: Sequence[str] | None = None
) -> Scenario:
    """The scenario with a parameter set to a value.

    A `price_ratio` such as 8 or "8:1" shares out the sum of the two prices anew; stations with
    prices of their own keep them. An `arrival_rate` is the total, such as 12 or "12/h", shared
    among the entries as now.

    An `scv` goes to every station, whereas a `mean_scv` scales the stations' own s² alike, so that
    they have that mean. A `probability` goes to `route`, by default the first at a split, and the
    other ways out of its station keep their proportions. `conwip` caps the jobs in the network.
    A station that draws from measured times gets a gamma distribution with its new s².
    """
    check_scenario(scenario)
    check_choice("parameter", parameter, PARAMETERS)
    number = read_value(parameter, in_time_unit(scenario, parameter, value))
    if parameter == "price_ratio":
        return _with_price_ratio(scenario, number)
    if parameter == "probability":
        return _with_probability(scenario, chosen_route(scenario, route), number)
    if parameter == "conwip":
        return replace(scenario, conwip=int(number))
    if parameter == "scv":
        stations = [_with_scv(station, number) for station in scenario.stations]
    elif parameter == "mean_scv":
        mean = _mean_scv(scenario)
        stations = [_with_scv(s, number * (s.scv / mean if mean else 1)) for s in scenario.stations]
    else:
        stations = _with_demand(scenario, number)
    return replace(scenario, stations=tuple(stations))


def current_values(scenario: Scenario) -> dict[str, float]:
    """The value that each parameter has now, for those that have a single one."""
    values = {"mean_scv": _mean_scv(scenario)}
    if total := _limited_arrivals(scenario):
        values["arrival_rate"] = total
    server, buffer = scenario.objective.server_cost, scenario.objective.buffer_cost
    if server or buffer:
        values["price_ratio"] = server / buffer if buffer else math.inf
    if scenario.conwip is not None:
        values["conwip"] = scenario.conwip
    return values


def in_time_unit(scenario: Scenario, parameter: str, value: float | str) -> float | str:
    """An `arrival_rate` with a unit as a number in the scenario's. Other values are unchanged."""
    if parameter != "arrival_rate" or not isinstance(value, str):
        return value
    typed = read_quantity(FIELDS["station"][parameter], value, Place())
    if typed is None:
        return value
    if (clock := clock_of(scenario)) is None:
        message = f"{quoted(value)} has a unit, so the scenario needs a time_unit such as hour."
        raise ScenarioError(message, Place(field="values"))
    return float(clock.value(typed.amount, typed.notation))


def read_value(parameter: str, value: object) -> float:
    """A parameter's value as a number. Text may be as in a file, or a ratio such as "1:8"."""
    number = math.nan
    if isinstance(value, str | Real) and not isinstance(value, bool):
        top, colon, bottom = str(value).partition(":")
        try:
            number = read_number(top) / read_number(bottom) if colon else read_number(top)
        except (ValueError, ZeroDivisionError):
            number = math.nan
    if parameter == "conwip" and not (number >= 1 and number.is_integer()):
        raise ScenarioError(
            f"A value of conwip must be a whole number, 1 or more, such as 8; not {shown(value)}.",
            Place(field="values"),
        )
    least = "more than 0" if parameter == "arrival_rate" else "0 or more"
    if not 0 <= number < math.inf or (number == 0 and parameter == "arrival_rate"):
        example = "4:1 or 0.25" if parameter == "price_ratio" else "0.5"
        raise ScenarioError(
            f"A value of {parameter} must be a number, {least}, such as {example}; "
            f"not {shown(value)}.",
            Place(field="values"),
        )
    return number


def total_arrivals(scenario: Scenario) -> float:
    """The sum of the arrival rates that are numbers."""
    total = _limited_arrivals(scenario)
    if total == 0:
        raise ScenarioError(
            "Arrivals are unlimited, so there is no arrival_rate to vary. Give the entry a rate, "
            "or vary another parameter.",
            Place(field="parameter"),
        )
    return total


def chosen_route(scenario: Scenario, route: Sequence[str] | None) -> tuple[str, str]:
    """The named route, or else the first one at a split."""
    ends = [(r.source, r.target) for r in scenario.routes]
    if route is None:
        ways_out = Counter(source for source, _ in ends)
        for found in scenario.routes:
            if ways_out[found.source] > 1 or found.probability < 1:
                return found.source, found.target
        problem = "No station splits its jobs, so name the route whose probability is to vary."
    elif isinstance(route, list | tuple) and tuple(route) in ends:
        return route[0], route[1]
    else:
        known = ", ".join(f"{quoted(source)} → {quoted(target)}" for source, target in ends[:6])
        problem = "There is no such route. Name its two stations" + (known and f", as in {known}")
        problem += "."
    raise ScenarioError(problem, Place(field="route"))


def _limited_arrivals(scenario: Scenario) -> float:
    return math.fsum(s.arrival_rate for s in scenario.stations if s.arrival_rate != UNLIMITED)


def _mean_scv(scenario: Scenario) -> float:
    return math.fsum(station.scv for station in scenario.stations) / len(scenario.stations)


def _with_demand(scenario: Scenario, total: float) -> list[Station]:
    """The stations with their arrivals scaled, to round numbers where they have a unit."""
    factor, clock = total / total_arrivals(scenario), clock_of(scenario)
    stations = scenario.stations
    rates = [station.arrival_rate * factor for station in stations]
    limited = sorted((i for i, r in enumerate(rates) if 0 < r < UNLIMITED), key=rates.__getitem__)
    excess = 0.0
    for i in limited:
        notation = dict(stations[i].notations).get("arrival_rate")
        is_last = i == limited[-1]
        rate = rates[i] = rates[i] - excess * is_last
        if clock and notation:
            near = clock.amount(Fraction(rate), notation)
            amount = rounded(near, 12 if is_last or math.isclose(factor, 1) else _SHARE_DIGITS)
            rates[i] = float(clock.value(amount, notation))
            excess += rates[i] - rate
    return [replace(s, arrival_rate=rate) for s, rate in zip(stations, rates, strict=True)]


def _with_scv(station: Station, scv: float) -> Station:
    if station.service_times and not math.isclose(scv, station.scv):
        return replace(station, scv=scv, distribution="gamma")
    return replace(station, scv=scv)


def _with_price_ratio(scenario: Scenario, ratio: float) -> Scenario:
    prices = scenario.objective
    total = prices.server_cost + prices.buffer_cost or 1.0
    shared = replace(
        prices, server_cost=total * ratio / (1 + ratio), buffer_cost=total / (1 + ratio)
    )
    return replace(scenario, objective=shared)


def _with_probability(scenario: Scenario, ends: tuple[str, str], probability: float) -> Scenario:
    siblings = [r for r in scenario.routes if r.source == ends[0]]
    chosen = next(r for r in siblings if r.target == ends[1])
    changed = {chosen: replace(chosen, probability=probability)}
    for other in siblings:
        if other is not chosen:
            rest = 1 - chosen.probability
            share = other.probability / rest if rest > 1e-12 else 1 / (len(siblings) - 1)
            changed[other] = replace(other, probability=min(share, 1.0) * (1 - probability))
    return replace(scenario, routes=tuple(changed.get(r, r) for r in scenario.routes))
