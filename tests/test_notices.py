"""Remarks on valid scenarios, and what their fixes do."""

import pytest
from hypothesis import given

from bcap_core.formats import parse
from bcap_core.scenario import UNLIMITED, Scenario, Station
from bcap_core.scenario.notices import notices
from tests.strategies import any_scenarios, seeded


def network(*rows):
    """Stations with these names and next stations. Jobs arrive at the first."""
    lines = [f"{row},1,{int(row is rows[0])}" for row in rows]
    return parse("\n".join(["name,next,service_rate,arrival_rate", *lines]))


@pytest.mark.parametrize(("third", "leaving"), [("0.33", "1%"), ("0.333", "0.1%"), ("33%", "1%")])
def test_rounded_thirds_get_a_notice_and_a_fix(third, leaving):
    (notice,) = notices(network(f"A,B: {third} | C: {third} | D: {third}", "B,", "C,", "D,"))
    assert f" {leaving} of its jobs now leave" in notice.message
    assert notice.place.station == "A"
    assert [route.probability for route in notice.fix.routes] == pytest.approx([1 / 3] * 3, 1e-15)
    assert notices(notice.fix) == ()


def test_one_third_and_two_thirds_keep_their_ratio():
    (notice,) = notices(network("A,B: 0.33 | C: 0.66", "B,", "C,"))
    assert [route.probability for route in notice.fix.routes] == pytest.approx([1 / 3, 2 / 3])


@pytest.mark.parametrize("cell", ["B: 0.6 | C: 0.3", "B: 0.5 | C: 0.48", "B: 1/3 | C: 2/3"])
def test_deliberate_exits_and_exact_splits_pass_in_silence(cell):
    assert notices(network(f"A,{cell}", "B,", "C,")) == ()


def test_a_broken_line_is_joined_again():
    (notice,) = notices(network("A,B", "B,", "C,D", "D,"))
    assert notice.message.startswith('No job reaches station "C", nor "D".')
    assert notice.fix == network("A,B", "B,C", "C,D", "D,")


def test_a_stray_station_is_removed():
    (notice,) = notices(network("A,C", "B,C", "C,"))
    assert (notice.fix_label, notice.fix) == ("Remove it", network("A,C", "C,"))


def test_a_route_with_probability_0_reaches_nothing():
    (notice,) = notices(network("A,B: 0", "B,"))
    assert notice.place.station == "B"


def test_many_stray_stations_share_one_notice():
    (notice,) = notices(network("A,", *(f"S{i}," for i in range(500))))
    assert notice.fix == network("A,")


@seeded(40)
@given(any_scenarios())
def test_taking_the_fixes_ends_the_notices(scenario):
    for _ in range(3 * len(scenario.stations)):
        if found := notices(scenario):
            scenario = found[0].fix
    assert notices(scenario) == ()


def test_a_loop_that_no_job_reaches_is_named_once():
    (notice,) = notices(network("A,", "B,C", "C,B: 0.5"))
    assert 'No job reaches station "B", nor "C"' in notice.message
    assert notices(notice.fix) == ()


def test_no_fix_closes_a_loop():
    (notice,) = notices(network("A,", "B,A: 0.5"))
    assert notice.fix_label == "Remove it"


def test_the_only_way_out_of_a_loop_is_not_taken_for_rounding():
    assert notices(network("A,B: 0.66 | A: 0.33", "B,A")) == ()


def test_no_job_reaches_what_follows_total_scrap():
    table = "name,next,service_rate,arrival_rate,scrap\nA,B: 0.5,1,1,\nB,C,1,,1\nC,,1,,"
    (notice,) = notices(parse(table))
    assert notice.place.station == "C"


def test_fields_that_have_nothing_to_act_on_are_named():
    table = "name,service_rate,arrival_rate,servers,arrival_scv,patience\nA,1,1,unlimited,0,2\n"
    found = notices(parse(table + "B,1,,1,0,2"))
    places = [(notice.place.station, notice.place.field) for notice in found]
    assert places == [("B", "arrival_scv"), ("A", "patience")]


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"wait_limit": 1}, ["wait_limit sets no limit"]),
        ({"wait_limit": 1, "wait_share": 0.8, "max_wait": 1, "max_occupancy": 0.9}, []),
        ({"servers": UNLIMITED, "max_wait": 1}, ["max_wait has no effect"]),
        ({"servers": UNLIMITED, "max_occupancy": 0.9}, ["max_occupancy has no effect"]),
        ({"max_occupancy": 1}, ["max_occupancy has no effect"]),
        ({"arrival_rate": UNLIMITED, "max_occupancy": 0.9}, ["max_occupancy cannot be kept"]),
        (
            {"arrival_rate": UNLIMITED, "wait_limit": 1, "wait_share": 1},
            ["wait_share has no effect"],
        ),
    ],
)
def test_limits_that_cannot_matter_are_named(fields, words):
    station = Station("A", 2, **{"arrival_rate": 1} | fields)
    found = notices(Scenario((station,)))
    assert [notice.message.partition(' at "A"')[0] for notice in found] == words
