"""Searches for a design, and the questions built on them."""

from bcap_core.choices import METHODS
from bcap_core.search.marginals import Marginals, marginals, marginals_job
from bcap_core.search.optimizer import optimize, optimize_job
from bcap_core.search.plan import Design, Plan

__all__ = [
    "METHODS",
    "Design",
    "Marginals",
    "Plan",
    "marginals",
    "marginals_job",
    "optimize",
    "optimize_job",
]
