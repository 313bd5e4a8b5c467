"""Evaluations and simulations, for reading."""

from collections.abc import Iterable, Iterator

from bcap_core.cli.show.units import Unit, amount_titles, rates, times
from bcap_core.cli.show.waits import show_limits, show_percentiles
from bcap_core.cli.terminal import MISSING, amount, count, heading, number, percent, say, table
from bcap_core.measures import Evaluation
from bcap_core.scenario import UNLIMITED, Scenario
from bcap_core.scenario.choices import MODELS
from bcap_core.scenario.goals import Performance, goal_of
from bcap_core.scenario.network import Network
from bcap_core.search import Plan
from bcap_core.search.plan import total
from bcap_core.simulation import Simulation, Verification
from bcap_core.simulation.verification import judge
from bcap_core.words import describe, is_priced, nouns_of

STATIONS_ABREAST = 4
"""In a table with one column a station."""


def show_title(scenario: Scenario, subject: str) -> None:
    """Say whose figures follow."""
    say(
        f"{scenario.name}: {subject}" if scenario.name else subject[0].upper() + subject[1:], "bold"
    )


def lost(evaluation: Evaluation) -> str:
    """The share of the arrivals that is turned away or gives up."""
    share = evaluation.loss_fraction
    return MISSING if share is None else f"{number(100 * share, 3)}%"


def source(model: str) -> str:
    """Where figures come from, to follow "by"."""
    return f"the {model} model" if model in MODELS and model != "simulation" else model


def unchecked(check: Verification | None) -> str:
    """What follows a claim of the model's that no simulation has borne out."""
    return "not confirmed" if check else "not checked"


def show_evaluation(
    scenario: Scenario, evaluation: Evaluation, check: Verification | None = None
) -> None:
    """The figures for the network and its stations."""
    if isinstance(evaluation, Simulation):
        subject = f"simulation of {evaluation.arrivals:,} arrivals, seed {evaluation.seed}"
    else:
        subject = f"the {evaluation.model} model's prediction"
    say(describe(scenario, evaluation), "bold")
    print()
    show_title(scenario, subject)
    print()
    show_totals(scenario, evaluation, check)
    show_stations(scenario, evaluation)
    judged = check.simulated if check and not evaluation.closed_form else evaluation
    show_limits(scenario, judged.limits, judged.closed_form or source(judged.model))
    if isinstance(evaluation, Simulation):
        show_percentiles(scenario, evaluation)


def show_totals(scenario: Scenario, result: Evaluation | Plan, check: Verification | None) -> None:
    """The figures of the whole network. An unfinished plan has only the first three."""
    if isinstance(result, Simulation):
        _show_simulated_totals(scenario, result, check)
        return
    rate = rates(scenario)
    rows = [
        ("Throughput", rate(result.throughput, 6), rate.label),
        *_outlay(scenario, result),
        _goal(scenario, result, check),
    ]
    if isinstance(result, Evaluation):
        time = times(scenario, result.cycle_time)
        if result.loss_fraction is not None:
            rows.append(("Lost", lost(result), "of the arrivals"))
        rows += _side_flows(scenario, result)
        rows.append(("Work in process", number(result.wip, 4), nouns_of(scenario).job.many))
        rows.append(("Time in the network", time(result.cycle_time, 4), time.label))
    table(["", "", ""], [row for row in rows if row[1] != MISSING], words=(0, 2))


def _show_simulated_totals(scenario: Scenario, run: Simulation, check: Verification | None) -> None:
    rate, jobs = rates(scenario), Unit(label=nouns_of(scenario).job.many)
    measures = [
        ("Throughput", run.throughput, run.throughput_interval, 6, rate),
        ("Lost", run.loss_rate, run.loss_interval, 3, rate),
        ("Work in process", run.wip, run.wip_interval, 4, jobs),
        (
            "Time in the network",
            run.cycle_time,
            run.cycle_time_interval,
            4,
            times(scenario, run.cycle_time),
        ),
    ]
    rows = [
        (label, unit(mean, digits), unit.span(interval, digits), unit.label)
        for label, mean, interval, digits, unit in measures
        if mean is not None
    ]
    certain = (*_side_flows(scenario, run), *_outlay(scenario, run))
    rows += [(label, mean, "", words) for label, mean, words in certain]
    label, value, words = _goal(scenario, run, check)
    if value != MISSING:
        penalized = goal_of(scenario).objective_is == "penalized"
        rows.append((label, value, Unit().span(run.objective_interval, 5) * penalized, words))
    table(["", "Mean", "95% interval", ""], rows, words=(0, 3))


def _outlay(scenario: Scenario, result: Evaluation | Plan) -> list[tuple[str, str, str]]:
    """The cost, or with no prices given, the counts."""
    if is_priced(scenario):
        return [("Cost", amount(result.cost), scenario.currency)]
    counts = zip(amount_titles(scenario), (result.servers, result.buffers), strict=True)
    return [(title, str(total(each)), "in all") for title, each in counts if min(each) != UNLIMITED]


