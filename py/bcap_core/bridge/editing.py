"""What the page needs to know after each edit, before any model is asked."""

import math

from bcap_core.analysis.variation import current_values
from bcap_core.errors import Place
from bcap_core.formats.samples import measured_times, service_from_samples, without_unit
from bcap_core.models import answering_model, model_class
from bcap_core.scenario import Scenario, Station
from bcap_core.scenario.network import Network
from bcap_core.scenario.notices import notices


def check(scenario: Scenario) -> dict[str, object]:
    """A scenario in its standard form, and what follows from it. Decoding it validated it."""
    values = current_values(scenario).items()
    network = Network.of(scenario)
    refused = model_class(scenario.model).refuses(network)
    return {
        "scenario": scenario,
        "notices": notices(scenario),
        # JSON has no infinity, but JavaScript reads this word as a number.
        "parameters": {name: "Infinity" if value == math.inf else value for name, value in values},
        "conversions": [_conversions(station) for station in scenario.stations],
        "answering_model": answering_model(network),
        "unsupported": refused.words if refused else None,
    }


def samples(text: str) -> dict[str, object]:
    """Pasted times, with their mean and variability, and their unit if they name one."""
    numbers, notation = without_unit(text, Place())
    times = measured_times(numbers)
    return {**vars(service_from_samples(times)), "times": times, "unit": notation and notation.unit}


def _conversions(station: Station) -> dict[str, float]:
    """A station's service, in each of the ways that it can be given."""
    cv = math.sqrt(station.scv)
    return {
        "service_rate": station.service_rate,
        "service_time": 1 / station.service_rate,
        "scv": station.scv,
        "cv": cv,
        "service_sd": cv / station.service_rate,
    }
