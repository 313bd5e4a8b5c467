"""What the titles, footnotes and labelled cells around a table say: demand, hours and units.

Each is only offered as the likeliest answer to a question.
"""

import re
from collections.abc import Iterator, Sequence

from bcap_core.formats.numerals import NumeralError, decimal_mark, read_number
from bcap_core.formats.table.grid import Row
from bcap_core.formats.table.headings.heading import read_heading, split_unit, words_in
from bcap_core.formats.table.stations.derived import as_rate
from bcap_core.formats.table.stations.values import CURRENCY, with_unit
from bcap_core.scenario.units import Notation, unit_named

_MOST_ROWS = 100
_NUMBER = r"(\d+(?:[.,]\d+)?)"
_HOURS = r"(?:\w+ )?(?:hours?|hrs?|h)\b"
_MINUTES = r"(?:\w+ )?(?:minutes?|mins?)\b"
_PER = "(?:per|a|/)"
_WORKING_DAYS = 5
"""Of a week for which only the hours are stated."""


class Remarks:
    """The rows around a table."""

    def __init__(self, rows: Sequence[Row]) -> None:
        self._rows = [row.texts for row in rows[:_MOST_ROWS]]
        self._lines = [" ".join(words_in(" ".join(texts))) for texts in self._rows]

    def rates(self) -> list[str]:
        """Rates that may be the demand, as in "Demand: 400 per day" or "about 70 cars an hour"."""
        found = (rate for texts in self._rows for rate in (*_in_prose(texts), *_labelled(texts)))
        return list(dict.fromkeys(found))[:3]

    def time_unit(self) -> Notation | None:
        """The unit in a title such as "Times in minutes" or "Rates per hour"."""
        for line in self._lines:
            found = re.search(r"\b(?:in|rates per) (\w{3,})\b|\b(\w{3,}s) per\b", line)
            if found and (unit := unit_named(found[1] or found[2])):
                return Notation(unit)
        return None

    def working_time(self) -> dict[str, float]:
        """The hours of a day and of a shift, and the days of a week, as far as they are stated."""
        stated: dict[str, float] = {}
        if hours := self._find(f"{_NUMBER} {_HOURS} {_PER} week"):
            stated |= {"days_per_week": _WORKING_DAYS, "hours_per_day": hours / _WORKING_DAYS}
        if days := self._find(f"{_NUMBER} (?:working )?days? {_PER} week"):
            stated |= {"days_per_week": days} | ({"hours_per_day": hours / days} if hours else {})
        for period in ("shift", "day"):
            for unit, length in ((_HOURS, 1), (_MINUTES, 60)):
                forms = (
                    f"{_NUMBER} {unit} (?:{_PER} )?{period}",
                    f"{period} (?:is )?{_NUMBER} {unit}",
                )
                if number := self._find(*forms, f"{unit} {_PER} {period} {_NUMBER}"):
                    stated[f"hours_per_{period}"] = number / length
        if hours := self._find(rf"shifts? (?:x |of )?{_NUMBER} {_HOURS}"):
            stated["hours_per_shift"] = hours
        if (shifts := self._find(f"{_NUMBER} shifts")) and "hours_per_shift" in stated:
            stated.setdefault("hours_per_day", shifts * stated["hours_per_shift"])
        if any("24 / 7" in line for line in self._lines):
            stated = {"hours_per_day": 24, "days_per_week": 7} | stated
        return {name: number for name, number in stated.items() if number <= 24}

    def _find(self, *patterns: str) -> float | None:
        found = (re.search(pattern, line) for pattern in patterns for line in self._lines)
        return next((_number(each[1]) for each in found if each), None)


def _labelled(texts: Sequence[str]) -> Iterator[str]:
    """A label with a unit, and its number: "Takt time (s)" and 72."""
    text = " | ".join(texts)[:300]
    for label, amount, after in re.findall(
        r"([^|:=]+?)\s*[:=]?\s*[|:=]\s*([\d.,]+)\s*\|?([^|]*)", text
    ):
        heading, number = read_heading(label.replace("/Hr", " per hour")), _number(amount)
        unit = heading.unit or split_unit(["1", *words_in(after)[:1]])[0]
        if unit and number and not CURRENCY.search(label):
            if unit.is_rate:
                yield str(with_unit(number, unit, is_rate=True))
            elif heading.meaning in ("takt", "interarrival"):
                yield str(as_rate(with_unit(number, unit, is_rate=False)))


def _in_prose(texts: Sequence[str]) -> Iterator[str]:
    for found in re.finditer(
        r"(?<![\w$€£.,:/-])(\d[\d.,]*)(?= ?((?:[^\W\d]|/).{0,40}))", " ".join(texts)[:300]
    ):
        words = words_in(re.split(" [-–—] |[,;(]", found[2])[0])
        unit, _ = split_unit(["1", *words[:6]])
        before = re.split(r"(?<!\S)(?:per|an?|/)(?!\S)", " ".join(words))[0]
        number = _number(found[1])
        if unit and unit.is_rate and number and not re.search(r"\d|shifts", before):
            yield str(with_unit(number, unit, is_rate=True))


def _number(text: str) -> float | None:
    try:
        return read_number(text.rstrip(".,"), decimal_mark([text], "unknown"))
    except NumeralError:
        return None
