"""The animation against the simulator's own events, traced on the desktop."""

import json
from collections import Counter
from itertools import groupby, islice

import pytest
from playwright.sync_api import expect

import bcap_core as bcap
from bcap_core.simulation.trace import trace_job
from tests.browser.diagram.support import PHONE, line


def jammed(**slow):
    """A fast station that is soon blocked by a slow one."""
    scenario = line("Fast", "Slow", buffers=1)
    scenario["stations"][1] |= {"service_rate": 1, "buffers": 0, **slow}
    return {**scenario, "seed": 3}


def instants(scenario):
    """The simulator's events, grouped by the time at which they happen."""
    traces = trace_job(bcap.parse(json.dumps(scenario)))
    events = (event for trace in traces for event in trace.events)
    return (list(group) for _, group in groupby(events, lambda event: event.time))


def counter(diagram, label):
    return diagram.region.locator(f"[data-counter='{label}']")


def reading(diagram, label):
    return float(counter(diagram, label).text_content().replace(",", ""))


def jobs(diagram, state):
    return diagram.region.locator(f".diagram-jobs .job.{state}")


def step_until(diagram, scenario, kind):
    """Step to the first event of a kind, and count the events so far."""
    diagram.open(scenario)
    seen = Counter()
    for events in islice(instants(scenario), 40):
        diagram.button("Step").press("Enter")
        expect(diagram.region.locator(".animation-story")).to_contain_text(f"Job {events[0].job} ")
        seen.update(event.kind for event in events)
        if seen[kind]:
            return seen
    pytest.fail(f"The run has no {kind} event early on.")


def play_until_finished(diagram, amount, speed):
    diagram.button("Play").click()
    diagram.region.get_by_label("Speed").select_option(speed)
    counter(diagram, "Finished").evaluate(
        """(element, amount) => new Promise((resolve) => new MutationObserver(
            () => Number(element.textContent.replace(",", "")) >= amount && resolve(),
        ).observe(element, { childList: true }))""",
        amount,
    )
    diagram.button("Pause").click()


def test_stepping_shows_a_job_block_its_server_and_says_why(diagram):
    step_until(diagram, jammed(), "blocked")
    expect(diagram.region).to_contain_text("blocks its server, since Slow is full")
    expect(jobs(diagram, "blocked").locator(".sign")).to_have_count(1)
    expect(diagram.region.locator(".held-route")).to_have_count(1)
    expect(diagram.region.locator(".diagram-jobs").get_by_text("Full")).to_be_visible()
    expect(counter(diagram, "Blocked now")).to_have_text("1")
    diagram.page.set_viewport_size(PHONE)
    assert diagram.flaws() == []


def test_a_job_is_turned_away_from_a_full_station(diagram):
    seen = step_until(diagram, jammed(), "lost")
    expect(diagram.region).to_contain_text("is turned away")
    expect(jobs(diagram, "waiting")).to_have_count(1)
    expect(diagram.region.locator(".lost-count")).to_have_text("1refused")
    assert reading(diagram, "Arrived") == seen["arrive"]
    assert reading(diagram, "Inside") == seen["arrive"] - seen["exit"] - 1


def test_a_breakdown_is_played_out(diagram):
    step_until(diagram, jammed(mtbf=0.1, mttr=0.5), "down")
    expect(diagram.region).to_contain_text("breakdown at Slow")
    expect(jobs(diagram, "down").locator(".breakdown")).to_have_count(1)


