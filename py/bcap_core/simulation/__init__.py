"""A discrete-event simulator of the network, and the checks that are built on it."""

from bcap_core.simulation.agreement import MeasureCheck
from bcap_core.simulation.comparison import Comparison, ModelResult, compare, compare_job
from bcap_core.simulation.distributions import Distribution, Percentile
from bcap_core.simulation.intervals import Interval
from bcap_core.simulation.results import Simulation, difference
from bcap_core.simulation.run import simulate, simulate_job
from bcap_core.simulation.trace import Event, Trace, trace_job
from bcap_core.simulation.verification import Verification, verify, verify_job

__all__ = [
    "Comparison",
    "Distribution",
    "Event",
    "Interval",
    "MeasureCheck",
    "ModelResult",
    "Percentile",
    "Simulation",
    "Trace",
    "Verification",
    "compare",
    "compare_job",
    "difference",
    "simulate",
    "simulate_job",
    "trace_job",
    "verify",
    "verify_job",
]
