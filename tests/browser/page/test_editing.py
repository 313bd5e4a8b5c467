"""The table and the JSON as views of one state, and what happens to bad input."""

import json
import re

import pytest
from playwright.sync_api import expect

import bcap_core as bcap
from tests.browser.page.steps import (
    answer,
    button,
    cell,
    expect_figure,
    expect_result_of,
    field,
    line,
    open_network,
    open_tab,
    optimize,
    pair,
    paste,
    retype,
    saved_scenario,
    single,
)

CUT_TO_WELD = {"from": "Cut", "to": "Weld"}
BAD_TEXTS = {
    "line 2, column": '{"version": 1,\n "stations": [}',
    'Did you mean "service_rate"': json.dumps(pair(cut={"servce_rate": 3})),
    "leave": json.dumps(pair(routes=[CUT_TO_WELD, {"from": "Weld", "to": "Cut"}])),
    "1.2": json.dumps(pair(routes=[CUT_TO_WELD | {"probability": 1.2}])),
    '"Cut"': json.dumps(pair(weld={"name": "Cut"}, routes=[])),
    '"Wled"': json.dumps(pair(routes=[{"from": "Cut", "to": "Wled"}])),
    "-1": json.dumps(pair(weld={"buffers": -1})),
    "finite": json.dumps(pair(weld={"scv": float("inf")})),
    "arrival_rate": json.dumps(pair(cut={"arrival_rate": 0})),
}


def editor(page):
    open_tab(page, "JSON")
    return field(page, "Scenario JSON")


def test_table_json_and_diagram_are_one_state_with_undo_and_redo(shared):
    open_network(shared, pair())
    retype(cell(shared, "Service rate", "Weld"), "7.25")
    expect_result_of(shared, pair(weld={"service_rate": 7.25}))
    retype(cell(shared, "Name", "Weld"), "Glue\n")
    expect(shared.locator("#diagram")).to_contain_text("Glue")

    text = editor(shared).input_value()
    assert json.loads(text)["routes"][0]["to"] == "Glue"
    editor(shared).fill(text.replace('"Cut"', '"Saw"').replace("7.25", "6"))
    expect(shared.locator("#diagram")).to_contain_text("Saw")
    open_tab(shared, "Stations")
    expect(cell(shared, "Service rate", "Glue")).to_have_value("6")

    for _ in range(3):
        shared.keyboard.press("Control+z")
    expect(cell(shared, "Service rate", "Weld")).to_have_value("5")
    expect(button(shared, "Undo")).to_be_disabled()
    expect_result_of(shared, pair())
    shared.keyboard.press("Control+Shift+z")
    button(shared, "Redo").click()
    expect(cell(shared, "Service rate", "Glue")).to_have_value("7.25")


@pytest.mark.parametrize("clue", BAD_TEXTS)
def test_bad_json_gets_the_terminals_message_and_stays(shared, clue):
    with pytest.raises(bcap.ScenarioError, match=re.escape(clue)) as refusal:
        bcap.parse(BAD_TEXTS[clue])

    editor(shared).fill(BAD_TEXTS[clue])
    button(shared, "Optimize").click()

    expect(editor(shared)).to_have_accessible_description(str(refusal.value))
    expect(answer(shared).get_by_role("alert")).to_contain_text(str(refusal.value))
    expect(editor(shared)).to_have_value(BAD_TEXTS[clue])


def test_unread_json_can_be_found_discarded_and_brought_back(shared):
    open_network(shared, pair())
    broken = '{"version": 1,\n "stations": [}'
    editor(shared).fill(broken)
    button(shared, "Go to the error").click()
    assert editor(shared).evaluate("area => area.value[area.selectionStart]") == "}"

    button(shared, "Discard edits").click()
    expect(answer(shared)).to_contain_text("Current design")
    button(shared, "Redo").click()
    expect(editor(shared)).to_have_value(broken)

    field(shared, "Model").select_option("gem")
    expect(editor(shared)).to_have_value(re.compile('"model": "gem"'))
    button(shared, "Undo").click()
    expect(editor(shared)).to_have_value(broken)
    expect(editor(shared)).to_have_attribute("aria-invalid", "true")


def test_optimize_takes_json_that_was_typed_an_instant_before(shared):
    document = pair(cut={"arrival_rate": 3})
    text = json.dumps(document, indent=1)
    editor(shared).fill(text)
    assert optimize(shared)[0] == pytest.approx(bcap.optimize(bcap.parse(text)).objective)


