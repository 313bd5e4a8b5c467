"""Three approximations of one network, judged by simulating it."""

from dataclasses import replace

from bcap_core.models import evaluate
from bcap_core.scenario import Station
from bcap_core.search import Plan
from bcap_core.teaching.lessons.base import Lesson, Searched, Step, describe, line


def build(title: str) -> Lesson:
    """A loaded line of paired servers with no buffers, under the paper's model."""
    stations = (Station(name, 10, scv=1.5, servers=2) for name in ("Scan", "Check", "Stamp"))
    first, *others = stations
    start = replace(line(title, replace(first, arrival_rate=12), *others), model="published")
    gem, blocking = replace(start, model="gem"), replace(start, model="blocking")
    high, low, close = (evaluate(scenario).throughput for scenario in (start, gem, blocking))
    ceiling = evaluate(replace(blocking, stations=start.stations[:1], routes=())).throughput

    def promise(plan: Plan) -> str:
        actual = evaluate(blocking.with_allocation(plan.servers, plan.buffers)).objective
        return (
            f"It picks {describe(plan)}, and promises Z = {plan.objective:.1f}. The blocking "
            f"model puts that design at about {actual:.0f}. See which the simulation supports."
        )

    return Lesson(
        title,
        question=f"The model behind the paper’s tables says that this line passes {high:.2f} of "
        "its 12 forms an hour. A formula is quick, but it rests on assumptions. How would you "
        "know whether to believe it?",
        scenario=start,
        steps=(
            Step(
                "Check it by simulation",
                start,
                "The simulation finds less. It must: by Erlang’s loss formula, Scan alone lets "
                f"in at most {ceiling:.2f} an hour.",
                view="models",
            ),
            Step(
                "Try the expansion method",
                gem,
                f"The GEM gives {low:.2f}, which is too low. It drops jobs at every station, "
                "though only the first can lose them.",
                view="models",
            ),
            Step(
                "Try the blocking model",
                blocking,
                f"It gives {close:.2f}, the nearest of the three to the simulation.",
                view="models",
            ),
            Step(
                "Design by the paper’s model",
                start,
                Searched((start,), promise),
                view="models",
                action="optimize",
            ),
        ),
        explanation=(
            "A model’s error is a bias: it is the same every time, and nothing in the answer "
            "shows it. A simulation’s error is noise: it shrinks as the run goes on, and the "
            "95% interval shows how much is left.",
            "A search needs hundreds of quick answers, so it runs on a model, and it will exploit "
            "that model’s bias. Search with a model, then check the winner by simulation.",
        ),
    )
