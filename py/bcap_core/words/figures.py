"""Shares, counts and money as a sentence gives them."""

import math
import unicodedata

from bcap_core.errors import printable
from bcap_core.scenario import Objective, Scenario
from bcap_core.scenario.choices import MODELS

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


def number(value: float, digits: int = 3) -> str:
    """At most `digits` significant figures, but never rounded whole units."""
    decimals = max(digits - 1 - math.floor(math.log10(abs(value))), 0) if value else 0
    text = f"{value:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def percent(share: float, digits: int = 2) -> str:
    """Such as "18%" or "4.7%". Only all reads as 100%, and only none as 0%."""
    if 0 < share < NEGLIGIBLE_SHARE:
        return f"under {percent(NEGLIGIBLE_SHARE)}"
    while share < 1 - NEGLIGIBLE_SHARE and number(100 * share, digits) == "100":
        digits += 1
    return f"{number(100 * share, digits)}%"


def money(scenario: Scenario, value: float, digits: int = 4) -> str:
    """Such as "€12", "€12.50" or "12.50 CHF"."""
    figure, currency = number(value, digits), printable(scenario.currency)
    if not currency:
        return figure
    if figure[-2:-1] == ".":
        figure = f"{value:,.2f}"
    is_sign = len(currency) == 1 and unicodedata.category(currency) == "Sc"
    return currency + figure if is_sign else f"{figure} {currency}"


def duration(scenario: Scenario, value: float, digits: int = 3) -> str:
    """A time with its unit."""
    return f"{number(value, digits)} {printable(scenario.time_unit) or 'time units'}"


def flow(scenario: Scenario, value: float, noun: str, digits: int = 3) -> str:
    """Such as "27 parts per hour"."""
    return f"{number(value, digits)} {noun} per {printable(scenario.time_unit) or 'time unit'}"
