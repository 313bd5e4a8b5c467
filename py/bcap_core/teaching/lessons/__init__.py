"""Short lessons. Every result in their text is computed, so it follows the models."""

from functools import cache
from importlib import import_module

from bcap_core.errors import ScenarioError, quoted
from bcap_core.jobs import Job, silently
from bcap_core.search import optimize_job
from bcap_core.teaching.lessons.base import Lesson

# A name is the lesson's link and, with underscores, its module.
TITLES = {
    "servers-or-buffers": "Servers or buffers?",
    "zero-buffer": "The zero-buffer theorem",
    "variability": "The price of variability",
    "blocking": "How blocking travels upstream",
    "breakdowns": "Buffers against breakdowns",
    "approximation": "Approximation against simulation",
    "littles-law": "Work in process and Little’s law",
    "pooling": "Pooling and waiting",
}


@cache
def lesson(name: str) -> Lesson:
    """A lesson by its name."""
    if name not in TITLES:
        raise ScenarioError(
            f"There is no lesson {quoted(name)}. Choose one of: {', '.join(TITLES)}."
        )
    built: Lesson = import_module(f"{__name__}.{name.replace('-', '_')}").build(TITLES[name])
    return built


def finding_job(name: str, step: int) -> Job[str]:
    """What is found at a lesson's step, counted from 0."""
    finding = lesson(name).steps[step].finding
    if isinstance(finding, str):
        return finding
    plans = []
    for scenario in finding.scenarios:
        plans.append((yield from silently(optimize_job(scenario))))
    return finding.words(*plans)
