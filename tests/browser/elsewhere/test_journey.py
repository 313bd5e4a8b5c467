"""The main journey in each browser, with the layout checked on the way."""

import re
import zlib
from base64 import b64decode

import bcap_core as bcap
from tests.browser.diagram.support import FLAWS as DIAGRAM_FLAWS
from tests.browser.elsewhere.tab import ESCAPE
from tests.browser.page.test_looks import FLAWS as PAGE_FLAWS
from tests.search.test_limits import erlang_b

TABLE_FLAWS = """() => {
    const flaws = [];
    const box = (element) => element.getBoundingClientRect();
    const labelled = (start) => [...document.querySelectorAll(`#dock [aria-label^="${start}"]`)];
    const locks = labelled("Lock ");
    if (locks.length === 0) flaws.push("there are no locks");
    for (const lock of locks) {
        const input = lock.closest("td").querySelector("input");
        const padding = parseFloat(getComputedStyle(input).paddingRight);
        if (box(input).right - padding > box(lock).left + 1) flaws.push(`${lock.title} covers it`);
    }
    for (const input of document.querySelectorAll("#dock td input")) {
        if (input.scrollWidth > input.clientWidth + 1) flaws.push(`${input.value} is cut off`);
    }
    return flaws;
}"""
CARD_AND_TEXT = """() => [".net-card", ".net-name"].map((selector) =>
    getComputedStyle(document.querySelector(selector)).fill.match(/\\d+/g).map(Number))"""
PASTE = """(text) => {
    const event = new Event("paste", { bubbles: true, cancelable: true });
    event.clipboardData = { files: [], types: ["text/plain"], getData: () => text };
    document.body.dispatchEvent(event);
}"""
SHOWS = """([id, wanted]) =>
    Math.abs(document.querySelector(`[data-testid=${id}]`)?.dataset.value / wanted - 1) < 1e-7"""


def expect_throughput(tab, wanted):
    tab.until(SHOWS, ["throughput", wanted])


def expect_no_flaws(tab):
    assert [*tab.run(PAGE_FLAWS), *tab.run(DIAGRAM_FLAWS)] == []


def pages_of(pdf):
    """Firefox packs its page objects into compressed streams."""
    packed = re.findall(rb"/ObjStm.*?stream\r?\n(.*?)endstream", pdf, re.DOTALL)
    objects = pdf + b"".join(zlib.decompressobj().decompress(stream) for stream in packed)
    return len(re.findall(rb"/Type\s*/Page\b", objects))


def test_a_first_visit_to_a_shared_answer(tab):
    tab.go()
    expect_throughput(tab, bcap.evaluate(bcap.example("workshop")).throughput)
    tab.expect("[data-testid=verdict]", "close to the simulation")
    expect_no_flaws(tab)
    assert tab.run(TABLE_FLAWS) == []
    tab.expect("#dock tbody tr", "Weld")
    card, text = tab.run(CARD_AND_TEXT)
    assert min(card) > 200 > 100 > max(text)

    tab.click("A hospital ward")
    tab.expect("#answer", "17% of patients are refused")
    tab.type("Arrival rate: Ward", "6", "#dock")
    expect_throughput(tab, 6 * (1 - erlang_b(33, 26)))
    tab.click("Optimize")
    tab.expect("#answer", "Add 13 beds")
    tab.expect("#answer", "Exact, by Erlang B")
    assert erlang_b(33, 39) <= 0.05 < erlang_b(33, 38)
    # The limits' sentences make the question longer than a laptop's screen, and it scrolls.
    assert {*tab.run(PAGE_FLAWS), *tab.run(DIAGRAM_FLAWS)} <= {"side is too low"}

    tab.click("What to fix")
    tab.expect("#dock", "One more bed in Ward")
    tab.click("Share")
    link = tab.until("() => document.querySelector('dialog[open] [readonly]')?.value")
    assert bcap.parse(link).servers == (39,)
    tab.press(ESCAPE)
    tab.go(link)
    expect_throughput(tab, 6 * (1 - erlang_b(33, 39)))


def test_a_pasted_table_keeps_its_units_and_outlives_a_reload(tab):
    tab.run(PASTE, "Station\tCycle time (s)\tMachines\tArrivals per hour\nSaw\t42\t2\t120")
    tab.click("Open", "dialog[open]")
    tab.expect("#answer", "per hour")
    expect_throughput(tab, wanted := 120 * (1 - erlang_b(1.4, 2)))
    tab.go(tab.run("() => location.href"))
    expect_throughput(tab, wanted)
    assert "42 s" in tab.run("() => [...document.querySelectorAll('input')].map((i) => i.value)")


def test_a_lesson_on_a_small_screen_and_a_menu_that_closes(tab):
    tab.resize(500, 800)
    tab.go("?lesson=blocking")
    tab.figure("throughput")
    assert tab.run(PAGE_FLAWS) == []
    tab.click("Open")
    tab.until("() => document.querySelector(':popover-open')")
    tab.click("Network name")
    tab.until("() => !document.querySelector(':popover-open')")


def test_the_report_is_one_page(tab):
    tab.go("?example=workshop" if tab.prints else "?example=ward")
    tab.run("() => { window.print = () => { window.isAsked = true } }")
    tab.click("Export")
    tab.click("Print", ":popover-open")
    tab.until("() => window.isAsked")
    tab.run("() => dispatchEvent(new Event('beforeprint'))")
    tab.expect(".report", "What to fix first")
    # Of the others, only Chromium can print to a file: see teaching/test_report.py.
    for paper in ({"width": 21, "height": 29.7}, {"width": 21.59, "height": 27.94}) * tab.prints:
        pdf = b64decode(tab.send("print", page=paper))
        assert pages_of(pdf) == 1


def test_the_page_works_on_after_the_back_button(tab):
    """WebKit revives the page that it froze, and the others load it again."""
    tab.go("?example=ward")
    tab.leave_and_return("manual/")
    tab.click("Optimize")
    tab.expect("#answer", "Add ")
    locks = "async () => (await navigator.locks.query()).held.map(({ name }) => name)"
    assert any(name.startswith(f"{tab.site}app-") and name[-1] == "/" for name in tab.run(locks))


def test_a_large_network_is_presented_whole(tab):
    tab.resize(1280, 720)
    tab.go("?example=combined-16")
    tab.click("Present")
    tab.until("() => document.body.dataset.mode === 'present'")
    tab.resize(1280, 720)
    expect_no_flaws(tab)
