"""What each lesson tells a student is true, by closed forms or by simulation.

The tests read the figures out of the lesson's own words, so they check what is shown.
"""

import json
import re
from dataclasses import replace
from functools import cache
from itertools import pairwise, product

import pytest

from bcap_core.analysis.sweep import sweep
from bcap_core.bridge.encoding import encode
from bcap_core.bridge.teaching import OPERATIONS
from bcap_core.errors import ScenarioError
from bcap_core.jobs import finish
from bcap_core.search import optimize
from bcap_core.simulation import simulate
from bcap_core.teaching.lessons import TITLES, finding_job, lesson
from tests.teaching.closed_forms import (
    buzacott_throughput,
    erlang_c,
    markovian_throughput,
    mean_value_analysis,
)

MODEL_ERROR = 0.04
"""How far a quoted throughput may be from the simulated one, as a share."""

SHARE_ERROR = 6
"""The same for a share of time, in percentage points."""


@cache
def finding(name, step):
    return finish(finding_job(name, step))


@cache
def simulated(scenario, arrivals=40_000):
    return simulate(scenario, arrivals=arrivals, seed=1)


def figures(text):
    return [float(figure) for figure in re.findall(r"\d+(?:\.\d+)?", text)]


def scenarios(name):
    return [step.scenario for step in lesson(name).steps]


def objective(scenario, servers, buffers):
    """Z of one exponential station."""
    (station,), prices = scenario.stations, scenario.objective
    passed = markovian_throughput(station.arrival_rate, station.service_rate, servers, buffers)
    cost = prices.server_cost * servers + prices.buffer_cost * buffers
    return cost + prices.penalty * (station.arrival_rate - passed)


def best_design(scenario):
    return min(product(range(1, 12), range(30)), key=lambda design: objective(scenario, *design))


def design_in(text):
    servers, buffers = re.search(r"(\d+) servers? and (\d+|no) buffer", text).groups()
    return int(servers), 0 if buffers == "no" else int(buffers)


@pytest.mark.parametrize("name", TITLES)
def test_the_page_gets_a_question_a_scenario_and_an_explanation(name):
    sent = json.loads(encode(OPERATIONS["lesson"](name)))
    assert sent["title"] == TITLES[name]
    assert sent["question"].endswith("?")
    assert sent["scenario"]["description"].startswith("Invented")
    assert all(paragraph.endswith(".") for paragraph in sent["explanation"])
    assert all(finding(name, step).endswith(".") for step in range(len(sent["steps"])))


def test_an_unknown_lesson_lists_the_others():
    with pytest.raises(ScenarioError, match=r'no lesson "queues".*servers-or-buffers, zero-buffer'):
        lesson("queues")


class TestServersOrBuffers:
    NAME = "servers-or-buffers"

    @staticmethod
    def washed(servers, buffers):
        return markovian_throughput(8, 10, servers, buffers)

    def test_the_gains_are_those_of_the_closed_form(self):
        base = self.washed(1, 0)
        assert f"only {base:.2f}:" in lesson(self.NAME).question
        for step, design in enumerate([(1, 1), (2, 0)]):
            after = self.washed(*design)
            expected = [round(after, 2), round(100 * (after / base - 1))]
            assert figures(finding(self.NAME, step)) == expected

    def test_so_many_places_match_a_bay_and_each_gains_less(self):
        places = int(figures(finding(self.NAME, 2))[0])
        assert self.washed(1, places - 1) < self.washed(2, 0) <= self.washed(1, places)
        by_servers = [self.washed(1 + added, 0) for added in range(8)]
        by_buffers = [self.washed(1, added) for added in range(8)]
        for curve in (by_servers, by_buffers):
            steps = [after - before for before, after in pairwise(curve)]
            assert steps == sorted(steps, reverse=True)

    def test_buffers_are_bought_only_when_servers_are_dear(self):
        equal, dear = (design_in(finding(self.NAME, step)) for step in (3, 4))
        assert [equal, dear] == [best_design(scenario) for scenario in scenarios(self.NAME)[3:]]
        assert equal[1] == 0 < dear[1]
        assert dear[0] < equal[0]


