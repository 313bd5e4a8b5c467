"""The public names."""

import inspect
import re

import pytest

import bcap_core as bcap
from tooling.environment import ROOT

SCENARIO = bcap.example("series-3")


def test_every_public_name_is_documented_and_hides_no_module():
    manual = (ROOT / "docs/api.md").read_text(encoding="utf-8")
    modules = {path.stem for path in (ROOT / "py/bcap_core").iterdir()}
    for name in bcap.__all__:
        assert inspect.getdoc(getattr(bcap, name)), name
        assert re.search(rf"`{name}\b", manual), name
        assert name not in modules


@pytest.mark.parametrize(
    ("function", "arguments", "named"),
    [
        (bcap.evaluate, {"model": "gme"}, "gem"),
        (bcap.evaluate, {"model": 3}, "model"),
        (bcap.optimize, {"method": "newton"}, "powell"),
        (bcap.optimize, {"seed": "one"}, "seed"),
        (bcap.simulate, {"arrivals": -5}, "arrivals"),
        (bcap.simulate, {"arrivals": "many"}, "arrivals"),
        (bcap.simulate, {"precision": 0}, "precision"),
        (bcap.simulate, {"seed": 1.5}, "seed"),
        (bcap.frontier, {"model": "none"}, "blocking"),
        (bcap.sweep, {"parameter": "colour"}, "price_ratio"),
        (bcap.sweep, {"parameter": "scv", "values": [-1]}, "scv"),
    ],
)
def test_a_bad_argument_is_named(function, arguments, named):
    with pytest.raises(bcap.ScenarioError, match=named):
        function(SCENARIO, **arguments)


@pytest.mark.parametrize(
    "function", [bcap.evaluate, bcap.optimize, bcap.simulate, bcap.verify, bcap.frontier]
)
def test_a_filename_in_place_of_a_scenario_is_explained(function):
    with pytest.raises(bcap.ScenarioError, match="load"):
        function("line.json")
