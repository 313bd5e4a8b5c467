"""The ranking of changes, against closed forms and the exact model."""

from dataclasses import replace
from itertools import pairwise
from math import exp, factorial
from statistics import fmean

import pytest

from bcap_core import UNLIMITED, Route, Scenario, ScenarioError, Station
from bcap_core.analysis.improvements import improvements
from bcap_core.bridge.encoding import encode
from benchmarks.improvements import agreement, random_line

QUICK = 0.04


def line(*stations):
    routes = (Route(a.name, b.name) for a, b in pairwise(stations))
    return Scenario(stations, tuple(routes))


def by_label(found):
    return {change.label: change for change in found.changes}


def erlang_c_time(arrivals, rate, servers):
    load = arrivals / rate
    last = load**servers / factorial(servers) / (1 - load / servers)
    waits = last / (last + sum(load**k / factorial(k) for k in range(servers)))
    return 1 / rate + waits / (servers * rate - arrivals)


def holds(effect, gain):
    """Within one and a half half-widths, which a right interval misses once in 200."""
    return abs(effect.gain - gain) <= 1.5 * (effect.high - effect.gain) + 1e-9


@pytest.mark.parametrize("measure", ["throughput", "cycle_time"])
def test_the_ranking_agrees_with_exact_on_small_lines(measure):
    lines = [random_line(seed) for seed in (1, 2, 3, 4)]
    assert any(s.mtbf for each in lines for s in each.stations)
    assert any(s.scrap for each in lines for s in each.stations)
    found = [agreement(each, measure, QUICK) for each in lines]
    claims = [claim for each in found for claim in each.claims]
    assert len(claims) >= 4
    assert all(claims)
    assert max(each.regret for each in found) < 0.05
    assert fmean(x for each in found for x in each.covered) > 0.88
    assert fmean(x for each in found for x in each.pairs_in_order) > 0.9


def test_each_change_on_a_lone_machine_gains_what_its_rate_does():
    press = Station("Press", 1, UNLIMITED, scv=0.5, mtbf=40, mttr=10, scrap=0.2)
    found = improvements(line(press), effort=QUICK)
    expected = {
        "One more server at Press": 1.0,
        "Scrap halved at Press": 0.9 / 0.8 - 1,
        "Repair time halved at Press": (40 / 45) / 0.8 - 1,
        "Failures halved at Press": (80 / 90) / 0.8 - 1,
        "Press 10% faster": 0.1,
        "Variability halved at Press": 0.0,
    }
    assert by_label(found).keys() == expected.keys()
    for label, gain in expected.items():
        assert holds(by_label(found)[label].throughput, gain), label
    assert found.throughput == pytest.approx(0.64, rel=0.02)


def test_the_busiest_station_is_not_always_the_bottleneck():
    """The oven works more of the time, but a long queue keeps it fed; the gate turns jobs away."""
    scenario = line(Station("Gate", 1.5, 1), Station("Oven", 0.75, buffers=30))
    for model in ("exact", None):
        found = improvements(scenario, model, effort=QUICK)
        assert (found.bottleneck, found.rivals, found.busiest) == ("Gate", (), "Oven")
        assert "Gate is the bottleneck, though Oven is busier" in found.summary
        # Erlang's loss formula, as the gate is hardly ever blocked.
        gain = by_label(found)["Gate 10% faster"].throughput.gain
        assert gain == pytest.approx((1.65 / 2.65) / (1.5 / 2.5) - 1, rel=0.1)


@pytest.mark.parametrize("model", ["exact", None])
def test_a_line_that_is_the_same_backwards_is_too_close_to_call(model):
    found = improvements(line(Station("A", 1, UNLIMITED), Station("B", 1)), model, effort=QUICK)
    assert {found.bottleneck, *found.rivals} == {"A", "B"}
    assert "The bottleneck is too close to call between" in found.summary


def test_common_random_numbers_and_longer_runs_where_in_doubt():
    scenario = line(Station("A", 1, UNLIMITED), Station("B", 1))
    seen = []
    found = improvements(scenario, progress=seen.append, effort=0.2)
    first, last = (by_label(each)["A 10% faster"].throughput for each in (seen[0], found))
    # Independent runs of 50,000 jobs would give ±1%.
    assert first.high - first.gain < 0.002
    assert last.high - last.gain < (first.high - first.gain) / 1.5
    assert [each.progress for each in seen] == sorted(each.progress for each in seen)
    assert (seen[-1].done, found.done) == (False, True)


def test_a_call_centre_is_ranked_by_time():
    found = improvements(line(Station("Calls", 1, 4, servers=5, buffers=UNLIMITED)), effort=QUICK)
    today = erlang_c_time(4, 1, 5)
    assert found.measure == "cycle_time"
    assert found.changes[-1].kind == "variability"
    for label, after in (
        ("One more server at Calls", erlang_c_time(4, 1, 6)),
        ("Calls 10% faster", erlang_c_time(4, 1.1, 5)),
    ):
        change = by_label(found)[label]
        assert (change.model, change.throughput.gain) == ("Erlang C", 0)
        assert change.cycle_time.low == change.cycle_time.high == pytest.approx(1 - after / today)
    assert found.changes[-1].model == "simulation"


def test_closed_forms_need_no_simulation_and_labels_are_in_the_users_words(monkeypatch):
    monkeypatch.setattr("bcap_core.simulation.runtime.load", None)
    ward = line(Station("Ward", 1, 2, scv=0, servers=2))
    found = improvements(replace(ward, server_name="bed"), "blocking")
    assert (found.model, found.changes[0].label) == ("Erlang B", "One more bed in Ward")
    assert found.changes[0].throughput.gain == pytest.approx((15 / 19) / (3 / 5) - 1)
    queue = improvements(line(Station("Desk", 1, 0.5, buffers=UNLIMITED)))
    assert {change.model for change in queue.changes} == {"Erlang C", "Pollaczek-Khinchine"}


