"""One more server gains more than one more buffer place; prices decide which to buy."""

from dataclasses import replace

from bcap_core.models import evaluate
from bcap_core.scenario import Objective, Station
from bcap_core.teaching.lessons.base import Lesson, Searched, Step, changed, describe, line


def build(title: str) -> Lesson:
    """A car wash with one bay and nowhere to wait."""
    start = line(
        title,
        Station("Car wash", service_rate=10, arrival_rate=8),
        objective=Objective(server_cost=1, buffer_cost=1, penalty=20),
    )
    with_buffer, with_server = changed(start, buffers=1), changed(start, servers=2)
    dear = replace(start, objective=replace(start.objective, server_cost=8))
    base, buffered, doubled = (evaluate(s).throughput for s in (start, with_buffer, with_server))
    places = next(
        n for n in range(1, 8) if evaluate(changed(start, buffers=n)).throughput >= doubled
    )
    return Lesson(
        title,
        question="Cars come to a car wash at random, 8 an hour. Its one bay could wash 10, yet "
        f"it washes only {base:.2f}: a driver who finds it taken drives on. Which helps more, a "
        "second bay (a server) or a place to wait (a buffer)?",
        scenario=start,
        steps=(
            Step(
                "Add a place to wait",
                with_buffer,
                f"Throughput rises to {buffered:.2f} an hour, a gain of {buffered / base - 1:.0%}.",
            ),
            Step(
                "Add a second bay instead",
                with_server,
                f"Throughput rises to {doubled:.2f} an hour, a gain of {doubled / base - 1:.0%}.",
            ),
            Step(
                "Keep adding each",
                start,
                f"It takes {places} places to match one more bay. Each addition gains less than "
                "the one before.",
                view="gains",
            ),
            Step(
                "Find the best at equal prices",
                start,
                Searched((start,), lambda plan: f"The best design has {describe(plan)}."),
                action="optimize",
            ),
            Step(
                "Make a bay 8 times as dear",
                dear,
                Searched((dear,), lambda plan: f"Now the best design has {describe(plan)}."),
                action="optimize",
            ),
        ),
        explanation=(
            "A buffer place holds a car. A server holds a car and washes it too, so one more "
            "server gains more than one more place. At equal prices there is no reason to buy "
            "a buffer.",
            "Often a server costs far more than floor space. Then the best design buys enough "
            "servers to keep up on average, and absorbs the bursts with buffers.",
        ),
    )