def test_the_counters_and_meters_after_playing_are_the_simulators(diagram):
    scenario = jammed()
    diagram.open(scenario)
    play_until_finished(diagram, 25, "256")
    shown = [reading(diagram, label) for label in ("Arrived", "Finished", "Lost")]
    time = reading(diagram, "Time")
    seen, blocked, since = Counter(), 0.0, None
    for events in instants(scenario):
        if [seen["arrive"], seen["exit"], seen["lost"]] == shown or events[0].time > time + 0.1:
            break
        for event in events:
            seen[event.kind] += 1
            if event.kind == "blocked":
                since = event.time
            elif event.kind == "move" and since is not None:
                blocked, since = blocked + event.time - since, None
    assert [seen["arrive"], seen["exit"], seen["lost"]] == shown
    assert reading(diagram, "Throughput") == pytest.approx(seen["exit"] / time, rel=0.01)
    blocked += 0 if since is None else time - since
    meter = diagram.region.locator(".diagram-jobs").get_by_text("Blocked").text_content()
    assert float(meter.strip("Blocked %")) == pytest.approx(100 * blocked / time, abs=2)
    expect(diagram.station("Fast").locator(".net-tag")).to_be_hidden()
    assert reading(diagram, "Time") == time


def test_an_edit_starts_the_run_again_and_stopping_clears_it(diagram):
    step_until(diagram, jammed(), "blocked")
    diagram.station("Slow").press("s")
    expect(counter(diagram, "Arrived")).to_have_text("0")
    diagram.button("Step").click()
    expect(counter(diagram, "Arrived")).to_have_text("1")
    diagram.button("Stop the animation").click()
    expect(diagram.region.locator(".diagram-jobs .job")).to_have_count(0)
    expect(diagram.station("Fast").locator(".net-tag")).to_be_visible()
    expect(diagram.button("Play")).to_be_focused()


def test_an_unlimited_entry_with_200_servers_keeps_them_all_at_work(diagram):
    scenario = line("Source", "Store", model="blocking", servers=200, buffers=1000)
    scenario["stations"][0] |= {"arrival_rate": "unlimited", "buffers": 0}
    diagram.open({**scenario, "objective": {"budget": 1000}})
    play_until_finished(diagram, 50, "16")
    expect(diagram.region.locator(".dial").first).to_have_text("200")
    expect(diagram.region.locator(".diagram-jobs").last).to_contain_text("/1000")
    assert reading(diagram, "Lost") == 0


def test_an_invalid_network_says_why_it_cannot_run(diagram):
    diagram.open(line("Cut", service_rate=-1))
    diagram.button("Play").click()
    expect(diagram.region.locator(".animation-story")).to_contain_text("cannot run")
    expect(diagram.region.locator(".animation-story")).to_contain_text("Cut")


@pytest.mark.parametrize(("motion", "glides"), [("no-preference", True), ("reduce", False)])
def test_jobs_glide_unless_less_motion_is_asked_for(diagram, motion, glides):
    diagram.page.emulate_media(reduced_motion=motion)
    diagram.open(jammed())
    diagram.region.locator(".diagram-jobs").last.evaluate(
        """(sheet) => {
            window.glided = false;
            new MutationObserver(() => { glided ||= sheet.querySelector(".moving") !== null })
                .observe(sheet, { childList: true, subtree: true });
        }"""
    )
    diagram.button("Step").click()
    expect(jobs(diagram, "busy")).to_have_count(1)
    assert diagram.page.evaluate("glided") is glides


def test_the_run_goes_on_during_a_search_and_then_takes_its_design(diagram):
    page = diagram.page
    diagram.open({**line(*(f"S{i}" for i in range(40))), "method": "powell"})
    diagram.button("Step").click()
    expect(counter(diagram, "Arrived")).to_have_text("1")
    page.get_by_role("button", name="Optimize").click()
    page.evaluate(
        """new Promise((done) => store.watch(["plan"], ({ plan }) =>
            plan?.servers.some((count) => count > 1) && done()))"""
    )
    expect(diagram.surface.locator(".net-server")).to_have_count(40)
    expect(counter(diagram, "Arrived")).to_have_text("1")
    page.get_by_role("button", name="Cancel").click()
    expect(counter(diagram, "Arrived")).to_have_text("0")
    expect(diagram.surface.locator(".net-server")).not_to_have_count(40)
