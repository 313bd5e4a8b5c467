"""Running the simulator: for so many arrivals, to a precision, or until a question is settled."""

from collections.abc import Callable
from dataclasses import replace
from math import inf
from numbers import Integral

from bcap_core.errors import Place, ScenarioError
from bcap_core.jobs import Job, Work, finish
from bcap_core.scenario import UNLIMITED, Scenario
from bcap_core.scenario.fields import checked_number
from bcap_core.scenario.network import Network, check_scenario
from bcap_core.scenario.stability import check_stable
from bcap_core.simulation.engine import Engine
from bcap_core.simulation.estimate import estimate
from bcap_core.simulation.results import Simulation
from bcap_core.simulation.runtime import affordable

DEFAULT_ARRIVALS = 200_000
MIN_ARRIVALS = 100

# Effort is in the kernel's units: 1 for each arrival and 2 for each visit to a station. The
# compiled kernel spends about 50 million a second.
STEP_EFFORT = 500_000
FIRST_REPORT = 64_000
REPORT_EFFORT = 8_000_000
"""Reports come after ever longer efforts, from the first of these to the second."""
DEFAULT_EFFORT = 1_000_000_000
PRECISION_EFFORT = 10_000_000_000

_FIRST_CHECK = 10_000
_CHECK_GROWTH = 1.25

Remaining = Callable[[Simulation], float]
"""How many times too wide a run's interval still is. At 1 or below, the run may stop."""


def simulate(
    scenario: Scenario,
    arrivals: int | None = None,
    precision: float | None = None,
    seed: int | None = None,
    progress: Callable[[Simulation], object] | None = None,
) -> Simulation:
    """Simulate the scenario's current allocation.

    The run lasts for `arrivals` offered jobs, warm-up included, or until the throughput's
    half-width is at most `precision` times the throughput, whichever comes first. With neither
    it lasts for 200,000 arrivals. `seed` defaults to the scenario's.
    """
    return finish(simulate_job(scenario, arrivals, precision, seed), progress)


def simulate_job(
    scenario: Scenario,
    arrivals: int | None = None,
    precision: float | None = None,
    seed: int | None = None,
) -> Job[Simulation]:
    """`simulate` as a job, which yields the results so far."""
    if precision is None:
        if arrivals is None:
            check_scenario(scenario)
            usual = max(DEFAULT_ARRIVALS, _fewest_arrivals(scenario))
            return run_job(scenario, seed, usual, DEFAULT_EFFORT, distributions=True)
        return run_job(scenario, seed, arrivals, distributions=True)
    effort = PRECISION_EFFORT if arrivals is None else inf
    return run_job(scenario, seed, arrivals, effort, to_precision(precision), distributions=True)


def to_precision(precision: float) -> Remaining:
    """The rule that stops a run once its half-width is this share of its throughput."""
    if not isinstance(precision, int | float) or not 0 < precision < 1:
        raise ScenarioError(
            f"precision is {precision!r}. Give the wanted half-width as a share of the "
            "throughput, between 0 and 1: 0.001 means ±0.1%.",
            Place(field="precision"),
        )
    return lambda run: run.half_width / run.throughput / precision if run.throughput else inf


def choose_seed(scenario: Scenario, seed: int | None) -> int:
    """The given seed, or else the scenario's."""
    check_scenario(scenario)
    return scenario.seed if seed is None else int(checked_number("seed", seed, Place()))


def run_job(
    scenario: Scenario,
    seed: int | None,
    arrivals: int | None,
    effort: float = inf,
    remaining: Remaining | None = None,
    distributions: bool = False,
) -> Job[Simulation]:
    """Run until the arrivals or the effort are used up, or nothing is `remaining`.

    `distributions` take time, and change nothing else in the result.
    """
    seed = choose_seed(scenario, seed)
    limit = inf if arrivals is None else _whole_number("arrivals", arrivals)
    if limit < _fewest_arrivals(scenario):
        raise ScenarioError(
            f"arrivals is {arrivals}, too few to measure anything. "
            f"Give at least {_fewest_arrivals(scenario):,}; {DEFAULT_ARRIVALS:,} is usual.",
            Place(field="arrivals"),
        )
    network = Network.of(scenario)
    check_stable(network, scenario.servers)
    return _steps(network, seed, limit, effort, remaining, distributions)


def _steps(
    network: Network,
    seed: int,
    limit: float,
    effort: float,
    remaining: Remaining | None,
    binned: bool,
) -> Job[Simulation]:
    """Step a run to its end.

    Stopping at the first narrow interval would favour intervals that are narrow by chance, so the
    rule is asked at widening gaps and has to agree twice in a row.
    """
    engine, fewest = Engine(network, seed, binned=binned), _fewest_arrivals(network.scenario)
    histograms = engine.counts if binned else None
    effort, step = affordable(effort), affordable(STEP_EFFORT)
    # A report takes time for each station, so a large network gets fewer.
    scale = 1 + len(network.names) / 16
    spent, report, check, agreed, done = 0.0, FIRST_REPORT * scale, _FIRST_CHECK, 0, 0.0
    while True:
        spent += engine.advance(min(step, report - spent), limit)
        arrivals = engine.arrivals
        if arrivals >= limit:
            break
        if spent < report:
            yield None
            continue
        report = spent + min(spent / 2, REPORT_EFFORT * scale)
        if arrivals < fewest or engine.now == 0:
            continue
        if spent >= effort:
            break
        done = max(done, arrivals / limit, spent / effort)
        result = estimate(network, engine.marks(), engine.unit, seed)
        result = replace(result, progress=min(done, 0.99), stopped_by=None)
        if remaining is not None and arrivals >= check:
            check = int(arrivals * _CHECK_GROWTH)
            excess = remaining(result) if result.settled else inf
            agreed = agreed + 1 if excess <= 1 else 0
            if agreed == 2:
                if binned:
                    result = estimate(network, engine.marks(), engine.unit, seed, histograms)
                return replace(result, progress=1.0, stopped_by="precision")
            done = max(done, 1 / max(excess * excess, 1.0) / _CHECK_GROWTH)
        yield result
    if engine.now == 0:
        raise ScenarioError(
            f"No time passed during {arrivals:,} arrivals. Give more arrivals.",
            Place(field="arrivals"),
        )
    result = estimate(network, engine.marks(), engine.unit, seed, histograms)
    return replace(result, stopped_by="arrivals" if arrivals >= limit else "limit")


def quiet_run(network: Network, arrivals: int, seed: int) -> Work[Simulation]:
    """A run of at least the fewest arrivals that will do, which spends nothing on reports."""
    check_stable(network, network.scenario.servers)
    engine, step = Engine(network, seed), affordable(STEP_EFFORT)
    arrivals = max(arrivals, _fewest_arrivals(network.scenario))
    while engine.arrivals < arrivals or engine.now == 0:
        engine.advance(step, max(arrivals, engine.arrivals + 1))
        yield
    return estimate(network, engine.marks(), engine.unit, seed)


def _fewest_arrivals(scenario: Scenario) -> int:
    """Servers that are never starved all start at time 0, which measures nothing."""
    entries = [s for s in scenario.stations if s.arrival_rate == UNLIMITED]
    at_once = sum(s.servers for s in entries)
    if scenario.conwip:
        at_once = min(at_once + sum(s.buffers for s in entries), scenario.conwip)
    return max(MIN_ARRIVALS, 4 * at_once)


def _whole_number(name: str, value: object) -> int:
    if isinstance(value, float) and value.is_integer():
        return int(value)
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise ScenarioError(f"{name} is {value!r}. Give a whole number.", Place(field=name))
    return int(value)
