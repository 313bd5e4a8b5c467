"""The limits that a design must keep, beside its goal: on losses, waits and occupancy."""

from dataclasses import dataclass, replace
from typing import Any

from bcap_core.scenario.fields import FIELDS
from bcap_core.scenario.records import UNLIMITED, Scenario

ASSUMED_LOSS = 0.01
"""Turning everyone away would meet any limit on waiting, so with no goal this is `max_loss`."""

ASSUMED_LOSS_NOTE = (
    "With limits and no goal, turning everyone away would be the cheapest design. So at most "
    f"{ASSUMED_LOSS:.0%} of the arrivals may be lost; set max_loss to choose that yourself."
)

_NEAR_ZERO = 1e-4
"""Stands for a bound of 0 where an excess is measured against it."""

ON_NETWORK = tuple(name for name, field in FIELDS["objective"].items() if field.limit)
ON_STATION = tuple(name for name, field in FIELDS["station"].items() if field.limit)
_NONE: dict[str, Any] = dict.fromkeys(ON_NETWORK)
_NONE_AT_STATION: dict[str, Any] = dict.fromkeys((*ON_STATION, "wait_limit"))


@dataclass(frozen=True)
class Limit:
    """The `bound` that a `field` sets, at a `station` or on the whole network.

    `wait_share` is a least value, and the others are greatest ones. An `assumed` limit is not in
    the scenario.
    """

    field: str
    station: str | None
    bound: float
    assumed: bool

    @property
    def level(self) -> float:
        """The bound as a greatest value."""
        return self.level_of(self.bound)

    def level_of(self, value: float) -> float:
        """A value as one of which less is better, and back: a share in time as the share late."""
        return 1 - value if self.field == "wait_share" else value

    def with_level(self, level: float) -> "Limit":
        """The same limit with another bound."""
        return replace(self, bound=self.level_of(level))

    def margin_of(self, value: float) -> float:
        """How far a value is on the right side of the bound: negative on the wrong side."""
        return self.level - self.level_of(value)

    def excess(self, level: float) -> float:
        """By what share a level is past the bound, or negative inside it. Rounding is no excess."""
        return round(level / self.level - 1 if self.level > 0 else level / _NEAR_ZERO, 9)


def without_limits(scenario: Scenario) -> Scenario:
    """The same scenario with no limit, and so with the default penalty if it has no goal."""
    stations = tuple(replace(station, **_NONE_AT_STATION) for station in scenario.stations)
    return replace(scenario, stations=stations, objective=replace(scenario.objective, **_NONE))


def limits_of(scenario: Scenario) -> tuple[Limit, ...]:
    """The network's limits, then each station's."""
    objective = scenario.objective
    found = [
        Limit(name, station, bound, False)
        for record, station, names in (
            (objective, None, ON_NETWORK),
            *((station, station.name, ON_STATION) for station in scenario.stations),
        )
        for name in names
        if (bound := getattr(record, name)) is not None
    ]
    can_lose = all(station.arrival_rate != UNLIMITED for station in scenario.stations)
    if objective.goal == "limits" and objective.max_loss is None and can_lose:
        found.insert(0, Limit("max_loss", None, ASSUMED_LOSS, True))
    return tuple(found)
