"""What is known about one example."""

from dataclasses import dataclass, replace

from bcap_core.scenario import Scenario


@dataclass(frozen=True)
class Printed:
    """A row of one of the paper's tables. `decimals` is the number of places of `throughput`."""

    table: int
    servers: tuple[int, ...]
    buffers: tuple[int, ...]
    throughput: float
    objective: float | None
    decimals: int = 4


@dataclass(frozen=True)
class Example:
    """A built-in scenario. `printed` is the paper's result for it, if it is from the paper."""

    name: str
    title: str
    group: str
    printed: Printed | None
    scenario: Scenario

    def in_plain_numbers(self) -> "Example":
        """The same with its stations' times and rates in the time unit, for programs to read."""
        stations = tuple(replace(station, notations=()) for station in self.scenario.stations)
        return replace(self, scenario=replace(self.scenario, stations=stations))
