"""The scenario that a command line names, with its flags applied."""

import os
import sys
from argparse import Namespace
from dataclasses import replace
from typing import Any

from bcap_core import formats, limits
from bcap_core.cli.terminal import remark
from bcap_core.errors import ScenarioError, nearest, quoted
from bcap_core.examples import Printed, examples
from bcap_core.formats.link import is_link
from bcap_core.scenario import Scenario
from bcap_core.search import vary
from bcap_core.validation import GOALS


def load_scenario(arguments: Namespace) -> Scenario:
    """Read the scenario, print the notices about it, and apply the flags."""
    reading = _read(arguments.scenario)
    for notice in reading.notices:
        remark(f"Note: {notice.message}")
    scenario = replace(reading.scenario, **_given(arguments, "model", "method", "seed"))
    for parameter, value in _given(arguments, "price_ratio", "arrival_rate", "scv").items():
        scenario = vary(scenario, parameter, value)
    return _with_amounts(_with_objective(scenario, arguments), arguments)


def printed_result(scenario: Scenario) -> Printed | None:
    """What the paper prints for this very network and objective, if it is one of its examples."""
    for entry in examples():
        original = entry.scenario
        if entry.printed and len(original.stations) == len(scenario.stations):
            ours = scenario.with_allocation(original.servers, original.buffers)
            parts = ("stations", "routes", "objective")
            if all(getattr(ours, part) == getattr(original, part) for part in parts):
                return entry.printed
    return None


def _read(source: str) -> formats.Reading:
    if source == "-":
        return formats.read(sys.stdin.buffer.read(limits.FILE_BYTES + 1))
    built_in = {entry.name: entry.scenario for entry in examples()}
    if source in built_in and not os.path.isfile(source):
        return formats.Reading(built_in[source], ())
    if os.path.exists(source):
        return formats.read_file(source)
    if is_link(source):
        return formats.read(source)
    close = nearest(source, built_in)
    cure = f"Did you mean the example {quoted(close)}?" if close else "Check the path."
    raise ScenarioError(
        f"There is no file or example {quoted(source)}. {cure} 'bcap examples' lists the examples."
    )


def _given(arguments: Namespace, *names: str) -> dict[str, Any]:
    return {name: value for name in names if (value := getattr(arguments, name)) is not None}


def _with_objective(scenario: Scenario, arguments: Namespace) -> Scenario:
    changes = _given(arguments, "server_cost", "buffer_cost")
    if changes and arguments.price_ratio is not None:
        raise ScenarioError("Give either --price-ratio, or --server-cost and --buffer-cost.")
    if goal := _given(arguments, *GOALS):
        changes |= dict.fromkeys(GOALS) | goal
    return replace(scenario, objective=replace(scenario.objective, **changes))


def _with_amounts(scenario: Scenario, arguments: Namespace) -> Scenario:
    stations = list(scenario.stations)
    given = _given(arguments, "servers", "buffers", "max_servers", "max_buffers")
    for field, counts in given.items():
        if len(counts) not in (1, len(stations)):
            raise ScenarioError(
                f"--{field.replace('_', '-')} has {len(counts)} numbers. "
                f"Give one for all stations, or one for each of the {len(stations)}."
            )
        stations = [
            replace(station, **{field: counts[i % len(counts)]})
            for i, station in enumerate(stations)
        ]
    if amount := arguments.lock:
        bounds = (f"min_{amount}", f"max_{amount}")
        stations = [replace(s, **dict.fromkeys(bounds, getattr(s, amount))) for s in stations]
    return replace(scenario, stations=tuple(stations))