class TestZeroBuffer:
    NAME = "zero-buffer"
    GAIN = markovian_throughput(1, 2, 4, 1) - markovian_throughput(1, 2, 4, 0)

    def test_it_starts_from_the_best_design(self):
        start = lesson(self.NAME).scenario
        assert (*start.servers, *start.buffers) == best_design(start)
        assert figures(finding(self.NAME, 0))[0] == round(self.GAIN, 4)

    @pytest.mark.parametrize(("step", "pays"), [(0, False), (1, True), (2, True)])
    def test_the_rack_pays_just_when_the_theorem_says(self, step, pays):
        scenario, text = scenarios(self.NAME)[step], finding(self.NAME, step)
        threshold = scenario.objective.buffer_cost / scenario.objective.penalty
        assert pays == (threshold < self.GAIN)
        assert pytest.approx(threshold) in figures(text)
        before, after = (objective(scenario, 4, buffers) for buffers in (0, 1))
        assert f"Z {'falls' if pays else 'rises'} from {before:.3f} to {after:.3f}" in text

    def test_with_dear_losses_an_oven_still_beats_a_rack(self):
        assert design_in(finding(self.NAME, 2)) == best_design(scenarios(self.NAME)[2]) == (5, 0)

    def test_buffers_come_in_only_where_servers_cost_more(self):
        points = sweep(scenarios(self.NAME)[3], "price_ratio").points
        assert not any(point.total_buffers for point in points if point.value <= 1)
        assert points[-1].total_buffers > 0


class TestVariability:
    NAME = "variability"

    def test_erratic_times_lose_throughput_and_block(self):
        steady, erratic = simulated(lesson(self.NAME).scenario), simulated(scenarios(self.NAME)[0])
        before = figures(lesson(self.NAME).question.partition("makes")[2])[0]
        _, after, blocked_after, blocked_before = figures(finding(self.NAME, 0))
        assert erratic.throughput_interval.high < steady.throughput_interval.low
        truth = [steady.throughput, erratic.throughput]
        assert [before, after] == pytest.approx(truth, rel=MODEL_ERROR)
        shares = [100 * run.stations[0].blocked for run in (steady, erratic)]
        assert [blocked_before, blocked_after] == pytest.approx(shares, abs=SHARE_ERROR)
        assert blocked_before < blocked_after

    def test_both_designs_reach_the_target_and_the_cheap_one_fails_when_erratic(self):
        steady, erratic = scenarios(self.NAME)[1:3]
        target = steady.objective.target_throughput
        lean, padded = optimize(steady), optimize(erratic)
        for step, scenario, plan in [(1, steady, lean), (2, erratic, padded)]:
            assert design_in(finding(self.NAME, step)) == (sum(plan.servers), sum(plan.buffers))
            run = simulated(scenario.with_allocation(plan.servers, plan.buffers))
            assert run.throughput > target * (1 - MODEL_ERROR / 2)
        assert padded.cost > lean.cost
        run = simulated(erratic.with_allocation(lean.servers, lean.buffers))
        assert run.throughput < target * (1 - 2 * MODEL_ERROR)

    def test_the_cost_rises_along_the_curve(self):
        costs = [point.cost for point in sweep(scenarios(self.NAME)[3], "scv", [0.25, 1, 2]).points]
        assert costs == sorted(costs)
        assert costs[0] < costs[-1]


class TestBlocking:
    NAME = "blocking"

    def test_blocking_fades_upstream_from_the_slow_station(self):
        run = simulated(lesson(self.NAME).scenario)
        wash, fill, cap, pack = (100 * station.blocked for station in run.stations)
        assert pack == 0 < wash < fill < cap
        quoted = figures(finding(self.NAME, 1))
        assert quoted == pytest.approx([cap, fill, wash], abs=SHARE_ERROR)
        assert quoted == sorted(quoted, reverse=True)
        lost = figures(lesson(self.NAME).question)[1]
        assert lost == pytest.approx(run.loss_rate, rel=1.5 * MODEL_ERROR)

    def test_a_server_at_the_entry_mostly_holds_crates(self):
        base, door = (simulated(scenario) for scenario in scenarios(self.NAME)[1:3])
        before, after, blocked = figures(finding(self.NAME, 2))
        assert [before, after] == pytest.approx([base.throughput, door.throughput], rel=MODEL_ERROR)
        assert blocked == pytest.approx(100 * door.stations[0].blocked, abs=SHARE_ERROR)
        assert door.stations[0].blocked > 2 * door.stations[0].busy

    def test_a_server_at_the_cause_gains_far_more(self):
        base, door, cause = (simulated(scenario) for scenario in scenarios(self.NAME)[1:])
        throughput, blocked = figures(finding(self.NAME, 3))
        assert throughput == pytest.approx(cause.throughput, rel=MODEL_ERROR)
        assert blocked == pytest.approx(100 * cause.stations[0].blocked, abs=SHARE_ERROR)
        assert cause.throughput - base.throughput > 2 * (door.throughput - base.throughput)


