"""Today's design stays until a proposal is adopted, and the answer is in the user's words."""

import re

import pytest
from playwright.sync_api import expect

import bcap_core as bcap
from tests.browser.page.steps import (
    answer,
    button,
    cell,
    expect_figure,
    field,
    figure,
    open_example,
    open_network,
    open_tab,
    optimize,
    pair,
    retype,
    saved_scenario,
    sentence,
    share_link,
    show_design,
    single,
)
from tests.browser.support import accessibility_violations, wait_for_engine

# One erlang. By Erlang B, 1, 2 and 3 beds refuse 1/2, 1/5 and 1/16 of the patients.
WARD = single(service_rate=1, max_buffers=0) | {
    "version": 2,
    "time_unit": "day",
    "job_name": "patient",
    "server_name": "bed",
    "objective": {"max_loss": 0.1},
}


def changes(page):
    return answer(page).get_by_role("table").filter(has_text="→")


def test_a_proposal_is_switched_reloaded_adopted_and_discarded(shared):
    open_network(shared, WARD)
    beds = cell(shared, "Servers", "Desk")
    assert optimize(shared)[1] == pytest.approx(15 / 16)
    expect(sentence(shared)).to_contain_text(
        "Add 2 beds, for 3 in all. Refusals fall from 50% to 6."
    )
    assert bcap.parse(share_link(shared)).servers == (3,)
    assert saved_scenario(shared).servers == (3,)
    expect(shared.get_by_text("saved. It holds the proposal, and not today’s")).to_be_visible()
    assert accessibility_violations(shared) == []

    show_design(shared, "Today")
    expect(beds).to_have_value("1")
    expect(sentence(shared)).to_contain_text("50% of patients are refused (the limit is 10%)")
    show_design(shared, "Proposal")
    expect(answer(shared)).to_contain_text("binds")

    shared.reload()
    expect(sentence(shared)).to_contain_text("Add 2 beds, for 3 in all. Refusals fall from 50%")
    expect(answer(shared)).to_contain_text(re.compile("binds.*Relaxed to 20%, it would save 1 bed"))
    button(shared, "Discard").click()
    expect(beds).to_have_value("1")
    button(shared, "Undo").click()
    button(shared, "Adopt").click()
    expect(beds).to_have_value("3")
    expect(button(shared, "Discard")).to_be_hidden()
    expect(changes(shared)).to_have_count(0)
    button(shared, "Undo").click()
    expect(changes(shared)).to_contain_text("1 → 3")


def test_a_link_finds_again_which_limits_bind(shared):
    # The model has no formula for this cap, which is never reached, so simulation must search.
    ward = bcap.from_document(WARD | {"conwip": 9}).with_allocation([3], [0])
    shared.goto(bcap.to_link(ward, shared.url.partition("#")[0]))
    expect(answer(shared)).to_contain_text(re.compile("binds.*it would save 1 bed"))
    # The design may be its sender's proposal.
    expect(sentence(shared)).not_to_have_class(re.compile("stale"))
    expect(sentence(shared)).to_contain_text("patients are refused")
    expect(sentence(shared)).not_to_contain_text("today")


def test_an_impossible_target_leaves_the_users_buffers_alone(shared):
    locked = {"min_servers": 1, "max_servers": 1, "buffers": 12}
    open_network(shared, pair(locked, locked, objective={"target_throughput": 4.5}))
    before = saved_scenario(shared)
    optimize(shared)
    expect(sentence(shared)).to_contain_text("No design reaches 4.5 jobs")
    expect(answer(shared).locator(".callout.error")).to_contain_text("cannot be reached")
    assert saved_scenario(shared) == before
    shared.reload()
    expect(answer(shared).locator(".callout.error")).to_contain_text("cannot be reached")
    show_design(shared, "Nearest")
    expect(changes(shared)).to_contain_text("12 →")


def test_confirming_the_hours_in_a_day_keeps_what_the_search_found(shared):
    ward = {"name": "Ward", "arrival_rate": 1, "service_time": "24 h", "max_buffers": 0}
    open_network(shared, WARD | {"stations": [ward]})
    optimize(shared)
    button(shared, "Yes, 24 hours").click()
    expect(button(shared, "Yes, 24 hours")).to_be_hidden()
    expect(answer(shared)).to_contain_text("binds")
    assert saved_scenario(shared).hours_per_day == 24


def test_buffers_only_keeps_todays_servers_and_not_the_proposals(shared):
    open_network(shared, single(service_rate=1) | {"objective": {"buffer_cost": 50}})
    optimize(shared)
    expect(changes(shared)).to_contain_text("1 →")
    shared.get_by_role("radio", name="Buffers only").check()
    optimize(shared)
    assert saved_scenario(shared).servers == (1,)


def test_after_a_drag_the_changes_count_from_todays_design(shared):
    open_example(shared, "Walk-in clinic")
    open_tab(shared, "Stations")
    today = bcap.example("clinic")
    expect(shared.locator("#question")).to_contain_text(re.compile(r"has its own .* price"))
    demand = shared.get_by_role("slider", name="Demand")
    for _ in range(2):
        demand.press("PageUp")
        wait_for_engine(shared)
    proposed = saved_scenario(shared)
    assert proposed.buffers != today.buffers
    for was, now in zip(today.stations, proposed.stations, strict=True):
        if was.buffers != now.buffers:
            row = changes(shared).get_by_role("row", name=was.name)
            expect(row).to_contain_text(f"{was.buffers} → {now.buffers}")
    show_design(shared, "Today")
    kept = saved_scenario(shared)
    assert (kept.servers, kept.buffers) == (today.servers, today.buffers)


