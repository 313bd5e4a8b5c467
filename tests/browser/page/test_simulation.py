"""Simulation has the last word: the check, refinement, and simulation as the model."""

import re

import pytest
from playwright.sync_api import expect

import bcap_core as bcap
from tests.browser.page.steps import (
    answer,
    button,
    cell,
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
    single,
)
from tests.browser.support import accessibility_violations, wait_for_engine
from tests.browser.teaching.support import finished, open_view, table_rows

pytestmark = pytest.mark.usefixtures("full_checks")

# The published model promises that one server is enough; it loses a third of the jobs.
OVERRATED = single(max_servers=2, max_buffers=0) | {
    "model": "published",
    "objective": {"target_throughput": 0.8},
}
# No closed form covers it, yet its figures are those of M/M/1/K to six digits.
NEARLY_MARKOV = {"scv": 1 + 1e-7}
# With 1, 2 and 3 waiting places it passes 6/7, 14/15 and 30/31 of the jobs.
NEEDS_TWO_PLACES = single(max_servers=1, **NEARLY_MARKOV) | {
    "objective": {"target_throughput": 0.9}
}
RECORD = """() => {
    const read = (id) => document.querySelector(`[data-testid=${id}]`)?.textContent ?? "";
    const note = () => (window.seen ??= []).push(`${read("standing")} | ${read("source")}`);
    window.recorder?.disconnect();
    window.seen = [];
    window.recorder = new MutationObserver(note);
    recorder.observe(document.querySelector("#answer"), { subtree: true, childList: true });
}"""


def standing(page):
    return page.get_by_test_id("standing")


def source(page):
    return page.get_by_test_id("source")


def checked(page, measure):
    """A row of the check, as its figures: the prediction, the simulated value, its half-width."""
    row = page.locator(".check-block").get_by_role("row", name=measure).inner_text()
    return [float(each) for each in re.findall(r"\d[\d.]*", row)]


def expect_refining(page):
    """Wait until a refinement has a leading design."""
    expect(answer(page)).to_contain_text("Refining by simulation")
    expect(source(page)).to_contain_text("simulated")


def test_the_check_covers_three_measures_and_warns_of_a_wrong_prediction(shared):
    open_network(shared, single(buffers=1, **NEARLY_MARKOV))
    check = shared.locator(".check-block")
    expect(check).to_have_attribute("data-verdict", re.compile("agrees|close"))
    expect(source(shared)).to_have_text("blocking model")
    # The states 0, 1 and 2 have the chances 4/7, 2/7 and 1/7.
    measures = {"Throughput": 6 / 7, "In process": 4 / 7, "Time in network": 2 / 3}
    for measure, exact in measures.items():
        predicted, simulated, half_width = checked(shared, measure)
        assert predicted == pytest.approx(exact, abs=0.001)
        assert abs(simulated - exact) < 2 * half_width < 0.05

    open_network(shared, line(3, model="gem"))
    expect(shared.get_by_test_id("verdict")).to_contain_text("gem model is too pessimistic")
    expect(shared.get_by_test_id("verdict")).to_contain_text(re.compile(r"\d% low.*which matters"))
    expect(check.get_by_role("row", name="Throughput").locator(".off")).to_be_visible()
    button(shared, "Use Blocking").click()
    expect_result_of(shared, line(3))


def test_a_models_caveat_is_shown_once_on_the_page_and_on_paper(shared):
    erratic = pair(weld={"scv": 400})
    (caveat,) = bcap.evaluate(bcap.from_document(erratic)).caveats
    open_network(shared, erratic)
    expect(shared.locator(".check-block")).to_have_attribute("data-verdict", "disagrees")
    expect(answer(shared).get_by_text(caveat)).to_have_count(1)
    shared.evaluate("dispatchEvent(new Event('beforeprint'))")
    expect(shared.locator(".report").get_by_text(caveat)).to_have_count(1)
    shared.evaluate("dispatchEvent(new Event('afterprint'))")


