"""The simulator as a model."""

from collections.abc import Sequence
from math import inf

from bcap_core.jobs import Job, finish
from bcap_core.models.base import Model
from bcap_core.scenario.network import Network
from bcap_core.simulation.agreement import limits_closeness
from bcap_core.simulation.results import Simulation
from bcap_core.simulation.run import run_job

PRECISION = 0.002
LOSS_PRECISION = 0.05
"""A run ends once its half-width is within these shares of the throughput and of the loss rate,
and its limits are decided."""

EFFORT = 60_000_000
"""Or else after so much, in the kernel's units: about a second."""


class SimulationModel(Model):
    """Every allocation meets the same jobs, those of the scenario's seed."""

    takes_unlimited = True
    pace = 100_000.0

    @classmethod
    def refuses(cls, network: Network) -> None:
        return None

    def evaluate(self, servers: Sequence[int], buffers: Sequence[int]) -> Simulation:
        return finish(self.evaluate_job(servers, buffers))

    def evaluate_job(self, servers: Sequence[int], buffers: Sequence[int]) -> Job[Simulation]:
        """`evaluate` as a job, which yields the figures as their intervals narrow."""
        scenario = self.network.scenario.with_allocation(servers, buffers)
        return run_job(scenario, None, None, EFFORT, _remaining, distributions=True)


def _remaining(run: Simulation) -> float:
    lost = inf if run.loss_rate is None else run.loss_rate
    wanted = min(PRECISION * run.throughput, LOSS_PRECISION * lost)
    return max(run.half_width / wanted if wanted > 0 else inf, limits_closeness(run))
