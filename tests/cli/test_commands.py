"""The commands' answers and refusals."""

import csv
import io
import json
import os
from dataclasses import fields

import openpyxl
import pytest

import bcap_core as bcap
from bcap_core.cli import main
from tests.cli.support import ONE_STATION, words

AWKWARD_NAMES = ["[bold red]x[/]", "[/oops]", "\x1b[2Jwipe", "two\nlines", "=1+1", ":smile:", "站"]


def test_a_scenario_comes_from_a_file_a_pipe_or_a_link(run, answer, tmp_path):
    (tmp_path / "a.tsv").write_text(ONE_STATION.replace(",", "\t"), encoding="utf-16")
    book = openpyxl.Workbook()
    for line in ONE_STATION.splitlines():
        book.active.append(line.split(","))
    book.save(tmp_path / "a.xlsx")
    run("export a.tsv -o a.json")
    link = run("link a.json --base https://example.org/bcap/").out.strip()
    assert link.startswith("https://example.org/bcap/#v1.")
    for source in ("a.tsv", "a.xlsx", "a.json", "-", link):
        assert answer("evaluate", source, stdin=ONE_STATION)["throughput"] == pytest.approx(6 / 7)


@pytest.mark.parametrize(
    ("line", "result"),
    [
        ("evaluate workshop", bcap.Evaluation),
        ("optimize workshop --model gem", bcap.Plan),
        ("simulate workshop --arrivals 1e3", bcap.Simulation),
        ("compare series-3 --arrivals 1000", bcap.Comparison),
        ("frontier enumeration-3", bcap.Frontier),
        ("sweep series-3 --values 1:8,8:1", bcap.Sweep),
    ],
)
def test_each_command_prints_json_csv_and_a_table(run, answer, line, result):
    checked = ["verification"] if result in (bcap.Evaluation, bcap.Plan) else []
    assert list(answer(line)) == [field.name for field in fields(result)] + checked
    header, *rows = csv.reader(io.StringIO(run(line, "--csv").out))
    assert "throughput" in header
    assert {len(row) for row in rows} == {len(header)}
    out, err = run(line)
    assert "Throughput" in out
    assert err == ""


@pytest.mark.parametrize("method", ["auto", "powell", "enumerate"])
def test_the_papers_result_is_shown_beside_ours(run, method):
    rows = [
        " ".join(row.split())
        for row in run("optimize enumeration-3 --method", method).out.split("\n")
    ]
    assert "Printed in Table 2 6 0 0.99996 3.04" in rows
    assert "Ours 6 0 0.99996 3.04" in rows


def test_the_papers_result_is_not_shown_for_another_question(answer):
    assert answer("evaluate series-3 --model gem --servers 1")["printed"]["table"] == 3
    assert "printed" not in answer("evaluate series-3 --price-ratio 1:8")


def test_flags_change_the_scenario(run):
    flags = "--budget 9 --price-ratio 1:3 --servers 1,2,3 --lock servers --max-buffers 4"
    settings = "--arrival-rate 5 --scv 0.5 --model gem --method powell --seed 9"
    scenario = bcap.parse(run(f"export series-3 {flags} {settings}").out)
    assert scenario.objective == bcap.Objective(server_cost=0.25, buffer_cost=0.75, budget=9)
    assert (scenario.model, scenario.method, scenario.seed) == ("gem", "powell", 9)
    assert scenario.stations[0].arrival_rate == 5
    assert [(s.min_servers, s.max_servers, s.max_buffers, s.scv) for s in scenario.stations] == [
        (servers, servers, 4, 0.5) for servers in (1, 2, 3)
    ]


def test_servers_and_buffers_can_both_be_locked(run):
    cut, *_ = bcap.parse(run("export workshop --lock servers --lock buffers").out).stations
    assert (cut.max_servers, cut.max_buffers) == (cut.servers, cut.buffers)


def test_a_price_that_stations_override_is_noted(run):
    assert 'keep their own server_cost: "Reception"' in run("export clinic --server-cost 1").err
    assert run("export clinic --buffer-cost 1").err == ""


def test_a_target_is_met_at_least_cost_and_the_design_is_saved(answer):
    # M/M/1/K at ρ = 1/2 loses 1/31 with three waiting places, and 1/15 with two.
    line = "optimize - --lock servers --target-throughput 0.95 --save best.csv"
    assert answer(line, stdin=ONE_STATION)["buffers"] == [3]
    assert bcap.load("best.csv").buffers == (3,)


