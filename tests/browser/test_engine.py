"""The worker and its client: lanes, cancelling, streams and crashes."""

import pytest

import bcap_core as bcap
from bcap_core.simulation import trace_job
from tests.browser.support import SMALL_EXAMPLE, expose_engine, wait_for_engine

# M/M/1/2 at ρ = 1/2 is full 1/7 of the time.
ONE_STATION = {
    "stations": [{"name": "A", "arrival_rate": 1, "service_rate": 2, "buffers": 1}],
    "model": "gem",
}
THROUGHPUT = pytest.approx(6 / 7)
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
SILENT_DEATH = "setTimeout(() => close())"
UNCAUGHT_ERROR = "dispatchEvent(new MessageEvent('message', { data: null }))"


@pytest.fixture(scope="module")
def page(visit_for_module):
    opened = visit_for_module(SMALL_EXAMPLE)
    expose_engine(opened)
    opened.evaluate("(document) => { window.scenario = document }", ONE_STATION)
    return opened


def test_edits_are_answered_during_a_search_and_cancel_needs_no_reboot(page):
    (worker,) = page.workers
    page.evaluate(START_ENDLESS_JOB, "search")
    wait_for_engine(page, "busy")
    assert page.evaluate(EVALUATE) == THROUGHPUT
    page.evaluate(NEXT_REPORT)

    reports = page.evaluate("stopper.abort(), reports")
    assert page.evaluate("outcome") == "AbortError"
    wait_for_engine(page, "ready")
    assert reports == sorted(set(reports))
    assert page.evaluate(EVALUATE) == THROUGHPUT
    assert page.evaluate("reports") == reports
    assert page.workers == [worker]


def test_an_answer_that_is_already_on_its_way_is_dropped_by_a_cancel(page):
    outcome = page.evaluate("""async () => {
        const stopper = new AbortController();
        const late = engine.run("evaluate", { scenario }, { signal: stopper.signal });
        // The worker answers while this thread cannot listen.
        for (const end = performance.now() + 200; performance.now() < end; );
        stopper.abort();
        return late.then(() => "answered", (error) => error.name);
    }""")
    assert outcome == "AbortError"
    assert page.evaluate(EVALUATE) == THROUGHPUT


def test_background_work_neither_holds_up_a_search_nor_makes_the_engine_busy(page):
    page.evaluate(START_ENDLESS_JOB, "background")
    assert page.evaluate("engine.status.state") == "ready"
    assert page.evaluate(EVALUATE) == THROUGHPUT
    plan = page.evaluate("engine.run('optimize', { scenario }, { lane: 'search' })")
    assert plan["done"]
    page.evaluate(NEXT_REPORT)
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
    batches = filter(None, trace_job(bcap.from_document(ONE_STATION)))
    assert times == pytest.approx([next(batches).time for _ in range(5)])


def test_a_stream_can_be_left_while_an_answer_is_awaited(page):
    awaited = page.evaluate("""() => {
        const stream = engine.stream("trace", { scenario });
        const awaited = stream.next();
        stream.return();
        return awaited;
    }""")
    assert awaited == {"done": True, "value": None}


def test_a_crashed_worker_is_replaced_and_work_that_meets_two_crashes_is_given_up(page):
    page.evaluate(START_ENDLESS_JOB, "background")
    with page.expect_worker() as replacement:
        page.workers[-1].evaluate(SILENT_DEATH)
    assert page.evaluate(EVALUATE) == THROUGHPUT
    page.evaluate(NEXT_REPORT)

    with page.expect_worker():
        replacement.value.evaluate(UNCAUGHT_ERROR)
    assert page.evaluate("outcome") == "engine"
    assert page.evaluate(EVALUATE) == THROUGHPUT


def test_a_worker_stuck_in_one_step_is_replaced_after_a_cancel(page):
    page.evaluate(START_ENDLESS_JOB, "search")
    # The worker hears the first cancel, and then sticks before it can hear the second.
    page.workers[-1].evaluate("""addEventListener("message", ({ data }) => {
        while (data.type === "cancel");
    })""")
    with page.expect_worker():
        page.evaluate(f"""() => {{
            const other = new AbortController();
            engine.run("template", {{}}, {{ signal: other.signal }}).catch(() => {{}});
            other.abort();
            stopper.abort();
            window.waiting = {EVALUATE};
        }}""")
    assert page.evaluate("waiting") == THROUGHPUT
    wait_for_engine(page, "ready")
