"""Shares, rates and money as a sentence gives them."""

import unicodedata

from bcap_core.errors import printable
from bcap_core.scenario import Objective, Scenario
from bcap_core.scenario.choices import MODELS
from bcap_core.scenario.readable import figure, rate_scale, rate_text

PAPER = "van Woensel"
"""A scenario whose description cites the paper poses its problem, at its prices."""

NEGLIGIBLE_SHARE = 1e-6


def is_priced(scenario: Scenario) -> bool:
    """Whether the cost means anything. If not, count the servers and places, and show no cost.

    The default prices and penalty are the paper's, so they count in its models and examples.
    """
    objective, default = scenario.objective, Objective()
    return (
        (objective.server_cost, objective.buffer_cost) != (default.server_cost, default.buffer_cost)
        or objective.penalty not in (None, default.penalty)
        or objective.budget is not None
        or any(s.server_cost is not None or s.buffer_cost is not None for s in scenario.stations)
        or bool(scenario.currency)
        or MODELS[scenario.model].from_paper
        or PAPER in scenario.description
    )


def percent(share: float, digits: int = 2) -> str:
    """Such as "18%" or "4.7%". Only all reads as 100%, and only none as 0%."""
    if 0 < share < NEGLIGIBLE_SHARE:
        return "under 0.0001%"
    while share < 1 - NEGLIGIBLE_SHARE and figure(100 * share, digits) == "100":
        digits += 1
    return f"{figure(100 * share, digits)}%"


def flow(scenario: Scenario, rate: float, digits: int) -> str:
    """A rate as throughput is shown, with its unit where that is not the scenario's time unit."""
    return f"{rate:.{digits}g}" if rate_scale(scenario) == 1 else rate_text(rate, scenario, digits)


def money(scenario: Scenario, value: float, digits: int = 4) -> str:
    """Such as "€12", "€12.50" or "12.50 CHF"."""
    amount, currency = figure(value, digits), printable(scenario.currency)
    if not currency:
        return amount
    if amount[-2:-1] == ".":
        amount = f"{value:,.2f}"
    is_sign = len(currency) == 1 and unicodedata.category(currency) == "Sc"
    return currency + amount if is_sign else f"{amount} {currency}"
