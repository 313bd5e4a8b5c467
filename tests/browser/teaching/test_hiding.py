"""The answer, hidden until the class has voted."""

import re

from playwright.sync_api import expect

from bcap_core.teaching.lessons import lesson
from tests.browser.page.steps import button, choose, field, open_tab
from tests.browser.page.test_sharing import expect_qr_code
from tests.browser.support import accessibility_violations
from tests.browser.teaching.support import expect_throughput
from tests.browser.teaching.test_lessons import start
from tests.teaching.closed_forms import markovian_throughput


def test_nothing_gives_the_answer_away_until_it_is_revealed(page, host):
    card, steps = start(page, "blocking"), lesson("blocking").steps
    button(page, "Present").click()
    card.get_by_role("button", name=steps[1].label).click()
    marks = page.locator(".diagram-surface").get_by_text(re.compile("Blocked|Bottleneck")).first
    expect(marks).to_be_attached()

    page.keyboard.press("h")
    expect_qr_code(page, page.locator("#invite"), f"{host.url}?lesson=blocking&hide")
    expect(card.get_by_text(steps[1].finding)).to_be_hidden()
    for step in (steps[0], steps[2], steps[3]):
        card.get_by_role("button", name=step.label).click()
    expect(page.get_by_role("button", name="Pause")).to_be_visible()
    expect(card.get_by_role("status")).to_have_text([steps[1].finding])
    assert not re.search("blocked .*%|bottleneck|lost", page.locator("#diagram").aria_snapshot())
    for spoiler in (marks, card.get_by_text("Why?"), page.locator("#answer, .figure")):
        expect(spoiler).to_be_hidden()
    expect(page.locator(".animation-counters")).to_be_hidden()
    expect(page.locator(".diagram-jobs .time-bar").first).to_be_hidden()
    assert accessibility_violations(page) == []

    button(page, "Reveal").click()
    expect(card.get_by_role("status")).to_have_text([step.finding for step in steps])
    expect(page.locator(".figure")).to_be_visible()
    expect(page.get_by_test_id("throughput")).to_be_visible()
    button(page, "Stop the animation").click()


def test_a_search_waits_for_the_vote_and_a_lesson_gives_no_hint(page):
    card = start(page, "servers-or-buffers")
    open_tab(page, "Marginals")
    expect(page.locator("#dock tbody")).to_contain_text("Car wash")
    expect(page.locator("#answer").get_by_text("One more server")).to_be_hidden()
    choose(page, "Learn", "Hide the answer")
    expect(page.locator("#dock tbody")).to_have_count(0)
    open_tab(page, "Stations")

    card.get_by_role("button", name="Find the best at equal prices").click()
    expect(card.locator("li.current")).to_contain_text("The best design has")
    expect(page.locator("#cover")).to_contain_text("The search starts when you reveal")
    servers = field(page.locator("#dock"), "Servers: Car wash")
    expect(servers).to_have_value("1")

    choose(page, "Learn", "Reveal the answer")
    best = min(range(1, 12), key=lambda n: n + 20 * (8 - markovian_throughput(8, 10, n, 0)))
    expect_throughput(page, markovian_throughput(8, 10, best, 0))
    choose(page, "Learn", "Hide the answer")
    expect(servers).to_have_value("1")
    button(page, "Reveal").click()
    expect(servers).to_have_value(f"{best}")
