"""The theorem of section 2.2: a buffer place pays only if it gains more than its price over α."""

from dataclasses import replace

from bcap_core.models import evaluate
from bcap_core.scenario import Objective, Scenario, Station
from bcap_core.teaching.lessons.base import Lesson, Searched, Step, changed, describe, line

PENALTY = 100
HIGH_PENALTY = 1000


def build(title: str) -> Lesson:
    """The station of section 2.2, with the best number of servers and no buffer."""
    station = Station("Oven", service_rate=2, arrival_rate=1, servers=4)
    start = replace(line(title, station, objective=Objective(0.5, 0.5, PENALTY)), currency="€")
    cheap = replace(start, objective=Objective(0.9, 0.1, PENALTY))
    strict = replace(start, objective=Objective(0.5, 0.5, HIGH_PENALTY))
    gain = evaluate(changed(start, buffers=1)).throughput - evaluate(start).throughput
    return Lesson(
        title,
        question="About one batch of dough an hour comes to four ovens. It is lost if all are "
        f"taken, at a cost of α = {PENALTY}. A rack for one batch to wait on costs 0.5 an hour, "
        "as an oven does, and it would save some batches. Is it worth having?",
        scenario=start,
        steps=(
            Step(
                "Add a rack",
                changed(start, buffers=1),
                f"It gains {gain:.4f} batches an hour. That is below 0.5/{PENALTY} = "
                f"{0.5 / PENALTY:g}, so {_objective_change(start)}.",
            ),
            Step(
                "Make the rack cheap",
                changed(cheap, buffers=1),
                f"With a rack at 0.1 and an oven at 0.9, the threshold is {0.1 / PENALTY:g}. The "
                f"same gain clears it, so with the rack {_objective_change(cheap)}.",
            ),
            Step(
                "Make losses dear instead",
                changed(strict, buffers=1),
                Searched(
                    (strict,),
                    lambda plan: (
                        f"With α = {HIGH_PENALTY} the threshold is {0.5 / HIGH_PENALTY:g}, so "
                        f"with the rack {_objective_change(strict)}. Yet an oven at the same "
                        f"price gains more: the best design has {describe(plan)}."
                    ),
                ),
            ),
            Step(
                "See when buffers come in",
                start,
                "The best design has no buffer while a server costs no more than a buffer place.",
                view="sweep/price_ratio",
            ),
        ),
        explanation=(
            "The objective is Z = cost + α × the rate of lost jobs. One more buffer place adds "
            "its price, and takes away α times the throughput that it gains, Δθ. So it pays only "
            "if Δθ > price/α. This is the theorem of van Woensel and others (2009), who write "
            "that price as 1 − ω.",
            "The threshold is not zero. A buffer can raise throughput and still make the design "
            "worse, which is why a line with no buffers can be the best one.",
        ),
    )


def _objective_change(bufferless: Scenario) -> str:
    before, after = (evaluate(changed(bufferless, buffers=n)).objective or 0.0 for n in (0, 1))
    return f"Z {'rises' if after > before else 'falls'} from {before:.3f} to {after:.3f}"
