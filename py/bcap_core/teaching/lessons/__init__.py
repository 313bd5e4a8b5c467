"""Five short lessons. Every figure in their text is computed when a lesson is opened."""

from importlib import import_module

from bcap_core.errors import ScenarioError
from bcap_core.teaching.lessons.base import Lesson

# A name is the lesson's link and, with underscores, its module.
TITLES = {
    "servers-or-buffers": "Servers or buffers?",
    "zero-buffer": "The zero-buffer theorem",
    "variability": "The price of variability",
    "blocking": "How blocking travels upstream",
    "approximation": "Approximation against simulation",
}


def lesson(name: str) -> Lesson:
    """A lesson by its name."""
    if name not in TITLES:
        raise ScenarioError(f"There is no such lesson. Choose one of: {', '.join(TITLES)}.")
    built: Lesson = import_module(f"{__name__}.{name.replace('-', '_')}").build(TITLES[name])
    return built