def test_sliders_can_show_todays_design_under_new_demand(shared):
    open_network(shared, WARD)
    optimize(shared)
    modes = shared.locator("#question")
    modes.get_by_role("radio", name="Today’s").check()
    shared.get_by_role("slider", name="Demand").press("End")
    expect_figure(shared, "throughput", 3 / 4)  # Three erlangs at one bed.
    modes.get_by_role("radio", name="Optimized").check()
    expect(cell(shared, "Servers", "Desk")).to_have_value("1")
    show_design(shared, "Proposal")
    expect(sentence(shared)).to_contain_text("Refusals fall from 75% to 35% (the limit is 10%)")


@pytest.mark.usefixtures("full_checks")
def test_refining_keeps_the_list_of_changes(shared):
    # Two servers refuse 1 job in 13, and the published model knows that one is too few.
    goal = {"model": "published", "objective": {"target_throughput": 0.9}}
    open_network(shared, single(max_servers=2, max_buffers=0) | goal)
    optimize(shared)
    expect(changes(shared)).to_contain_text("1 → 2")
    button(shared, "Refine by simulation").click()
    expect(answer(shared)).to_contain_text("Refined by simulation")
    expect(changes(shared)).to_contain_text("1 → 2")
    expect(sentence(shared)).to_contain_text("Add 1 server, for 2 in all.")


def test_the_last_good_result_is_not_from_a_half_typed_number(shared):
    open_network(shared, single())
    rate = cell(shared, "Service rate", "Desk")
    retype(rate, "9")
    expect_figure(shared, "throughput", 9 / 10)
    rate.press_sequentially("x")
    expect(answer(shared)).to_contain_text("Stale: last good result")
    assert figure(shared, "throughput") == pytest.approx(2 / 3)


def test_a_call_centre_gets_an_exact_answer_in_its_own_words(shared):
    # By Erlang C, 18 erlangs need 22 agents for 80% within 20 s; 15 cannot keep up.
    calls = {"arrival_rate": "360/h", "service_time": "3 min", "buffers": "unlimited"}
    limit = {"wait_limit": "20 s", "wait_share": 0.8}
    station = {"name": "Calls", "servers": 19, **calls, **limit}
    open_network(shared, {"version": 2, "server_name": "agent", "stations": [station]})
    retype(cell(shared, "Servers", "Calls"), "15")
    optimize(shared)
    expect(sentence(shared)).to_contain_text("Add 7 agents, for 22 in all. Today’s design cannot")
    expect(shared.get_by_test_id("source")).to_have_text("Exact, by Erlang C")
    expect(shared.get_by_test_id("throughput")).to_have_text("360")
    level = answer(shared).get_by_role("listitem").filter(has_text="80% wait under 20 s at Calls")
    expect(level).to_contain_text(re.compile("binds.*to spare.*save 1 agent"))
    expect(answer(shared)).not_to_contain_text(re.compile("Cost|Objective"))
    expect(shared.locator(".check-block")).to_be_hidden()
    # With room for every call, nothing is said of losses; with no prices, nothing of their ratio.
    expect(answer(shared)).not_to_contain_text(re.compile("refused|lost", re.IGNORECASE))
    expect(shared.get_by_role("slider", name="Price ratio")).to_be_hidden()


def test_an_unlimited_line_under_a_penalty_asks_for_a_goal_and_gives_no_advice(shared):
    open_network(shared, single(arrival_rate="unlimited", service_rate=2 / 3))
    expect(shared.get_by_text("one server counts as much as one waiting place")).to_be_visible()
    open_tab(shared, "Marginals")
    expect(shared.locator("#dock").get_by_role("row", name="Desk")).to_be_visible()
    expect(answer(shared).locator(".next-step")).to_be_empty()
    button(answer(shared), "Set a target").click()
    expect(field(shared, "Target throughput")).to_be_focused()
    expect(field(shared, "Target throughput")).to_have_value("0.6666")  # Today's design reaches it.
    expect(answer(shared).locator(".next-step")).not_to_be_empty()


def test_the_call_centre_example_has_its_time_in_minutes_and_limits_that_bind_together(shared):
    open_example(shared, "Call centre")
    open_tab(shared, "Stations")
    expect(cell(shared, "Mean service time", "Calls")).to_have_value("4 min")
    optimize(shared)
    expect(answer(shared).get_by_text("Relaxing it alone would gain nothing")).to_have_count(2)


def test_optimize_and_the_sentence_have_room_on_small_screens(shared):
    viewport = shared.viewport_size
    open_network(shared, WARD)
    shared.set_viewport_size({"width": 844, "height": 390})
    expect(button(shared, "Optimize")).to_be_in_viewport(ratio=1)
    optimize(shared)
    shared.set_viewport_size({"width": 1024, "height": 768})
    button(shared, "Present").click()
    expect(sentence(shared)).to_contain_text("Add 2 beds")
    assert sentence(shared).bounding_box()["width"] > 1024 / 3
    button(shared, "Leave presentation").click()
    shared.set_viewport_size(viewport)
