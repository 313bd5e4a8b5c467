"""The scenario that a command line names, with its flags applied."""

import os
import sys
from argparse import Namespace
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from bcap_core import formats
from bcap_core.analysis.variation import vary
from bcap_core.cli.flags.limits import edited, with_limits
from bcap_core.cli.flags.tables import choices_of, flag_of, with_flag
from bcap_core.cli.terminal import remark
from bcap_core.errors import ScenarioError, listed, nearest, quoted, suggestion
from bcap_core.examples import Printed, list_examples
from bcap_core.formats.link import is_link
from bcap_core.formats.reading import file_bytes
from bcap_core.formats.samples import measured_times
from bcap_core.scenario import UNLIMITED, Scenario, limits
from bcap_core.scenario.network import Network
from bcap_core.scenario.notices import notices
from bcap_core.scenario.records import GOALS

PRICES = ("server_cost", "buffer_cost")


def load_scenario(arguments: Namespace, searches: bool = False) -> Scenario:
    """Read the scenario, print the notices about it, and apply the flags.

    Prices that a table lacks are worth a remark only to a command that `searches`.
    """
    reading = _read(arguments.scenario, choices_of(arguments))
    scenario = _noted(reading, arguments.fix, searches and arguments.price_ratio is None)
    scenario = replace(scenario, **_given(arguments, "model", "method", "seed", "time_unit"))
    # A cap comes first and goes last, so that no step between has a queue that grows without end.
    if arguments.conwip not in (None, UNLIMITED):
        scenario = replace(scenario, conwip=arguments.conwip)
    for parameter, value in _given(arguments, "price_ratio", "scv").items():
        scenario = vary(scenario, parameter, value)
    if arguments.arrival_rate is not None:
        scenario = _with_arrivals(scenario, arguments.arrival_rate)
    for name, filename in arguments.times:
        scenario = _with_times(scenario, name, filename)
    scenario = _with_amounts(_with_objective(scenario, arguments), arguments)
    scenario = with_limits(scenario, arguments)
    return replace(scenario, conwip=None) if arguments.conwip == UNLIMITED else scenario


def printed_result(scenario: Scenario) -> Printed | None:
    """What the paper prints for this very network and objective, if it is one of its examples."""
    for entry in list_examples():
        original = entry.scenario
        if entry.printed and len(original.stations) == len(scenario.stations):
            if Network.of(scenario).features:
                return None
            ours = scenario.with_allocation(original.servers, original.buffers)
            parts = ("stations", "routes", "objective")
            if all(getattr(ours, part) == getattr(original, part) for part in parts):
                return entry.printed
    return None


def note_own_prices(scenario: Scenario, changed: Iterable[str]) -> None:
    """Name the stations that a change of the objective's prices does not reach."""
    for price in changed:
        if names := [s.name for s in scenario.stations if getattr(s, price) is not None]:
            remark(f"Note: These stations keep their own {price}: {listed(names, 6)}.")


def _read(source: str, choices: formats.Choices) -> formats.Reading:
    if source == "-":
        if sys.stdin is None:
            raise ScenarioError("Standard input is closed. Pipe a scenario in, or name a file.")
        if sys.stdin.isatty():
            remark("Paste the scenario, then press Ctrl-D (on Windows: Ctrl-Z, Enter).")
        return formats.read(sys.stdin.buffer.read(limits.FILE_BYTES + 1), "", choices)
    built_in = {entry.name: entry.scenario for entry in list_examples()}
    if source in built_in and not os.path.isfile(source):
        return formats.Reading(built_in[source], ())
    if os.path.exists(source):
        return formats.read_file(source, choices)
    if is_link(source):
        return formats.read(source)
    close = nearest(source, built_in)
    cure = f"Did you mean the example {quoted(close)}?" if close else "Check the path."
    raise ScenarioError(
        f"There is no file or example {quoted(source)}. {cure} 'bcap examples' lists the examples."
    )


