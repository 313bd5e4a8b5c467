"""Buffer and server allocation in queueing networks."""

from importlib import import_module
from typing import Any

__version__ = "0.1.0"

_HOMES = {
    "errors": "ConvergenceError Place ScenarioError",
    "scenario": "UNLIMITED Objective Route Scenario Station",
    "formats": "Reading from_document load parse read_file service_from_samples template to_csv "
    "to_document to_json to_link",
    "formats.ciw": "to_ciw",
    "examples": "Example Printed example",
    "measures": "Evaluation StationMeasures",
    "models": "evaluate",
    "simulation": "Comparison Interval Simulation Verification compare simulate verify",
    "search": "Design Frontier Marginals Plan Sweep frontier marginals optimize sweep vary",
}


def __getattr__(name: str) -> Any:
    if name == "list_examples":
        return import_module("bcap_core.examples").examples
    for home, names in _HOMES.items():
        if name in names.split():
            return getattr(import_module(f"bcap_core.{home}"), name)
    raise AttributeError(name)
