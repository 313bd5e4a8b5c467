"""Old browsers, frames and embeds, what shows before Python, and the manual's pages."""

import base64
import json
import zlib

import pytest
from playwright.sync_api import expect

import bcap_core as bcap
from tests.browser.support import SMALL_EXAMPLE, accessibility_violations, wait_for_engine

AS_FIREFOX_115 = """
    for (const name of ["popover", "showPopover", "hidePopover", "togglePopover"])
        delete HTMLElement.prototype[name];
    delete HTMLButtonElement.prototype.popoverTargetElement;
    for (const name of Object.keys(Element.prototype))
        if (/^(aria|role$)/.test(name)) delete Element.prototype[name];
    delete Intl.Segmenter, delete Map.groupBy, delete Object.groupBy, delete Promise.withResolvers;
    // Chromium's own style sheet hides any popover that it has not opened itself.
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(':where([popover][class~=":popover-open"]) { display: block }');
    document.adoptedStyleSheets = [sheet];
"""
STORED = """async () => [
    ...(await caches.keys()),
    ...(await navigator.serviceWorker.getRegistrations()).map(({ scope }) => scope),
    ...(await indexedDB.databases()).map(({ name }) => name),
    ...Object.keys(localStorage),
    ...Object.keys(sessionStorage),
]"""


def without_python(visit, address, script=None, **options):
    """A page whose Python is still loading, and stays so."""
    context = visit.new_context(**options)
    if script:
        context.add_init_script(script)
    page = context.new_page()
    page.route("**/engine/worker.js", lambda route: route.fulfill(content_type="text/javascript"))
    page.goto(visit.url + address)
    return page


def framed(visit, sandbox):
    page = visit("LICENSE.txt", ready=False, service_workers="allow")
    address = f"{visit.url}{SMALL_EXAMPLE}&amp;embed"
    frame = f'<iframe src="{address}" sandbox="{sandbox}" width="900" height="600"></iframe>'
    page.evaluate("(frame) => { document.body.innerHTML = frame }", frame)
    return page, page.frame_locator("iframe")


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("delete Array.prototype.toSorted", "too old for BCAP. It needs Safari 16.4"),
        ("delete window.WebAssembly", "WebAssembly, which is turned off"),
    ],
)
def test_a_browser_that_cannot_run_the_page_is_told_why(visit, script, message):
    page = visit(ready=False, script=script)
    expect(page.get_by_role("alert")).to_contain_text(message)
    assert page.workers == []


def test_menus_work_without_popovers_and_close_on_an_outside_tap(visit):
    page = without_python(visit, SMALL_EXAMPLE, AS_FIREFOX_115, has_touch=True)
    opener, menu = page.get_by_role("button", name="Export"), page.get_by_role("menu")
    opener.tap()
    expect(menu).to_be_visible()
    opener.tap()
    expect(menu).to_be_hidden()
    opener.tap()
    expect(menu).to_be_visible()
    # The browser's own dismissal would wait for the finger to lift, which iOS may never report.
    page.locator("#answer").dispatch_event("pointerdown", {"pointerType": "touch"})
    expect(menu).to_be_hidden()
    labelled = "Object.assign(document.createElement('p'), { ariaLabel: 'a' }).outerHTML"
    assert page.evaluate(labelled) == '<p aria-label="a"></p>'


def test_an_embed_runs_in_a_sandbox_that_keeps_its_origin_and_stores_nothing(visit):
    page, frame = framed(visit, "allow-scripts allow-same-origin")
    expect(frame.locator("body")).to_have_attribute("data-engine", "ready")
    frame.get_by_role("button", name="Optimize").click()
    expect(frame.get_by_test_id("objective")).to_contain_text("3.04")
    assert page.evaluate(STORED) == []
    # The same test sees what an ordinary visit stores.
    page.goto(visit.url + SMALL_EXAMPLE)
    wait_for_engine(page)
    assert page.evaluate(STORED) != []


@pytest.mark.parametrize(
    ("sandbox", "message"), [("allow-scripts", "allow-same-origin"), ("", "needs JavaScript")]
)
def test_a_stricter_sandbox_is_named_as_the_cause(visit, sandbox, message):
    _, frame = framed(visit, sandbox)
    body = frame.locator("body")
    expect(body).to_contain_text(message, use_inner_text=True)
    expect(body).not_to_contain_text("connection", use_inner_text=True)


@pytest.mark.parametrize("kind", ["example", "lesson", "link"])
def test_the_network_shows_while_python_loads(visit, kind):
    address = {
        "example": "?example=clinic",
        "lesson": "?lesson=blocking",
        "link": bcap.to_link(bcap.example("hospital")),
    }[kind]
    page = without_python(visit, address)
    stations = page.locator("#diagram [data-station]")
    expect(stations.first).to_be_visible()
    if kind == "link":
        expect(page.locator("#diagram")).to_contain_text("Ward")
    wait_for_engine(page, "loading")


def test_python_has_the_last_word_on_a_link_that_was_shown_early(visit):
    document = {"version": 1, "stations": [{"name": "A", "service_rate": -1, "servers": 1e300}]}
    payload = base64.urlsafe_b64encode(zlib.compress(json.dumps(document).encode()))
    page = visit("#v1." + payload.decode().rstrip("="))
    expect(page.get_by_role("alert").filter(has_text="instead")).to_be_visible()
    assert page.evaluate("Object.keys(localStorage).filter((key) => /work/.test(key))") == []


def test_the_manual_follows_the_pages_theme_and_is_accessible_on_a_phone(visit):
    phone = {"width": 390, "height": 800}
    page = visit("manual/format.html", ready=False, viewport=phone)
    assert accessibility_violations(page) == []
    assert page.evaluate("document.documentElement.scrollWidth") == phone["width"]
    expect(page.locator("body")).to_have_css("background-color", "rgb(255, 255, 255)")
    page.evaluate("localStorage.setItem('bcap.theme', 'dark')")
    page.get_by_role("link", name="Tutorial").last.click()
    expect(page.locator("body")).to_have_css("background-color", "rgb(26, 30, 38)")
    assert accessibility_violations(page) == []
