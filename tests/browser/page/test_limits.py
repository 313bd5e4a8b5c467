"""Limits as sentences, prices, the user's words, and the waits in the results."""

import re

import pytest
from playwright.sync_api import expect

import bcap_core as bcap
from tests.browser.page.steps import (
    button,
    cell,
    choose,
    field,
    open_network,
    open_tab,
    pair,
    retype,
    saved_scenario,
    single,
)
from tests.browser.support import accessibility_violations


def sentence(page, name):
    return page.locator("#question").get_by_role("group", name=f"Limit: {name}", exact=True)


def goal(page, name):
    return page.get_by_role("radiogroup", name="Goal").get_by_role("radio", name=name)


def standing(page, name):
    return sentence(page, name).get_by_role("img")


def queue(**fields):
    """M/M/1 with a minute between arrivals and 30 s of service: the mean wait is 30 s.

    Its room is finite, so that losses can have a limit, but only 1 job in 2^42 finds it full.
    """
    return single(buffers=40, **fields) | {"version": 2, "time_unit": "minute"}


def test_a_first_limit_becomes_the_goal_and_shows_how_it_stands(shared):
    open_network(shared, queue())
    expect(shared.locator(".limit")).to_have_count(0)
    choose(shared, "Add a limit", "80% wait under 3 s at Desk")
    expect(field(shared, "Service level at Desk")).to_be_focused()
    expect(goal(shared, "Limits")).to_be_checked()
    expect(sentence(shared, "Share lost")).to_contain_text("Assumed")

    # P(wait ≤ t) = 1 − e^(−t)/2, with t in minutes.
    retype(field(shared, "Acceptable wait at Desk"), "20 s")
    expect(standing(shared, "Service level at Desk")).to_have_accessible_name("Missed: 64.2%")
    expect(shared.locator(".net-badge")).to_have_text("Limit missed")
    retype(field(shared, "Service level at Desk"), "60")
    expect(standing(shared, "Service level at Desk")).to_have_accessible_name("Kept: 64.2%")
    expect(shared.locator(".net-badge")).to_have_count(0)
    saved = saved_scenario(shared)
    assert saved.objective.goal == "limits"
    assert (saved.stations[0].wait_share, saved.stations[0].wait_limit) == (0.6, 1 / 3)
    assumed = bcap.evaluate(saved).limits[0]
    expect(field(shared, "Largest share lost")).to_have_value(f"{100 * assumed.bound:g}")
    assert accessibility_violations(shared) == []

    button(sentence(shared, "Service level at Desk"), "Remove limit").click()
    expect(shared.locator(".limit")).to_have_count(0)
    expect(button(shared, "Add a limit")).to_be_focused()
    expect(goal(shared, "Penalty")).to_be_checked()
    shared.keyboard.press("Control+z")
    expect(field(shared, "Acceptable wait at Desk")).to_have_value("20 s")


def test_every_kind_is_added_by_keyboard_beside_a_chosen_goal(shared):
    open_network(shared, queue() | {"objective": {"penalty": 50}})
    for count in range(1, 7):
        button(shared, "Add a limit").press("Enter")
        shared.keyboard.press("Enter")
        expect(shared.locator(".limit")).to_have_count(count)
    saved = saved_scenario(shared)
    assert saved.objective.penalty == 50
    assert len(bcap.evaluate(saved).limits) == 6
    viewport = shared.viewport_size
    shared.set_viewport_size({"width": 320, "height": 640})
    for control in shared.locator(".limit :is(input, select, button)").all():
        box = control.bounding_box()
        assert 0 <= box["x"] <= 320 - box["width"]
    shared.set_viewport_size(viewport)


def test_choosing_the_goal_limits_brings_a_first_one(shared):
    open_network(shared, single(buffers=2))
    goal(shared, "Limits").check()
    expect(field(shared, "Largest share lost")).to_have_value("5")
    expect(standing(shared, "Share lost")).to_have_accessible_name(re.compile("^Missed"))


def test_a_limit_moves_and_follows_its_station(shared):
    open_network(shared, pair(cut={"max_occupancy": 0.9}, version=2))
    field(shared, "Station of the occupancy at Cut").press("ArrowDown")
    expect(field(shared, "Station of the occupancy at Weld")).to_be_focused()
    assert [s.max_occupancy for s in saved_scenario(shared).stations] == [None, 0.9]
    retype(cell(shared, "Name", "Weld"), "<b>Glue\n")
    expect(sentence(shared, "Occupancy at <b>Glue")).to_contain_text("<b>Glue")
    shared.locator(".net-station").last.press("Delete")
    expect(shared.locator(".limit")).to_have_count(0)


@pytest.mark.parametrize("typed", ["150", "most", ""])
def test_an_error_stands_at_its_sentence(shared, typed):
    open_network(shared, queue(max_occupancy=0.9, max_wait=1))
    blank = field(shared, "Highest occupancy at Desk")
    blank.fill(typed)
    expect(blank).to_have_accessible_description(re.compile("percentage"))
    expect(shared.locator(".limit [aria-invalid]")).to_have_count(1)
    button(shared, "Show the limit").click()
    expect(blank).to_be_focused()
    blank.fill("40%")
    expect(standing(shared, "Occupancy at Desk")).to_have_accessible_name("Missed: 50%")


def test_prices_are_not_invented_and_own_prices_are_told(shared):
    question = shared.locator("#question")
    open_network(shared, pair())
    expect(field(question, "Server price")).to_have_value("")
    assert not set("αΛθ") & set(question.inner_text())
    retype(field(question, "Server price"), "7")
    expect(field(question, "Buffer price")).to_have_value("0.5")
    field(question, "Server price").fill("")
    expect(field(question, "Buffer price")).to_have_value("")
    open_network(shared, pair({"server_cost": 2}, {"server_cost": 3, "buffer_cost": 1}))
    expect(field(question, "Server price")).to_have_accessible_description(re.compile("Not used"))
    expect(field(question, "Buffer price")).to_have_accessible_description("Weld has its own.")


def test_the_wait_upstream_is_shown_in_the_users_words(shared):
    document = pair(weld={"buffers": 0, "max_wait": "1 min"}, version=2, time_unit="hour")
    wait = bcap.evaluate(bcap.from_document(document)).stations[1].wait
    shown = f"{60 * wait:.2g} min"
    open_network(shared, document)
    shared.get_by_text("Your own words").click()
    retype(field(shared, "A server is a"), "bed")
    expect(field(shared, "Bed price")).to_be_visible()
    expect(shared.get_by_role("radio", name="Beds only")).to_be_visible()
    open_tab(shared, "Results")
    table = shared.get_by_role("group", name="Results by station")
    expect(table.get_by_role("columnheader", name="Beds")).to_be_visible()
    expect(table.get_by_role("columnheader", name="In buffer")).to_be_visible()
    expect(table.get_by_role("row", name="Weld").locator(".missed")).to_have_text(shown)
    weld = shared.locator(".net-station").last
    # The figure that misses the limit is the model's, and then the simulation's.
    tag = re.fullmatch(r"Wait (\S+) min", weld.locator(".net-tag.missed").text_content())
    assert float(tag[1]) == pytest.approx(60 * wait, rel=0.2)
    expect(weld.locator("[data-field=servers]")).to_have_text("1 bed")
    weld.press("Enter")
    expect(shared.locator(".station-facts")).to_contain_text(shown)
    shared.keyboard.press("Escape")
