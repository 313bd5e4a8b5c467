"""The declarations that the page builds its controls from, as `web/catalog.d.ts` describes them.

The build writes them as a module, so that the page need not wait for Python to draw.
"""

from bcap_core.analysis.variation import PARAMETERS
from bcap_core.models import model_class
from bcap_core.scenario import Objective
from bcap_core.scenario.choices import METHODS, MODELS, Choice
from bcap_core.scenario.constraints import ASSUMED_LOSS_NOTE
from bcap_core.scenario.fields import FIELDS, Field
from bcap_core.scenario.goals import GOALS, Cheapest, Goal
from bcap_core.scenario.units import UNITS, Unit
from bcap_core.teaching.lessons import TITLES
from bcap_core.words.figures import PAPER

_OF_A_GOAL = (
    *("title", "summary", "statement", "met_words", "missed_words"),
    *("objective_is", "constrains", "takes_unlimited"),
)


def catalog() -> dict[str, object]:
    """Each export of the page's `catalog.js`, by its name."""
    station = {name: field for name, field in FIELDS["station"].items() if field.group}
    usual = {name: getattr(Objective(), name) for name in FIELDS["objective"]}
    objective = {name: value for name, value in usual.items() if value is not None}
    shared = (*FIELDS["route"].values(), *FIELDS["scenario"].values(), *station.values())
    defaults = {field.name: field.default for field in shared if field.default not in (None, "")}
    ways = [
        [name, *(other for other, field in station.items() if name in field.instead_of)]
        for name in station
    ]
    return {
        "FIELDS": {name: _field(field) for name, field in station.items()},
        "ALTERNATIVES": [names for names in ways if len(names) > 1],
        "OBJECTIVE_FIELDS": {name: _field(field) for name, field in FIELDS["objective"].items()},
        "SCENARIO_FIELDS": {name: _field(field) for name, field in FIELDS["scenario"].items()},
        "OBJECTIVE": objective,
        "DEFAULTS": defaults | objective,
        "GOALS": [_goal(name, goal) for name, goal in GOALS.items()],
        "LIMITS_GOAL": _goal("limits", Cheapest),
        "UNITS": {name: _unit(unit) for name, unit in UNITS.items()},
        "MODELS": [
            {**_choice(name, model), "takes_unlimited": model_class(name).takes_unlimited}
            for name, model in MODELS.items()
        ],
        "METHODS": [_choice(name, method) for name, method in METHODS.items()],
        "PARAMETERS": PARAMETERS,
        "LESSONS": TITLES,
        "PAPER": PAPER,
        "ASSUMED_LOSS_NOTE": ASSUMED_LOSS_NOTE,
    }


def _field(field: Field) -> dict[str, object]:
    return {
        "label": field.label,
        "symbol": field.symbol,
        "help": field.help,
        "group": field.group,
        "kind": field.kind,
        "choices": field.choices,
        "version": field.version,
        "limit": field.limit,
        "is_text": field.range is None,
        "takes_unlimited": bool(field.unlimited),
    }


def _goal(name: str, goal: type[Goal]) -> dict[str, object]:
    return {"name": name, **{part: getattr(goal, part) for part in _OF_A_GOAL}}


def _unit(unit: Unit) -> dict[str, object]:
    return vars(unit) | {"multiple": float(unit.multiple)}


def _choice(name: str, choice: Choice) -> dict[str, object]:
    return {
        "name": name,
        "label": choice.title,
        "summary": choice.description,
        "from_paper": choice.from_paper,
        "desktop_only": not choice.in_browser,
    }
