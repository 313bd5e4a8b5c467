"""A word as the user types it, and its plural. `web/words.js` has the same rules."""

import re
from dataclasses import dataclass
from typing import Self

from bcap_core.errors import printable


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


def _plural(word: str) -> str:
    """The regular English plural. A word in another script, or already plural, stays as it is."""
    if re.search(r"([^a-zA-Z]|[^aisu]s)$", word):
        return word
    if re.search(r"(s|x|z|ch|sh)$", word):
        return f"{word}es"
    return f"{word[:-1]}ies" if re.search(r"[^aeiou]y$", word) else f"{word}s"
