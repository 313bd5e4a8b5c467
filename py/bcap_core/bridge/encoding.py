"""Results as JSON, with the same field names on the page and the command line."""

import json
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from typing import Any

from bcap_core import formats
from bcap_core.scenario import Scenario


def plain(value: object) -> Any:
    """The outermost layer of a result as a dictionary. A scenario becomes its document."""
    if isinstance(value, Scenario):
        return formats.to_document(value)
    if isinstance(value, Mapping):
        return dict(value)
    if is_dataclass(value):
        return {field.name: getattr(value, field.name) for field in fields(value)}
    raise TypeError(f"A {type(value).__name__} has no form in JSON.")


def encode(value: object, indent: int | None = None) -> str:
    """Any result as JSON text."""
    return json.dumps(value, default=plain, allow_nan=False, indent=indent)
