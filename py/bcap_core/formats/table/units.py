"""Time units in a table's headings, such as "Service time (min)" or "Arrivals per hour"."""

import re
from collections.abc import Mapping

from bcap_core.errors import Place, ScenarioError

RATES = ("arrival_rate", "service_rate", "scenario_target_throughput")
TIMES = ("service_time", "service_times", "service_sd", "mtbf", "mttr")

_SPELLINGS = {
    "millisecond": "ms|msec|milliseconds?",
    "second": "s|secs?|seconds?",
    "minute": "mins?|minutes?",
    "hour": "h|hrs?|hours?",
    "shift": "shifts?",
    "day": "d|days?",
    "week": "wk|weeks?",
    "month": "months?",
    "year": "yr|years?",
}
_SECONDS = {"millisecond": 0.001, "second": 1, "minute": 60, "hour": 3600}
"""Longer units are not converted: a day may have 8 working hours, or 24."""

UNIT_SUFFIX = re.compile(rf"(?: per | in |/| ) ?(?:{'|'.join(_SPELLINGS.values())})\.?\Z")


def unit_in(remark: str) -> str | None:
    """The time unit that a lower-case text names, if any."""
    for unit, spellings in _SPELLINGS.items():
        if re.search(rf"\b(?:{spellings})\b", remark):
            return unit
    return None


def common_unit(units: Mapping[str, str | None]) -> tuple[str | None, dict[str, float]]:
    """One time unit for a table, and the factor for each field that is given in another.

    `units` has the unit of each column in use. The arrival rate's unit is the one kept.
    """
    timed = {field: units[field] for field in (*RATES, *TIMES) if field in units}
    named = {field: unit for field, unit in timed.items() if unit}
    common = next(iter(named.values()), None)
    if common is None or set(named.values()) == {common}:
        return common, {}
    for field, unit in timed.items():
        if unit not in _SECONDS:
            given = ", ".join(f"{other} in {its}s" for other, its in named.items())
            why = f"a {unit} has no fixed number of working hours" if unit else f"{field} has none"
            raise ScenarioError(
                f"The columns have different time units ({given}), and {why}. "
                "Give all rates and times in one unit.",
                Place(field=field),
            )
    ratios = {field: _SECONDS[unit] / _SECONDS[common] for field, unit in named.items()}
    return common, {
        field: 1 / ratio if field in RATES else ratio
        for field, ratio in ratios.items()
        if ratio != 1
    }