def test_an_impossible_target_names_the_station(run):
    out = run(
        "optimize - --max-servers 1 --max-buffers 1 --target-throughput 0.95", stdin=ONE_STATION
    ).out
    assert "\n\nImpossible" in out
    assert '"A"' in out
    assert "0.857" in out


def test_verify_checks_the_proposed_design(run, answer):
    plan = answer("optimize series-3 --servers 1 --verify --arrivals 2000")
    assert plan["verification"]["simulated"]["servers"] == plan["servers"] != [1, 1, 1]
    overloaded = "evaluate series-3 --model gem --arrival-rate 12 --servers 1"
    assert "Warning" in run(f"{overloaded} --verify --arrivals 20000").out


def test_refine_reports_the_simulated_designs(run):
    # The published model gives M/M/1/1 a place that it lacks, and so promises 6/7 for 2/3.
    line = "optimize - --model published --lock servers --max-buffers 2 --target-throughput 0.8"
    out = run(f"{line} --refine --save best.json", stdin=ONE_STATION).out
    assert "Refined by simulation" in out
    assert bcap.load("best.json").buffers == (1,)


def test_exports_and_results_load_again(run):
    workshop = bcap.example("workshop")
    for line in ("export workshop", "export workshop --format csv", "evaluate workshop --csv"):
        assert bcap.parse(run(line).out) == workshop
    assert bcap.parse(run("examples workshop").out) == workshop
    assert "import ciw" in run("export workshop --format ciw").out
    assert len(bcap.parse(run("template").out).stations) == 3


def test_a_saved_table_opens_in_excel_as_utf_8(run, tmp_path):
    run("export workshop -o shop.csv")
    assert (tmp_path / "shop.csv").read_bytes().startswith(b"\xef\xbb\xbfname,")
    assert bcap.load("shop.csv") == bcap.example("workshop")


def test_the_link_and_the_schema_as_json(run, answer):
    assert bcap.parse(answer("link clinic")["link"]) == bcap.example("clinic")
    assert json.loads(run("schema").out) == bcap.schema()


def test_fix_takes_every_offered_fix(run):
    table = "name,lambda,mu,next\nA,1,9,B: 0.33 | C: 0.66\nB,,9,\nC,,9,\nD,,9,\n"
    assert run("export -", stdin=table).err.count("With --fix:") == 2
    out, err = run("export - --fix", stdin=table)
    assert err.count("Fixed:") == 2
    assert [(r.target, round(r.probability, 9)) for r in bcap.parse(out).routes] == [
        ("B", 0.333333333),
        ("C", 0.666666667),
        ("D", 1),
    ]


def test_measured_times_set_a_stations_service(answer, tmp_path):
    (tmp_path / "times.txt").write_text("Minutes\r\n2\r\n4,0\r\n6\r\n", encoding="utf-16")
    weld = answer("export workshop --times Weld times.txt")["stations"][1]
    assert (weld["service_rate"], weld["scv"]) == (0.25, 0.25)


def test_arrivals_can_be_made_unlimited_and_limited(answer):
    # Two exponential single servers of rate μ with no buffer between them pass 2μ/3.
    line = "evaluate - --model exact --arrival-rate unlimited"
    assert answer(line, stdin="name,lambda,mu\nA,1,3\nB,,3")["throughput"] == pytest.approx(2)
    assert answer("export machining-line --arrival-rate 1/2")["stations"][0]["arrival_rate"] == 0.5


@pytest.mark.parametrize(
    ("flag", "row"),
    [
        ("--target-throughput 0.85", "Target 0.85 reached by the model, not checked"),
        ("--target-throughput 0.9", "Target 0.9 0.0429 short by the model, not checked"),
        ("--budget 1", "Budget 1 kept"),
        ("--budget 0.75", "Budget 0.75 exceeded by 0.25"),
        ("--penalty 7", "Objective 2.0000 cost + 7 × lost jobs"),
    ],
)
def test_the_current_design_is_set_against_the_goal(run, flag, row):
    assert row in words(run(f"evaluate - --no-verify {flag}", stdin=ONE_STATION).out)


def test_repair_time_is_shown_apart_from_work(run):
    # Never starved or blocked, A is under repair for 1 in every 4 + 1 units of time.
    table = "name,arrival_rate,service_rate,mtbf,mttr\nA,unlimited,1,4,1\nB,,1e9,,\n"
    out = words(run("evaluate -", stdin=table).out)
    assert "Working Repair Blocked" in out
    assert "A 1 0 0.80000 80.0% 20.0%" in out
    assert "B 1 0 0.80000 0.0% –" in out
    printed = run("evaluate - --csv", stdin=table).out
    header, first, _ = csv.reader(io.StringIO(printed))
    assert (header[-2:], float(first[-2])) == (["down", "wait"], pytest.approx(0.2))
    assert bcap.parse(printed) == bcap.parse(table)
    assert "Repair" not in run("evaluate -", stdin=ONE_STATION).out


