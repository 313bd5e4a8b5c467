"""The limits that a design must keep, beside its goal: on losses, waits and occupancy."""

from dataclasses import dataclass

from bcap_core.scenario.fields import FIELDS
from bcap_core.scenario.records import UNLIMITED, Scenario

ASSUMED_LOSS = 0.01
"""Turning everyone away would meet any limit on waiting, so with no goal this is `max_loss`."""

ON_NETWORK = tuple(name for name, field in FIELDS["objective"].items() if field.limit)
ON_STATION = tuple(name for name, field in FIELDS["station"].items() if field.limit)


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

    def margin_of(self, value: float) -> float:
        """How far a value is on the right side of the bound: negative on the wrong side."""
        return value - self.bound if self.field == "wait_share" else self.bound - value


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
