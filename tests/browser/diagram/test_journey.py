"""A student's first visit: from nothing to a shared, optimised network."""

import re

import pytest
from playwright.sync_api import expect

import bcap_core as bcap
from tests.browser.diagram.support import middle
from tests.browser.support import wait_for_engine


def drawing(page):
    """Each station's name, servers, buffers and rate."""
    titles = page.locator(".diagram-surface .net-station > title").all_text_contents()
    return [re.sub(r" \(today \d+\)", "", title).split(", ")[:3] for title in titles]


def test_draw_five_stations_optimise_and_open_the_link_elsewhere(diagram, visit):
    page = diagram.page
    page.get_by_role("button", name="New", exact=True).click()
    page.get_by_role("button", name="Blank").click()
    diagram.button("Add the first station").click()
    for source in ("Station 1", "Station 2", "Station 3"):
        diagram.handle(source).click()
    diagram.card("Station 2").hover()
    diagram.handle("Station 2").click()
    diagram.drag_route("Station 5", middle(diagram.card("Station 4")))
    diagram.figure("Station 3", "service_rate").click()
    diagram.type("4")
    diagram.station("Station 1").locator(".net-name").dblclick()
    diagram.type("Intake")
    assert diagram.routes == {
        ("Intake", "Station 2"): 1,
        ("Station 2", "Station 3"): 0.5,
        ("Station 2", "Station 5"): 0.5,
        ("Station 3", "Station 4"): 1,
        ("Station 5", "Station 4"): 1,
    }

    page.get_by_role("button", name="Optimize").click()
    expect(diagram.station("Intake")).to_have_accessible_name(re.compile(r"\(today \d+\)"))
    wait_for_engine(page)
    objective = float(page.get_by_test_id("objective").get_attribute("data-value"))
    assert diagram.flaws() == []
    page.get_by_role("button", name="Share", exact=True).click()
    link = page.get_by_role("textbox", name="Link", exact=True).input_value()
    assert bcap.evaluate(bcap.parse(link)).objective == pytest.approx(objective, rel=1e-4)

    friend = visit(link)
    shown = friend.get_by_test_id("objective")
    expect(shown).to_have_attribute("data-value", re.compile(r"\d"))
    assert float(shown.get_attribute("data-value")) == pytest.approx(objective, rel=1e-4)
    assert drawing(friend) == drawing(page)
    assert len(drawing(friend)) == 5