def test_the_check_narrows_live_and_can_be_stopped(shared):
    # No interval can settle a target that is exactly the throughput, so the check runs long.
    desk = single(buffers=1, **NEARLY_MARKOV)
    open_network(shared, desk | {"objective": {"target_throughput": 6 / 7}})
    widths = """() => {
        const text = document.querySelector(".check-block").textContent.match(/± ([\\d.]+)/);
        if (text) (window.widths ??= []).push(Number(text[1]));
        return window.widths?.at(-1) < window.widths?.[0];
    }"""
    shared.wait_for_function(widths)

    retype(field(shared, "Server price"), "2")
    button(answer(shared), "Stop").click()
    expect(shared.get_by_test_id("verdict")).to_contain_text("stopped")
    expect(standing(shared)).to_contain_text("not checked")
    expect(standing(shared)).to_have_attribute("data-final", "false")
    shared.evaluate("dispatchEvent(new Event('beforeprint'))")
    expect(shared.locator(".report")).to_contain_text("Simulation check (unfinished)")
    expect(shared.locator(".report")).to_contain_text("not confirmed")
    shared.evaluate("dispatchEvent(new Event('afterprint'))")

    button(shared, "Run again").click()
    expect(shared.locator(".check-block")).to_contain_text("±")


def test_optimize_shows_the_models_design_and_refines_it_in_one_step_of_undo(shared):
    open_network(shared, NEEDS_TWO_PLACES)
    shared.evaluate(RECORD)
    _, throughput = optimize(shared)

    stages = list(dict.fromkeys(re.sub(r", ±.*", "", text) for text in shared.evaluate("seen")))
    assert stages[-3:] == [
        "reaches the target by the model; checking… | blocking model",
        "reaches the target so far; checking… | simulated",
        "reaches the target in simulation | simulated",
    ]
    half_width = float(source(shared).inner_text().split("±")[1])
    assert 0 < abs(throughput - 14 / 15) < 2 * half_width < 0.02
    assert checked(shared, "Throughput")[:2] == pytest.approx([14 / 15, throughput], abs=1e-5)
    expect(answer(shared)).to_contain_text("Refined by simulation")
    expect(answer(shared).get_by_role("row", name="Desk")).to_contain_text("0 → 2")
    expect(button(shared, "Refine by simulation")).to_be_hidden()
    assert accessibility_violations(shared) == []

    open_tab(shared, "Results")
    expect(shared.locator("#dock")).to_contain_text("From the simulation.")
    assert figure(shared, "throughput") == throughput
    button(shared, "Undo").click()
    assert saved_scenario(shared).buffers == (0,)
    expect(button(shared, "Undo")).to_be_disabled()


def test_cancel_keeps_the_leading_design_and_an_edit_is_never_overwritten(shared):
    open_example(shared, "Automated brake disc line")
    example = bcap.example("automated-line")
    open_tab(shared, "Stations")
    button(shared, "Optimize").click()
    expect_refining(shared)
    expect(shared.locator("body")).to_have_attribute("data-engine", "busy")
    expect(shared.get_by_test_id("throughput")).to_have_count(0)
    by_the_model = bcap.optimize(example)
    expect(cell(shared, "Buffers", "Grind")).to_have_value(str(by_the_model.buffers[3]))

    button(shared, "Cancel").click()
    wait_for_engine(shared)
    expect(answer(shared)).to_contain_text("Cancelled: best so far")
    expect(answer(shared)).to_contain_text("Unfinished")
    kept = saved_scenario(shared)
    assert kept.buffers != example.buffers
    expect_result_of(shared, bcap.to_document(kept))
    button(shared, "Undo").click()
    assert saved_scenario(shared) == example

    button(shared, "Optimize").click()
    expect_refining(shared)
    retype(cell(shared, "Buffers", "Pack"), "77")
    wait_for_engine(shared)
    expect(answer(shared)).to_contain_text("Proposed design")
    assert saved_scenario(shared).buffers == (*by_the_model.buffers[:-1], 77)


def test_a_slider_refines_only_once_it_is_let_go(shared):
    open_network(shared, NEEDS_TWO_PLACES)
    before = saved_scenario(shared)
    box = shared.get_by_role("slider", name="Demand").bounding_box()
    middle = box["y"] + box["height"] / 2
    shared.mouse.move(box["x"] + box["width"] / 3, middle)
    shared.mouse.down()
    shared.mouse.move(box["x"] + box["width"] / 2, middle, steps=3)
    expect(standing(shared)).to_have_text("reaches the target in simulation")
    expect(source(shared)).to_have_text("blocking model")

    shared.mouse.up()
    expect(answer(shared)).to_contain_text("Refined by simulation")
    expect(source(shared)).to_contain_text("simulated")
    button(shared, "Undo").click()
    assert saved_scenario(shared) == before


