"""Networks, and ways to work the dock's figures as a person does."""

import csv
import io
from itertools import pairwise

from playwright.sync_api import expect

import bcap_core as bcap
from tests.browser.support import PATIENCE

PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}
NO_PYTHON = "window.Worker = class { postMessage() {} terminate() {} };"
HOSTILE_NAMES = ["<img src=x onerror=alert(1)>", "=1+1", "__proto__", 'Say "hi", & </text>']

STAGES = ["I. Expand", "II. Estimate", "III. Eliminate", "Published"]
TABS = {
    **dict.fromkeys(["Time use", "Waits"], "Time use"),
    **dict.fromkeys(["What to fix first", "How it holds up"], "What to fix"),
    **dict.fromkeys(["Frontier", "Sweep", "Servers or buffers"], "Trade-offs"),
    **dict.fromkeys(["Models and simulation", "Pinned design"], "Compare"),
    **dict.fromkeys(["This answer", *STAGES, "The search", "Enumeration"], "Show the working"),
}


def line(names, arrival_rate=4, service_rate=10, limits=None, **settings):
    """Equal stations in a row. `limits` are fields that every station gets."""
    stations = [
        bcap.Station(name, service_rate, 0 if index else arrival_rate, **(limits or {}))
        for index, name in enumerate(names)
    ]
    routes = [bcap.Route(*ends) for ends in pairwise(names)]
    return bcap.Scenario(tuple(stations), tuple(routes), **{"model": "published", **settings})


def long_names(count):
    return [f"Ultrasonic cleaning and final inspection, bay {n + 1}" for n in range(count)]


def paste_link(page, scenario):
    """Open a scenario in the running page, and wait for its result."""
    page.goto(bcap.to_link(scenario, page.url.partition("#")[0]))
    expect_throughput(page, bcap.evaluate(scenario).throughput)


def expect_throughput(page, throughput):
    """Wait until the answer shows this throughput."""
    page.locator("[data-testid=throughput]").first.wait_for()
    page.locator("body").evaluate(
        """async (body, [wanted, patience]) => {
          const shown = () => body.querySelector("[data-testid=throughput]")?.dataset.value;
          for (const end = Date.now() + patience; !(Math.abs(shown() / wanted - 1) < 1e-8); ) {
            if (Date.now() > end) throw new Error(`The throughput is ${shown()}, not ${wanted}.`);
            await new Promise(requestAnimationFrame);
          }
        }""",
        [throughput, PATIENCE],
    )


def open_view(page, view):
    page.get_by_role("tab", name=TABS[view], exact=True).click()
    figure = page.locator(".figure")
    if view in STAGES:
        choose(figure, "The paper’s method")
        figure.get_by_label("Stage", exact=True).select_option(label=view)
    else:
        choose(figure, "Working and idle" if view == "Time use" else view)
    return figure


def choose(place, option):
    place.get_by_role("radio", name=option, exact=True).check()


def finished(figure, title):
    """Wait until the figure with this title is drawn and nothing more is being computed."""
    expect(figure.get_by_role("progressbar")).to_have_count(0)
    expect(figure.get_by_role("group", name=title)).to_be_visible()
    expect(figure).to_have_attribute("data-state", "current")
    expect(figure.get_by_role("progressbar")).to_have_count(0)
    expect(figure).not_to_have_attribute("aria-busy", "true")
    return figure


def table_rows(place):
    expect(place.locator("tbody tr").first).to_be_visible()
    return place.locator("tbody tr").evaluate_all(
        "rows => rows.map((row) => [...row.cells].map((cell) => cell.textContent))"
    )


def tooltip(figure):
    """The open tooltip's figures by name."""
    tip = figure.locator(".chart-tip")
    expect(tip).to_be_visible()
    names, values = (tip.locator(tag).all_text_contents() for tag in ("dt", "dd"))
    return dict(zip(names, values, strict=True))


def centre(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def number(text):
    return float(text.replace("−", "-").replace(",", "").strip("€%±+"))


def download(figure, item):
    figure.get_by_role("button", name="Download figure").click()
    with figure.page.expect_download() as event:
        figure.get_by_role("menuitem", name=item).click()
    return event.value.path().read_bytes()


def records(data):
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"))))


def misplaced_labels(figure):
    """The chart's texts that overlap another, or that its edge or its frame cuts off."""
    return figure.locator(".figure-body").evaluate(
        """(body) => {
          const frame = body.getBoundingClientRect();
          const texts = [...body.querySelectorAll(".chart text:not(:empty)")];
          const boxes = new Map(texts.map((text) => [text, text.getBoundingClientRect()]));
          const slanted = (text) => text.getAttribute("transform")?.includes("rotate");
          const meet = (a, b) =>
            Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 &&
            Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 3;
          const cut = (box) =>
            box.left < frame.left - 1 || box.right > frame.right + 1 ||
            box.top < frame.top - 3 || box.bottom > frame.bottom + 2;
          const collides = (text) => texts.some((other) =>
            other !== text && !(slanted(text) && slanted(other)) &&
            meet(boxes.get(text), boxes.get(other)));
          if (texts.length === 0) return ["There is no chart."];
          return texts
            .filter((text) => cut(boxes.get(text)) || collides(text))
            .map((text) => text.textContent);
        }"""
    )