class TestApproximation:
    NAME = "approximation"

    def test_published_is_high_gem_is_low_and_blocking_is_nearest(self):
        run = simulated(lesson(self.NAME).scenario)
        published = figures(lesson(self.NAME).question)[0]
        ceiling, gem, blocking = (figures(finding(self.NAME, step))[0] for step in range(3))
        assert ceiling == round(markovian_throughput(12, 10, 2, 0), 2)
        assert gem < run.throughput_interval.low < run.throughput_interval.high < ceiling
        assert ceiling < published
        assert min(published, gem, blocking, key=lambda x: abs(x - run.throughput)) == blocking

    def test_the_simulation_sides_with_the_blocking_model(self):
        start = lesson(self.NAME).scenario
        plan = optimize(start)
        run = simulated(start.with_allocation(plan.servers, plan.buffers))
        promised, predicted = figures(finding(self.NAME, 3))[-2:]
        assert 2 * promised < run.objective_interval.low
        assert predicted == pytest.approx(run.objective, rel=0.35)


class TestBreakdowns:
    NAME = "breakdowns"
    ALONE = buzacott_throughput(1, [(200, 20)])
    QUOTED = 0.01
    """How far a throughput that is quoted to two decimals may be from the true one."""

    @pytest.fixture
    def runs(self):
        return [simulated(scenario, 1_500_000) for scenario in scenarios(self.NAME)]

    def test_the_line_without_buffers_follows_buzacott(self, runs):
        whole = lesson(self.NAME)
        expected = buzacott_throughput(1, [(s.mtbf, s.mttr) for s in whole.scenario.stations])
        mttr, mtbf, alone, made = figures(whole.question)
        assert {(s.mtbf, s.mttr) for s in whole.scenario.stations} == {(mtbf, mttr)}
        assert alone == round(self.ALONE, 2)
        assert [made, runs[0].throughput] == pytest.approx([expected] * 2, abs=self.QUOTED)
        assert f"= {expected:.2f}." in whole.explanation[0]

    def test_the_middle_machine_waits_out_its_neighbours_repairs(self, runs):
        press, weld, paint = runs[0].stations
        shares = [100 * weld.down, 100 * (weld.blocked + weld.idle)]
        assert figures(finding(self.NAME, 0)) == pytest.approx(shares, abs=1)
        assert [weld.idle, weld.blocked] == pytest.approx([press.down, paint.down], abs=0.01)

    @pytest.mark.parametrize("step", [1, 2, 3, 4])
    def test_each_quoted_throughput_is_the_simulated_one(self, runs, step):
        quoted = next(figure for figure in figures(finding(self.NAME, step)) if figure < 1)
        assert quoted == pytest.approx(runs[step].throughput, abs=self.QUOTED)

    def test_each_size_wins_back_what_is_said(self, runs):
        bare = runs[0].throughput
        few, enough, ample = ((run.throughput - bare) / (self.ALONE - bare) for run in runs[1:4])
        assert 0 < few < 0.1
        assert 0.3 < enough < 0.5
        assert enough < ample < 1

    def test_a_buffer_counts_in_stops_and_not_by_availability(self, runs):
        long, brief = (scenarios(self.NAME)[step] for step in (2, 4))
        assert sum(long.buffers) == 4 * sum(brief.buffers)
        assert {s.mttr / s.mtbf for s in (*long.stations, *brief.stations)} == {0.1}
        assert runs[4].throughput == pytest.approx(runs[2].throughput, abs=self.QUOTED)


