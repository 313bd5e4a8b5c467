"""Links, the presentation and the embedded view."""

import re
from urllib.parse import quote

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
    open_example,
    open_network,
    optimize,
    pair,
    retype,
    saved_scenario,
    share_link,
    single,
)
from tests.browser.support import accessibility_violations, module_url

QR_OF = """async ([url, link]) => {
    const { qrCode } = await import(url);
    return (await qrCode(link)).querySelector("path").getAttribute("d");
}"""


def link_to(document, host):
    return bcap.to_link(bcap.from_document(document), host.url)


def expect_qr_code(page, scope, link):
    wanted = page.evaluate(QR_OF, [module_url(page, "views/share/qr.js"), link])
    expect(scope.get_by_role("img", name="QR code").locator("path")).to_have_attribute("d", wanted)


def test_a_link_shows_its_answer_and_settings_in_a_fresh_browser(shared, visit):
    open_network(shared, pair(name="For a friend", model="published", seed=7))
    field(shared, "Method").select_option("powell")
    objective, throughput = optimize(shared)
    button(shared, "Share").click()
    button(shared, "Copy link").click()
    expect(button(shared, "Copied")).to_be_visible()
    link = shared.evaluate("navigator.clipboard.readText()")
    expect_qr_code(shared, shared.get_by_role("dialog"), link)
    shared.keyboard.press("Escape")
    expect(shared).to_have_url(link)

    friend = visit(link)

    expect_figure(friend, "objective", objective)
    expect_figure(friend, "throughput", throughput)
    expect(answer(friend)).to_contain_text(re.compile("Best found|Optimal"))
    expect(field(friend, "Method")).to_have_value("powell")
    assert saved_scenario(friend) == saved_scenario(shared)


def test_there_is_no_link_to_a_network_with_an_error(shared):
    open_network(shared, single())
    retype(cell(shared, "Servers", "Desk"), "0")
    button(shared, "Share").click()
    expect(shared.get_by_role("dialog")).to_contain_text("servers must be 1 or more")


@pytest.mark.parametrize(
    ("rate", "mangle"),
    [
        (1, lambda payload: f"{payload})."),
        (2, lambda payload: quote(payload, safe="").replace(".", "%2E").replace("-", "%2D")),
    ],
    ids=["punctuation", "percent-encoded"],
)
def test_a_link_opens_after_a_mail_program_has_handled_it(shared, host, rate, mangle):
    document = pair(cut={"arrival_rate": rate})
    payload = link_to(document, host).partition("#")[2]
    shared.goto(f"{shared.url.partition('#')[0]}#{mangle(payload)}")
    expect_result_of(shared, document)


@pytest.mark.parametrize(
    ("clue", "harm"),
    [
        ("cut off", lambda link: link[:-20]),
        ("damaged", lambda link: link.replace("#v1.e", "#v1.f")),
    ],
)
def test_a_harmed_link_gets_the_terminals_message_and_costs_no_work(shared, host, clue, harm):
    open_network(shared, pair(name=f"Before it was {clue}"))
    link = harm(link_to(single(), host))
    with pytest.raises(bcap.ScenarioError, match=clue) as refusal:
        bcap.parse(link)

    shared.goto(link)

    expect(shared.locator("#alerts")).to_contain_text(str(refusal.value))
    expect(field(shared, "Network name")).to_have_value(f"Before it was {clue}")
    assert shared.url == link


def test_the_presentation_has_large_type_and_a_code_that_follows_the_network(shared, host):
    def type_size():
        """Found and measured in one step, as a check under way draws the figure anew."""
        figure = "document.querySelector('[data-testid=throughput]')"
        return shared.wait_for_function(f"{figure}?.getBoundingClientRect().height").json_value()

    open_example(shared, "Split, 3 stations")
    usual = type_size()
    button(shared, "Present").click()
    assert type_size() > 1.2 * usual
    expect(shared).to_have_url(f"{host.url}?example=split-3&present")
    expect_qr_code(shared, shared.locator("#invite"), f"{host.url}?example=split-3")

    shared.get_by_role("slider", name="Demand").press("ArrowRight")
    expect(answer(shared)).to_contain_text(re.compile("Best found|Optimal"))
    assert accessibility_violations(shared) == []
    shared.keyboard.press("Escape")
    link = share_link(shared)
    button(shared, "Present").click()
    shared.locator("#invite button").click()
    expect_qr_code(shared, shared.get_by_role("dialog"), link)
    shared.keyboard.press("Escape")
    button(shared, "Leave presentation").click()
    expect(button(shared, "Present")).to_be_focused()


def test_the_embed_code_works_on_a_course_page_and_stores_nothing(shared, visit, host):
    open_network(shared, pair(name='"><script>alert(1)</script>'))
    button(shared, "Share").click()
    shared.get_by_text("Embed in a course page").click()
    code = field(shared, "Embed code").input_value()

    course = visit("LICENSE.txt", ready=False)
    course.route("**/course.html", lambda route: route.fulfill(body=code, content_type="text/html"))
    course.goto(f"{host.url}course.html")
    frame = course.locator("iframe").element_handle().content_frame()

    expect(course.locator("script")).to_have_count(0)
    expect_result_of(frame, pair())
    expect(button(frame, "Examples")).to_have_count(0)
    objective = optimize(frame)[0]
    assert objective == pytest.approx(bcap.optimize(bcap.from_document(pair())).objective)
    assert course.evaluate("localStorage.length") == 0
    assert accessibility_violations(frame) == []
    way_out = frame.get_by_role("link", name="Open in BCAP").get_attribute("href")
    assert bcap.evaluate(bcap.parse(way_out)).objective == pytest.approx(objective)


def test_the_presentations_code_follows_optimize(shared, host):
    open_example(shared, "Metal workshop")
    button(shared, "Present").click()
    expect_qr_code(shared, shared.locator("#invite"), f"{host.url}?example=workshop")
    optimize(shared)
    workshop = bcap.example("workshop")
    plan = bcap.optimize(workshop)
    best = workshop.with_allocation(plan.servers, plan.buffers)
    expect(shared).to_have_url(re.compile("#v1"))
    link = shared.url.replace("?present", "")
    assert bcap.parse(link) == best != workshop
    expect_qr_code(shared, shared.locator("#invite"), link)
    shared.keyboard.press("Escape")
