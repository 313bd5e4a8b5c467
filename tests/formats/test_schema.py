"""The published JSON Schema and the parser agree."""

import json
import math
from itertools import combinations

import pytest
from hypothesis import given
from jsonschema import Draft202012Validator

from bcap_core.errors import ScenarioError
from bcap_core.formats import from_document, schema, to_document, vocabulary
from bcap_core.scenario import fields as declared
from bcap_core.scenario.choices import METHODS, MODELS
from tests.formats.support import JSON
from tests.strategies import any_scenarios, seeded

SCHEMA = schema()
VALIDATOR = Draft202012Validator(SCHEMA)
PARTS = {"scenario": SCHEMA, **SCHEMA["$defs"]}
FIELDS = {
    "scenario": ("$schema", *vocabulary.SCENARIO_FIELDS),
    "station": vocabulary.STATION_FIELDS,
    "route": vocabulary.ROUTE_FIELDS,
    "objective": vocabulary.OBJECTIVE_FIELDS,
}


def document_with(part, fields):
    """A small document with these fields added to one of its parts."""
    station = (
        {"name": "B"}
        if {*fields} & {*vocabulary.SERVICE_FORMS}
        else {"name": "B", "service_rate": 1e-12}
    )
    entry = {"name": "A", "arrival_rate": 1, "service_rate": 1}
    route, objective = {"from": "B", "to": "A"}, {}
    document = {"stations": [entry, station], "routes": [route], "objective": objective}
    {"scenario": document, "station": station, "route": route, "objective": objective}[part].update(
        fields
    )
    return document


def assert_same_verdict(document):
    try:
        from_document(document)
    except ScenarioError:
        assert not VALIDATOR.is_valid(document), document
    else:
        VALIDATOR.validate(document)


def test_the_schema_is_valid_and_has_the_parsers_fields_and_choices():
    Draft202012Validator.check_schema(SCHEMA)
    VALIDATOR.validate(json.loads(JSON))
    assert {part: {*PARTS[part]["properties"]} for part in FIELDS} == {
        part: {*fields} for part, fields in FIELDS.items()
    }
    assert SCHEMA["properties"]["model"]["enum"] == list(MODELS)
    assert SCHEMA["properties"]["method"]["enum"] == list(METHODS)


@pytest.mark.parametrize("part", FIELDS)
def test_both_draw_each_range_at_the_same_values(part):
    assert_same_verdict(document_with(part, {"unknown": 1}))
    ranges = {name: field.range for name, field in declared.FIELDS[part].items() if field.range}
    assert ranges
    for field, allowed in ranges.items():
        low, high = allowed.low, allowed.high
        partner = {"mtbf": 1, "mttr": 1} if field in ("mtbf", "mttr") else {}
        partner |= {"wait_limit": 1} if field == "wait_share" else {}
        for value in (low, high, math.nextafter(low, -math.inf), high + 1, 0, 1.5, True, [], {}):
            assert_same_verdict(document_with(part, {**partner, field: value}))


def test_both_refuse_the_same_pairs_of_fields():
    station = dict.fromkeys(
        (*vocabulary.SERVICE_FORMS, "scv", "cv", "service_sd", "mtbf", "mttr"), 1
    ) | {"wait_limit": 1, "wait_share": 1}
    station["service_times"] = [1, 2]
    for part, fields in (
        ("station", station),
        ("objective", dict.fromkeys(FIELDS["objective"], 1)),
    ):
        for pair in combinations(fields.items(), 2):
            assert_same_verdict(document_with(part, dict(pair)))


@pytest.mark.parametrize("part", FIELDS)
def test_the_schemas_defaults_are_the_parsers(part):
    properties = PARTS[part]["properties"]
    defaults = {field: rule["default"] for field, rule in properties.items() if "default" in rule}
    assert defaults
    assert from_document(document_with(part, defaults)) == from_document(document_with(part, {}))


@seeded(30)
@given(any_scenarios())
def test_what_is_written_fits_the_schema(scenario):
    VALIDATOR.validate(to_document(scenario))
