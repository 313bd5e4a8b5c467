"""The worker and its client: loading, lanes, cancelling, crashes and streams."""

import pytest

import bcap_core as bcap
from tests.browser.support import expose_engine, wait_for_engine
from tooling.host import Host

WORKSHOP = bcap.example("workshop")
THROUGHPUT = pytest.approx(bcap.evaluate(WORKSHOP).throughput)
EVALUATE = "engine.run('evaluate', { scenario }).then((result) => result.throughput)"
START_ENDLESS_JOB = """(lane) => new Promise((resolve) => {
    window.stopper = new AbortController();
    window.reports = [];
    const onProgress = (run) => resolve(reports.push(run.arrivals));
    const options = { lane, signal: stopper.signal, onProgress };
    window.outcome = engine
        .run("simulate", { scenario, arrivals: 1e12 }, options)
        .catch((error) => error.kind ?? error.name);
})"""
NEXT_REPORT = """async () => {
    for (const count = reports.length; reports.length === count; ) {
        await new Promise(requestAnimationFrame);
    }
}"""


def prepare(page):
    expose_engine(page)
    page.evaluate("(document) => { window.scenario = document }", bcap.to_document(WORKSHOP))
    return page


@pytest.fixture(scope="module")
def page(visit_for_module):
    return prepare(visit_for_module())


def test_edits_are_answered_during_a_search_and_cancel_needs_no_reboot(page):
    (worker,) = page.workers
    page.evaluate(START_ENDLESS_JOB, "search")
    wait_for_engine(page, "busy")
    assert page.evaluate(EVALUATE) == THROUGHPUT
    page.evaluate(NEXT_REPORT)

    page.evaluate("stopper.abort()")
    assert page.evaluate("outcome") == "AbortError"
    wait_for_engine(page, "ready")
    reports = page.evaluate("reports")
    assert reports == sorted(set(reports))
    assert page.evaluate(EVALUATE) == THROUGHPUT
    assert page.evaluate("reports") == reports
    assert page.workers == [worker]


def test_background_work_neither_holds_up_a_search_nor_makes_the_engine_busy(page):
    page.evaluate(START_ENDLESS_JOB, "background")
    assert page.evaluate("engine.status.state") == "ready"
    plan = page.evaluate("engine.run('optimize', { scenario }, { lane: 'search' })")
    assert tuple(plan["servers"]) == bcap.optimize(WORKSHOP).servers
    page.evaluate("stopper.abort()")


def test_bad_input_rejects_with_the_desktops_message_and_place(page):
    text = '{"stations": [\n  {"name": "A" "service_rate": 1}]}'
    with pytest.raises(bcap.ScenarioError) as desktop:
        bcap.parse(text)
    error = page.evaluate(
        "(text) => engine.run('read', { text }).catch((e) => ({ ...e, message: e.message }))", text
    )
    assert (error["kind"], error["message"]) == ("input", str(desktop.value))
    assert error["place"]["line"] == 2


def test_a_stream_loses_no_batch(page):
    times = page.evaluate("""async () => {
        const times = [];
        for await (const batch of engine.stream("trace", { scenario })) {
            if (times.push(batch.time) === 5) return times;
        }
    }""")
    desktop = bcap.simulation.trace_job(WORKSHOP)
    batches = filter(None, desktop)
    assert times == pytest.approx([next(batches).time for _ in range(5)])


def test_a_crashed_worker_is_replaced_and_work_that_meets_two_crashes_is_given_up(page):
    page.evaluate(START_ENDLESS_JOB, "background")
    with page.expect_worker() as replacement:
        page.workers[-1].evaluate("setTimeout(() => close())")
    assert page.evaluate(EVALUATE) == THROUGHPUT
    page.evaluate(NEXT_REPORT)

    with page.expect_worker():
        replacement.value.evaluate("dispatchEvent(new MessageEvent('message', { data: null }))")
    assert page.evaluate("outcome") == "engine"
    assert page.evaluate(EVALUATE) == THROUGHPUT


def test_a_worker_stuck_in_one_step_is_replaced_after_a_cancel(page):
    page.evaluate(START_ENDLESS_JOB, "search")
    page.workers[-1].evaluate("addEventListener('message', () => { for (;;); })")
    with page.expect_worker():
        page.evaluate(f"void (window.waiting = Promise.all([{EVALUATE}, stopper.abort()]))")
    assert page.evaluate("waiting")[0] == THROUGHPUT
    wait_for_engine(page, "ready")


def test_a_failed_load_is_explained_and_a_retry_answers_the_calls_that_waited(visit, dist):
    with Host(dist) as host:
        visit.url, host.broken = host.url, ("pyodide.asm.wasm",)
        page = prepare(visit(ready=False))
        wait_for_engine(page, "failed")
        assert "503 for pyodide.asm.wasm" in page.evaluate("engine.status.message")
        page.evaluate(f"void (window.waiting = {EVALUATE})")

        host.broken = (".whl",)
        page.evaluate("engine.retry()")
        wait_for_engine(page, "failed")
        assert ".whl" in page.evaluate("engine.status.message")

        host.broken = ()
        page.evaluate("window.stages = new Set(), void engine.onStatus((s) => stages.add(s.stage))")
        page.evaluate("engine.retry()")
        assert page.evaluate("waiting") == THROUGHPUT
        assert page.evaluate("[...stages]") == [
            "Downloading Python",
            "Starting Python",
            "Installing the solver",
            "Ready",
        ]
