"""Every operation runs on the pruned Python in the browser, and answers as the desktop does."""

import ast
import base64
import io
import json
import sys
from dataclasses import replace
from zipfile import ZipFile

import openpyxl
import pytest

import bcap_core as bcap
from bcap_core.bridge import teaching
from bcap_core.bridge.encoding import encode
from bcap_core.bridge.operations import OPERATIONS
from bcap_core.bridge.tasks import Task
from tests.browser.support import expose_engine
from tooling import runtime
from tooling.environment import ROOT

RUN = "([operation, args]) => engine.run(operation, args)"
DESKTOP_ONLY = {"argparse", "multiprocessing"}
TABLE = "name;arrival rate;service rate\r\nSäge €;1,5;4\r\nPresse;;2,5\r\n"


def document(name, **goal):
    scenario = bcap.example(name)
    return bcap.to_document(
        replace(scenario, objective=bcap.Objective(**goal)) if goal else scenario
    )


def upload(content, filename):
    return {"base64": base64.b64encode(content).decode(), "filename": filename}


def workbook():
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["name", "arrival_rate", "service_rate"])
    book.active.append(["Saw", 1.5, 4])
    book.save(content)
    return content.getvalue()


WORKSHOP = {"scenario": document("workshop")}
SMALL = {"scenario": document("enumeration-3")}
NEVER_STARVED = {"scenario": document("machining-line")}
CALLS = [
    ("read", {"text": bcap.to_link(bcap.example("clinic"), "https://example.org/")}),
    ("read", upload(workbook(), "line.xlsx")),
    *(
        ("read", upload(TABLE.encode(code), "line.csv"))
        for code in ("utf-16", "cp1252", "utf-8-sig")
    ),
    ("check", WORKSHOP),
    *(("write", {**WORKSHOP, "format": name}) for name in ("json", "csv", "ciw")),
    ("csv", {"rows": [["=1+1", 0.1, None]]}),
    ("template", {}),
    ("samples", {"text": "1.5\n2\n2.75\n1.25"}),
    *(("evaluate", {**WORKSHOP, "model": name}) for name in ("blocking", "published", "gem")),
    ("evaluate", NEVER_STARVED),
    ("simulate", {**WORKSHOP, "arrivals": 20_000, "seed": 7}),
    ("simulate", {**NEVER_STARVED, "arrivals": 5_000}),
    ("verify", {**WORKSHOP, "arrivals": 5_000}),
    ("optimize", {"scenario": document("combined-16")}),
    ("optimize", {"scenario": document("split-7"), "method": "powell", "seed": 3}),
    ("optimize", {**SMALL, "method": "enumerate"}),
    ("optimize", {**WORKSHOP, "model": "gem"}),
    ("optimize", WORKSHOP),
    ("optimize", {"scenario": document("series-3", target_throughput=1.99), "model": "blocking"}),
    ("optimize", {"scenario": document("merge-7", budget=9), "model": "blocking"}),
    ("marginals", WORKSHOP),
    ("frontier", SMALL),
    ("sweep", {**SMALL, "parameter": "scv", "values": [0.5, 2]}),
    ("gains", WORKSHOP),
    ("landscape", SMALL),
    ("lesson", {"name": "zero-buffer"}),
    ("vary", {**WORKSHOP, "parameter": "scv", "value": 2}),
]
TESTED_ELSEWHERE = {"trace", "compare", "refine_step", "trial", "reproduce"}


@pytest.fixture(scope="module")
def page(visit_for_module):
    opened = visit_for_module()
    expose_engine(opened)
    return opened


def on_the_desktop(operation, arguments):
    task = Task(operation, json.dumps(arguments))
    while (reply := json.loads(task.step() or "{}")).get("type") not in ("result", "error"):
        pass
    assert reply["type"] == "result", reply
    return reply["value"]


def nearly(value):
    """The value with every float open to the last bits, in which two maths libraries may differ."""
    if isinstance(value, dict):
        return {key: nearly(part) for key, part in value.items()}
    if isinstance(value, list):
        return [nearly(part) for part in value]
    return pytest.approx(value, rel=1e-8, abs=1e-10) if isinstance(value, float) else value


@pytest.mark.parametrize(("operation", "arguments"), CALLS, ids=[name for name, _ in CALLS])
def test_the_browser_agrees_with_the_desktop(page, operation, arguments):
    expected = on_the_desktop(operation, arguments)
    assert page.evaluate(RUN, [operation, arguments]) == nearly(expected)


def test_no_operation_is_left_out():
    assert {name for name, _ in CALLS} | TESTED_ELSEWHERE == {*OPERATIONS, *teaching.OPERATIONS}


def test_a_link_from_the_browser_opens_on_the_desktop(page):
    link = page.evaluate(RUN, ["write", {**WORKSHOP, "format": "link", "base": page.url}])
    assert bcap.parse(link) == bcap.example("workshop")


def test_the_comparison_sends_the_exact_model_to_the_desktop(page):
    comparison = page.evaluate(RUN, ["compare", {**SMALL, "arrivals": 2_000}])
    reasons = {row["model"]: row["reason"] for row in comparison["models"] if row["reason"]}
    assert list(reasons) == ["exact"]
    assert "bcap" in reasons["exact"]


def test_refining_on_several_workers_agrees_with_the_desktop(visit):
    page = visit(script="Object.defineProperty(navigator, 'hardwareConcurrency', { value: 2 })")
    expose_engine(page)
    scenario = replace(bcap.example("series-3"), objective=bcap.Objective(penalty=10))
    arguments = {"scenario": bcap.to_document(scenario)}
    arguments["plan"] = page.evaluate(RUN, ["optimize", arguments])
    with page.expect_worker():
        refined = page.evaluate("(args) => engine.refine(args)", arguments)
    assert refined == nearly(json.loads(encode(bcap.optimize(scenario, refine=True))))


def test_pruning_kept_every_standard_module_that_the_package_imports():
    imported = set()
    for source in (ROOT / "py").rglob("*.py"):
        for node in ast.walk(ast.parse(source.read_bytes())):
            if isinstance(node, ast.Import):
                imported.update(alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                imported.add(node.module)
    needed = {name.split(".")[0] for name in imported} & sys.stdlib_module_names

    def modules_in(folder):
        with ZipFile(folder / "python_stdlib.zip") as archive:
            return {path.split("/")[0].split(".")[0] for path in archive.namelist()}

    pruned = modules_in(runtime.PYODIDE) - modules_in(runtime.interpreter())
    assert "unittest" in pruned
    assert needed & pruned <= DESKTOP_ONLY
