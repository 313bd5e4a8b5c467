"""A limit in words, and the measure that it bounds."""

import math

from bcap_core.scenario import Objective, Scenario, Station
from bcap_core.scenario.constraints import Limit
from bcap_core.scenario.readable import clock_of, figure, time_scale, time_text
from bcap_core.words.figures import percent
from bcap_core.words.nouns import at_station, nouns_of

TYPED_DIGITS = 6
"""Enough to give a bound as it was typed."""

_TIMES = ("max_cycle_time", "max_wait")
_WORDS = {
    "max_loss": "At most {value} {lost}",
    "max_cycle_time": "At most {value} in the network, on average",
    "max_wip": "At most {value} {jobs} in the network, on average",
    "max_wait": "A mean wait of at most {value} {where}",
    "max_occupancy": "At most {value} occupancy {where}",
    "wait_share": "{value} {in_time} {where}",
}


def limit_words(scenario: Scenario, limit: Limit) -> str:
    """Such as "80% wait under 20 s at Calls" or "At most 5% refused"."""
    return _WORDS[limit.field].format(
        value=bound_words(scenario, limit),
        lost="lost" if gives_up(scenario) else "refused",
        jobs=nouns_of(scenario).job.many,
        where=limit.station and at_station(scenario, limit.station),
        in_time=limit.field == "wait_share" and in_time(scenario, limit.station),
    )


def bound_words(scenario: Scenario, limit: Limit) -> str:
    """A limit's bound: as it was typed, if it is the scenario's own."""
    owner = _owner(scenario, limit.station)
    if getattr(owner, limit.field) != limit.bound:
        return limit_value(scenario, limit, limit.bound)
    if limit.field in _TIMES:
        return _typed_time(scenario, owner, limit.field)
    return limit_value(scenario, limit, limit.bound, TYPED_DIGITS)


def limit_value(scenario: Scenario, limit: Limit, value: float, digits: int = 3) -> str:
    """A value of what a limit bounds, with its unit: its bound, a design's value or a margin."""
    if value < 0:
        return f"−{limit_value(scenario, limit, -value, digits)}"
    if limit.field in _TIMES:
        return time_text(value, scenario, digits)
    return figure(value, digits) if limit.field == "max_wip" else percent(value, digits)


def loosely_rounded(scenario: Scenario, limit: Limit, value: float, digits: int = 3) -> float:
    """The nearest bound that admits a value and that `limit_value` writes in full."""
    if value <= 0:
        return 0.0
    unit = time_scale(value, scenario)[0] if limit.field in _TIMES else 1.0
    steps = unit * 10.0 ** (digits - 1 - math.floor(math.log10(value * unit)))
    outward = math.floor if limit.field == "wait_share" else math.ceil
    return float(f"{outward(round(value * steps, 9)) / steps:.12g}")


def gives_up(scenario: Scenario) -> bool:
    """Whether jobs are lost by leaving the queue, and not only by being refused."""
    return any(station.patience is not None for station in scenario.stations)


def in_time(scenario: Scenario, name: str | None) -> str:
    """What the jobs do that meet a station's service level: "wait under 20 s"."""
    station = next(each for each in scenario.stations if each.name == name)
    if not station.wait_limit:
        return "do not wait"
    return f"wait under {_typed_time(scenario, station, 'wait_limit')}"


def _owner(scenario: Scenario, name: str | None) -> Station | Objective:
    return next((each for each in scenario.stations if each.name == name), scenario.objective)


def _typed_time(scenario: Scenario, owner: Station | Objective, field: str) -> str:
    time, clock = getattr(owner, field), clock_of(scenario)
    notation = dict(owner.notations).get(field)
    if not (notation and clock and notation.style == "time"):
        return time_text(time, scenario, TYPED_DIGITS)
    return notation.around(figure(time / clock.length(notation.unit), TYPED_DIGITS))
