"""Every operation runs on the pruned Python in the browser, and answers as the desktop does."""

import ast
import base64
import io
import json
from dataclasses import replace
from itertools import islice

import openpyxl
import pytest

import bcap_core as bcap
from bcap_core.bridge import teaching
from bcap_core.bridge.encoding import encode
from bcap_core.bridge.operations import OPERATIONS
from bcap_core.bridge.tasks import Task
from bcap_core.simulation import trace_job
from tests.browser.page.steps import single
from tests.browser.support import SMALL_EXAMPLE, expose_engine
from tests.simulation.test_runtime import EVERY_SAMPLER
from tooling.bytecode import is_used
from tooling.environment import ROOT

RUN = "([operation, args]) => engine.run(operation, args)"
FIRST_BATCHES = """async (args) => {
    const batches = [];
    for await (const batch of engine.stream("trace", args)) if (batches.push(batch) === 3) break;
    return batches;
}"""
# Before a compiled run, its memory is sized. Python's own memory is far larger.
COUNT_GROWTHS = """() => {
    const { grow } = WebAssembly.Memory.prototype;
    self.growths = 0;
    WebAssembly.Memory.prototype.grow = function (pages) {
        if (this.buffer.byteLength < 2 ** 23) growths += 1;
        return grow.call(this, pages);
    };
}"""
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
    (
        "preview",
        {"text": "Step\tCycle time (s)\nSaw\t42\nDrill\t30", "choices": {"variability": "0"}},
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
    ("optimize", {"scenario": document("split-3"), "method": "powell", "seed": 3}),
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
    ("finding", {"name": "zero-buffer", "step": 0}),
    ("figure", {"figure": 2}),
    ("vary", {**WORKSHOP, "parameter": "scv", "value": 2}),
    ("improvements", {**SMALL, "effort": 0.02}),
    ("stress", {**SMALL, "model": "blocking"}),
    (
        "describe",
        {**WORKSHOP, "after": json.loads(encode(bcap.evaluate(bcap.example("workshop"))))},
    ),
    ("optimize", {"scenario": document("series-3", max_loss=0.01, max_wip=3), "model": "blocking"}),
    ("frontier", {**SMALL, "model": "blocking", "measure": "wait"}),
]
TESTED_ELSEWHERE = {"trace", "compare", "refine", "reproduce", "write_lesson", "read_lesson"}


@pytest.fixture(scope="module")
def page(visit_for_module):
    opened = visit_for_module(SMALL_EXAMPLE)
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


def test_the_kernel_runs_as_webassembly(page):
    (worker,) = page.workers
    worker.evaluate(COUNT_GROWTHS)
    page.evaluate(RUN, ["simulate", {**WORKSHOP, "arrivals": 1_000}])
    assert worker.evaluate("growths") > 0


def test_the_kernel_gives_the_desktops_run_and_events(page):
    arguments = {"scenario": bcap.to_document(EVERY_SAMPLER), "arrivals": 30_000}
    run, expected = (
        page.evaluate(RUN, ["simulate", arguments]),
        on_the_desktop("simulate", arguments),
    )
    exact = ("duration", "warm_up", "slices")
    assert [run[name] for name in exact] == [expected[name] for name in exact]
    assert run == nearly(expected)
    events = json.loads(encode(list(islice(trace_job(EVERY_SAMPLER), 3))))
    assert page.evaluate(FIRST_BATCHES, {"scenario": arguments["scenario"]}) == events


def test_refinement_gives_the_desktops_plan(page):
    scenario = bcap.from_document(single() | {"objective": {"target_throughput": 0.9}})
    arguments = json.loads(encode({"scenario": scenario, "plan": bcap.optimize(scenario)}))
    page.evaluate("window.fullChecks = true")
    refined = page.evaluate(RUN, ["refine", arguments])
    page.evaluate("window.fullChecks = false")
    assert refined["confirmed"]
    assert refined == nearly(on_the_desktop("refine", arguments))


def test_pruning_kept_every_standard_module_that_the_package_imports():
    imported = set()
    for source in (ROOT / "py").rglob("*.py"):
        if "cli" in source.parts:
            continue
        for node in ast.walk(ast.parse(source.read_bytes())):
            if isinstance(node, ast.Import):
                imported.update(alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                imported.add(node.module)
                imported.update(f"{node.module}.{alias.name}" for alias in node.names)
    assert "graphlib.TopologicalSorter" in imported
    assert not is_used("unittest.mock")
    assert [name for name in imported if not is_used(name) and "bcap_core" not in name] == []
