"""The commands. Each one's docstring is its help."""

from argparse import Namespace
from collections.abc import Iterable
from pathlib import Path

import bcap_core as bcap
from bcap_core import formats, search, simulation
from bcap_core.bridge.encoding import encode, plain
from bcap_core.bridge.files import write
from bcap_core.cli import show_designs, show_measures, terminal
from bcap_core.cli.source import load_scenario, printed_result
from bcap_core.cli.watch import Watch
from bcap_core.errors import ScenarioError, quoted

STATION_MEASURES = ("throughput", "loss_rate", "busy", "blocked", "idle", "queue", "wip", "full")
NETWORK_MEASURES = ("throughput", "loss_rate", "wip", "cycle_time", "cost", "objective")
FORMATS = {".csv": "csv", ".py": "ciw"}


def evaluate(arguments: Namespace) -> None:
    """Predict how the current allocation performs."""
    scenario = load_scenario(arguments)
    _check_verify_flags(arguments)
    evaluation = bcap.evaluate(scenario)
    marginals = bcap.marginals(scenario).stations if arguments.marginals else None
    with Watch() as watch:
        check = _verify(watch, scenario, arguments)
        printed = printed_result(scenario)
        if arguments.json:
            _print_json(evaluation, marginals=marginals, printed=printed, verification=check)
        elif arguments.csv:
            _print_stations_csv(scenario, evaluation, check)
        else:
            show_measures.show_title(scenario, f"the {evaluation.model} model's prediction")
            show_measures.show_totals(scenario, evaluation)
            show_measures.show_stations(evaluation)
            if arguments.details:
                show_measures.show_details(evaluation)
            if marginals:
                show_designs.show_marginals(marginals)
            _show_evidence(evaluation, printed, check)


def optimize(arguments: Namespace) -> None:
    """Find the best servers and buffers for the goal."""
    scenario = load_scenario(arguments)
    _check_verify_flags(arguments)
    with Watch() as watch:
        plan = watch.run("Searching", search.optimize_job(scenario))
        if arguments.refine:
            plan = watch.run_optional("Refining", search.refine_job(scenario, plan)) or plan
        designed = scenario.with_allocation(plan.servers, plan.buffers)
        check = _verify(watch, designed, arguments)
        printed = printed_result(scenario)
        if arguments.json:
            _print_json(plan, printed=printed, verification=check)
        elif arguments.csv:
            _print_stations_csv(designed, plan.evaluation, check)
            for remark in filter(None, [plan.obstacle and plan.obstacle.reason, *plan.notes]):
                terminal.remark(f"Note: {remark}")
        else:
            show_designs.show_plan(scenario, plan)
            _show_evidence(plan, printed, check)
        if arguments.save:
            _save(designed, arguments.save)


def simulate(arguments: Namespace) -> None:
    """Simulate the current allocation."""
    scenario = load_scenario(arguments)
    job = simulation.simulate_job(scenario, arguments.arrivals, arguments.precision)
    with Watch() as watch:
        run = watch.run("Simulating", job)
        if arguments.json:
            _print_json(run)
        elif arguments.csv:
            _print_stations_csv(scenario, run)
        else:
            show_measures.show_simulation(scenario, run)


def compare(arguments: Namespace) -> None:
    """Set every model beside a simulation."""
    scenario = load_scenario(arguments)
    job = simulation.compare_job(scenario, arguments.arrivals, arguments.precision)
    with Watch() as watch:
        comparison = watch.run("Simulating", job)
        if arguments.json:
            _print_json(comparison)
        elif arguments.csv:
            results = filter(
                None, [*(r.evaluation for r in comparison.models), comparison.simulated]
            )
            columns = ("model", *NETWORK_MEASURES)
            _print_csv([columns, *([getattr(r, name) for name in columns] for r in results)])
        else:
            show_measures.show_comparison(scenario, comparison)


