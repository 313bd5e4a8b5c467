"""The value in a cell, given its column's meaning."""

import re
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from typing import Any

from bcap_core.errors import Place, ScenarioError, quoted
from bcap_core.formats.document import number_in
from bcap_core.formats.numerals import Mark, NumeralError, decimal_mark, reads_either_way
from bcap_core.formats.quantities import Quantity, exact, read_quantity
from bcap_core.formats.questions import Inquiry, Option, Question
from bcap_core.formats.table.cells import unescape
from bcap_core.formats.table.grid import DATE, Cell, Row
from bcap_core.formats.table.headings.columns import Column, is_percent
from bcap_core.formats.table.headings.heading import split_unit, words_in
from bcap_core.formats.table.headings.meanings import MEANINGS, is_timed
from bcap_core.formats.table.words import BLANKS, EMPTY, UNLIMITED_WORDS, word_in
from bcap_core.formats.vocabulary import STATION_FIELDS
from bcap_core.scenario.fields import Field, wrong_value
from bcap_core.scenario.units import Notation, unit_named

CURRENCY = re.compile(r"[$€£¥₹]|\b(?:USD|EUR|GBP|CHF)\b")

_ROUGHLY = re.compile(r"\A(?:[~≈]|approx\.?|about|ca\.) ?", re.IGNORECASE)
_WITH_WORDS = re.compile(r"([-+]?[\d.,][\d.,' \u00a0\u202f]*?) ?((?:[^\W\d]|/).*)")
_CLOCK = re.compile(r"(\d{1,9}:[0-5]\d)(:00)?")
_SPAN = re.compile(r"(\d{1,6}) ?(?:-|–|to) ?(\d{1,6})( ?[a-z]*)")
_THOUSANDS = re.compile(r"\b(?:thousands?|1,?000s?|000s?|k(?:usd|eur|gbp)?)\b")
_MULTIPLE = re.compile(r"\d0 *(?:/|per\b)|\b(?:thousands?|millions?|1,?000s?)\b|\bm[€$£]|[€$£]m\b")
_MARKS = {".": "A decimal point", ",": "A decimal comma"}


