"""What to fix first: the gain from each single change at each station, ranked."""

from bcap_core.analysis.improvements.ranking import improvements, improvements_job
from bcap_core.analysis.improvements.results import Effect, Improvement, Improvements

__all__ = ["Effect", "Improvement", "Improvements", "improvements", "improvements_job"]
