"""Plans, frontiers and sweeps, for reading."""

from collections.abc import Sequence

from bcap_core.analysis.frontier import Frontier
from bcap_core.analysis.sweep import Sweep, SweepPoint
from bcap_core.analysis.verdicts import DesignVerdict
from bcap_core.analysis.waiting import WaitingDesign
from bcap_core.cli.evidence import CheckedPlan
from bcap_core.cli.show.measures import (
    show_stations,
    show_title,
    show_totals,
    source,
    unchecked,
)
from bcap_core.cli.show.units import Unit, amount_titles, rates, times, units_or_cost
from bcap_core.cli.show.waits import show_limits
from bcap_core.cli.terminal import MISSING, amount, count, counts, heading, number, say, table
from bcap_core.scenario import UNLIMITED, Scenario
from bcap_core.scenario.goals import goal_of
from bcap_core.search import Plan
from bcap_core.search.plan import Design, Marginal, Refinement, SimulatedDesign, StationMarginals
from bcap_core.simulation import Simulation
from bcap_core.words import is_priced, nouns_of

LONGEST_LISTING = 16
"""With more stations than this, a table of designs gives totals in place of allocations."""

VERDICTS: dict[DesignVerdict, str] = {
    "unchecked": "not checked",
    "exact": "not needed",
    "confirmed": "confirmed",
    "undecided": "not confirmed",
    "disagrees": "disagrees",
    "missed": "misses the goal",
}


def show_plan(scenario: Scenario, answer: CheckedPlan) -> None:
    """The design, how sure it is, what changed, and what one unit more or fewer would do."""
    plan, figures = answer.plan, answer.figures
    refined = ", refined by simulation" if plan.refinement and plan.model != "simulation" else ""
    if plan.sentence:
        say(plan.sentence, "bold")
        print()
    show_title(scenario, f"{_status(answer)} ({plan.model} model, {plan.method} method{refined})")
    if reason := obstacle_words(answer):
        say(reason, "bold yellow")
    if plan.proof:
        say(plan.proof)
    if isinstance(figures, Simulation):
        heading(f"Measured by simulation of {figures.arrivals:,} arrivals")
    elif plan.refinement:
        heading("Measured by simulation so far")
    else:
        exact = figures and figures.closed_form
        heading(f"Exact, by {exact}" if exact else f"Predicted by {source(plan.model)}")
    show_totals(scenario, figures or plan, answer.check)
    if figures:
        show_stations(scenario, figures)
    else:
        print()
        names = (station.name for station in scenario.stations)
        amounts = (map(count, plan.servers), map(count, plan.buffers))
        table(["Station", *amount_titles(scenario)], zip(names, *amounts, strict=True))
    if figures:
        show_limits(scenario, plan.limits, figures.closed_form or source(figures.model))
    _show_changes(scenario, plan)
    if any(step.throughput_change for step in _steps(plan.marginals)):
        show_marginals(scenario, plan.marginals, plan.model)
    if plan.refinement:
        _show_refinement(scenario, plan.refinement, answer)
    for note in plan.notes:
        print()
        say(f"Note: {note}")


def obstacle_words(answer: CheckedPlan) -> str | None:
    """Why the request is impossible, and on whose word."""
    plan = answer.plan
    if plan.obstacle is None:
        return None
    doubt = f"By {source(plan.model)}, {unchecked(answer.check)}: "
    return plan.obstacle.reason if plan.confirmed else doubt + plan.obstacle.reason


def _status(answer: CheckedPlan) -> str:
    plan = answer.plan
    if not plan.done:
        return "best so far"
    if plan.obstacle and not plan.confirmed:
        return f"impossible by the model, {unchecked(answer.check)}"
    return plan.status


def _show_changes(scenario: Scenario, plan: Plan) -> None:
    if not plan.changes:
        heading("No change from the current allocation")
        return
    heading("Changes from the current allocation")
    table(
        ["Station", *amount_titles(scenario)],
        [
            (
                change.station,
                _step(change.servers_before, change.servers_after),
                _step(change.buffers_before, change.buffers_after),
            )
            for change in plan.changes
        ],
    )
    if before := plan.before:
        rate, cost = rates(scenario), f"Cost {amount(before.cost)} → {amount(plan.cost)}, t"
        say(
            f"{cost if is_priced(scenario) else 'T'}hroughput {rate(before.throughput, 6)} → "
            f"{rate(plan.throughput, 6)} by {source(plan.model)}."
        )


def _step(before: int, after: int) -> str:
    return "" if before == after else f"{before} → {after}"


