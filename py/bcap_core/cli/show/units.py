"""Figures in a scenario's own units and words."""

from dataclasses import dataclass

from bcap_core.cli.terminal import MISSING, amount, number
from bcap_core.scenario import Scenario
from bcap_core.scenario.readable import rate_scale, throughput_unit, time_scale
from bcap_core.search.plan import Design, SimulatedDesign, total
from bcap_core.simulation import Interval
from bcap_core.words import nouns_of


@dataclass(frozen=True)
class Unit:
    """Its `factor` takes figures from the scenario's time unit into the one with this `label`."""

    factor: float = 1.0
    label: str = ""

    def __call__(self, value: float | None, digits: int = 5, sign: str = "") -> str:
        return MISSING if value is None else number(value * self.factor, digits, sign)

    def span(self, interval: Interval | None, digits: int) -> str:
        """An interval, or nothing for a figure that is certain."""
        if interval is None or interval.low == interval.high:
            return ""
        return f"{self(interval.low, digits)} to {self(interval.high, digits)}"

    def over(self, title: str) -> str:
        """A column's heading."""
        return f"{title} ({self.label})" if self.label else title


def rates(scenario: Scenario) -> Unit:
    """The unit of throughput."""
    per = throughput_unit(scenario) if scenario.time_unit else "unit of time"
    return Unit(rate_scale(scenario), f"{nouns_of(scenario).job.many} per {per}")


def times(scenario: Scenario, typical: float) -> Unit:
    """A unit that suits times of about this size."""
    return Unit(*time_scale(typical, scenario)) if scenario.time_unit else Unit()


def amount_titles(scenario: Scenario) -> tuple[str, str]:
    """The headings for servers and for buffers."""
    nouns = nouns_of(scenario)
    places = nouns.place.many if scenario.place_name else "buffers"
    servers, buffers = (word[0].upper() + word[1:] for word in (nouns.server.many, places))
    return servers, buffers


def units_or_cost(design: Design | SimulatedDesign, is_priced: bool) -> str:
    """What a design costs. With no prices given, its servers and places are counted."""
    return amount(design.cost if is_priced else total(design.servers) + total(design.buffers))
