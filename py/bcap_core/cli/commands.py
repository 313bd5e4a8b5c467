"""The commands. Each one's docstring is its help."""

from argparse import Namespace
from collections.abc import Callable
from functools import partial
from pathlib import Path

import bcap_core as bcap
from bcap_core import simulation
from bcap_core.analysis.frontier import frontier_job
from bcap_core.analysis.improvements import improvements_job
from bcap_core.analysis.marginals import marginals_job
from bcap_core.analysis.stress import stress_job
from bcap_core.analysis.sweep import Sweeper
from bcap_core.bridge.files import write
from bcap_core.cli import terminal
from bcap_core.cli.evidence import check_run_length, checked_evaluation, checked_plan
from bcap_core.cli.output import (
    Destination,
    check_table,
    print_csv,
    print_json,
    print_networks_csv,
    print_stations_csv,
    printed_to,
)
from bcap_core.cli.show import designs as show_designs
from bcap_core.cli.show import evidence as show_evidence
from bcap_core.cli.show import measures as show_measures
from bcap_core.cli.show.improvements import show_improvements, show_stress
from bcap_core.cli.source import PRICES, load_scenario, note_own_prices, printed_result
from bcap_core.cli.sweeping import checked_sweep
from bcap_core.cli.terminal import note
from bcap_core.cli.watch import Watch
from bcap_core.errors import ScenarioError


def run(arguments: Namespace) -> None:
    """Run the command that was asked for, with its answer sent to any --output."""
    form = Path(arguments.output or "").suffix.lower().removeprefix(".")
    is_open = not any(getattr(arguments, name, False) for name in ("json", "csv"))
    if form in ("json", "csv") and is_open and hasattr(arguments, form):
        setattr(arguments, form, True)
    with printed_to(None if arguments.run is export else arguments.output):
        arguments.run(arguments)


def evaluate(arguments: Namespace) -> None:
    """Predict how the current allocation performs, and check that by simulation."""
    scenario = load_scenario(arguments)
    check_run_length(scenario, arguments)
    check_table(scenario, arguments.csv)
    if arguments.csv and (arguments.marginals or arguments.details):
        raise ScenarioError("--marginals and --details do not fit in the CSV table. Use --json.")
    with Watch() as watch:
        evaluation, check = checked_evaluation(watch, scenario, arguments)
        steps = None
        if arguments.marginals:
            steps = watch.run_optional("Trying single steps", marginals_job(scenario))
        printed = printed_result(scenario)

        def as_csv() -> None:
            print_stations_csv(scenario, evaluation)
            note(*show_evidence.csv_notes(evaluation, check))

        def as_text() -> None:
            show_measures.show_evaluation(scenario, evaluation, check)
            if arguments.details:
                show_measures.show_details(evaluation)
            if steps:
                show_designs.show_marginals(scenario, steps.stations, steps.model)
            show_evidence.show_evidence(scenario, evaluation, printed, check)

        extras = {"marginals": steps and steps.stations, "printed": printed, "verification": check}
        _print(arguments, watch, evaluation, as_csv, as_text, **extras)


def optimize(arguments: Namespace) -> None:
    """Find the best servers and buffers for the goal, and check them by simulation."""
    scenario = load_scenario(arguments, searches=True)
    check_run_length(scenario, arguments)
    destination = None if arguments.save is None else Destination(arguments.save)
    check_table(scenario, arguments.csv or bool(destination and destination.format == "csv"))
    with Watch() as watch:
        answer = checked_plan(watch, scenario, arguments)
        plan, check, printed = answer.plan, answer.check, printed_result(scenario)
        designed = scenario.with_allocation(plan.servers, plan.buffers)

        def as_csv() -> None:
            print_stations_csv(designed, answer.figures)
            note(show_designs.obstacle_words(answer), *plan.notes)
            note(plan.refinement.message if plan.refinement else None)
            note(*show_evidence.csv_notes(answer.figures or plan, check))

        def as_text() -> None:
            show_designs.show_plan(scenario, answer)
            show_evidence.show_evidence(scenario, plan, printed, check)

        try:
            _print(arguments, watch, plan, as_csv, as_text, printed=printed, verification=check)
        finally:  # Neither a closed pipe nor a full disk loses the design.
            if destination:
                destination.save(designed)


def simulate(arguments: Namespace) -> None:
    """Simulate the current allocation."""
    scenario = load_scenario(arguments)
    check_table(scenario, arguments.csv)
    job = simulation.simulate_job(scenario, arguments.arrivals, arguments.precision)
    with Watch() as watch:
        run = watch.run("Simulating", job)
        as_csv = partial(print_stations_csv, scenario, run)
        _print(arguments, watch, run, as_csv, partial(show_measures.show_evaluation, scenario, run))
        note(*show_measures.doubts(run))


