"""A scenario's times and rates as people read them, in the units that its author uses.

web/units.js does the same for the page.
"""

import math

from bcap_core.scenario.records import UNLIMITED, Objective, Scenario, Station
from bcap_core.scenario.units import UNITS, Clock, Notation, settings_between, unit_named

_NO_UNIT = "time unit"


def clock_of(scenario: Scenario) -> Clock | None:
    """What converts the scenario's times. None if its `time_unit` is not a unit that we know."""
    unit = unit_named(scenario.time_unit)
    hours = (scenario.hours_per_shift, scenario.hours_per_day, scenario.days_per_week)
    return Clock(unit, *hours) if unit else None


def notations_in(scenario: Scenario) -> list[tuple[str, Notation]]:
    """Each field that was typed with a unit and still has a value: the objective's first."""
    records: list[Objective | Station] = [scenario.objective, *scenario.stations]
    return [
        (name, notation)
        for record in records
        for name, notation in record.notations
        if getattr(record, name, 1) not in (None, 0, UNLIMITED, ())
    ]


def assumed_settings(scenario: Scenario) -> list[str]:
    """The working hours that a conversion needs and the scenario leaves at their defaults."""
    clock = clock_of(scenario)
    needed = settings_between(*_units_used(scenario, clock)) if clock else []
    return [name for name in needed if getattr(scenario, name) is None]


def throughput_unit(scenario: Scenario) -> str:
    """The unit in which to show rates: its name, or else the scenario's own label.

    Unless the scenario says, it is that of the target or the arrivals. A line that is timed in
    seconds, and takes more than one for a job, counts by the hour.
    """
    clock = clock_of(scenario)
    if clock is None:
        return scenario.time_unit or _NO_UNIT
    if scenario.throughput_unit:
        return scenario.throughput_unit
    for name, notation in notations_in(scenario):
        if name in ("target_throughput", "arrival_rate") and notation.counts_jobs:
            return "hour" if notation.span > 1 and notation.unit == "minute" else notation.unit
    slowest = min(station.service_rate for station in scenario.stations)
    return "hour" if clock.unit == "second" and slowest < 1 else clock.unit


def rate_scale(scenario: Scenario) -> float:
    """The factor that takes a rate from the time unit to the `throughput_unit`."""
    clock = clock_of(scenario)
    return float(clock.length(throughput_unit(scenario))) if clock else 1.0


def rate_text(rate: float, scenario: Scenario, digits: int = 4, noun: str = "") -> str:
    """Such as "85.71 per hour", or with a noun, "85.71 parts per hour"."""
    words = (figure(rate * rate_scale(scenario), digits), noun, "per", throughput_unit(scenario))
    return " ".join(filter(None, words))


def time_scale(time: float, scenario: Scenario) -> tuple[float, str]:
    """The factor into a unit that suits a time of this size, and that unit's label.

    No unit is chosen that would need working hours which the scenario does not already rely on.
    """
    clock = clock_of(scenario)
    if clock is None:
        return 1.0, scenario.time_unit or f"{_NO_UNIT}s"
    used = _units_used(scenario, clock)
    relied_on = settings_between(*used)
    ladder = [
        unit
        for unit in UNITS
        if unit in ("second", "minute", "hour", clock.unit) or (unit in used and unit != "shift")
        if all(s in relied_on or getattr(scenario, s) for s in settings_between(unit, clock.unit))
    ]
    fitting = [u for u in ladder if abs(time) >= float(clock.length(u)) * (1 if u in used else 2)]
    unit = (fitting or ladder[:1])[-1] if 0 < abs(time) < math.inf else clock.unit
    is_short = not settings_between(unit, "second")
    return float(1 / clock.length(unit)), UNITS[unit].symbol if is_short else f"{unit}s"


def time_text(time: float, scenario: Scenario, digits: int = 2) -> str:
    """A time in a unit that suits it: "20 s" for 0.33 minutes."""
    factor, label = time_scale(time, scenario)
    number = figure(time * factor, digits)
    is_one = number == "1" and label.removesuffix("s") in (*UNITS, _NO_UNIT)
    return f"{number} {label.removesuffix('s') if is_one else label}"


def figure(value: float, digits: int) -> str:
    """At most so many significant digits, but never rounded whole units."""
    if math.isinf(value):
        return "∞"
    if abs(value) >= 10**digits:
        return f"{value:,.0f}"
    return f"{float(f'{value:.{digits}g}'):,.15g}"


def _units_used(scenario: Scenario, clock: Clock) -> set[str]:
    typed = {notation.unit for _, notation in notations_in(scenario)}
    return typed | {clock.unit, scenario.throughput_unit or clock.unit}
