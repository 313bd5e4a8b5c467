"""The command line on scenarios of version 2."""

import json

import pytest

from bcap_core import UNLIMITED, parse
from tests.cli.support import ONE_STATION, words
from tests.formats.support import FROZEN

EVERY_FEATURE = (FROZEN / "v2-saved.json").read_text(encoding="utf-8")
SHORT = "--arrivals 4000"
BELT = "name,arrival_rate,service_rate,servers,buffers\nBelt,1,2,unlimited,0\nPack,,4,1,2\n"


def exported(run, flags, stdin):
    return parse(run(f"export - {flags}", stdin=stdin).out)


def test_flags_set_and_lift_the_cap(run):
    assert exported(run, "--conwip 3", ONE_STATION).conwip == 3
    assert exported(run, "--conwip unlimited", EVERY_FEATURE).conwip is None
    assert "conwip must be 1 or more" in run("export - --conwip 0", stdin=BELT, status=2).err
    assert "whole number" in run("export - --conwip 2.5", stdin=BELT, status=2).err


def test_counts_may_be_unlimited_but_bounds_may_not(run):
    scenario = exported(run, "--servers 2,Unlimited --buffers unlimited --lock servers", BELT)
    assert (scenario.servers, scenario.buffers) == ((2, UNLIMITED), (UNLIMITED, UNLIMITED))
    assert [station.max_servers for station in scenario.stations] == [2, None]
    assert "whole number" in run("export - --max-servers unlimited", stdin=BELT, status=2).err


def test_times_replace_those_that_a_station_draws_from(run, tmp_path):
    (tmp_path / "times.txt").write_text("2\n6\n", encoding="utf-8")
    wheel = exported(run, "--times Wheel times.txt", EVERY_FEATURE).stations[1]
    assert (wheel.distribution, wheel.service_times) == ("measured", (2, 6))


def test_a_new_variability_replaces_measured_times(run):
    _, wheel, join, *_ = exported(run, "--scv 2", EVERY_FEATURE).stations
    assert (wheel.distribution, wheel.scv, wheel.service_rate) == ("gamma", 2, 0.5)
    assert (join.distribution, join.scv) == ("lognormal", 2)


def test_only_a_scenario_with_the_features_shows_their_figures(run):
    plain = run(f"simulate - {SHORT}", stdin=ONE_STATION).out
    full = words(run(f"simulate - {SHORT}", stdin=EVERY_FEATURE).out)
    for label in ("Scrap", "Gave up", "Swaps", "Belt unlimited –", "Frame 1 unlimited"):
        assert label in full
        assert label not in plain


def test_json_spells_unlimited(run):
    found = json.loads(run("optimize - --no-verify --json", stdin=BELT).out)
    assert found["servers"][0] == found["evaluation"]["stations"][0]["servers"] == "unlimited"


def test_a_table_of_results_loads_again(run):
    table = run(f"simulate - {SHORT} --csv", stdin=EVERY_FEATURE).out
    assert table.splitlines()[0].endswith(",scrap_rate,abandon_rate,wait")
    assert parse(table) == parse(EVERY_FEATURE)


def test_a_growing_queue_gets_no_figure(run):
    said = run("evaluate - --buffers unlimited --arrival-rate 3", stdin=ONE_STATION, status=2)
    assert 'queue at station "A" would grow without end' in said.err
    assert said.out == ""


def test_a_sweep_of_the_cap_follows_erlangs_formula(run):
    # With a cap, a pure delay is a loss system. At a load of 1 it passes 1/2, then 4/5.
    table = "name,arrival_rate,service_rate,servers\nBelt,1,1,unlimited\n"
    found = json.loads(run("sweep - --parameter conwip --values 1,2 --json", stdin=table).out)
    assert [point["throughput"] for point in found["points"]] == pytest.approx([0.5, 0.8], 0.03)
    said = run("sweep - --parameter conwip --values 1.5", stdin=table, status=2)
    assert "conwip must be a whole number" in said.err
