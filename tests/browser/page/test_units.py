"""What is typed with a unit stays so, in the table, the JSON and the saved file."""

import json

from playwright.sync_api import expect

import bcap_core as bcap
from tests.browser.page.steps import (
    answer,
    button,
    cell,
    expect_figure,
    field,
    open_network,
    open_tab,
    paste,
    retype,
    saved_scenario,
    single,
)


def cell_line(**settings):
    stations = [
        {"name": "Saw", "arrival_rate": "60/h", "service_time": "42 s"},
        {"name": "Oven", "service_time": "5 min", "servers": 6},
    ]
    return {"stations": stations, "routes": [{"from": "Saw", "to": "Oven"}], **settings}


def saved_stations(page):
    return bcap.to_document(saved_scenario(page))["stations"]


def headings(page):
    return page.locator(".station-table thead")


def test_a_typed_unit_stays_and_a_bare_number_keeps_it(shared):
    open_network(shared, single() | {"time_unit": "minute"})
    expect(headings(shared)).to_contain_text("per minute")
    service = cell(shared, "Service rate", "Desk")
    # With no waiting place, a load of a loses a / (1 + a) of the jobs.
    for typed, shown, load in (("20 s", "20 s", 1 / 3), ("15", "15 s", 1 / 4)):
        retype(service, typed)
        service.blur()
        expect_figure(shared, "throughput", 1 / (1 + load))
        expect(service).to_have_value(shown)
    assert saved_stations(shared)[0]["service_time"] == "15 s"

    field(shared, "Give service as").select_option("service_time")
    field(shared, "Give service as").select_option("service_rate")
    expect(service).to_have_value("4/min")
    open_tab(shared, "JSON")
    document = json.loads(field(shared, "Scenario JSON").input_value())
    assert (document["version"], document["stations"][0]["service_time"]) == (2, "15 s")


def test_pasted_cells_new_rows_and_measured_times_keep_the_units(shared):
    open_network(shared, cell_line())
    cell(shared, "Mean service time", "Saw").click()
    paste(shared, "0.5 min\n4\n")
    expect(cell(shared, "Mean service time", "Oven")).to_have_value("4 min")
    button(shared, "Add row").click()
    cell(shared, "More", "Saw").click()
    shared.get_by_role("menuitem", name="Paste measured times").click()
    field(shared, "Measured times").fill("40 s\n44 s")
    button(shared, "Use these times").click()
    assert [each["service_time"] for each in saved_stations(shared)] == ["42 s", "4 min", "4 min"]


def test_the_first_unit_is_announced_as_that_of_all_plain_numbers(shared):
    open_network(shared, single())
    retype(cell(shared, "Arrival rate", "Desk"), "2/h\n")
    expect(shared.locator("#toasts")).to_contain_text("The time unit is now the hour")
    expect(headings(shared)).to_contain_text("per hour")
    expect_figure(shared, "throughput", 1)


def test_another_time_unit_leaves_the_network_and_its_objective_alone(shared):
    open_network(shared, single() | {"time_unit": "hour"})
    objective = 0.5 + 1000 / 3
    expect_figure(shared, "objective", objective)
    unit = field(shared, "Time unit")
    if not unit.is_visible():
        shared.locator("#question details", has=unit).locator("summary").click()
    retype(unit, "minute\n")
    expect(cell(shared, "Service rate", "Desk")).to_have_value("2/h")
    expect_figure(shared, "throughput", 2 / 3 / 60)
    expect_figure(shared, "objective", objective)

    button(shared, "I meant minutes").click()
    expect(cell(shared, "Service rate", "Desk")).to_have_value("2")
    expect_figure(shared, "throughput", 2 / 3)


def test_the_length_of_a_day_is_asked_about(shared):
    open_network(shared, single(arrival_rate="24 per day", service_rate="2/h"))
    expect(answer(shared)).to_contain_text("A day is taken to have 24 hours")
    button(shared, "Yes, 24 hours").click()
    expect(answer(shared)).not_to_contain_text("A day is taken")
    expect(cell(shared, "Arrival rate", "Desk")).to_have_value("24 per day")
    expect_figure(shared, "throughput", 16)


def test_the_columns_have_the_users_words_and_limits_only_where_used(shared):
    limits = shared.locator("#dock").get_by_role("radio", name="Limits")
    open_network(shared, cell_line(server_name="bed", place_name="chair"))
    expect(headings(shared)).to_contain_text("Beds")
    expect(headings(shared)).to_contain_text("Chairs")
    expect(limits).to_have_count(0)

    open_network(shared, single(max_wait="20 s", buffers=1) | {"time_unit": "minute"})
    limits.check()
    expect(cell(shared, "Longest mean wait", "Desk")).to_have_value("20 s")
