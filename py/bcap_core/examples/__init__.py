"""The built-in scenarios: invented lines with real names and units, and the paper's networks."""

from functools import cache
from importlib.resources import files

from bcap_core.errors import Place, ScenarioError, quoted, suggestion
from bcap_core.examples.entry import Example, Printed
from bcap_core.examples.paper import paper_examples
from bcap_core.examples.topologies import combined, merge, price_ratio, series, split
from bcap_core.formats import parse
from bcap_core.scenario import Scenario
from bcap_core.scenario.fields import checked_text

__all__ = [
    "Example",
    "Printed",
    "combined",
    "example",
    "list_examples",
    "merge",
    "price_ratio",
    "series",
    "split",
]

_INVENTED = (
    *("workshop", "automated-line", "packaging-line"),
    *("clinic", "machining-line", "airport-security"),
    *("test-and-rework", "pallet-assembly", "hospital"),
    *("ward", "call-centre"),
)
"""Each is a JSON file in this folder."""


@cache
def list_examples() -> tuple[Example, ...]:
    """All examples, in the order in which to offer them."""
    return (*map(_invented, _INVENTED), *paper_examples())


def example(name: str) -> Scenario:
    """The built-in scenario of that name."""
    scenarios = {entry.name: entry.scenario for entry in list_examples()}
    if checked_text("name", name, Place()) not in scenarios:
        raise ScenarioError(f"There is no example {quoted(name)}. {suggestion(name, scenarios)}")
    return scenarios[name]


def _invented(name: str) -> Example:
    scenario = parse(files(__name__).joinpath(f"{name}.json").read_text(encoding="utf-8"))
    return Example(name, scenario.name, "Invented lines", None, scenario)
