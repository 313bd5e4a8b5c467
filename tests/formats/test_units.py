"""Times and rates keep the unit in which they were typed."""

import json
import math
import random
from dataclasses import replace

import pytest
from jsonschema import Draft202012Validator

from bcap_core.analysis.variation import vary
from bcap_core.formats import from_document, parse, schema, to_csv, to_document, to_json, to_link
from bcap_core.formats.ciw import to_ciw
from bcap_core.scenario.notices import notices
from bcap_core.scenario.readable import rate_text, throughput_unit, time_text
from tests.formats.support import FROZEN, refusal

VALIDATOR = Draft202012Validator(schema())


def document(station=(), **more):
    entry = {"name": "A", "arrival_rate": "1/h", "service_time": "1 min"} | dict(station)
    return {"stations": [entry], **more}


def scenario(station=(), **more):
    return from_document(document(station, **more))


def written(of, field):
    return to_document(of)["stations"][0][field]


@pytest.mark.parametrize(
    ("typed", "seconds", "saved"),
    [
        ("42 s", 42, "42 s"),
        ("42sec", 42, "42 s"),
        ("42 s/part", 42, "42 s"),
        ("250 ms", 0.25, "250 ms"),
        ("5 Mins.", 300, "5 min"),
        ("2,5 minutes", 150, "2.5 minutes"),
        ("1/3 h", 1200, "1/3 h"),
        ("1 hours", 3600, "1 hour"),
        ("1.5 days", 129_600, "1.5 days"),
        ("2 wk", 1_209_600, "2 wk"),
        ("1 year", 31_536_000, "1 year"),
        ("1:30", 90, "1:30"),
        ("0:07.5 min", 7.5, "0:07.5 min"),
        ("1:10 h", 4200, "1:10 h"),
        ("1h 30m", 5400, "1:30 h"),
        ("01:02:03", 3723, "1:02:03"),
    ],
)
def test_a_time_is_converted_and_written_back(typed, seconds, saved):
    for unit, length in (("s", 1), ("minute", 60), ("Hours", 3600), ("day", 86_400)):
        read = scenario({"service_time": typed, "patience": typed}, time_unit=unit)
        assert read.stations[0].patience == seconds / length
        assert read.stations[0].service_rate == length / seconds
        assert written(read, "service_time") == written(read, "patience") == saved


@pytest.mark.parametrize(
    ("typed", "hourly", "saved"),
    [
        ("12/h", 12, "12/h"),
        ("12 parts / hr", 12, "12/h"),
        ("12 JPH", 12, "12/h"),
        ("300 per day", 12.5, "300 per day"),
        ("300 patients a day", 12.5, "300 per day"),
        ("1 200/shift", 150, "1200/shift"),
        ("100 calls per 30 min", 200, "100 per 30 min"),
        ("every 5 min", 12, "every 5 min"),
    ],
)
def test_a_rate_is_converted_and_written_back(typed, hourly, saved):
    goal = {"target_throughput": typed}
    read = scenario({"arrival_rate": typed}, objective=goal, time_unit="hour")
    assert read.stations[0].arrival_rate == read.objective.target_throughput == hourly
    assert written(read, "arrival_rate") == saved
    assert to_document(read)["objective"]["target_throughput"] == saved


def test_working_hours_decide_the_long_units():
    hours = {"hours_per_day": 7.5, "hours_per_shift": 6, "days_per_week": 5, "time_unit": "hour"}
    for typed, hourly in (("300/day", 40), ("300/shift", 50), ("300/week", 8)):
        assert scenario({"arrival_rate": typed}, **hours).stations[0].arrival_rate == hourly


@pytest.mark.parametrize(
    ("station", "unit", "shown"),
    [
        ({"arrival_rate": "300 per day", "service_time": "4 min"}, "day", "day"),
        ({"arrival_rate": "unlimited", "service_time": "42 s"}, "hour", "hour"),
        ({"arrival_rate": "every 3 days", "service_time": "2 days"}, "day", "day"),
        ({"arrival_rate": "50/s", "service_time": "10 ms"}, "second", "second"),
        ({"arrival_rate": 0.02, "service_time": "42 s"}, "second", "hour"),
    ],
)
def test_the_units_follow_what_was_typed(station, unit, shown):
    read = scenario(station)
    assert (read.time_unit, throughput_unit(read)) == (unit, shown)
    assert throughput_unit(scenario(station, throughput_unit="wk")) == "week"