def compare(arguments: Namespace) -> None:
    """Set every model beside a simulation."""
    scenario = load_scenario(arguments)
    job = simulation.compare_job(scenario, arguments.arrivals, arguments.precision)
    with Watch() as watch:
        found = watch.run("Simulating", job)
        predictions = (row.evaluation for row in found.models if row.evaluation)
        as_csv = partial(print_networks_csv, scenario, [*predictions, found.simulated])
        as_text = partial(show_evidence.show_comparison, scenario, found)
        _print(arguments, watch, found, as_csv, as_text)


def improvements(arguments: Namespace) -> None:
    """Rank what to fix first, and name the bottleneck."""
    scenario = load_scenario(arguments)
    measure = "cycle_time" if arguments.measure == "time" else arguments.measure
    job = improvements_job(scenario, arguments.model, measure=measure, stations=arguments.station)
    with Watch() as watch:
        found = watch.run("Trying changes", job)
        as_text = partial(show_improvements, scenario, found)
        _print(arguments, watch, found, lambda: print_csv(found.rows), as_text)


def stress(arguments: Namespace) -> None:
    """Show how the current allocation holds up when demand or service times are off."""
    scenario = load_scenario(arguments)
    with Watch() as watch:
        found = watch.run("Trying cases", stress_job(scenario, arguments.model))
        as_text = partial(show_stress, scenario, found)
        _print(arguments, watch, found, lambda: print_csv(found.rows), as_text)


def frontier(arguments: Namespace) -> None:
    """List the designs that give the most throughput, or the least waiting, for their cost."""
    scenario, refine = load_scenario(arguments, searches=True), arguments.refine
    if refine is None:
        refine = arguments.measure == "wait" and scenario.model in ("blocking", "simulation")
    with Watch() as watch:
        job = frontier_job(scenario, measure=arguments.measure, refine=refine)
        found = watch.run("Searching and simulating" if refine else "Searching", job)
        as_text = partial(show_designs.show_frontier, scenario, found)
        _print(arguments, watch, found, lambda: print_csv(found.rows), as_text)


def sweep(arguments: Namespace) -> None:
    """Optimize again at each value of a parameter, and check each design by simulation."""
    scenario = load_scenario(arguments, searches=True)
    check_run_length(scenario, arguments)
    if arguments.route and arguments.parameter not in (None, "probability"):
        raise ScenarioError("--route goes with --parameter probability.")
    parameter = arguments.parameter or ("probability" if arguments.route else "price_ratio")
    if parameter == "price_ratio":
        note_own_prices(scenario, PRICES)
    values = None if arguments.values is None else arguments.values.split(",")
    with Watch() as watch:
        found = checked_sweep(
            watch, Sweeper(scenario, parameter, values, arguments.route), arguments
        )
        as_text = partial(show_designs.show_sweep, scenario, found)
        _print(arguments, watch, found, lambda: print_csv(found.rows), as_text)
        note(*(found.notes if arguments.csv else ()))


def link(arguments: Namespace) -> None:
    """Print a link that opens the scenario in the page."""
    address = bcap.to_link(load_scenario(arguments), arguments.base)
    if arguments.json:
        print_json({"link": address})
    else:
        print(address)


def export(arguments: Namespace) -> None:
    """Write the scenario as JSON, a table or a Ciw script."""
    scenario = load_scenario(arguments)
    if arguments.output is None:
        print(write(scenario, arguments.format or "json"), end="")
    else:
        Destination(arguments.output, arguments.format).save(scenario)


def examples(arguments: Namespace) -> None:
    """List the built-in scenarios."""
    if arguments.name:
        print(bcap.to_json(bcap.example(arguments.name)), end="")
    elif arguments.json:
        print_json([each.in_plain_numbers() for each in bcap.list_examples()])
    else:
        rows = [
            (e.name, len(e.scenario.stations), e.title, _origin(e)) for e in bcap.list_examples()
        ]
        terminal.table(["Name", "Stations", "Title", "Data"], rows, words=(0, 2, 3))
        terminal.say(
            "Tables are those of van Woensel, Andriansyah, Cruz, Smith and Kerbache (2009)."
        )


def template(_: Namespace) -> None:
    """Print a table to fill in."""
    print(bcap.template(), end="")


def schema(_: Namespace) -> None:
    """Print the JSON Schema of a scenario file."""
    print_json(bcap.schema())


def _origin(entry: bcap.Example) -> str:
    return f"Table {entry.printed.table}" if entry.printed else "invented"


def _print(
    arguments: Namespace,
    watch: Watch,
    result: object,
    as_csv: Callable[[], None],
    as_text: Callable[[], None],
    **extras: object,
) -> None:
    """Print an answer in the form asked for. The `extras` are further fields of its JSON."""
    if arguments.json:
        print_json(result, **extras, unfinished=watch.interrupted or None)
    elif arguments.csv:
        as_csv()
    else:
        if watch.interrupted:
            terminal.say("Unfinished: stopped by Ctrl-C.", "bold yellow")
        as_text()