def show_marginals(scenario: Scenario, stations: Sequence[StationMarginals], model: str) -> None:
    """The change in throughput from each single step, beside the gain at which a unit pays."""
    heading(f"Change in throughput from one more or one fewer, by {source(model)}")
    thresholds = any(s.add_server and s.add_server.threshold is not None for s in stations)
    thresholds, rate = thresholds and is_priced(scenario), rates(scenario)

    def cells(more: Marginal | None, fewer: Marginal | None) -> list[str]:
        threshold = [rate(more.threshold if more else None, 2)] if thresholds else []
        return [_marginal(more, rate), _marginal(fewer, rate), *threshold]

    nouns = nouns_of(scenario)
    server, place = nouns.server.one, nouns.place.one if scenario.place_name else "buffer"
    pays = ["Pays above"] if thresholds else []
    table(
        ["Station", f"+1 {server}", f"−1 {server}", *pays, f"+1 {place}", f"−1 {place}", *pays],
        [
            [s.name, *cells(s.add_server, s.remove_server), *cells(s.add_buffer, s.remove_buffer)]
            for s in stations
        ],
    )
    steps = _steps(stations)
    if thresholds:
        say("One more pays if it gains more than its price ÷ the penalty.")
    if any(step.pays for step in steps):
        say(f"* By {source(model)}, this step would serve the goal better.")
    if not all(step.allowed for step in steps):
        say("( ) This step is outside the station's bounds.")


def _steps(stations: Sequence[StationMarginals]) -> list[Marginal]:
    steps = ((s.add_server, s.remove_server, s.add_buffer, s.remove_buffer) for s in stations)
    return [step for four in steps for step in four if step]


def _marginal(step: Marginal | None, rate: Unit) -> str:
    if step is None:
        return MISSING
    text = ("*" if step.pays else "") + rate(step.throughput_change, 2, sign="+")
    if step.half_width:
        text += f" ±{rate(step.half_width, 1)}"
    return text if step.allowed else f"({text})"


def _show_refinement(scenario: Scenario, refinement: Refinement, answer: CheckedPlan) -> None:
    heading("Refined by simulation")
    if answer.why_refined:
        say(answer.why_refined)
    plan = answer.plan
    has_formula = plan.done and plan.model != "simulation"
    first, rate = "chosen" if plan.done else "leading", rates(scenario)
    rows = [
        (
            *("runner-up" if rank else first, units_or_cost(design, is_priced(scenario))),
            *([rate(design.predicted_throughput, 6)] if has_formula else []),
            *(rate(design.throughput, 6), rate(design.half_width, 2)),
            _standing(scenario, plan, design),
        )
        for rank, design in enumerate(refinement.designs)
    ]
    predicted = ["Predicted"] if has_formula else []
    table(
        ["Design", _cost_title(scenario), *predicted, "Simulated", "±", _verdict_title(scenario)],
        rows,
    )
    say(refinement.message)


def _standing(scenario: Scenario, plan: Plan, design: SimulatedDesign) -> str:
    """A design is `feasible` only if its whole intervals are."""
    if plan.limits and not design.feasible:
        return "not clearly met"
    if (
        not design.feasible
        and 0 < goal_of(scenario).min_throughput <= design.throughput + design.half_width
    ):
        return "not confirmed"
    return _verdict(scenario, design.objective, design.feasible)


