"""A Scenario as a table with one row a station."""

import re

from bcap_core.errors import Place, ScenarioError
from bcap_core.formats.json_writer import to_document
from bcap_core.formats.samples import count_times
from bcap_core.formats.table.cells import csv_text
from bcap_core.formats.table.next_column import write_next
from bcap_core.formats.vocabulary import COLUMNS, SHARED, STATION_FIELDS
from bcap_core.scenario import Objective, Route, Scenario, Station, limits
from bcap_core.scenario.validation import by_source


def to_csv(scenario: Scenario) -> str:
    """The scenario as CSV that loads again as the same scenario."""
    return csv_text(table_rows(scenario))


def table_rows(scenario: Scenario) -> list[list[object]]:
    """The header and one row a station. Columns of results can be added to the right.

    Settings that are not the defaults follow as columns `scenario_...`, filled in the first row.
    """
    document = to_document(scenario)
    stations = document["stations"]
    fields = [field for field in STATION_FIELDS if any(field in station for station in stations)]
    leaving, usual = by_source(scenario.routes), vars(Objective())
    given = {SHARED + name: value for name, value in (document | document["objective"]).items()}
    settings = {
        column: given[column]
        for column, field in COLUMNS.items()
        if column in given and given[column] != usual.get(field.name, field.default)
    }
    rows: list[list[object]] = [[*fields, "next", *settings]]
    for station in stations:
        shared = settings.values() if station is stations[0] else [None] * len(settings)
        cells = (_cell(field, station.get(field)) for field in fields)
        routes = write_next(leaving[station["name"]])
        rows.append([*cells, routes, *map(_cell, settings, shared)])
    return rows


def _cell(column: str, value: object) -> object:
    if column == "service_times" and value:
        return _times(" ".join(map(str, value)) if isinstance(value, list) else str(value))
    if COLUMNS[column].kind == "time" and re.fullmatch(r"\d+:[\d.]+", str(value)):
        return f"{value} min"  # A spreadsheet would take 1:30 for an hour and a half.
    return "yes" if value is True else value


def _times(text: str) -> str:
    """Measured times in one cell, which has to fit in a spreadsheet."""
    if len(text) > limits.CELL_LENGTH:
        raise ScenarioError(
            f"A station's {count_times(text):,} measured times do not fit in a spreadsheet's cell "
            f"of {limits.CELL_LENGTH:,} characters. Save the scenario as JSON.",
            Place(field="service_times"),
        )
    return text


def template() -> str:
    """A small table to fill in."""
    stations = (
        Station("Cut", arrival_rate=4, service_rate=10, scv=1.5, servers=2, buffers=1),
        Station("Weld", service_rate=5),
        Station("Glue", service_rate=4),
    )
    header, *rows = table_rows(
        Scenario(stations, (Route("Cut", "Weld", 0.6), Route("Cut", "Glue", 0.4)))
    )
    header[header.index("buffers")] = "buffers (waiting places without servers)"
    return csv_text([header, *rows])
