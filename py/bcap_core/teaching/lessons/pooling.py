"""Two teams that share one queue wait far less, with the same people and the same work."""

from bcap_core.formats import from_document
from bcap_core.models import evaluate
from bcap_core.scenario import Scenario
from bcap_core.search import Plan
from bcap_core.teaching.lessons.base import Lesson, Searched, Step

CALLS = 42
"""An hour, for each of the two subjects."""
MINUTES = 5
AGENTS = 4
"""In each of the two teams."""
SECONDS, SHARE = 20, 0.8
"""The service level."""


def build(title: str) -> Lesson:
    """Two like M/M/c queues with unlimited room, and the one queue that pools them."""
    apart = _teams(title, ("Billing", "Repairs"), CALLS, AGENTS)
    enlarged = _teams(title, ("Billing", "Repairs"), CALLS, AGENTS + 1)
    pooled = _teams(title, ("All calls",), 2 * CALLS, 2 * AGENTS)
    before, hired, after = (evaluate(each).stations[0] for each in (apart, enlarged, pooled))
    level = f"{SHARE:.0%} in {SECONDS}\N{NO-BREAK SPACE}s"

    def saving(separate: Plan, shared: Plan) -> str:
        needed = sum(shared.servers)
        return f"It takes {needed:g} agents, which is {sum(separate.servers) - needed:g} fewer."

    return Lesson(
        title,
        question=f"Two teams of {AGENTS} agents each take {CALLS} calls an hour, of {MINUTES} "
        f"minutes each. Callers wait {before.wait:.1f} minutes on average. Suppose that any agent "
        "could take any call, from one queue. Nobody is hired and nobody works faster. Would the "
        "wait change, and by how much?",
        scenario=apart,
        steps=(
            Step(
                "Watch the two queues",
                apart,
                f"Agents are busy {before.busy:.1%} of the time. Now and then one is idle while "
                "callers wait for the other team.",
                action="animate",
            ),
            Step(
                "Pool the teams",
                pooled,
                f"The wait falls to {after.wait:.1f} minutes, or by "
                f"{1 - after.wait / before.wait:.0%}. Agents are still busy {after.busy:.1%} of "
                "the time.",
            ),
            Step(
                "Hire one for each team instead",
                enlarged,
                f"The wait falls to {hired.wait:.1f} minutes, and {hired.within_limit:.0%} are "
                f"answered within {SECONDS} seconds, up from {before.within_limit:.0%}.",
            ),
            Step(
                f"Staff two teams for {level}",
                apart,
                Searched((apart,), lambda plan: f"It takes {sum(plan.servers):g} agents."),
                action="optimize",
            ),
            Step(
                f"Staff the pool for {level}",
                pooled,
                Searched((apart, pooled), saving),
                action="optimize",
            ),
        ),
        explanation=(
            "With two queues a caller can wait while an agent of the other team sits idle, and "
            "that idle time is gone for good. With one queue it never happens. Erlang’s C formula "
            "gives the waits: at the same occupancy, twice the agents more than halve them.",
            "The spare agents that a service level needs grow only as the square root of the "
            "load, so large teams can be busier than small ones. Pooling pays less if agents are "
            "slower at the other subject, and short calls may then queue behind long ones.",
        ),
    )


def _teams(title: str, names: tuple[str, ...], calls: int, agents: int) -> Scenario:
    team = {
        "arrival_rate": f"{calls}/h",
        "service_time": f"{MINUTES} min",
        "servers": agents,
        "buffers": "unlimited",
        "wait_limit": f"{SECONDS} s",
        "wait_share": SHARE,
    }
    return from_document(
        {
            "name": title,
            "description": "Invented data, for a lesson.",
            "time_unit": "minute",
            "throughput_unit": "hour",
            "job_name": "call",
            "server_name": "agent",
            "place_name": "line",
            "stations": [{"name": name, **team} for name in names],
        }
    )