def test_an_error_shows_at_its_field_and_the_last_result_stays_as_stale(shared):
    open_network(shared, single())
    rate = cell(shared, "Service rate", "Desk")
    rate.fill("fast")

    expect(rate).to_have_accessible_description(re.compile('"Desk": service_rate .*"fast"'))
    expect(answer(shared)).to_contain_text("Stale")
    expect_figure(shared, "throughput", 2 / 3)
    shared.get_by_role("radio", name="Bounds").check()
    expect(shared.locator(".row-errors")).to_contain_text("service_rate")
    button(shared, "Show the field").click()
    in_form = field(shared.locator("#diagram"), "Service rate")
    expect(in_form).to_have_value("fast")

    retype(in_form, "3")
    expect_figure(shared, "throughput", 3 / 4)
    expect(answer(shared)).not_to_contain_text("Stale")

    shared.keyboard.press("Escape")
    price = field(shared.locator("#question"), "Buffer price")
    retype(price, "-2")
    expect(price).to_have_accessible_description(re.compile("0 or more"))


def test_a_taken_name_and_an_impossible_route_are_refused_with_the_reason(shared):
    open_network(shared, pair(cut={"arrival_rate": "unlimited"}))
    name = cell(shared, "Name", "Weld")
    retype(name, "Cut\n")
    expect(name).to_have_accessible_description(re.compile('"Cut"'))
    expect(name).to_have_value("Cut")

    cell(shared, "Add a route", "Weld").click()
    shared.get_by_role("menuitem", name="Cut").click()
    expect(shared.locator("#toasts")).to_contain_text("never has room")
    expect(button(shared, "Undo")).to_be_disabled()


def test_the_other_branch_of_a_split_takes_the_rest(shared):
    routes = [{"from": "M 1", "to": f"M {place}", "probability": 0.5} for place in (2, 3)]
    open_network(shared, line(3, routes=routes))
    retype(field(shared, "Probability from M 1 to M 2"), ".75")
    expect(field(shared, "Probability from M 1 to M 3")).to_have_value("0.25")

    button(shared, "Remove the route from M 1 to M 3").click()
    expect(field(shared, "Probability from M 1 to M 2")).to_have_value("1")


def test_a_network_is_built_in_the_table_by_keyboard_alone(shared):
    press, write = shared.keyboard.press, shared.keyboard.type
    button(shared, "New").press("Enter")
    expect(shared.get_by_label("Number of stations")).to_be_focused()
    press("Tab")
    press("Enter")
    expect(answer(shared)).to_contain_text("Add a station")
    open_tab(shared, "Stations")
    shared.get_by_role("radio", name="Basics").press("Space")
    for name in ("Cut", "Weld"):
        button(shared, "Add row").press("Enter")
        write(name)
        press("Tab")
    press("ArrowUp")
    press("Shift+Enter")
    write("3")
    press("Control+z")
    expect(cell(shared, "Servers", "Cut")).to_have_value("")

    built = saved_scenario(shared)
    assert [station.name for station in built.stations] == ["Cut", "Weld"]
    assert (built.servers, built.routes) == ((1, 2), (bcap.Route("Cut", "Weld"),))

    press("Control+Enter")
    expect_figure(shared, "objective", bcap.optimize(built).objective)
    button(shared, "Skip to the answer").press("Enter")
    expect(answer(shared)).to_be_focused()


@pytest.mark.parametrize(
    ("shape", "entries", "exits"), [("Line", 1, 1), ("Split", 1, 4), ("Merge", 4, 1)]
)
def test_a_new_network_starts_from_a_shape(shared, shape, entries, exits):
    button(shared, "New").click()
    expect(field(shared, "Number of stations")).to_be_focused()
    shared.keyboard.type("7")
    button(shared, shape).click()

    made = saved_scenario(shared)
    assert (len(made.stations), len(made.routes)) == (7, 6)
    assert sum(station.arrival_rate > 0 for station in made.stations) == entries
    assert 7 - len({route.source for route in made.routes}) == exits


def test_rows_are_duplicated_and_deleted_down_to_nothing(shared):
    open_network(shared, single())
    for station, item in (("Desk", "Duplicate"), ("Desk", "Delete")):
        cell(shared, "More", station).click()
        shared.get_by_role("menuitem", name=item).click()
        expect_figure(shared, "throughput", 4 / 3 if item == "Duplicate" else 2 / 3)
    expect(cell(shared, "More", "Desk 2")).to_be_focused()

    shared.keyboard.press("Enter")
    shared.keyboard.press("End")
    shared.keyboard.press("Enter")
    expect(answer(shared)).to_contain_text("Add a station")
    expect(shared.get_by_test_id("throughput")).to_have_count(0)


