"""Asking a question, and what the answer says."""

import re
from dataclasses import replace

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
    figure,
    line,
    open_example,
    open_network,
    open_tab,
    optimize,
    pair,
    retype,
    saved_scenario,
    sentence,
    single,
)
from tests.browser.support import wait_for_engine

SLOW = line(40, model="gem", method="powell")


def test_the_papers_network_is_optimised_beside_its_printed_result(shared):
    open_example(shared, "Combined, 16 stations")
    printed = answer(shared).get_by_role("table").filter(has_text="Table 7")
    expect(printed.get_by_role("row", name="Throughput")).to_have_text(re.compile("4.99974.9997"))
    expect(shared.get_by_role("button", name="Optimize")).to_have_count(1)

    objective, throughput = optimize(shared)

    plan = bcap.optimize(bcap.example("combined-16"))
    assert (objective, throughput) == pytest.approx((plan.objective, plan.throughput))
    assert objective < 22.3
    expect(printed.get_by_role("row", name="Objective")).to_contain_text(f"22.3{objective:.2f}")
    expect(cell(shared, "Servers", "S1")).to_have_value(str(plan.servers[0]))
    expect(answer(shared)).to_contain_text(f"What changed at {len(plan.changes)} station")
    expect(answer(shared).get_by_role("row", name="S16")).to_contain_text(f"5 → {plan.servers[15]}")

    button(shared, "Undo").click()
    expect(cell(shared, "Servers", "S1")).to_have_value("5")
    retype(field(shared, "Penalty per lost job"), "50")
    expect(printed).to_have_count(0)


@pytest.mark.parametrize(
    ("method", "claim"), [("powell", "Best found"), ("enumerate", "Optimal for this model")]
)
def test_the_papers_methods_find_its_enumerated_optimum(shared, method, claim):
    open_example(shared, "Complete enumeration, 3 stations")
    retype(cell(shared, "Servers", "S2"), "1")
    field(shared, "Method").select_option(method)

    assert optimize(shared) == pytest.approx([3.04, 0.99996], abs=0.005)
    assert saved_scenario(shared).servers == (2, 2, 2)
    expect(answer(shared)).to_contain_text(claim)


def test_an_enumeration_that_is_too_large_offers_the_default_search(shared):
    open_network(shared, line(12, model="published", method="enumerate"))
    button(shared, "Optimize").click()
    expect(answer(shared).get_by_role("alert")).to_contain_text("designs")

    button(shared, "Search with Auto").click()
    expect(answer(shared)).to_contain_text("What changed")
    expect(field(shared, "Method")).to_have_value("auto")


def test_cancel_keeps_the_best_design_so_far(shared):
    open_network(shared, SLOW)
    before, workers = figure(shared, "objective"), shared.workers
    button(shared, "Optimize").click()
    expect(answer(shared)).to_contain_text(re.compile(r"Searching: [\d,]{3,} designs tried"))
    expect(shared.locator("body")).to_have_attribute("data-engine", "busy")
    expect(shared.get_by_test_id("objective")).to_have_count(0)

    button(shared, "Cancel").click()
    wait_for_engine(shared)

    kept = shared.evaluate("document.querySelector('[data-testid=objective]').dataset.value")
    assert float(kept) == pytest.approx(bcap.evaluate(saved_scenario(shared)).objective)
    assert float(kept) < before
    expect(answer(shared)).to_contain_text("Cancelled: best so far")
    assert shared.workers == workers


def test_an_edit_during_a_search_is_never_overwritten(shared):
    open_network(shared, SLOW)
    button(shared, "Optimize").click()
    expect(answer(shared)).to_contain_text("designs tried")

    retype(cell(shared, "Buffers", "M 1"), "7")

    wait_for_engine(shared)
    edited = line(40, model="gem")
    edited["stations"][0]["buffers"] = 7
    expect_result_of(shared, edited)
    expect(answer(shared)).to_contain_text("Current design")


def test_the_three_goals_and_pure_buffer_allocation(shared):
    open_network(shared, single())
    shared.get_by_role("radio", name="Buffers only").check()
    retype(field(shared, "Server price"), "10")
    retype(field(shared, "Buffer price"), "1")
    retype(field(shared, "Penalty per lost job"), "100")
    # The 4th waiting place gains 1/31 - 1/63 of the jobs, worth 1.6; the 5th is worth 0.8.
    assert optimize(shared) == pytest.approx([14 + 100 / 63, 62 / 63])

    shared.get_by_role("radio", name="Target").check()
    retype(field(shared, "Target throughput"), "0.9")
    assert optimize(shared) == pytest.approx([12, 14 / 15])
    expect(answer(shared)).to_contain_text("reaches the target")

    shared.get_by_role("radio", name="Budget").check()
    retype(shared.get_by_role("textbox", name="Budget"), "13.5")
    assert optimize(shared)[1] == pytest.approx(30 / 31)
    expect(answer(shared)).to_contain_text("within the budget")

    shared.get_by_role("radio", name="Penalty").check()
    expect(field(shared, "Penalty per lost job")).to_have_value("100")


def test_pure_server_allocation_gives_the_bounds_back_afterwards(shared):
    open_network(shared, pair(weld={"max_buffers": 9}))
    shared.get_by_role("radio", name="Servers only").check()
    optimize(shared)
    locked = saved_scenario(shared)
    assert locked.buffers == (1, 2)
    assert min(locked.servers) > 1

    shared.get_by_role("radio", name="Both").check()
    assert [station.max_buffers for station in saved_scenario(shared).stations] == [None, 9]