def _side_flows(scenario: Scenario, result: Evaluation) -> list[tuple[str, str, str]]:
    """The rates of scrap, of giving up and of swaps, where the scenario can have them."""
    used, rate = {feature.name for feature in Network.of(scenario).features}, rates(scenario)
    rows = []
    if "scrap" in used:
        rows.append(("Scrap", rate(result.scrap_rate, 3), f"{rate.label}, not in the throughput"))
    if "patience" in used:
        leaving = sum(station.abandon_rate for station in result.stations)
        rows.append(("Gave up", rate(leaving, 3), f"{rate.label}, among the lost"))
    if "loops" in used and isinstance(result, Simulation):
        rings = rate.label.replace(nouns_of(scenario).job.many, "rings", 1)
        rows.append(("Swaps", rate(result.swap_rate, 3), rings))
    return rows


def _goal(
    scenario: Scenario, result: Evaluation | Plan, check: Verification | None
) -> tuple[str, str, str]:
    """The objective's value under a penalty, and otherwise how the design stands to the goal."""
    goal, rate = goal_of(scenario), rates(scenario)
    measured = result.performance() if isinstance(result, Evaluation) else None
    performance = measured or Performance(result.throughput)
    gap = goal.violation(result.cost, performance)
    if gap is None:
        jobs, per = nouns_of(scenario).job.many, scenario.time_unit or "unit of time"
        shown = result.objective if goal.loss_price is not None and is_priced(scenario) else None
        return (
            "Objective",
            number(shown),
            f"cost + {amount(goal.loss_price)} × lost {jobs} per {per}",
        )
    met, (kept, broken) = goal.met(result.cost, performance), goal.brief_words
    if goal.constrains == "cost":
        return goal.title, amount(goal.value), kept if met else f"{broken} by {amount(gap)}"
    if isinstance(result, Simulation) and (check is None or check.target_met is None):
        check = judge(scenario, result, result)
    if check and check.final and check.target_met is not None:
        shortfall = rate(goal.value - check.simulated.throughput, 3)
        words = f"{kept if check.target_met else f'{broken} by {shortfall}'} in simulation"
    elif result.model == "simulation" or (isinstance(result, Plan) and result.refinement):
        words = "not confirmed"
    else:
        words = f"{kept if met else f'{rate(gap, 3)} short'} by the model, {unchecked(check)}"
    return goal.title, amount(goal.value * rate.factor), words


def show_stations(scenario: Scenario, evaluation: Evaluation) -> None:
    """One row a station. With breakdowns, busy time is split into work and repair."""
    given, results = scenario.stations, evaluation.stations
    failing = [bool(station.mtbf) for station in given]

    def of_servers(shares: Iterable[float | None]) -> list[str]:
        """Unlimited servers have no shares of time."""
        pairs = zip(results, shares, strict=True)
        return [percent(None if s.servers == UNLIMITED else share) for s, share in pairs]

    rate, wait = rates(scenario), times(scenario, max(s.wait for s in results))
    servers, buffers = amount_titles(scenario)
    columns = {
        "Station": [s.name for s in results],
        servers: [count(s.servers) for s in results],
        buffers: [MISSING if s.servers == UNLIMITED else count(s.buffers) for s in results],
        "Throughput": [rate(s.throughput) for s in results],
        "Working" if any(failing) else "Busy": of_servers(s.busy - s.down for s in results),
    }
    if any(failing):
        repairs = zip(results, failing, strict=True)
        columns["Repair"] = of_servers(s.down if fails else None for s, fails in repairs)
    columns |= {
        "Blocked": of_servers(s.blocked for s in results),
        "Idle": of_servers(s.idle for s in results),
        "Queue": [f"{s.queue:.3f}" for s in results],
        wait.over("Wait"): [wait(s.wait, 3) for s in results],
        "Full": [percent(s.full) for s in results],
    }
    if any(s.within_limit is not None for s in results):
        columns["In time"] = [percent(s.within_limit) for s in results]
    for title, measure, used in (
        ("Jobs", "wip", [s.servers == UNLIMITED for s in given]),
        ("Scrap", "scrap_rate", [s.scrap > 0 for s in given]),
        ("Gave up", "abandon_rate", [s.patience is not None for s in given]),
    ):
        if any(used):
            columns[title] = [
                number(s.wip, 3)
                if measure == "wip"
                else rate(getattr(s, measure) if has else None, 3)
                for s, has in zip(results, used, strict=True)
            ]
    print()
    table(list(columns), zip(*columns.values(), strict=True))
    say(f"Busiest: {evaluation.bottleneck}. Buffers are waiting places, servers not included.")
    if isinstance(evaluation, Simulation) and evaluation.swap_rate:
        say(
            "In a swap, jobs that block each other all move at once. A real line may lock up there."
        )


def show_details(evaluation: Evaluation) -> None:
    """The figures that only this model has, such as the GEM's three stages."""
    names = list(dict.fromkeys(name for station in evaluation.stations for name in station.details))
    if not names:
        heading(f"There are no further figures from {source(evaluation.model)}.")
        return
    heading(f"The {evaluation.model} model's own figures")
    for start in range(0, len(evaluation.stations), STATIONS_ABREAST):
        group = evaluation.stations[start : start + STATIONS_ABREAST]
        if start:
            print()
        table(
            ["", *(station.name for station in group)],
            [[name, *(number(station.details.get(name)) for station in group)] for name in names],
        )


def doubts(run: Simulation) -> Iterator[str]:
    """What stands against taking a run's figures as they are."""
    if not run.settled:
        yield "The network was still filling up, or hardly a job got through. Give more --arrivals."
    if run.stopped_by == "limit":
        yield "The run reached its limit of work and ended early. Give --arrivals to run longer."