@pytest.mark.parametrize(
    ("station", "more", "words"),
    [
        ({"service_time": "12/h"}, {}, ['Station "A"', "is a rate", "service_rate"]),
        ({"arrival_rate": "5 min"}, {}, ['"5/min"', '"every 5 min"']),
        ({"arrival_rate": "every 0 s"}, {}, ["above 0"]),
        ({"arrival_rate": "12 k/h"}, {}, ["arrival_rate", '"12/h"']),
        ({"patience": "5 m"}, {}, ["patience", "min, h"]),
        ({"patience": "1:75"}, {}, ["patience", '"1:30 min"']),
        ({"patience": "-5 s"}, {}, ["more than 0, not -5"]),
        ({"patience": "1e999 s"}, {}, ["finite"]),
        ({"patience": "1,200 s"}, {}, ["ambiguous"]),
        ({"servers": "2 h"}, {}, ["Leave out the unit"]),
        ({"patience": 5}, {}, ["patience has no unit", "time_unit"]),
        ({}, {"time_unit": "tick"}, ['"1/h"', '"tick"', "hour"]),
        ({}, {"hours_per_day": 25}, ["hours_per_day", "24"]),
        ({"service_time": None, "service_times": "40 s 1 min"}, {}, ["one unit"]),
        ({"service_time": None, "service_times": ["40 s", 1]}, {}, ["one unit"]),
    ],
)
def test_a_doubtful_quantity_is_refused_with_its_cure(station, more, words):
    refusal(json.dumps(document(station, **more)), *words)


EVERYTHING = {
    "time_unit": "hour",
    "hours_per_day": 16,
    "throughput_unit": "shift",
    "stations": [
        {"name": "A", "arrival_rate": "480 per day", "service_time": "42 s", "service_sd": "7 s"},
        {"name": "B", "service_rate": "70/h", "mtbf": "1.5 days", "mttr": "0 min"},
        {"name": "C", "service_times": "40 42.5 47 s", "distribution": "measured"},
        {"name": "D", "service_rate": 90, "patience": "1:30 min", "max_wait": "2 min"},
        {"name": "E", "service_time": "0.7 min", "wait_limit": "20 s", "wait_share": 0.8},
    ],
    "routes": [{"from": a, "to": b} for a, b in ("AB", "BC", "CD", "DE")],
    "objective": {"target_throughput": "29/h", "max_cycle_time": "0:15:00", "max_loss": 0.02},
}


@pytest.mark.parametrize("write", [to_json, to_link, to_csv])
def test_every_format_gives_back_what_was_typed(write):
    original = from_document(EVERYTHING)
    again = parse(write(original.with_allocation([2] * 5, [3] * 5)))
    assert again.with_allocation(original.servers, original.buffers) == original
    saved = to_document(again)
    assert saved["version"] == 2
    VALIDATOR.validate(saved)
    for typed, kept in zip(EVERYTHING["stations"], saved["stations"], strict=True):
        assert typed.items() <= kept.items()
    assert EVERYTHING["objective"].items() <= saved["objective"].items()


@pytest.mark.parametrize("kind", ["saved.json", "saved.csv", "link.txt"])
def test_frozen_files_with_units_and_limits_open(kind):
    opened = parse((FROZEN / f"v2-units-{kind}").read_bytes())
    assert opened == from_document(EVERYTHING)
    assert written(opened, "service_time") == "42 s"


def test_the_ciw_script_is_in_the_time_unit_and_lists_the_limits():
    script = {"__name__": "exported"}
    text = to_ciw(from_document(EVERYTHING))
    exec(text, script)
    assert "service_time '42 s'" in text
    assert script["TIME_UNIT"] == "hour"
    assert script["STATIONS"]["A"]["arrivals"].rate == 30
    assert script["LIMITS"] == {
        None: {"max_loss": 0.02, "max_cycle_time": "0:15:00"},
        "D": {"max_wait": "2 min"},
        "E": {"wait_limit": "20 s", "wait_share": 0.8},
    }