def frontier(arguments: Namespace) -> None:
    """List the designs that give the most throughput for their cost."""
    scenario = load_scenario(arguments)
    with Watch() as watch:
        found = watch.run("Searching", search.frontier_job(scenario))
        if arguments.json:
            _print_json(found)
        elif arguments.csv:
            _print_csv(found.rows)
        else:
            show_designs.show_frontier(scenario, found)


def sweep(arguments: Namespace) -> None:
    """Optimize again at each value of a parameter."""
    scenario = load_scenario(arguments)
    values = None if arguments.values is None else arguments.values.split(",")
    job = search.sweep_job(scenario, arguments.parameter, values, arguments.route)
    with Watch() as watch:
        found = watch.run("Sweeping", job)
        if arguments.json:
            _print_json(found)
        elif arguments.csv:
            _print_csv(found.rows)
        else:
            show_designs.show_sweep(scenario, found)


def link(arguments: Namespace) -> None:
    """Print a link that opens the scenario in the page."""
    print(formats.to_link(load_scenario(arguments), arguments.base))


def export(arguments: Namespace) -> None:
    """Write the scenario as JSON, a table or a Ciw script."""
    scenario = load_scenario(arguments)
    if arguments.output:
        _save(scenario, arguments.output, arguments.format)
    else:
        print(write(scenario, arguments.format or "json").removesuffix("\n"))


def examples(arguments: Namespace) -> None:
    """List the built-in scenarios."""
    if arguments.scenario:
        print(formats.to_json(bcap.example(arguments.scenario)).removesuffix("\n"))
    elif arguments.json:
        print(encode(bcap.list_examples(), indent=2))
    else:
        rows = [
            (e.name, len(e.scenario.stations), e.title, _origin(e)) for e in bcap.list_examples()
        ]
        terminal.table(["Name", "Stations", "Title", "Data"], rows, words=(0, 2, 3))


def template(_: Namespace) -> None:
    """Print a table to fill in."""
    print(formats.template(), end="")


def _origin(entry: bcap.Example) -> str:
    return f"Table {entry.printed.table}" if entry.printed else "invented"


def _check_verify_flags(arguments: Namespace) -> None:
    if not arguments.verify and (arguments.arrivals, arguments.precision) != (None, None):
        raise ScenarioError("--arrivals and --precision set the length of a check. Add --verify.")


def _verify(
    watch: Watch, scenario: bcap.Scenario, arguments: Namespace
) -> bcap.Verification | None:
    if not arguments.verify:
        return None
    job = simulation.verify_job(scenario, None, arguments.arrivals, arguments.precision)
    return watch.run_optional("Simulating", job)


def _show_evidence(
    result: bcap.Evaluation | bcap.Plan,
    printed: bcap.Printed | None,
    check: bcap.Verification | None,
) -> None:
    if printed:
        show_measures.show_printed(result, printed)
    if check:
        show_measures.show_verification(check)


def _print_json(result: object, **extras: object) -> None:
    present = {name: extra for name, extra in extras.items() if extra is not None}
    print(encode(plain(result) | present, indent=2))


def _print_csv(rows: Iterable[Iterable[object]]) -> None:
    print(formats.csv_text(rows), end="")


def _print_stations_csv(
    scenario: bcap.Scenario,
    evaluation: bcap.Evaluation | None,
    check: bcap.Verification | None = None,
) -> None:
    """The scenario's own table, so that it loads again, with the measures to its right."""
    header, *rows = formats.table_rows(scenario)
    if evaluation:
        header += STATION_MEASURES
        for row, station in zip(rows, evaluation.stations, strict=True):
            row += (getattr(station, measure) for measure in STATION_MEASURES)
    _print_csv([header, *rows])
    if check:
        terminal.remark(check.message)


def _save(scenario: bcap.Scenario, filename: str, format: str | None = None) -> None:
    path = Path(filename)
    text = write(scenario, format or FORMATS.get(path.suffix.lower(), "json"))
    try:
        path.write_text(text, encoding="utf-8")
    except OSError as error:
        raise ScenarioError(f"Cannot write {quoted(filename)}: {error.strerror}.") from None