def show_frontier(scenario: Scenario, frontier: Frontier) -> None:
    """The non-dominated designs, cheapest first."""
    against = "waiting" if frontier.measure == "wait" else "throughput"
    show_title(scenario, f"cost against {against} ({frontier.model} model)")
    if frontier.complete:
        say("Found by enumeration: none is missing between the first and the last.")
    for note in frontier.notes:
        say(note)
    print()
    rate, priced = rates(scenario), is_priced(scenario)
    waiting = [design for design in frontier.designs if isinstance(design, WaitingDesign)]
    time = times(scenario, waiting[len(waiting) // 2].wait if waiting else 0.0)
    is_simulated = any(design.wait_interval for design in waiting)

    def figure(design: Design) -> str:
        return (
            time(design.wait, 3)
            if isinstance(design, WaitingDesign)
            else rate(design.throughput, 6)
        )

    def cells(design: Design) -> list[str]:
        row = [units_or_cost(design, priced), figure(design)]
        row += [_listing(design.servers), _listing(design.buffers)]
        if is_simulated and isinstance(design, WaitingDesign):
            row.insert(2, time.span(design.wait_interval, 3))
            row.append(VERDICTS[design.verdict])
        return row

    header = [_cost_title(scenario), time.over("Mean wait") if waiting else "Throughput"]
    if is_simulated:
        header += ["95% interval", *amount_titles(scenario), "Simulation"]
    else:
        header += amount_titles(scenario)
    table(header, map(cells, frontier.designs), words=(3, 4, 5) if is_simulated else (2, 3))
    if now := frontier.current:
        outlay = f"costs {amount(now.cost)}" if priced else f"has {units_or_cost(now, False)} units"
        say(f"The current allocation {outlay}, for {figure(now)}.")
    _explain_verdicts({design.verdict for design in waiting}, frontier.model)
    _show_legend(scenario)


def show_sweep(scenario: Scenario, sweep: Sweep) -> None:
    """The best design at each value."""
    is_refined = sweep.model != "simulation" and any(p.half_width is not None for p in sweep.points)
    refined = ", refined by simulation" if is_refined else ""
    show_title(scenario, f"the best design at each value ({sweep.model} model{refined})")
    say(f"Varied: {sweep.label}")
    print()
    show_points(scenario, sweep)
    for note in sweep.notes:
        say(f"Note: {note}")
    if is_refined:
        say("A refined design's figures are simulated. Any others are the model's.")
    _explain_verdicts({p.verdict for p in sweep.points if not _is_hopeless(p)}, sweep.model)
    _show_legend(scenario)


def show_points(scenario: Scenario, sweep: Sweep) -> None:
    """A sweep's table."""
    rate = rates(scenario)

    def evidence(point: SweepPoint) -> str:
        is_refined = point.half_width is not None and sweep.model != "simulation"
        words = "not needed" if _is_hopeless(point) else VERDICTS[point.verdict]
        return f"refined, {words}" if is_refined else words

    figures = [_cost_title(scenario), "Throughput", _verdict_title(scenario)]
    table(
        ["Value", *figures, *amount_titles(scenario), "Simulation"],
        [
            (
                value_label(scenario, sweep, point),
                *(units_or_cost(point, is_priced(scenario)), rate(point.throughput, 6)),
                _verdict(scenario, point.objective, point.feasible and point.verdict != "missed"),
                *(_listing(point.servers), _listing(point.buffers), evidence(point)),
            )
            for point in sweep.points
        ],
        words=(4, 5, 6),
    )


def value_label(scenario: Scenario, sweep: Sweep, point: SweepPoint) -> str:
    """A point's value. A demand is in the unit of throughput."""
    factor = rates(scenario).factor if sweep.parameter == "arrival_rate" else 1
    return point.label if factor == 1 else amount(point.value * factor)


def _is_hopeless(point: SweepPoint) -> bool:
    return point.verdict == "unchecked" and point.confirmed and not point.feasible


def _explain_verdicts(verdicts: set[DesignVerdict], model: str) -> None:
    if verdicts == {"exact"}:
        say("The figures are exact, by a closed form, so nothing was simulated.")
    if "unchecked" in verdicts:
        some = "These figures are" if len(verdicts) == 1 else "Some figures are"
        say(f"{some} by {source(model)}, not checked. --refine simulates them.", "bold yellow")
    if "undecided" in verdicts:
        say("Not confirmed: a simulation ran, but the call is too close for it to settle.")
    if verdicts & {"disagrees", "missed"} and model != "simulation":
        say("Warning: Simulation does not bear out every design. --refine searches on.", "yellow")


def _verdict_title(scenario: Scenario) -> str:
    return "Objective" if _shows_objective(scenario) else "Goal"


def _cost_title(scenario: Scenario) -> str:
    return "Cost" if is_priced(scenario) else "Units"


def _shows_objective(scenario: Scenario) -> bool:
    return goal_of(scenario).objective_is == "penalized" and is_priced(scenario)


def _verdict(scenario: Scenario, objective: float | None, feasible: bool) -> str:
    """Under a target or a budget the objective is a figure that the row already has."""
    if _shows_objective(scenario) and feasible:
        return number(objective)
    return "met" if feasible else "not met"


def _listing(allocation: Sequence[int]) -> str:
    if len(allocation) <= LONGEST_LISTING:
        return counts(allocation)
    return f"{sum(each for each in allocation if each != UNLIMITED)} in all"


def _show_legend(scenario: Scenario) -> None:
    cost = f" and cost in {scenario.currency}" if scenario.currency else ""
    say(f"Throughput is in {rates(scenario).label}{cost}. Buffers are waiting places only.")
    if len(scenario.stations) > LONGEST_LISTING:
        say("--csv and --json give each station's servers and buffers.")
    else:
        say(f"Stations, in order: {', '.join(station.name for station in scenario.stations)}.")
