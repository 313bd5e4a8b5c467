"""A limit in words, and the measure that it bounds."""

from bcap_core.scenario import Scenario
from bcap_core.scenario.constraints import Limit
from bcap_core.words.figures import duration, number, percent
from bcap_core.words.nouns import at_station, nouns_of

TYPED_DIGITS = 6
"""Enough to give a bound as it was typed."""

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
        value=limit_value(scenario, limit, limit.bound, TYPED_DIGITS),
        lost="lost" if gives_up(scenario) else "refused",
        jobs=nouns_of(scenario).job.many,
        where=limit.station and at_station(scenario, limit.station),
        in_time=limit.field == "wait_share" and in_time(scenario, limit.station),
    )


def limit_value(scenario: Scenario, limit: Limit, value: float, digits: int = 3) -> str:
    """A value of what a limit bounds, with its unit: its bound, a design's value or a margin."""
    if value < 0:
        return f"−{limit_value(scenario, limit, -value, digits)}"
    if limit.field in ("max_cycle_time", "max_wait"):
        return duration(scenario, value, digits)
    return number(value, digits) if limit.field == "max_wip" else percent(value, digits)


def gives_up(scenario: Scenario) -> bool:
    """Whether jobs are lost by leaving the queue, and not only by being refused."""
    return any(station.patience is not None for station in scenario.stations)


def in_time(scenario: Scenario, name: str | None) -> str:
    """What the jobs do that meet a station's service level: "wait under 20 s"."""
    wait = next(station.wait_limit for station in scenario.stations if station.name == name)
    return f"wait under {duration(scenario, wait, TYPED_DIGITS)}" if wait else "do not wait"
