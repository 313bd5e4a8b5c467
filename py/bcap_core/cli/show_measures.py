"""Evaluations, simulations and comparisons, for reading."""

from bcap_core.cli.terminal import MISSING, amount, heading, number, percent, say, table
from bcap_core.examples import Printed
from bcap_core.measures import Evaluation
from bcap_core.scenario import Scenario
from bcap_core.search import Plan
from bcap_core.simulation import Comparison, Interval, Simulation, Verification


def show_title(scenario: Scenario, subject: str) -> None:
    """Say whose figures follow."""
    say(f"{scenario.name}: {subject}" if scenario.name else subject.capitalize(), "bold")


def rate_unit(scenario: Scenario) -> str:
    """The unit of throughput."""
    return f"jobs per {scenario.time_unit or 'unit of time'}"


def goal_in_words(scenario: Scenario) -> str:
    """What the objective's number means."""
    objective = scenario.objective
    if objective.goal == "target_throughput":
        return f"the cost, for a throughput of at least {amount(objective.target_throughput)}"
    if objective.goal == "budget":
        return f"the throughput, for a cost of at most {amount(objective.budget)}"
    return (
        f"cost + {amount(objective.penalty)} × jobs lost per {scenario.time_unit or 'unit of time'}"
    )


def show_totals(scenario: Scenario, result: Evaluation | Plan) -> None:
    """The figures of the whole network. An unfinished plan has only the first three."""
    measured = result.evaluation or result if isinstance(result, Plan) else result
    rows = [
        ("Throughput", number(measured.throughput, 6), rate_unit(scenario)),
        ("Cost", amount(measured.cost), scenario.currency),
        ("Objective", number(measured.objective), goal_in_words(scenario)),
    ]
    if isinstance(measured, Evaluation):
        if measured.loss_fraction is not None:
            rows.append(("Lost", _lost(measured), "of the arrivals"))
        rows.append(("Work in process", number(measured.wip, 4), "jobs"))
        rows.append(("Cycle time", number(measured.cycle_time, 4), scenario.time_unit))
    print()
    table(["", "", ""], rows, words=(0, 2))


def show_stations(evaluation: Evaluation) -> None:
    """One row a station."""
    header = "Station Servers Buffers Throughput Busy Blocked Idle Queue Full"
    rows = [
        [
            *(station.name, station.servers, station.buffers, number(station.throughput)),
            *map(percent, (station.busy, station.blocked, station.idle)),
            *(f"{station.queue:.3f}", percent(station.full)),
        ]
        for station in evaluation.stations
    ]
    print()
    table(header.split(), rows)
    say(f"Bottleneck: {evaluation.bottleneck}. Buffers are waiting places, servers not included.")


def show_details(evaluation: Evaluation) -> None:
    """The figures that only this model has, such as the GEM's three stages."""
    if not any(station.details for station in evaluation.stations):
        heading(f"The {evaluation.model} model has no further figures.")
    for station in evaluation.stations:
        if station.details:
            heading(station.name)
            table(["", ""], [(name, number(value)) for name, value in station.details.items()])


def show_printed(result: Evaluation | Plan, printed: Printed) -> None:
    """The paper's result beside ours."""
    heading("Beside the paper")
    table(
        ["", "Servers", "Buffers", "Throughput", "Objective"],
        [
            (
                *(label, sum(row.servers), sum(row.buffers)),
                *(f"{row.throughput:.{printed.decimals}f}", number(row.objective, 3)),
            )
            for label, row in ((f"Printed in Table {printed.table}", printed), ("Ours", result))
        ],
    )


def show_simulation(scenario: Scenario, run: Simulation) -> None:
    """A run's averages, with their intervals."""
    show_title(scenario, f"simulation of {run.arrivals:,} arrivals, seed {run.seed}")
    unit = rate_unit(scenario)
    measures = [
        ("Throughput", run.throughput, run.throughput_interval, 6, unit),
        ("Lost", run.loss_rate, run.loss_interval, 3, unit),
        ("Work in process", run.wip, run.wip_interval, 4, "jobs"),
        ("Cycle time", run.cycle_time, run.cycle_time_interval, 4, scenario.time_unit),
        ("Cost", run.cost, None, 4, scenario.currency),
        ("Objective", run.objective, run.objective_interval, 4, ""),
    ]
    print()
    table(
        ["", "Mean", "95% interval", ""],
        [
            (label, number(mean, digits), _span(interval, digits), units)
            for label, mean, interval, digits, units in measures
            if mean is not None
        ],
        words=(0, 3),
    )
    show_stations(run)
    if not run.settled:
        say("The network was still filling up. Simulate more --arrivals.", "yellow")


def show_verification(check: Verification) -> None:
    """A prediction beside its simulation, and the verdict."""
    run = check.simulated
    heading(f"Checked by simulation of {run.arrivals:,} arrivals")
    _show_side_by_side([check.predicted, run])
    say(f"95% interval of the simulated throughput: {_span(run.throughput_interval, 6)}.")
    if check.verdict == "disagrees":
        say(f"Warning: {check.message}", "bold yellow")
    else:
        say(check.message)


def show_comparison(scenario: Scenario, comparison: Comparison) -> None:
    """Each model beside the simulation."""
    run = comparison.simulated
    show_title(scenario, f"the models against a simulation of {run.arrivals:,} arrivals")
    print()
    able = [row for row in comparison.models if row.evaluation]
    errors = [MISSING if row.error is None else f"{row.error:+.2%}" for row in able]
    _show_side_by_side(
        [*(row.evaluation for row in able if row.evaluation), run],
        Error=[*errors, ""],
        Verdict=[*(row.verdict or "" for row in able), ""],
    )
    say(f"95% interval of the simulated throughput: {_span(run.throughput_interval, 6)}.")
    for row in comparison.models:
        if row.reason:
            say(f"{row.model}: {row.reason}")


def _show_side_by_side(results: list[Evaluation], **more_columns: list[str]) -> None:
    table(
        ["", "Throughput", "Lost", "In process", "Objective", *more_columns],
        [
            (
                *(result.model, number(result.throughput, 6), _lost(result)),
                *(number(result.wip, 4), number(result.objective), *more),
            )
            for result, *more in zip(results, *more_columns.values(), strict=True)
        ],
    )


def _lost(evaluation: Evaluation) -> str:
    share = evaluation.loss_fraction
    return MISSING if share is None else f"{number(100 * share, 3)}%"


def _span(interval: Interval | None, digits: int) -> str:
    if interval is None:
        return ""
    return f"{number(interval.low, digits)} to {number(interval.high, digits)}"
