"""Every use of a dependency works on the oldest version that pyproject.toml allows."""

import json
import os
import subprocess
import sys

import pytest

from tooling import lowest
from tooling.environment import ROOT

pytestmark = pytest.mark.skipif(
    sys.version_info[:2] > lowest.NEWEST_PYTHON, reason="they have no wheels for this Python"
)

# A never-starved line of three exponential machines with no buffers makes 22/39.
LINE = "name,arrival_rate,service_rate\nA,unlimited,1\nB,,1\nC,,1\n"


@pytest.fixture(scope="module")
def python():
    paths = os.pathsep.join(map(str, (lowest.install(), ROOT / "py")))

    def run(*arguments, stdin=LINE):
        """Without the site's packages, so that nothing newer can stand in."""
        command = [sys.executable, "-S", *arguments]
        settings = {**os.environ, "PYTHONPATH": paths}
        ended = subprocess.run(
            command, input=stdin, env=settings, capture_output=True, encoding="utf-8"
        )
        assert ended.returncode == 0, ended.stderr
        return ended.stdout

    return run


def test_they_are_the_ones_in_use(python):
    for name, _, version in (pin.partition("==") for pin in lowest.requirements()):
        found = python("-c", f"from importlib.metadata import version; print(version({name!r}))")
        assert found.strip().removeprefix(version).strip(".0") == ""


def test_the_exact_model(python):
    result = json.loads(python("-m", "bcap_core", "evaluate", "-", "--model", "exact", "--json"))
    assert result["throughput"] == pytest.approx(22 / 39)


def test_a_large_chain_beside_a_simulation(python):
    flags = ("--buffers", "0,40,40", "--scv", "0.5", "--arrivals", "200000", "--json")
    found = json.loads(python("-m", "bcap_core", "compare", "-", *flags))
    (exact,) = (row for row in found["models"] if row["model"] == "exact")
    assert abs(exact["error"]) < 0.01


def test_the_compiled_simulator_and_the_tables(python):
    script = (
        "import warnings; from bcap_core.simulation import runtime; "
        "from bcap_core.simulation.kernel import state; warnings.simplefilter('error'); "
        "print(type(runtime.load(state.Stream())).__name__)"
    )
    assert python("-c", script).strip() == "CompiledMachine"
    assert "Throughput" in python("-m", "bcap_core", "simulate", "-", "--arrivals", "5000")


def test_a_workbook(python):
    script = "import sys, bcap_core as bcap; print(bcap.to_json(bcap.load(sys.argv[1])))"
    sheet = ROOT / "tests/formats/frozen/v1-sheet.xlsx"
    assert json.loads(python("-c", script, sheet))["stations"]
