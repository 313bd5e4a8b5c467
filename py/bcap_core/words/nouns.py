"""The user's words for jobs, servers and waiting places. `web/words.js` has the same rules."""

import re
from typing import NamedTuple

from bcap_core.errors import printable
from bcap_core.formats.noun import Noun
from bcap_core.scenario import Scenario


class Nouns(NamedTuple):
    """What a scenario calls its jobs, its servers and its waiting places."""

    job: Noun
    server: Noun
    place: Noun


def nouns_of(scenario: Scenario) -> Nouns:
    """The scenario's own words, and plain ones where it has none."""
    return Nouns(
        Noun.of(scenario.job_name, "job"),
        Noun.of(scenario.server_name, "server"),
        Noun.of(scenario.place_name, "waiting place"),
    )


def preposition(scenario: Scenario) -> str:
    """Beds are in a ward, and everything else is at a station."""
    return "in" if re.search(r"\b(bed|cot|room)$", nouns_of(scenario).server.one) else "at"


def at_station(scenario: Scenario, name: str) -> str:
    """Such as "in Ward" or "at Calls"."""
    return f"{preposition(scenario)} {printable(name)}"
