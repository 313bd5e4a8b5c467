"""The dock's charts, worked with the pointer and the keyboard."""

import struct
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

import bcap_core as bcap
from tests.browser.support import accessibility_violations
from tests.browser.teaching.support import (
    HOSTILE_NAMES,
    centre,
    choose,
    download,
    expect_throughput,
    finished,
    line,
    long_names,
    misplaced_labels,
    number,
    open_view,
    paste_link,
    records,
    table_rows,
    tooltip,
)
from tests.teaching.closed_forms import markovian_throughput

SMALL = {"max_servers": 2, "max_buffers": 2}
DESK = line(
    ["Desk"],
    arrival_rate=8,
    limits={"max_servers": 3, "max_buffers": 3},
    model="gem",
    objective=bcap.Objective(server_cost=5, buffer_cost=1, penalty=10),
    time_unit="hour",
    currency="€",
)
"""One M/M/c/K station, for which the GEM is exact."""


def served(servers, buffers):
    return markovian_throughput(8, 10, servers, buffers)


def desk_frontier():
    designs = sorted((5 * c + b, served(c, b)) for c in (1, 2, 3) for b in range(4))
    return [d for i, d in enumerate(designs) if all(d[1] > other[1] for other in designs[:i])]


def axis_labels(figure):
    return figure.locator("[data-mark$='axis label']").all_text_contents()


def test_a_click_on_the_frontier_loads_that_design(page):
    paste_link(page, DESK)
    figure = finished(open_view(page, "Frontier"), "Cost against throughput")
    assert axis_labels(figure) == ["Throughput, θ (jobs per hour)", "Cost (€)"]
    points = figure.locator("[data-mark=dot] circle")
    expect(points).to_have_count(len(desk_frontier()))
    assert misplaced_labels(figure) == []

    cost, throughput = desk_frontier()[5]
    page.mouse.move(*centre(points.nth(5)))
    shown = tooltip(figure)
    assert shown["Cost"] == f"€{cost}"
    assert number(shown["Throughput per hour"]) == pytest.approx(throughput, abs=1e-5)
    assert accessibility_violations(page) == []
    page.mouse.down()
    page.mouse.up()
    expect_throughput(page, throughput)
    page.get_by_role("button", name="Undo").click()
    expect_throughput(page, served(1, 0))


def test_the_frontier_works_by_keyboard_as_a_table_and_on_a_log_scale(page):
    paste_link(page, DESK)
    figure = finished(open_view(page, "Frontier"), "Cost against throughput")
    figure.get_by_role("button", name="Download figure").focus()
    for key in ("Tab", "End", "ArrowLeft", "Enter"):
        page.keyboard.press(key)
    expect_throughput(page, desk_frontier()[-2][1])
    expect(figure.get_by_role("application")).to_be_focused()
    expect(figure.locator("[aria-live]")).to_contain_text(f"Cost, €{desk_frontier()[-2][0]}")
    page.keyboard.press("Escape")
    expect(figure.locator(".chart-tip")).to_be_hidden()

    choose(figure, "Loss")
    expect(figure).to_contain_text("Share of arrivals lost (log scale)")
    assert misplaced_labels(figure) == []
    choose(figure, "Throughput")
    choose(figure, "Table")
    assert [number(row[0]) for row in table_rows(figure)] == [cost for cost, _ in desk_frontier()]
    figure.get_by_role("button", name="Load: €6").click()
    expect_throughput(page, served(1, 1))


def test_a_sweep_takes_typed_values_gives_csv_and_loads_a_point(page):
    paste_link(page, DESK)
    figure = open_view(page, "Sweep")
    figure.get_by_label("Sweep over").select_option("arrival_rate")
    values = figure.get_by_label("Values to try")
    values.fill("4 many")
    values.press("Enter")
    expect(figure.get_by_role("status")).to_contain_text("must be a number, more than 0")
    expect(values).to_have_value("4 many")
    values.fill("16, 2,4.5")
    values.press("Enter")
    finished(figure, "Best design by arrival rate")
    assert misplaced_labels(figure) == []

    def best(rate):
        designs = [(c, b) for c in (1, 2, 3) for b in range(4)]
        scored = ((5 * c + b, markovian_throughput(rate, 10, c, b)) for c, b in designs)
        return min(scored, key=lambda design: design[0] - 10 * design[1])

    rows = records(download(figure, "Data as CSV"))
    assert [float(row["arrival_rate"]) for row in rows] == [16, 2, 4.5]
    for row in rows:
        found = float(row["cost"]), float(row["throughput"])
        assert found == pytest.approx(best(float(row["arrival_rate"])))

    figure.get_by_role("application").press("End")
    assert tooltip(figure)["Arrival rate"] == "16"
    page.keyboard.press("Enter")
    expect_throughput(page, best(16)[1])
    expect(figure).to_contain_text("This design")
    expect(figure.get_by_role("application")).to_be_focused()


