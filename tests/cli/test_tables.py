"""Reading a user's table on the command line: every problem at once, and a flag for each choice."""

from dataclasses import fields

import pytest

from bcap_core import Choices
from bcap_core.cli.flags.tables import flag_of

NO_ARRIVALS = "name,service_rate\nA,2\n"
LINE = "Station,Cycle time (s),Machines\nSaw,40,2\nDrill,30,1\n"


def test_every_choice_has_a_flag(run):
    flags = run("evaluate --help").out.split()
    assert [f.name for f in fields(Choices) if flag_of(f.name) not in flags] == []


def test_the_arrivals_flag_is_enough(run, answer):
    assert "--arrival-rate" in run("evaluate -", stdin=NO_ARRIVALS, status=2).err
    # Erlang B: one server at a load of 1/2 turns away a third.
    result = answer("evaluate - --arrival-rate 1 --no-verify", stdin=NO_ARRIVALS)
    assert result["throughput"] == pytest.approx(2 / 3)


def test_all_problems_come_at_once(run):
    table = "name,arrival_rate,service_rate,servers\nA,1,fast,1\nB,,2,many\nC,,-1,1\n"
    first, *problems = run("evaluate -", stdin=table, status=2).err.splitlines()
    assert first == "bcap: The table has 3 problems."
    assert [f'"{name}"' in line for name, line in zip("ABC", problems, strict=True)] == [True] * 3


def test_the_defaults_are_named_until_they_are_chosen(run):
    said = run("evaluate - --no-verify", stdin=LINE).err
    assert all(f"Choose with {flag}." in said for flag in ("--scv", "--arrival-rate"))
    assert "--scv" not in run("evaluate - --no-verify --scv 0", stdin=LINE).err


def test_missing_prices_are_named_where_they_decide(run):
    said = run("optimize - --no-verify --budget 2", stdin=LINE).err
    assert "server_cost 0.5 and buffer_cost 0.5. Choose with --server-cost and" in said
    assert "-cost" not in run("link -", stdin=LINE).err


def test_a_columns_meaning_and_unit_can_be_chosen(answer):
    def saw(flags):
        return answer(f"export - {flags}", stdin=LINE)["stations"][0]

    assert saw("--column C=buffers")["buffers"] == 2
    assert saw("--column C=unused")["servers"] == 1
    assert saw("--unit B=min")["service_time"] == "40 min"


def test_a_row_can_be_skipped(answer, run):
    assert len(answer("export - --row 3=skip", stdin=LINE)["stations"]) == 1
    assert "14=skip" in run("export - --row three", stdin=LINE, status=2).err
