"""A lecturer makes a lesson, and a student opens its link."""

from playwright.sync_api import expect

from bcap_core.teaching.authored import read_lesson_link
from tests.browser.page.steps import button, cell, choose, field, open_network, retype, single
from tests.browser.page.test_sharing import expect_qr_code
from tests.browser.support import accessibility_violations
from tests.browser.teaching.support import expect_throughput
from tests.teaching.test_authored import MARKUP


def test_a_lesson_is_made_kept_edited_and_shared(visit):
    page = visit("?example=series-3")
    open_network(page, single(buffers=1))
    choose(page, "Learn", "Make a lesson")
    field(page, "Title").fill("<b>Room</b>")
    field(page, "Note on step 1").fill(MARKUP)
    button(page, "Make the next design").click()
    retype(cell(page, "Buffers", "Desk"), "2")
    button(page, "Add this design").click()
    field(page, "Name of step 2").fill("Two places")
    field(page, "Note on step 2").fill("n" * 2001)
    expect(page.get_by_role("dialog")).to_contain_text("Step 2 of the lesson")
    expect(button(page, "Copy link")).to_be_disabled()
    field(page, "Note on step 2").fill("Roomier.")

    page.reload()
    button(page, "Edit and share").click()
    button(page, "Move step 2 up").click()
    button(page, "Delete step 2").click()
    button(page.get_by_role("dialog"), "Undo").click()
    expect(button(page, "Copy link")).to_be_enabled()
    assert accessibility_violations(page) == []
    link = field(page, "Lesson link").input_value()
    steps = read_lesson_link(link).steps
    assert [(s.note, s.scenario.buffers) for s in steps] == [("Roomier.", (2,)), (MARKUP, (1,))]

    page.keyboard.press("Escape")
    page.goto(link)
    card = page.get_by_role("region", name="Lesson", exact=True)
    expect(card.get_by_role("heading")).to_contain_text("<b>Room</b>")
    expect_throughput(page, 14 / 15)
    expect(card.get_by_role("status")).to_contain_text("0.933")
    card.get_by_role("button", name="Design 2").click()
    expect_throughput(page, 6 / 7)
    expect(card.get_by_role("status")).to_contain_text(["Roomier.0.933", f"{MARKUP}0.857"])
    expect(card.locator("b, img")).to_have_count(0)
    button(page, "Present").click()
    expect_qr_code(page, page.locator("#invite"), link.replace("#", "?step=2#"))
    page.keyboard.press("Escape")
    button(card, "Edit a copy").click()
    expect(field(page, "Note on step 2")).to_have_value(MARKUP)
    page.keyboard.press("Escape")

    page.goto(f"{page.url.partition('#')[0]}#{link.partition('#')[2][:-20]}")
    expect(page.locator("#alerts")).to_contain_text("cut off")