def test_an_assembled_jobs_time_is_not_the_sum_of_its_parts():
    stations = [Station(name, 1, UNLIMITED, scv=0) for name in "AB"]
    stations.append(Station("Join", 2, scv=0, assembly=True))
    scenario = Scenario(tuple(stations), (Route("A", "Join"), Route("B", "Join")))
    found = improvements(scenario, effort=QUICK)
    assert found.cycle_time == pytest.approx(1.5, rel=0.001)
    gain = by_label(found)["Join 10% faster"].cycle_time.gain
    assert gain == pytest.approx(1 - (1 + 0.5 / 1.1) / 1.5, rel=0.02)


def test_the_caller_may_choose_the_measure_and_the_stations():
    scenario = line(Station("A", 1, 1, buffers=2), Station("B", 1))
    found = improvements(scenario, "exact", measure="cycle_time", stations=["A"])
    assert {change.station for change in found.changes} == {"A"}
    gains = [change.cycle_time.gain for change in found.changes]
    assert gains == sorted(gains, reverse=True)
    assert by_label(found)["One more waiting place at A"].cycle_time.gain < 0


def test_halving_the_variability_of_measured_times_shortens_the_wait():
    times = (0.2, 0.2, 0.2, 3.4)
    desk = Station("Desk", 1, 0.6, buffers=UNLIMITED, distribution="measured", service_times=times)
    found = improvements(line(desk), effort=QUICK)

    def pollaczek_khinchine(scv):
        return 1 + 0.6 / 0.4 * (1 + scv) / 2

    gain = 1 - pollaczek_khinchine(desk.scv / 2) / pollaczek_khinchine(desk.scv)
    assert gain > 0.2
    assert holds(by_label(found)["Variability halved at Desk"].cycle_time, gain)


@pytest.mark.parametrize(
    ("arrivals", "cures", "words"),
    [(2.3, ["One more server at Calls"], "would be enough"), (4, [], "No single change")],
)
def test_a_queue_that_grows_without_end_is_named_with_its_cures(arrivals, cures, words):
    calls = Station("Calls", 1, arrivals, servers=2, buffers=UNLIMITED)
    found = improvements(line(calls), effort=QUICK)
    assert (found.bottleneck, found.throughput, found.cycle_time) == ("Calls", None, None)
    assert "would grow without end" in found.overloaded
    assert words in found.summary
    assert list(by_label(found)) == cures
    for change in found.changes:
        assert change.cycle_time.gain is None
        assert change.cycle_time.value == pytest.approx(erlang_c_time(2.3, 1, 3), rel=0.05)
    assert encode(found)


def test_a_queue_that_blocking_makes_grow_is_found_by_the_run():
    """Each station could keep up, but with no buffer between them they make only 2/3."""
    scenario = line(Station("A", 1, 0.8, buffers=UNLIMITED), Station("B", 1))
    found = improvements(scenario, effort=QUICK)
    assert "grows without end" in found.overloaded
    assert {change.kind for change in found.changes} == {"server"}


def test_a_change_that_would_overload_a_queue_is_left_out():
    scenario = line(Station("A", 1, UNLIMITED), Station("B", 1.5, buffers=UNLIMITED))
    found = improvements(scenario, effort=QUICK)
    assert "One more server at A" not in by_label(found)
    assert any("One more server at A" in note for note in found.notes)


def test_a_long_line_is_shortlisted():
    stations = [Station(f"S{i}", 2, scv=0.2, buffers=2) for i in range(60)]
    stations[0] = replace(stations[0], arrival_rate=UNLIMITED)
    stations[41] = replace(stations[41], service_rate=1)
    found = improvements(line(*stations), effort=QUICK)
    assert (found.bottleneck, found.changes[0].label) == ("S41", "One more server at S41")
    assert len(found.changes) < 60
    assert any("of the 239 changes" in note for note in found.notes)


def test_a_seed_repeats_and_rows_hold_every_change():
    scenario = line(Station("A", 1, 1))
    one, same, other = (improvements(scenario, "simulation", s, effort=0.004) for s in (1, 1, 2))
    assert one == same
    assert one.changes != other.changes
    first = dict(zip(*one.rows[:2], strict=True))
    assert first["change"] == one.changes[0].label
    assert first["throughput_gain_low"] == one.changes[0].throughput.low
    assert len(one.rows) == 1 + len(one.changes)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"measure": "speed"}, "cycle_time"),
        ({"stations": "A"}, "list of one or more"),
        ({"stations": ["Z"]}, '"Z"'),
        ({"effort": 0}, "effort must be"),
        ({"model": "gem"}, "cannot take"),
    ],
)
def test_bad_arguments_are_refused(arguments, words):
    with pytest.raises(ScenarioError, match=words):
        improvements(line(Station("A", 1, UNLIMITED)), **arguments)


def test_a_queue_that_slowly_grows_behind_impatient_callers_comes_first():
    """With patience equal to the service time, one agent serves 1 − 1/e of one erlang."""
    first = Station("Front", 1, 1, buffers=UNLIMITED, patience=1)
    expert = Station("Expert", (1 - exp(-1)) / 1.015, buffers=UNLIMITED)
    found = improvements(Scenario((first, expert), (Route("Front", "Expert"),)), effort=0.1)
    assert found.summary.startswith(("Expert’s queue keeps growing", "A queue may be growing"))
