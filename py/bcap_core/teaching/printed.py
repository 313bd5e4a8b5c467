"""The rows of the paper's Tables 2 to 9, each as a scenario with the figures printed for it."""

import csv
from dataclasses import dataclass, replace
from importlib.resources import files

from bcap_core.errors import ScenarioError
from bcap_core.examples.topologies import combined, merge, price_ratio, series, split
from bcap_core.scenario import Objective, Scenario

TITLES = {
    2: "Complete enumeration of a line of 3 stations",
    3: "Series, split and merge with 3 stations",
    4: "Series, split and merge with 7 stations",
    5: "Series, split and merge with 15 stations",
    6: "The combined network with single servers, from Smith and Cruz (2005)",
    7: "The combined network of 16 stations",
    8: "The combined network at other arrival rates",
    9: "The combined network with other routing probabilities",
}

SHAPES = {"series": series, "split": split, "merge": merge}


@dataclass(frozen=True)
class PrintedRow:
    """One line of a table. The figures are text, so that they keep their printed digits.

    `network` and `ratio` (a server's price to a buffer place's) say which case it is.
    Table 6 prints no prices and no objective.
    """

    line: int
    network: str
    ratio: str | None
    throughput: str
    objective: str | None
    scenario: Scenario


def printed_rows(table: int) -> tuple[PrintedRow, ...]:
    """The lines of one table, in the paper's order."""
    if table not in TITLES:
        raise ScenarioError(f"There is no Table {table} to reproduce. Choose one from 2 to 9.")
    lines = (files(__package__) / "printed.csv").read_text(encoding="utf-8").splitlines()
    records = csv.DictReader(line for line in lines if not line.startswith("#"))
    chosen = (record for record in records if int(record["table"]) == table)
    return tuple(_row(line, record) for line, record in enumerate(chosen, 1))


def _row(line: int, record: dict[str, str]) -> PrintedRow:
    servers, buffers = ([int(n) for n in record[key].split()] for key in ("servers", "buffers"))
    label, network = _network(record)
    scenario = replace(
        network.with_allocation(servers, buffers),
        model="published",
        name=f"Table {record['table']}, line {line}",
        description=f"{label}. From Table {record['table']} of van Woensel, Andriansyah, Cruz, "
        f"Smith and Kerbache (2009), which prints a throughput of {record['throughput']}.",
    )
    if record["ratio"]:
        scenario = replace(scenario, objective=price_ratio(*map(int, record["ratio"].split(":"))))
    else:
        scenario = _buffers_only(scenario)
    ratio, objective = record["ratio"] or None, record["objective"] or None
    return PrintedRow(line, label, ratio, record["throughput"], objective, scenario)


def _network(record: dict[str, str]) -> tuple[str, Scenario]:
    shape, rate, scv = record["shape"], float(record["arrival_rate"]), float(record["scv"])
    load = f"Λ = {rate:g}, s² = {scv:g}"
    if shape in SHAPES:
        return f"{shape.capitalize()}, {load}", SHAPES[shape](int(record["size"]), rate, scv)
    share = float(record["split"])
    network = combined(rate, scv, share, smith_cruz=shape == "smith-cruz")
    return f"Combined, {load}, splits {share:g}/{1 - share:g}", network


def _buffers_only(scenario: Scenario) -> Scenario:
    """Table 6's question: with single servers, where should this many buffer places go?"""
    return replace(
        scenario,
        stations=tuple(replace(station, max_servers=1) for station in scenario.stations),
        objective=Objective(server_cost=0, buffer_cost=1, budget=sum(scenario.buffers)),
    )
