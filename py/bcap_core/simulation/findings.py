"""A verdict in words: how far off a prediction is, whether that matters, and what to do."""

from collections.abc import Sequence

from bcap_core.measures import Evaluation
from bcap_core.scenario import Scenario
from bcap_core.scenario.goals import goal_of
from bcap_core.scenario.readable import clock_of, time_text
from bcap_core.simulation.agreement import MeasureCheck, Verdict, limits_shown, worst
from bcap_core.simulation.results import Simulation
from bcap_core.words import flow, limit_value, limit_words

NAMED_LIMITS = 3
"""A message names at most so many limits of each kind."""


def finding(
    scenario: Scenario,
    predicted: Evaluation,
    run: Simulation,
    measures: Sequence[MeasureCheck],
    verdict: Verdict,
    target_met: bool | None,
) -> str:
    """The message of a `Verification`. Caveats are told unless the run has put them to rest."""
    goal, final = goal_of(scenario), run.progress >= 1
    sentences = [] if final else ["Unfinished check."]
    if not measures:
        sentences.append("These figures are simulated, so there is no formula to check.")
    if not run.settled:
        sentences += [_unsettled(run), *(c for c in run.caveats if c not in predicted.caveats)]
    else:
        on_limits = _on_the_limits(scenario, predicted, run)
        own = worst("agrees", *(measure.verdict for measure in measures))
        if not measures:
            sentences += on_limits
        elif own == verdict:
            sentences += [*_on_the_model(scenario, predicted, run, measures, verdict), *on_limits]
        else:  # The limits decide, and good news on the other measures would only distract.
            sentences += [*on_limits, *(["Trust the simulation."] * (verdict == "disagrees"))]
    if goal.min_throughput and run.settled:
        sentences.append(_on_the_target(scenario, predicted, run, target_met))
    if not measures or verdict == "disagrees" or (final and verdict == "undecided"):
        sentences += predicted.caveats
    return " ".join(sentences)


def _unsettled(run: Simulation) -> str:
    if run.arrival_rate and sum(s.loss_rate for s in run.stations) > 0.99 * run.arrival_rate:
        return (
            "Too early to tell: nearly every arrival is lost, so few jobs got through. "
            'For an entry that never runs out of work, set its arrival_rate to "unlimited".'
        )
    if run.progress < 1:
        return "Too early to tell: the network is still filling up."
    return "Too early to tell: the network was still filling up. Simulate more arrivals."


def _on_the_model(
    scenario: Scenario,
    predicted: Evaluation,
    run: Simulation,
    measures: Sequence[MeasureCheck],
    verdict: Verdict,
) -> list[str]:
    if verdict == "agrees":
        return ["Simulation agrees with the prediction."]
    throughput, *congestion = measures
    deciding = [measure for measure in measures if measure.verdict == verdict]
    if verdict == "close" and predicted.closed_form:
        return [f"The prediction is exact, by {predicted.closed_form}. The run differs by chance."]
    if verdict == "close":
        errors = _listed([_error(measure) for measure in deciding])
        return [f"The prediction is close to the simulation: {errors}, too little to matter."]
    model = f"The {predicted.model} model"
    if throughput.verdict == "disagrees":
        mood = "optimistic" if predicted.throughput > run.throughput else "pessimistic"
        sentences = [f"{model} is too {mood} here: {_contrast(scenario, predicted, run)}."]
        errors = _listed([_error(measure) for measure in deciding])
        return [*sentences, f"Its {errors}, which matters. Trust the simulation."]
    standing = {
        "agrees": ["Throughput agrees."],
        "close": [f"The predicted {_error(throughput)}, too little to matter."],
    }.get(throughput.verdict, [])
    if verdict == "disagrees":
        wrong = [f"{_error(m)} ({_values(scenario, m)})" for m in congestion if m in deciding]
        return [f"{model}'s {_listed(wrong)}, which matters. Trust the simulation.", *standing]
    names = _listed([measure.label.lower() for measure in deciding])
    if run.progress < 1:
        return [f"Too early to tell for {names}.", *standing]
    cure = "it would take more arrivals to tell if the difference matters"
    return [f"Too close to call for {names}: {cure}.", *standing]


