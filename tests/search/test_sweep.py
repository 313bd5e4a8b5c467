"""Sweeps, against the paper's tables and against scenarios changed by hand."""

from fractions import Fraction

import pytest

from bcap_core import UNLIMITED, Route, Scenario, ScenarioError, Station, optimize, sweep, vary
from tests.reference import rows
from tests.search.problems import bare, changed, line

TABLES = {row["id"]: row for row in rows("paper-tables")}


def fork(*probabilities):
    stations = (Station("A", 5, arrival_rate=2), *(Station(name, 2) for name in "BCD"))
    routes = tuple(Route("A", name, p) for name, p in zip("BCD", probabilities, strict=True))
    return Scenario(stations, routes, model="published")


def test_the_usual_price_ratios_give_table_3():
    scenario = bare(TABLES["table3-split3-rate4-scv1-1:1"]["scenario"])
    points = sweep(scenario, "price_ratio", model="published").points
    assert [point.label for point in points] == ["1:8", "1:4", "1:2", "1:1", "2:1", "4:1", "8:1"]
    for point in points:
        known = TABLES[f"table3-split3-rate4-scv1-{point.label}"]["best_known"]
        assert point.objective == pytest.approx(known, abs=1e-6)


@pytest.mark.parametrize(
    ("parameter", "value", "row"),
    [
        ("arrival_rate", 8, "table8-combined16-rate8-scv0.5-1:1"),
        ("scv", 1.5, "table7-combined16-rate5-scv1.5-1:1"),
    ],
)
def test_a_sweep_leads_from_one_of_the_papers_rows_to_another(parameter, value, row):
    scenario = bare(TABLES["table7-combined16-rate5-scv0.5-1:1"]["scenario"])
    (point,) = sweep(scenario, parameter, [value], model="published").points
    assert point.objective == pytest.approx(TABLES[row]["best_known"], abs=1e-6)


def test_the_other_ways_out_keep_their_proportions():
    varied = vary(fork(0.2, 0.4, 0.2), "probability", 0.6)
    assert [route.probability for route in varied.routes] == pytest.approx([0.6, 0.2, 0.1])
    (point,) = sweep(fork(0.2, 0.4, 0.2), "probability", [0.7], route=("A", "C")).points
    assert point.objective == pytest.approx(optimize(fork(0.1, 0.7, 0.1)).objective)


@pytest.mark.parametrize("value", ["25%", "1/4", " .25", "1:4", Fraction(1, 4)])
def test_a_value_may_be_written_as_in_a_file(value):
    assert vary(fork(0.2, 0.4, 0.2), "probability", value).routes[0].probability == 0.25


def test_an_impossible_value_is_marked_and_the_sweep_goes_on():
    seen = []
    result = sweep(line(target_throughput=3), "arrival_rate", [2, 4], progress=seen.append)
    assert [point.feasible for point in result.points] == [False, True]
    assert [row[:2] for row in result.rows] == [("arrival_rate", "feasible"), (2, "no"), (4, "yes")]
    assert [len(interim.points) for interim in seen] == [1]


@pytest.mark.parametrize(
    ("scenario", "arguments", "message"),
    [
        (line(), ("scvv",), "scv"),
        (line(), ("scv", []), "1 to 200 values"),
        (line(), ("scv", [1, -1]), "0 or more"),
        (line(), ("price_ratio", ["1:0"]), "such as 4:1"),
        (line(), ("probability",), "No station splits"),
        (line(), ("probability", [0.5], ("Cut", "Pack")), "no such route"),
        (fork(0.2, 0.4, 0.2), ("probability", [1.5]), "probability"),
        (changed(line(), "Cut", arrival_rate=UNLIMITED), ("arrival_rate",), "unlimited"),
    ],
)
def test_a_bad_sweep_is_refused_with_the_reason(scenario, arguments, message):
    with pytest.raises(ScenarioError, match=message):
        sweep(scenario, *arguments)
