"""With the same mean service times, more variability loses throughput and costs more."""

from bcap_core.models import evaluate
from bcap_core.scenario import Objective, Station
from bcap_core.teaching.lessons.base import Lesson, Searched, Step, changed, describe, line

TARGET = 6.5


def build(title: str) -> Lesson:
    """Three equal stations, steady at first."""
    steady = line(
        title,
        Station("Cut", service_rate=10, arrival_rate=7, scv=0.1, buffers=2),
        Station("Sew", service_rate=10, scv=0.1, buffers=1),
        Station("Press", service_rate=10, scv=0.1, buffers=1),
        objective=Objective(server_cost=10, buffer_cost=1, target_throughput=TARGET),
    )
    erratic = changed(steady, scv=3)
    before, after = evaluate(steady), evaluate(erratic)
    return Lesson(
        title,
        question="Orders for shirts come at 7 an hour. Each station takes 6 minutes a shirt, "
        f"give or take 2 (s² = 0.1), and the line makes {before.throughput:.2f} an hour. Suppose "
        "the times become erratic but still average 6 minutes. Does that cost anything?",
        scenario=steady,
        steps=(
            Step(
                "Make the times erratic",
                erratic,
                f"At s² = 3 throughput falls to {after.throughput:.2f} an hour. Cut is blocked "
                f"{after.stations[0].blocked:.0%} of the time, up from "
                f"{before.stations[0].blocked:.0%}.",
                view="time",
            ),
            Step(
                f"Reach {TARGET} an hour when steady",
                steady,
                Searched(
                    (steady,), lambda plan: f"It takes {describe(plan)}, which cost {plan.cost:g}."
                ),
                action="optimize",
            ),
            Step(
                f"Reach {TARGET} an hour when erratic",
                erratic,
                Searched(
                    (steady, erratic),
                    lambda lean, padded: (
                        f"Now it takes {describe(padded)}, which cost "
                        f"{padded.cost:g}: {padded.cost / lean.cost - 1:.0%} more."
                    ),
                ),
                action="optimize",
            ),
            Step(
                "See the whole curve",
                steady,
                "The more the times vary, the more the same throughput costs.",
                view="sweep/scv",
            ),
        ),
        explanation=(
            "s² is the variance of the service time over its mean squared: 0 for clockwork, "
            "1 for exponential times. One long job fills the buffer before its station and "
            "starves the station after it. The short jobs that follow cannot win that time back, "
            "because an order that was turned away is gone.",
            "Buffers and spare servers absorb the swings. What they cost is the price of "
            "variability, and so it is also what steadier work is worth.",
        ),
    )
