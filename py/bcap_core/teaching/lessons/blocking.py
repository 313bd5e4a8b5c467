"""A slow station at the end of a line blocks every station before it."""

from bcap_core.models import evaluate
from bcap_core.scenario import Objective, Station
from bcap_core.teaching.lessons.base import Lesson, Step, changed, line


def build(title: str) -> Lesson:
    """Three fast stations, then a slow one, with no buffers."""
    start = line(
        title,
        Station("Wash", service_rate=10, arrival_rate=8),
        Station("Fill", service_rate=10),
        Station("Cap", service_rate=10),
        Station("Pack", service_rate=4),
        objective=Objective(server_cost=5, buffer_cost=1, penalty=20),
    )
    at_door, at_cause = changed(start, "Wash", servers=2), changed(start, "Pack", servers=2)
    base, door, cause = (evaluate(scenario) for scenario in (start, at_door, at_cause))
    wash, fill, cap, _ = (station.blocked for station in base.stations)
    return Lesson(
        title,
        question=f"Of 8 crates an hour, {8 - base.throughput:.1f} are turned away at Wash. Yet "
        "Wash could handle 10 an hour. Why is it full so often, and where would one more "
        "server help most?",
        scenario=start,
        steps=(
            Step(
                "Watch the line",
                start,
                "While Pack works, Cap holds its finished crate. Then Fill must hold its own, "
                "then Wash, and the next arrival is lost.",
                action="animate",
            ),
            Step(
                "See where the time goes",
                start,
                f"Cap is blocked {cap:.0%} of the time, Fill {fill:.0%} and Wash {wash:.0%}. "
                "Pack is never blocked.",
                view="time",
            ),
            Step(
                "Add a server at Wash",
                at_door,
                f"Throughput goes from {base.throughput:.2f} to {door.throughput:.2f}. Wash is "
                f"now blocked {door.stations[0].blocked:.0%} of the time: the new server mostly "
                "holds crates.",
                view="time",
            ),
            Step(
                "Add it at Pack instead",
                at_cause,
                f"Throughput reaches {cause.throughput:.2f}, and Wash is blocked only "
                f"{cause.stations[0].blocked:.0%} of the time.",
                view="time",
            ),
        ),
        explanation=(
            "A finished job that finds the next station full stays on its server, which can "
            "start nothing else. To the station before it, a blocked server is just a slow one. "
            "So the delay passes upstream, against the flow, and fades as it goes.",
            "Jobs are lost only at the entry, so that is where the trouble shows. To find its "
            "cause, follow the blocked stations downstream to the first that is busy but not "
            "blocked.",
        ),
    )
