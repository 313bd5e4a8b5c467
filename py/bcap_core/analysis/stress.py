"""How today's design holds up when demand or service times are not as assumed."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from math import inf

from bcap_core.analysis.answering import check_model, formula_answer, overload_words
from bcap_core.compliance import LimitCheck
from bcap_core.errors import ScenarioError
from bcap_core.jobs import Job, Work, finish, silently
from bcap_core.measures import Evaluation
from bcap_core.scenario import UNLIMITED, Scenario
from bcap_core.scenario.network import Network
from bcap_core.search.plan import Rows
from bcap_core.simulation import Interval, Simulation
from bcap_core.simulation.run import choose_seed, run_job
from bcap_core.words.changes import listed

SHIFTS = (-0.2, -0.1, 0.1, 0.2)
PARAMETERS = {
    "demand": ("Demand", "lower", "higher"),
    "service_time": ("Service times", "shorter", "longer"),
}
"""What is varied, with the words for it, for less of it and for more."""

EFFORT = 30_000_000
"""The most for one case, in the kernel's units: about half a second."""
PRECISION, TIME_PRECISION = 0.002, 0.02
"""A run ends sooner with these shares as half-widths, if its goal and limits are decided."""

_LIMITS = {
    "max_loss": "the limit on the share lost",
    "max_cycle_time": "the limit on the time in the network",
    "max_wip": "the limit on work in process",
    "max_wait": "the limit on the wait at {station}",
    "max_occupancy": "the limit on occupancy at {station}",
    "wait_share": "the service level at {station}",
}
NO_FIGURES = "No long-run figures"
STARVED = "Too little demand for the target"
_FIGURES = ("throughput", "loss_fraction", "cycle_time", "longest_wait", "longest_wait_at")


@dataclass(frozen=True)
class StressCase:
    """The design with one `parameter` off by the share `shift`; both are empty for today's case.

    `longest_wait` is the largest of the stations' mean waits. `holds` says whether the goal and
    all `limits` are kept: None if there are none, or if simulation leaves it open. `verdict` says
    the same in words. `overloaded` says why a case has no figures, such as a queue that grows
    without end. Only a simulation has intervals.
    """

    parameter: str | None
    shift: float
    label: str
    model: str | None = None
    throughput: float | None = None
    loss_fraction: float | None = None
    cycle_time: float | None = None
    longest_wait: float | None = None
    longest_wait_at: str | None = None
    goal_met: bool | None = None
    limits: tuple[LimitCheck, ...] = ()
    holds: bool | None = None
    verdict: str = ""
    overloaded: str | None = None
    caveats: tuple[str, ...] = ()
    throughput_interval: Interval | None = None
    cycle_time_interval: Interval | None = None


@dataclass(frozen=True)
class Stress:
    """Today's case, then those of demand and of service times, each from low to high."""

    cases: tuple[StressCase, ...]
    summary: str
    seed: int
    rows: Rows
    progress: float
    done: bool


def stress(
    scenario: Scenario,
    model: str | None = None,
    seed: int | None = None,
    progress: Callable[[Stress], object] | None = None,
) -> Stress:
    """Evaluate the current design with all demand, or all service times, 10 and 20% off.

    With no `model`, a closed form answers where there is one, and simulation elsewhere.
    Unlimited arrivals have no demand to vary.
    """
    return finish(stress_job(scenario, model, seed), progress)


def stress_job(
    scenario: Scenario, model: str | None = None, seed: int | None = None
) -> Job[Stress]:
    """`stress` as a job, which yields the cases so far."""
    seed = choose_seed(scenario, seed)
    scenario = replace(scenario, seed=seed)
    check_model(Network.of(scenario), model)
    has_demand = any(0 < station.arrival_rate < UNLIMITED for station in scenario.stations)
    varied = [name for name in PARAMETERS if has_demand or name != "demand"]
    blanks = [StressCase(None, 0.0, "As it is")]
    blanks += [StressCase(name, shift, _label(name, shift)) for name in varied for shift in SHIFTS]
    cases: tuple[StressCase, ...] = ()
    for blank in blanks:
        if cases:
            yield Stress(cases, "", seed, _rows(cases), len(cases) / len(blanks), False)
        cases += ((yield from _case(scenario, model, blank)),)
    return Stress(cases, _summary(cases), seed, _rows(cases), 1.0, True)


def _label(parameter: str, shift: float) -> str:
    name, less, more = PARAMETERS[parameter]
    return f"{name} {abs(shift):.0%} {less if shift < 0 else more}"


def _shifted(scenario: Scenario, case: StressCase) -> Scenario:
    factor, stations = 1 + case.shift, scenario.stations
    if case.parameter == "demand":
        stations = tuple(replace(s, arrival_rate=s.arrival_rate * factor) for s in stations)
    else:
        stations = tuple(replace(s, service_rate=s.service_rate / factor) for s in stations)
    return replace(scenario, stations=stations)


