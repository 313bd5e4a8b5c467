"""The planner's charts: what to fix first, how a design holds up, waits, and staff by demand."""

from dataclasses import replace
from math import exp, factorial, log

import pytest
from playwright.sync_api import expect

import bcap_core as bcap
from tests.browser.support import accessibility_violations, module_url
from tests.browser.teaching.support import (
    HOSTILE_NAMES,
    choose,
    download,
    finished,
    line,
    misplaced_labels,
    number,
    open_view,
    paste_link,
    records,
    table_rows,
    tooltip,
)

CALLS = bcap.from_document(
    {
        "version": 2,
        "time_unit": "minute",
        "job_name": "call",
        "server_name": "agent",
        "stations": [
            {
                "name": "Calls",
                "arrival_rate": "200/h",
                "service_time": "3 min",
                "servers": 12,
                "buffers": "unlimited",
                "wait_limit": "20 s",
                "wait_share": 0.8,
            }
        ],
    }
)


def waits(agents, load=10):
    """Erlang C: the share of calls that wait, and the mean wait of those, in minutes."""
    last = load**agents / factorial(agents) / (1 - load / agents)
    return last / (last + sum(load**k / factorial(k) for k in range(agents))), 3 / (agents - load)


def mean_wait(agents):
    share, wait = waits(agents)
    return share * wait


def service_level(agents, load=10):
    share, wait = waits(agents, load)
    return 1 - share * exp(-1 / 3 / wait)


def open_calls(page, view, title):
    page.goto(bcap.to_link(CALLS, page.url.partition("#")[0]))
    expect(page.locator("#diagram")).to_contain_text("Calls")
    return finished(open_view(page, view), title)


def test_the_bottleneck_is_named_by_its_gain_in_the_chart_and_for_the_report(page):
    gate, oven = HOSTILE_NAMES[:2]
    stations = bcap.Station(gate, 1.5, 1), bcap.Station(oven, 0.75, buffers=30)
    paste_link(page, bcap.Scenario(stations, (bcap.Route(gate, oven),)))
    figure = finished(open_view(page, "What to fix first"), "What to fix first")
    expect(figure).to_contain_text(f"{gate} is the bottleneck, though {oven} is busier")
    expect(figure.get_by_role("radio", name="Throughput")).to_be_checked()
    assert misplaced_labels(figure) == []
    assert accessibility_violations(page) == []
    figure.get_by_role("application").press("Home")
    best = tooltip(figure)["Change"]
    assert best == records(download(figure, "Data as CSV"))[0]["change"]

    sections = page.evaluate(
        """async ([printed, state]) => {
          const draw = await (await import(printed)).printedAdvice({ compute: true });
          return draw((await import(state)).store.get()).map((section) => ({
            text: section.textContent,
            bars: section.querySelectorAll("[data-mark=bar] rect").length,
            rows: section.querySelectorAll("tbody tr").length,
          }));
        }""",
        [
            module_url(page, x)
            for x in ("views/explore/improvements/report-sections.js", "state/store.js")
        ],
    )
    assert best in sections[0]["text"]
    assert (sections[0]["bars"] >= 3, sections[1]["rows"]) == (True, 9)
    assert page.locator("img").count() == 0


def test_a_call_centre_is_ranked_by_time_and_its_overloads_are_named(page):
    figure = open_calls(page, "What to fix first", "What to fix first")
    expect(figure.get_by_role("radio", name="Time", exact=True)).to_be_checked()
    choose(figure, "Table")
    rows = {label: cells for label, *cells in table_rows(figure)}
    moved = (3 + mean_wait(13)) / (3 + mean_wait(12)) - 1
    assert number(rows["One more agent at Calls"][1]) == pytest.approx(100 * moved, abs=0.05)

    finished(open_view(page, "How it holds up"), "How it holds up")
    rows = {label: cells for label, *cells in table_rows(figure)}
    assert rows["Demand 20% higher"] == ["Calls cannot keep up"]
    assert service_level(12, 8) > 0.8 > service_level(12)
    assert rows["Demand 20% lower"][:2] == ["Holds", "160.0"]
    assert rows["As it is"][0] == "Misses the service level at Calls"
    assert accessibility_violations(page) == []


def test_the_waits_follow_erlang_c_with_the_service_level_marked(page):
    figure = open_calls(page, "Waits", "Wait at Calls")
    expect(figure).to_contain_text(
        f"{100 * service_level(12):.3g}% start within 20 s, where 80% should."
    )
    expect(figure.locator("[data-mark=key]").last).to_have_text("Service level")
    assert misplaced_labels(figure) == []
    choose(figure, "Table")
    share, wait = waits(12)
    minutes = {row[0]: row[1] for row in table_rows(figure)}["90%"].removesuffix(" min")
    assert number(minutes) == pytest.approx(wait * log(share / 0.1), rel=0.1)
    figure.get_by_label("Time to show").select_option(label="Time in the network")
    finished(figure, "Time in the network (simulation)")
    expect(figure).to_contain_text(f"The mean is {3 + mean_wait(12):.3g} min")


def test_agents_against_demand_and_against_waiting(page):
    figure = open_calls(page, "Frontier", " against ")
    choose(figure, "Wait")
    finished(figure, "Size against waiting")
    assert misplaced_labels(figure) == []
    choose(figure, "Table")
    first = table_rows(figure)[0]
    assert (first[0], number(first[-2])) == ("11", pytest.approx(mean_wait(11), abs=1e-3))
    choose(figure, "Throughput")

    choose(figure, "Sweep")
    figure.get_by_label("Sweep over").select_option("arrival_rate")
    figure.get_by_label("Values to try").fill("100 200 400")
    page.keyboard.press("Enter")
    needed = [
        next(c for c in range(load + 1, 40) if service_level(c, load) >= 0.8)
        for load in (5, 10, 20)
    ]
    expect(figure).to_contain_text(f"100 calls per hour need {needed[0]} agents; 400 need")
    finished(figure, "Best design by arrival rate")
    expect(figure.locator("[data-mark=text] text")).to_have_text(list(map(str, needed)))
    assert misplaced_labels(figure) == []


def test_a_design_that_cannot_keep_up_gets_its_cures(page):
    desk = line(["Desk"], 10.5, limits={"buffers": bcap.UNLIMITED}, model="blocking")
    page.goto(bcap.to_link(replace(desk, server_name="clerk"), page.url.partition("#")[0]))
    figure = open_view(page, "What to fix first")
    expect(figure).to_contain_text("Desk cannot keep up, so the waits grow without end.")
    rows = table_rows(finished(figure, "What to fix first"))
    assert [row[0] for row in rows] == ["One more clerk at Desk", "Desk 10% faster"]
    assert number(rows[1][-1]) == pytest.approx(1 / (11 - 10.5))