def _on_the_limits(scenario: Scenario, predicted: Evaluation, run: Simulation) -> list[str]:
    """The limits that are broken, then those kept against the prediction, then the open ones."""
    broken: list[str] = []
    spared, undecided = [], []
    is_formula = predicted.model != "simulation"
    for claim, seen, met in zip(
        predicted.limits, run.limits, limits_shown(predicted, run), strict=True
    ):
        limit = f'the limit "{limit_words(scenario, seen)}"'
        figure = claim.value if predicted.closed_form and met == claim.met else seen.value
        value, promise = (limit_value(scenario, seen, x) for x in (figure, claim.value))
        model = f"the {predicted.model} model's {promise}"
        if met is None:
            ends = " to ".join(limit_value(scenario, seen, end) for end in (seen.low, seen.high))
            undecided.append(f"Simulation has not confirmed {limit}: its interval is {ends}.")
        elif is_formula and met != claim.met:
            if met:
                spared.append(f"Simulation keeps {limit} with {value}, though {model} breaks it.")
            else:
                broken.insert(
                    0, f"Simulation breaks {limit} with {value}, though {model} keeps it."
                )
        elif not met:
            broken.append(f"The design breaks {limit} with {value}.")
    if run.limits and not (broken or spared or undecided):
        return ["The limit holds." if len(run.limits) == 1 else "Every limit holds."]
    sentences = []
    for kind in (broken, spared, undecided):
        sentences += kind[:NAMED_LIMITS]
        if len(kind) > NAMED_LIMITS:
            sentences.append(f"The same goes for {len(kind) - NAMED_LIMITS:,} more.")
    return sentences


def _on_the_target(
    scenario: Scenario, predicted: Evaluation, run: Simulation, met: bool | None
) -> str:
    target = goal_of(scenario).min_throughput
    asked, short = flow(scenario, target, 6), flow(scenario, target - run.throughput, 2)
    promised, formula = predicted.throughput >= target, predicted.model != "simulation"
    if met is None:
        return f"The target of {asked} lies within the interval, so it is not confirmed."
    if met:
        though = ", though the model misses it" if formula and not promised else ""
        return f"The target of {asked} holds{though}."
    missed = f"Simulation misses the target of {asked} by {short}"
    if formula and promised:
        return f"{missed}, though the model reaches it."
    return f"{missed}."


def _contrast(scenario: Scenario, predicted: Evaluation, run: Simulation) -> str:
    if predicted.loss_fraction is None or run.loss_fraction is None or run.scrap_rate:
        seen, claimed = (flow(scenario, each.throughput, 4) for each in (run, predicted))
        return f"throughput is {seen} in simulation, not {claimed}"
    text = (
        f"simulation loses {_percent(run.loss_fraction)} of arrivals, "
        f"not {_percent(predicted.loss_fraction)}"
    )
    if goal_of(scenario).objective_is == "penalized":
        text += f", so the objective is {run.objective:,.1f}, not {predicted.objective:,.1f}"
    return text


def _error(measure: MeasureCheck) -> str:
    """Reads like "throughput is 3.1% low"."""
    side = "high" if measure.predicted > measure.simulated else "low"
    size = "too" if measure.error is None else _percent(abs(measure.error), digits=2)
    return f"{measure.label.lower()} is {size} {side}"


def _values(scenario: Scenario, measure: MeasureCheck) -> str:
    is_time = measure.name == "cycle_time" and clock_of(scenario)
    claimed, seen = (
        time_text(value, scenario, 4) if is_time else f"{value:.4g}"
        for value in (measure.predicted, measure.simulated)
    )
    return f"{claimed} against {seen} in simulation"


def _listed(parts: Sequence[str]) -> str:
    return f"{', '.join(parts[:-1])} and {parts[-1]}" if len(parts) > 1 else parts[0]


def _percent(share: float, digits: int = 3) -> str:
    if share < 1e-5:
        return "under 0.001%"
    return f"{100 * share:.{digits}g}%" if share < 0.99 else f"{100 * share:,.0f}%"