def test_a_stations_lock_bounds_and_price_bind_the_search(shared):
    open_network(shared, pair())
    cell(shared, "Lock buffers", "Cut").click()
    shared.get_by_role("radio", name="Bounds").check()
    retype(cell(shared, "Most servers", "Cut"), "2")
    retype(cell(shared, "Fewest buffers", "Weld"), "6")
    shared.get_by_role("radio", name="Own prices").check()
    retype(cell(shared, "Server price", "Weld"), "5000")

    optimize(shared)

    found = saved_scenario(shared)
    assert found.servers == (2, 1)
    assert found.buffers[0] == 1
    assert found.buffers[1] >= 6


def test_an_impossible_request_names_the_station_that_limits_it(shared):
    weld = {"service_rate": 2, "max_servers": 1}
    open_network(shared, pair(weld=weld, objective={"target_throughput": 3}))

    assert optimize(shared)[1] < 2
    expect(sentence(shared)).to_contain_text("No design reaches 3 jobs")
    expect(answer(shared)).to_contain_text("Impossible")
    expect(answer(shared).locator(".callout.error")).to_contain_text('"Weld"')
    expect(button(shared, "Refine by simulation")).to_be_hidden()


def test_marginals_stand_beside_the_threshold_at_which_they_pay(shared):
    open_network(shared, single())
    expect(answer(shared)).to_contain_text("One more server at Desk would help")
    button(shared, "See each station’s marginals").click()

    # A waiting place gains 1/3 - 1/7 of the jobs, and a second server 1/3 - 1/13.
    cells = shared.locator("#dock").get_by_role("row", name="Desk").get_by_role("cell")
    expect(cells).to_have_text(["pays+0.19vs 0.0005", "pays+0.256vs 0.0005", "–", "–"])


def test_the_station_results_are_those_of_the_closed_form(shared):
    open_network(shared, single(buffers=1))
    open_tab(shared, "Results")

    # The states 0, 1 and 2 have the chances 4/7, 2/7 and 1/7.
    cells = shared.locator("#dock").get_by_role("row", name="Desk").get_by_role("cell")
    others = ["0.8571", "0.14", "42.9%", "0.0%", "57.1%", "14.29%", "0.143", "0.571"]
    expect(cells).to_have_text(["1", "1", "0.17 time units", *others])


def test_the_exact_model_explains_how_to_run_it_on_the_desktop(shared):
    open_network(shared, pair(name="Two steps"))
    field(shared, "Model").select_option("exact")
    expect(answer(shared).get_by_role("alert")).to_contain_text("runs on the desktop")

    button(shared, "How to run it…").click()
    commands = shared.get_by_role("dialog").locator("pre").inner_text()
    assert "bcap evaluate two-steps.json --model exact" in commands
    assert shared.request.get(re.search(r"pip install (\S+\.whl)", commands)[1]).ok
    shared.keyboard.press("Escape")

    button(shared, "Use the blocking model").click()
    expect(answer(shared)).to_contain_text("Current design")


def test_the_variability_slider_keeps_proportions_through_zero_in_one_step(shared):
    open_network(shared, pair(cut={"scv": 0.5}, weld={"scv": 1.5}))
    before = saved_scenario(shared)
    slider = shared.get_by_role("slider", name="Average variability")
    expect(slider).to_have_attribute("aria-valuetext", "1")
    slider.press("Home")
    expect(cell(shared, "Variability", "Weld")).to_have_value("0")
    slider.press("End")
    expect(cell(shared, "Variability", "Cut")).to_have_value("2")
    expect(cell(shared, "Variability", "Weld")).to_have_value("6")
    wait_for_engine(shared)
    button(shared, "Undo").click()
    expect(slider).to_have_attribute("aria-valuetext", "1")
    assert saved_scenario(shared) == before


def test_sliders_search_again_as_they_move(shared):
    open_example(shared, "Series, 3 stations")
    example = bcap.example("series-3")
    demand = shared.get_by_role("slider", name="Demand")
    box = demand.bounding_box()
    shared.mouse.move(box["x"] + box["width"] / 3, box["y"] + box["height"] / 2)
    shared.mouse.down()
    shared.mouse.move(box["x"] + box["width"] * 0.8, box["y"] + box["height"] / 2, steps=4)

    rate = float(demand.get_attribute("aria-valuetext"))
    assert rate > 2 * example.stations[0].arrival_rate
    stations = (replace(example.stations[0], arrival_rate=rate), *example.stations[1:])
    expect_figure(shared, "objective", bcap.optimize(replace(example, stations=stations)).objective)
    shared.mouse.up()

    shared.get_by_role("slider", name="Average variability").press("Home")
    shared.get_by_role("slider", name="Price ratio").press("ArrowRight")
    wait_for_engine(shared)
    moved = saved_scenario(shared)
    assert [station.scv for station in moved.stations] == [0, 0, 0]
    assert moved.objective.server_cost / moved.objective.buffer_cost == pytest.approx(1.5)
    assert figure(shared, "objective") == pytest.approx(bcap.optimize(moved).objective)

    for _ in range(3):
        button(shared, "Undo").click()
    assert saved_scenario(shared) == example