def test_a_sweep_over_a_route_marks_a_goal_that_is_out_of_reach(page):
    fork = line(["A", "B"], limits=SMALL, objective=bcap.Objective(target_throughput=3.995))
    slow = replace(fork.stations[1], service_rate=2)
    paste_link(
        page, replace(fork, stations=(fork.stations[0], slow), routes=(bcap.Route("A", "B", 0.1),))
    )
    figure = open_view(page, "Sweep")
    figure.get_by_label("Sweep over").select_option(label="Probability A → B")
    finished(figure, "Best design by routing probability")
    expect(figure).to_contain_text("Goal out of reach")
    choose(figure, "Table")
    labels = [row[0] for row in table_rows(figure)]
    assert (labels[0], labels[-1]) == ("0.1", "0.9 (goal missed)")


@pytest.mark.parametrize(
    ("model", "goal", "key", "measure"),
    [
        ("published", {"penalty": 20}, "This design", "Objective, Z"),
        ("blocking", {"target_throughput": 3.5}, "Target", "Cost"),
        ("gem", {"budget": 2}, "Budget", "Throughput, θ (jobs per time unit)"),
    ],
    ids=["penalty", "target", "budget"],
)
def test_frontier_and_sweep_under_each_model_and_goal(page, model, goal, key, measure):
    scenario = line(["A", "B"], limits=SMALL, model=model, objective=bcap.Objective(**goal))
    paste_link(page, scenario)
    figure = finished(open_view(page, "Frontier"), f" against throughput ({model} model)")
    is_priced = "target_throughput" not in goal
    assert axis_labels(figure)[1] == ("Cost" if is_priced else "Servers and waiting places")
    expect(figure.locator("[data-mark=key]").last).to_have_text(key)
    expect(figure.locator("[data-mark=dot] circle")).to_have_count(
        len(bcap.frontier(scenario).designs)
    )
    choose(figure, "Sweep")
    figure.get_by_label("Sweep over").select_option("price_ratio")
    finished(figure, f"Best design by price ratio ({model} model)")
    assert measure in axis_labels(figure)
    expect(figure.locator("[data-mark='x-axis tick label'] text").first).to_have_text("1:8")


def test_servers_against_buffers_follows_the_closed_form(page):
    paste_link(page, DESK)
    figure = finished(open_view(page, "Servers or buffers"), "Throughput gained")
    assert misplaced_labels(figure) == []
    page.mouse.move(*centre(figure.locator("[data-mark=dot] circle").nth(2)))
    shown = tooltip(figure)
    gains = [number(shown[f"Gain with {kind}"]) for kind in ("servers", "waiting places")]
    expected = [100 * (served(*design) / served(1, 0) - 1) for design in [(3, 0), (1, 2)]]
    assert gains == pytest.approx(expected, abs=0.05)


def test_the_enumeration_and_the_search_both_end_at_the_papers_optimum(page):
    example = bcap.example("enumeration-3")
    paste_link(page, example.with_allocation([1, 1, 1], [0, 0, 0]))
    figure = open_view(page, "The search")
    figure.get_by_role("button", name="Run the search").click()
    expect_throughput(page, bcap.evaluate(example).throughput)
    finished(figure, "Progress of the search").get_by_role("application").press("End")
    assert number(tooltip(figure)["Objective, Z"]) == pytest.approx(3.04, abs=0.005)
    assert misplaced_labels(figure) == []

    choose(figure, "Enumeration")
    finished(figure, "Best design for each total")
    assert misplaced_labels(figure) == []
    page.mouse.click(*centre(figure.locator("text", has_text="32.5")))  # Table 2, line 1
    assert tooltip(figure)["Servers"] == "3 (1 1 1)"
    expect(page.get_by_test_id("throughput")).to_contain_text("0.96896")


def test_time_use_by_the_model_and_by_simulation(page):
    """Two never-starved exponential stations: each works two thirds of the time."""
    budget = bcap.Objective(budget=2)
    paste_link(page, line(["A", "B"], bcap.UNLIMITED, 1, model="blocking", objective=budget))
    figure = open_view(page, "Time use")
    choose(figure, "Simulation")
    finished(figure, "Busy, blocked and idle time (simulation)")
    assert figure.locator("[data-mark=bar][fill^=url]").count() == 1
    choose(figure, "Table")
    for source in ("Simulation", "Model"):
        choose(figure, source)
        finished(figure, f"{source.lower()})")
        shares = [number(cell) for row in table_rows(figure) for cell in row[1:4]]
        assert shares == pytest.approx([66.7, 33.3, 0, 66.7, 0, 33.3], abs=3)


