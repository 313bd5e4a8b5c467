"""Limits with their margins, and the percentiles of waits, for reading."""

import math
from collections.abc import Sequence

from bcap_core.cli.show.units import Unit, times
from bcap_core.cli.terminal import amount, heading, say, table
from bcap_core.compliance import LimitCheck
from bcap_core.scenario import Scenario
from bcap_core.search.plan import PlannedLimit
from bcap_core.simulation import Simulation
from bcap_core.simulation.distributions import Percentile
from bcap_core.words import is_priced, limit_value, limit_words, money, nouns_of

_VERDICTS = {True: "kept", False: "broken", None: "too close to call"}


def show_limits(scenario: Scenario, checks: Sequence[LimitCheck], by: str) -> None:
    """Each limit's value and margin, and for a plan's, what relaxing it would save."""
    if not checks:
        return
    heading(f"Limits, by {by}")
    columns = {
        "Limit": [limit_words(scenario, c) + " (assumed)" * c.assumed for c in checks],
        "Value": [limit_value(scenario, c, c.value) for c in checks],
        "95% interval": [
            " to ".join(limit_value(scenario, c, end) for end in (c.low, c.high)) * (c.low < c.high)
            for c in checks
        ],
        "Margin": [limit_value(scenario, c, c.margin, 2) for c in checks],
        "": [
            _VERDICTS[c.met] + ", binds" * (isinstance(c, PlannedLimit) and c.binds) for c in checks
        ],
    }
    if not any(columns["95% interval"]):
        del columns["95% interval"]
    table(list(columns), zip(*columns.values(), strict=True), words=(0, len(columns) - 1))
    for check in checks:
        if isinstance(check, PlannedLimit) and check.relaxed_to is not None:
            relaxed = limit_value(scenario, check, check.relaxed_to)
            say(f"Relaxing “{limit_words(scenario, check)}” to {relaxed} {_gain(scenario, check)}.")


def _gain(scenario: Scenario, limit: PlannedLimit) -> str:
    saving = limit.saving or 0.0
    if saving <= 0:
        return f"would improve the objective by {amount(abs(limit.objective_change or 0.0))}"
    if is_priced(scenario):
        net = -(limit.objective_change or 0.0)
        if scenario.objective.goal == "penalty" and not math.isclose(net, saving):
            return (
                f"would save {money(scenario, saving)}, or {money(scenario, net)} with the penalty"
            )
        return f"would save {money(scenario, saving)}"
    nouns = nouns_of(scenario)
    saved = ((nouns.server, limit.servers_saved), (nouns.place, limit.buffers_saved))
    fewer = " and ".join(f"{n} {noun.one if n == 1 else noun.many}" for noun, n in saved if n > 0)
    more = "".join(
        f", for {-n} more {noun.one if n == -1 else noun.many}" for noun, n in saved if n < 0
    )
    return f"would save {fewer}{more}"


def show_percentiles(scenario: Scenario, run: Simulation) -> None:
    """How long jobs stay in the network, and wait at each station where any do."""
    named = [("In the network", run.cycle_time_distribution)]
    waits = zip(run.stations, run.wait_distributions, strict=False)
    named += [(f"Wait at {station.name}", found) for station, found in waits]
    found = [(label, each.percentiles) for label, each in named if each and each.percentiles]
    rows = []
    for label, percentiles in found:
        if (longest := percentiles[-1].value) > 0:
            unit = times(scenario, longest / 3)
            rows.append((label, *(_percentile(each, unit) for each in percentiles), unit.label))
    if rows:
        heading("Percentiles, with 95% intervals")
        shares = [f"{each.share:.0%}" for each in found[0][1]]
        table(["", *shares, ""], rows, words=(0, len(shares) + 1))


def _percentile(found: Percentile, unit: Unit) -> str:
    reach = max(found.high - found.value, found.value - found.low)
    return unit(found.value, 3) + f" ±{unit(reach, 1)}" * (reach > 0)
