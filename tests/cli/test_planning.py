"""Limits, units and words on the command line; what to fix first; and --output."""

import csv
import io
import json

import pytest

from bcap_core.cli.parser import build_parser
from tests.cli.support import ONE_STATION, words

# Erlang C: 28 agents answer 76.1% within 20 s, and 29 answer 84.0%.
CALLS = json.dumps(
    {
        "time_unit": "minute",
        "job_name": "call",
        "server_name": "agent",
        "stations": [
            {"name": "Calls", "arrival_rate": "360/h", "service_time": 4}
            | {"servers": 26, "buffers": "unlimited"}
        ],
    }
)
LEVEL = ("--wait-limit", "Calls=20 s", "--wait-share", "80%")
# Erlang B: 30 beds refuse 4.0%, and 29 refuse 5.2%.
WARD = "name,arrival_rate,service_time,scv,max_buffers\nWard,6,4,1.4,0\n"


def test_a_service_level_is_answered_in_the_users_words(run):
    out = run("optimize -", *LEVEL, stdin=CALLS).out
    assert out.startswith("Add 3 agents")
    assert "80% wait under 20 s at Calls 84% 4% kept, binds" in words(out)
    assert "to 76.1% would save 1 agent." in out
    assert "Throughput 360.000 calls per hour" in words(out)
    assert "exact, by Erlang C" in out
    assert "Cost" not in out
    assert "Objective" not in out


def test_a_limit_with_no_goal_asks_for_the_cheapest_design(answer):
    plan = answer("optimize - --max-loss 5%", stdin=WARD)
    assert (plan["servers"], plan["goal"], plan["confirmed"]) == ([30], "limits", True)
    assert plan["limits"][0]["value"] == pytest.approx(0.0401, abs=1e-4)


def test_a_goal_that_was_given_stays_until_it_is_dropped(answer, run):
    assert answer("optimize - --max-loss 5% --penalty 1000", stdin=WARD)["servers"][0] > 30
    saved = run("export -", stdin=WARD).out
    assert answer("optimize - --max-loss 5%", stdin=saved)["goal"] == "penalty"
    assert answer("optimize - --max-loss 5% --cheapest", stdin=saved)["servers"] == [30]
    assert "needs a limit" in run("optimize - --cheapest", stdin=saved, status=2).err


def test_a_limit_can_be_lifted(run):
    limited = run("export -", *LEVEL, stdin=CALLS).out
    assert '"wait_limit": "20 s"' in limited
    assert "wait_share" not in run("export - --wait-share none", stdin=limited).out


def test_a_limit_that_the_check_finds_broken_is_refined(answer):
    """`blocking` cannot vouch for two stations, so a run has to."""
    table = "name,arrival_rate,service_rate\nA,1,0.8\nB,,0.7\n"
    plan = answer("optimize - --max-loss 5% --max-wait B=0.1", stdin=table)
    assert plan["confirmed"]
    assert all(limit["met"] for limit in plan["verification"]["simulated"]["limits"])
    assert not answer("optimize - --max-loss 5% --no-verify", stdin=table)["confirmed"]


@pytest.mark.parametrize(
    ("flags", "cure"),
    [
        (("--max-wait", "Cals=1"), 'Did you mean "Calls"?'),
        (("--wait-share", "80%"), "wait_limit is missing"),
        (("--max-loss", "5"), "from 0 to 1"),
    ],
)
def test_a_bad_limit_names_its_cure(run, flags, cure):
    assert cure in run("optimize -", *flags, stdin=CALLS, status=2).err


def test_a_unit_in_a_flag_needs_the_scenarios_own(run, answer):
    assert "--time-unit" in run("evaluate - --max-wait 20s", stdin=ONE_STATION, status=2).err
    result = answer("evaluate - --max-wait 30s --time-unit minute --no-verify", stdin=ONE_STATION)
    assert result["limits"][-1]["bound"] == 0.5


def test_rates_in_flags_take_units(answer):
    result = answer("evaluate - --arrival-rate 300/h --target-throughput 290/h", stdin=CALLS)
    assert (result["arrival_rate"], result["goal_met"]) == (5, True)


def test_a_simulation_gives_percentiles(run):
    out = run("simulate - --arrivals 20000", stdin=CALLS).out
    assert "In the network" in out
    assert "Wait at Calls" in out


def test_the_frontier_against_waiting(run):
    out = words(run("frontier - --measure wait", stdin=CALLS).out)
    assert "Units Mean wait (s) Agents Buffers" in out
    assert "29 11.6 29 unlimited" in out


def test_improvements_name_the_slow_station(run, answer):
    table = "name,arrival_rate,service_rate\nA,unlimited,3\nB,,1\n"
    assert answer("improvements - --model exact", stdin=table)["bottleneck"] == "B"
    assert run("improvements - --model exact", stdin=table).out.startswith("B is the bottleneck")
    rows = csv.DictReader(
        io.StringIO(run("improvements - --model exact --station A --csv", stdin=table).out)
    )
    assert {row["station"] for row in rows} == {"A"}


def test_stress_says_where_a_limit_gives_way(run):
    out = words(run("stress - --servers 29", *LEVEL, stdin=CALLS).out)
    assert "Demand 10% lower 324.00 0% 4.049 2.94 Holds" in out
    assert "Demand 10% higher 396.00 0% 4.802 48.1 Misses" in out


class TestOutput:
    def test_every_command_takes_it(self):
        commands = build_parser()._subparsers._group_actions[0].choices
        assert len(commands) > 10
        assert all("--output" in command.format_help() for command in commands.values())

    @pytest.mark.parametrize(
        "line", ["template", "schema", "examples", "link series-3", "evaluate series-3 --no-verify"]
    )
    def test_the_file_has_what_would_be_printed(self, run, tmp_path, line):
        assert run(f"{line} --output out.txt").out == ""
        assert (tmp_path / "out.txt").read_text(encoding="utf-8") == run(line).out

    def test_its_name_chooses_the_form(self, run, tmp_path):
        table = ONE_STATION.replace("A,", "Säge,")
        run("evaluate - --no-verify -o out.json", stdin=table)
        run("evaluate - --no-verify -o out.csv", stdin=table)
        assert json.loads((tmp_path / "out.json").read_bytes())["bottleneck"] == "Säge"
        assert (tmp_path / "out.csv").read_bytes().startswith(b"\xef\xbb\xbfname,")

    def test_a_failure_leaves_the_file_alone(self, run, tmp_path):
        (tmp_path / "out.txt").write_text("kept")
        run("evaluate nothing -o out.txt", status=2)
        assert (tmp_path / "out.txt").read_text() == "kept"

    def test_a_missing_folder_is_refused_before_the_work(self, run):
        assert "folder does not exist" in run("optimize nothing -o no/out.txt", status=2).err
