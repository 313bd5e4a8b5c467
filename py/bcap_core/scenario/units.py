"""The units of time, how long each is, and the notations in which times and rates are typed."""

import re
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal


@dataclass(frozen=True)
class Unit:
    """A unit that is `multiple` times the unit `base`. `spellings` is a regular expression.

    Where the length depends on working hours, the scenario's field `setting` gives the multiple.
    """

    symbol: str
    spellings: str
    multiple: Fraction = Fraction(1)
    base: str = ""
    setting: str = ""


UNITS = {
    "millisecond": Unit("ms", "ms|msecs?|milliseconds?", Fraction(1, 1000), "second"),
    "second": Unit("s", "s|secs?|seconds?"),
    "minute": Unit("min", "mins?|minutes?|[jpu]pm", Fraction(60), "second"),
    "hour": Unit("h", "h|hrs?|hours?|hourly|[jpu]ph", Fraction(60), "minute"),
    "shift": Unit("shift", "shifts?", Fraction(8), "hour", "hours_per_shift"),
    "day": Unit("d", "d|days?|daily", Fraction(24), "hour", "hours_per_day"),
    "week": Unit("wk", "wks?|weeks?|weekly", Fraction(7), "day", "days_per_week"),
    "month": Unit("month", "months?|monthly", Fraction(365, 7 * 12), "week"),
    "year": Unit("yr", "yrs?|years?|yearly|annum|annual|annually", Fraction(12), "month"),
}
"""Each unit by its name, the shortest first."""

ANY_UNIT = f"(?:{'|'.join(unit.spellings for unit in UNITS.values())})"
"""A regular expression for every spelling, in lower case."""


class GuessedUnit(str):
    """A time unit that nobody gave, although some numbers have no unit of their own."""


def unit_named(word: str) -> str | None:
    """The name of the unit that a word such as "Hrs" stands for. None for any other label."""
    plain = word.strip().casefold().removesuffix(".")
    return next((name for name, u in UNITS.items() if re.fullmatch(u.spellings, plain)), None)


def unit_in(remark: str) -> str | None:
    """The unit that a lower-case text names anywhere, if any."""
    found = (name for name, u in UNITS.items() if re.search(rf"\b(?:{u.spellings})\b", remark))
    return next(found, None)


def settings_between(*units: str) -> list[str]:
    """The scenario's fields on which a conversion among these units depends."""
    chains = [set(_chain(unit)) for unit in units]
    crossed = set().union(*chains) - set(UNITS).intersection(*chains)
    return [unit.setting for name, unit in UNITS.items() if unit.setting and name in crossed]


def _chain(name: str) -> list[str]:
    return [name, *_chain(UNITS[name].base)] if name else []


@dataclass(frozen=True)
class Notation:
    """How a time or a rate was typed, but for its number.

    Times have the style "time" (42 s), "clock" (1:30 min), "bare clock" (1:30) or "long clock"
    (1:30:00). Rates have "/" (12/h), "per" (300 per day) or "every" (every 5 min).
    """

    unit: str
    style: Literal["time", "clock", "bare clock", "long clock", "/", "per", "every"] = "time"
    in_full: bool = False
    """Whether the unit has its name, and not its symbol."""
    span: int = 1
    """The 30 in "100 per 30 min"."""

    @property
    def is_rate(self) -> bool:
        return self.style in ("/", "per", "every")

    @property
    def counts_jobs(self) -> bool:
        """Whether its number is one of jobs, and not a length of time."""
        return self.style in ("/", "per")

    def around(self, number: str) -> str:
        """The text for a number, which is already in the form of a clock if the style is."""
        if self.style in ("bare clock", "long clock"):
            return number
        word = self.unit if self.in_full else UNITS[self.unit].symbol
        if word == self.unit and (self.span > 1 if self.counts_jobs else number != "1"):
            word += "s"
        if self.span > 1:
            return f"{number} per {self.span} {word}"
        pattern = {"/": "{}/{}", "per": "{} per {}", "every": "every {} {}"}
        return pattern.get(self.style, "{} {}").format(number, word)


Notations = tuple[tuple[str, Notation], ...]
"""The notation of each field that was typed with a unit, by the field's name in a file."""


@dataclass(frozen=True)
class Clock:
    """A scenario's time unit and working hours, which together convert any other unit."""

    unit: str
    hours_per_shift: float | None = None
    hours_per_day: float | None = None
    days_per_week: float | None = None

    def length(self, unit: str) -> Fraction:
        """How many time units make one of this unit."""
        return self._seconds(unit) / self._seconds(self.unit)

    def value(self, amount: Fraction, notation: Notation) -> Fraction:
        """A typed amount as a time or a rate in the time unit."""
        length = self.length(notation.unit) * notation.span
        if notation.style == "every":
            return 1 / (amount * length)
        return amount / length if notation.is_rate else amount * length

    def amount(self, value: Fraction, notation: Notation) -> Fraction:
        """The number to type for a time or a rate: the inverse of `value`."""
        one = self.value(Fraction(1), notation)
        return one / value if notation.style == "every" else value / one

    def _seconds(self, name: str) -> Fraction:
        unit = UNITS[name]
        given = getattr(self, unit.setting) if unit.setting else None
        multiple = Fraction(str(given)) if given else unit.multiple
        return multiple * self._seconds(unit.base) if unit.base else multiple
