"""A model's answer beside the paper's, the other models' and a simulation's."""

from bcap_core.cli.show_measures import lost, show_title, span
from bcap_core.cli.terminal import MISSING, heading, number, say, table
from bcap_core.examples import Printed
from bcap_core.measures import Evaluation
from bcap_core.scenario import Scenario
from bcap_core.search import Plan
from bcap_core.simulation import Comparison, Simulation, Verification

PAPERS_MODELS = ("published", "gem")


def show_evidence(
    result: Evaluation | Plan, printed: Printed | None, check: Verification | None
) -> None:
    """Whatever there is to judge an answer by."""
    if printed:
        _show_printed(result, printed)
    if check:
        _show_verification(check)
    elif result.model in PAPERS_MODELS and not (isinstance(result, Plan) and result.refinement):
        print()
        say(f"The {result.model} model can misjudge a real network. --verify checks by simulation.")


def show_comparison(scenario: Scenario, comparison: Comparison) -> None:
    """Each model beside the simulation."""
    run = comparison.simulated
    show_title(scenario, f"the models against a simulation of {run.arrivals:,} arrivals")
    print()
    able = [row for row in comparison.models if row.evaluation]
    _show_beside(
        [row.evaluation for row in able if row.evaluation],
        run,
        Error=[MISSING if row.error is None else f"{row.error:+.2%}" for row in able],
        Verdict=[row.verdict or "" for row in able],
    )
    for row in comparison.models:
        if row.reason:
            say(f"No answer from {row.model}. {row.reason}")


def _show_printed(result: Evaluation | Plan, printed: Printed) -> None:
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


def _show_verification(check: Verification) -> None:
    heading(f"Checked by simulation of {check.simulated.arrivals:,} arrivals")
    _show_beside([check.predicted], check.simulated)
    if check.verdict == "disagrees" or check.target_met is False:
        say(f"Warning: {check.message}", "bold yellow")
    else:
        say(check.message)


def _show_beside(predictions: list[Evaluation], run: Simulation, **verdicts: list[str]) -> None:
    """One row a prediction, with its `verdicts`, and a last row for the simulation."""
    results = [*predictions, run]
    columns = {
        "": [result.model for result in results],
        "Throughput": [number(result.throughput, 6) for result in results],
        "Lost": [lost(result) for result in results],
        "In process": [number(result.wip, 4) for result in results],
        "Objective": [number(result.objective) for result in results],
        **{title: [*cells, ""] for title, cells in verdicts.items()},
    }
    if run.loss_fraction is None:
        del columns["Lost"]
    if run.objective in (None, run.cost, run.throughput):
        del columns["Objective"]
    table(list(columns), zip(*columns.values(), strict=True))
    say(f"95% interval of the simulated throughput: {span(run.throughput_interval, 6)}.")
