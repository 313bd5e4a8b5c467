"""All that a column can mean: a field of the scenario, or something from which one follows."""

from dataclasses import replace

from bcap_core.formats.vocabulary import COLUMNS, SERVICE_FORMS, VARIABILITY_FORMS
from bcap_core.scenario.fields import Field, Range
from bcap_core.scenario.limits import LARGEST
from bcap_core.scenario.records import BUFFERS, RATE, SHARE, TEXT, TIME

UNUSED = "unused"

_TIME_OR_ZERO = replace(TIME, range=Range(0, LARGEST))
_AMOUNT = Field("number", Range(0, LARGEST))
_PLACES = replace(BUFFERS, unlimited=COLUMNS["buffers"].unlimited)

_DERIVED = {
    "interarrival": (TIME, "Time between arrivals"),
    "arrival_cv": (COLUMNS["cv"], "Arrivals' coeff. of variation"),
    "takt": (TIME, "Takt time, as the target"),
    "total_rate": (RATE, "Rate of all servers together"),
    "extra_time": (_TIME_OR_ZERO, "Time added to the service"),
    "shortest_time": (_TIME_OR_ZERO, "Shortest service time"),
    "likeliest_time": (TIME, "Likeliest service time"),
    "longest_time": (TIME, "Longest service time"),
    "observation": (TIME, "One measured time"),
    "variance": (_AMOUNT, "Variance of the service time"),
    "batch": (replace(_AMOUNT, range=Range(1, LARGEST)), "Jobs done in one cycle"),
    "capacity": (_PLACES, "Places, servers included"),
    "buffer_after": (_PLACES, "Waiting places after the station"),
    "availability": (SHARE, "Availability"),
    "downtime": (SHARE, "Share of time down"),
    "failure_rate": (COLUMNS["arrival_rate"], "Failure rate"),
    "repair_rate": (COLUMNS["arrival_rate"], "Repair rate"),
    "next": (TEXT, "Next station"),
    "probability": (SHARE, "Share for the next station"),
    "previous": (TEXT, "Previous station"),
    "route": (_AMOUNT, "Share to the station in the heading"),
    "rework": (SHARE, "Share reworked"),
    "rework_to": (TEXT, "Station for rework"),
}

MEANINGS = COLUMNS | {
    name: replace(like, name=name, label=label, version=2)
    for name, (like, label) in _DERIVED.items()
}

REPEATABLE = ("next", "probability", "route", "extra_time", "observation")
"""Meanings that several columns may share."""

SERVICE = (*SERVICE_FORMS, "total_rate", "likeliest_time")
ARRIVALS = ("arrival_rate", "interarrival")
VARIABILITY = (*VARIABILITY_FORMS, "variance")
ROOM = ("buffers", "capacity", "buffer_after")
ROUTING = ("next", "previous", "route")
_RIVALS = (SERVICE, ARRIVALS, VARIABILITY, ROOM, ROUTING, ("availability", "downtime"))


def rivals_of(meaning: str) -> tuple[str, ...]:
    """The meanings that give the same thing as this one, itself included."""
    return next((group for group in _RIVALS if meaning in group), (meaning,))


def is_timed(meaning: str) -> bool:
    """Whether its numbers have a unit of time."""
    return meaning in MEANINGS and MEANINGS[meaning].kind in ("rate", "time")
