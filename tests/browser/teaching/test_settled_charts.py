"""Sweeps and the frontier of waits, as simulation settles them on the page."""

from dataclasses import replace

import pytest
from playwright.sync_api import expect

import bcap_core as bcap
from tests.browser.teaching.support import (
    choose,
    download,
    finished,
    line,
    open_view,
    paste_link,
    records,
    table_rows,
)
from tests.teaching.closed_forms import markovian_throughput

# No closed form covers it, yet its figures are those of M/M/c/K to six digits.
DESK = line(
    ["Desk"],
    arrival_rate=5,
    limits={"scv": 1 + 1e-7, "max_servers": 2, "min_buffers": 1, "max_buffers": 1, "buffers": 1},
    model="blocking",
    objective=bcap.Objective(max_loss=0.2),
)


@pytest.fixture
def simulating(page):
    yield lambda: page.evaluate("window.fullChecks = true")
    page.evaluate("window.fullChecks = false")


def test_a_sweep_is_the_models_word_until_simulation_confirms_it(page, simulating):
    paste_link(page, DESK)
    figure = open_view(page, "Sweep")
    figure.get_by_label("Sweep over").select_option("arrival_rate")
    finished(figure, "Best design by arrival rate (blocking model)")
    expect(figure).to_contain_text("By the blocking model, not checked by simulation.")
    expect(figure.locator("[data-mark=key]")).to_have_text(["Not confirmed"])

    simulating()
    figure.get_by_label("Values to try").fill("9")
    page.keyboard.press("Enter")
    finished(figure, "refined by simulation")
    expect(figure).to_contain_text("Confirmed by simulation.")
    expect(figure.locator("[data-mark=key]")).to_have_count(0)
    (row,) = records(download(figure, "Data as CSV"))
    assert markovian_throughput(9, 10, 1, 1) < 0.8 * 9 < markovian_throughput(9, 10, 2, 1)
    assert (row["Desk servers"], row["verdict"]) == ("2", "confirmed")


def test_the_frontier_of_waits_has_simulated_waits_with_intervals(page, simulating):
    paste_link(page, replace(DESK, seed=2))
    figure = open_view(page, "Frontier")
    simulating()
    choose(figure, "Wait")
    finished(figure, "against waiting (simulation)")
    expect(figure).to_contain_text("The waits are simulated, with 95% intervals.")
    choose(figure, "Table")
    wait, reach = map(float, table_rows(figure)[0][3].split("±"))
    # In M/M/1/2 at half load, a third of the jobs that get in wait for one service.
    assert abs(wait - 1 / 30) < 2 * reach < 0.002
    choose(figure, "Throughput")
