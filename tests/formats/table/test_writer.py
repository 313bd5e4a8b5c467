"""Tables that are written: plain to read, and inert in a spreadsheet."""

import csv
import io
from dataclasses import replace

import pytest

from bcap_core.formats import csv_text, parse, table_rows, to_csv
from bcap_core.scenario import Objective
from tests.formats.support import CSV, WORKSHOP
from tests.strategies import HOSTILE_NAMES


def test_a_plain_scenario_gives_a_plain_table():
    assert to_csv(WORKSHOP) == CSV


def test_settings_survive_sorting_the_rows():
    scenario = replace(WORKSHOP, objective=Objective(2, budget=9), model="gem", name="Shop")
    header, *rows = table_rows(scenario)
    assert parse(csv_text([header, *rows[::-1]])) == replace(
        scenario, stations=scenario.stations[::-1]
    )


def test_numbers_stay_numbers():
    assert csv_text([[-1.5, 2.0, 3, None, True, "-1.5"]]) == "-1.5,2,3,,true,'-1.5\n"


@pytest.mark.parametrize("separator", ",;\t")
def test_no_cell_starts_a_formula_or_drives_a_terminal(separator):
    text = csv_text([name] for name in HOSTILE_NAMES)
    cells = [cell for row in csv.reader(io.StringIO(text), delimiter=separator) for cell in row]
    assert len(cells) >= len(HOSTILE_NAMES)
    assert not [cell for cell in cells if cell.lstrip().startswith(tuple("=+-@"))]
    assert set(text).isdisjoint("\x1b\r\0\t\u202e")
