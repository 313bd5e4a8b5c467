"""How many servers and buffer places should each station of a queueing network have?

    import bcap_core as bcap

    scenario = bcap.load("line.json")    # or bcap.parse(text), bcap.example("workshop")
    bcap.evaluate(scenario).throughput
    plan = bcap.optimize(scenario)
    bcap.simulate(scenario.with_allocation(plan.servers, plan.buffers)).throughput

Buffers are waiting places: servers are not included. Bad input raises `ScenarioError`.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

__all__ = [
    "UNLIMITED",
    "Choices",
    "Comparison",
    "ConvergenceError",
    "Design",
    "Distribution",
    "Evaluation",
    "Example",
    "Frontier",
    "Improvements",
    "Interval",
    "Limit",
    "LimitCheck",
    "Marginals",
    "Notice",
    "Objective",
    "Place",
    "Plan",
    "Preview",
    "Printed",
    "Question",
    "Reading",
    "Route",
    "Scenario",
    "ScenarioError",
    "Service",
    "Simulation",
    "Station",
    "StationMeasures",
    "Stress",
    "Sweep",
    "TableError",
    "Verification",
    "compare",
    "evaluate",
    "example",
    "from_document",
    "frontier",
    "improvements",
    "list_examples",
    "load",
    "marginals",
    "optimize",
    "parse",
    "preview",
    "read",
    "read_file",
    "schema",
    "service_from_samples",
    "simulate",
    "stress",
    "sweep",
    "template",
    "to_ciw",
    "to_csv",
    "to_document",
    "to_json",
    "to_link",
    "vary",
    "verify",
]

if TYPE_CHECKING:
    from bcap_core.analysis.frontier import Frontier, frontier
    from bcap_core.analysis.improvements import Improvements, improvements
    from bcap_core.analysis.marginals import Marginals, marginals
    from bcap_core.analysis.stress import Stress, stress
    from bcap_core.analysis.sweep import Sweep, sweep
    from bcap_core.analysis.variation import vary
    from bcap_core.compliance import LimitCheck
    from bcap_core.errors import ConvergenceError, Place, ScenarioError
    from bcap_core.examples import Example, Printed, example, list_examples
    from bcap_core.formats import (
        Choices,
        Preview,
        Question,
        Reading,
        Service,
        TableError,
        from_document,
        load,
        parse,
        preview,
        read,
        read_file,
        schema,
        service_from_samples,
        template,
        to_csv,
        to_document,
        to_json,
        to_link,
    )
    from bcap_core.formats.ciw import to_ciw
    from bcap_core.measures import Evaluation, StationMeasures
    from bcap_core.models import evaluate
    from bcap_core.scenario import UNLIMITED, Objective, Route, Scenario, Station
    from bcap_core.scenario.constraints import Limit
    from bcap_core.scenario.notices import Notice
    from bcap_core.search import Design, Plan, optimize
    from bcap_core.simulation import (
        Comparison,
        Distribution,
        Interval,
        Simulation,
        Verification,
        compare,
        simulate,
        verify,
    )
else:
    # The same imports, each made on first use, so that the page starts without the heavy ones.
    _LIGHTEST_FIRST = (
        *("errors", "scenario", "scenario.notices", "formats", "examples", "compliance"),
        *("measures", "models"),
        *("simulation", "analysis.variation", "search", "analysis.marginals", "analysis.frontier"),
        *("analysis.sweep", "analysis.improvements", "analysis.stress", "formats.ciw"),
    )

    def __getattr__(name: str) -> object:
        for home in _LIGHTEST_FIRST if name in __all__ else ():
            module = _import_module(f"{__name__}.{home}")
            if hasattr(module, name):
                return globals().setdefault(name, getattr(module, name))
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
