"""The user's words for jobs, servers and waiting places. `web/words.js` has the same rules."""

import re
from dataclasses import dataclass
from typing import NamedTuple, Self

from bcap_core.errors import printable
from bcap_core.scenario import Scenario


@dataclass(frozen=True)
class Noun:
    """A word in the singular and the plural."""

    one: str
    many: str

    @classmethod
    def of(cls, typed: str, default: str) -> Self:
        """Read "bed", or "person/people" where the plural is irregular."""
        one, _, many = (part.strip() for part in printable(typed).partition("/"))
        one = one or default
        return cls(one, many or _plural(one))

    def count(self, amount: int) -> str:
        """Such as "1 bed" or "1,200 beds"."""
        return f"{amount:,} {self.one if amount == 1 else self.many}"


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


def _plural(word: str) -> str:
    """The regular English plural. A word in another script, or already plural, stays as it is."""
    if re.search(r"([^a-zA-Z]|[^aisu]s)$", word):
        return word
    if re.search(r"(s|x|z|ch|sh)$", word):
        return f"{word}es"
    return f"{word[:-1]}ies" if re.search(r"[^aeiou]y$", word) else f"{word}s"
