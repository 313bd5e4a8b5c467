"""A search as one part of a longer job."""

from collections.abc import Generator

from bcap_core.scenario import Scenario
from bcap_core.search import Plan, optimize_job


def best_plan(scenario: Scenario) -> Generator[None, None, Plan]:
    """Optimize, offering the chances to stop but keeping the interim plans back."""
    search = optimize_job(scenario)
    while True:
        try:
            next(search)
        except StopIteration as stop:
            plan: Plan = stop.value
            return plan
        yield None