def test_examples_are_listed(run, answer):
    listing = run("examples").out
    names = [entry["name"] for entry in answer("examples")]
    assert "combined-16" in names
    assert all(name in listing for name in names)


def test_notices_go_to_standard_error(run):
    table = "name,arrival_rate,service_rate,colour\nA,1,2,red\n"
    out, err = run("evaluate - --json", stdin=table)
    assert json.loads(out)["throughput"] == pytest.approx(2 / 3)
    assert "colour" in err


@pytest.mark.parametrize(
    "line",
    ["evaluate - --details", "optimize -", "simulate - --arrivals 500", "sweep - --values 1"],
)
def test_names_and_units_stay_text(run, line):
    stations = [bcap.Station(name, service_rate=9, arrival_rate=1) for name in AWKWARD_NAMES]
    labels = dict.fromkeys(("name", "time_unit", "currency"), "[/]\x1b]0;title\x07")
    out = run(line, stdin=bcap.to_json(bcap.Scenario(stations, model="gem", **labels))).out
    assert not set(out) & {"\x1b", "\x07"}
    for name in AWKWARD_NAMES:
        assert json.dumps(name, ensure_ascii=False).strip('"') in out


@pytest.mark.parametrize(
    ("line", "named"),
    [
        ("", "COMMAND"),
        ("evaluate -", "empty"),
        ("evaluate .", "folder"),
        ("evaluate missing.json", "missing.json"),
        ("evaluate serie-3", '"series-3"'),
        ("evaluate https://example.org/#v1.eJyrVipLLSrOzM9T", "cut off"),
        ("evaluate workshop --model gme", '"gem"'),
        ("evaluate workshop --servers 1,2", "--servers"),
        ("evaluate workshop --servers two", "whole number"),
        ("evaluate workshop --no-verify --arrivals 1000", "--no-verify"),
        ("optimize workshop --budget nan", "budget"),
        ("optimize workshop --budget 9 --penalty 9", "not allowed"),
        ("optimize workshop --price-ratio cheap", "cheap"),
        ("optimize combined-16 --method enumerate", "enumerat"),
        ("simulate workshop --arrivals inf", "arrivals"),
        ("sweep workshop --parameter scv --values 1,x", '"x"'),
        ("optimize workshop --save best.xlsx", ".json, .csv"),
        ("optimize workshop --budget 1,200", "ambiguous"),
        ("optimize workshop --lock servers --max-servers 3", "--lock servers"),
        ("optimize combined-16 --method enumerate --verify --arrivals 5", "too few"),
        ("optimize workshop --budg 9", "--budg"),
        ("evaluate workshop --csv --marginals", "--json"),
        ("evaluate workshop --times Wled times.txt", '"Weld"'),
        ("evaluate workshop --times Weld times.txt", "times.txt"),
        ("evaluate machining-line --model gem", '"blocking"'),
        ("sweep workshop --parameter scv --route Cut Weld", "probability"),
        ("export workshop -o no/such/folder.json", "Cannot write"),
    ],
)
def test_bad_input_exits_with_2_and_a_message(run, line, named):
    out, err = run(line, status=2)
    assert out == ""
    assert named in err


@pytest.mark.parametrize("flag", ["--no-verify", "--verify", "--refine"])
def test_too_small_a_budget_is_impossible_on_anyones_word(run, flag):
    out, err = run("optimize - --budget 0.25", flag, stdin=ONE_STATION)
    assert out.startswith("No design costs at most")
    assert "\n\nImpossible (" in out
    assert "Refining by" not in err


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_closed_input_and_a_full_disk_get_a_message(capsys, monkeypatch):
    monkeypatch.setattr("sys.stdin", None)
    assert main(["evaluate", "-"]) == 2
    with open("/dev/full", "w") as full, monkeypatch.context() as patch:
        patch.setattr("sys.stdout", full)
        assert main(["template"]) == 1
    errors = capsys.readouterr().err
    assert "is closed" in errors
    assert "No space" in errors


def test_the_message_is_the_apis(run):
    broken = '{"stations": [{"name": "A", "servce_rate": 1}]}'
    with pytest.raises(bcap.ScenarioError) as error:
        bcap.parse(broken)
    assert run("evaluate -", stdin=broken, status=2).err == f"bcap: {error.value}\n"
