"""What the package raises, and how it words it."""

import difflib
import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

UNPRINTABLE = re.compile(
    "[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufeff\ufffe\uffff]"
)
"""Characters that move a terminal's cursor, reverse its text or cannot be encoded."""


@dataclass(frozen=True)
class Place:
    """Where in the user's input something is. Parts that do not apply are None.

    `line` and `column` count from 1. `index` is a station's position in its list, from 0, for
    when its name is missing or not its own.
    """

    station: str | None = None
    route: tuple[str, str] | None = None
    field: str | None = None
    line: int | None = None
    column: int | None = None
    index: int | None = None


class ScenarioError(ValueError):
    """Bad input. The message names the place and the cure; `place` is for editors.

    The message is one line, safe to print whatever the input held.
    """

    def __init__(self, message: str, place: Place | None = None) -> None:
        super().__init__(printable(message))
        self.place = place or Place()

    def at(self, line: int, column: int | None = None, word: str = "line") -> "ScenarioError":
        """The same error, with the line of the file in which it was found."""
        place = replace(self.place, line=line, column=column)
        return ScenarioError(f"{self} ({word.capitalize()} {line}.)", place)


class ConvergenceError(ArithmeticError):
    """A model's equations did not settle, so there is no number to trust."""


def printable(text: str) -> str:
    """The text with its control characters spelled out as in JSON, such as \\n and \\u001b."""
    short = {"\n": "\\n", "\r": "\\r", "\t": "\\t"}
    return UNPRINTABLE.sub(lambda found: short.get(found[0], f"\\u{ord(found[0]):04x}"), text)


def quoted(text: str) -> str:
    """A user's text for a message: in quotes, printable and of bounded length."""
    return f'"{printable(text if len(text) <= 80 else text[:77] + "...")}"'


def shown(value: object) -> str:
    """Any value for a message, in the words of JSON."""
    if isinstance(value, str):
        return quoted(value)
    if isinstance(value, bool) or value is None:
        return {True: "true", False: "false", None: "empty"}[value]
    if isinstance(value, int | float):
        return "a huge number" if isinstance(value, int) and abs(value) > 1e300 else f"{value:.12g}"
    if isinstance(value, list | tuple):
        return "a list"
    return "an object" if isinstance(value, dict) else f"a {type(value).__name__}"


def listed(names: Iterable[str], most: int = 12) -> str:
    """Quoted names with commas between them, and a count of those beyond `most`."""
    names = list(names)
    rest = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(map(quoted, names[:most])) + rest


def nearest(word: str, choices: Iterable[str], cutoff: float = 0.6) -> str | None:
    """The choice that a misspelt word most likely stands for, if any is close."""
    folded = {choice.casefold()[:40]: choice for choice in choices}
    close = difflib.get_close_matches(word.casefold()[:40], folded, n=1, cutoff=cutoff)
    return folded[close[0]] if close else None


def suggestion(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the nearest choice, or else all of them."""
    choices = list(choices)
    close = nearest(word, choices)
    return f"Did you mean {quoted(close)}?" if close else f"Choose from {listed(choices, 24)}."
