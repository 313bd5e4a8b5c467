"""What `sweep` and `frontier` say about the simulation behind their designs."""

import io
import sys

import pytest

from bcap_core.cli import evidence, watch
from tests.cli.test_planning import words

# One server loses a third of the jobs at a rate of 1, and two lose 1 in 13 (Erlang B). The
# published model promises that one is enough.
DESK = "name,arrival_rate,service_rate,max_servers,max_buffers\nDesk,1,2,2,0\n"
SWEEP = "sweep - --parameter arrival_rate --values 1 --target-throughput 0.8"
OVERRATED = f"{SWEEP} --model published"
PAIR = "name,arrival_rate,service_rate,max_servers,max_buffers\nA,1,2,2,1\nB,,2,2,0\n"


@pytest.mark.parametrize(
    ("flag", "servers", "verdict", "said"),
    [
        ("--no-verify", 1, "unchecked", "by the published model, not checked"),
        ("", 1, "missed", "not met 1 0 misses the goal"),
        ("--refine", 2, "confirmed", "met 2 0 refined, confirmed"),
    ],
)
def test_a_point_says_on_whose_word_it_stands(run, answer, flag, servers, verdict, said):
    (point,) = answer(f"{OVERRATED} {flag}", stdin=DESK)["points"]
    assert (point["servers"], point["verdict"]) == ([servers], verdict)
    assert point["confirmed"] == (verdict == "confirmed")
    assert said in words(run(f"{OVERRATED} {flag}", stdin=DESK).out)


def test_a_closed_form_needs_no_check(run):
    out = words(run(SWEEP, stdin=DESK).out)
    assert "0.923077 met 2 0 not needed" in out
    assert "exact, by a closed form" in out


def test_blocking_is_refined_where_its_check_finds_fault(run, answer, monkeypatch):
    monkeypatch.setattr(evidence, "_fault", lambda *_: "It is off.")
    said = run(SWEEP, "--arrivals", "5000", stdin=PAIR)
    assert "At 1: It is off. Refining" in said.err
    assert "refined, confirmed" in said.out
    (point,) = answer(SWEEP, "--arrivals", "5000", "--no-refine", stdin=PAIR)["points"]
    assert point["half_width"] is None


def test_ctrl_c_keeps_the_points_that_are_settled_and_the_models_others(answer, monkeypatch):
    refine_job = evidence.search.refine_job

    def interrupted(scenario, plan):
        if scenario.stations[0].arrival_rate == 1:
            return (yield from refine_job(scenario, plan))
        yield next(filter(None, refine_job(scenario, plan)))
        raise KeyboardInterrupt

    monkeypatch.setattr(evidence.search, "refine_job", interrupted)
    found = answer(f"{OVERRATED} --values 1,1.1,1.2 --refine", stdin=DESK, status=130)
    assert [point["verdict"] for point in found["points"]] == ["confirmed", *["unchecked"] * 2]
    assert (found["unfinished"], found["done"]) == (True, False)


def test_a_terminal_shows_the_answer_so_far_under_the_bar(monkeypatch):
    screen = io.StringIO()
    screen.isatty = lambda: True
    monkeypatch.setattr(sys, "stderr", screen)
    monkeypatch.setenv("TERM", "xterm")
    watcher = watch.Watch()
    watcher.subject, watcher.preview = "At 4: ", lambda: print("[4] needs 9 beds")
    watcher.run("Refining", (None for _ in range(1)))
    assert "At 4: Refining" in screen.getvalue()
    assert "[4] needs 9 beds" in screen.getvalue()


def test_the_frontier_of_waits_is_simulated_unless_that_is_declined(run):
    line = "frontier - --measure wait --max-loss 30%"
    assert "95% interval" in run(line, stdin=PAIR).out
    out = words(run(line, "--no-refine", stdin=PAIR).out)
    assert "by the blocking model, not checked" in out
    assert "95% interval" not in out
