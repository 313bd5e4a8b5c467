"""The `published` model against the numbers that the paper prints."""

import math

import pytest

from bcap_core import UNLIMITED, Route, Scenario, ScenarioError, Station, evaluate
from tests.reference import rows

TABLES = rows("paper-tables")


def test_every_printed_throughput_is_reproduced():
    assert len(TABLES) == 160
    computed = {
        row["id"]: round(evaluate(row["scenario"], "published").throughput, row["decimals"])
        for row in TABLES
    }
    assert computed == {row["id"]: row["throughput"] for row in TABLES}


def test_every_printed_objective_is_reproduced_to_three_figures():
    printed = [row for row in TABLES if row.get("objective")]
    assert len(printed) >= 157
    for row in printed:
        last_digit = 10 ** (math.floor(math.log10(row["objective"])) - 2)
        objective = evaluate(row["scenario"], "published").objective
        assert objective == pytest.approx(row["objective"], abs=last_digit), row["id"]


@pytest.mark.parametrize(
    ("scv", "server_gain", "buffer_gain"), [(0.5, 13.4, 8.2), (1.5, 18.6, 9.2)]
)
def test_the_gains_of_section_2_2(scv, server_gain, buffer_gain):
    one = Scenario((Station("S", 2, arrival_rate=1, scv=scv),), model="published")
    base, server, buffer = (
        evaluate(one.with_allocation([c], [b])).throughput for c, b in ((1, 0), (2, 0), (1, 1))
    )
    assert 100 * (server / base - 1) == pytest.approx(server_gain, abs=0.1)
    assert 100 * (buffer / base - 1) == pytest.approx(buffer_gain, abs=0.1)


def test_stations_drop_what_they_cannot_hold():
    """By hand: each station is M/M/1/2, since it gets c + B waiting places."""
    scenario = Scenario(
        (Station("B", 1), Station("A", 2, arrival_rate=2)), (Route("A", "B", 0.75),)
    )
    result = evaluate(scenario, "published")
    second, first = result.stations
    assert (first.throughput, first.loss_rate) == pytest.approx((4 / 3, 2 / 3))
    assert (second.throughput, second.loss_rate) == pytest.approx((2 / 3, 1 / 3))
    assert result.throughput == pytest.approx(1 / 3 + 2 / 3)
    assert (first.busy, first.blocked, first.wip) == pytest.approx((2 / 3, 0, 1))


def test_an_unlimited_entry_is_sent_to_the_models_that_take_it():
    with pytest.raises(ScenarioError, match='Choose the model "blocking" or "exact"'):
        evaluate(Scenario((Station("A", 1, arrival_rate=UNLIMITED),)), "published")
