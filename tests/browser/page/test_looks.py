"""Accessibility, touch, and a layout in which nothing overlaps or is cut off."""

import pytest
from playwright.sync_api import expect

from tests.browser.page.steps import (
    answer,
    button,
    cell,
    choose,
    field,
    line,
    open_example,
    open_network,
    open_tab,
    optimize,
    pair,
)
from tests.browser.support import accessibility_violations, wait_for_engine

LAPTOP, DESKTOP, PHONE = (
    {"width": w, "height": h} for w, h in [(1366, 768), (1920, 1080), (390, 844)]
)
LONG = "Automatic optical inspection and rework cell, north hall"

FLAWS = """() => {
    const flaws = [];
    const shown = (selector) =>
        [...document.querySelectorAll(selector)].filter((each) => each.checkVisibility());
    const name = (element) => element.id || element.ariaLabel || element.textContent.slice(0, 30);
    const root = document.documentElement;
    if (root.scrollWidth > root.clientWidth) flaws.push("the page scrolls sideways");
    if (innerWidth > 700 && root.scrollHeight > innerHeight) flaws.push("the page scrolls");
    const wide = innerWidth > 700 ? ", .panel-scroll" : "";
    for (const box of shown(`#top-bar, #side, #answer, .dock-head, .panel-tools, .headline-value,
            .segmented, textarea.name${wide}`)) {
        if (box.scrollWidth > box.clientWidth + 1) flaws.push(`${name(box)} is too narrow`);
    }
    for (const box of shown("#side, textarea.name")) {
        if (box.scrollHeight > box.clientHeight + 1) flaws.push(`${name(box)} is too low`);
    }
    const groups = ["#top-bar :is(h1, input, button:not(.skip))", "#answer :is(dt, dd, .callout)",
        "#top-bar, #question, #diagram, #dock, #answer, #invite"];
    for (const group of groups.map(shown)) {
        group.forEach((one, index) => {
            for (const other of group.slice(index + 1)) {
                const [a, b] = [one, other].map((each) => each.getBoundingClientRect());
                const across = Math.min(a.right, b.right) - Math.max(a.left, b.left);
                const down = Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);
                if (across > 1 && down > 1) flaws.push(`${name(one)} overlaps ${name(other)}`);
            }
        });
    }
    return flaws;
}"""


@pytest.mark.parametrize(
    ("size", "name"), [(3, LONG), (16, "M"), (70, LONG)], ids=["3", "16", "70"]
)
def test_nothing_overlaps_or_is_cut_off(shared, size, name):
    settings = {"model": "published", "currency": "CHF", "time_unit": "minute"}
    open_network(shared, line(size, name, **settings) | {"name": LONG, "description": LONG * 9})
    if size < 70:
        optimize(shared)
    for screen in (PHONE, DESKTOP, LAPTOP):
        shared.set_viewport_size(screen)
        for tab in ("Results", "Stations"):
            open_tab(shared, tab)
            assert shared.evaluate(FLAWS) == [], (screen, tab)
        button(shared, "Present").click()
        assert shared.evaluate(FLAWS) == [], (screen, "presented")
        button(shared, "Leave presentation").click()


@pytest.mark.usefixtures("full_checks")
def test_question_and_answer_fit_a_laptops_first_screen(shared):
    open_example(shared, "Combined, 16 stations")
    optimize(shared)
    expect(shared.get_by_test_id("verdict")).to_contain_text("too optimistic")
    for part in (
        field(shared, "Method"),
        button(shared, "Optimize"),
        shared.locator("#diagram"),
        cell(shared, "Servers", "S3"),
        shared.get_by_test_id("verdict"),
        answer(shared).get_by_role("row", name="Servers, buffers"),
    ):
        expect(part).to_be_in_viewport(ratio=1)


@pytest.mark.parametrize(
    ("scheme", "tabs"), [("light", ["Results", "JSON"]), ("dark", ["Marginals"])]
)
def test_axe_finds_nothing_in_the_views(shared, scheme, tabs):
    shared.emulate_media(color_scheme=scheme)
    open_network(shared, pair(routes=[]))
    optimize(shared)
    for tab in tabs:
        open_tab(shared, tab)
        assert accessibility_violations(shared) == [], tab
    open_tab(shared, "Stations")
    cell(shared, "Servers", "Cut").fill("many")
    expect(answer(shared)).to_contain_text("Stale")
    assert accessibility_violations(shared) == []


def test_axe_finds_nothing_in_the_menus_and_dialogs(shared):
    def station_form():
        cell(shared, "More", "Cut").click()
        shared.get_by_role("menuitem", name="All settings").click()

    open_network(shared, pair())
    names = ("Examples", "New", "Export", "Share", "About BCAP")
    ways_in = [button(shared, name).click for name in names] + [
        lambda: choose(shared, "Open", "My work"),
        lambda: choose(shared, "Open", "Paste"),
        station_form,
    ]
    for way_in in ways_in:
        way_in()
        expect(shared.locator("dialog[open], :popover-open")).to_be_visible()
        assert accessibility_violations(shared) == []
        shared.keyboard.press("Escape")


def test_the_panel_under_the_diagram_is_switched_resized_and_folded(shared):
    def height():
        return shared.locator("#dock").bounding_box()["height"]

    open_tab(shared, "Stations")
    shared.keyboard.press("ArrowRight")
    expect(field(shared, "Scenario JSON")).to_be_visible()
    usual, top = height(), shared.locator("#dock").bounding_box()["y"]
    shared.mouse.move(700, top)
    shared.mouse.down()
    shared.mouse.move(700, top - 100)
    shared.mouse.up()
    assert height() == pytest.approx(usual + 100, abs=2)

    button(shared, "Enlarge the panel").click()
    assert height() > usual + 200
    button(shared, "Fold or unfold the panel").click()
    assert height() < 50


def test_the_theme_follows_the_system_until_it_is_switched(shared):
    def is_dark():
        colour = shared.evaluate("getComputedStyle(document.body).backgroundColor")
        return int(colour[4:].split(",")[0]) < 128

    shared.emulate_media(color_scheme="dark")
    assert is_dark()
    button(shared, "Switch light and dark").click()
    assert not is_dark()


def test_a_phone_does_it_all_by_touch(visit):
    page = visit("?example=series-3", viewport=PHONE, has_touch=True, is_mobile=True)
    button(page, "Optimize").focus()
    assert page.evaluate("scrollY") == 0
    button(page, "Examples").tap()
    page.get_by_role("button", name="Split, 3 stations").tap()
    page.get_by_role("radio", name="Target").tap()
    page.get_by_role("slider", name="Demand").tap(position={"x": 200, "y": 10})
    wait_for_engine(page)
    cell(page, "Lock servers", "S1").tap()
    expect(cell(page, "Lock servers", "S1")).to_have_attribute("aria-pressed", "true")
    locked = cell(page, "Servers", "S1").input_value()

    expect(button(page, "Optimize")).to_be_in_viewport()
    button(page, "Optimize").tap()
    expect(answer(page)).to_contain_text("Optimal for this model")
    expect(cell(page, "Servers", "S1")).to_have_value(locked)
    target = float(field(page, "Target throughput").input_value())
    throughput = page.get_by_test_id("throughput")
    assert float(throughput.get_attribute("data-value")) >= target
    expect(throughput).to_be_in_viewport()
    assert accessibility_violations(page) == []
    button(page, "Share").tap()
    expect(page.get_by_role("img", name="QR code")).to_be_in_viewport(ratio=1)
