"""Work is never lost: to Reload, Back, a link, another tab, or storage that takes nothing."""

import json
from pathlib import Path

import pytest
from playwright.sync_api import expect

import bcap_core as bcap
from tests.browser.page.steps import (
    button,
    cell,
    choose,
    downloaded,
    expect_figure,
    expect_result_of,
    field,
    open_example,
    open_network,
    open_tab,
    pair,
    retype,
    saved_scenario,
    single,
)

FROZEN = json.loads(Path(__file__).with_name("saved-work-v1.json").read_text(encoding="utf-8"))
"""What the first release stores. Never edit it: every later release must open it."""
FROZEN_V2 = json.loads(Path(__file__).with_name("saved-work-v2.json").read_text(encoding="utf-8"))
"""Work with all that version 2 of the scenario added, and its link. Never edit it either."""

BROKEN_STORAGE = {
    "blocked": """Object.defineProperty(window, "localStorage", {
        get() { throw new DOMException("denied", "SecurityError"); } });""",
    "full": """for (let size = 1 << 22; size >= 1; size >>= 1) {
        try { localStorage.setItem(`ballast ${size}`, "x".repeat(size)); } catch {} }""",
}


@pytest.fixture
def without_python(visit):
    """Opens a page whose Python never arrives, which saved work must not depend on."""

    def open_page(address="", script=""):
        stall = "window.Worker = class { postMessage() {} terminate() {} };"
        return visit(address, ready=False, script=stall + script)

    return open_page


def storage(host, items):
    stored = [
        {"name": key, "value": value if isinstance(value, str) else json.dumps(value)}
        for key, value in items.items()
    ]
    origin = "/".join(host.url.split("/")[:3])
    return {"origins": [{"origin": origin, "localStorage": stored}]}


def name(page):
    return field(page, "Network name")


def my_work(page):
    choose(page, "Open", "My work")
    return page.get_by_role("dialog").get_by_role("listitem")


def test_the_first_releases_saved_work_opens(visit, host):
    items = {**FROZEN, "bcap.work.damaged": "{", "bcap.work.newer": {"version": 2}}
    page = visit(storage_state=storage(host, items))

    expect(name(page)).to_have_value("Help desk")
    expect_figure(page, "throughput", 6 / 7)
    expect(page.locator("html")).to_have_css("color-scheme", "dark")
    work = my_work(page)
    expect(work).to_contain_text(["Help desk", "Half typed"])
    work.last.get_by_role("button").first.click()
    expect(field(page, "Scenario JSON")).to_have_value('{"version": 1, "stations": [')
    expect(field(page, "Scenario JSON")).to_have_attribute("aria-invalid", "true")
    assert page.evaluate("localStorage['bcap.work.newer']") == '{"version": 2}'


def test_work_and_links_of_version_2_open(visit, host):
    (work,) = FROZEN_V2["storage"].values()
    wanted = bcap.from_document(work["scenario"])
    page = visit(storage_state=storage(host, FROZEN_V2["storage"]))
    expect(field(page, "Most jobs in the network")).to_have_value("12")
    assert saved_scenario(page) == wanted

    open_network(page, single())
    page.goto(host.url + FROZEN_V2["link"])
    expect(name(page)).to_have_value("Pallet loop")
    assert saved_scenario(page) == wanted


def test_examples_and_pasted_links_never_destroy_work(shared, host):
    open_network(shared, pair(name="Mine"))
    retype(cell(shared, "Buffers", "Weld"), "9")
    open_example(shared, "Merge, 3 stations")
    expect(shared).to_have_url(f"{host.url}?example=merge-3")

    shared.go_back()
    expect_result_of(shared, pair(weld={"buffers": 9}))
    shared.go_forward()
    expect(name(shared)).to_have_value("Merge, 3 stations")
    shared.go_back()
    expect(name(shared)).to_have_value("Mine")

    retype(cell(shared, "Buffers", "Weld"), "8")
    shared.goto(bcap.to_link(bcap.from_document(single() | {"name": "Theirs"}), host.url))
    expect(name(shared)).to_have_value("Theirs")
    expect_figure(shared, "throughput", 2 / 3)
    shared.go_back()
    expect(cell(shared, "Buffers", "Weld")).to_have_value("8")

    open_example(shared, "Series, 3 stations")
    work = my_work(shared)
    expect(work).to_have_count(1)
    button(work, "Delete Mine").click()
    button(work, "Restore").click()
    work.get_by_role("button").first.click()
    expect_result_of(shared, pair(weld={"buffers": 8}))


def test_reload_keeps_the_last_keystroke_and_unread_text(without_python):
    page = without_python("?example=series-3")
    retype(cell(page, "Servers", "S2"), "17")
    page.reload()
    expect(cell(page, "Servers", "S2")).to_have_value("17")

    open_tab(page, "JSON")
    field(page, "Scenario JSON").fill("{ not yet")
    page.reload()
    expect(field(page, "Scenario JSON")).to_have_value("{ not yet")


def test_two_tabs_on_the_same_work_each_keep_their_own(without_python, host):
    first = without_python("?example=series-3")
    retype(name(first), "Common")
    first.reload()
    second = first.context.new_page()
    second.goto(host.url)
    expect(name(second)).to_have_value("Common")

    retype(name(second), "Second tab")
    second.reload()
    first.reload()
    expect(name(first)).to_have_value("Common")
    retype(name(first), "First tab")
    first.reload()
    second.reload()

    expect(name(first)).to_have_value("First tab")
    expect(name(second)).to_have_value("Second tab")
    expect(my_work(second)).to_contain_text(["First tab", "Second tab"])


@pytest.mark.parametrize("fault", BROKEN_STORAGE)
def test_storage_that_takes_nothing_loses_no_work(without_python, fault):
    page = without_python("?example=series-3", BROKEN_STORAGE[fault])
    page.on("dialog", lambda dialog: dialog.accept())
    retype(cell(page, "Servers", "S2"), "17")
    expect(page.locator("#toasts")).to_contain_text("storage is blocked or full")
    text = downloaded(page, button(page, "Save a file").click)[1]
    assert bcap.parse(text).servers[1] == 17

    open_example(page, "Merge, 3 stations")
    my_work(page).get_by_role("button").first.click()
    retype(cell(page, "Servers", "S2"), "18")
    page.reload()
    expect(cell(page, "Servers", "S2")).to_have_value("18")


def test_work_begun_while_a_link_waits_for_python_is_kept(without_python):
    link = bcap.to_link(bcap.example("series-3"))
    page = without_python(link)
    expect(cell(page, "Name", "S3")).to_be_visible()
    button(page, "Add row").click()
    page.reload()
    expect(cell(page, "Name", "Station 4")).to_be_visible()
    page.go_back()
    assert page.url.endswith(link)


def test_an_address_that_names_no_example_says_so(without_python):
    page = without_python("?example=nonesuch")
    expect(page.locator("#alerts")).to_contain_text('There is no example "nonesuch"')
    page.goto(page.url.replace("nonesuch", "clinic)."))
    expect(name(page)).to_have_value(bcap.example("clinic").name)
