"""The answer as a sentence or three, for the page, the report and the terminal."""

from collections.abc import Mapping, Sequence
from dataclasses import fields, replace
from typing import Any, TypeVar

from bcap_core.compliance import LimitCheck
from bcap_core.errors import ScenarioError, printable
from bcap_core.measures import Evaluation
from bcap_core.scenario import Scenario
from bcap_core.scenario.constraints import Limit
from bcap_core.scenario.network import Network
from bcap_core.scenario.readable import rate_text
from bcap_core.scenario.stability import check_stable
from bcap_core.words import effects
from bcap_core.words.changes import MOST_NAMED, instructions, listed
from bcap_core.words.figures import is_priced, money
from bcap_core.words.limits import TYPED_DIGITS, limit_words
from bcap_core.words.nouns import nouns_of

Json = Mapping[str, Any]
_Result = TypeVar("_Result", Limit, LimitCheck, Evaluation)


def describe(
    scenario: Scenario,
    after: Evaluation | Json,
    before: Evaluation | Json | None = None,
    *,
    searched: bool = False,
    impossible: bool = False,
    confirmed: bool = True,
    conflict: Sequence[Limit | Json] = (),
) -> str:
    """What to change and what that gains, or how a design does if it is the scenario's own.

    The `scenario` holds today's design. `after` measures the design to describe, and `before`
    today's, unless it has no measures. `searched` says that a search chose `after`. If the request
    is `impossible`, `after` is the nearest design, `conflict` has the limits at fault, and
    `confirmed` is false while only a model says so. The page gives results as JSON has them.
    """
    design, today = (
        _evaluation(after),
        _evaluation(before) if before and _has_settled(before) else None,
    )
    if impossible:
        limits = [each if isinstance(each, Limit) else _read(Limit, each) for each in conflict]
        return printable(_impossible(scenario, design, limits, confirmed))
    steps = instructions(scenario, design.servers, design.buffers)
    if steps:
        return printable(" ".join([*steps, *_gains(scenario, design, today)]))
    standing = printable(_sentence(_standing(scenario, design)))
    if not searched:
        return standing
    if design.goal_met is False or any(check.met is False for check in design.limits):
        return f"Today’s design falls short, and the search found none better. {standing}"
    return f"Keep today’s design: the search found none better. {standing}"


def _gains(scenario: Scenario, after: Evaluation, before: Evaluation | None) -> list[str]:
    network = Network.of(scenario)
    clauses = [effect.clause() for effect in effects.effects(scenario, after, before)]
    sentences = [_sentence(clauses)]
    if before is None and _is_overloaded(network):
        sentences = ["Today’s design cannot keep up.", _sentence(clauses, "With the change, ")]
    if is_priced(scenario):
        today = network.cost(scenario.servers, scenario.buffers)
        sentences.append(_sentence([effects.cost(scenario, after.cost, today).clause()]))
    return sentences


def _standing(scenario: Scenario, design: Evaluation) -> list[str]:
    """How a design does, in two clauses."""
    found = effects.effects(scenario, design, None)
    usual = (effects.throughput(scenario, design, None), effects.congestion(scenario, design, None))
    subjects = {effect.subject for effect in found}
    found += [effect for effect in usual if effect.subject not in subjects]
    chosen = sorted(found[: effects.MOST_EFFECTS], key=lambda e: e.subject != "throughput")
    return [effect.clause() for effect in chosen]


def _impossible(
    scenario: Scenario, nearest: Evaluation, conflict: Sequence[Limit], confirmed: bool
) -> str:
    target, budget = scenario.objective.target_throughput, scenario.objective.budget
    demands = []
    if target is not None:
        jobs = nouns_of(scenario).job.many
        demands.append(f"reaches {rate_text(target, scenario, TYPED_DIGITS, jobs)}")
    if budget is not None:
        demands.append(f"costs at most {money(scenario, budget, TYPED_DIGITS)}")
    if conflict or not demands:
        named = [f"“{limit_words(scenario, limit)}”" for limit in conflict]
        limits = listed(named) if 0 < len(named) <= MOST_NAMED else "all the limits"
        demands.append(f"keeps {'both ' if len(named) == 2 else ''}{limits}")
    claim = _sentence([f"no design {' and '.join(demands)}"], "" if confirmed else "By the model, ")
    if budget is not None and not nearest.limits:
        return f"{claim} The smallest costs {money(scenario, nearest.cost)}."
    clauses = [replace(e, missed="").clause() for e in effects.effects(scenario, nearest, None)]
    return f"{claim} {_sentence(clauses, 'In the nearest, ')}"


def _sentence(clauses: Sequence[str], opening: str = "") -> str:
    text = opening + ", and ".join(clauses)
    return f"{text[0].upper()}{text[1:]}."


def _is_overloaded(network: Network) -> bool:
    try:
        check_stable(network, network.scenario.servers)
    except ScenarioError:
        return True
    return False


def _has_settled(given: Evaluation | Json) -> bool:
    """The figures of a run that was still filling up depend on its length."""
    return bool((given if isinstance(given, Mapping) else vars(given)).get("settled", True))


def _evaluation(given: Evaluation | Json) -> Evaluation:
    """As much of an evaluation as the sentence needs."""
    if isinstance(given, Evaluation):
        return given
    amounts = {
        name: tuple(float("inf") if n == "unlimited" else n for n in given[name])
        for name in ("servers", "buffers")
    }
    limits = tuple(_read(LimitCheck, check) for check in given["limits"])
    return _read(Evaluation, {**given, **amounts, "limits": limits, "stations": ()})


def _read(kind: type[_Result], given: Json) -> _Result:
    return kind(**{field.name: given[field.name] for field in fields(kind)})
