"""Searches for a design, and the questions built on them."""

from bcap_core.choices import METHODS
from bcap_core.search.frontier import Frontier, frontier, frontier_job
from bcap_core.search.gains import Gains, gains, gains_job
from bcap_core.search.landscape import Landscape, landscape, landscape_job
from bcap_core.search.marginals import Marginals, marginals, marginals_job
from bcap_core.search.optimizer import optimize, optimize_job
from bcap_core.search.plan import Design, Plan
from bcap_core.search.refine import RefineStep, refine, refine_job, refine_step_job
from bcap_core.search.runs import trial_job
from bcap_core.search.sweep import Sweep, sweep, sweep_job
from bcap_core.search.variation import SWEEP_PARAMETERS, vary

__all__ = [
    "METHODS",
    "SWEEP_PARAMETERS",
    "Design",
    "Frontier",
    "Gains",
    "Landscape",
    "Marginals",
    "Plan",
    "RefineStep",
    "Sweep",
    "frontier",
    "frontier_job",
    "gains",
    "gains_job",
    "landscape",
    "landscape_job",
    "marginals",
    "marginals_job",
    "optimize",
    "optimize_job",
    "refine",
    "refine_job",
    "refine_step_job",
    "sweep",
    "sweep_job",
    "trial_job",
    "vary",
]