@pytest.mark.parametrize(
    ("station", "more", "fields"),
    [
        ({}, {}, []),
        ({"arrival_rate": "3/d", "service_time": "2 d"}, {}, []),
        ({"arrival_rate": "3/d"}, {}, ["hours_per_day"]),
        ({"arrival_rate": "3/wk"}, {"hours_per_day": 8}, ["days_per_week"]),
        ({}, {"throughput_unit": "shift"}, ["hours_per_shift"]),
        ({"arrival_rate": 1, "service_time": 0.5, "patience": "20 s"}, {}, ["time_unit"]),
        ({"service_time": "1:30"}, {}, ["service_time"]),
        ({"service_time": "1:30 min"}, {}, []),
    ],
)
def test_what_a_conversion_assumes_gets_a_notice(station, more, fields):
    read = scenario(station, **more)
    assert [notice.place.field for notice in notices(read)] == fields
    for fixed in filter(None, (notice.fix for notice in notices(read))):
        assert notices(fixed) == ()
        assert to_document(fixed)["stations"] == to_document(read)["stations"]


def test_measured_times_and_a_deviation_have_their_values():
    first, _, measured, *_ = from_document(EVERYTHING).stations
    assert first.scv == pytest.approx(1 / 36)
    assert measured.service_times == (40 / 3600, 42.5 / 3600, 47 / 3600)
    listed = scenario({"service_time": None, "service_times": ["40 s", "44 s"]})
    assert written(listed, "service_time") == "42 s"


def test_any_float_survives_in_any_notation():
    chance = random.Random(1)
    for time, rate in (("1 s", "1/wk"), ("1:30", "every 2 d"), ("0:00:01", "1 per 15 min")):
        start = scenario({"service_time": time, "patience": time, "arrival_rate": rate})
        for _ in range(60):
            fields = ("service_rate", "patience", "arrival_rate")
            values = {field: math.exp(chance.uniform(-20, 20)) for field in fields}
            changed = replace(start, stations=[replace(start.stations[0], **values)])
            assert parse(to_json(changed)) == changed


def test_a_table_says_what_a_bare_clock_counts():
    assert ",1:30 min," in to_csv(scenario({"service_time": "1:30"}))


def test_varied_demand_is_round_in_the_typed_unit():
    one = scenario({"arrival_rate": "70/h"}, time_unit="second")
    assert written(vary(one, "arrival_rate", 85 / 3600), "arrival_rate") == "85/h"
    assert written(vary(one, "arrival_rate", "2/min"), "arrival_rate") == "120/h"
    two = document({"arrival_rate": "12/h"}, time_unit="minute")
    two["stations"].append({"name": "B", "arrival_rate": "7/h", "service_time": "42 s"})
    stations = to_document(vary(from_document(two), "arrival_rate", "20/h"))["stations"]
    assert [station["arrival_rate"] for station in stations] == ["12.632/h", "7.368/h"]
    assert stations[1]["service_time"] == "42 s"


def test_results_are_written_in_readable_units():
    minutes = scenario(time_unit="minute")
    texts = [time_text(time, minutes) for time in (0, 0.33, 1, 4.66, 600, 6000)]
    assert texts == ["0 min", "20 s", "1 min", "4.7 min", "10 h", "100 h"]
    assert rate_text(1.5, minutes, noun="parts") == "90 parts per hour"
    plain = {"arrival_rate": 1, "service_time": 0.5}
    days = scenario(plain, time_unit="day")
    assert [time_text(time, days) for time in (0.25, 1)] == ["0.25 days", "1 day"]
    assert time_text(0.25, replace(days, hours_per_day=8)) == "2 h"
    assert time_text(2, scenario(plain)) == "2 time units"
    assert rate_text(2, scenario(plain, time_unit="tick")) == "2 per tick"
