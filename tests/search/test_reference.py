"""The searches on the paper's 108 optimisation problems, and on its section 4.1."""

import pytest

from bcap_core import evaluate, optimize
from bcap_core.search import optimize_job
from tests.reference import rows
from tests.search.problems import bare

TABLES = rows("paper-tables")
OPTIMISED = [row for row in TABLES if "best_known" in row]


def test_auto_reaches_the_best_known_objective_on_every_row():
    assert len(OPTIMISED) == 108
    found = {row["id"]: optimize(bare(row["scenario"]), "published") for row in OPTIMISED}
    worse = [r["id"] for r in OPTIMISED if found[r["id"]].objective > r["best_known"] + 1e-6]
    assert worse == []


def powell_reaches(scenario, objective):
    """Powell keeps its best design, so there is no need to watch it after it gets there."""
    plans = optimize_job(scenario, "published", "powell")
    return any(plan and plan.objective <= objective + 1e-6 for plan in plans)


def test_powell_is_no_worse_than_the_printed_allocation_without_starting_from_it():
    printed = {row["id"]: evaluate(row["scenario"], "published").objective for row in OPTIMISED}
    worse = [
        r["id"] for r in OPTIMISED if not powell_reaches(bare(r["scenario"]), printed[r["id"]])
    ]
    assert worse == []


@pytest.mark.parametrize("method", ["auto", "powell", "enumerate"])
def test_section_4_1(method):
    plan = optimize(TABLES[0]["scenario"], "published", method)
    assert (plan.servers, plan.buffers) == ((2, 2, 2), (0, 0, 0))
    assert round(plan.throughput, 5) == 0.99996
    assert plan.status == ("best found" if method == "powell" else "optimal for this model")