class TestLittlesLaw:
    NAME = "littles-law"

    @staticmethod
    def analysed(scenario):
        """Frames an hour, and minutes for each."""
        times = [1 / station.service_rate for station in scenario.stations]
        throughput, hours = mean_value_analysis(times, scenario.conwip)
        return throughput, 60 * hours

    def test_the_question_describes_its_line(self):
        whole = lesson(self.NAME)
        minutes, size, pallets, made, rate = figures(whole.question)
        assert [s.service_rate for s in whole.scenario.stations] == [rate] * int(size)
        assert (minutes, pallets) == (60 / rate, whole.scenario.conwip)
        assert made == pytest.approx(self.analysed(whole.scenario)[0])

    @pytest.mark.parametrize("step", [0, 1, 2])
    def test_each_cap_gives_what_is_said_and_obeys_littles_law(self, step):
        scenario = scenarios(self.NAME)[step]
        run, quoted = simulated(scenario, 100_000), figures(finding(self.NAME, step))[:2]
        assert figures(lesson(self.NAME).steps[step].label) == [scenario.conwip]
        assert quoted == [round(figure, 1) for figure in self.analysed(scenario)]
        assert quoted == pytest.approx([run.throughput, 60 * run.cycle_time], rel=0.02)
        assert run.wip == pytest.approx(scenario.conwip)

    def test_the_idle_share_the_gain_and_the_time_at_work(self):
        few, more, most = scenarios(self.NAME)[:3]
        idle, gain, work = (figures(finding(self.NAME, step))[2] for step in range(3))
        shares = [100 * station.idle for station in simulated(few, 100_000).stations]
        assert shares == pytest.approx([idle] * 4, abs=1)
        assert more.conwip == 3 * few.conwip
        assert gain == round(100 * (self.analysed(more)[0] / self.analysed(few)[0] - 1))
        assert work == pytest.approx(self.analysed(replace(most, conwip=1))[1])

    def test_with_constant_times_no_frame_waits(self):
        run = simulated(scenarios(self.NAME)[3])
        expected = pytest.approx([run.throughput, 60 * run.cycle_time], rel=1e-3)
        assert figures(finding(self.NAME, 3)) == expected
        assert sum(station.queue for station in run.stations) == pytest.approx(0, abs=1e-3)

    def test_the_explanation_follows_mean_value_analysis(self):
        whole = lesson(self.NAME)
        curve = [self.analysed(replace(whole.scenario, conwip=w)) for w in range(1, 30)]
        _, pallets, made, hours = figures(whole.explanation[0])
        assert (made, 60 * hours) == pytest.approx(curve[int(pallets) - 1])
        _, rate, offset, minutes = figures(whole.explanation[1])
        for w, (throughput, cycle_time) in enumerate(curve, 1):
            assert throughput == pytest.approx(rate * w / (w + offset))
            assert cycle_time == pytest.approx(curve[0][1] + minutes * (w - 1))


class TestPooling:
    NAME = "pooling"

    @staticmethod
    def team(calls, agents):
        """The wait in minutes, and the share answered within 20 seconds."""
        return erlang_c(calls / 60, 1 / 5, agents, 1 / 3)

    def test_the_waits_are_erlangs(self):
        (apart, before), (pooled, _), (hired, after) = (
            self.team(*each) for each in ((42, 4), (84, 8), (42, 5))
        )
        busy = 100 * 42 * 5 / 60 / 4
        assert figures(lesson(self.NAME).question) == [4, 42, 5, round(apart, 1)]
        assert figures(finding(self.NAME, 0)) == [busy]
        fall = round(100 * (1 - pooled / apart))
        assert figures(finding(self.NAME, 1)) == [round(pooled, 1), fall, busy]
        levels = [round(100 * after), 20, round(100 * before)]
        assert figures(finding(self.NAME, 2)) == [round(hired, 1), *levels]
        assert pooled < apart / 2

    def test_so_is_the_staffing(self):
        each, pool = (
            next(n for n in range(least, 30) if self.team(calls, n)[1] >= 0.8)
            for calls, least in ((42, 4), (84, 8))
        )
        assert figures(finding(self.NAME, 3)) == [2 * each]
        assert figures(finding(self.NAME, 4)) == [pool, 2 * each - pool]
        assert pool < 2 * each
