"""The columns of version 2, and the tables of version 1 that used their headings."""

import re

import pytest

from bcap_core.errors import ScenarioError
from bcap_core.formats import parse, to_csv
from bcap_core.scenario import UNLIMITED, Route, Scenario, Station
from tests.formats.support import CSV, ROWS, WORKSHOP, changed, refusal, remarks, workbook


def with_column(heading, *cells, table=CSV):
    cells = (heading, *cells, "", "", "")
    return "".join(
        f"{line},{cell}\n" for line, cell in zip(table.splitlines(), cells, strict=False)
    )


@pytest.mark.parametrize(
    ("heading", "cell", "field", "value"),
    [
        ("scrap", "0.05", "scrap", 0.05),
        ("Scrap rate", "5%", "scrap", 0.05),
        ("Scrap (%)", "5", "scrap", 0.05),
        ("yield", "0.93", "scrap", 0.07),
        ("Yield %", "93", "scrap", 0.07),
        ("Arrival SCV", "0", "arrival_scv", 0),
        ("Distribution", "Log-normal", "distribution", "lognormal"),
        ("Mean patience", "2.5", "patience", 2.5),
    ],
)
def test_a_feature_is_read_as_people_write_it(heading, cell, field, value):
    table = with_column(heading, cell, "n/a", "-")
    assert getattr(parse(table).stations[0], field) == value
    assert parse(table).stations[1:] == WORKSHOP.stations[1:]
    assert remarks(table) == ""


@pytest.mark.parametrize(
    ("heading", "cells", "hint"),
    [
        ("Assembly", ("Frame", "Door"), '"yes" or "no"'),
        ("distribution", ("normal", "exponential"), "one of gamma, lognormal, measured"),
        ("Scrap", ("12", "0"), "a share"),
        ("Scrap (€)", ("0.5",), "without a unit"),
        ("Scrap per hour", ("0.5",), "without a unit"),
        ("Yield", ("good",), "a share"),
        ("Patience", ("high",), "a number"),
        ("CONWIP", ("yes",), "a number"),
        ("Scraps", ("0.1",), 'means "scrap"'),
        ("Patients", ("12",), "heading is unknown"),
    ],
)
def test_a_column_about_something_else_is_still_passed_over(heading, cells, hint):
    table = with_column(heading, *cells)
    assert parse(table) == WORKSHOP
    assert re.search(
        f'not used: "{re.escape(heading)}"|"{re.escape(heading)}".*Not used', remarks(table)
    )
    assert hint in remarks(table)


def test_columns_of_results_are_not_taken_for_features():
    assert remarks(with_column("wip", "2")) == 'This column is not used: "wip".'
    table = with_column("scrap_rate", "0.4", table=with_column("scrap", "0.1"))
    assert parse(table).stations[0].scrap == 0.1


@pytest.mark.parametrize(
    ("heading", "cells", "words"),
    [
        ("scrap", ("0", "5"), ["scrap must be from 0 to 1"]),
        ("Yield", ("0.9", "most"), ["yield must be a number"]),
        ("Assembly", ("no", "maybe"), ['must be "yes" or "no"']),
        ("Assembly", ("no", "yes"), ["at least two incoming routes"]),
        ("distribution", ("", "lognorml"), ['Did you mean "lognormal"?']),
        ("distribution", ("", "measured"), ["service_times is missing"]),
    ],
)
def test_a_wrong_cell_names_its_line(heading, cells, words):
    assert refusal(with_column(heading, *cells), '"Weld"', *words).place.line == 3


def test_scrap_beside_yield_must_agree():
    table = with_column("scrap", "0.1")
    assert parse(with_column("yield", "90%", table=table)).stations[0].scrap == 0.1
    refusal(with_column("yield", "80%", table=table), "yield and scrap", "Keep only one")


def test_patience_and_measured_times_take_the_tables_unit():
    table = (
        "name,arrivals per hour,service times (min),distribution,patience (min),buffers\n"
        "Desk,4,3 9,measured,30,unlimited\n"
    )
    (desk,) = parse(table).stations
    assert (desk.service_times, desk.service_rate, desk.scv) == ((0.05, 0.15), 10, 0.25)
    assert (desk.patience, desk.buffers) == (0.5, UNLIMITED)


def test_measured_times_give_only_moments_unless_the_distribution_says_so():
    (desk,) = parse("name,arrival_rate,service_times\nDesk,4,1 3\n").stations
    assert desk == Station("Desk", 0.5, 4, scv=0.5)


def test_routes_run_back_and_to_their_own_station():
    routes = parse(changed(CSV, "Weld,,5,1,1,0,", "Weld,,5,1,1,0,Cut: 10% | Weld: 20%")).routes
    assert routes[2:] == (Route("Weld", "Cut", 0.1), Route("Weld", "Weld", 0.2))


def test_a_workbook_gives_an_assembly_as_true():
    rows = [
        (*ROWS[0], "assembly"),
        ("A", 1, 5, 1, 1, 0, "Join", False),
        ("B", 1, 5, 1, "unlimited", 0, "Join", 0),
        ("Join", None, 5, 1, 1, 0, None, True),
    ]
    rows[1] = ("A", "unlimited", *rows[1][2:])
    stations = parse(workbook(rows)).stations
    assert [station.assembly for station in stations] == [False, False, True]
    assert stations[1].servers == UNLIMITED


def test_more_times_than_a_cell_holds_are_not_written():
    station = Station("A", 1 / 1.5, 1, distribution="measured", service_times=[1.25, 1.75] * 4000)
    with pytest.raises(ScenarioError, match=r"8,000 measured times do not fit.*JSON"):
        to_csv(Scenario([station]))