def test_with_unlimited_arrivals_only_what_applies_is_offered(page):
    budget = bcap.Objective(budget=2)
    paste_link(page, line(["A", "B"], bcap.UNLIMITED, 1, SMALL, model="blocking", objective=budget))
    figure = finished(open_view(page, "Frontier"), "Cost against throughput")
    expect(figure.get_by_role("radio", name="Loss")).to_be_hidden()
    choose(figure, "Sweep")
    finished(figure, "Best design by")
    offered = ["Price ratio", "Service variability", "Most jobs in the network"]
    expect(figure.locator("option")).to_have_text(offered)
    expect(open_view(page, "II. Estimate")).to_contain_text("Give every entry a rate")
    rows = table_rows(open_view(page, "Models and simulation"))
    assert "cannot take an unlimited" in next(row[1] for row in rows if row[0] == "GEM")


def test_a_long_computation_can_be_stopped_and_started_again(page):
    paste_link(page, line(long_names(70), model="gem"))
    figure = open_view(page, "Frontier")
    figure.get_by_role("button", name="Stop").press("Enter")
    expect(figure).to_contain_text("Stopped early")
    page.keyboard.press("Enter")
    expect(figure.get_by_role("progressbar")).to_be_visible()
    paste_link(page, DESK)
    finished(figure, "Cost against throughput")
    expect(figure.locator("[data-mark=dot] circle")).to_have_count(len(desk_frontier()))


def test_bad_input_leaves_the_last_chart_marked_as_out_of_date(page):
    paste_link(page, DESK)
    figure = finished(open_view(page, "Servers or buffers"), "Throughput gained")
    price = page.get_by_label("Server price")
    price.fill("-1")
    expect(figure.get_by_role("status")).to_contain_text("server_cost")
    expect(figure).to_have_attribute("data-state", "stale")
    expect(figure.get_by_role("button", name="Download figure")).to_be_disabled()
    price.fill("4")
    expect(finished(figure, "Throughput gained").get_by_role("status")).to_be_empty()


@pytest.mark.parametrize("stations", [3, 16, 70])
def test_long_names_neither_overlap_nor_are_cut_off(page, stations):
    paste_link(page, line(long_names(stations)))
    figure = finished(open_view(page, "Time use"), "Busy, blocked and idle")
    expect(figure.locator("[data-mark=bar] rect")).to_have_count(3 * stations)
    assert misplaced_labels(figure) == []
    figure.get_by_role("application").press("End")
    assert tooltip(figure)["Station"] == long_names(stations)[-1]


def test_of_very_many_stations_the_chart_has_the_least_idle(page):
    paste_link(page, line([f"S{n}" for n in range(210)]))
    figure = finished(open_view(page, "Time use"), "Busy, blocked and idle")
    expect(figure).to_contain_text("The chart has the 200 least idle stations")
    figure.get_by_role("application").press("End")
    assert tooltip(figure)["Station"] == "S199"  # Each station passes on less than the one before.


def test_hostile_names_stay_text_in_the_page_svg_png_and_csv(page):
    paste_link(page, line(HOSTILE_NAMES))
    figure = finished(open_view(page, "Time use"), "Busy, blocked and idle")
    figure.get_by_role("application").press("Home")
    assert tooltip(figure)["Station"] == HOSTILE_NAMES[0]

    source = download(figure, "Picture as SVG")
    picture = ElementTree.fromstring(source)
    texts = ["".join(text.itertext()) for text in picture.findall(".//{*}text")]
    assert {*HOSTILE_NAMES, "Share of the servers’ time", "Blocked"} <= set(texts)
    assert picture.find(".//{*}pattern") is not None
    assert b"var(--" not in source

    png = download(figure, "Picture as PNG")
    width, height = struct.unpack(">II", png[16:24])
    assert png.startswith(b"\x89PNG")
    assert width / height == pytest.approx(
        int(picture.get("width")) / int(picture.get("height")), rel=0.01
    )

    names = [row["name"] for row in records(download(figure, "Data as CSV"))]
    assert names == [name.replace("=1", "'=1") for name in HOSTILE_NAMES]

    finished(open_view(page, "I. Expand"), "Stage I")
    assert ElementTree.fromstring(download(figure, "Picture as SVG")).find(".//{*}img") is None
    choose(figure, "Table")
    assert [row[0] for row in table_rows(figure)] == HOSTILE_NAMES
    assert page.locator("img").count() == 0
