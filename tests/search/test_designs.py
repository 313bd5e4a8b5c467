"""Designs under `blocking`, against the best that a separate simulation search found.

`python -m benchmarks.designs` simulates all of them at length.
"""

from statistics import mean

import pytest

from bcap_core import evaluate, optimize, simulate
from tests.reference import rows

PROBLEMS = rows("designs")


@pytest.mark.parametrize("row", PROBLEMS[1::2], ids=lambda row: row["id"])
def test_the_model_never_prefers_the_best_known_design_to_the_one_found(row):
    known = evaluate(row["scenario"].with_allocation(row["servers"], row["buffers"]))
    assert optimize(row["scenario"]).objective <= known.objective + 1e-9


def test_the_designs_hold_up_in_simulation():
    """A short run is enough where the penalty is low, since losses are then common."""
    gaps = []
    for row in PROBLEMS:
        if row["scenario"].objective.penalty <= 100:
            plan = optimize(row["scenario"])
            design = row["scenario"].with_allocation(plan.servers, plan.buffers)
            gaps.append(simulate(design, arrivals=50_000).objective / row["best_known"] - 1)
    assert len(gaps) == 5
    assert mean(gaps) < 0.04
    assert max(gaps) < 0.15
