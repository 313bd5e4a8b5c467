"""Checking a model's prediction by simulation, judged on what the user pays for."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import inf

from bcap_core.jobs import Job, finish, relay, silently
from bcap_core.measures import Evaluation
from bcap_core.models import evaluate_job
from bcap_core.scenario import Scenario
from bcap_core.scenario.goals import goal_of
from bcap_core.scenario.network import check_scenario
from bcap_core.simulation.agreement import (
    MeasureCheck,
    Verdict,
    check_measures,
    closeness,
    limits_closeness,
    limits_shown,
    limits_verdict,
    throughput_tolerance,
    worst,
)
from bcap_core.simulation.findings import finding
from bcap_core.simulation.results import Simulation
from bcap_core.simulation.run import Remaining, run_job, simulate_job

CHECK_EFFORT = 100_000_000
"""The most that a check spends unless told otherwise: about 14 million jobs on three stations."""

QUICK_VISITS = 2_000_000
"""Arrivals times stations that take about a tenth of a second."""


@dataclass(frozen=True)
class Verification:
    """A prediction beside a simulation of the same allocation.

    `tolerance` is the error in throughput that would matter. The verdict is `undecided` until the
    simulation can tell if the error is larger. `target_met` says whether a throughput target
    holds in simulation; it is None without a target, or while the interval contains it. `final`
    is false until the run has ended. `measures` has throughput, work in process and cycle time,
    and the verdict is the worst of theirs and the limits': `disagrees` if the prediction is on the
    wrong side of a limit, and `undecided` while an interval contains one. `limits_met` says
    whether all limits are kept; it is None without limits, or while that is open. If the prediction
    is itself simulated there are no `measures`, and the verdict is about target and limits alone.
    """

    predicted: Evaluation
    simulated: Simulation
    verdict: Verdict
    message: str
    tolerance: float
    target_met: bool | None
    progress: float
    final: bool = True
    measures: tuple[MeasureCheck, ...] = ()
    limits_met: bool | None = None


def verify(
    scenario: Scenario,
    model: str | None = None,
    arrivals: int | None = None,
    precision: float | None = None,
    seed: int | None = None,
    progress: Callable[[Verification], object] | None = None,
) -> Verification:
    """Check a model's prediction for the current allocation against a simulation.

    Without `arrivals` or `precision`, the run ends once the verdict is clear and the interval
    narrow, or after a few seconds' work.
    """
    return finish(verify_job(scenario, model, arrivals, precision, seed), progress)


def verify_job(
    scenario: Scenario,
    model: str | None = None,
    arrivals: int | None = None,
    precision: float | None = None,
    seed: int | None = None,
) -> Job[Verification]:
    """`verify` as a job, which yields the verdict so far."""
    check_scenario(scenario)
    simulated = (model or scenario.model) == "simulation"
    predicted = None if simulated else (yield from silently(evaluate_job(scenario, model)))
    return (yield from judge_job(scenario, predicted, arrivals, precision, seed))


def judge_job(
    scenario: Scenario,
    predicted: Evaluation | None,
    arrivals: int | None = None,
    precision: float | None = None,
    seed: int | None = None,
) -> Job[Verification]:
    """Check a prediction that is at hand. With none, or a simulated one, the run stands alone."""

    def describe(run: Simulation) -> Verification:
        if predicted is None or isinstance(predicted, Simulation):
            return judge(
                scenario, replace(run, caveats=predicted.caveats if predicted else ()), run
            )
        return judge(scenario, predicted, run)

    def remaining(run: Simulation) -> float:
        check, ends = describe(run), run.throughput_interval
        doubts = [narrowness(scenario, run), _doubt(check)]
        if target := goal_of(scenario).min_throughput:
            doubts.append(closeness(target, run.throughput, ends.low, ends.high))
        if not check.predicted.closed_form:
            doubts.append(limits_closeness(run))
        return max(doubts)

    runs = check_job(scenario, arrivals, precision, seed, remaining)
    return (yield from relay(runs, describe))


def check_job(
    scenario: Scenario,
    arrivals: int | None,
    precision: float | None,
    seed: int | None,
    remaining: Remaining,
) -> Job[Simulation]:
    """Simulate for the arrivals or precision asked for, or else while anything is `remaining`."""
    if arrivals is None and precision is None:
        return run_job(scenario, seed, None, CHECK_EFFORT, remaining, distributions=True)
    return simulate_job(scenario, arrivals, precision, seed)


def narrowness(scenario: Scenario, run: Simulation) -> float:
    """How many times too wide the throughput's interval is.

    The half-width should be a quarter of the error that would matter. Half will do for a run that
    is no longer quick.
    """
    share = 1 / 4 if run.arrivals * len(run.stations) < QUICK_VISITS else 1 / 2
    wanted = share * throughput_tolerance(goal_of(scenario), run)
    return run.half_width / wanted if wanted else inf


def _doubt(check: Verification) -> float:
    """The widest undecided interval, as a multiple of a quarter of the error that would matter.

    An error that is still undecided then is so near the tolerance that its estimate may decide.
    """
    widths = [
        4 * m.interval.reach(m.simulated) / m.tolerance if m.tolerance else inf
        for m in check.measures
        if m.verdict == "undecided"
    ]
    return max(widths, default=0.0)


def judge(scenario: Scenario, predicted: Evaluation, simulated: Simulation) -> Verification:
    """The verdict on a prediction, and on the scenario's throughput target and limits."""
    goal = goal_of(scenario)
    target_met = _target_met(goal.min_throughput, simulated)
    measures: tuple[MeasureCheck, ...] = ()
    if predicted.model != "simulation":
        measures = check_measures(goal, predicted, simulated)
        verdict = worst(*(measure.verdict for measure in measures))
    elif not simulated.settled or (goal.min_throughput and target_met is None):
        verdict = "undecided"
    else:
        verdict = "disagrees" if target_met is False else "agrees"
    shown = limits_shown(predicted, simulated)
    verdict = worst(verdict, limits_verdict(predicted, shown))
    is_open = not shown or (None in shown and False not in shown)
    return Verification(
        predicted,
        simulated,
        verdict,
        finding(scenario, predicted, simulated, measures, verdict, target_met),
        throughput_tolerance(goal, simulated),
        target_met,
        simulated.progress,
        final=simulated.progress >= 1,
        measures=measures,
        limits_met=None if is_open else all(shown),
    )


def _target_met(target: float, run: Simulation) -> bool | None:
    interval = run.throughput_interval
    if not target or not run.settled or interval.low < target <= interval.high:
        return None
    return interval.low >= target
