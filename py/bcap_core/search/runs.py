"""Simulation runs as plain data, so that any process or page worker can carry one out."""

from collections.abc import Generator, Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any, Self, TypeVar

from bcap_core.jobs import Job
from bcap_core.scenario import Scenario
from bcap_core.simulation import simulate_job

T = TypeVar("T")


@dataclass(frozen=True)
class Order:
    """A design to simulate. Orders with the same `arrivals` and `seed` meet the same jobs."""

    servers: tuple[int, ...]
    buffers: tuple[int, ...]
    arrivals: int
    seed: int

    @classmethod
    def read(cls, data: Mapping[str, Any]) -> Self:
        """From JSON's dictionary and lists."""
        values = (data[field.name] for field in fields(cls))
        return cls(*(tuple(value) if isinstance(value, Sequence) else value for value in values))  # type: ignore[arg-type]


@dataclass(frozen=True)
class Run(Order):
    """An order's outcome. `low` is the lower end of the throughput's 95% interval."""

    throughput: float
    half_width: float
    low: float
    duration: float
    slices: tuple[float, ...]

    @property
    def order(self) -> Order:
        return Order(self.servers, self.buffers, self.arrivals, self.seed)


def trial_job(scenario: Scenario, trial: Mapping[str, Any]) -> Job[Run]:
    """Carry out one of the orders that `refine_step_job` asks for."""
    order = Order.read(trial)
    designed = scenario.with_allocation(order.servers, order.buffers)
    result = yield from silently(simulate_job(designed, arrivals=order.arrivals, seed=order.seed))
    return Run(
        **vars(order),
        throughput=result.throughput,
        half_width=result.half_width,
        low=result.throughput_interval.low,
        duration=result.duration,
        slices=result.slices,
    )


def silently(job: Job[T]) -> Generator[None, None, T]:
    """A job's chances to stop, without its interim answers."""
    while True:
        try:
            next(job)
        except StopIteration as stop:
            result: T = stop.value
            return result
        yield
