"""What the page's lessons, charts and reproduction of the paper ask for."""

from collections.abc import Callable

from bcap_core.teaching import authored, lessons
from bcap_core.teaching.figures import figure_scenario
from bcap_core.teaching.reproduce import reproduce_job


def lesson(name: str) -> dict[str, object]:
    """A lesson without the findings that need a search, which are asked for at their step."""
    whole = lessons.lesson(name)
    steps = [
        {**vars(step), "finding": step.finding if isinstance(step.finding, str) else None}
        for step in whole.steps
    ]
    return {**vars(whole), "steps": steps}


def all_lessons() -> dict[str, object]:
    """Every lesson by its name. The build writes them out, so that none waits for Python."""
    return {name: lesson(name) for name in lessons.TITLES}


def write_lesson(lesson: object, base: str = "") -> str:
    """The link to a lecturer's lesson, which is checked first."""
    return authored.to_lesson_link(authored.lesson_from_document(lesson), base)


OPERATIONS: dict[str, Callable[..., object]] = {
    "lesson": lesson,
    "finding": lessons.finding_job,
    "write_lesson": write_lesson,
    "read_lesson": authored.read_lesson_link,
    "figure": figure_scenario,
    "reproduce": reproduce_job,
}
