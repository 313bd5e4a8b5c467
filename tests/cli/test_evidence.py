"""When the command line checks and refines, and on whose word its claims stand."""

import csv
import io
import threading
import warnings
from dataclasses import replace

import pytest

import bcap_core as bcap
from bcap_core.cli import evidence, watch
from bcap_core.jobs import relay
from bcap_core.models.blocking import BlockingModel
from bcap_core.simulation.runtime import SlowSimulatorWarning
from tests.cli.support import ONE_STATION, words

# M/M/1/K at ρ = 1/2 passes 2/3, 6/7, 14/15 and 30/31 with 0 to 3 waiting places.
BUFFERS = "optimize - --lock servers --target-throughput"


@pytest.fixture
def misjudge(monkeypatch):
    """Makes the `blocking` model take ONE_STATION for a server of another rate."""

    def misjudge(rate):
        build = BlockingModel.__init__

        def mistaken(model, network):
            stations = [replace(s, service_rate=rate) for s in network.scenario.stations]
            build(model, type(network).of(replace(network.scenario, stations=stations)))

        monkeypatch.setattr(BlockingModel, "__init__", mistaken)

    return misjudge


@pytest.mark.parametrize("command", ["evaluate", "optimize"])
def test_an_answer_is_checked_unless_that_is_turned_off(run, answer, command):
    line = f"{command} - --lock servers --target-throughput 0.8"
    assert "0.8 reached in simulation" in words(run(line, stdin=ONE_STATION).out)
    checked = answer(line, "--arrivals", "5000", stdin=ONE_STATION)["verification"]
    assert checked["simulated"]["arrivals"] == 5000
    assert "reached by the model, not checked" in run(line, "--no-verify", stdin=ONE_STATION).out
    assert "verification" not in answer(line, "--no-verify", stdin=ONE_STATION)


def test_a_plan_that_passes_its_check_is_confirmed_and_not_refined(answer):
    plan = answer(f"{BUFFERS} 0.9", stdin=ONE_STATION)
    assert (plan["buffers"], plan["confirmed"], plan["refinement"]) == ([2], True, None)
    assert not answer(f"{BUFFERS} 0.9 --no-verify", stdin=ONE_STATION)["confirmed"]


def test_a_missed_target_is_refined_and_the_figures_are_simulated(run, misjudge):
    misjudge(4)
    out, err = run(f"{BUFFERS} 0.9 --save best.json", stdin=ONE_STATION)
    assert bcap.load("best.json").buffers == (2,)
    assert "Refining by simulation" in err
    assert "Measured by simulation" in out
    assert "0.9 reached in simulation" in words(out)
    assert "Warning" not in out
    (station,) = csv.DictReader(io.StringIO(run(f"{BUFFERS} 0.9 --csv", stdin=ONE_STATION).out))
    assert float(station["throughput"]) == pytest.approx(14 / 15, rel=0.01)


@pytest.mark.parametrize("flags", ["--no-refine", "--model published"])
def test_a_missed_target_is_only_a_warning_without_refinement(run, answer, misjudge, flags):
    misjudge(4)
    out = run(f"{BUFFERS} 0.9 {flags}", stdin=ONE_STATION).out
    assert "0.9 missed by 0.04" in words(out)
    assert "Warning" in out
    assert "--refine" in out
    plan = answer(f"{BUFFERS} 0.9 {flags}", stdin=ONE_STATION)
    assert (plan["buffers"], plan["confirmed"], plan["refinement"]) == ([1], False, None)


def test_impossible_is_final_only_once_simulation_agrees(run, answer, misjudge):
    line = f"{BUFFERS} 0.9 --max-buffers"
    assert "\n\nImpossible (" in run(line, "1", stdin=ONE_STATION).out
    unchecked = run(line, "1", "--no-verify", stdin=ONE_STATION).out
    assert "\n\nImpossible by the model, not checked" in unchecked
    misjudge(1.2)
    assert not answer(line, "2", "--no-verify", stdin=ONE_STATION)["feasible"]
    plan = answer(line, "2", stdin=ONE_STATION)
    assert (plan["buffers"], plan["feasible"], plan["confirmed"]) == ([2], True, True)


def test_simulated_figures_and_their_check_are_one_run(run, answer):
    line = "evaluate - --model simulation --target-throughput 0.8"
    result = answer(line, "--arrivals", "5000", stdin=ONE_STATION)
    assert result["arrivals"] == 5000
    assert result["throughput"] == result["verification"]["simulated"]["throughput"]
    assert "no formula" in run(line, stdin=ONE_STATION).out


def test_caveats_are_shown_once(run, monkeypatch):
    evaluate_job = evidence.evaluate_job

    def doubted(scenario):
        return relay(evaluate_job(scenario), lambda found: replace(found, caveats=("Mind this.",)))

    monkeypatch.setattr(evidence, "evaluate_job", doubted)
    for flags in ("", "--no-verify", "--model published", "--csv"):
        assert "".join(run(f"evaluate - {flags}", stdin=ONE_STATION)).count("Mind this.") == 1


def test_an_interrupted_check_is_marked_and_confirms_nothing(run, monkeypatch):
    judge_job = evidence.judge_job

    def interrupted(*arguments):
        yield next(check for check in judge_job(*arguments) if check and check.target_met)
        raise KeyboardInterrupt

    monkeypatch.setattr(evidence, "judge_job", interrupted)
    out = run(f"{BUFFERS} 0.9", stdin=ONE_STATION, status=130).out
    assert out.startswith("Unfinished")
    assert "reached by the model, not confirmed" in out
    assert "Partly checked" in out


def test_an_interrupted_refinement_gives_its_leaders_simulated_figures(run, monkeypatch):
    refine_job = evidence.search.refine_job

    def interrupted(*arguments):
        yield next(filter(None, refine_job(*arguments)))
        raise KeyboardInterrupt

    monkeypatch.setattr(evidence.search, "refine_job", interrupted)
    out = words(run(f"{BUFFERS} 0.9 --refine", stdin=ONE_STATION, status=130).out)
    assert "Measured by simulation so far" in out
    assert "0.9 not confirmed" in out
    assert "Predicted" not in out


def test_a_long_step_announces_itself_without_a_terminal(monkeypatch):
    said, heard = [], threading.Event()
    monkeypatch.setattr(watch, "PATIENCE", 0)
    monkeypatch.setattr(watch, "remark", lambda line: (said.append(line), heard.set()))

    def stalling():
        yield None
        return heard.wait(60)

    assert watch.Watch().run("Searching", stalling())
    assert [line.split("...")[0] for line in said] == ["Searching"]


def test_a_slow_simulator_is_a_plain_note(run, monkeypatch):
    judge_job = evidence.judge_job

    def slow(*arguments):
        warnings.warn("It is slow.", SlowSimulatorWarning, stacklevel=1)
        return judge_job(*arguments)

    monkeypatch.setattr(evidence, "judge_job", slow)
    assert run("evaluate series-3 --json").err == "Note: It is slow.\n"
