"""The built-in scenarios."""

from dataclasses import replace

import pytest

from bcap_core import examples as built_in
from bcap_core.errors import ScenarioError
from bcap_core.examples import example, list_examples
from bcap_core.models import evaluate
from bcap_core.scenario.notices import notices
from bcap_core.search import optimize
from bcap_core.simulation import simulate
from tests.reference import rows
from tests.teaching.closed_forms import markovian_throughput

PAPER = rows("paper-tables")


def network(scenario):
    """What the reference file says of a scenario, with routes in any order."""
    stations = [replace(s, max_servers=None, max_buffers=None) for s in scenario.stations]
    return stations, set(scenario.routes), scenario.objective


@pytest.mark.parametrize("entry", [e for e in list_examples() if e.printed], ids=lambda e: e.name)
def test_a_paper_example_is_a_row_of_its_table(entry):
    printed, scenario = entry.printed, entry.scenario
    (row,) = [row for row in PAPER if network(row["scenario"]) == network(scenario)]
    assert row["id"].startswith(f"table{printed.table}-")
    assert (printed.throughput, printed.decimals) == (row["throughput"], row["decimals"])
    assert printed.objective == row.get("objective")
    assert (scenario.servers, scenario.buffers) == (printed.servers, printed.buffers)
    assert scenario.model == "published"


def test_the_builders_give_every_network_of_tables_3_to_9():
    optimised = [row for row in PAPER if "best_known" in row]
    assert len(optimised) == 108
    for row in optimised:
        expected = row["scenario"]
        size, scv = len(expected.stations), expected.stations[0].scv
        rate = sum(station.arrival_rate for station in expected.stations)
        shape = row["id"].split("-")[1].rstrip("0123456789")
        if shape == "combined":
            built = built_in.combined(rate, scv, expected.routes[0].probability)
        else:
            built = getattr(built_in, shape)(size, rate, scv)
        prices = built_in.price_ratio(*map(int, row["id"].split("-")[-1].split(":")))
        built = replace(built.with_allocation(expected.servers, expected.buffers), objective=prices)
        assert network(built) == network(expected)


@pytest.mark.parametrize("size", [1, 2, 6, 70])
@pytest.mark.parametrize("build", [built_in.series, built_in.split, built_in.merge])
def test_the_builders_take_any_size(build, size):
    scenario = build(size, arrival_rate=3)
    assert (len(scenario.stations), notices(scenario)) == (size, ())
    assert sum(station.arrival_rate for station in scenario.stations) == pytest.approx(3)


@pytest.mark.parametrize(
    "entry", [e for e in list_examples() if not e.printed], ids=lambda e: e.name
)
def test_an_invented_example_says_so_and_has_units(entry):
    scenario = entry.scenario
    assert scenario.description.startswith("Invented data.")
    assert all((scenario.time_unit, scenario.currency))
    assert (scenario.model, notices(scenario)) == ("blocking", ())


def test_an_unknown_example_offers_the_nearest():
    with pytest.raises(ScenarioError, match='Did you mean "clinic"'):
        example("clinc")


def test_the_automated_line_misses_a_target_that_buffers_alone_can_reach():
    scenario = example("automated-line")
    roomy = scenario.with_allocation(scenario.servers, (0, *[12] * 8))
    as_built, with_room = (simulate(each, 300_000) for each in (scenario, roomy))
    assert (as_built.goal_met, with_room.goal_met) == (False, True)


@pytest.mark.parametrize("name", ["test-and-rework", "pallet-assembly"])
def test_a_real_line_misses_a_target_that_more_benches_and_places_reach(name):
    scenario = example(name)
    stations = tuple(
        replace(
            s,
            servers=s.max_servers or s.servers + 1,
            buffers=s.buffers + 2 if s.max_buffers is None else s.max_buffers,
        )
        for s in scenario.stations
    )
    runs = (simulate(each, 40_000) for each in (scenario, replace(scenario, stations=stations)))
    assert [run.goal_met for run in runs] == [False, True]


def test_the_hospital_loses_waiting_patients_and_more_beds_pay():
    scenario = example("hospital")
    larger = scenario.with_allocation((6, 19, 2), scenario.buffers)
    as_built, with_beds = (simulate(each, 40_000) for each in (scenario, larger))
    assert as_built.stations[0].abandon_rate > with_beds.stations[0].abandon_rate > 0
    assert with_beds.objective_interval.high < as_built.objective_interval.low


def test_the_ward_refuses_too_many_and_erlangs_formula_gives_its_beds():
    def admitted(beds):
        return markovian_throughput(5, 1 / 5.5, beds, 0)

    scenario = example("ward")
    needed = next(n for n in range(1, 60) if admitted(n) >= 4.75 and 5.5 * admitted(n) / n <= 0.85)
    today = evaluate(scenario)
    assert today.throughput == pytest.approx(admitted(26))
    assert [limit.met for limit in today.limits] == [False, False]
    assert optimize(scenario).servers == (needed,)


def test_the_call_centre_misses_its_limits_until_it_has_the_plans_agents():
    scenario = example("call-centre")
    (agents,) = optimize(scenario).servers
    designs = (scenario.with_allocation((n,), scenario.buffers) for n in (19, agents - 1, agents))
    kept = [all(limit.met for limit in simulate(each, 300_000).limits) for each in designs]
    assert kept == [False, False, True]
