"""What the page's lessons, charts and reproduction of the paper ask for."""

from collections.abc import Callable

from bcap_core.search import vary
from bcap_core.teaching import lessons
from bcap_core.teaching.reproduce import reproduce_job

OPERATIONS: dict[str, Callable[..., object]] = {
    "lesson": lessons.lesson,
    "reproduce": reproduce_job,
    "vary": vary,
}