def _case(scenario: Scenario, model: str | None, blank: StressCase) -> Work[StressCase]:
    try:
        shifted = _shifted(scenario, blank)
        network, answer = Network.of(shifted), formula_answer(shifted, model)
        if answer is None:
            remaining = partial(_remaining, network, blank)
            answer = yield from silently(run_job(shifted, None, None, EFFORT, remaining))
    except ScenarioError as refusal:
        if refusal.place.field == "model":
            raise
        verdict = overload_words(refusal) or NO_FIGURES
        return replace(blank, holds=False, verdict=verdict, overloaded=str(refusal))
    longest = max(answer.stations, key=lambda station: station.wait)
    holds, verdict = _verdict(network, blank, answer)
    run = answer if isinstance(answer, Simulation) else None
    return replace(
        blank,
        model=answer.closed_form or answer.model,
        throughput=answer.throughput,
        loss_fraction=answer.loss_fraction,
        cycle_time=answer.cycle_time,
        longest_wait=longest.wait,
        longest_wait_at=longest.name if longest.wait else None,
        goal_met=answer.goal_met,
        limits=answer.limits,
        holds=holds,
        verdict=verdict,
        caveats=answer.caveats,
        throughput_interval=run.throughput_interval if run else None,
        cycle_time_interval=run.cycle_time_interval if run else None,
    )


def _remaining(network: Network, case: StressCase, run: Simulation) -> float:
    holds, verdict = _verdict(network, case, run)
    if (verdict and holds is None) or not (run.throughput and run.cycle_time):
        return inf
    time_error = run.cycle_time_interval.reach(run.cycle_time) / run.cycle_time
    return max(run.half_width / run.throughput / PRECISION, time_error / TIME_PRECISION)


def _verdict(network: Network, case: StressCase, answer: Evaluation) -> tuple[bool | None, str]:
    """A budget is left out, as the cost does not move. So is a target above a lowered demand."""
    most = network.arrival_rate * network.good_share
    is_starved = case.parameter == "demand" and case.shift < 0
    is_starved = is_starved and most < network.goal.min_throughput
    asked = {_LIMITS[each.field].format(station=each.station): each.met for each in answer.limits}
    if network.goal.constrains == "throughput" and not is_starved:
        asked = {"the target": answer.goal_met, **asked}
    if isinstance(answer, Simulation) and not answer.settled:
        asked["whether it keeps up"] = None
    for state, words in ((False, "Misses"), (None, "Too close to call on")):
        if names := [name for name, met in asked.items() if met is state]:
            return state, f"{words} {listed(names)}"
    if is_starved:
        return True, STARVED
    return (True, "Holds") if asked else (None, "")


def _summary(cases: Sequence[StressCase]) -> str:
    today, *others = cases
    if today.overloaded:
        return today.overloaded if today.verdict == NO_FIGURES else f"As it is, {today.verdict}."
    if today.verdict and not today.holds:
        verb = "" if today.holds is False else "is "
        return f"As it is, the design {verb}{_clause(today)}."
    sentences = []
    for parameter in PARAMETERS:
        same = sorted((c for c in others if c.parameter == parameter), key=lambda c: abs(c.shift))
        if not same:
            continue
        sides = ([c for c in same if c.shift * sign > 0] for sign in (1, -1))
        if failures := list(filter(None, map(_first_failure, sides))):
            sentences += [f"{case.label}: {_clause(case)}." for case in failures]
        elif any(case.verdict == STARVED for case in same):
            sentences.append("It holds with demand 20% higher.")
        elif today.holds:
            name = PARAMETERS[parameter][0].lower()
            sentences.append(f"It holds with {name} 20% off either way.")
        else:
            sentences.append(_worst(today, max(same, key=lambda c: c.shift)))
    return " ".join(sentences)


def _first_failure(cases: Sequence[StressCase]) -> StressCase | None:
    """The first case that misses something, or else the first that is too close to call."""
    missed = next((case for case in cases if case.holds is False), None)
    return missed or next((case for case in cases if case.verdict and case.holds is None), None)


def _clause(case: StressCase) -> str:
    """The verdict within a sentence. An overload's starts with a station's name."""
    if case.overloaded and case.verdict != NO_FIGURES:
        return case.verdict
    return case.verdict[0].lower() + case.verdict[1:]


def _worst(today: StressCase, case: StressCase) -> str:
    """What moves, where there is no goal or limit to keep."""
    if case.loss_fraction and case.loss_fraction >= 0.0005:
        return f"{case.label}: {case.loss_fraction:.1%} lost, against {today.loss_fraction:.1%}."
    name = "throughput" if case.loss_fraction is None else "cycle_time"
    before, after = getattr(today, name), getattr(case, name)
    words = "throughput" if name == "throughput" else "time in the network"
    moved = after / before - 1 if before else 0.0
    return f"{case.label}: {abs(moved):.0%} {'more' if moved > 0 else 'less'} {words}."


def _rows(cases: Sequence[StressCase]) -> Rows:
    answers = {True: "yes", False: "no", None: None}
    return (
        ("case", "parameter", "shift", *_FIGURES, "holds", "verdict", "model"),
        *(
            (
                *(case.label, case.parameter, case.shift),
                *(getattr(case, name) for name in _FIGURES),
                *(answers[case.holds], case.verdict, case.model),
            )
            for case in cases
        ),
    )
