"""Loops, scrap, assembly, pallets, conveyors and the rest of version 2, from entry to report."""

import json
import re
from dataclasses import replace

import pytest
from playwright.sync_api import expect

import bcap_core as bcap
from tests.browser.page.steps import (
    answer,
    button,
    cell,
    choose,
    downloaded,
    expect_result_of,
    field,
    figure,
    open_network,
    open_tab,
    optimize,
    pair,
    retype,
    saved_scenario,
    single,
)
from tests.browser.support import accessibility_violations

REWORK = pair(
    weld={"scrap": 0.1, "patience": 2},
    routes=[{"from": "Cut", "to": "Weld"}, {"from": "Weld", "to": "Cut", "probability": 0.3}],
)
ASSEMBLY = {
    "version": 2,
    "stations": [
        {"name": "Frame", "arrival_rate": 2, "service_rate": 5},
        {"name": "Wheel", "arrival_rate": 3, "service_rate": 5},
        {"name": "Fit", "service_rate": 5, "buffers": 2, "assembly": True},
    ],
    "routes": [{"from": "Frame", "to": "Fit"}, {"from": "Wheel", "to": "Fit"}],
}
LOG_OPERATIONS = """() => {
    const post = Worker.prototype.postMessage;
    window.operations = [];
    Worker.prototype.postMessage = function (message) {
        operations.push(message.operation);
        return post.call(this, message);
    };
}"""


def all_settings(page, station):
    cell(page, "More", station).click()
    page.get_by_role("menuitem", name="All settings").click()
    return page.get_by_role("dialog")


def test_the_table_takes_each_field_and_undo_takes_it_back(shared):
    open_network(shared, pair())
    before = saved_scenario(shared)
    expect(answer(shared)).not_to_contain_text(re.compile("Scrap|Gave up|Swaps"))
    expect(field(shared, "Most jobs in the network")).to_be_hidden()

    cell(shared, "Add a route", "Weld").click()
    shared.get_by_role("menuitem", name="Cut").click()
    expect(field(shared, "Probability from Weld to Cut")).to_have_value("0.1")
    shared.get_by_role("radio", name="More").check()
    cell(shared, "Scrap", "Weld").fill("5%")
    cell(shared, "Patience", "Weld").fill("3")
    cell(shared, "Arrival variability", "Cut").fill("0")
    cell(shared, "Service distribution", "Weld").select_option("lognormal")
    shared.get_by_text("Units, seed, pallets and more").click()
    field(shared, "Most jobs in the network").fill("4")
    shared.get_by_text("Units, seed, pallets and more").click()
    expect(field(shared, "Most jobs in the network")).to_be_visible()

    cut, weld = before.stations
    weld = replace(weld, scrap=0.05, patience=3, distribution="lognormal")
    routes = (*before.routes, bcap.Route("Weld", "Cut", 0.1))
    wanted = replace(before, stations=(replace(cut, arrival_scv=0), weld), routes=routes, conwip=4)
    assert saved_scenario(shared) == wanted
    expect(cell(shared, "Scrap", "Weld")).to_have_value("0.05")
    assert accessibility_violations(shared) == []
    open_tab(shared, "JSON")
    expect(field(shared, "Scenario JSON")).to_have_value(re.compile('"version": 2'))

    for _ in range(6):
        button(shared, "Undo").click()
    assert json.loads(downloaded(shared, button(shared, "Save").click)[1])["version"] == 1
    assert saved_scenario(shared) == before


def test_unlimited_amounts_have_no_steps_no_lock_and_no_cost(shared):
    open_network(shared, single(buffers=3))
    form = all_settings(shared, "Desk")
    button(form, "Lock buffers").click()
    form.get_by_text("Scrap, assembly and more").click()
    form.get_by_label("Unlimited buffers").check()
    expect(field(form, "Buffers")).to_have_value("∞")
    expect(button(form, "One buffer more")).to_be_disabled()
    expect(button(form, "Lock buffers")).to_be_disabled()
    form.get_by_label("Unlimited buffers").uncheck()
    expect(field(form, "Buffers")).to_have_value("3")
    shared.keyboard.press("Escape")

    retype(cell(shared, "Buffers", "Desk"), "unlimited")
    # One server keeps up, and with room for all no job is lost.
    assert optimize(shared) == pytest.approx([0.5, 1], rel=0.01)
    expect(shared.get_by_test_id("objective")).to_have_text("1")
    expect(answer(shared)).not_to_contain_text("waiting places")
    assert saved_scenario(shared).buffers == (bcap.UNLIMITED,)
    _, text = downloaded(shared, lambda: choose(shared, "Export", re.compile("Results.*JSON")))
    assert json.loads(text)["buffers"] == ["unlimited"]