def test_a_model_of_the_paper_is_refined_only_when_asked(shared):
    open_network(shared, OVERRATED)
    optimize(shared)
    expect(cell(shared, "Servers", "Desk")).to_have_value("1")
    expect(source(shared)).to_have_text("published model")
    expect(standing(shared)).to_have_text("misses the target in simulation")

    button(shared, "Refine by simulation").click()
    expect(standing(shared)).to_have_text("reaches the target in simulation")
    shared.get_by_text("How simulation chose").click()
    expect(answer(shared).get_by_text("fresh random numbers")).to_be_visible()
    expect(answer(shared).get_by_role("row", name="Chosen")).to_contain_text("±")
    expect(cell(shared, "Servers", "Desk")).to_have_value("2")


def test_a_design_of_ones_own_that_misses_in_simulation_can_be_mended(shared):
    open_network(shared, OVERRATED)
    expect(standing(shared)).to_have_text("misses the target in simulation")
    button(shared, "Refine by simulation").click()
    expect(standing(shared)).to_have_text("reaches the target in simulation")
    assert saved_scenario(shared).servers == (2,)


def test_impossible_is_not_final_until_simulation_agrees(shared):
    # The expansion method drops jobs inside the line. Erlang's formula lets in 4 / 1.4 at Cut.
    fixed = {"max_servers": 1, "buffers": 0, "max_buffers": 0}
    question = {"model": "gem", "objective": {"target_throughput": 2.1}}
    open_network(shared, pair(cut=fixed, weld=fixed, **question))
    optimize(shared)
    expect(answer(shared)).to_contain_text("Impossible by the model")
    expect(answer(shared)).to_contain_text("Simulation has not confirmed this")

    button(shared, "Refine by simulation").click()
    expect(answer(shared)).to_contain_text("Refined by simulation")
    expect(standing(shared)).to_have_text("reaches the target in simulation")


def test_simulation_is_a_model_that_every_tab_takes(shared):
    open_network(shared, NEEDS_TWO_PLACES)
    field(shared, "Model").select_option("simulation")
    expect(shared.locator(".check-block")).to_have_attribute("data-verdict", "simulated")
    expect(source(shared)).to_contain_text("simulated, ±")
    expect(standing(shared)).to_have_text("misses the target in simulation")
    assert figure(shared, "throughput") == pytest.approx(2 / 3, abs=0.005)

    open_tab(shared, "Marginals")
    expect(shared.locator("#dock").get_by_role("row", name="Desk")).to_contain_text(
        re.compile(r"\+0\.1[89]\d* ± ")
    )
    for view, title in [
        ("Time use", "idle time (simulation)"),
        ("Servers or buffers", "(simulation)"),
        ("Frontier", "(simulation)"),
        ("Enumeration", "(blocking model)"),
        ("II. Estimate", "Estimat"),
        ("Models and simulation", "The models against"),
    ]:
        shown = finished(open_view(shared, view), title)
    assert [row[0] for row in table_rows(shown)].count("Simulation") == 1

    open_tab(shared, "Stations")
    assert optimize(shared)[1] == pytest.approx(14 / 15, abs=0.01)
    expect(cell(shared, "Buffers", "Desk")).to_have_value("2")
    expect(standing(shared)).to_have_text("reaches the target in simulation")


def test_repairs_stand_apart_from_work_only_where_there_are_any(shared):
    # Never starved or blocked, it works for 30 and is then in repair for 10.
    machine = single(arrival_rate="unlimited", mtbf=30, mttr=10) | {"objective": {"budget": 9}}
    open_network(shared, machine)
    expect(shared.locator("#diagram .net-down")).to_have_text("25%")
    open_tab(shared, "Results")
    dock = shared.locator("#dock")
    expect(dock.get_by_role("row").first).to_contain_text("WorkingIn repairBlockedIdle")
    expect(dock.get_by_role("row", name="Desk")).to_contain_text("75.0%25.0%0.0%0.0%")
    chart = finished(open_view(shared, "Time use"), "in repair")
    expect(chart.locator(".chart").first).to_contain_text("75%25%")
    shared.evaluate("dispatchEvent(new Event('beforeprint'))")
    expect(shared.locator(".report-stations")).to_contain_text(re.compile("In repair.*75%25%"))
    shared.evaluate("dispatchEvent(new Event('afterprint'))")
    button(shared, "Play").click()
    expect(shared.locator("#diagram")).to_contain_text("Time working, blocked, in repair, idle")
    button(shared, "Pause").click()

    open_network(shared, single())
    open_tab(shared, "Results")
    expect(dock.get_by_role("row").first).to_contain_text("BusyBlockedIdle")
    expect(shared.locator("#diagram .net-down")).to_have_count(0)
