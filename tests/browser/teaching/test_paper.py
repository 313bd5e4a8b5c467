"""Reproducing the paper's tables and figures on the page."""

import pytest
from playwright.sync_api import expect

from tests.browser.support import accessibility_violations
from tests.browser.teaching.support import choose, finished, number, records, table_rows, tooltip
from tests.reference import rows


def learn(page, item):
    page.get_by_role("button", name="Learn").click()
    page.get_by_role("menuitem", name=item).click()


def printed(table):
    return [row for row in rows("paper-tables") if row["id"].startswith(f"table{table}-")]


def test_every_table_is_recomputed_and_agrees(page):
    learn(page, "Reproduce the paper")
    dialog = page.get_by_role("dialog")
    for table in range(2, 10):
        choose(dialog, f"Table {table}")
        expected = printed(table)
        expect(dialog).to_contain_text(f"{len(expected)} of {len(expected)} rows agree")
        lines = [row for row in table_rows(dialog) if len(row) > 1]
        for cells, row in zip(lines, expected, strict=True):
            assert number(cells[3]) == row["throughput"]
            assert number(cells[5]) == pytest.approx(
                row["throughput"], abs=0.56 / 10 ** row["decimals"]
            )


def test_the_best_designs_can_be_saved_and_opened(page):
    learn(page, "Reproduce the paper")
    dialog = page.get_by_role("dialog")
    choose(dialog, "Table 9")
    expect(dialog).to_contain_text("Our search improves on")
    assert accessibility_violations(page) == []
    with page.expect_download() as event:
        dialog.get_by_role("button", name="Download CSV").click()
    saved = records(event.value.path().read_bytes())
    for ours, theirs in zip(saved, printed(9), strict=True):
        assert float(ours["printed_objective"]) == theirs["objective"]
        assert float(ours["best_objective"]) <= theirs["best_known"] + 1e-6

    dialog.get_by_role("button", name="Open the best design of line 1:").press("Enter")
    expect(dialog).to_be_hidden()
    objective = page.get_by_test_id("objective")
    expect(objective).to_contain_text(f"{printed(9)[0]['best_known']:.3f}"[:4])


def test_figure_2_opens_with_the_gains_that_the_paper_quotes(page):
    learn(page, "Figure 2")
    figure = finished(page.locator(".figure"), "Throughput gained")
    figure.get_by_role("application").press("Home")
    page.keyboard.press("ArrowRight")
    shown = tooltip(figure)
    assert 13.4 < number(shown["Gain with servers"]) < 18.6
    assert 8.2 < number(shown["Gain with waiting places"]) < 9.2


def test_figure_5_opens_with_the_enumeration(page):
    learn(page, "Figure 5")
    figure = finished(page.locator(".figure"), "Best design for each total")
    expect(figure.locator("text", has_text="3.04")).to_be_visible()
