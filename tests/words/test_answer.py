"""The figures are Erlang B's, or are put into an evaluation by hand."""

import json
from dataclasses import replace
from itertools import pairwise

import pytest

import bcap_core as bcap
from bcap_core import Objective, Route, Scenario, Station
from bcap_core.bridge.encoding import encode
from bcap_core.compliance import LimitCheck
from bcap_core.scenario.constraints import Limit
from bcap_core.words import describe, limit_words

DESK = Scenario((Station("Desk", 1, 1),), time_unit="hour")
"""One erlang: 1, 2 and 3 servers refuse 1/2, 1/5 and 1/16 of the jobs."""

CALLS = Scenario(
    (Station("Calls", 1 / 180, 0.1, servers=15, buffers=bcap.UNLIMITED, wait_limit=20),),
    time_unit="s",
    job_name="call",
    server_name="agent",
)


def line(names, servers, **settings):
    stations = [Station(name, 1, servers=c) for name, c in zip(names, servers, strict=True)]
    stations[0] = replace(stations[0], arrival_rate=1)
    return Scenario(stations, [Route(*ends) for ends in pairwise(names)], **settings)


def measured(scenario, servers, buffers=None):
    return bcap.evaluate(scenario.with_allocation(servers, buffers or scenario.buffers))


def made_up(servers, buffers=None, **figures):
    buffers = buffers or (0,) * len(servers)
    return replace(bcap.evaluate(DESK), servers=servers, buffers=buffers, **figures)


def checked(field, station, bound, value):
    margin = Limit(field, station, bound, False).margin_of(value)
    return LimitCheck(field, station, bound, False, value, margin, value, value, margin >= 0)


def test_a_hospital_is_told_its_beds():
    hospital = line(["ED", "Ward", "Rehab"], [10, 20, 6], server_name="bed")
    after, before = (
        made_up((8, 24, 15), loss_fraction=0.047),
        made_up((10, 20, 6), loss_fraction=0.18),
    )
    assert describe(hospital, after, before) == (
        "Add 4 beds in Ward and 9 in Rehab, and close 2 in ED. Refusals fall from 18% to 4.7%."
    )


@pytest.mark.parametrize(
    ("objective", "words"),
    [
        (Objective(), "Refusals fall from 50% to 20%."),
        (Objective(10, 1, 100), "Refusals fall from 50% to 20%. The cost rises from 10 to 20."),
        (Objective(target_throughput=0.75), "Throughput rises from 0.5 to 0.8 jobs per hour."),
        (Objective(max_loss=0.25), "Refusals fall from 50% to 20%."),
        (Objective(max_loss=0.1), "Refusals fall from 50% to 20% (the limit is 10%)."),
        (
            Objective(10, 1, budget=20),
            "Throughput rises from 0.5 to 0.8 jobs per hour. The cost rises from 10 to 20.",
        ),
    ],
)
def test_each_goal_has_its_measure(objective, words):
    desk = replace(DESK, objective=objective)
    sentence = describe(desk, measured(desk, [2]), measured(desk, [1]))
    assert sentence == f"Add 1 server, for 2 in all. {words}"


def test_a_saving_says_what_gets_worse():
    desk = DESK.with_allocation([2], [0])
    assert describe(desk, measured(desk, [1]), measured(desk, [2])) == (
        "Remove 1 server, which leaves 1. Refusals rise from 20% to 50%."
    )


def test_seventy_stations_take_no_more_words():
    long = line([f"M{i}" for i in range(70)], [2] * 70)
    buffers = (1,) * 30 + (14,) + (0,) * 39
    assert describe(long, made_up((1,) * 70, buffers)).startswith(
        "Remove 1 server at every station. "
        "Add 44 waiting places across 31 stations (14 of them at M30). "
    )


def test_a_design_alone_is_described_and_kept_only_after_a_search():
    words = "Throughput is 0.5 jobs per hour, and 50% of jobs are refused."
    assert describe(DESK, bcap.evaluate(DESK)) == words
    assert describe(DESK, bcap.evaluate(DESK), searched=True) == (
        f"Keep today’s design: the search found none better. {words}"
    )


def test_a_value_that_breaks_its_limit_never_reads_as_the_limit():
    after = made_up((1,), limits=(checked("max_loss", None, 0.05, 0.05004),))
    assert "5.004% of jobs are refused (the limit is 5%)" in describe(DESK, after)


