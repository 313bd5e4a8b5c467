"""The flags that set limits. Their values are read as a file's are, units included."""

from argparse import ArgumentParser, Namespace
from typing import Any

from bcap_core import formats
from bcap_core.cli.flags.tables import flag_of
from bcap_core.errors import ScenarioError, quoted, suggestion
from bcap_core.scenario import Scenario
from bcap_core.scenario.constraints import ON_NETWORK, ON_STATION
from bcap_core.scenario.fields import FIELDS

_AT_STATIONS = tuple(name for name in FIELDS["station"] if name in (*ON_STATION, "wait_limit"))


def add_limit_flags(command: ArgumentParser) -> None:
    """One flag for each field that is a limit."""
    about = (
        'Such as 5% or "20 s", or none to lift a limit. A station\'s limit holds at every station, '
        'or at one as in "Calls=20 s", and may be given again.'
    )
    flag = command.add_argument_group("limits", about).add_argument
    for name in ON_NETWORK:
        flag(flag_of(name), metavar="X", help=FIELDS["objective"][name].limit)
    for name in _AT_STATIONS:
        asks = FIELDS["station"][name].limit or "the wait that --wait-share counts as in time"
        flag(flag_of(name), metavar="X", action="append", default=[], help=asks)


def with_limits(scenario: Scenario, arguments: Namespace) -> Scenario:
    """The scenario with the limits that the flags give."""
    overall = {name: _value(text) for name in ON_NETWORK if (text := getattr(arguments, name))}
    if not (overall or arguments.cheapest or any(getattr(arguments, n) for n in _AT_STATIONS)):
        return scenario
    document = _document_to_edit(scenario)
    document["objective"] |= overall
    stations = {station["name"]: station for station in document["stations"]}
    for field in _AT_STATIONS:
        for text in getattr(arguments, field):
            name, is_named, value = text.rpartition("=")
            if is_named and name not in stations:
                problem = f"there is no station {quoted(name)}. {suggestion(name, stations)}"
                raise ScenarioError(f"{flag_of(field)}: {problem}")
            for station in [stations[name]] if is_named else stations.values():
                station[field] = _value(value)
    if arguments.cheapest:
        document["objective"].pop(scenario.objective.goal, None)
    limited = edited(scenario, document)
    if arguments.cheapest and limited.objective.goal != "limits":
        raise ScenarioError("--cheapest needs a limit to keep, such as --max-loss 5%.")
    return limited


def _document_to_edit(scenario: Scenario) -> dict[str, Any]:
    """The scenario's document, without a penalty that is only there by default."""
    document = formats.to_document(scenario)
    if scenario.objective.has_default_goal:
        document["objective"].pop("penalty", None)
    return document


def edited(scenario: Scenario, document: dict[str, Any]) -> Scenario:
    """The scenario in a changed document. A flag's unit may not decide what plain numbers mean."""
    changed = formats.from_document(document)
    if changed.time_unit != scenario.time_unit:
        raise ScenarioError(
            "A flag has a unit, but the scenario's own times have none. Say what they are in, as "
            "with --time-unit minute, or leave the unit out."
        )
    return changed


def _value(text: str) -> str | None:
    return None if text.strip().casefold() == "none" else text
