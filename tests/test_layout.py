"""The shape of the package, as docs/development.md gives it."""

import ast
import pkgutil
from importlib import import_module
from types import ModuleType

import pytest

import bcap_core
from tooling.environment import ROOT

PACKAGE = ROOT / "py/bcap_core"
LAYERS = [
    *("errors", "jobs", "scenario", "formats", "examples", "compliance", "measures", "words"),
    *("queues", "simulation", "models", "search", "analysis", "teaching", "bridge", "cli"),
    "__main__",
]
"""Each may import those before it. Verdicts need the models, and one model is the simulator."""


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_point_one_way(layer):
    files = [*PACKAGE.glob(f"{layer}.py"), *PACKAGE.glob(f"{layer}/**/*.py")]
    imported = {
        name.split(".")[1]
        for file in files
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8")))
        if isinstance(node, ast.ImportFrom)
        for name in (f"{node.module}.{alias.name}" for alias in node.names)
        if name.startswith("bcap_core.")
    }
    assert files
    later = LAYERS[LAYERS.index("models" if layer == "simulation" else layer) + 1 :]
    assert imported.isdisjoint(later)


def test_every_part_has_its_layer():
    assert {module.name for module in pkgutil.iter_modules([str(PACKAGE)])} == set(LAYERS)


def test_no_function_shadows_a_module():
    for module in pkgutil.walk_packages(bcap_core.__path__, "bcap_core."):
        parent, _, name = module.name.rpartition(".")
        package = import_module(parent)
        assert isinstance(vars(package).get(name, package), ModuleType), module.name
