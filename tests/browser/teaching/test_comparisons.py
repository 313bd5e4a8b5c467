"""Models against simulation, a pinned design against the current one, and the GEM's working."""

import pytest
from playwright.sync_api import expect

import bcap_core as bcap
from tests.browser.support import accessibility_violations
from tests.browser.teaching.support import (
    choose,
    download,
    expect_throughput,
    finished,
    line,
    misplaced_labels,
    number,
    open_view,
    paste_link,
    records,
    table_rows,
)
from tests.teaching.closed_forms import markovian_throughput


def by_name(rows):
    return {name: cells for name, *cells in rows}


def test_one_view_has_every_model_beside_the_simulation(page):
    paste_link(page, line(["Desk"], arrival_rate=8))
    figure = finished(open_view(page, "Models and simulation"), "The models against")
    rows = {name.lower(): cells for name, cells in by_name(table_rows(figure)).items()}
    assert sorted(rows) == ["blocking", "exact", "gem", "published", "simulation"]
    erlang = markovian_throughput(8, 10, 1, 0)
    assert number(rows["simulation"][0]) == pytest.approx(erlang, rel=0.02)
    assert number(rows["blocking"][0]) == pytest.approx(erlang, abs=1e-5)
    assert number(rows["published"][0]) == pytest.approx(
        markovian_throughput(8, 10, 1, 1), abs=1e-5
    )
    assert (rows["blocking"][2], rows["published"][2]) == ("Agrees", "Disagrees")
    assert accessibility_violations(page) == []

    figure.get_by_role("button", name="How to run it").click()
    expect(page.get_by_role("dialog")).to_contain_text("--model exact")
    page.keyboard.press("Escape")
    choose(figure, "Chart")
    expect(figure.locator("[data-mark=dot] circle")).to_have_count(3)
    assert misplaced_labels(figure) == []


def test_a_pinned_design_stays_while_the_current_one_changes(page):
    prices = bcap.Objective(server_cost=1, buffer_cost=1, budget=2)
    paste_link(page, line(["Desk"], arrival_rate=8, model="gem", objective=prices))
    before, after = (markovian_throughput(8, 10, servers, 0) for servers in (1, 2))
    figure = open_view(page, "Pinned design")
    figure.get_by_role("button", name="Pin this design").click()
    page.get_by_role("button", name="Optimize").click()
    expect(figure.get_by_role("table", name="The stations")).to_contain_text("1 → 2")
    rows = by_name(table_rows(figure))
    assert [number(cell) for cell in rows["Throughput per time unit"]] == pytest.approx(
        [before, after, 100 * (after / before - 1)], rel=1e-3
    )
    assert rows["Waiting places"] == ["0", "0", "same"]
    servers = {"station": "Desk", "measure": "servers", "pinned": "1", "current": "2"}
    assert servers in records(download(figure, "Data as CSV"))

    figure.get_by_role("button", name="Restore pinned").click()
    expect_throughput(page, before)
    figure.get_by_role("button", name="Unpin").press("Enter")
    expect(figure).to_contain_text("Pin a design, then change anything")
    expect(figure.get_by_role("button", name="Pin this design")).to_be_focused()


def test_the_expanded_network_has_a_holding_node_before_each_inner_station(page):
    paste_link(page, line(["A", "B", "C"]))
    figure = finished(open_view(page, "I. Expand"), "Stage I:")
    holders = figure.locator("svg text", has_text="Hold for")
    expect(holders).to_have_text(["Hold for B", "Hold for C"])
    figure.get_by_label("Part to draw").select_option("C")
    expect(holders).to_have_text(["Hold for C"])


def test_the_numbers_of_the_working_satisfy_the_papers_equations(page):
    paste_link(page, line(["A", "B"], limits={"scv": 1.5, "servers": 2}, arrival_rate=12))

    def stage(view, title):
        figure = finished(open_view(page, view), title)
        if view == "I. Expand":
            choose(figure, "Table")
        return [[number(cell) for cell in row[1:]] for row in table_rows(figure)]

    def close(value):
        return pytest.approx(value, rel=2e-3)

    (_, _, passed_on, _), (offered, full, accepted, held) = stage("I. Expand", "Stage I:")
    assert offered == passed_on
    assert (accepted, held) == (close(offered * (1 - full)), close(offered * full))
    assert accepted == close(markovian_throughput(offered, 10, 2, 0))

    _, (_, _, holding, net, *roots, again) = stage("II. Estimate", "Stage II:")
    assert holding == 2 * 20 / (1 + 1.5)
    assert net == close(accepted - held * (1 - again))
    assert [net + holding * r**2 for r in roots] == close([(net + holding + 20) * r for r in roots])
    d1, d2, d3 = (roots[1] ** n - roots[0] ** n for n in (1, 2, 3))
    assert again == close(holding / (20 + holding - net * (d2 - d1) / (d3 - d2)))

    (_, rate, _, effective), (released, *_) = stage("III. Eliminate", "Stage III:")
    assert released == close((1 - again) * holding)
    assert 1 / effective == close(1 / rate + full / released)
    assert accessibility_violations(page) == []

    assert [row[2] for row in stage("Published", "behind the paper’s tables")] == [2, 2]


def test_the_working_is_that_of_whatever_gave_the_answer(page):
    """Two never-starved exponential stations clear 2/3, and M/M/1/1 at a load of 0.8 loses 4/9."""
    paste_link(page, line(["A", "B"], bcap.UNLIMITED, 1, model="blocking"))
    figure = finished(open_view(page, "This answer"), "The blocking model")
    first, second = table_rows(figure)
    assert (number(first[2]), number(second[2])) == (pytest.approx(2 / 3, abs=0.01), 1)

    paste_link(page, line(["Desk"], arrival_rate=8, model="blocking"))
    (row,) = table_rows(finished(figure, "The closed form: Erlang B"))
    assert [number(cell) for cell in row[1:5]] == pytest.approx([8, 0.8, 1, 4 / 9], abs=1e-4)
    finished(open_view(page, "II. Estimate"), "Stage II:")
    expect(figure).to_contain_text(
        "These are the GEM model’s numbers. The answer on this page comes from Erlang B."
    )

    paste_link(page, line(["Desk"], arrival_rate=8, model="simulation"))
    rows = by_name(table_rows(finished(open_view(page, "This answer"), "The simulation")))
    mean, reach = map(number, rows["Throughput, θ (per time unit)"][0].split(" ± "))
    assert mean == pytest.approx(8 * 5 / 9, abs=2 * reach)
