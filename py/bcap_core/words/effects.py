"""The few measures that matter to a scenario's question, and how each is said."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from bcap_core.measures import Evaluation
from bcap_core.scenario import Scenario
from bcap_core.scenario.constraints import Limit
from bcap_core.scenario.readable import figure, rate_scale, throughput_unit
from bcap_core.words.figures import NEGLIGIBLE_SHARE, money, percent
from bcap_core.words.limits import TYPED_DIGITS, bound_words, gives_up, in_time, limit_value
from bcap_core.words.nouns import at_station, nouns_of

MOST_EFFECTS = 2


@dataclass(frozen=True)
class Effect:
    """A measure, with its value in the design described and perhaps in today's.

    `figure` writes a value to so many digits, and `unit` follows the last figure of a clause.
    `bound` is the limit or the target on it, and `missed` names that if the design misses it.
    """

    subject: str
    figure: Callable[[float, int], str]
    after: float
    before: float | None = None
    digits: int = 2
    is_plural: bool = False
    unit: str = ""
    bound: float | None = None
    missed: str = ""
    alone: str = ""
    """Its clause where there is nothing to compare with, if "X is Y" will not do."""

    def clause(self) -> str:
        """Such as "refusals fall from 18% to 4.7%"."""
        after = self._written(self.after)
        before = None if self.before is None else self._written(self.before)
        ending = "" if self.is_plural else "s"
        if self.before is None:
            text = self.alone.replace("{}", after, 1) or f"{self.subject} is {after}"
        elif before == after:
            text = f"{self.subject} stay{ending} at {after}"
        else:
            verb = "rise" if self.after > self.before else "fall"
            text = f"{self.subject} {verb}{ending} from {before} to {after}"
        return text + self.unit + (f" ({self.missed})" if self.missed else "")

    def _written(self, value: float) -> str:
        """With the digits that it takes to tell a value from its bound."""
        for digits in range(self.digits, TYPED_DIGITS):
            if self.bound is None or self.figure(value, digits) != self.figure(self.bound, digits):
                return self.figure(value, digits)
        return self.figure(value, self.digits)


def effects(scenario: Scenario, after: Evaluation, before: Evaluation | None) -> list[Effect]:
    """What the goal asks for, then the limits: those that are broken, mended or tightest first."""
    old = {(c.field, c.station): c for c in (before.limits if before else ())}
    ranked = []
    for check in after.limits:
        was = old.get((check.field, check.station))
        effect = _limited(scenario, check, check.value, was.value if was else None)
        is_kept, was_kept = check.met is not False, was is None or was.met is not False
        if not (check.assumed and is_kept and was_kept):
            rank = (is_kept, was_kept, check.margin / (check.bound or 1))
            missed = "" if is_kept else f"the limit is {bound_words(scenario, check)}"
            ranked.append((rank, replace(effect, bound=check.bound, missed=missed)))
    found = [effect for _, effect in sorted(ranked, key=lambda pair: pair[0])]
    if scenario.objective.goal in ("target_throughput", "budget") or not found:
        found.insert(0, _main(scenario, after, before))
    return found[:MOST_EFFECTS]


def throughput(scenario: Scenario, after: Evaluation, before: Evaluation | None) -> Effect:
    """The throughput, against any target."""
    target, scale = scenario.objective.target_throughput, rate_scale(scenario)
    missed = ""
    if target is not None and after.throughput < target and after.goal_met is False:
        missed = f"the target is {figure(target * scale, TYPED_DIGITS)}"
    return Effect(
        "throughput",
        lambda value, digits: figure(value * scale, digits),
        after.throughput,
        before.throughput if before else None,
        digits=3,
        unit=f" {nouns_of(scenario).job.many} per {throughput_unit(scenario)}",
        bound=target,
        missed=missed,
    )


def cost(scenario: Scenario, after: float, before: float) -> Effect:
    """The cost, which is known even of a design that has no measures."""
    return Effect("the cost", partial(money, scenario), after, before, digits=4)


def congestion(scenario: Scenario, after: Evaluation, before: Evaluation | None) -> Effect:
    """The share lost or, where nobody is lost, the time in the network."""
    lost, was_lost = after.loss_fraction, before.loss_fraction if before else None
    if lost is not None and max(lost, was_lost or 0.0) >= NEGLIGIBLE_SHARE:
        return _limited(scenario, Limit("max_loss", None, 0, False), lost, was_lost)
    stay = Limit("max_cycle_time", None, 0, False)
    return _limited(scenario, stay, after.cycle_time, before.cycle_time if before else None)


def _main(scenario: Scenario, after: Evaluation, before: Evaluation | None) -> Effect:
    if after.loss_fraction is None or scenario.objective.goal in ("target_throughput", "budget"):
        return throughput(scenario, after, before)
    return congestion(scenario, after, before)


def _limited(scenario: Scenario, limit: Limit, after: float, before: float | None) -> Effect:
    """The measure that a limit's field bounds."""
    jobs = nouns_of(scenario).job.many
    if limit.field == "max_loss":
        subject, fate = ("losses", "lost") if gives_up(scenario) else ("refusals", "refused")
        alone = f"{{}} of {jobs} are {fate}"
        return Effect(subject, percent, after, before, is_plural=True, alone=alone)
    is_named = limit.station is not None and len(scenario.stations) > 1
    where = f" {at_station(scenario, limit.station or '')}" if is_named else ""
    written = partial(limit_value, scenario, limit)
    if limit.field == "wait_share":
        deed = f"{in_time(scenario, limit.station)}{where}"
        return Effect(f"the share who {deed}", written, after, before, alone=f"{{}} {deed}")
    subjects = {
        "max_cycle_time": "the mean time in the network",
        "max_wip": f"the mean number of {jobs} in the network",
        "max_wait": f"the mean wait{where}",
        "max_occupancy": f"occupancy{where}",
    }
    return Effect(subjects[limit.field], written, after, before)
