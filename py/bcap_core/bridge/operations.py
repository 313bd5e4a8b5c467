"""What the page may ask for. An operation is a function, or a job that is stepped."""

from collections.abc import Callable
from importlib import import_module

# Each module is imported on first use, which keeps the page's start-up short.
OPERATIONS = {
    "read": "bridge.files:read",
    "preview": "bridge.files:preview",
    "check": "bridge.editing:check",
    "write": "bridge.files:write",
    "csv": "bridge.files:csv",
    "vary": "analysis.variation:vary",
    "template": "formats:template",
    "samples": "bridge.editing:samples",
    "evaluate": "models:evaluate_job",
    "simulate": "simulation:simulate_job",
    "verify": "simulation:verify_job",
    "compare": "simulation:compare_job",
    "trace": "simulation:trace_job",
    "optimize": "search:optimize_job",
    "marginals": "analysis.marginals:marginals_job",
    "frontier": "analysis.frontier:frontier_job",
    "sweep": "bridge.charts:sweep",
    "gains": "analysis.gains:gains_job",
    "improvements": "analysis.improvements:improvements_job",
    "stress": "analysis.stress:stress_job",
    "describe": "words:describe",
    "landscape": "analysis.landscape:landscape_job",
    "refine": "search:refine_job",
}


def find_operation(name: str) -> Callable[..., object]:
    """The function behind a name, from the list above or from the teaching operations."""
    if name not in OPERATIONS:
        from bcap_core.bridge import teaching

        return teaching.OPERATIONS[name]
    module, attribute = OPERATIONS[name].split(":")
    function: Callable[..., object] = getattr(import_module(f"bcap_core.{module}"), attribute)
    return function
