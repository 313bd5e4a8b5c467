"""An answer with the simulation that stands behind it: when to check, and when to refine."""

from argparse import Namespace
from dataclasses import dataclass, replace

from bcap_core import search, simulation
from bcap_core.cli.terminal import note
from bcap_core.cli.watch import Watch
from bcap_core.errors import ScenarioError
from bcap_core.measures import Evaluation
from bcap_core.models import evaluate_job
from bcap_core.scenario import Scenario
from bcap_core.scenario.goals import goal_of
from bcap_core.search import Plan
from bcap_core.simulation import Simulation, Verification
from bcap_core.simulation.verification import judge, judge_job


@dataclass(frozen=True)
class CheckedPlan:
    """A plan, the last `check` of its design, and the reason if it was refined unasked."""

    plan: Plan
    check: Verification | None
    why_refined: str | None = None

    @property
    def figures(self) -> Evaluation | None:
        """The headline figures: simulated after a refinement, and otherwise the model's."""
        refinement = self.plan.refinement
        if refinement and refinement.verification:
            return refinement.verification.simulated
        return self.plan.evaluation


def check_run_length(scenario: Scenario, arguments: Namespace) -> None:
    """Refuse a bad length of run now, and not after a long search whose answer would be lost."""
    if not _has_length(arguments):
        return
    if not arguments.verify:
        raise ScenarioError(
            "--arrivals and --precision set the length of a check. Leave out --no-verify."
        )
    simulation.simulate_job(scenario, arguments.arrivals, arguments.precision).close()


def checked_evaluation(
    watch: Watch, scenario: Scenario, arguments: Namespace
) -> tuple[Evaluation, Verification | None]:
    """The current allocation's figures and their check. Simulated figures come from one run."""
    evaluation = watch.run("Evaluating", evaluate_job(scenario))
    check = _check(watch, scenario, evaluation, arguments)
    return (check.predicted if check else evaluation), check


def checked_plan(
    watch: Watch, scenario: Scenario, arguments: Namespace, plan: Plan | None = None
) -> CheckedPlan:
    """Search, unless the `plan` is at hand, and check. Refine if asked, or if the check says so."""

    def check_of(plan: Plan) -> Verification | None:
        last_run = plan.refinement.verification if plan.refinement else None
        if plan.evaluation is None or (last_run and not _has_length(arguments)):
            return last_run
        designed = scenario.with_allocation(plan.servers, plan.buffers)
        return _check(watch, designed, plan.evaluation, arguments) or last_run

    plan = plan or watch.run("Searching", search.optimize_job(scenario))
    may_refine = arguments.verify and arguments.refine is None and plan.model == "blocking"
    if plan.limits and plan.confirmed and not plan.refinement and not _has_length(arguments):
        return CheckedPlan(plan, None)  # A closed form gave every figure.
    refining = arguments.refine and not plan.refinement
    check = None if refining or (may_refine and _doubtful_obstacle(plan)) else check_of(plan)
    why = _fault(scenario, plan, check) if may_refine and not watch.interrupted else None
    if why:
        note(f"{watch.subject}{why} Refining by simulation; --no-refine skips this.")
    if refining or why:
        refined = watch.run_optional("Refining", search.refine_job(scenario, plan))
        if refined is None:
            return CheckedPlan(plan, check)
        plan, check = refined, check_of(refined)
    if check and check.final and plan.limits:
        # A refinement has had longer runs than any check.
        kept = _keeps_limits(check) and check.target_met is not False
        is_open = goal_of(scenario).min_throughput and check.target_met is None
        if not (plan.refinement or plan.confirmed or is_open):
            plan = replace(plan, confirmed=plan.feasible and kept)
    elif check and check.final and check.target_met is not None:
        # That the nearest design misses a target does not show that every design does.
        agreed = check.target_met == plan.feasible
        plan = replace(plan, confirmed=agreed and (plan.feasible or plan.confirmed))
    return CheckedPlan(plan, check, why)


def _has_length(arguments: Namespace) -> bool:
    return (arguments.arrivals, arguments.precision) != (None, None)


def _check(
    watch: Watch, scenario: Scenario, predicted: Evaluation, arguments: Namespace
) -> Verification | None:
    """A simulated prediction is its own check, unless it leaves the target open."""
    if not arguments.verify:
        return None
    if isinstance(predicted, Simulation) and not _has_length(arguments):
        own = judge(scenario, predicted, predicted)
        if own.verdict != "undecided" or watch.interrupted:
            return own
    job = judge_job(scenario, predicted, arguments.arrivals, arguments.precision)
    return watch.run_optional("Checking by simulation", job)


def _keeps_limits(check: Verification) -> bool:
    return all(limit.met for limit in check.simulated.limits)


def _doubtful_obstacle(plan: Plan) -> bool:
    return plan.obstacle is not None and not plan.confirmed


def _fault(scenario: Scenario, plan: Plan, check: Verification | None) -> str | None:
    """Why the model's plan cannot stand as it is, if it cannot."""
    if _doubtful_obstacle(plan):
        return "The model calls the request impossible, which simulation has to confirm."
    if plan.obstacle or plan.refinement or check is None:
        return None
    if goal_of(scenario).min_throughput and not check.target_met:
        outcome = "does not confirm" if check.target_met is None else "misses"
        return f"Simulation {outcome} the target with the model's design."
    if not plan.confirmed and not _keeps_limits(check):
        return "Simulation does not confirm the limits with the model's design."
    if check.verdict == "disagrees":
        return "Simulation disagrees with the model's prediction for its design."
    return None