def test_mended_limits_come_before_those_that_always_held():
    limits = [("max_wip", None, 9), ("max_occupancy", "B", 0.85), ("max_loss", None, 0.05)]
    before, after = (
        made_up(servers, limits=tuple(checked(*k, v) for k, v in zip(limits, values, strict=True)))
        for servers, values in (((1, 1), (8, 0.95, 0.3)), ((1, 2), (8.9, 0.6, 0.04)))
    )
    assert describe(line("AB", [1, 1]), after, before) == (
        "Add 1 server at B. Refusals fall from 30% to 4%, and occupancy at B falls from 95% to 60%."
    )


def test_an_overloaded_design_has_no_figures_to_start_from():
    """Fifteen agents cannot carry 18 erlangs."""
    after = made_up((23,), CALLS.buffers, limits=(checked("wait_share", "Calls", 0.8, 0.83),))
    assert describe(CALLS, after) == (
        "Add 8 agents, for 23 in all. Today’s design cannot keep up. "
        "With the change, 83% wait under 20 s."
    )


def test_an_impossible_request_gives_no_advice():
    desk = replace(DESK, objective=Objective(target_throughput=0.9))
    assert describe(desk, measured(desk, [2]), impossible=True, confirmed=False) == (
        "By the model, no design reaches 0.9 jobs per hour. "
        "In the nearest, throughput is 0.8 jobs per hour."
    )
    desk = replace(DESK, objective=Objective(10, 1, budget=5), currency="€")
    assert describe(desk, measured(desk, [1]), impossible=True) == (
        "No design costs at most €5. The smallest costs €10."
    )


def test_a_conflict_names_its_limits():
    desk = replace(DESK, objective=Objective(max_loss=0.05, max_wip=0.5))
    nearest = measured(desk, [3])
    assert describe(desk, nearest, impossible=True, conflict=nearest.limits).startswith(
        "No design keeps both “At most 5% refused” and "
        "“At most 0.5 jobs in the network, on average”."
    )


@pytest.mark.parametrize(
    ("field", "station", "bound", "words"),
    [
        ("wait_share", "Calls", 0.8, "80% wait under 20 s at Calls"),
        ("max_wait", "Calls", 12.5, "A mean wait of at most 12.5 s at Calls"),
        ("max_occupancy", "Calls", 0.875, "At most 87.5% occupancy at Calls"),
        ("max_loss", None, 0.05, "At most 5% refused"),
        ("max_cycle_time", None, 45, "At most 45 s in the network, on average"),
        ("max_wip", None, 30, "At most 30 calls in the network, on average"),
    ],
)
def test_a_limit_is_a_short_sentence(field, station, bound, words):
    assert limit_words(CALLS, Limit(field, station, bound, False)) == words


def test_times_and_rates_are_in_the_users_units():
    station = {"name": "Calls", "arrival_rate": "12/h", "service_time": "3 min", "max_wait": "90 s"}
    calls = bcap.from_document({"version": 2, "time_unit": "minute", "stations": [station]})
    late = made_up((1,), throughput=0.2, limits=(checked("max_wait", "Calls", 1.5, 150),))
    assert limit_words(calls, late.limits[0]) == "A mean wait of at most 90 s at Calls"
    assert describe(calls, late, searched=True) == (
        "Today’s design falls short, and the search found none better. "
        "Throughput is 12 jobs per hour, and the mean wait is 2.5 h (the limit is 90 s)."
    )


def test_results_as_json_give_the_same_words():
    desk = replace(DESK, objective=Objective(max_loss=0.25))
    results = [measured(desk, [2]), measured(desk, [1])]
    assert describe(desk, *json.loads(encode(results))) == describe(desk, *results)


def test_a_target_is_quoted_in_the_unit_that_it_was_typed_in():
    press = {"name": "Press", "arrival_rate": "unlimited", "service_time": 60, "max_servers": 1}
    document = {"version": 2, "time_unit": "second", "stations": [press]}
    line = bcap.from_document(document | {"objective": {"target_throughput": "80/h"}})
    plan = bcap.optimize(line)
    assert "of 80 per hour cannot be reached: the most is 60 per hour" in plan.obstacle.reason
    assert "misses the target of 80 per hour by 20 per hour" in bcap.verify(line).message


def test_a_run_that_was_still_filling_up_is_not_quoted():
    today = Scenario((Station("Desk", 1, 0.9, buffers=5, max_wait=1),))
    before = bcap.simulate(today, arrivals=5000)
    after = bcap.evaluate(today.with_allocation((3,), (5,)))
    assert " from " in describe(today, after, before)
    unsettled = replace(before, settled=False)
    for given in (unsettled, json.loads(encode(unsettled))):
        assert " from " not in describe(today, after, given)
