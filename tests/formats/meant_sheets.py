"""The sheets in sheets/ against what their authors meant."""

import json
import math
from dataclasses import replace
from pathlib import Path

from bcap_core.formats import Choices, preview
from bcap_core.scenario.readable import clock_of

SHEETS = Path(__file__).with_name("sheets")
BATCHES = {
    batch: {
        folder + name: meant
        for name, meant in json.loads((SHEETS / folder / "meant.json").read_bytes()).items()
    }
    for batch, folder in (("first", ""), ("second", "second/"), ("third", "third/"))
}
MEANT = {name: meant for sheets in BATCHES.values() for name, meant in sheets.items()}
OUTCOMES = {
    "right": "with no edit, and every assumption left as it is",
    "right after answers": "to the preview's questions",
    "wrong, with a doubt": "the preview raises one, but its answers are not enough",
    "refused": "problems remain after all answers",
    "silently wrong": "no doubt is raised",
}
TYPED = {
    "hours_per_day": [str(halves / 2) for halves in range(8, 49)],
    "hours_per_shift": ["7", "10"],
}
"""What an author might type, besides the offered answers."""
UNSTATED = {"servers": 1, "scrap": 0, "arrival_rate": 0}


def faults_of(seen, meant):
    """How a preview differs from what was meant. Without a scenario, its problems."""
    scenario = seen.scenario
    if scenario is None:
        return [problem.message for problem in seen.problems] or ["no scenario"]
    if len(scenario.stations) != len(meant["stations"]):
        return [f"stations {[station.name for station in scenario.stations]}"] * 50
    clock = clock_of(scenario)
    second = float(clock.length("second")) if clock else math.nan
    has_arrivals = any("arrival_rate" in station for station in meant["stations"])
    faults = []
    for station, wanted in zip(scenario.stations, meant["stations"], strict=True):
        ours = {
            **vars(station),
            "service_time": 1 / station.service_rate / second,
            "arrival_rate": station.arrival_rate * second if has_arrivals else 0,
            **{name: (getattr(station, name) or 0) / second for name in ("mtbf", "mttr")},
        }
        for name, value in (UNSTATED | wanted).items():
            value = math.inf if value == "unlimited" else value
            if name != "name" and not math.isclose(ours[name], value, rel_tol=2e-3, abs_tol=1e-9):
                faults.append(f"{wanted['name']}: {name} is {ours[name]:.5g}, not {value:.5g}")
    # A sheet may have two columns that name a station, so stations are matched by position.
    theirs = {a.name: b["name"] for a, b in zip(scenario.stations, meant["stations"], strict=True)}
    ours = {(theirs[r.source], theirs[r.target]): r.probability for r in scenario.routes}
    wanted = {(r["from"], r["to"]): r["probability"] for r in meant.get("routes", ())}
    return faults + [
        f"{' to '.join(ends)}: {ours.get(ends, 0):.4g}, not {wanted.get(ends, 0):.4g}"
        for ends in {*ours, *wanted}
        if not math.isclose(ours.get(ends, 0), wanted.get(ends, 0), abs_tol=1e-3)
    ]


def answered(choices, question, answer):
    if question.column:
        answer = {**getattr(choices, question.choice), question.column: answer}
    return replace(choices, **{question.choice: answer})


def outcome_of(name):
    """A sheet's outcome, the answers that it took, and the faults that are left."""
    data, meant = (SHEETS / name).read_bytes(), MEANT[name]

    def attempt(choices):
        seen = preview(data, name, choices)
        faults = faults_of(seen, meant)
        return (seen.scenario is None, len(faults)), seen, faults

    choices, answers = Choices(), []
    distance, seen, faults = attempt(choices)
    has_doubt = seen.warnings or any(q.standing in ("open", "doubt") for q in seen.questions)
    while faults:
        trials = [
            (answered(choices, question, answer), f"{question.column or question.choice}={answer}")
            for question in seen.questions
            for answer in (*(o.value for o in question.options), *_typed(question, meant))
        ]
        results = [(attempt(trial), trial, label) for trial, label in trials]
        best = min(results, key=lambda result: result[0][0], default=None)
        if best is None or best[0][0] >= distance:
            break
        (distance, seen, faults), choices = best[:2]
        answers.append(best[2])
    if not faults:
        return "right after answers" if answers else "right", answers, faults
    wrong = "wrong, with a doubt" if has_doubt else "silently wrong"
    return "refused" if seen.scenario is None else wrong, answers, faults


def _typed(question, meant):
    rate = sum(station.get("arrival_rate", 0) for station in meant["stations"])
    if question.choice == "arrivals" and rate:
        return [f"{rate * 3600:.8g}/h"]
    return TYPED.get(question.choice, ())
