"""The JSON Schema of a document, made from the declarations of the fields."""

from collections.abc import Iterable, Mapping
from itertools import combinations
from typing import Any

from bcap_core.formats import vocabulary
from bcap_core.formats.numerals import shortest
from bcap_core.scenario import Objective, limits
from bcap_core.scenario.fields import Field, Range
from bcap_core.scenario.records import GOALS

Rule = dict[str, Any]


def schema() -> Rule:
    """The JSON Schema of a document."""
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": f"BCAP scenario, version {vocabulary.VERSIONS[-1]}",
        "description": "A queueing network and the question asked of it. BCAP also checks what a "
        "schema cannot: names are unique, routes join known stations and trap no job, a "
        "station's probabilities add up to at most 1, no minimum exceeds its maximum, jobs "
        "arrive somewhere, assemblies get their parts, no queue must grow without end, "
        "a max_loss has limited arrivals, and text with a unit is a quantity within range.",
        **_object(["stations"]),
        "properties": {
            "$schema": {"type": "string"},
            "version": {"enum": list(vocabulary.VERSIONS)},
            **_properties(vocabulary.LABELS),
            "stations": {"type": "array", "minItems": 1, **_items("station", limits.STATIONS)},
            "routes": {
                "description": "What a station's routes leave of 1 exits the network.",
                "type": "array",
                **_items("route", limits.ROUTES),
            },
            "objective": {"$ref": "#/$defs/objective"},
            **_properties(vocabulary.SETTINGS),
        },
        "$defs": {
            "time": _with_unit(r"^[0-9.].*(:[0-9]|[A-Za-z])", "42 s", "1.5 days", "1:30 min"),
            "rate": _with_unit(r"^(every )?[0-9.].*[A-Za-z]", "12/h", "300 per day", "every 5 min"),
            "station": _station(),
            "route": _object(["from", "to"]) | {"properties": _properties(vocabulary.ROUTE_FIELDS)},
            "objective": {
                "description": "Prices, and at most one goal. "
                f"With none, the penalty is {Objective().penalty:g}.",
                **_object([]),
                "not": _any_two(GOALS),
                **_pairs(vocabulary.OBJECTIVE_FIELDS),
                "properties": _properties(vocabulary.OBJECTIVE_FIELDS),
            },
        },
    }


def _station() -> Rule:
    properties = _properties(vocabulary.STATION_FIELDS)
    properties["name"]["pattern"] = r"\S"
    one_time = properties["service_times"]
    properties["service_times"] = {
        "description": one_time.pop("description"),
        "type": ["array", "string"],
        "items": one_time,
        "minItems": 2,
        "maxItems": limits.SAMPLES,
    }
    return _object(["name"]) | {
        "oneOf": [{"required": [form]} for form in vocabulary.SERVICE_FORMS],
        "not": _any_two(vocabulary.VARIABILITY_FORMS, vocabulary.SCRAP_FORMS),
        "if": {"required": ["distribution"], "properties": {"distribution": {"const": "measured"}}},
        "then": {"required": ["service_times"]},
        **_pairs(vocabulary.STATION_FIELDS),
        "properties": properties,
    }


def _object(required: list[str]) -> Rule:
    rule = {"type": "object", "additionalProperties": False}
    return rule | {"required": required} if required else rule


def _items(part: str, most: int) -> Rule:
    return {"maxItems": most, "items": {"$ref": f"#/$defs/{part}"}}


def _any_two(*groups: Iterable[str]) -> Rule:
    return {
        "anyOf": [{"required": list(pair)} for names in groups for pair in combinations(names, 2)]
    }


def _pairs(fields: Mapping[str, Field]) -> Rule:
    needs: Rule = {name: [field.needs] for name, field in fields.items() if field.needs}
    for name, field in fields.items():
        if field.pair:
            needs |= {field.pair: [name], name: [field.pair]}
    return {"dependentRequired": needs} if needs else {}


def _properties(fields: Mapping[str, Field]) -> dict[str, Rule]:
    rules = {name: {"description": field.help, **_values(field)} for name, field in fields.items()}
    for name, field in fields.items():
        if (default := field.default) not in (None, ""):
            rules[name]["default"] = shortest(default) if isinstance(default, float) else default
    return rules


def _values(field: Field) -> Rule:
    if field.kind == "flag":
        return {"type": "boolean"}
    if field.range is None:
        text = {"type": "string", "maxLength": field.length}
        return {"enum": list(field.choices)} if field.choices else text
    rule = _numbers(field, field.range)
    if field.kind not in ("time", "rate"):
        return rule
    described = {"description": rule.pop("description")} if "description" in rule else {}
    return described | {"anyOf": [rule, {"$ref": f"#/$defs/{field.kind}"}]}


def _with_unit(pattern: str, *examples: str) -> Rule:
    return {"type": "string", "pattern": pattern, "examples": list(examples)}


def _numbers(field: Field, allowed: Range) -> Rule:
    kind = "integer" if field.kind == "count" else "number"
    low, high = shortest(allowed.low), shortest(allowed.high)
    number = {"type": kind, "minimum": low, "maximum": high}
    if field.unlimited:
        return {
            "description": f'{field.help[:-1]}, or "unlimited" for {field.unlimited}.',
            "anyOf": [{"enum": [0, "unlimited"] if allowed.or_zero else ["unlimited"]}, number],
        }
    if allowed.or_zero:
        return {"type": kind, "maximum": high, "anyOf": [{"const": 0}, {"minimum": low}]}
    return number
