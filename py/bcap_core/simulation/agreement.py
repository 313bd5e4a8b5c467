"""Whether a predicted measure agrees with the simulated one, and what error would matter."""

from dataclasses import dataclass
from math import inf
from typing import Literal, get_args

from bcap_core.compliance import LimitCheck
from bcap_core.measures import Evaluation
from bcap_core.scenario.goals import Goal
from bcap_core.simulation.intervals import Interval
from bcap_core.simulation.results import Simulation

Verdict = Literal["agrees", "close", "undecided", "disagrees"]
"""From best to worst. `close` is outside the interval, by too little to matter."""

THROUGHPUT_TOLERANCE = 0.02
"""An error in throughput matters from this share of it."""

OBJECTIVE_TOLERANCE = 0.1
"""Under a penalty, an error in throughput also matters once it moves the objective this much."""

CONGESTION_TOLERANCE = 0.1
"""An error in work in process or cycle time matters from this share of it.

Near full load, a 1% error in a measured service time moves a queue by about as much.
"""


@dataclass(frozen=True)
class MeasureCheck:
    """One predicted measure beside the simulated one, with its 95% `interval`.

    `name` is the field of an `Evaluation`, and `label` the same in words. `error` is the
    prediction's relative error, or None if the simulated value is 0. `tolerance` is the error
    that would matter, in the measure's own unit.
    """

    name: str
    label: str
    predicted: float
    simulated: float
    interval: Interval
    error: float | None
    tolerance: float
    verdict: Verdict


def check_measures(goal: Goal, predicted: Evaluation, run: Simulation) -> tuple[MeasureCheck, ...]:
    """The checks of throughput, work in process and cycle time, in that order."""

    def check(name: str, label: str, share: float, tolerance: float | None = None) -> MeasureCheck:
        prediction, value = getattr(predicted, name), getattr(run, name)
        interval: Interval = getattr(run, f"{name}_interval")
        tolerance = share * value if tolerance is None else tolerance
        must_choose = run.progress >= 1 and interval.reach(value) <= share * value
        if not run.settled:
            verdict: Verdict = "undecided"
        elif name == "throughput" and _straddles(goal.min_throughput, prediction, interval):
            verdict = "disagrees"
        else:
            verdict = _verdict(prediction, value, interval, tolerance, must_choose)
        error = prediction / value - 1 if value else None
        return MeasureCheck(name, label, prediction, value, interval, error, tolerance, verdict)

    return (
        check("throughput", "Throughput", THROUGHPUT_TOLERANCE, throughput_tolerance(goal, run)),
        check("wip", "Work in process", CONGESTION_TOLERANCE),
        check("cycle_time", "Time in the network", CONGESTION_TOLERANCE),
    )


def worst(*verdicts: Verdict) -> Verdict:
    """The verdict on several things together."""
    return max(verdicts, key=get_args(Verdict).index)


def limits_shown(predicted: Evaluation, run: Simulation) -> list[bool | None]:
    """Whether each limit is kept, by the run: None while it cannot tell.

    One interval in twenty misses, so a closed form stands unless the run is far from it.
    """
    if predicted.closed_form:
        return [
            seen.met if run.settled and _limit_closeness(seen) <= 1 else claim.met
            for claim, seen in zip(predicted.limits, run.limits, strict=True)
        ]
    return [seen.met if run.settled else None for seen in run.limits]


def limits_verdict(predicted: Evaluation, shown: list[bool | None]) -> Verdict:
    """Any error matters that puts a prediction on the wrong side of a limit.

    Where the prediction is itself simulated, the verdict is on the limits alone.
    """
    is_formula = predicted.model != "simulation"
    claims = [claim.met if is_formula else True for claim in predicted.limits]
    if any(seen not in (None, claim) for claim, seen in zip(claims, shown, strict=True)):
        return "disagrees"
    return "undecided" if None in shown else "agrees"


def closeness(bound: float, value: float, low: float, high: float) -> float:
    """The side of an interval that faces a bound, as a multiple of half the way to it.

    A run is looked at many times, so an interval that only just clears a bound may be luck.
    """
    gap = abs(value - bound)
    return 2 * (value - low if bound < value else high - value) / gap if gap else inf


def limits_closeness(run: Simulation) -> float:
    """The `closeness` of the limit that is furthest from being decided."""
    return max(map(_limit_closeness, run.limits), default=0.0)


def _limit_closeness(check: LimitCheck) -> float:
    if check.met is not None and check.value == check.bound:
        return 0.0
    return closeness(check.bound, check.value, check.low, check.high)


def throughput_tolerance(goal: Goal, run: Simulation) -> float:
    """The error in throughput that would matter."""
    tolerance = THROUGHPUT_TOLERANCE * run.throughput
    if goal.loss_price and run.objective:
        return min(tolerance, OBJECTIVE_TOLERANCE * run.objective / goal.loss_price)
    return tolerance


def _straddles(target: float, prediction: float, interval: Interval) -> bool:
    """Any error matters that puts the prediction on the wrong side of a target."""
    return interval.high < target <= prediction or prediction < target <= interval.low


def _verdict(
    prediction: float, value: float, interval: Interval, tolerance: float, must_choose: bool
) -> Verdict:
    """The whole interval has to be on one side of the tolerance, unless the run `must_choose`."""
    outside = max(interval.low - prediction, prediction - interval.high)
    harmless: Verdict = "close" if outside > 0 else "agrees"
    if outside > tolerance:
        return "disagrees"
    if interval.reach(prediction) <= tolerance:
        return harmless
    if not must_choose:
        return "undecided"
    if outside <= 0 or abs(prediction - value) <= tolerance:
        return harmless
    return "disagrees" if outside > tolerance / 2 else "undecided"