def _noted(reading: formats.Reading, fixing: bool, searches: bool) -> Scenario:
    """Print the notices, and take their fixes if that was asked for."""
    scenario, on_scenario = reading.scenario, notices(reading.scenario)
    doubts = {doubt.assumption: with_flag(doubt) for doubt in reading.doubts}
    for notice in reading.notices:
        if notice.message in doubts:
            remark(f"Note: {doubts[notice.message]}")
        elif not (fixing and notice.fix and notice in on_scenario):
            offer = f" With --fix: {notice.fix_label}." if notice.fix else ""
            remark(f"Note: {notice.message}{offer}")
    for default in reading.defaults:
        if default.choice not in PRICES:
            remark(f"Default: {with_flag(default)}")
    if searches and (unpriced := [d.choice for d in reading.defaults if d.choice in PRICES]):
        prices = (f"{name} {getattr(scenario.objective, name):g}" for name in unpriced)
        flags = " and ".join(map(flag_of, unpriced))
        remark(f"Default: The search weighs units by {' and '.join(prices)}. Choose with {flags}.")
    # Each fix is made for the scenario as it stands, so the notices are taken afresh.
    while fixing and (found := notices(scenario)) and found[0].fix:
        remark(f"Fixed: {found[0].message} Done: {found[0].fix_label}.")
        scenario = found[0].fix
    return scenario


def _with_arrivals(scenario: Scenario, rate: float | str) -> Scenario:
    """The total is shared as it is now, or evenly if the entries are unlimited."""
    entries = [station.arrival_rate for station in scenario.stations if station.arrival_rate]
    if rate != UNLIMITED and set(entries) != {UNLIMITED}:
        return vary(scenario, "arrival_rate", rate)
    if isinstance(rate, str):
        return vary(_with_arrivals(scenario, 1.0), "arrival_rate", rate)
    each = rate / len(entries)
    stations = (replace(s, arrival_rate=each) if s.arrival_rate else s for s in scenario.stations)
    return replace(scenario, stations=tuple(stations))


def _with_times(scenario: Scenario, name: str, filename: str) -> Scenario:
    names = [station.name for station in scenario.stations]
    if name not in names:
        raise ScenarioError(
            f"--times: there is no station {quoted(name)}. {suggestion(name, names)}"
        )
    times = measured_times(file_bytes(filename))
    service = formats.service_from_samples(times)
    remark(
        f"Note: {service.count:,} measured times give {quoted(name)} a service_time of "
        f"{service.service_time:.4g} and an scv of {service.scv:.3g}."
    )
    measured: dict[str, Any] = {"service_rate": 1 / service.service_time, "scv": service.scv}
    measured["service_times"] = times
    stations = (replace(s, **measured) if s.name == name else s for s in scenario.stations)
    return replace(scenario, stations=tuple(stations))


def _given(arguments: Namespace, *names: str) -> dict[str, Any]:
    return {name: value for name in names if (value := getattr(arguments, name)) is not None}


def _with_objective(scenario: Scenario, arguments: Namespace) -> Scenario:
    changes = _given(arguments, *PRICES)
    if changes and arguments.price_ratio is not None:
        raise ScenarioError("Give either --price-ratio, or --server-cost and --buffer-cost.")
    note_own_prices(scenario, PRICES if arguments.price_ratio is not None else changes)
    goal = _given(arguments, *GOALS)
    if any(isinstance(value, str) for value in goal.values()):  # It has a unit.
        document = formats.to_document(scenario)
        document["objective"] |= dict.fromkeys(GOALS) | goal
        scenario = edited(scenario, document)
    elif goal:
        changes |= dict.fromkeys(GOALS) | goal
    return replace(scenario, objective=replace(scenario.objective, **changes))


def _with_amounts(scenario: Scenario, arguments: Namespace) -> Scenario:
    stations = list(scenario.stations)
    bounds = ("min_servers", "max_servers", "min_buffers", "max_buffers")
    given = _given(arguments, "servers", "buffers", *bounds)
    for field, counts in given.items():
        if len(counts) not in (1, len(stations)):
            raise ScenarioError(
                f"--{field.replace('_', '-')} has {len(counts)} numbers. "
                f"Give one for all stations, or one for each of the {len(stations)}."
            )
    stations = [
        replace(station, **{field: counts[i % len(counts)] for field, counts in given.items()})
        for i, station in enumerate(stations)
    ]
    for amount in arguments.lock:
        ends = (f"min_{amount}", f"max_{amount}")
        if not given.keys().isdisjoint(ends):
            raise ScenarioError(f"Give either --lock {amount}, or bounds on the {amount}.")
        stations = [
            s
            if (count := getattr(s, amount)) == UNLIMITED
            else replace(s, **dict.fromkeys(ends, count))
            for s in stations
        ]
    return replace(scenario, stations=tuple(stations))
