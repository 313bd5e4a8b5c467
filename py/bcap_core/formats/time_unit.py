"""The time unit of a document in which some times or rates have units of their own."""

from collections.abc import Mapping, Sequence
from typing import Any

from bcap_core.errors import Place, quoted
from bcap_core.formats.quantities import Quantity
from bcap_core.formats.vocabulary import OBJECTIVE_FIELDS, STATION_FIELDS
from bcap_core.scenario.fields import FIELDS, wrong_value
from bcap_core.scenario.units import UNITS, Clock, GuessedUnit, settings_between, unit_named

_TIMED = [
    name
    for name, field in (OBJECTIVE_FIELDS | STATION_FIELDS).items()
    if field.kind in ("time", "rate")
]

Entry = tuple[Mapping[str, Any], Place]
"""The fields of a station or of the objective, with their texts read, and whose they are."""


def clock_for(entries: Sequence[Entry], settings: Mapping[str, Any]) -> Clock | None:
    """The clock that converts the entries' quantities, if they have any."""
    typed: list[tuple[str, Quantity, Place]] = []
    bare: list[tuple[str, Place]] = []
    for given, owner in entries:
        for name in filter(given.__contains__, _TIMED):
            if isinstance(given[name], Quantity):
                typed.append((name, given[name], owner))
            elif given[name] not in (0, "unlimited"):
                bare.append((name, owner))
    if not typed:
        return None
    fields = FIELDS["scenario"]
    names = ("time_unit", *(unit.setting for unit in UNITS.values() if unit.setting))
    known: dict[str, Any] = {
        n: fields[n].checked(settings[n], Place()) for n in names if n in settings
    }
    label = known.pop("time_unit", "").strip()
    unit = unit_named(label) if label else _chosen(typed, bare)
    if unit is None:
        name, quantity, owner = typed[0]
        problem = (
            f'is "{quantity}", which cannot be converted to the time_unit {quoted(label)}. '
            f"Leave out the unit, or make the time_unit one of: {', '.join(UNITS)}."
        )
        raise wrong_value(name, owner, problem)
    return Clock(unit, **known)


def _chosen(typed: Sequence[tuple[str, Quantity, Place]], bare: Sequence[tuple[str, Place]]) -> str:
    """The unit in which jobs are counted, since a penalty is charged for each one lost in it."""
    units = list(dict.fromkeys(quantity.notation.unit for _, quantity, _ in typed))
    if bare and len(units) == 1:
        return GuessedUnit(units[0])
    if bare:
        problem = (
            f"has no unit, and others are in {units[0]}s and {units[1]}s. Add its unit, "
            "or give the scenario a time_unit for all plain numbers."
        )
        raise wrong_value(*bare[0], problem)
    for wanted in ("target_throughput", "arrival_rate", "service_rate"):
        for name, quantity, _ in typed:
            if name == wanted and quantity.notation.counts_jobs and quantity.notation.span == 1:
                return quantity.notation.unit
    longest = max(units, key=list(UNITS).index)
    if longest == "millisecond":
        return "second"
    return longest if settings_between(longest, "hour") else "hour"