class Values:
    """Reads cells. A time or rate with a unit becomes a `Quantity`."""

    def __init__(self, inquiry: Inquiry) -> None:
        self.inquiry = inquiry
        self.mark: Mark = "."
        self._clock: str | None = None
        self._is_clock_asked = False
        self._factors: dict[int, float] = {}

    def settle_mark(self, texts: Iterable[str], separator: str | None) -> None:
        """Find the decimal mark from all typed numbers, and ask where it decides a value."""
        typed = [_numeral_in(text) for text in texts]
        self.mark = decimal_mark(typed, "unknown" if separator == ";" else ".")
        is_certain = self.mark == "." and (
            separator == "," or decimal_mark(typed, "unknown") == "."
        )
        unsure = [text for text in typed if reads_either_way(text)]
        ambiguous = next((text for text in unsure if self.mark not in text), None)
        if not unsure or (is_certain and not ambiguous):
            return
        number = ambiguous or unsure[0]
        whole = re.sub("[.,]", "", number)
        decimal = f"{float(number.replace(',', '.')):g}"
        options = {
            mark: f"{decimal if mark in number else whole} ({label.lower()})"
            for mark, label in _MARKS.items()
        }
        text = f"What number is {quoted(number)}?"
        if ambiguous and self.inquiry.choices.decimal_mark is None:
            # Each such cell is a problem of its own, so the question adds none.
            offered = tuple(Option(*option) for option in options.items())
            self.inquiry.questions.append(Question("decimal_mark", text, offered, None, "open"))
        else:
            answer = self.inquiry.ask("decimal_mark", text, options, self.mark)
            self.mark = "," if answer == "," else "."

    def text(self, row: Row, column: Column, owner: Place) -> str:
        """A cell as text, empty if there is none."""
        cell = self._cell(row, column, owner)
        return unescape(cell.text) if cell else ""

    def value(self, row: Row, column: Column, owner: Place) -> Any:
        """A cell's value, checked against its field. None if it is empty."""
        field = MEANINGS[column.meaning]
        own = STATION_FIELDS.get(field.name)
        if field.kind == "text" or (field.range is None and not own):
            return self.text(row, column, owner) or None
        cell = self._cell(row, column, owner)
        is_optional = own and not (own.required or own.always_saved or own.instead_of)
        blanks = EMPTY if is_optional or field.version > 1 or column.is_trade else BLANKS
        if not cell or cell.text.casefold() in blanks:
            return None
        if field.range is None:
            return field.checked(word_in(field, cell.text, owner), owner)
        if field.name == "service_times":
            return cell.text
        if field.kind == "time":
            cell = self._as_one_time(cell, row)
        if cell.is_clock and field.kind != "time":
            raise wrong_value(field.name, owner, f"in cell {column.letter}{row.number} {DATE}")
        value = self._timed(cell, column, owner) if is_timed(column.meaning) else None
        return self._plain(cell, column, owner) if value is None else value

    def number(self, field: Field, text: str, owner: Place) -> Any:
        """A number in the table's own notation, or "unlimited"."""
        if field.unlimited and text.casefold() in UNLIMITED_WORDS:
            return "unlimited"
        return number_in(field, self._ungrouped(text), owner, self.mark)

    def quantity(self, field: Field, text: str, owner: Place) -> Quantity | None:
        """A time or rate with its unit, also in another language or with a word for the jobs."""
        text = self._ungrouped(_ROUGHLY.sub("", text))
        if field.kind == "time" and len(text) < 20:
            text = re.sub(r"\A(\d+) ?h ?([0-5]\d)\Z", r"\1:\2 h", text)
            text = re.sub(r"(?<=\d) ?m\Z", " min", text)
        if found := read_quantity(field, text, owner, self.mark):
            return found
        parts = _WITH_WORDS.fullmatch(text[:100])
        unit, rest = split_unit(["1", *words_in(parts[2])]) if parts else (None, [])
        if not parts or not unit or len(rest) > 3 or any(map(str.isdecimal, rest[1:])):
            return None
        if not unit.is_rate and not unit_named(words_in(parts[2])[0]):
            return None
        return read_quantity(field, unit.around(parts[1]), owner, self.mark)

    def _cell(self, row: Row, column: Column, owner: Place) -> Cell | None:
        cell = row.cells.get(column.index)
        if cell and cell.unusable:
            problem = f"in cell {column.letter}{row.number} {cell.unusable}"
            raise wrong_value(column.meaning, owner, problem)
        return cell

    def _as_one_time(self, cell: Cell, row: Row) -> Cell:
        """A range such as "40-50 s" as its middle, and "immediate" as 0."""
        if span := _SPAN.fullmatch(cell.text[:100]):
            middle = f"{(int(span[1]) + int(span[2])) / 2:g}{span[3]}"
            self.inquiry.warn(f"{quoted(cell.text)} is read as {middle}.", row.number)
            return Cell(middle)
        return Cell("0") if cell.text.casefold() in ("immediate", "immediately") else cell

    def _ungrouped(self, text: str) -> str:
        """Once the user has named the decimal mark, the other sign parts thousands."""
        numeral = _numeral_in(text)
        if (
            self.inquiry.choices.decimal_mark
            and reads_either_way(numeral)
            and self.mark not in numeral
        ):
            return text.replace(numeral, re.sub("[.,]", "", numeral), 1)
        return text

    def _timed(self, cell: Cell, column: Column, owner: Place) -> Any:
        field = MEANINGS[column.meaning]
        if cell.number is None:
            clock = _CLOCK.fullmatch(cell.text) if field.kind == "time" else None
            is_short = re.search(r"(?<![:h])\bmm?:ss", column.heading.casefold())
            if clock and (not clock[2] or (cell.is_clock and is_short and clock[1][:2] != "0:")):
                return self._clock_time(clock[1], column, owner)
            return self.quantity(field, cell.text, owner)
        unit = split_unit(["1", *words_in(cell.words)])[0] if cell.words else None
        if unit is None or column.choice(self.inquiry.choices.units):
            return None
        if column.unit and column.unit.unit != unit.unit:
            self.inquiry.warn(
                f"The column {column.title} names one unit, and its number format shows "
                f"{quoted(cell.words)}. The format's is used."
            )
        return read_quantity(field, unit.around(repr(cell.number)), owner, ".")

    def _clock_time(self, text: str, column: Column, owner: Place) -> Any:
        """A time such as 1:30. Only a heading with mm:ss or h:mm settles what that is."""
        heading = column.heading.casefold()
        if re.search(r"\bhh?:mm?\b(?!:)|(?<!:)\b(?:mm?|min):(?:ss?|sec)\b", heading):
            unit = "minute" if ":s" in heading else "hour"
        else:
            is_short = column.unit and column.unit.unit in ("second", "minute")
            unit = self._ask_clock(text, "minute" if is_short else "hour" if column.unit else None)
        return self.quantity(MEANINGS[column.meaning], f"{text} {unit}", owner)

    def _ask_clock(self, text: str, assumed: str | None) -> str:
        if not self._is_clock_asked:
            self._is_clock_asked = True
            large, small = map(int, text.split(":"))
            options = {"minute": f"{large} min {small} s", "hour": f"{large} h {small} min"}
            cure = 'Put "mm:ss" or "h:mm" in its heading.'
            question = f"How long is {quoted(text)}?"
            self._clock = self.inquiry.ask("clock", question, options, assumed, cure=cure)
        chosen = self._clock if self.inquiry.choices.clock else None
        return chosen or assumed or self._clock or "minute"

    def _plain(self, cell: Cell, column: Column, owner: Place) -> Any:
        field, text = MEANINGS[column.meaning], _ROUGHLY.sub("", cell.text)
        if field.kind == "price":
            is_english = re.fullmatch(r"[$£] ?\d{1,3},\d{3}", text)
            text = CURRENCY.sub("", text.replace(",", "") if is_english else text).strip()
        elif field.kind == "count" and (
            counted := re.fullmatch(r"(\d+) ?(?:[^\W\d]{3,}|[x×])", text)
        ):
            text = counted[1]
        value = self.number(field, text, owner) if cell.number is None else cell.number
        if isinstance(value, str):
            return value
        if column.index not in self._factors:
            self._factors[column.index] = _factor(column)
        if (factor := self._factors[column.index]) != 1 and "%" not in cell.text:
            value = float(f"{value * factor:.14g}")
        if not (value == 0 and field.name in ("mtbf", "rework")):
            field.number(value, owner)
        return value


