"""What a newcomer meets, even before Python has arrived."""

import pytest
from playwright.sync_api import expect

import bcap_core as bcap
from bcap_core.teaching.lessons import lesson
from tests.browser.page.steps import button, field
from tests.browser.support import accessibility_violations
from tests.browser.teaching.support import NO_PYTHON, PHONE
from tests.teaching.test_authored import FROZEN


def test_a_lesson_shows_without_python_and_no_click_loses_it(visit):
    page = visit("?lesson=blocking", ready=False, script=NO_PYTHON)
    card, taught = page.get_by_role("region", name="Lesson"), lesson("blocking")
    expect(card).to_contain_text(taught.question)
    expect(page.locator(".net-station")).to_have_count(4)
    page.locator(".diagram-stage").click()
    button(page, "Add station").click()
    card.get_by_role("button", name="Add it at Pack").click()
    expect(card).to_contain_text(taught.steps[3].finding)
    page.reload()
    expect(card).to_contain_text(taught.question)


def test_nothing_can_be_started_in_the_place_of_a_lesson_that_is_on_its_way(visit, host):
    page = visit("LICENSE.txt", ready=False, script=NO_PYTHON)
    held = []
    page.route("**/lessons.json", lambda route: held.append(route))
    page.goto(f"{host.url}?lesson=blocking")
    expect(page.locator("#banner")).to_contain_text("Opening the lesson")
    expect(page.get_by_text("Add the first station")).to_be_hidden()
    page.mouse.click(660, 320)
    page.unroute("**/lessons.json")
    expect(page.get_by_role("region", name="Lesson")).to_contain_text(lesson("blocking").question)

    page.goto(f"{host.url}#{FROZEN.strip().partition('#')[2]}")
    expect(page.locator("#banner")).to_contain_text("A second till, or room to queue?")
    expect(page.locator(".net-station")).to_have_count(1)
    page.locator("#diagram").get_by_text("Add station").click(force=True)
    expect(page.locator(".net-station")).to_have_count(1)
    expect(page.locator("#banner")).to_contain_text("Café tills")


@pytest.mark.parametrize(
    ("start", "name"),
    [
        ("A factory line", "packaging-line"),
        ("A hospital ward", "ward"),
        ("The paper", "combined-16"),
    ],
)
def test_the_first_screen_says_what_bcap_does_and_offers_a_start(visit, start, name):
    page = visit(ready=False, script=NO_PYTHON, **PHONE)
    expect(page.get_by_text("BCAP finds how many")).to_be_in_viewport()
    assert set("ZθαΛ").isdisjoint(page.locator("#workspace").inner_text())
    button(page, start).tap()
    expect(field(page, "Network name")).to_have_value(bcap.example(name).name)
    expect(page.locator("#welcome")).to_be_hidden()


def test_on_a_phone_the_goal_stands_by_optimize(visit):
    page = visit(ready=False, script=NO_PYTHON, **PHONE)
    goal = page.locator("#run").get_by_role("button", name="€100 for each lost job")
    expect(goal).to_be_in_viewport(ratio=1)
    expect(button(page, "Optimize")).to_be_in_viewport(ratio=1)
    assert accessibility_violations(page) == []
    goal.tap()
    expect(page.get_by_role("radio", name="Target")).to_be_in_viewport()
    manual = page.get_by_role("link", name="Manual", exact=True).get_attribute("href")
    assert page.request.get(manual).ok