def test_measured_times_are_kept_until_another_distribution_is_chosen(shared):
    open_network(shared, single())
    form = all_settings(shared, "Desk")
    form.get_by_text("Scrap, assembly and more").click()
    field(form, "Service distribution").select_option("measured")
    field(shared, "Measured times").fill("1\n3")
    button(shared, "Use these times").click()
    expect(field(form, "Service rate")).to_have_value("0.5")
    expect(field(form, "Service rate")).not_to_be_editable()
    shared.keyboard.press("Escape")
    assert saved_scenario(shared).stations[0].service_times == (1, 3)

    shared.get_by_role("radio", name="More").check()
    cell(shared, "Service distribution", "Desk").select_option("gamma")
    (desk,) = saved_scenario(shared).stations
    assert (desk.service_rate, desk.scv, desk.service_times) == (0.5, 0.25, ())


def test_simulation_answers_once_and_other_models_name_the_cure(shared):
    open_network(shared, pair())
    expect(shared.locator(".check-block")).not_to_have_attribute("data-verdict", "running")
    shared.evaluate(LOG_OPERATIONS)
    open_network(shared, REWORK)
    expect_result_of(shared, REWORK)
    expect(shared.get_by_test_id("source")).to_contain_text("simulated")
    for words in ("cannot take routes that run back", "Scrap", "Gave up", "may lock up"):
        expect(answer(shared)).to_contain_text(words)
    expect(shared.locator(".next-step")).to_contain_text("in simulation")
    assert "verify" not in shared.evaluate("operations")
    open_tab(shared, "Results")
    expect(shared.get_by_role("columnheader", name="Gave up")).to_be_visible()

    field(shared, "Model").select_option("gem")
    expect(answer(shared).get_by_role("alert")).to_contain_text('"gem" model cannot take')
    button(shared, "Use the blocking model").click()
    expect(answer(shared)).not_to_contain_text("Stale")


def test_errors_point_at_their_place_and_the_page_lives_on(shared):
    open_network(shared, ASSEMBLY)
    alert = answer(shared).get_by_role("alert")
    choose(shared, "Export", "Ciw")
    expect(shared.locator("#toasts")).to_contain_text("assembly")
    retype(cell(shared, "Buffers", "Fit"), "∞")
    expect(alert).to_contain_text("feeders cannot balance")
    expect(cell(shared, "Buffers", "Fit")).to_have_attribute("aria-invalid", "true")

    shared.get_by_role("radio", name="More").check()
    cell(shared, "Assembly", "Fit").uncheck()
    expect(alert).to_be_hidden()
    shared.get_by_role("radio", name="Basics").check()

    open_network(shared, single(buffers="unlimited"))
    retype(cell(shared, "Arrival rate", "Desk"), "3")
    expect(alert).to_contain_text(re.compile('"Desk".*without end'))
    retype(cell(shared, "Servers", "Desk"), "unlimited")
    expect(answer(shared)).not_to_contain_text("Stale")
    expect(shared.get_by_test_id("throughput")).to_be_attached()
    assert figure(shared, "throughput") == pytest.approx(3, rel=0.01)

    open_network(shared, pair(routes=REWORK["routes"]))
    retype(field(shared, "Probability from Weld to Cut"), "1")
    expect(alert).to_contain_text("leave")
    expect(shared.locator("#dock [aria-invalid]")).to_have_count(1)
    button(shared, "Undo").click()
    expect(alert).to_be_hidden()


def test_a_sweep_over_the_cap_shows_throughput_and_work_in_process(shared):
    locks = {"min_servers": 1, "max_servers": 1, "buffers": "unlimited"}
    open_network(shared, single(**locks) | {"conwip": 3})
    open_tab(shared, "Trade-offs")
    shared.get_by_role("radio", name="Sweep").check()
    field(shared, "Sweep over").select_option("conwip")
    retype(field(shared, "Values to try"), "1 2\n")
    dock = shared.locator("#dock")
    expect(dock).to_contain_text("Work in process (jobs)")
    dock.get_by_role("radio", name="Table").check()
    expect(dock.locator("tbody tr")).to_have_count(2)
    expect(dock).not_to_contain_text("Computing")
    # With a cap of K this is M/M/1/K, which holds 1/3 and 4/7 jobs.
    wips = dock.locator("tbody tr > :nth-last-child(2)").all_inner_texts()
    assert list(map(float, wips)) == pytest.approx([1 / 3, 4 / 7], rel=0.02)
    button(dock.locator("tbody tr").first, re.compile("Load")).click()
    expect(field(shared, "Most jobs in the network")).to_have_value("1")