def with_unit(value: float, unit: Notation, is_rate: bool) -> Quantity:
    """A plain number as a time in this unit, or as a rate per this unit."""
    if is_rate != unit.is_rate:
        unit = replace(unit, style=("per" if unit.in_full else "/") if is_rate else "time")
    if not is_rate and unit.span > 1:
        return Quantity(Fraction(repr(value)) * unit.span, replace(unit, span=1))
    return Quantity(Fraction(repr(value)), unit)


def service_level(text: str, values: Values, owner: Place) -> tuple[float, Quantity] | None:
    """The share and the wait in "80/20" or "80% in 20 s". A wait without a unit is in seconds."""
    level = re.fullmatch(
        r"([\d.,]+) ?%? ?(?:/|[a-z ]*(?:in|under|below|at|@)|<=?|≤) ?(\d.*)", text[:100].casefold()
    )
    if level is None or (level[2].isdecimal() and float(level[1].replace(",", ".") or 0) < 10):
        return None
    try:
        share = float(exact(level[1], values.mark) / 100)
    except NumeralError:
        return None
    wait = level[2] if re.search(r"[^\d.,]", level[2]) else f"{level[2]} s"
    limit = values.quantity(STATION_FIELDS["wait_limit"], wait, owner)
    return (STATION_FIELDS["wait_share"].number(share, owner), limit) if limit else None


def _factor(column: Column) -> float:
    """What the heading says that each plain number stands for."""
    kind, heading = MEANINGS[column.meaning].kind, column.heading[:100].casefold()
    if kind == "ratio" and is_percent(column):
        return 0.01
    if kind == "price" and _THOUSANDS.search(heading):
        return 1000
    if _MULTIPLE.search(heading):
        message = f"The column {column.title} counts in multiples. Give its numbers in full."
        raise ScenarioError(message, Place(field=column.meaning))
    return 1


def _numeral_in(text: str) -> str:
    """The number that a cell opens with."""
    text = CURRENCY.sub("", text[:100]).strip()
    parts = _WITH_WORDS.fullmatch(text)
    return (
        parts[1] if parts and not re.match(r"e[-+]?\d|/ ?\d+$", parts[2], re.IGNORECASE) else text
    )
