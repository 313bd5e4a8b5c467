"""What simulation has said about one design of a sweep or a frontier."""

from typing import Literal

from bcap_core.search.plan import Plan
from bcap_core.simulation import Verification

DesignVerdict = Literal["unchecked", "exact", "confirmed", "undecided", "disagrees", "missed"]
"""`exact` is by a closed form, which needs no simulation. Under `disagrees` the model's figures are
off, and under `missed` simulation breaks a limit or the target that the model keeps."""


def plan_verdict(plan: Plan, check: Verification | None = None) -> DesignVerdict:
    """The verdict of a plan's refinement, or else of a `check` of its design."""
    if plan.refinement and plan.refinement.verification:
        return "confirmed" if plan.confirmed else "undecided"
    if check is None:
        is_closed = plan.evaluation and plan.evaluation.closed_form
        return "exact" if is_closed and plan.confirmed else "unchecked"
    if plan.feasible and False in (check.target_met, check.limits_met):
        return "missed"
    if check.verdict == "disagrees":
        return "disagrees"
    return "confirmed" if plan.confirmed and check.verdict != "undecided" else "undecided"
