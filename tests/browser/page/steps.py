"""What a person does on the page, and the networks that the journeys use."""

import json
from copy import deepcopy
from itertools import count, pairwise
from pathlib import Path

import pytest
from playwright.sync_api import expect

import bcap_core as bcap
from tests.browser.support import wait_for_engine

_SERIAL = count(1)
_PAIR = {
    "version": 1,
    "stations": [
        {"name": "Cut", "arrival_rate": 4, "service_rate": 10, "servers": 1, "buffers": 1},
        {"name": "Weld", "service_rate": 5, "servers": 1, "buffers": 2},
    ],
    "routes": [{"from": "Cut", "to": "Weld"}],
}
_SHOWS = """([id, wanted]) => {
    const value = document.querySelector(`[data-testid=${id}]`)?.dataset.value;
    return Math.abs(value - wanted) <= 1e-7 * Math.abs(wanted);
}"""


def pair(cut=(), weld=(), **settings):
    """Cut, then Weld, with any fields changed."""
    document = deepcopy(_PAIR) | settings
    document["stations"][0].update(cut)
    document["stations"][1].update(weld)
    return document


def single(**fields):
    """An M/M/1 queue at load 1/2. With K places in all it loses 1 job in 2^(K+1) - 1."""
    station = {"name": "Desk", "arrival_rate": 1, "service_rate": 2, **fields}
    return {"version": 1, "stations": [station]}


def line(size, name="M", **settings):
    names = [f"{name} {place + 1}" for place in range(size)]
    stations = [{"name": each, "service_rate": 8 + i % 3} for i, each in enumerate(names)]
    stations[0]["arrival_rate"] = 5
    routes = [{"from": source, "to": target} for source, target in pairwise(names)]
    return {"version": 1, "stations": stations, "routes": routes, **settings}


def button(scope, name):
    return scope.get_by_role("button", name=name, exact=True)


def field(scope, label):
    return scope.get_by_label(label, exact=True)


def cell(page, label, station):
    """A field of the station table."""
    return field(page.locator("#dock"), f"{label}: {station}")


def answer(page):
    return page.locator("#answer")


def sentence(page):
    return page.get_by_test_id("sentence")


def show_design(page, name):
    """Switch to "Today" or to the "Proposal"."""
    answer(page).get_by_role("radio", name=name, exact=True).check()


def choose(page, menu, item):
    button(page, menu).click()
    page.get_by_role("menuitem", name=item).click()


def open_tab(page, name):
    page.get_by_role("tab", name=name, exact=True).click()


def open_example(page, title):
    button(page, "Examples").click()
    page.get_by_role("dialog").get_by_role("button", name=title).click()
    expect(field(page, "Network name")).to_have_value(title)


def open_file(page, name, content):
    file = {"name": name, "mimeType": "text/plain", "buffer": content}
    page.locator("input[type=file]").set_input_files(file)


def open_network(page, document):
    """Open a document with the station table in view, and wait for its result."""
    named = {"name": f"Network {next(_SERIAL)}", **document}
    open_file(page, "network.json", json.dumps(named).encode())
    expect(field(page, "Network name")).to_have_value(named["name"])
    open_tab(page, "Stations")
    page.get_by_role("radio", name="Basics").check()
    expect(page.get_by_test_id("throughput")).to_be_attached()


def retype(control, text):
    control.click()
    control.press("Control+a")
    control.press_sequentially(text)


def paste(page, text):
    """Paste wherever the focus is."""
    page.evaluate("(text) => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("Control+v")


def optimize(page):
    """Press Optimize, and read the result in the instant that the engine is no longer busy."""
    page.evaluate(
        """() => { window.finished = new Promise((resolve) => {
            const watched = { attributeFilter: ["data-engine"], attributeOldValue: true };
            const read = (id) => document.querySelector(`[data-testid=${id}]`)?.dataset.value;
            new MutationObserver((changes, observer) => {
                const wasBusy = changes.some((change) => change.oldValue === "busy");
                if (!wasBusy || document.body.dataset.engine !== "ready") return;
                observer.disconnect();
                resolve([read("objective"), read("throughput")].map(Number));
            }).observe(document.body, watched);
        }); }"""
    )
    page.get_by_role("button", name="Optimize").click()
    wait_for_engine(page)
    return page.evaluate("finished")


def figure(page, name):
    return float(page.get_by_test_id(name).get_attribute("data-value"))


def expect_figure(page, name, wanted):
    page.wait_for_function(_SHOWS, arg=[name, wanted])
    assert figure(page, name) == pytest.approx(wanted, rel=1e-7)


def expect_result_of(page, document):
    """The page shows the throughput that the desktop computes for a document."""
    expect_figure(page, "throughput", bcap.evaluate(bcap.from_document(document)).throughput)


def downloaded(page, action):
    """The name and the text of the file that an action hands out."""
    with page.expect_download() as download:
        action()
    return download.value.suggested_filename, Path(download.value.path()).read_text("utf-8-sig")


def saved_scenario(page):
    return bcap.parse(downloaded(page, button(page, "Save").click)[1])


def share_link(page):
    button(page, "Share").click()
    link = field(page.get_by_role("dialog"), "Link").input_value()
    page.keyboard.press("Escape")
    return link
