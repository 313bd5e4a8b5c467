"""The printed report, as Chromium turns it into a PDF."""

import re
from dataclasses import replace

import pytest
from playwright.sync_api import expect

import bcap_core as bcap
from tests.browser.page.steps import choose
from tests.browser.teaching.support import (
    HOSTILE_NAMES,
    expect_throughput,
    line,
    long_names,
    paste_link,
)

WATCH_PRINTING = """() => {
  // The print dialog would hold the page for good, so a PDF stands in for what it prints.
  window.print = () => document.body.setAttribute("data-print-asked", "");
  document.body.removeAttribute("data-print-asked");
  addEventListener("beforeprint", () => {
    const report = document.querySelector(".report");
    const texts = (nodes) => [...nodes].map((node) => node.textContent);
    const facts = [...report.querySelectorAll("dt")].reverse();
    const rows = report.querySelectorAll(".report-stations tbody tr");
    window.printed = {
      text: report.textContent,
      facts: Object.fromEntries(facts.map((name) => texts([name, name.nextSibling]))),
      rows: [...rows].map((row) => texts(row.cells)),
      inputs: [...report.querySelectorAll(".report-inputs tr")].map((row) => texts(row.cells)),
      limits: [...report.querySelectorAll(".report-limits tbody tr")].map((r) => texts(r.cells)),
      sentence: report.querySelector("header .report-sentence")?.textContent,
      advice: texts(report.querySelectorAll(".advice h2")),
      link: report.querySelector("footer a")?.href,
      pictures: report.querySelectorAll("figure > svg, .report-code svg").length,
      scale: Number(report.style.getPropertyValue("--scale")),
      images: report.querySelectorAll("img").length,
    };
  }, { once: true });
}"""


def printed(page, ask=None):
    """What the report holds, after `ask` or else by the browser's own Print command."""
    page.evaluate(WATCH_PRINTING)
    if ask:
        ask()
        expect(page.locator("body")).to_have_attribute("data-print-asked", "")
    assert sheets(page, "Letter") == 1
    return page.evaluate("window.printed")


def sheets(page, paper=None, **size):
    return len(re.findall(rb"/Type /Page\b", page.pdf(format=paper, **size)))


@pytest.mark.parametrize("stations", [3, 16, 70])
def test_it_is_one_sheet_with_every_station(page, stations):
    names = long_names(stations)
    paste_link(page, line(names, name="A long title " * 7, description="Much to say. " * 60))
    expect(page.get_by_test_id("verdict")).to_contain_text("Trust the simulation")
    report = printed(page)
    assert "Service rate, μ: 10 everywhere" in report["text"] or len(report["inputs"]) == 4
    assert [row[0].split()[-1] for row in report["rows"]] == [name.split()[-1] for name in names]
    assert "Trust the simulation" in report["text"]
    assert sheets(page, "A4") == 1


def test_it_gives_the_answer_what_changed_and_a_link_that_reopens_it(page):
    best = replace(bcap.example("enumeration-3"), time_unit="hour", currency="€")
    paste_link(page, best.with_allocation([1, 2, 2], [0, 0, 0]))
    page.get_by_role("button", name="Optimize").click()
    expect_throughput(page, bcap.evaluate(best).throughput)
    page.get_by_role("button", name="Export").click()
    report = printed(page, page.get_by_role("menuitem", name="Print").click)
    assert report["facts"]["Throughput, θ"] == "0.99996 per hour"
    assert report["facts"]["Cost"] == "€3"
    assert report["sentence"] == page.get_by_test_id("sentence").inner_text()
    assert report["sentence"].startswith("Add 1 server at S1.")
    assert [row[1:3] for row in report["rows"][:2]] == [["1 → 2", "0"], ["2", "0"]]
    assert report["advice"] == ["What to fix first", "How it holds up"]
    assert sheets(page, width="8.5in", height="10.4in") == 1  # Other browsers need more room.
    assert report["pictures"] == 2
    assert bcap.parse(report["link"]).servers == (2, 2, 2)


def test_it_lists_every_input_as_it_was_typed(page):
    cut = {"name": "Cut", "arrival_rate": "50/h", "service_time": "42 s", "scv": 0.25}
    weld = {"name": "Weld", "service_time": "1.5 min", "servers": 2, "max_servers": 4}
    document = {
        "version": 2,
        "stations": [cut, weld | {"mtbf": "8 h", "mttr": "20 min", "max_wait": "90 s"}],
        "routes": [{"from": "Cut", "to": "Weld", "probability": 0.8}],
        "objective": {"max_loss": 0.05},
        "seed": 7,
    }
    paste_link(page, bcap.from_document(document))
    report = printed(page, lambda: page.keyboard.press("Control+p"))
    assert "(1) Misses" in report["text"]
    assert sheets(page, width="8.5in", height="10.4in") == 1
    cut, weld = (set(row) - {"–"} for row in report["inputs"][1:])
    assert cut == {"Cut", "50/h", "42 s", "0.25", "Weld (80%)"}
    assert weld == {"Weld", "1.5 min", "1", "4", "8 h", "20 min", "90 s"}
    assert (report["facts"]["Random seed"], report["facts"]["Prices"]) == ("7", "none given")
    assert "Cost" not in report["facts"]
    assert [(row[0], "missed by" in row[2]) for row in report["limits"]] == [
        ("At most 5% refused", True),
        ("A mean wait of at most 90 s at Weld", False),
    ]


def test_unlimited_arrivals_and_hostile_names(page):
    goal = bcap.Objective(budget=9)
    paste_link(page, line(HOSTILE_NAMES, bcap.UNLIMITED, model="blocking", objective=goal))
    report = printed(page)
    assert report["facts"]["Arrivals, Λ"] == "unlimited"
    assert report["facts"].keys().isdisjoint({"Arrivals lost", "Refused"})
    assert [row[0] for row in report["rows"]] == HOSTILE_NAMES
    assert report["images"] == 0


def test_a_hidden_answer_stays_hidden_on_paper(page):
    paste_link(page, bcap.example("ward"))
    choose(page, "Learn", "Hide the answer")
    report = printed(page, lambda: page.keyboard.press("Control+p"))
    choose(page, "Learn", "Reveal the answer")
    assert "It is hidden" in report["text"]
    assert not re.search(r"17(\.\d)?%|4\.14|87\.6|missed", report["text"])  # By Erlang B.
    assert not any(report[part] for part in ("sentence", "rows", "limits", "advice"))
    assert dict(zip(*report["inputs"], strict=True))["Beds, c"] == "26"
    assert "?hide#" in report["link"]


def test_a_report_that_would_just_overrun_its_sheet_is_set_smaller(page):
    limits = {"max_occupancy": 0.9, "mtbf": 100, "mttr": 1}
    paste_link(page, line([f"Press {n}" for n in range(18)], limits=limits, model="blocking"))
    expect(page.locator(".check-block")).not_to_have_attribute("data-verdict", "running")
    report = printed(page)
    assert len(report["limits"]) >= 18
    assert report["scale"] < 1


def test_a_station_with_no_price_of_its_own_is_listed_at_the_common_one(page):
    stations = (bcap.Station("Cut", 10, 4), bcap.Station("Weld", 10, buffer_cost=900))
    prices = bcap.Objective(buffer_cost=300)
    paste_link(page, replace(line(["Cut", "Weld"], objective=prices), stations=stations))
    heads, *rows = printed(page)["inputs"]
    assert [row[heads.index("Buffer price")] for row in rows] == ["300", "900"]
