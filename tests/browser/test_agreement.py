"""Every operation runs on the pruned Python in the browser, and answers as the desktop does."""

import ast
import base64
import io
import json
from dataclasses import replace

import openpyxl
import pytest

import bcap_core as bcap
from bcap_core.bridge import teaching
from bcap_core.bridge.encoding import encode
from bcap_core.bridge.operations import OPERATIONS
from bcap_core.bridge.tasks import Task
from bcap_core.search import refine
from tests.browser.support import SMALL_EXAMPLE, expose_engine
from tooling.bytecode import is_used
from tooling.environment import ROOT

RUN = "([operation, args]) => engine.run(operation, args)"
# One helper never loads. The page's own worker gets no run until the other has been given one.
REFINE_ON_THREE_CORES = """async (args) => {
    Object.defineProperty(navigator, "hardwareConcurrency", { value: 3 });
    const posts = new Map();
    const held = [];
    const { postMessage } = Worker.prototype;
    Worker.prototype.postMessage = function (message) {
        if (message.operation !== "trial") return postMessage.call(this, message);
        posts.set(this, (posts.get(this) ?? 0) + 1);
        held.push(() => postMessage.call(this, message));
        if (posts.size > 1) for (const send of held.splice(0)) send();
    };
    let started = 0;
    window.Worker = class extends Worker {
        constructor(url, options) {
            super(started++ === 0 ? new URL("missing.js", url) : url, options);
        }
    };
    const progress = [];
    const onProgress = (interim) => progress.push(interim.progress);
    return [await engine.refine(args, { onProgress }), [...posts.values()], progress];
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
]
TESTED_ELSEWHERE = {"trace", "compare", "refine_step", "trial", "reproduce"}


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


def test_refining_shares_out_the_runs_survives_a_lost_helper_and_agrees_with_the_desktop(page):
    scenario = replace(bcap.example("series-3"), objective=bcap.Objective(penalty=10))
    plan = bcap.optimize(scenario)
    expected = json.loads(encode(refine(scenario, plan, arrivals=2_000)))
    arguments = json.loads(encode({"scenario": scenario, "plan": plan, "arrivals": 2_000}))
    refined, posts, progress = page.evaluate(REFINE_ON_THREE_CORES, arguments)
    assert refined == nearly(expected)
    assert len(posts) == 2
    assert progress == sorted(progress)
    assert 0 < progress[-1] < 1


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
    assert "xml.parsers.expat" in imported
    assert not is_used("unittest.mock")
    assert [name for name in imported if not is_used(name) and "bcap_core" not in name] == []