def test_a_block_of_cells_is_pasted_as_in_a_spreadsheet(shared):
    open_network(shared, line(3))
    cell(shared, "Service rate", "M 2").click()
    paste(shared, "12\t0,5\r\n14\t2\r\n")
    expect(cell(shared, "Service rate", "M 3")).to_have_value("14")
    stations = saved_scenario(shared).stations
    assert [(each.service_rate, each.scv) for each in stations] == [(8, 1), (12, 0.5), (14, 2)]

    cell(shared, "Service rate", "M 3").click()
    paste(shared, "1\n2")
    expect(shared.locator("#toasts")).to_contain_text("do not fit")
    expect(cell(shared, "Service rate", "M 3")).to_have_value("14")


def test_service_is_given_as_a_time_a_cv_a_deviation_or_measurements(shared):
    def service():
        station = saved_scenario(shared).stations[0]
        return pytest.approx((station.service_rate, station.scv))

    open_network(shared, single())
    field(shared, "Give service as").select_option("service_time")
    expect(cell(shared, "Mean service time", "Desk")).to_have_value("0.5")
    retype(cell(shared, "Mean service time", "Desk"), "0.25")
    field(shared, "Give variability as").select_option("cv")
    retype(cell(shared, "Coeff. of variation", "Desk"), "0.5")
    assert service() == (4, 0.25)

    field(shared, "Give variability as").select_option("service_sd")
    retype(cell(shared, "Standard deviation", "Desk"), "0.5")
    assert service() == (4, 4)

    cell(shared, "More", "Desk").click()
    shared.get_by_role("menuitem", name="Paste measured times").click()
    expect(field(shared, "Measured times")).to_be_focused()
    paste(shared, "1\nsoon\n3")
    expect(field(shared, "Measured times")).to_have_accessible_description(re.compile("soon"))
    field(shared, "Measured times").fill("minutes\n1\n2\n3")
    button(shared, "Use these times").click()
    assert service() == (0.5, 0.25)


def test_breakdowns_units_and_currency_show_in_the_result(shared):
    open_network(shared, single())
    shared.get_by_role("radio", name="Breakdowns").check()
    retype(cell(shared, "Working time to failure", "Desk"), "9")
    retype(cell(shared, "Repair time", "Desk"), "9")
    # Repairs double the mean service time, and Erlang's loss formula needs only the mean.
    expect_figure(shared, "throughput", 1 / 2)

    shared.get_by_text("Units, seed, pallets and more").click()
    retype(field(shared, "Time unit"), "hour")
    retype(field(shared, "Currency"), "€")
    expect(answer(shared)).to_contain_text("jobs per hour")
    expect(shared.get_by_test_id("objective")).to_have_text("€500.50")


def test_an_unlimited_entry_leads_to_a_model_and_a_goal_that_take_it(shared):
    open_network(shared, single() | {"model": "gem"})
    cell(shared, "More", "Desk").click()
    shared.get_by_role("menuitem", name="All settings").click()
    shared.get_by_role("checkbox", name="Unlimited arrivals").check()
    shared.keyboard.press("Escape")
    expect(cell(shared, "Arrival rate", "Desk")).to_have_value("unlimited")
    expect(answer(shared).get_by_role("alert")).to_contain_text("cannot take an unlimited")

    button(shared, "Use the blocking model").click()
    expect_figure(shared, "throughput", 2)
    button(shared, "Optimize").click()
    button(shared, "Set a target").click()
    retype(field(shared, "Target throughput"), "5")
    assert optimize(shared) == pytest.approx([1.5, 6])


def test_rounded_thirds_and_an_unreached_station_are_fixed_in_one_click(shared):
    routes = [{"from": "M 1", "to": f"M {place}", "probability": 0.33} for place in (2, 3, 4)]
    open_network(shared, line(5, routes=routes))
    notices = answer(shared).locator(".notices .callout")
    expect(notices).to_contain_text(["1% of its jobs now leave", 'No job reaches station "M 5"'])

    button(shared, "Make them add up to 1").click()
    expect(notices).to_have_count(1)
    button(shared, 'Connect it after "M 4"').click()
    expect(notices).to_have_count(0)
    shares = [route.probability for route in saved_scenario(shared).routes]
    assert shares == pytest.approx([1 / 3, 1 / 3, 1 / 3, 1])


def test_a_long_table_comes_a_page_at_a_time(shared):
    open_network(shared, line(81, model="published"))
    expect(cell(shared, "Name", "M 81")).to_have_count(0)
    button(shared, "Next").click()
    retype(cell(shared, "Servers", "M 81"), "4")
    assert saved_scenario(shared).servers == (1,) * 80 + (4,)
