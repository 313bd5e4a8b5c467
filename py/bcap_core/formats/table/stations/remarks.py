"""What the titles, footnotes, notes and labelled cells of a table say: demand, hours and units.

Each is only offered as the likeliest answer to a question.
"""

import re
from collections.abc import Iterator, Sequence

from bcap_core.formats.numerals import NumeralError, decimal_mark, read_number
from bcap_core.formats.table.grid import Row
from bcap_core.formats.table.headings import trades
from bcap_core.formats.table.headings.columns import Column
from bcap_core.formats.table.headings.heading import read_heading, split_unit, words_in
from bcap_core.formats.table.headings.meanings import UNUSED
from bcap_core.formats.table.stations.derived import as_rate
from bcap_core.formats.table.stations.values import CURRENCY, with_unit
from bcap_core.scenario.units import Notation, unit_named

_MOST_ROWS = 100
_NUMBER = r"(\d+(?:[.,]\d+)?)"
_HOURS = r"(?:\w+ )?(?:hours?|hrs?|h)\b"
_MINUTES = r"(?:\w+ )?(?:minutes?|mins?)\b"
_PER = "(?:per|a|/)"
_DEMAND = re.compile(
    r"\b(?:we (?:get|see|have)|arriv|demand|come in|coming in|expect)", re.IGNORECASE
)
_LONGEST_SHORT_WEEK = 60
"""A week of up to so many hours is taken to have five days, and a longer one seven."""


class Remarks:
    """The rows around a table, and what its columns say in passing."""

    def __init__(self, rows: Sequence[Row], columns: Sequence[Column] = ()) -> None:
        self._rows = [row.texts for row in rows[:_MOST_ROWS]]
        self._lines = [" ".join(words_in(" ".join(texts))) for texts in self._rows]
        self._headings = [" ".join(words_in(_with_hours(column))) for column in columns]
        notes = (text for c in columns if c.meaning == UNUSED for text in c.texts[:_MOST_ROWS])
        self._rows += [[note] for note in notes if _DEMAND.search(note[:300])][:_MOST_ROWS]

    def rates(self) -> list[str]:
        """Rates that may be the demand, as in "Demand: 400 per day" or "about 70 cars an hour"."""
        found = (rate for texts in self._rows for rate in (*_in_prose(texts), *_labelled(texts)))
        return list(dict.fromkeys(found))[:3]

    def time_unit(self) -> Notation | None:
        """The unit in a title such as "Times in minutes", "Timings (secs)" or "Rates per hour"."""
        for line in self._lines:
            found = re.search(r"\b(?:in|rates per) (\w{3,})\b|\b(\w{3,}s) per\b", line)
            if found and (unit := unit_named(found[1] or found[2])):
                return Notation(unit)
        titles = (re.search(r"\((\w{3,})\)", row[0][:300]) for row in self._rows if len(row) == 1)
        units = (unit_named(found[1]) for found in titles if found and found[1][-1] != "y")
        return next((Notation(unit) for unit in units if unit), None)

    def working_time(self) -> dict[str, float]:
        """The hours of a day and of a shift, and the days of a week, as far as they are stated."""
        stated: dict[str, float] = {}
        week = "(?:working )?(?:week|wk)"
        forms = [f"{_NUMBER} {_HOURS} (?:{_PER} )?{week}", f"{_HOURS} {_PER} {week} {_NUMBER}"]
        if hours := self._find(*forms):
            usual = 5 if hours <= _LONGEST_SHORT_WEEK else 7
            stated |= {"days_per_week": usual, "hours_per_day": hours / usual}
        forms = [
            f"{_NUMBER} (?:working )?days? (?:{_PER} )?{week}",
            f"days {_PER} {week} {_NUMBER}",
        ]
        if days := self._find(*forms):
            stated |= {"days_per_week": days} | ({"hours_per_day": hours / days} if hours else {})
        for period in ("shift", "day"):
            for unit, length in ((_HOURS, 1), (_MINUTES, 60)):
                forms = [
                    f"{_NUMBER} {unit} (?:{_PER} )?(?:working )?{period}",
                    f"{period} (?:is |length )?{_NUMBER} {unit}",
                    f"{period} length {unit} {_NUMBER}",
                ]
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
        lines = (*self._headings, *self._lines)
        found = (re.search(pattern, line) for pattern in patterns for line in lines)
        return next((_number(each[1]) for each in found if each), None)


def _with_hours(column: Column) -> str:
    """A heading, and after it the working hours that all its rows share."""
    is_shared = column.said == trades.OPENING and len(set(column.texts)) == 1
    return f"{column.heading} {column.texts[0]}" if is_shared else column.heading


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
