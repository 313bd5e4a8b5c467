"""The lessons, as a student follows them."""

import pytest
from playwright.sync_api import expect

import bcap_core as bcap
from bcap_core.jobs import finish
from bcap_core.teaching.lessons import TITLES, finding_job, lesson
from tests.browser.support import accessibility_violations
from tests.browser.teaching.support import (
    PHONE,
    centre,
    expect_throughput,
    finished,
    misplaced_labels,
    open_view,
    paste_link,
    tooltip,
)
from tests.teaching.closed_forms import markovian_throughput

TITLE_WORDS = {
    "time": "blocked and idle",
    "gains": "Throughput gained",
    "models": "The models against",
    "sweep/scv": "by service variability",
    "sweep/price_ratio": "by price ratio",
}


def start(page, name):
    page.get_by_role("button", name="Learn").click()
    page.get_by_role("menuitem", name=TITLES[name]).click()
    card = page.get_by_role("region", name="Lesson")
    expect(card).to_contain_text(lesson(name).question)
    return card


@pytest.mark.parametrize("name", TITLES)
def test_each_step_shows_its_scenario_its_chart_and_its_finding(page, name):
    card = start(page, name)
    assert f"lesson={name}" in page.url
    for index, step in enumerate(lesson(name).steps):
        card.get_by_role("button", name=step.label).click()
        shown = card.locator("li", has_text=step.label).get_by_role("status")
        expect(shown).to_have_text(finish(finding_job(name, index)))
        result = (bcap.optimize if step.action == "optimize" else bcap.evaluate)(step.scenario)
        expect_throughput(page, result.throughput)
        if step.view:
            expect(page.get_by_role("group", name=TITLE_WORDS[step.view])).to_be_visible()
        if step.action == "animate":
            page.get_by_role("button", name="Pause").click()
    findings = [finish(finding_job(name, index)) for index in range(len(lesson(name).steps))]
    expect(card.get_by_role("status")).to_have_text(findings)
    explanation = card.get_by_text(lesson(name).explanation[0])
    expect(explanation).to_be_hidden()
    card.get_by_text("Why?").click()
    expect(explanation).to_be_visible()


def test_a_lesson_works_by_keyboard_and_leaves_earlier_work_alone(page):
    own = bcap.example("series-3")
    paste_link(page, own)
    card = start(page, "servers-or-buffers")
    card.locator("summary").first.focus()
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect_throughput(page, markovian_throughput(8, 10, 1, 1))
    assert accessibility_violations(page) == []
    page.keyboard.press("Control+z")
    expect_throughput(page, markovian_throughput(8, 10, 1, 0))

    card.get_by_role("button", name="Next lesson").press("Enter")
    expect(card.locator("summary", has_text=f"Lesson 2 of {len(TITLES)}")).to_be_focused()
    card.get_by_role("button", name="Leave the lesson").press("Enter")
    expect(card).to_be_hidden()
    expect_throughput(page, markovian_throughput(1, 2, 4, 0))
    for _ in range(3):
        page.go_back()
    expect_throughput(page, bcap.evaluate(own).throughput)


def test_a_presented_chart_stands_beside_the_animation(page):
    card = start(page, "blocking")
    page.get_by_role("button", name="Present").click()
    card.get_by_role("button", name="See where the time goes").click()
    figure = finished(page.locator(".figure"), "Busy, blocked and idle")
    assert misplaced_labels(figure) == []
    assert figure.locator(".chart").bounding_box()["height"] > 250
    figure.get_by_role("application").press("Home")
    page.keyboard.press("Escape")  # closes the tooltip, and no more
    card.get_by_role("button", name="Watch the line").click()
    page.get_by_role("button", name="Pause").click()
    drawing, chart = page.locator(".diagram-stage").bounding_box(), figure.bounding_box()
    assert drawing["x"] + drawing["width"] <= chart["x"]
    assert min(drawing["width"], drawing["height"]) > 250
    page.get_by_role("button", name="Enlarge the panel").click()
    expect(page.locator("#diagram")).to_be_hidden()
    page.get_by_role("button", name="Enlarge the panel").click()
    page.get_by_role("button", name="Leave presentation").click()


def test_a_lesson_link_on_a_phone_by_touch_in_the_dark(visit):
    page = visit("?lesson=servers-or-buffers", color_scheme="dark", **PHONE)
    card = page.get_by_role("region", name="Lesson")
    card.get_by_role("button", name="Keep adding each").tap()
    card.get_by_role("button", name="Go to the chart").tap()
    figure = finished(page.locator(".figure"), "Throughput gained")
    expect(figure.locator(".chart")).to_be_in_viewport(ratio=0.9)
    assert misplaced_labels(figure) == []

    finished(open_view(page, "Frontier"), "Cost against throughput")
    point = figure.locator("[data-mark=dot] circle").nth(1)
    point.scroll_into_view_if_needed()
    page.touchscreen.tap(*centre(point))
    assert tooltip(figure)["Servers"] == "2"
    expect(figure.locator(".chart-tip")).to_contain_text("Tap again")
    expect(figure.locator(".chart-tip")).to_be_in_viewport(ratio=1)
    expect_throughput(page, markovian_throughput(8, 10, 1, 0))
    page.touchscreen.tap(*centre(point))
    expect_throughput(page, markovian_throughput(8, 10, 2, 0))

    finished(open_view(page, "Sweep"), "Best design by")
    assert misplaced_labels(figure) == []
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE["viewport"]["width"]
    assert accessibility_violations(page) == []


def test_a_presented_lesson_with_exact_figures_keeps_the_sentence(page):
    start(page, "pooling")
    page.get_by_role("button", name="Present").click()
    expect(page.get_by_test_id("sentence")).to_contain_text("wait under 20")
    expect(page.get_by_test_id("sentence")).to_be_visible()
