"""A model's answer beside the paper's, the other models' and a simulation's."""

from bcap_core.cli.show.measures import lost, show_title, source
from bcap_core.cli.show.units import Unit, rates, times
from bcap_core.cli.terminal import MISSING, heading, number, say, table
from bcap_core.examples import Printed
from bcap_core.measures import Evaluation
from bcap_core.scenario import Scenario
from bcap_core.search import Plan
from bcap_core.simulation import Comparison, Verification
from bcap_core.words import is_priced


def show_evidence(
    scenario: Scenario,
    result: Evaluation | Plan,
    printed: Printed | None,
    check: Verification | None,
) -> None:
    """Whatever there is to judge an answer by."""
    if printed:
        _show_printed(result, printed)
    if check:
        refined = isinstance(result, Plan) and bool(result.refinement)
        _show_verification(scenario, check, refined)
        if isinstance(result, Plan) and not refined and _is_in_doubt(result, check):
            say("--refine searches on by simulation.")
    elif (
        figures := result.evaluation if isinstance(result, Plan) else result
    ) and figures.closed_form:
        print()
        say(f"The figures are exact, by {figures.closed_form}.")
    elif _origin(result) != "simulation":
        print()
        say(f"Not checked by simulation. The {result.model} model can misjudge a real network.")
    for caveat in _caveats(result, check):
        say(f"Caveat: {caveat}", "yellow")


def csv_notes(figures: Evaluation | Plan, check: Verification | None) -> list[str]:
    """What a table has no room for: where its figures come from, and how far to trust them."""
    origin = _origin(figures)
    doubt = "" if check or origin == "simulation" else ", not checked"
    verdict = [check.message] if check else []
    return [f"The figures are by {source(origin)}{doubt}.", *verdict, *_caveats(figures, check)]


def _origin(result: Evaluation | Plan) -> str:
    """The model behind an answer. Simulation is behind any refinement, finished or not."""
    return "simulation" if isinstance(result, Plan) and result.refinement else result.model


def _is_in_doubt(plan: Plan, check: Verification) -> bool:
    if plan.obstacle:
        return not plan.confirmed
    is_constrained = plan.goal == "target_throughput" or bool(plan.limits)
    return check.verdict == "disagrees" or (is_constrained and not plan.confirmed)


def _caveats(result: Evaluation | Plan, check: Verification | None) -> list[str]:
    """The model's caveats, less those that the check's message tells."""
    evaluation = result.evaluation if isinstance(result, Plan) else result
    told = check.message if check else ""
    return [caveat for caveat in evaluation.caveats if caveat not in told] if evaluation else []


def show_comparison(scenario: Scenario, comparison: Comparison) -> None:
    """Each model beside the simulation."""
    run = comparison.simulated
    show_title(scenario, f"the models against a simulation of {run.arrivals:,} arrivals")
    print()
    able = [row for row in comparison.models if row.evaluation]
    results = [*(row.evaluation for row in able if row.evaluation), run]
    errors = [MISSING if row.error is None else f"{row.error:+.2%}" for row in able]
    rate, time = rates(scenario), times(scenario, run.cycle_time)
    columns = {
        "": [result.model for result in results],
        "Throughput": [rate(result.throughput, 6) for result in results],
        "Error": [*errors, ""],
        "Lost": [lost(result) for result in results],
        "In process": [number(result.wip, 4) for result in results],
        time.over("Time in network"): [time(result.cycle_time, 4) for result in results],
        "Objective": [number(result.objective) for result in results],
        "Verdict": [*(row.verdict or "" for row in able), ""],
    }
    if run.loss_fraction is None:
        del columns["Lost"]
    if run.objective in (None, run.cost, run.throughput) or not is_priced(scenario):
        del columns["Objective"]
    table(list(columns), zip(*columns.values(), strict=True))
    say(
        "95% interval of the simulated throughput: "
        f"{rate.span(run.throughput_interval, 6)} {rate.label}."
    )
    say("A verdict covers throughput, work in process and time in the network.")
    for row in comparison.models:
        if row.reason:
            say(f"No answer from {row.model}. {row.reason}")
        for caveat in row.evaluation.caveats if row.evaluation else ():
            say(f"Caveat for {row.model}: {caveat}")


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


def _show_verification(scenario: Scenario, check: Verification, refined: bool) -> None:
    """After a refinement the answer no longer rests on the model, so its errors are no warning."""
    if check.measures:
        done = "Checked" if check.final else "Partly checked"
        heading(f"{done} by simulation of {check.simulated.arrivals:,} arrivals")
        units = {
            "throughput": rates(scenario),
            "cycle_time": times(scenario, check.simulated.cycle_time),
        }
        rows = []
        for measure in check.measures:
            digits, unit = 6 if measure.name == "throughput" else 4, units.get(measure.name, Unit())
            error = MISSING if measure.error is None else f"{measure.error:+.2%}"
            figures = (unit(measure.predicted, digits), unit(measure.simulated, digits))
            rows.append(
                (
                    measure.label,
                    *figures,
                    unit.span(measure.interval, digits),
                    error,
                    measure.verdict,
                )
            )
        table(["", "Predicted", "Simulated", "95% interval", "Error", "Verdict"], rows, (0, 5))
    else:
        print()
    if check.target_met is False or (check.verdict == "disagrees" and not refined):
        say(f"Warning: {check.message}", "bold yellow")
    else:
        say(check.message)
